//! The two kinds of memory that the one reducer runs on: 32-bit words that grow, and a Z80's 64 KB.
//!
//! Both count addresses in half words, so a cell is four addresses long whatever its size.

use crate::{
    compile::{Cell, Program, Style, Word},
    spec::{CELL_BYTES, OWN_CELLS, Rule, SPARE_CELLS, Tag, steps::Constant},
};

/// From one cell to the next.
pub(super) const CELL: usize = CELL_BYTES as usize;
/// From a cell to its argument word.
pub(super) const ARGUMENT: usize = CELL / 2;

/// Whether `word` is a cell or a frame, and so not an atom or a count.
pub(super) const fn is_pointer(word: usize) -> bool {
    word & 1 != 0
}

/// Whether `link`, which is a pointer, is a frame.
pub(super) const fn is_frame(link: usize) -> bool {
    link & 2 == 0
}

/// Atoms are numbered: the rules, then the tags, and then the routines of compiled code.
pub(super) const fn tag_code(tag: Tag) -> usize {
    Rule::ALL.len() + tag as usize
}

/// Memory that can be read.
pub(super) trait Words {
    /// The word at the pointer `at`.
    fn get(&self, at: usize) -> usize;
    /// The number of the atom `word`.
    fn code(&self, word: usize) -> usize;
    /// The atom with this number.
    fn atom(&self, code: usize) -> usize;
    /// The first cell.
    fn start(&self) -> usize;
    /// The value that stands for the first byte of the table of names.
    fn names(&self) -> usize;

    #[inline(always)]
    fn tag(&self, tag: Tag) -> usize {
        self.atom(tag_code(tag))
    }

    #[inline(always)]
    fn rule(&self, rule: Rule) -> usize {
        self.atom(rule as usize)
    }

    #[inline(always)]
    fn constant(&self, constant: Constant) -> usize {
        let routine = |index| self.atom(Rule::ALL.len() + Tag::ALL.len() + index as usize);
        match constant {
            Constant::Number(number) => number.into(),
            Constant::Tag(tag) => self.tag(tag),
            Constant::Thunk(index) => routine(index),
            Constant::Closure(index) => routine(index) | 2,
            Constant::Selector(rule) => self.rule(rule),
        }
    }

    /// One of the machine's own cells.
    fn own(&self, cell: u16) -> usize {
        self.start() + CELL * usize::from(cell)
    }

    /// The argument of `word`, if it is a cell whose function word is `atom`.
    #[inline(always)]
    fn under(&self, atom: usize, word: usize) -> Option<usize> {
        (is_pointer(word) && self.get(word) == atom).then(|| self.get(word + ARGUMENT))
    }
}

/// Memory that can be reduced.
pub(super) trait Memory: Words {
    /// The bits in each limb of a big integer: a word's, less the one that marks a pointer.
    const LIMB_BITS: usize;

    fn set(&mut self, at: usize, word: usize);
    /// The address after the last cell.
    fn end(&self) -> usize;
    /// Grows, if it can, to suit this many live cells.
    fn fit(&mut self, live: usize);
    /// The fewest free cells that are worth going on with after a collection.
    fn spare(&self) -> usize;
    /// How many words of old cells a minor collection can find to point at young ones. With 0,
    /// every collection is a full one.
    fn most_remembered(&self) -> usize;

    /// The cells up to `next`, if they are laid out as a Z80's.
    fn bytes(&self, next: usize) -> &[u8];

    #[inline(always)]
    fn set_cell(&mut self, cell: usize, function: usize, argument: usize) {
        self.set(cell, function);
        self.set(cell + ARGUMENT, argument);
    }

    /// Lays out `program`, which must fit, and gives the first free cell.
    fn load(&mut self, program: &Program) -> usize {
        let (first, end) = (self.own(OWN_CELLS), self.tag(Tag::End));
        let word = |memory: &Self, word| match word {
            Word::Rule(rule) => memory.rule(rule),
            Word::Constant(constant) => memory.constant(constant),
            Word::Cell(index) => first + CELL * index as usize,
        };
        let mut next = first;
        for cell in &program.cells {
            let [function, argument] = match *cell {
                Cell::Apply(words) => words.map(|part| word(self, part)),
                Cell::Number(value) => [self.tag(Tag::Number), value as usize],
                Cell::Variable(name) if program.style() == Style::Graph => {
                    [self.tag(Tag::Variable), 2 * name as usize]
                }
                Cell::Variable(name) => [self.tag(Tag::Number), self.names() + name as usize],
            };
            self.set_cell(next, function, argument);
            next += CELL;
        }
        let mut terms = end;
        for &term in program.terms.iter().rev() {
            self.set_cell(next, word(self, term), terms);
            terms = next;
            next += CELL;
        }
        let own = [[self.tag(Tag::Done), end], [end, terms], [end, end]];
        for (cell, [function, argument]) in (0..OWN_CELLS).zip(own) {
            self.set_cell(self.own(cell), function, argument);
        }
        next
    }
}

/// 32-bit words. An atom is four times its number, and the cells start above the last atom.
#[derive(Clone)]
pub(super) struct Wide {
    words: Vec<u32>,
    max_cells: usize,
}

