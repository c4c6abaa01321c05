//! Running a compiled program on the machine that `--on` names, and printing what came of it.

mod console;
#[cfg(test)]
mod tests;
pub mod z80;

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
    str::FromStr,
    sync::atomic::AtomicBool,
};

use serde_json::{Value, json};
use zxski_core::{
    Error, Result,
    compile::Program,
    machine::{self, Host, Options, Report},
    notation::Lang,
    spec::Fault,
};
use zxski_z80_target::format::Target;

use crate::{
    image,
    json::Envelope,
    options::RunOptions,
    report::{Failure, Outcome},
    spectrum::write_profile,
};
use console::Console;
use z80::Z80;

/// The default limit on steps when each is shown.
const SHOWN_STEPS: u64 = 100_000;
/// The default limits for a term of `ski` or `cl`, on `native` and on 16 bits: the steps, and the
/// bytes of the result, which sharing can make vast in a few steps. A program may be meant to run
/// for ever, and has none.
const NATIVE_TERM_LIMITS: (u64, u64) = (1_000_000_000, 64 << 20);
const NARROW_TERM_LIMITS: (u64, u64) = (20_000_000, 1 << 20);

/// A machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum On {
    Native,
    Native16,
    Z80(Target),
}

impl FromStr for On {
    type Err = &'static str;

    fn from_str(name: &str) -> std::result::Result<On, Self::Err> {
        let z80s = image::TARGETS.map(On::Z80);
        let mut all = [On::Native, On::Native16].into_iter().chain(z80s);
        all.find(|on| on.to_string().eq_ignore_ascii_case(name))
            .ok_or("choose native, native16, 48k, 16k, next or cpm")
    }
}

impl fmt::Display for On {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            On::Native => "native",
            On::Native16 => "native16",
            On::Z80(target) => target.name(),
        })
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
    /// Report a Z80's T-states by routine
    #[arg(long)]
    pub profile: bool,
}

/// A run that has ended.
pub struct Execution {
    pub report: Report,
    /// On a Z80: the T-states, and the seconds that a real one would have taken.
    pub time: Option<(u64, f64)>,
    pub profile: Vec<(String, u64)>,
}

/// Runs `program`, or tells why there is none. Setting `stop` interrupts it.
pub fn run(
    program: std::result::Result<Program, Failure>,
    lang: Lang,
    run: &RunOptions,
    machine: &MachineOptions,
    stop: &AtomicBool,
) -> Outcome {
    let on = machine.on.unwrap_or(On::Native);
    if machine.profile && !matches!(on, On::Z80(_)) {
        return Err(Failure::usage(
            "--profile counts T-states, so it needs a Z80, such as --on 48k",
        ));
    }
    let mut options = Options::default();
    let limits = if on == On::Native { NATIVE_TERM_LIMITS } else { NARROW_TERM_LIMITS };
    let (steps, bytes) = matches!(lang, Lang::Ski | Lang::Cl).then_some(limits).unzip();
    options.max_steps = run.max.or(run.verbose.then_some(SHOWN_STEPS)).or(steps);
    (options.max_cells, options.every_step) = (machine.cells, run.verbose);
    let mut console = Console::open(run, stop)?;
    console.max_result = bytes.map_or(u64::MAX, |bytes| bytes.max(run.max.unwrap_or(0)));
    let execution = program
        .and_then(|program| Ok(execute(&program, on, &options, machine.profile, &mut console)?));
    console.finish()?;
    let (failure, execution) = match execution {
        Ok(execution) => {
            (execution.report.outcome.clone().err().map(|it| advise(it, lang)), Some(execution))
        }
        Err(failure) => (Some(failure), None),
    };
    if let Some((envelope, mut output)) = console.json {
        // A compiled lam program writes its own result.
        if lang == Lang::Lam {
            std::mem::swap(&mut output, &mut console.results);
        }
        let mut fields = json!({
            "lang": lang.name(),
            "machine": on.to_string(),
            "output": String::from_utf8_lossy(&output),
            "stats": execution.as_ref().map(Execution::to_json),
        });
        if let Some(Execution { profile, .. }) = execution.filter(|_| machine.profile) {
            let rows = profile.iter().map(|row| json!({ "routine": row.0, "tstates": row.1 }));
            fields["profile"] = rows.collect();
        }
        return close(envelope, &mut console.out, fields, &console.results, failure);
    }
    if let Some(execution) = &execution {
        if run.stats {
            writeln!(io::stderr(), "{execution}")?;
        }
        if machine.profile {
            write_profile(&mut io::stderr(), &execution.profile)?;
        }
    }
    failure.map_or(Ok(ExitCode::SUCCESS), Err)
}

fn advise(error: Error, lang: Lang) -> Failure {
    let is = |fault: Fault| lang == Lang::Fun && error == fault.error();
    let help = if is(Fault::NumberApplied) {
        "nor is it a list or a truth; `show n` makes it a string to print"
    } else if is(Fault::NotANumber) {
        "`equal xs ys` compares two lists, and `read text` gives a number"
    } else {
        return error.into();
    };
    Failure::from(error).with_help(help)
}

/// A last line that has no newline is a result that was cut short.
fn close(
    envelope: Envelope,
    out: &mut impl Write,
    fields: Value,
    results: &[u8],
    failure: Option<Failure>,
) -> Outcome {
    let results = String::from_utf8_lossy(results);
    let results = results.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
    envelope.close(out, fields, &results.map(String::from).collect::<Vec<_>>(), failure.as_ref())
}

/// Runs `program`. It is an error if the machine cannot even be given it.
pub fn execute(
    program: &Program,
    on: On,
    options: &Options,
    profile: bool,
    host: &mut dyn Host,
) -> Result<Execution> {
    let untimed = |report| Execution { report, time: None, profile: Vec::new() };
    let target = match on {
        On::Native => return Ok(untimed(machine::run(program, options, host))),
        On::Native16 => Target::Spectrum48,
        On::Z80(target) => target,
    };
    let built = image::of_program(program, target, options.max_cells)?;
    if on == On::Native16 {
        return Ok(untimed(built.layout().run(program, options, host)));
    }
    let mut z80 = Z80::new(&built, program, options)?;
    if profile {
        z80.machine.start_profile();
    }
    let report = z80.run(host);
    let profile = if profile { z80.machine.profile(&image::labels(&built)) } else { Vec::new() };
    Ok(Execution { report, time: Some((z80.machine.t_states(), z80.machine.seconds())), profile })
}

impl Execution {
    pub fn to_json(&self) -> Value {
        let mut stats = json!(self.report.stats);
        if let Some((t_states, seconds)) = self.time {
            (stats["tstates"], stats["seconds"]) = (t_states.into(), seconds.into());
        }
        stats
    }
}

/// The line that `--stats` prints.
impl fmt::Display for Execution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stats = &self.report.stats;
        let plural = |count| if count == 1 { "" } else { "s" };
        write!(out, "{} reduction{}, ", stats.reductions, plural(stats.reductions))?;
        write!(out, "{} collection{}, ", stats.collections, plural(stats.collections))?;
        write!(out, "peak {} live cells of {}", stats.peak_cells, stats.heap_cells)?;
        match self.time {
            Some((t_states, seconds)) => write!(out, ", {t_states} T-states, {seconds:.2} seconds"),
            None => Ok(()),
        }
    }
}
