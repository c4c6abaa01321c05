//! Random programs that use every rule, for testing one machine against another.
//!
//! A term of no particular shape stops after a few steps. So most are made to have a type: a
//! number, a truth or a function on numbers, with loops to keep the collector busy, and with a few
//! ill-typed parts to reach the faults.

use std::fmt;

use fastrand::Rng;

use super::{Graph, Node, Program, Style};
use crate::{
    Result,
    spec::{Answer, MAX_ARITY, Rule},
};

/// A generated program, small enough to be a plain tree, which can be made smaller.
#[derive(Clone, Debug)]
pub struct Sample {
    tree: Tree,
    style: Style,
}

#[derive(Clone, Debug)]
enum Tree {
    Rule(Rule),
    Number(u16),
    /// In the `ski` style, a free variable; elsewhere, that letter's code.
    Letter(u8),
    Apply(Box<[Tree; 2]>),
}

impl Sample {
    /// The program that `seed` stands for.
    pub fn new(seed: u64) -> Sample {
        let mut maker = Maker(Rng::with_seed(seed));
        let depth = maker.0.u32(2..6);
        let (tree, style) = match maker.0.u32(..10) {
            // The seed names the rule, so that seeds in a row leave none out.
            _ if seed.is_multiple_of(4) => {
                let rule = Rule::ALL[(seed / 4 % Rule::ALL.len() as u64) as usize];
                (maker.saturated(rule, depth - 2).to(maker.number(0)), Style::Msk)
            }
            0 | 1 => (maker.applied(|_| true), Style::Msk),
            2 | 3 => (maker.applied(|rule| rule.body().is_some() || rule == Rule::Y), Style::Ski),
            4 => (maker.numerals(), Style::Ski),
            5 | 6 => {
                let halt = call(Rule::Put, [Tree::Rule(Rule::I), Tree::Number(256)]);
                let end = if maker.0.bool() { halt } else { call(Rule::Fail, [halt]) };
                (call(Rule::Put, [end, maker.number(depth)]), Style::Text)
            }
            _ => (maker.number(depth), Style::Msk),
        };
        Sample { tree, style }
    }

    /// `rule` applied to these numbers. As a number does nothing with its own arguments, the result
    /// spells out the rule's right side.
    pub fn of_rule(rule: Rule, arguments: &[u16]) -> Sample {
        let numbers = arguments.iter().map(|&number| Tree::Number(number));
        Sample { tree: numbers.fold(Tree::Rule(rule), Tree::to), style: Style::Msk }
    }

    /// The program, compiled.
    pub fn program(&self) -> Result<Program> {
        let mut graph = Graph::default();
        let root = self.tree.node(&mut graph, self.style)?;
        Ok(graph.finish(&[root], self.style))
    }

    /// Each program that has one application fewer at least, the smallest changes last.
    pub fn smaller(&self) -> impl Iterator<Item = Sample> {
        self.tree.smaller().into_iter().map(|tree| Sample { tree, style: self.style })
    }
}

/// The term, in the names of the [spec](crate::spec).
impl fmt::Display for Sample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree.fmt(out)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Rule(rule) => out.write_str(rule.name()),
            Tree::Number(value) => write!(out, "{value}"),
            Tree::Letter(letter) => write!(out, "{}", char::from(*letter)),
            Tree::Apply(parts) => match &**parts {
                [function, argument @ Tree::Apply(_)] => write!(out, "{function} ({argument})"),
                [function, argument] => write!(out, "{function} {argument}"),
            },
        }
    }
}

impl Tree {
    fn to(self, argument: Tree) -> Tree {
        Tree::Apply(Box::new([self, argument]))
    }

    fn node(&self, graph: &mut Graph, style: Style) -> Result<Node> {
        Ok(match self {
            Tree::Rule(rule) => Node::Rule(*rule),
            Tree::Number(value) => Node::Number((*value).into()),
            Tree::Letter(letter) if style == Style::Ski => {
                graph.variable(&char::from(*letter).to_string())
            }
            Tree::Letter(letter) => Node::Number((*letter).into()),
            Tree::Apply(parts) => {
                let (function, argument) =
                    (parts[0].node(graph, style)?, parts[1].node(graph, style)?);
                graph.apply(function, argument)?
            }
        })
    }

