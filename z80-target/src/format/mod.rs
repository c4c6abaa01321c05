//! The files that an image can be saved as.

mod cartridge;
mod elf;
mod snapshot;
mod tape;
mod unpack;

use std::{fmt, path::Path};

use zxski_core::{Error, ErrorKind, Result};

use crate::assembler::{Segment, Symbol};

/// The lowest address of a Spectrum image. Below it are the screen, the system variables, and the
/// tape's BASIC loader with its stack.
const SPECTRUM_START: u16 = 0x5E00;
/// Where CP/M loads a program, and enters it.
const CPM_START: u16 = 0x100;
/// The size of a ROM, of a page of a snapshot, and of a Next's bank.
const BANK: usize = 0x4000;

/// The pixels and the attributes of a Spectrum's screen, as a `.scr` file has them.
pub type Screen = [u8; zxski_core::devices::SCREEN_BYTES];

/// A machine that an image is built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A 16K Spectrum.
    Spectrum16,
    /// A 48K Spectrum, or a later one.
    Spectrum48,
    /// A Spectrum Next.
    Next,
    /// A Z80 that runs CP/M.
    Cpm,
    /// A Spectrum 128, or a later one.
    Spectrum128,
}

impl Target {
    /// The name that `--target` takes.
    pub fn name(self) -> &'static str {
        match self {
            Target::Spectrum16 => "16k",
            Target::Spectrum48 => "48k",
            Target::Spectrum128 => "128k",
            Target::Next => "next",
            Target::Cpm => "cpm",
        }
    }
}

/// A built program. It sets its own stack, and on a Spectrum it never returns.
#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    /// What a tape calls it.
    pub name: &'a str,
    /// The machine that it runs on.
    pub target: Target,
    /// Its bytes, by rising address.
    pub segments: &'a [Segment],
    /// Where it starts.
    pub entry: u16,
    /// The labels, for `.elf`.
    pub symbols: &'a [Symbol],
    /// The assembler's listing for `.lst`, or its source for `.asm`.
    pub listing: &'a str,
    /// The characters 32 to 127, for `.rom`: a cartridge hides the ROM that has them.
    pub font: &'a [u8; 768],
}

