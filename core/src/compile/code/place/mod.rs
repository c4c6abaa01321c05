//! Puts the temporaries of a flow graph in registers, and gives the steps of each block.
//!
//! On a Z80 the cheapest way to keep a word is `push` and `pop`. So a temporary that has to outlive a
//! call, or has to make way, goes on the stack, with the one that is needed soonest on top. It comes
//! back when it is next used. The first way into a block settles where everything is there.

mod holdings;
mod liveness;
mod registers;
mod shuffle;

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
