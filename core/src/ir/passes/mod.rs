//! The passes. Each takes a program in Core, and leaves one that does the same.
//!
//! | pass | does |
//! |---|---|
//! | [`aliases`] | uses a global in place of any other name for it |
//! | [`fallbacks`] | makes a global of each checked primitive's fallback |
//! | [`simplify`] | inlines, folds constants, and takes known constructors apart |
//! | [`statics`] | binds what a loop passes on unchanged outside it |
//! | [`accumulators`] | finds strict parameters, and evaluates those that would pile up work |
//! | [`selectors`] | shares the selections from a pair, where the collector can resolve them |
//! | [`knots`] | leaves no local definitions that use each other |
//! | [`failures`] | gives each failure its place, and the code that writes its message |
//!
//! A back end needs the last two, and the others only make a program better. Each visits only the
//! globals that the root reaches, which is how what is unused is removed.

mod accumulators;
mod aliases;
mod failures;
mod fallbacks;
mod knots;
mod selectors;
mod simplify;
mod statics;

pub(crate) use failures::{Division, failures};
pub(crate) use knots::knots;

use super::tree::{Core, Var};

type Pass = fn(&mut Core, Var);

/// The passes that make a program better, in the order in which they run.
pub(crate) const PASSES: [(&str, Pass); 7] = [
    ("fallbacks", fallbacks::fallbacks),
    ("tidy", simplify::tidy),
    ("aliases", aliases::aliases),
    ("statics", statics::statics),
    ("simplify", simplify::simplify),
    ("accumulators", accumulators::accumulators),
    ("selectors", selectors::selectors),
];

/// Rewrites the globals that `root` reaches, so that they do the same with less work.
pub fn optimise(core: &mut Core, root: Var) {
    PASSES.iter().for_each(|(_, pass)| pass(core, root));
}
