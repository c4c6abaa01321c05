//! The 64K that the processor sees, the 128K's banks behind them, and which bytes are unknown.
//!
//! ```text
//!          0x0000        0x4000      0x8000      0xC000
//!  48K     ROM           RAM         RAM         RAM
//!  128K    ROM 0 or 1    bank 5      bank 2      bank 0 to 7
//! ```
//!
//! Reading must be fast, so the 64K are one array, and paging copies a bank in and out of it.
//!
//! A byte is *unknown* if only a real ROM could give its value. Writing to it makes it known.

use std::ops::{Range, RangeInclusive};

use crate::{Error, Model, display};

pub(crate) const BANK: usize = 0x4000;
/// The bits of port 0x7FFD.
const TOP_BANK: u8 = 0x07;
const SECOND_SCREEN: u8 = 0x08;
pub(crate) const BASIC_ROM: u8 = 0x10;
pub(crate) const LOCKED: u8 = 0x20;

/// One value for each address.
pub(crate) type PerAddress<T> = Box<[T; 0x10000]>;

pub(crate) fn per_address<T: Clone>(value: T) -> PerAddress<T> {
    vec![value; 0x10000].try_into().unwrap_or_else(|_| unreachable!())
}

/// A set of the 64 pages of 1K.
pub(crate) type Pages = u64;

#[inline]
pub(crate) fn page(address: u16) -> Pages {
    1 << (address >> 10)
}

/// The pages of one of the four slots of 16K.
pub(crate) const fn slot(n: usize) -> Pages {
    0xFFFF << (16 * n)
}

/// A bank of the 128K, while it is not paged in.
#[derive(Clone)]
struct Bank {
    bytes: Vec<u8>,
    unknown: Vec<u64>,
}

/// In `Memory::banks`, the two ROMs follow the RAM.
const FIRST_ROM: usize = 8;

pub(crate) struct Memory {
    pub bytes: PerAddress<u8>,
    pub ram: RangeInclusive<u16>,
    written: Option<PerAddress<bool>>,
    /// A bit for each address.
    unknown: Vec<u64>,
    /// Whether unknown bytes are mere junk, which a program may read.
    pub is_junk: bool,
    /// None, unless this is a 128K.
    banks: Vec<Bank>,
    /// What port 0x7FFD last took.
    paging: u8,
    /// The pages in which a read may meet an unknown byte.
    pub doubtful: Pages,
    /// The pages in which a write does more than change one byte.
    slow_writes: Pages,
}

impl Memory {
    /// RAM of zeros, or of the junk that a seed decides.
    pub fn new(model: Model, junk: Option<u64>) -> Self {
        let mut random = junk.map(fastrand::Rng::with_seed);
        let mut fill = |bytes: &mut [u8]| match &mut random {
            Some(random) => bytes.fill_with(|| random.u8(..)),
            None => bytes.fill(0),
        };
        let ram = match model {
            Model::Spectrum16 => 0x4000..=0x7FFF,
            Model::Cpm => 0..=0xFFFF,
            _ => 0x4000..=0xFFFF,
        };
        let mut bytes = per_address(0xFF);
        fill(&mut bytes[..=usize::from(*ram.end())]);
        let bank = Bank { bytes: vec![0; BANK], unknown: vec![0; BANK / 64] };
        let mut banks = vec![bank; if model == Model::Spectrum128 { FIRST_ROM + 2 } else { 0 }];
        banks.iter_mut().for_each(|bank| fill(&mut bank.bytes));
        let mut memory = Memory {
            bytes,
            ram,
            written: None,
            unknown: vec![0; 0x10000 / 64],
            is_junk: junk.is_some(),
            banks,
            paging: BASIC_ROM,
            doubtful: 0,
            slow_writes: 0,
        };
        memory.survey();
        memory
    }

