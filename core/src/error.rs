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
    /// The program has no type.
    Type,
    /// The program has ended itself with a status other than 0, which is [`Error::exit_status`].
    Exit,
}

/// A limit that the caller sets, and so can raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Limit {
    /// The number of steps.
    Steps,
    /// The size of a term.
    Size,
    /// The size of a machine's result, or of the steps that are shown.
    Text,
    /// The text that is held for a caller who does not take it as it comes.
    HeldText,
    /// The size, or the number, of the candidates in a search.
    Candidates,
    /// The frames that the emulator runs for.
    Frames,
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
    limit: Option<Limit>,
    status: Option<u8>,
}

impl Error {
    /// An error with no position.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new(Parts {
            kind,
            message: message.into(),
            span: None,
            help: None,
            limit: None,
            status: None,
        }))
    }

    pub(crate) fn exit(status: u8) -> Self {
        let mut error =
            Error::new(ErrorKind::Exit, format!("the program ended with status {status}"));
        error.0.status = Some(status);
        error
    }

    /// The status with which a program has ended itself, if that is what this is.
    pub fn exit_status(&self) -> Option<u8> {
        self.0.status
    }

    /// The error of work that has reached `limit`.
    pub fn at_limit(limit: Limit, message: impl Into<String>) -> Self {
        let mut error = Error::new(ErrorKind::Limit, message);
        error.0.limit = Some(limit);
        error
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

    /// The limit that was reached, if it is one that the caller can raise.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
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
