//! A compiled program on a machine.

use std::sync::atomic::AtomicBool;

use zxski_core::{
    Limit,
    compile::Program,
    devices::{Controls, Devices, codes},
    machine::{Channel, Event, Moment, Options, State},
    notation::Lang,
    spec::{Call, END_OF_TEXT, Fault},
};
use zxski_emulator::{FONT, Picture};

use super::{
    census,
    console::Console,
    engine::Engine,
    evaluation::Evaluation,
    results::{Chains, LONGEST_RECOGNISED, Recogniser},
    settings::Settings,
};
use crate::{
    backend::Backend,
    budget::{Budget, Status},
    error::{Error, Result},
    image,
    machine::{AnyMachine, Counts, Loadable, Routine},
    source::Source,
    target::On,
};

/// The default limit on steps when each is shown, and how much of the term each shows.
const SHOWN_STEPS: u64 = 100_000;
const STEP_WIDTH: usize = 2000;
const DRAWN_CELLS: usize = 24;
/// More rules than combinators are likely to need for each step of compiled code.
const RULES_IN_A_STEP: u64 = 100;
/// A run that has been told more than this, and then runs out of cells, does not say what holds them.
const MOST_REPLIES: usize = 1 << 22;
/// The default limits for a term of `ski`, `cl` or `lc`, on `native` and on 16 bits: the steps, and the
/// bytes of the result, which sharing can make vast in a few steps. A program may be meant to run
/// for ever, and has none.
const NATIVE_TERM_LIMITS: (u64, u64) = (1_000_000_000, 64 << 20);
const NARROW_TERM_LIMITS: (u64, u64) = (20_000_000, 1 << 20);
const FRAMES_IN_A_SECOND: u64 = 50;

pub(super) struct Reducing {
    loadable: Loadable,
    machine: AnyMachine,
    lang: Lang,
    /// The most bytes of results, and how many there have been.
    max_result: u64,
    result_bytes: u64,
    is_profiled: bool,
    is_drawn: bool,
    /// The input that the program's text gives, in place of any other.
    own_input: Option<std::vec::IntoIter<u8>>,
    /// A native machine's screen and devices, and whether its text is printed there.
    devices: Devices,
    prints: bool,
    /// The size of each pixel in the screenshot, if one is wanted.
    screenshot: Option<u8>,
    wants_peak: bool,
    /// What the machine has been told from its start, for a native run that finds the peak before the
    /// first collection, or what fills the heap of a Z80 or of compiled code.
    replies: Vec<u16>,
    /// For a text of terms: its chains, until they have been told of, and what recognises each
    /// result, with the start of the present one.
    chains: Option<Chains>,
    recogniser: Option<(Recogniser, Vec<u8>)>,
    /// The text that an error at run time points into.
    source: Source,
}

impl Reducing {
    pub fn new(program: Program, lang: Lang, on: On, settings: &Settings) -> Result<Reducing> {
        let (own, trace) = (program.settings(), settings.trace);
        let max_steps = settings.max_steps.or(own.max_steps);
        let max_cells = settings.max_cells.or(own.max_cells);
        let own_input = own.input.clone().map(Vec::into_iter);
        let limits = if on == On::Native { NATIVE_TERM_LIMITS } else { NARROW_TERM_LIMITS };
        let is_term = matches!(lang, Lang::Ski | Lang::Cl | Lang::Lc) && program.io().is_none();
        let (steps, bytes) = is_term.then_some(limits).unzip();
        let mut options = Options::default();
        options.max_steps = max_steps.or(trace.then_some(SHOWN_STEPS)).or(steps);
        (options.max_cells, options.every_step) = (max_cells, trace);
        if trace && settings.backend == Some(Backend::Code) {
            return Err(Error::usage("compiled code has no terms to show at each step"));
        }
        let backend = if trace { Some(Backend::Combinators) } else { settings.backend };
        let loadable =
            Loadable::new(program, on, backend, options, &image::runtime(&settings.runtime)?)?;
        let mut machine = loadable.start()?;
        if let (AnyMachine::Z80(z80), true) = (&mut machine, settings.profile) {
            z80.machine.start_profile();
        }
        let has_screen = settings.screenshot.is_some() || !loadable.program.devices().is_empty();
        Ok(Reducing {
            devices: Devices::new(&FONT),
            prints: has_screen && machine.z80().is_none(),
            screenshot: settings.screenshot,
            loadable,
            machine,
            lang,
            max_result: bytes.map_or(u64::MAX, |bytes| bytes.max(max_steps.unwrap_or(0))),
            result_bytes: 0,
            is_profiled: settings.profile,
            is_drawn: settings.draw,
            own_input,
            wants_peak: !settings.skip_peak,
            replies: Vec::new(),
            chains: None,
            recogniser: None,
            source: Source::default(),
        })
    }

