//! The steps that a solution took in one case.

use zxski_core::{
    notation::{Lang, ski::Env},
    quest::Outcome,
    term::{Goal, Limits, Rewriter},
};

use crate::style::TermStyle;

/// The largest term that is shown whole, with its redex.
const LARGEST: usize = 500;

/// Each term from a case's start to where it stopped. All but the last have their redex in square
/// brackets, unless they are so long that they are cut short.
pub struct Replay {
    /// There is none once the last term has been given.
    rewriter: Option<Rewriter>,
}

impl Replay {
    pub(super) fn new(outcome: &Outcome) -> Replay {
        let limits = Limits::default().with_steps(outcome.steps);
        Replay { rewriter: Some(Rewriter::new(&outcome.start, Goal::Normal, limits)) }
    }
}

impl Iterator for Replay {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let (mut rewriter, env) = (self.rewriter.take()?, Env::default());
        let (step, style) = (rewriter.peek().ok()?, TermStyle::new(None, Lang::Ski, &env));
        self.rewriter = (rewriter.step() == Ok(true)).then_some(rewriter);
        let is_marked = self.rewriter.is_some() && step.term.size() <= LARGEST;
        Some(if is_marked { style.step(&step, None) } else { style.glimpse(&step.term) })
    }
}
