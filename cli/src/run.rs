//! `eval` and `run`: they choose between the rewriter, the interpreter and a machine.

use std::{io, path::PathBuf, sync::atomic::AtomicBool};

use serde_json::json;
use zxski_core::{
    compile::{compile, compile_term},
    notation::{Lang, ski::Env},
};

use crate::{
    input::Source,
    json::Envelope,
    lam,
    machine::{self, MachineOptions},
    options::RunOptions,
    report::{Failure, Outcome},
    workbench::{RewriteOptions, rewrite},
};

/// All that says how a text is evaluated.
#[derive(clap::Args, Clone, Default)]
pub struct Options {
    #[command(flatten)]
    pub run: RunOptions,
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub rewrite: RewriteOptions,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Evaluate an expression
    #[command(after_help = "Example:\n  zxski eval 'S K K x' --on 48k --stats")]
    Eval {
        /// The text to evaluate
        #[arg(allow_negative_numbers = true)]
        expression: String,
        #[command(flatten)]
        options: Options,
    },
    /// Run a file
    #[command(
        visible_alias = "file",
        after_help = "Example:\n  zxski run examples/queens.fun --on 48k"
    )]
    Run {
        /// The program; `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        options: Options,
    },
}

pub fn run(command: Command) -> Outcome {
    let (source, named, options) = match command {
        Command::Eval { expression, options } => (Source::inline(&expression), None, options),
        Command::Run { file, options } => (Source::read(&file), Lang::of_path(&file), options),
    };
    let lang = options.run.lang.or(named).unwrap_or(Lang::Ski);
    match source {
        Ok(source) => {
            evaluate(&source, lang, &mut Env::default(), &options, &AtomicBool::new(false))
        }
        Err(failure) if options.run.json => {
            let (mut out, fields) = (io::stdout(), json!({ "lang": lang.name(), "stats": null }));
            Envelope::open(&mut out, options.run.verbose)?.close(
                &mut out,
                fields,
                &[],
                Some(&failure),
            )
        }
        Err(failure) => Err(failure),
    }
}

/// Evaluates `source`, keeping its definitions, and prints the result. Setting `stop` interrupts it.
pub fn evaluate(
    source: &Source,
    lang: Lang,
    definitions: &mut Env,
    options: &Options,
    stop: &AtomicBool,
) -> Outcome {
    let Options { run, machine, rewrite: rewriting } = options;
    let (is_term, on_host) = (matches!(lang, Lang::Ski | Lang::Cl), machine.on.is_none());
    if is_term && on_host {
        return rewrite(source, lang, definitions, run, rewriting, stop);
    }
    if rewriting.whnf || rewriting.under_lambdas || rewriting.format.is_some() {
        let message = "--whnf, --under-lambdas and --format are for ski and cl, without --on";
        return Err(Failure::usage(message));
    }
    let program = match lang {
        Lang::Lam if on_host => return lam::interpret(source, run, stop),
        _ if is_term => definitions.parse(&source.text, lang).and_then(|term| compile_term(&term)),
        _ => compile(&source.text, lang),
    };
    machine::run(
        program.map_err(|error| Failure::in_source(error, source)),
        lang,
        run,
        machine,
        stop,
    )
}
