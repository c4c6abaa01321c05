//! Putting files into a machine.

mod basic;
mod nex;
mod reader;

use crate::{Error, Machine, Model, Registers, rom};
use reader::Reader;

/// The kinds of file that a machine can load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A tape, as blocks.
    Tap,
    /// A program for the Next.
    Nex,
    /// A program for CP/M.
    Com,
}

impl Format {
    /// The format that a file's extension names, in either case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "tap" => Format::Tap,
            "nex" => Format::Nex,
            "com" => Format::Com,
            _ => return None,
        })
    }
}

/// The registers that BASIC leaves to machine code, but with interrupts off.
fn basic_registers() -> Registers {
    Registers { iy: 0x5C3A, hl2: 0x2758, i: 0x3F, interrupt_mode: 1, ..Registers::default() }
}

impl Machine {
    /// Loads a file, and leaves the machine about to execute the program's first instruction.
    ///
    /// # Errors
    /// If the file is faulty, or does not suit this model.
    pub fn load(&mut self, format: Format, bytes: &[u8]) -> Result<(), Error> {
        if (format == Format::Com) != (self.model() == Model::Cpm) {
            return Err(Error::Unsuitable("CP/M runs .com files, and only those".into()));
        }
        match format {
            Format::Tap => {
                let (mut file, mut blocks) = (Reader::new(bytes), Vec::new());
                while !file.rest().is_empty() {
                    file.part = format!("block {}", blocks.len() + 1);
                    let block = file.counted(2)?;
                    blocks.push(block);
                    if block.iter().fold(0, |sum, byte| sum ^ byte) != 0 {
                        return Err(Error::BadChecksum(blocks.len()));
                    }
                }
                basic::load(self, &blocks)
            }
            Format::Nex => nex::load(self, bytes),
            Format::Com => self.load_com(bytes),
        }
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
        self.set_registers(&Registers {
            pc,
            bc: pc,
            sp,
            iff1: true,
            iff2: true,
            ..basic_registers()
        });
        self.bus.clock.now += crate::clock::INTERRUPT_LENGTH;
    }
}
