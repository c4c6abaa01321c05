//! What a compiled program remembers of its source, so that its errors can point into it.

use crate::{Error, ErrorKind, Span, spec::Fault};

/// What the message of a limit starts with.
pub(super) const LIMIT_PREFIX: &str = "limit: ";
/// The message of an exit with a status other than 0, before that status.
pub(crate) const EXIT_PREFIX: &str = "exit status ";

#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) warnings: Vec<Error>,
    /// Whether it may take a value of one type for one of another.
    pub(crate) is_untyped: bool,
    /// Each text that a failure can write before its message, and the span that it stands for.
    pub(crate) places: Vec<(String, Span)>,
    /// Where a fault that the machine finds for itself has its cause, if that is known.
    pub(crate) suspects: Vec<(Fault, Span)>,
}

impl Origin {
    /// `error`, with which a machine has stopped, as the source's error.
    pub(crate) fn explain(&self, error: Error) -> Error {
        if error.kind() != ErrorKind::Runtime || error.span().is_some() {
            return error;
        }
        let said = error.to_string();
        if let Some((_, span)) = self.suspects.iter().find(|(fault, _)| fault.message() == said) {
            return error.at(span.clone());
        }
        if let Some(status) = said.strip_prefix(EXIT_PREFIX).and_then(|it| it.parse().ok()) {
            return Error::exit(status);
        }
        let (kind, rest) = match said.strip_prefix(LIMIT_PREFIX) {
            Some(rest) => (ErrorKind::Limit, rest),
            None => (ErrorKind::Runtime, &said[..]),
        };
        match self.places.iter().find_map(|(label, span)| Some((rest.strip_prefix(label)?, span))) {
            Some((message, span)) => Error::new(kind, message).at(span.clone()),
            None if kind == ErrorKind::Limit => Error::new(kind, rest),
            None => error,
        }
    }
}
