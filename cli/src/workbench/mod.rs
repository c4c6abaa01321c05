//! The workbench's commands.

mod convert;
mod questions;
mod terms;

use crate::{answer::answer, failure::Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    Convert(convert::Args),
    Compare(questions::CompareArgs),
    Infer(questions::InferArgs),
    Extract(questions::ExtractArgs),
    Search(questions::SearchArgs),
}

pub fn run(command: Command) -> Outcome {
    match command {
        Command::Convert(args) => convert::run(&args),
        Command::Compare(args) => answer(args.options.json, questions::compare(&args)),
        Command::Infer(args) => answer(args.options.json, questions::infer(&args)),
        Command::Extract(args) => answer(args.options.json, questions::extract(&args)),
        Command::Search(args) => answer(args.options.json, questions::search(&args)),
    }
}
