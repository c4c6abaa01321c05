//! A REPL's state: its notation, its settings and its definitions.

use std::collections::BTreeMap;

use zxski_core::{
    ErrorKind,
    compile::FunEnv,
    notation::{
        Lang,
        ski::{Env, Script},
    },
    term::{Term, View, prelude},
};

use crate::{
    error::{Error, Result},
    guess, haskell,
    reading::Reading,
    run::{Definitions, Run, Settings},
    source::Source,
    style::TermStyle,
    workbench::TermSettings,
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
    /// The notation of the next entry. If the settings have none, one that is not sound as `ski`
    /// is read as `lc`.
    pub fn lang(&self) -> Lang {
        self.settings.lang.unwrap_or(Lang::Ski)
    }

    /// Whether `entry` stops in the middle, so that another line could put it right.
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let checked = match self.lang() {
            Lang::Fun => self.definitions.fun.check(entry),
            Lang::Hs => return haskell::is_unfinished(&self.definitions.haskell, entry),
            Lang::Ski | Lang::Cl | Lang::Lc => {
                match Env::default().script(entry, self.settings.lang) {
                    Ok(script) => return may_go_on(entry, &script),
                    Err(error) => Err(error),
                }
            }
            lang => guess::check(entry, lang),
        };
        checked.is_err_and(|error| error.kind() == ErrorKind::Unfinished)
    }

    /// Whether an indented line after `entry`, which has just been entered, goes on with it. That
    /// is so after a definition in `fun` or `hs`.
    pub fn can_continue(&self, entry: &str) -> bool {
        match self.lang() {
            Lang::Fun => self.definitions.fun.texts().last() == Some(entry),
            Lang::Hs => {
                self.definitions.haskell.entries().next_back().is_some_and(|last| last.0 == entry)
            }
            _ => false,
        }
    }

    /// Keeps an entry's definitions, and starts to evaluate it, unless it ends in a definition or
    /// has only comments.
    pub fn enter(&mut self, source: Source) -> Option<Run> {
        if self.lang() == Lang::Msk && source.text.trim_start().starts_with(';') {
            return None;
        }
        self.start(match self.settings.lang {
            Some(Lang::Hs) => Reading::sure(source, Lang::Hs),
            Some(lang) => Reading::doubtful(source, lang),
            None if self.builds_on_lc(&source.text) => Reading::sure(source, Lang::Lc),
            None => Reading::new(source, None),
        })
    }

    /// Whether an entry is plain `lc` that uses a definition, in a session where `lc` has made some.
    fn builds_on_lc(&self, entry: &str) -> bool {
        let Definitions { terms, has_lc: true, .. } = &self.definitions else { return false };
        let is_defined =
            |part: &Term| matches!(part.view(), View::Name(name, _) if !name.starts_with('$'));
        terms.clone().script(entry, Some(Lang::Lc)).is_ok_and(|script| {
            script.notes.is_empty() && script.terms.iter().flat_map(Term::subterms).any(is_defined)
        })
    }

    /// The same for a file, which is in the notation that its name gives, if it gives one.
    pub fn load(&mut self, source: Source) -> Option<Run> {
        let lang = source.named_lang().or(self.settings.lang);
        self.start(Reading::new(source, lang))
    }

    fn start(&mut self, reading: Reading) -> Option<Run> {
        Run::of(reading, &self.settings, Some(&mut self.definitions))
    }

    /// The type of an expression, as Haskell writes it.
    ///
    /// # Errors
    /// It has none, or the session's notation is not `hs`.
    pub fn type_of(&self, expression: &Source) -> Result<String> {
        if self.lang() != Lang::Hs {
            return Err(Error::fault("only an expression in hs has a type to show"));
        }
        self.definitions.haskell.type_of(&expression.text).map_err(|error| expression.locate(error))
    }

    /// Forgets every definition.
    pub fn clear(&mut self) {
        self.definitions = Definitions::default();
    }

    /// The text of each definition that the next entry would see, by name.
    pub fn definitions(&self) -> BTreeMap<String, String> {
        if self.lang() == Lang::Fun {
            return fun_definitions(&self.definitions.fun);
        } else if self.lang() == Lang::Hs {
            return haskell::definitions(&self.definitions.haskell);
        } else if self.lang() == Lang::Graph {
            let definitions = self.definitions.graph.definitions();
            return definitions.map(|(name, text)| (name.into(), text.into())).collect();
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

    /// The settings under which the workbench sees the session's definitions.
    pub fn term_settings(&self) -> TermSettings {
        let Settings { lang, max_steps, max_size, format, declare, .. } = self.settings;
        let (decoration, earlier) =
            (self.settings.decoration.clone(), self.definitions.terms.clone());
        TermSettings {
            lang,
            max_steps,
            max_size,
            format,
            decoration,
            declare,
            earlier,
            ..TermSettings::default()
        }
    }

    /// The text of a file called `name`, from which [`Session::load`] gets the definitions back.
    ///
    /// # Errors
    /// There are none, or the notation that the name gives cannot hold them.
    pub fn save(&self, name: &str) -> Result<String> {
        let definitions = self.definitions();
        let named = Source::new(name, "\\").named_lang();
        if definitions.is_empty() {
            return Err(Error::fault("there are no definitions to save"));
        } else if !matches!(self.lang(), Lang::Ski | Lang::Cl | Lang::Lc) {
            return match named.filter(|&named| named != self.lang()) {
                Some(_) => {
                    Err(Error::fault(format!("give the file the extension .{}", self.lang())))
                }
                None => Ok(definitions.into_values().map(|text| text + "\n").collect()),
            };
        }
        let (env, lang) = (&self.definitions.terms, named.unwrap_or(self.written_lang()));
        let all = env.names().cloned().fold(Term::numeral(0), Term::apply);
        let (_, statements) = TermStyle::new(None, lang, env).declarations(&all, " = ");
        let text: String = statements.into_iter().map(|statement| statement + ";\n").collect();

        let mut back = Env::default();
        let is_read = matches!(lang, Lang::Ski | Lang::Cl | Lang::Lc)
            && back.script(&text, named.or(self.settings.lang)).is_ok();
        let is_kept =
            |term: &&Term| back.names().any(|it| it.to_string() == term.to_string() && it == *term);
        match env.names().find(|term| !is_read || !is_kept(term)) {
            None => Ok(text),
            Some(lost) => {
                let lost = if is_read { format!("`{lost}`") } else { "the definitions".into() };
                let error =
                    Error::fault(format!("{lost} would not read back the same from {lang}"));
                Err(error.with_help(match self.written_lang() {
                    usual if usual != lang => format!("give the file the extension .{usual}"),
                    _ => "a free variable may have the name of a definition: define its user again"
                        .into(),
                }))
            }
        }
    }

    /// The notation that definitions are written in.
    fn written_lang(&self) -> Lang {
        match self.lang() {
            _ if self.definitions.has_lc => Lang::Lc,
            lang @ (Lang::Cl | Lang::Lc) => lang,
            _ => Lang::Ski,
        }
    }

    fn equation(&self, name: &str, term: &Term) -> String {
        let style =
            TermStyle::new(self.settings.format, self.written_lang(), &self.definitions.terms);
        format!("{name} = {}", style.term(term))
    }
}

/// Whether an entry that could end here is of a kind that is typed over several lines: a chain, or
/// the definitions under a `let` that stands alone.
fn may_go_on(entry: &str, script: &Script) -> bool {
    let starts_with_let = entry.lines().next().is_some_and(|line| line.trim() == "let");
    !script.chains.is_empty() || (starts_with_let && script.terms.is_empty())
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
