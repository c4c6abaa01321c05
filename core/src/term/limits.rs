//! How far the work on a term may go.

use crate::{Error, Limit};

/// The limits that stop a runaway term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps to take.
    pub steps: u64,
    /// The largest [size](super::Term::size) that a term may grow to.
    pub size: usize,
}

impl Limits {
    /// The default limit on steps.
    pub const STEPS: u64 = 100_000_000;
    /// The default limit on size, and the largest term that the parser reads.
    pub const SIZE: usize = 5_000_000;

    /// The same limits, with another on steps.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Limits { steps, ..self }
    }

    /// The same limits, with another on size. More than 500,000,000 counts as that.
    #[must_use]
    pub fn with_size(self, size: usize) -> Self {
        Limits { size: size.min(500_000_000), ..self }
    }

    pub(crate) fn out_of_steps(self) -> Error {
        let unit = if self.steps == 1 { "step" } else { "steps" };
        Error::at_limit(Limit::Steps, format!("stopped at the limit of {} {unit}", self.steps))
    }

    pub(crate) fn too_big(self) -> Error {
        let message = format!("the term outgrows the size limit of {} symbols", self.size);
        Error::at_limit(Limit::Size, message)
    }

    /// Refuses a term that is over the limit on size.
    pub(crate) fn admit(self, term: super::Term) -> crate::Result<super::Term> {
        if term.size() > self.size { Err(self.too_big()) } else { Ok(term) }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits { steps: Limits::STEPS, size: Limits::SIZE }
    }
}
