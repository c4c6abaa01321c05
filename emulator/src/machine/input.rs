//! The keyboard, the stick, and CP/M's console.

use super::Machine;
use crate::{
    Error, Model,
    cpm::{self, Timer},
    keyboard::presses,
};

impl Machine {
    /// Queues text, which is typed as fast as the program reads it.
    ///
    /// `\n` is ENTER, `\x08` DELETE, `\x07` EDIT, and `←↓↑→` are the arrows. `\x03` is BREAK, which
    /// waits at most two seconds for a busy program. On CP/M the text goes to the console, with
    /// `\r` for `\n` and Ctrl-B, N, P and F for the arrows.
    ///
    /// # Errors
    /// If no keys give one of the characters; then nothing is queued.
    pub fn type_text(&mut self, text: &str) -> Result<(), Error> {
        if self.model() == Model::Cpm {
            self.push_input(text.chars().map(cpm::terminal_key).collect::<String>().as_bytes());
        } else {
            let presses = text.chars().map(presses).collect::<Result<Vec<_>, _>>()?;
            self.bus.keyboard.enqueue(presses.into_iter().flatten());
        }
        Ok(())
    }

    /// Holds down the keys of these characters, all at once and until the next call.
    ///
    /// # Errors
    /// If no keys give one of the characters.
    pub fn hold_keys(&mut self, characters: &str) -> Result<(), Error> {
        self.bus.keyboard.held = characters.chars().try_fold(0, |keys, character| {
            presses(character).map(|presses| keys | presses[presses.len() - 1])
        })?;
        Ok(())
    }

    /// Holds down these keys of the matrix, and no others, until the next call. Byte n is the
    /// half-row that address line 8 + n selects, so bit 0 is CAPS SHIFT and bit 57 SYMBOL SHIFT.
    pub fn hold_matrix(&mut self, keys: u64) {
        self.bus.keyboard.held = keys;
    }

    /// Holds the Kempston stick. Bits 0 to 4 are right, left, down, up and fire.
    pub fn set_stick(&mut self, bits: u8) {
        self.bus.stick = bits & 0x1F;
    }

    /// Presses BREAK, or Ctrl-C on CP/M, ahead of all queued text and until the program has seen it.
    pub fn press_break(&mut self) {
        if self.model() == Model::Cpm {
            self.cpm.input.push_front(0x03);
        } else {
            self.bus.keyboard.press_break();
        }
    }

    /// Whether some queued text has yet to be read.
    pub fn is_typing(&self) -> bool {
        self.bus.keyboard.is_typing() || !self.cpm.input.is_empty()
    }

    /// For how many frames in a row a Spectrum program has scanned the whole keyboard with nothing
    /// left to type and nothing drawn: a sign that it waits for a key.
    pub fn idle_frames(&self) -> u32 {
        self.bus.keyboard.idle_frames
    }

    /// Moves the BDOS, whose address at 0x0006 is the first that a CP/M program may not use.
    /// Call it before loading. The default leaves 56K from 0x0100, and the highest is 0xFEF0.
    pub fn set_tpa_top(&mut self, top: u16) {
        self.cpm.move_bdos(top);
    }

    /// Sets how many times a second CP/M's BIOS interrupts the program, from 0 for never up to
    /// 10,000. The default is 50. Call it before loading.
    pub fn set_timer(&mut self, hertz: u32) {
        self.cpm.timer = Timer::new(hertz, self.bus.clock.now);
    }

    /// Queues bytes for CP/M's console, as they are.
    pub fn push_input(&mut self, bytes: &[u8]) {
        self.cpm.input.extend(bytes);
    }

    /// From now on, a CP/M program that reads past the queued input gets Ctrl-Z and does not wait.
    pub fn close_input(&mut self) {
        self.cpm.closed = true;
    }

    /// What the CP/M program has printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.cpm.output)
    }
}
