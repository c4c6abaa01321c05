//! `rules`: the spec's table, as people read it.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use zxski_core::spec::Rule;

use crate::report::Outcome;

/// List the rules of the machines
#[derive(clap::Args)]
#[command(
    after_help = "`!` marks an operand that is evaluated first. Braces hold what the machine works out.

Example:
  zxski rules"
)]
pub struct Args {}

pub fn run() -> Outcome {
    let mut out = io::stdout().lock();
    let sides = Rule::ALL.iter().filter_map(|rule| rule.equation().split_once(" = "));
    let width = sides.clone().map(|(left, _)| left.len()).max().unwrap_or(0);
    for (left, right) in sides {
        writeln!(out, "{left:>width$} = {right}")?;
    }
    Ok(ExitCode::SUCCESS)
}
