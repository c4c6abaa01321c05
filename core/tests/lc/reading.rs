use fastrand::Rng;
use zxski_core::{
    ErrorKind,
    compile::compile,
    notation::{
        Lang,
        ski::{Env, Format},
    },
    source::decode,
    term::{Limits, Term},
};

use crate::{read, results, show, term, terms};

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let script = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(results(&script), *expected, "{text}");
    }
}

#[test]
fn every_spelling_of_a_lambda_is_one_term() {
    for text in [
        "λx.λy.y x",
        "\\x y. y x",
        "\\x\\y.y x",
        "\\x y -> y x",
        "λx → λy → y x",
        "\\x\\y y x",
        "λxy.yx",
        "x->y->y x",
        "\\x => \\y => y x",
        "\\(\\lambda x \\lambda y . y x\\)",
        "λα β'. β' α",
        "λλ0 1",
        "λ λ 1 2",
    ] {
        assert_eq!(term(text), "x->y->y x".parse().unwrap(), "{text}");
    }
    assert_eq!(show(&term("\\z z x t")), "λz.z x t");
}

#[test]
fn definitions_come_in_any_form_and_order() {
    check(&[
        ("a = x; b := y\nc ≡ z\nlet d = w\nf p q = q p\nf a b c d", "y x z w"),
        ("four = two two\ntwo = \\g x. g (g x)\nfour f a", "f (f (f (f a)))"),
        ("n = a\nn\nn = b\nn", "a; b"),
        ("let 2 = \\f\\x.f (f (f x)) in 2 g y", "g (g (g y))"),
        ("K = \\x y. y\nK a b\nS K K", "b; λz.λy.y"),
        ("down n = $iszero n z (s (down ($pred n)))\ndown 3", "s (s (s z))"),
        ("S = \\x y z.x z(y z) K = \\x y.x; S K K", "λz.z"),
        ("Kxy = x\nVxyf = fxy\nVabK", "a"),
        ("Two = w; Two", "w"),
        ("t = a; Not = t; N b c", "N b c"),
        ("Y (\\f n. $iszero n z (f ($pred n))) 4", "z"),
        ("2\nK a", "λf.λx.f (f x); λy.a"),
    ]);
}

#[test]
fn any_number_of_definitions_may_use_each_other() {
    for count in 1..=7 {
        let rule = |n| format!("f{n} k = $iszero k r{n} (f{} ($pred k))\n", (n + 1) % count);
        let text = (0..count).map(rule).collect::<String>() + "f0 9";
        check(&[(&text, &format!("r{}", 9 % count))]);
    }
}

#[test]
fn a_local_definition_sees_itself_and_those_before_it() {
    check(&[
        ("let a = p; b = a q; a = r; in a b", "r (p q)"),
        ("let a = b; b = p in a", "b"),
        ("let a = p\n    b = q\nin a b", "p q"),
        ("let\na = p;\nb = q\nin\na b", "p q"),
        ("\\x. let y = x x; z = \\w. y w in f (z x) y", "λx.f (x x x) (x x)"),
        ("\\s. let go n = $iszero n s (s (go ($pred n))) in go 2", "λs.s (s s)"),
        ("f (let a = p in a) let b = q in b b", "f p (q q)"),
        ("let a = let b = p in b; c = q in a c\nr", "p q; r"),
    ]);
}

#[test]
fn a_statement_ends_at_column_one() {
    check(&[
        ("S K K a\nK b c\n", "a; b"),
        ("K a\n  b", "a"),
        ("(K a\nb)", "a"),
        ("id =\n\\x.\nx\nid a", "a"),
        ("  id = \\x. x\n  k = K\nk id a b", "b"),
        ("{- a {- b -} -} K /* c\n */ a // d\n# e\n  b -- f", "a"),
    ]);
}

#[test]
fn words_or_letters_is_decided_for_the_whole_text() {
    check(&[
        ("(λx.xx)(λy.y)z", "z"),
        ("(λxy.x)ab", "a"),
        ("(λfx.f(fx))gy", "g (g y)"),
        ("TRUE ≡ λtf.t\nTRUEab\nSKKx", "a; x"),
        ("(λx_1x_2.x_2x_1)ab", "b a"),
        ("(\\acc. acc) xy", "xy"),
        ("(\\acc. acc a) f", "f a"),
        ("(\\xs. xs x) f", "f x"),
        ("(\\xy. xy) a b", "a b"),
    ]);
}

#[test]
fn what_may_be_misread_has_a_note_with_its_place() {
    for (text, place, says) in [
        ("(λxy.xy)a", "xy", "`x y`"),
        ("(λx.xy)z", "xy", "`x y`"),
        ("SUCC 2", "SUCC", "`$succ`"),
        ("(λxy.yx) TRUE", "TRUE", "`$t`"),
        ("SKK x", "SKK", "`S K K`"),
        ("(λx.xx) foo", "foo", "`f o o`"),
        ("(\\xs. xs x) f", "x", "free"),
        ("a = K; a = I", "a", "again"),
        ("id = \\x. y", "y", "free"),
        ("twice f x = f (f x); twise g", "twise", "did you mean `twice`?"),
        ("  K a\n  b", "b", "joined"),
        ("K #2", "#2", "comment"),
    ] {
        let notes = read(text).unwrap().notes;
        assert_eq!(notes.len(), 1, "{text}: {notes:?}");
        assert_eq!(&text[notes[0].span.clone().unwrap()], place, "{text}");
        assert!(notes[0].message.contains(says), "{text}: {notes:?}");
    }
    for text in ["(λxy.xy) a b", "(\\acc. acc)a", "(λx.xx)(λy.y)z", "let two = \\f x -> f (f x)"]
    {
        assert_eq!(read(text).unwrap().notes, [], "{text}");
    }
}

