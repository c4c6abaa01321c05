//! Tapes: what is on them, whichever file they came from.
//!
//! A block is a sound, which the deck plays pulse by pulse. A standard block is one that the ROM
//! could read, and its bytes can be handed over without playing it:
//!
//! ```text
//! pilot tone ... sync sync  flag  data ...  checksum      each bit is two equal pulses
//! ```

mod deck;
#[cfg(test)]
mod tests;
mod tzx;
mod wav;

pub(crate) use deck::Deck;

use crate::{Error, clock::HERTZ, reader::Reader};

const MILLISECOND: u32 = HERTZ as u32 / 1000;
/// The length of a header block, with its flag and its checksum.
const HEADER_LENGTH: usize = 19;

#[derive(Default)]
pub(crate) struct Tape {
    blocks: Vec<Block>,
    /// Indices into `blocks`, in the order of playing. A `.tzx` can loop and jump.
    order: Vec<usize>,
}

struct Block {
    sound: Sound,
    bytes: Vec<u8>,
    standard: bool,
}

/// Lengths are in T-states.
enum Sound {
    /// The block's bytes, in this code.
    Coded(Code),
    Pulses(Vec<u32>),
    Tone {
        length: u32,
        count: usize,
    },
    Silence(u32),
    /// Sets the level that the next pulse will have.
    Level(bool),
}

#[derive(Clone, Copy)]
struct Code {
    pilot: u32,
    pilot_pulses: usize,
    /// Pure data has neither pilot nor sync.
    sync: Option<[u32; 2]>,
    bit: [u32; 2],
    unused_bits: usize,
}

impl Code {
    const ROM: Code = Code {
        pilot: 2168,
        pilot_pulses: 3223,
        sync: Some([667, 735]),
        bit: [855, 1710],
        unused_bits: 0,
    };
}

/// A stretch of one level: the opposite of the last, unless `level` says which.
struct Pulse {
    length: u32,
    level: Option<bool>,
}

impl From<Sound> for Block {
    fn from(sound: Sound) -> Self {
        Block { sound, bytes: Vec::new(), standard: false }
    }
}

impl Block {
    /// A block as the ROM saves it. `number` counts from 1, for the message.
    fn saved(bytes: &[u8], number: usize) -> Result<Block, Error> {
        if parity(bytes) != 0 {
            return Err(Error::BadChecksum(number));
        }
        let is_header = bytes.first().is_some_and(|&flag| flag < 0x80);
        let code = if is_header { Code { pilot_pulses: 8063, ..Code::ROM } } else { Code::ROM };
        Ok(Block { sound: Sound::Coded(code), bytes: bytes.into(), standard: true })
    }

    fn pulse(&self, n: usize) -> Option<Pulse> {
        let (length, level) = match self.sound {
            Sound::Coded(code) => (self.coded_pulse(&code, n)?, None),
            Sound::Pulses(ref lengths) => (*lengths.get(n)?, None),
            Sound::Tone { length, count } if n < count => (length, None),
            // An edge must end the last pulse before the level falls.
            Sound::Silence(1..) if n == 0 => (MILLISECOND, None),
            Sound::Silence(length @ 1..) if n == 1 => (length - MILLISECOND, Some(false)),
            Sound::Level(level) if n == 0 => (0, Some(!level)),
            _ => return None,
        };
        Some(Pulse { length, level })
    }

    fn coded_pulse(&self, code: &Code, n: usize) -> Option<u32> {
        let Some(n) = n.checked_sub(code.pilot_pulses) else { return Some(code.pilot) };
        let sync = code.sync.as_ref().map_or(&[][..], |sync| sync);
        let Some(n) = n.checked_sub(sync.len()) else { return Some(sync[n]) };
        let bit = n / 2;
        (bit + code.unused_bits < self.bytes.len() * 8)
            .then(|| code.bit[usize::from(self.bytes[bit / 8] >> (7 - bit % 8) & 1)])
    }

