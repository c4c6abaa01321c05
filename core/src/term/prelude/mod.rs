//! The prelude: the terms that `$name` stands for, defined in `prelude.ski`.
//!
//! A definition is parsed, and compiled, when it is first asked for.
//!
//! ```
//! use zxski_core::term::prelude;
//!
//! assert_eq!(prelude::compiled("succ")?.to_string(), "SB");
//! assert!(prelude::get("quiksort").unwrap_err().to_string().contains("$quicksort"));
//! # Ok::<(), zxski_core::Error>(())
//! ```

use std::sync::{LazyLock, OnceLock};

use super::{
    Combinator, Limits, Term, View,
    abstraction::{Abstractor, Algorithm, Basis},
};
use crate::{Error, ErrorKind, Result};

struct Entry {
    name: &'static str,
    source: &'static str,
    term: OnceLock<Term>,
    compiled: OnceLock<Term>,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |statement: &'static str| {
        let (before, source) = statement.split_once(" = ")?;
        let name = before.lines().next_back()?;
        Some(Entry { name, source, term: OnceLock::new(), compiled: OnceLock::new() })
    };
    include_str!("prelude.ski").split_inclusive(';').filter_map(entry).collect()
});

impl Entry {
    /// The definition, with `fix` for its `Y`.
    fn parse(&self, fix: &Term) -> Term {
        let term: Term = self.source.parse().expect("the prelude holds terms");
        term.replace(|term| matches!(term.view(), View::Var("Y")).then(|| fix.clone()))
    }
}

fn find(name: &str) -> Result<&'static Entry> {
    let name = name.strip_prefix('$').unwrap_or(name);
    ENTRIES.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let name: String = name.chars().take(40).collect();
        let lower = name.to_lowercase();
        let distance = |known: &&str| {
            let unlike = 1.0 - strsim::jaro_winkler(&lower, known);
            (strsim::damerau_levenshtein(&lower, known), (unlike * 1000.0) as u32)
        };
        let nearest = names().min_by_key(distance).unwrap_or_default();
        let message = format!("`${name}` is not in the prelude; the nearest name is `${nearest}`");
        Error::new(ErrorKind::Name, message)
    })
}

/// Every name, without its `$`. A definition uses only names that come before it.
pub fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|entry| entry.name)
}

/// The term `$name`, a folded name for a lambda term. The `$` may be left out.
pub fn get(name: &str) -> Result<Term> {
    let entry = find(name)?;
    let define =
        || Term::named(&format!("${}", entry.name), entry.parse(&Combinator::Y.to_lambda()));
    Ok(entry.term.get_or_init(define).clone())
}

/// What `$name` stands for, as applications of `S K I B C F T Y` and of other names of the
/// prelude, which are left folded. The `$` may be left out.
pub fn compiled(name: &str) -> Result<Term> {
    let entry = find(name)?;
    let compile = || {
        let abstractor = Abstractor::new(Algorithm::Turner, Basis::Msk, Limits::default());
        let term = entry.parse(&Combinator::Y.into());
        abstractor.translate(&abstractor.spell(&term)).expect("the prelude is small")
    };
    Ok(entry.compiled.get_or_init(compile).clone())
}

/// What people commonly call a term, in lower case, and how it is written here.
const ALIASES: [(&str, &str); 24] = [
    ("true", "$t"),
    ("tru", "$t"),
    ("false", "$f"),
    ("fls", "$f"),
    ("add", "$plus"),
    ("mul", "$times"),
    ("mult", "$times"),
    ("minus", "$sub"),
    ("inc", "$succ"),
    ("dec", "$pred"),
    ("first", "$fst"),
    ("second", "$snd"),
    ("head", "$hd"),
    ("tail", "$tl"),
    ("null", "$isempty"),
    ("leq", "$lesseq"),
    ("fac", "$fact"),
    ("div", "$fdiv"),
    ("id", "I"),
    ("fix", "Y"),
    ("zero", "0"),
    ("one", "1"),
    ("two", "2"),
    ("three", "3"),
];

/// How to write the term that people mean by an undefined name such as `SUCC`, if there is one.
pub(crate) fn advice(name: &str) -> Option<String> {
    let lower = name.get(..name.len().min(16))?.to_lowercase();
    let alias = ALIASES.iter().find(|(alias, _)| *alias == lower).map(|(_, ours)| (*ours).into());
    alias.or_else(|| names().find(|name| *name == lower).map(|name| format!("${name}")))
}
