//! BASIC's screen: what `PRINT`, `CLS` and the colours do, and what `LOAD` says.
//!
//! All of the state is in BASIC's variables, so that a program's `POKE`s have their effect.

use super::{
    keywords::{self, OR, PI},
    refusal::{Outcome, refuse},
    start::PRINT_OUT,
};
use crate::{
    display::{ATTRIBUTES, END, PIXELS, attribute_address, pixel_address},
    memory::Memory,
    system_variables::*,
};

/// Control codes. INK is followed by PAPER, FLASH, BRIGHT, INVERSE and OVER.
pub(super) const COMMA: u8 = 0x06;
const BACK: u8 = 0x08;
const FORWARD: u8 = 0x09;
pub(super) const ENTER: u8 = 0x0D;
pub(super) const INK: u8 = 0x10;
const OVER: u8 = 0x15;
pub(super) const AT: u8 = 0x16;
pub(super) const TAB: u8 = 0x17;
const BLOCK_GRAPHICS: u8 = 0x80;
const USER_GRAPHICS: u8 = 0x90;

const COLUMNS: u8 = 32;
const UPPER_ROWS: u8 = 22;
/// Loaders hide their messages by pointing the screen's channel at one of these `RET`s.
const RETURNS: [u16; 2] = [0x096F, 0x0052];
/// The bits of P_FLAG.
const TEMPORARY: u8 = 0x55;
const OVER_FLAG: u8 = 0x01;
const INVERSE_FLAG: u8 = 0x04;
const INK_9: u8 = 0x10;
const PAPER_9: u8 = 0x40;
/// The bit of TV_FLAG that is set while the lower screen is in use.
const LOWER: u8 = 0x01;

pub(super) struct Screen<'a>(pub &'a mut Memory);

