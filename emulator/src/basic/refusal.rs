//! Why the built-in loader gives up.

use crate::Error;

pub(super) enum Refusal {
    /// The present line does something that only a real BASIC can. This says what, from its verb.
    NeedsRom(String),
    Error(Error),
}

pub(super) type Outcome<T = ()> = Result<T, Refusal>;

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Refusal::Error(error)
    }
}

pub(super) fn refuse<T>(what: impl Into<String>) -> Outcome<T> {
    Err(Refusal::NeedsRom(what.into()))
}
