//! The syntax tree, flat and with its names resolved.
//!
//! Nodes lie in one vector in post-order: a node comes after its children, a function's nodes come
//! before its argument's, and the root is last. A loop over the vector is a bottom-up walk, and
//! dropping a tree of any depth is not a recursion.

use std::ops::Range;

use num_bigint::BigInt;

use crate::Span;

/// An index into [`Program::nodes`].
pub(crate) type NodeId = u32;
/// An index into [`Program::names`].
pub(crate) type NameId = u32;

/// A parsed program.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) nodes: Vec<Node>,
    /// Where each node is in the source.
    pub(super) spans: Vec<Range<u32>>,
    pub(crate) names: Vec<Box<str>>,
    pub(crate) integers: Vec<BigInt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// An index into [`Program::integers`].
    Integer(u32),
    Boolean(bool),
    /// A parameter, by its de Bruijn index: 0 is that of the nearest `lam`.
    Variable {
        name: NameId,
        index: u32,
    },
    /// A built-in function whose name no `lam` has taken.
    Builtin(Builtin),
    /// A name that nothing binds: an error if it is ever evaluated.
    Unknown(NameId),
    /// `depth` counts the `lam`s around `body`, this one included.
    Lam {
        name: NameId,
        body: NodeId,
        depth: u32,
    },
    App {
        function: NodeId,
        argument: NodeId,
    },
}

/// Each checks the type of an argument as soon as it gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Add,
    Gt,
    If,
}

impl Builtin {
    pub(crate) const ALL: [Builtin; 3] = [Builtin::Add, Builtin::Gt, Builtin::If];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Builtin::Add => "add",
            Builtin::Gt => "gt",
            Builtin::If => "if",
        }
    }
}

impl Program {
    pub(crate) fn root(&self) -> NodeId {
        self.nodes.len() as NodeId - 1
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    pub(crate) fn name(&self, id: NameId) -> &str {
        &self.names[id as usize]
    }

    pub(crate) fn span(&self, id: NodeId) -> Span {
        let span = &self.spans[id as usize];
        span.start as usize..span.end as usize
    }
}
