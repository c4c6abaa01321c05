//! Bracket abstraction: from lambdas to combinators.
//!
//! Lambdas are removed from the inside out. While its lambda is still there, a variable is
//! numbered by the lambda's depth rather than by its distance. The variable being removed is then
//! always the highest, so one look at a subterm tells whether it occurs, and nothing is renumbered.

use std::cell::Cell;

use super::{Combinator, Layer, Limits, Term, View, walk::Visit};
use crate::{Error, ErrorKind, Result};

/// A way to remove a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Algorithm {
    /// `S` at every application and `K` at every leaf. The size triples with each lambda.
    Rosenbloom,
    /// As Rosenbloom's, with one `K` for a whole subterm that does not use the variable.
    K,
    /// As `K`, with `λx. f x` shortened to `f`, and `B` and `C` where only one side uses it.
    #[default]
    Turner,
    /// Kiselyov's translation, which handles all the variables of an application at once.
    Kiselyov,
}

/// The combinators that a result may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    Sk,
    Ski,
    Skibc,
    Bckw,
    /// `S K I B C F T Y`.
    Msk,
}

impl Basis {
    /// The combinator written in this basis, if it is not part of it.
    fn spell(self, combinator: Combinator) -> Option<&'static str> {
        use {Basis::*, Combinator::*};
        Some(match (combinator, self) {
            (S, Bckw) => "B(BW)(BBC)",
            (I, Sk) => "SKK",
            (I, Bckw) => "WK",
            (B, Sk | Ski) => "S(KS)K",
            (C, Sk | Ski) => "S(S(K(S(KS)K))S)(KK)",
            (W, Sk | Ski) => "SS(SK)",
            (W, Skibc | Msk) => "CSI",
            (T, Sk | Ski) => "S(K(SI))K",
            (T, Skibc | Bckw) => "CI",
            (R, _) => "CC",
            (F, Sk) => "SK",
            (F, Ski | Skibc | Bckw) => "KI",
            (Y, Sk | Ski | Skibc) => "SSK(S(K(SS(S(SSK))))K)",
            (Y, Bckw) => "B(WI)(BWB)",
            (Succ, _) => "SB",
            _ => return None,
        })
    }
}

/// Compiles a term to `S K I B C` by Turner's algorithm.
///
/// Free variables, numerals, `+`, `Y` and the prelude's names stay as they are. Other names are
/// unfolded, and what the term shares the result shares.
///
/// ```
/// use zxski_core::term::to_combinators;
///
/// assert_eq!(to_combinators(&"f->x->f (x 2)".parse()?)?.to_string(), "CB(CI 2)");
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn to_combinators(term: &Term) -> Result<Term> {
    // What is shared costs nothing, so the only limit is on the work.
    let limits = Limits { size: usize::MAX, ..Limits::default() };
    let mut abstractor = Abstractor::new(Algorithm::Turner, Basis::Skibc, limits);
    abstractor.allowance = Cell::new(2 * Limits::SIZE);
    let term = term.unfold_if(|name| !name.is_prelude());
    abstractor.translate(&term.replace(|term| match term.view() {
        View::Combinator(Combinator::Succ | Combinator::Y) => None,
        View::Combinator(combinator) => Some(abstractor.get(combinator)),
        _ => None,
    }))
}

pub(crate) struct Abstractor {
    algorithm: Algorithm,
    basis: Basis,
    limits: Limits,
    /// Each combinator, written in the basis.
    spelled: Vec<Term>,
    /// How many more applications may be made.
    allowance: Cell<usize>,
    /// Whether Turner's algorithm shortens `λx. f x` only where `f` is plainly a function.
    pub keeps_eta: bool,
}

/// In Kiselyov's translation: a closed term, and the variables to apply it to, outermost first.
type Open = (Vec<u32>, Term);

impl Abstractor {
    pub fn new(algorithm: Algorithm, basis: Basis, limits: Limits) -> Abstractor {
        fn spelled(basis: Basis, combinator: Combinator) -> Term {
            let Some(text) = basis.spell(combinator) else { return combinator.into() };
            let term: Term = text.parse().expect("the table holds terms");
            term.replace(|part| match part.view() {
                View::Combinator(part) => Some(spelled(basis, part)),
                _ => None,
            })
        }
        let spelled = Combinator::all().map(|combinator| spelled(basis, combinator)).collect();
        let allowance = Cell::new(limits.size.max(Limits::SIZE).saturating_mul(8));
        Abstractor { algorithm, basis, limits, spelled, allowance, keeps_eta: false }
    }

