//! The machine cycles of every instruction, since iz80's own clock is wrong for 694 of them.
//!
//! An instruction is a string, with a letter for each cycle:
//!
//! | letter | T-states | on the address bus |
//! |---|---|---|
//! | `F` | 4 | an opcode fetch |
//! | `m` | 3 | a memory read or write |
//! | `p` | 4 | a port read or write |
//! | `i` | 1 | the refresh address, `IR` |
//! | `.` | 1 | whatever the last access left there |
//!
//! What follows a `?` happens only if the instruction branches or repeats. The strings give the
//! order of the cycles, and iz80 gives their addresses; together they make contention exact.

use std::{array, sync::LazyLock};

pub(crate) struct Timing {
    pub cycles: Box<[u8]>,
    /// T-states without contention, if the instruction does not branch.
    pub short: u8,
    /// The same if it does.
    pub long: u8,
}

/// Timings by the last byte of the opcode, for each prefix.
pub(crate) struct Tables {
    pub plain: [Timing; 256],
    pub cb: [Timing; 256],
    pub ed: [Timing; 256],
    pub indexed: [Timing; 256],
    pub indexed_cb: [Timing; 256],
}

pub(crate) static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    plain: table(plain),
    cb: table(cb),
    ed: table(ed),
    indexed: table(indexed),
    indexed_cb: table(indexed_cb),
});

fn table<S: AsRef<str>>(cycles: fn(u8) -> S) -> [Timing; 256] {
    array::from_fn(|opcode| {
        let cycles = cycles(opcode as u8);
        let cycles = cycles.as_ref().as_bytes();
        let always = cycles.iter().take_while(|&&cycle| cycle != b'?');
        Timing {
            cycles: cycles.into(),
            short: always.copied().map(length).sum(),
            long: cycles.iter().copied().map(length).sum(),
        }
    })
}

pub(crate) fn length(cycle: u8) -> u8 {
    match cycle {
        b'F' | b'p' => 4,
        b'm' => 3,
        b'?' => 0,
        _ => 1,
    }
}

/// Whether an unprefixed opcode has the operand `(HL)`, which a prefix turns into `(IX+d)`.
fn uses_hl_pointer(opcode: u8) -> bool {
    match opcode {
        0x76 => false,
        0x34..=0x36 | 0x70..=0x77 => true,
        0x40..=0xBF => opcode & 7 == 6,
        _ => false,
    }
}

fn plain(opcode: u8) -> &'static str {
    match opcode {
        0x10 => "Fim?.....",                     // DJNZ
        0x18 => "Fm.....",                       // JR
        0x20 | 0x28 | 0x30 | 0x38 => "Fm?.....", // JR cc
        0x01 | 0x11 | 0x21 | 0x31 => "Fmm",      // LD rr,nn
        0x09 | 0x19 | 0x29 | 0x39 => "Fiiiiiii", // ADD HL,rr
        0x02 | 0x0A | 0x12 | 0x1A => "Fm",       // LD A to or from (BC) or (DE)
        0x22 | 0x2A => "Fmmmm",                  // LD HL to or from (nn)
        0x32 | 0x3A => "Fmmm",                   // LD A to or from (nn)
        0x34 | 0x35 => "Fm.m",                   // INC (HL), DEC (HL)
        0x36 => "Fmm",                           // LD (HL),n
        0xC1 | 0xD1 | 0xE1 | 0xF1 => "Fmm",      // POP
        0xC5 | 0xD5 | 0xE5 | 0xF5 => "Fimm",     // PUSH
        0xC3 | 0xC9 => "Fmm",                    // JP, RET
        0xCD => "Fmm.mm",                        // CALL
        0xD3 | 0xDB => "Fmp",                    // OUT (n),A and IN A,(n)
        0xE3 => "Fmm.mm..",                      // EX (SP),HL
        0xF9 => "Fii",                           // LD SP,HL
        _ if uses_hl_pointer(opcode) => "Fm",
        _ => match (opcode >> 6, opcode & 7) {
            (0, 3) => "Fii",     // INC rr, DEC rr
            (0 | 3, 6) => "Fm",  // LD r,n and arithmetic with n
            (3, 0) => "Fi?mm",   // RET cc
            (3, 2) => "Fmm",     // JP cc
            (3, 4) => "Fmm?.mm", // CALL cc
            (3, 7) => "Fimm",    // RST
            _ => "F",
        },
    }
}

fn cb(opcode: u8) -> &'static str {
    match (opcode >> 6, opcode & 7) {
        (1, 6) => "FFm.", // BIT b,(HL)
        (_, 6) => "FFm.m",
        _ => "FF",
    }
}

fn ed(opcode: u8) -> &'static str {
    match opcode {
        0x47 | 0x4F | 0x57 | 0x5F => "FFi", // LD A to or from I or R
        0x67 | 0x6F => "FFm....m",          // RRD, RLD
        0x40..=0x7F => match opcode & 7 {
            0 | 1 => "FFp",   // IN r,(C) and OUT (C),r
            2 => "FFiiiiiii", // SBC HL,rr and ADC HL,rr
            3 => "FFmmmm",    // LD rr to or from (nn)
            5 => "FFmm",      // RETN, RETI
            _ => "FF",
        },
        0xA0 | 0xA8 => "FFmm..",         // LDI, LDD
        0xA1 | 0xA9 => "FFm.....",       // CPI, CPD
        0xA2 | 0xAA => "FFipm",          // INI, IND
        0xA3 | 0xAB => "FFimp",          // OUTI, OUTD
        0xB0 | 0xB8 => "FFmm..?.....",   // LDIR, LDDR
        0xB1 | 0xB9 => "FFm.....?.....", // CPIR, CPDR
        0xB2 | 0xBA => "FFipm?.....",    // INIR, INDR
        0xB3 | 0xBB => "FFimp?.....",    // OTIR, OTDR
        _ => "FF",
    }
}

fn indexed(opcode: u8) -> String {
    match opcode {
        0x36 => "FFmm..m".into(), // LD (IX+d),n
        _ if uses_hl_pointer(opcode) => format!("FFm.....{}", &plain(opcode)[1..]),
        _ => format!("F{}", plain(opcode)),
    }
}

fn indexed_cb(opcode: u8) -> &'static str {
    if opcode >> 6 == 1 { "FFmm..m." } else { "FFmm..m.m" }
}
