//! A compiler from Haskell 2010 to Core, with a library that is written in Haskell.
//!
//! ```text
//!  text ─▶ syntax ─▶ names ─▶ types ─▶ lower ─▶ Core
//!                      └▶ derive ┘       └ patterns
//! ```
//!
//! Each phase is a folder, with the tree that it makes in a file of its own. A program is checked
//! whole. The library is parsed as far as it is imported, and checked and lowered as far as it is used.
//!
//! ```
//! use zxski_haskell::{IntBits, check};
//!
//! let checked = check("twice f = f . f", IntBits::Sixteen)?;
//! assert_eq!(checked.types, [("twice".to_owned(), "(a -> a) -> a -> a".to_owned())]);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod compiler;
mod depth;
mod derive;
mod error;

mod library;
mod lower;
mod names;
mod patterns;
mod session;
mod syntax;
mod types;

pub use compiler::{Checked, Compiled, IntBits, check, check_library, compile};
pub use session::{Phrase, Session};
