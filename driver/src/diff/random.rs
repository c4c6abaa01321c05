//! Many generated programs, half of them on a heap that barely holds them.

use fastrand::Rng;
use zxski_core::{
    Result,
    compile::{Program, Sample},
    machine::Options,
    spec::{Fault, SPARE_CELLS},
};
use zxski_z80_target::Built;

use super::{
    report::{Difference, RandomCounts},
    trial::{Trial, Verdict},
};
use crate::{budget::Status, machine::Counts};

/// How much text of each program is compared.
const MAX_TEXT: u64 = 500;
const INPUT: &[u8] = b"zx\n\xFF";

/// Makes the image of a program, with at most so many cells.
pub(super) type Builder = Box<dyn Fn(&Program, Option<usize>) -> Result<Built>>;

pub(super) struct Survey {
    random: Rng,
    wanted: u64,
    options: Options,
    build: Builder,
    pub counts: RandomCounts,
    /// The first difference, and the smallest program that shows it.
    pub failure: Option<(Difference, String)>,
}

impl Survey {
    pub fn new(programs: u64, seed: u64, options: Options, build: Builder) -> Survey {
        let (random, counts) = (Rng::with_seed(seed), RandomCounts::default());
        Survey { random, wanted: programs, options, build, counts, failure: None }
    }

    /// Compares whole programs, until they have taken this many steps. Each counts as one at least.
    pub fn advance(&mut self, mut steps: u64) -> Result<Status> {
        while self.failure.is_none() && self.counts.programs < self.wanted {
            if steps == 0 {
                return Ok(Status::Running);
            }
            steps = steps.saturating_sub(self.compare_one()?.max(1));
        }
        Ok(Status::Finished)
    }

    /// Gives the steps that the program took.
    fn compare_one(&mut self) -> Result<u64> {
        let sample = Sample::new(self.random.u64(..));
        let spare = self.random.bool().then(|| usize::from(SPARE_CELLS) + self.random.usize(..100));
        let (verdict, counts) = self.attempt(&sample, spare)?;
        match verdict {
            Verdict::Same(ending) => {
                self.counts.programs += 1;
                self.counts.reductions += counts.reductions;
                self.counts.collections += counts.collections.unwrap_or(0);
                self.counts.tstates += counts.tstates.unwrap_or(0);
                if ending == Some(Fault::OutOfCells.error()) {
                    self.counts.out_of_cells += 1;
                }
            }
            Verdict::Different(difference) => {
                let (sample, difference) = self.shrink(sample, spare, difference);
                let heap = spare.map(|cells| format!("  (with {cells} free cells)"));
                self.failure = Some((difference, format!("{sample}{}", heap.unwrap_or_default())));
            }
        }
        Ok(counts.reductions)
    }

    fn attempt(&self, sample: &Sample, spare: Option<usize>) -> Result<(Verdict, Counts)> {
        let program = sample.program()?;
        let built = (self.build)(&program, spare.map(|spare| program.cells() + spare))?;
        let mut trial = Trial::new(program.into(), built.into(), self.options, MAX_TEXT)?;
        (trial.input, trial.has_input_ended) = (INPUT.into(), true);
        trial.advance(u64::MAX)?;
        Ok((trial.verdict.take().expect("it has all of its input"), trial.counts(false)))
    }

    /// Takes a smaller program that still fails, for as long as there is one.
    fn shrink(
        &self,
        mut sample: Sample,
        spare: Option<usize>,
        mut difference: Difference,
    ) -> (Sample, Difference) {
        loop {
            let failing =
                sample.smaller().find_map(|smaller| match self.attempt(&smaller, spare) {
                    Ok((Verdict::Different(difference), _)) => Some((smaller, difference)),
                    _ => None,
                });
            match failing {
                Some(smaller) => (sample, difference) = smaller,
                None => return (sample, difference),
            }
        }
    }
}
