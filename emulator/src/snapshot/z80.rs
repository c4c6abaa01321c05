//! `.z80` files. Version 1 has a header and the 48K. Versions 2 and 3 have a second header, and
//! numbered pages, after which a game's levels may follow.

use super::{BANKS_OF_48K, Snapshot};
use crate::{
    Error, Model, Registers,
    memory::BANK,
    reader::{Reader, word},
};

const HEADER: usize = 30;
/// The lengths of the second header.
const VERSION_2: usize = 23;
const VERSION_3: usize = 54;
/// A bit of byte 12, of byte 29, and two of byte 37.
const PACKED: u8 = 0x20;
const ISSUE_2: u8 = 0x04;
const HAS_AY: u8 = 0x04;
const MODIFIED: u8 = 0x80;
/// The length of a page that is not packed.
const PLAIN: u16 = 0xFFFF;
const END_MARK: &[u8] = b"\0\xED\xED\0";
const LEVELS_MARK: &[u8] = b"\0\0\0SLT";

/// The number of each bank's page in the file.
fn pages(model: Model) -> Vec<(usize, usize)> {
    match model {
        Model::Spectrum16 => vec![(5, 8)],
        Model::Spectrum128 => (0..8).map(|bank| (bank, bank + 3)).collect(),
        _ => BANKS_OF_48K.into_iter().zip([8, 4, 5]).collect(),
    }
}

/// Whether a file is a `.z80` beyond doubt. Any long enough file is one of version 1, unpacked.
pub(crate) fn is_surely_z80(bytes: &[u8]) -> bool {
    read_z80(bytes).is_ok() && (word(bytes, 6) == 0 || bytes.ends_with(END_MARK))
}

pub(crate) fn read_z80(bytes: &[u8]) -> Result<Snapshot, Error> {
    let mut file = Reader::new(bytes);
    let header = file.take(HEADER)?;
    let flags = if header[12] == 0xFF { 1 } else { header[12] };
    let registers = Registers {
        af: word(header, 0).swap_bytes(),
        bc: word(header, 2),
        hl: word(header, 4),
        pc: word(header, 6),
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
        interrupt_mode: header[29] & 3,
    };
    let mut snapshot = Snapshot::new(registers, flags >> 1)?;
    snapshot.is_issue_2 = header[29] & ISSUE_2 != 0;
    if registers.pc == 0 {
        read_second_header(&mut file, &mut snapshot)?;
        read_pages(&mut file, &mut snapshot)?;
    } else {
        file.part = "the memory".into();
        let is_packed = flags & PACKED != 0;
        let ram =
            if is_packed { unpack(&mut file, 3 * BANK)? } else { file.take(3 * BANK)?.into() };
        if ram.len() > 3 * BANK {
            return Err(Error::Damaged("its memory unpacks to more than 48K".into()));
        }
        for (bank, bytes) in BANKS_OF_48K.into_iter().zip(ram.chunks(BANK)) {
            snapshot.banks[bank] = Some(bytes.into());
        }
        file.take(if file.rest().starts_with(END_MARK) { END_MARK.len() } else { 0 })?;
    }
    if file.rest().starts_with(LEVELS_MARK) {
        snapshot.levels = read_levels(&mut file)?;
    }
    Ok(snapshot)
}

fn read_second_header(file: &mut Reader, snapshot: &mut Snapshot) -> Result<(), Error> {
    let length = file.number(2)?;
    if !matches!(length, VERSION_2 | VERSION_3 | 55) {
        return Err(Error::Mislabelled("its header is that of no version of .z80".into()));
    }
    let more = file.take(length)?;
    snapshot.model = match (more[2], length) {
        (0 | 1, _) | (3, VERSION_3..) if more[5] & MODIFIED != 0 => Model::Spectrum16,
        (0 | 1, _) | (3, VERSION_3..) => Model::Spectrum48,
        // A +2 differs from a 128K only in its ROM.
        (3 | 4 | 12, _) | (5 | 6, VERSION_3..) => Model::Spectrum128,
        _ => {
            let what = "the snapshot is of a +2A, a +3 or a clone, and not of a 16K, 48K or 128K";
            return Err(Error::Unsuitable(what.into()));
        }
    };
    (snapshot.registers.pc, snapshot.paging) = (word(more, 0), more[3]);
    snapshot.ay = more[7..].first_chunk().map(|&registers| (more[6], registers));
    if length > VERSION_2 {
        // The low count runs down through each quarter of the frame.
        let (low, quarter) = (u64::from(word(more, 23)), (u64::from(more[25]) + 1) % 4);
        let frame = snapshot.model.ula().frame;
        snapshot.time = Some(((quarter + 1) * frame / 4).saturating_sub(low + 1));
    }
    Ok(())
}

