//! The workbench's commands.

mod check;
mod convert;
mod course;
mod questions;
mod quests;
mod rewrite;
mod show;
mod terms;

pub use rewrite::{RewriteOptions, rewrite};
use show::Answer;
pub use show::{count, formats};

use crate::report::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Convert(convert::Args),
    Compare(questions::CompareArgs),
    Infer(questions::InferArgs),
    Extract(questions::ExtractArgs),
    Search(questions::SearchArgs),
    QuestList(quests::ListArgs),
    QuestShow(quests::ShowArgs),
    QuestAttempt(quests::AttemptArgs),
    #[command(visible_alias = "quest-lint")]
    QuestCheck(check::Args),
}

pub fn run(command: Command) -> Outcome {
    use Command::*;
    match command {
        Convert(args) => Answer::of(args.options.json, |out| convert::run(&args, out)),
        Compare(args) => Answer::of(args.options.json, |out| questions::compare(&args, out)),
        Infer(args) => Answer::of(args.options.json, |out| questions::infer(&args, out)),
        Extract(args) => Answer::of(args.options.json, |out| questions::extract(&args, out)),
        Search(args) => Answer::of(args.options.json, |out| questions::search(&args, out)),
        QuestList(args) => Answer::of(args.json, |out| quests::list(&args, out)),
        QuestShow(args) => Answer::of(args.json, |out| quests::show(&args, out)),
        QuestAttempt(args) => Answer::of(args.json, |out| quests::attempt(&args, out)),
        QuestCheck(args) => Answer::of(args.json, |out| check::run(&args, out)),
    }
}
