//! `.sna` files: 27 bytes of registers, and the 48K that the processor sees.
//!
//! A 48K's program counter is on its stack. A 128K's comes after the memory, with the paging, and
//! then the other banks follow in order.

use super::{BANKS_OF_48K, Snapshot};
use crate::{
    Error, Model, Registers,
    memory::BANK,
    reader::{Reader, word},
};

const HEADER: usize = 27;
const RAM: usize = 3 * BANK;
const INTERRUPTS_ON: u8 = 0x04;

/// The banks that are paged in, and then the others.
fn bank_order(paging: u8) -> impl Iterator<Item = usize> {
    let paged = [5, 2, usize::from(paging & 7)];
    paged.into_iter().chain((0..8).filter(move |bank| !paged.contains(bank)))
}

pub(crate) fn read_sna(bytes: &[u8]) -> Result<Snapshot, Error> {
    let mut file = Reader::new(bytes);
    let header = file.take(HEADER)?;
    file.part = "the memory".into();
    let ram = file.take(RAM)?;
    let [hl2, de2, bc2, af2, hl, de, bc, iy, ix, _, af, mut sp] =
        std::array::from_fn(|n| word(header, 1 + 2 * n));
    let (pc, paging, others) = match *file.rest() {
        [] if (BANK as u16..u16::MAX).contains(&sp) => {
            let pc = word(ram, usize::from(sp) - BANK);
            sp = sp.wrapping_add(2);
            (pc, None, &[][..])
        }
        [] => {
            let what = format!("its stack, which holds the program counter, is at 0x{sp:04X}");
            return Err(Error::Damaged(what));
        }
        [low, high, paging, _, ref others @ ..]
            if others.len() == (bank_order(paging).count() - 3) * BANK =>
        {
            (u16::from_le_bytes([low, high]), Some(paging), others)
        }
        _ => {
            return Err(Error::Mislabelled(format!(
                "a .sna file has 49179 bytes, or for a 128K 131103 or 147487, and this has {}",
                bytes.len()
            )));
        }
    };
    let (i, r, iff1) = (header[0], header[20], header[19] & INTERRUPTS_ON != 0);
    let (iff2, interrupt_mode) = (iff1, header[25]);
    #[rustfmt::skip]
    let mut snapshot = Snapshot::new(Registers {
        af, bc, de, hl, af2, bc2, de2, hl2, ix, iy, sp, pc, i, r, iff1, iff2, interrupt_mode,
    }, header[26])?;
    if let Some(paging) = paging {
        (snapshot.model, snapshot.paging) = (Model::Spectrum128, paging);
    }
    for (bank, bytes) in
        bank_order(snapshot.paging).zip(ram.chunks(BANK).chain(others.chunks(BANK)))
    {
        snapshot.banks[bank] = Some(bytes.into());
    }
    Ok(snapshot)
}

pub(crate) fn write_sna(snapshot: &Snapshot) -> Result<Vec<u8>, Error> {
    let (r, is_128k) = (snapshot.registers, snapshot.model == Model::Spectrum128);
    let sp = if is_128k { r.sp } else { r.sp.wrapping_sub(2) };
    let interrupts = u16::from_le_bytes([if r.iff2 { INTERRUPTS_ON } else { 0 }, r.r]);
    let words = [r.hl2, r.de2, r.bc2, r.af2, r.hl, r.de, r.bc, r.iy, r.ix, interrupts, r.af, sp];
    let mut file = vec![r.i];
    file.extend(words.into_iter().flat_map(u16::to_le_bytes));
    file.extend([r.interrupt_mode, snapshot.border]);
    if is_128k {
        file.extend(bank_order(snapshot.paging).flat_map(|bank| snapshot.bank(bank)));
        let [low, high] = r.pc.to_le_bytes();
        file.splice(HEADER + RAM..HEADER + RAM, [low, high, snapshot.paging, 0]);
    } else if (BANK as u16..u16::MAX).contains(&sp) {
        file.extend(BANKS_OF_48K.into_iter().flat_map(|bank| snapshot.bank(bank)));
        file[HEADER + usize::from(sp) - BANK..][..2].copy_from_slice(&r.pc.to_le_bytes());
    } else {
        let what =
            "a .sna keeps the program counter on the stack, which is not in RAM: save a .z80";
        return Err(Error::Unsuitable(what.into()));
    }
    Ok(file)
}
