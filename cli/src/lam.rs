//! `lam` on the host: `eval` and `run` without `--on`, and `convert --to lam`.

use std::{
    io::{self, BufWriter, Write},
    process::ExitCode,
    sync::atomic::AtomicBool,
};

use serde_json::json;
use zxski_core::{
    Error, ErrorKind,
    notation::lam::{self, Interpreter, Stats, Step, Value},
};

use crate::{
    input::Source,
    json::{Envelope, show_step},
    options::RunOptions,
    progress::Progress,
    report::{Failure, Outcome},
    workbench::count,
};

/// The default limit on steps when each is shown, so that a runaway does not fill a disk.
const SHOWN_STEPS: u64 = 1_000_000;

/// Interprets a program and prints its value. Setting `stop` interrupts it.
pub fn interpret(source: &Source, run: &RunOptions, stop: &AtomicBool) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut envelope, mut stats) = (Envelope::of(run, &mut out)?, Stats::default());
    let mut show = |step: &str| show_step(envelope.as_mut(), &mut out, step);
    let value = evaluate(source, run, stop, &mut stats, &mut show);
    if let Some(envelope) = envelope {
        let results: Vec<_> = value.iter().map(Value::to_string).collect();
        let fields = json!({ "lang": "lam", "stats": stats });
        return envelope.close(&mut out, fields, &results, value.as_ref().err());
    }
    value.iter().try_for_each(|value| writeln!(out, "{value}"))?;
    out.flush()?;
    if run.stats {
        let Stats { reductions, collections, peak_depth, .. } = stats;
        let counts = [count(reductions, "reduction"), count(collections, "collection")];
        writeln!(io::stderr(), "{}, peak depth {peak_depth}", counts.join(", "))?;
    }
    value.map(|_| ExitCode::SUCCESS)
}

/// Prints a program with one `app` or `lam` to a line, indented.
pub fn pretty(source: &Source) -> Outcome {
    let program = lam::parse(&source.text).map_err(|error| Failure::in_source(error, source))?;
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{program}")?;
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// Why a traced run ended early.
enum Halt {
    Program(Error),
    Output(io::Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Program(error)
    }
}

fn evaluate(
    source: &Source,
    run: &RunOptions,
    stop: &AtomicBool,
    stats: &mut Stats,
    show: &mut dyn FnMut(&str) -> io::Result<()>,
) -> Result<Value, Failure> {
    let program = lam::parse(&source.text).map_err(|error| Failure::in_source(error, source))?;
    let default_steps = if run.verbose { SHOWN_STEPS } else { Interpreter::DEFAULT_STEPS };
    let max_steps = run.max.unwrap_or(default_steps);
    let progress = Progress::start();
    let tick = |stats: Stats| progress.tick(stats.reductions);
    let mut interpreter = Interpreter::new(&program).max_steps(max_steps).stop_on(stop);
    let value = if run.verbose {
        let line_starts = source.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<usize> = [0].into_iter().chain(line_starts).collect();
        interpreter.trace(|step| show(&with_place(&step, &line_starts)).map_err(Halt::Output))
    } else {
        interpreter = interpreter.watched_by(&tick);
        interpreter.run().map_err(Halt::Program)
    };
    *stats = interpreter.stats();
    value.map_err(|halt| match halt {
        Halt::Program(error)
            if error.kind() == ErrorKind::Limit && stats.reductions == max_steps =>
        {
            Failure::from(error).with_help("`--max N` sets the limit")
        }
        Halt::Program(error) => Failure::in_source(error, source),
        Halt::Output(error) => error.into(),
    })
}

/// A step after the line and column of its `app`. A program is ASCII, so a byte is a column.
fn with_place(step: &Step, line_starts: &[usize]) -> String {
    let line = line_starts.partition_point(|&start| start <= step.span.start);
    format!("{line}:{}: {step}", step.span.start - line_starts[line - 1] + 1)
}
