//! The collector: mark what the roots reach, then close the gaps.
//!
//! Marking skips indirections, and selections from a pair that is already built. The highest live
//! cell then moves to the lowest hole, and so on until the live cells lie together.
//!
//! So the cells that have survived are the lowest, and an address tells old from young. A minor
//! collection takes every old cell to be live, and finds those that point at young ones by one
//! pass over them. [`generations`] says when there is one.
//!
//! A Z80 marks the same cells in the same order, so it comes to the same bytes.

mod generations;
mod select;

use super::{
    memory::{ARGUMENT, CELL, Memory, is_frame, is_pointer},
    reduce::{Registers, follow},
};
use crate::{
    compile::{Program, Style},
    spec::{Fault, OWN_CELLS, ROOTS, SAVED, TOP, Tag},
};
use generations::Generations;

const BITS: usize = u64::BITS as usize;

/// What is kept from one collection to the next.
#[derive(Default)]
pub(super) struct Collector {
    generations: Generations,
    marks: Marks,
    /// The words that are still to be traced, by address.
    pending: Vec<u32>,
    /// The words of old cells that point at young ones, by address.
    remembered: Vec<usize>,
    /// Whether it makes selections. The printer holds terms that it has not evaluated, and those
    /// must stay as they are, so only a program that writes its own text has them made.
    selects: bool,
    /// Whether the cells are those of compiled code, and the pointers on its stack, from the top.
    is_compiled: bool,
    stack: Vec<usize>,
    /// The bytes of that stack, which take the place of cells.
    stack_bytes: usize,
    /// The definitions that are still live. They are no roots.
    pub(super) landmarks: Vec<Landmark>,
}

/// Where the program's definition with this index lies, or its value.
#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub(super) cell: usize,
    pub(super) definition: u32,
}

/// More cells are live than a minor collection may keep.
struct TooMany;

/// A bit for each cell, by a quarter of its address.
#[derive(Default)]
struct Marks {
    bits: Vec<u64>,
    /// The first cell that is being collected. Those below it count as marked.
    young: usize,
    /// How many more cells may be marked.
    allowance: usize,
}

impl Marks {
    fn reset(&mut self, young: usize, next: usize, allowance: usize) {
        self.bits.clear();
        // The young cells start a page, and so a group of bits, unless they start the heap.
        self.bits.resize(young / CELL / BITS, u64::MAX);
        self.bits.resize(next / CELL / BITS + 1, 0);
        (self.young, self.allowance) = (young, allowance);
    }

    #[inline(always)]
    fn has(&self, cell: usize) -> bool {
        self.bits[cell / CELL / BITS] & 1 << (cell / CELL % BITS) != 0
    }

    #[inline(always)]
    fn flip(&mut self, cell: usize) {
        self.bits[cell / CELL / BITS] ^= 1 << (cell / CELL % BITS);
    }

    /// Marks `cell`, and says whether it was unmarked.
    #[inline(always)]
    fn add(&mut self, cell: usize) -> Result<bool, TooMany> {
        if self.has(cell) {
            return Ok(false);
        }
        self.allowance = self.allowance.checked_sub(1).ok_or(TooMany)?;
        self.flip(cell);
        Ok(true)
    }

    fn remove(&mut self, cell: usize) {
        self.allowance += 1;
        self.flip(cell);
    }
}

impl Collector {
    /// The collector for `program`, whose cells end at `next`.
    pub(super) fn new(program: &Program, memory: &impl Memory, next: usize) -> Collector {
        let generations = Generations::new(memory, next);
        let landmarks = program.definitions.iter().zip(0..).map(|(&(_, index), definition)| {
            Landmark { cell: memory.own(OWN_CELLS) + CELL * index as usize, definition }
        });
        let (landmarks, selects) = (landmarks.collect(), program.style() == Style::Text);
        let is_compiled = program.code().is_some();
        Collector { generations, selects, is_compiled, landmarks, ..Collector::default() }
    }

    /// Makes the next collection a full one.
    pub(super) fn forget_ages(&mut self) {
        self.generations.young_page = None;
    }

