//! Runs one program on `native16` and on a Z80, in step, and finds where they part.
//!
//! Whenever the native machine writes, reads, calls a device, collects or ends, the Z80 is run until it does the
//! same, and then the two are compared.

use std::sync::Arc;

use zxski_core::{
    Error, ErrorKind, Result,
    compile::Program,
    devices::Devices,
    machine::{Event, Machine, Moment, Options},
    spec::{self, Call, END_OF_TEXT},
};
use zxski_emulator::FONT;
use zxski_z80_target::Built;

use super::{
    interrupt::{self, Chances, takes_input},
    patience::{self, Wait},
    report::Difference,
    strays,
};
use crate::{
    budget::Status,
    machine::{Counts, z80::Z80},
};

const CELL_BYTES: usize = spec::CELL_BYTES as usize;
/// How much of two texts is shown, from where they differ.
const SHOWN_BYTES: usize = 32;
const SCREEN_ADDRESS: usize = 0x4000;

/// How a trial ended.
pub(super) enum Verdict {
    /// The machines did the same. If that was to stop short, this is why.
    Same(Option<Error>),
    Different(Difference),
}

/// A comparison ends early with a verdict.
type Compared = std::result::Result<(), Box<Verdict>>;

pub(super) struct Trial {
    program: Arc<Program>,
    options: Options,
    native: Machine,
    /// The native machine's screen and devices, and all that it has been told.
    devices: Devices,
    replies: Vec<u16>,
    z80: Z80,
    /// All of the input so far, which is kept for the second look that a difference gets.
    pub input: Vec<u8>,
    pub has_input_ended: bool,
    /// How many bytes have been asked for, at the end of the input too.
    pub read: usize,
    /// The most text that is compared, and how much has been. A cyclic result prints for ever
    /// without taking a step.
    max_text: u64,
    written: u64,
    chances: Chances,
    /// The difference whose cause is being looked for.
    symptom: Option<Difference>,
    pub verdict: Option<Verdict>,
}

impl Trial {
    /// `built` is the image of `program`.
    pub fn new(
        program: Arc<Program>,
        built: Arc<Built>,
        options: Options,
        max_text: u64,
    ) -> Result<Trial> {
        let native = built.layout().machine(program.clone(), &options)?;
        let mut z80 = Z80::new(built, program.clone(), options)?;
        z80.watch();
        Ok(Trial {
            native,
            devices: Devices::new(&FONT),
            replies: Vec::new(),
            z80,
            program,
            options,
            input: Vec::new(),
            has_input_ended: false,
            read: 0,
            max_text,
            written: 0,
            chances: Chances::default(),
            symptom: None,
            verdict: None,
        })
    }

    /// Compares about this many more steps, or bytes of text.
    pub fn advance(&mut self, steps: u64) -> Result<Status> {
        while self.verdict.is_none() {
            match self.compare(steps).map_err(|verdict| *verdict) {
                Ok(status) => return Ok(status),
                // The cause may lie long before the sign of it, so look again, a step at a time.
                Err(Verdict::Different(symptom)) if !self.options.every_step => {
                    let mut options = self.options;
                    options.every_step = true;
                    let (program, built) = (self.program.clone(), self.z80.built.clone());
                    *self = Trial {
                        input: std::mem::take(&mut self.input),
                        has_input_ended: self.has_input_ended,
                        symptom: Some(symptom),
                        ..Trial::new(program, built, options, self.max_text)?
                    };
                }
                Err(Verdict::Same(ending)) => {
                    let symptom = self.symptom.take();
                    self.verdict = Some(symptom.map_or(Verdict::Same(ending), Verdict::Different));
                }
                Err(verdict) => self.verdict = Some(verdict),
            }
        }
        Ok(Status::Finished)
    }

    /// How many reductions the native machine has made.
    pub fn step(&self) -> u64 {
        self.native.stats().reductions
    }

    /// What the run cost. The peak takes a second run, and is left out unless it is wanted.
    pub fn counts(&self, wants_peak: bool) -> Counts {
        let twin = || self.z80.built.layout().machine(self.program.clone(), &self.options).ok();
        let twin = wants_peak.then(twin).flatten();
        let early_peak = twin.map(|twin| twin.peak_on_replies(&self.replies, self.step()));
        Counts::of_machine(self.native.stats(), early_peak, Some(&self.z80.machine))
    }

