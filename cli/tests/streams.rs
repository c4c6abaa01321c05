//! Programs on streams, through each command that takes one.

mod common;

use std::{
    fs,
    io::{Read, Write},
    path::Path,
};

use common::{MACHINES, Ran, command, feed, finish, printed, zxski};
use serde_json::Value;

const REVERSE: &str = "nil = \\x y. y
onto done list = list (\\x xs _. onto (\\z. z x done) xs) done
onto nil
";

fn within(folder: &Path, args: &[&str], input: &str) -> Ran {
    feed(command(args).current_dir(folder), input)
}

#[test]
fn a_term_goes_through_every_notation_and_command() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("reverse.lc"), REVERSE).unwrap();
    for on in MACHINES {
        let args = ["run", "reverse.lc", "--io", "bytes", "--on", on];
        assert_eq!(within(folder, &args, "live"), printed("evil"), "{on}");
    }
    for (to, file) in [
        ("blc", "r.blc"),
        ("blc8", "r.blc8"),
        ("lazy", "r.lazy"),
        ("iota", "i.lazy"),
        ("jot", "j.lazy"),
    ] {
        let mut convert = command(&["convert", "-f", "reverse.lc", "--to", to]);
        fs::write(folder.join(file), convert.current_dir(folder).output().unwrap().stdout).unwrap();
        assert_eq!(within(folder, &["run", file, "--io", "bits"], "0 01"), printed("100"), "{to}");
        let (status, out, _) = within(folder, &["diff", file, "--io", "bytes", "--lockstep"], "ab");
        assert!(status == 0 && out.starts_with("no difference"), "{to}: {out}");
    }
    // The input in the file goes onto the tape, and the rest is typed.
    for name in ["copy", "copy.blc8"] {
        fs::write(folder.join(name), " tape ").unwrap();
    }
    assert_eq!(within(folder, &["build", "copy", "--lang", "blc8", "-o", "c.tap"], "").0, 0);
    for file in [&["c.tap"][..], &["copy", "--lang", "blc8"], &["copy.blc8", "--io", "church"]] {
        let typing = ["spectrum", "--headless", "--type", "keys", "--until", "tape keys"];
        assert_eq!(within(folder, &[&typing, file].concat(), "").0, 0, "{file:?}");
    }
}

#[test]
fn output_comes_before_the_input_has_ended() {
    for (lang, text, on) in
        [("lazy", "", "native"), ("blc8", "20", "48k"), ("blc", "0010", "native16")]
    {
        let mut child = command(&["eval", text, "--lang", lang, "--on", on]).spawn().unwrap();
        for byte in *b"01" {
            child.stdin.as_mut().unwrap().write_all(&[byte]).unwrap();
            let mut echo = [0];
            child.stdout.as_mut().unwrap().read_exact(&mut echo).unwrap();
            assert_eq!(echo, [byte]);
        }
        assert_eq!(finish(child), printed(""));
    }
}

#[test]
fn the_status_and_the_bytes_reach_the_json() {
    let program = r"K (\z. z 255 (K 298))";
    for on in ["native", "48k"] {
        let (status, out, _) = zxski(&["eval", program, "--io", "church", "--json", "--on", on]);
        let json: Value = serde_json::from_str(&out).unwrap();
        assert_eq!((status, &json["error"]["status"]), (42, &42.into()));
        assert_eq!((&json["io"], &json["output_hex"]), (&"church".into(), &"ff".into()));
        let (status, _, err) = zxski(&["eval", program, "--io", "church", "--on", on]);
        assert!(status == 42 && err.contains("status 42"), "{err}");
    }
}

#[test]
fn what_cannot_be_run_is_named() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hello.unl"), "``kii").unwrap();
    fs::write(folder.path().join("packed.Blc"), b"\x48\x80").unwrap();
    for (args, status, words) in [
        (&["run", "hello.unl"][..], 1, "Unlambda"),
        (&["eval", "`r`.hi"], 1, "Unlambda"),
        (&["eval", "i", "--lang", "unlambda"], 2, "Unlambda"),
        (&["eval", "``sk*ii"], 1, "--lang lazy"),
        (&["eval", "0010"], 0, "--lang blc"),
        (&["run", "packed.Blc"], 1, "--lang blc8"),
        (&["eval", "K K", "--io", "bits", "--on", "48k"], 1, "not a list of bits"),
        (&["eval", "K x", "--io", "bits"], 1, "`x` is free"),
        (&["eval", "main = []", "--lang", "fun", "--io", "bits"], 2, "no encoding"),
        (&["convert", "0010 1", "--lang", "blc"], 0, "left out"),
    ] {
        let (found, _, err) = within(folder.path(), args, "");
        assert!(found == status && err.contains(words), "{args:?}: {found} {err}");
    }
}

#[test]
fn the_repl_runs_them_and_keeps_its_definitions() {
    let lines = "one = K (\\z. z (K I) (K I))\n!io bits\none\n!lang blc\n00 00 01 01 10\n0000110 000010\n\
                 !io off\n!lang ski\none a K b c\n";
    let (status, out, err) = feed(&mut command(&["repl"]), lines);
    assert_eq!((status, &*out), (0, "1\n0\nc\n"), "{err}");
}
