//! A 32-bit little-endian ELF executable.
//!
//! The file is its header, a program header for each segment, the contents of the sections, and
//! their headers. The sections are the null one, one for each segment, the symbols and the names.

use super::{Image, words};

const HEADER_SIZE: u16 = 52;
const PROGRAM_HEADER_SIZE: u16 = 32;
const SECTION_HEADER_SIZE: u16 = 40;
const SYMBOL_SIZE: u32 = 16;

const ET_EXEC: u16 = 2;
const EM_Z80: u16 = 220;
const EV_CURRENT: u32 = 1;
const EF_Z80_MACH_Z80: u32 = 1;
const PT_LOAD: u32 = 1;
const SHT_PROGBITS: u32 = 1;
const SHT_SYMTAB: u32 = 2;
const SHT_STRTAB: u32 = 3;
const SHN_ABS: u16 = 0xFFF1;
/// A symbol's binding is global, and it has no type.
const GLOBAL: u8 = 0x10;
/// The flags of a segment, or of a section, that is loaded, written and executed.
const ALL_ACCESS: u32 = 7;

fn longs<const N: usize>(longs: [u32; N]) -> impl Iterator<Item = u8> {
    longs.into_iter().flat_map(u32::to_le_bytes)
}

pub(super) fn elf(image: &Image) -> Vec<u8> {
    let count = image.segments.len() as u16;
    let names_section = count + 2;
    let mut names = vec![0];
    let mut name = |name: &str| {
        let offset = names.len() as u32;
        names.extend(name.bytes().chain([0]));
        offset
    };

    let start = u32::from(HEADER_SIZE) + u32::from(count) * u32::from(PROGRAM_HEADER_SIZE);
    let (mut programs, mut contents) = (Vec::new(), Vec::new());
    let mut sections = vec![0; SECTION_HEADER_SIZE.into()];
    for (index, segment) in image.segments.iter().enumerate() {
        let name = name(&if index == 0 { ".text".into() } else { format!(".text.{index}") });
        let (address, size) = (segment.address.into(), segment.bytes.len() as u32);
        let offset = start + contents.len() as u32;
        programs.extend(longs([PT_LOAD, offset, address, address, size, size, ALL_ACCESS, 1]));
        sections.extend(longs([name, SHT_PROGBITS, ALL_ACCESS, address, offset, size, 0, 0, 1, 0]));
        contents.extend(&segment.bytes);
    }

    contents.resize(contents.len().next_multiple_of(4), 0);
    let offset = start + contents.len() as u32;
    contents.extend([0; SYMBOL_SIZE as usize]);
    for symbol in image.symbols {
        let inside = |start: u16, end| start <= symbol.value && usize::from(symbol.value) < end;
        let section = (1..).zip(image.segments).find(|(_, s)| inside(s.address, s.end()));
        contents.extend(longs([name(&symbol.name), symbol.value.into(), 0]).chain([GLOBAL, 0]));
        contents.extend(words([section.map_or(SHN_ABS, |(index, _)| index)]));
    }
    let (size, link) = (start + contents.len() as u32 - offset, names_section.into());
    let (symtab, strtab) = (name(".symtab"), name(".strtab"));
    sections.extend(longs([symtab, SHT_SYMTAB, 0, 0, offset, size, link, 1, 4, SYMBOL_SIZE]));
    sections.extend(longs([
        strtab,
        SHT_STRTAB,
        0,
        0,
        offset + size,
        names.len() as u32,
        0,
        0,
        1,
        0,
    ]));
    contents.extend(names);
    contents.resize(contents.len().next_multiple_of(4), 0);

    let mut file = b"\x7FELF\x01\x01\x01\0\0\0\0\0\0\0\0\0".to_vec();
    file.extend(words([ET_EXEC, EM_Z80]));
    let tables = [HEADER_SIZE.into(), start + contents.len() as u32];
    file.extend(longs([EV_CURRENT, image.entry.into(), tables[0], tables[1], EF_Z80_MACH_Z80]));
    file.extend(words([HEADER_SIZE, PROGRAM_HEADER_SIZE, count]));
    file.extend(words([SECTION_HEADER_SIZE, names_section + 1, names_section]));
    [file, programs, contents, sections].concat()
}
