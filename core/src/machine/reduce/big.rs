//! How the rules for integers of any size take their operands, and give their results.

use super::{Exit, Reducer, Step, built_in::Redex, fault};
use crate::{
    machine::{
        big::Operands,
        memory::{ARGUMENT, CELL, Memory, is_frame, is_pointer},
    },
    spec::{Fault, Rule, Tag},
};

/// Whether `frame` belongs to one of these rules.
fn is_waited_for(memory: &impl Memory, frame: usize) -> bool {
    let function = memory.get(frame - ARGUMENT);
    let head = if is_pointer(function) { memory.get(function) } else { function };
    !is_pointer(head) && Rule::ALL.get(memory.code(head)).is_some_and(|rule| rule.is_big())
}

impl<M: Memory> Reducer<'_, M> {
    /// Applies one of these rules, or asks for room. Either way the fuel must be worked out anew.
    #[inline(always)]
    pub(super) fn big(&mut self, &Redex { rule, spine, .. }: &Redex) -> Step {
        let root = self.leave(spine, 2);
        self.memory.set(root, spine[0]);
        self.word = root;
        // The work is done on a copy, so that the loop's own registers stay out of memory.
        let mut copy = Reducer { memory: &mut *self.memory, word: root, link: 0, next: self.next };
        let step = copy.overwrite_root(rule).map_or_else(fault, Step::Exit);
        self.next = copy.next;
        step
    }

    /// Whether the argument of `cell` is an integer that is no number.
    #[inline(always)]
    pub(super) fn holds_big(&self, cell: usize) -> bool {
        self.memory.under(self.memory.tag(Tag::Big), self.argument(cell)).is_some()
    }

    /// The big integer `word` is an operand to these rules, and just a value to any other.
    #[inline(always)]
    pub(super) fn big_value(&mut self) -> Step {
        if is_frame(self.link) && is_waited_for(self.memory, self.link) {
            self.resume()
        } else {
            Step::Stuck
        }
    }

    #[inline(never)]
    fn overwrite_root(&mut self, rule: Rule) -> Result<Exit, Fault> {
        let [a, b] = [self.memory.get(self.word), self.word].map(|cell| self.argument(cell));
        let operands = Operands::new(self.memory, a, b);
        if self.next + CELL * operands.cells() > self.memory.end() {
            return Ok(Exit::NoRoom);
        }
        let [first, second] = operands.calculate(rule, self.memory, &mut self.next)?;
        self.memory.set_cell(self.word, first, second);
        Ok(Exit::Big)
    }
}
