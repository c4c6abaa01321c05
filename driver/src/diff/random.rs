//! Many generated programs, most of them on a heap that barely holds them.

use fastrand::Rng;
use zxski_core::{
    Result,
    compile::{Corner, Sample},
    machine::Options,
    spec::{Fault, SPARE_CELLS},
};
use zxski_z80_target::{Runtime, format::Target};

use super::{
    compiled,
    report::{Difference, RandomCounts},
    trial::{Trial, Verdict},
};
use crate::{budget::Status, image, target::TARGETS};

/// How much text is compared: of one term, which may print for ever, of a series, and at the most.
const TERM_TEXT: u64 = 400;
const SERIES_TEXT: u64 = 2000;
pub(super) const LONGEST_TEXT: u64 = 30_000;
const SMALL_SERIES: usize = 400;
/// The default limit on the steps of each program.
const STEPS: u64 = 5_000;
/// One program in this many is endless.
const ENDLESS_EVERY: u64 = 16;
/// Of those, one in this many goes on for longer, through many generations of cells.
const LONGER_EVERY: u64 = 4;
const LONGER_STEPS: u64 = 30_000;
/// One program in this many dwells on a family of rules.
const CORNER_EVERY: u64 = 4;
const INPUT: &[u8] = b"zx\n\xFF";
/// The T-states after which shrinking stops, and what is counted for building each image.
const SHRINKING_T_STATES: u64 = 400_000_000;
const BUILDING_T_STATES: u64 = 500_000;

pub(super) struct Survey {
    random: Rng,
    wanted: u64,
    options: Options,
    target: Target,
    runtime: Runtime,
    pub shrinks: bool,
    /// Whether the programs are `fun`, as compiled code, in place of graphs.
    pub is_compiled: bool,
    pub counts: RandomCounts,
    /// The first difference, and the smallest program that shows it, in the `graph` notation.
    pub failure: Option<(Difference, String)>,
}

/// All that a program is run with, beside the survey's machine.
#[derive(Clone, Copy)]
struct Conditions {
    /// How many cells are free at the start, if it is not all that there could be.
    free_cells: Option<usize>,
    options: Options,
    max_text: u64,
}

