//! The tokens.

use super::tree::{Literal, Name};
use crate::error::Span;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// From 1, with a tab stop at every eighth column. The end of the text has 0.
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Variable(Name),
    Constructor(Name),
    /// A symbol, which is a constructor if it starts with a colon.
    Operator(Name),
    Literal(Literal),
    /// A keyword, a reserved symbol or punctuation. `!` and `~` are reserved only as prefixes.
    Reserved(&'static str),
    /// The end of the text, or of what the layout rule lets the present item have.
    End,
}

pub const KEYWORDS: &[&str] = &[
    "_", "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import",
    "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then",
    "type", "where",
];
pub const SYMBOLS: &[&str] = &["..", "::", "=", "\\", "|", "<-", "->", "@", "=>"];
pub const PUNCTUATION: &[&str] = &["(", ")", ",", ";", "[", "]", "`", "{", "}"];

/// The pragma with which the library lists what it lacks, and its end. Others are comments.
pub const UNSUPPORTED: &str = "{-# UNSUPPORTED";
pub const PRAGMA_END: &str = "#-}";
