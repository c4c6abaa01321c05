//! The command with no arguments, and completions. `src/main.rs` tests the examples in `--help`.

mod common;

use common::zxski;

#[test]
fn no_command_shows_the_commands_and_points_to_the_repl() {
    let (status, out, err) = zxski(&[]);
    assert!(status == 2 && out.is_empty() && err.contains("\n  zxski repl\n"), "{err}");
}

#[test]
fn each_shell_gets_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let (status, script, _) = zxski(&["completions", shell]);
        assert!(status == 0 && ["quest-attempt", "lockstep"].iter().all(|it| script.contains(it)));
    }
    assert_eq!(zxski(&["completions", "command.com"]).0, 2);
}
