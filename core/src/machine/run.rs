//! Runs a program's terms in turn: it fuels the reducer, collects and prints, and pauses at each
//! [`Event`].

use std::sync::Arc;

use super::{
    census::Census,
    code::CodeRun,
    collect::Collector,
    event::{Channel, Event, Message, Moment, Options, Stats},
    memory::{ARGUMENT, CELL, Memory, is_pointer},
    print::{Need, Printer},
    reduce::{Exit, Registers, mend, reduce},
    running::AnyRun,
    state::State,
};
use crate::{
    Result,
    compile::{Program, Style},
    spec::{Call, END_OF_TEXT, Fault, MAX_OPERANDS, ROOTS, RULE_CELLS, TOP},
};

/// A native machine with a program in it. It runs only when it is asked for its next event, so the
/// caller may pause it, or drop it, at any of them.
///
/// ```
/// use zxski_core::{compile::compile, machine::{Channel, Event, Machine, Options}, notation::Lang};
///
/// let program = compile("@G@PI", Lang::Msk)?;
/// let mut machine = Machine::new(program.into(), &Options::default())?;
/// assert_eq!(machine.next(u64::MAX)?, Event::Read);
/// machine.answer(Some(b'z'));
/// assert_eq!(machine.next(u64::MAX)?, Event::Write(Channel::Output, b'z'));
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub struct Machine(Box<dyn AnyRun + Send>);

impl Machine {
    /// Loads `program` into `memory`, which has room for it.
    pub(super) fn with_memory<M>(mut memory: M, program: Arc<Program>, options: &Options) -> Machine
    where
        M: Memory + Clone + Send + 'static,
    {
        if program.code().is_some() {
            return Machine(Box::new(CodeRun::new(memory, program, options)));
        }
        let next = memory.load(&program);
        let registers = Registers { word: memory.own(TOP), link: memory.own(TOP) + ARGUMENT, next };
        Machine(Box::new(Run {
            stats: Stats { peak_cells: program.cells(), ..Stats::default() },
            printer: Printer::new(program.style()),
            collector: Collector::new(&program, &memory, next),
            memory,
            registers,
            program,
            options: *options,
            message: Message::default(),
            task: Task::NextTerm,
            owes_step: false,
            has_collected: false,
            was_short: false,
            operands: [0; MAX_OPERANDS],
            kept: 0,
            census: None,
        }))
    }

    /// Runs to the next event. That is [`Moment::Step`] once it has made `until` reductions in
    /// all, or after each one with [`Options::every_step`].
    ///
    /// # Errors
    /// The limit on steps is reached. Any other end is [`Moment::Finished`].
    pub fn next(&mut self, until: u64) -> Result<Event> {
        self.0.next(until)
    }

    /// Gives `G` its byte, or tells it that the input has ended. Until then, every event after
    /// [`Event::Read`] is that one again.
    pub fn answer(&mut self, byte: Option<u8>) {
        self.reply(byte.map_or(END_OF_TEXT, u16::from));
    }

    /// Gives the number that [`Event::Device`] or [`Event::Read`] waits for.
    pub fn reply(&mut self, number: u16) {
        self.0.reply(number);
    }

    /// The machine, at a [`Moment`].
    pub fn state(&self) -> State<'_> {
        self.0.state()
    }

    /// What the run has cost so far.
    pub fn stats(&self) -> Stats {
        self.0.stats()
    }

    /// How the run ended, at [`Moment::Finished`].
    pub fn outcome(&self) -> Result<()> {
        self.0.outcome()
    }

    /// What fills the heap, if the run is out of cells and the program has definitions.
    pub fn census(&self) -> Option<&Census> {
        self.0.census()
    }

    /// How many cells have been taken, dead or live.
    pub(super) fn used_cells(&self) -> usize {
        self.0.used_cells()
    }

    /// How many cells a collection would keep. It collects a copy, so the run is not disturbed.
    pub(super) fn live_cells(&self) -> usize {
        self.0.live_cells()
    }
}

