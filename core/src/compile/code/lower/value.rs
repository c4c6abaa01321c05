//! The ways in which a value can be held.

use crate::{
    compile::code::flow::Operand,
    ir::{Constructor, Var},
    spec::{Tag, steps::Constant},
};

/// The first word of a number.
pub(super) const NUMBER: Operand = Operand::Constant(Constant::Tag(Tag::Number));
/// The first word of a cell that just holds another: the tag of a first constructor.
pub(super) const HOLDER: Operand = Operand::number(6);

/// What is known of a value. Each says less than the one before, but for the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    #[default]
    Number,
    Evaluated,
    Lazy,
    /// Its words are those of its cell. They are used at once, and no variable is held so.
    Open,
}

/// A value has a cell, or words, or both. Unless it is open, its words are split: the tag of a number
/// and that number, or else its cell and anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub cell: Option<Operand>,
    pub words: Option<[Operand; 2]>,
    pub kind: Kind,
    pub constructor: Option<Constructor>,
    /// The parameter that it is, just as that was given.
    pub parameter: Option<Var>,
}

/// What is to be done with an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Want {
    /// It is the routine's own.
    Result,
    Nothing,
    Number,
    Split,
    Open,
    Cell,
}

impl Value {
    /// What stands in for a value that is never used.
    pub const NOTHING: Value = Value::number(Operand::number(0));

    pub const fn words(words: [Operand; 2], kind: Kind) -> Value {
        Value { cell: None, words: Some(words), kind, constructor: None, parameter: None }
    }

    pub const fn number(raw: Operand) -> Value {
        Value::words([NUMBER, raw], Kind::Number)
    }

    pub fn cell(cell: Operand, kind: Kind) -> Value {
        Value { cell: Some(cell), words: None, kind, constructor: None, parameter: None }
    }

    /// The same, once its cell has been overwritten.
    pub fn evaluated(self) -> Value {
        match self.cell {
            Some(cell) if self.kind == Kind::Lazy => Value::cell(cell, Kind::Evaluated),
            _ => self,
        }
    }

    pub fn as_number(self) -> Option<u16> {
        self.words.filter(|_| self.kind == Kind::Number)?[1].as_number()
    }

    /// Whether it means the same in every routine.
    pub fn is_constant(self) -> bool {
        self.cell.iter().chain(self.words.iter().flatten()).all(|it| it.temporary().is_none())
    }
}
