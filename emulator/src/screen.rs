//! The Spectrum's display file, read as text.

use std::{array, collections::HashMap};

use crate::{FONT, Machine, Model, rom::FONT_ADDRESS};

pub(crate) const PIXELS: usize = 0x4000;
pub(crate) const ATTRIBUTES: usize = 0x5800;
pub(crate) const END: usize = 0x5B00;

/// The address of the eight pixels in column `x` (0 to 31) of line `y` (0 to 191).
pub(crate) fn pixel_address(x: usize, y: usize) -> usize {
    PIXELS | (y & 0xC0) << 5 | (y & 7) << 8 | (y & 0x38) << 2 | x
}

/// The address of their colours.
pub(crate) fn attribute_address(x: usize, y: usize) -> usize {
    ATTRIBUTES + y / 8 * 32 + x
}

impl Machine {
    /// The 24 rows of the screen or of CP/M's terminal, without trailing spaces.
    ///
    /// Each cell is matched against the font at 0x3D00, plain or inverse, and gives its character
    /// code as ASCII; a cell that matches nothing gives `?`.
    pub fn screen_text(&self) -> Vec<String> {
        if self.model() == Model::Cpm {
            return self.console.terminal.text();
        }
        let memory = self.memory();
        let mut characters = HashMap::new();
        // A snapshot that was made with the built-in font may be shown under another ROM.
        for font in [&FONT, &memory[FONT_ADDRESS..][..FONT.len()]] {
            for (code, glyph) in (b' '..=0x7F).zip(font.as_chunks::<8>().0).rev() {
                let character = if code == 0x7F { '©' } else { char::from(code) };
                characters.extend([(glyph.map(|row| !row), character), (*glyph, character)]);
            }
        }
        characters.extend([([0; 8], ' '), ([0xFF; 8], ' ')]);
        let cell = |x, row: usize| {
            let glyph: [u8; 8] = array::from_fn(|line| memory[pixel_address(x, row * 8 + line)]);
            characters.get(&glyph).copied().unwrap_or('?')
        };
        let row = |row| (0..32).map(|x| cell(x, row)).collect::<String>().trim_end().to_owned();
        (0..24).map(row).collect()
    }
}
