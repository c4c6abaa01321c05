//! What can be seen of a program's globals at a glance: which fail, and which run often.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Core, Expr, Id, Primitive, Var, deep, groups};

pub(super) struct Survey {
    pub root: Var,
    /// The globals that use each other, each group after those that it uses.
    pub groups: Vec<Vec<Var>>,
    pub recursive: FxHashSet<Var>,
    /// The globals that stop the run, once they have all of their arguments.
    failing: FxHashSet<Var>,
    /// How many loops each global is in, at the most.
    heat: FxHashMap<Var, u32>,
}

impl Survey {
    pub fn new(core: &Core, root: Var) -> Survey {
        let order = core.survey(root).order;
        let index: FxHashMap<Var, usize> = order.iter().copied().zip(0..).collect();
        let used = |var| core.mentions(core.globals[var]).filter_map(|it| index.get(&it).copied());
        let uses: Vec<Vec<usize>> = order.iter().map(|var| used(var).collect()).collect();
        let (groups, (recursive, failing, heat)) = (groups(&uses), Default::default());
        let named = groups.iter().map(|group| group.iter().map(|&at| order[at]).collect());
        let mut survey = Survey { root, groups: named.collect(), recursive, failing, heat };
        for &at in groups.iter().flatten() {
            if survey.fails(core, core.parameters(core.globals[&order[at]]).1) {
                survey.failing.insert(order[at]);
            }
        }
        survey.heat.insert(root, 0);
        for group in groups.iter().rev() {
            let is_loop = group.len() > 1 || uses[group[0]].contains(&group[0]);
            survey.recursive.extend(group.iter().filter(|_| is_loop).map(|&at| order[at]));
            // What only a failure reaches has no heat, however it loops.
            let outside = group.iter().filter_map(|&at| survey.heat.remove(&order[at])).max();
            let Some(heat) = outside.map(|heat| heat + u32::from(is_loop)) else { continue };
            for &at in group.iter().filter(|&&at| !survey.failing.contains(&order[at])) {
                for &used in uses[at].iter().chain([&at]) {
                    let known = survey.heat.entry(order[used]).or_default();
                    *known = heat.max(*known);
                }
            }
        }
        survey
    }

    pub fn heat(&self, global: Var) -> u32 {
        self.heat.get(&global).copied().unwrap_or(0)
    }

    /// Whether a run that does not fail can reach it.
    pub fn is_reached(&self, global: Var) -> bool {
        self.heat.contains_key(&global)
    }

    pub fn is_failing(&self, global: Var) -> bool {
        self.failing.contains(&global)
    }

    /// Whether evaluating `id` stops the run, whichever way it goes.
    pub fn fails(&self, core: &Core, id: Id) -> bool {
        match core.head(id) {
            (Expr::Primitive(Primitive::Announce), count) => count > 0,
            (Expr::Var(var), count) => self.is_failing(*var) && count >= arity(core, *var),
            (&(Expr::Let(_, _, body) | Expr::Rec(_, body) | Expr::Seq(_, body)), _) => {
                deep(|| self.fails(core, body))
            }
            (case @ Expr::Case(..), _) => {
                case.children().skip(1).all(|body| deep(|| self.fails(core, body)))
            }
            _ => false,
        }
    }

    /// Whether the operands of a checked primitive with this `fallback` are always numbers. They are
    /// if the fallback has nothing to do with any other but to stop the run.
    pub fn takes_numbers(&self, core: &Core, fallback: Id) -> bool {
        match core.head(fallback) {
            (Expr::Var(var), count) => self.is_failing(*var) && count + 2 >= arity(core, *var),
            _ => self.fails(core, core.parameters(fallback).1),
        }
    }
}

/// How many parameters `var` has, if it is a global.
pub(super) fn arity(core: &Core, var: Var) -> usize {
    core.globals.get(&var).map_or(0, |&value| core.parameters(value).0.len())
}

/// The local variables that `id` uses and does not bind, in the order of their first uses.
pub(super) fn free_variables(core: &Core, id: Id) -> Vec<Var> {
    let (mut seen, mut free, mut pending) = (FxHashSet::default(), Vec::new(), vec![id]);
    while let Some(id) = pending.pop() {
        core.expr(id).binders(|var| _ = seen.insert(var));
        if let Expr::Var(var) = *core.expr(id)
            && !core.globals.contains_key(&var)
            && seen.insert(var)
        {
            free.push(var);
        }
        let first = pending.len();
        pending.extend(core.expr(id).children());
        pending[first..].reverse();
    }
    free
}

/// Whether `id` is the selection of a field, which the collector may make.
pub(super) fn is_selection(core: &Core, id: Id) -> bool {
    matches!(core.head(id), (Expr::Primitive(Primitive::First | Primitive::Second), 1))
}
