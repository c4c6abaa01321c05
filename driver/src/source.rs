//! A text, and the name that messages give it.

use std::path::Path;

use serde::{Deserialize, Serialize};
use zxski_core::{
    notation::{Lang, stream},
    source::{decode, decode_prose},
};

use crate::{
    error::{Error, ErrorKind, Note, NoteKind, Remedy, Result},
    guess,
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

    /// The text of a file, however it was saved. That of a `.blc8` is its bytes in hexadecimal.
    ///
    /// # Errors
    /// The bytes are not text, or hold only white space.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source> {
        Source::decode_as(name, bytes, None)
    }

    /// The same, for a file whose notation may have been `chosen` in place of its name's.
    ///
    /// # Errors
    /// As for [`Source::decode`], or the name is that of a notation that is not read.
    pub fn decode_as(name: &str, bytes: &[u8], chosen: Option<Lang>) -> Result<Source> {
        let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy();
        if let (None, Some(reason)) = (chosen, stream::refusal(&extension)) {
            return Err(Error::new(ErrorKind::Name, reason).about(name));
        }
        let lang = chosen.or(extension.parse().ok()).unwrap_or(Lang::Ski);
        let is_not_digits = |text: &str| !text.trim_start().starts_with(['0', '1']);
        let text = lang.decode(bytes).and_then(|text| {
            if lang == Lang::Blc && is_not_digits(&text) && guess::is_packed(bytes) {
                let message = "the file does not start with a digit, 0 or 1";
                return Err(zxski_core::Error::new(zxski_core::ErrorKind::Syntax, message));
            }
            Ok(text)
        });
        let text = text.map_err(|error| {
            // Tromp's packed programs end in `.Blc`, or have no extension.
            let is_packed = (lang == Lang::Blc || extension.is_empty()) && guess::is_packed(bytes);
            let remedy =
                is_packed.then_some(Remedy::Lang { read_as: lang, looks_like: Lang::Blc8 });
            Error { remedy, ..Error::from(error).about(name) }
        })?;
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

    /// The same, for text in the notation `chosen`. In `lazy` it may be blank, and in `hs` it is not tidied.
    ///
    /// # Errors
    /// As for [`Source::inline`].
    pub fn inline_as(text: &str, chosen: Option<Lang>) -> Result<Source> {
        match chosen {
            Some(Lang::Lazy) if text.trim().is_empty() => Source::inline("()"),
            Some(Lang::Hs) if !text.trim().is_empty() => {
                Source::decode_as("<input>", text.as_bytes(), chosen)
            }
            _ => Source::inline(text),
        }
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
