//! Failures, their words and their exit statuses.

use std::{io, process::ExitCode};

use zxski_core::{Error, ErrorKind};

use crate::input::Source;

/// How a command ends: with a status of its own, or with a failure still to be reported.
pub type Outcome = Result<ExitCode, Failure>;

pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// A fault in the input or the program: status 1.
    pub fn fault(message: impl Into<String>) -> Self {
        Failure { status: 1, message: message.into() }
    }

    /// Options that make no sense together: status 2.
    pub fn usage(message: impl Into<String>) -> Self {
        Failure { status: 2, message: message.into() }
    }

    /// A limit was reached: status 3.
    pub fn limit(message: impl Into<String>) -> Self {
        Failure { status: 3, message: message.into() }
    }

    /// An error that points into `source`.
    pub fn in_source(error: Error, _source: &Source) -> Self {
        error.into()
    }

    /// The failure as the `error` field of a `--json` object.
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!({ "message": self.message, "status": self.status })
    }

    /// Prints the failure on standard error, and gives its status.
    pub fn report(&self) -> ExitCode {
        eprintln!("error: {}", self.message);
        ExitCode::from(self.status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Limit => Failure::limit(error.to_string()),
            _ => Failure::fault(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::fault(error.to_string())
    }
}
