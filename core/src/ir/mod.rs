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

#![allow(dead_code, unused_imports)] // until the passes and the back end use all of it

mod build;
mod data;
mod groups;
mod place;
mod primitive;
mod print;
mod survey;
mod tree;

pub use data::Constructor;
pub(crate) use groups::groups;
pub(crate) use place::Place;
pub use primitive::Primitive;
pub use tree::{Alternative, Core, Id, Var, deep};
pub(crate) use tree::{Expr, MAX_DEPTH, too_deep};
