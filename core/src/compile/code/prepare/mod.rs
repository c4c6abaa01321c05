//! The passes from Core to Core that only compiled code wants.
//!
//! | pass | does |
//! |---|---|
//! | [`localise`] | makes a local of each global value that the collector should be able to free |
//! | [`ranges`] | drops the checks for overflow that a comparison has already made |
//! | [`sink`] | moves each `let` toward its uses, where it may need no thunk |
//! | [`lift`] | makes a global of each local function that is called |
//! | [`saturate`] | gives every function, constructor and primitive all of its arguments |

mod lift;
mod localise;
mod ranges;
mod saturate;
mod sink;

use crate::{
    compile::program::Aim,
    ir::{self, Core, Id, Var},
};

pub(super) fn prepare(core: &mut Core, root: Var, aim: Aim) {
    let undivided = ir::failures(core, root);
    localise::localise(core, root);
    ranges::ranges(core, root, undivided);
    rewrite(core, root, sink::sink);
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
