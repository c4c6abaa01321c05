use zxski_core::{
    NoteKind,
    notation::{
        Lang,
        ski::{Env, Script},
    },
};

use crate::results;

fn guess(text: &str) -> Script {
    Env::default().script(text, None).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn a_sound_ski_text_stays_ski_with_no_note() {
    for text in [
        "SKKx",
        "S(Kx)(y->y z)",
        "Ka b",
        "fBI",
        "SKKfoo",
        "Kfoo foo",
        "M = x->x x; Mx",
        "K M N",
        "2 3 + 0",
        "\\x y. y x",
        "acc->acc",
        "K a\n  b",
        "(K a\nb)",
        "x = ; f = y->x; x = K",
    ] {
        let script = guess(text);
        assert_eq!((script.lang, script.notes), (Lang::Ski, vec![]), "{text}");
    }
}

#[test]
fn any_other_is_lc_and_the_first_note_says_so() {
    for (text, result) in [
        ("(λx.xx)(λy.y)", "λy.y"),
        ("(λxy.x)a b", "a"),
        ("SUCC a", "SUCC a"),
        ("K True Bar", "True"),
        ("(\\myArg. myArg) a", "a"),
        ("(\\isTrue. isTrue) a", "a"),
        ("K M_1 N_2", "M_1"),
        ("YES = K; YES a b", "a"),
        ("flip f x = x f; flip a b", "b a"),
        ("(\\lambda x . x) a", "a"),
        ("λλ1", "λa.λb.a"),
        ("K a b -- a comment", "a"),
    ] {
        let script = guess(text);
        assert_eq!((script.lang, results(&script)), (Lang::Lc, result.into()), "{text}");
        assert_eq!(script.notes[0].kind, NoteKind::Notation, "{text}");
    }
}

#[test]
fn ski_says_what_it_may_have_misread() {
    for (text, place, says) in [
        ("SUCC 2", "SUCC", "`S U C C`"),
        ("(λx.xx)(λy.y)", "xx", "free"),
        ("go = \\n. n go; go 1", "go", "in its own definition"),
        ("a = b K; b = I; a", "b", "before its own definition"),
        ("S K K a\nK b c", "K", "line"),
    ] {
        let script = Env::default().script(text, Some(Lang::Ski)).unwrap();
        assert_eq!((script.lang, script.notes.len()), (Lang::Ski, 1), "{text}");
        assert_eq!(&text[script.notes[0].span.clone().unwrap()], place);
        assert!(script.notes[0].message.contains(says), "{:?}", script.notes);
    }
    for text in ["SKxy", "(λxy.xy)a", "SUCC + 0"] {
        let script = guess(text);
        assert_eq!((script.lang, script.notes[0].kind), (Lang::Ski, NoteKind::Spelling), "{text}");
    }
}

#[test]
fn a_name_that_lc_has_defined_is_not_broken_up() {
    let mut env = Env::default();
    env.script("IS = \\x y. y", None).unwrap();
    assert_eq!(results(&env.script("IS a b", None).unwrap()), "b");
}

#[test]
fn the_error_is_that_of_the_reader_that_got_further() {
    for (text, place) in [("let a = K in a )", ")"), ("2 + 0 )", ")"), ("#3", "#")] {
        let error = Env::default().script(text, None).unwrap_err();
        assert_eq!(&text[error.span().unwrap()], place, "{text}");
    }
}

#[test]
fn an_atomic_definition_takes_its_arguments_in_one_step() {
    use zxski_core::term::{Goal, Limits, Rewriter};

    let text = "@atomic V = x->y->f->f x y; @atomic fix = f->f (fix f); V a b (fix K)";
    let mut rewriter = Rewriter::new(&guess(text).terms[0], Goal::Normal, Limits::default());
    let mut seen = Vec::new();
    while seen.len() < 3 && rewriter.step().unwrap() {
        seen.push(rewriter.term().to_string());
    }
    assert_eq!(seen, ["fixKa b", "K(fixK)a b", "fixKb"]);
    assert_eq!(guess("@atomic V = x->y->y x; V a").terms[0].normalize().unwrap().to_string(), "Va");
    assert!(Env::default().script("@atomic V = K", None).is_err());
}
