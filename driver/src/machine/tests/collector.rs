//! What the collector costs on a full heap, and what it lets go of.

use zxski_core::{compile::compile, machine::Report, notation::Lang, spec::Fault};
use zxski_emulator::Stop;
use zxski_z80_target::format::Target;

use super::{AnyMachine, ON_48K, finish, run, start};
use crate::{
    Settings, Source,
    diff::{DiffRequest, diff},
    eval,
    target::On,
};

const SECOND: u64 = 3_500_000;

/// The run of an `msk` text on a 48K, and its T-states.
fn timed(text: &str) -> (Report, u64) {
    let mut machine = start(&compile(text, Lang::Msk).unwrap(), ON_48K, None).unwrap();
    (finish(&mut machine).0, machine.z80().unwrap().machine.t_states())
}

#[test]
fn a_reduction_stays_cheap_beside_live_data() {
    let work = include_str!("../../../../bench/spectrum/nfib.msk");
    for (cells, most) in [(670, 400), (3750, 550), (6850, 1300)] {
        let (report, t_states) = timed(&format!("{work} @@KI#{cells}"));
        assert_eq!(report.outcome, Ok(()));
        assert!(t_states / report.stats.reductions <= most, "{t_states} beside {cells} cells");
    }
}

#[test]
fn a_run_that_only_grows_ends_soon() {
    let (report, t_states) = timed("@Y@@CIa");
    assert!(
        report.outcome == Err(Fault::OutOfCells.error()) && t_states < 6 * SECOND,
        "{t_states}"
    );
}

#[test]
fn minor_and_full_collections_leave_the_same_bytes_on_both_machines() {
    // A list that stays, beside one that streams, a spine that grows, and old cells that change.
    let text = "xs = range 1 150
main = show (length xs + sum (map (* 3) (range 1 400)) + foldr (+) 0 (range 1 150))
  ++ (let ys = map (\\x -> [x, x]) xs in show (length ys + sum (concat ys) + length ys + length xs))";
    for (target, cells) in [(Target::Spectrum48, 2000), (Target::Cpm, 2600)] {
        let request = DiffRequest::program(Source::new("ages.fun", text));
        let report =
            diff(DiffRequest { target: Some(target), max_cells: Some(cells), ..request }, b"");
        assert_eq!((report.same, report.ending), (Some(true), None), "{:?}", report.difference);
    }
}

#[test]
fn a_selection_that_waits_does_not_keep_the_other_field() {
    // `walk` goes 3,000 items along the first field before the second is used. It never looks back,
    // but the pair holds the start of the list.
    let text = "start = S' (C' B (B seq (walk 3000)) (P (P I 256))) fst snd (pair (from 0) 65)
from = S seq (S cons (B from (add 1)))
walk = S (C (eq 0) I) (B (C (C I 0)) (B K (B walk (C sub 1))))";
    let program = compile(text, Lang::Graph).unwrap();
    for on in [On::Native, On::Z80(Target::Spectrum16), ON_48K] {
        let (report, transcript) = run(&program, on, None);
        assert_eq!((report.outcome, &transcript.output[..]), (Ok(()), &b"A"[..]), "{on}");
    }
}

#[test]
fn break_is_seen_within_half_a_second_of_any_moment_in_a_collection() {
    let program = compile("@Y@@CIa", Lang::Msk).unwrap();
    let AnyMachine::Z80(mut z80) = start(&program, ON_48K, None).unwrap() else { unreachable!() };
    let [poll, stopped] =
        ["poll_break", "stopped"].map(|name| z80.built.assembly().symbol(name).unwrap());
    z80.machine.set_breakpoint(poll);
    let (mut last, mut longest) = (z80.machine.t_states(), 0);
    loop {
        let stop = z80.machine.run(SECOND);
        longest = longest.max(z80.machine.t_states() - last);
        match stop {
            Stop::Breakpoint(at) if at == poll => last = z80.machine.t_states(),
            Stop::Breakpoint(at) if at != stopped => {}
            _ => break,
        }
    }
    assert!(last > 4 * SECOND && longest < SECOND / 2, "{longest} T-states with no look");
}

#[test]
fn a_run_that_is_out_of_cells_says_what_holds_them() {
    let table = "xs = from 1\nmain input = show (length (take (read input) xs) + head xs)";
    let deep =
        "depth n = if n == 0 then 0 else 1 + depth (n - 1)\nmain = show (depth 9 + depth 30000)";
    for (text, start, end) in
        [(table, "`xs` holds ", " cells"), (deep, "the calls in progress hold ", " times")]
    {
        for on in [On::Native, On::Native16, ON_48K] {
            let settings = Settings { on: Some(on), max_cells: Some(4000), ..Settings::default() };
            let error = eval(Source::new("leak.fun", text), &settings, b"30000").error.unwrap();
            let [help] = &error.help[..] else { panic!("{on}: {error:?}") };
            let suffix = if on == On::Native { "" } else { ", when it is run on combinators" };
            let help = help.strip_suffix(suffix).unwrap_or_else(|| panic!("{on}: {help}"));
            let cells = help.strip_prefix(start).and_then(|rest| rest.split(' ').next());
            let cells: Option<usize> = cells.and_then(|cells| cells.parse().ok());
            assert!(cells.is_some_and(|cells| (3000..4000).contains(&cells)), "{on}: {help}");
            assert!(help.ends_with(end) && help.contains("`depth`") == (text == deep), "{help}");
        }
    }
}
