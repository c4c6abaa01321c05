//! Uses a global in place of any other name for it.
//!
//! A method is often just another name for a function that calls the method again. Until that name
//! is gone, the function does not look like a loop.

use crate::ir::tree::{Core, Expr, Id, Var};

/// The longest chain of names that is followed. A longer one may be a ring.
const LONGEST: usize = 16;

pub(super) fn aliases(core: &mut Core, root: Var) {
    core.improve(root, |core, _, value| rename(core, value));
}

fn rename(core: &mut Core, id: Id) -> Id {
    let Expr::Var(first) = *core.expr(id) else { return core.map(id, rename) };
    let (mut var, mut place) = (first, core.place(id));
    for _ in 0..LONGEST {
        match core.globals.get(&var).map(|&value| (core.expr(value), value)) {
            Some((&Expr::Var(other), value)) => (var, place) = (other, core.place(value).or(place)),
            _ if var == first => break,
            _ => return core.add_at(Expr::Var(var), place),
        }
    }
    id
}
