//! A random `fun` program as compiled code: the Z80 is held to the twin, and the twin to combinators.

use std::sync::Arc;

use fastrand::Rng;
use zxski_core::{
    ErrorKind, Result,
    compile::{Aim, Program, compile, random_fun},
    machine::{self, Options, Transcript},
    notation::Lang,
    spec::SPARE_CELLS,
};
use zxski_z80_target::{Runtime, format::Target};

use super::{
    report::Difference,
    trial::{Trial, Verdict},
};
use crate::image;

const MOST_TEXT: u64 = 2000;
/// The steps that each back end is given to show what it writes.
const OUTPUT_STEPS: u64 = 200_000;

/// Compares the next program of `random`, and gives its trial and its text.
pub(super) fn compare(
    random: &mut Rng,
    mut options: Options,
    target: Target,
    runtime: &Runtime,
) -> Result<(Trial, String)> {
    let (text, graph, aim, code) = loop {
        let text = random_fun(random.u64(..));
        let (graph, aim) =
            (compile(&text, Lang::Fun)?, [Aim::Speed, Aim::Size][random.usize(..3) / 2]);
        let code = graph.to_code(aim)?;
        // The 16K has no room for the longest.
        if target != Target::Spectrum16 || code.code().is_some_and(|it| it.steps().count() < 1200) {
            break (text, graph, aim, Arc::new(code));
        }
    };
    let least = code.cells() + code.reserved_cells() + usize::from(SPARE_CELLS);
    let cells =
        [random.usize(..60), random.usize(..300), random.usize(..1500)][random.usize(..3)] + least;
    options.every_step |= random.u32(..6) == 0;
    let built = image::of_program(&code, target, Some(cells), runtime)?;
    let mut trial = Trial::new(code.clone(), built.into(), options, MOST_TEXT)?;
    trial.has_input_ended = true;
    trial.advance(u64::MAX)?;
    if let (Some(Verdict::Same(_)), Some(difference)) =
        (&trial.verdict, unlike_output(&graph, &code))
    {
        trial.verdict = Some(Verdict::Different(difference));
    }
    Ok((trial, format!("-- compiled for {aim:?}, with {cells} cells\n{text}")))
}

/// Of two things that fail or never end, either back end may come to either first. So one that has
/// met a limit is held only to what it has written.
fn unlike_output(graph: &Program, code: &Program) -> Option<Difference> {
    let run = |program| {
        let (mut options, mut transcript) = (Options::default(), Transcript::default());
        options.max_steps = Some(OUTPUT_STEPS);
        let outcome = machine::run(program, &options, &mut transcript).outcome;
        (String::from_utf8_lossy(&transcript.output).into_owned(), outcome.map_err(|it| it.kind()))
    };
    let [graph, code] = [graph, code].map(run);
    let is_cut = |run: &(String, _), other: &(String, _)| {
        run.1 == Err(ErrorKind::Limit) && other.0.starts_with(&run.0)
    };
    (graph != code && !is_cut(&graph, &code) && !is_cut(&code, &graph)).then(|| Difference {
        step: 0,
        cell: None,
        what: "the output, which the first has on combinators,".into(),
        native16: format!("{graph:?}"),
        z80: format!("{code:?}"),
    })
}
