//! The `zxski` command.

mod diff;
mod image;
mod input;
mod json;
mod lam;
mod machine;
mod options;
mod output;
mod report;
mod rules;
mod run;
mod spectrum;
mod workbench;

use std::process::ExitCode;

use clap::Parser;

/// Combinatory logic and lambda calculus on a ZX Spectrum, and on the host.
#[derive(Parser)]
#[command(name = "zxski", version)]
enum Command {
    #[command(flatten)]
    Run(run::Command),
    Build(image::Args),
    Diff(diff::Args),
    Rules(rules::Args),
    Spectrum(spectrum::Args),
    #[command(flatten)]
    Workbench(workbench::Command),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(command) => run::run(command),
        Command::Build(args) => image::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Rules(_) => rules::run(),
        Command::Spectrum(args) => spectrum::run(args),
        Command::Workbench(command) => workbench::run(command),
    };
    outcome.unwrap_or_else(|failure| failure.report())
}