    /// The combinator, written in the basis.
    pub fn get(&self, combinator: Combinator) -> Term {
        self.spelled[combinator as usize].clone()
    }

    /// The term with its combinators and numerals written in the basis.
    pub fn spell(&self, term: &Term) -> Term {
        term.replace(|term| match term.view() {
            View::Combinator(combinator) => Some(self.get(combinator)),
            View::Numeral(value) => Some(self.numeral(value)),
            _ => None,
        })
    }

    /// A numeral built by doubling and adding one, so that its size follows its digits.
    pub fn numeral(&self, value: u64) -> Term {
        use Combinator::{B, F, I, Succ};
        match value {
            0 => self.get(F),
            1 => self.get(I),
            6.. if value.is_multiple_of(2) => {
                self.get(B).apply(self.numeral(2)).apply(self.numeral(value / 2))
            }
            _ => self.get(Succ).apply(self.numeral(value - 1)),
        }
    }

    fn spend(&self, work: usize) -> Result<()> {
        let left = self.allowance.get().checked_sub(work).ok_or_else(|| {
            Error::new(ErrorKind::Limit, "the combinators for this term outgrow the size limit")
        })?;
        self.allowance.set(left);
        Ok(())
    }

    fn app(&self, function: Term, argument: Term) -> Result<Term> {
        self.spend(1)?;
        if self.basis == Basis::Msk
            && let (View::Combinator(outer), View::Combinator(Combinator::I)) =
                (function.view(), argument.view())
        {
            match outer {
                Combinator::K => return Ok(self.get(Combinator::F)),
                Combinator::C => return Ok(self.get(Combinator::T)),
                _ => {}
            }
        }
        self.limits.admit(function.apply(argument))
    }

    fn app2(&self, combinator: Combinator, first: Term, second: Term) -> Result<Term> {
        self.app(self.app(self.get(combinator), first)?, second)
    }

    /// Removes every lambda. Leaves stay as they are.
    pub fn translate(&self, term: &Term) -> Result<Term> {
        let outer = term.loose();
        let closed = |term: &Term, _| (term.loose() == 0).then_some(0);
        let result = if self.algorithm == Algorithm::Kiselyov {
            let up = |term: &Term, layer, depth| self.kiselyov(term, layer, outer + depth);
            let (needs, result) = term.walk(closed, |_, _| Ok(Visit::Parts), up)?;
            needs.into_iter().map(Term::bound).fold(result, Term::apply)
        } else {
            let up = |term: &Term, layer, depth| match (layer, term.view()) {
                (Layer::Lambda(body), _) => self.eliminate(outer + depth, &body, None),
                (Layer::App(function, argument), _) if term.loose() > 0 => {
                    self.app(function, argument)
                }
                (_, View::Bound(index)) => Ok(Term::bound(outer + depth - 1 - index)),
                (layer, _) => Ok(term.with_parts(layer)),
            };
            term.walk(closed, |_, _| Ok(Visit::Parts), up)?
        };
        Ok(renumber(&result, |level| outer - 1 - level))
    }

    /// Applies one rule to a lambda that has none inside it. That leaves smaller lambdas, except
    /// in Kiselyov's translation, which has no rule for a single variable.
    pub fn step(&self, lambda: &Term) -> Result<Term> {
        let (View::Lambda(name, body), false) =
            (lambda.view(), self.algorithm == Algorithm::Kiselyov)
        else {
            return self.translate(lambda);
        };
        let level = lambda.loose();
        let levels = renumber(body, |index| level - index);
        let result = self.eliminate(level, &levels, Some(name))?;
        Ok(result.replace_at(|part, depth| match part.view() {
            View::Bound(own) if own == level => Some(Term::bound(0)),
            View::Bound(outer) => Some(Term::bound(depth + level - 1 - outer)),
            _ => None,
        }))
    }

