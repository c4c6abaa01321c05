//! Makes a global of each checked primitive's fallback.
//!
//! `addOr (\_ _ -> limit "overflow")` is inlined wherever two numbers are added. The fallback hardly
//! ever runs, so it should be written once, and not count toward the size of what holds it.

use crate::ir::tree::{Core, Expr, Id, Var};

/// The most nodes in a fallback that is moved.
const LARGEST: u32 = 200;

pub(super) fn fallbacks(core: &mut Core, root: Var) {
    core.improve(root, |core, _, value| lift(core, value));
}

fn lift(core: &mut Core, id: Id) -> Id {
    let id = core.map(id, lift);
    if let Expr::Apply(function, fallback) = *core.expr(id)
        && let Expr::Primitive(primitive) = *core.expr(function)
        && primitive.has_fallback()
        && (2..=LARGEST).contains(&core.size(fallback))
        && core.is_closed(fallback)
    {
        let global = core.variable("fallback");
        core.define(global, fallback);
        let mention = core.add_at(Expr::Var(global), core.place(function));
        return core.apply(function, &[mention]);
    }
    id
}
