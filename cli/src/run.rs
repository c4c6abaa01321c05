//! `eval` and `run`: they choose between the rewriter, the interpreter and a machine.

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
    sync::atomic::AtomicBool,
};

use serde_json::json;
use zxski_core::{
    compile::{FunEnv, compile, compile_term},
    notation::{
        Lang,
        ski::{Env, Statement},
    },
    term::Term,
};

use crate::{
    input::Source,
    json::Envelope,
    lam,
    machine::{self, MachineOptions},
    options::RunOptions,
    report::{Failure, Outcome, printable},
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
    /// Set by the REPL: a text that ends in a definition, or has only comments, prints nothing.
    #[arg(skip)]
    pub is_interactive: bool,
}

/// What one text leaves for the next.
#[derive(Default)]
pub struct Definitions {
    pub terms: Env,
    pub fun: FunEnv,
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
    let ((source, lang), options) = match command {
        Command::Eval { expression, options } => {
            let source = Source::inline(&expression);
            let program = match options.run.lang {
                Some(lang) => (source, lang),
                None => (source.map(|source| source.suspecting(Lang::Ski, "--lang")), Lang::Ski),
            };
            (program, options)
        }
        Command::Run { file, options } => (Source::program(&file, options.run.lang), options),
    };
    match source {
        Ok(source) => {
            evaluate(&source, lang, &mut Definitions::default(), &options, &AtomicBool::new(false))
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
    Definitions { terms, fun }: &mut Definitions,
    options: &Options,
    stop: &AtomicBool,
) -> Outcome {
    let Options { run, machine, rewrite: rewriting, is_interactive } = options;
    let is_rewritten = is_rewritten(lang, options);
    if !is_rewritten && (rewriting.whnf || rewriting.under_lambdas || rewriting.format.is_some()) {
        let message = "--whnf, --under-lambdas and --format are for ski and cl, without --on";
        return Err(Failure::usage(message));
    }
    let placed = |error| Failure::in_source(error, source);
    let program = match lang {
        Lang::Lam if machine.on.is_none() => return lam::interpret(source, run, stop),
        Lang::Ski | Lang::Cl => {
            let term = match terms.read(&source.text, lang) {
                Ok(Some(Statement::Term(term))) => Ok(term),
                Ok(Some(Statement::Definition(name))) if !is_interactive => {
                    warn_of_run_on(source, &name);
                    Ok(name)
                }
                Ok(_) if *is_interactive => return Ok(ExitCode::SUCCESS),
                // There is no statement, which `parse` has the words for.
                Ok(_) => terms.parse(&source.text, lang),
                Err(error) => Err(error),
            };
            if is_rewritten {
                return rewrite(term.map_err(placed), lang, terms, run, rewriting, stop);
            }
            term.and_then(|term| compile_term(&term))
        }
        Lang::Fun if *is_interactive => match fun.read(&source.text).transpose() {
            Some(program) => program,
            None => return Ok(ExitCode::SUCCESS),
        },
        _ => compile(&source.text, lang),
    };
    machine::run(program.map_err(placed), lang, run, machine, stop)
}

/// Whether a text is rewritten as a term, and neither interpreted nor run on a machine.
pub fn is_rewritten(lang: Lang, options: &Options) -> bool {
    matches!(lang, Lang::Ski | Lang::Cl) && options.machine.on.is_none()
}

/// Warns if the definition that ends a text seems to have swallowed the term on the last line.
fn warn_of_run_on(source: &Source, name: &Term) {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with(['/', '*']);
    let mut lines = source.text.lines().rev().filter(is_code);
    let is_term = |line: &str| !line.starts_with([' ', '\t', ')', ';']) && !line.contains('=');
    if lines.next().is_some_and(is_term) && lines.next().is_some() {
        let warning =
            format!("the last line is part of the definition of `{name}`: is a `;` missing?");
        _ = writeln!(io::stderr(), "warning: {}: {warning}", printable(&source.name));
    }
}
