//! The back end that turns [Core](crate::ir) into [steps](crate::spec::steps).
//!
//! | stage | does |
//! |---|---|
//! | [`prepare`] | rewrites Core until it has only global functions and whole calls |
//! | [`demand`] | finds what is sure to be evaluated, and what to |
//! | [`lower`] | makes a [`flow`] graph of each routine, and chooses how each value is held |
//! | [`place`] | puts the words of a flow graph in registers and on the stack |
//! | [`tidy`] | removes needless jumps, and ends that are alike |
//! | [`checks`] | makes each loop count its turns |

mod checks;
mod demand;
mod flow;
mod lower;
mod place;
mod prepare;
mod survey;
mod tidy;

use flow::refusal;

use crate::{
    Result,
    compile::program::{Aim, CodeSource, Program, Style},
    ir::{Core, Var},
    spec::{
        MAX_OPERANDS,
        steps::{Code, Routine, Source, Step},
    },
};

/// The most nodes of Core that could be code in a Z80's memory.
const MOST_NODES: u32 = 16_000;

/// An optimised program and its root, or the reason why it can have no code.
#[derive(Debug)]
pub(super) struct Optimised(Result<(Core, Var)>);

impl Optimised {
    pub(super) fn new(core: &Core, root: Var) -> Optimised {
        let sizes = core.survey(root).order.into_iter().map(|var| core.size(core.globals[&var]));
        Optimised(match sizes.fold(0, u32::saturating_add) {
            _ if core.origin.is_untyped => Err(refusal("it has no type")),
            ..=MOST_NODES => Ok((core.clone(), root)),
            _ => Err(refusal("it is too big")),
        })
    }
}

impl CodeSource for Optimised {
    fn translate(&self, aim: Aim) -> Result<Program> {
        let (mut core, root) = self.0.clone()?;
        prepare::prepare(&mut core, root, aim);
        let survey = survey::Survey::new(&core, root);
        let demands = demand::Demands::new(&core, &survey);
        let lowered = lower::lower(&core, &survey, &demands, aim)?;
        let (mut routines, mut entries, mut depths) = (Vec::new(), Vec::new(), Vec::new());
        for lower::Lowered { flow, name, atom, heat, is_hurried } in lowered.routines {
            let (blocks, depth) = place::place(&flow, is_hurried)?;
            routines.push(Routine { name, atom, heat, is_hurried, steps: tidy::tidy(blocks) });
            depths.push(depth);
            entries.push(flow.entry());
        }
        let stride = checks::add_checks(&mut routines, entries, &depths)?;
        let source = core.places.source().lines().map(String::from).collect();
        let roots = lowered.roots.len() as u16;
        let code =
            Code { roots, slots: slots(&routines), routines, text: lowered.text, stride, source };
        let mut program = lowered.graph.finish(&lowered.roots, Style::Text).with_code(code);
        program.origin = core.origin;
        Ok(program)
    }
}

/// A device may look at all the slots that could be its operands.
fn slots(routines: &[Routine]) -> u16 {
    let used = routines.iter().flat_map(|routine| &routine.steps).map(|step| match *step {
        Step::Store(slot, _) | Step::Load(_, Source::Slot(slot)) => slot + 1,
        _ => 0,
    });
    used.fold(MAX_OPERANDS as u16, u16::max)
}
