//! That `diff` passes a sound image, and catches a faulty one.

use std::collections::HashSet;

use zxski_core::{
    Result,
    compile::{Program, Sample, compile},
    machine::{Channel, Host, Options, Transcript},
    notation::Lang,
    spec::{Fault, Rule},
};
use zxski_z80_target::{Built, format::Target};

use super::{compare::Trial, random};
use crate::{
    image::{self, TARGETS},
    machine::{On, execute},
};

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
    let mut built = image::of_program(program, Target::Spectrum48, cells)?;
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
    for (seed, target) in (0..).zip(TARGETS) {
        let build = |program: &Program, cells| image::of_program(program, target, cells);
        let finding = random::compare(200, seed, options(seed % 2 == 0), &build).unwrap();
        assert!(finding.difference.is_none(), "{}", finding.summary);
        let count = |name: &str| finding.stats.1[name].as_u64().unwrap();
        assert!(count("collections") > 50 && count("out_of_cells") > 5, "{}", finding.stats.0);
    }
}

#[test]
fn random_programs_run_every_rule() {
    let mut unseen: HashSet<_> = Rule::ALL.iter().map(|rule| format!("rule_{rule:?}")).collect();
    for seed in 0..300 {
        let (program, on) = (Sample::new(seed).program().unwrap(), On::Z80(Target::Spectrum48));
        let execution = execute(&program, on, &options(false), true, &mut Bounded(0)).unwrap();
        for (routine, _) in execution.profile {
            unseen.remove(&routine);
        }
    }
    assert_eq!(unseen, HashSet::new());
}

/// A host that takes a little text, since a cyclic result has no end.
struct Bounded(u32);

impl Host for Bounded {
    fn write(&mut self, _: Channel, _: u8) -> Result<()> {
        self.0 += 1;
        if self.0 < 50 { Ok(()) } else { Err(Fault::Break.error()) }
    }

    fn read(&mut self) -> Result<Option<u8>> {
        Ok(None)
    }
}

#[test]
fn a_planted_fault_is_named_by_its_step_and_cell() {
    // `sbc hl,de` becomes `adc hl,de`. The wrong number is then thrown away, so the result is right.
    let program = &compile("@I@@@-@Ka9 4", Lang::Msk).unwrap();
    let built = &faulty(program, None, "rule_Minus", &[0xED, 0x52], &[0xED, 0x5A]).unwrap();
    let trial = Trial { program, built, options: options(false), max_text: 100 };
    let difference = trial.run(&mut |_| None).unwrap().err().unwrap();
    let first_free = usize::from(built.layout().start()) + 4 * program.cells();
    assert_eq!((difference.step, difference.cell), (2, Some(first_free)), "{difference}");
    assert!(difference.native.ends_with("0x0005)") && difference.z80.ends_with("0x000D)"));

    let mut transcript = Transcript::default();
    built.layout().run(program, &options(false), &mut transcript).outcome.unwrap();
    assert_eq!(transcript.results, b"'a\n");
}

#[test]
fn a_random_failure_is_shrunk() {
    let build = |program: &Program, cells| faulty(program, cells, "rule_Mul", &[0x09], &[0x19]);
    let finding = random::compare(200, 1, options(false), &build).unwrap();
    let program = finding.program.unwrap();
    let term = program.split("  (with").next().unwrap();
    assert!(term.contains("mul") && term.split(' ').count() <= 5, "{program}");
}

#[test]
fn a_fault_in_the_collector_is_caught() {
    // `jr z` becomes `jr nz`, so that pointers to cells that have moved are left as they were.
    let build =
        |program: &Program, cells| faulty(program, cells, "correct", &[0x45, 0x28], &[0x45, 0x20]);
    assert!(random::compare(200, 1, options(false), &build).unwrap().difference.is_some());
}