impl Wide {
    const START: usize = CELL * (Rule::ALL.len() + Tag::ALL.len()) + 3;
    /// Free cells that stay in the first-level cache, and in the second.
    const NEAR: usize = 1 << 12;
    const FAR: usize = 1 << 19;
    /// The most cells whose addresses fit a word.
    pub(super) const MAX_CELLS: usize = (1 << 30) - Wide::START;

    pub(super) fn new(live: usize, max_cells: usize) -> Wide {
        let mut memory = Wide { words: Vec::new(), max_cells };
        memory.fit(live);
        memory
    }

    /// The word that the pointer `at` names.
    ///
    /// The reducer follows no pointer but those that [`Memory::load`], a rule or the collector
    /// wrote, and it writes new cells only below [`Memory::end`]: its fuel is the free cells over
    /// the most that a rule takes. A number's value is never followed, because every path tests
    /// the function word for [`Tag::Number`] first. So the index is in bounds.
    #[inline(always)]
    fn offset(&self, at: usize) -> usize {
        debug_assert!(is_pointer(at) && (Wide::START..self.end()).contains(&at));
        2 * at - 2
    }
}

#[allow(unsafe_code)]
impl Words for Wide {
    #[inline(always)]
    fn get(&self, at: usize) -> usize {
        // SAFETY: see `offset`. As `at` is odd, the offset is a multiple of four.
        unsafe { self.words.as_ptr().byte_add(self.offset(at)).read() as usize }
    }

    #[inline(always)]
    fn code(&self, word: usize) -> usize {
        word / CELL
    }

    #[inline(always)]
    fn atom(&self, code: usize) -> usize {
        code * CELL
    }

    fn start(&self) -> usize {
        Wide::START
    }

    fn names(&self) -> usize {
        0
    }
}

#[allow(unsafe_code)]
impl Memory for Wide {
    const LIMB_BITS: usize = 31;

    #[inline(always)]
    fn set(&mut self, at: usize, word: usize) {
        let offset = self.offset(at);
        // SAFETY: as in `get`.
        unsafe { self.words.as_mut_ptr().byte_add(offset).write(word as u32) }
    }

    fn end(&self) -> usize {
        2 * self.words.len() + 1
    }

    /// A collection costs what is live, so the free cells are kept a multiple of that.
    fn fit(&mut self, live: usize) {
        let free = (32 * live).clamp(Wide::NEAR, Wide::FAR).max(2 * live);
        let words = Wide::START / 2 + 2 * (live + free).min(self.max_cells);
        if words > self.words.len() {
            self.words.reserve_exact(words - self.words.len());
            self.words.resize(words, 0);
        }
    }

    /// An eighth of the heap, or a program that grows slowly would spend minutes on the last of it.
    fn spare(&self) -> usize {
        (self.words.len() / 2 / 8).max(SPARE_CELLS.into())
    }

    /// The heap grows instead, which keeps collections as rare.
    fn most_remembered(&self) -> usize {
        0
    }

    fn bytes(&self, _next: usize) -> &[u8] {
        &[]
    }
}

/// What an image's collector has been assembled with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tuning {
    /// See [`Memory::spare`].
    pub least_free: usize,
    /// See [`Memory::most_remembered`].
    pub most_remembered: usize,
}

/// A Z80's 64 KB. It is kept one byte along, so that the words at odd addresses are aligned.
#[derive(Clone)]
pub(super) struct Narrow {
    words: Vec<u16>,
    /// The number of each atom, by a quarter of its address.
    codes: Vec<u8>,
    /// The address of each atom, by its number.
    atoms: Vec<u16>,
    start: u16,
    cells: usize,
    names: u16,
    tuning: Tuning,
}

impl Narrow {
    const SIZE: usize = 0x10000;

    pub(super) fn new(atoms: &[u16], start: u16, cells: usize, names: u16, tuning: Tuning) -> Self {
        let mut codes = vec![0; Narrow::SIZE / CELL];
        for (code, &atom) in atoms.iter().enumerate() {
            codes[usize::from(atom) / CELL] = code as u8;
        }
        Narrow {
            words: vec![0; Narrow::SIZE / 2],
            codes,
            atoms: atoms.into(),
            start,
            cells,
            names,
            tuning,
        }
    }
}

impl Words for Narrow {
    #[inline(always)]
    fn get(&self, at: usize) -> usize {
        u16::from_le(self.words[at / 2]).into()
    }

    #[inline(always)]
    fn code(&self, word: usize) -> usize {
        self.codes[word / CELL].into()
    }

    #[inline(always)]
    fn atom(&self, code: usize) -> usize {
        self.atoms[code].into()
    }

    fn start(&self) -> usize {
        self.start.into()
    }

    fn names(&self) -> usize {
        self.names.into()
    }
}

impl Memory for Narrow {
    const LIMB_BITS: usize = 15;

    #[inline(always)]
    fn set(&mut self, at: usize, word: usize) {
        self.words[at / 2] = (word as u16).to_le();
    }

    fn end(&self) -> usize {
        self.start() + CELL * self.cells
    }

    fn fit(&mut self, _live: usize) {}

    fn spare(&self) -> usize {
        self.tuning.least_free
    }

    fn most_remembered(&self) -> usize {
        self.tuning.most_remembered
    }

    fn bytes(&self, next: usize) -> &[u8] {
        bytemuck::cast_slice(&self.words[self.start() / 2..next / 2])
    }
}
