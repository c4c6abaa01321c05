//! The `graph` notation: what the other commands print is read back, and run.

use fastrand::Rng;
use zxski_core::{
    ErrorKind,
    compile::{Sample, compile, listing},
    notation::Lang,
    spec::Rule,
};

use super::{ON_48K, result, run};
use crate::{Budget, Session, Settings, Source, eval, target::On};

#[test]
fn the_left_side_of_a_plain_rule_prints_its_right_side() {
    let plain = Rule::ALL.iter().filter(|rule| rule.body().is_some());
    let (lefts, rights): (Vec<_>, Vec<_>) =
        plain.map(|rule| rule.equation().split_once(" = ").unwrap()).unzip();
    let equations: Vec<_> = Rule::ALL.iter().map(|rule| format!("  {}", rule.equation())).collect();
    let text = format!("{}\n{}", equations.join("\n"), lefts.join("\n"));
    for on in [On::Native, ON_48K] {
        assert_eq!(result(&text, Lang::Graph, on), rights.join("\n"));
    }
}

#[test]
fn a_result_reads_back_as_itself_on_every_machine() {
    let normal = "f 42 -32768 -1 (long_name' (=) (cons 97 (cons 10 K))) (# 2) (3 x)";
    let text =
        "f (mul 6 7) 32768 65535 ( -- more follows\n I long_name' (=) \"a\\n\") (# 2) (J x 3)";
    for on in On::all() {
        assert_eq!(result(text, Lang::Graph, on), normal, "{on}");
    }
    assert_eq!(result(normal, Lang::Graph, On::Native), normal);
}

#[test]
fn a_listing_prints_what_its_program_does() {
    for (text, lang) in [
        (include_str!("../../../../examples/sierpinski.fun"), Lang::Fun),
        (include_str!("../../../../examples/nim.fun"), Lang::Fun),
        (
            r#"add = ("\"\\'" ++) . showList . map (0 -)
main = add [1, -2, 300] ++ (if true == false then "" else "\t")"#,
            Lang::Fun,
        ),
        ("app app add 30000 app lam x app app add x x 20000", Lang::Lam),
    ] {
        let read_back = compile(&listing(text, lang).unwrap(), Lang::Graph).unwrap();
        let [ours, theirs] = [read_back, compile(text, lang).unwrap()].map(|program| {
            let (report, transcript) = run(&program, On::Native, None);
            (report.outcome, transcript.output)
        });
        assert!(ours == theirs && !ours.1.is_empty(), "{text}");
    }
}

#[test]
fn a_run_takes_the_settings_that_the_request_leaves_open() {
    let source = Source::new("echo.graph", r#"G (B G x) .input "\xff" .cells 50"#);
    let evaluation = eval(source.clone(), &Settings::default(), b"ignored");
    assert_eq!(evaluation.results, ["x 255 256"]);
    assert_eq!(evaluation.stats.unwrap().heap_cells, Some(50));
    let evaluation = eval(source, &Settings { max_cells: Some(60), ..Settings::default() }, b"");
    assert_eq!(evaluation.stats.unwrap().heap_cells, Some(60));
}

#[test]
fn a_session_keeps_its_definitions_through_an_error() {
    let mut session = Session::default();
    session.settings.lang = Some(Lang::Graph);
    assert!(session.is_unfinished("double = (W"));
    let mut enter = |text| {
        let mut run = session.enter(Source::inline(text).unwrap())?;
        run.advance(Budget::UNLIMITED);
        Some(run.finish().results)
    };
    assert_eq!(enter("double = (W add) -- twice"), None);
    assert_eq!(enter("double = )"), Some(vec![]));
    assert_eq!(enter("double 21"), Some(vec!["42".into()]));
    assert_eq!(session.definition("double").unwrap(), "double = (W add)");
}

#[test]
fn a_mistake_is_refused_at_its_place() {
    for (text, place, words) in [
        ("K (1", "(", "never closed"),
        ("K 1)", ")", "closes nothing"),
        ("K ()", "()", "no term"),
        ("K 65536", "65536", "-32768 to 65535"),
        ("SKK x", "SKK", "unknown name"),
        ("K x y = y", "K x y =", "its equation is fixed"),
        ("f x = x", "=", "one name"),
        ("a = 1\na = 2", "a", "defined twice"),
        ("a =", "a", "no term"),
        ("start = prnt 1", "prnt", "unknown name"),
        ("[1 2]", "2", "commas"),
        ("\"a\\q\"", "\\", "escape"),
        ("K .style fun", "fun", "graph, text, msk, ski or lc"),
        ("K .cells", ".cells", "needs a value"),
        ("K 3 .style ski", "3", "numerals such as"),
        ("n = succ n\nn .style ski", "n", "no definitions"),
    ] {
        let error = compile(text, Lang::Graph).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
        assert_eq!(&text[error.span().unwrap()], place, "{text}");
    }
    assert_eq!(compile("-- nothing", Lang::Graph).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn depth_takes_no_stack() {
    let depth = 100_000;
    let text = format!("{}x{}", "f (".repeat(depth), ")".repeat(depth));
    assert_eq!(result(&text, Lang::Graph, On::Native), text.replace("(x)", "x"));
}

#[test]
fn mutated_text_runs_or_is_refused_at_a_place_in_it() {
    let pieces = [
        "(", ")", "[", "]", ",", "\"", "\\", "\\x", "\n", " = ", " -- ", "-", " x ", "λ", "\0",
        "\u{a0}", " 65535 ", " # ", " knot ", " .style ", " .input ", " .cells ", " text ",
        " [1, 2] ", "\nx = ",
    ];
    let scale = std::env::var("ZXSKI_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    let (mut random, mut accepted) = (Rng::with_seed(1), 0);
    for seed in 0..1500 * scale {
        let mut text = Sample::new(seed).source();
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..4));
            text.replace_range(start..end, pieces[random.usize(..pieces.len())]);
        }
        if let Err(error) = compile(&text, Lang::Graph) {
            assert!(error.span().is_none_or(|span| text.get(span).is_some()), "{text}: {error}");
            continue;
        }
        let settings = Settings { skip_peak: true, ..Settings::default() };
        crate::Run::new(Source::new("fuzz.graph", text), &settings).advance(Budget::Steps(200));
        accepted += 1;
    }
    assert!(accepted > 50, "only {accepted} were programs");
}
