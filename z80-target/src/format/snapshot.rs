//! Snapshots: the machine as a tape would leave it, about to enter the image with interrupts off.

use super::{BANK, Image, SPECTRUM_START, Target, words};

/// The registers and the border as BASIC has them.
const I: u8 = 0x3F;
const IY: u16 = 0x5C3A;
const INTERRUPT_MODE: u8 = 1;
const WHITE: u8 = 7;
const STACK: u16 = SPECTRUM_START;

/// A 128K's paging: bank 0, the first screen, and the 48K's ROM.
const PAGING: u8 = 0x10;

/// The 48K of RAM, with a blank white screen, unless a 128K's image lies there.
fn ram(image: &Image) -> Vec<u8> {
    const ATTRIBUTES: std::ops::Range<usize> = 0x5800..0x5B00;
    let mut memory = image.memory();
    if image.target != Target::Spectrum128 {
        memory[ATTRIBUTES].fill(WHITE << 3);
    }
    memory.split_off(BANK)
}

/// A header of `length` zeros, but for some fields at their offsets.
fn header(length: usize, fields: &[(usize, &[u8])]) -> Vec<u8> {
    let mut header = vec![0; length];
    for (offset, bytes) in fields {
        header[*offset..][..bytes.len()].copy_from_slice(bytes);
    }
    header
}

pub(super) fn sna(image: &Image) -> Vec<u8> {
    // The format has no place for the program counter, and takes it from the stack.
    let stack = STACK - 2;
    let mut ram = ram(image);
    if image.target == Target::Spectrum128 {
        // Here it follows the memory, with the paging and the five other banks.
        ram.extend(words([image.entry, PAGING.into()]).chain([0; 5 * BANK]));
    } else {
        ram[usize::from(stack) - BANK..][..2].copy_from_slice(&image.entry.to_le_bytes());
    }
    let fields: &[(usize, &[u8])] = &[
        (0, &[I]),
        (15, &IY.to_le_bytes()),
        (23, &stack.to_le_bytes()),
        (25, &[INTERRUPT_MODE, WHITE]),
    ];
    [header(27, fields), ram].concat()
}

pub(super) fn z80(image: &Image) -> Vec<u8> {
    const VERSION_3: u8 = 54;
    /// Makes the machine named in the header, a 48K, into a 16K.
    const MODIFIED: u8 = 0x80;
    const START_OF_FRAME: [u8; 3] = [0x3F, 0x44, 3];
    const LOW_16K_IS_ROM: [u8; 2] = [0xFF; 2];
    const HARDWARE_128K: u8 = 4;
    let (hardware, pages): ([u8; 2], &[u8]) = match image.target {
        Target::Spectrum128 => ([HARDWARE_128K, PAGING], &[8, 5, 3, 4, 6, 7, 9, 10]),
        _ => ([0, 0], &[8, 4, 5]),
    };
    let fields: &[(usize, &[u8])] = &[
        (8, &STACK.to_le_bytes()),
        (10, &[I]),
        (12, &[WHITE << 1]),
        (23, &IY.to_le_bytes()),
        (29, &[INTERRUPT_MODE]),
        (30, &[VERSION_3]),
        (32, &image.entry.to_le_bytes()),
        (34, &hardware),
        (37, &[if image.target == Target::Spectrum16 { MODIFIED } else { 0 }]),
        (55, &START_OF_FRAME),
        (61, &LOW_16K_IS_ROM),
    ];
    let mut file = header(32 + usize::from(VERSION_3), fields);
    let mut ram = ram(image);
    ram.resize(pages.len() * BANK, 0);
    for (bytes, &page) in ram.chunks(BANK).zip(pages) {
        let packed = pack(bytes);
        file.extend(words([packed.len() as u16]));
        file.push(page);
        file.extend(packed);
    }
    file
}

/// The run-length code of a `.z80`: `ED ED count byte`.
fn pack(mut bytes: &[u8]) -> Vec<u8> {
    const MARK: u8 = 0xED;
    let mut packed = Vec::new();
    while let [first, ..] = *bytes {
        let run = bytes.iter().take(255).take_while(|byte| **byte == first).count();
        let taken = if run >= 5 || (first == MARK && run >= 2) {
            packed.extend([MARK, MARK, run as u8, first]);
            run
        } else {
            // The byte after a lone mark never starts a run, or there would be three marks in a row.
            let plain = bytes.len().min(if first == MARK { 2 } else { 1 });
            packed.extend(&bytes[..plain]);
            plain
        };
        bytes = &bytes[taken..];
    }
    packed
}

pub(super) fn nex(image: &Image) -> Vec<u8> {
    /// The banks at 0x4000, 0x8000 and 0xC000, which is also their order in the file.
    const BANKS: [usize; 3] = [5, 2, 0];
    const BANK_COUNT: usize = 9;
    const BANK_IS_PRESENT: usize = 18;
    let fields: &[(usize, &[u8])] = &[
        (0, b"NextV1.2"),
        (11, &[WHITE]),
        (12, &STACK.to_le_bytes()),
        (14, &image.entry.to_le_bytes()),
    ];
    let mut file = header(512, fields);
    for ((bytes, bank), start) in ram(image).chunks(BANK).zip(BANKS).zip((BANK..).step_by(BANK)) {
        if image.segments.iter().any(|s| usize::from(s.address) < start + BANK && s.end() > start) {
            file[BANK_COUNT] += 1;
            file[BANK_IS_PRESENT + bank] = 1;
            file.extend(bytes);
        }
    }
    file
}
