//! The `zxski` command.

mod diff;
mod guess;
mod image;
mod input;
mod json;
mod lam;
mod machine;
mod options;
mod output;
mod progress;
mod repl;
mod report;
mod rules;
mod run;
mod spectrum;
mod workbench;

use std::{path::Path, process::ExitCode};

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

/// Combinatory logic and lambda calculus on a ZX Spectrum, and on the host.
#[derive(Parser)]
#[command(name = "zxski", version)]
#[command(after_help = "Examples:
  zxski repl
  zxski eval '2 3 + 0' --on 48k
  zxski spectrum examples/queens.fun")]
enum Command {
    #[command(flatten)]
    Run(run::Command),
    Repl(repl::Args),
    Build(image::Args),
    Diff(diff::Args),
    Rules(rules::Args),
    Spectrum(spectrum::Args),
    #[command(flatten)]
    Workbench(workbench::Command),
    /// Print the script that makes a shell complete zxski's commands
    #[command(after_help = "Example:
  zxski completions bash > ~/.local/share/bash-completion/completions/zxski")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(command) => run::run(command),
        Command::Repl(args) => repl::run(args),
        Command::Build(args) => image::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Rules(_) => rules::run(),
        Command::Spectrum(args) => spectrum::run(args),
        Command::Workbench(command) => workbench::run(command),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(|failure| failure.report())
}

fn completions(shell: Shell) -> report::Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "zxski", &mut script);
    output::write_file(Path::new("-"), &script).map(|()| ExitCode::SUCCESS)
}
