//! Random programs in Core, held to an interpreter before and after each pass, and on both back ends.

mod generate;
mod interpret;

use rustc_hash::FxHashSet;

use crate::{
    compile::{
        Program,
        code::Optimised,
        program::{Aim, CodeSource},
    },
    ir::{self, Core, Expr, PASSES, Var},
    machine::{self, Options, Transcript},
};
use interpret::{Outcome, interpret};

fn on_machine(core: &Core, root: Var) -> Outcome {
    run(&super::translate(core.clone(), root).unwrap().program().unwrap())
}

fn run(program: &Program) -> Outcome {
    let (mut options, mut transcript) = (Options::default(), Transcript::default());
    options.max_steps = Some(50_000_000);
    transcript.input.extend(interpret::INPUT);
    let outcome = machine::run(program, &options, &mut transcript).outcome;
    // The generator makes no failure but those that have a place.
    assert!(outcome.as_ref().err().is_none_or(|error| error.span().is_some()), "{outcome:?}");
    Outcome { output: transcript.output, has_failed: outcome.is_err() }
}

/// Whether each variable is bound in one place, and is used only if it is bound.
fn is_well_bound(core: &Core, root: Var) -> bool {
    let mut bound: FxHashSet<Var> = core.globals.keys().copied().collect();
    let nodes = core.survey(root).order.into_iter().flat_map(|var| core.walk(core.globals[&var]));
    nodes.into_iter().all(|id| {
        let mut is_new = true;
        core.expr(id).binders(|var| is_new &= bound.insert(var));
        is_new && !matches!(core.expr(id), Expr::Var(var) if !bound.contains(var))
    })
}

#[test]
fn no_pass_changes_what_a_program_does() {
    let times = std::env::var("ZXSKI_FUZZ").ok().and_then(|it| it.parse().ok()).unwrap_or(1);
    let mut changes = [0; PASSES.len() + 1];
    let (mut finished, mut failed) = (0, 0);
    for seed in 0..150 * times {
        let (mut core, root) = generate::program(seed);
        let Some(expected) = interpret(&core, root) else { continue };
        *(if expected.has_failed { &mut failed } else { &mut finished }) += 1;
        let mut text = core.print(root);
        if seed % 4 == 0 {
            assert_eq!(on_machine(&core, root), expected, "seed {seed}, as it is:\n{text}");
        }
        let mut optimised = core.clone();
        ir::optimise(&mut optimised, root);
        let knots: (&str, fn(&mut Core, Var)) = ("knots", ir::knots);
        for ((name, pass), changes) in PASSES.into_iter().chain([knots]).zip(&mut changes) {
            pass(&mut core, root);
            let before = std::mem::replace(&mut text, core.print(root));
            let story = || format!("seed {seed}: `{name}` made\n{text}\nof\n{before}");
            assert!(is_well_bound(&core, root), "{}", story());
            assert_eq!(interpret(&core, root).as_ref(), Some(&expected), "{}", story());
            *changes += usize::from(text != before);
        }
        assert_eq!(on_machine(&core, root), expected, "seed {seed}, optimised:\n{text}");
        for aim in [Aim::Speed, Aim::Size] {
            let code = Optimised::new(&optimised, root).translate(aim).unwrap();
            assert_eq!(run(&code), expected, "seed {seed}, as code for {aim:?}:\n{text}");
        }
    }
    assert!(finished > 50 && failed > 5, "{finished} finished, and {failed} failed");
    assert!(!changes.contains(&0), "a pass had nothing to do: {changes:?}");
}
