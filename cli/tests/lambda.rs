//! Lambda calculus, notes, quests at the prompt, and the options of ski-interpreter, through the
//! binary.

mod common;

use std::{fs, sync::atomic::AtomicBool};

use common::{MACHINES, Ran, command, feed, printed, root, zxski};
use serde_json::Value;
use zxski_core::{
    notation::{Lang, ski::Env},
    term::{Goal, Limits, Rewriter},
};

fn json(args: &[&str]) -> Value {
    serde_json::from_str(&zxski(&[args, &["--json"]].concat()).1).unwrap()
}

/// Runs in a folder of its own, which also holds the progress of any quest.
fn within(folder: &tempfile::TempDir, args: &[&str], input: &str) -> Ran {
    feed(command(args).current_dir(folder).env("ZXSKI_PROGRESS", "progress.json"), input)
}

#[test]
fn a_text_that_ski_would_misread_is_lc_in_every_command() {
    for (args, out) in [
        (&["eval", "(λx.xx)(λy.y)"][..], "λy.y\n"),
        (&["convert", "λxy.yx", "--to", "ski"], "S (K (S I)) K\n"),
        (&["compare", "λxy.x", "K"], "equivalent\nλa.λb.a\n"),
        (&["infer", "-q", "λfx.f(fx)"], "λa.λb.a (a b)\n"),
        (&["extract", "f (λxy.x)", "K"], "f K\n"),
        (&["search", "λxy.y", "S", "K"], "S K\n"),
    ] {
        let (status, printed, err) = zxski(args);
        assert_eq!((status, printed.as_str()), (0, out), "{args:?}");
        assert!(err.contains("read as lc"), "{args:?}: {err}");
        assert_eq!(json(args)["notes"][0]["kind"], "notation", "{args:?}");
    }
    let (_, out, err) = zxski(&["eval", "--lang", "ski", "(λx.xx)(λy.y)"]);
    assert!(out == "xx\n" && err.starts_with("warning: <input>:1:5: `xx` is free"), "{err}");
}

#[test]
fn notes_on_a_result_go_to_standard_error_unless_it_is_quiet() {
    let text = "id = I; (\\p q. p q) (\\r. r)";
    let (status, out, err) = zxski(&["eval", text]);
    assert_eq!((status, out.as_str()), (0, "q->(r->r)q\n"));
    assert!(err.contains("`--under-lambdas`") && err.contains("the result is `id`"), "{err}");
    assert_eq!(zxski(&["-q", "eval", text]), printed(&out));
    let notes = &json(&["eval", text])["notes"];
    assert_eq!(
        (&notes[0]["kind"], &notes[1]["kind"]),
        (&"unfinished".into(), &"recognised".into())
    );
    assert!(zxski(&["eval", "-q", "SUCC 2"]).2.contains("`$succ`"));
}

#[test]
fn a_loop_ends_at_once_unless_a_few_steps_are_asked_for() {
    for more in [&[][..], &["--max", "1000000000000"]] {
        let run = json(&[&["eval", "(λx.xx)(λx.xx)"], more].concat());
        assert_eq!((&run["error"]["status"], &run["stats"]["reductions"]), (&3.into(), &1.into()));
        assert!(run["error"]["message"].as_str().unwrap().contains("loop"));
    }
    let (status, out, err) = zxski(&["eval", "W W W", "--max", "2", "--verbose"]);
    assert_eq!((status, out.as_str()), (3, "[WWW]\n[WWW]\nWWW\n"));
    assert!(err.contains("limit of 2 steps") && err.contains("loop"), "{err}");
    assert!(zxski(&["infer", "x->x (W W W)"]).2.contains("loop"));
    assert_eq!(zxski(&["eval", "K a (W W W)"]), printed("a\n"));
    assert_eq!(zxski(&["eval", "K a (W W W)", "--order", "value"]).0, 3);
}

#[test]
fn each_wrong_chain_is_reported_and_the_right_ones_are_named() {
    let text = "eval a : I x =b> x\neval b : I x =~> x\neval c : I x\n";
    let (status, out, err) = feed(&mut command(&["run", "-"]), text);
    assert_eq!((status, out.as_str()), (1, "OK b.\n"));
    assert!(err.contains("<stdin>:1:14: in the chain `a`") && err.contains("chain `c`"), "{err}");
}

