//! The rules for integers of any size. They write the same cells as
//! `z80-target/asm/machine/rules/big.asm`, which has a picture of them.
//!
//! An integer that does not fit a number cell is a chain of limbs under [`Tag::Big`]. A limb is
//! kept doubled, so that it is no pointer, and the atom that ends the chain is the sign.

use std::ops::{Add, Div, Mul, Rem, Sub};

use num_bigint::{BigInt, BigUint, Sign};

use super::{Exit, Reducer, Step, built_in::Redex, fault};
use crate::{
    machine::memory::{ARGUMENT, CELL, Memory, is_frame, is_pointer},
    spec::{Fault, Rule, Tag},
};

const POSITIVE: Tag = Tag::End;
const NEGATIVE: Tag = Tag::Done;
/// What a rule needs beyond a cell for each limb of its operands. A Z80 works in that room.
const EXTRA_CELLS: usize = 2;
/// Operands of up to this many bits are worked on in an `i128`, with no allocation.
const QUICK_BITS: usize = 126;

struct Operand {
    /// The first cell of its chain, if it is no number cell.
    chain: usize,
    limbs: usize,
    is_negative: bool,
    /// Its value, if that has no more than [`QUICK_BITS`].
    quick: Option<i128>,
}

/// What the braces of `rule` come to.
fn calculate<T>(rule: Rule, a: T, b: T) -> T
where
    T: Ord + From<i8> + Add<Output = T> + Sub<Output = T>,
    T: Mul<Output = T> + Div<Output = T> + Rem<Output = T>,
{
    match rule {
        Rule::BigAdd => a + b,
        Rule::BigSub => a - b,
        Rule::BigMul => a * b,
        Rule::BigQuot => a / b,
        Rule::BigRem => a % b,
        _ => T::from(a.cmp(&b) as i8),
    }
}

/// Cuts a row of digits of `from` bits, low first, into digits of `to` bits.
fn regroup(digits: impl Iterator<Item = u32>, from: usize, to: usize) -> Vec<u32> {
    let mut cut = Vec::with_capacity(digits.size_hint().0 * from / to + 1);
    let (mut held, mut count) = (0u64, 0);
    for digit in digits {
        held |= u64::from(digit) << count;
        count += from;
        while count >= to {
            cut.push((held & ((1 << to) - 1)) as u32);
            (held, count) = (held >> to, count - to);
        }
    }
    cut.push(held as u32);
    while cut.last() == Some(&0) {
        cut.pop();
    }
    cut
}

/// Whether `frame` belongs to one of these rules.
fn is_waited_for(memory: &impl Memory, frame: usize) -> bool {
    let function = memory.get(frame - ARGUMENT);
    let head = if is_pointer(function) { memory.get(function) } else { function };
    !is_pointer(head) && Rule::ALL.get(memory.code(head)).is_some_and(|rule| rule.is_big())
}

