//! The collector: mark what the roots reach, then close the gaps.
//!
//! Marking skips indirections, so none survives. The highest live cell then moves to the lowest
//! hole, and so on until the live cells lie together. Where a cell ends up depends only on which
//! cells are live, so a Z80 that marks in another order comes to the same bytes.

use super::{
    memory::{ARGUMENT, CELL, Memory, is_frame, is_pointer},
    reduce::{Registers, follow},
};
use crate::spec::{Fault, ROOTS, SAVED, Tag};

const BITS: usize = u64::BITS as usize;

/// Working space, kept from one collection to the next.
#[derive(Default)]
pub(super) struct Collector {
    /// A bit for each cell, by a quarter of its address.
    marks: Vec<u64>,
    /// The words that are still to be traced, by address.
    pending: Vec<u32>,
}

impl Collector {
    /// Collects, and gives the number of live cells.
    pub(super) fn collect<M: Memory>(
        &mut self,
        memory: &mut M,
        registers: &mut Registers,
    ) -> Result<usize, Fault> {
        // Only the last rule can have closed a ring of indirections, and then `word` leads to it.
        let word = follow(memory, registers.word, registers.next)?;
        let (saved, roots) = (memory.own(SAVED), memory.own(ROOTS));
        memory.set_cell(saved, word, registers.link);
        self.marks.clear();
        self.marks.resize(registers.next / CELL / BITS + 1, 0);
        self.mark(saved);
        self.mark(roots);
        // The spine comes first, so that tracing never takes one of its links for a child.
        let mut link = registers.link;
        while is_pointer(link) {
            self.mark(if is_frame(link) { link - ARGUMENT } else { link });
            link = memory.get(link);
        }
        link = registers.link;
        while is_pointer(link) {
            self.trace(memory, if is_frame(link) { link - ARGUMENT } else { link + ARGUMENT });
            link = memory.get(link);
        }
        for at in [saved, roots, roots + ARGUMENT] {
            self.trace(memory, at);
        }
        let live = self.marks.iter().map(|bits| bits.count_ones() as usize).sum();
        let next = memory.start() + CELL * live;
        self.compact(memory, next);
        forward(memory, next);
        *registers =
            Registers { word: memory.get(saved), link: memory.get(saved + ARGUMENT), next };
        Ok(live)
    }

    /// Marks `cell`, and says whether it was unmarked.
    #[inline(always)]
    fn mark(&mut self, cell: usize) -> bool {
        let (bits, bit) = (&mut self.marks[cell / CELL / BITS], 1 << (cell / CELL % BITS));
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }

    /// Marks all that the word at `at` reaches.
    fn trace<M: Memory>(&mut self, memory: &mut M, mut at: usize) {
        let (indirection, number) = (memory.tag(Tag::Indirection), memory.tag(Tag::Number));
        loop {
            let mut word = memory.get(at);
            if memory.under(indirection, word).is_some() {
                word = shorten(memory, at);
            }
            if is_pointer(word) && self.mark(word) && memory.get(word) != number {
                self.pending.push((word + ARGUMENT) as u32);
                at = word;
                continue;
            }
            let Some(pending) = self.pending.pop() else { return };
            at = pending as usize;
        }
    }

    /// Moves every live cell from `next` up into a hole below it. Each word that a cell leaves
    /// behind holds that word's new address.
    fn compact<M: Memory>(&self, memory: &mut M, next: usize) {
        let first = memory.start() / CELL;
        let is_live = |index: &usize| self.marks[index / BITS] & (1 << (index % BITS)) != 0;
        let mut holes = (first..next / CELL).filter(|index| !is_live(index));
        for (group, &bits) in self.marks.iter().enumerate().rev() {
            let mut bits = bits;
            while bits != 0 {
                let Some(hole) = holes.next() else { return };
                let bit = bits.ilog2() as usize;
                bits ^= 1 << bit;
                let (from, to) = (CELL * (group * BITS + bit) + 3, CELL * hole + 3);
                memory.set_cell(to, memory.get(from), memory.get(from + ARGUMENT));
                memory.set_cell(from, to, to + ARGUMENT);
            }
        }
    }
}

/// Points the word at `at`, and each indirection on the way, at the end of their chain.
fn shorten<M: Memory>(memory: &mut M, mut at: usize) -> usize {
    let (indirection, mut end) = (memory.tag(Tag::Indirection), memory.get(at));
    while let Some(target) = memory.under(indirection, end) {
        end = target;
    }
    while memory.get(at) != end {
        let passed = memory.get(at);
        memory.set(at, end);
        at = passed + ARGUMENT;
    }
    end
}

/// Corrects every pointer below `next` to a cell that has moved.
fn forward<M: Memory>(memory: &mut M, next: usize) {
    for cell in (memory.start()..next).step_by(CELL) {
        if memory.get(cell) != memory.tag(Tag::Number) {
            for at in [cell, cell + ARGUMENT] {
                let word = memory.get(at);
                if word >= next && is_pointer(word) {
                    memory.set(at, memory.get(word));
                }
            }
        }
    }
}
