//! Makes each loop count its turns. The count is the machine's fuel, which times its look at BREAK
//! and at the room for the stack. The runtime counts thunks and closures itself.

use super::flow::refusal;
use crate::{
    Result,
    ir::deep,
    spec::steps::{Callee, Routine, Source, Step},
};

/// A function that can grow the stack by more words than this counts too, loop or not.
const MOST_UNCOUNTED: usize = 12;
/// The words that the runtime puts on the stack between a call of it and its next count.
const RUNTIME_WORDS: usize = 6;
const LEAST_STRIDE: usize = 32;
const MOST_STRIDE: usize = 256;

#[derive(Clone, Copy)]
enum Growth {
    Unseen,
    UnderWay,
    /// The most words that a routine adds to the stack before the next count.
    Words(usize),
}

struct Search<'a> {
    routines: &'a [Routine],
    depths: &'a [usize],
    growths: Vec<Growth>,
    counts: Vec<bool>,
}

/// `entries` has the arguments of each routine, and `depths` the most words that it pushes. It gives
/// the stride of the program.
pub(super) fn add_checks(
    routines: &mut [Routine],
    entries: Vec<Vec<(Source, bool)>>,
    depths: &[usize],
) -> Result<u16> {
    let (growths, counts) = (vec![Growth::Unseen; routines.len()], vec![false; routines.len()]);
    let mut search = Search { routines, depths, growths, counts };
    let words = (0..routines.len()).map(|index| search.growth(index)).max().unwrap_or(0);
    let (counts, mut kept) = (search.counts, 0);
    for ((routine, entry), _) in routines.iter_mut().zip(entries).zip(counts).filter(|it| it.1) {
        kept = kept.max(entry.len());
        routine.steps.insert(0, Step::Check(entry));
    }
    for routine in routines.iter_mut().filter(|routine| routine.atom.is_some()) {
        let has_called =
            routine.steps.iter().any(|step| matches!(step, Step::Call(Callee::Routine(_), _)));
        for step in routine.steps.iter_mut().filter(|_| !has_called) {
            if let Step::Leave(Callee::Routine(index)) = *step {
                *step = Step::Leave(Callee::Counted(index));
            }
        }
    }
    match (2 * (words + kept + RUNTIME_WORDS)).next_power_of_two().max(LEAST_STRIDE) {
        stride @ ..=MOST_STRIDE => Ok(stride as u16),
        _ => Err(refusal("a function has too many variables at once")),
    }
}

impl Search<'_> {
    fn growth(&mut self, index: usize) -> usize {
        match self.growths[index] {
            Growth::Words(words) => return words,
            Growth::UnderWay => return usize::MAX,
            Growth::Unseen => self.growths[index] = Growth::UnderWay,
        }
        let (routines, depth) = (self.routines, self.depths[index]);
        let each = routines[index].steps.iter().map(|step| match *step {
            Step::Call(callee, _) => depth + 1 + self.uncounted(callee),
            Step::Leave(callee) => self.uncounted(callee),
            _ => depth,
        });
        let most = each.max().unwrap_or(0);
        self.growths[index] = Growth::Words(most);
        most
    }

    /// How far `callee` grows the stack before it counts. It counts at once if that is too far.
    fn uncounted(&mut self, callee: Callee) -> usize {
        let Callee::Routine(index) = callee else { return 0 };
        let words = deep(|| self.growth(index as usize));
        self.counts[index as usize] |= words > MOST_UNCOUNTED;
        if self.counts[index as usize] { 0 } else { words }
    }
}