    /// The same, for the program of a text of terms.
    pub fn of_terms(self, chains: Chains, recogniser: Recogniser) -> Reducing {
        Reducing { chains: Some(chains), recogniser: Some((recogniser, Vec::new())), ..self }
    }

    /// The same, for a program whose errors have places in `source`.
    pub fn of_source(self, source: Source) -> Reducing {
        Reducing { source, ..self }
    }

    fn write_result(&mut self, byte: u8, console: &mut Console) {
        match byte {
            // A machine has only ASCII.
            b'\\' if self.lang == Lang::Lc => "λ".bytes().for_each(|it| console.result_byte(it)),
            _ => console.result_byte(byte),
        }
        let Some((recogniser, text)) = &mut self.recogniser else { return };
        if byte == b'\n' {
            console.notes.extend(recogniser.note_on_text(&std::mem::take(text)));
        } else if text.len() < LONGEST_RECOGNISED {
            text.push(byte);
        }
    }

    fn write(&mut self, channel: Channel, byte: u8, console: &mut Console) -> Result<()> {
        if self.prints {
            self.devices.write(channel, byte);
        }
        // A compiled lam program writes its own result.
        if channel == Channel::Output && self.lang != Lang::Lam {
            console.output(byte);
        } else if channel == Channel::Error {
            console.error_output(byte);
        } else if self.result_bytes < self.max_result {
            self.result_bytes += 1;
            self.write_result(byte, console);
        } else {
            let message = format!("the result is over the limit of {} bytes", self.max_result);
            return Err(Error::at_limit(Limit::Text, message));
        }
        console.check_room()
    }

    /// The next byte of input, or its end. It gives nothing if neither is known yet.
    fn read(&mut self, console: &mut Console) -> Option<Option<u8>> {
        self.own_input.as_mut().map(Iterator::next).or_else(|| console.read())
    }

    fn perform(&mut self, call: Call, input: Option<u8>, console: &mut Console) -> Result<()> {
        let result = self.machine.perform(call, input, &mut self.devices)?;
        self.note_reply(result);
        codes::text_of(call).for_each(|byte| console.output(byte));
        console.check_room()
    }

    fn note_reply(&mut self, reply: u16) {
        let is_early = self.wants_peak && self.machine.stats().collections == 0;
        let lacks_census = self.machine.z80().is_some() || self.loadable.program.code().is_some();
        if is_early || lacks_census && self.replies.len() < MOST_REPLIES {
            self.replies.push(reply);
        }
    }

    fn picture(&self) -> Picture {
        let Some(z80) = self.machine.z80() else {
            return Picture::of_screen(self.devices.screen(), self.devices.border());
        };
        let screen = z80.screen().map(|(screen, border)| Picture::of_screen(&screen, border));
        screen.unwrap_or_else(|| z80.machine.picture())
    }

    /// The lines that say what fills a heap which has run out.
    fn holders(&self) -> Vec<String> {
        // The cells of compiled code do not say which definition they belong to.
        if let Some(graph) = self.loadable.on_combinators() {
            let census = census::replay(graph, &self.replies, RULES_IN_A_STEP * self.steps());
            let lines = census.iter().flat_map(census::describe);
            return lines.map(|line| line + ", when it is run on combinators").collect();
        }
        let census = match &self.machine {
            AnyMachine::Native(machine) => machine.census().cloned(),
            _ => (self.loadable.twin().ok())
                .and_then(|twin| census::replay(twin, &self.replies, self.steps())),
        };
        census.iter().flat_map(census::describe).collect()
    }

