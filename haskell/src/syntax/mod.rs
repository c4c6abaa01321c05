//! Text to a syntax tree.
//!
//! The lexer makes tokens that know their column, and [`parser`] applies the layout rule as it hands
//! them out, which lets a block end at the first token that cannot continue it. Patterns are read as
//! expressions, and operators are left in a row: both are sorted out when names are resolved.

mod declaration;
mod expression;
mod extension;
mod lexer;
mod literal;
mod module;
mod parser;
mod token;
pub mod tree;
mod types;

pub use extension::{Extension, Extensions};
pub use module::{parse_expression, parse_module};
