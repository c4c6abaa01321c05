//! What a [`Machine`](super::Machine) asks of a run, be it of combinators or of compiled code.

use super::{
    census::Census,
    event::{Event, Stats},
    state::State,
};
use crate::Result;

/// Its methods are those of the machine.
pub(super) trait AnyRun {
    fn next(&mut self, until: u64) -> Result<Event>;
    fn reply(&mut self, number: u16);
    fn state(&self) -> State<'_>;
    fn stats(&self) -> Stats;
    fn outcome(&self) -> Result<()>;
    fn census(&self) -> Option<&Census>;
    fn used_cells(&self) -> usize;
    fn live_cells(&self) -> usize;
}
