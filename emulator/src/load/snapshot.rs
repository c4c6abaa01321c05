//! Snapshots of a 16K or a 48K: `.sna`, and `.z80` in its three versions.

use crate::reader::{Reader, word};
use crate::{Error, Format, Machine, Registers, clock::FRAME};

const BANK: usize = 0x4000;
const RAM: usize = 3 * BANK;
const SNA_HEADER: usize = 27;
const SNA_SIZE: usize = SNA_HEADER + RAM;

/// The kind of snapshot that a file seems to be. Neither has a signature, so this is only good
/// enough to explain why the file did not load as something else.
pub(super) fn guess(bytes: &[u8]) -> Option<Format> {
    let has_more_header =
        matches!(bytes.get(30..32), Some([23 | 54 | 55, 0])) && word(bytes, 6) == 0;
    let is_z80 = has_more_header || bytes.ends_with(&[0, 0xED, 0xED, 0]);
    (bytes.len() == SNA_SIZE).then_some(Format::Sna).or(is_z80.then_some(Format::Z80))
}

fn not_48k() -> Error {
    Error::Unsuitable("the snapshot is of a 128K or a clone, and only a 48K is emulated".into())
}

fn interrupt_mode(mode: u8) -> Result<u8, Error> {
    let wrong = || Error::Damaged(format!("it gives interrupt mode {mode}, and a Z80 has 0 to 2"));
    (mode <= 2).then_some(mode).ok_or_else(wrong)
}

/// A 16K takes a 48K's snapshot if the upper 32K are blank.
fn restore(machine: &mut Machine, ram: &[u8], border: u8) -> Result<(), Error> {
    let (fitting, beyond) = ram.split_at(machine.bus.ram.len());
    let is_blank = beyond.iter().all(|&byte| byte == beyond[0]);
    machine.place(BANK as u16, if is_blank { fitting } else { ram })?;
    machine.bus.border.paint(border);
    Ok(())
}

pub(super) fn load_sna(machine: &mut Machine, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Reader::new(bytes);
    let header = file.take(SNA_HEADER)?;
    file.part = "the memory".into();
    let ram = file.take(RAM)?;
    match file.rest().len() {
        0 => {}
        extra if extra % BANK == 4 => return Err(not_48k()),
        _ => {
            let what = format!("a .sna file has {SNA_SIZE} bytes, and this has {}", bytes.len());
            return Err(Error::Mislabelled(what));
        }
    }
    let [hl2, de2, bc2, af2, hl, de, bc, iy, ix, _, af, sp] =
        std::array::from_fn(|n| word(header, 1 + 2 * n));
    if !(BANK as u16..u16::MAX).contains(&sp) {
        let what = format!("its stack, which holds the program counter, is at 0x{sp:04X}");
        return Err(Error::Damaged(what));
    }
    let (pc, sp) = (word(ram, usize::from(sp) - BANK), sp.wrapping_add(2));
    let (i, r, iff1) = (header[0], header[20], header[19] & 4 != 0);
    let (iff2, interrupt_mode) = (iff1, interrupt_mode(header[25])?);
    restore(machine, ram, header[26])?;
    #[rustfmt::skip]
    machine.set_registers(&Registers {
        af, bc, de, hl, af2, bc2, de2, hl2, ix, iy, sp, pc, i, r, iff1, iff2, interrupt_mode,
    });
    machine.bus.clock.pass_interrupt();
    Ok(())
}

pub(super) fn load_z80(machine: &mut Machine, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Reader::new(bytes);
    let header = file.take(30)?;
    let flags = if header[12] == 0xFF { 1 } else { header[12] };
    let (mut pc, mut time) = (word(header, 6), None);
    let ram = if pc != 0 {
        file.part = "the memory".into();
        if flags & 0x20 == 0 { file.take(RAM)?.to_vec() } else { unpack(&mut file, RAM)? }
    } else {
        let length = file.number(2)?;
        if !matches!(length, 23 | 54 | 55) {
            return Err(Error::Mislabelled("its header is that of no version of .z80".into()));
        }
        let more = file.take(length)?;
        if !matches!((more[2], length), (0 | 1, _) | (3, 54..)) {
            return Err(not_48k());
        }
        pc = word(more, 0);
        if length > 23 {
            // The low count runs down through each quarter of the frame.
            let (low, quarter) = (u64::from(word(more, 23)), (u64::from(more[25]) + 1) % 4);
            time = Some(((quarter + 1) * FRAME / 4).saturating_sub(low + 1));
        }
        pages(&mut file, more[5] & 0x80 != 0)?
    };
    let registers = Registers {
        af: word(header, 0).swap_bytes(),
        bc: word(header, 2),
        hl: word(header, 4),
        pc,
        sp: word(header, 8),
        i: header[10],
        r: header[11] & 0x7F | flags << 7,
        de: word(header, 13),
        bc2: word(header, 15),
        de2: word(header, 17),
        hl2: word(header, 19),
        af2: word(header, 21).swap_bytes(),
        iy: word(header, 23),
        ix: word(header, 25),
        iff1: header[27] != 0,
        iff2: header[28] != 0,
        interrupt_mode: interrupt_mode(header[29] & 3)?,
    };
    restore(machine, &ram, flags >> 1)?;
    machine.set_registers(&registers);
    match time {
        Some(time) => machine.bus.clock.wait_for(time),
        None => machine.bus.clock.pass_interrupt(),
    }
    Ok(())
}

/// The RAM of versions 2 and 3, which comes in numbered pages.
fn pages(file: &mut Reader, is_16k: bool) -> Result<Vec<u8>, Error> {
    const NUMBERS: [usize; 3] = [8, 4, 5];
    let mut pages = [None, None, None];
    while !file.rest().is_empty() {
        file.part = "the header of a page".into();
        let (length, number) = (file.number(2)?, file.number(1)?);
        file.part = format!("page {number}");
        let page = if length == 0xFFFF {
            file.take(BANK)?.to_vec()
        } else {
            let mut packed = Reader::new(file.take(length)?);
            let page = unpack(&mut packed, BANK).ok().filter(|_| packed.rest().is_empty());
            page.ok_or_else(|| Error::Damaged(format!("page {number} does not unpack to 16K")))?
        };
        if let Some(place) = NUMBERS.iter().position(|&wanted| wanted == number) {
            pages[place] = Some(page);
        }
    }
    let mut ram = Vec::new();
    for (page, number) in pages.into_iter().zip(NUMBERS) {
        let page = page.or_else(|| (is_16k && !ram.is_empty()).then(|| vec![0xFF; BANK]));
        ram.extend(page.ok_or_else(|| Error::Truncated(format!("page {number} is missing")))?);
    }
    Ok(ram)
}

/// Undoes the run-length code, `ED ED count byte`.
fn unpack(file: &mut Reader, size: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(size);
    while bytes.len() < size {
        if file.rest().starts_with(&[0xED, 0xED]) {
            let run = file.take(4)?;
            bytes.resize(bytes.len() + usize::from(run[2]), run[3]);
        } else {
            bytes.extend(file.take(1)?);
        }
    }
    if bytes.len() > size {
        return Err(Error::Damaged("its memory unpacks to more than 48K".into()));
    }
    Ok(bytes)
}
