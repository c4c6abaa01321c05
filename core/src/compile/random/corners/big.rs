//! Integers of any size.

use super::{Corner, ITEMS, among, number, squared, times};
use crate::{
    compile::random::{
        maker::Maker,
        tree::{Tree, call, lambda},
    },
    spec::{Rule, Rule::*},
};

impl Maker {
    /// Arithmetic whose result is 0, or lies about the edge of a number cell.
    pub(super) fn big_edge(&mut self) -> Tree {
        let low = number(self.one_of([0, 0, 0, 1, 0x80, 0x100, 0x4000]));
        let high = number(self.one_of([1, 1, 1, 2, 0x81, -1]));
        let edge = call(BigSub, [call(BigMul, [high, number(-0x8000)]), low]);
        match self.random.u32(..5) {
            0 => call(W, [self.one_of([BigCompare, BigSub, BigQuot]).into(), edge]),
            1 => call(BigMul, [edge, number(self.one_of([0, 1, -1]))]),
            2 => call(BigCompare, [edge, self.limbs(2)]),
            3 => call(AddOr, [BigAdd.into(), self.literal(), edge]),
            _ => self.big_arithmetic(),
        }
    }

    /// A number that is squared until a small heap has no room for that.
    pub(super) fn squares(&mut self, round: u64) -> Corner {
        let base = number(self.random.i32(0x4000..0x8000));
        let free_cells = if round.is_multiple_of(2) { 40..200 } else { 200..330 };
        Corner::from(squared(9, base)).with_free(free_cells)
    }

    /// Sums that often find too few free cells, with other work and its collections between them.
    pub(super) fn short_of_room(&mut self) -> Corner {
        let row = |[long]: [Tree; 1]| {
            self.row(8, |maker| {
                let work = times(maker.random.u16(..80), I.into()).to(K.into());
                call(Seq, [call(BigAdd, [long.clone(), long.clone()]), work])
            })
        };
        Corner::from(lambda(row, b'1').to(squared(5, number(0x7FFF)))).with_free(150..300)
    }

    /// Arithmetic on long operands. In one round of four they have 128 to 258 limbs, where a size
    /// or a count outgrows its low byte.
    pub(super) fn long_arithmetic(&mut self, round: u64) -> Corner {
        if !round.is_multiple_of(4) {
            return Corner { lockstep: true, ..self.row(ITEMS, Maker::hard_division).into() };
        }
        let (largest, small) = (|| number(0x7FFF), number(self.random.i32(2..9)));
        let mut row = |[a, b]: [Tree; 2]| {
            let square = |[square]: [Tree; 1]| {
                let negated = call(BigSub, [small.clone(), square.clone()]);
                call(Seq, [negated, call(BigAdd, [square.clone(), square])])
            };
            let items = [
                call(BigSub, [b.clone(), b.clone()]),
                call(BigAdd, [a.clone(), small.clone()]),
                call(BigMul, [small.clone(), b.clone()]),
                call(BigQuot, [b.clone(), small.clone()]),
                call(BigRem, [call(BigMul, [b.clone(), largest()]), b.clone()]),
                call(BigRem, [small.clone(), b.clone()]),
                lambda(square, b'3').to(call(BigMul, [b.clone(), b])),
            ];
            items.into_iter().fold(self.letter(), Tree::to)
        };
        let longer = call(BigMul, [largest()]);
        let term = call(S, [lambda(&mut row, b'1'), longer, squared(7, largest())]);
        Corner { lockstep: true, ..Corner::from(term).with_free(1000..1200) }
    }

    /// A division whose divisor's top limb says little, so that an estimate leans on the next.
    fn hard_division(&mut self) -> Tree {
        let shifted =
            |high, low| call(BigSub, [number(low), call(BigMul, [high, number(-0x8000)])]);
        let top = number(self.one_of([1, 1, 2, 0x7FFF]));
        let divisor = (0..self.random.u32(1..4))
            .fold(top, |high, _| shifted(high, self.random.i32(0..0x8000)));
        let dividend = match self.random.bool() {
            true => self.limbs(6),
            false => call(BigSub, [call(BigMul, [divisor.clone(), number(-0x8000)]), number(-1)]),
        };
        call(self.one_of([BigQuot, BigRem]), [dividend, divisor])
    }

    /// A big integer where it does not belong, or a rule for them with an operand that will not do.
    pub(super) fn big_mistake(&mut self) -> Tree {
        let big = squared(1, number(self.random.i32(200..0x8000)));
        let wrong = match self.random.u32(..4) {
            0 => self.any(|_| true).into(),
            1 => big.clone().to(number(1)),
            _ => call(self.any(|rule| rule.arity() > 1), [number(1)]),
        };
        let rule = self.any(Rule::is_big);
        let mistake = match self.random.u32(..6) {
            0 => call(rule, [wrong, big.clone()]),
            1 => call(rule, [big.clone(), wrong]),
            2 | 3 => call(self.one_of([BigQuot, BigRem]), [big.clone(), call(I, [number(0)])]),
            _ => {
                let rule = self.any(|rule| rule.strictness().contains(&true) && !rule.is_big());
                (0..rule.arity()).fold(rule.into(), |tree: Tree, _| tree.to(big.clone()))
            }
        };
        // One that is applied is a value, whatever the cells beside its spine may hold.
        let beside = |rule: Rule| call(S, [C.into(), K.into(), rule.into(), big.clone()]);
        let applied = [
            big.clone().to(K.into()),
            beside(rule),
            call(S, [call(K, [big.clone()]), I.into(), rule.into()]),
        ];
        let row =
            applied.into_iter().fold(self.letter(), |row, it| row.to(call(Seq, [it, K.into()])));
        among(&self.most_rules(), row.to(call(I, [mistake]).to(K.into())))
    }
}
