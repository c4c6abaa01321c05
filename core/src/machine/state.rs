//! A machine at rest between two rules, for showing and for comparing.

use rustc_hash::FxHashMap;

use super::{
    memory::{ARGUMENT, CELL, Words, is_frame, is_pointer},
    print::leaf,
    reduce::Registers,
};
use crate::{
    compile::{Program, Style},
    spec::{ROOTS, TOP, Tag},
};

/// What a [`Host`](super::Host) is shown.
pub struct State<'a> {
    pub(super) words: Box<dyn Words + 'a>,
    pub(super) cells: &'a [u8],
    pub(super) registers: Registers,
    pub(super) program: &'a Program,
    pub(super) reductions: u64,
}

/// Half of a cell, in a [graph](State::graph) that is to be drawn.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
pub enum GraphWord {
    /// A pointer to the cell with this index.
    Cell(usize),
    /// A rule, a number or a name, as it is printed.
    Symbol(String),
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

    /// The term that is being evaluated, and the applications that it reaches, nearest first and
    /// without indirections. After `most` of them, a pointer to another is the symbol `…`.
    pub fn graph(&self, most: usize) -> (GraphWord, Vec<[GraphWord; 2]>) {
        let mended = self.mended();
        let get = |at| mended.get(&at).copied().unwrap_or_else(|| self.words.get(at));
        let name = |word: usize, found: &mut Vec<usize>| {
            let next = |&word: &usize| self.words.under(self.words.tag(Tag::Indirection), word);
            // The bound is for a cycle of indirections.
            let chain = std::iter::successors(Some(word), next).take(self.registers.next);
            let word = chain.last().unwrap_or(word);
            if let Some(name) = leaf(&*self.words, self.program, word) {
                return GraphWord::Symbol(name);
            }
            if found.len() < most && !found.contains(&word) {
                found.push(word);
            }
            let index = found.iter().position(|&other| other == word);
            index.map_or_else(|| GraphWord::Symbol("…".into()), GraphWord::Cell)
        };
        let (mut found, mut cells) = (Vec::new(), Vec::new());
        let (top, waiting) = (self.words.own(TOP), get(self.words.own(ROOTS) + ARGUMENT));
        // A machine that has not started points at its top cell, and its first term is waiting.
        let term = get(top + ARGUMENT);
        let term = if term == top && is_pointer(waiting) { get(waiting) } else { term };
        let root = name(term, &mut found);
        while let Some(&cell) = found.get(cells.len()) {
            cells.push([cell, cell + ARGUMENT].map(|at| name(get(at), &mut found)));
        }
        (root, cells)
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
