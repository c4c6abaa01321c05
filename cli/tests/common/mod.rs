//! Running the binary. `ZXSKI_BINARY` names another build of it, such as an installed one.

#![allow(dead_code, reason = "each file of tests uses a part")]

use std::{
    env,
    ffi::OsString,
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::Mutex,
    thread,
};

/// The status, the standard output and the standard error.
pub type Ran = (i32, String, String);

pub const MACHINES: [&str; 7] = ["native", "native16", "48k", "16k", "128k", "next", "cpm"];

pub fn binary() -> OsString {
    env::var_os("ZXSKI_BINARY").unwrap_or(env!("CARGO_BIN_EXE_zxski").into())
}

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The same command with three pipes, and with none of the user's settings or saved state.
pub fn isolated(mut command: Command) -> Command {
    command.env_remove("CLICOLOR_FORCE").env_remove("ZXSKI_PROGRESS");
    command.env("XDG_STATE_HOME", env!("CARGO_TARGET_TMPDIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn command(args: &[&str]) -> Command {
    let mut command = isolated(Command::new(binary()));
    command.args(args);
    command
}

pub fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    (output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status)), out, err)
}

/// Runs `command` to its end. It need not read all of `input`.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        finish(child)
    })
}

pub fn zxski(args: &[&str]) -> Ran {
    feed(&mut command(args), "")
}

/// A run that printed `out` and nothing else.
pub fn printed(out: &str) -> Ran {
    (0, out.into(), String::new())
}

/// Checks every item, on all cores, and fails with all that is wrong.
pub fn check_all<T: Send>(items: Vec<T>, check: impl Fn(T) -> Result<(), String> + Sync) {
    assert!(!items.is_empty(), "there is nothing to check");
    let (items, faults) = (Mutex::new(items), Mutex::new(Vec::new()));
    let next = || items.lock().unwrap().pop();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                for fault in std::iter::from_fn(next).filter_map(|item| check(item).err()) {
                    faults.lock().unwrap().push(fault);
                }
            });
        }
    });
    let faults = faults.into_inner().unwrap();
    assert!(faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
}
