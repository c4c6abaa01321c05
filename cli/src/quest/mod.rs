//! The commands on quests.

mod check;
mod commands;
mod course;
mod interactive;

pub use course::CourseOptions;
pub use interactive::play;

use crate::{answer::answer, failure::Outcome};

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(name = "quest")]
    Play(interactive::Args),
    #[command(name = "quest-list")]
    List(commands::ListArgs),
    #[command(name = "quest-show")]
    Show(commands::ShowArgs),
    #[command(name = "quest-attempt")]
    Attempt(commands::AttemptArgs),
    #[command(name = "quest-check", visible_alias = "quest-lint")]
    Check(check::Args),
}

pub fn run(command: Command) -> Outcome {
    match command {
        Command::Play(args) => interactive::run(&args),
        Command::List(args) => answer(args.json, commands::list(&args)),
        Command::Show(args) => answer(args.json, commands::show(&args)),
        Command::Attempt(args) => commands::attempt(&args),
        Command::Check(args) => answer(args.json, check::run(&args)),
    }
}
