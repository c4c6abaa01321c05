//! `ski` and `cl` on the host: `eval`, `run` and the REPL without `--on`.

use std::{
    fmt,
    io::{self, BufWriter, Write},
    process::ExitCode,
    sync::atomic::{AtomicBool, Ordering},
};

use serde_json::json;
use zxski_core::{
    Error, ErrorKind,
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Goal, Limits, Rewriter, Term},
};

use super::show::{self, Style, count};
use crate::{
    json::{Envelope, show_step},
    options::RunOptions,
    progress::Progress,
    report::{Failure, Outcome},
};

/// The default limit on steps when each is shown.
pub const SHOWN_STEPS: u64 = 10_000;

/// The default limit on the bytes of all those steps.
const SHOWN_BYTES: usize = 64 << 20;

/// Counts the text of the steps that are shown, unless `--max` has asked for so many.
pub struct Shown(Option<usize>);

impl Shown {
    pub fn new(max: Option<u64>) -> Shown {
        Shown(max.is_none().then_some(0))
    }

    pub fn count(&mut self, step: &str) -> Result<(), Error> {
        self.0 = self.0.map(|bytes| bytes + step.len());
        let message = || format!("stopped after showing {} MB of steps", SHOWN_BYTES >> 20);
        if self.0 > Some(SHOWN_BYTES) {
            Err(Error::new(ErrorKind::Limit, message()))
        } else {
            Ok(())
        }
    }
}

/// The steps between two looks at the clock.
const STRIDE: u64 = 1 << 14;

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

/// Rewrites `term` and prints the result, or tells why there is none. Setting `stop` interrupts it.
pub fn rewrite(
    term: Result<Term, Failure>,
    lang: Lang,
    definitions: &Env,
    run: &RunOptions,
    options: &RewriteOptions,
    stop: &AtomicBool,
) -> Outcome {
    let style = Style { format: options.format.unwrap_or_default(), lang, env: definitions };
    let mut out = BufWriter::new(io::stdout().lock());
    let mut envelope = Envelope::of(run, &mut out)?;
    let mut fields = json!({ "lang": lang.name(), "stats": null });
    let term = match term {
        Ok(term) => term,
        Err(failure) => {
            let Some(envelope) = envelope else { return Err(failure) };
            return envelope.close(&mut out, fields, &[], Some(&failure));
        }
    };
    let mut show = |step: &str| show_step(envelope.as_mut(), &mut out, step);
    let (rewriter, error) = reduce(term, style, run, options, stop, &mut show)?;
    let (term, steps, failure) = (rewriter.term(), rewriter.steps(), error.map(advise));
    drop(rewriter);
    // After the very number of steps that was asked for, the whole term is wanted.
    let is_whole = failure.is_none() || run.max == Some(steps);
    let shown: Box<dyn fmt::Display> =
        if is_whole { Box::new(style.term(&term)) } else { Box::new(style.glimpse(&term)) };

    if let Some(envelope) = envelope {
        fields["stats"] = json!({ "reductions": steps, "size": term.size() });
        let mut results = vec![shown.to_string()];
        if failure.is_some() {
            fields["partial"] = results.pop().into();
        }
        return envelope.close(&mut out, fields, &results, failure.as_ref());
    }
    writeln!(out, "{shown}")?;
    out.flush()?;
    if run.stats {
        writeln!(io::stderr(), "{}, {}", count(steps, "reduction"), count(term.size(), "symbol"))?;
    }
    failure.map_or(Ok(ExitCode::SUCCESS), Err)
}

/// Rewrites as far as it can, showing the steps if asked to, and says what stopped it.
fn reduce(
    term: Term,
    style: Style,
    run: &RunOptions,
    options: &RewriteOptions,
    stop: &AtomicBool,
    show: &mut dyn FnMut(&str) -> io::Result<()>,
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
    let mut shown = Shown::new(run.max);
    // Whatever else ends this loop early, `advance` meets again and reports.
    while run.verbose && !stop.load(Ordering::Relaxed) {
        let step = match rewriter.peek() {
            Ok(step) if rewriter.step() == Ok(true) => style.step(&step, colour),
            _ => break,
        };
        show(&step)?;
        if let Err(error) = shown.count(&step) {
            return Ok((rewriter, Some(error)));
        }
    }
    let progress = Progress::start();
    loop {
        match rewriter.advance(STRIDE, stop) {
            Ok(true) => progress.tick(rewriter.steps()),
            end => return Ok((rewriter, end.err())),
        }
    }
}
