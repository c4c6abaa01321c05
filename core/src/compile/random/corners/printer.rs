//! What the printer counts and remembers: successors, brackets, and the edges of names.

use super::{Corner, in_colour, times};
use crate::{
    compile::{
        Style,
        random::{
            maker::Maker,
            tree::{Tree, call},
        },
    },
    spec::Rule::*,
};

impl Maker {
    /// An item of a `ski` result, which may or may not touch the one before it.
    pub(super) fn edge_of_a_name(&mut self) -> Tree {
        match self.random.u32(..6) {
            0 => self.numeral(200),
            1 => self.one_of([K, S]).into(),
            2 => self.letter(),
            _ => call(Succ, [self.letter()]),
        }
    }

    /// A result that goes on for ever without a step, or one whose names are long.
    pub(super) fn long_text(&mut self, round: u64) -> Corner {
        if round.is_multiple_of(2) {
            return call(Knot, [self.letter()]).into();
        }
        let names = (b'a'..b'e').map(|letter| Tree::Word(letter, self.random.u8(50..90)));
        names.fold(Tree::Letter(b'x'), Tree::to).into()
    }

    /// A run that has no end, or counts past a byte or a word.
    pub(super) fn long_run(&mut self, round: u64) -> Corner {
        let long = |term, length| Corner { length: Some(length), ..Corner::of(term, Style::Ski) };
        match round % 16 {
            0 | 8 => Corner::of(in_colour(call(Y, [I.into()])), Style::Text),
            // The printer's count of successors has two words, and one of brackets has 13 bits.
            1 => long(times(256, times(256, Succ.into())).to(self.letter()), 135_000),
            2 => {
                let numeral = times(256, times(257, Succ.into())).to(self.numeral(9));
                long(self.letter().to(numeral).to(self.letter()), 135_000)
            }
            3 => long(times(8200, self.letter()).to(self.letter()), 30_000),
            _ => {
                let count = self.one_of([256, 257]);
                Corner::of(times(count, Succ.into()).to(self.letter()), Style::Ski)
            }
        }
    }
}
