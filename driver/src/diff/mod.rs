//! Holds a Z80 image to the native reducer, cell for cell, on a program or on random ones.
//!
//! ```
//! use zxski_driver::diff::{DiffRequest, diff};
//!
//! assert_eq!(diff(DiffRequest::random(20, 1), b"").same, Some(true));
//! ```

mod compiled;
mod interrupt;
mod patience;
mod random;
mod report;
mod strays;
#[cfg(test)]
mod tests;
mod trial;

use random::Survey;
pub use report::{DiffCounts, DiffReport, Difference, RandomCounts};
use serde::{Deserialize, Serialize};
use trial::{Trial, Verdict};
use zxski_core::{
    Error, ErrorKind,
    machine::Options,
    notation::{Lang, stream::Io},
    spec::Fault,
};
use zxski_haskell::IntBits;
use zxski_z80_target::format::Target;

use crate::{
    backend::{self, Backend, Fitted},
    budget::{Budget, Status},
    error::Result,
    image,
    reading::Reading,
    source::Source,
    target::{On, TARGETS},
};

/// The default limit on the steps of a program that is given.
const PROGRAM_STEPS: u64 = 5_000_000;

/// What is to be compared.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DiffRequest {
    /// The program. With none, random programs are compared, and one that fails is shrunk.
    pub source: Option<Source>,
    /// Its notation.
    pub lang: Option<Lang>,
    /// How the program's input and output are encoded, as for a [run](crate::Settings::io).
    pub io: Option<Io>,
    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
    /// What `fun` or Haskell is compiled to. The default is code, as far as it fits. Random
    /// programs are graphs, unless this asks for code.
    pub backend: Option<Backend>,
    /// The most cells that the machines have for it.
    pub max_cells: Option<usize>,
    /// How many random programs.
    pub random: u64,
    /// What they come from.
    pub seed: u64,
    /// The Z80. The default is the one that the program names, or the 48K.
    #[serde(with = "crate::target::by_name")]
    pub target: Option<Target>,
    /// Whether to compare after every reduction, and not only at each collection and at the end.
    pub lockstep: bool,
    /// Whether a random program that fails is given as it is, which is quicker than shrinking it.
    pub keep_whole: bool,
    /// The most steps of each program, in place of the default.
    pub max_steps: Option<u64>,
    /// Z80 source files that take the place of the built-in ones of the same names.
    pub runtime: Vec<Source>,
}

impl DiffRequest {
    /// Asks for one program to be compared.
    pub fn program(source: Source) -> DiffRequest {
        DiffRequest { source: Some(source), ..DiffRequest::default() }
    }

    /// Asks for `count` random programs to be compared.
    pub fn random(count: u64, seed: u64) -> DiffRequest {
        DiffRequest { random: count, seed, ..DiffRequest::default() }
    }
}

/// Compares to the end, with `input` as all of the program's input.
pub fn diff(request: DiffRequest, input: &[u8]) -> DiffReport {
    let mut diff = Diff::new(request);
    diff.give_input(input);
    diff.end_input();
    diff.advance(Budget::UNLIMITED);
    diff.finish()
}

/// A comparison that is under way. It is driven as a [`Run`](crate::Run) is.
pub struct Diff {
    /// There is none after an error.
    work: Option<Work>,
    report: DiffReport,
}

enum Work {
    Program(Box<Trial>),
    Random(Box<Survey>),
}

impl Diff {
    /// Builds the image, and takes no step. If that fails, the comparison has finished already.
    pub fn new(request: DiffRequest) -> Diff {
        let mut report = DiffReport::of_error(On::Z80(request.target.unwrap_or(TARGETS[0])), None);
        let work = start(request, &mut report);
        Diff { work: work.map_err(|error| report.error = Some(error)).ok(), report }
    }

    /// Goes on until the budget is used up, input is needed, or there is a verdict.
    pub fn advance(&mut self, budget: Budget) -> Status {
        let status = match &mut self.work {
            Some(Work::Program(trial)) => trial.advance(budget.steps()),
            Some(Work::Random(survey)) => survey.advance(budget.steps()),
            None => Ok(Status::Finished),
        };
        status.unwrap_or_else(|error| {
            (self.work, self.report.error) = (None, Some(error.into()));
            Status::Finished
        })
    }

