//! Looks for a term that two terms both come to, which proves them equivalent though they have no
//! normal form.
//!
//! Terms are compared with their η-redexes contracted. Normal order is followed a long way, and
//! every other order a short way. Two functions are also equivalent if they meet once each has been
//! given the same fresh variables.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::{
    notation::ski::Format,
    term::{Goal, Limits, Rewriter, Term},
};

/// The most reducts of one term that are found by trying every redex.
const WIDTH: usize = 300;

/// The most fresh variables to try.
const ARGUMENTS: u32 = 3;

pub(super) fn meet(left: &Term, right: &Term, limits: Limits) -> Option<Term> {
    let [left, right] = [left, right].map(|term| limits.admit(term.unfold()).ok());
    let folded = [left?, right?];
    let spelled = folded.each_ref().map(|term| term.spell_out(limits).ok());
    let spelled = spelled[0].clone().zip(spelled[1].clone()).map(<[Term; 2]>::from);
    for count in 0..=ARGUMENTS {
        for pair in [Some(&folded), spelled.as_ref()].into_iter().flatten() {
            // The terms are closed, so no lambda of theirs binds these.
            let give =
                |term: &Term| (0..count).rev().map(Term::bound).fold(term.clone(), Term::apply);
            if let Some(body) = common_reduct(&give(&pair[0]), &give(&pair[1]), limits) {
                let common = (0..count).fold(body, |body, _| Term::binder("x".into(), body));
                return Some(common.eta_normal());
            }
        }
    }
    None
}

fn common_reduct(left: &Term, right: &Term, limits: Limits) -> Option<Term> {
    let key = |term: &Term| term.eta_normal().display(Format::DeBruijn).to_string();
    let seen: FxHashSet<String> = reducts(left, limits).map(|term| key(&term)).collect();
    reducts(right, limits).find(|term| seen.contains(&key(term)))
}

/// The term, those after it in normal order, and the nearest in any order.
fn reducts(term: &Term, limits: Limits) -> impl Iterator<Item = Term> {
    let mut rewriter = Rewriter::new(term, Goal::UnderLambdas, limits).stopping_at_loops();
    let in_order = std::iter::from_fn(move || rewriter.step().ok()?.then(|| rewriter.term()));
    let (mut pending, mut seen) = (VecDeque::from([term.clone()]), FxHashSet::default());
    let nearest = std::iter::from_fn(move || {
        let term = pending.pop_front()?;
        let places = term.redexes().into_iter().take(WIDTH.saturating_sub(seen.len()));
        let next = places.filter_map(|place| term.contract(place, limits).ok());
        pending.extend(next.filter(|it| seen.insert(it.display(Format::DeBruijn).to_string())));
        Some(term)
    });
    let mut effort = 40 * limits.size;
    let in_order = in_order.take_while(move |term| {
        effort = effort.saturating_sub(term.size());
        effort > 0
    });
    [term.clone()].into_iter().chain(in_order).chain(nearest.skip(1))
}
