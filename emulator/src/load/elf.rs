//! ELF executables for the Z80, read by goblin.

use goblin::container::Ctx;
use goblin::elf::{
    Elf, SectionHeader, header,
    program_header::PT_LOAD,
    section_header::{SHN_ABS, SHN_UNDEF, SHT_NOBITS},
    sym::{STT_FILE, STT_SECTION},
};

use crate::Error;
use crate::reader::Reader;

const EM_Z80: u16 = 220;

pub(super) struct Executable {
    pub entry: u16,
    /// Addresses and bytes, none of which is past 0xFFFF.
    pub segments: Vec<(u16, Vec<u8>)>,
}

fn parse(bytes: &[u8]) -> Result<Elf<'_>, Error> {
    let mut file = Reader::new(bytes);
    file.signature(header::ELFMAG, "an ELF file starts with 0x7F and \"ELF\"")?;
    file.take(header::header32::SIZEOF_EHDR - header::SELFMAG)?;
    let damaged = |error: goblin::error::Error| Error::Damaged(error.to_string());
    let header = Elf::parse_header(bytes).map_err(damaged)?;
    if header.e_machine != EM_Z80 {
        let machine = header::machine_to_str(header.e_machine);
        return Err(Error::Unsuitable(format!("the ELF file is for {machine}, not for the Z80")));
    }
    let table = |count: u16, size: u16| u64::from(count) * u64::from(size);
    part(bytes, "program headers", header.e_phoff, table(header.e_phnum, header.e_phentsize))?;
    part(bytes, "section headers", header.e_shoff, table(header.e_shnum, header.e_shentsize))?;
    let context =
        Ctx::new(header.container().map_err(damaged)?, header.endianness().map_err(damaged)?);
    let (offset, count) = (header.e_shoff as usize, header.e_shnum.into());
    for section in SectionHeader::parse(bytes, offset, count, context).map_err(damaged)? {
        if section.sh_type != SHT_NOBITS {
            part(bytes, "sections", section.sh_offset, section.sh_size)?;
        }
    }
    Elf::parse(bytes).map_err(damaged)
}

/// goblin does not see that a segment runs past the end of the file.
fn part<'a>(bytes: &'a [u8], name: &str, offset: u64, size: u64) -> Result<&'a [u8], Error> {
    let mut file = Reader::new(bytes);
    file.part = format!("its {name}");
    let end = usize::try_from(offset.saturating_add(size)).unwrap_or(usize::MAX);
    Ok(&file.take(end)?[offset as usize..])
}

pub(super) fn read(bytes: &[u8]) -> Result<Executable, Error> {
    let elf = parse(bytes)?;
    let outside = |what: &str| Error::Unsuitable(format!("{what} lies outside the Z80's 64K"));
    let (mut segments, mut total) = (Vec::new(), 0);
    for segment in elf.program_headers.iter().filter(|s| s.p_type == PT_LOAD && s.p_memsz > 0) {
        let mut contents = part(bytes, "segments", segment.p_offset, segment.p_filesz)?.to_vec();
        let size = segment.p_memsz.max(segment.p_filesz);
        total = size.saturating_add(total);
        if segment.p_paddr.saturating_add(size).max(total) > 0x10000 {
            return Err(outside("a segment"));
        }
        contents.resize(size as usize, 0);
        segments.push((segment.p_paddr as u16, contents));
    }
    if segments.is_empty() {
        return Err(Error::Unsuitable("the ELF file has nothing to load: link it first".into()));
    }
    Ok(Executable { entry: elf.entry.try_into().map_err(|_| outside("the entry"))?, segments })
}

/// The names and addresses of an ELF file's labels, for [`Machine::profile`](crate::Machine::profile).
///
/// # Errors
/// If the file is faulty, or is not for the Z80.
pub fn elf_symbols(bytes: &[u8]) -> Result<Vec<(String, u16)>, Error> {
    let elf = parse(bytes)?;
    let labels = elf.syms.iter().filter(|symbol| {
        !matches!(symbol.st_shndx as u32, SHN_UNDEF | SHN_ABS)
            && !matches!(symbol.st_type(), STT_FILE | STT_SECTION)
    });
    let named = labels.filter_map(|symbol| {
        let name = elf.strtab.get_at(symbol.st_name).filter(|name| !name.is_empty())?;
        let name = name.chars().take(200).filter(|c| !c.is_control()).collect();
        Some((name, symbol.st_value.try_into().ok()?))
    });
    Ok(named.collect())
}
