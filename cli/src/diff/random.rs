//! `diff --random`: many generated programs, half of them on a heap that barely holds them.

use fastrand::Rng;
use indicatif::ProgressBar;
use serde_json::json;
use zxski_core::{
    Result,
    compile::{Program, Sample},
    machine::Options,
    spec::{Fault, SPARE_CELLS},
};
use zxski_z80_target::Built;

use super::{
    Finding,
    compare::{Difference, Trial},
};
use crate::machine::Execution;

/// How much text of each program is compared.
const MAX_TEXT: u64 = 500;
const INPUT: &[u8] = b"zx\n\xFF";

/// Makes the image of a program, with at most so many cells.
type Builder<'a> = &'a dyn Fn(&Program, Option<usize>) -> Result<Built>;

pub(super) fn compare(count: u64, seed: u64, options: Options, build: Builder) -> Result<Finding> {
    let (mut random, progress) = (Rng::with_seed(seed), ProgressBar::new(count));
    let (mut reductions, mut collections, mut out_of_cells, mut t_states) = (0, 0, 0, 0);
    for _ in 0..count {
        let sample = Sample::new(random.u64(..));
        let spare = random.bool().then(|| usize::from(SPARE_CELLS) + random.usize(..100));
        let attempt = |sample: &Sample| attempt(sample, spare, options, build);
        match attempt(&sample)? {
            Ok(Execution { report, time, .. }) => {
                reductions += report.stats.reductions;
                collections += report.stats.collections;
                t_states += time.map_or(0, |time| time.0);
                if report.outcome == Err(Fault::OutOfCells.error()) {
                    out_of_cells += 1;
                }
            }
            Err(difference) => {
                let (sample, difference) = shrink(sample, difference, attempt);
                let heap = spare.map(|cells| format!("  (with {cells} free cells)"));
                return Ok(Finding::of(
                    difference,
                    Some(format!("{sample}{}", heap.unwrap_or_default())),
                ));
            }
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    let text = format!(
        "{reductions} reductions, {collections} collections, {out_of_cells} ran out of cells, \
         {t_states} T-states"
    );
    let object = json!({
        "programs": count,
        "reductions": reductions,
        "collections": collections,
        "out_of_cells": out_of_cells,
        "tstates": t_states,
    });
    let summary = format!("no difference in {count} programs");
    Ok(Finding { summary, stats: (text, object), difference: None, program: None })
}

type Verdict = std::result::Result<Execution, Difference>;

fn attempt(
    sample: &Sample,
    spare: Option<usize>,
    options: Options,
    build: Builder,
) -> Result<Verdict> {
    let program = sample.program()?;
    let built = build(&program, spare.map(|spare| program.cells() + spare))?;
    let trial = Trial { program: &program, built: &built, options, max_text: MAX_TEXT };
    trial.run(&mut |index| INPUT.get(index).copied())
}

/// Takes a smaller program that still fails, for as long as there is one.
fn shrink(
    mut sample: Sample,
    mut difference: Difference,
    attempt: impl Fn(&Sample) -> Result<Verdict>,
) -> (Sample, Difference) {
    loop {
        let failing =
            sample.smaller().find_map(|smaller| Some((attempt(&smaller).ok()?.err()?, smaller)));
        match failing {
            Some(smaller) => (difference, sample) = smaller,
            None => return (sample, difference),
        }
    }
}
