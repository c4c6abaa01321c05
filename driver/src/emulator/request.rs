//! What the emulator is to run.

use serde::{Deserialize, Serialize};
use zxski_core::notation::{Lang, stream::Io};
use zxski_haskell::IntBits;
use zxski_z80_target::format::Target;

use crate::backend::Backend;
use crate::source::Source;

/// A file of any kind.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct File {
    /// What messages call it. Its extension may give its format.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// What is recorded while the machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Recording {
    /// The sound, as a `.wav`.
    Sound,
    /// The picture, as an animated `.gif`.
    Picture {
        /// How wide and high each pixel is.
        scale: u8,
    },
}

/// What the emulator is to load, and when it is to stop.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct EmulatorRequest {
    /// A program, or an image such as a tape. With none, the interactive image is loaded.
    pub file: Option<File>,
    /// The notation of the program or of the prompt.
    pub lang: Option<Lang>,
    /// How the program's input and output are encoded, as for a [run](crate::Settings::io).
    pub io: Option<Io>,
    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
    /// What `fun` or Haskell is compiled to. The default is code, as far as it fits.
    pub backend: Option<Backend>,
    /// The machine. The default is what the image is for, or the 48K.
    #[serde(with = "crate::target::by_name")]
    pub target: Option<Target>,
    /// Z80 source files that take the place of the built-in ones of the same names.
    pub runtime: Vec<Source>,
    /// A ROM to boot, whose own loader then reads the tape. The two ROMs of a 128K, one after the
    /// other, make the machine a 128K.
    pub rom: Option<File>,
    /// Whether the tape is played to that ROM pulse by pulse.
    pub pulses: bool,
    /// Where a `.bin` is loaded and entered.
    pub origin: Option<u16>,

    /// Lines to type, each with ENTER. `\x03` is BREAK, `\b` DELETE and `\n` ENTER, and a final `\c`
    /// leaves ENTER out.
    pub lines: Vec<String>,
    /// Whether nobody is at the keyboard, so that the run is over when the program ends or waits
    /// for a key.
    pub headless: bool,
    /// The number of frames to run for.
    pub frames: Option<u64>,
    /// A row of text to run until. It is an error if the screen never shows it.
    pub until: Option<String>,
    /// Whether T-states are counted by routine.
    pub profile: bool,
    /// An ELF file that has the names of the routines.
    pub symbols: Option<File>,
    /// What is recorded, if anything.
    pub record: Option<Recording>,
}
