//! Core: the one small language between the front ends, `fun` and Haskell, and the back ends.
//!
//! It is a lazy lambda calculus with no types: variables, numbers, application, lambda, recursive
//! `let`, constructors, flat `case` and [primitives](Primitive). A front end builds expressions in a
//! [`Core`], which is an arena, and names the global that is to be run.
//!
//! ```
//! use zxski_core::ir::{Core, Primitive};
//!
//! let mut core = Core::default();
//! let (double, n) = (core.variable("double"), core.variable("n"));
//! let (add, operand) = (core.primitive(Primitive::Add), core.mention(n));
//! let sum = core.apply(add, &[operand, operand]);
//! let function = core.lambda(&[n], sum);
//! core.define(double, function);
//! assert_eq!(core.print(double), "double n = add n n");
//! ```
//!
//! Each variable is bound in one place only, so an expression that binds any is used once, and
//! [`Core::copy`] gives another.

mod build;
mod data;
mod facts;
mod groups;
mod origin;
mod passes;
mod place;
mod primitive;
mod print;
mod shape;
mod survey;
mod tree;

pub use data::Constructor;
pub use groups::groups;
pub(crate) use origin::{EXIT_PREFIX, Origin};
#[cfg(test)]
pub(crate) use passes::PASSES;
pub use passes::optimise;
pub(crate) use passes::{Division, failures, knots};
pub use primitive::Primitive;
pub(crate) use print::quote;
pub(crate) use shape::seems_small;
pub(crate) use survey::Survey;
pub use tree::{Alternative, Core, Id, Var, deep};
pub(crate) use tree::{Expr, MAX_DEPTH, too_deep};