    /// Collects, and gives the number of cells that are kept.
    pub(super) fn collect<M: Memory>(
        &mut self,
        memory: &mut M,
        registers: &mut Registers,
    ) -> Result<usize, Fault> {
        // Only the last rule can have closed a ring of indirections, and then `word` leads to it.
        follow(memory, registers.word, registers.next)?;
        let saved = memory.own(SAVED);
        memory.set_cell(saved, registers.word, registers.link);
        let next = match self.collect_young(memory, registers.next) {
            Some(next) => next,
            None => self.collect_all(memory, registers.next),
        };
        *registers =
            Registers { word: memory.get(saved), link: memory.get(saved + ARGUMENT), next };
        Ok((next - memory.start()) / CELL)
    }

    /// Collects the cells below `next` for compiled code, whose `stack` has these pointers and comes
    /// down to `low`. It gives the first free cell, and the pointers as they now are.
    pub(super) fn collect_under<M: Memory>(
        &mut self,
        memory: &mut M,
        next: usize,
        stack: Vec<usize>,
        low: usize,
    ) -> (usize, Vec<usize>) {
        let link = memory.own(TOP) + ARGUMENT;
        let mut registers = Registers { word: memory.tag(Tag::End), link, next };
        (self.stack, self.stack_bytes) = (stack, memory.end() - low);
        self.collect(memory, &mut registers).expect("an atom leads to no ring");
        (registers.next, std::mem::take(&mut self.stack))
    }

    /// A minor collection, if one is due and can be made. It gives the first free cell.
    fn collect_young<M: Memory>(&mut self, memory: &mut M, next: usize) -> Option<usize> {
        let (young, allowance) = self.generations.young_cells()?;
        self.remembered.clear();
        self.remembered.extend(pointers(memory, memory.start()..young, young));
        let fits = self.remembered.len() <= memory.most_remembered();
        let Some(Ok(next)) = fits.then(|| self.keep_live(memory, young, next, allowance)) else {
            self.generations.minor_failed();
            return None;
        };
        self.generations.minor_done(memory, next);
        Some(next)
    }

    fn collect_all<M: Memory>(&mut self, memory: &mut M, next: usize) -> usize {
        self.remembered.clear();
        let Ok(next) = self.keep_live(memory, memory.start(), next, usize::MAX) else {
            unreachable!("no heap has so many cells")
        };
        self.generations.full_done(memory, next, memory.end() - self.stack_bytes);
        next
    }

    /// Collects the cells from `young` to `next`, and gives the first that is then free.
    fn keep_live<M: Memory>(
        &mut self,
        memory: &mut M,
        young: usize,
        next: usize,
        allowance: usize,
    ) -> Result<usize, TooMany> {
        self.marks.reset(young, next, allowance);
        self.mark_live(memory)?;
        self.landmarks.retain_mut(|Landmark { cell, .. }| {
            *cell = follow(memory, *cell, next).unwrap_or(0);
            is_pointer(*cell) && self.marks.has(*cell)
        });
        let next = young + CELL * (allowance - self.marks.allowance);
        self.compact(memory, next);
        for Landmark { cell, .. } in self.landmarks.iter_mut().filter(|it| it.cell >= next) {
            *cell = memory.get(*cell);
        }
        for cell in (young..next).step_by(CELL) {
            if memory.get(cell) != memory.tag(Tag::Number) {
                forward(memory, cell, next);
                forward(memory, cell + ARGUMENT, next);
            }
        }
        self.remembered.iter().for_each(|&at| forward(memory, at, next));
        self.stack
            .iter_mut()
            .filter(|word| **word >= next)
            .for_each(|word| *word = memory.get(*word));
        Ok(next)
    }

