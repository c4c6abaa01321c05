//! Infers and checks types, and makes the passing of dictionaries explicit.
//!
//! Inference is Hindley and Milner's, with levels for generalisation. An expected type is pushed
//! into each expression, so that an error points at the smallest part that is wrong. A use of an
//! overloaded name leaves a *wanted* constraint and a hole for its [`tree::Evidence`]. The wanted
//! constraints are solved when the enclosing definition ends.
//!
//! A program is checked whole. A definition of the library is checked when [`Checker::item`] is
//! first asked for it.

mod binding;
mod checker;
mod deriving;
mod expression;
mod instance;
mod item;
mod kind;
mod pattern;
mod report;
mod show;
mod signature;
mod solve;
mod store;
pub mod tree;

pub use checker::Checker;
