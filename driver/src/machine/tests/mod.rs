//! Every machine against the spec's equations, and at the edges of its heap.

mod collector;
mod graph;
mod naive;

use zxski_core::{
    ErrorKind,
    compile::{Program, Sample, Style, compile},
    machine::{Event, Host, Moment, Options, Report, Transcript},
    notation::Lang,
    spec::{MAX_ARITY, Rule},
};
use zxski_z80_target::{Runtime, format::Target};

use super::{AnyMachine, Loadable};
use crate::target::On;
use naive::{Rewriter, Stop, Tree};

const ON_48K: On = On::Z80(Target::Spectrum48);

fn start(program: &Program, on: On, max_steps: Option<u64>) -> zxski_core::Result<AnyMachine> {
    let mut options = Options::default();
    (options.max_steps, options.max_cells) = (max_steps, Some(1 << 20));
    Loadable::new(
        program.clone(),
        on,
        Some(crate::Backend::Combinators),
        options,
        &Runtime::default(),
    )?
    .start()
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

/// For each rule whose braces the naive rewriter cannot follow to an end: a term that starts with
/// it, and what that prints.
const EFFECTS: &[(&str, &str)] = &[
    ("G x", "x 105"),
    ("P x 65", "Ax"),
    ("putError x 65", "Ax"),
    ("fail (P x 65)", "x: A"),
    // `knot` is applied once for all three items, and `Y` once for each.
    ("knot (cons 7) 0 F 0 F 0 K .max 7", "7"),
    ("Y (cons 7) 0 F 0 F 0 K .max 9", "7"),
    ("Y (cons 7) 0 F 0 F 0 K .max 8", ": stopped at the limit of 8 steps"),
    ("bits 128 (K (x 1))", "x 1 (bits 256)"),
    ("bigAdd (bigAdd 32767 2) -9", "32760"),
    ("bigSub (bigSub -32768 2) -9", "-32761"),
    ("bigMul -7 (bigQuot (bigMul 30000 30000) (bigMul 1000 1000))", "-6300"),
    ("bigQuot (bigMul 30000 30000) -30000", "-30000"),
    ("bigRem (bigMul 30000 30000) 10007", "441"),
    ("bigCompare (bigMul 300 300) (bigMul 300 301)", "-1"),
    ("fst p", "p K"),
    ("snd p", "p F"),
    ("pick a b c m 2", "c"),
    ("pick a b c m 7", "m 4"),
    ("isList (cons a b) (isList K x y) z", "x"),
    ("isList (cons a) x y", "y"),
    ("operand 7 x", "x"),
    ("device 999 x", ": an operand is not a number"),
    ("set b (r f) r\nr = J a", "f b"),
];

#[test]
fn every_rule_keeps_its_equation_on_every_machine() {
    for &rule in Rule::ALL {
        let arguments: Vec<u16> = (1..=rule.arity() as u16).rev().map(|index| 3 * index).collect();
        let has_effect =
            EFFECTS.iter().any(|(term, _)| term.split(' ').next() == Some(rule.name()));
        let is_checked = agrees(&Sample::of_rule(rule, &arguments), On::all()) || has_effect;
        assert!(is_checked, "{rule:?} is more than arithmetic, so it needs a case in EFFECTS");
    }
    for (&(term, expected), on) in
        EFFECTS.iter().flat_map(|case| On::all().map(move |on| (case, on)))
    {
        let program = compile(term, Lang::Graph).unwrap();
        let (report, Transcript { output, errors, results, .. }) =
            run(&program, on, program.settings().max_steps);
        let mut printed =
            String::from_utf8([output, errors, results].concat()).unwrap().replace('\n', "");
        printed.extend(report.outcome.err().map(|error| format!(": {error}")));
        assert_eq!(printed, expected, "{term} on {on}");
    }
}

#[test]
fn a_plain_rule_costs_about_what_the_compiler_takes_it_to() {
    const ROUNDS: usize = 40;
    for &rule in Rule::ALL {
        let (Some(body), Some(expected)) = (rule.body(), rule.t_states()) else { continue };
        // The head of each result is the next redex.
        let redex = |inner: String, _| {
            let argument =
                |index| if index == body.head() { format!(" ({inner})") } else { " x".into() };
            rule.name().to_owned() + &(0..rule.arity()).map(argument).collect::<String>()
        };
        let program = compile(&(0..=ROUNDS).fold("x".into(), redex), Lang::Graph).unwrap();
        let AnyMachine::Z80(mut z80) = start(&program, ON_48K, None).unwrap() else {
            unreachable!()
        };
        let entry = z80.built.assembly().symbol(rule.label()).unwrap();
        z80.machine.set_breakpoint(entry);
        let mut times = (0..=ROUNDS).map(|_| {
            assert_eq!(z80.machine.run(1_000_000), zxski_emulator::Stop::Breakpoint(entry));
            z80.machine.t_states() as usize
        });
        let first = times.next().unwrap();
        let measured = (times.last().unwrap() - first) / ROUNDS;
        // The figure also counts unwinding every argument, and here some are already on the spine.
        let fits = (measured * 9 / 10..=measured * 5 / 3).contains(&expected);
        assert!(fits, "{rule:?} takes {measured} T-states, and spec/cost.rs says {expected}");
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
fn y_leaves_its_redex_as_it_was() {
    for on in On::all() {
        assert_eq!(result("@YK", Lang::Msk, on), "(K (Y K))");
    }
}

#[test]
fn arithmetic_is_right_at_its_edges() {
    let edges = [0, 1, 7, 255, 256, 0x7FFF, 0x8000, 0xFFFF];
    for &rule in Rule::ALL.iter().filter(|rule| rule.is_arithmetic()) {
        let mut terms = Vec::new();
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let sample = Sample::of_rule(rule, &[1, 1, 1, 1, a, b][MAX_ARITY - rule.arity()..]);
            assert!(agrees(&sample, [On::Native].into_iter()), "{sample}");
            if run(&sample.program().unwrap(), On::Native, None).0.outcome.is_ok() {
                terms.push(format!("({sample})"));
            }
        }
        let all = format!("x {}", terms.join(" "));
        assert_eq!(result(&all, Lang::Graph, ON_48K), result(&all, Lang::Graph, On::Native));
    }
}

#[test]
fn random_programs_agree_with_the_naive_rewriter() {
    let on = || [On::Native, On::Native16, ON_48K].into_iter();
    let checked = (0..600).filter(|&seed| agrees(&Sample::new(seed), on())).count();
    assert!(checked > 120, "only {checked} had an answer");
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
        let spare = if on == On::Native {
            report.stats.heap_cells / 7
        } else {
            (report.stats.heap_cells / 64).max(32)
        };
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
