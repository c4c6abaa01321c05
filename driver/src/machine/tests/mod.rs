//! Every machine against the spec's equations, and at the edges of its heap.

mod naive;

use zxski_core::{
    ErrorKind,
    compile::{Program, Sample, Style, compile},
    machine::{Event, Host, Moment, Options, Report, Transcript},
    notation::Lang,
    spec::Rule,
};
use zxski_z80_target::{Runtime, format::Target};

use super::{AnyMachine, Loadable};
use crate::target::On;
use naive::{Rewriter, Stop, Tree};

const ON_48K: On = On::Z80(Target::Spectrum48);

fn start(program: &Program, on: On, max_steps: Option<u64>) -> zxski_core::Result<AnyMachine> {
    let mut options = Options::default();
    (options.max_steps, options.max_cells) = (max_steps, Some(1 << 20));
    Loadable::new(program.clone(), on, options, &Runtime::default())?.start()
}

fn finish(machine: &mut AnyMachine) -> (Report, Transcript) {
    let mut transcript = Transcript::default();
    transcript.input.push_back(b'i');
    let mut run_through = || loop {
        match machine.next(u64::MAX, u64::MAX)? {
            Some(Event::Write(channel, byte)) => transcript.write(channel, byte)?,
            Some(Event::Read) => machine.answer(transcript.read()?),
            Some(Event::At(Moment::Finished)) => return machine.outcome(),
            _ => {}
        }
    };
    (Report { outcome: run_through(), stats: machine.stats() }, transcript)
}

fn run(program: &Program, on: On, max_steps: Option<u64>) -> (Report, Transcript) {
    finish(&mut start(program, on, max_steps).unwrap())
}

fn result(text: &str, lang: Lang, on: On) -> String {
    let (report, transcript) = run(&compile(text, lang).unwrap(), on, None);
    report.outcome.unwrap_or_else(|error| panic!("{on}: {error}"));
    String::from_utf8(transcript.results).unwrap().trim_end().into()
}

/// Checks `sample` on these machines, and says whether the naive rewriter had an answer.
fn agrees(sample: &Sample, machines: impl Iterator<Item = On>) -> bool {
    let program = sample.program().unwrap();
    let tree = naive::parse(&sample.to_string(), &|letter| Tree::Number(letter.into()));
    let mut rewriter = Rewriter { steps_left: 2000, depth: 150 };
    let expected = match program.style() {
        Style::Msk => rewriter.msk(tree),
        Style::Ski => rewriter.ski(tree),
        _ => Err(Stop::Unknown),
    };
    if expected == Err(Stop::Unknown) {
        return false;
    }
    for on in machines {
        let (report, transcript) = run(&program, on, Some(100_000));
        let mut printed = String::from_utf8(transcript.results).unwrap();
        printed.retain(|c| c != '\n' && (c != ' ' || program.style() == Style::Msk));
        match (&expected, report.outcome) {
            (Ok(text), Ok(())) => assert_eq!(&printed, text, "{sample} on {on}"),
            (Err(Stop::Fault(words)), Err(error)) if error.to_string().contains(words) => {}
            (_, outcome) => panic!("{sample} on {on}: {outcome:?}, and not {expected:?}"),
        }
    }
    true
}

#[test]
fn every_rule_keeps_its_equation_on_every_machine() {
    for &rule in Rule::ALL {
        let arguments: Vec<u16> = (1..=rule.arity() as u16).rev().map(|index| 3 * index).collect();
        let checked = agrees(&Sample::of_rule(rule, &arguments), On::all());
        let has_own_test =
            matches!(rule, Rule::Get | Rule::Put | Rule::Fail | Rule::Y | Rule::Knot);
        assert!(checked || has_own_test, "{rule:?}");
    }
}

#[test]
fn a_rule_that_lacks_an_argument_is_left_alone() {
    for &rule in Rule::ALL {
        for count in 0..rule.arity() {
            let program = Sample::of_rule(rule, &vec![7; count]).program().unwrap();
            let expected = format!("{}{}{}\n", "(".repeat(count), rule.name(), " 7)".repeat(count));
            for on in [On::Native, ON_48K] {
                assert_eq!(
                    run(&program, on, None).1.results,
                    expected.as_bytes(),
                    "{rule:?} on {on}"
                );
            }
        }
    }
}

#[test]
fn input_output_and_fixed_points_keep_theirs() {
    for on in On::all() {
        let apply = |rule, arguments: &[u16]| {
            run(&Sample::of_rule(rule, arguments).program().unwrap(), on, Some(3))
        };
        assert_eq!(apply(Rule::Get, &[1]).1.results, b"(1 'i)\n");
        let (_, put) = apply(Rule::Put, &[1, 65]);
        assert_eq!((&put.output[..], &put.results[..]), (&b"A"[..], &b"1\n"[..]));
        assert_eq!(apply(Rule::Fail, &[1]).0.outcome.unwrap_err().kind(), ErrorKind::Runtime);
        assert_eq!(apply(Rule::Y, &[1]).1.results, b"(1 (1 (1 ");
        assert_eq!(result("@YK", Lang::Msk, on), "(K (Y K))");
    }
}

