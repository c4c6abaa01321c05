//! What a stepper shows.

use serde::{Deserialize, Serialize};

use super::{graph::Graph, outline::Outline};
use crate::error::Error;

/// A reduction, at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// The steps that have led here.
    pub step: u64,
    /// The symbols in the term; on a machine, in as much of it as is shown.
    pub size: usize,
    /// The term as text.
    pub outline: Outline,
    /// The term as cells.
    pub graph: Graph,
    /// What the rewriter's next step does, in words.
    pub rule: Option<String>,
    /// The end of what a machine has printed.
    pub output: String,
    /// Why there is no next step.
    pub ending: Option<Ending>,
}

/// How a reduction ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The strategy has nothing left to do.
    Done {
        /// Whether no redex is left, in the body of a lambda either.
        is_normal: bool,
        /// What the result is recognised as, and what is left in it.
        notes: Vec<String>,
    },
    /// The term has come back to an earlier state.
    Loop {
        /// The steps in one round.
        period: u64,
    },
    /// A limit was reached, or the program did something that has no meaning.
    Failed {
        /// Which.
        problem: Error,
    },
}
