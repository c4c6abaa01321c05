//! Files as people save them, pipes, and text that must stay text.

mod common;

use std::{fs, io::Read, path::Path};

use common::{Ran, check_all, command, feed, finish, printed, zxski};
use serde_json::{Value, json};

/// An extension, a program and its output. `NOTE` stands in a comment.
const PROGRAMS: [(&str, &str, &str); 5] = [
    ("ski", "// NOTE\nswap = x->y->y x;\nswap a b\n", "b a\n"),
    ("cl", "/* NOTE */\nV = \\xy.yx;\nV a b\n", "b a\n"),
    ("msk", "; NOTE\n@@@+I4200 54\n@@K 'a 'b\n", "4254\n'a\n"),
    ("lam", "app app add\n -1 3\n", "2\n"),
    ("fun", "-- NOTE\nmain = \"a\" ++\n show ((\\x -> x - 1) 5) ++ ['c']\n", "a4c\n"),
];

const QUEST: &str = r#"{
 "id":"q", "name":"NOTE", "intro":"Give x back.", "input":"phi",
 "cases": [["phi x", "(y->y) x"]]
}
"#;

/// `text`, in each of the ways that an editor, a word processor or a web page leaves it.
fn ways_to_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin = text.replace("NOTE", "déjà £").chars().map(|c| c as u8).collect();
    let curly = text.replace("\"a\"", "“a”").replace('\'', "’").replace("-1", "−1");
    vec![
        ("clean", text.into()),
        ("mark", format!("\u{feff}{text}").into()),
        ("UTF-16", wide(format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16BE", wide(format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("unmarked", wide(text.into(), u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("\n ", "\n\t").replace(" = ", "\t=\t").into()),
        ("no-break", text.replace(' ', "\u{a0}").into()),
        ("unended", text.trim_end().into()),
        ("Latin-1", latin),
        ("pasted", curly.replacen("->", "→", 1).replace("->", "↦").replace('\\', "λ").into()),
    ]
}

fn on_file(name: &str, bytes: impl AsRef<[u8]>, args: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    feed(command(args).arg(name).current_dir(&folder).env("XDG_STATE_HOME", folder.path()), "")
}

#[test]
fn a_program_runs_however_it_was_saved() {
    let ways =
        PROGRAMS.iter().flat_map(|it| ways_to_save(it.1).into_iter().map(move |way| (it, way)));
    check_all(ways.collect(), |((extension, _, out), (way, bytes))| {
        let name = format!("déjà vu.{}", extension.to_uppercase());
        let runs = [&["run"][..], &["run", "--on", "48k"]].map(|args| on_file(&name, &bytes, args));
        let wrong = runs.into_iter().find(|ran| *ran != printed(out));
        wrong.map_or(Ok(()), |ran| Err(format!("{extension}, {way}: {ran:?}")))
    });
}

#[test]
fn a_quest_is_played_however_it_was_saved() {
    for (way, bytes) in ways_to_save(QUEST) {
        let (status, out, err) =
            on_file("déjà vu.JSON", bytes, &["quest-attempt", "q", "SKK", "-f"]);
        assert!(status == 0 && out.contains("PASS: 1 of 1"), "{way}: {out}{err}");
    }
}

#[test]
fn a_pasted_term_is_read_as_a_typed_one() {
    for term in ["“(x → y ↦ y x) a b”", "‘(λx.λy.y\u{a0}x) a b’", "(𝜆x y.\u{200b}y x) a b\r\n"]
    {
        assert_eq!(zxski(&["eval", term]), printed("b a\n"), "{term}");
        assert_eq!(zxski(&["eval", term, "--on", "48k"]), printed("b a\n"), "{term}");
    }
    for (lang, term, result) in [
        ("msk", "“@@Kab”", "'a\n"),
        ("msk", "'a ''", "'a\n''\n"),
        ("lam", "‘app app add 1 2’", "3\n"),
        ("cl", "(λx₁x₁₂.x₁)ab", "a\n"),
        ("ski", "(x ⇒ x) a", "a\n"),
    ] {
        assert_eq!(zxski(&["eval", "--lang", lang, term]), printed(result), "{term}");
    }
}

const READERS: [&[&str]; 5] = [
    &["run"],
    &["build", "-o", "out.tap"],
    &["diff"],
    &["spectrum", "--headless"],
    &["convert", "-f"],
];

#[test]
fn a_file_in_another_notation_gets_a_hint() {
    for (lang, text, _) in PROGRAMS.into_iter().filter(|program| program.0 != "cl") {
        for (extension, ..) in PROGRAMS.into_iter().filter(|program| program.0 != lang) {
            let (_, _, err) = on_file(&format!("a.{extension}"), text, &["run"]);
            assert!(err.contains(&format!("`--lang {lang}`")), "{lang} as {extension}: {err}");
        }
    }
    for args in READERS {
        let (status, _, err) = on_file("a.ski", "@@KIS", args);
        assert!(status == 1 && err.contains("`--lang msk`"), "{args:?}: {err}");
    }
    assert!(on_file("a.ski", PROGRAMS[1].1, &["run"]).2.contains("`--lang cl`"));
    assert!(on_file("a.msk", "S K K x", &["run"]).2.contains("`--lang ski`"));
    assert!(zxski(&["eval", "--json", "@@KIS"]).1.contains("`--lang msk`"));
}

#[test]
fn a_mere_mistake_or_a_choice_gets_no_hint() {
    let mistakes =
        [("a.ski", "(S K))"), ("a.lam", "app add"), ("a.msk", "@S"), ("a.fun", "main = S x")];
    for (name, text) in mistakes {
        let (status, _, err) = on_file(name, text, &["run"]);
        assert!(status == 1 && !err.contains("--lang"), "{err}");
    }
    assert_eq!(on_file("a.txt", "app f x", &["run", "--lang", "ski"]), printed("app f x\n"));
    assert_eq!(zxski(&["eval", "(λunused.λxs.xs) a b"]), printed("b\n"));
}

#[test]
fn an_empty_file_says_so() {
    let names = PROGRAMS.map(|(extension, ..)| format!("a.{extension}"));
    let programs = names.iter().map(|name| (&**name, READERS[0]));
    let others = READERS
        .map(|args| ("a.ski", args))
        .into_iter()
        .chain([("a.json", &["quest-list", "-f"][..])]);
    for (name, args) in programs.chain(others) {
        for text in ["", "\u{feff} \r\n"] {
            let said = (1, String::new(), format!("error: {name}: the file is empty\n"));
            assert_eq!(on_file(name, text, args), said, "{args:?}");
        }
    }
}

#[test]
fn a_fault_is_shown_in_its_line_with_no_escape_codes() {
    let (status, out, err) = on_file("a.lam", b"app app add\r\n  1 \x1b[2J\r\n", &["run"]);
    assert_eq!((status, &*out), (1, ""));
    assert!(err.contains("a.lam:2:5\n  |\n2 |   1 ␛[2J\n  |     ^\n"), "{err}");
    assert!(!err.contains('\x1b'));
}

#[test]
fn a_quest_sends_no_escape_codes() {
    let quest =
        QUEST.replace("NOTE", r"\u001b[2J&#27;]0;title\u0007\u009b").replace("back", r"\u001bc");
    for args in [&["quest-list", "-f"][..], &["quest-show", "q", "-f"]] {
        let (status, out, err) = on_file("a.json", &quest, args);
        assert!(status == 0 && out.contains("title"), "{out}{err}");
        assert!(!out.contains(|c: char| c.is_control() && c != '\n'), "{out:?}");
    }
}

#[test]
fn text_stays_text_in_json_html_graphviz_and_a_tape() {
    let (_, out, _) = zxski(&["eval", "--json", "--lang", "fun", r#""\"}\\\n</p>""#]);
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["output"], "\"}\\\n</p>");
    let (_, html, _) = zxski(&["eval", "--format", "html", "script->b"]);
    assert_eq!(html, "<var>script</var>-&gt;<var>b</var>\n");
    assert!(zxski(&["eval", "--format", "dot", "graph node'"]).1.contains("label=\"node'\""));

    // A Spectrum would take 0x10 for INK, and the bytes of `é` for BASIC's keywords.
    let folder = tempfile::tempdir().unwrap();
    let args = ["build", "-", "-o", "a.tap", "--name", "\x10é\"long name"];
    assert_eq!(feed(command(&args).current_dir(&folder), "K").0, 0);
    assert_eq!(&fs::read(folder.path().join("a.tap")).unwrap()[4..14], b"??\"long na");
}

#[test]
fn json_is_one_object_of_one_shape() {
    let fields = ["lang", "machine", "output", "result", "results", "stats", "error"];
    for (lang, text, result, steps) in [
        ("ski", "I (I a)", json!("a"), json!(["[I(Ia)]", "[Ia]"])),
        ("lam", "app\n  app add 1\n  2", json!("3"), json!(["2:3: add 1", "1:1: add 1 2 = 3"])),
        ("msk", "@Ia", json!("'a"), json!(["1: 'a"])),
        ("ski", "(", json!(null), json!([])),
        ("lam", "app 1 2", json!(null), json!([])),
        ("msk", "@", json!(null), json!([])),
    ] {
        let (status, out, err) = zxski(&["eval", "--json", "-v", "--stats", "--lang", lang, text]);
        let object: Value = serde_json::from_str(&out).unwrap();
        assert!(fields.iter().all(|field| object.get(field).is_some()) && err.is_empty(), "{out}");
        assert_eq!((&object["result"], &object["steps"]), (&result, &steps), "{out}");
        assert_eq!(object["error"]["status"].as_i64().unwrap_or(0), i64::from(status));
        assert_eq!(status != 0, result.is_null());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let omega = "app lam x app x x lam x app x x";
    let commands: Vec<&[&str]> = vec![
        &["eval", "-v", "--stats", "--max", "999999", "WWW"],
        &["eval", "-v", "--json", "--max", "999999", "WWW"],
        &["eval", "100000 f x"],
        &["eval", "--lang", "msk", "--stats", "@Yx"],
        &["eval", "--lang", "msk", "--on", "48k", "@Yx"],
        &["eval", "--lang", "fun", "main = 'a' : main"],
        &["convert", "100000", "--to", "lambda"],
        &["repl", "--max", "999999", "-v"],
    ];
    let of_lam = [
        ["eval", "--lang", "lam", "-v", "--stats", omega],
        ["eval", "--lang", "lam", "-v", "--json", omega],
    ];
    for args in commands.into_iter().chain(of_lam.iter().map(|args| &args[..])) {
        let mut child = command(args).spawn().unwrap();
        _ = std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"WWW\n)\n");
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        assert_eq!(finish(child), printed(""), "{args:?}");
    }
}

#[test]
fn a_failed_build_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let is_intact = |folder: &Path| {
        fs::read(folder.join("a.tap")).unwrap() == b"old"
            && fs::read_dir(folder).unwrap().count() == 1
    };
    fs::write(folder.path().join("a.tap"), "old").unwrap();
    let args = ["build", "--lang", "msk", "-", "-o", "a.tap"];
    for (text, status) in [("@", 1), ("#20000", 3)] {
        assert_eq!(feed(command(&args).current_dir(&folder), text).0, status);
        assert!(is_intact(folder.path()));
    }
    if cfg!(unix) {
        // A cap on the size of files stands in for a full disk.
        let mut shell = common::isolated(std::process::Command::new("sh"));
        shell.args(["-c", r#"trap '' XFSZ; ulimit -f 1; exec "$@""#, "sh"]);
        let (status, _, err) =
            feed(shell.arg(common::binary()).args(args).current_dir(&folder), "K");
        assert!(status == 1 && err.contains("cannot write a.tap"), "{err}");
        assert!(is_intact(folder.path()));
    }
}

#[test]
fn a_file_that_is_given_to_the_wrong_command_gets_advice() {
    let (status, _, err) = on_file("fact.lc", "x", &["eval"]);
    assert!(status == 1 && err.contains("`zxski run FILE`"), "{err}");
    let (status, _, err) = on_file("game.tap", [19, 0, 0, 0, 1, 2, 3, 4, 0, 0, 5], &["run"]);
    assert!(status == 1 && err.contains("`zxski spectrum`"), "{err}");
    let (status, _, err) = on_file("a.ski", "I x", &["build", "--on", "16k", "-o", "a.tap"]);
    assert!(status == 0 && err.contains("target 16k"), "{err}");
}