impl Image<'_> {
    /// The first address, and the one after the last, once it is known that they suit the target.
    fn extent(&self) -> Result<(usize, usize)> {
        let (Some(first), Some(last)) = (self.segments.first(), self.segments.last()) else {
            return Err(Error::new(ErrorKind::Syntax, "the image is empty"));
        };
        let (bottom, top) = match self.target {
            Target::Spectrum16 => (SPECTRUM_START, 0x8000),
            Target::Spectrum48 | Target::Next => (SPECTRUM_START, 0x10000),
            Target::Spectrum128 => (BANK as u16, 0x10000),
            Target::Cpm => (CPM_START, 0x10000),
        };
        if first.address < bottom || last.end() > top {
            let (start, end, target) = (first.address, last.end(), self.target.name());
            let message = format!(
                "the image lies from {start:#06X} to {end:#06X}, \
                 and target {target} has room from {bottom:#06X} to {top:#06X}"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok((first.address.into(), last.end()))
    }

    /// All 64K, with zeros where the image has nothing.
    fn memory(&self) -> Vec<u8> {
        let mut memory = vec![0; 4 * BANK];
        for segment in self.segments {
            memory[segment.address.into()..segment.end()].copy_from_slice(&segment.bytes);
        }
        memory
    }
}

/// A kind of file, named as its extension is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A tape, whose BASIC loader starts by itself.
    Tap,
    /// The same tape, with its timing.
    Tzx,
    /// The same tape, as sound for the EAR socket.
    Wav,
    /// A snapshot of a 48K or a 128K.
    Sna,
    /// A snapshot of a 16K, a 48K or a 128K, in version 3.
    Z80,
    /// A 16K cartridge for the Interface 2.
    Rom,
    /// A program for the Next, in version 1.2.
    Nex,
    /// A program for CP/M.
    Com,
    /// The bytes alone, from the lowest address to the highest.
    Bin,
    /// The assembler's listing.
    Lst,
    /// The whole source in one file, which `pasmo --alocal` assembles to the same bytes.
    Asm,
    /// An executable with symbols, for debuggers and binutils.
    Elf,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] = {
        use Format::*;
        &[Tap, Tzx, Wav, Sna, Z80, Rom, Nex, Com, Bin, Lst, Asm, Elf]
    };

    /// The format that a file's extension names, in either case, if it suits `target`.
    pub fn of_path(path: &Path, target: Target) -> Result<Format> {
        let Some(extension) = path.extension() else {
            return Err(unsuited(format!("{} has no extension", path.display()), target));
        };
        let extension = format!(".{}", extension.to_string_lossy());
        match Format::ALL.iter().find(|known| known.to_string().eq_ignore_ascii_case(&extension)) {
            Some(format) => format.check(target).map(|()| *format),
            None => Err(unsuited(format!("unknown format `{extension}`"), target)),
        }
    }

    /// The targets that the format can hold.
    fn targets(self) -> &'static [Target] {
        use Target::*;
        match self {
            Format::Tap | Format::Tzx | Format::Wav => &[Spectrum48, Spectrum16, Spectrum128, Next],
            Format::Sna | Format::Z80 => &[Spectrum48, Spectrum16, Spectrum128],
            Format::Rom => &[Spectrum48, Spectrum16],
            Format::Nex => &[Next],
            Format::Com => &[Cpm],
            Format::Bin | Format::Lst | Format::Asm | Format::Elf => {
                &[Spectrum48, Spectrum16, Spectrum128, Next, Cpm]
            }
        }
    }

    fn check(self, target: Target) -> Result<()> {
        if self.targets().contains(&target) {
            return Ok(());
        }
        let names: Vec<_> = self.targets().iter().map(|target| target.name()).collect();
        let (wanted, given) = (names.join(" or "), target.name());
        Err(unsuited(format!("a {self} file is for target {wanted}, not {given}"), target))
    }

    /// The bytes of the file.
    pub fn write(self, image: &Image) -> Result<Vec<u8>> {
        self.write_with(image, None)
    }

    /// The same, where a tape may show `screen` while it loads.
    pub(crate) fn write_with(self, image: &Image, screen: Option<&Screen>) -> Result<Vec<u8>> {
        self.check(image.target)?;
        let (start, end) = image.extent()?;
        let tape = |write: fn(&[Vec<u8>]) -> Vec<u8>| {
            let (segments, entry) = unpack::loadable(image)?;
            Ok(write(&tape::blocks(&Image { segments: &segments, entry, ..*image }, screen)))
        };
        if screen.is_some() && !matches!(self, Format::Tap | Format::Tzx | Format::Wav) {
            let message = format!("a loading screen is for a tape, and not for a {self} file");
            return Err(Error::new(ErrorKind::Name, message));
        }
        Ok(match self {
            Format::Tap => tape(tape::tap)?,
            Format::Tzx => tape(tape::tzx)?,
            Format::Wav => tape(tape::wav)?,
            Format::Sna => snapshot::sna(image),
            Format::Z80 => snapshot::z80(image),
            Format::Nex => snapshot::nex(image),
            Format::Rom => cartridge::rom(image)?,
            Format::Com if image.entry != CPM_START => {
                let message = format!("a .com file is entered at 0x0100, not {:#06X}", image.entry);
                return Err(Error::new(ErrorKind::Syntax, message));
            }
            Format::Com => image.memory()[CPM_START.into()..end].to_vec(),
            Format::Bin => image.memory()[start..end].to_vec(),
            Format::Lst | Format::Asm => image.listing.into(),
            Format::Elf => elf::elf(image),
        })
    }
}

/// The extension, with its dot.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, ".{}", format!("{self:?}").to_lowercase())
    }
}

/// An error, with the formats that would have suited `target`.
fn unsuited(message: String, target: Target) -> Error {
    let formats = Format::ALL.iter().filter(|format| format.targets().contains(&target));
    let formats: Vec<_> = formats.map(Format::to_string).collect();
    let help = format!("target {} can be saved as {}", target.name(), formats.join(" "));
    Error::new(ErrorKind::Name, message).with_help(help)
}

/// Words as the Z80 keeps them, low byte first.
fn words<const N: usize>(words: [u16; N]) -> impl Iterator<Item = u8> {
    words.into_iter().flat_map(u16::to_le_bytes)
}
