//! That `diff` passes a sound image, and catches a faulty one.

use std::{collections::HashSet, sync::Arc};

use zxski_core::{
    Result,
    compile::{Program, Sample, compile},
    machine::{Event, Moment, Options, Transcript},
    notation::Lang,
    spec::Rule,
};
use zxski_z80_target::{Built, Runtime, format::Target};

use super::{
    random::Survey,
    trial::{Trial, Verdict},
};
use crate::{image, machine::z80::Z80, target::TARGETS};

fn sound(program: &Program, target: Target, cells: Option<usize>) -> Result<Built> {
    image::of_program(program, target, cells, &Runtime::default())
}

fn survey(
    seed: u64,
    lockstep: bool,
    build: impl Fn(&Program, Option<usize>) -> Result<Built> + 'static,
) -> Survey {
    let mut survey = Survey::new(200, seed, options(lockstep), Box::new(build));
    survey.advance(u64::MAX).unwrap();
    survey
}

fn options(lockstep: bool) -> Options {
    let mut options = Options::default();
    (options.max_steps, options.every_step) = (Some(2000), lockstep);
    options
}

/// The 48K's image, with the first `from` after `label` changed to `to`.
fn faulty(
    program: &Program,
    cells: Option<usize>,
    label: &str,
    from: &[u8],
    to: &[u8],
) -> Result<Built> {
    let mut built = sound(program, Target::Spectrum48, cells)?;
    if let Some(start) = built.assembly().symbol(label) {
        let segment = built.assembly().segments.last().unwrap();
        let code = &segment.bytes[usize::from(start - segment.address)..];
        let offset = code.windows(from.len()).position(|bytes| bytes == from).unwrap();
        built.patch(start + offset as u16, to);
    }
    Ok(built)
}

#[test]
fn every_target_is_the_same_as_native16() {
    for (seed, &target) in (0..).zip(TARGETS) {
        let Survey { counts, failure, .. } =
            survey(seed, seed % 2 == 0, move |program, cells| sound(program, target, cells));
        assert_eq!(failure, None);
        assert!(counts.collections > 50 && counts.out_of_cells > 5, "{counts:?}");
    }
}

#[test]
fn random_programs_run_every_rule() {
    let mut unseen: HashSet<_> = Rule::ALL.iter().map(|rule| format!("rule_{rule:?}")).collect();
    for seed in 0..300 {
        let program = Sample::new(seed).program().unwrap();
        let built = Arc::new(sound(&program, Target::Spectrum48, None).unwrap());
        let mut z80 = Z80::new(built.clone(), program.into(), options(false)).unwrap();
        z80.machine.start_profile();
        // A cyclic result has no end, so only a little of the text is waited for.
        let mut bytes = 0;
        while bytes < 50 {
            match z80.next() {
                Ok(Event::Write(..)) => bytes += 1,
                Ok(Event::Read) => z80.answer(None),
                Ok(Event::At(Moment::Finished)) | Err(_) => break,
                Ok(_) => {}
            }
        }
        for (routine, _) in z80.machine.profile(&image::labels(&built)) {
            unseen.remove(&routine);
        }
    }
    assert_eq!(unseen, HashSet::new());
}

#[test]
fn a_planted_fault_is_named_by_its_step_and_cell() {
    // `sbc hl,de` becomes `adc hl,de`. The wrong number is then thrown away, so the result is right.
    let program = &compile("@I@@@-@Ka9 4", Lang::Msk).unwrap();
    let built = &faulty(program, None, "rule_Minus", &[0xED, 0x52], &[0xED, 0x5A]).unwrap();
    let mut trial =
        Trial::new(program.clone().into(), built.clone().into(), options(false), 100).unwrap();
    trial.advance(u64::MAX).unwrap();
    let Some(Verdict::Different(difference)) = trial.verdict else { panic!("no difference") };
    let first_free = usize::from(built.layout().start()) + 4 * program.cells();
    assert_eq!((difference.step, difference.cell), (2, Some(first_free)), "{difference}");
    assert!(difference.native16.ends_with("0x0005)") && difference.z80.ends_with("0x000D)"));

    let mut transcript = Transcript::default();
    built.layout().run(program, &options(false), &mut transcript).outcome.unwrap();
    assert_eq!(transcript.results, b"'a\n");
}

#[test]
fn a_random_failure_is_shrunk() {
    let build = |program: &Program, cells| faulty(program, cells, "rule_Mul", &[0x09], &[0x19]);
    let (_, program) = survey(1, false, build).failure.unwrap();
    let term = program.split("  (with").next().unwrap();
    assert!(term.contains("mul") && term.split(' ').count() <= 5, "{program}");
}

#[test]
fn a_fault_in_the_collector_is_caught() {
    // `jr z` becomes `jr nz`, so that pointers to cells that have moved are left as they were.
    let build =
        |program: &Program, cells| faulty(program, cells, "correct", &[0x45, 0x28], &[0x45, 0x20]);
    assert!(survey(1, false, build).failure.is_some());
}
