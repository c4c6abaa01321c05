//! What a user should know about a text or a result, short of an error.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Span;

/// What a note is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoteKind {
    /// Which notation the text was taken to be in.
    Notation,
    /// A word could be one name or several.
    Spelling,
    /// A name is free, or defined again, and was probably not meant to be.
    Name,
    /// A line or a statement may not end where it seems to.
    Layout,
    /// The result could be reduced further.
    Unfinished,
    /// The result is a numeral, a truth value or a defined name.
    Recognised,
}

impl NoteKind {
    /// Whether such a note says that the text may not mean what its writer meant.
    pub fn is_warning(self) -> bool {
        matches!(self, NoteKind::Spelling | NoteKind::Name | NoteKind::Layout)
    }
}

/// A remark on a text or a result. `Display` gives the message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// The remark, as one line.
    pub message: String,
    /// The place in the text, if it has one.
    pub span: Option<Span>,
}

impl Note {
    /// A note with no place.
    pub fn new(kind: NoteKind, message: impl Into<String>) -> Note {
        Note { kind, message: message.into(), span: None }
    }

    /// The same note, at `span`.
    #[must_use]
    pub fn at(self, span: Span) -> Note {
        Note { span: Some(span), ..self }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The notes on one text. It keeps only the first few of a kind, since a long text may repeat one
/// slip on every line.
#[derive(Default)]
pub(crate) struct Notes(Vec<Note>);

impl Notes {
    const OF_A_KIND: usize = 10;

    pub fn add(&mut self, kind: NoteKind, span: Span, message: impl FnOnce() -> String) {
        if self.0.iter().filter(|note| note.kind == kind).count() < Notes::OF_A_KIND {
            self.0.push(Note::new(kind, message()).at(span));
        }
    }

    /// The notes, in the order of their places.
    pub fn finish(mut self) -> Vec<Note> {
        self.0.sort_by_key(|note| note.span.as_ref().map(|span| span.start));
        self.0
    }
}

/// A name as a message quotes it: in backquotes, and cut short if it is long.
pub(crate) fn quoted(name: &str) -> String {
    match name.char_indices().nth(40) {
        Some((end, _)) => format!("`{}...`", &name[..end]),
        None => format!("`{name}`"),
    }
}
