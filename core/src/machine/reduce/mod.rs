//! The inner loop: unwind the spine, find a rule, apply it.
//!
//! Plain rules are made from their equations at compile time, and the others are in `built_in`.
//! All write the same words in the same cells as `z80-target/asm/machine`.

mod big;
mod built_in;
mod data;

use super::memory::{ARGUMENT, CELL, Memory, Words, is_frame, is_pointer, tag_code};
use crate::spec::{Body, Device, Fault, MAX_ARITY, Part, RULE_CELLS, Rule, Tag, with_rules};

/// The whole state of a machine, beside its cells.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    /// What is being evaluated.
    pub word: usize,
    /// The cell above it, or the frame that waits for its value.
    pub link: usize,
    /// The first free cell.
    pub next: usize,
}

/// Why the loop has stopped.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// The fuel is used up.
    Fuel,
    /// The evaluation is over, and its value is `word`.
    Value,
    /// `P` was given 256.
    Halt,
    Fault(Fault),
    /// `P` has been applied, and this is its byte.
    Put(u8),
    /// `putError` has been applied, and this is its byte.
    PutError(u8),
    /// `G` has been applied, and the last cell waits for its number.
    Get,
    /// `operand` has been applied, and this is its number.
    Operand(u16),
    /// `device` has been applied, and the last cell waits for the result of this operation.
    Device(Device),
    /// A rule for big integers has been applied, and may have taken more cells than its fuel paid for.
    Big,
    /// Such a rule found too few free cells, and `word` is its root.
    NoRoom,
    /// `fail` has been applied.
    Fail,
}

/// What came of meeting an atom.
enum Step {
    /// A rule was applied.
    Reduced,
    /// Only the registers have moved on.
    Moved,
    /// `word` is a value, with whatever arguments are above it.
    Stuck,
    Exit(Exit),
}

/// The cells of a redex, innermost first, and then the link above them.
type Spine = [usize; MAX_ARITY + 1];

struct Reducer<'a, M> {
    memory: &'a mut M,
    word: usize,
    link: usize,
    next: usize,
}

/// Applies rules until `fuel`, which is not 0, runs out. There must be [`RULE_CELLS`] free cells for
/// each unit of it. `typed` makes it a fault to apply a number.
#[inline(never)]
pub(super) fn reduce<M: Memory>(
    memory: &mut M,
    registers: &mut Registers,
    fuel: &mut usize,
    typed: bool,
) -> Exit {
    let Registers { word, link, next } = *registers;
    assert!(*fuel > 0 && next + *fuel * CELL * usize::from(RULE_CELLS) <= memory.end());
    let (mut reducer, mut left) = (Reducer { memory, word, link, next }, *fuel);
    let exit = loop {
        let step = reducer.unwind(typed);
        let step = if let Step::Stuck = step { reducer.give_back() } else { step };
        match step {
            Step::Reduced => {
                left -= 1;
                if left == 0 {
                    break Exit::Fuel;
                }
            }
            Step::Moved | Step::Stuck => {}
            Step::Exit(exit) => break exit,
        }
    };
    *registers = Registers { word: reducer.word, link: reducer.link, next: reducer.next };
    *fuel = left
        - usize::from(matches!(
            exit,
            Exit::Put(_)
                | Exit::PutError(_)
                | Exit::Get
                | Exit::Operand(_)
                | Exit::Device(_)
                | Exit::Big
                | Exit::Fail
        ));
    exit
}

/// What `word` comes to when its indirections are skipped. A chain longer than the heap is a ring.
#[inline(always)]
pub(super) fn follow(memory: &impl Words, mut word: usize, next: usize) -> Result<usize, Fault> {
    let mut left = next;
    while let Some(target) = memory.under(memory.tag(Tag::Indirection), word) {
        word = target;
        left = left.checked_sub(CELL).ok_or(Fault::SelfReference)?;
    }
    Ok(word)
}

