//! The rules whose equations have operands or braces: arithmetic, input, output and fixed points.

use super::{Exit, Reducer, Spine, Step, fault};
use crate::{
    machine::memory::{ARGUMENT, Memory, is_pointer},
    spec::{END_OF_TEXT, Fault, MSK_MAX, Rule, Tag},
};

impl<M: Memory> Reducer<'_, M> {
    /// Applies `rule`. The error is the step to take for want of an operand.
    #[inline(always)]
    pub(super) fn built_in(
        &mut self,
        rule: Rule,
        spine: &Spine,
        arity: usize,
    ) -> Result<Step, Step> {
        let (first, number) = (self.argument(spine[0]), self.memory.tag(Tag::Number));
        Ok(match rule {
            Rule::Y => {
                self.link = self.cell(self.link, spine[0]);
                self.word = first;
                Step::Reduced
            }
            Rule::Knot => self.call(spine[0], first, spine[0]),
            Rule::Get => {
                let byte = self.cell(number, 0);
                self.call(spine[0], first, byte);
                Step::Exit(Exit::Get)
            }
            Rule::Put => {
                let byte = self.operand(spine, 1)?;
                if byte == usize::from(END_OF_TEXT) {
                    return Ok(Step::Exit(Exit::Halt));
                }
                let root = self.leave(spine, arity);
                self.project(root, first);
                Step::Exit(Exit::Put(byte as u8))
            }
            Rule::Fail => {
                self.project(spine[0], first);
                Step::Exit(Exit::Fail)
            }
            Rule::Seq => {
                if is_pointer(first) {
                    self.operand(spine, 0)?;
                }
                let root = self.leave(spine, arity);
                self.project(root, self.argument(root))
            }
            Rule::Church => {
                let count = self.operand(spine, 0)?;
                let (function, base) = (self.argument(spine[1]), self.argument(spine[2]));
                let root = self.leave(spine, arity);
                if count == 0 {
                    return Ok(self.project(root, base));
                }
                let count = self.cell(number, count - 1);
                let numeral = self.cell(self.memory.rule(Rule::Church), count);
                let power = self.cell(numeral, function);
                let rest = self.cell(power, base);
                self.call(root, function, rest)
            }
            _ => self.arithmetic(rule, spine, arity)?,
        })
    }

    /// A rule whose last two arguments are operands. A third, before them, is the continuation.
    #[inline(always)]
    fn arithmetic(&mut self, rule: Rule, spine: &Spine, arity: usize) -> Result<Step, Step> {
        let (left, right) = (self.argument(spine[arity - 2]), self.argument(spine[arity - 1]));
        let answer = if matches!(rule, Rule::Equal | Rule::Eq | Rule::Ne) && !is_pointer(left) {
            if is_pointer(right) {
                self.operand(spine, arity - 1)?;
                return Err(fault(Fault::NotANumber));
            }
            Answer::Truth((left == right) != (rule == Rule::Ne))
        } else {
            let (a, b) = (self.operand(spine, arity - 2)?, self.operand(spine, arity - 1)?);
            calculate(rule, a as u16, b as u16).ok_or(fault(Fault::DivisionByZero))?
        };
        let continuation = self.argument(spine[0]);
        let is_bare = arity == 2 || continuation == self.memory.rule(Rule::I);
        let (root, number) = (self.leave(spine, arity), self.memory.tag(Tag::Number));
        Ok(match answer {
            Answer::Truth(truth) => {
                let truth = self.memory.rule(if truth { Rule::K } else { Rule::F });
                if is_bare {
                    self.project(root, truth)
                } else {
                    self.call(root, continuation, truth)
                }
            }
            Answer::Number(value) if is_bare => {
                self.memory.set_cell(root, number, value.into());
                self.word = root;
                Step::Reduced
            }
            Answer::Number(value) => {
                let value = self.cell(number, value.into());
                self.call(root, continuation, value)
            }
        })
    }

    /// The number in the cell `spine[index]`. If it is yet to be evaluated, the cell becomes a frame.
    #[inline(always)]
    fn operand(&mut self, spine: &Spine, index: usize) -> Result<usize, Step> {
        let word = self.argument(spine[index]);
        if let Some(value) = self.memory.under(self.memory.tag(Tag::Number), word) {
            return Ok(value);
        }
        if !is_pointer(word) {
            return Err(fault(Fault::NotANumber));
        }
        for below in 0..index {
            self.memory.set(spine[below + 1], spine[below]);
        }
        self.link = spine[index] + ARGUMENT;
        self.memory.set(self.link, spine[index + 1]);
        self.word = word;
        Err(Step::Moved)
    }
}

enum Answer {
    Number(u16),
    Truth(bool),
}

/// What is in a rule's braces, or nothing after a division by zero.
#[inline(always)]
fn calculate(rule: Rule, a: u16, b: u16) -> Option<Answer> {
    use Answer::{Number, Truth};
    let (x, y) = (a.cast_signed(), b.cast_signed());
    Some(match rule {
        Rule::Plus => Number(a.wrapping_add(b) & MSK_MAX),
        Rule::Minus => Number(a.wrapping_sub(b) & MSK_MAX),
        Rule::Times => Number(a.wrapping_mul(b) & MSK_MAX),
        Rule::Divide => Number(a.checked_div(b)?),
        Rule::Less => Truth(a < b),
        Rule::Add => Number(a.wrapping_add(b)),
        Rule::Sub => Number(a.wrapping_sub(b)),
        Rule::Mul => Number(a.wrapping_mul(b)),
        Rule::Div | Rule::Mod if b == 0 => return None,
        Rule::Div => Number(x.wrapping_div(y).cast_unsigned()),
        Rule::Mod => Number(x.wrapping_rem(y).cast_unsigned()),
        Rule::Equal | Rule::Eq => Truth(a == b),
        Rule::Ne => Truth(a != b),
        Rule::Lt => Truth(x < y),
        Rule::Le => Truth(x <= y),
        Rule::Gt => Truth(x > y),
        Rule::Ge => Truth(x >= y),
        _ => unreachable!("{rule:?} is neither plain nor built in"),
    })
}