    /// Removes the variable numbered `level`, than which `body` has none higher and no lambda.
    /// With a name in `defer`, the parts of `body` become lambdas of that name instead.
    fn eliminate(&self, level: u32, body: &Term, defer: Option<&str>) -> Result<Term> {
        use Combinator::{B, C, I, K, S, W};
        let turner = self.algorithm != Algorithm::K && self.algorithm != Algorithm::Rosenbloom;
        if self.algorithm == Algorithm::Rosenbloom && body.size() > self.limits.size.div_ceil(3) {
            return Err(self.limits.too_big());
        }
        let uses = |term: &Term| term.loose() > level;
        // A part that does not use the variable gives `None`, and its parent deals with it.
        let down = |term: &Term, _| {
            let thorough =
                self.algorithm == Algorithm::Rosenbloom && matches!(term.view(), View::App(..));
            if !thorough && !uses(term) {
                return Ok(Visit::Done(None));
            }
            if let Some(name) = defer.filter(|_| term.id() != body.id()) {
                return Ok(Visit::Done(Some(Term::binder(name.into(), term.clone()))));
            }
            Ok(match term.view() {
                View::App(function, argument)
                    if turner
                        && !uses(function)
                        && matches!(argument.view(), View::Bound(_))
                        && (!self.keeps_eta || is_function(function)) =>
                {
                    Visit::Done(Some(function.clone()))
                }
                View::App(..) => Visit::Parts,
                _ => Visit::Done(Some(self.get(I))),
            })
        };
        let or_constant = |part: Option<Term>, whole: &Term| match part {
            Some(part) => Ok(part),
            None => self.app(self.get(K), whole.clone()),
        };
        let routes = turner && !matches!(self.basis, Basis::Sk | Basis::Ski);
        let up = |term: &Term, layer, _| {
            let (Layer::App(left, right), View::App(function, argument)) = (layer, term.view())
            else {
                unreachable!("only applications are entered")
            };
            Ok(Some(match (left, right) {
                (None, Some(right)) if routes => self.app2(B, function.clone(), right)?,
                (Some(left), None) if routes => self.app2(C, left, argument.clone())?,
                (Some(left), Some(right)) if routes && self.basis == Basis::Bckw => {
                    let twice = match argument.view() {
                        View::Bound(_) => left,
                        _ => self.app2(B, self.app(self.get(C), left)?, right)?,
                    };
                    self.app(self.get(W), twice)?
                }
                (left, right) => {
                    self.app2(S, or_constant(left, function)?, or_constant(right, argument)?)?
                }
            }))
        };
        or_constant(body.walk(|_, _| None, down, up)?, body)
    }

    fn kiselyov(&self, term: &Term, layer: Layer<Open>, depth: u32) -> Result<Open> {
        use Combinator::{B, C, I, K, R, S};
        let ((mut left, mut function), (mut right, argument)) = match (layer, term.view()) {
            (Layer::App(function, argument), _) => (function, argument),
            (Layer::Lambda((mut needs, body)), _) => {
                if needs.pop_if(|last| *last == depth).is_some() {
                    return Ok((needs, body));
                }
                let constant = self.compose(self.get(K), needs.len(), body)?;
                return Ok((needs, constant));
            }
            (_, View::Bound(index)) => return Ok((vec![depth - 1 - index], self.get(I))),
            _ => return Ok((Vec::new(), term.clone())),
        };
        let mut needs = [&left[..], &right].concat();
        self.spend(needs.len())?;
        needs.sort_unstable();
        needs.dedup();
        // Each turn routes the innermost variable to the side or sides that need it.
        while let Some(&ours) = left.last() {
            let route = match right.last() {
                Some(&theirs) if theirs == ours => S,
                Some(&theirs) if theirs > ours => B,
                None if left.len() > 1 => {
                    let last = self.app(self.get(R), argument)?;
                    return Ok((needs, self.compose(last, left.len() - 1, function)?));
                }
                _ => C,
            };
            if route == B && self.is_variable(right.len(), &argument) {
                return Ok((needs, function));
            }
            if route != C {
                right.pop();
            }
            if route != B {
                left.pop();
            }
            function = self.compose(self.get(route), left.len(), function)?;
        }
        Ok((needs, self.compose(function, right.len(), argument)?))
    }

    /// Applies `function` to what `argument` gives once that has had `count` variables.
    fn compose(&self, mut function: Term, count: usize, argument: Term) -> Result<Term> {
        if self.is_variable(count, &argument) {
            return Ok(function);
        }
        for _ in 0..count {
            function = self.app(self.get(Combinator::B), function)?;
        }
        self.app(function, argument)
    }

    /// Whether `term`, given `count` variables, is just the one variable.
    fn is_variable(&self, count: usize, term: &Term) -> bool {
        count == 1 && term.id() == self.spelled[Combinator::I as usize].id()
    }
}

/// Whether a term is a combinator that lacks arguments.
fn is_function(mut term: &Term) -> bool {
    for given in 0..3 {
        match term.view() {
            View::App(function, _) => term = function,
            View::Combinator(Combinator::Y) => return false,
            _ => return term.arity() > given,
        }
    }
    false
}

/// Changes the number of each variable in a term that has no lambda.
fn renumber(term: &Term, change: impl Fn(u32) -> u32) -> Term {
    term.replace(|part| match part.view() {
        View::Bound(number) => Some(Term::bound(change(number))),
        _ => (part.loose() == 0).then(|| part.clone()),
    })
}
