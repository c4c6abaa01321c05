//! The routine that is being built, the place in it, and the meeting of paths that have parted.

use rustc_hash::FxHashMap;

use super::{
    Lowering,
    value::{Kind, NUMBER, Value, Want},
};
use crate::{
    compile::code::flow::{Action, Block, Exit, Flow, Operand, Question, Temporary},
    ir::Var,
};

/// How each variable is held.
pub(super) type Values = FxHashMap<Var, Value>;

pub(super) struct Cursor {
    pub flow: Flow,
    /// There is none after a step that does not come back.
    block: Option<usize>,
    pub values: Values,
    /// The global that the routine is part of, and whether it is that function itself.
    pub owner: Var,
    pub is_function: bool,
    pub heat: u32,
    temporaries: u32,
    line: u32,
}

/// A block that is still open, and what is known there.
pub(super) struct End {
    block: usize,
    values: Values,
    pub value: Value,
}

impl Cursor {
    pub fn new(owner: Var, heat: u32) -> Cursor {
        let flow = Flow { parameters: Vec::new(), blocks: vec![Block::default()] };
        let (block, values, is_function) = (Some(0), Values::default(), false);
        Cursor { flow, block, values, owner, is_function, heat, temporaries: 0, line: 0 }
    }

    pub fn is_unreachable(&self) -> bool {
        self.block.is_none()
    }

    pub fn is_cold(&self) -> bool {
        self.block.is_none_or(|block| self.flow.blocks[block].is_cold)
    }

    pub fn temporary(&mut self, is_raw: bool) -> Temporary {
        self.temporaries += 1;
        Temporary { number: self.temporaries, is_raw }
    }

    pub fn act(&mut self, action: Action) {
        if let Some(block) = self.block {
            self.flow.blocks[block].actions.push(action);
        }
    }

    pub fn last_action(&mut self) -> Option<&mut Action> {
        self.flow.blocks[self.block?].actions.last_mut()
    }

    /// Says how often the block at hand runs, whatever has led to it.
    pub fn set_cold(&mut self, is_cold: bool) {
        self.block.inspect(|&block| self.flow.blocks[block].is_cold = is_cold);
    }

    pub fn note_line(&mut self, line: u32) {
        if std::mem::replace(&mut self.line, line) != line {
            self.act(Action::Line(line));
        }
    }

    pub fn close(&mut self, exit: Exit) {
        if let Some(block) = self.block.take() {
            self.flow.blocks[block].exit = exit;
        }
    }

    /// Leaves the block open for later, with `value` as its result.
    pub fn end(&mut self, value: Value) -> Vec<End> {
        let end = |block| End { block, values: self.values.clone(), value };
        self.block.take().map(end).into_iter().collect()
    }

    pub fn resume(&mut self, end: End) -> Value {
        (self.block, self.values) = (Some(end.block), end.values);
        end.value
    }

    fn new_block(&mut self, is_cold: bool) -> usize {
        self.flow.blocks.push(Block { is_cold, ..Block::default() });
        self.flow.blocks.len() - 1
    }

    /// Ends the block with an `exit` to two others. It goes on in the first, and leaves the second,
    /// which may be `rare`, open with `value`.
    pub fn fork(
        &mut self,
        exit: impl FnOnce([usize; 2]) -> Exit,
        rare: bool,
        value: Value,
    ) -> Vec<End> {
        if self.is_unreachable() {
            return Vec::new();
        }
        let is_cold = self.is_cold();
        let blocks = [is_cold, is_cold || rare].map(|is_cold| self.new_block(is_cold));
        self.close(exit(blocks));
        self.block = Some(blocks[0]);
        vec![End { block: blocks[1], values: self.values.clone(), value }]
    }

    /// Goes on where the question has this `answer`, and gives the other way.
    pub fn assume(
        &mut self,
        question: Question,
        subject: Operand,
        answer: bool,
        rare: bool,
    ) -> Vec<End> {
        let exit = |[own, other]: [usize; 2]| {
            Exit::Branch(question, subject, if answer { [own, other] } else { [other, own] })
        };
        self.fork(exit, rare, Value::NOTHING)
    }
}

impl Lowering<'_> {
    /// Goes on from all of `ends` in one block, and gives their value, held as `want` asks. A variable
    /// that they hold in different ways is held as it was `before` they parted.
    pub(super) fn merge(&mut self, mut ends: Vec<End>, want: Want, before: &Values) -> Value {
        if ends.len() < 2 {
            self.at.block = None;
            return ends.pop().map_or(Value::NOTHING, |end| self.at.resume(end));
        }
        let kinds = ends.iter().map(|end| end.value.kind);
        let kind = kinds.max().expect("there are ends").min(Kind::Lazy);
        let kind = if want == Want::Open && kind != Kind::Number { Kind::Open } else { kind };
        let has_cells = want == Want::Cell && ends.iter().all(|end| end.value.cell.is_some());
        let is_cell = has_cells || (want == Want::Cell && kind != Kind::Number);
        let words = [self.at.temporary(false), self.at.temporary(kind != Kind::Open)];
        let mut values = before.clone();
        for (var, value) in &mut values {
            let first = ends[0].values.get(var);
            if ends.iter().all(|end| end.values.get(var) == first) {
                *value = first.copied().unwrap_or(*value);
            }
        }
        let mut jumps = Vec::new();
        for end in ends {
            let value = self.at.resume(end);
            let settings = match kind {
                _ if want == Want::Nothing => Vec::new(),
                _ if is_cell => vec![(words[0], self.cell(value))],
                Kind::Number => vec![(words[1], self.words(value)[1])],
                _ => words.into_iter().zip(self.words(value)).collect(),
            };
            jumps.extend(self.at.block.map(|block| (block, settings)));
        }
        let is_cold = jumps.iter().all(|jump| self.at.flow.blocks[jump.0].is_cold);
        let join = self.at.new_block(is_cold);
        for (block, settings) in jumps {
            self.at.flow.blocks[block].exit = Exit::Jump(join, settings);
        }
        (self.at.block, self.at.values) = (Some(join), values);
        let [first, second] = words.map(Operand::Temporary);
        match kind {
            _ if want == Want::Nothing => Value::NOTHING,
            _ if is_cell => Value::cell(first, kind),
            Kind::Number => Value::words([NUMBER, second], kind),
            _ => Value::words([first, second], kind),
        }
    }
}