    fn compare(&mut self, steps: u64) -> std::result::Result<Status, Box<Verdict>> {
        let last_step = self.options.max_steps.unwrap_or(u64::MAX);
        let (until, most_text) =
            (self.step().saturating_add(steps), self.written.saturating_add(steps));
        while self.step() < until && self.written < most_text {
            match self.native.next(until.min(last_step)) {
                Ok(event)
                    if takes_input(event)
                        && self.read == self.input.len()
                        && !self.has_input_ended =>
                {
                    return Ok(Status::NeedsInput);
                }
                Ok(Event::At(Moment::Step))
                    if !self.options.every_step && self.step() < last_step => {}
                Ok(event) => self.follow(event)?,
                Err(limit) => {
                    self.expect(Err(limit.clone()))?;
                    self.same_counts()?;
                    self.kept_to_its_memory()?;
                    // The run is given up at its limit, which is a chance to try BREAK.
                    if self.z80.has_stepped() {
                        let has_stopped = interrupt::stops_at_once(&mut self.z80);
                        self.obeyed_break(has_stopped)?;
                        self.same_console()?;
                    }
                    return Err(Verdict::Same(Some(limit)).into());
                }
            }
        }
        Ok(Status::Running)
    }

    /// Holds the Z80 to what the native machine has just done.
    fn follow(&mut self, event: Event) -> Compared {
        self.expect(Ok(event))?;
        if let Some(chance) = self.chances.note(event, self.step()) {
            self.obeyed_break(chance.stops(&self.z80.built, &self.program, &self.input))?;
        }
        let input = self.input.get(self.read).copied().filter(|_| takes_input(event));
        self.read += usize::from(takes_input(event));
        if let Event::Write(channel, byte) = event {
            self.devices.write(channel, byte);
        }
        match event {
            Event::Read => {
                self.reply(input.map_or(END_OF_TEXT, u16::from));
                self.z80.answer(input);
            }
            Event::Device(call) => self.perform(call, input)?,
            Event::At(Moment::Finished) => {
                // At the end, the word and the link have been put back in the cells.
                self.same_state(2)?;
                let outcomes = [self.native.outcome(), self.z80.outcome()];
                self.same("the outcome", outcomes, |outcome| match outcome {
                    Ok(()) => "success".into(),
                    Err(error) => format!("\"{error}\""),
                })?;
                self.same_counts()?;
                self.kept_to_its_memory()?;
                // The message goes on the screen, and the text tells more than the pixels.
                let screens = self.same_screen();
                self.same_console()?;
                screens?;
                return Err(Verdict::Same(self.native.outcome().err()).into());
            }
            Event::At(_) => self.same_state(0)?,
            _ if self.written < self.max_text => self.written += 1,
            _ => {
                let message = format!("stopped after {} bytes of text", self.max_text);
                let limit = Error::new(ErrorKind::Limit, message);
                return Err(Verdict::Same(Some(limit)).into());
            }
        }
        Ok(())
    }

    /// Lets both machines perform `call`. A port that only the Z80 has is read for both.
    fn perform(&mut self, call: Call, input: Option<u8>) -> Compared {
        let z80 = self.z80.perform(call, input);
        let native = self.devices.perform(call, input).or(z80.clone().ok()).unwrap_or(0);
        self.same(&format!("the result of `{call}`"), [Ok(native), z80], |result| match result {
            Ok(number) => number.to_string(),
            Err(error) => format!("\"{error}\""),
        })?;
        self.reply(native);
        self.same_screen()
    }

    fn reply(&mut self, number: u16) {
        self.replies.push(number);
        self.native.reply(number);
    }

    fn same_screen(&self) -> Compared {
        let Some((screen, border)) = self.z80.screen().filter(|_| !self.z80.has_message()) else {
            return Ok(());
        };
        let native = self.devices.screen();
        if *native != screen {
            let at = native.iter().zip(&screen).take_while(|(a, b)| a == b).count();
            let what = format!("the screen's byte at {:#06X}", SCREEN_ADDRESS + at);
            return self.same(&what, [native[at], screen[at]], |byte| format!("{byte:#04X}"));
        }
        self.same("the border", [self.devices.border(), border], u8::to_string)
    }

