//! What each register, slot and word of the stack holds, and the steps that change it.

use super::liveness::Live;
use crate::{
    compile::code::flow::{Operand, Place, Temporary},
    spec::steps::{Frame, Register, Source, Step},
};

/// A temporary may be in several places at once, and so may a constant.
#[derive(Clone, Debug, Default)]
pub(super) struct Holdings {
    pub registers: [Option<Operand>; 3],
    pub slots: Vec<Option<Operand>>,
    /// The routine's own words, deepest first. One that is no longer needed holds nothing.
    pub stack: Vec<Option<Operand>>,
    pub deepest: usize,
    /// The steps so far in this block.
    pub steps: Vec<Step>,
}

impl Holdings {
    pub fn at(&self, place: Place) -> Option<Operand> {
        match place {
            Place::Register(register) => self.registers[register as usize],
            Place::Slot(slot) => self.slots.get(usize::from(slot)).copied().flatten(),
        }
    }

    pub fn put(&mut self, place: Place, word: Option<Operand>) {
        match place {
            Place::Register(register) => self.registers[register as usize] = word,
            Place::Slot(slot) => {
                self.slots.resize(self.slots.len().max(usize::from(slot) + 1), None);
                self.slots[usize::from(slot)] = word;
            }
        }
    }

    /// Each register and slot that holds a temporary.
    pub fn filled(&self) -> Vec<(Place, Temporary)> {
        let slots = (0..self.slots.len() as u16).map(Place::Slot);
        let places = Register::ALL.map(Place::Register).into_iter().chain(slots);
        places.filter_map(|place| Some((place, self.at(place)?.temporary()?))).collect()
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Option<Operand>> {
        self.registers.iter_mut().chain(&mut self.slots).chain(&mut self.stack)
    }

    /// Forgets every temporary but those that are `needed`.
    pub fn keep(&mut self, needed: impl Fn(Temporary) -> bool) {
        for word in self.all() {
            word.take_if(|word| word.temporary().is_some_and(|temporary| !needed(temporary)));
        }
    }

    pub fn keep_live(&mut self, live: &Live) {
        self.keep(|temporary| live.contains_key(&temporary));
    }

    pub fn register_of(&self, word: Operand) -> Option<Register> {
        Register::ALL.into_iter().find(|&register| self.registers[register as usize] == Some(word))
    }

    /// Whether `word` is a temporary that is in just one place.
    pub fn is_sole(&self, word: Option<Operand>) -> bool {
        let all = self.registers.iter().chain(&self.slots).chain(&self.stack);
        word.and_then(Operand::temporary).is_some() && all.filter(|&&it| it == word).count() == 1
    }

    /// Whether `place` can be overwritten with nothing lost.
    pub fn is_free(&self, place: Place) -> bool {
        !self.is_sole(self.at(place))
    }

    /// A register that can be overwritten, and is not `barred`. An empty one comes first, and then
    /// the `hint`.
    pub fn free_register(&self, barred: &[Register], hint: Option<Register>) -> Option<Register> {
        let free = hint.into_iter().chain(Register::ALL);
        let free = free.filter(|it| !barred.contains(it) && self.is_free(Place::Register(*it)));
        free.min_by_key(|&it| self.registers[it as usize].and_then(Operand::temporary).is_some())
    }

    /// Copies `word` to `register`. It takes it off the stack if it is on top, and above `floor`.
    pub fn load(&mut self, register: Register, word: Operand, floor: usize) {
        let slot = self.slots.iter().position(|&held| held == Some(word));
        let step = match (self.register_of(word), word) {
            _ if self.registers[register as usize] == Some(word) => return,
            (Some(other), _) => Step::Load(register, Source::Register(other)),
            (None, Operand::Constant(constant)) => Step::Load(register, Source::Constant(constant)),
            (None, Operand::Root(root)) => Step::Load(register, Source::Root(root)),
            _ if self.is_on_top(word, floor) => {
                self.drop_dead(floor);
                self.stack.pop();
                Step::Pop(register)
            }
            _ if let Some(slot) = slot => Step::Load(register, Source::Slot(slot as u16)),
            _ => {
                let depth = self.stack.iter().rev().position(|&held| held == Some(word));
                Step::Peek(register, depth.expect("a live temporary is somewhere") as u16)
            }
        };
        self.steps.push(step);
        self.registers[register as usize] = Some(word);
    }

    /// Whether only dead words lie over `word` on the stack, above `floor`.
    pub fn is_on_top(&self, word: Operand, floor: usize) -> bool {
        self.stack.iter().skip(floor).flatten().next_back() == Some(&word)
    }

    pub fn drop_dead(&mut self, floor: usize) {
        while self.stack.len() > floor && self.stack.pop_if(|word| word.is_none()).is_some() {
            self.steps.push(Step::Drop);
        }
    }

    pub fn push(&mut self, register: Register) {
        self.stack.push(self.registers[register as usize].filter(|it| it.temporary().is_some()));
        self.deepest = self.deepest.max(self.stack.len());
        self.steps.push(Step::Push(register));
    }

    pub fn store(&mut self, slot: u16, register: Register) {
        self.put(Place::Slot(slot), self.registers[register as usize]);
        self.steps.push(Step::Store(slot, register));
    }

    pub fn swap(&mut self) {
        self.registers.swap(Register::HL as usize, Register::DE as usize);
        self.steps.push(Step::Swap);
    }

    /// Exchanges HL with the top of the stack.
    pub fn exchange(&mut self) {
        let top = self.stack.last_mut().expect("there is a word to exchange");
        std::mem::swap(top, &mut self.registers[Register::HL as usize]);
        self.steps.push(Step::Exchange);
    }

    /// Which words of the stack the collector is to pass over: the raw ones, and the dead.
    pub fn frame(&self) -> Frame {
        let is_raw =
            |word: &Option<Operand>| word.and_then(Operand::temporary).is_none_or(|it| it.is_raw);
        self.stack.iter().fold(0, |frame, word| frame << 1 | Frame::from(is_raw(word)))
    }
}
