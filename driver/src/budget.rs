//! How much of a long job is done at a time, and where that leaves it.

use serde::{Deserialize, Serialize};

/// What a frame is worth to a machine that has no clock: a few milliseconds of a host's time.
const STEPS_IN_A_FRAME: u64 = 100_000;

/// How far a job may go before it returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Budget {
    /// This many steps. A byte of text counts as one, since a result may print for ever and take
    /// no step. A Z80 may overrun by up to 254, unless its steps are being shown.
    Steps(u64),
    /// This many fiftieths of a second of a Z80's time. Elsewhere a frame is 100,000 steps.
    Frames(u64),
}

impl Budget {
    /// No pause but for input.
    pub const UNLIMITED: Budget = Budget::Steps(u64::MAX);

    pub(crate) fn steps(self) -> u64 {
        match self {
            Budget::Steps(steps) => steps,
            Budget::Frames(frames) => frames.saturating_mul(STEPS_IN_A_FRAME),
        }
    }
}

/// Where a job has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The budget is used up.
    Running,
    /// It cannot go on until it is given input, or told that there is no more.
    NeedsInput,
    /// It has ended, well or badly.
    Finished,
}
