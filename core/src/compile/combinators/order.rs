//! The order in which a function takes its parameters. The last is the cheapest to route, and one
//! that a `case` or a recursive call finds in the right place is free. So a function that is only
//! ever called, and never passed, gets the order for which abstraction finds the cheapest code.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    lower::Lowering,
    search::{Effort, Search},
};
use crate::{
    Result,
    ir::{Core, Expr, Survey, Var},
};

/// The work after which the other functions keep the order that they were written in.
const ORDER_WORK: usize = 30_000;
/// How many steps the search follows from each function, while it only compares orders.
const WIDTH: usize = 2;
/// The most parameters that are put in order.
const MOST: usize = 7;

/// A function that may be given another order.
pub(super) struct Candidate {
    /// The global whose definition has it.
    home: Var,
    name: Var,
    arity: usize,
}

/// The candidates in the globals of `survey`. Those in recursive ones have the most to gain, and
/// come first.
pub(super) fn candidates(core: &Core, survey: &Survey) -> Vec<Candidate> {
    let (mut found, mut fewest) = (Vec::new(), FxHashMap::default());
    for &home in &survey.order {
        let mut functions = vec![(home, core.globals[&home])];
        let mut pending = vec![core.globals[&home]];
        while let Some(id) = pending.pop() {
            let (head, arguments) = core.spine(id);
            match *core.expr(head) {
                Expr::Var(var) => {
                    let fewest = fewest.entry(var).or_insert(usize::MAX);
                    *fewest = arguments.len().min(*fewest);
                }
                Expr::Let(var, value, _) => functions.push((var, value)),
                Expr::Rec(ref bindings, _) => functions.extend(bindings.iter()),
                _ => {}
            }
            pending.extend(core.expr(head).children().chain(arguments));
        }
        let candidate =
            |&(name, value)| Candidate { home, name, arity: core.parameters(value).0.len() };
        if core.is_shallow(core.globals[&home]) {
            found.extend(functions.iter().rev().map(candidate));
        }
    }
    found.retain(|Candidate { name, arity, .. }| {
        (2..=MOST).contains(arity) && fewest.get(name) >= Some(arity)
    });
    found.sort_by_key(|candidate| !survey.recursive.contains(&candidate.home));
    found
}

/// Moves one parameter at a time to another place, for as long as that makes the code cheaper.
pub(super) fn choose(lowering: &mut Lowering, candidates: &[Candidate]) -> Result<()> {
    let mut search = Search::new(WIDTH, Effort { thorough: ORDER_WORK, greedy: ORDER_WORK });
    for &Candidate { home, name, arity } in candidates {
        let mut tried = FxHashSet::default();
        let mut best = (f32::INFINITY, Vec::from_iter(0..arity));
        loop {
            let start = best.1.clone();
            for (from, to) in (0..arity).flat_map(|from| (0..arity).map(move |to| (from, to))) {
                let mut order = start.clone();
                let moved = order.remove(from);
                order.insert(to, moved);
                if lowering.code.work > ORDER_WORK || !tried.insert(order.clone()) {
                    continue;
                }
                lowering.orders.insert(name, order.clone());
                let terms = lowering.global(home)?;
                let each = terms.iter().map(|&(_, term)| search.cost(&mut lowering.code, term));
                let cost = each.sum::<Result<f32>>()?;
                if cost < best.0 {
                    best = (cost, order);
                }
            }
            if best.1 == start {
                break;
            }
        }
        lowering.orders.insert(name, best.1);
    }
    Ok(())
}
