//! Counts the steps, and keeps the stack clear of the cells. `code/room.asm` does the same.
//!
//! A Z80 looks only when its fuel runs out, but it is given no more fuel than it could use safely. So
//! it collects at just the step at which the twin does, which looks every time.

use super::{CodeRun, Entry, Halt, Progress, Task};
use crate::{
    machine::{
        event::Moment,
        memory::{ARGUMENT, CELL, Memory, is_pointer},
    },
    spec::{
        Fault,
        steps::{PAGE, RUNTIME_STACK, Source},
    },
};

#[derive(Clone)]
pub(super) struct Pause {
    /// The words that a Z80 pushes meanwhile, of which those marked `true` are raw.
    pub kept: Vec<(Source, bool)>,
    /// The bytes that have to be free, beyond the usual.
    wanted: usize,
    /// Whether the caller has yet to be told of the step.
    owes_step: bool,
    collections: u8,
}

/// Where a pointer into the heap is.
#[derive(Clone, Copy)]
pub(super) enum Root {
    Kept(Source),
    Stack(usize),
}

impl<M: Memory> CodeRun<M> {
    pub(super) fn check_steps(&self) -> Progress {
        let is_spent = self.options.max_steps == Some(self.stats.reductions);
        if is_spent { Err(Halt::Task(Task::OutOfSteps)) } else { Ok(()) }
    }

    /// Counts a step. A Z80 would push the words `kept`, and so many `returns`.
    #[inline(always)]
    pub(super) fn count(&mut self, kept: &[(Source, bool)], returns: usize) -> Progress {
        if self.has_paused {
            return Ok(());
        }
        self.check_steps()?;
        self.stats.reductions += 1;
        self.pause_if(self.stats.reductions >= self.until, kept, returns, 0)
    }

    /// Makes room for the bytes that are `wanted`.
    pub(super) fn reserve(&mut self, kept: &[(Source, bool)], wanted: usize) -> Progress {
        if self.has_paused { Ok(()) } else { self.pause_if(false, kept, 1, wanted) }
    }

    #[inline(always)]
    fn pause_if(
        &mut self,
        owes_step: bool,
        kept: &[(Source, bool)],
        returns: usize,
        wanted: usize,
    ) -> Progress {
        self.stack_low = self.memory.end() - ARGUMENT * (self.stack.len() + kept.len() + returns);
        if !owes_step && self.has_room(wanted) {
            return Ok(());
        }
        Err(Halt::Task(Task::Pause(Pause { kept: kept.into(), wanted, owes_step, collections: 0 })))
    }

    fn has_room(&self, wanted: usize) -> bool {
        let page_end = self.next | usize::from(PAGE - 1);
        page_end + self.linked.stride + usize::from(RUNTIME_STACK) + wanted <= self.stack_low
    }

    /// Goes on with a pause, to the next thing that the caller is told of, or to its end.
    pub(super) fn go_on(&mut self, mut pause: Pause) -> Option<Moment> {
        let spare = if pause.collections > 0 { CELL * self.memory.spare() } else { 0 };
        let moment = if std::mem::take(&mut pause.owes_step) {
            Moment::Step
        } else if self.has_room(pause.wanted + spare) {
            self.has_paused = true;
            return None;
        } else if pause.collections < 2 {
            // A minor collection may have freed too little only because the stack has grown.
            if pause.collections > 0 {
                self.collector.forget_ages();
            }
            self.collect(&pause);
            pause.collections += 1;
            Moment::Collected
        } else {
            self.task = Task::Stopped(Some(Fault::OutOfCells));
            return None;
        };
        self.task = Task::Pause(pause);
        Some(moment)
    }

    fn collect(&mut self, pause: &Pause) {
        let roots = self.roots(&pause.kept);
        let words = roots.iter().map(|&root| self.root(root)).collect();
        let (next, words) =
            self.collector.collect_under(&mut self.memory, self.next, words, self.stack_low);
        for (root, word) in roots.into_iter().zip(words) {
            match root {
                Root::Stack(index) => self.stack[index] = Entry::Word(word),
                Root::Kept(Source::Register(register)) => self[register] = word,
                Root::Kept(Source::Slot(slot)) => self.slots[usize::from(slot)] = word,
                Root::Kept(_) => {}
            }
        }
        let (live, stack) =
            ((next - self.memory.start()) / CELL, self.memory.end() - self.stack_low);
        self.memory.fit(live + (stack + pause.wanted) / CELL);
        (self.next, self.stack_low) = (next, self.memory.end() - stack);
        self.stats.collections += 1;
        self.stats.peak_cells = self.stats.peak_cells.max(live);
    }

    /// Every pointer, from the top of the stack down.
    pub(super) fn roots(&self, kept: &[(Source, bool)]) -> Vec<Root> {
        let mut roots: Vec<_> =
            kept.iter().rev().filter(|it| !it.1).map(|it| Root::Kept(it.0)).collect();
        let mut frame = 0;
        for (index, &entry) in self.stack.iter().enumerate().rev() {
            if let Entry::Return(place) = entry {
                frame = self.linked.frame(place);
            } else {
                roots.extend((frame & 1 == 0).then_some(Root::Stack(index)));
                frame >>= 1;
            }
        }
        roots.retain(|&root| is_pointer(self.root(root)));
        roots
    }

    pub(super) fn root(&self, root: Root) -> usize {
        match root {
            Root::Kept(source) => self.read(source),
            Root::Stack(index) => self.word_at(index),
        }
    }
}
