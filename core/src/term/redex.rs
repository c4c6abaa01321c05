//! The redexes of a term, and the contraction of any one of them.
//!
//! A place in a term is an index into [`Term::subterms`].

use super::{Combinator, Goal, Layer, Limits, Rewriter, Term, View, walk::Visit};
use crate::{Error, ErrorKind, Result};

impl Term {
    /// The place of each redex, leftmost and outermost first. A name is one when it has the
    /// arguments that it waits for.
    ///
    /// ```
    /// use zxski_core::term::{Limits, Term};
    ///
    /// let term: Term = "K a (I b)".parse()?;
    /// assert_eq!(term.redexes(), [0, 4]);
    /// assert_eq!(term.contract(4, Limits::default())?.to_string(), "Ka b");
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn redexes(&self) -> Vec<usize> {
        // The applications of a spine come one after another, and then its head.
        let (mut places, mut given, mut first_counts) = (Vec::new(), 0, false);
        for (place, part) in self.subterms().enumerate() {
            let arity = match part.view() {
                View::App(_, argument) => {
                    (given, first_counts) =
                        (given + 1, matches!(argument.view(), View::Numeral(_)));
                    continue;
                }
                View::Bound(_) | View::Var(_) => usize::MAX,
                View::Combinator(Combinator::Succ) if given > 0 && first_counts => 1,
                _ => part.arity() as usize,
            };
            places.extend((arity <= given).then(|| place - arity));
            given = 0;
        }
        places
    }

    /// The term with the redex at `place` contracted. A name, a numeral or a combinator that
    /// stands there alone is replaced by what it stands for.
    pub fn contract(&self, place: usize, limits: Limits) -> Result<Term> {
        let no_redex = || Error::new(ErrorKind::Runtime, "there is no redex at this place");
        let contracted = self.change_at(place, |part| match part.view() {
            View::Name(..) => part.opened().ok_or_else(no_redex),
            View::Numeral(_) | View::Combinator(_) => part.spell_out(limits),
            _ if part.redexes().first() != Some(&0) => Err(no_redex()),
            _ => {
                let mut rewriter = Rewriter::new(part, Goal::WeakHead, limits.with_steps(1));
                rewriter.step().map(|_| rewriter.term())
            }
        });
        limits.admit(contracted.ok_or_else(no_redex)??)
    }

    /// The term with its part at `place` changed, if it has such a place.
    fn change_at(
        &self,
        place: usize,
        change: impl FnOnce(&Term) -> Result<Term>,
    ) -> Option<Result<Term>> {
        // The terms around `here`, and for each whether `here` is in its last part.
        let (mut around, mut here): (Vec<(&Term, bool)>, _) = (Vec::new(), self);
        for _ in 0..place {
            here = match here.view() {
                View::App(function, _) => {
                    around.push((here, false));
                    function
                }
                View::Lambda(_, body) => {
                    around.push((here, true));
                    body
                }
                _ => loop {
                    let (outer, is_last) = around.pop()?;
                    if let (View::App(_, argument), false) = (outer.view(), is_last) {
                        around.push((outer, true));
                        break argument;
                    }
                },
            };
        }
        let rebuild = |part: Term, &(outer, is_last): &(&Term, bool)| match outer.view() {
            View::App(function, _) if is_last => function.clone().apply(part),
            View::App(_, argument) => part.apply(argument.clone()),
            _ => outer.with_parts(Layer::Lambda(part)),
        };
        Some(change(here).map(|part| around.iter().rev().fold(part, rebuild)))
    }

    /// The `f` of `λx. f x`, if this is such a term and `f` does not use `x`.
    fn eta_contracted(&self) -> Option<Term> {
        let View::Lambda(_, body) = self.view() else { return None };
        let View::App(function, argument) = body.view() else { return None };
        let mut is_redex = matches!(argument.view(), View::Bound(0));
        let lowered = is_redex.then(|| {
            function.rebuild(
                |_, depth| Some(depth),
                |part, depth| match part.view() {
                    _ if part.loose() <= depth => Visit::Done(part.clone()),
                    View::Bound(index) => {
                        is_redex &= index != depth;
                        Visit::Done(Term::bound(index.saturating_sub(1)))
                    }
                    _ => Visit::Parts,
                },
            )
        });
        lowered.filter(|_| is_redex)
    }

    /// The terms that one η-reduction gives.
    pub(crate) fn eta_reducts(&self) -> impl Iterator<Item = Term> {
        self.subterms().enumerate().filter_map(|(place, part)| {
            let shorter = part.eta_contracted()?;
            self.change_at(place, |_| Ok(shorter))?.ok()
        })
    }

    /// The term with every η-redex contracted.
    pub(crate) fn eta_normal(&self) -> Term {
        self.fold(|part, layer| {
            let part = part.with_parts(layer);
            part.eta_contracted().unwrap_or(part)
        })
    }

    /// The term with lambdas for its names, numerals and combinators, and nothing reduced.
    pub(crate) fn spell_out(&self, limits: Limits) -> Result<Term> {
        limits.admit(self.unfold())?.try_fold(|part, layer| {
            limits.admit(match part.view() {
                View::Combinator(combinator) => combinator.to_lambda(),
                View::Numeral(value) if value > limits.size as u64 => return Err(limits.too_big()),
                View::Numeral(value) => {
                    let f = Term::bound(1);
                    let body = (0..value).fold(Term::bound(0), |inner, _| f.clone().apply(inner));
                    Term::binder("f".into(), Term::binder("x".into(), body))
                }
                _ => part.with_parts(layer),
            })
        })
    }
}
