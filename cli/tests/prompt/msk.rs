//! The `msk` prompt.

use zxski_core::compile::Style;
use zxski_z80_target::format::Target;

use crate::session::{Session, TARGETS, rows};

const SUM: &str = "@@@+I4200 54";

/// The cells that a banner says are free.
pub fn free_cells(session: &Session) -> usize {
    session.printed.split(' ').nth(2).unwrap().parse().unwrap()
}

#[test]
fn each_target_has_its_cells_and_reports_its_counts() {
    for (target, least) in TARGETS.into_iter().zip([1000, 6000, 6000, 10_000]) {
        let mut session = Session::new(target, Style::Msk);
        let free = free_cells(&session);
        assert!(free >= least, "{target:?} has {free} cells");
        assert_eq!(session.enter(SUM), ["4254".into(), format!("1 reduction, {} free", free - 5)]);
    }
}

#[test]
fn the_free_cells_are_those_at_the_fullest_collection() {
    let mut session = Session::new(Target::Spectrum16, Style::Msk);
    let mut free =
        |line| -> usize { session.enter(line)[1].split(' ').nth(2).unwrap().parse().unwrap() };
    assert!(free("@@@#3#9@@+I1@@@#9#3I0") + 500 < free("@@@@#9#3@@C+1I0"));
}

#[test]
fn the_prompt_comes_back_after_every_fault() {
    for target in TARGETS {
        let mut session = Session::new(target, Style::Msk);
        for (line, message) in [
            ("@@@/I1 0", "division by zero"),
            ("@@@+I@Ka1", "an operand is not a number"),
            ("@Y@@CIa", "out of cells"),
            ("#32767", "out of cells"),
        ] {
            assert_eq!(session.enter(line), ["Error:", message], "{line} on {target:?}");
            assert_eq!(session.result(SUM), "4254");
        }
        session.start("@@@SII@@SII");
        session.interrupt();
        assert_eq!(session.result(SUM), "4254");
    }
}

#[test]
fn an_endless_result_prints_as_it_goes_until_break() {
    for target in TARGETS {
        let mut session = Session::new(target, Style::Msk);
        assert!(session.start("@Yx").contains(&"('x ".repeat(200)));
        session.interrupt();
        assert_eq!(session.result(SUM), "4254");
    }
}

#[test]
fn a_syntax_error_has_its_column() {
    let mut session = Session::new(Target::Cpm, Style::Msk);
    for (line, column, message) in [
        ("@K W", 4, "stray character"),
        ("@I 32768", 4, "a number is at most 32767"),
        ("99999999999", 1, "a number is at most 32767"),
        ("@#x", 3, "expected a number"),
        ("@I$quiksort", 3, "not in the prelude"),
        ("$", 1, "not in the prelude"),
        ("!what", 2, "no such command; see !help"),
        ("!help me", 7, "the command takes nothing more"),
    ] {
        assert_eq!(session.enter(line), [&format!("Error at column {column}:"), message]);
    }
}

#[test]
fn a_line_has_several_terms_and_a_term_several_lines() {
    let mut session = Session::new(Target::Spectrum16, Style::Msk);
    let results: Vec<_> =
        session.enter("';)32767 ' ((K 7) b) ; K").into_iter().step_by(2).collect();
    assert_eq!(results, ["';", "32767", "' ", "7"]);
    assert!(session.press("@@@+I ; the sum\n4200\n").ends_with("... "));
    assert_eq!(session.result("54"), "4254");
    assert_eq!(session.result("'"), "10");
    session.press("@@K a\n");
    assert_eq!(session.enter(""), ["Error at column 6:", "the term is unfinished"]);
    assert!(session.press("@@K\n\x03").ends_with("> "));
    assert_eq!(session.result("S"), "S");
}

#[test]
fn a_term_nests_until_memory_is_full() {
    let mut session = Session::new(Target::Cpm, Style::Msk);
    let line = format!("{}\n", "@I".repeat(100));
    session.press(&line.repeat(50));
    assert_eq!(session.result("a"), "'a");
    let printed = session.press(&format!("{}\n", "@".repeat(250)).repeat(100));
    assert!(printed.contains("out of cells"));
}

#[test]
fn a_program_reads_the_keyboard_to_the_end_of_its_input() {
    for (target, end) in [(Target::Spectrum48, "\x07"), (Target::Cpm, "\x1a")] {
        let mut session = Session::new(target, Style::Msk);
        session.press("@Y@@BGP\n");
        assert_eq!(session.press("hi\n"), "hhii\n\n");
        assert!(session.press(end).ends_with("> "));
        session.press("@GI\n");
        assert_eq!(rows(&session.press("\x03")), ["BREAK", "> "]);
    }
}

#[test]
fn stepping_stops_at_weak_head_normal_form() {
    let mut session = Session::new(Target::Spectrum48, Style::Msk);
    session.press("!step @@Ia@@@+K@I1 2");
    let steps = rows(&session.press("\n   "));
    assert_eq!(
        steps[..4],
        [
            "((I 'a) (((+ K) (I 1)) 2))",
            "('a (((+ K) (I 1)) 2))",
            "('a (((+ K) 1) 2))",
            "('a (K 3))"
        ]
    );
    assert!(steps[4].starts_with("3 reductions, "));
    assert_eq!(session.result("!step @K@Ia"), "(K (I 'a))");
}
