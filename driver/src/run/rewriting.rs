//! `ski`, `cl` and `lc` on the host, rewritten as terms.

use std::{
    collections::VecDeque,
    sync::atomic::{AtomicBool, Ordering},
};

use zxski_core::{
    notation::{Lang, ski::Env},
    term::{Goal, Limits, Order, Rewriter, Term},
};

use super::{
    console::Console,
    engine::Engine,
    evaluation::Evaluation,
    results::{Chains, Recogniser},
    settings::Settings,
};
use crate::{
    budget::{Budget, Status},
    error::{Error, Note, NoteKind, Remedy, Result},
    machine::Counts,
    style::{SHOWN_STEPS, ShownBytes, TermStyle},
};

/// A request for at most this many steps gets them all, even if they go round a loop.
const FEW_STEPS: u64 = 1_000_000;

/// The limits for work on a term of size `start`. Unless `size` says otherwise, even the largest
/// has the room to be copied once.
pub(crate) fn limits(steps: u64, size: Option<usize>, start: usize) -> Limits {
    Limits::default().with_steps(steps).with_size(size.unwrap_or(Limits::SIZE.max(2 * start)))
}

pub(super) struct Rewriting {
    /// What the check of the text's chains found, until that has been told.
    chains: Option<Chains>,
    /// The term that is being rewritten, and those after it.
    rewriter: Option<Rewriter>,
    terms: VecDeque<Term>,
    recogniser: Recogniser,
    lang: Lang,
    env: Env,
    settings: Settings,
    /// The text of the steps so far, if they are shown.
    shown: Option<ShownBytes>,
    /// The words for a loop that the term is being allowed to go round.
    known_loop: Option<String>,
    /// The steps of the terms that are finished, and the size of the last result.
    earlier_steps: u64,
    size: Option<usize>,
}

impl Rewriting {
    pub fn new(
        terms: Vec<Term>,
        chains: Chains,
        recogniser: Recogniser,
        env: Env,
        settings: &Settings,
    ) -> Rewriting {
        let mut rewriting = Rewriting {
            chains: Some(chains),
            rewriter: None,
            terms: terms.into(),
            lang: recogniser.lang,
            recogniser,
            env,
            settings: settings.clone(),
            shown: settings.trace.then(|| ShownBytes::new(settings.max_steps)),
            known_loop: None,
            earlier_steps: 0,
            size: None,
        };
        rewriting.next_term();
        rewriting
    }

    fn next_term(&mut self) {
        let Settings { max_steps, max_size, trace, order, .. } = self.settings;
        let steps = max_steps.unwrap_or(if trace { SHOWN_STEPS } else { Limits::STEPS });
        let goal = self.settings.goal_in(self.lang);
        self.rewriter = self.terms.pop_front().map(|term| {
            let rewriter = Rewriter::new(&term, goal, limits(steps, max_size, term.size()));
            rewriter.in_order(order).stopping_at_loops()
        });
    }

    fn style(&self) -> TermStyle<'_> {
        let Settings { format, decoration, declare, .. } = &self.settings;
        TermStyle::new(*format, self.lang, &self.env).with(decoration.as_ref(), *declare)
    }

    /// Takes and shows a step. If it cannot, [`Rewriter::advance`] will meet the reason again.
    fn show_step(&mut self, console: &mut Console) -> Result<bool> {
        let Some(rewriter) = &mut self.rewriter else { return Ok(false) };
        let step = match rewriter.peek() {
            Ok(step) if rewriter.step() == Ok(true) => step,
            _ => return Ok(false),
        };
        let text = self.style().step(&step, self.settings.marks.as_ref());
        let bytes = text.len();
        console.step(text);
        self.shown.iter_mut().try_for_each(|shown| shown.add(bytes))?;
        console.check_room().map(|()| true)
    }

    /// Works on the present term, and says whether it is finished.
    fn rewrite(&mut self, mut left: u64, console: &mut Console, stop: &AtomicBool) -> Result<bool> {
        while self.shown.is_some() && !stop.load(Ordering::Relaxed) {
            if left == 0 {
                return Ok(false);
            } else if !self.show_step(console)? {
                break;
            }
            left -= 1;
        }
        let Some(rewriter) = &mut self.rewriter else { return Ok(true) };
        let error = match rewriter.advance(left, stop) {
            Ok(has_more) => return Ok(!has_more),
            Err(error) => Error::from(error),
        };
        if rewriter.period().is_none() {
            return Err(self.known_loop.take().into_iter().fold(error, Error::with_help));
        } else if self.settings.max_steps.is_some_and(|steps| steps <= FEW_STEPS) {
            rewriter.ignore_loops();
            self.known_loop = Some(error.message);
            return self.rewrite(left, console, stop);
        }
        Err(error.with_help(match self.settings.order {
            Order::Applicative | Order::Value => "normal order may still find a normal form",
            _ => "it has no normal form, so no limit on steps would be enough",
        }))
    }

    fn give_result(&mut self, console: &mut Console) {
        let Some(rewriter) = self.rewriter.take() else { return };
        let term = rewriter.term();
        (self.earlier_steps, self.size) =
            (self.earlier_steps + rewriter.steps(), Some(term.size()));
        drop(rewriter);
        console.result(self.style().result(&term));
        let goal = self.settings.goal_in(self.lang);
        if (goal, self.settings.order) == (Goal::Normal, Order::Normal)
            && !term.redexes().is_empty()
        {
            let message = "the result has a redex left under a lambda";
            let note = Note::of_kind(NoteKind::Unfinished, message);
            console.notes.push(Note { remedy: Some(Remedy::UnderLambdas), ..note });
        }
        console.notes.extend(self.recogniser.note(Some(&term)));
    }
}

impl Engine for Rewriting {
    fn advance(
        &mut self,
        budget: Budget,
        console: &mut Console,
        stop: &AtomicBool,
    ) -> Result<Status> {
        if let Some(chains) = self.chains.take() {
            chains.tell(console).inspect_err(|_| self.rewriter = None)?;
        }
        while self.rewrite(budget.steps(), console, stop)? {
            self.give_result(console);
            self.next_term();
            if self.rewriter.is_none() {
                return Ok(Status::Finished);
            }
            console.check_room()?;
            if budget != Budget::UNLIMITED {
                break;
            }
        }
        Ok(Status::Running)
    }

    fn steps(&self) -> u64 {
        self.earlier_steps + self.rewriter.as_ref().map_or(0, Rewriter::steps)
    }

    fn conclude(&self, evaluation: &mut Evaluation) {
        let mut size = self.size;
        if let Some(rewriter) = &self.rewriter {
            let (term, style) = (rewriter.term(), self.style());
            // After the very number of steps that was asked for, the whole term is wanted.
            let is_whole = self.settings.max_steps == Some(rewriter.steps());
            evaluation.partial =
                Some(if is_whole { style.result(&term) } else { style.glimpse(&term) });
            size = Some(term.size());
        }
        evaluation.stats = Some(Counts { reductions: self.steps(), size, ..Counts::default() });
    }
}
