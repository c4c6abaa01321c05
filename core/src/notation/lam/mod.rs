//! `lam`: laminterp's call-by-value language.
//!
//! ```text
//! expression = "app" expression expression | "lam" name expression | "(" expression ")"
//!            | integer | "true" | "false" | name
//! ```
//!
//! Integers have any size. `add`, `gt` and `if` are curried functions, which a `lam` may shadow. A
//! wrong type or an unknown name is an error when it is evaluated, and not before.

mod parse;
pub(crate) mod tree;

pub use parse::parse;
pub use tree::Program;
