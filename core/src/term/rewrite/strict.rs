//! The loop for the orders that reduce an argument before it is passed.
//!
//! It finishes the head, then each argument in turn, and contracts as soon as finished parts make
//! a redex. A finished cell records how many arguments it lacks, so it is never walked again.

use super::{
    Goal,
    heap::{Ref, Tag},
    machine::{Frame, Halt, Machine},
};
use crate::{Result, term::Combinator};

/// What a term lacks if no number of arguments makes it a redex.
const INERT: u16 = u16::MAX;

impl Machine {
    /// As `advance`, for the leftmost innermost redex.
    pub(super) fn advance_strictly(&mut self, pause: u64) -> Result<Option<Halt>> {
        loop {
            if self.heap.cells.len() >= self.heap.due {
                return Ok(None);
            }
            if self.ready > 0 {
                if self.steps == pause {
                    return Ok(Some(Halt::Redex(self.ready)));
                }
                let next = self.steps + 1;
                self.combinators(next);
                if self.steps < next {
                    self.contract(self.ready, next)?;
                }
                self.ready = 0;
            } else if self.lacks(self.head) == 0 {
                self.enter()?;
            } else if self.stack.len() > self.base {
                self.enter_argument();
            } else if let Some(frame) = self.frames.pop() {
                self.leave(frame);
            } else {
                return Ok(Some(Halt::Done));
            }
        }
    }

    /// The arguments that would make a finished term a redex, or 0 if it is not finished.
    fn lacks(&self, term: Ref) -> u16 {
        let cell = self.heap.get(term);
        match cell.tag {
            Tag::Lambda if self.goal == Goal::Normal => 1,
            Tag::App | Tag::Lambda => cell.lacks,
            Tag::Bound | Tag::Var | Tag::Probe => INERT,
            Tag::Name | Tag::Numeral | Tag::Combinator(_) if self.goal == Goal::Lambdas => 0,
            Tag::Name | Tag::Native => cell.b.try_into().unwrap_or(INERT),
            Tag::Numeral => 2,
            Tag::Combinator(combinator) => combinator.arity() as u16,
        }
    }

    /// Goes into a head that is not finished.
    fn enter(&mut self) -> Result<()> {
        let cell = self.heap.get(self.head);
        match cell.tag {
            Tag::App => self.stack.push(cell.b),
            Tag::Lambda => {
                self.frames.push(Frame::Body { name: cell.b, base: self.base as u32 });
                self.base = self.stack.len();
            }
            _ => return self.spell_out_head(),
        }
        self.head = cell.a;
        Ok(())
    }

    /// Puts a finished term back into what lies around it.
    fn leave(&mut self, frame: Frame) {
        let (Frame::Body { base, .. } | Frame::Argument { base }) = frame;
        self.base = base as usize;
        let lacks = if let Frame::Body { name, .. } = frame {
            self.head = self.heap.lambda(name, self.head);
            1
        } else {
            let function = self.done.pop().expect("each such frame has its function");
            let counts = self.heap.get(self.head).tag == Tag::Numeral;
            self.head = self.heap.app(function, self.head);
            match self.lacks(function) {
                _ if counts && function == Combinator::Succ as Ref => 0,
                INERT => INERT,
                lacks => lacks - 1,
            }
        };
        self.heap.cells[self.head as usize].lacks = lacks;
        while lacks == 0 && self.heap.get(self.head).tag == Tag::App {
            let cell = self.heap.get(self.head);
            self.stack.push(cell.b);
            self.head = cell.a;
            self.ready += 1;
        }
    }
}
