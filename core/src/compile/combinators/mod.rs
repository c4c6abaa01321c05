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
mod shape;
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
use search::Search;

/// How much work the last search may do before it hurries.
const SEARCH_WORK: usize = 1_000_000;
/// How many steps it follows from each function until then.
const WIDTH: usize = 3;

/// Abstracts the variables away from the program that starts at `root`.
pub(super) fn translate(mut core: Core, root: Var) -> Result<Compiled> {
    ir::knots(&mut core, root);
    ir::failures(&mut core, root);
    let globals = core.survey(root).order;
    let candidates = order::candidates(&core, &globals);
    let mut lowering = Lowering::new(&mut core);
    order::choose(&mut lowering, &candidates)?;
    let mut search = Search::new(WIDTH, lowering.code.work + SEARCH_WORK);
    let mut terms = FxHashMap::default();
    for global in globals {
        for (var, term) in lowering.global(global)? {
            search.cost(&mut lowering.code, term)?;
            terms.insert(var, term);
        }
    }
    let code = lowering.code;
    Ok(Compiled { core, code, search, terms, root })
}
