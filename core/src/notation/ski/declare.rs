//! The definitions that a term needs in order to be read back somewhere else.

use rustc_hash::FxHashSet;

use super::Env;
use crate::term::{Term, View};

/// A definition, ready to be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The name.
    pub name: String,
    /// What it stands for.
    pub body: Term,
    /// Whether it was made with `@atomic`.
    pub is_atomic: bool,
}

impl Env {
    /// The term with only current definitions left folded, and those that it uses, each after the
    /// ones that it uses in turn.
    ///
    /// ```
    /// use zxski_core::notation::{Lang, ski::Env};
    ///
    /// let mut env = Env::default();
    /// let term = env.parse("no = KI; M = SII; T = C no; T x", Lang::Ski)?;
    /// let (term, used) = env.declare(&term);
    /// let used: Vec<_> = used.iter().map(|it| format!("{}={}", it.name, it.body)).collect();
    /// assert_eq!(format!("{}; {term}", used.join("; ")), "no=KI; T=Cno; Tx");
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn declare(&self, term: &Term) -> (Term, Vec<Declaration>) {
        let is_current = |name: &Term| {
            let current = name.name().and_then(|name| self.terms.get(name));
            current.is_some_and(|current| current.id() == name.id())
        };
        let tidy = |term: &Term| term.unfold_if(|name| !name.is_prelude() && !is_current(name));
        let names_in = |term: &Term| {
            let mut names = Vec::new();
            term.fold(|part, _| {
                names.extend(
                    (matches!(part.view(), View::Name(..)) && is_current(part))
                        .then(|| part.clone()),
                );
            });
            names.reverse();
            names
        };
        let (term, mut seen, mut declared) = (tidy(term), FxHashSet::default(), Vec::new());
        // Each definition that is under way, and the names that it has still to declare.
        let mut open: Vec<(Option<Declaration>, Vec<Term>)> = vec![(None, names_in(&term))];
        while let Some((_, names)) = open.last_mut() {
            match names.pop() {
                Some(name) if !seen.insert(name.id()) => {}
                Some(name) => {
                    let body = tidy(&name.opened().expect("only names are listed"));
                    let (names, is_atomic) = (names_in(&body), name.is_atomic());
                    let name = name.name().unwrap_or_default().into();
                    open.push((Some(Declaration { name, body, is_atomic }), names));
                }
                None => declared.extend(open.pop().and_then(|(done, _)| done)),
            }
        }
        (term, declared)
    }
}
