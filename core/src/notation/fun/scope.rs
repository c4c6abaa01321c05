//! The global names: the system's, then the library's, then the program's.

use rustc_hash::FxHashMap;

use super::Id;
use crate::{Error, ErrorKind, Result};

/// A name longer than this is cut short in a message, and gets no hint.
const LONGEST_NAME: usize = 40;

struct Global {
    /// What the name meant first.
    first: Id,
    /// What it means to the text that is being read.
    visible: Option<Id>,
}

#[derive(Default)]
pub(super) struct Scope {
    globals: FxHashMap<String, Global>,
}

impl Scope {
    pub(super) fn define(&mut self, name: &str, id: Id) {
        self.globals.entry(name.into()).or_insert(Global { first: id, visible: None }).visible =
            Some(id);
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.globals.keys().cloned().collect()
    }

    pub(super) fn hide(&mut self, names: &[String]) {
        for name in names {
            self.globals.entry(name.clone()).and_modify(|global| global.visible = None);
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Id> {
        self.globals.get(name)?.visible
    }

    /// The compiler's own definition of `name`, whatever a program has called by it.
    pub(super) fn first(&self, name: &str) -> Id {
        self.globals[name].first
    }

    pub(super) fn main(&self) -> Result<Id> {
        self.get("main").ok_or_else(|| {
            Error::new(ErrorKind::Name, "the program has no `main`")
                .with_help("`main` is the string to print, as in `main = show (6 * 7)`")
        })
    }

    /// The error for `name`, with the nearest of the globals and of `locals`.
    pub(super) fn unknown<'a>(
        &'a self,
        name: &str,
        locals: impl Iterator<Item = &'a str>,
    ) -> Error {
        let error = Error::new(ErrorKind::Name, format!("unknown name `{}`", brief(name)));
        let globals = self.globals.iter().filter(|(_, global)| global.visible.is_some());
        let nearest = (locals.chain(globals.map(|(known, _)| known.as_str())))
            .filter(|known| known.len().max(name.len()) <= LONGEST_NAME)
            .map(|known| (strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()), known))
            .filter(|&(distance, _)| distance <= name.len() / 3)
            .min();
        match nearest {
            Some((_, known)) => error.with_help(format!("did you mean `{known}`?")),
            None => error,
        }
    }
}

/// As much of `text` as a message should quote.
pub(super) fn brief(text: &str) -> String {
    match text.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}
