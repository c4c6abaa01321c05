//! Arithmetic on integers of any size. It writes the same cells as
//! `z80-target/asm/machine/rules/big.asm`, which has a picture of them.
//!
//! An integer that does not fit a number cell is a chain of limbs under [`Tag::Big`]. A limb is
//! kept doubled, so that it is no pointer, and the atom that ends the chain is the sign.

use std::ops::{Add, Div, Mul, Rem, Sub};

use num_bigint::{BigInt, BigUint, Sign};

use super::memory::{ARGUMENT, CELL, Memory, is_pointer};
use crate::spec::{Fault, Rule, Tag};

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

/// The two integers that a rule works on.
pub(super) struct Operands(Operand, Operand);

impl Operands {
    /// From their cells.
    pub(super) fn new(memory: &impl Memory, a: usize, b: usize) -> Operands {
        Operands(integer(memory, a), integer(memory, b))
    }

    /// How many cells have to be free.
    pub(super) fn cells(&self) -> usize {
        self.0.limbs + self.1.limbs + EXTRA_CELLS
    }

    /// Gives the words of the result's own cell, and takes any others from `next`.
    pub(super) fn calculate<M: Memory>(
        &self,
        rule: Rule,
        memory: &mut M,
        next: &mut usize,
    ) -> Result<[usize; 2], Fault> {
        let Operands(a, b) = self;
        if matches!(rule, Rule::BigQuot | Rule::BigRem) && b.quick == Some(0) {
            return Err(Fault::DivisionByZero);
        }
        let may_grow = rule == Rule::BigMul && (a.limbs + b.limbs) * M::LIMB_BITS > QUICK_BITS;
        if let (Some(a), Some(b), false) = (a.quick, b.quick, may_grow) {
            return Ok(write_quick(memory, next, calculate(rule, a, b)));
        }
        let value = calculate(rule, whole(memory, a), whole(memory, b));
        Ok(match i128::try_from(&value) {
            Ok(value) => write_quick(memory, next, value),
            Err(_) => {
                let limbs = regroup(value.iter_u32_digits(), 32, M::LIMB_BITS);
                write_chain(memory, next, limbs.into_iter(), value.sign() == Sign::Minus)
            }
        })
    }
}

fn integer<M: Memory>(memory: &M, cell: usize) -> Operand {
    let chain = memory.get(cell + ARGUMENT);
    if memory.get(cell) == memory.tag(Tag::Number) {
        let value = (chain as u16).cast_signed();
        let (limbs, is_negative) = (1 + usize::from(value == i16::MIN), value < 0);
        return Operand { chain: cell, limbs, is_negative, quick: Some(value.into()) };
    }
    let (mut link, mut limbs, mut low) = (chain, 0, 0);
    while is_pointer(link) {
        if (limbs + 1) * M::LIMB_BITS <= QUICK_BITS {
            low |= ((memory.get(link + ARGUMENT) / 2) as i128) << (limbs * M::LIMB_BITS);
        }
        (link, limbs) = (memory.get(link), limbs + 1);
    }
    let is_negative = link == memory.tag(NEGATIVE);
    let quick = (limbs * M::LIMB_BITS <= QUICK_BITS).then(|| if is_negative { -low } else { low });
    Operand { chain, limbs, is_negative, quick }
}

fn whole<M: Memory>(memory: &M, operand: &Operand) -> BigInt {
    operand.quick.map(BigInt::from).unwrap_or_else(|| {
        let mut link = operand.chain;
        let limbs = (0..operand.limbs).map(|_| {
            let limb = memory.get(link + ARGUMENT) / 2;
            link = memory.get(link);
            limb as u32
        });
        let sign = if operand.is_negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, BigUint::new(regroup(limbs, M::LIMB_BITS, 32)))
    })
}

fn write_quick<M: Memory>(memory: &mut M, next: &mut usize, value: i128) -> [usize; 2] {
    if let Ok(small) = i16::try_from(value) {
        return [memory.tag(Tag::Number), small.cast_unsigned().into()];
    }
    let rests = std::iter::successors(Some(value.unsigned_abs()), |rest| {
        Some(rest >> M::LIMB_BITS).filter(|&rest| rest != 0)
    });
    write_chain(memory, next, rests.map(|rest| rest as u32 & ((1 << M::LIMB_BITS) - 1)), value < 0)
}

fn write_chain(
    memory: &mut impl Memory,
    next: &mut usize,
    limbs: impl Iterator<Item = u32>,
    is_negative: bool,
) -> [usize; 2] {
    let chain = *next;
    for limb in limbs {
        memory.set_cell(*next, *next + CELL, 2 * limb as usize);
        *next += CELL;
    }
    memory.set(*next - CELL, memory.tag(if is_negative { NEGATIVE } else { POSITIVE }));
    [memory.tag(Tag::Big), chain]
}
