//! What a run asks of the rewriter, the interpreter or a machine.

use std::sync::atomic::AtomicBool;

use zxski_core::machine::State;

use super::{console::Console, evaluation::Evaluation};
use crate::{
    budget::{Budget, Status},
    error::Result,
};

pub(super) trait Engine {
    /// Works for about `budget`. One whose steps can be slow gives up soon after `stop` is set.
    fn advance(
        &mut self,
        budget: Budget,
        console: &mut Console,
        stop: &AtomicBool,
    ) -> Result<Status>;

    /// The steps taken so far.
    fn steps(&self) -> u64;

    /// Adds its counts, and all else that only it knows, to an evaluation that has its error.
    fn conclude(&self, evaluation: &mut Evaluation);

    /// The cells, if it has any.
    fn state(&self) -> Option<State<'_>> {
        None
    }
}