impl<M: Memory> Reducer<'_, M> {
    /// Applies one of these rules, or asks for room. Either way the fuel must be worked out anew.
    #[inline(always)]
    pub(super) fn big(&mut self, &Redex { rule, spine, .. }: &Redex) -> Step {
        let root = self.leave(spine, 2);
        self.memory.set(root, spine[0]);
        self.word = root;
        // The work is done on a copy, so that the loop's own registers stay out of memory.
        let mut copy = Reducer { memory: &mut *self.memory, word: root, link: 0, next: self.next };
        let step = copy.overwrite_root(rule).map_or_else(fault, Step::Exit);
        self.next = copy.next;
        step
    }

    /// Whether the argument of `cell` is an integer that is no number.
    #[inline(always)]
    pub(super) fn holds_big(&self, cell: usize) -> bool {
        self.memory.under(self.memory.tag(Tag::Big), self.argument(cell)).is_some()
    }

    /// The big integer `word` is an operand to these rules, and just a value to any other.
    #[inline(always)]
    pub(super) fn big_value(&mut self) -> Step {
        if is_frame(self.link) && is_waited_for(self.memory, self.link) {
            self.resume()
        } else {
            Step::Stuck
        }
    }

    #[inline(never)]
    fn overwrite_root(&mut self, rule: Rule) -> Result<Exit, Fault> {
        let (a, b) = (self.integer(self.memory.get(self.word)), self.integer(self.word));
        let cells = a.limbs + b.limbs + EXTRA_CELLS;
        if self.next + CELL * cells > self.memory.end() {
            return Ok(Exit::NoRoom);
        } else if matches!(rule, Rule::BigQuot | Rule::BigRem) && b.quick == Some(0) {
            return Err(Fault::DivisionByZero);
        }
        let may_grow = rule == Rule::BigMul && (a.limbs + b.limbs) * M::LIMB_BITS > QUICK_BITS;
        if let (Some(a), Some(b), false) = (a.quick, b.quick, may_grow) {
            self.write_quick(calculate(rule, a, b));
            return Ok(Exit::Big);
        }
        let value = calculate(rule, self.whole(&a), self.whole(&b));
        match i128::try_from(&value) {
            Ok(value) => self.write_quick(value),
            Err(_) => {
                let limbs = regroup(value.iter_u32_digits(), 32, M::LIMB_BITS);
                self.write_chain(limbs.into_iter(), value.sign() == Sign::Minus);
            }
        }
        Ok(Exit::Big)
    }

    /// The argument of `cell`.
    fn integer(&self, cell: usize) -> Operand {
        let word = self.argument(cell);
        if let Some(number) = self.memory.under(self.memory.tag(Tag::Number), word) {
            let value = (number as u16).cast_signed();
            let (limbs, is_negative) = (1 + usize::from(value == i16::MIN), value < 0);
            return Operand { chain: word, limbs, is_negative, quick: Some(value.into()) };
        }
        let chain = self.argument(word);
        let (mut link, mut limbs, mut low) = (chain, 0, 0);
        while is_pointer(link) {
            if (limbs + 1) * M::LIMB_BITS <= QUICK_BITS {
                low |= ((self.argument(link) / 2) as i128) << (limbs * M::LIMB_BITS);
            }
            (link, limbs) = (self.memory.get(link), limbs + 1);
        }
        let is_negative = link == self.memory.tag(NEGATIVE);
        let quick =
            (limbs * M::LIMB_BITS <= QUICK_BITS).then(|| if is_negative { -low } else { low });
        Operand { chain, limbs, is_negative, quick }
    }

    fn whole(&self, operand: &Operand) -> BigInt {
        operand.quick.map(BigInt::from).unwrap_or_else(|| {
            let mut link = operand.chain;
            let limbs = (0..operand.limbs).map(|_| {
                let limb = self.memory.get(link + ARGUMENT) / 2;
                link = self.memory.get(link);
                limb as u32
            });
            let sign = if operand.is_negative { Sign::Minus } else { Sign::Plus };
            BigInt::from_biguint(sign, BigUint::new(regroup(limbs, M::LIMB_BITS, 32)))
        })
    }

    fn write_quick(&mut self, value: i128) {
        if let Ok(small) = i16::try_from(value) {
            let number = self.memory.tag(Tag::Number);
            return self.memory.set_cell(self.word, number, small.cast_unsigned().into());
        }
        let rests = std::iter::successors(Some(value.unsigned_abs()), |rest| {
            Some(rest >> M::LIMB_BITS).filter(|&rest| rest != 0)
        });
        self.write_chain(rests.map(|rest| rest as u32 & ((1 << M::LIMB_BITS) - 1)), value < 0);
    }

    fn write_chain(&mut self, limbs: impl Iterator<Item = u32>, is_negative: bool) {
        self.memory.set_cell(self.word, self.memory.tag(Tag::Big), self.next);
        for limb in limbs {
            self.cell(self.next + CELL, 2 * limb as usize);
        }
        let sign = self.memory.tag(if is_negative { NEGATIVE } else { POSITIVE });
        self.memory.set(self.next - CELL, sign);
    }
}