    fn mark_live<M: Memory>(&mut self, memory: &mut M) -> Result<(), TooMany> {
        let (lowest, roots) = (memory.own(SAVED) + ARGUMENT, memory.own(ROOTS));
        let cell_of = |link| if is_frame(link) { link - ARGUMENT } else { link };
        // The spine comes first, so that tracing never takes one of its links for a child.
        let mut link = lowest;
        while is_pointer(link) {
            self.marks.add(cell_of(link))?;
            link = memory.get(link);
        }
        if self.marks.add(roots)? {
            self.trace(memory, roots)?;
            self.trace(memory, roots + ARGUMENT)?;
        }
        link = lowest;
        while is_pointer(link) {
            if cell_of(link) >= self.marks.young {
                self.trace(memory, if is_frame(link) { link - ARGUMENT } else { link + ARGUMENT })?;
            }
            link = memory.get(link);
        }
        // Tracing needs an address, so each word of the stack passes through the saved one.
        let (saved, word) = (memory.own(SAVED), memory.get(memory.own(SAVED)));
        for index in 0..self.stack.len() {
            memory.set(saved, self.stack[index]);
            let traced = self.trace(memory, saved);
            self.stack[index] = memory.get(saved);
            memory.set(saved, word);
            traced?;
        }
        for index in 0..self.remembered.len() {
            let at = self.remembered[index];
            if !is_frame(memory.get(at)) {
                self.trace(memory, at)?;
            }
        }
        Ok(())
    }

    /// Marks all that the word at `at` reaches, each function before its argument.
    fn trace<M: Memory>(&mut self, memory: &mut M, mut at: usize) -> Result<(), TooMany> {
        let (indirection, number) = (memory.tag(Tag::Indirection), memory.tag(Tag::Number));
        self.pending.clear();
        loop {
            let mut word = memory.get(at);
            if memory.under(indirection, word).is_some() {
                word = shorten(memory, at, self.marks.young);
            }
            if is_pointer(word) && self.marks.add(word)? && memory.get(word) != number {
                if self.selects
                    && select::resolve(memory, word, self.is_compiled, |cell| self.marks.has(cell))
                {
                    self.marks.remove(word);
                } else {
                    self.pending.push((word + ARGUMENT) as u32);
                    at = word;
                }
                continue;
            }
            let Some(pending) = self.pending.pop() else { return Ok(()) };
            at = pending as usize;
        }
    }

    /// Moves every live cell from `next` up into a hole below it. Each word that a cell leaves
    /// behind holds that word's new address.
    fn compact<M: Memory>(&self, memory: &mut M, next: usize) {
        let cells = (self.marks.young..next).step_by(CELL);
        let mut holes = cells.filter(|&cell| !self.marks.has(cell));
        for (group, &bits) in self.marks.bits.iter().enumerate().rev() {
            let mut bits = bits;
            while bits != 0 {
                let Some(hole) = holes.next() else { return };
                let bit = bits.ilog2() as usize;
                bits ^= 1 << bit;
                let from = CELL * (group * BITS + bit) + 3;
                memory.set_cell(hole, memory.get(from), memory.get(from + ARGUMENT));
                memory.set_cell(from, hole, hole + ARGUMENT);
            }
        }
    }
}

/// The words of `cells` that point at `lowest` or above, by address.
fn pointers<M: Memory>(
    memory: &M,
    cells: std::ops::Range<usize>,
    lowest: usize,
) -> impl Iterator<Item = usize> {
    let cells = cells.step_by(CELL).filter(|&cell| memory.get(cell) != memory.tag(Tag::Number));
    let words = cells.flat_map(|cell| [cell, cell + ARGUMENT]);
    words.filter(move |&at| is_pointer(memory.get(at)) && memory.get(at) >= lowest)
}

/// Points the word at `at` at the end of its chain of indirections. So that no chain is followed
/// twice, it does the same for each of them from `young` up, which are about to be freed.
fn shorten<M: Memory>(memory: &mut M, at: usize, young: usize) -> usize {
    let (indirection, mut passed) = (memory.tag(Tag::Indirection), memory.get(at));
    let mut end = passed;
    while let Some(target) = memory.under(indirection, end) {
        end = target;
    }
    memory.set(at, end);
    while passed != end {
        let cell = passed;
        passed = memory.get(cell + ARGUMENT);
        if cell >= young {
            memory.set(cell + ARGUMENT, end);
        }
    }
    end
}

/// Corrects the word at `at`, if it points at a cell that has moved down from `next` or above.
#[inline(always)]
fn forward<M: Memory>(memory: &mut M, at: usize, next: usize) {
    let word = memory.get(at);
    if word >= next && is_pointer(word) {
        memory.set(at, memory.get(word));
    }
}
