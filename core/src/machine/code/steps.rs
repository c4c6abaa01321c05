//! What each step does.

use super::{CodeRun, Entry, Linked, Place, Progress};
use crate::{
    machine::memory::{ARGUMENT, Memory, is_pointer},
    spec::{
        Answer, Fault, Rule, Tag,
        steps::{
            Callee,
            Register::{BC, DE, HL},
            Source, Step, Test,
        },
    },
};

impl<M: Memory> CodeRun<M> {
    /// Takes the step `index`. If it has to pause first, it is taken again afterwards.
    #[inline(always)]
    pub(super) fn step(&mut self, linked: &Linked, index: usize) -> Progress {
        let mut next = Place::Step(index + 1);
        let start = |callee| match callee {
            Callee::Routine(routine) => Place::Step(linked.starts[routine as usize]),
            Callee::Counted(routine) => {
                let start = linked.starts[routine as usize];
                Place::Step(start + usize::from(matches!(linked.steps[start], Step::Check(_))))
            }
            Callee::Service(service) => Place::Service(service),
        };
        match linked.steps[index] {
            Step::Label(_) | Step::Line(_) => {}
            Step::Load(register, source) => self[register] = self.read(source),
            Step::Store(slot, register) => self.slots[usize::from(slot)] = self[register],
            Step::Swap => self.registers.swap(HL as usize, DE as usize),
            Step::Push(register) => self.stack.push(Entry::Word(self[register])),
            Step::Pop(register) => self[register] = self.pop(),
            Step::Drop => _ = self.pop(),
            Step::Exchange => {
                let top = self.pop();
                self.stack.push(Entry::Word(self[HL]));
                self[HL] = top;
            }
            Step::Peek(register, depth) => {
                self[register] = self.word_at(self.stack.len() - 1 - usize::from(depth));
            }
            Step::Words(first, second) => [self[first], self[second]] = self.words(self[HL])?,
            Step::Second(register) => self[register] = self.words(self[register])?[1],
            Step::Fill => self.overwrite(self[HL], [self[BC], self[DE]])?,
            Step::Letter => self[HL] = linked.text[self[HL] / 2].into(),
            Step::Calculate(rule, register, operand, declined) => {
                match (self.calculate(rule, self[register], operand), declined) {
                    (Answer::Number(number), _) => self[register] = number.into(),
                    (Answer::Fault(fault), _) => return Err(fault.into()),
                    (_, to) => next = Place::Step(to.expect("a checked step has a label") as usize),
                }
            }
            Step::Branch(test, register, answer, to) => {
                if self.test(test, self[register])? == answer {
                    next = Place::Step(to as usize);
                }
            }
            Step::Jump(to) => next = Place::Step(to as usize),
            Step::Call(callee, _) => {
                self.stack.push(Entry::Return(next));
                next = start(callee);
            }
            Step::Leave(callee) => next = start(callee),
            Step::Abandon => self.stack.truncate(self.program.terms.len()),
            Step::Return => next = self.caller(),
            Step::Check(ref kept) => self.count(kept, 2)?,
        }
        self.at = next;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn read(&self, source: Source) -> usize {
        match source {
            Source::Register(register) => self[register],
            Source::Constant(constant) => self.memory.constant(constant),
            Source::Slot(slot) => self.slots[usize::from(slot)],
            Source::Root(root) => self.word_at(root.into()),
        }
    }

    fn calculate(&self, rule: Rule, left: usize, right: Source) -> Answer {
        let operands = [left as u16, self.read(right) as u16, 0, 0, 0, 0];
        rule.calculate(operands).expect("the rule is arithmetic")
    }

    fn test(&self, test: Test, word: usize) -> Progress<bool> {
        Ok(match test {
            Test::Compare(rule, other) => self.calculate(rule, word, other) == Answer::Truth(true),
            Test::Is(constant) => word == self.memory.constant(constant),
            Test::IsPointer => is_pointer(word),
            Test::HoldsNumber => self.words(word)?[0] == self.memory.tag(Tag::Number),
            Test::HoldsPair => is_pointer(self.words(word)?[0]),
        })
    }

    pub(super) fn word_at(&self, index: usize) -> usize {
        let Entry::Word(word) = self.stack[index] else { unreachable!("it is not a return") };
        word
    }

    pub(super) fn pop(&mut self) -> usize {
        let word = self.word_at(self.stack.len() - 1);
        self.stack.pop();
        word
    }

    pub(super) fn caller(&mut self) -> Place {
        let Some(Entry::Return(place)) = self.stack.pop() else {
            unreachable!("the frame is empty")
        };
        place
    }

    /// Core that breaks its own types could take any word for a cell, so each is looked at first.
    #[inline(always)]
    pub(super) fn words(&self, cell: usize) -> Progress<[usize; 2]> {
        if cell & 3 != 3 || !(self.memory.start()..self.next).contains(&cell) {
            return Err(Fault::NumberApplied.into());
        }
        Ok([cell, cell + ARGUMENT].map(|at| self.memory.get(at)))
    }

    pub(super) fn overwrite(&mut self, cell: usize, [first, second]: [usize; 2]) -> Progress {
        self.words(cell)?;
        self.memory.set_cell(cell, first, second);
        Ok(())
    }
}
