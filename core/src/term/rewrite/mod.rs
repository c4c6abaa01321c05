//! Leftmost-outermost rewriting, a step at a time or to the end.

pub(crate) mod heap;
pub(crate) mod machine;

use std::sync::atomic::AtomicBool;

use machine::{Halt, Machine};

use super::{Limits, Term};
use crate::Result;

/// A stop flag that nobody raises.
pub(crate) static NEVER: AtomicBool = AtomicBool::new(false);

/// How far to rewrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Goal {
    /// Until the head can do nothing. Its arguments are left as they are.
    WeakHead,
    /// Until no redex is left outside the bodies of lambdas.
    #[default]
    Normal,
    /// Until no redex is left anywhere.
    UnderLambdas,
}

/// A term on the way to its normal form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The whole term.
    pub term: Term,
    /// The subterm that is contracted next; `None` at the goal. Its [`id`](Term::id) occurs once
    /// in `term`.
    pub redex: Option<Term>,
}

/// A term that is being rewritten. After an error it still holds the term as far as it got.
///
/// ```
/// use std::sync::atomic::AtomicBool;
/// use zxski_core::{ErrorKind, term::{Goal, Limits, Rewriter}};
///
/// let limits = Limits::default().with_steps(1000);
/// let mut rewriter = Rewriter::new(&"W W W".parse()?, Goal::Normal, limits);
/// let error = rewriter.run(&AtomicBool::new(false)).unwrap_err();
/// assert_eq!((error.kind(), rewriter.steps()), (ErrorKind::Limit, 1000));
/// assert_eq!(rewriter.term().to_string(), "WWW");
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub struct Rewriter {
    machine: Machine,
}

impl Rewriter {
    /// Prepares to rewrite `term`.
    pub fn new(term: &Term, goal: Goal, limits: Limits) -> Rewriter {
        let mut machine = Machine::new(goal, limits.with_size(limits.size));
        let root = machine.heap.load(term);
        machine.focus(root);
        Rewriter { machine }
    }

    /// Rewrites to the goal. It fails at a limit, or soon after `stop` is raised.
    pub fn run(&mut self, stop: &AtomicBool) -> Result<()> {
        self.advance(u64::MAX, stop).map(drop)
    }

    /// As [`run`](Self::run), but it pauses after `steps` more, and says whether any are left.
    pub fn advance(&mut self, steps: u64, stop: &AtomicBool) -> Result<bool> {
        let (until, limits) = (self.machine.steps.saturating_add(steps), self.machine.limits);
        match self.machine.run(until.min(limits.steps), stop)? {
            Halt::Done => Ok(false),
            Halt::Redex(_) if until < limits.steps => Ok(true),
            Halt::Redex(_) => Err(limits.out_of_steps()),
        }
    }

    /// The term as it stands, and its next redex.
    pub fn peek(&mut self) -> Result<Step> {
        Ok(match self.machine.run(self.machine.steps, &NEVER)? {
            Halt::Done => Step { term: self.term(), redex: None },
            Halt::Redex(arity) => {
                let (term, redex) = self.machine.export(arity);
                Step { term, redex: Some(redex) }
            }
        })
    }

    /// Takes one step, and says whether there was one to take.
    ///
    /// ```
    /// use zxski_core::term::{Goal, Limits, Rewriter};
    ///
    /// let mut rewriter = Rewriter::new(&"S K K x".parse()?, Goal::Normal, Limits::default());
    /// let mut seen = Vec::new();
    /// while rewriter.step()? {
    ///     seen.push(rewriter.term().to_string());
    /// }
    /// assert_eq!(seen, ["Kx(Kx)", "x"]);
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn step(&mut self) -> Result<bool> {
        let (before, limits) = (self.machine.steps, self.machine.limits);
        match self.machine.run(limits.steps.min(before + 1), &NEVER)? {
            Halt::Redex(_) if self.machine.steps == before => Err(limits.out_of_steps()),
            _ => Ok(self.machine.steps > before),
        }
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.machine.steps
    }

    /// The term as it stands.
    pub fn term(&self) -> Term {
        self.machine.export(0).0
    }
}

impl Term {
    /// The normal form, leaving the bodies of lambdas alone, within the default limits.
    ///
    /// ```
    /// use zxski_core::term::Term;
    ///
    /// assert_eq!("2 3 + 0".parse::<Term>()?.normalize()?, Term::numeral(9));
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn normalize(&self) -> Result<Term> {
        let mut rewriter = Rewriter::new(self, Goal::Normal, Limits::default());
        rewriter.run(&NEVER)?;
        Ok(rewriter.term())
    }
}
