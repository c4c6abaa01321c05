//! The workbench's commands, through the binary.

use std::{fs, path::Path, process::Command};

use serde_json::{Value, json};

/// Runs in `folder`, which also holds the progress, and gives the status and both outputs.
fn zxski_in(folder: &Path, args: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zxski"));
    command.args(args).current_dir(folder).env("ZXSKI_PROGRESS", "state/progress.json");
    let run = command.env_remove("CLICOLOR_FORCE").output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (run.status.code().unwrap(), text(run.stdout), text(run.stderr))
}

fn zxski(args: &[&str]) -> (i32, String, String) {
    zxski_in(tempfile::tempdir().unwrap().path(), args)
}

#[test]
fn statuses_outputs_and_messages() {
    let cases: &[(&[&str], i32, &str, &str)] = &[
        (&["eval", "--whnf", "K (f (I x)) y"], 0, "f(Ix)\n", ""),
        (&["eval", "--under-lambdas", "x->K x y"], 0, "x->x\n", ""),
        (&["eval", "-v", "--stats", "f (K a b c)"], 0, "f([Ka b] c)\nf(a c)\n", "1 reduction, 3"),
        (&["eval", "-v", "--format", "html", "I K"], 0, "<mark>IK</mark>\nK\n", ""),
        (&["eval", "-v", "M = K; n = M a b; M = I; f n"], 0, "f([Ka b])\nf([Ka b])\nf a\n", ""),
        (&["eval", "--max", "1", "SKKx"], 3, "Kx(Kx)\n", "limit of 1 step"),
        (&["eval", "--max-size", "4", "W f (a b)"], 3, "Wf(a b)\n", "size limit of 4"),
        (&["eval", "m = x->x x\nm a\n"], 0, "m\n", "is a `;` missing?"),
        (&["eval", "--lang", "cl", "id = SKK"], 1, "", "one letter"),
        (&["convert", "f x", "--var", "K"], 2, "", "`K` is not one"),
        (
            &["convert", "WWW", "--to", "lambda", "--max", "9"],
            0,
            "(a->a a a)(a->b->a b b)\n",
            "no normal form",
        ),
        (&["eval", "S (K"], 1, "", "1 | S (K\n  |   ^"),
        (
            &["convert", "x->y->y x", "--steps", "--to", "skibc"],
            0,
            "x->y->y x\nx->C(y->y)x\nx->CIx\nCI\n",
            "",
        ),
        (&["convert", "f x x", "--var", "x"], 0, "SfI\n", ""),
        (&["convert", "x->y->y x", "--var", "y"], 0, "x->SI(Kx)\n", ""),
        (&["convert", "f->$plus 2 f a", "--to", "msk"], 0, "@@C@$plus #2 a\n", ""),
        (&["convert", "(x->x) (x->y->x)", "--to", "debruijn"], 0, "(λ0) (λλ1)\n", ""),
        (&["convert", "--lang", "cl", "λxy.yx", "--format", "full"], 0, "(x->(y->(y x)))\n", ""),
        (&["convert", "K x", "--to", "jot"], 1, "", "free variable `x`"),
        (&["convert", "K xs", "--to", "msk"], 1, "", "one lower-case letter"),
        (&["convert", "K", "--to", "lambda", "--var", "x"], 2, "", "combinators"),
        (&["convert", "K", "--to", "lam"], 2, "", "--lang lam"),
        (&["convert", "--lang", "lam", "--to", "lam", "(7)"], 0, "7\n", ""),
        (&["compare", "a->a", "b->b"], 0, "same\n", ""),
        (&["compare", "-d", "id=SKK", "id", "I"], 0, "equivalent\na->a\n", ""),
        (&["compare", "K", "KI"], 1, "different\na->b->a\na->b->b\n", ""),
        (&["compare", "WWW", "I", "--max", "99"], 3, "undecided\n", "99 steps"),
        (&["infer", "WWW", "--max", "99"], 3, "", "no normal form"),
        (&["extract", "f (x->x x)", "M=SII"], 0, "fM\n", ""),
        (&["search", "I", "S", "K", "-v"], 0, "SKS\n", "2 parts: 6 tried"),
        (&["search", "K", "I"], 1, "", "found nothing"),
        (&["search", "C", "S", "K", "--max-depth", "3"], 3, "", "3 parts"),
        (&["quest-attempt", "1.1", "S K I"], 1, "", "`I` is not allowed"),
        (&["quest-attempt", "pair", "K"], 1, "", "asks for 3 terms"),
        (&["quest-show", "nowhere"], 1, "", "not found"),
    ];
    for &(args, status, out, words) in cases {
        let run = zxski(args);
        assert!((run.0, &*run.1) == (status, out) && run.2.contains(words), "{args:?}: {run:?}");
    }
}

#[test]
fn a_runaway_shows_only_its_start() {
    let (status, out, _) = zxski(&["eval", "--max-size", "50000", "WS(BWB) f"]);
    assert!(
        status == 3 && out.starts_with("f(f(f(") && out.ends_with(" ...\n") && out.len() < 1100
    );
}

