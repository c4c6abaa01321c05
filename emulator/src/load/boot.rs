//! ROMs other than the built-in one: fitting one, starting its BASIC, and typing `LOAD ""`.

use super::Format;
use crate::{Error, Machine, Model, Registers, rom, tape::Tape};

/// The system variable that points to the line being typed.
const E_LINE: u16 = 0x5C59;
/// The most frames that BASIC may take to start, or to read what is typed. Sinclair's starts in 85.
const PATIENCE: u32 = 500;

impl Machine {
    /// Fits a 16K ROM in place of the built-in one, and resets the processor. Tapes are then loaded
    /// by its BASIC.
    ///
    /// # Errors
    /// If the file is not a 16K ROM, or the machine is not a Spectrum.
    pub fn set_rom(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if self.model() == Model::Cpm {
            return Err(Error::Unsuitable("a CP/M machine takes no ROM".into()));
        }
        Format::Rom.check(bytes)?;
        let sizes = format!("a ROM has {} bytes, and this has {}", rom::SIZE, bytes.len());
        match bytes.len() {
            rom::SIZE => {}
            ..rom::SIZE => return Err(Error::Truncated(sizes)),
            _ => return Err(Error::Mislabelled(sizes)),
        }
        self.poke(0, bytes);
        self.has_own_rom = false;
        self.set_traps([]);
        self.set_registers(&Registers { af: 0xFFFF, sp: 0xFFFF, ..Registers::default() });
        Ok(())
    }

    /// Types, and runs until BASIC has taken the keys and waits for more.
    pub(super) fn type_to_basic(&mut self, text: &str) -> Result<(), Error> {
        self.type_text(text)?;
        for _ in 0..PATIENCE {
            self.run_frame();
            if self.idle_frames() > 5 {
                return Ok(());
            }
        }
        Err(Error::Unsuitable("the ROM does not start a 48K BASIC, so it cannot load this".into()))
    }

    pub(super) fn load_through_rom(&mut self, tape: Tape) -> Result<(), Error> {
        // Sinclair's BASIC has LOAD on the J key. Others want it spelt out.
        self.type_to_basic("j")?;
        let has_keywords = self.bus.byte(self.bus.word(E_LINE)) == super::basic::LOAD;
        self.type_to_basic(if has_keywords { "\"\"" } else { "\x08load \"\"" })?;
        self.type_text("\n")?;
        for _ in 0..PATIENCE {
            if self.bus.keyboard.is_pressing() {
                break;
            }
            self.run_frame();
        }
        self.insert(tape);
        Ok(())
    }
}
