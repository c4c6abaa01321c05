//! Putting files into a machine.

mod basic;
mod boot;
mod elf;
mod nex;
mod snapshot;

pub use elf::elf_symbols;

use crate::{
    Error, Machine, Model, Registers, cpm, rom,
    tape::{self, Tape},
};

/// The first address that is safe from BASIC with a short program.
const SPECTRUM_ORIGIN: u16 = 0x5E00;

/// The kinds of file that a machine can load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A tape, as blocks.
    Tap,
    /// A tape, with its timing.
    Tzx,
    /// A tape, as sound.
    Wav,
    /// A snapshot of a 48K.
    Sna,
    /// A snapshot of a 16K or a 48K, in any version.
    Z80,
    /// A 16K ROM, or a cartridge.
    Rom,
    /// Bare code, for 0x5E00 on a Spectrum and for 0x0100 on CP/M.
    Bin,
    /// An ELF executable.
    Elf,
    /// A program for the Next.
    Nex,
    /// A program for CP/M.
    Com,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] = {
        use Format::*;
        &[Tap, Tzx, Wav, Sna, Z80, Rom, Bin, Elf, Nex, Com]
    };

    /// The format that a file's extension names, in either case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        Format::ALL.iter().copied().find(|known| known.extension().eq_ignore_ascii_case(extension))
    }

    /// The format's extension, without its dot.
    pub fn extension(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The format that a file's first bytes show. Snapshots and bare code show none.
    pub fn from_contents(bytes: &[u8]) -> Option<Format> {
        let signatures: [(&[u8], _); 4] = [
            (b"ZXTape!\x1A", Format::Tzx),
            (b"RIFF", Format::Wav),
            (b"\x7FELF", Format::Elf),
            (b"NextV", Format::Nex),
        ];
        let signed = signatures.into_iter().find(|(signature, _)| bytes.starts_with(signature));
        signed.map(|found| found.1).or(tape::starts_with_header(bytes).then_some(Format::Tap))
    }

    /// The machine that a file of this format is most likely meant for.
    pub fn model(self, bytes: &[u8]) -> Model {
        match self {
            Format::Nex => Model::Next,
            Format::Com => Model::Cpm,
            Format::Elf if elf::read(bytes).is_ok_and(|elf| elf.entry == cpm::TPA) => Model::Cpm,
            _ => Model::Spectrum48,
        }
    }

    /// Refuses a file that is plainly something else.
    fn check(self, bytes: &[u8]) -> Result<(), Error> {
        let is_archive = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1F\x8B\x08");
        let is_text = |text: &str| text.chars().all(|c| !c.is_control() || c.is_whitespace());
        let is_code = matches!(self, Format::Bin | Format::Com);
        let what = match Format::from_contents(bytes) {
            _ if bytes.is_empty() => return Err(Error::Empty),
            Some(format) if format == self => return Ok(()),
            Some(format) => format!("a .{} file", format.extension()),
            None if is_archive => "an archive, which must be unpacked".into(),
            None if is_code => match snapshot::guess(bytes) {
                Some(real) if self == Format::Com => format!("a .{} file", real.extension()),
                _ => return Ok(()),
            },
            None if bytes.len() > 8 && str::from_utf8(bytes).is_ok_and(is_text) => "text".into(),
            None => return Ok(()),
        };
        Err(self.is_not(&what))
    }

    fn is_not(self, what: &str) -> Error {
        Error::Mislabelled(format!("it is not a .{} file, but {what}", self.extension()))
    }
}

/// The registers that BASIC leaves to machine code, but with interrupts off.
fn basic_registers() -> Registers {
    Registers { iy: 0x5C3A, hl2: 0x2758, i: 0x3F, interrupt_mode: 1, ..Registers::default() }
}

impl Machine {
    /// Loads a file, and leaves the machine about to execute the program's first instruction.
    ///
    /// After [`Machine::set_rom`], a tape is left in the recorder with `LOAD ""` typed, and loads
    /// as the machine runs.
    ///
    /// # Errors
    /// If the file is faulty, or does not suit this model.
    pub fn load(&mut self, format: Format, bytes: &[u8]) -> Result<(), Error> {
        format.check(bytes)?;
        self.load_as(format, bytes).map_err(|error| match snapshot::guess(bytes) {
            Some(real) if real != format && Format::from_contents(bytes).is_none() => {
                format.is_not(&format!("a .{} file", real.extension()))
            }
            _ => error,
        })
    }