/// What is to be done with the word in the registers.
#[derive(Clone, Copy)]
enum Task {
    NextTerm,
    /// Bring it to weak head normal form, for the printer.
    Evaluate,
    /// Wait for the number that the evaluation has asked for.
    Wait(Event),
    Print,
    /// Collect, for the printer.
    MakeRoom,
    /// The run is over, with this fault or with none.
    Stopped(Option<Fault>),
    OutOfSteps,
}

struct Run<M> {
    memory: M,
    registers: Registers,
    program: Arc<Program>,
    options: Options,
    collector: Collector,
    printer: Printer,
    stats: Stats,
    message: Message,
    task: Task,
    /// Whether the last reduction has yet to be told as a [`Moment::Step`].
    owes_step: bool,
    /// Whether the last event was a collection, which may have freed too little.
    has_collected: bool,
    /// Whether the last attempt at a rule for big integers lacked room.
    was_short: bool,
    /// The operands for a device, and how many have been given since the last one was called.
    operands: [u16; MAX_OPERANDS],
    kept: usize,
    census: Option<Census>,
}

impl<M: Memory + Clone> AnyRun for Run<M> {
    fn next(&mut self, until: u64) -> Result<Event> {
        loop {
            if let Some(byte) = self.printer.next_byte() {
                return Ok(Event::Write(Channel::Result, byte));
            } else if !matches!(self.task, Task::Wait(_)) && std::mem::take(&mut self.owes_step) {
                return Ok(Event::At(Moment::Step));
            } else if std::mem::take(&mut self.has_collected) && self.free() < self.memory.spare() {
                self.stop(Some(Fault::OutOfCells));
            }
            match self.task {
                Task::NextTerm => self.start_term(),
                Task::Evaluate | Task::MakeRoom if self.free() < RULE_CELLS.into() => {
                    match self.collect() {
                        Ok(()) => return Ok(Event::At(Moment::Collected)),
                        Err(fault) => self.stop(Some(fault)),
                    }
                }
                Task::Evaluate => {
                    if let Some((channel, byte)) = self.evaluate(until) {
                        return Ok(Event::Write(channel, byte));
                    }
                }
                Task::Wait(event) => return Ok(event),
                Task::Print | Task::MakeRoom => self.print(),
                Task::Stopped(_) => return Ok(Event::At(Moment::Finished)),
                Task::OutOfSteps => return Err(self.options.out_of_steps()),
            }
        }
    }

    fn reply(&mut self, number: u16) {
        if let Task::Wait(_) = self.task {
            self.memory.set(self.registers.next - CELL + ARGUMENT, number.into());
            self.task = Task::Evaluate;
        }
    }

    fn state(&self) -> State<'_> {
        State {
            words: Box::new(&self.memory),
            cells: self.memory.bytes(self.registers.next),
            registers: self.registers,
            program: &self.program,
            reductions: self.stats.reductions,
        }
    }

    fn stats(&self) -> Stats {
        Stats { heap_cells: (self.memory.end() - self.memory.start()) / CELL, ..self.stats }
    }

    fn outcome(&self) -> Result<()> {
        let outcome = match self.task {
            Task::Stopped(Some(fault)) => Err(fault.error()),
            _ => self.message.outcome(),
        };
        outcome.map_err(|error| self.program.explain(error))
    }

    fn census(&self) -> Option<&Census> {
        self.census.as_ref()
    }

    fn used_cells(&self) -> usize {
        (self.registers.next - self.memory.start()) / CELL
    }

    fn live_cells(&self) -> usize {
        let (mut memory, mut registers) = (self.memory.clone(), self.registers);
        Collector::default().collect(&mut memory, &mut registers).unwrap_or(0)
    }
}

impl<M: Memory> Run<M> {
    fn start_term(&mut self) {
        let terms = self.memory.own(ROOTS) + ARGUMENT;
        let entry = self.memory.get(terms);
        if !is_pointer(entry) {
            self.task = Task::Stopped(None);
            return;
        }
        self.memory.set(terms, self.memory.get(entry + ARGUMENT));
        self.registers.word = self.memory.get(entry);
        self.task = Task::Evaluate;
    }

