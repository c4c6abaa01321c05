//! `ski` and `cl` on the host, rewritten as terms.

use std::sync::atomic::{AtomicBool, Ordering};

use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Limits, Rewriter, Term},
};

use super::{console::Console, engine::Engine, evaluation::Evaluation, settings::Settings};
use crate::{
    budget::{Budget, Status},
    error::Result,
    machine::Counts,
    style::{SHOWN_STEPS, ShownBytes, TermStyle},
};

/// The limits for work on a term of size `start`. Unless `size` says otherwise, even the largest
/// has the room to be copied once.
pub(crate) fn limits(steps: u64, size: Option<usize>, start: usize) -> Limits {
    Limits::default().with_steps(steps).with_size(size.unwrap_or(Limits::SIZE.max(2 * start)))
}

pub(super) struct Rewriting {
    rewriter: Rewriter,
    format: Format,
    lang: Lang,
    env: Env,
    max_steps: Option<u64>,
    /// The text of the steps so far, if they are shown.
    shown: Option<ShownBytes>,
    marks: Option<[String; 2]>,
    /// The size of the result, once there is one.
    size: Option<usize>,
}

impl Rewriting {
    pub fn new(term: &Term, lang: Lang, env: Env, settings: &Settings) -> Rewriting {
        let Settings { max_steps, max_size, trace, goal, format, .. } = *settings;
        let steps = max_steps.unwrap_or(if trace { SHOWN_STEPS } else { Limits::STEPS });
        Rewriting {
            rewriter: Rewriter::new(term, goal, limits(steps, max_size, term.size())),
            format: format.unwrap_or_default(),
            lang,
            env,
            max_steps,
            shown: trace.then(|| ShownBytes::new(max_steps)),
            marks: settings.marks.clone(),
            size: None,
        }
    }

    fn style(&self) -> TermStyle<'_> {
        TermStyle { format: self.format, lang: self.lang, env: &self.env }
    }

    /// Takes and shows a step. If it cannot, [`Rewriter::advance`] will meet the reason again.
    fn show_step(&mut self, console: &mut Console) -> Result<bool> {
        let step = match self.rewriter.peek() {
            Ok(step) if self.rewriter.step() == Ok(true) => step,
            _ => return Ok(false),
        };
        let text = self.style().step(&step, self.marks.as_ref());
        let bytes = text.len();
        console.step(text);
        self.shown.iter_mut().try_for_each(|shown| shown.add(bytes))?;
        console.check_room().map(|()| true)
    }
}

impl Engine for Rewriting {
    fn advance(
        &mut self,
        budget: Budget,
        console: &mut Console,
        stop: &AtomicBool,
    ) -> Result<Status> {
        let mut left = budget.steps();
        while self.shown.is_some() && !stop.load(Ordering::Relaxed) {
            if left == 0 {
                return Ok(Status::Running);
            } else if !self.show_step(console)? {
                break;
            }
            left -= 1;
        }
        if self.rewriter.advance(left, stop)? {
            return Ok(Status::Running);
        }
        let term = self.rewriter.term();
        self.size = Some(term.size());
        console.result(self.style().term(&term));
        Ok(Status::Finished)
    }

    fn steps(&self) -> u64 {
        self.rewriter.steps()
    }

    fn conclude(&self, evaluation: &mut Evaluation) {
        let (reductions, mut size) = (self.steps(), self.size);
        if size.is_none() {
            let (term, style) = (self.rewriter.term(), self.style());
            // After the very number of steps that was asked for, the whole term is wanted.
            let is_whole = self.max_steps == Some(reductions);
            evaluation.partial =
                Some(if is_whole { style.term(&term) } else { style.glimpse(&term) });
            size = Some(term.size());
        }
        evaluation.stats = Some(Counts { reductions, size, ..Counts::default() });
    }
}