#[test]
fn every_machine_prints_the_normal_form_under_lambdas_too() {
    let text = "2 2\nf M N (\\y. x1 y) K\n\\f x. f x";
    let out = "λx_1.λx_2.x_1 (x_1 (x_1 (x_1 x_2)))\nf M N (λx_1.x1 x_1) (λx_2.λx_3.x_2)\n\
               λx_1.λx_2.x_1 x_2\n";
    for machine in MACHINES {
        let (status, printed, err) = zxski(&["eval", "--lang", "lc", text, "--on", machine]);
        assert_eq!((status, printed.as_str()), (0, out), "{machine}");
        assert!(err.contains("result 1 is the numeral 4"), "{machine}: {err}");
    }
    let example = root().join("examples/arithmetic.lc");
    for cells in ["400", "5000"] {
        let diff = json(&["diff", example.to_str().unwrap(), "--cells", cells, "--lockstep"]);
        assert_eq!(diff["same"], true, "{diff}");
    }
}

#[test]
fn the_options_of_ski_interpreter_are_accepted_before_the_command_too() {
    let lisp = r#"{"around": ["(", ")"], "brackets": ["", ""], "lambda": ["(", "->", ")"]}"#;
    for (args, out) in [
        (&["-d", "M=SII", "--define", "no=KI", "eval", "M a (no b)"][..], "a a(no b)"),
        (&["--declare", "-d", "no=KI", "eval", "V = BC(CI); f (V no)"], "V=BC(CI); no=KI; f(Vno)"),
        (&["eval", "--declare", "@atomic Y = f->f (Y f); g Y"], "@atomic Y=f->f(Yf); gY"),
        (&["--format", r#"{"terse": false}"#, "eval", "f x (g y)"], "f(x)(g(y))"),
        (&["eval", "--format", lisp, "f x (y->g y)"], "(f x(y->(g y)))"),
        (&["-q", "--max-args", "3", "infer", "S(KS)K"], "a->b->c->a(b c)"),
    ] {
        let (status, printed, _) = zxski(args);
        assert_eq!((status, printed.trim_end()), (0, out), "{args:?}");
    }
    for job in [&["infer", "B"][..], &["compare", "B", "S(KS)K"], &["search", "B", "S", "K"]] {
        assert_eq!(zxski(&[job, &["--max-args", "2"]].concat()).0, 3, "{job:?}");
    }
    assert_eq!(zxski(&["eval", "x", "--format", r#"{"colour": true}"#]).0, 2);
    assert!(zxski(&["help", "syntax"]).1.contains("@atomic"));
    assert!(zxski(&["--help", "format"]).1.contains("brackets"));
}

#[test]
fn the_repl_converts_infers_and_saves_with_its_definitions() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "SUCC n f x = f (n f x)\ndown n = $iszero n z (s (down ($pred n)))\n!convert sk SUCC\n\
                 !infer SUCC\n!save mine.lc\n!clear\n!load mine.lc\ndown (SUCC 1)\n\
                 eval e :\n  I a\n  =n> a\n\nexit\nnever\n";
    let (status, out, _) = within(&folder, &["repl", "-q"], lines);
    assert_eq!((status, out.as_str()), (0, "S (S (K S) K)\nλa.λb.λc.b (a b c)\ns (s z)\nOK e.\n"));

    let (status, _, err) = within(&folder, &["repl", "mine.lc"], "!save mine.ski\n");
    assert!(
        status == 1 && err.contains(".lc") && !folder.path().join("mine.ski").exists(),
        "{err}"
    );
    for word in ["help", "?"] {
        assert!(within(&folder, &["repl"], word).1.contains("!save FILE"));
    }
    assert_eq!(within(&folder, &["repl"], "quit = a\nquit\n!q\nb\n"), printed("a\n"));
}

#[test]
fn a_course_is_played_from_the_first_quest_that_is_not_solved() {
    let folder = tempfile::tempdir().unwrap();
    let (status, out, err) = within(&folder, &["quest"], "I\nS K\n!replay\nS K K\nskip\n");
    assert!(status == 0 && err.contains("`I` is not allowed"), "{err}");
    let wanted = ["[echo]", "FAIL", "0: [echo x]", "PASS", "[second]"];
    let places = wanted.map(|text| out.find(text).unwrap_or_else(|| panic!("{text}: {out}")));
    assert!(places.is_sorted(), "{out}");
    assert!(within(&folder, &["quest"], "").1.starts_with("The other one  [second]"));
    let (_, out, _) = within(&folder, &["repl"], "!quest\nK I\n!quit\nK a b\n");
    assert!(out.contains("PASS") && out.ends_with("\na\n"), "{out}");

    let (status, out, _) = within(&folder, &["quest-attempt", "echo", "S K K K", "--replay"], "");
    assert_eq!(status, 1);
    assert!(out.starts_with("[echo x]\n[SKKK]x\n[KK(KK)]x\nKx\ncase 1: FAILED"), "{out}");
}

#[test]
fn a_quest_file_is_read_in_its_code_page_and_its_blanks_are_filled() {
    let folder = tempfile::tempdir().unwrap();
    let title: &[u8] = b"\xcf\xe5\xf0\xe2\xfb\xe9 \xf8\xe0\xe3";
    let rest =
        br#"", "id": "", "created_at" : "", "intro": "", "input": "p", "cases": [["p", "p"]]}"#;
    fs::write(folder.path().join("q.json"), [br#"{"name": ""#, title, rest].concat()).unwrap();
    let (_, out, err) = within(&folder, &["quest-list", "-f", "q.json"], "");
    assert!(out.contains("Первый шаг") && err.contains("windows-1251"), "{out} {err}");

    assert_eq!(within(&folder, &["quest-lint", "q.json"], "").0, 1);
    assert!(
        within(&folder, &["quest-lint", "--fix", "q.json"], "").1.starts_with("fixed: q.json\nok")
    );
    assert_eq!(within(&folder, &["quest-lint", "q.json"], "").0, 0);
    assert_eq!(&fs::read(folder.path().join("q.json")).unwrap()[10..20], title);
    let (status, out, _) = within(&folder, &["quest", "-f", "q.json"], "K\n");
    assert!(status == 0 && out.ends_with("Every quest of this course is solved.\n"), "{out}");
}

/// A term of pure lambda calculus, with combinators and numerals among its leaves.
fn random_term(random: &mut fastrand::Rng, depth: u32, bound: u32) -> String {
    match random.u32(..10) {
        _ if depth == 0 && bound > 0 && random.u32(..4) > 0 => format!("v{}", random.u32(..bound)),
        _ if depth == 0 => {
            random.choice(["a", "b", "S", "K", "I", "W", "0", "1", "2"]).unwrap().into()
        }
        0..4 => format!("(λv{bound}.{})", random_term(random, depth - 1, bound + 1)),
        _ => {
            let other = random.u32(..depth);
            format!(
                "({} {})",
                random_term(random, other, bound),
                random_term(random, depth - 1, bound)
            )
        }
    }
}

#[test]
fn the_machines_agree_with_the_rewriter_on_random_terms() {
    let read = |text: &str| Env::default().parse(text, Lang::Lc).unwrap();
    let normal_form = |text: &str| {
        let limits = Limits::default().with_steps(200).with_size(300);
        let mut rewriter = Rewriter::new(&read(text), Goal::Lambdas, limits);
        rewriter.run(&AtomicBool::new(false)).ok().map(|()| rewriter.term())
    };
    let rounds = std::env::var("ZXSKI_FUZZ").ok().and_then(|it| it.parse().ok()).unwrap_or(1);
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let terms = (0..120).map(|_| random_term(&mut random, 6, 0));
        let (texts, forms): (Vec<_>, Vec<_>) =
            terms.filter_map(|text| normal_form(&text).map(|form| (text, form))).unzip();
        let file = texts.join("\n");
        for machine in ["native", "48k"] {
            let (_, out, err) =
                feed(&mut command(&["run", "-", "--lang", "lc", "--on", machine]), &file);
            assert_eq!(Vec::from_iter(out.lines().map(read)), forms, "{machine}: {err}");
        }
        let (status, out, err) =
            feed(&mut command(&["diff", "-", "--lang", "lc", "--lockstep"]), &file);
        assert_eq!(status, 0, "{out} {err}");
    }
}
