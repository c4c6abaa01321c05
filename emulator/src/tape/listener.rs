//! Telling a loader from a program that reads the keyboard, since both read the same port.
//!
//! A loader reads it in a tight loop, and the instructions that follow pick out the tape's bit.
//! Where they do not show which bit is wanted, a register that counts the turns gives it away.

/// The longest turn of a loop that times edges.
const TIGHT: u64 = 1000;
/// The bits of the ULA's port that come from the tape and from the keys.
const EAR: u8 = 0x40;
const KEYS: u8 = 0x1F;
/// How many instructions are followed.
const LOOK_AHEAD: usize = 12;
/// The number of A among the Z80's registers.
const A: u8 = 7;

#[derive(Clone, Copy, Default)]
pub(crate) struct PortRead {
    pub now: u64,
    pub port: u16,
    /// The sum of the processor's registers.
    pub counter: u8,
    /// The address of the instruction.
    pub address: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Interest {
    Tape,
    Keys,
    Unclear,
}

#[derive(Default)]
pub(super) struct Listener {
    last: PortRead,
    /// How many turns in a row a loader's loop has made.
    pub turns: u32,
    /// After the tape has stopped itself, a program most likely waits for a key. Then a count is
    /// not enough.
    pub is_wary: bool,
}

impl Listener {
    /// Whether this read is a turn of a loader's loop.
    pub fn hears(&mut self, read: PortRead, memory: &[u8; 0x10000]) -> bool {
        let is_tight = read.now.saturating_sub(self.last.now) < TIGHT;
        let counts = matches!(read.counter.wrapping_sub(self.last.counter), 1 | 0xFF);
        let is_turn = match interest(memory, read.address) {
            // A loader may look for BREAK between its turns.
            Interest::Keys => return false,
            Interest::Tape => is_tight,
            Interest::Unclear => is_tight && counts && read.port == self.last.port && !self.is_wary,
        };
        self.last = read;
        self.turns = if is_turn { self.turns.saturating_add(1) } else { 0 };
        is_turn
    }
}

/// Which bits the code at `address` reads the port for. It follows the bits of the tape and of the
/// keys through A and the carry flag, which is bit 8, until one kind is tested or masked off.
fn interest(memory: &[u8; 0x10000], mut address: u16) -> Interest {
    let mut fetch = || {
        address = address.wrapping_add(1);
        memory[usize::from(address.wrapping_sub(1))]
    };
    let mut register = match (fetch(), fetch()) {
        (0xDB, _) => A,
        (0xED, opcode) if opcode & 0xC7 == 0x40 => opcode >> 3 & 7,
        _ => return Interest::Unclear,
    };
    let mut bits = [EAR, KEYS].map(u16::from);
    for _ in 0..LOOK_AHEAD {
        let verdict = |mask: u16| match bits.map(|bits| bits & mask != 0) {
            [true, false] => Interest::Tape,
            [false, _] => Interest::Keys,
            [true, true] => Interest::Unclear,
        };
        match fetch() {
            // BIT n,r
            0xCB => match fetch() {
                opcode if opcode & 0xC7 == 0x40 | register => {
                    return verdict(1 << (opcode >> 3 & 7));
                }
                _ => break,
            },
            opcode if opcode == 0x78 | register => register = A, // LD A,r
            _ if register != A => break,
            0xE6 => return verdict(fetch().into()), // AND n
            0xF6 => return verdict((!fetch()).into()), // OR n
            0x0F => bits = bits.map(|b| (b & 0xFF) >> 1 | ((b & 1) * 0x180)), // RRCA
            0x1F => bits = bits.map(|b| b >> 1 | (b & 1) << 8), // RRA
            0x07 => bits = bits.map(|b| (b & 0xFF) << 1 | b >> 7 & 1), // RLCA
            0x17 => bits = bits.map(|b| (b & 0xFF) << 1 | b >> 8), // RLA
            0x87 => bits = bits.map(|b| (b & 0xFF) << 1), // ADD A,A
            // RET, JR and JP on the carry
            0xD0 | 0xD8 | 0x30 | 0x38 | 0xD2 | 0xDA if bits[0] & 0x100 != 0 => {
                return Interest::Tape;
            }
            // NOP, CPL, AND A, OR A, XOR r, RET cc and LD r,A
            0x00 | 0x2F | 0xA7 | 0xB7 | 0xA8..=0xAE | 0xC0 | 0xC8 | 0xD0 | 0xD8 => {}
            0x47 | 0x4F | 0x57 | 0x5F | 0x67 | 0x6F => {}
            0xEE | 0x20 | 0x28 | 0x30 | 0x38 => drop(fetch()), // XOR n and JR cc
            _ => break,
        }
    }
    Interest::Unclear
}

#[test]
fn the_instructions_after_a_read_show_what_it_is_for() {
    for (code, expected) in [
        (&b"\xDB\xFE\x1F\xD0\xA9\xE6\x20"[..], Interest::Tape), // rra : ret nc : xor c : and 0x20
        (b"\xDB\xFE\xE6\x40", Interest::Tape),
        (b"\xDB\xFE\x17\x17\x38\0", Interest::Tape), // rla : rla : jr c
        (b"\xED\x50\xCB\x72", Interest::Tape),       // in d,(c) : bit 6,d
        (b"\xED\x50\x7A\x0F\xE6\x20", Interest::Tape),
        (b"\xDB\xFE\x2F\xE6\x1F", Interest::Keys),
        (b"\xDB\xFE\xF6\xE0", Interest::Keys),
        (b"\xED\x78\xCB\x47", Interest::Keys),
        (b"\xDB\xFE\xFE\xBF", Interest::Unclear),
        (b"\xDB\xFE\xA9\xA2", Interest::Unclear),
    ] {
        let mut memory = crate::memory::per_address(0x76);
        memory[..code.len()].copy_from_slice(code);
        assert_eq!(interest(&memory, 0), expected, "{code:02X?}");
    }
}
