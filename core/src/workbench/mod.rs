//! Conversions of terms, and questions about what they do.
//!
//! The questions are all answered by finding normal forms as pure lambda terms. Two terms are
//! equivalent when those are the same up to renaming and η, which is when no arguments can tell
//! them apart.

mod binding;
mod chain;
mod convert;
mod encode;
mod meet;
mod questions;
mod recognise;
mod search;

pub use convert::{Conversion, Target};
pub(crate) use questions::simplify;
pub use questions::{Comparison, Properties, compare, extract, infer, infer_within};
pub use recognise::{Recogniser, recognition};
pub use search::{Progress, Search};

pub use crate::term::abstraction::Algorithm;
