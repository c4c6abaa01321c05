//! The passes from Core to Core that only compiled code wants.
//!
//! | pass | does |
//! |---|---|
//! | [`localise`] | makes a local of each global value that the collector should be able to free |
//! | [`ranges`] | drops the checks for overflow that a comparison has already made |
//! | [`sink`] | moves each `let` toward its uses, where it may need no thunk |
//! | [`lift`] | makes a global of each local function that is called |
//! | [`widen`] | gives a function the argument that its result is always applied to |
//! | [`fuse`] | makes one loop of a loop that makes a list and one that walks it |
//! | [`saturate`] | gives every function, constructor and primitive all of its arguments |

mod fuse;
mod lift;
mod localise;
mod ranges;
mod saturate;
mod sink;
mod widen;

use crate::{
    compile::program::Aim,
    ir::{self, Core, Id, Var},
};

pub(super) fn prepare(core: &mut Core, root: Var, aim: Aim) {
    let division = ir::failures(core, root);
    localise::localise(core, root);
    ranges::ranges(core, root, division);
    rewrite(core, root, sink::sink);
    lift::lift(core, root);
    widen::widen(core, root);
    rewrite(core, root, sink::sink);
    if aim == Aim::Speed {
        lift::lift(core, root);
        fuse::fuse(core, root);
        ranges::ranges(core, root, division);
        rewrite(core, root, sink::sink);
    }
    lift::lift(core, root);
    saturate::saturate(core, root, aim);
}

/// Replaces the value of each global that `root` reaches by what `pass` makes of it.
fn rewrite(core: &mut Core, root: Var, mut pass: impl FnMut(&mut Core, Id) -> Id) {
    for var in core.survey(root).order {
        let value = pass(core, core.globals[&var]);
        core.define(var, value);
    }
}
