//! Makes a local of each global value that could grow, such as `primes = sieve [2 ..]`.
//!
//! A global is a root, and would keep every item that was ever made. As a local of the root, it is
//! held only by the work that still needs it. A function that uses it goes with it, if that function
//! is itself used in one place. A value that a more widely used function needs stays a root.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    compile::code::survey::{Survey, arity},
    ir::{Core, Var, seems_small},
};

pub(super) fn localise(core: &mut Core, root: Var) {
    let survey = Survey::new(core, root);
    let order = survey.groups.concat();
    let mut users = FxHashMap::<Var, Vec<Var>>::default();
    for &user in &order {
        let used = core.mentions(core.globals[&user]).filter(|&used| used != user);
        used.for_each(|used| users.entry(used).or_default().push(user));
    }
    users.entry(root).or_default();

    let is_shared = |var: &Var| arity(core, *var) > 0 && users[var].len() > 1;
    let mut pending: Vec<Var> = order.iter().copied().filter(is_shared).collect();
    let mut staying = FxHashSet::default();
    while let Some(var) = pending.pop() {
        if core.globals.contains_key(&var) && staying.insert(var) {
            pending.extend(core.mentions(core.globals[&var]));
        }
    }

    let may_grow = |var: &Var| {
        let value = core.globals[var];
        let is_work = arity(core, *var) == 0
            && !core.expr(value).is_atom()
            && core.construction(value).is_none();
        is_work && !survey.is_failing(*var) && !seems_small(core, &FxHashMap::default(), value)
    };
    pending = order.iter().copied().filter(|var| !staying.contains(var) && may_grow(var)).collect();
    let mut moving = FxHashSet::default();
    while let Some(var) = pending.pop() {
        if var != root && moving.insert(var) {
            pending.extend(&users[&var]);
        }
    }
    let moved = order.into_iter().filter(|var| moving.contains(var));
    let bindings: Vec<_> = moved.filter_map(|var| core.globals.remove_entry(&var)).collect();
    let value = core.bind_recursive(&bindings, core.globals[&root]);
    core.define(root, value);
}
