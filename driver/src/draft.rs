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
pub struct DraftCheck {
    /// The notation that it was read in.
    pub lang: Lang,
    /// What it holds.
    pub kind: DraftKind,
    /// The terms that it defines.
    pub definitions: Vec<Definition>,
    /// Remarks on it.
    pub notes: Vec<Note>,
}

/// A text of terms, the definitions that hold after it, and the remarks on it.
pub(crate) struct Terms {
    pub script: Script,
    pub env: Env,
    notes: Vec<Note>,
}

impl Terms {
    fn checked(self) -> DraftCheck {
        let Terms { script, notes, .. } = self;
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
        DraftCheck { lang: script.lang, kind, definitions, notes }
    }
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
    pub fn check(&self) -> Result<DraftCheck> {
        if let Some(terms) = self.terms()? {
            return Ok(terms.checked());
        }
        let run = self.run()?;
        let (lang, notes) = (run.lang(), run.notes().to_vec());
        Ok(DraftCheck { lang, kind: DraftKind::Program, definitions: Vec::new(), notes })
    }

    /// As [`check`](Draft::check), but it gives nothing unless the text is plainly made of terms. A
    /// front end that calls only this links no Z80 and no Haskell.
    ///
    /// # Errors
    /// The text is faulty.
    pub fn check_terms(&self) -> Result<Option<DraftCheck>> {
        Ok(self.plain_terms()?.map(Terms::checked))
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

    /// What the text holds, unless it is a program.
    pub(crate) fn terms(&self) -> Result<Option<Terms>> {
        let (mut reading, mut env) = (self.reading(), self.env()?);
        if !reading.has_terms() || reading.io.is_some() {
            return Ok(None);
        }
        Ok(Some(Terms { script: reading.script(&mut env)?, env, notes: reading.notes }))
    }

    /// The same, but also nothing if it would take a compiler to tell what the text looks like.
    pub(crate) fn plain_terms(&self) -> Result<Option<Terms>> {
        let (Draft { source, settings, .. }, mut env) = (self, self.env()?);
        let is_plain = match settings.lang {
            Some(lang) => matches!(lang, Lang::Ski | Lang::Cl | Lang::Lc),
            None => source.named_lang().is_none() && !may_be_a_program(&source.text),
        };
        if !is_plain || settings.io.is_some() {
            return Ok(None);
        }
        let script = env.script(&source.text, settings.lang);
        let mut script = script.map_err(|error| source.locate(error))?;
        let notes = script.notes.drain(..).map(|note| source.locate_note(note)).collect();
        Ok(Some(Terms { script, env, notes }))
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

/// Whether the text has any of the marks by which another notation is [guessed](crate::guess).
fn may_be_a_program(text: &str) -> bool {
    text.contains(['@', '#', '`', '*'])
        || text.contains("main")
        || matches!(text.split_whitespace().next(), Some("app" | "lam"))
        || text.chars().all(|it| it.is_whitespace() || matches!(it, '0' | '1'))
}

#[test]
fn the_quick_check_agrees_with_the_whole_one_or_gives_way() {
    let terms = ["S K K x", "(λx.xx) y", "M = x->x x", "K (", "$nosuch", "SUCC 2"];
    let others = ["app lam x x 7", "main = show 1", "@@Ka b", "0010", "``skk", "x # a comment"];
    for text in terms.into_iter().chain(others) {
        let draft = Draft { source: Source::new("<input>", text), ..Draft::default() };
        let wanted = terms.contains(&text).then(|| draft.check());
        assert_eq!(draft.check_terms().transpose(), wanted, "{text}");
    }
}
