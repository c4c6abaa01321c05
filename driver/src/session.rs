//! A REPL's state: its notation, its settings and its definitions.

use std::collections::BTreeMap;

use zxski_core::{
    ErrorKind,
    compile::FunEnv,
    notation::Lang,
    term::{View, prelude},
};

use crate::{
    error::{Error, Result},
    guess,
    reading::Reading,
    run::{Definitions, Run, Settings},
    source::Source,
};

/// A series of texts, each of which sees the definitions of those before it. An error keeps them.
///
/// ```
/// use zxski_driver::{Budget, Session, Source};
///
/// let mut session = Session::default();
/// assert!(session.enter(Source::inline("swap = x->y->y x")?).is_none());
/// let mut run = session.enter(Source::inline("swap a b")?).unwrap();
/// run.advance(Budget::UNLIMITED);
/// assert_eq!(run.finish().results, ["b a"]);
/// # Ok::<(), zxski_driver::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Session {
    /// How the next text is evaluated.
    pub settings: Settings,
    definitions: Definitions,
}

impl Session {
    /// The notation of the next entry.
    pub fn lang(&self) -> Lang {
        self.settings.lang.unwrap_or(Lang::Ski)
    }

    /// Whether `entry` stops in the middle, so that another line could put it right.
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let checked = match self.lang() {
            Lang::Fun => self.definitions.fun.clone().read(entry).map(drop),
            lang => guess::check(entry, lang),
        };
        checked.is_err_and(|error| error.kind() == ErrorKind::Unfinished)
    }

    /// Whether an indented line after `entry`, which has just been entered, goes on with it. That
    /// is so after a definition in `fun`.
    pub fn can_continue(&self, entry: &str) -> bool {
        self.lang() == Lang::Fun && self.definitions.fun.texts().last() == Some(entry)
    }

    /// Keeps an entry's definitions, and starts to evaluate it, unless it ends in a definition or
    /// has only comments.
    pub fn enter(&mut self, source: Source) -> Option<Run> {
        if self.lang() == Lang::Msk && source.text.trim_start().starts_with(';') {
            return None;
        }
        self.start(Reading::doubtful(source, self.lang()))
    }

    /// The same for a file, which is in the notation that its name gives, if it gives one.
    pub fn load(&mut self, source: Source) -> Option<Run> {
        let lang = source.named_lang().unwrap_or(self.lang());
        self.start(Reading::sure(source, lang))
    }

    fn start(&mut self, reading: Reading) -> Option<Run> {
        Run::of(reading, &self.settings, Some(&mut self.definitions))
    }

    /// Forgets every definition.
    pub fn clear(&mut self) {
        self.definitions = Definitions::default();
    }

    /// The text of each definition that the next entry would see, by name.
    pub fn definitions(&self) -> BTreeMap<String, String> {
        if self.lang() == Lang::Fun {
            return fun_definitions(&self.definitions.fun);
        }
        let terms = self.definitions.terms.definitions();
        terms.map(|(name, term)| (name.into(), self.equation(name, &term))).collect()
    }

    /// The text of one definition, which may be the prelude's.
    ///
    /// # Errors
    /// The name is not defined.
    pub fn definition(&self, name: &str) -> Result<String> {
        if name.starts_with('$')
            && let View::Name(_, body) = prelude::get(name)?.view()
        {
            return Ok(self.equation(name, &self.definitions.terms.refresh(body)));
        }
        let missing = || Error::fault(format!("`{name}` is not defined"));
        self.definitions().remove(name).ok_or_else(missing)
    }

    /// The names of the prelude, without their `$`.
    pub fn prelude() -> impl Iterator<Item = &'static str> {
        prelude::names()
    }

    fn equation(&self, name: &str, term: &zxski_core::term::Term) -> String {
        let lang = if self.lang() == Lang::Cl { Lang::Cl } else { Lang::Ski };
        format!(
            "{name} = {}",
            term.display(self.settings.format.unwrap_or_default()).for_lang(lang)
        )
    }
}

/// The latest definition of each name, as it was typed: a line at the margin and those under it.
fn fun_definitions(env: &FunEnv) -> BTreeMap<String, String> {
    let mut definitions = BTreeMap::<String, String>::new();
    for text in env.texts() {
        let (mut name, mut margin) = ("", None);
        for line in text.lines() {
            let words = line.trim_start();
            if words.is_empty() || words.starts_with("--") || words.starts_with("#!") {
                continue;
            }
            let indent = line.len() - words.len();
            if indent <= *margin.get_or_insert(indent) {
                name = words.split([' ', '\t', '=']).next().unwrap_or_default();
                definitions.insert(name.into(), line.to_owned());
            } else {
                definitions.entry(name.into()).or_default().extend(["\n", line]);
            }
        }
    }
    definitions
}
