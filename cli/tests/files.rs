//! Files, pipes and messages, through the binary.

use std::{
    fs,
    io::{Read, Write},
    process::{Child, Command, Stdio},
};

fn start(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zxski"));
    command.args(args).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The status, the standard output and the standard error.
fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn piped(lang: &str, text: &[u8]) -> (i32, String, String) {
    let mut child = start(&["run", "--lang", lang, "-"]);
    child.stdin.take().unwrap().write_all(text).unwrap();
    finish(child)
}

#[test]
fn a_file_from_a_word_processor_runs_as_a_clean_one() {
    let folder = tempfile::tempdir().unwrap();
    for (extension, text, result) in [
        ("LAM", "app\u{a0}app add\r\n\t−1 3", "2\n"),
        ("Ski", "swap\u{a0}= x→y↦y x;\r\tswap a b", "b a\n"),
    ] {
        let path = folder.path().join(format!("déjà vu.{extension}"));
        let saved = format!("\u{feff}{text}");
        fs::write(&path, saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .unwrap();
        assert_eq!(finish(start(&["run", path.to_str().unwrap()])), (0, result.into(), "".into()));
    }
}

#[test]
fn a_fault_is_shown_in_its_line_with_no_escape_codes() {
    let (status, out, err) = piped("lam", b"app app add\r\n  1 \x1b[2J\r\n");
    assert_eq!((status, &*out), (1, ""));
    assert!(err.contains("<stdin>:2:5\n  |\n2 |   1 ␛[2J\n  |     ^\n"), "{err}");
    assert!(!err.contains('\x1b'));
}

#[test]
fn an_empty_input_says_so() {
    assert_eq!(piped("ski", b"\n"), (1, "".into(), "error: <stdin>: the file is empty\n".into()));
}

#[test]
fn an_endless_input_is_refused() {
    let mut child = start(&["run", "-"]);
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(&[b'S'; 1 << 16]).is_ok() {}
    let (status, _, err) = finish(child);
    assert!(status == 3 && err.contains("64 MB"), "{status}: {err}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for json in [&[][..], &["--json"]] {
        let args = ["eval", "--lang", "lam", "-v", "--stats", "app lam x app x x lam x app x x"];
        let mut child = start(&[&args, json].concat());
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        assert_eq!(finish(child), (0, "".into(), "".into()));
    }
}