#[test]
fn an_error_has_its_place_and_keeps_no_definition() {
    use ErrorKind::*;
    for (text, kind, place) in [
        ("(\\x. x a\n", Unfinished, "("),
        ("a = (b\nc = d", Syntax, "("),
        ("a = b)", Syntax, ")"),
        ("a = \\x.", Unfinished, "."),
        ("a =\nb = c", Syntax, "="),
        ("\\x. x + 1", Syntax, "+"),
        ("f (let a = b) c", Syntax, "let"),
        ("a in b", Syntax, "in"),
        ("a {- b", Unfinished, "{-"),
        ("f x x = x", Syntax, "x"),
        ("a = $nothing", Name, "$nothing"),
        ("99999999999999999999", Limit, "99999999999999999999"),
        ("λλ0 2", Syntax, "2"),
        ("eval e : a =z> b", Syntax, "=z>"),
        ("a =b> b", Syntax, "=b>"),
    ] {
        let mut env = Env::default();
        let error = env.script(text, Some(Lang::Lc)).unwrap_err();
        assert_eq!((error.kind(), &text[error.span().unwrap()]), (kind, place), "{text}: {error}");
        assert_eq!(env.definitions().count(), 0);
    }
}

#[test]
fn a_lam_file_is_lc_if_it_has_a_lambda() {
    assert_eq!(Lang::Lam.for_text("let id = \\x.x in id"), Lang::Lc);
    assert_eq!(Lang::Lam.for_text("app lam x x 7 # not \\x.x"), Lang::Lam);
    assert_eq!(Lang::Ski.for_text("\\x.x"), Lang::Ski);
}

const SAMPLE: &str = "-- Sums\nlet add = \\m n f x -> m f (n f x)\nTWO := λf.λx.\n  f (f x)\n\
    eval e :\n  add a\n  =d> (\\m n f x -> m f (n f x)) a\n  =b> \\n f x -> a f (n f x)\n\
    let go = \\k. k go; y = K in\n  add TWO TWO g y\n";

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{SAMPLE}");
    let saved: [Vec<u8>; 8] = [
        SAMPLE.replace('\n', "\r\n").into(),
        SAMPLE.replace('\n', "\r").into(),
        SAMPLE.replace("  ", "\t").into(),
        SAMPLE.replace('\n', "  \n\n").into(),
        marked.clone().into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(SAMPLE, u16::to_le_bytes),
    ];
    for bytes in saved {
        let script = read(&decode(&bytes).unwrap()).unwrap();
        assert_eq!(results(&script), "g (g (g (g (λx.λy.x))))");
        assert!(script.chains[0].check().is_ok() && script.notes.is_empty());
    }
}

#[test]
fn what_is_printed_reads_back() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..terms::rounds(2000) {
        let text = terms::random(&mut rng, 6, &["x", "a", "b"], &[]).replace(['T', 'R', '+'], "W");
        let original: Term = text.parse().unwrap();
        for format in [Format::Lambda, Format::Terse, Format::Full, Format::Calls] {
            let printed = original.display(format).for_lang(Lang::Lc).to_string();
            assert_eq!(term(&printed), original, "{printed}");
        }
        let closed = ["x", "a", "b"].iter().fold(original, |body, name| Term::lambda(name, &body));
        assert_eq!(term(&closed.display(Format::DeBruijn).to_string()), closed);
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    const WORDS: [&str; 22] = [
        "let ",
        " in ",
        "\\",
        "λ",
        ".",
        "->",
        "=",
        ";",
        "\n",
        "(",
        ")",
        "eval e :",
        "=b>",
        "<*=",
        "=n*:h>",
        "{-",
        "--",
        "xy",
        "0",
        "#1",
        "$t",
        "\\lambda ",
    ];
    let mut rng = Rng::with_seed(12);
    for _ in 0..terms::rounds(4000) {
        let start = rng.choice([SAMPLE, "(λxy.yx)(λfx.f(fx))a", "λλ1 (λ0 2) #2"]).unwrap();
        let text = terms::mutate(&mut rng, start, &WORDS);
        match Env::default().script(&text, rng.bool().then_some(Lang::Lc)) {
            Ok(script) => {
                assert!(
                    script
                        .notes
                        .iter()
                        .flat_map(|it| it.span.clone())
                        .all(|it| text.get(it).is_some())
                );
                script.terms.iter().for_each(|term| assert!(!show(term).contains(" #"), "{text}"));
                _ = compile(&text, script.lang);
            }
            Err(error) => assert!(text.get(error.span().unwrap()).is_some(), "{text}"),
        }
    }
}

#[test]
fn long_and_deep_texts_need_no_stack_and_one_past_the_limit_is_refused() {
    let count = 30_000;
    let chain: String = (0..count).map(|n| format!("d{n} = d{}\n", n + 1)).collect();
    assert_eq!(results(&read(&format!("{chain}d{count} = a\nd0")).unwrap()), "a");
    let nest = format!("{}a{}", "let a = (\\x. ".repeat(count), ") in a".repeat(count));
    assert_eq!(read(&nest).unwrap().local_names.len(), count);
    assert_eq!(term(&format!("{}0", "λ".repeat(count))).size(), count + 1);
    assert_eq!(read(&"x ".repeat(Limits::SIZE + 1)).unwrap_err().kind(), ErrorKind::Limit);
}
