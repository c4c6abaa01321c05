//! Puts the temporaries of a flow graph in registers, and gives the steps of each block.
//!
//! On a Z80 the cheapest way to keep a word is `push` and `pop`. So a temporary that has to outlive a
//! call, or has to make way, goes on the stack, with the one that is needed soonest on top. It comes
//! back when it is next used. The first way into a block settles where everything is there.

mod holdings;
mod liveness;
mod shuffle;

use std::cmp::Reverse;

use holdings::Holdings;
use liveness::{Live, Liveness, is_needed};

use super::flow::{Action, BC, DE, Exit, Flow, HL, Operand, Place, Question, Temporary, refusal};
use crate::{
    Result,
    spec::{
        Rule,
        steps::{Frame, Needs, Register, Source, Step, Test},
    },
};

/// The blocks in the order in which they are to lie. Each starts with its label. With them comes the
/// most words that the routine has on the stack.
pub(super) fn place(flow: &Flow, is_hurried: bool) -> Result<(Vec<Vec<Step>>, usize)> {
    let mut entries = vec![None; flow.blocks.len()];
    let entry: &mut Holdings = entries[0].insert(Holdings::default());
    flow.parameters.iter().for_each(|&(at, word)| entry.put(at, Some(Operand::Temporary(word))));
    let (liveness, (now, live)) = (Liveness::new(flow), Default::default());
    let mut placer = Placer { flow, is_hurried, liveness, entries, now, live };
    let (mut pending, mut cold, mut blocks) = (vec![0], Vec::new(), Vec::new());
    let (mut is_placed, mut depth) = (vec![false; flow.blocks.len()], 0);
    while let Some(index) = pending.pop().or_else(|| cold.pop()) {
        if std::mem::replace(&mut is_placed[index], true) {
            continue;
        }
        blocks.push(placer.block(index));
        depth = depth.max(placer.now.deepest);
        for &next in flow.blocks[index].exit.successors().iter().rev() {
            let is_aside = flow.blocks[next].is_cold && !flow.blocks[index].is_cold;
            if is_aside { cold.push(next) } else { pending.push(next) }
        }
    }
    if depth > Frame::BITS as usize {
        return Err(refusal("a function has too many variables at once"));
    }
    Ok((blocks, depth))
}

struct Placer<'a> {
    flow: &'a Flow,
    is_hurried: bool,
    liveness: Liveness,
    /// Where everything is at the start of each block that has been reached.
    entries: Vec<Option<Holdings>>,
    now: Holdings,
    /// What is needed after the action at hand.
    live: Live,
}

