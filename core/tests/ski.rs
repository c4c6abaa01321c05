//! The `ski` and `cl` notations: what they read, what they refuse, and what they print.

#[path = "support/terms.rs"]
mod terms;

use fastrand::Rng;
use terms::{mutate, random, rounds};
use zxski_core::{
    ErrorKind::{self, *},
    notation::{
        Lang,
        ski::{Env, Format, Statement},
    },
    term::{Goal, Limits, Rewriter, Term},
};

const MILLION: usize = 1_000_000;
const READABLE: [Format; 4] = [Format::Terse, Format::Full, Format::Calls, Format::Lambda];

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn run(text: &str) -> String {
    let mut env = Env::default();
    let result = env.parse(text, Lang::Ski).unwrap().normalize().unwrap();
    env.refresh(&result).to_string()
}

#[test]
fn spellings_of_one_term() {
    let lambdas = ["\\x y. y x", "\\x y -> y x", "λx.λy.y x", "λxλy.y x", "x → y ↦ y(x)"];
    let pasted = ["“x->y->y x”", " ‘λa’ b. b a′’ ", "x->/* ; */y\u{a0}->// )\r y x;;"];
    for text in lambdas.into_iter().chain(pasted) {
        assert_eq!(term(text), term("a->b->b a"), "{text}");
    }
    assert_eq!(term("SKxy2 K2+f"), term("S K xy2 K 2 + f"));
    assert_eq!(term("f \\x. x y"), term("f (x->(x y))"));
    let cl = |text| Env::default().parse(text, Lang::Cl).unwrap();
    assert_eq!(cl("(λxy.yx)ab2c'x_10$t"), term("(x->y->y x) a b 2 c' x_10 $t"));
}

#[test]
fn errors_have_their_kind_and_place() {
    let cases: [(&str, ErrorKind, &str); 19] = [
        ("S (K (x)", Unfinished, "("),
        ("f (x->", Unfinished, ""),
        ("\\x y", Unfinished, ""),
        ("K λ", Unfinished, "λ"),
        ("id =", Unfinished, "="),
        ("S /* K", Unfinished, "/*"),
        ("S (K; x)", Syntax, "("),
        ("S ( ) x", Syntax, "( )"),
        ("S K)", Syntax, ")"),
        ("(x->)", Syntax, ")"),
        ("f x->x", Syntax, "x"),
        ("2->x", Syntax, "->"),
        ("a = K\nb = S", Syntax, "="),
        ("K 2nd", Syntax, "2nd"),
        ("K é", Syntax, "é"),
        ("K $", Syntax, "$"),
        ("// nothing", Syntax, ""),
        ("K $plsu", Name, "$plsu"),
        ("K 18446744073709551616", Limit, "18446744073709551616"),
    ];
    for (text, kind, place) in cases {
        let error = text.parse::<Term>().unwrap_err();
        assert_eq!((error.kind(), &text[error.span().unwrap()]), (kind, place), "{text}");
    }
}

#[test]
fn names_stay_folded_until_they_can_act() {
    for (text, result) in [
        ("V = BC(CI); V a b", "Va b"),
        ("V = BC(CI); V a b f", "f a b"),
        ("swap = a->b->b a; swap g", "b->b g"),
        ("value = K a b; f value", "f a"),
        ("T = K; T a b", "a"),
        ("K = S; K = K a; K b c", "a c"),
        ("M = SII; twice = f M; M = I; twice", "f(SII)"),
        ("x = a; x = x b; x", "x b"),
        ("S = ; S a b c", "Sa b c"),
        ("id = I; (id->id K) f", "fK"),
    ] {
        assert_eq!(run(text), result, "{text}");
    }
}

#[test]
fn an_environment_outlives_a_line_and_an_error() {
    let mut env = Env::default();
    assert!(matches!(env.read("a = K", Lang::Ski), Ok(Some(Statement::Definition(_)))));
    assert!(matches!(env.read("/* only this */", Lang::Ski), Ok(None)));
    assert!(env.read("a = S; b = (", Lang::Ski).is_err());
    env.read("a = a I", Lang::Ski).unwrap();
    let listed: Vec<_> = env.definitions().map(|(name, body)| format!("{name} = {body}")).collect();
    assert_eq!(listed, ["a = KI"]);
}

#[test]
fn a_bound_variable_is_renamed_only_to_avoid_capture() {
    assert_eq!(run("(x->y->x y) y"), "y1->y y1");
    assert_eq!(run("(x->y->x y y1) y"), "y2->y y2 y1");
    assert_eq!(run("(x->K->x K) K"), "x1->Kx1");
    assert_eq!(run("f y (y->y) (x->x->x)"), "f y(y->y)(x->x->x)");
    let in_cl = term("(x->item->x item) i").normalize().unwrap();
    assert_eq!(in_cl.display(Format::Terse).for_lang(Lang::Cl).to_string(), "i_1->i i_1");
}

