//! The loop that finds the leftmost outermost redex and contracts it.
//!
//! The machine keeps its place between steps, so a step costs the same however deep it lies. The
//! term in focus is a head and its arguments, which are on a stack with the first on top. When the
//! head can do nothing, each argument comes into focus in turn, and a frame remembers the way out.
//! Nothing is overwritten: two copies of a redex take two steps, as they do on paper.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{
    Goal,
    heap::{Heap, Ref, Tag},
};
use crate::{
    Error, ErrorKind, Result,
    term::{Combinator, Kind, Limits, Term},
};

/// What lies around the term in focus.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frame {
    /// It is an argument. The function is in `done`, and its other arguments start at `base`.
    Argument { base: u32 },
    /// It is the body of a lambda, whose variable has the name with this index. In a strict
    /// order the lambda may have arguments, which start at `base`.
    Body { name: u32, base: u32 },
}

/// Why the machine has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The goal is reached.
    Done,
    /// The steps are used up, and the head is a redex with this many arguments.
    Redex(usize),
}

/// Steps between two looks at the stop flag.
const STRIDE: u64 = 1 << 16;

/// Cells that an average step may make. It stops a loop of few but enormous steps.
const CELLS_PER_STEP: u64 = 4;

#[derive(Clone)]
pub(crate) struct Machine {
    pub heap: Heap,
    pub head: Ref,
    pub stack: Vec<Ref>,
    /// Further terms that the collector is to keep.
    pub held: Vec<Ref>,
    pub steps: u64,
    pub limits: Limits,
    /// The most cells that may be made and dropped, if that is not to follow from the steps.
    pub most_copied: Option<u64>,
    pub(super) goal: Goal,
    /// Whether an argument is reduced before it is passed.
    pub(super) is_strict: bool,
    /// In a strict order: the head is a redex with this many arguments, unless it is 0.
    pub(super) ready: usize,
    /// Where the arguments of the head start on the stack.
    pub(super) base: usize,
    pub(super) frames: Vec<Frame>,
    pub(super) done: Vec<Ref>,
    /// The size of the whole term.
    pub(super) size: u64,
}

impl Machine {
    pub fn new(goal: Goal, limits: Limits) -> Machine {
        Machine {
            heap: Heap::new(),
            head: 0,
            stack: Vec::new(),
            held: Vec::new(),
            steps: 0,
            limits,
            most_copied: None,
            goal,
            is_strict: false,
            ready: 0,
            base: 0,
            frames: Vec::new(),
            done: Vec::new(),
            size: 0,
        }
    }

    /// Starts on another term. Only a machine that stops at the head can be used again.
    pub fn focus(&mut self, term: Ref) {
        self.stack.clear();
        (self.head, self.size) = (term, self.heap.size(term));
    }

    /// Applies the term in focus to these probes.
    pub fn give(&mut self, probes: std::ops::Range<u32>) {
        self.size += probes.len() as u64;
        self.stack.splice(..0, probes.rev().map(|probe| self.heap.leaf(Tag::Probe, probe, 0)));
    }

    /// Runs to the goal, or to the first redex after `until` steps in all.
    pub fn run(&mut self, until: u64, stop: &AtomicBool) -> Result<Halt> {
        loop {
            if stop.load(Ordering::Relaxed) {
                return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
            }
            let pause = until.min(self.steps.saturating_add(STRIDE));
            let halt =
                if self.is_strict { self.advance_strictly(pause) } else { self.advance(pause) };
            match halt? {
                Some(Halt::Redex(_)) if self.steps < until => {}
                Some(halt) => return Ok(halt),
                None => self.collect()?,
            }
        }
    }

