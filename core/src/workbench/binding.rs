//! Definitions as redexes, for a notation that has no names.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Term, View};

/// The term with each name that it uses twice bound by a redex, and so written out only once.
pub(super) fn bind_names(term: &Term) -> Term {
    // The definitions, each after those that it uses, and how often each is used.
    let (mut order, mut uses) = (Vec::new(), FxHashMap::<usize, u32>::default());
    let (mut pending, mut entered) = (vec![(term, false)], FxHashSet::default());
    while let Some((body, is_done)) = pending.pop() {
        if is_done {
            order.push(body);
        } else if entered.insert(body.id()) {
            pending.push((body, true));
            for inner in body.subterms().filter_map(definition) {
                *uses.entry(inner.id()).or_default() += 1;
                pending.push((inner, false));
            }
        }
    }
    let is_bound = |body: &&Term| uses.get(&body.id()).is_some_and(|&count| count > 1);
    // No notation can spell this variable, so it captures nothing.
    let variable = |body: &Term| format!(" {}", body.id());
    let open = |term: &Term| {
        let term = term.unfold_if(|name| definition(name).filter(is_bound).is_none());
        term.replace(|part| definition(part).map(|body| Term::var(&variable(body))))
    };
    order.into_iter().filter(is_bound).rfold(open(term), |inner, body| {
        let lambda = Term::lambda(&variable(body), &inner);
        let View::Lambda(_, inner) = lambda.view() else { unreachable!("it is a lambda") };
        Term::binder("n".into(), inner.clone()).apply(open(body))
    })
}

fn definition(term: &Term) -> Option<&Term> {
    match term.view() {
        View::Name(_, body) => Some(body),
        _ => None,
    }
}
