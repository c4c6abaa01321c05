//! The Z80 image: hand-written source in `asm/`, what the spec adds to it, an assembler, and the
//! files that the result can be saved as.
//!
//! ```
//! use zxski_core::{compile::compile, notation::Lang};
//! use zxski_z80_target::{Built, Options, format::{Format, Target}};
//!
//! let program = compile("@@@+I4200 54", Lang::Msk)?;
//! let built = Built::program(&program, &Options::new(Target::Spectrum48))?;
//! assert!(built.layout().cells() > 7000);
//! let tape = built.save(Format::Tap, "sum", &[0; 768])?;
//! assert_eq!(&tape[4..7], b"sum");
//! # Ok::<(), zxski_core::Error>(())
//! ```

pub mod assembler;
mod build;
mod code;
mod devices;
pub mod format;
mod generate;
mod prelude;
mod runtime;

pub use build::{Built, Options};
pub use runtime::Runtime;
