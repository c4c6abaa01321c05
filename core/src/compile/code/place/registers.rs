//! Finds a register for a word, and saves whatever has to make way.

use std::cmp::Reverse;

use super::Placer;
use crate::{
    compile::code::flow::{HL, Operand, Place, Temporary},
    spec::steps::{Register, Source, Step},
};

impl Placer<'_> {
    /// Fills `inputs`, after saving on the stack what is live in the places that will be `destroyed`.
    pub(super) fn prepare(
        &mut self,
        inputs: &[(Place, Operand)],
        destroyed: impl Fn(Place) -> bool,
    ) {
        // An input that is on top of the stack comes off before anything covers it.
        loop {
            self.now.drop_dead(0);
            let Some(&Some(top)) = self.now.stack.last() else { break };
            let own = inputs.iter().find(|input| input.1 == top).map(|input| input.0);
            if self.is_live(top) || self.unsaved(&destroyed).is_empty() {
                break;
            }
            let hint =
                if let Some(Place::Register(register)) = own { Some(register) } else { None };
            let is_wanted = |word| inputs.iter().any(|input| input.1 == word);
            if self.now.register_of(top).is_some() {
                *self.now.stack.last_mut().expect("it has a top") = None;
            } else if own == Some(HL)
                && self.now.at(HL).is_some_and(|it| self.is_live(it) && !is_wanted(it))
                && !self.now.is_free(HL)
            {
                self.now.exchange();
            } else if let Some(register) = self.now.free_register(&[], hint) {
                self.now.load(register, top, 0);
            } else {
                break;
            }
        }
        while let Some(word) = self.next_to_save(&destroyed) {
            let register = self.now.register_of(word).or_else(|| self.now.free_register(&[], None));
            let register = register.unwrap_or_else(|| self.evict(&[]));
            self.now.load(register, word, usize::MAX);
            self.now.push(register);
        }
        let is_kept = |word: &Option<Operand>| word.is_some_and(|word| self.is_live(word));
        let floor = self.now.stack.iter().rposition(is_kept).map_or(0, |at| at + 1);
        // What is safe on the stack need not be kept anywhere that the shuffle may want.
        self.now.shuffle(inputs, floor);
    }

    /// The live temporaries that have no safe place.
    fn unsaved(&self, destroyed: &impl Fn(Place) -> bool) -> Vec<Temporary> {
        let filled = self.now.filled();
        let is_safe = |word: Temporary| {
            self.now.stack.contains(&Some(Operand::Temporary(word)))
                || filled.iter().any(|&(place, held)| held == word && !destroyed(place))
        };
        let words = filled.iter().map(|it| it.1);
        words.filter(|&word| self.live.contains_key(&word) && !is_safe(word)).collect()
    }

    /// Of those, the one that is needed last. One in a slot has to wait for a free register.
    fn next_to_save(&self, destroyed: &impl Fn(Place) -> bool) -> Option<Operand> {
        let has_room = self.now.free_register(&[], None).is_some();
        let rank = |&word: &Temporary| {
            let is_ready = has_room || self.now.register_of(Operand::Temporary(word)).is_some();
            (is_ready, self.live[&word], Reverse(word))
        };
        self.unsaved(destroyed).into_iter().max_by_key(rank).map(Operand::Temporary)
    }

    /// Frees a register that is not `barred`, by pushing the word that is needed last.
    pub(super) fn evict(&mut self, barred: &[Register]) -> Register {
        let distance = |register: &Register| {
            let word = self.now.at(Place::Register(*register)).and_then(Operand::temporary);
            word.and_then(|word| self.live.get(&word))
        };
        let open = Register::ALL.into_iter().filter(|register| !barred.contains(register));
        let register = open.max_by_key(distance).expect("some register is not barred");
        self.spill(register);
        register
    }

    /// Copies a register to the stack, or to a slot if it would bury something that is needed sooner.
    pub(super) fn spill(&mut self, register: Register) {
        let word = self.now.at(Place::Register(register)).and_then(Operand::temporary);
        let distance = |word: Temporary| self.live.get(&word).copied().unwrap_or(0);
        let mut stacked = self.now.stack.iter().flatten().filter_map(|word| word.temporary());
        let buries = word.is_some_and(|word| {
            !self.liveness.saved.contains(&word)
                && stacked.any(|other| distance(other) < distance(word))
        });
        if buries && self.is_hurried {
            let is_empty =
                |&slot: &u16| self.now.at(Place::Slot(slot)).and_then(Operand::temporary).is_none();
            self.now.store((0..).find(is_empty).expect("slots have no end"), register);
        } else {
            self.now.drop_dead(0);
            self.now.push(register);
        }
    }

    /// Empties `register`, and keeps what is live in it, if need be in one that is not `barred`.
    pub(super) fn vacate(&mut self, register: Register, barred: &[Register]) {
        let held = self.now.at(Place::Register(register));
        if let Some(word) = held.filter(|&word| self.is_live(word) && self.now.is_sole(held)) {
            let is_saved = word.temporary().is_some_and(|it| self.liveness.saved.contains(&it));
            match self.now.free_register(barred, None).filter(|_| !is_saved) {
                Some(spare) => self.now.load(spare, word, 0),
                None => self.spill(register),
            }
        }
        self.now.put(Place::Register(register), None);
    }

    /// Takes the words of `cell` into the registers that lose least.
    pub(super) fn words(&mut self, cell: Operand, words: [Temporary; 2]) {
        use Register::{BC, DE, HL};
        if self.now.register_of(cell) == Some(DE) {
            self.now.swap();
        } else if self.now.register_of(cell) != Some(HL) {
            self.vacate(HL, &[HL]);
            self.now.load(HL, cell, 0);
        }
        let cost = |targets: &[Register; 2]| {
            let spared = Register::ALL.into_iter().find(|it| *it != HL && !targets.contains(it));
            let held =
                spared.and_then(|it| self.now.at(Place::Register(it))).and_then(Operand::temporary);
            let distance = held.and_then(|word| self.live.get(&word)).copied();
            let misses =
                (0..2).filter(|&at| self.liveness.hints.get(&words[at]) != Some(&targets[at]));
            (distance.unwrap_or(u32::MAX), misses.count())
        };
        let choices = [[BC, DE], [BC, HL], [DE, HL], [DE, BC]];
        let choices = choices.into_iter().take(if self.is_hurried { choices.len() } else { 1 });
        let targets = choices.min_by_key(cost).expect("there are choices");
        let mut destroyed = vec![HL, targets[0], targets[1]];
        let distance =
            |&it: &Register| self.live.get(&self.now.at(Place::Register(it))?.temporary()?);
        destroyed.sort_by_key(|register| Reverse(distance(register).copied()));
        destroyed.iter().for_each(|&register| self.vacate(register, &destroyed));
        self.now.steps.push(Step::Words(targets[0], targets[1]));
        for (register, word) in targets.into_iter().zip(words) {
            self.now.put(Place::Register(register), Some(Operand::Temporary(word)));
        }
    }

    /// Brings `word` to any register that is not `barred`.
    pub(super) fn fetch(&mut self, word: Operand, barred: &[Register]) -> Register {
        if let Some(register) = self.now.register_of(word) {
            return register;
        }
        let hint = word.temporary().and_then(|it| self.liveness.hints.get(&it).copied());
        let register = match self.now.free_register(barred, hint) {
            Some(register) => register,
            None if self.now.is_on_top(word, 0) && !barred.contains(&Register::HL) => {
                self.now.drop_dead(0);
                self.now.exchange();
                Register::HL
            }
            None => self.evict(barred),
        };
        self.now.load(register, word, 0);
        register
    }

    /// Gives a register, not `barred`, that holds `word` and is from now on taken to hold `to`.
    pub(super) fn claim(&mut self, word: Operand, to: Temporary, barred: &[Register]) -> Register {
        let mut register = self.fetch(word, barred);
        if self.is_live(word) && self.now.is_sole(Some(word)) {
            let hint = self.liveness.hints.get(&to).copied();
            let spare = self.now.free_register(&[barred, &[register]].concat(), hint);
            let is_saved = word.temporary().is_some_and(|it| self.liveness.saved.contains(&it));
            if let Some(spare) = spare.filter(|&spare| !is_saved || hint == Some(spare)) {
                self.now.load(spare, word, 0);
                register = if hint == Some(register) { register } else { spare };
            } else {
                self.spill(register);
            }
        }
        self.now.put(Place::Register(register), Some(Operand::Temporary(to)));
        register
    }

    /// A constant as it is, or else `word` in a register.
    pub(super) fn operand(&mut self, word: Operand, barred: &[Register]) -> Source {
        match word {
            Operand::Constant(constant) => Source::Constant(constant),
            _ => Source::Register(self.fetch(word, barred)),
        }
    }
}
