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

use super::show::{self, Style};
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

/// The limits that `--max` and `--max-size` ask for.
pub fn limits(steps: Option<u64>, size: Option<usize>, default_steps: u64) -> Limits {
    let steps = steps.unwrap_or(default_steps);
    Limits::default().with_steps(steps).with_size(size.unwrap_or(Limits::SIZE))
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
    let job = Job { style, run, options, stop };
    let term = term.map_err(|error| Failure::in_source(error, source));
    let mut out = show::stdout();
    let outcome = if run.json { job.json(term, &mut out) } else { job.text(term?, &mut out) };
    out.flush()?;
    outcome
}

struct Job<'a> {
    style: Style<'a>,
    run: &'a RunOptions,
    options: &'a RewriteOptions,
    stop: &'a AtomicBool,
}

/// Where a run got to.
struct End {
    term: Term,
    steps: u64,
    error: Option<Error>,
}

impl Job<'_> {
    fn text(&self, term: Term, out: &mut impl Write) -> Outcome {
        let end = self.reduce(term, show::colour(), &mut |step| writeln!(out, "{step}"))?;
        match end.error {
            None => writeln!(out, "{}", self.style.term(&end.term))?,
            Some(_) => writeln!(out, "{}", self.unfinished(&end))?,
        }
        out.flush()?;
        if self.run.stats {
            let (steps, size) = (show::count(end.steps, "reduction"), end.term.size());
            writeln!(io::stderr(), "{steps}, {}", show::count(size, "symbol"))?;
        }
        end.error.map_or(Ok(ExitCode::SUCCESS), |error| Err(advise(error)))
    }

    /// The steps come first, each written as it is taken.
    fn json(&self, term: Result<Term, Failure>, out: &mut impl Write) -> Outcome {
        out.write_all(if self.run.verbose { b"{\"steps\":[" } else { b"{" })?;
        let mut separator = "";
        let mut each =
            |step: &str| write!(out, "{}{}", std::mem::replace(&mut separator, ","), json!(step));
        let (end, failure) = match term {
            Ok(term) => {
                let end = self.reduce(term, false, &mut each)?;
                let failure = end.error.clone().map(advise);
                (Some(end), failure)
            }
            Err(failure) => (None, Some(failure)),
        };
        let finished = end.as_ref().filter(|_| failure.is_none());
        let result = finished.map(|end| self.style.term(&end.term).to_string());
        let rest = json!({
            "lang": self.style.lang.name(),
            "machine": null,
            "output": "",
            "result": result,
            "results": result.as_slice(),
            "partial": end.as_ref().filter(|_| failure.is_some()).map(|end| self.unfinished(end)),
            "stats": {
                "reductions": end.as_ref().map_or(0, |end| end.steps),
                "size": end.as_ref().map_or(0, |end| end.term.size()),
            },
            "error": failure.as_ref().map(Failure::to_json),
        });
        writeln!(out, "{}{}", if self.run.verbose { "]," } else { "" }, &rest.to_string()[1..])?;
        Ok(failure.map_or(ExitCode::SUCCESS, |failure| failure.status()))
    }

    /// The whole term after the very number of steps that was asked for, or else its start.
    fn unfinished(&self, end: &End) -> String {
        if self.run.max == Some(end.steps) {
            return self.style.term(&end.term).to_string();
        }
        self.style.glimpse(&end.term)
    }

    fn reduce(
        &self,
        term: Term,
        colour: bool,
        each: &mut dyn FnMut(&str) -> io::Result<()>,
    ) -> io::Result<End> {
        let goal = match self.options {
            RewriteOptions { whnf: true, .. } => Goal::WeakHead,
            RewriteOptions { under_lambdas: true, .. } => Goal::UnderLambdas,
            _ => Goal::Normal,
        };
        let default_steps = if self.run.verbose { SHOWN_STEPS } else { Limits::STEPS };
        let limits = limits(self.run.max, self.options.max_size, default_steps);
        let mut rewriter = Rewriter::new(&term, goal, limits);
        drop(term);
        // Whatever ends this loop early, `run` meets again and reports.
        while self.run.verbose && !self.stop.load(Ordering::Relaxed) {
            match rewriter.peek() {
                Ok(step) if rewriter.step() == Ok(true) => each(&self.style.step(&step, colour))?,
                _ => break,
            }
        }
        let error = rewriter.run(self.stop).err();
        Ok(End { term: rewriter.term(), steps: rewriter.steps(), error })
    }
}
