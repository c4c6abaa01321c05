//! Running a compiled program on the machine that `--on` names, and printing what came of it.

mod console;

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
    str::FromStr,
    sync::atomic::AtomicBool,
};

use serde_json::json;
use zxski_core::{
    compile::Program,
    machine::{self, Host, Options, Report},
    notation::Lang,
};

use crate::{
    options::RunOptions,
    report::{Failure, Outcome},
};
use console::Console;

/// The default limit on steps when each is shown.
const SHOWN_STEPS: u64 = 100_000;

/// A machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum On {
    Native,
}

impl FromStr for On {
    type Err = String;

    fn from_str(name: &str) -> Result<On, String> {
        match name.to_lowercase().as_str() {
            "native" => Ok(On::Native),
            _ => Err("choose native, native16, 48k, 16k, next or cpm".into()),
        }
    }
}

impl fmt::Display for On {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("native")
    }
}

/// The options of a run on a machine.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Machines")]
pub struct MachineOptions {
    /// The machine: native, native16, 48k, 16k, next or cpm [default: native for msk and fun]
    #[arg(long, value_name = "MACHINE")]
    pub on: Option<On>,
    /// Give the machine at most this many cells [default: all that it has; 67108864 on native]
    #[arg(long, value_name = "N")]
    pub cells: Option<usize>,
}

/// Runs `program`, or tells why there is none. Setting `stop` interrupts it.
pub fn run(
    program: Result<Program, Failure>,
    lang: Lang,
    run: &RunOptions,
    machine: &MachineOptions,
    stop: &AtomicBool,
) -> Outcome {
    let on = machine.on.unwrap_or(On::Native);
    let mut options = Options::default();
    options.max_steps = run.max.or(run.verbose.then_some(SHOWN_STEPS));
    (options.max_cells, options.every_step) = (machine.cells, run.verbose);
    let mut console = Console::open(run, stop)?;
    let (failure, stats) = match program.map(|program| execute(&program, &options, &mut console)) {
        Ok(report) => (report.outcome.err().map(Failure::from), Some(report.stats)),
        Err(failure) => (Some(failure), None),
    };
    console.finish()?;
    if let Some((envelope, output)) = console.json {
        let results = String::from_utf8_lossy(&console.results);
        let results = results.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        let fields = json!({
            "lang": lang.name(),
            "machine": on.to_string(),
            "output": String::from_utf8_lossy(&output),
            "stats": stats.unwrap_or_default(),
        });
        let results: Vec<_> = results.map(String::from).collect();
        return envelope.close(&mut console.out, fields, &results, failure.as_ref());
    }
    if let Some(stats) = stats.filter(|_| run.stats) {
        writeln!(io::stderr(), "{stats:?}")?;
    }
    failure.map_or(Ok(ExitCode::SUCCESS), Err)
}

fn execute(program: &Program, options: &Options, host: &mut dyn Host) -> Report {
    machine::run(program, options, host)
}
