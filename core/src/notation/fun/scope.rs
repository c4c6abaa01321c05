//! The global names: the system's, then the library's, then the program's.

use rustc_hash::FxHashMap;

use super::syntax::Global;
use crate::{Error, ErrorKind, ir::Id, notation::misspelling::nearest};

/// A name longer than this is cut short in a message.
const LONGEST_NAME: usize = 40;

#[derive(Clone, Debug)]
struct Name {
    /// What it meant first.
    original: Global,
    /// What it means to the text that is being read.
    visible: Option<Global>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    names: FxHashMap<String, Name>,
    /// What each global is in Core.
    values: Vec<Id>,
}

impl Scope {
    /// How many globals there are.
    pub(super) fn count(&self) -> usize {
        self.values.len()
    }

    pub(super) fn define(&mut self, name: &str, value: Id) {
        let global = self.values.len();
        self.values.push(value);
        self.names.entry(name.into()).or_insert(Name { original: global, visible: None }).visible =
            Some(global);
    }

    /// Keeps the first `count` globals from the texts that follow.
    pub(super) fn hide(&mut self, count: usize) {
        for name in self.names.values_mut() {
            name.visible = name.visible.filter(|&global| global >= count);
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Global> {
        self.names.get(name)?.visible
    }

    /// The compiler's own definition of `name`, whatever a program has called by it.
    pub(super) fn original(&self, name: &str) -> Global {
        self.names[name].original
    }

    pub(super) fn is_original(&self, name: &str, global: Global) -> bool {
        self.names.get(name).is_some_and(|name| name.original == global)
    }

    pub(super) fn value(&self, global: Global) -> Id {
        self.values[global]
    }

    /// The error for `name`, with the nearest of the globals and of `others`.
    pub(super) fn unknown<'a>(
        &'a self,
        name: &str,
        others: impl Iterator<Item = &'a str>,
    ) -> Error {
        let error = Error::new(ErrorKind::Name, format!("unknown name `{}`", brief(name)));
        let globals = self.names.iter().filter(|(_, global)| global.visible.is_some());
        match nearest(name, others.chain(globals.map(|(known, _)| known.as_str()))) {
            Some(known) => error.with_help(format!("did you mean `{known}`?")),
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