    fn advise(&self, error: zxski_core::Error) -> Error {
        if error == Fault::OutOfCells.error() {
            return self.holders().into_iter().fold(self.source.locate(error), Error::with_help);
        }
        let is = |fault: Fault| self.lang == Lang::Fun && error.to_string() == fault.message();
        let help = if is(Fault::NumberApplied) {
            "nor is it a list or a truth; `show n` makes it a string to print"
        } else if is(Fault::NotANumber) {
            "`equal xs ys` compares two lists, and `read text` gives a number"
        } else {
            return self.source.locate(error);
        };
        self.source.locate(error).with_help(help)
    }
}

impl Engine for Reducing {
    fn advance(&mut self, budget: Budget, console: &mut Console, _: &AtomicBool) -> Result<Status> {
        console.notes.extend(self.loadable.note.take());
        self.chains.take().map(|chains| chains.tell(console)).transpose()?;
        let (steps, deadline) = match (budget, self.machine.z80()) {
            (Budget::Frames(frames), Some(z80)) => {
                let t_states = frames.saturating_mul(z80.machine.hertz() / FRAMES_IN_A_SECOND);
                (u64::MAX, z80.machine.t_states().saturating_add(t_states))
            }
            _ => (budget.steps(), u64::MAX),
        };
        let (until, mut bytes) = (self.steps().saturating_add(steps), 0);
        while bytes < steps {
            match self.machine.next(until, deadline)? {
                Some(Event::Write(channel, byte)) => {
                    self.write(channel, byte, console)?;
                    bytes += 1;
                }
                Some(Event::Read) => {
                    let Some(byte) = self.read(console) else { return Ok(Status::NeedsInput) };
                    self.note_reply(byte.map_or(END_OF_TEXT, u16::from));
                    self.machine.answer(byte);
                }
                Some(Event::Device(call)) => {
                    let input =
                        if Controls::are_read_by(call) { self.read(console) } else { Some(None) };
                    let Some(input) = input else { return Ok(Status::NeedsInput) };
                    self.perform(call, input, console)?;
                }
                Some(Event::At(Moment::Step)) => {
                    if self.loadable.options.every_step {
                        let state = self.machine.state();
                        let mut step =
                            format!("{}: {}", state.reductions(), state.term(STEP_WIDTH));
                        if self.is_drawn {
                            step = format!("{step}\n{}", state.picture(DRAWN_CELLS));
                        }
                        console.step(step);
                        console.check_room()?;
                    }
                    if self.steps() >= until {
                        break;
                    }
                }
                Some(Event::At(Moment::Finished)) => {
                    self.machine.outcome().map_err(|error| self.advise(error))?;
                    return Ok(Status::Finished);
                }
                Some(_) => {}
                None => break,
            }
        }
        Ok(Status::Running)
    }

    fn steps(&self) -> u64 {
        self.machine.stats().reductions
    }

    fn conclude(&self, evaluation: &mut Evaluation) {
        let (stats, z80) = (self.machine.stats(), self.machine.z80());
        let twin = self.wants_peak.then(|| self.loadable.twin().ok()).flatten();
        let early_peak = twin.map(|twin| twin.peak_on_replies(&self.replies, stats.reductions));
        evaluation.stats = Some(Counts::of_machine(stats, early_peak, z80.map(|z80| &z80.machine)));
        evaluation.screenshot = self.screenshot.map(|scale| self.picture().to_png(scale));
        let profiled = z80.filter(|_| self.is_profiled);
        evaluation.profile = profiled.map(|z80| {
            Routine::all(&z80.machine, &image::labels(&z80.built, self.loadable.program.code()))
        });
    }

    fn state(&self) -> Option<State<'_>> {
        self.loadable.program.code().is_none().then(|| self.machine.state())
    }
}
