//! Why a command stopped early, and the advice that the command line has for it.

use std::{io, process::ExitCode};

use zxski_driver::{Error, ErrorKind, Limit, Remedy};

/// How a command ends: with a status of its own, or with a failure still to be reported.
pub type Outcome = Result<ExitCode, Failure>;

/// What chooses the notation, outside the REPL.
pub const LANG_OPTION: &str = "--lang";

/// An error whose help names the options that would have avoided it.
#[derive(Debug)]
pub struct Failure {
    pub error: Error,
    /// Whether the reader of standard output has gone, which ends a command quietly.
    pub is_closed_pipe: bool,
}

impl Failure {
    /// `lang_option` is what the user would type to choose a notation.
    pub fn advised(mut error: Error, lang_option: &str) -> Failure {
        error.help.extend(error.limit.and_then(how_to_raise).map(String::from));
        error.help.extend(error.remedy.and_then(|remedy| match remedy {
            Remedy::Lang { read_as, looks_like } => Some(format!(
                "this is read as {read_as}, but looks like {looks_like}: {}",
                how_to_apply(remedy, lang_option)?
            )),
            _ => how_to_apply(remedy, lang_option),
        }));
        Failure { error, is_closed_pipe: false }
    }

    pub fn status(&self) -> ExitCode {
        ExitCode::from(if self.is_closed_pipe { 0 } else { self.error.status() })
    }
}

fn how_to_raise(limit: Limit) -> Option<&'static str> {
    Some(match limit {
        Limit::Steps => "`--max N` sets the limit",
        Limit::Size => "`--max-size N` sets the limit",
        Limit::Text => "`--max N` allows N steps, and a result of N bytes",
        Limit::HeldText => "without --json and --verbose, text is printed as it comes",
        Limit::Candidates => "--max-depth, --max-tries and --max set the limits",
        Limit::Frames => "choose how long to run with --frames N",
        _ => return None,
    })
}

pub fn how_to_apply(remedy: Remedy, lang_option: &str) -> Option<String> {
    Some(match remedy {
        Remedy::Lang { looks_like, .. } => format!("try `{lang_option} {looks_like}`"),
        Remedy::Needs(lang) => format!("try `{lang_option} {lang}`, and ask for nothing else"),
        Remedy::UnderLambdas if lang_option == LANG_OPTION => "try `--under-lambdas`".into(),
        Remedy::UnderLambdas => "try `!goal under-lambdas`, which is `--under-lambdas`".into(),
        Remedy::Rom => "give it a 48K ROM, Sinclair's or OpenSE, with --rom PATH".into(),
        _ => return None,
    })
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let words = error.to_string();
    words.split_once(" (os error").map_or(&*words, |(words, _)| words).to_owned()
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::advised(error, LANG_OPTION)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        let is_closed_pipe = error.kind() == io::ErrorKind::BrokenPipe;
        Failure { error: Error::new(ErrorKind::Io, reason(&error)), is_closed_pipe }
    }
}

#[test]
fn each_cause_has_its_status() {
    let of = |kind| Failure::from(Error::new(kind, "")).status();
    let kinds = [ErrorKind::Name, ErrorKind::Usage, ErrorKind::Limit, ErrorKind::Interrupted];
    assert_eq!(kinds.map(of), [1, 2, 3, 130].map(ExitCode::from));
    let of = |kind| Failure::from(io::Error::from(kind)).status();
    let kinds = [io::ErrorKind::BrokenPipe, io::ErrorKind::StorageFull];
    assert_eq!(kinds.map(of), [0, 1].map(ExitCode::from));
}
