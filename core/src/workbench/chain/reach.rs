//! Whether one term reduces to another, in any order.
//!
//! By the standardisation theorem it is enough to reduce at the head for a while, and then to
//! work within the parts. If the goal has no redex at its head, the head is reduced all the way.
//! Otherwise each number of head steps is tried in turn.

use crate::term::{Goal, Limits, Rewriter, Term, View, rewrite::NEVER};

/// The most redexes of the goal, one within another, that are followed.
const DEEPEST: usize = 100;

struct Search {
    limits: Limits,
    /// The steps and symbols that may still be spent.
    effort: usize,
    /// Whether a branch was given up before it was settled.
    is_cut_short: bool,
}

/// Whether `from` reduces to `to`, if that can be settled with so much effort. Both are pure
/// lambda terms.
pub(super) fn reduces_to(from: &Term, to: &Term, limits: Limits, effort: usize) -> Option<bool> {
    let mut search = Search { limits: limits.with_steps(16), effort, is_cut_short: false };
    // A wrong branch may have no end, so the steps allowed to each grow by rounds.
    while search.effort > 0 && search.limits.steps <= limits.steps {
        let found = search.all(vec![(from.clone(), to)], 0);
        if found || !std::mem::take(&mut search.is_cut_short) {
            return Some(found);
        }
        search.limits.steps *= 8;
    }
    None
}

/// The pairs of arguments, and of what is left, if both terms have `count` arguments to take off.
fn parts<'a>(from: &Term, to: &'a Term, count: usize) -> Option<Vec<(Term, &'a Term)>> {
    let (mut from, mut to, mut pairs) = (from, to, Vec::new());
    for _ in 0..count {
        let (View::App(f, x), View::App(g, y)) = (from.view(), to.view()) else { return None };
        pairs.push((x.clone(), y));
        (from, to) = (f, g);
    }
    pairs.push((from.clone(), to));
    Some(pairs)
}

impl Search {
    fn spend(&mut self, effort: usize) -> bool {
        self.effort = self.effort.saturating_sub(effort + 16);
        self.is_cut_short |= self.effort == 0;
        self.effort > 0
    }

    fn rewriter(&self, term: &Term) -> Rewriter {
        Rewriter::new(term, Goal::WeakHead, self.limits).stopping_at_loops()
    }

    /// Whether the first term of each pair reduces to the second.
    fn all(&mut self, mut pairs: Vec<(Term, &Term)>, depth: usize) -> bool {
        while let Some((from, to)) = pairs.pop() {
            let (head, arguments) = to.spine();
            if matches!(head.view(), View::Lambda(..)) && !arguments.is_empty() {
                if from != *to && !self.reaches_redex(&from, to, arguments.len(), depth) {
                    return false;
                }
                continue;
            }
            let Some(from) = self.weak_head_form(from) else { return false };
            let Some(mut parts) = parts(&from, to, arguments.len()) else { return false };
            match (parts.pop().as_ref().map(|(own, _)| (own, own.view())), head.view()) {
                (Some((_, View::Lambda(_, a))), View::Lambda(_, b)) => pairs.push((a.clone(), b)),
                (Some((own, _)), _) if own == head => pairs.append(&mut parts),
                _ => return false,
            }
        }
        true
    }

    fn weak_head_form(&mut self, term: Term) -> Option<Term> {
        let (head, arguments) = term.spine();
        if arguments.is_empty() || !matches!(head.view(), View::Lambda(..)) {
            return self.spend(arguments.len()).then_some(term);
        }
        let mut rewriter = self.rewriter(&term);
        let has_form = rewriter.run(&NEVER).is_ok();
        self.is_cut_short |= !has_form && rewriter.period().is_none();
        (self.spend(term.size() + rewriter.steps() as usize) && has_form).then(|| rewriter.term())
    }

    /// Whether `from` reduces to `to`, which is a lambda with `count` arguments.
    fn reaches_redex(&mut self, from: &Term, to: &Term, count: usize, depth: usize) -> bool {
        if depth == DEEPEST {
            self.is_cut_short = true;
            return false;
        }
        let mut rewriter = self.rewriter(from);
        while self.spend(rewriter.size()) {
            if parts(&rewriter.term(), to, count).is_some_and(|pairs| self.all(pairs, depth + 1)) {
                return true;
            }
            match rewriter.step() {
                Ok(true) => {}
                end => {
                    self.is_cut_short |= end.is_err() && rewriter.period().is_none();
                    break;
                }
            }
        }
        false
    }
}
