//! Brings words to the places where a call, or a block with several ways in, expects them.

use super::holdings::Holdings;
use crate::{
    compile::code::flow::{DE, HL, Operand, Place},
    spec::steps::{Register, Step},
};

type Targets = [(Place, Operand)];

fn register_for(targets: &Targets, word: Operand) -> Option<Register> {
    targets.iter().find_map(|&target| match target {
        (Place::Register(register), wanted) if wanted == word => Some(register),
        _ => None,
    })
}

impl Holdings {
    /// Fills `targets`, and leaves `floor` words on the stack. No temporary is lost on the way.
    pub fn shuffle(&mut self, targets: &Targets, floor: usize) {
        self.unstack(targets, floor);
        self.fill_slots(targets, floor);
        self.fill_registers(targets, floor);
    }

    /// Makes everything as it is in `wanted`, where `source` gives what to put for each word there.
    pub fn conform(&mut self, wanted: &Holdings, source: impl Fn(Operand) -> Operand) {
        let stack: Vec<_> = wanted.stack.iter().map(|word| word.map(&source)).collect();
        let targets = wanted.filled().into_iter();
        let targets: Vec<_> =
            targets.map(|(at, it)| (at, source(Operand::Temporary(it)))).collect();
        let pairs = stack.iter().zip(&self.stack);
        let shared = pairs.take_while(|(wanted, held)| wanted.is_none() || wanted == held).count();
        self.unstack(&targets, shared);
        for word in &stack[shared..] {
            let Some(word) = *word else {
                self.stack.push(None);
                self.steps.push(Step::Push(Register::HL));
                continue;
            };
            let register = self.register_of(word).unwrap_or_else(|| self.scratch(&targets, &[]));
            self.load(register, word, usize::MAX);
            self.push(register);
        }
        self.shuffle(&targets, stack.len());
    }

    /// A register that is not `barred`, and has been made free. Its word may go to a spare slot.
    fn scratch(&mut self, targets: &Targets, barred: &[Register]) -> Register {
        let is_settled = |register: &Register| {
            let place = Place::Register(*register);
            targets.iter().any(|&(at, word)| at == place && self.at(place) == Some(word))
        };
        let mut spared: Vec<_> = Register::ALL.into_iter().filter(is_settled).collect();
        spared.extend(barred);
        let free = self.free_register(&spared, None).or_else(|| self.free_register(barred, None));
        free.unwrap_or_else(|| {
            let open =
                |barred: &[Register]| Register::ALL.into_iter().find(|it| !barred.contains(it));
            let register = open(&spared).or(open(barred)).expect("some register is not barred");
            let is_spare = |&slot: &u16| {
                let place = Place::Slot(slot);
                self.is_free(place) && targets.iter().all(|target| target.0 != place)
            };
            self.store((0..).find(is_spare).expect("slots have no end"), register);
            register
        })
    }

    /// Stores each word that is in a register, and whose slot is free.
    fn store_ready(&mut self, targets: &Targets) {
        for &(place, word) in targets {
            if let (Place::Slot(slot), Some(register)) = (place, self.register_of(word))
                && self.at(place) != Some(word)
                && self.is_free(place)
            {
                self.store(slot, register);
            }
        }
    }

    fn unstack(&mut self, targets: &Targets, floor: usize) {
        while self.stack.len() > floor {
            self.store_ready(targets);
            let top = self.stack[self.stack.len() - 1];
            let own = top.and_then(|word| register_for(targets, word));
            let own = own.filter(|&register| self.at(Place::Register(register)) != top);
            if own == Some(Register::HL) || own == Some(Register::DE) {
                // The word that is in the way may well belong in the other of the two.
                let [from, to] = if own == Some(Register::HL) { [HL, DE] } else { [DE, HL] };
                if !self.is_free(from) && self.is_free(to) {
                    self.swap();
                }
            }
            let step = match own.filter(|&register| self.is_free(Place::Register(register))) {
                Some(register) => Step::Pop(register),
                None if self.is_sole(top) => Step::Pop(self.scratch(targets, &[])),
                None => Step::Drop,
            };
            if let Step::Pop(register) = step {
                self.put(Place::Register(register), top);
            }
            self.stack.pop();
            self.steps.push(step);
        }
    }

    fn fill_slots(&mut self, targets: &Targets, floor: usize) {
        loop {
            self.store_ready(targets);
            let pending = targets.iter().filter_map(|&(place, word)| match place {
                Place::Slot(slot) if self.at(place) != Some(word) => Some((slot, word)),
                _ => None,
            });
            let next = pending.min_by_key(|&(slot, _)| !self.is_free(Place::Slot(slot)));
            let Some((slot, word)) = next else { return };
            let register = self.register_of(word).unwrap_or_else(|| self.scratch(targets, &[]));
            self.load(register, word, floor);
            if let Some(old) = self.at(Place::Slot(slot)).filter(|&old| self.is_sole(Some(old))) {
                let other = self.scratch(targets, &[register]);
                self.load(other, old, floor);
            }
            self.store(slot, register);
        }
    }

    fn fill_registers(&mut self, targets: &Targets, floor: usize) {
        loop {
            let pending = targets.iter().filter_map(|&(place, word)| match place {
                Place::Register(register) if self.at(place) != Some(word) => Some((register, word)),
                _ => None,
            });
            let pending: Vec<_> = pending.collect();
            let Some(&(first, first_word)) = pending.first() else { break };
            let is_settled = |place| {
                targets.iter().any(|&it| Some(it) == self.at(place).map(|word| (place, word)))
            };
            let is_crossed = |&(register, word): &(Register, Operand)| match register {
                Register::HL => self.at(DE) == Some(word) && !is_settled(DE),
                Register::DE => self.at(HL) == Some(word) && !is_settled(HL),
                Register::BC => false,
            };
            // A word that another register is waiting for is better not fetched again.
            let is_awaited = |register| {
                let held = self.at(Place::Register(register));
                pending.iter().any(|&(_, word)| Some(word) == held)
            };
            let free = pending.iter().filter(|it| self.is_free(Place::Register(it.0)));
            if pending.iter().any(is_crossed) {
                self.swap();
            } else if let Some(&(register, word)) = free.min_by_key(|it| is_awaited(it.0)) {
                self.load(register, word, floor);
            } else {
                let taken = Register::ALL.into_iter();
                let taken = taken
                    .filter(|&it| targets.iter().any(|target| target.0 == Place::Register(it)));
                match (
                    self.free_register(&taken.collect::<Vec<_>>(), None),
                    self.at(Place::Register(first)),
                ) {
                    (Some(spare), Some(word)) => self.load(spare, word, floor),
                    _ => self.push(first),
                }
                self.load(first, first_word, floor);
            }
        }
        self.stack.iter_mut().skip(floor).for_each(|word| *word = None);
        self.drop_dead(floor);
    }
}
