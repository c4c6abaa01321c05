//! Makes random terms. Most have a type: a number, a truth or a function on numbers, with loops to
//! keep the collector busy. The others are probes: one rule, with arguments of every kind.
//!
//! Rules are drawn from the spec's table by what they take and give, so a new one needs no entry.

use fastrand::Rng;

use super::{
    churn::Churn,
    tree::{Tree, call, lambda},
};
use crate::{
    compile::Style,
    spec::{Answer, END_OF_TEXT, MAX_ARITY, Rule, Rule::*},
};

/// Numbers at which some routine takes another path.
const EDGES: [i16; 18] =
    [0, 1, 2, 3, 15, 16, 31, 127, 128, 255, 256, 0x4000, i16::MAX, i16::MIN, -256, -128, -2, -1];

pub(super) struct Maker {
    pub(super) random: Rng,
    /// Whether a term may be ill-typed, divide by zero, or go on for ever.
    is_risky: bool,
}

fn gives_number(rule: Rule) -> bool {
    matches!(rule.calculate([1; MAX_ARITY]), Some(Answer::Number(_)))
}

fn gives_truth(rule: Rule) -> bool {
    matches!(rule.calculate([1; MAX_ARITY]), Some(Answer::Truth(_)))
}

fn can_fail(rule: Rule) -> bool {
    matches!(rule.calculate([0; MAX_ARITY]), Some(Answer::Fault(_)))
}

fn is_plain(rule: Rule) -> bool {
    rule.body().is_some()
}

/// The function that ignores two arguments.
fn always(value: Tree) -> Tree {
    call(K, [call(K, [value])])
}

impl Maker {
    pub(super) fn risky(seed: u64) -> Maker {
        Maker { random: Rng::with_seed(seed), is_risky: true }
    }

    pub(super) fn careful(seed: u64) -> Maker {
        Maker { random: Rng::with_seed(seed), is_risky: false }
    }

    pub(super) fn single(&mut self, seed: u64) -> (Tree, Style) {
        let depth = self.random.u32(2..6);
        match self.random.u32(..16) {
            // The seed names the rule, so that seeds in a row leave none out.
            _ if seed.is_multiple_of(4) => {
                let rule = Rule::ALL[(seed / 4 % Rule::ALL.len() as u64) as usize];
                let rule = if rule == Device { Operand } else { rule };
                (self.probe(rule, rule.arity()), Style::Msk)
            }
            0 | 1 => (self.applied(|_| true), self.one_of([Style::Msk, Style::Graph])),
            2 | 3 => (self.applied(|rule| is_plain(rule) || rule == Y), Style::Ski),
            4 => (self.numerals(), Style::Ski),
            5 | 6 => (call(Put, [self.ending(), self.number(depth)]), Style::Text),
            // With `seq` in the image, a value that comes back is tested for that rule too.
            7..12 => {
                let term = call(Seq, [K.into(), self.mistake()]);
                (term, self.one_of([Style::Msk, Style::Graph, Style::Text]))
            }
            12..15 => {
                let row = (0..10).fold(self.letter(), |row, _| row.to(self.big_arithmetic()));
                (row, self.one_of([Style::Msk, Style::Graph]))
            }
            _ => (self.number(depth), Style::Msk),
        }
    }

    pub(super) fn series(&mut self) -> (Vec<Tree>, Style) {
        let style = {
            use Style::*;
            self.one_of([Msk, Msk, Graph, Graph, Text, Text, Ski, Lambda])
        };
        if style == Style::Text {
            let text = (0..16).fold(self.ending(), |rest, _| {
                let byte = if self.random.bool() { self.selection() } else { self.work() };
                call(Put, [rest, call(Plus, [I.into(), byte, Tree::Number(0x4000)])])
            });
            return (vec![text], style);
        }
        // A free variable or a number has its arguments evaluated.
        let row = |_| (0..8).fold(self.letter(), |row, _| row.to(self.item(style)));
        ((0..6).map(row).collect(), style)
    }

