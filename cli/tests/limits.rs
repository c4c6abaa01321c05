//! Hostile sizes, under a cap of 2 GB. The figures are those of `docs/limits.md`.
#![cfg(target_os = "linux")]

mod common;

use std::{io::Write, process::Command};

use common::{MACHINES, Ran, binary, check_all, feed, finish, isolated};

const DEEP: usize = 1_000_000;

/// The cap on processor time is far above what is needed. It turns a hang into a failure.
fn capped(args: &[&str]) -> Command {
    capped_at(2_000_000, args)
}

fn capped_at(kilobytes: u32, args: &[&str]) -> Command {
    let mut shell = isolated(Command::new("sh"));
    shell.args(["-c", &format!(r#"ulimit -v {kilobytes} && ulimit -t 120 && exec "$@""#), "sh"]);
    shell.arg(binary()).args(args);
    shell
}

/// `machine` may be `host`.
fn run(lang: &str, text: &str, machine: &str) -> Ran {
    let on = if machine == "host" { &[][..] } else { &["--on", machine] };
    feed(capped(&["run", "--lang", lang, "-"]).args(on), text)
}

fn nest(depth: usize, before: &str, middle: &str, after: &str) -> String {
    [&before.repeat(depth), middle, &after.repeat(depth)].concat()
}

fn expect(what: &str, is_right: bool, (status, out, err): &Ran) -> Result<(), String> {
    is_right.then_some(()).ok_or_else(|| format!("{what:.60}: status {status}, {out:.60}, {err}"))
}

fn refused(lang: &str, text: &str, machine: &str, words: &str) -> Result<(), String> {
    let ran = run(lang, text, machine);
    expect(&format!("{machine}: {text}"), ran.0 == 3 && ran.2.contains(words), &ran)
}

fn prints(lang: &str, text: &str, machine: &str, result: &str) -> Result<(), String> {
    let ran = run(lang, text, machine);
    let is_right = ran.0 == 0 && ran.1.strip_suffix('\n') == Some(result);
    expect(&format!("{lang} on {machine}: {text}"), is_right, &ran)
}

#[test]
fn a_term_a_million_deep_is_read_run_and_printed() {
    let (both, native, host) = (&["host", "native"][..], &["native"][..], &["host"][..]);
    let deep = |before, middle, after| nest(DEEP, before, middle, after);
    let right = nest(DEEP - 1, "f(", "f x", ")");
    let terms = [
        ("ski", both, deep("", "I f", " x"), deep("", "f", " x")),
        ("ski", both, format!("(y->{}) x", deep("f(", "y", ")")), right.clone()),
        ("ski", both, deep("(", "x", ")"), "x".into()),
        ("cl", both, deep("", "If", "x"), deep("", "f", " x")),
        ("cl", both, deep("f(", "Ix", ")"), right),
        ("cl", both, deep("(", "x", ")"), "x".into()),
        ("msk", native, deep("@", "f", "x"), deep("(", "'f", " 'x)")),
        ("msk", native, deep("@f", "x", ""), deep("('f ", "'x", ")")),
        ("msk", native, deep("(I ", "x", ")"), "'x".into()),
        ("lam", host, nest(DEEP, "app ", &deep("lam x x ", "7", ""), ""), "7".into()),
        ("lam", both, deep("app app add 1 ", "0", ""), DEEP.to_string()),
        ("lam", both, deep("(", "7", ")"), "7".into()),
        ("fun", native, deep("(", "7", ")"), "7".into()),
        ("fun", native, deep("", "7", " * 1"), "7".into()),
        ("fun", native, format!("show ({})", deep("id (", "7", ")")), "7".into()),
    ];
    let runs = terms.iter().flat_map(|term| term.1.iter().map(move |machine| (term, machine)));
    check_all(runs.collect(), |((lang, _, text, result), machine)| {
        prints(lang, text, machine, result)
    });
}

#[test]
fn a_compiled_program_that_nests_too_deep_is_refused() {
    refused("fun", &nest(2 * DEEP, "", "7", " * 1"), "native", "2500000 deep").unwrap();
    refused("lam", &nest(3 * DEEP, "lam x ", "7", ""), "native", "2500000 deep").unwrap();
    refused("fun", &nest(4 * DEEP, "[", "", ""), "native", "2500000 deep").unwrap();
}

#[test]
fn a_text_past_a_limit_is_refused_on_every_machine() {
    let texts = [
        ("msk", "#999999999999".into(), "at most 10000000"),
        ("msk", "#9000000 #9000000".into(), "more than 16777216 cells"),
        ("ski", "999999999999 f x".into(), "999999999999 is too big"),
        ("ski", "9".repeat(20), "18446744073709551615"),
        ("lam", "9".repeat(2_000_001), "2000000"),
    ];
    let runs = texts.iter().flat_map(|text| MACHINES.map(|machine| (text, machine)));
    check_all(runs.collect(), |((lang, text, words), machine)| refused(lang, text, machine, words));
    let texts = vec![
        ("ski", "999999999999 f x".into(), "5000000 symbols"),
        ("ski", "S".repeat(5_000_001), "5000000 symbols"),
        ("cl", "(".repeat(5_000_001), "limit of 5000000"),
        ("lam", "app ".repeat(10_000_001), "10000000"),
        ("fun", "1+".repeat(2_500_001), "5000000 tokens"),
    ];
    check_all(texts, |(lang, text, words)| refused(lang, &text, "host", words));
}

#[test]
fn a_program_too_big_for_a_machine_is_told_what_it_needs() {
    check_all(MACHINES[1..].into(), |machine| refused("msk", "#20000", machine, "needs 200"));
}

#[test]
fn a_program_that_grows_for_ever_stops_at_a_limit() {
    let programs = [
        ("msk", "@Y@@CIa"),
        ("ski", "(x->x x x)(x->x x x)"),
        ("lam", "app lam x app app x x x lam x app app x x x"),
        ("fun", "f n = 1 + f (n + 1)\nmain = show (f 0)"),
    ];
    let runs = programs.iter().flat_map(|program| MACHINES.map(|machine| (program, machine)));
    // Filling `native` takes seconds, and goes the same way in every notation.
    let runs = runs.filter(|&(&(lang, _), machine)| machine != "native" || lang == "fun");
    check_all(runs.collect(), |((lang, text), machine)| refused(lang, text, machine, "cells"));
    refused("ski", programs[1].1, "host", "5000000 symbols").unwrap();
    refused("lam", programs[2].1, "host", "512 MB").unwrap();
}

#[test]
fn an_endless_input_is_refused() {
    let commands: [&[&str]; 8] = [
        &["run", "-"],
        &["run", "/dev/zero", "--on", "48k"],
        &["repl"],
        &["build", "-", "-o", "/nowhere/never.tap"],
        &["diff", "-"],
        &["spectrum", "-", "--headless"],
        &["convert", "-"],
        &["quest-check", "/dev/zero"],
    ];
    check_all(commands.into(), |args| {
        let mut child = capped(args).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(&[b'S'; 1 << 16]).is_ok() {}
        let ran = finish(child);
        expect(&args.join(" "), ran.0 == 3 && ran.2.contains("64 MB"), &ran)
    });
}

#[test]
fn endless_output_is_not_held_for_ever() {
    let args = ["eval", "--json", "--lang", "fun", "main = 'a' : main"];
    let ran = feed(&mut capped(&args), "");
    expect("--json", ran.0 == 3 && ran.1.contains("64 MB"), &ran).unwrap();
}

#[test]
fn a_vast_result_or_working_is_cut_short() {
    let doubled: String = (0..60).map(|n| format!("d{} = d{n} d{n};", n + 1)).collect();
    refused("ski", &(doubled + "d60"), "native16", "1048576 bytes").unwrap();
    let name = "v".repeat(10_000);
    let ran = feed(&mut capped(&["eval", "-v", &format!("(x->x x {name})(x->x x {name})")]), "");
    expect("--verbose", ran.0 == 3 && ran.2.contains("64 MB of steps"), &ran).unwrap();
}

#[test]
fn memory_that_the_system_refuses_is_a_limit() {
    for (lang, text) in [("ski", "400000000 f x".into()), ("fun", "[".repeat(DEEP))] {
        let limit = if lang == "ski" { "--max-size" } else { "--max" };
        let ran =
            feed(&mut capped_at(300_000, &["run", "-", "--lang", lang, limit, "500000000"]), text);
        expect(lang, ran.0 == 3 && ran.2.contains("out of memory"), &ran).unwrap();
    }
    let ran =
        feed(&mut capped(&["quest-list", "-f", "-"]), format!("[{}0]", "{},".repeat(3 << 20)));
    expect("quests", ran.0 == 3 && ran.2.contains("8 MB"), &ran).unwrap();
}
