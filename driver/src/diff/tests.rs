//! That `diff` passes a sound image, and catches a faulty one.

use std::{collections::HashSet, sync::Arc};

use zxski_core::{
    compile::{Corner, Sample, compile},
    machine::{Event, Moment, Options},
    notation::Lang,
    spec::Rule,
};
use zxski_z80_target::{Runtime, format::Target};

use super::{DiffCounts, DiffReport, DiffRequest, diff};
use crate::{Settings, Source, eval, image, machine::z80::Z80, target::TARGETS};

/// The source `name`, with the first `from` after `label` changed to `to`.
fn edited(name: &str, label: &str, from: &str, to: &str) -> Vec<Source> {
    let text = Runtime::default().source(name).unwrap().to_owned();
    let (before, after) = text.split_at(text.find(&format!("\n{label}")).unwrap());
    assert!(after.contains(from), "{name} has no `{from}` after {label}");
    vec![Source::new(name, before.to_owned() + &after.replacen(from, to, 1))]
}

fn of_text(text: &str, runtime: &[Source]) -> DiffReport {
    let request = DiffRequest::program(Source::new("failure.graph", text));
    diff(DiffRequest { runtime: runtime.into(), ..request }, b"")
}

/// The program that `diff` prints for a faulty runtime. It must fail again, and just as it did.
fn caught(runtime: Vec<Source>, target: Target, keep_whole: bool) -> String {
    let request = DiffRequest { target: Some(target), keep_whole, ..DiffRequest::random(300, 1) };
    let report = diff(DiffRequest { runtime: runtime.clone(), ..request }, b"");
    let (Some(program), Some(difference)) = (report.program, report.difference) else {
        panic!("not caught: {:?}", report.error)
    };
    let printed = format!("{program}\n-- {difference}");
    assert_eq!(of_text(&printed, &runtime).difference, Some(difference), "{program}");
    assert_eq!(of_text(&printed, &[]).same, Some(true), "{program}");
    program
}

#[test]
fn every_target_is_the_same_as_native16() {
    for (seed, &target) in (0..).zip(TARGETS) {
        let request = DiffRequest { target: Some(target), ..DiffRequest::random(60, seed) };
        let report = diff(DiffRequest { max_steps: Some(2000), ..request }, b"");
        let Some(DiffCounts::Random(counts)) = report.stats else { panic!("{report:?}") };
        assert!(counts.collections > 50 && counts.out_of_cells > 0, "{counts:?}");
    }
}

#[test]
fn random_programs_run_every_rule() {
    let mut unseen: HashSet<_> = Rule::ALL.iter().map(|rule| rule.label().to_owned()).collect();
    for seed in (0..Rule::ALL.len() as u64).map(|index| 4 * index) {
        let (program, mut options) = (Sample::new(seed).program().unwrap(), Options::default());
        options.max_steps = Some(100);
        let built = image::of_program(&program, Target::Spectrum48, None, &Runtime::default());
        let built = Arc::new(built.unwrap());
        let mut z80 = Z80::new(built.clone(), program.into(), options).unwrap();
        z80.machine.start_profile();
        // A cyclic result has no end, so only a little of the text is waited for.
        for _ in 0..50 {
            match z80.next_before(u64::MAX) {
                Ok(Some(Event::Read)) => z80.answer(None),
                Ok(Some(Event::At(Moment::Finished))) | Err(_) => break,
                Ok(_) => {}
            }
        }
        for (routine, _) in z80.machine.profile(&image::labels(&built, None)) {
            unseen.remove(&routine);
        }
    }
    // The devices have random programs of their own.
    assert_eq!(unseen, HashSet::from([Rule::Device.label().into()]));
}

#[test]
fn a_sample_s_text_compiles_to_the_same_cells() {
    for sample in (0..200).flat_map(|seed| {
        [
            Sample::new(seed),
            Sample::series(seed),
            Sample::endless(seed, false),
            Corner::new(seed, seed, true, &|_| None).sample,
        ]
    }) {
        for sample in sample.smaller().take(3).chain([sample.clone()]) {
            let read = compile(&sample.source(), Lang::Graph);
            assert_eq!(format!("{read:?}"), format!("{:?}", sample.program()), "{sample}");
        }
    }
}

