//! What Sinclair's BASIC has put in RAM by the time that `LOAD ""` has been typed.

use crate::{
    display,
    memory::Memory,
    rom::{FONT, FONT_ADDRESS},
    system_variables::*,
};

/// The ROM's routine that prints on the screen.
pub(super) const PRINT_OUT: u16 = 0x09F4;
/// Ends the variables.
pub(super) const END_MARK: u8 = 0x80;
const BLACK_ON_WHITE: u8 = 0x38;
/// The user's 21 graphics lie above RAMTOP, and start as the letters from A.
const GRAPHICS: u16 = 21 * 8;
/// The edit line still holds `LOAD ""`, ENTER and its mark. The workspace follows.
pub(super) const EDIT_LINE: u16 = 5;
/// How much BASIC has scribbled above its edit line, and below RAMTOP.
const SCRIBBLED: u16 = 128;
/// Where BASIC goes when a program ends, and when a statement does.
const AFTER_PROGRAM: u16 = 0x1303;
const AFTER_STATEMENT: u16 = 0x1B76;

/// The variables that serve the ROM's routines as scratch, and their sizes.
pub(super) const SCRATCH: [(u16, u16); 7] =
    [(K_DATA, 3), (DEST, 2), (K_CUR, 2), (X_PTR, 2), (BREG, 1), (FLAGX, 5), (MEMBOT, 30)];

/// The last address that BASIC uses when no `CLEAR` has moved it.
pub(crate) fn default_ram_top(memory: &Memory) -> u16 {
    memory.ram.end() - GRAPHICS
}

pub(crate) fn start(memory: &mut Memory) {
    let ram_top = default_ram_top(memory);
    memory.poke(display::PIXELS as u16, &[0; display::ATTRIBUTES - display::PIXELS]);
    memory.poke(display::ATTRIBUTES as u16, &[BLACK_ON_WHITE; display::END - display::ATTRIBUTES]);
    memory.poke(KSTATE, &[0; (PROGRAM - KSTATE) as usize]);
    memory.poke(ram_top + 1, &FONT[usize::from(b'A' - b' ') * 8..][..GRAPHICS.into()]);
    let bytes: [(u16, &[u8]); 14] = [
        (KSTATE, &[0xFF, 0, 0, 0, b'\r', 1]),
        (LAST_K, &[b'\r', 35, 5]),
        (STRMS, &[1, 0, 6, 0, 11, 0, 1, 0, 1, 0, 6, 0, 16, 0]),
        (RASP, &[64]),
        (ERR_NR, &[0xFF, 0xCC]),
        (NSPPC, &[0xFF]),
        (BORDCR, &[BLACK_ON_WHITE]),
        (DF_SZ, &[2]),
        (P_POSN, &[33, 0, 0x5B, 33, 23]),
        (S_POSN, &[33, 24]),
        (S_POSNL, &[33, 23]),
        (ATTR_P, &[BLACK_ON_WHITE, 0, BLACK_ON_WHITE]),
        // Each channel has a routine for output, one for input, and its letter.
        (CHANNEL_K, b"\xF4\x09\xA8\x10K\xF4\x09\xC4\x15S\x81\x0F\xC4\x15R\xF4\x09\xC4\x15P\x80"),
        (PROGRAM, &[END_MARK]),
    ];
    bytes.into_iter().for_each(|(address, bytes)| memory.poke(address, bytes));
    for (address, word) in [
        (CHARS, FONT_ADDRESS as u16 - 8 * u16::from(b' ')),
        (VARS, PROGRAM),
        (CHANS, CHANNEL_K),
        (CURCHL, CHANNEL_S),
        (PROG, PROGRAM),
        (DATADD, PROGRAM - 1),
        (MEM, MEMBOT),
        (UDG, ram_top + 1),
        (DF_CC, display::PIXELS as u16),
        (DF_CCL, display::pixel_address(0, 23 * 8) as u16),
        (P_RAMT, *memory.ram.end()),
    ] {
        memory.store_word(address, word);
    }
    set_edit_line(memory, PROGRAM + 1);
    // The keyboard's records depend on how the command was typed.
    memory.forget(KSTATE + 1..LAST_K);
    SCRATCH.into_iter().for_each(|(address, size)| memory.forget(address..address + size));
    memory.forget(PROGRAM + 1..PROGRAM + SCRIBBLED);
    memory.forget(ram_top - SCRIBBLED..ram_top - 1);
    set_ram_top(memory, ram_top);
}

/// Moves the edit line, which follows the variables, and empties the workspace after it.
pub(super) fn set_edit_line(memory: &mut Memory, address: u16) {
    memory.store_word(E_LINE, address);
    for variable in [WORKSP, STKBOT, STKEND] {
        memory.store_word(variable, address.wrapping_add(EDIT_LINE));
    }
}

/// Starts BASIC's stack below `ram_top`, as it is while a statement runs.
pub(super) fn set_ram_top(memory: &mut Memory, ram_top: u16) {
    const BOTTOM_MARK: u8 = 0x3E;
    memory.store_word(RAMTOP, ram_top);
    memory.store(ram_top, BOTTOM_MARK);
    memory.store_word(ERR_SP, ram_top - 3);
    memory.store_word(ram_top - 3, AFTER_PROGRAM);
    memory.store_word(ram_top - 5, AFTER_STATEMENT);
}
