//! `rules`: the spec's table, as people read it.

use std::io::{self, Write};

use zxski_driver::{Rules, rules};

use crate::{
    answer::{Render, answer},
    failure::Outcome,
};

/// List the rules of the machines
#[derive(clap::Args)]
#[command(
    after_help = "`!` marks an operand that is evaluated first. Braces hold what the machine works out.

Example:
  zxski rules"
)]
pub struct Args {
    /// Print the rules as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    answer(args.json, Ok(rules()))
}

impl Render for Rules {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut sides = self.rules.iter().filter_map(|rule| rule.equation.split_once(" = "));
        let width = sides.clone().map(|(left, _)| left.len()).max().unwrap_or(0);
        sides.try_for_each(|(left, right)| writeln!(out, "{left:>width$} = {right}"))
    }
}
