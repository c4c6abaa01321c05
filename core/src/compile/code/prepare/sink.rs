//! Moves each `let` toward its uses, so that a branch builds only the thunks that it needs.
//!
//! A value that is only ever the result of a branch, as what follows a failed pattern is, needs no
//! thunk at all. It becomes a function, and its uses become jumps. A `let` enters no lambda but a
//! continuation, since in any other its work might be repeated.

use rustc_hash::FxHashMap;

use crate::{
    compile::code::survey::{arity, is_selection},
    ir::{Core, Expr, Id, Var, deep},
};

/// The most nodes in a value that is copied into each branch that uses it.
const COPIED: u32 = 7;

pub(super) fn sink(core: &mut Core, id: Id) -> Id {
    let id = core.map(id, sink);
    match *core.expr(id) {
        // A selection has to stay beside its pair, and a function is lifted from where it stands.
        Expr::Let(_, value, _) if is_selection(core, value) => id,
        Expr::Let(_, value, _) if matches!(core.expr(value), Expr::Lambda(..)) => id,
        Expr::Let(var, value, body) if is_trivial(core, value) => replace(core, var, value, body),
        Expr::Let(var, _, body) if !core.mentions(body).any(|used| used == var) => body,
        Expr::Let(var, value, body) => bind(core, var, value, body),
        _ => id,
    }
}

/// Whether `id` is another variable, or a function that has some of its arguments, as atoms.
fn is_trivial(core: &Core, id: Id) -> bool {
    let (head, arguments) = core.spine(id);
    matches!(*core.expr(head), Expr::Var(var) if arguments.len() < arity(core, var).max(1))
        && arguments.iter().all(|&argument| core.expr(argument).is_atom())
}

pub(super) fn uses(core: &Core, var: Var, id: Id) -> usize {
    core.mentions(id).filter(|&used| used == var).count()
}

/// How many children of `expr` come before those that are its result.
pub(super) fn first_result(expr: &Expr) -> usize {
    match expr {
        Expr::Let(..) | Expr::Seq(..) | Expr::Case(..) => 1,
        Expr::Rec(bindings, _) => bindings.len(),
        _ => usize::MAX,
    }
}

fn results(core: &Core, var: Var, id: Id) -> usize {
    let expr = core.expr(id);
    let inner = expr.children().skip(first_result(expr)).map(|id| deep(|| results(core, var, id)));
    inner.sum::<usize>() + usize::from(*expr == Expr::Var(var))
}

/// Those of `parts` that use `var`, as some do. The largest is searched only if another is found to.
fn users(core: &Core, var: Var, parts: &[Id]) -> Vec<Id> {
    let is_user = |&id: &Id| core.mentions(id).any(|used| used == var);
    let largest = parts.iter().copied().max_by_key(|&id| core.size(id));
    match parts.iter().any(|id| Some(*id) != largest && is_user(id)) {
        true => parts.iter().copied().filter(is_user).collect(),
        false => parts.iter().copied().filter(|&id| Some(id) == largest).collect(),
    }
}

/// `let var = value in body`, as far in as it can go. `body` uses `var`.
fn bind(core: &mut Core, var: Var, value: Id, body: Id) -> Id {
    let expr = core.expr(body).clone();
    let users = users(core, var, &Vec::from_iter(expr.children()));
    let is_in_results = expr.children().take(first_result(&expr)).all(|id| !users.contains(&id));
    let is_shut = match expr {
        Expr::Lambda(..) => true,
        Expr::Rec(..) => !is_in_results,
        Expr::Let(_, other, _) => !is_in_results && is_selection(core, other),
        // The arguments of a call have to stay beside its function.
        Expr::Apply(function, _) => users == [function],
        _ => false,
    };
    match users[..] {
        _ if expr == Expr::Var(var) => value,
        [only] if core.is_continuation(body) => {
            core.map(body, |core, _| bind(core, var, value, only))
        }
        [_] if is_shut && matches!(expr, Expr::Apply(..)) => in_call(core, var, value, body),
        [only] if !is_shut && (is_in_results || may_enter(core, only)) => core.map(
            body,
            |core, child| {
                if child == only { bind(core, var, value, child) } else { child }
            },
        ),
        [_, _, ..] if is_in_results && core.size(value) <= COPIED => {
            core.map(body, |core, child| {
                if !users.contains(&child) {
                    return child;
                }
                let (twin, value) = (core.namesake(var), core.copy(value));
                let child = core.copy_to(child, None, &mut FxHashMap::from_iter([(var, twin)]));
                bind(core, twin, value, child)
            })
        }
        _ if results(core, var, body) == uses(core, var, body) => {
            let (unused, nothing) = (core.variable("_"), core.number(0));
            let (function, call) = (core.lambda(&[unused], value), core.call(var, &[nothing]));
            let body = replace(core, var, call, body);
            core.bind(var, function, body)
        }
        _ => core.bind(var, value, body),
    }
}

/// Whether a `let` round `id` would leave it as plain to see. A function or a constructor would be
/// hidden in a thunk.
fn may_enter(core: &Core, id: Id) -> bool {
    core.is_continuation(id) || !matches!(core.head(id).0, Expr::Lambda(..) | Expr::Constructor(_))
}

/// The same for a `call`: the `let` goes round the one argument that uses it, if there is just one.
fn in_call(core: &mut Core, var: Var, value: Id, call: Id) -> Id {
    let (head, mut arguments) = core.spine(call);
    let users: Vec<_> =
        (0..arguments.len()).filter(|&at| uses(core, var, arguments[at]) > 0).collect();
    match users[..] {
        [] if *core.expr(head) == Expr::Var(var) => core.apply(value, &arguments),
        [at] if uses(core, var, head) == 0 && may_enter(core, arguments[at]) => {
            arguments[at] = deep(|| bind(core, var, value, arguments[at]));
            core.apply(head, &arguments)
        }
        _ => core.bind(var, value, call),
    }
}

fn replace(core: &mut Core, var: Var, new: Id, id: Id) -> Id {
    match *core.expr(id) == Expr::Var(var) {
        true => new,
        false => core.map(id, |core, child| replace(core, var, new, child)),
    }
}
