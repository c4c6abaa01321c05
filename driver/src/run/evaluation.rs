//! What came of a run.

use serde::{Deserialize, Serialize};
use zxski_core::notation::{Lang, stream::Io};

use crate::{
    error::{Error, Note},
    machine::{Counts, Routine},
    target::On,
};

/// What came of a run. Text that was taken from the run as it went is not here again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The notation that the text was read in.
    pub lang: Lang,
    /// The machine, unless the text was rewritten or interpreted.
    pub machine: Option<On>,
    /// How input and output were encoded, if it was a program on streams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub io: Option<Io>,
    /// What the program wrote.
    pub output: String,
    /// The same bytes in hexadecimal, if they are not UTF-8, so that `output` cannot hold them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output_hex: Option<String>,
    /// What the program wrote to standard error.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub error_output: String,
    /// The result of each term.
    pub results: Vec<String>,
    /// The last of them, unless there is an error.
    pub result: Option<String>,
    /// What it cost, if anything ran.
    pub stats: Option<Counts>,
    /// Why it stopped short.
    pub error: Option<Error>,
    /// The term at which the rewriter was stopped, or the start of a long one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partial: Option<String>,
    /// The steps, if they were to be shown.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<String>,
    /// A Z80's T-states by routine, the most costly first, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Vec<Routine>>,
    /// The screen as a PNG file, if it was asked for. JSON leaves it out.
    #[serde(skip)]
    pub screenshot: Option<Vec<u8>>,
    /// Remarks on the text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

impl Evaluation {
    /// The evaluation of a text that could not even be fetched.
    pub fn of_error(lang: Lang, error: Error) -> Evaluation {
        Evaluation { error: Some(error), ..Evaluation::blank(lang, None) }
    }

    pub(super) fn blank(lang: Lang, machine: Option<On>) -> Evaluation {
        Evaluation {
            lang,
            machine,
            io: None,
            output: String::new(),
            output_hex: None,
            error_output: String::new(),
            results: Vec::new(),
            result: None,
            stats: None,
            error: None,
            partial: None,
            steps: Vec::new(),
            profile: None,
            screenshot: None,
            notes: Vec::new(),
        }
    }
}
