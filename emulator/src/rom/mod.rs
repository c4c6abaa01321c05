//! The built-in ROM: a font, an interrupt routine, and nothing else.
//!
//! Its other bytes are unknown, so that a program which reads one is stopped, and so is a program
//! which jumps to one. The font is our own, and stands for Sinclair's.

mod interrupt;

pub(crate) use interrupt::serve_interrupt;

use crate::{
    Model,
    memory::{BANK, Memory},
};

pub(crate) const FONT_ADDRESS: usize = 0x3D00;
/// Where an interrupt goes in mode 1, and the `EI` and `RET` that end its routine.
pub(crate) const INTERRUPT: u16 = 0x0038;
const INTERRUPT_END: u16 = 0x0051;
/// The `HALT` on which `PAUSE` waits.
pub(crate) const PAUSE: u16 = 0x1F3D;
/// Where `USR` returns to.
pub(crate) const USR_RETURN: u16 = 0x2D2B;

/// The only instructions that the processor executes here. Sinclair's ROM has the same.
const CODE: [(u16, u8); 3] = [(INTERRUPT_END, 0xFB), (INTERRUPT_END + 1, 0xC9), (PAUSE, 0x76)];
/// Programs take their interrupt vector from here, since a 48K's ROM has only 0xFF up to the font.
const SPARE: u16 = 0x386E;
/// The ROM's first byte, `DI`, which those programs use as the offset of a `JR` at 0xFFFF.
const FIRST_BYTE: u8 = 0xF3;

/// The built-in font: characters 32 to 127, eight bytes each, top row first.
pub const FONT: [u8; 768] = read_font(include_bytes!("font.txt"));

/// Reads a picture of the glyphs, eight to a band, in which `#` is ink and `.` is paper.
const fn read_font(picture: &[u8]) -> [u8; 768] {
    let mut font = [0; 768];
    let (mut at, mut pixel) = (0, 0);
    while at < picture.len() {
        if matches!(picture[at], b'#' | b'.') {
            let (band, row, glyph) = (pixel / 512, pixel / 64 % 8, pixel / 8 % 8);
            let byte = &mut font[band * 64 + glyph * 8 + row];
            *byte = *byte << 1 | (picture[at] == b'#') as u8;
            pixel += 1;
        }
        at += 1;
    }
    assert!(pixel == 768 * 8);
    font
}

pub(crate) fn fit_built_in(memory: &mut Memory, model: Model) {
    let mut rom = vec![0xFF; BANK];
    rom[FONT_ADDRESS..].copy_from_slice(&FONT);
    memory.fit_roms(&rom, None);
    let is_48k = matches!(model, Model::Spectrum16 | Model::Spectrum48);
    memory.forget(0..if is_48k { SPARE } else { FONT_ADDRESS as u16 });
    for (address, byte) in CODE.into_iter().chain([(0, FIRST_BYTE)]) {
        memory.poke(address, &[byte]);
    }
}

/// The addresses that the processor must not execute.
pub(crate) fn traps() -> impl Iterator<Item = u16> {
    (0..BANK as u16).filter(|&address| CODE.iter().all(|code| code.0 != address))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn glyphs_and_their_inverses_are_all_distinct() {
        let (glyphs, _) = super::FONT.as_chunks::<8>();
        let both: HashSet<_> = glyphs.iter().flat_map(|g| [*g, g.map(|row| !row)]).collect();
        assert_eq!(both.len(), 192);
    }
}
