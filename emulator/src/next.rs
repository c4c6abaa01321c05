//! The instructions that the Next adds to the Z80. Each has the prefix 0xED.

use iz80::Machine as _;

use crate::{Registers, bus::Bus, display::pixel_address};

const CARRY: u16 = 0x01;
const OVERFLOW: u8 = 0x04;
const HALF_CARRY: u8 = 0x10;
const ZERO: u8 = 0x40;
/// The sign, and the two undocumented flags.
const FROM_RESULT: u8 = 0xA8;

/// T-states, for an instruction that does not repeat.
fn time(opcode: u8) -> Option<u64> {
    Some(match opcode {
        0x23 | 0x24 | 0x28..=0x2C | 0x30..=0x33 | 0x93..=0x95 => 8,
        0x27 => 11,
        0x98 => 13,
        0xA5 => 14,
        0x34..=0x36 | 0x90 | 0xA4 | 0xAC | 0xB4 | 0xB7 | 0xBC => 16,
        0x92 => 17,
        0x91 => 20,
        0x8A => 23,
        _ => return None,
    })
}

pub(crate) fn is_instruction(opcode: u8) -> bool {
    time(opcode).is_some()
}

fn sign_and_zero(result: u8) -> u8 {
    result & FROM_RESULT | if result == 0 { ZERO } else { 0 }
}

/// Executes the instruction at the program counter, and gives the registers after it.
pub(crate) fn execute(opcode: u8, mut r: Registers, bus: &mut Bus) -> Registers {
    bus.clock.now += time(opcode).unwrap_or(0);
    let start = r.pc;
    r.pc = start.wrapping_add(2);
    let mut operand = |bus: &mut Bus| {
        r.pc = r.pc.wrapping_add(1);
        bus.peek(r.pc.wrapping_sub(1))
    };
    let ([a, f], [b, _], [d, e]) = (r.af.to_be_bytes(), r.bc.to_be_bytes(), r.de.to_be_bytes());
    let (with_a, shift) = (|a: u8| u16::from_be_bytes([a, f]), b & 31);
    match opcode {
        0x23 => r.af = with_a(a.rotate_left(4)), // SWAPNIB
        0x24 => r.af = with_a(a.reverse_bits()), // MIRROR A
        // TEST n
        0x27 => {
            let result = a & operand(bus);
            let parity = if result.count_ones().is_multiple_of(2) { OVERFLOW } else { 0 };
            r.af = u16::from_be_bytes([a, sign_and_zero(result) | HALF_CARRY | parity]);
        }
        0x28 => r.de = (u32::from(r.de) << shift) as u16, // BSLA DE,B
        0x29 => r.de = (i32::from(r.de as i16) >> shift) as u16, // BSRA DE,B
        0x2A => r.de = (u32::from(r.de) >> shift) as u16, // BSRL DE,B
        0x2B => r.de = !(u32::from(!r.de) >> shift) as u16, // BSRF DE,B
        0x2C => r.de = r.de.rotate_left(shift.into()),    // BRLC DE,B
        0x30 => r.de = u16::from(d) * u16::from(e),       // MUL D,E
        // ADD rr,A and ADD rr,nn
        0x31..=0x36 => {
            let addend = if opcode < 0x34 {
                r.af &= !CARRY;
                a.into()
            } else {
                u16::from_le_bytes([operand(bus), operand(bus)])
            };
            let pair = match opcode {
                0x31 | 0x34 => &mut r.hl,
                0x32 | 0x35 => &mut r.de,
                _ => &mut r.bc,
            };
            *pair = pair.wrapping_add(addend);
        }
        // PUSH nn, whose operand has its high byte first
        0x8A => {
            let value = u16::from_be_bytes([operand(bus), operand(bus)]);
            r.sp = r.sp.wrapping_sub(2);
            bus.memory.store_word(r.sp, value);
        }
        // OUTINB
        0x90 => {
            let value = bus.peek(r.hl);
            bus.port_out(r.bc, value);
            r.hl = r.hl.wrapping_add(1);
        }
        // NEXTREG r,n and NEXTREG r,A
        0x91 | 0x92 => {
            let register = operand(bus);
            let value = if opcode == 0x91 { operand(bus) } else { a };
            bus.write_next_register(register, value);
        }
        // PIXELDN
        0x93 => {
            let y = (r.hl >> 5 & 0xC0 | r.hl >> 2 & 0x38 | r.hl >> 8 & 7) + 1;
            r.hl = r.hl & 0xE01F | pixel_address(0, y.into()) as u16 & 0x1FE0;
        }
        0x94 => r.hl = pixel_address((e / 8).into(), d.into()) as u16, // PIXELAD
        0x95 => r.af = with_a(0x80 >> (e % 8)),                        // SETAE
        // JP (C)
        0x98 => {
            bus.input_cycles = (&[], 0);
            r.pc = r.pc & 0xC000 | u16::from(bus.port_in(r.bc)) << 6;
        }
        // LDWS, which sets the flags as INC D does
        0xA5 => {
            let value = bus.peek(r.hl);
            bus.memory.store(r.de, value);
            let d = d.wrapping_add(1);
            let half = if d & 0x0F == 0 { HALF_CARRY } else { 0 };
            let flags = sign_and_zero(d) | half | if d == 0x80 { OVERFLOW } else { 0 };
            r.af = r.af & (0xFF00 | CARRY) | u16::from(flags);
            r.hl = r.hl & 0xFF00 | r.hl.wrapping_add(1) & 0xFF;
            r.de = u16::from_be_bytes([d, e]);
        }
        // LDIX, LDDX, LDIRX, LDPIRX and LDDRX copy a byte unless it equals A.
        _ => {
            let is_pattern = opcode == 0xB7;
            let value = bus.peek(if is_pattern { r.hl & !7 | r.de & 7 } else { r.hl });
            if value != a {
                bus.memory.store(r.de, value);
            }
            if !is_pattern {
                r.hl = r.hl.wrapping_add_signed(if opcode & 8 == 0 { 1 } else { -1 });
            }
            (r.de, r.bc) = (r.de.wrapping_add(1), r.bc.wrapping_sub(1));
            if opcode >= 0xB0 && r.bc != 0 {
                r.pc = start;
                bus.clock.now += 5;
            }
        }
    }
    r
}
