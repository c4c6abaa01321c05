//! An image running in the emulator, with the host standing in for its console.
//!
//! The image is loaded from the bytes that `build` writes, and runs unchanged. Breakpoints at its
//! labels turn what it does into events.

use std::sync::Arc;

use zxski_core::{
    Error, ErrorKind, Result,
    compile::Program,
    devices::SCREEN_BYTES,
    machine::{Channel, Event, Message, Moment, Options, State, Stats},
    spec::{CELL_BYTES, Call, END_OF_TEXT, Fault},
};
use zxski_emulator::{Machine, Registers, Stop};
use zxski_z80_target::Built;

use super::{devices, echo::Echo};
use crate::{image, target::model};

/// A sound image is never this many T-states without an event or a look at BREAK.
pub(crate) const LONGEST_SILENCE: u64 = 100_000_000;

#[derive(Clone, Copy)]
enum Label {
    Look,
    Refuel,
    Stepped,
    Collected,
    Stopped,
    WriteByte,
    WriteErrorByte,
    ReadByte,
    CallDevice,
    StartMessage,
    Emit,
}

pub(crate) struct Z80 {
    pub machine: Machine,
    pub built: Arc<Built>,
    program: Arc<Program>,
    options: Options,
    labels: Vec<(u16, Label)>,
    /// The addresses of `reductions`, `next_cell` and `fuel_limit`.
    variables: [u16; 3],
    stats: Stats,
    /// Whether the steps are used up, so that the next rule is one too many.
    is_spent: bool,
    /// What it has asked, if it waits for [`Z80::answer`] or [`Z80::perform`].
    question: Option<Event>,
    /// The T-state of the last breakpoint.
    last_heard: u64,
    /// The T-states of silence after which it is taken to have hung.
    pub patience: u64,
    /// How often it has looked at BREAK.
    pub looks: u64,
    /// Whether its writes are to be noted once its loader has handed over.
    records_from_next_label: bool,
    message: Message,
    /// What has reached the console, if that is being watched.
    echo: Option<Echo>,
}

impl Z80 {
    /// Loads `built`, which is the image of `program`, into RAM that holds junk.
    pub fn new(built: Arc<Built>, program: Arc<Program>, options: Options) -> Result<Self> {
        let (format, bytes) = image::loadable(&built)?;
        let mut machine = Machine::with_junk(model(built.target()), 0);
        machine.load(format, &bytes).map_err(|error| broken(&error.to_string()))?;
        let symbol = |name| built.assembly().symbol(name);
        let labels = [
            (symbol("poll_break"), Label::Look),
            (options.max_steps.and(symbol("refuel")), Label::Refuel),
            (symbol("stepped"), Label::Stepped),
            (symbol("collected"), Label::Collected),
            (symbol("stopped"), Label::Stopped),
            (symbol("write_byte"), Label::WriteByte),
            (symbol("write_error_byte"), Label::WriteErrorByte),
            (symbol("read_byte"), Label::ReadByte),
            (symbol("call_device"), Label::CallDevice),
            (symbol("start_message"), Label::StartMessage),
            (symbol("emit"), Label::Emit),
        ];
        let labels: Vec<_> =
            labels.into_iter().filter_map(|(at, label)| Some((at?, label))).collect();
        labels.iter().for_each(|&(address, _)| machine.set_breakpoint(address));
        let variables = ["reductions", "next_cell", "fuel_limit"];
        let variables = variables.map(|name| symbol(name).expect("reduce.asm defines it"));
        if options.every_step {
            machine.poke(variables[2], &[1]);
        }
        let mut stats = Stats::default();
        (stats.peak_cells, stats.heap_cells) = (program.cells(), built.layout().cells());
        Ok(Z80 {
            last_heard: machine.t_states(),
            patience: LONGEST_SILENCE,
            looks: 0,
            records_from_next_label: false,
            machine,
            built,
            program,
            options,
            labels,
            variables,
            stats,
            is_spent: false,
            question: None,
            message: Message::default(),
            echo: None,
        })
    }

    /// From now on, notes what reaches the console, and where it writes in memory.
    pub fn watch(&mut self) {
        self.records_from_next_label = true;
        self.echo = Echo::new(&self.built, &mut self.machine);
    }

    /// At [`Moment::Finished`], lets the image say why it has stopped. It gives what the console
    /// should have been sent in the whole run, and what it was, if that has been watched.
    pub fn console(&mut self) -> Option<[Vec<u8>; 2]> {
        let message = self.fault().map(|fault| (fault, self.program.message(fault)));
        self.built.assembly().symbol("poll_break").inspect(|&at| self.machine.clear_breakpoint(at));
        Some(self.echo.take()?.finish(&mut self.machine, message))
    }

    /// Whether it stands between two rules.
    pub fn has_stepped(&self) -> bool {
        self.built.assembly().symbol("stepped") == Some(self.machine.registers().pc)
    }

    /// Leaves what it has asked to its own console.
    pub fn leave_unanswered(&mut self) {
        self.question = None;
    }

    /// Why it has stopped, at [`Moment::Finished`].
    pub fn fault(&self) -> Option<Fault> {
        Fault::ALL.get(usize::from(self.machine.registers().af.to_be_bytes()[0])).copied()
    }

