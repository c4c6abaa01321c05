//! A source with its notation decided.

use zxski_core::{
    NoteKind,
    compile::{Program, compile, compile_stream, compile_stream_term, compile_term, compile_terms},
    notation::{
        Lang,
        ski::{Env, Script},
        stream::Io,
    },
};
use zxski_haskell::IntBits;

use crate::{
    error::{Error, Note, Remedy, Result},
    guess, haskell,
    source::Source,
};

/// How many of a compiler's warnings are shown.
const MOST_WARNINGS: usize = 10;

pub(crate) struct Reading {
    pub source: Source,
    pub lang: Lang,
    pub notes: Vec<Note>,
    /// The encoding that was asked for, which makes a term a program on streams.
    pub io: Option<Io>,
    pub haskell: haskell::Choices,
    /// Whether nothing has chosen the notation, so that it is `ski` only if that reading is sound.
    is_guessed: bool,
    /// What goes with the error that is coming, if the text seems to be in another notation.
    remedy: Option<Remedy>,
}

impl Reading {
    /// Reads in the notation that was `chosen`, or else in the one that the name gives, or else
    /// in `ski` or `lc`, as [`Reading::script`] finds.
    pub fn new(source: Source, chosen: Option<Lang>) -> Reading {
        match (chosen, source.named_lang()) {
            (Some(lang), _) | (None, Some(lang @ Lang::Hs)) => Reading::sure(source, lang),
            (None, Some(lang)) if Io::of(lang).is_some() => Reading::sure(source, lang),
            (None, Some(lang)) => Reading::doubtful(source, lang),
            (None, None) if guess::is_unlambda(&source.text) => Reading::sure(source, Lang::Lazy),
            (None, None) => Reading { is_guessed: true, ..Reading::doubtful(source, Lang::Ski) },
        }
    }

    pub fn with_io(self, io: Option<Io>) -> Reading {
        Reading { io, ..self }
    }

    pub fn with_int_bits(mut self, int_bits: IntBits) -> Reading {
        self.haskell.int_bits = int_bits;
        self
    }

    /// Whether the text is made of terms and definitions, which [`Reading::script`] reads.
    pub fn has_terms(&self) -> bool {
        matches!(self.lang, Lang::Ski | Lang::Cl | Lang::Lc)
    }

    /// The notation that was asked for, or that a name gave.
    pub fn chosen(&self) -> Option<Lang> {
        (!self.is_guessed).then_some(self.lang)
    }

    /// Fails if an encoding was asked for, and the notation has its own input and output.
    pub fn check_io(&self) -> Result<()> {
        if self.io.is_none() || self.has_terms() || Io::of(self.lang).is_some() {
            return Ok(());
        }
        Err(Error::usage(format!("a program in {} has no encoding of input and output", self.lang))
            .with_help("one can be chosen for blc, blc8, lazy, lc, ski and cl"))
    }

    /// Reads a text of terms, adds its definitions to `env`, and settles its notation.
    pub fn script(&mut self, env: &mut Env) -> Result<Script> {
        let mut script =
            env.script(&self.source.text, self.chosen()).map_err(|error| self.refusal(error))?;
        self.lang = script.lang;
        if let (Some(_), count @ 2..) = (self.io, script.terms.len()) {
            let name = &self.source.name;
            self.notes
                .push(Note::new(format!("{name} has {count} terms, and only the last is run")));
        }
        for note in script.notes.drain(..) {
            let remedy = self.better_notation(&note);
            self.notes.push(Note { remedy, ..self.source.locate_note(note) });
        }
        if let Some(Remedy::Lang { looks_like, .. }) = self.remedy.take() {
            self.doubt(looks_like);
        }
        Ok(script)
    }

    /// The notation that reads the word as it was meant, if `note` is on one that `ski` was made to
    /// misread.
    fn better_notation(&self, note: &zxski_core::Note) -> Option<Remedy> {
        let is_misread = note.kind == NoteKind::Spelling && self.chosen() == Some(Lang::Ski);
        let word = &self.source.text[note.span.clone().filter(|_| is_misread)?];
        let looks_like =
            if word.bytes().all(|it| it.is_ascii_lowercase()) { Lang::Cl } else { Lang::Lc };
        guess::check(&self.source.text, looks_like).ok()?;
        Some(Remedy::Lang { read_as: Lang::Ski, looks_like })
    }

    fn doubt(&mut self, looks_like: Lang) {
        let (name, read_as) = (&self.source.name, self.lang);
        let note =
            Note::new(format!("{name}: this is read as {read_as}, but looks like {looks_like}"));
        self.notes.push(Note { remedy: Some(Remedy::Lang { read_as, looks_like }), ..note });
    }

    pub fn sure(source: Source, lang: Lang) -> Reading {
        let (notes, haskell) = Default::default();
        Reading { source, lang, notes, haskell, io: None, is_guessed: false, remedy: None }
    }

    /// Reads in `lang`, and says so if the text seems to be in another notation.
    pub fn doubtful(source: Source, lang: Lang) -> Reading {
        let mut reading = Reading::sure(source, lang);
        match guess::other_than(lang, &reading.source.text) {
            Some(other) if guess::check(&reading.source.text, lang).is_ok() => reading.doubt(other),
            other => {
                reading.remedy = other.map(|looks_like| Remedy::Lang { read_as: lang, looks_like })
            }
        }
        reading
    }

    /// The error of a text that cannot be read or compiled. No request can raise those limits.
    pub fn refusal(&self, error: zxski_core::Error) -> Error {
        Error { remedy: self.remedy, limit: None, ..self.source.locate(error) }
    }

    /// The program that prints the results of `script`, which this text holds.
    pub fn compile_script(&self, script: &Script) -> Result<Program> {
        let program = match self.lang {
            _ if let Some(io) = self.io => {
                script.value().and_then(|term| compile_stream_term(&term, io))
            }
            Lang::Lc => script.to_run().and_then(|terms| compile_terms(&terms)),
            _ => script.value().and_then(|term| compile_term(&term)),
        };
        program.map_err(|error| self.refusal(error))
    }

    pub fn compile(&mut self) -> Result<Program> {
        self.check_io()?;
        if self.has_terms() {
            let script = self.script(&mut Env::default())?;
            script
                .chains
                .iter()
                .try_for_each(|it| it.check())
                .map_err(|error| self.refusal(error))?;
            return self.compile_script(&script);
        }
        let (text, lang) = (&self.source.text, self.lang);
        let program = match self.io {
            Some(io) => compile_stream(text, lang, io),
            None if lang == Lang::Hs => self.haskell.compile(&self.source),
            None => compile(text, lang),
        };
        let program = program.map_err(|error| self.refusal(error))?;
        self.warn(program.warnings());
        Ok(program)
    }

    /// Makes a note of each of a compiler's `warnings` about this text.
    pub fn warn(&mut self, warnings: &[zxski_core::Error]) {
        for warning in warnings.iter().take(MOST_WARNINGS) {
            let Error { message, help, place, .. } = self.source.locate(warning.clone());
            self.notes.push(Note { place, ..Note::new([vec![message], help].concat().join("; ")) });
        }
        if let Some(more @ 1..) = warnings.len().checked_sub(MOST_WARNINGS) {
            self.notes.push(Note::new(format!("{more} more warnings are not shown")));
        }
    }
}
