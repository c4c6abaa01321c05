//! What has been learnt of how each function is called. Every fact only ever moves one way, so the
//! learning ends.

use rustc_hash::FxHashMap;

use super::value::{Kind, Value};
use crate::ir::Var;

/// How a function gives its result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gives {
    /// Raw, in HL.
    #[default]
    Number,
    /// Open, in BC and DE.
    Anything,
}

/// How an argument is handed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passing {
    Raw,
    Split,
    Cell,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Parameter {
    /// The least that is known of any argument.
    kind: Kind,
    /// Whether some argument has been worked out, and has no cell.
    is_computed: bool,
    /// Whether the function makes a cell of it.
    is_boxed: bool,
}

#[derive(Default)]
pub(super) struct Signatures {
    parameters: FxHashMap<Var, Parameter>,
    results: FxHashMap<Var, Gives>,
    has_changed: bool,
}

impl Signatures {
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    fn get(&self, parameter: Var) -> Parameter {
        self.parameters.get(&parameter).copied().unwrap_or_default()
    }

    fn set(&mut self, parameter: Var, new: Parameter) {
        self.has_changed |= self.parameters.insert(parameter, new).unwrap_or_default() != new;
    }

    pub fn kind(&self, parameter: Var) -> Kind {
        self.get(parameter).kind
    }

    /// A number that comes in a cell, and goes into one, is left in it. `is_operand` is whether the
    /// function may calculate with it.
    pub fn passing(&self, parameter: Var, is_operand: bool) -> Passing {
        let Parameter { kind, is_computed, is_boxed } = self.get(parameter);
        match kind {
            Kind::Number if is_computed || !is_boxed => Passing::Raw,
            _ if is_computed && is_operand => Passing::Split,
            _ => Passing::Cell,
        }
    }

    pub fn note_argument(&mut self, parameter: Var, argument: Value) {
        let old = self.get(parameter);
        let is_computed = argument.cell.is_none()
            && !argument.is_constant()
            && argument.parameter.is_none_or(|from| self.get(from).is_computed);
        let (kind, is_computed) = (old.kind.max(argument.kind), old.is_computed || is_computed);
        self.set(parameter, Parameter { kind, is_computed, ..old });
    }

    pub fn note_boxed(&mut self, parameter: Var) {
        self.set(parameter, Parameter { is_boxed: true, ..self.get(parameter) });
    }

    pub fn result(&self, function: Var) -> Gives {
        self.results.get(&function).copied().unwrap_or_default()
    }

    pub fn note_result(&mut self, function: Var, gives: Gives) {
        if gives > self.result(function) {
            self.results.insert(function, gives);
            self.has_changed = true;
        }
    }
}
