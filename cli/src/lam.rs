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
    options::RunOptions,
    report::{Failure, Outcome},
};

/// The default limit on steps when each is shown, so that a runaway does not fill a disk.
const SHOWN_STEPS: u64 = 1_000_000;

/// Interprets a program and prints its value. Setting `stop` interrupts it.
pub fn interpret(source: &Source, run: &RunOptions, stop: &AtomicBool) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut stats = Stats::default();
    let outcome = if run.json {
        write_json(source, run, stop, &mut stats, &mut out)
    } else {
        write_text(source, run, stop, &mut stats, &mut out)
    };
    out.flush()?;
    if run.stats && !run.json {
        let Stats { reductions, collections, peak_depth, .. } = stats;
        let counts = format!("{reductions} reductions, {collections} collections");
        writeln!(io::stderr(), "{counts}, peak depth {peak_depth}")?;
    }
    outcome
}

/// Prints a program with one `app` or `lam` to a line, indented.
pub fn pretty(source: &Source) -> Outcome {
    let program = lam::parse(&source.text).map_err(|error| Failure::in_source(error, source))?;
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{program}")?;
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn write_text(
    source: &Source,
    run: &RunOptions,
    stop: &AtomicBool,
    stats: &mut Stats,
    out: &mut impl Write,
) -> Outcome {
    let value = evaluate(source, run, stop, stats, &mut |step| writeln!(out, "{step}"))?;
    writeln!(out, "{value}")?;
    Ok(ExitCode::SUCCESS)
}

/// The steps come first, each written as it is taken, since there may be more than memory holds.
fn write_json(
    source: &Source,
    run: &RunOptions,
    stop: &AtomicBool,
    stats: &mut Stats,
    out: &mut impl Write,
) -> Outcome {
    out.write_all(if run.verbose { b"{\"steps\":[" } else { b"{" })?;
    let mut separator = "";
    let value = evaluate(source, run, stop, stats, &mut |step| {
        write!(out, "{}{}", std::mem::replace(&mut separator, ","), json!(step))
    });
    let result = value.as_ref().ok().map(Value::to_string);
    let rest = json!({
        "lang": "lam",
        "machine": null,
        "output": "",
        "result": result,
        "results": result.as_slice(),
        "stats": stats,
        "error": value.as_ref().err().map(Failure::to_json),
    });
    writeln!(out, "{}{}", if run.verbose { "]," } else { "" }, &rest.to_string()[1..])?;
    Ok(value.map_or_else(|failure| failure.status(), |_| ExitCode::SUCCESS))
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
    let mut interpreter = Interpreter::new(&program).max_steps(max_steps).stop_on(stop);
    let value = if run.verbose {
        let line_starts = source.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<usize> = [0].into_iter().chain(line_starts).collect();
        interpreter.trace(|step| show(&with_place(&step, &line_starts)).map_err(Halt::Output))
    } else {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(text: &str, run: RunOptions) -> (String, Outcome) {
        let (source, stop) = (Source::inline(text).unwrap(), AtomicBool::new(false));
        let write = if run.json { write_json } else { write_text };
        let mut out = Vec::new();
        let outcome = write(&source, &run, &stop, &mut Stats::default(), &mut out);
        (String::from_utf8(out).unwrap(), outcome)
    }

    fn json(text: &str, run: RunOptions) -> (serde_json::Value, ExitCode) {
        let (out, outcome) = printed(text, RunOptions { json: true, ..run });
        (serde_json::from_str(&out).unwrap(), outcome.unwrap())
    }

    #[test]
    fn each_step_is_shown_with_its_place() {
        let verbose = RunOptions { verbose: true, ..RunOptions::default() };
        let text = "app\r\n  app add 1\r\n  2";
        assert_eq!(printed(text, verbose.clone()).0, "2:3: add 1\n1:1: add 1 2 = 3\n3\n");
        let (object, _) = json(text, verbose);
        assert_eq!(object["steps"], json!(["2:3: add 1", "1:1: add 1 2 = 3"]));
        assert_eq!((&object["result"], &object["results"]), (&json!("3"), &json!(["3"])));
    }

    #[test]
    fn json_carries_a_failure_and_its_status() {
        let (object, status) = json("app add\n true", RunOptions::default());
        assert_eq!((&object["error"]["line"], status), (&json!(2), ExitCode::from(1)));
        assert_eq!((&object["result"], &object["results"]), (&json!(null), &json!([])));

        let limited = RunOptions { max: Some(5), ..RunOptions::default() };
        let (object, status) = json("app lam x app x x lam x app x x", limited);
        assert_eq!((&object["stats"]["reductions"], status), (&json!(5), ExitCode::from(3)));
    }
}
