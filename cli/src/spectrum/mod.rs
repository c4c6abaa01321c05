//! `zxski spectrum`.

use crate::report::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err(crate::report::Failure::usage("not built yet"))
}
