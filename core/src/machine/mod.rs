//! The native reducer: one loop, on 32-bit words or on a Z80's 64 KB.
//!
//! ```
//! use zxski_core::{compile::compile, machine::{self, Options, Transcript}, notation::Lang};
//!
//! let program = compile("@@@+I4200 54", Lang::Msk)?;
//! let mut transcript = Transcript::default();
//! let report = machine::run(&program, &Options::default(), &mut transcript);
//! report.outcome?;
//! assert_eq!(transcript.results, b"4254\n");
//! assert_eq!(report.stats.reductions, 1);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod collect;
mod driver;
mod layout;
mod memory;
mod print;
mod reduce;
mod state;

use std::collections::VecDeque;

pub use layout::Layout;
pub use print::printed_name;
pub use state::State;

use crate::{Error, ErrorKind, Result, compile::Program};

/// How many cells `native` may grow to, unless it is told otherwise: 512 MB of them.
const DEFAULT_CELLS: usize = 1 << 26;

/// The limits of a run.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The most reductions.
    pub max_steps: Option<u64>,
    /// The most cells, where that is not fixed by a [`Layout`].
    pub max_cells: Option<usize>,
    /// Whether the host is shown every reduction.
    pub every_step: bool,
}

impl Options {
    /// The error of a run that has taken all of its steps and wants another.
    pub fn out_of_steps(&self) -> Error {
        let steps = self.max_steps.unwrap_or(u64::MAX);
        let message = format!("stopped at the limit of {steps} steps");
        Error::new(ErrorKind::Limit, message).with_help("--max sets the limit")
    }
}

/// Where a byte of text belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channel {
    /// What the program puts.
    Output,
    /// A term's result. Each ends with a newline.
    Result,
}

/// When a host is shown the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// After a reduction: each one with [`Options::every_step`], or else one now and then.
    Step,
    /// After a collection.
    Collected,
    /// At the end of the run, unless the host or the limit on steps has ended it.
    Finished,
}

/// The world outside a machine. An error from any of these ends the run with that error.
pub trait Host {
    /// Takes a byte of text.
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()>;

    /// Gives the next byte of input, if there is one.
    fn read(&mut self) -> Result<Option<u8>>;

    /// Looks at the machine.
    fn watch(&mut self, moment: Moment, state: &State) -> Result<()> {
        let _ = (moment, state);
        Ok(())
    }
}

/// A host that keeps its text in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transcript {
    /// The input that is still unread.
    pub input: VecDeque<u8>,
    /// What the program has put.
    pub output: Vec<u8>,
    /// The results, a line each.
    pub results: Vec<u8>,
}

impl Host for Transcript {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        match channel {
            Channel::Output => self.output.push(byte),
            Channel::Result => self.results.push(byte),
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>> {
        Ok(self.input.pop_front())
    }
}

/// A program's own error message: what it has put since `fail`.
#[derive(Clone, Debug, Default)]
pub struct Message(Option<Vec<u8>>);

impl Message {
    /// The most bytes that are kept.
    const BYTES: usize = 4096;

    /// `fail` has been applied.
    pub fn start(&mut self) {
        self.0 = Some(Vec::new());
    }

    /// Whether `byte`, which has just been put, belongs here and not to the output.
    pub fn takes(&mut self, byte: u8) -> bool {
        if let Some(text) = self.0.as_mut().filter(|text| text.len() < Message::BYTES) {
            text.push(byte);
        }
        self.0.is_some()
    }

    /// The outcome of a run that has ended with no fault.
    pub fn outcome(&self) -> Result<()> {
        let error = |text| Error::new(ErrorKind::Runtime, String::from_utf8_lossy(text));
        self.0.as_deref().map(error).map_or(Ok(()), Err)
    }
}

/// What a run cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The rules applied. Skipping an indirection is not one.
    pub reductions: u64,
    /// How often the collector ran.
    pub collections: u64,
    /// The most cells that were live, at the start or at a collection.
    pub peak_cells: usize,
    /// The size of the heap at the end.
    pub heap_cells: usize,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Why it stopped short, if it did.
    pub outcome: Result<()>,
    /// What it cost, either way.
    pub stats: Stats,
}

/// Runs `program` on 32-bit words, in a heap that grows.
pub fn run(program: &Program, options: &Options, host: &mut dyn Host) -> Report {
    let cells = options.max_cells.unwrap_or(DEFAULT_CELLS).min(memory::Wide::MAX_CELLS);
    match program.check_fits(cells) {
        Ok(()) => driver::run(memory::Wide::new(program.cells(), cells), program, options, host),
        Err(error) => Report { outcome: Err(error), stats: Stats::default() },
    }
}
