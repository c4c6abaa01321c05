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
    for rule in Rule::ALL {
        let (left, right) = rule.equation().split_once(" = ").unwrap_or_default();
        writeln!(out, "{left:>14} = {right}")?;
    }
    Ok(ExitCode::SUCCESS)
}
