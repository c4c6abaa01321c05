//! A source with its notation decided.

use zxski_core::{
    compile::{Program, compile},
    notation::Lang,
};

use crate::{
    error::{Error, Note, Remedy, Result},
    guess,
    source::Source,
};

pub(crate) struct Reading {
    pub source: Source,
    pub lang: Lang,
    pub notes: Vec<Note>,
    /// What goes with the error that is coming, if the text seems to be in another notation.
    remedy: Option<Remedy>,
}

impl Reading {
    /// Reads in the notation that was `chosen`, or else in the one that the name gives, or `ski`.
    pub fn new(source: Source, chosen: Option<Lang>) -> Reading {
        let lang = source.named_lang().unwrap_or(Lang::Ski);
        match chosen {
            Some(lang) => Reading::sure(source, lang),
            None => Reading::doubtful(source, lang),
        }
    }

    pub fn sure(source: Source, lang: Lang) -> Reading {
        Reading { source, lang, notes: Vec::new(), remedy: None }
    }

    /// Reads in `lang`, and says so if the text seems to be in another notation.
    pub fn doubtful(source: Source, lang: Lang) -> Reading {
        let mut reading = Reading::sure(source, lang);
        let Source { name, text } = &reading.source;
        if let Some(looks_like) = guess::other_than(lang, text) {
            let remedy = Some(Remedy::Lang { read_as: lang, looks_like });
            if guess::check(text, lang).is_ok() {
                let message =
                    format!("{name}: this is read as {lang}, but looks like {looks_like}");
                reading.notes.push(Note { message, remedy });
            } else {
                reading.remedy = remedy;
            }
        }
        reading
    }

    /// The error of a text that cannot be read or compiled. No request can raise those limits.
    pub fn refusal(&self, error: zxski_core::Error) -> Error {
        Error { remedy: self.remedy, limit: None, ..self.source.locate(error) }
    }

    pub fn compile(&self) -> Result<Program> {
        compile(&self.source.text, self.lang).map_err(|error| self.refusal(error))
    }
}
