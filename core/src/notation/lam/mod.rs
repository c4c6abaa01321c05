//! `lam`: laminterp's call-by-value language.
//!
//! ```text
//! expression = "app" expression expression | "lam" name expression | "(" expression ")"
//!            | integer | "true" | "false" | name
//! ```
//!
//! Integers have any size. `add`, `gt` and `if` are curried functions, which a `lam` may shadow. A
//! wrong type or an unknown name is an error when it is evaluated, and not before.
//!
//! [`parse`] gives a [`Program`], which prints as indented source, and an [`Interpreter`] runs it.
//!
//! ```
//! use zxski_core::notation::lam::{self, Interpreter};
//!
//! let program = lam::parse("app (lam n app app add n n) 9223372036854775807")?;
//! let mut interpreter = Interpreter::new(&program).max_steps(100);
//! assert_eq!(interpreter.run()?.to_string(), "18446744073709551614");
//! assert_eq!(interpreter.stats().reductions, 3);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod heap;
mod interpret;
mod parse;
mod print;
pub(crate) mod tree;
mod value;

pub use interpret::{Interpreter, Stats};
pub use parse::parse;
pub use tree::Program;
pub use value::{Step, Value};