    fn load_as(&mut self, format: Format, bytes: &[u8]) -> Result<(), Error> {
        let is_cpm = self.model() == Model::Cpm;
        if !matches!(format, Format::Bin | Format::Elf) && (format == Format::Com) != is_cpm {
            let machine = if is_cpm { "a Spectrum, not CP/M" } else { "CP/M, not a Spectrum" };
            return Err(Error::Unsuitable(format!("a .{} is for {machine}", format.extension())));
        }
        match format {
            Format::Tap | Format::Tzx | Format::Wav => {
                let tape = match format {
                    Format::Tzx => Tape::from_tzx(bytes)?,
                    Format::Wav => Tape::from_wav(bytes)?,
                    _ => Tape::from_tap(bytes)?,
                };
                if self.has_own_rom {
                    basic::load(self, &tape.standard_blocks()?)
                } else {
                    self.load_through_rom(tape)
                }
            }
            Format::Sna => snapshot::load_sna(self, bytes),
            Format::Z80 => snapshot::load_z80(self, bytes),
            Format::Rom => self.set_rom(bytes),
            Format::Nex => nex::load(self, bytes),
            Format::Bin | Format::Com => {
                self.load_code(if is_cpm { cpm::TPA } else { SPECTRUM_ORIGIN }, bytes)
            }
            Format::Elf => {
                let elf = elf::read(bytes)?;
                self.load_segments(&elf.segments, elf.entry)
            }
        }
    }

    /// Loads bare code at `origin`, and leaves the machine about to call it there.
    ///
    /// # Errors
    /// If the code does not fit.
    pub fn load_code(&mut self, origin: u16, code: &[u8]) -> Result<(), Error> {
        self.load_segments(&[(origin, code.to_vec())], origin)
    }

    fn load_segments(&mut self, segments: &[(u16, Vec<u8>)], entry: u16) -> Result<(), Error> {
        if self.model() == Model::Cpm {
            return self.load_transient(segments, entry);
        }
        if !self.has_own_rom {
            self.type_to_basic("")?;
            self.set_traps([rom::USR_RETURN]);
        }
        segments.iter().try_for_each(|(address, bytes)| self.place(*address, bytes))?;
        // The stack goes where BASIC has it, unless the program lies there.
        let is_clear = |sp: &u16| {
            let (low, high) = (usize::from(*sp) - 64, usize::from(*sp) + 2);
            segments.iter().all(|(at, b)| usize::from(*at) >= high || *at as usize + b.len() <= low)
        };
        let usual = self.default_ram_top() - basic::STACK_DEPTH;
        let sp = (0x4040..=usual).rev().step_by(64).find(is_clear).unwrap_or(usual);
        self.call_from_basic(entry, sp);
        Ok(())
    }

    /// Puts bytes in RAM, if they fit there.
    fn place(&mut self, address: u16, bytes: &[u8]) -> Result<(), Error> {
        let (first, last) = (*self.bus.ram.start(), *self.bus.ram.end());
        if address < first || usize::from(address) + bytes.len() > usize::from(last) + 1 {
            return Err(Error::Unsuitable(format!(
                "{} bytes at 0x{address:04X} do not fit in this machine's RAM, 0x{first:04X} to \
                 0x{last:04X}",
                bytes.len()
            )));
        }
        self.poke(address, bytes);
        Ok(())
    }

    /// The last address that BASIC uses when no `CLEAR` has moved it.
    fn default_ram_top(&self) -> u16 {
        self.bus.ram.end() - 168
    }

    /// Enters machine code as `USR` does.
    fn call_from_basic(&mut self, pc: u16, sp: u16) {
        self.poke(sp, &rom::USR_RETURN.to_le_bytes());
        let (iff1, iff2) = (true, true);
        self.set_registers(&Registers { pc, bc: pc, sp, iff1, iff2, ..basic_registers() });
        self.bus.clock.pass_interrupt();
    }
}