    /// Adds to the program's input. Random programs have their own.
    pub fn give_input(&mut self, bytes: &[u8]) {
        if let Some(Work::Program(trial)) = &mut self.work
            && !trial.has_input_ended
        {
            trial.input.extend(bytes);
        }
    }

    /// Says that the input ends after what has been given.
    pub fn end_input(&mut self) {
        if let Some(Work::Program(trial)) = &mut self.work {
            trial.has_input_ended = true;
        }
    }

    /// How far it has got: in steps of the program, or in random programs.
    pub fn progress(&self) -> u64 {
        match &self.work {
            Some(Work::Program(trial)) => trial.step(),
            Some(Work::Random(survey)) => survey.counts.programs,
            None => 0,
        }
    }

    /// What it has found. A comparison that has not ended counts as interrupted.
    pub fn finish(mut self) -> DiffReport {
        if self.advance(Budget::Steps(0)) != Status::Finished {
            (self.work, self.report.error) = (None, Some(Fault::Break.error().into()));
        }
        let mut report = self.report;
        match self.work {
            Some(Work::Program(mut trial)) => match trial.verdict.take() {
                Some(Verdict::Same(ending)) => {
                    report.stats = Some(DiffCounts::Program(trial.counts(true)));
                    report.ending = ending.map(|error| error.to_string());
                }
                Some(Verdict::Different(difference)) => report.difference = Some(difference),
                None => unreachable!("it has finished"),
            },
            Some(Work::Random(survey)) => {
                report.stats =
                    survey.failure.is_none().then_some(DiffCounts::Random(survey.counts));
                (report.difference, report.program) = survey.failure.unzip();
            }
            None => return report,
        }
        DiffReport { same: Some(report.difference.is_none()), ..report }
    }
}

fn start(request: DiffRequest, report: &mut DiffReport) -> Result<Work> {
    let DiffRequest { source, lang, io, max_cells, target, max_steps, lockstep, .. } = request;
    let (runtime, mut options) = (image::runtime(&request.runtime)?, Options::default());
    let Some(source) = source else {
        (options.max_steps, options.every_step) = (max_steps, lockstep);
        let target = target.unwrap_or(TARGETS[0]);
        let mut survey = Survey::new(request.random, request.seed, options, target, runtime);
        (survey.shrinks, survey.is_compiled) =
            (!request.keep_whole, request.backend == Some(Backend::Code));
        return Ok(Work::Random(Box::new(survey)));
    };
    let mut reading = Reading::new(source, lang).with_io(io).with_int_bits(request.int_bits);
    let program = reading.compile()?;
    // What the request leaves open, the program's own text may settle.
    let own = program.settings().clone();
    let named = own.machine.map(|(name, span)| match name.parse() {
        Ok(On::Z80(target)) => Ok(target),
        _ => Err(Error::new(ErrorKind::Name, format!("`{name}` is not a Z80")).at(span)),
    });
    let named = named.transpose().map_err(|error| reading.refusal(error))?;
    let target = target.or(named).unwrap_or(TARGETS[0]);
    (report.machine, report.notes) = (On::Z80(target), reading.notes);
    let steps = max_steps.or(own.max_steps).unwrap_or(PROGRAM_STEPS);
    (options.max_steps, options.every_step) = (Some(steps), lockstep || own.lockstep);
    let mut wanted = zxski_z80_target::Options::new(target);
    wanted.max_cells = max_cells.or(own.max_cells);
    let Fitted { program, built, note, .. } =
        backend::for_image(program, request.backend, &wanted, &runtime)?;
    report.notes.extend(note);
    // A random program that has failed says how long it is, and its result may have no end.
    let least_text = if own.max_steps.is_some() { random::LONGEST_TEXT } else { PROGRAM_STEPS };
    let mut trial = Trial::new(program.into(), built.into(), options, steps.max(least_text))?;
    if let Some(input) = own.input {
        (trial.input, trial.has_input_ended) = (input, true);
    }
    Ok(Work::Program(Box::new(trial)))
}
