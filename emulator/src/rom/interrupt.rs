//! The built-in ROM's interrupt routine, which leaves in BASIC's variables what Sinclair's would:
//! the count of frames, and the last key, with its delay and its repeats.

use super::INTERRUPT_END;
use crate::{
    Error, Registers,
    bus::Bus,
    keyboard::{self, CAPS, Keys, SYMBOL},
    memory::Memory,
    system_variables::*,
};

/// What Sinclair's routine takes up to its `EI`, when no key is down and nothing is contended.
const T_STATES: u64 = 868;
const OPCODE_FETCHES: u8 = 101;
/// The bytes that it uses below the return address.
const STACK_USED: u16 = 14;

/// A record of KSTATE holds a key's mark, the frames until the key is forgotten, the frames until
/// it repeats, and its code. The mark of a free record has its top bit set.
const RECORDS: [u16; 2] = [KSTATE, KSTATE + 4];
const FREE: u8 = 0x80;
const REMEMBERED_FOR: u8 = 5;
/// The mark and the code of both shifts together.
const EXTEND: u8 = 0x0E;

/// The codes of the letters with SYMBOL SHIFT, and of the digits with that and with CAPS SHIFT.
const SYMBOL_LETTERS: &[u8; 26] = b"\xE2*?\xCD\xC8\xCC\xCB^\xAC-+=.,;\"\xC7<\xC3>\xC5/\xC9`\xC6:";
const SYMBOL_DIGITS: &[u8; 10] = b"_!@#$%&'()";
const CAPS_DIGITS: &[u8; 10] = b"\x0C\x07\x06\x04\x05\x08\x0A\x0B\x09\x0F";
/// The keyword on the A key. The others follow in the order of the alphabet.
const NEW: u8 = 0xE6;

/// Does the routine's work, and gives the registers at its `EI`.
pub(crate) fn serve_interrupt(bus: &mut Bus, r: Registers) -> Result<Registers, Error> {
    bus.keyboard.read_by_program = false;
    bus.keyboard.read(0);
    bus.clock.now += T_STATES;
    let (keys, memory) = (bus.keyboard.down(), &mut bus.memory);
    // Sinclair's routine finds some variables through IY, wherever a program has pointed that.
    let through_iy = |variable: u16| r.iy.wrapping_add(variable - ERR_NR);

    for (depth, pair) in [(2, r.af), (4, r.hl), (6, r.bc), (8, r.de)] {
        memory.store_word(r.sp.wrapping_sub(depth), pair);
    }
    memory.forget(r.sp.saturating_sub(STACK_USED)..r.sp.saturating_sub(8));
    let frames = memory.word(FRAMES).wrapping_add(1);
    memory.store_word(FRAMES, frames);
    if frames == 0 {
        let high = through_iy(FRAMES + 2);
        memory.store(high, memory.byte(high).wrapping_add(1));
    }
    if let Some(code) = new_key(memory, keys, through_iy)? {
        memory.store(LAST_K, code);
        memory.store(through_iy(FLAGS), memory.byte(through_iy(FLAGS)) | NEW_KEY);
    }
    let refresh = r.r & 0x80 | r.r.wrapping_add(OPCODE_FETCHES) & 0x7F;
    Ok(Registers { pc: INTERRUPT_END, r: refresh, ..r })
}

/// Brings KSTATE up to date. Gives the code of a key that has just gone down, or is due to repeat.
fn new_key(
    memory: &mut Memory,
    keys: Keys,
    through_iy: impl Fn(u16) -> u16,
) -> Result<Option<u8>, Error> {
    let (shifts, others) = (keys & (CAPS | SYMBOL), keys & !(CAPS | SYMBOL));
    if keys.count_ones() > 2 || others.count_ones() > 1 {
        return Ok(None);
    }
    for record in RECORDS {
        if memory.byte(record) & FREE == 0 && count_down(memory, record + 1) {
            memory.store(record, 0xFF);
        }
    }
    let mark = match others {
        0 if shifts == CAPS | SYMBOL => EXTEND,
        0 => return Ok(None),
        _ => match keyboard::label(others) {
            b'\n' => b'\r',
            label => label.to_ascii_uppercase(),
        },
    };
    if let Some(record) = RECORDS.into_iter().find(|&record| memory.byte(record) == mark) {
        memory.store(record + 1, REMEMBERED_FOR);
        if !count_down(memory, record + 2) {
            return Ok(None);
        }
        memory.store(record + 2, memory.byte(REPPER));
        return Ok(Some(memory.byte(record + 3)));
    }
    let Some(record) = RECORDS.into_iter().rfind(|&record| memory.byte(record) & FREE != 0) else {
        return Ok(None);
    };
    let [mode, flags, flags2] = [MODE, FLAGS, FLAGS2].map(|at| memory.byte(through_iy(at)));
    let code = match (mark, shifts) {
        (..b'0', _) => mark,
        _ if (1..=0x80).contains(&mode) => {
            return Err(Error::NeedsRom("it reads keys in extended or graphics mode".into()));
        }
        (..b'A', SYMBOL) => SYMBOL_DIGITS[usize::from(mark - b'0')],
        (..b'A', CAPS) => CAPS_DIGITS[usize::from(mark - b'0')],
        (..b'A', _) => mark,
        (_, SYMBOL) => SYMBOL_LETTERS[usize::from(mark - b'A')],
        _ if flags & LETTER_MODE == 0 => NEW + (mark - b'A'),
        _ if shifts == CAPS || flags2 & CAPS_LOCK != 0 => mark,
        _ => mark.to_ascii_lowercase(),
    };
    for (address, byte) in (record..).zip([mark, REMEMBERED_FOR, memory.byte(REPDEL), code]) {
        memory.store(address, byte);
    }
    Ok(Some(code))
}

/// Takes one from a byte, and says whether that leaves zero. An unknown byte stays unknown.
fn count_down(memory: &mut Memory, address: u16) -> bool {
    let (was_known, count) =
        (memory.known(address).is_some(), memory.byte(address).wrapping_sub(1));
    memory.store(address, count);
    if !was_known {
        memory.forget(address..address + 1);
    }
    count == 0
}
