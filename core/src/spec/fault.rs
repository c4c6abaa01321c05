//! The ways in which a run can stop short, in the words that every machine uses.

use crate::{Error, ErrorKind};

/// Why a machine stopped. A Z80 reports it by its place in [`Fault::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// BREAK or Ctrl-C was pressed.
    Break,
    /// A collection left too few cells.
    OutOfCells,
    /// The divisor was zero.
    DivisionByZero,
    /// An operand was not a number.
    NotANumber,
    /// A compiled program used a number as a function.
    NumberApplied,
    /// Evaluating a cell needed that same cell's value.
    SelfReference,
    /// A compiled program ended with a value where its text should have gone on.
    NotText,
}

impl Fault {
    /// Every fault.
    pub const ALL: &'static [Fault] = {
        use Fault::*;
        &[Break, OutOfCells, DivisionByZero, NotANumber, NumberApplied, SelfReference, NotText]
    };

    /// What the machine says. It fits a Spectrum's row.
    pub fn message(self) -> &'static str {
        match self {
            Fault::Break => "BREAK",
            Fault::OutOfCells => "out of cells",
            Fault::DivisionByZero => "division by zero",
            Fault::NotANumber => "an operand is not a number",
            Fault::NumberApplied => "a number is not a function",
            Fault::SelfReference => "a value depends on itself",
            Fault::NotText => "the result is not a string",
        }
    }

    /// The fault as an error of its kind.
    pub fn error(self) -> Error {
        match self {
            Fault::Break => Error::new(ErrorKind::Interrupted, "interrupted"),
            Fault::OutOfCells => Error::new(ErrorKind::Limit, self.message()),
            _ => Error::new(ErrorKind::Runtime, self.message()),
        }
    }
}
