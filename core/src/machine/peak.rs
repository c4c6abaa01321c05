//! The most cells that are live before the first collection.
//!
//! A collection counts the live cells, but a short run has none. So the run is made again, and a
//! copy of the heap is collected whenever enough cells may have been taken to pass the peak so far.

use super::{
    event::{Event, Moment},
    run::Machine,
};
use crate::spec::{END_OF_TEXT, RULE_CELLS};

/// A peak of n may be missed by n² over this, which bounds the cost. So it is exact below 1,024
/// cells, and within about 1% in a Z80's heap.
const PRECISION: u64 = 1 << 20;

impl Machine {
    /// Runs a new machine on `input`, for `steps` reductions or to its first collection, and gives
    /// the most cells that were live after any of them.
    pub fn peak_before_collecting(self, input: &[u8], steps: u64) -> usize {
        self.peak_on_replies(&input.iter().copied().map(u16::from).collect::<Vec<_>>(), steps)
    }

    /// The same, with all that the run is to be given by [`Machine::reply`].
    pub fn peak_on_replies(mut self, replies: &[u16], steps: u64) -> usize {
        let (mut replies, mut peak) = (replies.iter().copied(), self.stats().peak_cells);
        // The cells that are known to be dead, and the reduction after which to look again.
        let (mut dead, mut until) = (0, 1);
        let tolerated = |peak: usize| peak + ((peak as u64).pow(2) / PRECISION) as usize;
        while until <= steps {
            match self.next(until) {
                Ok(Event::Write(..)) => {}
                Ok(Event::Read | Event::Device(_)) => {
                    self.reply(replies.next().unwrap_or(END_OF_TEXT))
                }
                Ok(Event::At(Moment::Step)) => {
                    let used = self.used_cells();
                    if used - dead > tolerated(peak) {
                        dead = used - self.live_cells();
                        peak = peak.max(used - dead);
                    }
                    let safe_steps = (tolerated(peak) - (used - dead)) / usize::from(RULE_CELLS);
                    until = self.stats().reductions + safe_steps.max(1) as u64;
                }
                _ => break,
            }
        }
        peak
    }
}
