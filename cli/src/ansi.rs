//! Sinclair's control codes and graphic characters, as an ANSI terminal wants them.

use std::io::Write;

use zxski_driver::codes::{self, BLOCKS, FIRST_BLOCK, FIRST_GRAPHIC, GRAPHICS};

const COLUMNS: usize = 32;
/// INK, PAPER, FLASH, BRIGHT and INVERSE at the start. They stand for the terminal's own colours.
const PLAIN: [u8; 5] = [0, 7, 0, 0, 0];

/// Translates a program's output. Every other byte is passed on as it is.
pub struct Ansi {
    has_colour: bool,
    /// The start of a control code or of a character in UTF-8.
    pending: Vec<u8>,
    style: [u8; 5],
    column: usize,
}

impl Ansi {
    pub fn new(has_colour: bool) -> Ansi {
        Ansi { has_colour, pending: Vec::new(), style: PLAIN, column: 0 }
    }

    pub fn translate(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            if self.pending.first().is_some_and(|first| !first.is_ascii() && byte & 0xC0 != 0x80) {
                out.append(&mut self.pending);
            }
            self.pending.push(byte);
            if self.pending.len() > codes::followers(self.pending[0]) {
                let whole = std::mem::take(&mut self.pending);
                self.obey(&whole, &mut out).expect("a vector takes any bytes");
            }
        }
        out
    }

    /// What puts the terminal's colours back.
    pub fn finish(self) -> &'static [u8] {
        if self.has_colour && self.style != PLAIN { b"\x1b[0m" } else { b"" }
    }

    fn obey(&mut self, whole: &[u8], out: &mut Vec<u8>) -> std::io::Result<()> {
        match *whole {
            [codes::CLEAR] => {
                self.column = 0;
                write!(out, "\x1b[2J\x1b[H")
            }
            [code @ (codes::INK | codes::PAPER), value @ ..8]
            | [code @ codes::FLASH..=codes::INVERSE, value @ ..2] => {
                self.style[usize::from(code - codes::INK)] = value;
                out.write_all(
                    if self.has_colour { self.colours() } else { String::new() }.as_bytes(),
                )
            }
            [codes::AT, row @ ..24, column @ ..32] => {
                self.column = column.into();
                write!(out, "\x1b[{};{}H", row + 1, column + 1)
            }
            [codes::TAB, column, _] => {
                let column = usize::from(column) % COLUMNS;
                match column.checked_sub(std::mem::replace(&mut self.column, column)) {
                    Some(spaces) => write!(out, "{:spaces$}", ""),
                    None => write!(out, "\n{:column$}", ""),
                }
            }
            [codes::INK..=codes::AT, ..] => Ok(()),
            _ => {
                self.column = if matches!(whole, b"\n" | b"\r") { 0 } else { self.column + 1 };
                match graphic(whole) {
                    Some(character) => write!(out, "{character}"),
                    None => out.write_all(whole),
                }
            }
        }
    }

    fn colours(&self) -> String {
        let [ink, paper, flash, bright, inverse] = self.style;
        // Sinclair's bits are blue, red and green from the lowest, and ANSI's red, green and blue.
        let colour = |base: u8, colour: u8| base + 60 * bright + (colour >> 1 | (colour & 1) << 2);
        let parts = [
            (true, 0),
            ([ink, paper] != PLAIN[..2], colour(30, ink)),
            (paper != PLAIN[1], colour(40, paper)),
            ([ink, paper] == PLAIN[..2] && bright == 1, 1),
            (flash == 1, 5),
            (inverse == 1, 7),
        ];
        let parts: Vec<_> = parts.iter().filter(|it| it.0).map(|it| it.1.to_string()).collect();
        format!("\x1b[{}m", parts.join(";"))
    }
}

/// The character for one of Sinclair's own. A graphic of the user's is its letter.
fn graphic(whole: &[u8]) -> Option<char> {
    match *whole {
        [codes::COPYRIGHT] => Some('©'),
        [code] | [0xC2, code] => match code.checked_sub(FIRST_GRAPHIC) {
            Some(index) => (index < GRAPHICS).then(|| char::from(b'A' + index)),
            None => Some(BLOCKS[usize::from(code.checked_sub(FIRST_BLOCK)?)]),
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A byte at a time, since a code may be split between two pieces of output.
    fn shown(bytes: &[u8], has_colour: bool) -> String {
        let mut ansi = Ansi::new(has_colour);
        let out: Vec<u8> = bytes.chunks(1).flat_map(|byte| ansi.translate(byte)).collect();
        String::from_utf8([&out, ansi.finish()].concat()).unwrap()
    }

    #[test]
    fn codes_become_escapes_and_the_colours_are_put_back() {
        let text = b"\x0C\x16\x0A\x03a\x10\x01b\x11\x06\x13\x01c";
        let colours = "\x1b[0;34mb\x1b[0;34;43m\x1b[0;94;103mc\x1b[0m";
        assert_eq!(shown(text, true), format!("\x1b[2J\x1b[H\x1b[11;4Ha{colours}"));
        assert_eq!(shown(text, false), "\x1b[2J\x1b[H\x1b[11;4Habc");
        assert_eq!(shown(b"\x10\x09\x16\x18\x00x", true), "x");
    }

    #[test]
    fn graphics_become_characters_and_other_text_is_kept() {
        assert_eq!(shown(b"\x7F\x83\xC2\x8F\x91", true), "©▀█B");
        assert_eq!(shown("£ é▚λ\x1b[1m\t".as_bytes(), true), "£ é▚λ\x1b[1m\t");
        assert_eq!(shown(b"ab\x17\x04\0c\x17\x01\0d", true), "ab  c\n d");
    }
}
