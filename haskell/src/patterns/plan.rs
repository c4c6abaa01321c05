//! The tree that says how to match.

use zxski_core::ir::Var;

use crate::{
    depth::deep,
    error::Span,
    names::tree::{Binder, ConstructorId},
    types::tree::{Pattern, Term},
};

pub enum Plan<'t> {
    /// Tries each plan until one does not fail. With none, it fails.
    FirstOf(Vec<Plan<'t>>),
    /// Evaluates the variable, and fails if no arm has its constructor.
    Switch(Var, Vec<Arm<'t>>),
    /// Fails unless this `==` holds between the variable and this literal.
    Test(Var, &'t [Term; 2], Box<Plan<'t>>),
    Force(Var, Box<Plan<'t>>),
    /// The row at this index has matched. Its guards may still fail.
    Matched(usize, Vec<Capture<'t>>),
}

pub struct Arm<'t> {
    pub constructor: ConstructorId,
    pub fields: Vec<Var>,
    pub plan: Plan<'t>,
}

/// What a row calls a value that it has matched.
pub enum Capture<'t> {
    Name(&'t Binder, Var),
    /// A pattern that is matched only when one of its variables is needed.
    Lazy(&'t Pattern, Var, Span),
}

impl Default for Plan<'_> {
    fn default() -> Self {
        Plan::FirstOf(Vec::new())
    }
}

/// A plan is as deep as its patterns are large, which no limit on nesting bounds.
impl Drop for Plan<'_> {
    fn drop(&mut self) {
        match self {
            Plan::Switch(_, arms) => deep(|| arms.clear()),
            Plan::Test(_, _, then) | Plan::Force(_, then) => deep(|| **then = Plan::default()),
            Plan::FirstOf(_) | Plan::Matched(..) => {}
        }
    }
}

impl<'t> Plan<'t> {
    /// Adds what to do if this plan fails.
    pub(super) fn or(&mut self, next: Plan<'t>) {
        match self {
            Plan::FirstOf(plans) if plans.is_empty() => *self = next,
            Plan::FirstOf(plans) => plans.push(next),
            _ => *self = Plan::FirstOf(vec![std::mem::take(self), next]),
        }
    }
}