#[test]
fn arithmetic_is_right_at_its_edges() {
    let edges = [0, 1, 7, 255, 256, 0x7FFF, 0x8000, 0xFFFF];
    for &rule in Rule::ALL.iter().filter(|rule| rule.equation().contains("!b")) {
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let sample = Sample::of_rule(rule, &[1, a, b][3 - rule.arity()..]);
            assert!(agrees(&sample, [On::Native, ON_48K].into_iter()));
        }
    }
}

#[test]
fn random_programs_agree_with_the_naive_rewriter() {
    let on = || [On::Native, On::Native16, ON_48K].into_iter();
    let checked = (0..600).filter(|&seed| agrees(&Sample::new(seed), on())).count();
    assert!(checked > 250, "only {checked} had an answer");
}

#[test]
fn a_loop_runs_in_constant_space() {
    // All but the last leave a trail of indirections. The last counts for ever.
    for text in ["@YI", "@@Y@@CKIa", "@@@SII@@SII", "@@Y@@C@@BC+1 0"] {
        for on in [On::Native, On::Z80(Target::Spectrum16)] {
            let (report, _) = run(&compile(text, Lang::Msk).unwrap(), on, Some(50_000));
            assert!(
                report.outcome.unwrap_err().to_string().contains("50000 steps"),
                "{text} on {on}"
            );
            assert!(report.stats.collections > 0 && report.stats.peak_cells < 40, "{text} on {on}");
        }
    }
}

#[test]
fn a_value_that_is_handed_on_stays_close() {
    let mut machine =
        start(&compile("@@@SII@@SII", Lang::Msk).unwrap(), ON_48K, Some(30_000)).unwrap();
    assert_eq!(finish(&mut machine).0.stats.reductions, 30_000);
    let t_states = machine.z80().unwrap().machine.t_states();
    assert!(t_states < 30_000 * 500, "{t_states}");
}

#[test]
fn a_heap_that_is_one_chain_is_collected_and_printed() {
    let depth = 6000;
    let left = format!("{}a{}", "@".repeat(depth), "b".repeat(depth));
    let right = format!("{}a", "@b".repeat(depth));
    for on in [On::Native, On::Native16, ON_48K] {
        let expected = format!("{}'a{}", "(".repeat(depth), " 'b)".repeat(depth));
        assert_eq!(result(&left, Lang::Msk, on), expected);
        let expected = format!("{}'a{}", "('b ".repeat(depth), ")".repeat(depth));
        assert_eq!(result(&format!("@@@#13#2I{right}"), Lang::Msk, on), expected);
        assert_eq!(result("3000 f x", Lang::Ski, on).matches('f').count(), 3000);
    }
}

#[test]
fn closing_brackets_and_plusses_take_no_room() {
    let on = On::Z80(Target::Spectrum16);
    assert_eq!(result("2 2 2 2 + 65535", Lang::Ski, on), "131071");
    assert_eq!(result("9000 f x", Lang::Ski, on).matches(')').count(), 8999);
    assert_eq!(result("f (2 + x) (+ 1) (+ 1 g)", Lang::Ski, on), "f(+(+x))2(2 g)");
}

#[test]
fn growth_ends_at_the_limit_on_cells() {
    for on in On::all() {
        let (report, _) = run(&compile("@Y@@CIa", Lang::Msk).unwrap(), on, None);
        let error = report.outcome.unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::Limit, "out of cells"), "{on}");
        let spare = if on == On::Native { report.stats.heap_cells / 7 } else { 32 };
        assert!(report.stats.peak_cells + spare > report.stats.heap_cells, "{on}");
    }
}

#[test]
fn the_limit_on_steps_is_exact() {
    let program = compile("@@P@@PIba", Lang::Msk).unwrap();
    for on in On::all() {
        let (report, transcript) = run(&program, on, Some(1));
        assert_eq!((report.stats.reductions, &transcript.output[..]), (1, &b"a"[..]), "{on}");
        assert_eq!(report.outcome.unwrap_err().kind(), ErrorKind::Limit, "{on}");
        assert_eq!(run(&program, on, Some(2)).0.outcome, Ok(()), "{on}");
    }
}

#[test]
fn a_program_too_big_is_refused_with_both_counts() {
    let program = compile("#3000", Lang::Msk).unwrap();
    let on = On::Z80(Target::Spectrum16);
    let refusal = start(&program, on, None);
    let message = refusal.err().unwrap().to_string();
    assert!(message.contains("needs 3038 cells, and there are 1"), "{message}");
}
