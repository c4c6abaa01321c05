//! The compilers of `fun` and `lam`, held to what their programs do on the native machine.

mod lam;
mod language;
mod limits;
mod mistakes;
mod space;

use zxski_core::{
    Result,
    compile::compile,
    machine::{self, Options, Stats, Transcript},
    notation::Lang,
};

/// What a program wrote, how it ended, and what it cost.
struct Run {
    output: String,
    outcome: Result<()>,
    stats: Stats,
}

fn run_with(text: &str, lang: Lang, input: &str, steps: u64, cells: Option<usize>) -> Run {
    let (mut options, mut transcript) = (Options::default(), Transcript::default());
    (options.max_steps, options.max_cells) = (Some(steps), cells);
    transcript.input.extend(input.bytes());
    let (outcome, stats) = match compile(text, lang) {
        Ok(program) => {
            let report = machine::run(&program, &options, &mut transcript);
            (report.outcome, report.stats)
        }
        Err(error) => (Err(error), Stats::default()),
    };
    Run { output: String::from_utf8_lossy(&transcript.output).into(), outcome, stats }
}

/// The output of a `fun` program that reads nothing.
fn run(text: &str) -> Result<String> {
    let run = run_with(text, Lang::Fun, "", 50_000_000, None);
    run.outcome.map(|()| run.output)
}

/// How many rounds a seeded test makes.
fn rounds(usual: u64) -> u64 {
    usual * std::env::var("ZXSKI_FUZZ").ok().and_then(|times| times.parse().ok()).unwrap_or(1)
}
