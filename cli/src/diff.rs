//! `diff`: holds a Z80 image to the native reducer, on a file or on random programs.

use std::{
    io::{self, BufRead, Write},
    path::PathBuf,
};

use indicatif::ProgressBar;
use zxski_driver::{
    Budget, Error, Lang, Note, On, Status, Target,
    diff::{Diff, DiffCounts, DiffReport, DiffRequest, RandomCounts},
    target_named,
};

use crate::{
    answer::{Render, answer},
    failure::Outcome,
    input::read_program,
    options::{CompilerOptions, RuntimeOption},
    stats::write_counts,
};

/// The steps between two redrawings of the bar.
const STRIDE: Budget = Budget::Steps(1 << 14);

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
    /// Print a random program that fails as it is, without shrinking it
    #[arg(long, requires = "random")]
    no_shrink: bool,
    /// Compare after every reduction, and not only at each collection and at the end
    #[arg(long)]
    lockstep: bool,
    /// The Z80: 48k, 16k, 128k, next or cpm [default: 48k]
    #[arg(long, visible_alias = "target", value_name = "MACHINE", value_parser = target_named)]
    on: Option<Target>,
    /// The notation [default: the file's extension, or ski]
    #[arg(long, conflicts_with = "random")]
    lang: Option<Lang>,
    #[command(flatten)]
    compiler: CompilerOptions,
    /// Compare at most this many steps [default: 5000000; 5000 of most random programs]
    #[arg(long, value_name = "N")]
    max: Option<u64>,
    /// Give the machines at most this many cells
    #[arg(long, value_name = "N", conflicts_with = "random")]
    cells: Option<usize>,
    #[command(flatten)]
    runtime: RuntimeOption,
    /// Report counts on standard error
    #[arg(long)]
    stats: bool,
    /// Print everything as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let report = match request(&args) {
        Ok(request) => compare(Diff::new(request), args.random)?,
        Err(error) => {
            DiffReport::of_error(On::Z80(args.on.unwrap_or(Target::Spectrum48)), Some(error))
        }
    };
    let stats = report.stats.filter(|_| args.stats && !args.json);
    let status = answer(args.json, Ok(report))?;
    match stats {
        Some(DiffCounts::Program(counts)) => write_counts(&mut io::stderr(), &counts)?,
        Some(DiffCounts::Random(counts)) => {
            let RandomCounts { reductions, collections, out_of_cells, tstates, .. } = counts;
            writeln!(
                io::stderr(),
                "{reductions} reductions, {collections} collections, \
                 {out_of_cells} ran out of cells, {tstates} T-states"
            )?;
        }
        None => {}
    }
    Ok(status)
}

fn request(args: &Args) -> Result<DiffRequest, Error> {
    let mut request = DiffRequest::random(args.random.unwrap_or(0), args.seed);
    request.source = args.file.as_deref().map(|file| read_program(file, args.lang)).transpose()?;
    (request.io, request.int_bits) = (args.compiler.io, args.compiler.width.int_bits);
    request.backend = args.compiler.backend;
    (request.target, request.lang, request.lockstep) = (args.on, args.lang, args.lockstep);
    (request.max_steps, request.max_cells) = (args.max, args.cells);
    request.keep_whole = args.no_shrink;
    request.runtime = args.runtime.read()?;
    Ok(request)
}

fn compare(mut diff: Diff, programs: Option<u64>) -> io::Result<DiffReport> {
    let bar = programs.map_or_else(ProgressBar::hidden, ProgressBar::new);
    loop {
        match diff.advance(STRIDE) {
            Status::Running => bar.set_position(diff.progress()),
            Status::NeedsInput => {
                let mut stdin = io::stdin().lock();
                let bytes = stdin.fill_buf()?;
                let length = bytes.len();
                if length == 0 {
                    diff.end_input()
                } else {
                    diff.give_input(bytes)
                }
                stdin.consume(length);
            }
            Status::Finished => break,
        }
    }
    bar.finish_and_clear();
    Ok(diff.finish())
}

impl Render for DiffReport {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        match (&self.difference, &self.stats) {
            // As a comment, the difference can be read back with the program.
            (Some(difference), _) if let Some(program) = &self.program => {
                writeln!(out, "{program}\n-- {difference}")
            }
            (Some(difference), _) => writeln!(out, "{difference}"),
            (_, Some(DiffCounts::Random(counts))) => {
                writeln!(out, "no difference in {} programs", counts.programs)
            }
            (_, Some(DiffCounts::Program(counts))) => {
                let ending = self.ending.as_ref().map(|ending| format!("; on both: {ending}"));
                let (steps, ending) = (counts.reductions, ending.unwrap_or_default());
                writeln!(out, "no difference in {steps} steps{ending}")
            }
            (None, None) => Ok(()),
        }
    }

    fn error(&self) -> Option<Error> {
        self.error.clone()
    }

    fn is_no(&self) -> bool {
        self.difference.is_some()
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}
