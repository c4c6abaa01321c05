//! Programs that each dwell on one family of rules, to reach the paths that chance seldom takes.
//!
//! The families take turns. A family with cases that are few, or slow, takes those in turn too.

mod big;
mod collector;
mod printer;
mod rules;

use std::ops::Range;

use super::{
    Sample,
    maker::Maker,
    tree::{Tree, call},
};
use crate::{
    compile::Style,
    spec::{END_OF_TEXT, Rule, Rule::*},
};

const FAMILIES: u64 = 18;
/// How many items most of them have.
const ITEMS: usize = 24;

/// A program that dwells on one family of rules, and how it is best run. It needs a 48K.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Corner {
    /// The program.
    pub sample: Sample,
    /// How many cells should be free at the start, if that matters.
    pub free_cells: Option<Range<usize>>,
    /// The steps that it takes and the bytes that it prints, if they are many.
    pub length: Option<u64>,
    /// Whether each step should be compared, and timed.
    pub lockstep: bool,
}

/// Gives the address of a label in the image of a program, or nothing if the program will not build.
type Addresses<'a> = &'a dyn Fn(&Sample) -> Option<Box<dyn Fn(&str) -> Option<u16>>>;

impl Corner {
    /// The program that `seed` stands for. Each `turn` in a row is another family. Some look at the
    /// `addresses` of an image, for two routines that share a byte of theirs.
    pub fn new(seed: u64, turn: u64, has_devices: bool, addresses: Addresses) -> Corner {
        let (mut maker, round) = (Maker::careful(seed), turn / FAMILIES);
        match turn % FAMILIES {
            0 => maker.row(ITEMS, Maker::mutable_data).into(),
            1 => maker.near_misses().into(),
            2 => maker.row(2 * ITEMS, Maker::checked_edge).into(),
            3 => Corner { lockstep: true, ..maker.row(ITEMS, Maker::big_edge).into() },
            4 => maker.squares(round),
            5 => maker.long_arithmetic(round),
            6 => maker.big_mistake().into(),
            7 => maker.mistake_among_rules(round),
            8 | 9 => maker.selections(),
            10 => Corner::of(maker.row(5 * ITEMS, Maker::edge_of_a_name), Style::Ski),
            11 => maker.long_run(round),
            12 => maker.lookalike(false, addresses),
            13 => maker.lookalike(true, addresses),
            14 => maker.long_text(round),
            15 => maker.short_of_room(),
            16 if has_devices => maker.devices().into(),
            _ if round.is_multiple_of(2) => maker.few_live_cells(),
            _ => maker.old_limbs(),
        }
    }

    fn of(term: Tree, style: Style) -> Corner {
        let sample = Sample { terms: vec![term], style };
        Corner { sample, free_cells: None, length: None, lockstep: false }
    }

    fn with_free(self, cells: Range<usize>) -> Corner {
        Corner { free_cells: Some(cells), ..self }
    }
}

impl From<Tree> for Corner {
    fn from(term: Tree) -> Corner {
        Corner::of(term, Style::Graph)
    }
}

fn number(value: i32) -> Tree {
    Tree::Number(value as u16)
}

/// The numeral that applies `function` so many times.
fn times(count: u16, function: Tree) -> Tree {
    call(Church, [Tree::Number(count), function])
}

/// `base` squared so many times, which doubles its limbs each time.
fn squared(count: u16, base: Tree) -> Tree {
    times(count, call(W, [BigMul.into()])).to(base)
}

/// The end of a program that writes text.
fn halt() -> Tree {
    call(Put, [I.into(), Tree::Number(END_OF_TEXT)])
}

/// Goes on with `rest` in red ink, which a message must not have.
fn in_colour(rest: Tree) -> Tree {
    call(Put, [call(Put, [rest, number(2)]), number(16)])
}

/// The rules that every machine has, that end when they are applied, and that leave the output alone.
fn tame_rules() -> impl Iterator<Item = Rule> {
    Rule::ALL.iter().copied().filter(|rule| !matches!(rule, Y | Knot | Fail | Device))
}

/// `tree`, in an image that has these `rules` too.
fn among(rules: &[Rule], tree: Tree) -> Tree {
    call(K, [tree, rules.iter().fold(K.into(), |all: Tree, &rule| all.to(rule.into()))])
}

impl Maker {
    /// A free variable with items as its arguments, which are evaluated in turn.
    fn row(&mut self, count: usize, item: impl Fn(&mut Maker) -> Tree) -> Tree {
        (0..count).fold(self.letter(), |row, _| row.to(item(self)))
    }

    /// Most of the tame rules, so that their addresses change from one image to the next.
    fn most_rules(&mut self) -> Vec<Rule> {
        tame_rules().filter(|_| self.random.u32(..8) > 0).collect()
    }
}
