//! Haskell, whose compiler is a crate of its own.

use std::collections::{BTreeMap, BTreeSet};

use zxski_core::{
    Result,
    compile::{Program, compile_core},
    notation::Lang,
};
use zxski_haskell::{Checked, Compiled, IntBits, Phrase, Session};

use crate::source::Source;

/// What a Haskell program is compiled for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub int_bits: IntBits,
    pub arguments: Vec<String>,
}

impl Choices {
    fn apply(&self, session: &mut Session) {
        session.int_bits = self.int_bits;
        session.arguments.clone_from(&self.arguments);
    }

    /// A program in Core. A text that is not a `.hs` file may also be an expression, to be printed.
    pub fn lower(&self, source: &Source) -> Result<Compiled> {
        let mut session = Session::default();
        self.apply(&mut session);
        let is_expression = || {
            matches!(
                session.phrase(&source.text),
                Phrase::Expression | Phrase::UnfinishedExpression
            )
        };
        if source.named_lang() != Some(Lang::Hs) && is_expression() {
            return session.compile(&source.text);
        }
        zxski_haskell::compile(&source.text, self.int_bits, &self.arguments)
    }

    pub fn compile(&self, source: &Source) -> Result<Program> {
        self.lower(source).and_then(|Compiled { core, main }| compile_core(core, main))
    }

    pub fn check(&self, source: &Source) -> Result<Checked> {
        zxski_haskell::check(&source.text, self.int_bits)
    }

    /// Adds a file or an entry to `session`, or gives the program for an entry that is an expression.
    pub fn enter(&self, session: &mut Session, source: &Source) -> Result<Option<Program>> {
        self.apply(session);
        if source.named_lang() == Some(Lang::Hs) {
            return session.load(&source.text).map(|_| None);
        }
        let text = without_prompt_marks(session, &source.text);
        match session.phrase(&text) {
            Phrase::Expression | Phrase::UnfinishedExpression => {
                session.compile(&text).and_then(|it| compile_core(it.core, it.main)).map(Some)
            }
            Phrase::Definitions | Phrase::Unfinished => session.define(&text).map(|_| None),
        }
    }
}

/// An entry with spaces in place of what only GHCi's prompt has: `:{` and `:}` round several lines,
/// and a `let` that has no `in`.
fn without_prompt_marks(session: &Session, entry: &str) -> String {
    let inside = entry.trim_end().strip_prefix(":{").and_then(|rest| rest.strip_suffix(":}"));
    let text = inside.map_or(entry.to_owned(), |inside| format!("  {inside}"));
    match text.strip_prefix("let ") {
        Some(rest) if session.phrase(&text) == Phrase::UnfinishedExpression => {
            let definitions = format!("    {rest}");
            if session.phrase(&definitions) == Phrase::Definitions { definitions } else { text }
        }
        _ => text,
    }
}

/// Whether another line could put `entry` right.
pub(crate) fn is_unfinished(session: &Session, entry: &str) -> bool {
    if entry.starts_with(":{") {
        return !entry.trim_end().ends_with(":}");
    }
    let phrase = session.phrase(&without_prompt_marks(session, entry));
    matches!(phrase, Phrase::Unfinished | Phrase::UnfinishedExpression)
}

/// The entries that still define something, each by the first of its names that no later entry
/// hides. Those that define no function or variable go by their number, which puts them first.
pub(crate) fn definitions(session: &Session) -> BTreeMap<String, String> {
    let (mut definitions, mut hidden) = (BTreeMap::new(), BTreeSet::new());
    for (age, (text, names)) in session.entries().rev().enumerate() {
        let key = if names.is_empty() {
            Some(format!(" {}{}", u8::from(!text.starts_with("import ")), usize::MAX - age))
        } else {
            names.iter().find(|name| !hidden.contains(name)).cloned()
        };
        hidden.extend(names);
        definitions.extend(key.map(|key| (key, dedented(text))));
    }
    definitions
}

/// A text without the margin that all its lines share.
fn dedented(text: &str) -> String {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let margin = lines().map(|line| line.len() - line.trim_start_matches(' ').len()).min();
    lines().map(|line| &line[margin.unwrap_or(0)..]).collect::<Vec<_>>().join("\n")
}