    fn smaller(&self) -> Vec<Tree> {
        let Tree::Apply(parts) = self else { return Vec::new() };
        let [function, argument] = &**parts;
        // A numeral's number makes sense only under its rule.
        if let Tree::Rule(Rule::Church) = function {
            return Vec::new();
        }
        let lefts = function.smaller().into_iter().map(|part| part.to(argument.clone()));
        let rights = argument.smaller().into_iter().map(|part| function.clone().to(part));
        parts.iter().cloned().chain([Tree::Number(3)]).chain(lefts).chain(rights).collect()
    }
}

fn call<const N: usize>(rule: Rule, arguments: [Tree; N]) -> Tree {
    arguments.into_iter().fold(Tree::Rule(rule), Tree::to)
}

fn gives_number(rule: Rule) -> bool {
    matches!(rule.calculate([1; MAX_ARITY]), Some(Answer::Number(_)))
}

fn gives_truth(rule: Rule) -> bool {
    matches!(rule.calculate([1; MAX_ARITY]), Some(Answer::Truth(_)))
}

struct Maker(Rng);

impl Maker {
    fn rule<const N: usize>(&mut self, rules: [Rule; N]) -> Rule {
        rules[self.0.usize(..N)]
    }

    /// Any rules that pass `wanted`, in any shape, applied to three letters.
    fn applied(&mut self, wanted: fn(Rule) -> bool) -> Tree {
        let size = self.0.u32(2..40);
        b"abc"
            .iter()
            .fold(self.untyped(size, wanted), |tree, &letter| tree.to(Tree::Letter(letter)))
    }

    fn untyped(&mut self, size: u32, wanted: fn(Rule) -> bool) -> Tree {
        if size > 1 {
            let left = self.0.u32(1..size).max(self.0.u32(1..size));
            return self.untyped(left, wanted).to(self.untyped(size - left, wanted));
        }
        match self.0.u32(..12) {
            0 => Tree::Letter(self.0.u8(b'x'..=b'z')),
            1 => self.numeral(4),
            2..7 => Tree::Rule(self.rule([Rule::S, Rule::S, Rule::B, Rule::C, Rule::W, Rule::I])),
            _ => Tree::Rule(self.any(wanted)),
        }
    }

    fn numeral(&mut self, most: u16) -> Tree {
        call(Rule::Church, [Tree::Number(self.0.u16(..=most))])
    }

    /// A power, applied to `+` or to a letter.
    fn numerals(&mut self) -> Tree {
        let power = self.numeral(4).to(call(Rule::Succ, [self.numeral(4)]));
        let step = if self.0.bool() { Tree::Rule(Rule::Succ) } else { Tree::Letter(b'f') };
        let base = if self.0.bool() { self.numeral(u16::MAX) } else { Tree::Letter(b'x') };
        power.to(step).to(base)
    }

    fn number(&mut self, depth: u32) -> Tree {
        use Rule::*;
        let Some(below) = depth.checked_sub(1) else {
            let edges = [0, 1, 2, 127, 255, 256, 0x7FFF, 0x8000, 0xFFFF];
            return Tree::Number(match self.0.u32(..4) {
                0 => edges[self.0.usize(..edges.len())],
                1 => self.0.u16(..),
                _ => self.0.u16(1..300),
            });
        };
        match self.0.u32(..40) {
            0 => self.untyped(3, |_| true),
            1 => call(Get, [self.function(below)]),
            2 => call(Put, [self.number(below), self.number(below)]),
            3 => call(Seq, [self.function(below), self.number(below)]),
            4 => call(Seq, [self.number(below), self.number(below)]),
            5 => call(self.rule([Y, Knot]), [call(K, [self.number(below)])]),
            6 if self.0.u32(..4) == 0 => call(self.rule([Y, Knot]), [self.function(0)]),
            6 | 7 => {
                let operator = Tree::Rule(self.operator());
                call(Cons, [self.number(below), self.number(below), Tree::Rule(I), operator])
            }
            26..29 => call(BigRem, [self.integer(below.min(3)), self.number(below)]),
            29 => self.integer(below.min(3)),
            8 => call(J, [self.number(below), self.function(below)]),
            9..15 => self.truth(below).to(self.number(below)).to(self.number(below)),
            15..21 => self.function(below).to(self.number(below)),
            21..26 => self.numeral(150).to(self.function(below)).to(self.number(below)),
            _ => {
                let rule = self.any(gives_number);
                self.saturated(rule, below)
            }
        }
    }

