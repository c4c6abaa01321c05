//! Executes single instructions on a 48K, for `scripts/check_opcodes.py` to compare.
//!
//! Every line is numbers in decimal. The first line of input is the 64K of memory. Each of the
//! others is the registers and then an instruction, which is put at PC. The answer to each is the
//! clock before and after, the byte read from a port, and the registers. The last line of output is the memory.

use std::{
    error::Error,
    io::{self, BufWriter, Write},
};

use zxski_emulator::{Machine, Model, Registers};

/// What an input instruction has read, found where it was put. `IN F,(C)` leaves only flags, and
/// gets a byte that gives the same.
fn byte_read(machine: &Machine, code: &[u16], hl: u16) -> u8 {
    let r = machine.registers();
    let [[b, c], [d, e], [h, l], [a, f]] = [r.bc, r.de, r.hl, r.af].map(u16::to_be_bytes);
    let like_flags = if f & 0x40 != 0 { 0 } else { f & 0x80 | 2 | (f >> 7 ^ f >> 2) & 1 };
    match *code {
        [0xED, opcode @ 0x40..0x80, ..] => {
            [b, c, d, e, h, l, like_flags, a][opcode as usize / 8 % 8]
        }
        [0xED, ..] => machine.memory()[usize::from(hl)],
        _ => a,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut machine = Machine::new(Model::Spectrum48);
    let mut out = BufWriter::new(io::stdout().lock());
    let bytes = |numbers: &[u16]| numbers.iter().map(|&n| n as u8).collect::<Vec<_>>();
    for (index, line) in io::stdin().lines().enumerate() {
        let numbers: Vec<u16> = line?.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        if index == 0 {
            machine.poke(0, &bytes(&numbers));
            continue;
        }
        let (&registers, code) = numbers.split_first_chunk().ok_or("too few registers")?;
        let [af, bc, de, hl, af2, bc2, de2, hl2, ix, iy, sp, pc, ir] = registers;
        let [i, r] = ir.to_be_bytes();
        #[rustfmt::skip]
        machine.set_registers(&Registers {
            af, bc, de, hl, af2, bc2, de2, hl2, ix, iy, sp, pc, i, r, ..Registers::default()
        });
        machine.poke(pc, &bytes(code));
        write!(out, "{}", machine.t_states())?;
        machine.run(1);
        let r = machine.registers();
        write!(out, " {} {}", machine.t_states(), byte_read(&machine, code, hl))?;
        let ir = u16::from_be_bytes([r.i, r.r]);
        [r.af, r.bc, r.de, r.hl, r.af2, r.bc2, r.de2, r.hl2, r.ix, r.iy, r.sp, r.pc, ir]
            .iter()
            .try_for_each(|value| write!(out, " {value}"))?;
        writeln!(out)?;
    }
    machine.memory().iter().try_for_each(|byte| write!(out, "{byte} "))?;
    Ok(out.flush()?)
}
