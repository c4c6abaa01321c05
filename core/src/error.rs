//! The one error type: what went wrong, of what kind, and where.

use std::{fmt, ops::Range};

/// A range of bytes in the source text.
pub type Span = Range<usize>;

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the notation.
    Syntax,
    /// The text stops in the middle of a term, so more of it could put it right.
    Unfinished,
    /// A name is unknown, or not allowed here.
    Name,
    /// The program did something that has no meaning, such as dividing by zero.
    Runtime,
    /// A limit on steps, cells, stack or size was reached.
    Limit,
    /// The caller asked for the work to stop.
    Interrupted,
}

/// A failure, with its place in the source when it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

/// They are boxed so that a `Result` takes little of a deep recursion's stack.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    help: Option<String>,
}

impl Error {
    /// An error with no position.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new(Parts { kind, message: message.into(), span: None, help: None }))
    }

    pub(crate) fn syntax(message: impl Into<String>, span: Span) -> Self {
        Error::new(ErrorKind::Syntax, message).at(span)
    }

    /// The same error, at `span`.
    #[must_use]
    pub fn at(mut self, span: Span) -> Self {
        self.0.span = Some(span);
        self
    }

    /// The same error, with advice on what to do.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where in the source it went wrong.
    pub fn span(&self) -> Option<Span> {
        self.0.span.clone()
    }

    /// Advice on what to do.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
