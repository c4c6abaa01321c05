//! The display file, the glyphs that go into it, and the colours that they are drawn in.

use super::codes::{FIRST_BLOCK, FIRST_GRAPHIC, GRAPHICS};

pub(super) const ROWS: usize = 24;
pub(super) const COLUMNS: usize = 32;
/// The places for a character, which are counted straight through the rows.
pub(super) const PLACES: usize = ROWS * COLUMNS;
/// The lines of pixels in a row.
pub(super) const LINES: usize = 8;
/// Where the attributes start.
pub(super) const ATTRIBUTES: usize = PLACES * LINES;
/// The size of a Spectrum's screen, and of a `.scr` file.
pub const SCREEN_BYTES: usize = ATTRIBUTES + PLACES;
/// Black on white.
const PLAIN: u8 = 7 << 3;

type Glyph = [u8; LINES];

#[derive(Clone)]
pub(super) struct Screen {
    pub bytes: Box<[u8; SCREEN_BYTES]>,
    pub font: [u8; 768],
    graphics: [Glyph; GRAPHICS as usize],
    /// The colours of what is printed next.
    pub attribute: u8,
    /// Those that the screen was last cleared to, which a new row gets too.
    background: u8,
    pub is_inverse: bool,
    pub is_over: bool,
}

/// Where one line of a place is in the display file.
pub(super) fn offset(place: usize, line: usize) -> usize {
    (place / 256 * LINES + line) * 256 + place % 256
}

impl Screen {
    pub fn new(font: &[u8; 768]) -> Screen {
        let letters = &font.as_chunks().0[usize::from(b'A' - b' ')..];
        let mut screen = Screen {
            bytes: Box::new([0; SCREEN_BYTES]),
            font: *font,
            graphics: std::array::from_fn(|index| letters[index]),
            attribute: PLAIN,
            background: PLAIN,
            is_inverse: false,
            is_over: false,
        };
        screen.clear();
        screen
    }

    pub fn clear(&mut self) {
        self.background = self.attribute;
        self.bytes[..ATTRIBUTES].fill(0);
        self.bytes[ATTRIBUTES..].fill(self.background);
    }

    pub fn scroll(&mut self) {
        const LAST_ROW: usize = PLACES - COLUMNS;
        for line in 0..LINES {
            for row in (0..LAST_ROW).step_by(COLUMNS) {
                let below = offset(row + COLUMNS, line);
                self.bytes.copy_within(below..below + COLUMNS, offset(row, line));
            }
            self.bytes[offset(LAST_ROW, line)..][..COLUMNS].fill(0);
        }
        self.bytes.copy_within(ATTRIBUTES + COLUMNS.., ATTRIBUTES);
        self.bytes[ATTRIBUTES + LAST_ROW..].fill(self.background);
    }

    pub fn define(&mut self, graphic: u16, lines: &[u8]) {
        if let Some(glyph) = self.graphics.get_mut(usize::from(graphic)) {
            glyph.copy_from_slice(lines);
        }
    }

    /// A code that has no glyph gives a question mark.
    pub fn glyph(&self, code: u8) -> Glyph {
        match code {
            b' '..FIRST_BLOCK => self.font.as_chunks().0[usize::from(code - b' ')],
            FIRST_BLOCK..FIRST_GRAPHIC => {
                let half = |bits: u8| [0, 0x0F, 0xF0, 0xFF][usize::from(bits & 3)];
                std::array::from_fn(|line| half(if line < LINES / 2 { code } else { code >> 2 }))
            }
            _ => match self.graphics.get(usize::from(code.wrapping_sub(FIRST_GRAPHIC))) {
                Some(&glyph) => glyph,
                None => self.glyph(b'?'),
            },
        }
    }

    /// Draws a glyph in the present colours and style.
    pub fn print(&mut self, place: usize, code: u8) {
        for (line, bits) in self.glyph(code).into_iter().enumerate() {
            let byte = &mut self.bytes[offset(place, line)];
            let under = if self.is_over { *byte } else { 0 };
            *byte = under ^ if self.is_inverse { !bits } else { bits };
        }
        self.bytes[ATTRIBUTES + place] = self.attribute;
    }

    /// Draws a glyph just as it is.
    pub fn tile(&mut self, place: usize, attribute: u8, code: u8) {
        for (line, bits) in self.glyph(code).into_iter().enumerate() {
            self.bytes[offset(place, line)] = bits;
        }
        self.bytes[ATTRIBUTES + place] = attribute;
    }
}