    pub(super) fn churn(&mut self, is_roomy: bool) -> Churn {
        let length = self.random.u16(4..80);
        let most = if is_roomy { self.one_of([0, 400, 2500, 5500]) } else { 0 };
        Churn {
            items: (0..length).map(|_| self.literal()).collect(),
            ballast: self.random.usize(most / 2..=most),
            change: match self.random.u32(..4) {
                0 => self.numeral(if is_roomy { 700 } else { 50 }).to(call(Add, [Tree::Number(1)])),
                _ => self.function(1),
            },
            combine: self.one_of([Add, Sub, Xor]).into(),
            reach: self.random.u16(2..=length),
            growth: self.one_of([0, 0, 0, 1, 5, 30]),
            is_deep: self.random.bool(),
        }
    }

    fn item(&mut self, style: Style) -> Tree {
        match (style, self.random.u32(..8)) {
            (Style::Ski, 0 | 1) => self.numerals(),
            (Style::Lambda, 0) => self.numeral(12),
            (Style::Ski | Style::Lambda, _) => {
                let (rule, count) = (self.any(is_plain), self.random.usize(..MAX_ARITY));
                (0..count).fold(rule.into(), |tree: Tree, _| tree.to(self.ski_value()))
            }
            (_, 0) => self.work(),
            (_, 1..4) => {
                let rule = self.any(Rule::is_arithmetic);
                self.probe(rule, rule.arity())
            }
            (_, choice) => {
                // A fixed point may have no end, and `fail` turns the rest into a message.
                let rule = self.any(|rule| !matches!(rule, Y | Knot | Fail) && !rule.is_big());
                if choice > 4 {
                    return self.probe(rule, rule.arity());
                }
                let count = self.random.usize(..rule.arity());
                call(Seq, [self.probe(rule, count), self.letter()])
            }
        }
    }

