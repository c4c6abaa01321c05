//! Evaluating a text: by the rewriter, by `lam`'s interpreter, or on a machine.

mod census;
mod console;
mod engine;
mod evaluation;
mod interpreting;
mod lines;
mod reducing;
mod results;
mod rewriting;
mod settings;
mod start;

use std::sync::atomic::{AtomicBool, Ordering};

use console::Console;
pub use console::Piece;
use engine::Engine;
pub use evaluation::Evaluation;
pub use lines::Lines;
pub(crate) use rewriting::limits;
pub use settings::{Method, Settings};
pub(crate) use start::Definitions;
use zxski_core::{
    machine::State,
    notation::{Lang, stream::Io},
    spec::Fault,
};

use crate::{
    budget::{Budget, Status},
    error::Note,
    reading::Reading,
    source::Source,
};

/// Evaluates `source` to its end, with `input` as all of its input. A program that never ends is
/// stopped only by [`Settings::max_steps`].
pub fn eval(source: Source, settings: &Settings, input: &[u8]) -> Evaluation {
    let mut run = Run::new(source, settings);
    run.give_input(input);
    run.end_input();
    run.advance(Budget::UNLIMITED);
    run.finish()
}

/// An evaluation that is under way. It does nothing between two calls, and may be dropped.
///
/// ```
/// use zxski_driver::{Budget, Piece, Run, Settings, Source, Status};
///
/// let source = Source::new("shout.fun", "main input = map toUpper input");
/// let mut run = Run::new(source, &Settings::default());
/// assert_eq!(run.advance(Budget::Steps(1000)), Status::NeedsInput);
/// run.give_input(b"hi");
/// assert_eq!(run.advance(Budget::Steps(1000)), Status::NeedsInput);
/// assert_eq!(run.take_text(), [Piece::Output(b"HI".into())]);
/// run.end_input();
/// assert_eq!(run.advance(Budget::Steps(1000)), Status::Finished);
/// assert_eq!(run.finish().error, None);
/// ```
pub struct Run {
    /// There is none if the text was refused.
    engine: Option<Box<dyn Engine>>,
    method: Method,
    console: Console,
    evaluation: Evaluation,
    has_finished: bool,
}

impl Run {
    /// Reads `source`, and takes no step. If the text is faulty, the run has finished already.
    pub fn new(source: Source, settings: &Settings) -> Run {
        let reading = Reading::new(source, settings.lang);
        Run::of(reading, settings, None).expect("outside a session, every text has a value")
    }

    /// As [`start::engine`], it gives nothing for a session's text that has no value, unless
    /// there are notes on it.
    pub(crate) fn of(
        mut reading: Reading,
        settings: &Settings,
        definitions: Option<&mut Definitions>,
    ) -> Option<Run> {
        let engine = match start::engine(&mut reading, settings, definitions).transpose() {
            None if reading.notes.is_empty() => return None,
            engine => engine,
        };
        let method = settings.method(reading.lang);
        let machine = if let Method::Machine(on) = method { Some(on) } else { None };
        let mut evaluation = Evaluation::blank(reading.lang, machine);
        evaluation.io = reading.io.or(Io::of(reading.lang));
        evaluation.notes = reading.notes;
        let engine = engine.and_then(|it| it.map_err(|error| evaluation.error = Some(error)).ok());
        let console = Console::new(settings.trace);
        Some(Run { has_finished: engine.is_none(), engine, method, console, evaluation })
    }

    /// Goes on until the budget is used up, input is needed, or the run ends.
    pub fn advance(&mut self, budget: Budget) -> Status {
        self.advance_unless(budget, &AtomicBool::new(false))
    }

    /// The same, but the run ends as interrupted if `stop` is set. One step of the rewriter can
    /// take long, so it looks at `stop` between any two.
    pub fn advance_unless(&mut self, budget: Budget, stop: &AtomicBool) -> Status {
        let Some(engine) = self.engine.as_mut().filter(|_| !self.has_finished) else {
            return Status::Finished;
        };
        let status = if stop.load(Ordering::Relaxed) {
            Err(Fault::Break.error().into())
        } else {
            engine.advance(budget, &mut self.console, stop)
        };
        self.evaluation.notes.append(&mut self.console.notes);
        let status = status.unwrap_or_else(|error| {
            self.evaluation.error = Some(error);
            Status::Finished
        });
        self.has_finished = status == Status::Finished;
        status
    }

    /// Adds to the program's input, before it asks or after.
    pub fn give_input(&mut self, bytes: &[u8]) {
        self.console.input.extend(bytes);
    }

    /// Says that the input ends after what has been given.
    pub fn end_input(&mut self) {
        self.console.has_input_ended = true;
    }

    /// How many of the bytes that were given have not been read.
    pub fn unread_input(&self) -> usize {
        self.console.input.len()
    }

    /// Takes the text so far, in its order. A run whose text is not taken stops at 64 MB of it.
    pub fn take_text(&mut self) -> Vec<Piece> {
        self.console.take_all()
    }

    /// Takes the steps so far, and leaves the rest of the text for [`Run::finish`].
    pub fn take_steps(&mut self) -> Vec<String> {
        self.console.take_steps()
    }

    /// What is evaluating the text.
    pub fn method(&self) -> Method {
        self.method
    }

    /// How its input and output are encoded, if it is a program on streams.
    pub fn io(&self) -> Option<Io> {
        self.evaluation.io
    }

    /// The notation that the text was read in.
    pub fn lang(&self) -> Lang {
        self.evaluation.lang
    }

    /// Why it has stopped short, if it has.
    pub fn error(&self) -> Option<&crate::error::Error> {
        self.evaluation.error.as_ref()
    }

    /// The remarks so far.
    pub fn notes(&self) -> &[Note] {
        &self.evaluation.notes
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.engine.as_ref().map_or(0, |engine| engine.steps())
    }

    /// A machine's cells and registers. They make sense after a budget of steps that was spent on
    /// reducing, and not on printing.
    pub fn state(&self) -> Option<State<'_>> {
        self.engine.as_ref()?.state()
    }

    /// What came of it. A run that has not ended counts as interrupted.
    pub fn finish(mut self) -> Evaluation {
        self.advance_unless(Budget::Steps(0), &AtomicBool::new(true));
        self.engine.iter().for_each(|engine| engine.conclude(&mut self.evaluation));
        self.console.empty_into(&mut self.evaluation);
        self.evaluation
    }
}
