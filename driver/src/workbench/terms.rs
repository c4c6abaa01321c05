//! The settings that the jobs on terms share, and how their texts become terms.

use serde::{Deserialize, Serialize};
use zxski_core::{
    compile::msk_term,
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Limits, Term},
};

use crate::{
    error::{Error, Result},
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
    /// The notation of the terms. The default is `ski`, or for a conversion what the name gives.
    pub lang: Option<Lang>,
    /// Definitions that are read first.
    pub definitions: Vec<Source>,
    /// The most steps for one term, in place of the default.
    pub max_steps: Option<u64>,
    /// The most symbols in a term, in place of the default.
    pub max_size: Option<usize>,
    /// How terms are written.
    pub format: Option<Format>,
}

impl TermSettings {
    pub(super) fn limits(&self, default_steps: u64, start: &Term) -> Limits {
        limits(self.max_steps.unwrap_or(default_steps), self.max_size, start.size())
    }
}

/// Reads terms of one notation. Each sees the definitions of those before it.
pub(super) struct TermReader {
    lang: Lang,
    env: Env,
    format: Format,
}

impl TermReader {
    /// A reader that holds the definitions of `settings`.
    pub fn new(settings: &TermSettings, lang: Option<Lang>) -> Result<TermReader> {
        let lang = settings.lang.or(lang).unwrap_or(Lang::Ski);
        let format = settings.format.unwrap_or_default();
        let mut reader = TermReader { lang, env: Env::default(), format };
        reader.terms(settings.definitions.clone())?;
        Ok(reader)
    }

    /// Where text in any notation becomes a term.
    pub fn read(&mut self, reading: &Reading) -> Result<Term> {
        let term = match reading.lang {
            Lang::Ski | Lang::Cl => self.env.parse(&reading.source.text, reading.lang),
            Lang::Msk => msk_term(&reading.source.text),
            lang => return Err(Error::usage(format!("this command cannot read `{lang}`"))),
        };
        term.map_err(|error| reading.refusal(error))
    }

    pub fn term(&mut self, source: Source) -> Result<Term> {
        self.read(&Reading::sure(source, self.lang))
    }

    pub fn terms(&mut self, sources: Vec<Source>) -> Result<Vec<Term>> {
        sources.into_iter().map(|source| self.term(source)).collect()
    }

    /// How to write terms so that this reader could read them.
    pub fn style(&self) -> TermStyle<'_> {
        TermStyle { format: self.format, lang: self.lang, env: &self.env }
    }
}
