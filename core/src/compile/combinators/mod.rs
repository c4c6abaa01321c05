//! The back end that turns [Core](crate::ir) into combinators.
//!
//! | step | does |
//! |---|---|
//! | [`order`] | chooses the order of each function's parameters |
//! | [`lower`] | leaves only lambdas, applications and rules, as [`code`] |
//! | [`represent`] | says what constructors and effects are on the machine |
//! | [`search`] | abstracts the lambdas away, with the cheapest [`tile`]s |
//! | [`emit`] | makes the graph |

mod code;
mod emit;
mod lower;
mod order;
mod represent;
mod search;
#[cfg(test)]
mod tests;
mod tile;

use rustc_hash::FxHashMap;

use crate::{
    Result,
    ir::{self, Core, Var},
};
use emit::Compiled;
use lower::Lowering;
use search::{Effort, Search};

/// How many steps a thorough search follows from each function.
const WIDTH: usize = 3;
/// The work that all the globals share for being thorough. It is enough for a small program, and a
/// large one would gain only a few percent from more.
const THOROUGH_WORK: usize = 80_000;
/// The work, for each node of a global, after which its search hurries.
const GREEDY_WORK: usize = 150;
/// The work after which every search hurries, so that a vast program stays within the limit.
const HURRIED_WORK: usize = 2_000_000;

/// Abstracts the variables away from the program that starts at `root`.
pub(super) fn translate(mut core: Core, root: Var) -> Result<Compiled> {
    ir::knots(&mut core, root);
    ir::failures(&mut core, root);
    let survey = core.survey(root);
    let candidates = order::candidates(&core, &survey);
    // The small ones come first, and leave what they do not need to the others.
    let sized = |&var: &Var| (core.size(core.globals[&var]) as usize, var);
    let mut globals: Vec<_> = survey.order.iter().map(sized).collect();
    globals.sort();
    let mut lowering = Lowering::new(&mut core);
    order::choose(&mut lowering, &candidates)?;
    let (mut search, mut terms) = (Search::new(WIDTH, Effort::default()), FxHashMap::default());
    let (mut spare, mut nodes) = (THOROUGH_WORK, globals.iter().map(|each| each.0).sum::<usize>());
    for (size, global) in globals {
        let (start, share) = (lowering.code.work, spare / nodes * size);
        let greedy =
            (start + share + GREEDY_WORK.saturating_mul(size).min(HURRIED_WORK)).min(HURRIED_WORK);
        search.effort = Effort { thorough: start + share, greedy };
        for (var, term) in lowering.global(global)? {
            search.cost(&mut lowering.code, term)?;
            terms.insert(var, term);
        }
        (spare, nodes) = (spare - share.min(lowering.code.work - start), nodes - size);
    }
    let code = lowering.code;
    Ok(Compiled { core, code, search, terms, root })
}
