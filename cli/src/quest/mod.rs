//! The commands on quests.

mod check;
mod course;
mod play;

use crate::{answer::answer, failure::Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(name = "quest-list")]
    List(play::ListArgs),
    #[command(name = "quest-show")]
    Show(play::ShowArgs),
    #[command(name = "quest-attempt")]
    Attempt(play::AttemptArgs),
    #[command(name = "quest-check", visible_alias = "quest-lint")]
    Check(check::Args),
}

pub fn run(command: Command) -> Outcome {
    match command {
        Command::List(args) => answer(args.json, play::list(&args)),
        Command::Show(args) => answer(args.json, play::show(&args)),
        Command::Attempt(args) => play::attempt(&args),
        Command::Check(args) => answer(args.json, check::run(&args)),
    }
}
