//! A text, and the name that messages give it.

use std::path::Path;

use serde::{Deserialize, Serialize};
use zxski_core::{
    notation::Lang,
    source::{decode, decode_prose},
};

use crate::{
    error::{Error, Note, NoteKind, Result},
    place::Place,
};

/// A program, a term, or any other text that a job reads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// What messages call it. Its extension may name its notation.
    pub name: String,
    /// The text.
    pub text: String,
}

impl Source {
    /// A text that is taken just as it is.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into() }
    }

    /// The text of a file, however it was saved.
    ///
    /// # Errors
    /// The bytes are not text, or hold only white space.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source> {
        let text = decode(bytes).map_err(|error| Error::from(error).about(name))?;
        Ok(Source::new(name, text))
    }

    /// The text of a file whose prose matters, such as a quest's, and a note if it was read in a
    /// legacy code page.
    ///
    /// # Errors
    /// The bytes are not text, or hold only white space.
    pub fn decode_prose(name: &str, bytes: &[u8]) -> Result<(Source, Option<Note>)> {
        let (text, code_page) =
            decode_prose(bytes).map_err(|error| Error::from(error).about(name))?;
        let note = code_page.map(|code_page| {
            Note::new(format!(
                "{name} is not UTF-8, and is read as {code_page}; if it looks garbled, save it as UTF-8"
            ))
        });
        Ok((Source::new(name, text), note))
    }

    /// Text that was typed or pasted, tidied as a file's would be.
    ///
    /// # Errors
    /// It holds only white space.
    pub fn inline(text: &str) -> Result<Source> {
        let text = decode(text.as_bytes()).map_err(|error| Error {
            message: error.to_string().replace("file", "input"),
            ..error.into()
        })?;
        Ok(Source::new("<input>", text))
    }

    /// The notation that its name gives.
    pub(crate) fn named_lang(&self) -> Option<Lang> {
        Lang::of_path(Path::new(&self.name)).map(|lang| lang.for_text(&self.text))
    }

    /// A note of `zxski-core` about this text, with its span as a place in it.
    pub(crate) fn locate_note(&self, note: zxski_core::Note) -> Note {
        let kind = if note.kind.is_warning() { NoteKind::Warning } else { NoteKind::Notation };
        let place = note.span.map(|span| Box::new(Place::new(&self.name, &self.text, span)));
        Note { place, ..Note::of_kind(kind, note.message) }
    }

    /// An error of `zxski-core` about this text, with its span as a place in it.
    pub fn locate(&self, error: zxski_core::Error) -> Error {
        let place = error.span().map(|span| Box::new(Place::new(&self.name, &self.text, span)));
        Error { place, ..error.into() }
    }
}
