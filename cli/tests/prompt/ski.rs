//! The `ski` prompt.

use zxski_core::{compile::Style, term::prelude};
use zxski_z80_target::format::Target;

use crate::{
    msk::free_cells,
    session::{Session, TARGETS, rows},
};

fn cpm() -> Session {
    Session::new(Target::Cpm, Style::Ski)
}

#[test]
fn each_target_takes_combinators_lambdas_numerals_and_definitions() {
    for (target, least) in TARGETS.into_iter().zip([500, 5500, 5500, 8000]) {
        let mut session = Session::new(target, Style::Ski);
        assert!(free_cells(&session) >= least, "{}", session.printed);
        assert!(session.enter("swap = x->y->y x").is_empty());
        for (line, result) in [
            ("S K K x", "x"),
            ("(x->y->y x) a b", "b a"),
            ("(\\x y. y x) a b", "b a"),
            ("2 3 + 0", "9"),
            ("swap a b", "b a"),
        ] {
            assert_eq!(session.result(line), result, "{target:?}");
        }
    }
}

#[test]
fn the_notation_is_the_host_s() {
    let mut session = cpm();
    for (line, result) in [
        ("(\\x\\y -> y x) a b", "b a"),
        ("f \\x. g x", "f g"),
        ("(X->Xx'x_1)Y", "Yx' x_1"),
        ("(K->K a) F", "Fa"),
        ("T a (R b c d)", "c d b a"),
        ("a /* b */ c /*/ ; */ d // e", "a c d"),
        ("a; b;;", "b"),
        ("+ 65535", "65536"),
        ("$plus 2 3 f x", "f(f(f(f(f x))))"),
        ("$sum ($quicksort $lesseq $exlist2) + 0", "24"),
    ] {
        assert_eq!(session.result(line), result, "{line}");
    }
}

#[test]
fn a_syntax_error_has_its_column_and_defines_nothing() {
    let mut session = cpm();
    for (line, column, message) in [
        ("S (K x", 3, "this ( is never closed"),
        ("a = b; S () x", 11, "a term is missing"),
        ("a =", 4, "a term is missing"),
        ("x->", 4, "a term is missing"),
        ("a = b)", 6, "this ) closes nothing"),
        ("f x->x", 4, "write x->y->body, or f (x->body)"),
        ("\\. x", 2, "expected a variable"),
        ("\\x (x)", 4, "expected . or ->"),
        ("f a = b", 5, "stray character"),
        ("2x", 2, "a space is missing"),
        ("I 65536", 3, "a numeral is at most 65535"),
        ("a /* b", 3, "this comment has no */"),
        ("a = $nothing", 5, "not in the prelude"),
    ] {
        assert_eq!(session.enter(line), [&format!("Error at column {column}:"), message], "{line}");
    }
    assert_eq!(session.enter("!ls").len(), 1);
}

#[test]
fn a_definition_keeps_the_meaning_that_its_names_had() {
    let mut session = cpm();
    session.enter("one = a; both = one later; K = S");
    session.enter("one = one b; later = c");
    assert_eq!(session.result("both"), "a later");
    assert_eq!(session.result("one"), "a b");
    assert_eq!(session.result("(later->both) z"), "a later");
    assert_eq!(session.result("K a b c"), "a c(b c)");
    session.enter("later =;");
    assert_eq!(session.result("later"), "later");
    let listed = session.enter("!ls");
    assert_eq!(listed[..listed.len() - 1], ["one = a", "both = one later", "K = S", "one = one b"]);
    session.enter("later = c; sooner = later");
    session.enter("later =;");
    assert_eq!(session.enter("!ls")[4..7], ["later = c", "sooner = later", "later ="]);
    assert!(session.press("\x03").ends_with("> "), "Ctrl-C has left, and lost the definitions");
    session.enter("!clear");
    assert_eq!(session.result("K one b"), "one");
}

#[test]
fn definitions_survive_break_and_running_out_of_cells() {
    let mut session = Session::new(Target::Spectrum48, Style::Ski);
    session.enter("m = x->x x; grow = m (x->x x x); all = $natsfrom 0");
    let before = session.enter("$nth 3 all + 0");
    assert_eq!(session.enter("grow"), ["Error:", "out of cells"]);
    assert_eq!(session.enter("$rev all"), ["Error:", "out of cells"]);
    session.start("m m");
    session.interrupt();
    assert_eq!(session.enter("$nth 3 all + 0"), before);
}

#[test]
fn definitions_share_and_break_stops_a_result_that_needs_no_reduction() {
    let mut session = cpm();
    session.enter("d0 = x");
    for n in 0..60 {
        session.enter(&format!("d{} = d{n} d{n}", n + 1));
    }
    assert_eq!(session.result("(y->K y d60) a"), "a");
    for line in ["d60", "!step d60"] {
        assert!(session.start(line).contains("x x(x x)(x x(x x))"));
        session.interrupt();
    }
}

#[test]
fn old_definitions_make_room_for_new_ones_until_all_are_needed() {
    let mut session = cpm();
    let padding = " ".repeat(200);
    session.enter("a = first; keep = a");
    for n in 0..100 {
        assert!(session.enter(&format!("a ={padding}v{n}; b = a")).is_empty());
    }
    assert_eq!(session.result("keep a b"), "first v99 v99");
    let mut define = |n| session.enter(&format!("n{n} ={padding}v{n}"));
    let refused = (0..100).find(|&n| define(n) == ["Error at column 1:", "no room; see !clear"]);
    assert!(refused.is_some_and(|n| n > 30));
    assert_eq!(session.result("keep b n0 n30"), "first v99 v0 v30");
}

#[test]
fn a_line_nests_as_deep_as_it_is_long() {
    let mut session = cpm();
    assert_eq!(session.result(&format!("{}x{}", "(".repeat(127), ")".repeat(127))), "x");
    assert_eq!(session.enter(&"(".repeat(255))[1], "a term is missing");
    assert_eq!(session.result(&format!("\\{}.b", "A".repeat(252))).matches('K').count(), 252);
}

#[test]
fn each_key_shows_one_step() {
    for target in TARGETS {
        let mut session = Session::new(target, Style::Ski);
        session.enter("!step");
        session.press("S K K (f (I a) (+ 1))");
        assert_eq!(rows(&session.press("\n")), ["SKK(f(Ia)2)"]);
        assert_eq!(rows(&session.press(" ")), ["K(f(Ia)2)(K(f(Ia)2))"]);
        assert_eq!(rows(&session.press("\n")), ["f(Ia)2"]);
        let last = rows(&session.press("x"));
        assert!(last[0] == "f a 2" && last[1].starts_with("3 reductions") && last[2] == "> ");
        session.press("SII(SII)\n  ");
        session.interrupt();
        session.enter("!step");
        assert_eq!(session.result("S K K x"), "x");
    }
}

#[test]
fn help_and_the_prelude_s_names_fit_the_screen() {
    for style in [Style::Ski, Style::Msk] {
        let mut session = Session::new(Target::Spectrum48, style);
        let (help, names) = (session.enter("!help"), session.enter("!prelude"));
        for rows in [&help, &names] {
            assert!((8..24).contains(&rows.len()) && rows.iter().all(|row| row.len() <= 32));
        }
        let all: Vec<_> = prelude::names().map(|name| format!("${name}")).collect();
        assert_eq!(names.join(" "), all.join(" "));
    }
}
