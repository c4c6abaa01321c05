//! A ZX Spectrum (16K, 48K, 128K or Next) and a CP/M box, with loaders, sound, a window and a
//! profiler.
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

mod artwork;
mod basic;
mod bus;
mod clock;
mod cpm;
mod cpu;
mod display;
mod error;
mod keyboard;
mod load;
mod machine;
mod memory;
mod model;
mod next;
mod pc_keyboard;
mod picture;
mod profile;
mod reader;
mod record;
mod registers;
mod rom;
mod screen;
mod snapshot;
mod sound;
#[cfg(feature = "sound")]
mod speaker;
mod stop;
mod system_variables;
mod tape;
mod terminal;
mod timing;
#[cfg(feature = "window")]
mod window;

pub use error::Error;
pub use load::{Format, elf_symbols};
pub use machine::Machine;
pub use model::Model;
pub use pc_keyboard::{Key, KeyEvent, PcKeyboard};
pub use picture::Picture;
pub use record::{PictureRecorder, SoundRecorder};
pub use registers::Registers;
pub use rom::FONT;
#[cfg(feature = "sound")]
pub use speaker::Speaker;
pub use stop::Stop;
pub use tape::{Button, DeckState};
#[cfg(feature = "window")]
pub use window::Window;
