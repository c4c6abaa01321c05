//! An Interface 2 cartridge: the stub in `cartridge.asm`, the segments, and the font.

use zxski_core::{Error, ErrorKind, Result};

use super::{Image, words};
use crate::assembler::assemble;

/// Where the Spectrum's own ROM has its font, which runs to the end.
const FONT: usize = 0x3D00;
/// What a blank EPROM holds.
const ERASED: u8 = 0xFF;

pub(super) fn rom(image: &Image) -> Result<Vec<u8>> {
    let stub = assemble("cartridge.asm", &|_| Some(include_str!("cartridge.asm")), false);
    let mut rom = stub.expect("the stub assembles").segments.remove(0).bytes;
    for segment in image.segments {
        rom.extend(words([segment.address, segment.bytes.len() as u16]));
        rom.extend(&segment.bytes);
    }
    rom.extend(words([image.entry, 0]));
    if rom.len() > FONT {
        let size: usize = image.segments.iter().map(|segment| segment.bytes.len()).sum();
        let room = FONT.saturating_sub(rom.len() - size);
        let message = format!("the image has {size} bytes, and a cartridge has room for {room}");
        return Err(Error::new(ErrorKind::Limit, message).with_help("save it as a .tap instead"));
    }
    rom.resize(FONT, ERASED);
    rom.extend(image.font);
    Ok(rom)
}
