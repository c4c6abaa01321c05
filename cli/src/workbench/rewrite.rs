//! `ski` and `cl` on the host: `eval`, `run` and the REPL without `--on`.

use std::{
    io::{self, Write},
    process::ExitCode,
    sync::atomic::{AtomicBool, Ordering},
};

use serde_json::json;
use zxski_core::{
    Error, ErrorKind,
    notation::{
        Lang,
        ski::{Env, Format, Statement},
    },
    term::{Goal, Limits, Rewriter, Term},
};

use super::show::{self, Answer, Style, count};
use crate::{
    input::Source,
    options::RunOptions,
    report::{Failure, Outcome},
};

/// The default limit on steps when each is shown.
pub const SHOWN_STEPS: u64 = 10_000;

/// The options of a run that is rewritten as a term.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Rewriting (ski and cl, without --on)")]
pub struct RewriteOptions {
    /// Stop at weak head normal form
    #[arg(long, conflicts_with = "under_lambdas")]
    pub whnf: bool,
    /// Rewrite the bodies of lambdas too
    #[arg(long)]
    pub under_lambdas: bool,
    /// Stop when the term would have more symbols than this [default: 5000000]
    #[arg(long, value_name = "N")]
    pub max_size: Option<usize>,
    /// How to print terms [default: terse]
    #[arg(long, value_parser = show::formats())]
    pub format: Option<Format>,
    /// Set by a prompt: a line that ends in a definition, or has only comments, prints nothing.
    #[arg(skip)]
    pub interactive: bool,
}

/// The limits for work on a term of size `start`. Unless `--max-size` says otherwise, even the
/// largest has the room to be copied once.
pub fn limits(steps: u64, size: Option<usize>, start: usize) -> Limits {
    Limits::default().with_steps(steps).with_size(size.unwrap_or(Limits::SIZE.max(2 * start)))
}

/// A failure that says how to raise the limit, if it was one.
pub fn advise(error: Error) -> Failure {
    match error.kind() {
        ErrorKind::Limit => Failure::from(error)
            .with_help("`--max N` limits the steps, and `--max-size N` the size"),
        _ => error.into(),
    }
}

/// Reads `source`, keeping its definitions, then rewrites its last term and prints the result.
/// Setting `stop` interrupts it.
pub fn rewrite(
    source: &Source,
    lang: Lang,
    definitions: &mut Env,
    run: &RunOptions,
    options: &RewriteOptions,
    stop: &AtomicBool,
) -> Outcome {
    let term = if options.interactive {
        match definitions.read(&source.text, lang) {
            Ok(Some(Statement::Term(term))) => Ok(term),
            Ok(_) => return Ok(ExitCode::SUCCESS),
            Err(error) => Err(error),
        }
    } else {
        definitions.parse(&source.text, lang)
    };
    let style = Style { format: options.format.unwrap_or_default(), lang, env: definitions };
    Answer::of(run.json, |answer| {
        let empty = json!({
            "lang": lang.name(), "machine": null, "output": "", "result": null, "results": [],
            "stats": { "reductions": 0, "size": 0 },
        });
        for (name, value) in empty.as_object().into_iter().flatten() {
            answer.field(name, value.clone());
        }
        let term = term.map_err(|error| Failure::in_source(error, source))?;
        let (rewriter, error) = reduce(term, style, run, options, stop, answer)?;
        let (term, steps) = (rewriter.term(), rewriter.steps());
        drop(rewriter);
        match error {
            None if run.json => {
                let result = style.term(&term).to_string();
                answer.field("results", [result.as_str()]);
                answer.field("result", result);
            }
            None => answer.result(style.term(&term))?,
            // After the very number of steps that was asked for, the whole term is wanted.
            Some(_) if run.max == Some(steps) => answer.line("partial", style.term(&term))?,
            Some(_) => answer.line("partial", style.glimpse(&term))?,
        }
        answer.field("stats", json!({ "reductions": steps, "size": term.size() }));
        if run.stats && !run.json {
            answer.flush()?;
            let (steps, size) = (count(steps, "reduction"), count(term.size(), "symbol"));
            writeln!(io::stderr(), "{steps}, {size}")?;
        }
        error.map_or(Ok(()), |error| Err(advise(error)))
    })
}

/// Rewrites as far as it can, showing the steps if asked to, and says what stopped it.
fn reduce(
    term: Term,
    style: Style,
    run: &RunOptions,
    options: &RewriteOptions,
    stop: &AtomicBool,
    answer: &mut Answer,
) -> Result<(Rewriter, Option<Error>), Failure> {
    let goal = match options {
        RewriteOptions { whnf: true, .. } => Goal::WeakHead,
        RewriteOptions { under_lambdas: true, .. } => Goal::UnderLambdas,
        _ => Goal::Normal,
    };
    let default_steps = if run.verbose { SHOWN_STEPS } else { Limits::STEPS };
    let limits = limits(run.max.unwrap_or(default_steps), options.max_size, term.size());
    let mut rewriter = Rewriter::new(&term, goal, limits);
    drop(term);
    let colour = show::colour() && !run.json;
    // Whatever ends this loop early, `run` meets again and reports.
    while run.verbose && !stop.load(Ordering::Relaxed) {
        match rewriter.peek() {
            Ok(step) if rewriter.step() == Ok(true) => answer.step(style.step(&step, colour))?,
            _ => break,
        }
    }
    let error = rewriter.run(stop).err();
    Ok((rewriter, error))
}