#[test]
fn an_endless_sample_runs_to_its_limit_in_a_small_heap() {
    for seed in 0..20 {
        let text = format!("{} .cells 4000 .max 20000", Sample::endless(seed, false).source());
        let report = of_text(&text, &[]);
        let Some(DiffCounts::Program(counts)) = report.stats else { panic!("{report:?}") };
        assert!(report.same == Some(true) && counts.reductions == 20_000, "{seed}: {report:?}");
        assert!(counts.collections > Some(3), "{seed}: {counts:?}");
    }
}

#[test]
fn a_planted_fault_is_named_by_its_step_and_cell() {
    // The wrong number is thrown away, so the result is right.
    let runtime = edited("machine/arithmetic.asm", "rule_Minus", "sbc hl,de", "adc hl,de");
    let source = Source::new("minus.graph", "I (- (K a) 9 4)");
    let difference = of_text(&source.text, &runtime).difference.unwrap();
    assert!(difference.step == 2 && difference.cell.is_some(), "{difference}");
    assert!(difference.native16.ends_with("0x0005)") && difference.z80.ends_with("0x000D)"));
    let settings = Settings { on: "48k".parse().ok(), runtime, ..Settings::default() };
    assert_eq!(eval(source, &settings, b"").results, ["a"]);
}

#[test]
fn a_random_failure_is_shrunk() {
    let runtime = edited("machine/arithmetic.asm", "rule_Sub", "sbc hl,de", "add hl,de");
    let program = caught(runtime, Target::Spectrum48, false);
    let term = program.split("  .style").next().unwrap();
    assert!(term.contains("sub") && term.split(' ').count() <= 7, "{program}");
}

#[test]
fn a_failure_keeps_the_heap_the_input_and_the_machine_that_it_needs() {
    let collector = edited("machine/collect.asm", "trace", "inc l\n", "\n");
    assert!(caught(collector, Target::Spectrum48, true).contains(" .cells "));
    let input = edited("machine/io.asm", "byte_read", "ld c,l", "ld c,0");
    let program = caught(input, Target::Cpm, true);
    assert!(program.contains(" .on cpm ") && program.contains(" .input \"zx"), "{program}");
}

#[test]
fn a_runtime_that_hangs_or_says_the_wrong_thing_is_caught() {
    const IN_RED: &str = "P (P (fail (P I 256)) 2) 16 .style text";
    for (name, label, from, to, text, words) in [
        ("machine/rules.asm", "rule_K", "pop bc", "jr $", "K 1 2", "stopped answering"),
        ("machine/stop.asm", "stopped", "inc b", "", "div 1 0", "the console's text"),
        ("machine/io.asm", "write_byte", "call put_char", "nop", "P K 65", "the console's text"),
        ("machine/reduce.asm", "stepped", "jp c,fault", "", "Y I .max 9", "what BREAK does"),
        ("machine/io.asm", "byte_read", "jp c,fault", "", "G I", "what BREAK does"),
        ("machine/print.asm", "next_item", "call check_break", "", "knot x", "what BREAK does"),
        ("machine/io.asm", "rule_Get", "ld sp,(caller_stack)", "", "G I", "among the cells"),
        ("machine/stop.asm", "announce_error", "call plain_text", "", IN_RED, "(in colour)"),
        ("machine/rules.asm", "rule_K", "pop bc", "pop bc\n ld (0x7BFF),a", "K 1 2", "0x7BFF"),
    ] {
        let difference = of_text(text, &edited(name, label, from, to)).difference;
        assert!(difference.is_some_and(|found| found.to_string().contains(words)), "{text}");
    }
}

#[test]
fn one_rule_may_take_minutes_if_it_looks_at_break() {
    // The last product is of 512 limbs by 512, which takes over LONGEST_SILENCE.
    let source = Source::new("long.graph", "bigRem (# 10 (W bigMul) 32003) 1000");
    let settings = Settings { on: "48k".parse().ok(), ..Settings::default() };
    let evaluation = eval(source, &settings, b"");
    assert_eq!((evaluation.error, evaluation.results), (None, vec!["481".into()]));
}

#[test]
fn a_long_rule_at_the_limit_on_steps_is_no_hang() {
    // At the limit, each machine tries one more rule. For one of these it is the last product.
    for steps in 20..26 {
        let report = of_text(&format!("# 8 (W bigMul) 32001 .max {steps}"), &[]);
        assert_eq!(report.same, Some(true), "{steps}: {report:?}");
    }
}