    /// How many pulses come before the bytes of a standard block.
    fn lead(&self) -> usize {
        match &self.sound {
            Sound::Coded(code) => code.pilot_pulses,
            Sound::Pulses(lengths) => lengths.len().saturating_sub(self.bytes.len() * 16),
            _ => 0,
        }
    }

    /// Whether this holds data that the ROM cannot read. A recording may also have mere noise.
    fn needs_own_loader(&self) -> bool {
        match &self.sound {
            _ if self.standard => false,
            Sound::Pulses(lengths) => wav::has_pilot(lengths),
            sound => matches!(sound, Sound::Coded(_)),
        }
    }

    /// Whether this is a gap or a click, too short for any loader to want.
    fn is_gap(&self) -> bool {
        match &self.sound {
            Sound::Silence(_) | Sound::Level(_) => true,
            Sound::Pulses(lengths) => lengths.len() < 256,
            _ => false,
        }
    }
}

fn parity(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// Whether a standard block announces a file.
pub(crate) fn is_header(block: &[u8]) -> bool {
    matches!(block, [0, 0..=3, ..]) && block.len() == HEADER_LENGTH
}

/// Whether a file starts as nearly every `.tap` does.
pub(crate) fn starts_with_header(file: &[u8]) -> bool {
    Reader::new(file).counted(2).is_ok_and(|block| is_header(block) && parity(block) == 0)
}

impl Tape {
    pub fn from_tap(bytes: &[u8]) -> Result<Tape, Error> {
        Tape::finish(Tape::in_order(read_tap(bytes)?))
    }

    pub fn from_tzx(bytes: &[u8]) -> Result<Tape, Error> {
        Tape::finish(tzx::read(bytes)?)
    }

    pub fn from_wav(bytes: &[u8]) -> Result<Tape, Error> {
        Tape::finish(Tape::in_order(wav::read(bytes)?))
    }

    fn finish(mut tape: Tape) -> Result<Tape, Error> {
        // Whatever the file says, an edge ends the last pulse.
        tape.order.push(tape.blocks.len());
        tape.blocks.push(Sound::Silence(MILLISECOND).into());
        let last = tape.played().rfind(|block| !block.is_gap());
        match last {
            None => Err(Error::Unsuitable("the tape is blank".into())),
            Some(last) if last.standard && is_header(&last.bytes) => {
                Err(Error::Truncated("its last header has no data after it".into()))
            }
            Some(_) => Ok(tape),
        }
    }

    fn in_order(blocks: Vec<Block>) -> Tape {
        Tape { order: (0..blocks.len()).collect(), blocks }
    }

    fn played(&self) -> impl DoubleEndedIterator<Item = &Block> {
        self.order.iter().map(|&index| &self.blocks[index])
    }

    /// The standard blocks, each with its flag and its checksum.
    pub fn standard_blocks(&self) -> Result<Vec<&[u8]>, Error> {
        if self.played().any(Block::needs_own_loader) {
            return Err(Error::NeedsRom("it has a loader of its own".into()));
        }
        let standard = self.played().filter(|block| block.standard).zip(1..);
        standard
            .map(|(block, number)| match parity(&block.bytes) {
                0 => Ok(&block.bytes[..]),
                _ => Err(Error::BadChecksum(number)),
            })
            .collect()
    }
}

fn read_tap(bytes: &[u8]) -> Result<Vec<Block>, Error> {
    // The format has no signature. A first block that is neither header nor data is the best sign.
    let first = Reader::new(bytes).counted(2);
    if !matches!(bytes.get(2), None | Some(0 | 0xFF)) && !first.is_ok_and(|b| parity(b) == 0) {
        return Err(Error::Mislabelled("it does not start with a block of tape".into()));
    }
    let (mut file, mut blocks, mut number) = (Reader::new(bytes), Vec::new(), 0);
    while !file.rest().is_empty() {
        number += 1;
        file.part = format!("block {number}");
        let bytes = file.counted(2)?;
        if !bytes.is_empty() {
            blocks
                .extend([Block::saved(bytes, number)?, Sound::Silence(1000 * MILLISECOND).into()]);
        }
    }
    Ok(blocks)
}
