//! The operators: how tightly each binds, and what it stands for.

use crate::ir::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grouping {
    Left,
    Right,
    /// Two in a row are an error.
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Arithmetic(Primitive),
    Order(Primitive),
    Equality(Primitive),
    Cons,
    Library(&'static str),
    And,
    Or,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Operator {
    pub(super) text: &'static str,
    /// The higher binds the tighter.
    pub(super) level: u8,
    pub(super) grouping: Grouping,
    pub(super) meaning: Meaning,
}

/// An operator comes before any that is the start of it.
pub(super) static OPERATORS: [Operator; 16] = {
    use {Grouping::*, Meaning as M};
    const fn row(text: &'static str, level: u8, grouping: Grouping, meaning: M) -> Operator {
        Operator { text, level, grouping, meaning }
    }
    [
        row("||", 1, Right, M::Or),
        row("&&", 2, Right, M::And),
        row("==", 3, Neither, M::Equality(Primitive::Eq)),
        row("!=", 3, Neither, M::Equality(Primitive::Ne)),
        row("<=", 3, Neither, M::Order(Primitive::Le)),
        row(">=", 3, Neither, M::Order(Primitive::Ge)),
        row("<", 3, Neither, M::Order(Primitive::Lt)),
        row(">", 3, Neither, M::Order(Primitive::Gt)),
        row(":", 4, Right, M::Cons),
        row("++", 4, Right, M::Library("append")),
        row("+", 5, Left, M::Arithmetic(Primitive::Add)),
        row("-", 5, Left, M::Arithmetic(Primitive::Sub)),
        row("*", 6, Left, M::Arithmetic(Primitive::Mul)),
        row("/", 6, Left, M::Arithmetic(Primitive::Quot)),
        row("%", 6, Left, M::Arithmetic(Primitive::Rem)),
        row(".", 7, Right, M::Library("compose")),
    ]
};
