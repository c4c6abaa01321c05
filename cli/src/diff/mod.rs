//! `diff`: holds a Z80 image to the native reducer, on a file or on random programs.

mod compare;
mod random;
#[cfg(test)]
mod tests;

use std::{
    io::{self, Read, Write},
    path::PathBuf,
    process::ExitCode,
};

use serde_json::{Value, json};
use zxski_core::{machine::Options, notation::Lang};
use zxski_z80_target::format::Target;

use crate::{
    image,
    json::Envelope,
    report::{Failure, Outcome},
};
use compare::{Difference, Trial};

/// The default limits on steps: for a file, and for each random program.
const FILE_STEPS: u64 = 5_000_000;
const RANDOM_STEPS: u64 = 5_000;

/// Run on native16 and on a Z80, and compare them cell for cell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zxski diff examples/queens.fun --lockstep
  zxski diff --random 2000 --seed 1 --on 16k")]
pub struct Args {
    /// The program; `-` is standard input
    #[arg(required_unless_present = "random", conflicts_with = "random")]
    file: Option<PathBuf>,
    /// Compare this many generated programs, and shrink one that fails
    #[arg(long, value_name = "N")]
    random: Option<u64>,
    /// What the random programs come from
    #[arg(long, default_value_t = 0, requires = "random")]
    seed: u64,
    /// Compare after every reduction, and not only at each collection and at the end
    #[arg(long)]
    lockstep: bool,
    /// The Z80: 48k, 16k, next or cpm
    #[arg(long, visible_alias = "target", value_name = "MACHINE", default_value = "48k", value_parser = image::target)]
    on: Target,
    /// The notation [default: the file's extension, or ski]
    #[arg(long, conflicts_with = "random")]
    lang: Option<Lang>,
    /// Compare at most this many steps [default: 5000000; 5000 of each random program]
    #[arg(long, value_name = "N")]
    max: Option<u64>,
    /// Give the machines at most this many cells
    #[arg(long, value_name = "N", conflicts_with = "random")]
    cells: Option<usize>,
    /// Report counts on standard error
    #[arg(long)]
    stats: bool,
    /// Print everything as one JSON object
    #[arg(long)]
    json: bool,
}

/// What a comparison has found.
struct Finding {
    /// One line, or for a difference several.
    summary: String,
    stats: (String, Value),
    difference: Option<Difference>,
    /// The smallest random program that shows the difference.
    program: Option<String>,
}

pub fn run(args: Args) -> Outcome {
    let mut options = Options::default();
    options.max_steps = args.max.or(Some(args.random.map_or(FILE_STEPS, |_| RANDOM_STEPS)));
    (options.max_cells, options.every_step) = (args.cells, args.lockstep);
    let finding = match args.random {
        Some(count) => random::compare(count, args.seed, options, &|program, cells| {
            image::of_program(program, args.on, cells)
        })
        .map_err(Failure::from),
        None => compare_file(&args, options),
    };
    let mut out = io::stdout().lock();
    if args.json {
        let found = finding.as_ref().ok();
        let difference = found.and_then(|finding| finding.difference.as_ref());
        let object = json!({
            "machine": args.on.name(),
            "same": found.map(|_| difference.is_none()),
            "difference": difference.map(|Difference { step, cell, what, native, z80 }| {
                json!({ "step": step, "cell": cell, "what": what, "native16": native, "z80": z80 })
            }),
            "program": found.and_then(|finding| finding.program.as_ref()),
            "stats": found.map(|finding| &finding.stats.1),
            "error": finding.as_ref().err().map(Failure::to_json),
        });
        Envelope::open(&mut out, false)?.end(&mut out, &object)?;
    }
    let finding = match finding {
        Err(failure) if args.json => return Ok(failure.status()),
        finding => finding?,
    };
    if !args.json {
        writeln!(out, "{}", finding.summary)?;
        if args.stats && finding.difference.is_none() {
            writeln!(io::stderr(), "{}", finding.stats.0)?;
        }
    }
    Ok(finding.difference.map_or(ExitCode::SUCCESS, |_| ExitCode::FAILURE))
}

fn compare_file(args: &Args, options: Options) -> Result<Finding, Failure> {
    let program = image::read_program(args.file.as_ref().expect("clap requires it"), args.lang)?;
    let built = image::of_program(&program, args.on, args.cells)?;
    // Input is kept as it is read, for the second look that a difference gets.
    let (mut input, mut stdin) =
        (Vec::new(), io::stdin().lock().bytes().map_while(Result::ok).fuse());
    let mut byte_at = |index| {
        if index == input.len() {
            input.extend(stdin.next());
        }
        input.get(index).copied()
    };
    let max_text = options.max_steps.unwrap_or(FILE_STEPS).max(FILE_STEPS);
    Ok(match (Trial { program: &program, built: &built, options, max_text }).run(&mut byte_at)? {
        Ok(execution) => {
            let steps = execution.report.stats.reductions;
            let end = execution.report.outcome.as_ref().err();
            let end = end.map(|error| format!("; on both: {error}")).unwrap_or_default();
            let summary = format!("no difference in {steps} steps{end}");
            let stats = (execution.to_string(), execution.to_json());
            Finding { summary, stats, difference: None, program: None }
        }
        Err(difference) => Finding::of(difference, None),
    })
}

impl Finding {
    fn of(difference: Difference, program: Option<String>) -> Finding {
        let intro = program.as_ref().map(|program| format!("{program}\n")).unwrap_or_default();
        let (summary, stats) = (format!("{intro}{difference}"), Default::default());
        Finding { summary, stats, difference: Some(difference), program }
    }
}
