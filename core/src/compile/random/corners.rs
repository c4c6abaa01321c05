//! Programs that each dwell on one family of rules, to reach the paths that chance seldom takes.

use super::{
    maker::Maker,
    tree::{Tree, call, lambda},
};
use crate::{
    compile::Style,
    spec::{END_OF_TEXT, Rule, Rule::*},
};

/// How many items most of them have.
const ITEMS: usize = 24;

fn number(value: i32) -> Tree {
    Tree::Number(value as u16)
}

/// `base` squared so many times, which doubles its limbs each time.
fn squared(times: u16, base: Tree) -> Tree {
    call(Church, [Tree::Number(times), call(W, [BigMul.into()]), base])
}

/// The rules that every machine has, that end when they are applied, and that leave the output alone.
fn tame_rules() -> impl Iterator<Item = Rule> {
    Rule::ALL.iter().copied().filter(|rule| !matches!(rule, Y | Knot | Fail | Device))
}

impl Maker {
    /// The program of the family `kind`, which may be any number.
    pub(super) fn corner(&mut self, kind: u64) -> (Tree, Style) {
        match kind % 12 {
            0 => (self.row(ITEMS, Maker::mutable_data), Style::Graph),
            1 => (self.near_misses(), Style::Graph),
            2 => (self.row(2 * ITEMS, Maker::checked_edge), Style::Graph),
            3 => (self.row(ITEMS, Maker::big_edge), Style::Graph),
            4 => (self.row(2, |maker| maker.long_arithmetic(4..7)), Style::Graph),
            5 if (kind / 12).is_multiple_of(4) => {
                (self.row(6, Maker::longest_arithmetic), Style::Graph)
            }
            5 | 6 => (self.big_mistake(), Style::Graph),
            7 => {
                let mistake = self.mistake();
                (self.among_rules(mistake), Style::Graph)
            }
            8 | 9 => (self.selections(), Style::Text),
            10 => (self.row(5 * ITEMS, Maker::successor), Style::Ski),
            _ => self.long_run(),
        }
    }

    /// A free variable with items as its arguments, which are evaluated in turn.
    fn row(&mut self, count: usize, item: impl Fn(&mut Maker) -> Tree) -> Tree {
        (0..count).fold(self.letter(), |row, _| row.to(item(self)))
    }

    /// `tree`, in an image that has most rules, at addresses that change from one to the next.
    fn among_rules(&mut self, tree: Tree) -> Tree {
        let others = tame_rules().filter(|_| self.random.u32(..8) > 0);
        call(K, [tree, others.fold(K.into(), |all: Tree, rule| all.to(rule.into()))])
    }

    fn mutable_data(&mut self) -> Tree {
        let value = match self.random.u32(..6) {
            0 => K.into(),
            1 => call(J, [self.letter()]),
            2 => call(Cons, [self.letter(), self.letter()]),
            _ => self.value(),
        };
        match self.random.u32(..5) {
            0 | 1 => call(Set, [self.literal(), self.letter(), value]),
            2 | 3 => call(IsList, [value]),
            _ => {
                let count = number(self.one_of([0, 1, 256, 512]));
                let start = if matches!(count, Tree::Number(0)) { value } else { self.literal() };
                call(Church, [count, Inc.into(), call(I, [start])])
            }
        }
    }

    /// Each rule where a routine looks for one in particular. Some share a byte of its address.
    fn near_misses(&mut self) -> Tree {
        let rules: Vec<_> = tame_rules().filter(|_| self.random.u32(..8) > 0).collect();
        let items = rules.into_iter().map(|rule| {
            let numeral = call(Church, [number(1), rule.into(), number(5)]);
            let cell = call(Set, [K.into(), numeral, call(rule, [F.into()])]);
            call(Seq, [call(Set, [K.into(), cell, rule.into()]), K.into()])
        });
        items.fold(self.letter(), Tree::to)
    }

    /// Checked arithmetic on operands whose product is near the greatest, or that are no numbers.
    fn checked_edge(&mut self) -> Tree {
        let small = self.random.i32(1..400);
        let large = self.one_of([0x7FFF, 0x8000, 0x8001, 0x8100, 0xFFFF, 0x10000]) / small;
        let [a, b] = [small, large].map(|operand| match self.random.u32(..12) {
            0 => self.value(),
            1 | 2 => self.literal(),
            3..7 => number(-operand),
            _ => number(operand),
        });
        let rule = if self.random.bool() { MulOr } else { self.any(Rule::has_fallback) };
        let (a, b) = if self.random.bool() { (a, b) } else { (b, a) };
        call(rule, [self.letter(), a, b])
    }

