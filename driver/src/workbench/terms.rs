//! The settings that the jobs on terms share, and how their texts become terms.

use serde::{Deserialize, Serialize};
use zxski_core::{
    compile::msk_term,
    notation::{
        Lang,
        ski::{Decoration, Env, Format},
        stream::{self, Io},
    },
    term::{Limits, Term},
    workbench::{infer, infer_within},
};

use crate::{
    error::{Error, Note, Result},
    reading::Reading,
    run::limits,
    source::Source,
    style::TermStyle,
};

/// The default limit on the steps spent looking for a normal form.
pub(super) const PROBING_STEPS: u64 = 10_000_000;

/// How terms are read, worked on and written.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TermSettings {
    /// The notation of the terms. The default is what a source's name gives, or else `ski` or `lc`.
    pub lang: Option<Lang>,
    /// Definitions that are read first.
    pub definitions: Vec<Source>,
    /// The most steps for one term, in place of the default.
    pub max_steps: Option<u64>,
    /// The most symbols in a term, in place of the default.
    pub max_size: Option<usize>,
    /// How terms are written.
    pub format: Option<Format>,
    /// Marks to write terms with, in place of a format.
    pub decoration: Option<Decoration>,
    /// Whether a result comes after the definitions that it uses.
    pub declare: bool,
    /// The most arguments that a term, or any part of it, is given to find out what it does.
    pub max_arguments: Option<u32>,
    /// The definitions of a session.
    #[serde(skip)]
    pub(crate) earlier: Env,
}

impl TermSettings {
    pub(super) fn limits(&self, default_steps: u64, start: &Term) -> Limits {
        limits(self.max_steps.unwrap_or(default_steps), self.max_size, start.size())
    }

    /// Fails if a term shows its normal form only after more arguments than are allowed.
    pub(super) fn check_arguments(&self, term: &Term) -> Result<()> {
        let limits = self.limits(PROBING_STEPS, term);
        match self.max_arguments.map(|most| infer_within(term, limits, most)) {
            Some(Err(error)) if infer(term, limits).is_ok() => Err(error.into()),
            _ => Ok(()),
        }
    }
}

/// Reads terms. Each sees the definitions of those before it.
pub(super) struct TermReader<'a> {
    settings: &'a TermSettings,
    /// The notation that was asked for, or that a name gave.
    chosen: Option<Lang>,
    /// The notation that terms are written in, which is `lc` once any text has been.
    lang: Lang,
    env: Env,
    /// The remarks on the texts so far.
    pub notes: Vec<Note>,
}

impl<'a> TermReader<'a> {
    /// A reader that holds the definitions of `settings`.
    pub fn new(settings: &'a TermSettings, lang: Option<Lang>) -> Result<Self> {
        let (chosen, env) = (settings.lang.or(lang), settings.earlier.clone());
        let lang = chosen.unwrap_or(Lang::Ski);
        let mut reader = TermReader { settings, chosen, lang, env, notes: Vec::new() };
        reader.terms(settings.definitions.clone())?;
        Ok(reader)
    }

    /// Where text in any notation becomes a term.
    pub fn read(&mut self, mut reading: Reading) -> Result<Term> {
        let term = match reading.lang {
            _ if reading.has_terms() => {
                let script = reading.script(&mut self.env)?;
                if script.terms.len() > 1 {
                    let (name, count) = (&reading.source.name, script.terms.len());
                    let message = format!("{name} has {count} terms, and only the last is used");
                    reading.notes.push(Note::new(message));
                }
                self.lang = if script.lang == Lang::Lc { Lang::Lc } else { self.lang };
                script.value()
            }
            Lang::Msk => msk_term(&reading.source.text),
            lang if Io::of(lang).is_some() => {
                stream::term(&reading.source.text, lang).map(|(term, input)| {
                    if !input.is_empty() {
                        let name = &reading.source.name;
                        let message = format!("{name}: the input after the term is left out");
                        reading.notes.push(Note::new(message));
                    }
                    term
                })
            }
            lang => return Err(Error::usage(format!("this command cannot read `{lang}`"))),
        };
        self.notes.append(&mut reading.notes);
        term.map_err(|error| reading.refusal(error))
    }

    pub fn term(&mut self, source: Source) -> Result<Term> {
        self.read(Reading::new(source, self.chosen))
    }

    pub fn terms(&mut self, sources: Vec<Source>) -> Result<Vec<Term>> {
        sources.into_iter().map(|source| self.term(source)).collect()
    }

    /// How to write terms so that this reader could read them.
    pub fn style(&self) -> TermStyle<'_> {
        let TermSettings { format, decoration, declare, .. } = self.settings;
        TermStyle::new(*format, self.lang, &self.env).with(decoration.as_ref(), *declare)
    }
}
