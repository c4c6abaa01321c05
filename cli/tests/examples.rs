//! The programs in `examples/` and `bench/spectrum`, on the host and on the 48K.

mod common;

use std::fs;

use common::{Ran, command, feed, printed, root};
use serde_json::{Value, json};

const COLUMNS: usize = 32;
/// A game that takes the one winning line, after two answers that are no moves.
const NIM: &str = "\n4 1\n1 2\n3 1\n3 1\n3 1\n3 1\n3 1\n";

fn zxski(args: &[&str], input: &str) -> Ran {
    feed(command(args).current_dir(root()), input)
}

/// What `name` prints, which is the same on the host and on the 48K.
fn output(name: &str, input: &str) -> String {
    let path = format!("examples/{name}");
    let (_, out, _) = zxski(&["run", &path], input);
    for machine in ["native", "48k"] {
        assert_eq!(zxski(&["run", &path, "--on", machine], input), printed(&out), "{machine}");
    }
    out
}

fn narrow_lines(out: &str) -> Vec<&str> {
    assert!(out.lines().all(|line| line.len() <= COLUMNS), "{out}");
    out.lines().collect()
}

#[test]
fn sierpinski_has_a_star_at_each_odd_binomial() {
    let row = |n: usize| {
        let stars: Vec<_> = (0..=n).map(|k| if n & k == k { "*" } else { " " }).collect();
        " ".repeat(15 - n) + &stars.join(" ")
    };
    assert_eq!(narrow_lines(&output("sierpinski.fun", "")), Vec::from_iter((0..16).map(row)));
}

#[test]
fn no_queen_attacks_another() {
    let out = output("queens.fun", "");
    let files: Vec<_> = narrow_lines(&out).iter().filter_map(|line| line.find('Q')).collect();
    assert_eq!((files.len(), out.matches(['Q', '.']).count()), (8, 64));
    for (rank, file) in files.iter().enumerate() {
        for (distance, other) in files[rank..].iter().enumerate().skip(1) {
            assert!(![0, 2 * distance].contains(&file.abs_diff(*other)), "{out}");
        }
    }
}

#[test]
fn the_primes_stream_until_they_are_stopped() {
    let primes = (2..1 << 15).filter(|&n: &u32| (2..=n.isqrt()).all(|d| n % d != 0));
    let (status, all, _) = zxski(&["run", "examples/primes.fun"], "");
    assert!(
        status == 0 && all.split_whitespace().map(String::from).eq(primes.map(|n| n.to_string()))
    );
    let (status, some, _) =
        zxski(&["run", "examples/primes.fun", "--on", "48k", "--max", "100000"], "");
    assert!(status == 3 && narrow_lines(&some).len() > 20 && all.starts_with(some.trim_end()));
}

#[test]
fn nim_can_be_won_lost_and_left() {
    let won = output("nim.fun", NIM);
    assert!(won.ends_with("You win!\n") && won.matches("Type two numbers").count() == 2, "{won}");
    assert!(output("nim.fun", "3 5\n2 3\n").ends_with("I take 3 from row 1.\nI win!\n"));
    assert!(narrow_lines(&output("nim.fun", "")).ends_with(&["Row and count? ", "Goodbye."]));
}

#[test]
fn fibonacci_has_its_105_digits() {
    let digits = "13942322456169788013972438287040728395007025658769730726410896294832557162286329\
        0691557658876222521294125\n";
    assert_eq!(output("fibonacci.lam", ""), digits);
}

#[test]
fn church_numerals_come_to_42() {
    assert_eq!(output("church.ski", ""), "42\n");
}

#[test]
fn the_z80_and_its_model_agree_on_every_example() {
    let names = fs::read_dir(root().join("examples")).unwrap().map(|entry| entry.unwrap().path());
    // A chain is checked on the host, and has nothing for a machine to run.
    let programs: Vec<_> =
        names.filter(|path| !path.ends_with("README.md") && !path.ends_with("chain.lc")).collect();
    assert_eq!(programs.len(), 15);
    for path in programs {
        let (status, out, err) = zxski(&["diff", path.to_str().unwrap(), "--max", "500000"], NIM);
        assert_eq!(status, 0, "{}: {out}{err}", path.display());
    }
}

#[test]
fn each_benchmark_takes_under_a_twentieth_of_mini_sks_time() {
    let baseline = fs::read_to_string(root().join("bench/spectrum/baseline.json")).unwrap();
    let baseline: Value = serde_json::from_str(&baseline).unwrap();
    for name in ["nfib", "tak", "primes", "sort", "queens"] {
        let path = format!("bench/spectrum/{name}.fun");
        let (_, out, _) = zxski(&["run", &path, "--on", "48k", "--json"], "");
        let (run, theirs): (Value, _) = (serde_json::from_str(&out).unwrap(), &baseline[name]);
        assert_eq!(run["output"], theirs["result"], "{name}");
        let tstates = run["stats"]["tstates"].as_u64().unwrap();
        assert!(20 * tstates < theirs["minisk_tstates"].as_u64().unwrap(), "{name}: {tstates}");
    }
}

#[test]
fn a_failure_has_its_message_on_every_machine() {
    for machine in common::MACHINES {
        for (lang, text, message) in [
            ("fun", "head []", "head of []"),
            ("fun", "show (1 / 0)", "division by zero"),
            ("fun", "show (1 2)", "a number is not a function"),
            ("lam", "app add true", "add: not a number: true"),
        ] {
            let (status, out, err) = zxski(&["eval", "--lang", lang, text, "--on", machine], "");
            assert!(status == 1 && out.is_empty() && err.contains(message), "{machine}: {err}");
        }
    }
}

#[test]
fn compiled_lam_gives_a_result_and_convert_reads_every_notation() {
    let (_, out, _) =
        zxski(&["eval", "--lang", "lam", "app app gt 2 1", "--on", "48k", "--json"], "");
    let run: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((&run["result"], &run["output"]), (&json!("true"), &json!("")));
    let convert = |lang, text, to| zxski(&["convert", "--lang", lang, text, "--to", to], "");
    assert!(convert("fun", "f n = n : f n\nmain = f 0", "ski").1.contains("f = S cons f\n"));
    assert!(convert("lam", "lam x x", "ski").1.starts_with("start = "));
    assert_eq!(convert("msk", "@@BKx", "skibc"), printed("BKx\n"));
    assert_eq!([convert("msk", "@+1", "ski").0, convert("fun", "1", "jot").0], [1, 2]);
}

fn screen(program: &str, args: &[&str]) -> String {
    let (status, out, err) =
        zxski(&[&["spectrum", "-", "--lang", "fun", "--headless"], args].concat(), program);
    assert_eq!(status, 0, "{err}");
    out
}

#[test]
fn a_line_of_input_is_corrected_before_a_program_sees_it() {
    let program = "main input = unlines (map (show . sum) (lines input))";
    let long = "a".repeat(300);
    for (target, end) in [("48k", "\x07"), ("16k", "\x07"), ("next", "\x07"), ("cpm", "\x1a")] {
        let keys = format!("\\b12\\b3\\n{long}\\nz{end}\\c");
        let out = screen(program, &["--target", target, "--type", &keys]);
        assert!(["13\n100\n", "\n29100\n", "z122\n"].iter().all(|it| out.contains(it)), "{out}");
    }
}

#[test]
fn a_tab_moves_to_the_next_eighth_column() {
    assert!(screen(r#""a\tb\t\tc""#, &[]).starts_with("a       b               c\n"));
}