    pub(super) fn one_of<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices[self.random.usize(..N)]
    }

    /// Any rule that passes `wanted`.
    pub(super) fn any(&mut self, wanted: impl Fn(Rule) -> bool) -> Rule {
        loop {
            let rule = Rule::ALL[self.random.usize(..Rule::ALL.len())];
            // Not every machine has devices, so they have programs of their own.
            if wanted(rule) && rule != Device {
                return rule;
            }
        }
    }

    pub(super) fn letter(&mut self) -> Tree {
        Tree::Letter(self.random.u8(b'x'..=b'z'))
    }

    pub(super) fn literal(&mut self) -> Tree {
        let magnitude = self.random.u16(..) >> self.random.u32(..16);
        Tree::Number(match self.random.u32(..6) {
            0 | 1 => self.one_of(EDGES).cast_unsigned(),
            2 => self.random.u16(..),
            3 => magnitude.wrapping_neg(),
            _ => magnitude,
        })
    }

    /// `tree` as it is, or still to be evaluated.
    pub(super) fn perhaps_delayed(&mut self, tree: Tree) -> Tree {
        match self.random.u32(..6) {
            0 => call(I, [tree]),
            1 => call(K, [call(I, [tree]), K.into()]),
            _ => tree,
        }
    }

    /// `rule` with `count` arguments, which are small and of every kind.
    fn probe(&mut self, rule: Rule, count: usize) -> Tree {
        let compares_rules = matches!(rule, Equal | Eq | Ne) && self.random.u32(..3) == 0;
        let may_be_wrong = self.is_risky || rule.has_fallback() || rule == Seq;
        let mut last = None;
        (0..count).fold(rule.into(), |tree: Tree, index| {
            let argument = match self.random.u32(..6) {
                _ if !rule.strictness()[index] => self.value(),
                0 if may_be_wrong => self.value(),
                _ if compares_rules => self.one_of([K, F]).into(),
                _ if can_fail(rule) && !self.is_risky => Tree::Number(self.nonzero()),
                1 if last.is_some() => last.take().unwrap_or(K.into()),
                _ if rule.is_arithmetic() => self.literal(),
                2 if rule != Church => Tree::Number(self.random.u16(..0x800) | 1),
                _ => Tree::Number(self.random.u16(..6)),
            };
            last = rule.strictness()[index].then(|| argument.clone());
            tree.to(self.perhaps_delayed(argument))
        })
    }

    fn nonzero(&mut self) -> u16 {
        loop {
            if let Tree::Number(value @ 1..) = self.literal() {
                return value;
            }
        }
    }

    /// A value of any kind, which does no harm if it is applied.
    pub(super) fn value(&mut self) -> Tree {
        match self.random.u32(..12) {
            0..3 => self.one_of([I, I, K, F, Cons]).into(),
            3 => call(self.one_of([J, J, K, Cons]), [self.letter()]),
            4 => call(self.one_of([Cons, Cons, Pair]), [self.letter(), self.letter()]),
            5 => self.letter().to(self.letter()),
            6 => self.literal(),
            _ => self.letter(),
        }
    }

    /// The same with no number, for the style `ski`.
    fn ski_value(&mut self) -> Tree {
        match self.random.u32(..10) {
            0 => self.one_of([K, F, J, Succ]).into(),
            1 => self.numeral(3),
            2 => call(Succ, [self.ski_value()]),
            3 => call(Succ, [self.letter()]).to(self.letter()),
            _ => self.letter(),
        }
    }

    /// A term that ends in a fault: a value that needs itself, or an operand that will not do.
    pub(super) fn mistake(&mut self) -> Tree {
        let rule = match self.random.u32(..9) {
            0 => return call(Knot, [I.into()]),
            8 => {
                // The head of a rule's result is the rule's own root.
                let (rule, letter) = (self.one_of([B, C, S, BStar]), self.letter());
                let body = |[own]: [Tree; 1]| {
                    (1..rule.arity()).fold(call(rule, [own]), |tree, _| tree.to(letter.clone()))
                };
                return call(Knot, [lambda(body, b'1')]);
            }
            1 => return call(Knot, [call(self.one_of([J, Seq, Add]), [self.literal()])]),
            2 => {
                let (rule, zero) = (self.any(can_fail), Tree::Number(0));
                return self.probe(rule, rule.arity() - 1).to(zero);
            }
            3 => {
                let (rule, other) = (self.one_of([Equal, Eq, Ne]), self.literal());
                let other = if self.random.bool() { other } else { self.value() };
                return self.probe(rule, rule.arity() - 2).to(K.into()).to(other);
            }
            4 => return self.literal().to(self.literal()),
            _ => self.any(|rule| rule.strictness().contains(&true)),
        };
        (0..rule.arity()).fold(rule.into(), |tree: Tree, _| {
            let argument = if self.random.bool() { self.literal() } else { self.value() };
            tree.to(self.perhaps_delayed(argument))
        })
    }

    /// The end of a program that writes text: as it should be, with a message, or with a value.
    fn ending(&mut self) -> Tree {
        let halt = call(Put, [I.into(), Tree::Number(END_OF_TEXT)]);
        match self.random.u32(..4) {
            0 => call(Fail, [call(Put, [halt, self.letter()])]),
            1 => self.value(),
            _ => halt,
        }
    }

    /// Any rules that pass `wanted`, in any shape, applied to three letters.
    fn applied(&mut self, wanted: fn(Rule) -> bool) -> Tree {
        let size = self.random.u32(2..40);
        b"abc"
            .iter()
            .fold(self.untyped(size, wanted), |tree, &letter| tree.to(Tree::Letter(letter)))
    }

    fn untyped(&mut self, size: u32, wanted: fn(Rule) -> bool) -> Tree {
        if size > 1 {
            let left = self.random.u32(1..size).max(self.random.u32(1..size));
            return self.untyped(left, wanted).to(self.untyped(size - left, wanted));
        }
        match self.random.u32(..12) {
            0 => self.letter(),
            1 => self.numeral(4),
            2..7 => self.one_of([S, S, B, C, W, I]).into(),
            _ => self.any(wanted).into(),
        }
    }

    pub(super) fn numeral(&mut self, most: u16) -> Tree {
        call(Church, [Tree::Number(self.random.u16(..=most))])
    }

    /// A numeral or a power, applied to `+` or to a letter.
    fn numerals(&mut self) -> Tree {
        let power = self.numeral(3).to(call(Succ, [self.numeral(3)]));
        match self.random.u32(..8) {
            0 => {
                let large = call(Church, [Tree::Number(self.random.u16(0xFF00..))]);
                self.numeral(400).to(Succ.into()).to(large)
            }
            1 if self.is_risky => self.numeral(400).to(Succ.into()).to(self.letter()),
            1..4 => power.to(Succ.into()).to(self.numeral(u16::MAX)),
            4 | 5 => self.numeral(5).to(Succ.into()).to(self.ski_value()),
            _ => self.numeral(40).to(self.letter()).to(self.letter()),
        }
    }

    /// A number that takes some work: a long spine, much garbage, or a term with a type.
    fn work(&mut self) -> Tree {
        match self.random.u32(..6) {
            0 => self.numeral(200).to(call(Add, [self.literal()])).to(self.literal()),
            1 => self.numeral(100).to(I.into()).to(self.literal()),
            _ => self.number(2),
        }
    }

    /// A number that selects from a pair, after work in which the collector may do so first.
    fn selection(&mut self) -> Tree {
        let later = call(Seq, [self.numeral(30).to(I.into()).to(K.into())]);
        let (first, second) = (self.number(0), self.number(1));
        let pair = match self.random.u32(..6) {
            0 => call(C, [call(J, [first]), second]),
            1 => call(K, [call(Pair, [first, second]), K.into()]),
            2 => call(W, [Pair.into(), second]),
            3 => call(I, [Pair.into(), first, second]),
            _ => call(Pair, [first, second]),
        };
        let selector = self.one_of([First, Second]);
        let sum = call(B, [later.clone(), Add.into()]);
        match self.random.u32(..6) {
            // The pair is live by another path.
            0 => call(S, [call(B, [sum, First.into()]), selector.into(), pair]),
            1 => call(
                S,
                [call(B, [later, call(B, [Add.into(), First.into()])]), selector.into(), pair],
            ),
            // It has been evaluated, and so lies behind an indirection.
            2 | 3 => call(S, [Seq.into(), call(SPrime, [sum, First.into(), Second.into()]), pair]),
            // Its first field selects itself, and is never used.
            4 => {
                let ring = call(Knot, [call(B, [call(C, [Pair.into(), K.into()]), First.into()])]);
                ring.to(call(B, [K.into(), call(B, [later, call(K, [self.literal()])])]))
            }
            _ => later.to(call(selector, [pair])),
        }
    }

    fn number(&mut self, depth: u32) -> Tree {
        let Some(below) = depth.checked_sub(1) else { return self.literal() };
        match self.random.u32(..40) {
            0 if self.is_risky => self.untyped(3, |_| true),
            0 | 1 => call(Get, [self.function(below)]),
            2 => call(Put, [self.number(below), self.number(below)]),
            3 => call(Seq, [self.function(below), self.number(below)]),
            4 => call(Seq, [self.number(below), self.number(below)]),
            5 => call(self.one_of([Y, Knot]), [call(K, [self.number(below)])]),
            6 if self.is_risky => call(self.one_of([Y, Knot]), [self.function(0)]),
            6 | 7 => {
                let operator = self.operator();
                call(Cons, [self.number(below), self.number(below), I.into(), operator])
            }
            8 => call(J, [self.number(below), self.function(below)]),
            9..15 => self.truth(below).to(self.number(below)).to(self.number(below)),
            15..21 => self.function(below).to(self.number(below)),
            21..26 => {
                let numeral = self.numeral(if self.is_risky { 150 } else { 20 });
                numeral.to(self.function(below)).to(self.number(below))
            }
            _ => {
                let is_risky = self.is_risky;
                let rule = self.any(|rule| gives_number(rule) && (is_risky || !can_fail(rule)));
                self.arithmetic(rule, below)
            }
        }
    }

    /// An integer of up to `limbs` limbs, many of which are those that make carries run, and the
    /// estimates of long division go wrong.
    pub(super) fn limbs(&mut self, limbs: u32) -> Tree {
        let any = self.random.u16(..);
        let low = Tree::Number(self.one_of([0, 0, 1, 0x4000, 0x7FFF, 0x7FFF, any / 2, any]));
        if limbs <= 1 {
            return low;
        }
        call(BigSub, [low, call(BigMul, [self.limbs(limbs - 1), Tree::Number(0x8000)])])
    }

    /// A rule for integers of any size, with its operands.
    pub(super) fn big_arithmetic(&mut self) -> Tree {
        let (left, right) = (self.random.u32(1..7), self.random.u32(1..4));
        let right = match self.limbs(right) {
            // A division by zero ends the program, and so leaves the rest of it untried.
            Tree::Number(0) if self.random.u32(..8) > 0 => Tree::Number(self.nonzero()),
            right => right,
        };
        let left = match self.random.u32(..4) {
            // Close to a multiple, the top limbs are alike, and an estimate is at its worst.
            0 => {
                let multiple = call(BigMul, [right.clone(), self.limbs(left.min(3))]);
                call(BigSub, [multiple, Tree::Number(self.random.u16(..3))])
            }
            _ => self.limbs(left),
        };
        let operands = [left, right].map(|operand| match self.random.u32(..4) {
            0 => call(BigSub, [Tree::Number(0), operand]),
            _ => operand,
        });
        call(self.any(Rule::is_big), operands)
    }

    /// An arithmetic rule with all of its arguments.
    fn arithmetic(&mut self, rule: Rule, depth: u32) -> Tree {
        let is_truth = gives_truth(rule);
        rule.strictness()[..rule.arity()].iter().fold(rule.into(), |tree: Tree, &is_operand| {
            tree.to(match (is_operand, rule.has_fallback(), is_truth) {
                (true, ..) => self.number(depth),
                (_, true, true) => always(K.into()),
                (_, true, false) => always(self.literal()),
                (_, false, true) => self.one_of([I, C]).into(),
                (_, false, false) => self.function(depth),
            })
        })
    }

    /// A rule from two numbers to a number.
    fn operator(&mut self) -> Tree {
        let is_risky = self.is_risky;
        let is_binary = |rule: Rule| rule.arity() == 2 && rule.strictness()[0];
        self.any(|rule| gives_number(rule) && is_binary(rule) && (is_risky || !can_fail(rule)))
            .into()
    }

    fn truth(&mut self, depth: u32) -> Tree {
        let rule = self.any(gives_truth);
        self.arithmetic(rule, depth)
    }

    fn function(&mut self, depth: u32) -> Tree {
        let operator = self.operator();
        let Some(below) = depth.checked_sub(1) else {
            let unary = self.any(|rule| rule == I || gives_number(rule) && rule.arity() == 1);
            return if self.random.bool() { unary.into() } else { operator.to(self.literal()) };
        };
        match self.random.u32(..11) {
            0 => call(S, [operator, self.function(below)]),
            1 => call(B, [self.function(below), self.function(below)]),
            2 => call(C, [operator, self.number(below)]),
            3 => call(W, [operator]),
            4 => call(R, [self.number(below), operator]),
            5 => call(SPrime, [operator, self.function(below), self.function(below)]),
            6 => call(BStar, [self.function(below), self.function(below), self.function(below)]),
            7 => call(CPrime, [operator, self.function(below), self.number(below)]),
            8 => call(Succ, [self.numeral(9), self.function(below)]),
            9 => call(Plus, [self.function(below), self.number(below)]),
            _ => self.function(0),
        }
    }
}
