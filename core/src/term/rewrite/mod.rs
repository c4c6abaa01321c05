//! Rewriting in a choice of orders, a step at a time or to the end.

pub(crate) mod heap;
pub(crate) mod machine;
mod strict;
mod watch;

use std::sync::atomic::AtomicBool;

use machine::{Halt, Machine};
use watch::Watch;

use super::{Limits, Term};
use crate::{Error, ErrorKind, Result};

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
    /// As `UnderLambdas`, with lambdas in place of the names, numerals and combinators that are
    /// left. This is the normal form of the pure lambda calculus.
    Lambdas,
}

/// Which redex is contracted next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Order {
    /// The leftmost outermost one. It finds a normal form whenever there is one.
    #[default]
    Normal,
    /// The leftmost innermost one, in the bodies of lambdas too.
    Applicative,
    /// Call by name: the one at the head, and none in an argument or a lambda.
    Name,
    /// Call by value: the leftmost innermost one that is not in a lambda.
    Value,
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

impl Step {
    /// The place of the redex, as an index into the term's [`subterms`](Term::subterms).
    pub fn place(&self) -> Option<usize> {
        let redex = self.redex.as_ref()?;
        self.term.subterms().position(|part| part.id() == redex.id())
    }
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
    watch: Option<Watch>,
}

impl Rewriter {
    /// Prepares to rewrite `term`.
    pub fn new(term: &Term, goal: Goal, limits: Limits) -> Rewriter {
        let mut machine = Machine::new(goal, limits.with_size(limits.size));
        let root = machine.heap.load(term);
        machine.focus(root);
        Rewriter { machine, watch: None }
    }

    /// The same rewriter, in another order. Call it before the first step. Every order but
    /// [`Order::Normal`] decides for itself how far to go.
    ///
    /// ```
    /// use zxski_core::term::{Goal, Limits, Order, Rewriter};
    ///
    /// let rewriter = Rewriter::new(&"K a (I b)".parse()?, Goal::Normal, Limits::default());
    /// let mut rewriter = rewriter.in_order(Order::Value);
    /// rewriter.step()?;
    /// assert_eq!(rewriter.term().to_string(), "Ka b");
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    #[must_use]
    pub fn in_order(mut self, order: Order) -> Rewriter {
        self.machine.is_strict = matches!(order, Order::Applicative | Order::Value);
        self.machine.goal = match (order, self.machine.goal) {
            (Order::Normal, goal) | (Order::Applicative, goal @ Goal::Lambdas) => goal,
            (Order::Applicative, _) => Goal::UnderLambdas,
            (Order::Name, _) => Goal::WeakHead,
            (Order::Value, _) => Goal::Normal,
        };
        self
    }

    /// The same rewriter, which fails as at a limit once the term has come back to an earlier
    /// state. Call it before the first step.
    ///
    /// ```
    /// use std::sync::atomic::AtomicBool;
    /// use zxski_core::term::{Goal, Limits, Rewriter};
    ///
    /// let rewriter = Rewriter::new(&"W W W".parse()?, Goal::Normal, Limits::default());
    /// let mut rewriter = rewriter.stopping_at_loops();
    /// assert!(rewriter.run(&AtomicBool::new(false)).is_err());
    /// assert_eq!((rewriter.steps(), rewriter.period()), (1, Some(1)));
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    #[must_use]
    pub fn stopping_at_loops(self) -> Rewriter {
        Rewriter { watch: Some(Watch::default()), ..self }
    }

    /// Lets a rewriter go on round any loop.
    pub fn ignore_loops(&mut self) {
        self.watch = None;
        self.machine.held.clear();
    }

    /// The steps in one round of the loop that it has stopped at, if it has.
    pub fn period(&self) -> Option<u64> {
        self.watch.as_ref()?.period
    }

    fn refuse_loop(&self) -> Result<()> {
        let Some(period) = self.period() else { return Ok(()) };
        let round = if period == 1 { "1 step".into() } else { format!("{period} steps") };
        let message = format!("the term is in a loop: it comes back to itself after {round}");
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn run_until(&mut self, until: u64, stop: &AtomicBool) -> Result<Halt> {
        self.refuse_loop()?;
        match &mut self.watch {
            Some(watch) => watch.run(&mut self.machine, until, stop),
            None => self.machine.run(until, stop),
        }
    }

    /// Rewrites to the goal. It fails at a limit, or soon after `stop` is raised.
    pub fn run(&mut self, stop: &AtomicBool) -> Result<()> {
        self.advance(u64::MAX, stop).map(drop)
    }

    /// As [`run`](Self::run), but it pauses after `steps` more, and says whether any are left.
    pub fn advance(&mut self, steps: u64, stop: &AtomicBool) -> Result<bool> {
        let (until, limits) = (self.machine.steps.saturating_add(steps), self.machine.limits);
        let halt = self.run_until(until.min(limits.steps), stop)?;
        self.refuse_loop()?;
        match halt {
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
        match self.run_until(limits.steps.min(before + 1), &NEVER)? {
            Halt::Redex(_) if self.machine.steps == before => Err(limits.out_of_steps()),
            _ => Ok(self.machine.steps > before),
        }
    }

    /// The size of the term as it stands.
    pub fn size(&self) -> usize {
        self.machine.size as usize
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
