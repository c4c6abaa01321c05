//! Holds a Z80 image to the native reducer, cell for cell, on a program or on random ones.
//!
//! ```
//! use zxski_driver::diff::{DiffRequest, diff};
//!
//! assert_eq!(diff(DiffRequest::random(20, 1), b"").same, Some(true));
//! ```

mod random;
mod report;
#[cfg(test)]
mod tests;
mod trial;

use random::Survey;
pub use report::{DiffCounts, DiffReport, Difference, RandomCounts};
use serde::{Deserialize, Serialize};
use trial::{Trial, Verdict};
use zxski_core::{
    compile::Program,
    machine::Options,
    notation::{Lang, stream::Io},
    spec::Fault,
};
use zxski_haskell::IntBits;
use zxski_z80_target::format::Target;

use crate::{
    budget::{Budget, Status},
    error::{Note, Result},
    image,
    reading::Reading,
    source::Source,
    target::{On, TARGETS},
};

/// The default limits on steps: for a program that is given, and for each random one.
const PROGRAM_STEPS: u64 = 5_000_000;
const RANDOM_STEPS: u64 = 5_000;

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
    /// The most cells that the machines have for it.
    pub max_cells: Option<usize>,
    /// How many random programs.
    pub random: u64,
    /// What they come from.
    pub seed: u64,
    /// The Z80. The default is the 48K.
    #[serde(with = "crate::target::by_name")]
    pub target: Option<Target>,
    /// Whether to compare after every reduction, and not only at each collection and at the end.
    pub lockstep: bool,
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
        let target = request.target.unwrap_or(TARGETS[0]);
        let mut report = DiffReport::of_error(On::Z80(target), None);
        let work = start(request, target, &mut report.notes);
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
        if let Some(Work::Program(trial)) = &mut self.work {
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

fn start(request: DiffRequest, target: Target, notes: &mut Vec<Note>) -> Result<Work> {
    let DiffRequest { source, lang, io, max_cells, random, seed, max_steps, .. } = request;
    let runtime = image::runtime(&request.runtime)?;
    let build = move |program: &Program, cells| image::of_program(program, target, cells, &runtime);
    let steps = max_steps.unwrap_or(if source.is_some() { PROGRAM_STEPS } else { RANDOM_STEPS });
    let mut options = Options::default();
    (options.max_steps, options.every_step) = (Some(steps), request.lockstep);
    let Some(source) = source else {
        return Ok(Work::Random(Survey::new(random, seed, options, Box::new(build)).into()));
    };
    let mut reading = Reading::new(source, lang).with_io(io).with_int_bits(request.int_bits);
    let program = reading.compile()?;
    *notes = reading.notes;
    let built = build(&program, max_cells)?;
    let trial = Trial::new(program.into(), built.into(), options, steps.max(PROGRAM_STEPS))?;
    Ok(Work::Program(Box::new(trial)))
}
