//! The Z80 image.

pub mod assembler;
pub mod format;
