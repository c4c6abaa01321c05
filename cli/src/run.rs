//! `eval` and `run`.

use std::{path::PathBuf, sync::atomic::AtomicBool};

use zxski_core::notation::{Lang, ski::Env};

use crate::{
    input::Source,
    options::RunOptions,
    report::{Failure, Outcome},
    workbench::{RewriteOptions, rewrite},
};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    rewrite: RewriteOptions,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Evaluate an expression
    Eval {
        expression: String,
        #[command(flatten)]
        options: Options,
    },
    /// Run a file
    #[command(alias = "file")]
    Run {
        file: PathBuf,
        #[command(flatten)]
        options: Options,
    },
}

pub fn run(command: Command) -> Outcome {
    let (source, named, options) = match command {
        Command::Eval { expression, options } => (Source::inline(&expression)?, None, options),
        Command::Run { file, options } => (Source::read(&file)?, Lang::of_path(&file), options),
    };
    let stop = AtomicBool::new(false);
    match options.run.lang.or(named).unwrap_or(Lang::Ski) {
        lang @ (Lang::Ski | Lang::Cl) => {
            rewrite(&source, lang, &mut Env::default(), &options.run, &options.rewrite, &stop)
        }
        Lang::Lam => crate::lam::interpret(&source, &options.run, &stop),
        lang => Err(Failure::usage(format!("`{lang}` needs a machine"))),
    }
}
