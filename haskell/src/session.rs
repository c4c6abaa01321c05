//! Definitions that are entered one after another, as at GHCi's prompt.

use zxski_core::{ErrorKind, Result};

use crate::{
    compiler::{Checked, Compiled, IntBits, Job, Part},
    syntax::{Extensions, parse_expression, parse_module},
};

/// The imports and definitions entered so far. A later name hides an earlier one.
#[derive(Clone, Debug, Default)]
pub struct Session {
    /// The width of `Int`, which may be changed at any time.
    pub int_bits: IntBits,
    /// What `getArgs` gives.
    pub arguments: Vec<String>,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    text: String,
    is_typed: bool,
    names: Vec<String>,
}

/// What a text that is typed at a prompt is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase {
    /// An expression. A faulty text counts as one if more of it can be read that way.
    Expression,
    /// Imports and declarations.
    Definitions,
    /// The start of definitions, such as a signature alone.
    Unfinished,
    /// The start of an expression.
    UnfinishedExpression,
}

impl Session {
    fn job<'a>(&'a self, entries: &'a [Entry], expression: Option<&'a str>) -> Job<'a> {
        let parts =
            entries.iter().map(|entry| Part { text: &entry.text, is_typed: entry.is_typed });
        let prelude = Part { text: "", is_typed: true };
        Job {
            parts: [prelude].into_iter().chain(parts).collect(),
            expression,
            int_bits: self.int_bits,
        }
    }

    /// Tells what `text` is.
    pub fn phrase(&self, text: &str) -> Phrase {
        let all = Extensions::LIBRARY;
        match (parse_expression(text, 0, all), parse_module(text, 0, all)) {
            // `x :: Int` is both. It is an expression if it has a type.
            (expression, Ok(module))
                if !module.bindings.signatures.is_empty()
                    && module.bindings.definitions.is_empty()
                    && (expression.is_err() || self.type_of(text).is_err()) =>
            {
                Phrase::Unfinished
            }
            (Ok(_), _) => Phrase::Expression,
            (_, Ok(_)) => Phrase::Definitions,
            (Err(problem), _) if problem.kind == ErrorKind::Unfinished => {
                Phrase::UnfinishedExpression
            }
            (_, Err(problem)) if problem.kind == ErrorKind::Unfinished => Phrase::Unfinished,
            (Err(first), Err(second)) if first.span.start > second.span.start => Phrase::Expression,
            _ => Phrase::Definitions,
        }
    }

    /// Adds imports and definitions that were typed, and so are free of the monomorphism
    /// restriction. A text that is the last entry with more lines takes its place.
    ///
    /// # Errors
    ///
    /// The text is refused, and then the session is as it was.
    pub fn define(&mut self, text: &str) -> Result<Checked> {
        let is_continued =
            |last: &Entry| text.strip_prefix(&last.text).is_some_and(|more| more.starts_with('\n'));
        let kept = self.entries.len() - usize::from(self.entries.last().is_some_and(is_continued));
        self.add(kept, text, true)
    }

    /// Adds a whole module.
    ///
    /// # Errors
    ///
    /// As for [`Session::define`].
    pub fn load(&mut self, text: &str) -> Result<Checked> {
        self.add(self.entries.len(), text, false)
    }

    fn add(&mut self, kept: usize, text: &str, is_typed: bool) -> Result<Checked> {
        let mut entries = self.entries[..kept].to_vec();
        entries.push(Entry { text: text.to_owned(), is_typed, names: Vec::new() });
        let checked = self.job(&entries, None).run(|stage| stage.checked())?;
        entries[kept].names = checked.types.iter().map(|(name, _)| name.clone()).collect();
        self.entries = entries;
        Ok(checked)
    }

    /// The text of each entry in order, with the functions and variables that it defines.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (&str, &[String])> {
        self.entries.iter().map(|entry| (&*entry.text, &*entry.names))
    }

    /// A program that runs `expression` if it is an action, and prints its value.
    ///
    /// # Errors
    ///
    /// The expression is refused, or its value cannot be shown.
    pub fn compile(&self, expression: &str) -> Result<Compiled> {
        self.job(&self.entries, Some(expression)).run(|stage| {
            stage.expression.take().map_or(Ok(()), |expr| stage.checker.prompt(expr))?;
            stage.compiled(&self.arguments)
        })
    }

    /// The type of `expression`.
    ///
    /// # Errors
    ///
    /// It has none.
    pub fn type_of(&self, expression: &str) -> Result<String> {
        self.job(&self.entries, Some(expression)).run(|stage| {
            stage.expression.take().map_or(Ok(String::new()), |expr| stage.checker.type_of(&expr))
        })
    }
}
