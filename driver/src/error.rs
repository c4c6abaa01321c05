//! What goes wrong, and what is worth a remark, as data. A front end words the advice, since the
//! way to raise a limit is its own.

use std::fmt;

use serde::{Deserialize, Serialize};
use zxski_core::{Limit, notation::Lang};

use crate::place::Place;

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the notation.
    Syntax,
    /// A name is unknown, or not allowed here.
    Name,
    /// The program did something that has no meaning.
    Runtime,
    /// Any other fault in the input.
    Fault,
    /// The request makes no sense.
    Usage,
    /// A limit was reached.
    Limit,
    /// The caller stopped the work.
    Interrupted,
    /// A front end could not read or write.
    Io,
    /// The program has ended itself with a status other than 0.
    Exit,
}

/// A change to the request that would help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Remedy {
    /// Choose another notation.
    Lang {
        /// The notation that the text was read in.
        read_as: Lang,
        /// The one that it seems to be in.
        looks_like: Lang,
    },
    /// Choose this notation, which the request needs.
    Needs(Lang),
    /// Give the emulator a real ROM.
    Rom,
    /// Rewrite the bodies of lambdas too.
    UnderLambdas,
}

/// A failure. Its JSON also has the exit `status`, and the `line` and `column` of its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "ErrorFields", from = "ErrorFields")]
#[non_exhaustive]
pub struct Error {
    /// What sort of thing went wrong.
    pub kind: ErrorKind,
    /// What went wrong. It may quote the user's text, control codes and all.
    pub message: String,
    /// Advice that holds in any front end, a line each.
    pub help: Vec<String>,
    /// Where it went wrong.
    pub place: Option<Box<Place>>,
    /// The limit that was reached, if the request can raise it.
    pub limit: Option<Limit>,
    /// Another change to the request that would help.
    pub remedy: Option<Remedy>,
    /// The status with which the program has ended itself, if the kind is [`ErrorKind::Exit`].
    pub exit_status: Option<u8>,
}

impl Error {
    /// An error with no place and no advice.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        Error {
            kind,
            message,
            help: Vec::new(),
            place: None,
            limit: None,
            remedy: None,
            exit_status: None,
        }
    }

    /// An error of the kind [`ErrorKind::Fault`].
    pub fn fault(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Fault, message)
    }

    /// An error of the kind [`ErrorKind::Usage`].
    pub fn usage(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Usage, message)
    }

    pub(crate) fn at_limit(limit: Limit, message: impl Into<String>) -> Error {
        Error { limit: Some(limit), ..Error::new(ErrorKind::Limit, message) }
    }

    /// The same error, with one more line of advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        self.help.push(help.into());
        self
    }

    /// The same error, with `subject` and a colon before its message.
    #[must_use]
    pub(crate) fn about(self, subject: &str) -> Error {
        Error { message: format!("{subject}: {}", self.message), ..self }
    }

    /// The status that a process should end with.
    pub fn status(&self) -> u8 {
        match self.kind {
            ErrorKind::Usage => 2,
            ErrorKind::Limit => 3,
            ErrorKind::Interrupted => 130,
            _ => self.exit_status.unwrap_or(1),
        }
    }
}

impl From<zxski_core::Error> for Error {
    fn from(error: zxski_core::Error) -> Error {
        use zxski_core::ErrorKind as Core;
        let kind = match error.kind() {
            Core::Syntax | Core::Unfinished => ErrorKind::Syntax,
            Core::Name => ErrorKind::Name,
            Core::Runtime => ErrorKind::Runtime,
            Core::Limit => ErrorKind::Limit,
            Core::Interrupted => ErrorKind::Interrupted,
            Core::Exit => ErrorKind::Exit,
            _ => ErrorKind::Fault,
        };
        let help = error.help().into_iter().map(String::from).collect();
        Error {
            help,
            limit: error.limit(),
            exit_status: error.exit_status(),
            ..Error::new(kind, error.to_string())
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An [`Error`] as JSON has it.
#[derive(Serialize, Deserialize)]
struct ErrorFields {
    kind: ErrorKind,
    status: u8,
    message: String,
    help: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Box<Place>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<Limit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remedy: Option<Remedy>,
}

impl From<Error> for ErrorFields {
    fn from(error: Error) -> ErrorFields {
        let status = error.status();
        let Error { kind, message, help, place, limit, remedy, .. } = error;
        let (line, column) = place.as_ref().map(|place| (place.line, place.column)).unzip();
        let help = (!help.is_empty()).then(|| help.join("\n"));
        ErrorFields { kind, status, message, help, line, column, place, limit, remedy }
    }
}

impl From<ErrorFields> for Error {
    fn from(fields: ErrorFields) -> Error {
        let ErrorFields { kind, status, message, help, place, limit, remedy, .. } = fields;
        let exit_status = (kind == ErrorKind::Exit).then_some(status);
        let help = help.iter().flat_map(|help| help.lines()).map(String::from).collect();
        Error { kind, message, help, place, limit, remedy, exit_status }
    }
}

/// What a note is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoteKind {
    /// Something may not be as the user means it.
    #[default]
    Warning,
    /// An error, besides the one that ends the job.
    Fault,
    /// Which notation the text was taken to be in.
    Notation,
    /// The result could be reduced further.
    Unfinished,
    /// The result is a numeral, a truth value or a defined name.
    Recognised,
}

/// A remark on a job that does not stop it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// The remark. It may quote the user's text, control codes and all.
    pub message: String,
    /// A change to the request that would help.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<Remedy>,
    /// What it points to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<Box<Place>>,
}

impl Note {
    pub(crate) fn new(message: impl Into<String>) -> Note {
        Note::of_kind(NoteKind::Warning, message)
    }

    pub(crate) fn of_kind(kind: NoteKind, message: impl Into<String>) -> Note {
        Note { kind, message: message.into(), remedy: None, place: None }
    }
}
