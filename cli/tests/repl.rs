//! The REPL, from a pipe. `terminal.rs` has it on a terminal.

mod common;

use std::fs;

use common::{Ran, command, feed, printed};
use serde_json::Value;

fn repl(input: &str) -> Ran {
    feed(&mut command(&["repl"]), input)
}

#[test]
fn definitions_are_kept_on_the_host_and_on_a_machine() {
    for machine in ["host", "native", "48k"] {
        let input = format!("!on {machine}\nswap = x->y->y x\n// so\n\nswap a b\n!lang cl\nSKxy");
        assert_eq!(repl(&input), printed("b a\ny\n"), "{machine}");
    }
}

#[test]
fn an_unfinished_entry_goes_on() {
    let input =
        "f =\n  x->(x\n/* a\nb */ x)\nf a\n!lang msk\n; so\n@@K\na\nb\n!lang lam\napp app add\n1 2";
    assert_eq!(repl(input), printed("a a\n'a\n3\n"));
}

#[test]
fn fun_keeps_definitions_and_evaluates_expressions() {
    let input =
        "!lang fun\n-- so\nfact n = if n == 0\n  then 1 else n\n  * fact (n - 1)\nsix = fact 3
fact n = 0\nsix = nobody\nsix + fact 5\n!on 48k\n\"a\" ++\n show six\n!ls";
    let (status, out, err) = repl(input);
    assert_eq!((status, &*out), (1, "6\na6\nfact n = 0\nsix = fact 3\n"));
    assert!(err.contains("unknown name `nobody`") && err.matches("error").count() == 1, "{err}");
    let queens = common::root().join("bench/spectrum/queens.fun");
    let whole = common::zxski(&["run", queens.to_str().unwrap()]);
    assert_eq!(repl(&format!("!load {}\n!lang fun\nmain", queens.display())), whole);
}

#[test]
fn a_blank_line_a_command_or_the_end_gives_up_on_an_entry() {
    for (input, result) in [("(a\n\nb", "b\n"), ("(a\n!ls\nb", "b\n"), ("b\n(a", "b\n")] {
        let (status, out, err) = repl(input);
        assert_eq!((status, &*out), (1, result));
        assert!(err.contains("never closed"), "{err}");
    }
    let (status, out, err) = repl(&("(\n".repeat(1000) + "a"));
    assert!(status == 3 && out == "a\n" && err.contains("1000 lines"), "{err}");
}

#[test]
fn an_error_loses_nothing_and_the_first_gives_the_status() {
    let (status, out, err) = repl("a = K\n!max 9\nWWW\na = S; b = )\n!ls\na x y");
    assert_eq!((status, &*out), (3, "WWW\na = K\nx\n"));
    assert!(err.contains("9 steps") && err.contains("closes nothing"), "{err}");
}

#[test]
fn a_wrong_command_says_what_is_right() {
    for (line, advice) in [
        ("!frob", "!help"),
        ("!l", "!help"),
        ("!lang", "`!lang NOTATION`"),
        ("!lang lisp", "ski, cl"),
        ("!on 64k", "48k"),
        ("!max lots", "`off`"),
        ("!stats maybe", "`!stats on`"),
        ("!format roman", "terse"),
        ("!goal far", "whnf"),
        ("!ls nobody", "not defined"),
        ("!ls $pluss", "$plus"),
        ("!load nowhere.ski", "cannot read"),
        ("!quit now", "`!quit`"),
        ("@@KIS", "`!lang msk`"),
    ] {
        let (status, out, err) = repl(&format!("{line}\nI x"));
        assert!(status == 1 && out == "x\n" && err.contains(advice), "{line}: {err}");
    }
}

#[test]
fn settings_hold_until_they_are_changed() {
    let input = "!verbose on\nI a\n!verbose off\n!goal whnf\nf (I a)\n!lang msk\n@Ia\n!lang ski
        !goal under-lambdas\n!format lambda\nx->I x\n!max 0\n!max off\nI b\n!q\nnever";
    assert_eq!(repl(input), printed("[Ia]\na\nf(Ia)\n'a\nλx.x\nb\n"));
    assert_eq!(
        repl("!stats\nI a\n!stats\nI b").2,
        "stats is on\n1 reduction, 1 symbol\nstats is off\n"
    );
}

#[test]
fn help_and_ls_list_what_there_is() {
    assert_eq!(
        repl("b = K\na = b b\n!ls\n!ls b\n!clear\n!ls\nb"),
        printed("a = b b\nb = K\nb = K\nb\n")
    );
    assert_eq!(repl("!ls $").1.split_whitespace().count(), 68);
    assert!(repl("!ls $succ").1.starts_with("$succ = n->"));
    assert!(repl("!help").1.contains("\n!load FILE "));
}

#[test]
fn a_file_is_loaded_in_its_own_notation() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("my birds.CL"), "M = λx.xx;\r\nV = λxyz.zxy").unwrap();
    fs::write(folder.path().join("sum.msk"), "@@@+I1 2").unwrap();
    let run = |args, input| feed(command(args).current_dir(&folder), input);
    assert_eq!(run(&["repl"], "!load 'my birds.CL'\n!load sum.msk\nM ab"), printed("3\nab ab\n"));
    assert_eq!(run(&["repl", "my birds.CL"], "VabK"), printed("a\n"));
}

#[test]
fn a_program_reads_the_lines_that_follow_it() {
    assert_eq!(repl("!lang msk\n@GI\n)\n@Ia"), printed("')\n'a\n"));
}

#[test]
fn piped_text_may_be_saved_in_any_way() {
    let text = "\u{feff}id\u{a0}= x→x\r\nid a\rid b";
    let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &wide] {
        assert_eq!(feed(&mut command(&["repl"]), bytes), printed("a\nb\n"));
    }
    assert_eq!(repl(""), printed(""));
}

#[test]
fn json_is_an_object_for_each_result() {
    let (status, out, _) = feed(&mut command(&["repl", "--json"]), "a = K\na b c\n)\n");
    let objects: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((status, objects.len()), (1, 2));
    assert!(objects[0]["result"] == "b" && objects[1]["error"]["kind"] == "syntax");
}
