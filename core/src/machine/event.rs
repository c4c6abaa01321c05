//! What every machine, native or not, is told about a run and tells of it.

use crate::{Error, ErrorKind, Limit, Result, spec::Call};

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
        Error::at_limit(Limit::Steps, message)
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
    /// What the program writes beside its output, as to standard error.
    Error,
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

/// What a machine does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// It gives a byte of text.
    Write(Channel, u8),
    /// It waits for a byte of input.
    Read,
    /// It is at rest, and can be looked at.
    At(Moment),
    /// It waits for a device's result.
    Device(Call),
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
