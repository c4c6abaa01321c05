//! Combinatory logic and lambda calculus.

pub mod compile;
pub mod devices;
mod error;
pub mod ir;
pub mod machine;
pub mod notation;
mod note;
pub mod quest;
pub mod source;
pub mod spec;
pub mod term;
pub mod workbench;

pub use error::{Error, ErrorKind, Limit, Result, Span};
pub use note::{Note, NoteKind};
