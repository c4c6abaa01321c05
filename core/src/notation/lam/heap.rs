//! The interpreter's memory: environments and big integers, and their collector.
//!
//! An environment is a chain of cells, one for each `lam` around the expression. A cell also has a
//! jump further up its chain (Myers' skew-binary scheme), so that a variable bound a million `lam`s
//! away is found in some twenty moves.
//!
//! Nothing is ever changed, and the language has no `letrec`, so a cell points only at older cells.
//! One pass from new to old therefore marks everything live, with no stack, and one pass from old
//! to new slides it down.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::tree::{Builtin, NodeId};

/// An index into the heap's cells.
pub(super) type CellId = u32;

/// The environment that binds nothing.
pub(super) const EMPTY: CellId = 0;

/// An `i64` aligned as a `u32` is, which saves a quarter of every cell.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Small(pub(super) i64);

/// A value as the interpreter holds it.
#[derive(Clone, Copy)]
pub(super) enum Object {
    Small(Small),
    /// An index into the heap's big integers. Never a value that `Small` could hold.
    Big(u32),
    Boolean(bool),
    Closure {
        lam: NodeId,
        env: CellId,
    },
    /// A built-in function, with the chain of the arguments that it has so far.
    Builtin {
        builtin: Builtin,
        arguments: CellId,
    },
}

#[derive(Clone, Copy)]
struct Cell {
    object: Object,
    parent: CellId,
    jump: CellId,
    /// The length of the chain that starts here.
    depth: u32,
}

pub(super) struct Heap {
    cells: Vec<Cell>,
    bigs: Vec<BigInt>,
    big_bytes: usize,
}

/// What holds objects and environments from outside the heap.
pub(super) trait Root {
    /// Offers each cell and each big integer that is held, to be read or renumbered.
    fn visit(&mut self, cell: &mut impl FnMut(&mut CellId), big: &mut impl FnMut(&mut u32));
}

impl Root for Object {
    fn visit(&mut self, cell: &mut impl FnMut(&mut CellId), big: &mut impl FnMut(&mut u32)) {
        match self {
            Object::Big(index) => big(index),
            Object::Closure { env: id, .. } | Object::Builtin { arguments: id, .. } => cell(id),
            Object::Small(_) | Object::Boolean(_) => {}
        }
    }
}

impl Root for Cell {
    fn visit(&mut self, cell: &mut impl FnMut(&mut CellId), big: &mut impl FnMut(&mut u32)) {
        self.object.visit(cell, big);
        cell(&mut self.parent);
        cell(&mut self.jump);
    }
}

impl Heap {
    pub(super) fn new() -> Heap {
        let empty = Cell { object: Object::Boolean(false), parent: EMPTY, jump: EMPTY, depth: 0 };
        Heap { cells: vec![empty], bigs: Vec::new(), big_bytes: 0 }
    }

    /// The memory in use, garbage included.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.big_bytes
    }

    fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id as usize]
    }

    pub(super) fn depth(&self, chain: CellId) -> u32 {
        self.cell(chain).depth
    }

    /// The chain `parent`, with `object` in front.
    #[inline]
    pub(super) fn bind(&mut self, object: Object, parent: CellId) -> CellId {
        let &Cell { depth, jump, .. } = self.cell(parent);
        let landing = self.cell(jump);
        let is_pair = depth - landing.depth == landing.depth - self.depth(landing.jump);
        let jump = if is_pair { landing.jump } else { parent };
        self.cells.push(Cell { object, parent, jump, depth: depth + 1 });
        self.cells.len() as CellId - 1
    }

    /// The object that is `index` places along a chain.
    #[inline]
    pub(super) fn get(&self, chain: CellId, mut index: u32) -> Object {
        const WORTH_A_JUMP: u32 = 8;
        let mut cell = self.cell(chain);
        while index >= WORTH_A_JUMP {
            let length = cell.depth - self.depth(cell.jump);
            let (next, length) =
                if length <= index { (cell.jump, length) } else { (cell.parent, 1) };
            cell = self.cell(next);
            index -= length;
        }
        for _ in 0..index {
            cell = self.cell(cell.parent);
        }
        cell.object
    }

    /// An integer as an object.
    pub(super) fn store(&mut self, integer: BigInt) -> Object {
        if let Ok(small) = i64::try_from(&integer) {
            return Object::Small(Small(small));
        }
        self.big_bytes += weight(&integer);
        self.bigs.push(integer);
        Object::Big(self.bigs.len() as u32 - 1)
    }

    /// The integer that an object is, if it is one.
    pub(super) fn integer(&self, object: Object) -> Option<Cow<'_, BigInt>> {
        match object {
            Object::Small(Small(small)) => Some(Cow::Owned(small.into())),
            Object::Big(index) => Some(Cow::Borrowed(&self.bigs[index as usize])),
            _ => None,
        }
    }

    /// How many big integers there are.
    pub(super) fn big_count(&self) -> usize {
        self.bigs.len()
    }

    /// Frees what `roots` cannot reach, bar the first `kept_bigs` big integers, and renumbers the rest.
    pub(super) fn collect(&mut self, roots: &mut [impl Root], kept_bigs: usize) {
        const DEAD: u32 = u32::MAX;
        const LIVE: u32 = 0;
        let mut new_cell = vec![DEAD; self.cells.len()];
        let mut new_big = vec![DEAD; self.bigs.len() - kept_bigs];
        let young = |index: u32| (index as usize).checked_sub(kept_bigs);

        new_cell[EMPTY as usize] = LIVE;
        let mut mark_big = |index: &mut u32| {
            if let Some(index) = young(*index) {
                new_big[index] = LIVE;
            }
        };
        for root in roots.iter_mut() {
            root.visit(&mut |id| new_cell[*id as usize] = LIVE, &mut mark_big);
        }
        for (at, cell) in self.cells.iter_mut().enumerate().rev() {
            if new_cell[at] == LIVE {
                cell.visit(&mut |id| new_cell[*id as usize] = LIVE, &mut mark_big);
            }
        }

        let mut count = kept_bigs;
        for (at, new) in (kept_bigs..).zip(&mut new_big) {
            if *new == LIVE {
                self.bigs.swap(count, at);
                *new = count as u32;
                count += 1;
            }
        }
        self.big_bytes -= self.bigs.drain(count..).map(|big| weight(&big)).sum::<usize>();
        let mut move_big = |index: &mut u32| *index = young(*index).map_or(*index, |i| new_big[i]);

        let mut count = 0;
        for at in 0..self.cells.len() {
            if new_cell[at] == LIVE {
                new_cell[at] = count as CellId;
                let mut cell = self.cells[at];
                cell.visit(&mut |id| *id = new_cell[*id as usize], &mut move_big);
                self.cells[count] = cell;
                count += 1;
            }
        }
        self.cells.truncate(count);
        release_spare(&mut self.cells);
        release_spare(&mut self.bigs);
        for root in roots {
            root.visit(&mut |id| *id = new_cell[*id as usize], &mut move_big);
        }
    }
}

/// The bytes that a big integer takes, with an allowance for the allocator's own.
fn weight(integer: &BigInt) -> usize {
    size_of::<BigInt>() + 32 + integer.bits() as usize / 8
}

/// Gives back the room that a vector needed in an earlier part of the run.
pub(super) fn release_spare<T>(items: &mut Vec<T>) {
    const ALWAYS_KEPT: usize = 1 << 18;
    if items.capacity() > 4 * items.len() {
        items.shrink_to((2 * items.len()).max(ALWAYS_KEPT));
    }
}
