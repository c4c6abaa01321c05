//! The rules that compiled programs use on values that are no numbers: constructors, mutable cells,
//! devices, and the fallback of checked arithmetic.

use super::{Exit, Reducer, Step, built_in::Redex, fault};
use crate::{
    machine::memory::{ARGUMENT, CELL, Memory, is_pointer},
    spec::{Device, Fault, Rule, Tag},
};

/// How many alternatives `pick` has, before the rest.
const PICKED: usize = Rule::Pick.arity() - 2;

impl<M: Memory> Reducer<'_, M> {
    #[inline(always)]
    pub(super) fn select(&mut self, &Redex { spine, .. }: &Redex, selector: Rule) -> Step {
        self.call(spine[0], self.argument(spine[0]), self.memory.rule(selector))
    }

    #[inline(always)]
    pub(super) fn pick(
        &mut self,
        &Redex { spine, arity, operands: [tag, ..], .. }: &Redex,
    ) -> Step {
        let (chosen, root) = (self.argument(spine[tag.min(PICKED)]), self.leave(spine, arity));
        let Some(rest) = tag.checked_sub(PICKED) else { return self.project(root, chosen) };
        let rest = self.cell(self.memory.tag(Tag::Number), rest);
        self.call(root, chosen, rest)
    }

    #[inline(always)]
    pub(super) fn is_list(&mut self, &Redex { spine, .. }: &Redex) -> Step {
        let value = self.argument(spine[0]);
        let function = |word| is_pointer(word).then(|| self.memory.get(word));
        let is_list = value == self.memory.rule(Rule::K)
            || function(value).and_then(function) == Some(self.memory.rule(Rule::Cons));
        self.project(spine[0], self.memory.rule(if is_list { Rule::K } else { Rule::F }))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, &Redex { spine, arity, .. }: &Redex) -> Step {
        let [value, then, cell] = [0, 1, 2].map(|index| self.argument(spine[index]));
        if self.memory.under(self.memory.rule(Rule::J), cell).is_some() {
            self.memory.set(cell + ARGUMENT, value);
        }
        let root = self.leave(spine, arity);
        self.project(root, then)
    }

    #[inline(always)]
    pub(super) fn put_error(&mut self, redex: &Redex) -> Step {
        let root = self.leave(redex.spine, redex.arity);
        self.project(root, self.argument(redex.spine[0]));
        Step::Exit(Exit::PutError(redex.operands[0] as u8))
    }

    #[inline(always)]
    pub(super) fn keep_operand(&mut self, redex: &Redex) -> Step {
        self.pass_over(redex);
        Step::Exit(Exit::Operand(redex.operands[0] as u16))
    }

    #[inline(always)]
    pub(super) fn device(&mut self, redex: &Redex) -> Step {
        self.pass_over(redex);
        let Some(&device) = Device::ALL.get(redex.operands[0]) else {
            return fault(Fault::NotANumber);
        };
        self.link = self.cell(self.link, self.next + CELL);
        self.cell(self.memory.tag(Tag::Number), 0);
        Step::Exit(Exit::Device(device))
    }

    /// Goes on with the second of two arguments, and leaves the redex as it was.
    #[inline(always)]
    fn pass_over(&mut self, &Redex { spine, arity, .. }: &Redex) {
        let root = self.leave(spine, arity);
        self.memory.set(root, spine[0]);
        self.word = self.argument(root);
    }

    /// An operand has come back to the cell `word` as a cell that is no number.
    #[inline(always)]
    pub(super) fn wrong_operand(&mut self) -> Step {
        let (mut head, mut cells) = (self.word, 0);
        while is_pointer(head) {
            (head, cells) = (self.memory.get(head), cells + 1);
        }
        if !Rule::ALL.get(self.memory.code(head)).is_some_and(|rule| rule.has_fallback()) {
            return fault(Fault::NotANumber);
        }
        if cells == 2 {
            return self.decline(self.word, self.link);
        }
        let middle = self.memory.get(self.word);
        self.memory.set(self.word, self.link);
        self.decline(middle, self.word)
    }

    /// Makes `k a b` of `root`, which holds its link. `middle` is the rule applied to `k` and `a`.
    #[inline(always)]
    pub(super) fn decline(&mut self, middle: usize, root: usize) -> Step {
        self.word = self.argument(self.memory.get(middle));
        self.link = self.cell(root, self.argument(middle));
        Step::Reduced
    }
}
