//! A machine at rest between two rules, for showing and for comparing.

use rustc_hash::FxHashMap;

use super::{
    memory::{ARGUMENT, CELL, Words, is_frame, is_pointer},
    print::leaf,
    reduce::Registers,
};
use crate::{
    compile::{Program, Style},
    spec::{TOP, Tag},
};

/// What a [`Host`](super::Host) is shown.
pub struct State<'a> {
    pub(super) words: Box<dyn Words + 'a>,
    pub(super) cells: &'a [u8],
    pub(super) registers: Registers,
    pub(super) program: &'a Program,
    pub(super) reductions: u64,
}

enum Piece {
    Term { word: usize, is_argument: bool },
    Text(&'static str),
}

impl State<'_> {
    /// How many rules have been applied.
    pub fn reductions(&self) -> u64 {
        self.reductions
    }

    /// `word`, `link` and `next`, as the [spec](crate::spec) describes them.
    pub fn registers(&self) -> [usize; 3] {
        [self.registers.word, self.registers.link, self.registers.next]
    }

    /// The bytes of the cells in use, on a 16-bit machine. On `native` there are none.
    pub fn cells(&self) -> &[u8] {
        self.cells
    }

    /// The term that is being evaluated, cut short with `…` after about `width` characters.
    pub fn term(&self, width: usize) -> String {
        let mended = self.mended();
        let get = |at| mended.get(&at).copied().unwrap_or_else(|| self.words.get(at));
        let is_msk = self.program.style() == Style::Msk;
        let word = get(self.words.own(TOP) + ARGUMENT);
        let (mut text, mut pieces) =
            (String::new(), vec![Piece::Term { word, is_argument: false }]);
        // The bound on visits is for cycles, which may print nothing.
        for _ in 0..width.saturating_mul(16) {
            let (word, is_argument) = match pieces.pop() {
                None => return text,
                Some(_) if text.len() >= width => break,
                Some(Piece::Text(piece)) => {
                    text += piece;
                    continue;
                }
                Some(Piece::Term { word, is_argument }) => (word, is_argument),
            };
            if let Some(word) = self.words.under(self.words.tag(Tag::Indirection), word) {
                pieces.push(Piece::Term { word, is_argument });
            } else if let Some(name) = leaf(&*self.words, self.program, word) {
                text += &name;
            } else {
                if is_msk || is_argument {
                    text += "(";
                    pieces.push(Piece::Text(")"));
                }
                pieces.push(Piece::Term { word: get(word + ARGUMENT), is_argument: true });
                pieces.push(Piece::Text(" "));
                pieces.push(Piece::Term { word: get(word), is_argument: false });
            }
        }
        text + "…"
    }

    /// What each word of the spine would hold if it were turned back.
    fn mended(&self) -> FxHashMap<usize, usize> {
        let Registers { mut word, mut link, next } = self.registers;
        let mut mended = FxHashMap::default();
        for _ in 0..next / CELL {
            if !is_pointer(link) {
                break;
            }
            mended.insert(link, word);
            word = if is_frame(link) { link.wrapping_sub(ARGUMENT) } else { link };
            link = self.words.get(link);
        }
        mended
    }
}

impl<W: Words> Words for &W {
    fn get(&self, at: usize) -> usize {
        W::get(self, at)
    }

    fn code(&self, word: usize) -> usize {
        W::code(self, word)
    }

    fn atom(&self, code: usize) -> usize {
        W::atom(self, code)
    }

    fn start(&self) -> usize {
        W::start(self)
    }

    fn names(&self) -> usize {
        W::names(self)
    }
}
