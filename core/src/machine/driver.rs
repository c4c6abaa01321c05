//! Runs a program's terms in turn: it fuels the reducer, collects, and talks to the host.

use super::{
    Channel, Host, Message, Moment, Options, Report, State, Stats,
    collect::Collector,
    memory::{ARGUMENT, CELL, Memory, is_pointer},
    print,
    reduce::{Exit, Registers, mend, reduce},
};
use crate::{
    Error,
    compile::{Program, Style},
    spec::{END_OF_TEXT, Fault, ROOTS, RULE_CELLS, TOP},
};

/// About how many reductions lie between two looks by the host.
const STRIDE: u64 = 1 << 18;

/// Why a run ends before its last term is printed.
pub(super) enum Stop {
    Halt,
    Fault(Fault),
    /// The host or the limit on steps has ended it.
    Outside(Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Outside(error)
    }
}

pub(super) struct Machine<'a, M> {
    pub memory: M,
    pub registers: Registers,
    pub program: &'a Program,
    pub host: &'a mut dyn Host,
    options: &'a Options,
    collector: Collector,
    stats: Stats,
    message: Message,
    /// The count of reductions at which the host is next shown the machine.
    next_look: u64,
}

pub(super) fn run<M: Memory>(
    mut memory: M,
    program: &Program,
    options: &Options,
    host: &mut dyn Host,
) -> Report {
    let next = memory.load(program);
    let registers = Registers { word: memory.own(TOP), link: memory.own(TOP) + ARGUMENT, next };
    let stats = Stats { peak_cells: program.cells(), ..Stats::default() };
    let (collector, message) = (Collector::default(), Message::default());
    let mut machine = Machine {
        memory,
        registers,
        program,
        host,
        options,
        collector,
        stats,
        message,
        next_look: 0,
    };
    let stop = machine.run_terms().err();
    let outcome = machine.finish(stop);
    let heap_cells = (machine.memory.end() - machine.memory.start()) / CELL;
    Report { outcome, stats: Stats { heap_cells, ..machine.stats } }
}

impl<M: Memory> Machine<'_, M> {
    fn run_terms(&mut self) -> Result<(), Stop> {
        let terms = self.memory.own(ROOTS) + ARGUMENT;
        while is_pointer(self.memory.get(terms)) {
            let entry = self.memory.get(terms);
            self.memory.set(terms, self.memory.get(entry + ARGUMENT));
            let value = self.evaluate(self.memory.get(entry))?;
            if self.program.style() == Style::Text {
                return Err(Fault::NotText.into());
            }
            print::print(self, value)?;
        }
        Ok(())
    }

    fn finish(&mut self, stop: Option<Stop>) -> Result<(), Error> {
        match stop {
            Some(Stop::Outside(error)) => return Err(error),
            // A value that needs itself has tied the spine in a ring.
            None | Some(Stop::Fault(Fault::SelfReference)) => {}
            Some(_) => mend(&mut self.memory, self.registers),
        }
        self.watch(Moment::Finished)?;
        match stop {
            Some(Stop::Fault(fault)) => Err(fault.error()),
            _ => self.message.outcome(),
        }
    }

    /// The weak head normal form of `word`.
    pub(super) fn evaluate(&mut self, word: usize) -> Result<usize, Stop> {
        self.registers.word = word;
        let typed = self.program.style() == Style::Text;
        let stride = if self.options.every_step { 1 } else { STRIDE };
        loop {
            self.make_room(self.registers.word)?;
            // With no steps left there is fuel for one, to see whether one is wanted.
            let steps = self.options.max_steps.map_or(u64::MAX, |max| max - self.stats.reductions);
            let given =
                (self.free() / usize::from(RULE_CELLS)).min(steps.clamp(1, stride) as usize);
            let mut fuel = given;
            let exit = reduce(&mut self.memory, &mut self.registers, &mut fuel, typed);
            if steps == 0 && fuel == 0 {
                return Err(self.options.out_of_steps().into());
            }
            self.stats.reductions += (given - fuel) as u64;
            match exit {
                Exit::Fuel => {}
                Exit::Value => {
                    self.registers.link = self.memory.own(TOP) + ARGUMENT;
                    return Ok(self.registers.word);
                }
                Exit::Halt => return Err(Stop::Halt),
                Exit::Fault(fault) => return Err(fault.into()),
                Exit::Put(byte) if self.message.takes(byte) => {}
                Exit::Put(byte) => self.host.write(Channel::Output, byte)?,
                Exit::Get => {
                    let byte = self.host.read()?.map_or(END_OF_TEXT, u16::from);
                    self.memory.set(self.registers.next - CELL + ARGUMENT, byte.into());
                }
                Exit::Fail => self.message.start(),
            }
            if fuel == 0 && self.stats.reductions >= self.next_look {
                self.next_look = self.stats.reductions + stride;
                self.watch(Moment::Step)?;
            }
        }
    }

    /// Collects if a rule might not find its cells, and gives `word` as it then is.
    pub(super) fn make_room(&mut self, word: usize) -> Result<usize, Stop> {
        self.registers.word = word;
        if self.free() < RULE_CELLS.into() {
            let live = self.collector.collect(&mut self.memory, &mut self.registers)?;
            self.memory.fit(live);
            self.stats.collections += 1;
            self.stats.peak_cells = self.stats.peak_cells.max(live);
            self.watch(Moment::Collected)?;
            if self.free() < self.memory.spare() {
                return Err(Fault::OutOfCells.into());
            }
        }
        Ok(self.registers.word)
    }

    fn free(&self) -> usize {
        (self.memory.end() - self.registers.next) / CELL
    }

    fn watch(&mut self, moment: Moment) -> Result<(), Error> {
        let state = State {
            words: Box::new(&self.memory),
            cells: self.memory.bytes(self.registers.next),
            registers: self.registers,
            program: self.program,
            reductions: self.stats.reductions,
        };
        self.host.watch(moment, &state)
    }
}
