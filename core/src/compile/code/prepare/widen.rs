//! Gives a function one more parameter, if its result is always applied at once.
//!
//! An action of Haskell is a function of what comes after it, so a loop of actions would otherwise make
//! a closure at each turn, only to apply it.

use rustc_hash::FxHashSet;

use super::sink::first_result;
use crate::{
    compile::code::survey::arity,
    ir::{Core, Expr, Id, Var, deep},
};

/// The most parameters that a function gains.
const ROUNDS: usize = 3;

pub(super) fn widen(core: &mut Core, root: Var) {
    for _ in 0..ROUNDS {
        let order = core.survey(root).order;
        let mut narrow =
            FxHashSet::from_iter(order.iter().copied().filter(|&var| arity(core, var) == 0));
        // A call that is a function's result is applied only if that function's own calls are.
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, narrow.len()) != narrow.len() {
            for &var in &order {
                let (body, is_applied) =
                    (core.parameters(core.globals[&var]).1, !narrow.contains(&var));
                find_narrow(core, body, is_applied, &mut narrow);
            }
        }
        let wide: Vec<_> = order.into_iter().filter(|var| !narrow.contains(var)).collect();
        if wide.is_empty() {
            return;
        }
        for var in wide {
            let ((mut parameters, body), extra) =
                (core.parameters(core.globals[&var]), core.variable("x"));
            parameters.push(extra);
            let body = apply_to(core, body, extra);
            let function = core.lambda(&parameters, body);
            core.define(var, function);
        }
    }
}

/// Notes each function that `id` uses with no argument beyond its own.
fn find_narrow(core: &Core, id: Id, is_applied: bool, narrow: &mut FxHashSet<Var>) {
    let (head, arguments) = core.spine(id);
    let (expr, given) = (core.expr(head), arguments.len() + usize::from(is_applied));
    arguments.into_iter().for_each(|id| deep(|| find_narrow(core, id, false, narrow)));
    if let Expr::Var(var) = *expr
        && core.globals.contains_key(&var)
        && given <= arity(core, var)
    {
        narrow.insert(var);
    }
    for (at, child) in expr.children().enumerate() {
        let is_applied = match *expr {
            Expr::Let(var, _, body) if at == 0 => {
                is_only_applied(core, var, body, given > 0) && does_little(core, child)
            }
            _ => at >= first_result(expr) && given > 0,
        };
        deep(|| find_narrow(core, child, is_applied, narrow));
    }
}

fn is_only_applied(core: &Core, var: Var, id: Id, is_applied: bool) -> bool {
    let expr = core.expr(id);
    let mut children = expr.children().enumerate();
    (is_applied || *expr != Expr::Var(var))
        && children.all(|(at, child)| {
            let is_function = at == 0 && matches!(expr, Expr::Apply(..));
            deep(|| {
                is_only_applied(
                    core,
                    var,
                    child,
                    is_function || is_applied && at >= first_result(expr),
                )
            })
        })
}

/// Whether `call` has atoms for arguments, and only looks at them on its way to a lambda. It can then
/// be made again at each use.
fn does_little(core: &Core, call: Id) -> bool {
    let (head, arguments) = core.spine(call);
    let Expr::Var(function) = *core.expr(head) else { return false };
    let Some(&value) = core.globals.get(&function) else { return false };
    let is_slight = |id| {
        let (head, arguments) = core.spine(id);
        let is_known =
            matches!(*core.expr(head), Expr::Var(var) if var == function || arguments.is_empty());
        is_known && arguments.iter().all(|&id| core.expr(id).is_atom())
    };
    let mut pending = vec![core.parameters(value).1];
    while let Some(id) = pending.pop() {
        match core.expr(id) {
            Expr::Lambda(..) => {}
            choice @ (&Expr::Let(_, first, _) | &Expr::Seq(first, _) | &Expr::Case(first, ..))
                if is_slight(first) =>
            {
                pending.extend(choice.children().skip(1));
            }
            _ if is_slight(id) => {}
            _ => return false,
        }
    }
    arguments.len() == arity(core, function) && is_slight(call)
}

/// `id` applied to `argument`, which goes to each of its ends.
fn apply_to(core: &mut Core, id: Id, argument: Var) -> Id {
    let (first, mut at, mention) = (first_result(core.expr(id)), 0, core.mention(argument));
    match *core.expr(id) {
        Expr::Lambda(var, body) => {
            core.copy_to(body, None, &mut [(var, argument)].into_iter().collect())
        }
        _ if first == usize::MAX => core.apply(id, &[mention]),
        _ => core.map(id, |core, child| {
            at += 1;
            if at > first { apply_to(core, child, argument) } else { child }
        }),
    }
}
