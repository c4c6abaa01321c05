//! Takes static parameters out of loops.
//!
//! A *static* parameter is passed on unchanged by each call that a function makes to itself. It is
//! bound once, outside a local loop, and is not routed again at each turn:
//!
//! ```text
//! map f xs = .. map f rest ..      becomes      map f xs = let go xs = .. go rest .. in go xs
//! ```
//!
//! `map` is then not recursive, so it can be inlined where `f` is known.

use crate::ir::tree::{Core, Expr, Id, Var, deep};

/// A function with more nodes than this is left as it is.
const LARGEST: u32 = 2_000;

pub(super) fn statics(core: &mut Core, root: Var) {
    core.improve(root, |core, name, function| {
        let function = locals(core, function);
        split(core, name, function).unwrap_or(function)
    });
}

fn locals(core: &mut Core, id: Id) -> Id {
    let id = core.map(id, locals);
    if let Expr::Rec(ref bindings, body) = *core.expr(id)
        && let [(name, function)] = bindings[..]
        && let Some(outer) = split(core, name, function)
    {
        return core.bind(name, outer, body);
    }
    id
}

/// The arguments of each use of `name`.
fn calls(core: &Core, name: Var, body: Id) -> Vec<Vec<Id>> {
    let (mut pending, mut calls) = (vec![body], Vec::new());
    while let Some(id) = pending.pop() {
        let (head, arguments) = core.spine(id);
        pending.extend(core.expr(head).children().chain(arguments.iter().copied()));
        if *core.expr(head) == Expr::Var(name) {
            calls.push(arguments);
        }
    }
    calls
}

fn split(core: &mut Core, name: Var, function: Id) -> Option<Id> {
    let (parameters, body) = core.parameters(function);
    if parameters.len() < 2 || core.size(function) > LARGEST {
        return None;
    }
    let calls = calls(core, name, body);
    let is_static = |(at, &var): (usize, &Var)| {
        let passes_it = |call: &Vec<Id>| {
            call.len() >= parameters.len() && *core.expr(call[at]) == Expr::Var(var)
        };
        calls.iter().all(passes_it)
    };
    let statics: Vec<bool> = parameters.iter().enumerate().map(is_static).collect();
    if !statics.contains(&true) || !statics.contains(&false) {
        return None;
    }
    let go = core.namesake(name);
    let body = redirect(core, body, name, go, &statics);
    let (mut outer, mut inner, mut first) = (parameters.clone(), Vec::new(), Vec::new());
    for (var, _) in outer.iter_mut().zip(&statics).filter(|(_, is_static)| !**is_static) {
        inner.push(*var);
        *var = core.namesake(*var);
        first.push(core.mention(*var));
    }
    let (looping, start) = (core.lambda(&inner, body), core.call(go, &first));
    let body = core.bind_knot(go, looping, start);
    Some(core.lambda(&outer, body))
}

/// Turns each call of `name` into one of `go`, without the static arguments.
fn redirect(core: &mut Core, id: Id, name: Var, go: Var, statics: &[bool]) -> Id {
    let (head, arguments) = core.spine(id);
    let is_call = *core.expr(head) == Expr::Var(name);
    let visit = |core: &mut Core, id| deep(|| redirect(core, id, name, go, statics));
    let head = if is_call { core.mention(go) } else { core.map(head, visit) };
    let kept = arguments.iter().enumerate();
    let kept = kept.filter(|&(at, _)| !is_call || statics.get(at) != Some(&true));
    let arguments: Vec<_> = kept.map(|(_, &argument)| visit(core, argument)).collect();
    core.apply(head, &arguments)
}