    /// Runs to the next event, which must not be asked for after [`Moment::Finished`]. It gives
    /// nothing once the clock has reached `deadline`.
    pub fn next_before(&mut self, deadline: u64) -> Result<Option<Event>> {
        while self.question.is_none() {
            let end = deadline.min(self.last_heard + self.patience);
            let stop = self.machine.run(end.saturating_sub(self.machine.t_states()));
            if self.echo.as_mut().is_some_and(|echo| echo.hear(stop, &self.machine)) {
                continue;
            }
            let label = match stop {
                Stop::Breakpoint(address) => self.labels.iter().find(|label| label.0 == address),
                Stop::Budget if end == deadline => return Ok(None),
                _ => None,
            };
            let &(_, label) = label.ok_or_else(|| broken("it has stopped answering"))?;
            self.last_heard = self.machine.t_states();
            if std::mem::take(&mut self.records_from_next_label) {
                self.machine.record_writes();
            }
            let is_rule = !matches!(
                label,
                Label::Look | Label::Refuel | Label::Collected | Label::Stopped | Label::Emit
            );
            if is_rule && self.is_spent {
                return Err(self.options.out_of_steps());
            }
            self.stats.reductions = u64::from_le_bytes(self.peek(self.variables[0]));
            let byte = self.machine.registers().af.to_be_bytes()[0];
            match label {
                Label::Look => self.looks += 1,
                Label::Refuel => self.ration(),
                Label::Stepped => return Ok(Some(Event::At(Moment::Step))),
                Label::Collected => {
                    let live =
                        self.next_cell().wrapping_sub(self.built.layout().start()) / CELL_BYTES;
                    self.stats.peak_cells = self.stats.peak_cells.max(live.into());
                    self.stats.collections += 1;
                    return Ok(Some(Event::At(Moment::Collected)));
                }
                Label::Stopped => return Ok(Some(Event::At(Moment::Finished))),
                Label::WriteByte if self.message.takes(byte) => {}
                Label::WriteByte => return Ok(Some(Event::Write(Channel::Output, byte))),
                Label::WriteErrorByte => return Ok(Some(Event::Write(Channel::Error, byte))),
                // The host skips the console's routine, which would push over the cells.
                Label::ReadByte if self.has_stack_in_cells() => {
                    return Err(broken("it reads a byte with its stack among the cells"));
                }
                Label::ReadByte => self.question = Some(Event::Read),
                Label::CallDevice => {
                    let call = devices::call(&self.machine, &self.built);
                    self.question = Some(Event::Device(
                        call.ok_or_else(|| broken("it calls no known device"))?,
                    ));
                }
                Label::StartMessage => self.message.start(),
                Label::Emit => return Ok(Some(Event::Write(Channel::Result, byte))),
            }
        }
        Ok(self.question)
    }

    /// Gives `G` its byte, as `get_char` would have.
    pub fn answer(&mut self, byte: Option<u8>) {
        let pc = self.built.assembly().symbol("byte_read").expect("it follows read_byte");
        self.question = None;
        let hl = byte.map_or(END_OF_TEXT, u16::from);
        self.machine.set_registers(&Registers { pc, hl, af: 0, ..self.machine.registers() });
    }

    /// Lets it perform the `call` that it has asked for, with `input` held down, and gives the result.
    pub fn perform(&mut self, call: Call, input: Option<u8>) -> Result<u16> {
        let result = devices::perform(&mut self.machine, &self.built, call, input);
        (self.question, self.last_heard) = (None, self.machine.t_states());
        result.ok_or_else(|| broken(&format!("it has not come back from `{call}`")))
    }

    /// The screen and the border, if it is a Spectrum.
    pub fn screen(&self) -> Option<([u8; SCREEN_BYTES], u8)> {
        devices::screen(&self.machine, &self.built)
    }

    /// Whether the program has started a message of its own, which goes to the screen with no event.
    pub fn has_message(&self) -> bool {
        self.message.outcome().is_err()
    }

    /// The machine, at a [`Moment`].
    pub fn state(&self) -> State<'_> {
        let Registers { hl, de, .. } = self.machine.registers();
        // Compiled code has no spine, and is known by the depth of its stack.
        let stack_low = self.program.code().and(self.built.assembly().symbol("stack_low"));
        let [hl, de] = stack_low.map_or([hl, de], |at| [0, u16::from_le_bytes(self.peek(at))]);
        let (registers, layout) = ([hl, de, self.next_cell()], self.built.layout());
        layout.state(&self.program, self.machine.memory(), registers, self.stats.reductions)
    }

    /// How the run ended, at [`Moment::Finished`].
    pub fn outcome(&self) -> Result<()> {
        let outcome = self.fault().map_or(self.message.outcome(), |fault| Err(fault.error()));
        outcome.map_err(|error| self.program.explain(error))
    }

    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Lets the reducer have no more fuel than there are steps left, and one if there are none.
    fn ration(&mut self) {
        let left = self.options.max_steps.unwrap_or(u64::MAX).saturating_sub(self.stats.reductions);
        let most = if self.options.every_step { 1 } else { u8::MAX };
        self.is_spent = left == 0;
        self.machine.poke(self.variables[2], &[left.clamp(1, most.into()) as u8]);
    }

    fn has_stack_in_cells(&self) -> bool {
        (self.built.layout().start()..self.next_cell()).contains(&self.machine.registers().sp)
    }

    fn next_cell(&self) -> u16 {
        u16::from_le_bytes(self.peek(self.variables[1]))
    }

    fn peek<const N: usize>(&self, address: u16) -> [u8; N] {
        std::array::from_fn(|offset| self.machine.memory()[usize::from(address) + offset])
    }
}

fn broken(why: &str) -> Error {
    Error::new(ErrorKind::Runtime, format!("the Z80 image is at fault: {why}"))
}