/// Turns the whole spine back, so that the cells are the term again.
pub(super) fn mend(memory: &mut impl Memory, Registers { mut word, mut link, .. }: Registers) {
    while is_pointer(link) {
        let above = memory.get(link);
        memory.set(link, word);
        word = if is_frame(link) { link - ARGUMENT } else { link };
        link = above;
    }
}

fn fault(fault: Fault) -> Step {
    Step::Exit(Exit::Fault(fault))
}

impl<M: Memory> Reducer<'_, M> {
    /// Goes down to the cell that holds the head, and acts on that.
    #[inline(always)]
    fn unwind(&mut self, typed: bool) -> Step {
        let mut function = self.word;
        if is_pointer(function) {
            function = self.memory.get(self.word);
        } else if is_frame(self.link) {
            return Step::Stuck;
        } else {
            self.climb();
        }
        while is_pointer(function) {
            let below = self.memory.get(function);
            // Three rules do most of the work, so we look for them one cell before the head. That saves
            // turning that cell's pointer round only to turn it back. A processor also predicts these
            // three tests better than it predicts one jump through a table.
            if !is_frame(self.link) {
                if below == self.memory.rule(Rule::B) {
                    return self.ahead::<{ Rule::B as usize }>(function);
                } else if below == self.memory.rule(Rule::C) {
                    return self.ahead::<{ Rule::C as usize }>(function);
                } else if below == self.memory.rule(Rule::S) {
                    return self.ahead::<{ Rule::S as usize }>(function);
                }
            }
            self.memory.set(self.word, self.link);
            (self.link, self.word) = (self.word, function);
            // It is read again, since a cell that is its own function has just changed.
            function = self.memory.get(self.word);
        }
        self.apply(function, typed)
    }

    /// Applies a plain rule of three arguments, to the cells `first`, `word` and `link`.
    #[inline(always)]
    fn ahead<const CODE: usize>(&mut self, first: usize) -> Step {
        let spine = [first, self.word, self.link, self.memory.get(self.link), 0, 0, 0];
        self.plain(&spine, 3, &const { Rule::ALL[CODE].body().unwrap() })
    }

    /// Puts `word` back where `link` points, and makes that place the word.
    #[inline(always)]
    fn climb(&mut self) {
        let above = self.memory.get(self.link);
        self.memory.set(self.link, self.word);
        self.word = self.link;
        self.link = above;
    }

    #[inline(always)]
    fn apply(&mut self, atom: usize, typed: bool) -> Step {
        const NUMBER: usize = tag_code(Tag::Number);
        const INDIRECTION: usize = tag_code(Tag::Indirection);
        const BIG: usize = tag_code(Tag::Big);
        const VARIABLE: usize = tag_code(Tag::Variable);
        macro_rules! dispatch {
            ($($rule:ident: $equation:literal,)*) => {
                match self.memory.code(atom) {
                    $(code if code == Rule::$rule as usize => self.rule::<{ Rule::$rule as usize }>(),)*
                    NUMBER if is_frame(self.link) => self.resume(),
                    NUMBER if typed => fault(Fault::NumberApplied),
                    NUMBER | VARIABLE => Step::Stuck,
                    INDIRECTION => self.skip(),
                    BIG => self.big_value(),
                    _ => fault(Fault::SelfReference),
                }
            };
        }
        with_rules!(dispatch)
    }

    /// Follows the indirection `word` to the cell that it stands for, and then points it straight at that
    /// cell. Without that short cut, a loop that passes a value along would add one indirection at each
    /// turn, and would take longer each time to reach the value.
    #[inline(always)]
    fn skip(&mut self) -> Step {
        match follow(self.memory, self.argument(self.word), self.next) {
            Ok(target) => {
                self.memory.set(self.word + ARGUMENT, target);
                self.word = target;
                Step::Moved
            }
            Err(ring) => fault(ring),
        }
    }

    /// Hands the value `word` to the frame `link`, and goes back to the rule that wanted it.
    #[inline(always)]
    fn resume(&mut self) -> Step {
        let value = self.word;
        self.climb();
        self.word -= ARGUMENT;
        if is_pointer(self.link) {
            return Step::Moved;
        }
        self.memory.set(self.word + ARGUMENT, self.link);
        self.word = value;
        Step::Exit(Exit::Value)
    }

    /// No rule applies, so the spine up to the nearest frame is a value, and is no number.
    #[inline(always)]
    fn give_back(&mut self) -> Step {
        while !is_frame(self.link) {
            self.climb();
        }
        let is_atom = !is_pointer(self.word);
        match self.resume() {
            Step::Moved if self.memory.get(self.word) == self.memory.rule(Rule::Seq) => {
                let root = self.link;
                self.link = self.memory.get(root);
                self.project(root, self.argument(root))
            }
            Step::Moved if !is_atom => self.wrong_operand(),
            step => step,
        }
    }

    /// A debug build keeps the rules apart, since one function of them all is slow to compile.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rule<const CODE: usize>(&mut self) -> Step {
        let arity = const { Rule::ALL[CODE].arity() };
        let mut spine: Spine = [self.word; MAX_ARITY + 1];
        spine[1] = self.link;
        for index in 1..arity {
            if is_frame(spine[index]) {
                return Step::Stuck;
            }
            spine[index + 1] = self.memory.get(spine[index]);
        }
        match const { Rule::ALL[CODE].body() } {
            Some(body) => self.plain(&spine, arity, &body),
            None => self.built_in::<CODE>(&spine).unwrap_or_else(|step| step),
        }
    }

    #[inline(always)]
    fn plain(&mut self, spine: &Spine, arity: usize, body: &Body) -> Step {
        let mut arguments = [0; MAX_ARITY];
        for index in 0..arity {
            arguments[index] = self.argument(spine[index]);
        }
        let root = self.leave(spine, arity);
        self.next += CELL * body.size();
        let mut cell = self.next;
        let word = |part| match part {
            Part::Argument(index) => arguments[index],
            Part::Cell(index) => self.next - CELL * (index + 1),
        };
        for &[function, argument] in body.cells() {
            cell -= CELL;
            self.memory.set_cell(cell, word(function), word(argument));
        }
        let Some((&last, others)) = body.spine().split_last() else {
            return self.project(root, arguments[body.head()]);
        };
        // The function word of a root above the first cell is still the link.
        if arity == 1 {
            self.memory.set(root, self.link);
        }
        self.memory.set(root + ARGUMENT, word(last));
        self.link = root;
        for &part in others.iter().rev() {
            cell -= CELL;
            self.memory.set_cell(cell, self.link, word(part));
            self.link = cell;
        }
        self.word = arguments[body.head()];
        Step::Reduced
    }

    /// Turns back the cells below the root, steps above it, and gives it.
    #[inline(always)]
    fn leave(&mut self, spine: &Spine, arity: usize) -> usize {
        for index in 2..arity {
            self.memory.set(spine[index - 1], spine[index - 2]);
        }
        self.link = spine[arity];
        spine[arity - 1]
    }

    /// The result is `word`.
    #[inline(always)]
    fn project(&mut self, root: usize, word: usize) -> Step {
        self.memory.set_cell(root, self.memory.tag(Tag::Indirection), word);
        self.word = word;
        Step::Reduced
    }

    /// The result is `function` applied to `argument`.
    #[inline(always)]
    fn call(&mut self, root: usize, function: usize, argument: usize) -> Step {
        self.memory.set_cell(root, self.link, argument);
        self.link = root;
        self.word = function;
        Step::Reduced
    }

    #[inline(always)]
    fn argument(&self, cell: usize) -> usize {
        self.memory.get(cell + ARGUMENT)
    }

    #[inline(always)]
    fn cell(&mut self, function: usize, argument: usize) -> usize {
        self.memory.set_cell(self.next, function, argument);
        self.next += CELL;
        self.next - CELL
    }
}
