//! Notices that a term has come back to an earlier state, after Brent.
//!
//! At each step that is a power of two the state is remembered, and it is compared with those of
//! the steps that follow. Far into a run only one step in 64 is compared, so the watch costs little,
//! and a long loop is still found once the run is 64 times as long.

use std::sync::atomic::AtomicBool;

use super::{
    heap::{Heap, Ref, Tag},
    machine::{Frame, Halt, Machine},
};
use crate::Result;

/// The cells that may be compared with one remembered state, besides a few for each step.
const EFFORT: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Watch {
    /// The step whose state is remembered, or is to be next.
    step: u64,
    /// That state. Its terms are the machine's `held`.
    state: Option<State>,
    /// The length of the loop, once one is found.
    pub period: Option<u64>,
}

struct State {
    frames: Vec<Frame>,
    size: u64,
    effort: u64,
}

/// The terms of the machine's state, those that change most often first.
fn terms(machine: &Machine) -> impl Iterator<Item = Ref> {
    let others = machine.stack.iter().rev().chain(machine.done.iter().rev());
    [machine.head].into_iter().chain(others.copied())
}

impl Watch {
    /// As [`Machine::run`], but it also stops when it finds a loop.
    pub fn run(&mut self, machine: &mut Machine, until: u64, stop: &AtomicBool) -> Result<Halt> {
        loop {
            let next = if self.state.is_some() { machine.steps + 1 } else { self.step };
            let halt = machine.run(next.min(until), stop)?;
            if halt != Halt::Done && machine.steps == next {
                self.look(machine);
            }
            if halt == Halt::Done || machine.steps == until || self.period.is_some() {
                return Ok(halt);
            }
        }
    }

    fn look(&mut self, machine: &mut Machine) {
        let compared = self.step.clamp(1, 1024).max(self.step / 64);
        if self.state.as_mut().is_some_and(|state| state.is_that_of(machine)) {
            self.period = Some(machine.steps - self.step);
            return;
        }
        if machine.steps >= self.step + compared {
            (self.step, self.state) = (self.step.saturating_mul(2).max(1), None);
            machine.held.clear();
        }
        if machine.steps == self.step {
            machine.held = terms(machine).collect();
            let effort = EFFORT + 8 * compared;
            self.state = Some(State { frames: machine.frames.clone(), size: machine.size, effort });
        }
    }
}

impl State {
    fn is_that_of(&mut self, machine: &Machine) -> bool {
        self.size == machine.size
            && machine.held.len() == 1 + machine.stack.len() + machine.done.len()
            && terms(machine).zip(&machine.held).all(|(a, &b)| self.same(&machine.heap, a, b))
            && self.frames == machine.frames
    }

    /// Whether two terms are the same up to renaming. Once the effort is spent, none are.
    fn same(&mut self, heap: &Heap, left: Ref, right: Ref) -> bool {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let (x, y) = (heap.get(left), heap.get(right));
            if self.effort == 0 || x.tag != y.tag || x.size != y.size {
                return false;
            }
            self.effort -= 1;
            match x.tag {
                _ if left == right => {}
                Tag::App => {
                    pending.push((x.b, y.b));
                    next = Some((x.a, y.a));
                }
                Tag::Lambda => next = Some((x.a, y.a)),
                _ if (x.a, x.b) == (y.a, y.b) => {}
                _ => return false,
            }
        }
        true
    }
}
