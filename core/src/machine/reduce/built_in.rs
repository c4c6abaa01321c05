//! The rules whose equations have operands or braces: arithmetic, input, output and fixed points.

use super::{Exit, Reducer, Spine, Step, fault};
use crate::{
    machine::memory::{ARGUMENT, Memory, Wide, is_pointer},
    spec::{self, Answer, END_OF_TEXT, Fault, MAX_ARITY, Rule, Tag, with_rules},
};

/// A rule with all of its arguments.
pub(super) struct Redex<'a> {
    pub(super) rule: Rule,
    pub(super) arity: usize,
    pub(super) spine: &'a Spine,
    /// Whether the first argument is no operand, and so takes the answer of arithmetic.
    has_continuation: bool,
    /// The values of the arguments that have a `!`, in order.
    pub(super) operands: [usize; MAX_ARITY],
}

/// What a rule does once its operands are numbers.
type Action<R> = fn(&mut R, &Redex) -> Step;

macro_rules! require_actions {
    ($($rule:ident: $equation:literal,)*) => {$(
        const _: () = assert!(
            Rule::$rule.body().is_some() || Reducer::<Wide>::action(Rule::$rule).is_some(),
            concat!(stringify!($rule), " needs an arm in `Rule::calculate`, or else in `action`"),
        );
    )*};
}
with_rules!(require_actions);

