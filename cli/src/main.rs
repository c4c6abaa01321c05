//! The `zxski` command.

mod allocator;
mod ansi;
mod answer;
mod arguments;
mod build;
mod check;
mod console;
mod diff;
mod failure;
mod input;
mod lines;
mod options;
mod output;
mod progress;
mod quest;
mod repl;
mod report;
mod rules;
mod run;
mod spectrum;
mod stats;
mod text;
mod workbench;

use std::{path::Path, process::ExitCode};

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

/// Combinatory logic and lambda calculus on a ZX Spectrum, and on the host.
#[derive(Parser)]
#[command(name = "zxski", version)]
#[command(
    after_help = "`zxski help syntax` describes terms, and `zxski help format` the ways to print them.

Examples:
  zxski repl
  zxski eval '2 3 + 0' --on 48k
  zxski spectrum examples/queens.fun"
)]
enum Command {
    #[command(flatten)]
    Run(run::Command),
    Repl(repl::Args),
    Check(check::Args),
    Build(build::Args),
    Diff(diff::Args),
    Rules(rules::Args),
    Spectrum(spectrum::Args),
    #[command(flatten)]
    Workbench(workbench::Command),
    #[command(flatten)]
    Quest(quest::Command),
    /// Print the script that makes a shell complete zxski's commands
    #[command(after_help = "Example:
  zxski completions bash > ~/.local/share/bash-completion/completions/zxski")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    if let Some(text) = arguments::topic(&words) {
        let written = output::write_file(Path::new("-"), text.as_bytes());
        return written.map_or_else(|failure| report::report(&failure), |()| ExitCode::SUCCESS);
    }
    if words.get(1).is_some_and(|word| word.as_encoded_bytes().starts_with(b"-")) {
        arguments::put_command_first(&mut words, &Command::command());
    }
    let outcome = match Command::parse_from(words) {
        Command::Run(command) => run::run(command),
        Command::Repl(args) => repl::run(args),
        Command::Check(args) => check::run(&args),
        Command::Build(args) => build::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Rules(args) => rules::run(args),
        Command::Spectrum(args) => spectrum::run(args),
        Command::Workbench(command) => workbench::run(command),
        Command::Quest(command) => quest::run(command),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(|failure| report::report(&failure))
}

fn completions(shell: Shell) -> failure::Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "zxski", &mut script);
    output::write_file(Path::new("-"), &script).map(|()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn in_repository(path: &str) -> std::path::PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
    }

    #[test]
    fn every_command_has_examples_that_parse() {
        let root = Command::command();
        for command in root.get_subcommands().chain([&root]) {
            let (name, help) = (command.get_name(), command.clone().render_long_help().to_string());
            let examples: Vec<_> = help.lines().filter(|it| it.starts_with("  zxski ")).collect();
            assert!(!examples.is_empty(), "`{name}` has no example");
            for example in examples {
                let mut words = shlex::split(example).unwrap();
                words.truncate(words.iter().take_while(|&word| word != ">").count());
                assert!(words[..2].contains(&name.into()), "{example}");
                let mut files = words.iter().filter(|word| word.starts_with("examples/"));
                assert!(files.all(|file| in_repository(file).exists()), "{example}");
                assert_eq!(Command::try_parse_from(words).err().map(|it| it.to_string()), None);
            }
        }
    }

    #[test]
    fn the_reference_has_every_command_and_option() {
        let page = fs::read_to_string(in_repository("docs/command-line.md")).unwrap();
        let words: Vec<_> = page.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        let mut missing = Vec::new();
        for command in Command::command().get_subcommands() {
            let options = command.get_arguments().filter_map(|it| it.get_long());
            let names = options.map(|it| format!("--{it}")).chain([command.get_name().into()]);
            missing.extend(names.filter(|name| !words.contains(&name.as_str())));
        }
        assert_eq!(missing, [""; 0], "docs/command-line.md lacks these");
    }
}