impl Survey {
    pub fn new(wanted: u64, seed: u64, options: Options, target: Target, runtime: Runtime) -> Self {
        let (random, counts) = (Rng::with_seed(seed), RandomCounts::default());
        Survey {
            random,
            wanted,
            options,
            target,
            runtime,
            shrinks: true,
            is_compiled: false,
            counts,
            failure: None,
        }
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

    /// The next program, and how it is to be run.
    fn draw(&mut self) -> Result<(Sample, Conditions)> {
        let (seed, mut options) = (self.random.u64(..), self.options);
        let wanted_steps = options.max_steps;
        options.max_steps = wanted_steps.or(Some(STEPS));
        let (index, is_roomy) = (self.counts.programs, self.target != Target::Spectrum16);
        if index % ENDLESS_EVERY == ENDLESS_EVERY - 1 {
            // The room is for its list to be replaced, with a spine as long as that.
            let most = if is_roomy && self.random.u32(..3) > 0 { 4000 } else { 500 };
            let free_cells = Some(self.random.usize(most / 10..most));
            if (index / ENDLESS_EVERY).is_multiple_of(LONGER_EVERY) {
                options.max_steps = wanted_steps.or(Some(LONGER_STEPS));
            }
            return Ok((
                Sample::endless(seed, is_roomy),
                Conditions { free_cells, options, max_text: 1 },
            ));
        }
        let (mut sample, mut max_text) = (Sample::new(seed), TERM_TEXT);
        let mut wanted_cells = None;
        if is_roomy && index % CORNER_EVERY == 2 {
            let corner = self.corner(seed, index / CORNER_EVERY);
            (sample, wanted_cells) = (corner.sample, corner.free_cells);
            max_text = corner.length.map_or(SERIES_TEXT, |length| length.min(LONGEST_TEXT));
            options.max_steps = wanted_steps.or(corner.length).or(options.max_steps);
            options.every_step |= corner.lockstep;
        } else if index.is_multiple_of(2) {
            let series = Sample::series(seed);
            // The 16K has no room for the longest, with the routines of all their rules.
            if is_roomy || series.program()?.cells() < SMALL_SERIES {
                (sample, max_text) = (series, SERIES_TEXT);
            }
        }
        let free_cells = match (wanted_cells, self.random.u32(..4)) {
            (Some(cells), _) => Some(self.random.usize(cells)),
            (_, 0) => None,
            (_, 1) => Some(self.random.usize(..100)),
            _ => Some(self.random.usize(..400)),
        };
        // The end of a rule takes another path when it uses the last of the fuel.
        options.every_step |= self.random.u32(..6) == 0;
        let free_cells = free_cells.map(|cells| usize::from(SPARE_CELLS) + cells);
        Ok((sample, Conditions { free_cells, options, max_text }))
    }

    fn corner(&self, seed: u64, turn: u64) -> Corner {
        Corner::new(seed, turn, self.target != Target::Cpm, &|sample| {
            let built =
                image::of_program(&sample.program().ok()?, self.target, None, &self.runtime)
                    .ok()?;
            Some(Box::new(move |label| built.assembly().symbol(label)))
        })
    }

    /// Gives the steps that the program took.
    fn compare_one(&mut self) -> Result<u64> {
        let (trial, text) = match self.is_compiled {
            true => {
                let mut options = self.options;
                options.max_steps = options.max_steps.or(Some(STEPS));
                compiled::compare(&mut self.random, options, self.target, &self.runtime)?
            }
            false => self.compare_graph()?,
        };
        let counts = trial.counts(false);
        match trial.verdict.expect("it has all of its input, and so a verdict") {
            Verdict::Same(ending) => {
                self.counts.programs += 1;
                self.counts.reductions += counts.reductions;
                self.counts.collections += counts.collections.unwrap_or(0);
                self.counts.tstates += counts.tstates.unwrap_or(0);
                self.counts.out_of_cells += u64::from(ending == Some(Fault::OutOfCells.error()));
            }
            Verdict::Different(difference) => self.failure = Some((difference, text)),
        }
        Ok(counts.reductions)
    }

    /// The trial of the next graph. If that fails, it is shrunk, and comes with its text.
    fn compare_graph(&mut self) -> Result<(Trial, String)> {
        let (sample, conditions) = self.draw()?;
        let mut trial = self.attempt(&sample, conditions)?;
        if let Some(Verdict::Same(_)) = trial.verdict {
            return Ok((trial, String::new()));
        }
        let sample =
            if self.shrinks { self.shrink(sample, conditions, &mut trial) } else { sample };
        let text = self.text(&sample, conditions, trial.read > 0)?;
        Ok((trial, text))
    }

    fn attempt(&self, sample: &Sample, conditions: Conditions) -> Result<Trial> {
        let (program, Conditions { free_cells, options, max_text }) =
            (sample.program()?, conditions);
        let cells = free_cells.map(|free| program.cells() + free);
        let built = image::of_program(&program, self.target, cells, &self.runtime)?;
        let mut trial = Trial::new(program.into(), built.into(), options, max_text)?;
        (trial.input, trial.has_input_ended) = (INPUT.into(), true);
        trial.advance(u64::MAX)?;
        Ok(trial)
    }

    /// Takes a smaller program that still fails, for as long as there is one and time allows.
    /// `failed` is kept as the trial of the smallest.
    fn shrink(&self, mut sample: Sample, conditions: Conditions, failed: &mut Trial) -> Sample {
        // The changes that were tried in vain on a larger program are tried last.
        let (mut spent, mut skipped) = (0, 0);
        loop {
            let changes = || sample.smaller().enumerate();
            let found = changes().skip(skipped).chain(changes().take(skipped)).find_map(|change| {
                if spent > SHRINKING_T_STATES {
                    return Some(None);
                }
                spent += BUILDING_T_STATES;
                let trial = self.attempt(&change.1, conditions).ok()?;
                spent += trial.counts(false).tstates.unwrap_or(0);
                matches!(trial.verdict, Some(Verdict::Different(_)))
                    .then_some(Some((change, trial)))
            });
            let Some(smaller) = found.flatten() else { return sample };
            ((skipped, sample), *failed) = smaller;
        }
    }

    /// The text on which a comparison with no other option runs just as this one did.
    fn text(&self, sample: &Sample, conditions: Conditions, has_read: bool) -> Result<String> {
        let Conditions { free_cells, options, .. } = conditions;
        let used = sample.program()?.cells();
        let settings = [
            Some(sample.source()),
            (self.target != TARGETS[0]).then(|| format!(".on {}", self.target.name())),
            free_cells.map(|free| format!(".cells {}", used + free)),
            has_read.then(|| format!(".input \"{}\"", INPUT.escape_ascii())),
            options.max_steps.map(|steps| format!(".max {steps}")),
            options.every_step.then(|| ".compare lockstep".into()),
        ];
        Ok(settings.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}
