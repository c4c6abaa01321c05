//! Every job that zxski does, as plain data in and plain data out.
//!
//! Nothing here touches a terminal, a file, a clock or a process, so the command line and a web
//! page are both only front ends. Requests and results derive serde. Work that may take long is a
//! value, which the caller advances by a [`Budget`], gives input when it asks, and may drop.
//!
//! | to | use |
//! |---|---|
//! | evaluate a text | [`eval`], or [`Run`] to do it a little at a time |
//! | keep definitions from one text to the next | [`Session`] |
//! | check a text as it is edited | [`Draft`] |
//! | watch a reduction, step back, or choose a redex | [`stepper`] |
//! | check a program's types | [`check`] |
//! | make a tape or another image | [`build`] |
//! | hold a Z80 to the native reducer | [`diff`](mod@diff) |
//! | run a Spectrum | [`emulator`] |
//! | convert, compare and search for terms | [`workbench`] |
//! | play or check exercises | [`quest`] |
//!
//! ```
//! use zxski_driver::{Settings, Source, eval};
//!
//! let mut settings = Settings::default();
//! settings.on = Some("48k".parse()?);
//! let evaluation = eval(Source::new("sum.ski", "2 3 + 0"), &settings, b"");
//! assert_eq!(evaluation.result.as_deref(), Some("9"));
//! # Ok::<(), zxski_driver::Error>(())
//! ```

mod backend;
mod budget;
mod build;
mod check;
pub mod diff;
mod draft;
pub mod emulator;
mod error;
mod guess;
mod haskell;
mod image;
mod machine;
mod place;
pub mod quest;
mod reading;
mod rules;
mod run;
mod session;
mod source;
pub mod stepper;
mod style;
mod target;
pub mod workbench;

pub use backend::{BACKENDS, Backend};
pub use budget::{Budget, Status};
pub use build::{BuildRequest, Image, build, runtime_sources};
pub use check::{CheckReport, CheckRequest, Typing, check};
pub use draft::{Definition, Draft, DraftCheck, DraftKind};
pub use error::{Error, ErrorKind, Note, NoteKind, Remedy, Result};
pub use machine::{Counts, Routine};
pub use place::Place;
pub use rules::{RuleRow, Rules, rules};
pub use run::{Evaluation, Lines, Method, Piece, Run, Settings, eval};
pub use session::Session;
pub use source::Source;
pub use style::{Choice, ENCODINGS, FORMATS, ORDERS};
pub use target::{On, TARGETS, target_named};
pub use zxski_core::{
    Limit,
    devices::codes,
    notation::{
        Lang,
        ski::{Decoration, Format},
        stream::Io,
    },
    source::decode,
    term::{Goal, Order},
};
pub use zxski_haskell::IntBits;
pub use zxski_z80_target::format::Target;

/// The manual's examples, which use every crate.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;
