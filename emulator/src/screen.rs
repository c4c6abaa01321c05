//! The Spectrum's display file, read as text.

use std::{array, collections::HashMap};

use crate::{
    FONT, Machine, Model,
    display::{PIXELS, pixel_address},
    rom::FONT_ADDRESS,
};

impl Machine {
    /// The 24 rows of the screen or of CP/M's terminal, without trailing spaces.
    ///
    /// Each cell is matched against the font at 0x3D00, plain or inverse, and gives its character
    /// code as ASCII; a cell that matches nothing gives `?`.
    pub fn screen_text(&self) -> Vec<String> {
        if self.model() == Model::Cpm {
            return self.cpm.terminal.text();
        }
        let (screen, rom) = (self.bus.memory.screen(), self.bus.memory.basic_rom());
        let mut characters = HashMap::new();
        // A snapshot that was made with the built-in font may be shown under another ROM.
        for font in [&FONT, &rom[FONT_ADDRESS..]] {
            for (code, glyph) in (b' '..=0x7F).zip(font.as_chunks::<8>().0).rev() {
                let character = if code == 0x7F { '©' } else { char::from(code) };
                characters.extend([(glyph.map(|row| !row), character), (*glyph, character)]);
            }
        }
        characters.extend([([0; 8], ' '), ([0xFF; 8], ' ')]);
        let cell = |x, row: usize| {
            let glyph: [u8; 8] =
                array::from_fn(|line| screen[pixel_address(x, row * 8 + line) - PIXELS]);
            characters.get(&glyph).copied().unwrap_or('?')
        };
        let row = |row| (0..32).map(|x| cell(x, row)).collect::<String>().trim_end().to_owned();
        (0..24).map(row).collect()
    }
}
