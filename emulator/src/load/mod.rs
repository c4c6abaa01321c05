//! Putting files into a machine.

mod boot;
mod elf;
mod nex;

pub use elf::elf_symbols;

use crate::{
    Error, Machine, Model, Registers,
    basic::{self, Basic},
    cpm,
    machine::{Caller, Rom},
    memory::{BANK, BASIC_ROM},
    rom,
    snapshot::{self, Snapshot},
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
    /// A snapshot of a 48K or a 128K.
    Sna,
    /// A snapshot of a 16K, a 48K or a 128K, in any version.
    Z80,
    /// A 16K ROM or cartridge, or the two ROMs of a 128K.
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
            Format::Rom if bytes.len() == 2 * BANK => Model::Spectrum128,
            Format::Sna | Format::Z80 => {
                self.read_snapshot(bytes).map_or(Model::Spectrum48, |snapshot| snapshot.model)
            }
            _ => Model::Spectrum48,
        }
    }

    fn read_snapshot(self, bytes: &[u8]) -> Result<Snapshot, Error> {
        if self == Format::Sna { snapshot::read_sna(bytes) } else { snapshot::read_z80(bytes) }
    }

    /// The kind of snapshot that a file can be read as. Neither kind has a signature, so this is
    /// only good enough to explain why the file did not load as something else.
    fn of_snapshot(bytes: &[u8]) -> Option<Format> {
        let is_z80 = snapshot::is_surely_z80(bytes).then_some(Format::Z80);
        is_z80.or(snapshot::read_sna(bytes).is_ok().then_some(Format::Sna))
    }

    fn read_tape(self, bytes: &[u8]) -> Result<Tape, Error> {
        match self {
            Format::Tap => tape::read_tap(bytes),
            Format::Tzx => tape::read_tzx(bytes),
            Format::Wav => tape::read_wav(bytes),
            _ => Err(Error::Unsuitable(format!("a .{} is not a tape", self.extension()))),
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
            None if is_code => match Format::of_snapshot(bytes) {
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

impl Machine {
    /// Loads a file, and leaves the machine about to execute the program's first instruction.
    ///
    /// A tape's BASIC is obeyed as far as its first `USR` or `PAUSE`, and goes on as the machine
    /// runs. After [`Machine::set_rom`], a tape is left in the recorder with `LOAD ""` typed, and loads
    /// as the machine runs.
    ///
    /// # Errors
    /// If the file is faulty, or does not suit this model.
    pub fn load(&mut self, format: Format, bytes: &[u8]) -> Result<(), Error> {
        format.check(bytes)?;
        self.load_as(format, bytes).map_err(|error| match Format::of_snapshot(bytes) {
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
            Format::Tap | Format::Tzx | Format::Wav if self.rom == Rom::BuiltIn => {
                self.load_without_rom(format.read_tape(bytes)?)
            }
            Format::Tap | Format::Tzx | Format::Wav => {
                self.load_through_rom(format.read_tape(bytes)?)
            }
            Format::Sna | Format::Z80 => self.restore(format.read_snapshot(bytes)?),
            Format::Rom => self.set_rom(bytes).map(|()| self.rom = Rom::Cartridge),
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

    /// Puts another tape in the deck, such as a game's second side, and disturbs nothing else.
    ///
    /// # Errors
    /// If the file is faulty, or is not a tape.
    pub fn insert_tape(&mut self, format: Format, bytes: &[u8]) -> Result<(), Error> {
        format.check(bytes)?;
        format.read_tape(bytes).map(|tape| self.insert(tape))
    }

    /// The machine as a snapshot: a `.z80` of version 3, or a `.sna`.
    ///
    /// # Errors
    /// If the format is neither of those, or cannot hold this machine.
    pub fn save(&self, format: Format) -> Result<Vec<u8>, Error> {
        match format {
            Format::Sna => snapshot::write_sna(&self.snapshot()?),
            Format::Z80 => Ok(snapshot::write_z80(&self.snapshot()?)),
            _ => Err(Error::Unsuitable("a snapshot is a .z80 or a .sna file".into())),
        }
    }

    fn load_without_rom(&mut self, tape: Tape) -> Result<(), Error> {
        if tape.has_own_loader() {
            return Err(Error::NeedsRom("it has a loader of its own".into()));
        }
        self.insert(tape);
        let (basic, registers) = Basic::load(&mut self.bus)?;
        self.enter(Caller::Basic(Box::new(basic)), &registers);
        Ok(())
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
            let registers = self.cpm.load(&mut self.bus.memory, segments, entry)?;
            self.set_registers(&registers);
            self.set_traps(self.cpm.entries());
            return Ok(());
        }
        if self.rom == Rom::BuiltIn {
            basic::start(&mut self.bus.memory);
        } else {
            // A 128K starts in its 48K BASIC.
            self.bus.set_paging(BASIC_ROM);
            self.type_to_basic("")?;
            self.set_traps([rom::USR_RETURN]);
        }
        segments.iter().try_for_each(|(address, bytes)| self.bus.memory.place(*address, bytes))?;
        // The stack goes where BASIC has it, unless the program lies there.
        let is_clear = |sp: &u16| {
            let (low, high) = (usize::from(*sp) - 64, usize::from(*sp) + 2);
            segments.iter().all(|(at, b)| usize::from(*at) >= high || *at as usize + b.len() <= low)
        };
        let usual = basic::default_ram_top(&self.bus.memory) - basic::STACK_DEPTH;
        let sp = (0x4040..=usual).rev().step_by(64).find(is_clear).unwrap_or(usual);
        let registers = Registers { iff1: true, iff2: true, ..Registers::of_basic() };
        let registers = basic::call(&mut self.bus, entry, sp, registers);
        self.enter(Caller::Host(sp + 2), &registers);
        Ok(())
    }

    fn enter(&mut self, caller: Caller, registers: &Registers) {
        self.caller = caller;
        self.set_registers(registers);
        self.bus.clock.pass_interrupt();
    }
}
