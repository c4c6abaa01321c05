//! What the rewriter and the machine each do for a stepper.

use zxski_core::notation::ski::Format;

use super::frame::Frame;
use crate::error::Result;

pub(super) trait Steps {
    /// The steps that have led here.
    fn step(&self) -> u64;

    fn has_ended(&self) -> bool;

    /// Goes back to `step`, or to an earlier one.
    fn rewind(&mut self, step: u64) -> Result<()>;

    /// Takes up to `steps` more.
    fn advance(&mut self, steps: u64);

    /// Contracts the redex that is this part of the outline.
    fn choose(&mut self, part: usize) -> Result<()>;

    fn frame(&mut self, format: Option<Format>) -> Frame;
}