#[test]
fn json_is_one_object_whatever_happens() {
    let object = |args: &[&str]| -> Value {
        serde_json::from_str(&zxski(&[args, &["--json"]].concat()).1).unwrap()
    };
    let run = object(&["eval", "-v", "I x"]);
    assert_eq!([&run["steps"], &run["results"]], [&json!(["[Ix]"]), &json!(["x"])]);
    let stopped = object(&["eval", "--max", "5", "WWW"]);
    assert_eq!([&stopped["result"], &stopped["partial"]], [&Value::Null, &json!("WWW")]);
    assert_eq!([&stopped["stats"]["reductions"], &stopped["error"]["status"]], [5, 3]);
    assert_eq!(object(&["eval", "K \"\\"])["error"]["column"], 3);
    assert_eq!(object(&["convert", "x->x", "--steps"])["steps"], json!(["x->x"]));
    assert_eq!(object(&["convert", "x->y->y x", "--sizes"])["turner"], 5);
    assert_eq!(object(&["infer", "K"])["uses"], json!([1, 0]));
    assert_eq!(object(&["compare", "K", "S"])["result"], "different");
    assert_eq!(object(&["quest-attempt", "echo", "K x"])["cases"][0]["found"], "x°");
}

#[test]
fn a_solution_is_remembered_and_unlocks_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| zxski_in(folder.path(), args);
    assert_eq!(run(&["quest-attempt", "forever", "M M"]).0, 1);
    assert!(run(&["quest-attempt", "mirror", "SII"]).1.ends_with("Unlocked: M\n"));
    assert_eq!(run(&["quest-attempt", "mirror", "K"]).0, 1);
    assert_eq!(run(&["quest-attempt", "forever", "M M"]).0, 0);
    assert_eq!(run(&["quest-list"]).1.matches("(solved)").count(), 2);

    let (status, _, err) =
        run(&["quest-attempt", "echo", "SKK", "--progress", "state/progress.json/x"]);
    assert!(status == 0 && err.contains("not saved"), "{err}");
    fs::write(folder.path().join("notes.json"), "[1]").unwrap();
    assert_eq!(run(&["quest-attempt", "echo", "SKK", "--progress", "notes.json"]).0, 1);
    assert_eq!(fs::read_to_string(folder.path().join("notes.json")).unwrap(), "[1]");
}

#[test]
fn files_of_quests_are_checked_and_cannot_drive_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| zxski_in(folder.path(), args);
    let write = |name, json: Value| fs::write(folder.path().join(name), json.to_string()).unwrap();
    let code = "\u{1b}[2J&#27;[H\u{9b}";
    let quest = json!({
        "id": "q", "name": code, "intro": code, "hint": code,
        "env": [format!("f /*{code}*/")], "input": { "name": "p", "note": code, "fancy": code },
        "cases": [[{ "note": code }, format!("p x /*{code}*/"), "x x"]],
    });
    write("one.json", json!({ "id": code, "name": code, "intro": code, "content": [quest] }));
    write("index.json", json!({ "inventory": ["K", "M = SII"], "chapters": ["one.json"] }));
    let slips = json!({
        "id": "q", "name": "", "intro": "", "unlock": code, "alow": "K", "input": "Phi",
        "cases": [[{ "mx": 5 }, "Phi x", "x"]],
    });
    write("slips.json", slips);
    write("keys.json", json!({ "q": { "accept": [["K"]] } }));
    write("stray.json", json!({ "typo": { "accepted": [["K"]] } }));
    write("good.json", json!({ "q": { "accepted": [["M"]], "rejected": [["K"], ["WI"]] } }));
    write("bad.json", json!({ "accepted": [[code]], "rejected": [["WI"]] }));

    let runs = [
        (0, run(&["quest-check", "index.json", "one.json", "--solution", "good.json"])),
        (1, run(&["quest-lint", "missing.json", "one.json", "--solution", "bad.json"])),
        (0, run(&["quest-list", "-f", "index.json"])),
        (0, run(&["quest-show", "q", "-v", "-f", "one.json"])),
        (0, run(&["quest-attempt", "q", "M", "-f", "index.json"])),
        (1, run(&["quest-attempt", "q", "K", "-f", "index.json"])),
        (1, run(&["quest-check", "slips.json"])),
        (1, run(&["quest-check", "one.json", "--solution", "keys.json"])),
        (0, run(&["quest-check", "one.json", "--solution", "stray.json"])),
        (0, run(&["quest-show", "q", "-f", "slips.json"])),
        (0, run(&["quest-show", "q", "-f", "slips.json", "--json"])),
        (1, run(&["quest-check", "slips.json", "--json"])),
    ];
    for (n, words) in [(6, "`allow`?"), (6, "`max`?"), (6, "`Phi` is no name"), (8, "`typo`")] {
        assert!(runs[n].1.2.contains(words), "{words}: {:?}", runs[n]);
    }
    let object = |n: usize| serde_json::from_str::<Value>(&runs[n].1.1).unwrap();
    assert_eq!((&object(10)["unlock"], &object(11)["quests"]), (&json!(code), &json!(1)));
    assert_eq!(object(11)["problems"].as_array().unwrap().len(), 4);
    assert_eq!(runs[0].1.1, "ok: one.json\n1 quest, 1 solution accepted, 2 rejected\n");
    assert!(runs[1].1.2.contains("`WI` should fail") && runs[1].1.2.contains("found 3 faults"));
    for (expected, (status, out, err)) in runs {
        assert_eq!(status, expected, "{out}{err}");
        assert!(!(out + &err).contains(|c: char| c.is_control() && c != '\n'));
    }
}

#[test]
fn a_combinator_cannot_be_used_before_the_quest_that_builds_it() {
    let folder = tempfile::tempdir().unwrap();
    let quest = json!({ "input": "p", "unlock": "W", "cases": [["p f x", "f x x"]] });
    fs::write(folder.path().join("a.json"), json!([quest, quest]).to_string()).unwrap();
    let attempt = |place| zxski_in(folder.path(), &["quest-attempt", place, "W", "-f", "a.json"]);
    assert!(attempt("1.1").2.contains("`W` is not allowed"));
    assert_eq!(attempt("1.2").0, 0);
}