impl Screen<'_> {
    /// Gives the bits of a variable that `mask` names the values that they have in `bits`.
    fn change(&mut self, variable: u16, mask: u8, bits: u8) {
        self.0.store(variable, self.0.byte(variable) & !mask | bits & mask);
    }

    fn all_if(condition: bool) -> u8 {
        if condition { 0xFF } else { 0 }
    }

    pub fn open_upper(&mut self) {
        self.0.store_word(CURCHL, CHANNEL_S);
        self.change(FLAGS2, USING_K, 0);
        self.take_permanent_colours();
    }

    fn open_lower(&mut self) {
        self.0.store_word(CURCHL, CHANNEL_K);
        self.change(TV_FLAG, LOWER, LOWER);
        self.change(FLAGS2, USING_K, USING_K);
        self.change(FLAGS, NEW_KEY, 0);
        self.0.store_word(ATTR_T, self.0.byte(BORDCR).into());
        self.change(P_FLAG, TEMPORARY, 0);
    }

    fn take_permanent_colours(&mut self) {
        self.change(TV_FLAG, LOWER, 0);
        self.0.store_word(ATTR_T, self.0.word(ATTR_P));
        self.change(P_FLAG, TEMPORARY, self.0.byte(P_FLAG) >> 1);
    }

    /// Obeys `INK` or its like as a statement.
    pub fn set_permanent_colour(&mut self, control: u8, value: u8) -> Outcome {
        self.take_permanent_colours();
        self.print(&[control, value])?;
        self.0.store_word(ATTR_P, self.0.word(ATTR_T));
        self.change(P_FLAG, !TEMPORARY, self.0.byte(P_FLAG) << 1);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.0.store_word(COORDS, 0);
        self.0.poke(PIXELS as u16, &[0; ATTRIBUTES - PIXELS]);
        self.0.poke(ATTRIBUTES as u16, &[self.0.byte(ATTR_P); END - ATTRIBUTES]);
        self.0.store_word(CHANNEL_S, PRINT_OUT);
        self.0.store(SCR_CT, 1);
        self.move_to(0, 0);
        self.clear_lower();
    }

    fn clear_lower(&mut self) {
        for y in usize::from(UPPER_ROWS) * 8..192 {
            self.0.poke(pixel_address(0, y) as u16, &[0; COLUMNS as usize]);
            self.0.poke(attribute_address(0, y) as u16, &[self.0.byte(BORDCR); COLUMNS as usize]);
        }
        self.open_lower();
    }

    /// Shows the report with which a program ends, on the bottom row.
    pub fn report(&mut self, text: &str) -> Outcome {
        self.clear_lower();
        (0..).zip(text.bytes()).try_for_each(|(column, code)| {
            let glyph = self.glyph(code)?;
            self.draw(23, column, glyph);
            Ok(())
        })
    }

    /// The row and the column. After a full row, the column is 32.
    fn position(&self) -> (u8, u8) {
        (24 - self.0.byte(S_POSN + 1), 33 - self.0.byte(S_POSN))
    }

    fn move_to(&mut self, row: u8, column: u8) {
        self.0.poke(S_POSN, &[33 - column, 24 - row]);
        let row_start = pixel_address(0, usize::from(row) * 8) as u16;
        self.0.store_word(DF_CC, row_start + u16::from(column));
    }

    /// Sends characters to the channel that is open.
    pub fn print(&mut self, mut text: &[u8]) -> Outcome {
        match self.0.word(self.0.word(CURCHL)) {
            PRINT_OUT => {}
            routine if RETURNS.contains(&routine) => return Ok(()),
            _ => return refuse("prints through a routine of its own"),
        }
        while let [code, rest @ ..] = text {
            let count = match *code {
                INK..=OVER => 1,
                AT | TAB => 2,
                _ => 0,
            };
            let Some((operands, rest)) = rest.split_at_checked(count) else {
                return refuse("prints a control code without its operands");
            };
            self.obey(*code, operands)?;
            text = rest;
        }
        Ok(())
    }

    fn obey(&mut self, code: u8, operands: &[u8]) -> Outcome {
        let (row, column) = self.position();
        match (code, operands) {
            (COMMA, _) => {
                return self.fill_to(if (16..COLUMNS).contains(&column) { 0 } else { 16 });
            }
            (TAB, &[column, _]) => return self.fill_to(column),
            (BACK, _) if column > 0 => self.move_to(row, column - 1),
            (ENTER, _) if row < UPPER_ROWS => self.move_to(row + 1, 0),
            (AT, &[row @ ..UPPER_ROWS, column @ ..COLUMNS]) => self.move_to(row, column),
            (ENTER, _) => return refuse("scrolls the screen"),
            (BACK | FORWARD | AT, _) => {
                return refuse("moves the print position in an unusual way");
            }
            (INK..=OVER, &[value]) => return self.set_colour(code - INK, value),
            (..b' ', _) => return self.character(b'?'),
            (..keywords::FIRST, _) => return self.character(code),
            _ => return self.keyword(code),
        }
        Ok(())
    }

    fn fill_to(&mut self, column: u8) -> Outcome {
        let spaces = column.wrapping_sub(self.position().1) % COLUMNS;
        (0..spaces).try_for_each(|_| self.character(b' '))
    }

    /// `kind` counts from INK. A colour of 8 is transparent, and one of 9 contrasts with the other.
    fn set_colour(&mut self, kind: u8, value: u8) -> Outcome {
        let (is_one, is_transparent) = (Self::all_if(value == 1), Self::all_if(value >= 8));
        match (kind, value) {
            (0 | 1, 0..=9) => {
                let (mask, light, flag) =
                    [(0x07, 0x20, INK_9), (0x38, 0x04, PAPER_9)][kind as usize];
                let attribute = self.0.byte(ATTR_T);
                let bits = match value {
                    8 => attribute,
                    9 => Self::all_if(attribute & light == 0),
                    _ => value << (3 * kind),
                };
                self.change(ATTR_T, mask, bits);
                self.change(MASK_T, mask, is_transparent);
                self.change(P_FLAG, flag, Self::all_if(value == 9));
            }
            (2 | 3, 0 | 1 | 8) => {
                self.change(ATTR_T, 0x80 >> (kind - 2), is_one);
                self.change(MASK_T, 0x80 >> (kind - 2), is_transparent);
            }
            (4, 0 | 1) => self.change(P_FLAG, INVERSE_FLAG, is_one),
            (5, 0 | 1) => self.change(P_FLAG, OVER_FLAG, is_one),
            _ => return refuse("asks for a colour that there is not"),
        }
        Ok(())
    }

    fn keyword(&mut self, code: u8) -> Outcome {
        let spelling = keywords::spelling(code).unwrap_or_default();
        let is_word = spelling.starts_with(|first: char| first.is_ascii_alphabetic());
        let before = is_word && code >= OR && self.0.byte(FLAGS) & AFTER_SPACE == 0;
        let after = is_word && code > PI && !spelling.ends_with('#');
        let space = |is_wanted| if is_wanted { " " } else { "" };
        [space(before), spelling, space(after)].concat().bytes().try_for_each(|c| self.character(c))
    }

    fn character(&mut self, code: u8) -> Outcome {
        let glyph = self.glyph(code)?;
        if !(BLOCK_GRAPHICS..USER_GRAPHICS).contains(&code) {
            self.change(FLAGS, AFTER_SPACE, Self::all_if(code == b' '));
        }
        let (row, column) = self.position();
        let (row, column) = (row + column / COLUMNS, column % COLUMNS);
        if row >= UPPER_ROWS {
            return refuse("scrolls the screen");
        }
        self.draw(row, column, glyph);
        self.move_to(row, column + 1);
        Ok(())
    }

    fn glyph(&self, code: u8) -> Outcome<[u8; 8]> {
        let (font, index) = match code {
            ..BLOCK_GRAPHICS => (CHARS, code),
            USER_GRAPHICS.. => (UDG, code - USER_GRAPHICS),
            // Bits 0 to 3 are the quarters: top right, top left, bottom right and bottom left.
            _ => {
                let half = |bits: u8| [0x00, 0x0F, 0xF0, 0xFF][usize::from(bits & 3)];
                return Ok(std::array::from_fn(|line| half(code >> (line / 4 * 2))));
            }
        };
        let start = self.0.word(font).wrapping_add(8 * u16::from(index));
        let mut glyph = [0; 8];
        for (line, byte) in (0..).zip(&mut glyph) {
            let address = start.wrapping_add(line);
            // A glyph that lies on the screen may change while it is drawn.
            match self.0.known(address).filter(|_| !(PIXELS..END).contains(&address.into())) {
                Some(known) => *byte = known,
                None => return refuse("prints with a font that is not there"),
            }
        }
        Ok(glyph)
    }

    fn draw(&mut self, row: u8, column: u8, glyph: [u8; 8]) {
        let (x, top, flags) = (usize::from(column), usize::from(row) * 8, self.0.byte(P_FLAG));
        let [over, inverse] = [OVER_FLAG, INVERSE_FLAG].map(|flag| Self::all_if(flags & flag != 0));
        for (y, byte) in (top..).zip(glyph) {
            let address = pixel_address(x, y) as u16;
            self.0.store(address, self.0.byte(address) & over ^ byte ^ inverse);
        }
        let address = attribute_address(x, top) as u16;
        self.change(address, !self.0.byte(MASK_T), self.0.byte(ATTR_T));
        for (flag, mask, light) in [(PAPER_9, 0x38, 0x04), (INK_9, 0x07, 0x20)] {
            if flags & flag != 0 {
                self.change(address, mask, Self::all_if(self.0.byte(address) & light == 0));
            }
        }
    }
}
