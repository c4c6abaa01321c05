//! A reduction to be watched: forwards, backwards, or by any redex that the user chooses.
//!
//! ```
//! use zxski_driver::{Draft, Source, stepper::Stepper};
//!
//! let mut draft = Draft::default();
//! draft.source = Source::inline("K a (I b)")?;
//! let mut stepper = Stepper::new(&draft, None)?;
//! let parts = stepper.frame(None).outline.parts;
//! stepper.choose(parts.iter().rposition(|part| part.redex).unwrap())?;
//! assert_eq!(stepper.frame(None).outline.text, "Ka b");
//! stepper.seek(0, 1000)?;
//! assert_eq!(stepper.frame(None).outline.text, "Ka(Ib)");
//! # Ok::<(), zxski_driver::Error>(())
//! ```

mod frame;
mod graph;
mod outline;
mod reducing;
mod rewriting;
mod steps;
#[cfg(test)]
mod tests;

pub use frame::{Ending, Frame};
pub use graph::Graph;
pub use outline::{Outline, Part, PartKind};
use reducing::MachineSteps;
use rewriting::TermSteps;
pub use rewriting::equation;
use serde::{Deserialize, Serialize};
use steps::Steps;
pub use zxski_core::machine::GraphWord;
use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Order, Term},
};

use crate::{
    draft::{Draft, Terms},
    error::{Error, Result},
};

/// What takes the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Strategy {
    /// The native machine, on the cells that the text compiles to.
    Machine,
    /// The rewriter. Normal order goes into the bodies of lambdas, whatever the notation.
    #[serde(untagged)]
    Order(Order),
}

/// How far a stepper has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// The steps that have led here.
    pub step: u64,
    /// Whether there is no next step.
    pub has_ended: bool,
}

/// A reduction that can be moved to any of its steps.
pub struct Stepper(Box<dyn Steps>);

impl Stepper {
    /// Reads a text. The rewriter takes its last term; a program always goes to the machine.
    ///
    /// # Errors
    /// The text is faulty, or has no term.
    pub fn new(draft: &Draft, strategy: Option<Strategy>) -> Result<Stepper> {
        match Stepper::of_terms(strategy, || draft.terms())? {
            Some(stepper) => Ok(stepper),
            None => Ok(Stepper(Box::new(MachineSteps::new(draft.clone())?))),
        }
    }

    /// As [`new`](Stepper::new), but it gives nothing unless the text is plainly for the rewriter.
    /// A front end that calls only this links no Z80 and no Haskell.
    ///
    /// # Errors
    /// The text is faulty, or has no term.
    pub fn rewriting(draft: &Draft, strategy: Option<Strategy>) -> Result<Option<Stepper>> {
        Stepper::of_terms(strategy, || draft.plain_terms())
    }

    fn of_terms(
        strategy: Option<Strategy>,
        read: impl FnOnce() -> Result<Option<Terms>>,
    ) -> Result<Option<Stepper>> {
        let order = match strategy {
            Some(Strategy::Machine) => return Ok(None),
            Some(Strategy::Order(order)) => Some(order),
            None => None,
        };
        let Some(Terms { script, env, .. }) = read()? else { return Ok(None) };
        let Ok(term) = script.value() else {
            return Err(Error::fault("there is no term to step, so the text can only be run"));
        };
        Ok(Some(Stepper(Box::new(TermSteps::new(term, script.lang, env, order)))))
    }

    /// Steps a term as a quest's judge rewrites it.
    pub(crate) fn of_case(term: Term) -> Stepper {
        Stepper(Box::new(TermSteps::new(term, Lang::Ski, Env::default(), None)))
    }

    /// Moves towards `step`, by at most `budget` steps. Going back forgets any later choices, and
    /// takes as many steps as it did to get there.
    ///
    /// # Errors
    /// A program could not be compiled again.
    pub fn seek(&mut self, step: u64, budget: u64) -> Result<Position> {
        let steps = &mut self.0;
        if step < steps.step() {
            steps.rewind(step)?;
        }
        steps.advance(budget.min(step - steps.step()));
        Ok(Position { step: steps.step(), has_ended: steps.has_ended() })
    }

    /// Takes one step, at the redex that has this index in the [outline](Outline::parts).
    ///
    /// # Errors
    /// That part is no redex, its result is too large, or the machine is taking the steps.
    pub fn choose(&mut self, part: usize) -> Result<()> {
        self.0.choose(part)
    }

    /// The present step, in `format` or else in the notation's own.
    pub fn frame(&mut self, format: Option<Format>) -> Frame {
        self.0.frame(format)
    }
}
