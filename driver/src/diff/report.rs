//! What a comparison of two machines has found.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Note},
    machine::Counts,
    target::On,
};

/// What came of a [`Diff`](super::Diff).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DiffReport {
    /// The Z80.
    pub machine: On,
    /// Whether the machines did the same. After an error that is not known.
    pub same: Option<bool>,
    /// The first thing in which they did not.
    pub difference: Option<Difference>,
    /// The smallest random program that shows the difference.
    pub program: Option<String>,
    /// What was compared, if there was no difference.
    pub stats: Option<DiffCounts>,
    /// Why one program stopped short on both machines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ending: Option<String>,
    /// Why the machines could not be compared.
    pub error: Option<Error>,
    /// Remarks on the program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

impl DiffReport {
    /// The report on a program that could not be fetched, or with no error, on nothing yet.
    pub fn of_error(machine: On, error: Option<Error>) -> DiffReport {
        DiffReport {
            machine,
            same: None,
            difference: None,
            program: None,
            stats: None,
            ending: None,
            error,
            notes: Vec::new(),
        }
    }
}

/// The first thing in which two machines differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// How many reductions the native machine had made.
    pub step: u64,
    /// The cell's address, if it is a cell that differs.
    pub cell: Option<usize>,
    /// What differs, in words.
    pub what: String,
    /// What `native16` has.
    pub native16: String,
    /// What the Z80 has.
    pub z80: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Difference { step, what, native16, z80, .. } = self;
        write!(
            out,
            "at step {step}, {what} differs: native16 has {native16}, and the Z80 has {z80}"
        )
    }
}

/// How much was compared.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum DiffCounts {
    /// The sums over random programs.
    Random(RandomCounts),
    /// The counts of one program.
    Program(Counts),
}

/// The sums over random programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RandomCounts {
    /// The programs.
    pub programs: u64,
    /// Their steps.
    pub reductions: u64,
    /// Their collections.
    pub collections: u64,
    /// How many of them ran out of cells.
    pub out_of_cells: u64,
    /// The Z80's time.
    pub tstates: u64,
}
