//! A text in an editor, with the definitions that its writer has saved.

use serde::{Deserialize, Serialize};
use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format, Script},
    },
    term::{Term, View},
};

use crate::{
    error::{Error, Note, Result},
    reading::Reading,
    run::{Definitions, Run, Settings},
    source::Source,
    workbench::TermSettings,
};

/// The most definitions of a text that are offered for saving, and the most symbols in each.
const OFFERED_DEFINITIONS: usize = 100;
const OFFERED_SIZE: usize = 2000;

/// A name and its meaning. It uses no other definition, so any can be forgotten.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub term: String,
    /// The notation of `term`.
    pub lang: Lang,
}

impl Definition {
    /// The definition of a name, unless it is too long or would not read back.
    fn of(name: &Term, lang: Lang) -> Option<Definition> {
        let View::Name(written, _) = name.view() else { return None };
        let body = Some(name.unfold()).filter(|body| body.size() <= OFFERED_SIZE)?;
        let format = if lang == Lang::Lc { Format::Lambda } else { Format::Terse };
        let term = body.display(format).for_lang(lang).to_string();
        let definition = Definition { name: written.into(), term, lang };
        definition.read().is_ok_and(|read| read == body).then_some(definition)
    }

    fn read(&self) -> Result<Term> {
        let term = Env::default().parse(&self.term, self.lang);
        term.map_err(|error| Error::from(error).about(&format!("the saved `{}`", self.name)))
    }
}

/// A text that is being edited.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Draft {
    /// The text.
    pub source: Source,
    /// How it is read and evaluated.
    pub settings: Settings,
    /// The names that a term may use.
    pub definitions: Vec<Definition>,
}

/// What a text holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DraftKind {
    /// One term, after any definitions.
    Term,
    /// Only definitions.
    Definitions,
    /// Anything else that can be run.
    Program,
}

/// What is known of a text that has been read, and not run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checked {
    /// The notation that it was read in.
    pub lang: Lang,
    /// What it holds.
    pub kind: DraftKind,
    /// The terms that it defines.
    pub definitions: Vec<Definition>,
    /// Remarks on it.
    pub notes: Vec<Note>,
}

impl Draft {
    /// Reads the text, and takes no step.
    ///
    /// ```
    /// use zxski_driver::{Draft, DraftKind, Source};
    ///
    /// let mut draft = Draft::default();
    /// draft.source = Source::inline("M = x->x x; L = B M")?;
    /// let checked = draft.check()?;
    /// assert_eq!(checked.kind, DraftKind::Definitions);
    /// assert_eq!(checked.definitions[1].term, "B(x->x x)");
    /// # Ok::<(), zxski_driver::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is faulty.
    pub fn check(&self) -> Result<Checked> {
        if let Some(checked) = self.check_terms()? {
            return Ok(checked);
        }
        let run = self.run()?;
        let (lang, notes) = (run.lang(), run.notes().to_vec());
        Ok(Checked { lang, kind: DraftKind::Program, definitions: Vec::new(), notes })
    }

    /// As [`check`](Draft::check), but it gives nothing unless the text is made of terms. A front
    /// end that calls only this links no Z80 and no Haskell.
    ///
    /// # Errors
    /// The text is faulty.
    pub fn check_terms(&self) -> Result<Option<Checked>> {
        let Some((script, _, notes)) = self.script()? else { return Ok(None) };
        let kind = match (script.terms.len(), script.chains.len()) {
            (1, 0) => DraftKind::Term,
            (0, 0) => DraftKind::Definitions,
            _ => DraftKind::Program,
        };
        let mut definitions: Vec<Definition> = Vec::new();
        for name in script.definitions.iter().take(OFFERED_DEFINITIONS) {
            let Some(definition) = Definition::of(name, script.lang) else { continue };
            definitions.retain(|old| old.name != definition.name);
            definitions.push(definition);
        }
        Ok(Some(Checked { lang: script.lang, kind, definitions, notes }))
    }

    /// Starts to evaluate the text.
    ///
    /// # Errors
    /// The text is faulty.
    pub fn run(&self) -> Result<Run> {
        let (reading, settings) = (self.reading(), &self.settings);
        let mut definitions = Definitions { terms: self.env()?, ..Definitions::default() };
        let uses_them = reading.has_terms() && !self.definitions.is_empty();
        let run = uses_them.then(|| Run::of(reading, settings, Some(&mut definitions))).flatten();
        let run = run.unwrap_or_else(|| Run::new(self.source.clone(), settings));
        run.error().cloned().map_or(Ok(run), Err)
    }

    /// The settings with which the workbench reads the text as [`check`](Draft::check) does.
    ///
    /// # Errors
    /// A definition is faulty.
    pub fn term_settings(&self) -> Result<TermSettings> {
        Ok(TermSettings { lang: self.settings.lang, earlier: self.env()?, ..Default::default() })
    }

    /// What a text of terms holds, the definitions after it, and the remarks on it.
    pub(crate) fn script(&self) -> Result<Option<(Script, Env, Vec<Note>)>> {
        let mut reading = self.reading();
        if !reading.has_terms() || reading.io.is_some() {
            return Ok(None);
        }
        let mut env = self.env()?;
        Ok(Some((reading.script(&mut env)?, env, reading.notes)))
    }

    fn reading(&self) -> Reading {
        Reading::new(self.source.clone(), self.settings.lang).with_io(self.settings.io)
    }

    fn env(&self) -> Result<Env> {
        let mut env = Env::default();
        for definition in &self.definitions {
            env.define(&definition.name, definition.read()?);
        }
        Ok(env)
    }
}
