//! What a whole text of terms holds.

use super::Statement;
use crate::{
    Error, Result,
    notation::{Lang, lc::Chain},
    note::Note,
    term::Term,
};

/// All that a text holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// The notation that it was read in.
    pub lang: Lang,
    /// The terms whose results are wanted: each one in `lc`, and in `ski` and `cl` the last
    /// statement if it is a term.
    pub terms: Vec<Term>,
    /// The names that it has defined, in order.
    pub definitions: Vec<Term>,
    /// The names that its `let`s define, which hold only there.
    pub local_names: Vec<Term>,
    /// Its chains of reductions, not yet checked.
    pub chains: Vec<Chain>,
    /// What the user should know about how it was read.
    pub notes: Vec<Note>,
}

impl Script {
    /// The last term, or if there is none the last definition.
    pub fn last(&self) -> Option<Statement> {
        let definition = || self.definitions.last().cloned().map(Statement::Definition);
        self.terms.last().cloned().map(Statement::Term).or_else(definition)
    }

    /// The terms for a machine to run: all of them, or if there is none the last definition.
    pub fn to_run(&self) -> Result<Vec<Term>> {
        if self.terms.is_empty() { Ok(vec![self.value()?]) } else { Ok(self.terms.clone()) }
    }

    /// The term of [`last`](Script::last). A text with no such statement is an error.
    pub fn value(&self) -> Result<Term> {
        match self.last() {
            Some(Statement::Term(term) | Statement::Definition(term)) => Ok(term),
            None if self.chains.is_empty() => {
                Err(Error::syntax("the input is empty: it has no term", 0..0))
            }
            None => Err(Error::syntax("the input has chains to check, but no term", 0..0)),
        }
    }
}