impl<M: Memory> Reducer<'_, M> {
    const fn action(rule: Rule) -> Option<Action<Self>> {
        Some(match rule {
            Rule::Y => Self::unfold,
            Rule::Knot => Self::knot,
            Rule::Get => Self::get,
            Rule::Put => Self::put,
            Rule::Fail => Self::fail,
            Rule::Seq => Self::take_last,
            Rule::Church => Self::church,
            Rule::Bits => Self::bits,
            Rule::First => |reducer, redex| reducer.select(redex, Rule::K),
            Rule::Second => |reducer, redex| reducer.select(redex, Rule::F),
            Rule::Pick => Self::pick,
            Rule::IsList => Self::is_list,
            Rule::Set => Self::set,
            Rule::PutError => Self::put_error,
            Rule::Operand => Self::keep_operand,
            Rule::Device => Self::device,
            _ if rule.is_big() => Self::big,
            _ if rule.is_arithmetic() => Self::arithmetic,
            _ => return None,
        })
    }

    /// Applies the rule `CODE`. The error is the step to take for want of an operand.
    #[inline(always)]
    pub(super) fn built_in<const CODE: usize>(&mut self, spine: &Spine) -> Result<Step, Step> {
        let (rule, arity, strictness) =
            const { (Rule::ALL[CODE], Rule::ALL[CODE].arity(), Rule::ALL[CODE].strictness()) };
        let Some(action) = (const { Self::action(Rule::ALL[CODE]) }) else {
            unreachable!("`require_actions` has seen to it")
        };
        let (has_continuation, operands) = (!strictness[0] && !rule.has_fallback(), [0; MAX_ARITY]);
        let mut redex = Redex { rule, arity, spine, has_continuation, operands };
        // These are the rules whose operands may be combinators.
        match rule {
            Rule::Seq if !is_pointer(self.argument(spine[0])) => {
                return Ok(self.take_last(&redex));
            }
            Rule::Equal | Rule::Eq | Rule::Ne if !is_pointer(self.argument(spine[arity - 2])) => {
                return self.compare_atoms(&redex);
            }
            _ => {}
        }
        let mut count = 0;
        // A loop over a range is unrolled, and one over a filter is not.
        #[allow(clippy::needless_range_loop)]
        for index in 0..arity {
            if strictness[index] && !(rule.is_big() && self.holds_big(spine[index])) {
                if rule.has_fallback() && !is_pointer(self.argument(spine[index])) {
                    return Ok(self.give(&redex, Answer::Declined));
                }
                redex.operands[count] = self.operand(spine, index)?;
                count += 1;
            }
        }
        Ok(action(self, &redex))
    }

    #[inline(always)]
    fn unfold(&mut self, &Redex { spine, .. }: &Redex) -> Step {
        self.link = self.cell(self.link, spine[0]);
        self.word = self.argument(spine[0]);
        Step::Reduced
    }

    #[inline(always)]
    fn knot(&mut self, &Redex { spine, .. }: &Redex) -> Step {
        self.call(spine[0], self.argument(spine[0]), spine[0])
    }

    #[inline(always)]
    fn get(&mut self, &Redex { spine, .. }: &Redex) -> Step {
        let byte = self.cell(self.memory.tag(Tag::Number), 0);
        self.call(spine[0], self.argument(spine[0]), byte);
        Step::Exit(Exit::Get)
    }

    #[inline(always)]
    fn put(&mut self, &Redex { spine, arity, operands: [byte, ..], .. }: &Redex) -> Step {
        if byte == usize::from(END_OF_TEXT) {
            return Step::Exit(Exit::Halt);
        }
        let root = self.leave(spine, arity);
        self.project(root, self.argument(spine[0]));
        Step::Exit(Exit::Put(byte as u8))
    }

    #[inline(always)]
    fn fail(&mut self, redex: &Redex) -> Step {
        self.take_last(redex);
        Step::Exit(Exit::Fail)
    }

    #[inline(always)]
    fn take_last(&mut self, &Redex { spine, arity, .. }: &Redex) -> Step {
        let root = self.leave(spine, arity);
        self.project(root, self.argument(root))
    }

    #[inline(always)]
    fn church(&mut self, redex: &Redex) -> Step {
        let &Redex { spine, arity, operands: [count, ..], .. } = redex;
        let (function, base) = (self.argument(spine[1]), self.argument(spine[2]));
        if function == self.memory.rule(Rule::Inc) && count > 0 {
            return match self.operand(spine, 2) {
                Ok(base) => self.give(redex, spec::count(count.saturating_add(base))),
                Err(step) => step,
            };
        }
        let root = self.leave(spine, arity);
        if count == 0 {
            return self.project(root, base);
        }
        let count = self.cell(self.memory.tag(Tag::Number), count - 1);
        let numeral = self.cell(self.memory.rule(Rule::Church), count);
        let power = self.cell(numeral, function);
        let rest = self.cell(power, base);
        self.call(root, function, rest)
    }

    #[inline(always)]
    fn bits(&mut self, &Redex { spine, operands: [state, ..], .. }: &Redex) -> Step {
        let [taken, byte] = (state as u16).to_be_bytes();
        let (taken, root) = (taken.wrapping_add(1), spine[1]);
        let state = u16::from_be_bytes([taken, byte << 1]);
        let state = self.cell(self.memory.tag(Tag::Number), state.into());
        let rest = self.cell(self.memory.rule(Rule::Bits), state);
        let [zero, one] = [Rule::K, Rule::F].map(|rule| self.memory.rule(rule));
        self.word = self.argument(root);
        self.memory.set(root + ARGUMENT, if taken % 8 == 0 { one } else { rest });
        self.link = self.cell(root, if byte < 0x80 { zero } else { one });
        Step::Reduced
    }

    #[inline(always)]
    fn arithmetic(&mut self, redex: &Redex) -> Step {
        let [a, b, c, d, e, f] = redex.operands;
        let operands = [a as u16, b as u16, c as u16, d as u16, e as u16, f as u16];
        self.give(redex, redex.rule.calculate(operands).expect("the rule is arithmetic"))
    }

    /// A test of equality whose first operand is a combinator.
    #[inline(always)]
    fn compare_atoms(&mut self, redex: &Redex) -> Result<Step, Step> {
        let &Redex { rule, spine, arity, .. } = redex;
        let (left, right) = (self.argument(spine[arity - 2]), self.argument(spine[arity - 1]));
        if is_pointer(right) {
            self.operand(spine, arity - 1)?;
            return Err(fault(Fault::NotANumber));
        }
        Ok(self.give(redex, Answer::Truth((left == right) != (rule == Rule::Ne))))
    }

    /// Makes `answer` the result, or hands it to the continuation, unless that is `I`.
    #[inline(always)]
    fn give(&mut self, redex: &Redex, answer: Answer) -> Step {
        let (continuation, number) = (self.argument(redex.spine[0]), self.memory.tag(Tag::Number));
        let is_bare = !redex.has_continuation || continuation == self.memory.rule(Rule::I);
        match answer {
            Answer::Fault(reason) => fault(reason),
            Answer::Declined => {
                let root = self.leave(redex.spine, redex.arity);
                self.decline(redex.spine[1], root)
            }
            Answer::Truth(truth) => {
                let root = self.leave(redex.spine, redex.arity);
                let truth = self.memory.rule(if truth { Rule::K } else { Rule::F });
                if is_bare {
                    self.project(root, truth)
                } else {
                    self.call(root, continuation, truth)
                }
            }
            Answer::Number(value) => {
                let root = self.leave(redex.spine, redex.arity);
                if is_bare {
                    self.memory.set_cell(root, number, value.into());
                    self.word = root;
                    return Step::Reduced;
                }
                let value = self.cell(number, value.into());
                self.call(root, continuation, value)
            }
        }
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
