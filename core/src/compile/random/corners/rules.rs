//! The rules that look into their arguments, or past the edge of a number, or at a device.

use super::{Addresses, Corner, ITEMS, among, halt, in_colour, number};
use crate::{
    compile::{
        Style,
        random::{
            maker::Maker,
            tree::{Tree, call},
        },
    },
    spec::{self, Rule, Rule::*},
};

impl Maker {
    pub(super) fn mutable_data(&mut self) -> Tree {
        let value = match self.random.u32(..6) {
            0 => K.into(),
            1 => call(J, [self.letter()]),
            2 => call(Cons, [self.letter(), self.letter()]),
            _ => self.value(),
        };
        match self.random.u32(..6) {
            0 | 1 => call(Set, [self.literal(), self.letter(), value]),
            2 | 3 => call(IsList, [value]),
            4 => call(Bits, [number(self.random.i32(0x500..0x800)), self.one_of([K, F]).into()]),
            _ => {
                let count = number(self.one_of([0, 1, 256, 512]));
                let start = if matches!(count, Tree::Number(0)) { value } else { self.literal() };
                call(Church, [count, Inc.into(), call(I, [start])])
            }
        }
    }

    /// Each rule where a routine looks for one in particular. Some share a byte of its address.
    pub(super) fn near_misses(&mut self) -> Tree {
        let items = self.most_rules().into_iter().map(|rule| {
            let numeral = call(Church, [number(1), rule.into(), number(5)]);
            let cell = call(Set, [K.into(), numeral, call(rule, [F.into()])]);
            let sum = call(Plus, [rule.into(), number(1), number(2)]);
            let shown = if rule.arity() > 1 { call(rule, [F.into()]) } else { K.into() };
            call(Seq, [call(Set, [K.into(), cell, rule.into()]), call(Seq, [sum, shown])])
        });
        items.fold(self.letter(), Tree::to)
    }

    /// Checked arithmetic on operands whose product is near the greatest, or that are no numbers.
    pub(super) fn checked_edge(&mut self) -> Tree {
        let small =
            if self.random.bool() { self.random.i32(1..400) } else { 1 << self.random.u32(..8) };
        let large = self.one_of([0x7FFF, 0x8000, 0x8000, 0x8100, 0xFFFF, 0xFFFF + small]) / small;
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

    /// A fault, or a program's own message, after the ink has been changed.
    pub(super) fn mistake_among_rules(&mut self, round: u64) -> Corner {
        let mistake = match round % 4 {
            0 => call(Fail, [call(Put, [halt(), self.letter()])]),
            _ => self.mistake(),
        };
        let style = self.one_of([Style::Graph, Style::Text]);
        Corner::of(among(&self.most_rules(), in_colour(mistake)), style)
    }

    /// An operand that will not do, where the fault is found by telling two atoms apart: a rule from
    /// `seq`, or else a rule from a big integer. The rule is one whose address is nearly the same.
    pub(super) fn lookalike(&mut self, is_big: bool, addresses: Addresses) -> Corner {
        let rules: Vec<_> = self.most_rules().into_iter().chain([Seq, BigAdd, I]).collect();
        let program = |rule: Rule| {
            let mistake = match is_big {
                true => call(BigAdd, [call(rule, [K.into()]), number(1)]),
                false => (1..rule.arity())
                    .fold(call(rule, [call(I, [call(K, [K.into()])])]), |it, _| it.to(number(1))),
            };
            Corner::from(among(&rules, mistake))
        };
        let Some(address) = addresses(&program(Seq).sample) else { return program(Seq) };
        let [low, high] =
            address(if is_big { "tag_big" } else { Seq.label() }).unwrap_or(0).to_le_bytes();
        let will_do = |rule: Rule| {
            if is_big { rule.arity() > 1 } else { rule.strictness()[0] && rule != Seq }
        };
        let sharing = |place: usize, byte: u8| -> Vec<Rule> {
            let shares = |rule: Rule| {
                address(rule.label()).is_some_and(|at| at.to_le_bytes()[place] == byte)
            };
            rules.iter().copied().filter(|&rule| will_do(rule) && shares(rule)).collect()
        };
        let alike =
            self.random.choice(sharing(0, low)).or_else(|| self.random.choice(sharing(1, high)));
        program(alike.unwrap_or(Seq))
    }

    /// Calls of the devices that take no time, now and then with an operand too many. The last may
    /// be of a device that there is not.
    pub(super) fn devices(&mut self) -> Tree {
        use spec::Device::{Beep, Circle, Draw, Pause, PortIn, PortOut};
        let row = self.row(ITEMS, |maker| {
            let (index, device) = loop {
                let index = maker.random.usize(..spec::Device::ALL.len());
                if !matches!(spec::Device::ALL[index], Beep | Pause | PortIn | PortOut) {
                    break (index, spec::Device::ALL[index]);
                }
            };
            let count =
                if maker.random.u32(..8) == 0 { spec::MAX_OPERANDS + 1 } else { device.operands() };
            let result = maker.one_of([I, K]).into();
            let called = call(Device, [maker.perhaps_delayed(number(index as i32)), result]);
            (0..count).fold(called, |rest, _| {
                // A line or a circle takes as long as it is large.
                let operand = match maker.random.u32(..4) {
                    0 if !matches!(device, Draw | Circle) => maker.literal(),
                    shift => number(maker.random.i32(0..100) >> shift),
                };
                call(Operand, [maker.perhaps_delayed(operand), rest])
            })
        });
        let unknown = self.one_of([spec::Device::ALL.len() as i32, 300]);
        if self.random.bool() { row } else { row.to(call(Device, [number(unknown), I.into()])) }
    }
}