    /// Runs the Z80 to its next event, which should be `wanted`. It has steps of its own to pass,
    /// unless each is being compared.
    fn expect(&mut self, wanted: Result<Event>) -> Compared {
        const STEP: Result<Event> = Ok(Event::At(Moment::Step));
        let mut behind = self.step().saturating_sub(self.z80.stats().reductions);
        let event = loop {
            let (program, layout) = (&self.program, self.z80.built.layout());
            let Wait { whole, silent } =
                patience::longest_wait(program, layout, &self.native, &wanted, behind);
            let deadline = self.z80.machine.t_states() + whole;
            self.z80.patience = silent;
            let late = || Err(Error::new(ErrorKind::Runtime, "it has stopped answering"));
            let event = self.z80.next_before(deadline).transpose().unwrap_or_else(late);
            let is_wanted = wanted == STEP && self.z80.stats().reductions >= self.step();
            // Each is a reduction at least, whatever its own count says.
            if event != STEP || self.options.every_step || is_wanted || behind == 0 {
                break event;
            }
            behind -= 1;
        };
        self.same("what happens next", [wanted, event], |event| match event {
            Ok(Event::Write(_, byte)) => format!("the byte `{}` to write", byte.escape_ascii()),
            Ok(Event::Read) => "a byte to read".into(),
            Ok(Event::Device(call)) => format!("the call `{call}`"),
            Ok(Event::At(Moment::Step)) => "a reduction".into(),
            Ok(Event::At(Moment::Collected)) => "a collection".into(),
            Ok(_) => "come to the end".into(),
            Err(error) => format!("\"{error}\""),
        })
    }

    fn same_counts(&self) -> Compared {
        let stats = [self.native.stats(), self.z80.stats()];
        self.same("a count", stats, |stats| format!("{stats:?}"))
    }

    fn obeyed_break(&self, has_stopped: bool) -> Compared {
        self.same("what BREAK does", [true, has_stopped], |&has_stopped| {
            if has_stopped { "stopped" } else { "not said BREAK" }.into()
        })
    }

    fn kept_to_its_memory(&self) -> Compared {
        let stray = strays::first(&self.z80.machine, &self.z80.built);
        self.same("the memory that is not in use", [None, stray], |stray| match stray {
            Some(address) => format!("written to {address:#06X}"),
            None => "left it alone".into(),
        })
    }

    fn same_console(&mut self) -> Compared {
        let Some(both) = self.z80.console() else { return Ok(()) };
        let shared = both[0].iter().zip(&both[1]).take_while(|(a, b)| a == b).count();
        let rests = both.map(|text| text[shared..].iter().take(SHOWN_BYTES).copied().collect());
        let what = format!("the console's text from byte {shared}");
        self.same(&what, rests, |rest: &Vec<u8>| format!("\"{}\"", rest.escape_ascii()))
    }

    /// Compares every cell in use, and the registers but for the first `skipped`.
    fn same_state(&self, skipped: usize) -> Compared {
        let [native, z80] = [self.native.state(), self.z80.state()];
        let reductions = [native.reductions(), z80.reductions()];
        self.same("the count of reductions", reductions, u64::to_string)?;
        if let Some((index, both)) = first_unequal([native.cells(), z80.cells()]) {
            let cell = usize::from(self.z80.built.layout().start()) + CELL_BYTES * index;
            let shown = both.map(|words| format!("({})", words.map(|w| self.name(w)).join(", ")));
            return Err(self.difference(&format!("the cell at {cell:#06X}"), Some(cell), shown));
        }
        let names = ["the word", "the link", "the first free cell"];
        names.iter().enumerate().skip(skipped).try_for_each(|(index, name)| {
            let both = [native.registers()[index], z80.registers()[index]];
            self.same(name, both, |word| format!("{word:#06X}"))
        })
    }

    fn same<T: PartialEq>(&self, what: &str, both: [T; 2], show: fn(&T) -> String) -> Compared {
        if both[0] == both[1] {
            return Ok(());
        }
        Err(self.difference(what, None, both.each_ref().map(show)))
    }

    fn difference(&self, what: &str, cell: Option<usize>, both: [String; 2]) -> Box<Verdict> {
        let [native16, z80] = both;
        let (step, what) = (self.step(), what.into());
        Verdict::Different(Difference { step, cell, what, native16, z80 }).into()
    }

    /// A word, with the name of its routine if it has one.
    fn name(&self, word: u16) -> String {
        let is_atom = |name: &str| name.starts_with("rule_") || name.starts_with("tag_");
        let mut labels = self.z80.built.assembly().labels.iter();
        let atom = labels.find(|label| label.value == word && is_atom(&label.name));
        match atom.filter(|_| word.is_multiple_of(spec::CELL_BYTES)) {
            Some(label) => format!("{word:#06X} {}", label.name),
            None => format!("{word:#06X}"),
        }
    }
}

/// The index of the first cell that differs, and its two words on each machine.
fn first_unequal(cells: [&[u8]; 2]) -> Option<(usize, [[u16; 2]; 2])> {
    if cells[0] == cells[1] {
        return None;
    }
    let [native, z80] = cells.map(|bytes| bytes.as_chunks::<CELL_BYTES>().0);
    let index = native.iter().zip(z80).position(|(native, z80)| native != z80)?;
    let words = |[a, b, c, d]: [u8; 4]| [u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])];
    Some((index, [words(native[index]), words(z80[index])]))
}