impl Placer<'_> {
    fn block(&mut self, index: usize) -> Vec<Step> {
        let block = &self.flow.blocks[index];
        self.now = self.entries[index].clone().expect("a block is placed once it is reached");
        self.now.steps = vec![Step::Label(index as u32)];
        for (at, action) in block.actions.iter().enumerate() {
            self.now.keep_live(&self.liveness.before[index][at]);
            self.live = self.liveness.before[index][at + 1].clone();
            if is_needed(action, &self.live) {
                self.act(action);
            }
        }
        self.now.keep_live(&self.liveness.before[index][block.actions.len()]);
        self.live = self.liveness.after(self.flow, index);
        self.leave(&block.exit);
        std::mem::take(&mut self.now.steps)
    }

    fn is_live(&self, word: Operand) -> bool {
        word.temporary().is_some_and(|temporary| self.live.contains_key(&temporary))
    }

    fn act(&mut self, action: &Action) {
        match *action {
            Action::Line(line) => self.now.steps.push(Step::Line(line)),
            Action::Call(callee, ref inputs, ref outputs) => {
                self.prepare(inputs, |_| true);
                self.now.keep_live(&self.live);
                self.now.steps.push(Step::Call(callee, self.now.frame()));
                (self.now.registers, self.now.slots) = Default::default();
                outputs
                    .iter()
                    .for_each(|&(at, word)| self.now.put(at, Some(Operand::Temporary(word))));
            }
            Action::EmptyStack => self.now.steps.push(Step::Abandon),
            Action::Words(cell, words) if self.live.contains_key(&words[0]) => {
                self.words(cell, words)
            }
            Action::Words(cell, [_, to]) | Action::Second(cell, to) => {
                let register = self.claim(cell, to, &[]);
                self.now.steps.push(Step::Second(register));
            }
            Action::Fill(cell, [first, second]) => {
                self.prepare(&[(HL, cell), (BC, first), (DE, second)], |place| {
                    matches!(place, Place::Register(_))
                });
                self.now.steps.push(Step::Fill);
                self.now.put(HL, None);
            }
            Action::Letter(position, to) => {
                self.prepare(&[(HL, position)], |place| matches!(place, Place::Register(_)));
                self.now.steps.push(Step::Letter);
                self.now.put(HL, Some(Operand::Temporary(to)));
            }
            Action::Calculate(rule, operands, to) => self.calculate(rule, operands, to, None),
        }
    }

    fn leave(&mut self, exit: &Exit) {
        let next = match *exit {
            Exit::Never => return,
            Exit::Leave(_, ref inputs) | Exit::Return(ref inputs) => {
                self.now.shuffle(inputs, 0);
                let last =
                    if let Exit::Leave(to, _) = *exit { Step::Leave(to) } else { Step::Return };
                return self.now.steps.push(last);
            }
            Exit::Abandon(to, ref inputs) => {
                self.now.shuffle(inputs, self.now.stack.len());
                return self.now.steps.push(Step::Leave(to));
            }
            Exit::Jump(to, ref settings) => {
                self.jump(to, settings);
                return self.now.steps.push(Step::Jump(to as u32));
            }
            Exit::Branch(question, subject, next) => {
                let (test, register) = self.ask(question, subject);
                self.now.steps.push(Step::Branch(test, register, false, next[1] as u32));
                next
            }
            Exit::Checked(rule, operands, to, next) => {
                self.calculate(rule, operands, to, Some(next[1] as u32));
                next
            }
        };
        self.now.steps.push(Step::Jump(next[0] as u32));
        next.into_iter().for_each(|next| self.entries[next] = Some(self.now.clone()));
    }

    fn jump(&mut self, to: usize, settings: &[(Temporary, Operand)]) {
        if let Some(wanted) = &self.entries[to] {
            return self.now.conform(wanted, |word| {
                let setting = settings.iter().find(|it| Operand::Temporary(it.0) == word);
                setting.map_or(word, |setting| setting.1)
            });
        }
        let after = self.live.clone();
        let settings: Vec<_> = settings.iter().filter(|it| after.contains_key(&it.0)).collect();
        for (at, &&(temporary, word)) in settings.iter().enumerate() {
            let later = settings[at + 1..].iter().filter_map(|setting| setting.1.temporary());
            self.live = after.clone();
            self.live.extend(later.map(|temporary| (temporary, 0)));
            self.claim(word, temporary, &[]);
        }
        self.now.keep_live(&after);
        self.now.drop_dead(0);
        // A constant that this way in happens to hold is not asked of the others.
        for word in self.now.registers.iter_mut().chain(&mut self.now.slots) {
            word.take_if(|word| word.temporary().is_none());
        }
        self.entries[to] = Some(self.now.clone());
    }

    /// Fills `inputs`, after saving on the stack what is live in the places that will be `destroyed`.
    fn prepare(&mut self, inputs: &[(Place, Operand)], destroyed: impl Fn(Place) -> bool) {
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
    fn evict(&mut self, barred: &[Register]) -> Register {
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
    fn spill(&mut self, register: Register) {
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
    fn vacate(&mut self, register: Register, barred: &[Register]) {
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
    fn words(&mut self, cell: Operand, words: [Temporary; 2]) {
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
    fn fetch(&mut self, word: Operand, barred: &[Register]) -> Register {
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
    fn claim(&mut self, word: Operand, to: Temporary, barred: &[Register]) -> Register {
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
    fn operand(&mut self, word: Operand, barred: &[Register]) -> Source {
        match word {
            Operand::Constant(constant) => Source::Constant(constant),
            _ => Source::Register(self.fetch(word, barred)),
        }
    }

    fn ask(&mut self, question: Question, subject: Operand) -> (Test, Register) {
        let test = match question {
            Question::Compare(rule, other) => {
                // Whichever is on top of the stack has to come off first.
                if self.now.is_on_top(other, 0) {
                    self.fetch(other, self.now.register_of(subject).as_slice());
                }
                let register = self.fetch(subject, self.now.register_of(other).as_slice());
                return (Test::Compare(rule, self.operand(other, &[register])), register);
            }
            Question::Is(constant) => Test::Is(constant),
            Question::IsPointer => Test::IsPointer,
            Question::HoldsNumber => Test::HoldsNumber,
            Question::HoldsPair => Test::HoldsPair,
        };
        (test, self.fetch(subject, &[]))
    }

    fn calculate(
        &mut self,
        rule: Rule,
        operands: [Operand; 2],
        to: Temporary,
        declined: Option<u32>,
    ) {
        let [mut left, mut right] = operands;
        let needs = Needs::of(rule, right.as_number());
        let (register, operand) = if needs == Needs::Any {
            let commutes =
                matches!(rule, Rule::Add | Rule::AddOr | Rule::And | Rule::Or | Rule::Xor);
            let merit = |word| {
                let is_spare = !self.is_live(word) || !self.now.is_sole(Some(word));
                (is_spare, self.now.at(HL) == Some(word))
            };
            if commutes && right.temporary().is_some() && merit(right) > merit(left) {
                (left, right) = (right, left);
            }
            if self.now.is_on_top(left, 0) {
                self.fetch(left, self.now.register_of(right).as_slice());
            }
            match self.operand(right, self.now.register_of(left).as_slice()) {
                Source::Register(_) if left == right => {
                    let register = self.claim(left, to, &[]);
                    (register, Source::Register(register))
                }
                operand @ Source::Register(other) => (self.claim(left, to, &[other]), operand),
                operand => (self.claim(left, to, &[]), operand),
            }
        } else {
            let inputs = [(HL, left), (DE, right)];
            let inputs = &inputs[..if needs == Needs::All { 2 } else { 1 }];
            self.prepare(inputs, |place| matches!(place, Place::Register(_)));
            self.now.registers = [Some(Operand::Temporary(to)), None, None];
            match (needs, right) {
                (Needs::HlAndDe, Operand::Constant(factor)) => {
                    (Register::HL, Source::Constant(factor))
                }
                _ => (Register::HL, Source::Register(Register::DE)),
            }
        };
        self.now.steps.push(Step::Calculate(rule, register, operand, declined));
    }
}