    /// Gives the reducer as much fuel as the heap and the limits allow. It gives the byte that
    /// the program has put, if that is what stopped it.
    fn evaluate(&mut self, until: u64) -> Option<(Channel, u8)> {
        let (done, typed) = (self.stats.reductions, self.program.style() == Style::Text);
        let until = if self.options.every_step { done + 1 } else { until.max(done + 1) };
        // With no steps left there is fuel for one, to see whether one is wanted.
        let steps = self.options.max_steps.map_or(u64::MAX, |max| max - done);
        let room = self.free() / usize::from(RULE_CELLS);
        let given = steps.clamp(1, until - done).min(room as u64) as usize;
        let mut fuel = given;
        let exit = reduce(&mut self.memory, &mut self.registers, &mut fuel, typed);
        if steps == 0 && fuel == 0 {
            self.task = Task::OutOfSteps;
            return None;
        }
        self.stats.reductions += (given - fuel) as u64;
        self.owes_step = self.stats.reductions == until;
        match exit {
            Exit::Fuel => {}
            Exit::Value => {
                self.registers.link = self.memory.own(TOP) + ARGUMENT;
                self.task = Task::Print;
                if typed {
                    self.stop(Some(Fault::NotText));
                }
            }
            Exit::Halt => self.stop(None),
            Exit::Fault(fault) => self.stop(Some(fault)),
            Exit::Put(byte) if self.message.takes(byte) => {}
            Exit::Put(byte) => return Some((Channel::Output, byte)),
            Exit::PutError(byte) => return Some((Channel::Error, byte)),
            Exit::Big => self.was_short = false,
            Exit::NoRoom if self.was_short => self.stop(Some(Fault::OutOfCells)),
            // A heap that looks full is collected.
            Exit::NoRoom => {
                (self.was_short, self.registers.next) = (true, self.memory.end());
                self.collector.forget_ages();
            }
            Exit::Get => self.task = Task::Wait(Event::Read),
            Exit::Operand(_) if self.kept == MAX_OPERANDS => {}
            Exit::Operand(number) => {
                (self.operands[self.kept], self.kept) = (number, self.kept + 1)
            }
            Exit::Device(device) => {
                let call = Call::new(device, &self.operands);
                (self.task, self.kept) = (Task::Wait(Event::Device(call)), 0);
            }
            Exit::Fail => self.message.start(),
        }
        None
    }

    fn print(&mut self) {
        match self.printer.print(&mut self.memory, &mut self.registers, &self.program) {
            Ok(Need::Nothing) => self.task = Task::Print,
            Ok(Need::Value) => self.task = Task::Evaluate,
            Ok(Need::Room) => self.task = Task::MakeRoom,
            Ok(Need::NextTerm) => self.task = Task::NextTerm,
            Err(fault) => self.stop(Some(fault)),
        }
    }

    fn collect(&mut self) -> std::result::Result<(), Fault> {
        let live = self.collector.collect(&mut self.memory, &mut self.registers)?;
        self.memory.fit(live);
        self.stats.collections += 1;
        self.stats.peak_cells = self.stats.peak_cells.max(live);
        self.has_collected = true;
        Ok(())
    }

    /// Ends the run before its last term is printed, and leaves the cells as a term again.
    fn stop(&mut self, fault: Option<Fault>) {
        if fault == Some(Fault::OutOfCells) && !self.program.definitions.is_empty() {
            let Run { memory, registers, collector, program, .. } = self;
            self.census = Some(Census::new(memory, *registers, &collector.landmarks, program));
        }
        // A value that needs itself has tied the spine in a ring.
        if fault != Some(Fault::SelfReference) {
            mend(&mut self.memory, self.registers);
        }
        self.task = Task::Stopped(fault);
    }

    fn free(&self) -> usize {
        (self.memory.end() - self.registers.next) / CELL
    }
}
