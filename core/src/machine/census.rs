//! What fills a heap that has run out of cells.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    collect::Landmark,
    memory::{ARGUMENT, CELL, Memory, is_frame, is_pointer},
    reduce::Registers,
};
use crate::{compile::Program, spec::Tag};

/// Who holds the cells that are in use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// Each definition with the cells that it reaches, the largest first. A cell that several reach
    /// is counted once.
    pub definitions: Vec<(String, usize)>,
    /// The other cells, which the calls in progress and their arguments hold.
    pub in_progress: usize,
    /// How many of those calls wait for the value of another.
    pub waiting_calls: usize,
    /// The definition that those cells refer to most, and how often.
    pub most_used: Option<(String, usize)>,
}

/// A cell's holder is the index of a definition, or one of these.
const NOBODY: u32 = u32::MAX;
const SPINE: u32 = u32::MAX - 1;

impl Census {
    /// The census of a machine that stands between two rules.
    pub(super) fn new(
        memory: &impl Memory,
        Registers { mut link, next, .. }: Registers,
        landmarks: &[Landmark],
        program: &Program,
    ) -> Census {
        let (mut holders, mut frames) = (vec![NOBODY; next / CELL], 0usize);
        while is_pointer(link) {
            frames += usize::from(is_frame(link));
            holders[if is_frame(link) { link - ARGUMENT } else { link } / CELL] = SPINE;
            link = memory.get(link);
        }
        let is_number = |cell| memory.get(cell) == memory.tag(Tag::Number);
        let parts = |cell| {
            let words = [cell, cell + ARGUMENT].map(|at| memory.get(at));
            words.into_iter().filter(move |&word| !is_number(cell) && is_pointer(word))
        };

        // Every definition takes its own cell first, so that none is counted within another.
        let mut take = |cell: usize, definition| {
            let is_free = holders[cell / CELL] == NOBODY;
            is_free.then(|| holders[cell / CELL] = definition).is_some()
        };
        let mut pending = landmarks.to_vec();
        pending.retain(|landmark| take(landmark.cell, landmark.definition));
        while let Some(Landmark { cell, definition }) = pending.pop() {
            let taken = parts(cell).filter(|&cell| take(cell, definition));
            pending.extend(taken.map(|cell| Landmark { cell, definition }));
        }

        let (mut held, mut uses) = (vec![0; program.definitions.len()], BTreeMap::new());
        let mut in_progress = 0;
        for cell in (memory.start()..next).step_by(CELL) {
            if let Some(cells) = held.get_mut(holders[cell / CELL] as usize) {
                *cells += 1;
                continue;
            }
            in_progress += 1;
            // A constant is shared by all the definitions that have it.
            for part in parts(cell).filter(|&part| !is_frame(part) && !is_number(part)) {
                if let Some((name, _)) = program.definitions.get(holders[part / CELL] as usize) {
                    *uses.entry(name).or_insert(0) += 1;
                }
            }
        }

        // The compiler may have made several copies of one definition.
        let mut by_name = BTreeMap::new();
        for ((name, _), cells) in program.definitions.iter().zip(held).filter(|it| it.1 > 0) {
            *by_name.entry(name.clone()).or_insert(0) += cells;
        }
        let mut definitions: Vec<_> = by_name.into_iter().collect();
        definitions.sort_by_key(|&(_, cells)| Reverse(cells));
        let most_used = uses.into_iter().max_by_key(|&(_, uses)| uses);
        Census {
            definitions,
            in_progress,
            // The last frame is the machine's own.
            waiting_calls: frames.saturating_sub(1),
            most_used: most_used.map(|(name, uses)| (name.clone(), uses)),
        }
    }
}
