//! `lam` on the host, in its own interpreter.

use std::sync::atomic::AtomicBool;

use zxski_core::notation::lam::{self, Interpreter, Step};

use super::{console::Console, engine::Engine, evaluation::Evaluation, settings::Settings};
use crate::{
    budget::{Budget, Status},
    error::Result,
    machine::Counts,
    reading::Reading,
    source::Source,
};

/// The default limit on steps when each is shown, so that a runaway does not fill a disk.
const SHOWN_STEPS: u64 = 1_000_000;

pub(super) struct Interpreting {
    interpreter: Interpreter<'static>,
    source: Source,
    /// If the steps are shown: where each line of the source starts.
    line_starts: Option<Vec<usize>>,
}

impl Interpreting {
    pub fn new(reading: &Reading, settings: &Settings) -> Result<Interpreting> {
        let source = reading.source.clone();
        let program = lam::parse(&source.text).map_err(|error| reading.refusal(error))?;
        let default_steps = if settings.trace { SHOWN_STEPS } else { Interpreter::DEFAULT_STEPS };
        let max_steps = settings.max_steps.unwrap_or(default_steps);
        let later_starts = source.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = settings.trace.then(|| [0].into_iter().chain(later_starts).collect());
        let interpreter = Interpreter::new(&program).max_steps(max_steps);
        Ok(Interpreting { interpreter, source, line_starts })
    }
}

impl Engine for Interpreting {
    fn advance(&mut self, budget: Budget, console: &mut Console, _: &AtomicBool) -> Result<Status> {
        let mut left = budget.steps();
        loop {
            // A step may hold a vast number, so those that are shown come one at a time.
            let (slice, mut steps) =
                (if self.line_starts.is_some() { 1 } else { left }, Vec::new());
            let trace = self.line_starts.is_some().then_some(&mut steps);
            let value = self.interpreter.advance(slice, trace);
            for (step, line_starts) in steps.iter().zip(&self.line_starts) {
                console.step(with_place(step, line_starts));
            }
            if let Some(value) = value.map_err(|error| self.source.locate(error))? {
                console.result(value.to_string());
                return Ok(Status::Finished);
            }
            console.check_room()?;
            left = left.saturating_sub(slice);
            if left == 0 {
                return Ok(Status::Running);
            }
        }
    }

    fn steps(&self) -> u64 {
        self.interpreter.stats().reductions
    }

    fn conclude(&self, evaluation: &mut Evaluation) {
        let stats = self.interpreter.stats();
        evaluation.stats = Some(Counts {
            reductions: stats.reductions,
            collections: Some(stats.collections),
            peak_depth: Some(stats.peak_depth),
            ..Counts::default()
        });
    }
}

/// A step after the line and column of its `app`. A program is ASCII, so a byte is a column.
fn with_place(step: &Step, line_starts: &[usize]) -> String {
    let line = line_starts.partition_point(|&start| start <= step.span.start);
    format!("{line}:{}: {step}", step.span.start - line_starts[line - 1] + 1)
}