    #[inline]
    pub fn byte(&self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    pub fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.byte(address), self.byte(address.wrapping_add(1))])
    }

    /// Writes as the processor does, but takes no time.
    #[inline]
    pub fn store(&mut self, address: u16, value: u8) {
        if self.slow_writes & page(address) == 0 {
            self.bytes[usize::from(address)] = value;
        } else {
            self.store_with_care(address, value);
        }
    }

    pub fn store_word(&mut self, address: u16, value: u16) {
        let [low, high] = value.to_le_bytes();
        self.store(address, low);
        self.store(address.wrapping_add(1), high);
    }

    #[inline(never)]
    fn store_with_care(&mut self, address: u16, value: u8) {
        if let Some(written) = &mut self.written {
            written[usize::from(address)] = true;
        }
        if self.ram.contains(&address) {
            self.put(address, value);
        }
    }

    fn put(&mut self, address: u16, value: u8) {
        // Bank 5 or bank 2 may be in two slots at once.
        let twin = match (self.paging & TOP_BANK, address >> 14) {
            (5, 1 | 3) => address ^ 0x8000,
            (2, 2 | 3) => address ^ 0x4000,
            _ => address,
        };
        for address in [address, twin].map(usize::from) {
            self.bytes[address] = value;
            self.unknown[address / 64] &= !(1 << (address % 64));
        }
    }

    /// Puts bytes anywhere, ROM included, wrapping at the top. They do not count as written.
    pub fn poke(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.put(address.wrapping_add(offset as u16), byte);
        }
    }

    /// Puts bytes in RAM, if they fit there.
    pub fn place(&mut self, address: u16, bytes: &[u8]) -> Result<(), Error> {
        let (first, last) = (*self.ram.start(), *self.ram.end());
        if address < first || usize::from(address) + bytes.len() > usize::from(last) + 1 {
            return Err(Error::Unsuitable(format!(
                "{} bytes at 0x{address:04X} do not fit in this machine's RAM, 0x{first:04X} to \
                 0x{last:04X}",
                bytes.len()
            )));
        }
        self.poke(address, bytes);
        Ok(())
    }

    pub fn record_writes(&mut self) {
        self.written = Some(per_address(false));
        self.survey();
    }

    pub fn written(&self) -> impl Iterator<Item = u16> {
        let record = self.written.iter().flat_map(|record| (0..=u16::MAX).zip(record.iter()));
        record.filter_map(|(address, &written)| written.then_some(address))
    }

    /// The byte at `address`, unless it is unknown.
    pub fn known(&self, address: u16) -> Option<u8> {
        let is_unknown = self.unknown[usize::from(address / 64)] >> (address % 64) & 1 != 0;
        (!is_unknown).then(|| self.byte(address))
    }

    /// Makes these bytes unknown. RAM that holds junk is known to be junk, and stays so.
    pub fn forget(&mut self, addresses: Range<u16>) {
        for address in addresses.filter(|address| !(self.is_junk && self.ram.contains(address))) {
            self.unknown[usize::from(address / 64)] |= 1 << (address % 64);
            self.slow_writes |= page(address);
            self.doubtful |= if self.is_junk { 0 } else { page(address) };
        }
    }

    /// Finds out again which pages need care.
    fn survey(&mut self) {
        let pages = self.unknown.chunks(1024 / 64).enumerate();
        let unknown: Pages =
            pages.map(|(n, words)| Pages::from(words.iter().any(|&word| word != 0)) << n).sum();
        let ram = (page(*self.ram.end()) << 1).wrapping_sub(page(*self.ram.start()));
        let twins = match self.paging & TOP_BANK {
            5 => slot(1) | slot(3),
            2 => slot(2) | slot(3),
            _ => 0,
        };
        self.doubtful = if self.is_junk { 0 } else { unknown };
        self.slow_writes = if self.written.is_some() { !0 } else { unknown | twins | !ram };
    }

    /// Fits the ROM that has the 48K's BASIC, and on a 128K the other. A 128K that is given no
    /// other has only unknown bytes there. Nothing else stays unknown.
    pub fn fit_roms(&mut self, basic: &[u8], other: Option<&[u8]>) {
        self.set_paging(BASIC_ROM);
        self.bytes[..BANK].copy_from_slice(basic);
        self.unknown.fill(0);
        self.banks.iter_mut().for_each(|bank| bank.unknown.fill(0));
        match (self.banks.get_mut(FIRST_ROM), other) {
            (Some(bank), Some(other)) => bank.bytes.copy_from_slice(other),
            (Some(bank), None) => bank.unknown.fill(!0),
            (None, _) => {}
        }
        self.survey();
    }

    pub fn paging(&self) -> u8 {
        self.paging
    }

    /// The banks in the four slots.
    fn slots(&self) -> [usize; 4] {
        let rom = FIRST_ROM + usize::from(self.paging & BASIC_ROM != 0);
        [rom, 5, 2, (self.paging & TOP_BANK).into()]
    }

    /// Pages a 128K as port 0x7FFD does, even if that is locked.
    pub fn set_paging(&mut self, paging: u8) {
        if self.banks.is_empty() {
            return;
        }
        let before = self.slots();
        self.paging = paging;
        for (slot, new) in self.slots().into_iter().enumerate().filter(|s| s.1 != before[s.0]) {
            let bytes = |slot: usize| slot * BANK..(slot + 1) * BANK;
            let bits = |slot: usize| slot * BANK / 64..(slot + 1) * BANK / 64;
            let old = &mut self.banks[before[slot]];
            old.bytes.copy_from_slice(&self.bytes[bytes(slot)]);
            old.unknown.copy_from_slice(&self.unknown[bits(slot)]);
            if let Some(fixed) = (1..3).find(|&fixed| before[fixed] == new) {
                self.bytes.copy_within(bytes(fixed), slot * BANK);
                self.unknown.copy_within(bits(fixed), slot * BANK / 64);
            } else {
                self.bytes[bytes(slot)].copy_from_slice(&self.banks[new].bytes);
                self.unknown[bits(slot)].copy_from_slice(&self.banks[new].unknown);
            }
            self.survey();
        }
    }

    /// A bank of RAM, by the 128K's numbers. Other machines have only 5, 2 and 0.
    pub fn bank(&self, number: usize) -> &[u8] {
        match self.slots().iter().position(|&bank| bank == number) {
            Some(slot) => &self.bytes[slot * BANK..][..BANK],
            None => &self.banks[number].bytes,
        }
    }

    /// Fills a bank of RAM, which the machine must have.
    pub fn set_bank(&mut self, number: usize, bytes: &[u8]) {
        let paging = self.paging;
        self.set_paging(paging & !TOP_BANK | number as u8);
        let slot = self.slots().iter().position(|&bank| bank == number).unwrap_or(3);
        self.poke((slot * BANK) as u16, bytes);
        self.set_paging(paging);
        self.survey();
    }

    /// The ROM that has the 48K's BASIC and the font.
    pub fn basic_rom(&self) -> &[u8] {
        self.bank(FIRST_ROM + 1)
    }

    /// The display file that is on show.
    pub fn screen(&self) -> &[u8] {
        let bank = self.bank(if self.paging & SECOND_SCREEN == 0 { 5 } else { 7 });
        &bank[..display::END - display::PIXELS]
    }

    /// The pages that the processor shares with the ULA: those of the odd banks.
    pub fn contended(&self) -> Pages {
        slot(1) | if self.paging & 1 == 0 { 0 } else { slot(3) }
    }
}
