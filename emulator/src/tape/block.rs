//! A block of tape: a sound, which the deck plays pulse by pulse.
//!
//! A standard block is one that the ROM could read, and its bytes can be handed over without
//! playing it:
//!
//! ```text
//! pilot tone ... sync sync  flag  data ...  checksum      each bit is two equal pulses
//! ```

use crate::model::Ula;

/// Lengths on a tape are in T-states at this speed.
pub(super) const HERTZ: u64 = Ula::OF_48K.hertz;
pub(super) const MILLISECOND: u32 = HERTZ as u32 / 1000;
/// The length of a header block, with its flag and its checksum.
pub(super) const HEADER_LENGTH: usize = 19;
/// The ROM wants this many pulses of pilot tone.
pub(super) const LEAST_PILOT: usize = 512;

pub(super) struct Block {
    pub sound: Sound,
    pub bytes: Vec<u8>,
    pub standard: bool,
}

pub(super) enum Sound {
    /// The block's bytes, in this code.
    Coded(Code),
    /// Pulses that each end in an edge.
    Pulses(Vec<u32>),
    /// Pulses that say which level they have.
    Shaped(Vec<Pulse>),
    Tone {
        length: u32,
        count: usize,
    },
    Silence(u32),
    /// Gives the next pulse this level.
    Next(Level),
}

#[derive(Clone, Copy)]
pub(super) struct Code {
    pub pilot: u32,
    pub pilot_pulses: usize,
    /// Pure data has neither pilot nor sync.
    pub sync: Option<[u32; 2]>,
    pub bit: [u32; 2],
    pub unused_bits: usize,
}

impl Code {
    pub const ROM: Code = Code {
        pilot: 2168,
        pilot_pulses: 3223,
        sync: Some([667, 735]),
        bit: [855, 1710],
        unused_bits: 0,
    };
}

/// A stretch of one level.
#[derive(Clone, Copy)]
pub(super) struct Pulse {
    pub length: u32,
    pub level: Level,
    pub ends_in_edge: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Level {
    /// Whatever the last pulse left.
    Usual,
    /// That of the last pulse, as if it had not ended in an edge.
    Unchanged,
    High(bool),
}

impl Pulse {
    pub fn usual(length: u32) -> Pulse {
        Pulse { length, level: Level::Usual, ends_in_edge: true }
    }
}

/// The level that is playing, and the one that the next pulse usually has.
#[derive(Clone, Copy, Default)]
pub(super) struct Signal {
    pub is_high: bool,
    next: bool,
}

impl Signal {
    pub fn start(&mut self, pulse: Pulse) {
        self.is_high = match pulse.level {
            Level::Usual => self.next,
            Level::Unchanged => self.is_high,
            Level::High(is_high) => is_high,
        };
        self.next = self.is_high != pulse.ends_in_edge;
    }
}

impl From<Sound> for Block {
    fn from(sound: Sound) -> Self {
        Block { sound, bytes: Vec::new(), standard: false }
    }
}

impl Block {
    /// A block as the ROM saves it. Its checksum is for the loader to judge.
    pub fn saved(bytes: &[u8]) -> Block {
        let is_header = bytes.first().is_some_and(|&flag| flag < 0x80);
        let code = if is_header { Code { pilot_pulses: 8063, ..Code::ROM } } else { Code::ROM };
        Block { sound: Sound::Coded(code), bytes: bytes.into(), standard: true }
    }

    pub fn pulse(&self, n: usize) -> Option<Pulse> {
        let steady = |length, level| Pulse { length, level, ends_in_edge: false };
        match self.sound {
            Sound::Coded(code) => self.coded_pulse(&code, n).map(Pulse::usual),
            Sound::Pulses(ref lengths) => lengths.get(n).copied().map(Pulse::usual),
            Sound::Shaped(ref pulses) => pulses.get(n).copied(),
            Sound::Tone { length, count } => (n < count).then_some(Pulse::usual(length)),
            // The edge that ends the last pulse must be heard before the level falls.
            Sound::Silence(length) => match n {
                0 => Some(steady(MILLISECOND, Level::Usual)),
                1 => Some(steady(length.saturating_sub(MILLISECOND), Level::High(false))),
                _ => None,
            },
            Sound::Next(level) => (n == 0).then_some(steady(0, level)),
        }
    }

    fn coded_pulse(&self, code: &Code, n: usize) -> Option<u32> {
        let Some(n) = n.checked_sub(code.pilot_pulses) else { return Some(code.pilot) };
        let sync = code.sync.as_ref().map_or(&[][..], |sync| sync);
        let Some(n) = n.checked_sub(sync.len()) else { return Some(sync[n]) };
        let bit = n / 2;
        (bit + code.unused_bits < self.bytes.len() * 8)
            .then(|| code.bit[usize::from(self.bytes[bit / 8] >> (7 - bit % 8) & 1)])
    }

    /// How many pulses of a standard block come before its bytes.
    pub fn lead(&self) -> usize {
        match &self.sound {
            Sound::Coded(code) => code.pilot_pulses + 2,
            Sound::Pulses(lengths) => lengths.len().saturating_sub(self.bytes.len() * 16),
            _ => 0,
        }
    }

    /// Whether this may hold data, though it is not standard. A recording may also have mere noise.
    pub fn needs_own_loader(&self) -> bool {
        match &self.sound {
            _ if self.standard => false,
            Sound::Pulses(lengths) => has_pilot(lengths),
            _ => !self.is_gap(),
        }
    }

    pub fn has_data(&self) -> bool {
        !self.is_gap() && !matches!(self.sound, Sound::Tone { .. })
    }

    /// Whether this is a gap or a click, too short for any loader to want.
    pub fn is_gap(&self) -> bool {
        const CLICK: usize = 256;
        match &self.sound {
            Sound::Coded(_) => false,
            Sound::Pulses(lengths) => lengths.len() < CLICK,
            Sound::Shaped(pulses) => pulses.len() < CLICK,
            Sound::Tone { count, .. } => *count < CLICK,
            Sound::Silence(_) | Sound::Next(_) => true,
        }
    }
}

pub(super) fn pair(two: &[u32]) -> u64 {
    u64::from(two[0]) + u64::from(two[1])
}

pub(super) fn is_pilot(two: &[u32]) -> bool {
    (3700..5200).contains(&pair(two))
}

/// Whether there is a pilot tone with data after it.
fn has_pilot(pulses: &[u32]) -> bool {
    let mut run = 0;
    pulses[..pulses.len().saturating_sub(16)].windows(2).any(|two| {
        let before = run;
        run = if is_pilot(two) { before + 1 } else { 0 };
        run == 0 && before >= LEAST_PILOT
    })
}

/// What is left when a block's bytes are added up as the ROM does it. It is 0 for a sound block.
pub(crate) fn parity(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// Whether a standard block announces a file.
pub(super) fn is_header(block: &[u8]) -> bool {
    matches!(block, [0, 0..=3, ..]) && block.len() == HEADER_LENGTH
}
