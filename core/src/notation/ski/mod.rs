//! The `ski` and `cl` notations: reading and printing.
//!
//! A text is a series of statements between semicolons. Each is a term or `name = term`, and the
//! last one is the text's value. The two notations differ only in where a name ends.
//!
//! ```
//! use zxski_core::notation::{Lang, ski::Env};
//!
//! let mut env = Env::default();
//! env.parse("M = x->x x", Lang::Ski)?;
//! assert_eq!(env.parse("M(λxy.y)z", Lang::Cl)?.normalize()?.to_string(), "z");
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod declare;
mod decorate;
mod diagram;
mod doubts;
mod guess;
mod lexer;
mod names;
mod parser;
mod print;
mod script;

use std::{collections::BTreeMap, str::FromStr};

pub use declare::Declaration;
pub use decorate::Decoration;
pub(crate) use lexer::is_name;
pub(crate) use parser::Rules;
pub use print::{Format, Printer};
pub use script::Script;

use super::Lang;
use crate::{
    Error, Result,
    term::{Term, View},
};

/// The definitions made so far.
#[derive(Clone, Debug, Default)]
pub struct Env {
    terms: BTreeMap<String, Term>,
}

/// The last statement of a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Statement {
    /// A term.
    Term(Term),
    /// A definition, as the name that it has made.
    Definition(Term),
}

impl Env {
    /// Reads `text`, keeps its definitions, and gives its value. An error keeps nothing.
    ///
    /// Any `lang` but [`Lang::Cl`] and [`Lang::Lc`] is read as `ski`.
    pub fn parse(&mut self, text: &str, lang: Lang) -> Result<Term> {
        self.parse_under(text, lang, &Rules::default())
    }

    pub(crate) fn parse_under(&mut self, text: &str, lang: Lang, rules: &Rules) -> Result<Term> {
        self.script_under(text, Some(lang), rules)?.value()
    }

    /// As [`parse`](Env::parse), for a prompt: it tells a definition from a term, and a text
    /// with no statement is no error.
    pub fn read(&mut self, text: &str, lang: Lang) -> Result<Option<Statement>> {
        Ok(self.script(text, Some(lang))?.last())
    }

    /// Makes `name` stand for `term`.
    pub fn define(&mut self, name: &str, term: Term) {
        let own = matches!(term.view(), View::Native(own) if own == name);
        self.bind(name, if own { term } else { Term::named(name, term) });
    }

    /// Makes the parser read `name` as this very term.
    pub(crate) fn bind(&mut self, name: &str, term: Term) {
        self.terms.insert(name.into(), term);
    }

    /// Each defined name with what it stands for, in alphabetical order.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, Term)> {
        self.terms.iter().filter_map(|(name, term)| match term.view() {
            View::Name(..) => Some((name.as_str(), self.refresh(&term.opened()?))),
            View::Native(_) => Some((name.as_str(), term.clone())),
            _ => None,
        })
    }

    /// The defined names themselves, as terms, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &Term> {
        self.terms.values().filter(|term| matches!(term.view(), View::Name(..) | View::Native(_)))
    }

    /// Unfolds the names in `term` that have since been given another meaning, so that what is
    /// printed reads back as the same term.
    pub fn refresh(&self, term: &Term) -> Term {
        if self.terms.is_empty() {
            return term.clone();
        }
        term.unfold_if(|term| {
            let current = term.name().and_then(|name| self.terms.get(name));
            current.is_some_and(|current| current.id() != term.id())
        })
    }
}

impl FromStr for Term {
    type Err = Error;

    /// Reads `ski`.
    fn from_str(text: &str) -> Result<Term> {
        Env::default().parse(text, Lang::Ski)
    }
}
