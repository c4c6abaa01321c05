//! The built-in ROM: an interrupt routine and a font. It has no BASIC.

use std::ops::Range;

pub(crate) const SIZE: usize = 0x4000;
pub(crate) const FONT_ADDRESS: usize = 0x3D00;
/// Where `USR` returns to, in Sinclair's ROM as in this one.
pub(crate) const USR_RETURN: u16 = 0x2D2B;

/// The only addresses that hold code. A jump to any other stops the machine.
pub(crate) const CODE: Range<usize> = 0x38..0x38 + COUNT_FRAMES.len();

#[rustfmt::skip]
const COUNT_FRAMES: [u8; 11] = [
    0xE5,             // push hl
    0x2A, 0x78, 0x5C, // ld hl,(FRAMES)
    0x23,             // inc hl
    0x22, 0x78, 0x5C, // ld (FRAMES),hl
    0xE1,             // pop hl
    0xFB,             // ei
    0xC9,             // ret
];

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

pub(crate) fn built_in() -> [u8; SIZE] {
    let mut rom = [0xFF; SIZE];
    rom[CODE].copy_from_slice(&COUNT_FRAMES);
    rom[FONT_ADDRESS..].copy_from_slice(&FONT);
    rom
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
