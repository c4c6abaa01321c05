//! What only a terminal shows: the REPL's editor, Ctrl-C and progress.
#![cfg(unix)]

mod common;

use std::{
    fs::{self, File},
    io::{Read, Write},
    path::Path,
    process::{Child, Stdio},
    sync::mpsc::{Receiver, channel},
    thread,
    time::Duration,
};

use rustix::{
    fs::{Mode, OFlags},
    process::{Pid, Signal, kill_process},
    pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
};

const OMEGA: &str = "app lam x app x x lam x app x x";
const LOOP: &str = "@YI";
const ENDLESS: &str = "--max=18446744073709551615";

/// The binary on a pseudo-terminal.
struct Terminal {
    child: Child,
    keys: File,
    bytes: Receiver<u8>,
}

impl Terminal {
    fn start(args: &[&str], state: &Path, stdout: Option<Stdio>) -> Terminal {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let (name, flags) = (ptsname(&master, Vec::new()).unwrap(), OFlags::RDWR | OFlags::NOCTTY);
        let end = || rustix::fs::open(&*name, flags | OFlags::CLOEXEC, Mode::empty()).unwrap();
        let mut command = common::command(args);
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("XDG_STATE_HOME", state);
        command.stdin(end()).stdout(stdout.unwrap_or_else(|| end().into())).stderr(end());
        let (child, keys, (sender, bytes)) =
            (command.spawn().unwrap(), File::from(master), channel());
        let screen = std::io::BufReader::new(keys.try_clone().unwrap());
        thread::spawn(move || {
            screen.bytes().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Terminal { child, keys, bytes }
    }

    /// All that is written up to and including `text`.
    fn expect(&self, text: &str) -> String {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let byte = self
                .bytes
                .recv_timeout(Duration::from_secs(60))
                .ok()
                .filter(|_| seen.len() < 50_000);
            seen.push(byte.unwrap_or_else(|| panic!("no {text:?} in {}", seen.escape_ascii())));
        }
        String::from_utf8(seen).unwrap()
    }

    /// Waits for a prompt, and types at it.
    fn answer(&mut self, prompt: &str, keys: &str) {
        self.expect("\x1b[?2004h");
        self.expect(prompt);
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    fn interrupt(&self) {
        kill_process(Pid::from_child(&self.child), Signal::INT).unwrap();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn lines_are_edited_completed_typed_ahead_and_remembered() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(&["repl"], state.path(), None);
    terminal.answer("ski> ", "(junk\r");
    terminal.answer(" ... ", "more\x03");
    terminal.answer("ski> ", "!verb\t off\rone = K\rne $quicks\t b\x01o\r");
    terminal.expect("\n$quicksort\r\n");
    terminal.answer("ski> ", ")\rK left right\r");
    terminal.expect("\nleft\r\n");
    terminal.answer("ski> ", "\x04");
    assert!(terminal.child.wait().unwrap().success());
    assert!(fs::read_to_string(state.path().join("zxski/history")).unwrap().contains("one = K\n"));

    let mut terminal = Terminal::start(&["repl"], state.path(), None);
    terminal.answer("ski> ", "\x1b[A\r");
    terminal.expect("\nleft\r\n");
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_keeps_the_definitions() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(&["repl", ENDLESS], state.path(), None);
    terminal.answer("ski> ", "kept = K\r");
    // The rewriter would report `WWW` as a loop, so it gets a term of 9²⁰ steps.
    for entry in
        ["20 9 I x", &format!("!lang lam\r{OMEGA}"), "!lang ski\r!on native\rWWW", "!on 48k\rWWW"]
    {
        terminal.answer("> ", &format!("{entry}\r"));
        terminal.expect(" reductions");
        terminal.interrupt();
        assert!(terminal.expect("interrupted").contains("\r\x1b[K"));
    }
    // A program that waits for a key is stopped too.
    terminal.answer("> ", "!lang msk\r@@P@GI'?\r");
    terminal.expect("\n?");
    terminal.interrupt();
    terminal.expect("interrupted");
    terminal.answer("> ", "!lang ski\rkept yes no\r");
    terminal.expect("\nyes\r\n");
}

#[test]
fn progress_keeps_off_a_row_that_has_output_and_out_of_a_pipeline() {
    let state = tempfile::tempdir().unwrap();
    let start = |term: &str, stdout| {
        Terminal::start(&["eval", "--lang", "msk", term], state.path(), stdout)
    };
    let mid_row = start(&format!("@@P{LOOP}'a"), None);
    let piped = start(LOOP, Some(Stdio::piped()));
    let to_file = start(LOOP, Some(tempfile::tempfile().unwrap().into()));
    to_file.expect("2 s, ");
    assert_eq!(mid_row.expect("a"), "a");
    assert_eq!((mid_row.bytes.try_recv().ok(), piped.bytes.try_recv().ok()), (None, None));
}

#[test]
fn control_codes_become_ansi_on_a_terminal_and_nowhere_else() {
    let (args, state) =
        (["eval", "--lang", "fun", "at 2 9 ++ [131]"], tempfile::tempdir().unwrap());
    let mut terminal = Terminal::start(&args, state.path(), None);
    assert_eq!(terminal.expect("\r\n"), "\x1b[3;10H▀\r\n");
    assert!(terminal.child.wait().unwrap().success());
    assert_eq!(common::command(&args).output().unwrap().stdout, [22, 2, 9, 131, b'\n']);
}
