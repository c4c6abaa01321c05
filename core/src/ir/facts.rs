//! Questions about an expression that several passes ask.

use rustc_hash::FxHashSet;

use super::{
    primitive::Primitive,
    tree::{Core, Expr, Id},
};

/// Through how many definitions a failure is recognised.
const FAILURE_DEPTH: u32 = 4;

impl Core {
    /// Whether `id` is a variable or a constant.
    pub fn is_atom(&self, id: Id) -> bool {
        self.expr(id).is_atom()
    }

    /// Whether evaluating `id` plainly stops the run with a message.
    pub(crate) fn fails(&self, mut id: Id) -> bool {
        let mut given = 0;
        for _ in 0..FAILURE_DEPTH {
            match self.head(id) {
                (Expr::Primitive(Primitive::Fail | Primitive::Limit), count) => {
                    return count + given > 0;
                }
                (Expr::Var(var), count) if self.globals.contains_key(var) => {
                    let (parameters, body) = self.parameters(self.globals[var]);
                    let Some(spare) = (count + given).checked_sub(parameters.len()) else { break };
                    (id, given) = (body, spare);
                }
                _ => break,
            }
        }
        false
    }

    /// Whether `id` is an atom, or a primitive that has only atoms and lacks more arguments.
    /// Writing it again repeats no work.
    pub(crate) fn is_trivial(&self, id: Id) -> bool {
        match self.head(id) {
            (head, 0) => head.is_atom(),
            (Expr::Primitive(primitive), count) if count < primitive.arity() => {
                self.spine(id).1.iter().all(|&argument| self.expr(argument).is_atom())
            }
            _ => false,
        }
    }

    /// The arguments that `id` is sure to evaluate, if it is a primitive with all of its own.
    pub(crate) fn operands(&self, id: Id) -> Vec<Id> {
        match self.head(id) {
            (Expr::Primitive(primitive), count) if count == primitive.arity() => {
                self.spine(id).1[primitive.operands()].to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// Whether every variable in `id` is a global, or is bound inside it.
    pub(crate) fn is_closed(&self, id: Id) -> bool {
        let mut bound = FxHashSet::default();
        self.walk(id).all(|id| {
            self.expr(id).binders(|var| _ = bound.insert(var));
            match self.expr(id) {
                Expr::Var(var) => bound.contains(var) || self.globals.contains_key(var),
                _ => true,
            }
        })
    }
}
