//! The screen as a terminal: the twin of `console/screen.asm` and `console/codes.asm`.

use super::{
    codes::{self, BLOCKS, COPYRIGHT, FIRST_BLOCK, POUND},
    screen::{COLUMNS, PLACES, ROWS, Screen},
};

const TAB_COLUMNS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Console {
    /// A place. It may rest just past the last, until something has to go there.
    cursor: usize,
    /// Whether a character has just been printed, so that a full row needs no newline.
    has_printed: bool,
    /// The start of a control code or of a character in UTF-8.
    pending: Vec<u8>,
}

impl Console {
    /// Starts a new row, unless the cursor is at the start of one.
    pub fn fresh_line(&mut self, screen: &mut Screen) {
        self.pending.clear();
        self.has_printed = true;
        self.newline(screen);
    }

    pub fn put(&mut self, screen: &mut Screen, byte: u8) {
        let is_cut_short = |first: &u8| !first.is_ascii() && byte & 0xC0 != 0x80;
        if self.pending.first().is_some_and(is_cut_short) {
            self.pending.clear();
            self.print(screen, b'?');
        }
        self.pending.push(byte);
        if self.pending.len() > codes::followers(self.pending[0]) {
            let whole = std::mem::take(&mut self.pending);
            self.obey(screen, &whole);
        }
    }

    /// A control code whose parameter is out of range does nothing.
    fn obey(&mut self, screen: &mut Screen, whole: &[u8]) {
        let colour = |mask: u8, bits: u8| screen.attribute & !mask | bits;
        match *whole {
            [b'\n'] => self.newline(screen),
            [b'\t'] => self.pad(screen, self.cursor + 1, TAB_COLUMNS, 0),
            [codes::CLEAR] => {
                screen.clear();
                (self.cursor, self.has_printed) = (0, false);
            }
            [codes::INK, ink @ ..8] => screen.attribute = colour(0x07, ink),
            [codes::PAPER, paper @ ..8] => screen.attribute = colour(0x38, paper << 3),
            [codes::FLASH, on @ ..2] => screen.attribute = colour(0x80, on << 7),
            [codes::BRIGHT, on @ ..2] => screen.attribute = colour(0x40, on << 6),
            [codes::INVERSE, on @ ..2] => screen.is_inverse = on == 1,
            [codes::OVER, on @ ..2] => screen.is_over = on == 1,
            [codes::AT, row, column]
                if usize::from(row) < ROWS && usize::from(column) < COLUMNS =>
            {
                self.cursor = usize::from(row) * COLUMNS + usize::from(column);
                self.has_printed = false;
            }
            [codes::TAB, column, _] => self.pad(screen, self.cursor, COLUMNS, column.into()),
            [codes::INK..=codes::AT, ..] => {}
            _ => self.print(screen, glyph_of(whole)),
        }
    }

    /// Prints spaces up to the first place from `least` on that is `column`, modulo `period`.
    fn pad(&mut self, screen: &mut Screen, least: usize, period: usize, column: usize) {
        let end = least + (column % period + period - least % period) % period;
        (self.cursor..end).for_each(|_| self.print(screen, b' '));
    }

    fn print(&mut self, screen: &mut Screen, code: u8) {
        self.find_cursor(screen);
        screen.print(self.cursor, code);
        (self.cursor, self.has_printed) = (self.cursor + 1, true);
    }

    fn newline(&mut self, screen: &mut Screen) {
        if !std::mem::take(&mut self.has_printed) || !self.cursor.is_multiple_of(COLUMNS) {
            self.find_cursor(screen);
            self.cursor += COLUMNS - self.cursor % COLUMNS;
        }
    }

    fn find_cursor(&mut self, screen: &mut Screen) {
        if self.cursor == PLACES {
            screen.scroll();
            self.cursor -= COLUMNS;
        }
    }
}

/// Sinclair's code for a lone byte, or for a character in UTF-8.
fn glyph_of(bytes: &[u8]) -> u8 {
    match (bytes, str::from_utf8(bytes).ok().and_then(|text| text.chars().next())) {
        (_, Some('£')) => POUND,
        (_, Some('©')) => COPYRIGHT,
        (&[code] | &[0xC2, code], _) => code,
        (_, character) => {
            let block = BLOCKS.iter().position(|&block| Some(block) == character);
            block.map_or(b'?', |index| FIRST_BLOCK + index as u8)
        }
    }
}
