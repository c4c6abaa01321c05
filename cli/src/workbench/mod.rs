//! The workbench's commands.

mod rewrite;
mod show;

pub use rewrite::{RewriteOptions, rewrite};

use crate::report::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {}

pub fn run(command: Command) -> Outcome {
    match command {}
}