    fn collect(&mut self) -> Result<()> {
        let head = std::slice::from_mut(&mut self.head);
        self.heap.collect(&mut [head, &mut self.stack, &mut self.done, &mut self.held]);
        let allowed = self.limits.steps.max(Limits::STEPS).saturating_mul(CELLS_PER_STEP);
        let allowed = self.most_copied.unwrap_or(allowed);
        if self.heap.freed > allowed {
            let message = format!("stopped at the limit of {allowed} symbols copied");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    /// As `run`, but gives `None` when a collection is due.
    fn advance(&mut self, pause: u64) -> Result<Option<Halt>> {
        loop {
            self.combinators(pause);
            if self.heap.cells.len() >= self.heap.due {
                return Ok(None);
            }
            let cell = self.heap.get(self.head);
            let given = self.stack.len() - self.base;
            let arity = match cell.tag {
                Tag::App => continue,
                Tag::Bound | Tag::Var | Tag::Probe => usize::MAX,
                Tag::Lambda => 1,
                Tag::Numeral => 2,
                Tag::Name if cell.b == 0 && given == 0 => {
                    self.spell_out_head()?;
                    continue;
                }
                Tag::Name | Tag::Native => cell.b.max(1) as usize,
                Tag::Combinator(Combinator::Succ) if given > 0 && self.is_numeral(0) => 1,
                Tag::Combinator(combinator) => combinator.arity() as usize,
            };
            if given < arity {
                let is_short = matches!(cell.tag, Tag::Name | Tag::Numeral | Tag::Combinator(_));
                if is_short && self.goal == Goal::Lambdas {
                    self.spell_out_head()?;
                } else if !self.move_on() {
                    return Ok(Some(Halt::Done));
                }
            } else if self.steps == pause {
                return Ok(Some(Halt::Redex(arity)));
            } else {
                self.contract(given, pause)?;
            }
        }
    }

    /// Replaces a name, a numeral or a combinator by what it stands for. That is not a step.
    pub(super) fn spell_out_head(&mut self) -> Result<()> {
        let cell = self.heap.get(self.head);
        let body = match cell.tag {
            Tag::Name => self.heap.body(cell.a),
            Tag::Combinator(combinator) => self.heap.lambda_of(combinator),
            _ => self.heap.load(&Term::numeral(cell.numeral()).spell_out(self.limits)?),
        };
        self.replace(0, body)?;
        self.heap.freed += 1;
        self.heap.due -= 1;
        Ok(())
    }

    /// The inner loop: unwinds and contracts for as long as the head is a plain combinator with
    /// its arguments, and no limit is near.
    #[inline]
    pub(super) fn combinators(&mut self, pause: u64) {
        use Combinator::*;
        let Machine { heap, stack, base, .. } = self;
        let (mut head, mut size, mut steps) = (self.head, self.size, self.steps);
        let most = self.limits.size as u64;
        loop {
            let mut cell = heap.get(head);
            while cell.tag == Tag::App {
                stack.push(cell.b);
                head = cell.a;
                cell = heap.get(head);
            }
            let Tag::Combinator(combinator) = cell.tag else { break };
            if steps == pause || heap.cells.len() >= heap.due {
                break;
            }
            let top = stack.len();
            let used = match (combinator, &mut stack[*base..]) {
                (I, [.., x]) => {
                    head = *x;
                    1
                }
                (K, [.., y, x]) | (F, [.., x, y]) => {
                    size -= heap.size(*y);
                    head = *x;
                    2
                }
                (S, [.., z, y, x]) if size + heap.size(*z) <= most + 1 => {
                    size += heap.size(*z);
                    (head, *z, *y) = (*x, heap.app(*y, *z), *z);
                    1
                }
                (B, [.., z, y, x]) => {
                    (head, *z) = (*x, heap.app(*y, *z));
                    2
                }
                (C, [.., z, y, x]) => {
                    (head, *z, *y) = (*x, *y, *z);
                    1
                }
                (W, [.., y, x]) if size + heap.size(*y) <= most + 1 => {
                    size += heap.size(*y);
                    (head, *x) = (*x, *y);
                    0
                }
                (T, [.., y, x]) => {
                    (head, *y) = (*y, *x);
                    1
                }
                (R, [.., z, y, x]) => {
                    (head, *z, *y) = (*y, *x, *z);
                    1
                }
                _ => break,
            };
            stack.truncate(top - used);
            size -= 1;
            steps += 1;
        }
        (self.head, self.size, self.steps) = (head, size, steps);
    }

    /// Contracts a redex that the inner loop has left.
    pub(super) fn contract(&mut self, given: usize, pause: u64) -> Result<()> {
        let cell = self.heap.get(self.head);
        let (taken, result) = match cell.tag {
            Tag::Lambda => return self.beta(given.min((pause - self.steps) as usize)),
            Tag::Name if self.heap.atom(cell.a).is_atomic() => {
                let lambdas = self.heap.body(cell.a);
                self.substitute(lambdas, cell.b as usize)?
            }
            Tag::Name => (0, self.heap.body(cell.a)),
            Tag::Numeral => {
                let function = self.argument(0);
                if cell.numeral().saturating_mul(self.heap.size(function)) > self.limits.size as u64
                {
                    return Err(self.limits.too_big());
                }
                let start = self.argument(1);
                (2, (0..cell.numeral()).fold(start, |inner, _| self.heap.app(function, inner)))
            }
            Tag::Native => {
                let roots: Vec<Ref> = (0..cell.b as usize).map(|n| self.argument(n)).collect();
                let Kind::Native(native) = &self.heap.atom(cell.a).0.kind else {
                    unreachable!("the tag says that it is native")
                };
                let result = (native.rule)(&self.heap.export(&roots));
                (roots.len(), self.heap.load(&result))
            }
            Tag::Combinator(Combinator::Succ) if self.is_numeral(0) => {
                let next = self.heap.get(self.argument(0)).numeral().checked_add(1);
                let message = || format!("a numeral outgrows the limit of {}", u64::MAX);
                (1, self.heap.numeral(next.ok_or_else(|| Error::new(ErrorKind::Limit, message()))?))
            }
            Tag::Combinator(Combinator::Succ) => {
                let [n, f, x] = [0, 1, 2].map(|n| self.argument(n));
                let repeated = self.heap.app(n, f);
                let inner = self.heap.app(repeated, x);
                (3, self.heap.app(f, inner))
            }
            Tag::Combinator(Combinator::Y) => {
                let function = self.argument(0);
                let again = self.heap.app(self.head, function);
                (1, self.heap.app(function, again))
            }
            // The inner loop leaves a plain combinator only when the copy would not fit.
            _ => return Err(self.limits.too_big()),
        };
        self.replace(taken, result)?;
        self.steps += 1;
        Ok(())
    }

    /// Gives a nest of lambdas up to `most` arguments, a step for each.
    fn beta(&mut self, most: usize) -> Result<()> {
        let (taken, result) = self.substitute(self.head, most)?;
        self.replace(taken, result)?;
        self.steps += taken as u64;
        Ok(())
    }

    /// How many of the first `most` arguments a nest of lambdas takes, and what it makes of them in
    /// one pass over its body.
    fn substitute(&mut self, lambdas: Ref, most: usize) -> Result<(usize, Ref)> {
        let (mut body, mut taken) = (lambdas, 0);
        while taken < most && self.heap.get(body).tag == Tag::Lambda {
            body = self.heap.get(body).a;
            taken += 1;
        }
        let values = &self.stack[self.stack.len() - taken..];
        let result = self.heap.substitute(body, values, self.limits.size * 2);
        Ok((taken, result.ok_or_else(|| self.limits.too_big())?))
    }

    /// Puts `result` in place of the head and its first `taken` arguments, if it fits.
    fn replace(&mut self, taken: usize, result: Ref) -> Result<()> {
        let rest = self.stack.len() - taken;
        let arguments: u64 = self.stack[rest..].iter().map(|&at| self.heap.size(at)).sum();
        let size = self.size + self.heap.size(result) - self.heap.size(self.head) - arguments;
        if size > self.size.max(self.limits.size as u64) {
            return Err(self.limits.too_big());
        }
        self.stack.truncate(rest);
        (self.head, self.size) = (result, size);
        Ok(())
    }

    fn argument(&self, n: usize) -> Ref {
        self.stack[self.stack.len() - 1 - n]
    }

    fn is_numeral(&self, n: usize) -> bool {
        self.heap.get(self.argument(n)).tag == Tag::Numeral
    }

    /// Leaves a head that can do nothing for the next place where a redex may be, if there is one.
    fn move_on(&mut self) -> bool {
        if self.goal == Goal::WeakHead {
            return false;
        }
        let cell = self.heap.get(self.head);
        if cell.tag == Tag::Lambda && self.goal != Goal::Normal {
            self.frames.push(Frame::Body { name: cell.b, base: self.base as u32 });
            self.head = cell.a;
            return true;
        }
        while self.stack.len() == self.base {
            match self.frames.pop() {
                None => {
                    self.goal = Goal::WeakHead;
                    return false;
                }
                Some(Frame::Body { name, .. }) => self.head = self.heap.lambda(name, self.head),
                Some(Frame::Argument { base }) => {
                    let function = self.done.pop().expect("each such frame has its function");
                    self.base = base as usize;
                    let counts = self.heap.get(self.head).tag == Tag::Numeral;
                    self.head = self.heap.app(function, self.head);
                    // `+` is the one head that an argument's normal form can turn into a redex.
                    if counts && function == Combinator::Succ as Ref {
                        return true;
                    }
                }
            }
        }
        self.enter_argument();
        true
    }

    /// Leaves a finished head for its next argument.
    pub(super) fn enter_argument(&mut self) {
        self.done.push(self.head);
        self.frames.push(Frame::Argument { base: self.base as u32 });
        self.head = self.stack.pop().expect("the head has an argument");
        self.base = self.stack.len();
    }

    /// The whole term, and within it the head with its first `arity` arguments.
    pub fn export(&self, arity: usize) -> (Term, Term) {
        let roots = [&self.stack[..], &self.done, &[self.head]].concat();
        let mut stack = self.heap.export(&roots);
        let mut done = stack.split_off(self.stack.len());
        let head = done.pop().expect("the head was exported last");
        let mut apply = |head: Term, base: usize| stack.drain(base..).rev().fold(head, Term::apply);
        let redex = apply(head, self.stack.len() - arity);
        let mut term = apply(redex.clone(), self.base);
        for frame in self.frames.iter().rev() {
            term = match *frame {
                Frame::Body { name, base } => {
                    apply(Term::binder(self.heap.name(name), term), base as usize)
                }
                Frame::Argument { base } => {
                    let function = done.pop().expect("each such frame has its function");
                    apply(function.apply(term), base as usize)
                }
            };
        }
        (term, redex)
    }
}
