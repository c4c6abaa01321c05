//! When a 16-bit machine collects only its young cells. `machine/generations.asm` does the same.
//!
//! A full collection sets a ceiling: the live cells, and half as many again, or half of the free
//! ones if that is less. The collections after it are minor for as long as what they keep stays
//! under the ceiling. One that would pass it is given up at that point, and is made a full one, so
//! it wastes no more than half the work of that. If the live cells themselves have passed the
//! ceiling, the program is growing, and the next one is set twice as far above them.
//!
//! A dead old cell keeps all that it points at, so a program that streams may defeat every minor
//! collection. After each failure in a row there is a longer rest from them.

use crate::machine::memory::{CELL, Memory};

/// Cells grow old a page at a time, so that the high byte of an address tells a cell's age.
const PAGE: usize = 256;
/// Unless more than one page in this many is old, a full collection is quick enough.
const OLD_SHARE: usize = 8;
/// Survivors stay young, since most of them will soon die, until marking them again takes about as
/// long as the pass over the old cells: until there is a page of them for this many of those.
const OLD_PAGES_FOR_ONE: usize = 32;
/// The full collections after the first failure, and the most after any, which is also a mask.
const FIRST_REST: u8 = 3;
const LONGEST_REST: u8 = 31;

#[derive(Default)]
pub(super) struct Generations {
    /// The page of the first young cell, if the next collection is to be minor.
    pub young_page: Option<usize>,
    /// The address that the cells kept by a minor collection must not pass.
    ceiling: usize,
    /// How many more collections are to be full, and how many would be after another failure.
    rest: u8,
    next_rest: u8,
}

impl Generations {
    /// The cells of a program that has just been loaded, up to `next`, start old.
    pub fn new(memory: &impl Memory, next: usize) -> Generations {
        let mut generations =
            Generations { young_page: None, ceiling: usize::MAX, rest: 0, next_rest: FIRST_REST };
        generations.full_done(memory, next, memory.end());
        generations
    }

    /// If a minor collection is due: the first young cell, and how many cells it may keep.
    pub fn young_cells(&self) -> Option<(usize, usize)> {
        let young = self.young_page? * PAGE + CELL - 1;
        Some((young, (self.ceiling - young) / CELL))
    }

    /// A full collection has left `next` as the first free cell, and the cells may go up to `end`.
    pub fn full_done(&mut self, memory: &impl Memory, next: usize, end: usize) {
        let (live, free) = ((next - memory.start()) / CELL, end.saturating_sub(next) / CELL);
        let mut room = live.min(free.saturating_sub(memory.spare()));
        if next > self.ceiling {
            self.rest = 0;
        } else {
            room /= 2;
        }
        self.ceiling = next + CELL * room;
        let old_pages = next / PAGE - memory.start() / PAGE;
        let is_worthwhile = old_pages > (memory.end() - memory.start()) / PAGE / OLD_SHARE;
        let is_due = memory.most_remembered() > 0 && self.rest == 0 && is_worthwhile;
        self.young_page = is_due.then_some(next / PAGE);
        self.rest = self.rest.saturating_sub(1);
    }

    /// The same for a minor collection.
    pub fn minor_done(&mut self, memory: &impl Memory, next: usize) {
        self.next_rest = 0;
        self.young_page = self.young_page.map(|page| {
            let old_pages = page - memory.start() / PAGE;
            if next / PAGE - page > old_pages / OLD_PAGES_FOR_ONE { next / PAGE } else { page }
        });
    }

    /// A minor collection has been given up, and a full one follows.
    pub fn minor_failed(&mut self) {
        self.rest = self.next_rest;
        self.next_rest = (4 * self.rest + 3) & LONGEST_REST;
    }
}
