//! ROMs other than the built-in one: fitting one, starting its BASIC, and typing `LOAD ""`.

use super::Format;
use crate::{
    Error, Machine, Model, Registers, basic,
    machine::{Caller, Rom},
    memory::BANK,
    system_variables::E_LINE,
    tape::Tape,
};

/// The most frames that BASIC may take to start, or to read what is typed. Sinclair's starts in 85.
const MOST_FRAMES: u32 = 500;

impl Machine {
    /// Fits a 16K ROM in place of the built-in one, and resets the processor. Tapes are then loaded
    /// by its BASIC. A 128K also takes its own two ROMs, one after the other in a file of 32K.
    ///
    /// # Errors
    /// If the file is not such a ROM, or the machine is not a Spectrum.
    pub fn set_rom(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if self.model() == Model::Cpm {
            return Err(Error::Unsuitable("a CP/M machine takes no ROM".into()));
        }
        Format::Rom.check(bytes)?;
        let sizes = format!("a ROM has {BANK} bytes, and this has {}", bytes.len());
        let (first, last) = match bytes.len() {
            BANK => (bytes, bytes),
            ..BANK => return Err(Error::Truncated(sizes)),
            size if size != 2 * BANK => return Err(Error::Mislabelled(sizes)),
            _ if self.model() == Model::Spectrum128 => bytes.split_at(BANK),
            _ => return Err(Error::Unsuitable(format!("{sizes}, which only a 128K takes"))),
        };
        self.bus.memory.fit_roms(last, Some(first));
        self.bus.set_paging(0);
        self.rom = if bytes.len() == BANK { Rom::Basic } else { Rom::Menu };
        self.caller = Caller::Nothing;
        self.set_traps([]);
        self.set_registers(&Registers { af: 0xFFFF, sp: 0xFFFF, ..Registers::default() });
        Ok(())
    }

    /// Types, and runs until BASIC has taken the keys and waits for more.
    pub(super) fn type_to_basic(&mut self, text: &str) -> Result<(), Error> {
        self.type_text(text)?;
        for _ in 0..MOST_FRAMES {
            self.run_frame();
            if self.idle_frames() > 5 {
                return Ok(());
            }
        }
        Err(Error::Unsuitable("the ROM does not start a 48K BASIC, so it cannot load this".into()))
    }

    pub(super) fn load_through_rom(&mut self, tape: Tape) -> Result<(), Error> {
        if self.rom == Rom::Menu {
            // The menu's first choice loads a tape.
            self.type_to_basic("")?;
        } else {
            // Sinclair's BASIC has LOAD on the J key. Others want it spelt out.
            self.type_to_basic("j")?;
            let has_keywords = self.bus.memory.byte(self.bus.memory.word(E_LINE)) == basic::LOAD;
            self.type_to_basic(if has_keywords { "\"\"" } else { "\x08load \"\"" })?;
        }
        self.type_text("\n")?;
        for _ in 0..MOST_FRAMES {
            if self.bus.keyboard.is_pressing() {
                break;
            }
            self.run_frame();
        }
        self.insert(tape);
        self.bus.deck.expect_loader(self.bus.clock.ula_time());
        Ok(())
    }
}