    /// Big arithmetic whose result is 0, or lies about the edge of a number cell.
    fn big_edge(&mut self) -> Tree {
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

    /// Big arithmetic on operands that a small heap has little room for.
    fn long_arithmetic(&mut self, doublings: std::ops::Range<u16>) -> Tree {
        let [a, b] = [(); 2].map(|()| {
            let base = number(self.random.i32(0x4000..0x8000));
            squared(self.random.u16(doublings.clone()), base)
        });
        call(self.any(Rule::is_big), [a, b])
    }

    /// The same on about 128 or 256 limbs, where a size or a count outgrows its low byte.
    fn longest_arithmetic(&mut self) -> Tree {
        let limbs = Tree::Number(self.one_of([126, 127, 128, 129, 255, 256, 257]));
        let long = call(Church, [limbs, call(BigMul, [number(-0x7FFF)]), number(1)]);
        match self.random.u32(..5) {
            0 => call(W, [self.any(Rule::is_big).into(), long]),
            1 => call(self.any(Rule::is_big), [number(self.random.i32(1..9)), long]),
            2 => call(S, [BigQuot.into(), call(BigAdd, [number(-1)]), long]),
            _ => call(self.any(Rule::is_big), [long, number(self.random.i32(-9..0))]),
        }
    }

    /// A big integer where it does not belong, or a rule for them with an operand that will not do.
    fn big_mistake(&mut self) -> Tree {
        let big = squared(1, number(self.random.i32(200..0x8000)));
        let wrong = match self.random.u32(..4) {
            0 => self.any(|_| true).into(),
            1 => big.clone().to(number(1)),
            _ => call(self.any(|rule| rule.arity() > 1), [number(1)]),
        };
        let (rule, harmless) =
            (self.any(Rule::is_big), call(Seq, [big.clone().to(K.into()), K.into()]));
        let mistake = match self.random.u32(..6) {
            0 => call(rule, [wrong, big]),
            1 => call(rule, [big, wrong]),
            2 | 3 => call(self.one_of([BigQuot, BigRem]), [big, call(I, [number(0)])]),
            _ => {
                let rule = self.any(|rule| rule.strictness().contains(&true) && !rule.is_big());
                (0..rule.arity()).fold(rule.into(), |tree: Tree, _| tree.to(big.clone()))
            }
        };
        let row = self.letter().to(harmless).to(call(I, [mistake]).to(K.into()));
        self.among_rules(row)
    }

    /// Selections that wait through a collection, for a program that writes text.
    fn selections(&mut self) -> Tree {
        let only = self.one_of([Some(First), Some(Second), None, None]);
        let halt = call(Put, [I.into(), Tree::Number(END_OF_TEXT)]);
        let work = || call(Church, [number(120), I.into(), K.into()]);
        let pair = || call(Pair, [number(1), number(2)]);
        let mut text = (0..8).fold(halt, |rest, _| {
            let selector = only.unwrap_or_else(|| self.one_of([First, Second]));
            // Two cells hold the selection, which is never used.
            let wait = |selection: Tree| {
                let both = call(W, [Pair.into(), selection]);
                call(S, [Seq.into(), call(Seq, [work()]), both])
            };
            let select = |pair| wait(call(selector, [pair]));
            // Evaluating `part` first leaves an indirection in the pair that is made of it.
            let after = |part, whole: fn(Tree) -> Tree| {
                let body = |[part]: [Tree; 1]| call(Seq, [part.clone(), select(whole(part))]);
                lambda(body, b'1').to(call(I, [part]))
            };
            let item = match self.random.u32(..8) {
                0 => after(number(3), |field| call(Pair, [field.clone(), field])),
                1 => after(Pair.into(), |pair| pair.to(number(1)).to(number(2))),
                2 => after(call(Pair, [number(1)]), |half| half.to(number(2))),
                3 => select(self.value()),
                4 => select(call(self.one_of([K, J, Pair]), [self.value()])),
                // Both fields of the pair are the selection itself.
                5 => {
                    let pair = call(Knot, [call(B, [call(W, [Pair.into()]), selector.into()])]);
                    pair.to(lambda(|[_, field]| wait(field), b'1'))
                }
                _ => select(pair()),
            };
            call(Seq, [item, rest])
        });
        // A rule that shares a byte of its address with a selector is none.
        if only.is_none() {
            text = tame_rules().fold(text, |text, rule| call(K, [text, call(rule, [pair()])]));
        }
        text
    }

    fn successor(&mut self) -> Tree {
        call(Succ, [self.letter()])
    }

    /// A run that meets the limit on steps in the middle of a row, or counts past a byte or a word.
    fn long_run(&mut self) -> (Tree, Style) {
        let times = |count, function| call(Church, [number(count), function]);
        let count = self.one_of([1, 256, 256]);
        match self.random.u32(..4) {
            0 => (call(Put, [call(Y, [I.into()]), number(65)]), Style::Text),
            1 => (times(count, times(256, Succ.into())).to(self.letter()), Style::Ski),
            _ => {
                let numeral = times(count, times(257, Succ.into())).to(self.numeral(9));
                (self.letter().to(numeral).to(self.letter()), Style::Ski)
            }
        }
    }
}