#[test]
fn each_format() {
    let shown = |format| term("S (K x) (y->y z)").display(format).to_string();
    assert_eq!(shown(Format::Full), "((S (K x)) (y->(y z)))");
    assert_eq!(shown(Format::Calls), "S(K(x))(y->y(z))");
    assert_eq!(shown(Format::DeBruijn), "S (K x) (λ0 z)");
    let html = "S(K<var>x</var>)(<var>y</var>-&gt;<var>y</var> <var>z</var>)";
    assert_eq!(shown(Format::Html), html);
    assert_eq!(shown(Format::Tree), "S\n  K\n    x\n  y->\n    y\n      z");
    let graph = term("f (a b) (a b)").display(Format::Dot).to_string();
    assert_eq!((graph.matches("label").count(), graph.matches("-> n3;").count()), (6, 2));
}

#[test]
fn a_name_stays_text_in_html_and_graphviz() {
    let hostile = Term::var("<b>\"]\\&");
    let html = hostile.display(Format::Html).to_string();
    assert_eq!(html, "<var>&lt;b&gt;&quot;]\\&amp;</var>");
    let graph = hostile.display(Format::Dot).to_string();
    assert!(graph.contains(r#"[label="<b>\"]\\&amp;"];"#), "{graph}");
}

/// Rewriting under lambdas first makes the clashes of names that source text cannot hold.
#[test]
fn what_is_printed_reads_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..rounds(3000) {
        let start = term(&random(&mut rng, 6, &["x", "y", "x_1", "$pair"], &[]));
        let limits = Limits::default().with_steps(rng.u64(..12)).with_size(2000);
        let mut rewriter = Rewriter::new(&start, Goal::UnderLambdas, limits);
        while rewriter.step() == Ok(true) {}
        let term = rewriter.term();
        for (format, lang) in READABLE.into_iter().flat_map(|f| [(f, Lang::Ski), (f, Lang::Cl)]) {
            let text = term.display(format).for_lang(lang).to_string();
            assert_eq!(Env::default().parse(&text, lang).as_ref(), Ok(&term), "{text}");
        }
    }
}

#[test]
fn mutated_text_is_read_or_refused_with_its_place() {
    let seeds = ["M = x->x x; /* c */ M (λa b.$plus 2 b) // d\n+ 0", "“(\\xy -> yx')a_1 R”", "S=;"];
    let words =
        ["(", ")", "->", "λ", "\\", ".", "=", ";", "/*", "//", "$", "9", "’", "\"", "_", "K"];
    let (mut rng, mut read) = (Rng::with_seed(2), 0);
    for round in 0..rounds(30_000) {
        let text = mutate(&mut rng, seeds[round as usize % seeds.len()], &words);
        for lang in [Lang::Ski, Lang::Cl] {
            let mut env = Env::default();
            match env.parse(&text, lang) {
                Err(error) => assert!(text.get(error.span().unwrap()).is_some(), "{text}"),
                Ok(term) => {
                    let limits = Limits::default().with_steps(50).with_size(1000);
                    let mut rewriter = Rewriter::new(&term, Goal::UnderLambdas, limits);
                    while rewriter.step() == Ok(true) {}
                    assert!(!env.refresh(&rewriter.term()).to_string().is_empty());
                    read += 1;
                }
            }
        }
    }
    assert!(read > 3000, "{read}");
}

#[test]
fn a_million_deep() {
    let nest = |open: &str, core: &str, close: &str| {
        [open.repeat(MILLION), core.into(), close.repeat(MILLION)].concat()
    };
    for text in [nest("", "f", " x"), nest("f(", "f x", ")"), nest("x->", "x", "")] {
        let parsed = term(&text);
        assert!(parsed == parsed.normalize().unwrap() && parsed.to_string() == text);
    }
    assert_eq!(run(&nest("(", "x", ")")), "x");
    assert_eq!(run(&nest("(x->x)(", "y", ")")), "y");
    assert_eq!(run(&nest("+(", "0", ")")), "1000000");
    assert!(term(&nest("f(", "x", ")")).display(Format::Tree).to_string().len() < 100 * MILLION);
}

#[test]
fn a_long_chain_of_definitions() {
    let chain: String = (0..100_000).map(|n| format!("d{} = d{n};", n + 1)).collect();
    assert_eq!(run(&format!("d0 = K; {chain} d100000 a b")), "a");
    let nested = chain.replace("= ", "= f ");
    assert_eq!(term(&nested).normalize().unwrap().size(), 100_001);
}

#[test]
fn a_text_past_the_limits_is_refused() {
    for text in ["(".repeat(Limits::SIZE + 1), "K".repeat(Limits::SIZE + 1)] {
        let error = text.parse::<Term>().unwrap_err();
        assert_eq!((error.kind(), error.span().unwrap().start), (Limit, Limits::SIZE));
    }
}
