//! Walks over a term: listing, folding, replacing and comparing, each with a stack of its own.

use std::convert::Infallible;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Term, View};

/// The top of a term, with its parts already folded.
#[derive(Clone, Copy, Debug)]
pub enum Layer<T> {
    /// A variable, a numeral, a combinator or a name.
    Leaf,
    /// The function's result and the argument's.
    App(T, T),
    /// The body's result.
    Lambda(T),
}

/// What a walk does on its way down, at a term.
pub(crate) enum Visit<'a, T> {
    /// Goes no further, and gives this.
    Done(T),
    /// Walks the term's parts.
    Parts,
    /// Gives whatever this other term gives.
    Instead(&'a Term),
}

impl Term {
    /// The term and all its subterms, leftmost and outermost first. A name is a leaf.
    ///
    /// ```
    /// use zxski_core::term::{Term, View};
    ///
    /// let term: Term = "S (K x) (y->y z)".parse()?;
    /// let free = term.subterms().filter(|term| matches!(term.view(), View::Var(_)));
    /// assert_eq!(free.map(Term::to_string).collect::<Vec<_>>(), ["x", "z"]);
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match term.view() {
                View::App(function, argument) => pending.extend([argument, function]),
                View::Lambda(_, body) => pending.push(body),
                _ => {}
            }
            Some(term)
        })
    }

    /// Folds the term from its leaves up. A shared subterm is folded once, and its result cloned.
    ///
    /// ```
    /// use zxski_core::term::{Layer, Term};
    ///
    /// let depth = "f (g (h x)) y".parse::<Term>()?.fold(|_, layer: Layer<u32>| match layer {
    ///     Layer::Leaf => 0,
    ///     Layer::App(function, argument) => function.max(argument) + 1,
    ///     Layer::Lambda(body) => body + 1,
    /// });
    /// assert_eq!(depth, 4);
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn fold<T: Clone>(&self, mut combine: impl FnMut(&Term, Layer<T>) -> T) -> T {
        let Ok(result) = self.try_fold(|term, layer| Ok::<_, Infallible>(combine(term, layer)));
        result
    }

    /// As [`fold`](Term::fold), stopping at the first error.
    pub fn try_fold<T: Clone, E>(
        &self,
        mut combine: impl FnMut(&Term, Layer<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.walk(|_, _| Some(0), |_, _| Ok(Visit::Parts), |term, layer, _| combine(term, layer))
    }

    /// Replaces each outermost subterm for which `change` gives a term.
    ///
    /// ```
    /// use zxski_core::term::Term;
    ///
    /// let (i, skk): (Term, Term) = ("I".parse()?, "SKK".parse()?);
    /// let term = "S I I".parse::<Term>()?.replace(|term| (*term == i).then(|| skk.clone()));
    /// assert_eq!(term.to_string(), "S(SKK)(SKK)");
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    #[must_use]
    pub fn replace(&self, mut change: impl FnMut(&Term) -> Option<Term>) -> Term {
        self.rebuild(|_, _| Some(0), |term, _| change(term).map_or(Visit::Parts, Visit::Done))
    }

    /// As `replace`, where `change` is also told how many lambdas enclose the subterm.
    pub(crate) fn replace_at(&self, mut change: impl FnMut(&Term, u32) -> Option<Term>) -> Term {
        self.rebuild(
            |_, depth| Some(depth),
            |term, depth| change(term, depth).map_or(Visit::Parts, Visit::Done),
        )
    }

    /// The term with every defined name replaced by what it stands for, which stays shared.
    #[must_use]
    pub fn unfold(&self) -> Term {
        self.unfold_if(|_| true)
    }

    /// Unfolds the names that `wanted` picks, and those that this brings to light.
    pub(crate) fn unfold_if(&self, mut wanted: impl FnMut(&Term) -> bool) -> Term {
        self.rebuild(
            |_, _| Some(0),
            |term, _| match term.view() {
                View::Name(_, body) if wanted(term) => Visit::Instead(body),
                _ => Visit::Parts,
            },
        )
    }

    /// A walk that gives a term, and keeps the subterms in which nothing changes.
    pub(crate) fn rebuild<'a>(
        &'a self,
        context: impl Fn(&Term, u32) -> Option<u32>,
        mut down: impl FnMut(&'a Term, u32) -> Visit<'a, Term>,
    ) -> Term {
        let Ok(term) = self.walk(
            context,
            |term, depth| Ok::<_, Infallible>(down(term, depth)),
            |term, layer, _| Ok(term.with_parts(layer)),
        );
        term
    }

    /// The same top over other parts; the very same term if they are its own.
    pub(crate) fn with_parts(&self, layer: Layer<Term>) -> Term {
        match (&self.0.kind, layer) {
            (Kind::App(f, x), Layer::App(g, y)) if f.id() != g.id() || x.id() != y.id() => {
                g.apply(y)
            }
            (Kind::Lambda(name, old), Layer::Lambda(new)) if old.id() != new.id() => {
                Term::binder(name.clone(), new)
            }
            _ => self.clone(),
        }
    }

    /// The walk behind the others. Each function is told how many lambdas enclose the term.
    ///
    /// A shared subterm's result is used again wherever `context` gives the same number for it.
    pub(crate) fn walk<'a, T: Clone, E>(
        &'a self,
        context: impl Fn(&Term, u32) -> Option<u32>,
        mut down: impl FnMut(&'a Term, u32) -> Result<Visit<'a, T>, E>,
        mut up: impl FnMut(&'a Term, Layer<T>, u32) -> Result<T, E>,
    ) -> Result<T, E> {
        enum Task<'a> {
            Enter(&'a Term, u32),
            Leave(&'a Term, u32),
            Remember(&'a Term, u32),
        }
        let mut known: FxHashMap<(usize, u32), T> = FxHashMap::default();
        let mut tasks = vec![Task::Enter(self, 0)];
        let mut results: Vec<T> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(term, depth) => {
                    if let Some(key) = context(term, depth).filter(|_| term.is_shared()) {
                        if let Some(result) = known.get(&(term.id(), key)) {
                            results.push(result.clone());
                            continue;
                        }
                        tasks.push(Task::Remember(term, key));
                    }
                    match (down(term, depth)?, term.view()) {
                        (Visit::Done(result), _) => results.push(result),
                        (Visit::Instead(other), _) => tasks.push(Task::Enter(other, depth)),
                        (Visit::Parts, View::App(function, argument)) => tasks.extend([
                            Task::Leave(term, depth),
                            Task::Enter(argument, depth),
                            Task::Enter(function, depth),
                        ]),
                        (Visit::Parts, View::Lambda(_, body)) => {
                            tasks.extend([Task::Leave(term, depth), Task::Enter(body, depth + 1)]);
                        }
                        (Visit::Parts, _) => results.push(up(term, Layer::Leaf, depth)?),
                    }
                }
                Task::Leave(term, depth) => {
                    let mut part = || results.pop().expect("each part has left its result");
                    let last = part();
                    let layer = match term.view() {
                        View::App(..) => Layer::App(part(), last),
                        _ => Layer::Lambda(last),
                    };
                    results.push(up(term, layer, depth)?);
                }
                Task::Remember(term, key) => {
                    known.extend(results.last().map(|result| ((term.id(), key), result.clone())));
                }
            }
        }
        Ok(results.pop().expect("the term has left its result"))
    }

    /// The head of the term, and its arguments from first to last.
    pub(crate) fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let View::App(function, argument) = head.view() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let shared = !pending.is_empty() && (left.is_shared() || right.is_shared());
            if left.id() == right.id() || (shared && !seen.insert((left.id(), right.id()))) {
                continue;
            }
            match (left.view(), right.view()) {
                (View::Name(_, body), _) => next = Some((body, right)),
                (_, View::Name(_, body)) => next = Some((left, body)),
                (View::App(f, x), View::App(g, y)) => {
                    pending.push((x, y));
                    next = Some((f, g));
                }
                (View::Lambda(_, a), View::Lambda(_, b)) => next = Some((a, b)),
                (View::Bound(a), View::Bound(b)) if a == b => {}
                (View::Var(a), View::Var(b)) if a == b => {}
                (View::Numeral(a), View::Numeral(b)) if a == b => {}
                (View::Combinator(a), View::Combinator(b)) if a == b => {}
                _ => return false,
            }
        }
        true
    }
}

impl Eq for Term {}