fn read_pages(file: &mut Reader, snapshot: &mut Snapshot) -> Result<(), Error> {
    let wanted = pages(snapshot.model);
    while !file.rest().is_empty() && !file.rest().starts_with(LEVELS_MARK) {
        file.part = "the header of a page".into();
        let (length, number) = (file.number(2)?, file.number(1)?);
        file.part = format!("page {number}");
        let page = if length == PLAIN.into() {
            file.take(BANK)?.to_vec()
        } else {
            let mut packed = Reader::new(file.take(length)?);
            let page = unpack(&mut packed, BANK).ok();
            let page = page.filter(|page| page.len() == BANK && packed.rest().is_empty());
            page.ok_or_else(|| Error::Damaged(format!("page {number} does not unpack to 16K")))?
        };
        if let Some(&(bank, _)) = wanted.iter().find(|wanted| wanted.1 == number) {
            snapshot.banks[bank] = Some(page);
        }
    }
    let of = if snapshot.model == Model::Spectrum128 { " of the 128K" } else { "" };
    match wanted.iter().find(|wanted| snapshot.banks[wanted.0].is_none()) {
        Some((_, number)) => Err(Error::Truncated(format!("page {number}{of} is missing"))),
        None => Ok(()),
    }
}

/// A table of kinds, numbers and lengths, and then the packed data of each.
fn read_levels(file: &mut Reader) -> Result<Vec<(u8, Vec<u8>)>, Error> {
    const LEVEL: usize = 1;
    file.part = "its levels".into();
    file.take(LEVELS_MARK.len())?;
    let (mut table, mut levels) = (Vec::new(), Vec::<(u8, _)>::new());
    while let entry @ (1.., _, _) = (file.number(2)?, file.number(2)?, file.number(4)?) {
        table.push(entry);
    }
    for (kind, number, length) in table {
        let (mut packed, mut level) = (Reader::new(file.take(length)?), Vec::new());
        if kind == LEVEL && levels.iter().all(|other| other.0 != number as u8) {
            while !packed.rest().is_empty() && level.len() < 3 * BANK {
                level.extend(unpack(&mut packed, 1)?);
            }
            levels.push((number as u8, level));
        }
    }
    Ok(levels)
}

/// Undoes the run-length code, `ED ED count byte`, until there are at least `size` bytes.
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
    Ok(bytes)
}

pub(crate) fn write_z80(snapshot: &Snapshot) -> Vec<u8> {
    let (r, model) = (snapshot.registers, snapshot.model);
    let words =
        |words: &[u16]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let mut file = words(&[r.af.swap_bytes(), r.bc, r.hl, 0, r.sp]);
    file.extend([r.i, r.r & 0x7F, snapshot.border << 1 | r.r >> 7]);
    file.extend(words(&[r.de, r.bc2, r.de2, r.hl2, r.af2.swap_bytes(), r.iy, r.ix]));
    let issue = if snapshot.is_issue_2 { ISSUE_2 } else { 0 };
    file.extend([r.iff1.into(), r.iff2.into(), r.interrupt_mode | issue]);
    file.extend(words(&[VERSION_3 as u16, r.pc]));
    file.extend(match model {
        Model::Spectrum16 => [0, 0, 0, MODIFIED],
        Model::Spectrum128 => [4, snapshot.paging, 0, HAS_AY],
        _ => [0; 4],
    });
    let (selected, ay) = snapshot.ay.unwrap_or_default();
    file.push(selected);
    file.extend(ay);
    let (time, quarter) = (snapshot.time.unwrap_or(0), model.ula().frame / 4);
    file.extend(words(&[(quarter - 1 - time % quarter) as u16]));
    // The last two bytes say that the first 16K are ROM.
    file.extend([((time / quarter + 3) % 4) as u8, 0, 0, 0, 0xFF, 0xFF]);
    file.resize(HEADER + 2 + VERSION_3, 0);
    // Other emulators want a 16K to have the pages of a 48K.
    for (bank, number) in pages(if model == Model::Spectrum16 { Model::Spectrum48 } else { model })
    {
        file.extend(PLAIN.to_le_bytes());
        file.push(number as u8);
        file.extend(snapshot.bank(bank));
    }
    file
}