    /// An integer of up to `limbs` limbs, many of which are those that make carries run, and the
    /// estimates of long division go wrong.
    fn limbs(&mut self, limbs: u32) -> Tree {
        let edges = [0, 0, 1, 0x4000, 0x7FFF, 0x7FFF, self.0.u16(..0x8000), self.0.u16(..)];
        let low = Tree::Number(edges[self.0.usize(..edges.len())]);
        if limbs <= 1 {
            return low;
        }
        let above = call(Rule::BigMul, [self.limbs(limbs - 1), Tree::Number(0x8000)]);
        call(Rule::BigSub, [low, above])
    }

    fn integer(&mut self, depth: u32) -> Tree {
        let Some(below) = depth.checked_sub(1) else {
            let limbs = self.0.u32(1..7);
            return self.limbs(limbs);
        };
        call(self.any(Rule::is_big), [self.integer(below), self.integer(below / 2)])
    }

    /// Any rule that passes `wanted`.
    fn any(&mut self, wanted: fn(Rule) -> bool) -> Rule {
        loop {
            let rule = Rule::ALL[self.0.usize(..Rule::ALL.len())];
            if wanted(rule) {
                return rule;
            }
        }
    }

    /// `rule` with a number for each operand, and a function for each other argument.
    fn saturated(&mut self, rule: Rule, depth: u32) -> Tree {
        rule.strictness()[..rule.arity()].iter().fold(Tree::Rule(rule), |tree, &is_operand| {
            tree.to(if is_operand { self.number(depth) } else { self.function(depth) })
        })
    }

    /// A rule from two numbers to a number.
    fn operator(&mut self) -> Rule {
        self.any(|rule| gives_number(rule) && rule.arity() == 2 && rule.strictness()[0])
    }

    fn truth(&mut self, depth: u32) -> Tree {
        use Rule::*;
        let left = self.number(depth);
        let right = if self.0.u32(..3) == 0 { left.clone() } else { self.number(depth) };
        let continuation = if self.0.bool() { Tree::Rule(I) } else { Tree::Rule(C) };
        match self.0.u32(..9) {
            0 => {
                let [left, right] = [(); 2].map(|()| call(I, [Tree::Rule(self.rule([K, F]))]));
                match self.rule([Equal, Eq, Ne]) {
                    Equal => call(Equal, [continuation, left, right]),
                    rule => call(rule, [left, right]),
                }
            }
            _ => {
                let rule = self.any(gives_truth);
                let mut operands = [left, right].into_iter();
                let strictness = rule.strictness();
                strictness[..rule.arity()].iter().fold(Tree::Rule(rule), |tree, &is_operand| {
                    tree.to(if is_operand {
                        operands.next().unwrap_or_else(|| self.number(depth))
                    } else {
                        continuation.clone()
                    })
                })
            }
        }
    }

    fn function(&mut self, depth: u32) -> Tree {
        use Rule::*;
        let operator = Tree::Rule(self.operator());
        let Some(below) = depth.checked_sub(1) else {
            return if self.0.bool() {
                Tree::Rule(self.rule([I, I, Inc]))
            } else {
                operator.to(self.number(0))
            };
        };
        match self.0.u32(..11) {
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
