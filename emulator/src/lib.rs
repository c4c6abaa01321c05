//! A ZX Spectrum (16K, 48K or Next) and a CP/M box, with loaders, a window and a profiler.
//!
//! ```
//! use zxski_emulator::{Format, Machine, Model, Stop};
//!
//! // ld c,2 : ld e,'A' : call 5 : ret
//! let program = [0x0E, 2, 0x1E, b'A', 0xCD, 5, 0, 0xC9];
//! let mut machine = Machine::new(Model::Cpm);
//! machine.load(Format::Com, &program)?;
//! assert_eq!(machine.run(1_000), Stop::Exited);
//! assert_eq!(machine.take_output(), b"A");
//! # Ok::<(), zxski_emulator::Error>(())
//! ```

mod bus;
mod clock;
mod cpm;
mod cpu;
mod error;
mod keyboard;
mod load;
mod machine;
mod picture;
mod profile;
mod reader;
mod rom;
mod screen;
mod tape;
mod terminal;
mod timing;
#[cfg(feature = "window")]
mod window;

pub use cpu::Registers;
pub use error::Error;
pub use load::{Format, elf_symbols};
pub use machine::{Machine, Model, Stop};
pub use picture::Picture;
pub use rom::FONT;
#[cfg(feature = "window")]
pub use window::Window;
