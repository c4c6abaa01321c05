//! `.tzx` files, version 1.20: every block that makes a sound or changes the order of playing.
//!
//! Blocks that stop the tape are passed over, since the deck stops when nothing listens.

use std::iter::repeat_n;

use super::{Block, Code, MILLISECOND, Sound, Tape};
use crate::{Error, clock::HERTZ, reader::Reader};

/// The most blocks that a tape may play, with its loops unrolled. A real one has a few thousand.
const MOST_PLAYED: usize = 1 << 20;
/// The most pulses that compressed blocks may unpack to: an hour of tape has about 12 million.
const MOST_PULSES: usize = 1 << 24;

/// What a block of the file does, beside its sound. Offsets count blocks.
enum Flow {
    Next,
    Jump(i16),
    Loop(usize),
    EndLoop,
    Call(Vec<i16>),
    Return,
}

struct Parser<'a> {
    file: Reader<'a>,
    blocks: Vec<Block>,
    /// For each block of the file, its sounds in `blocks` and what follows them.
    steps: Vec<(std::ops::Range<usize>, Flow)>,
    pulses_left: usize,
}

pub(super) fn read(bytes: &[u8]) -> Result<Tape, Error> {
    let mut file = Reader::new(bytes);
    file.signature(b"ZXTape!\x1A", "a .tzx file starts with \"ZXTape!\"")?;
    file.take(2)?;
    let mut parser = Parser { file, blocks: vec![], steps: vec![], pulses_left: MOST_PULSES };
    while !parser.file.rest().is_empty() {
        if parser.steps.len() == MOST_PLAYED {
            return Err(endless());
        }
        parser.file.part = format!("block {}", parser.steps.len() + 1);
        let start = parser.blocks.len();
        let flow = parser.block()?;
        parser.steps.push((start..parser.blocks.len(), flow));
    }
    Ok(Tape { order: parser.order()?, blocks: parser.blocks })
}

fn endless() -> Error {
    Error::TooLarge(format!("the tape plays more than {MOST_PLAYED} blocks, or never ends"))
}

impl Parser<'_> {
    fn word(&mut self) -> Result<u32, Error> {
        Ok(self.file.number(2)? as u32)
    }

    fn damaged(&self, what: &str) -> Error {
        Error::Damaged(format!("{} {what}", self.file.part))
    }

    fn push(&mut self, sound: Sound) {
        self.blocks.push(sound.into());
    }

    fn block(&mut self) -> Result<Flow, Error> {
        let mut pause = 0;
        match self.file.number(1)? {
            0x10 => {
                pause = self.word()?;
                self.blocks.push(Block::saved(self.file.counted(2)?, self.steps.len() + 1)?);
            }
            0x11 => {
                let (pilot, sync) = (self.word()?, Some([self.word()?, self.word()?]));
                let (bit, pilot_pulses) = ([self.word()?, self.word()?], self.file.number(2)?);
                pause = self.data(Code { pilot, pilot_pulses, sync, bit, unused_bits: 0 })?;
            }
            0x12 => {
                let (length, count) = (self.word()?, self.file.number(2)?);
                self.push(Sound::Tone { length, count });
            }
            0x13 => {
                let lengths = (0..self.file.number(1)?).map(|_| self.word());
                let lengths = lengths.collect::<Result<_, _>>()?;
                self.push(Sound::Pulses(lengths));
            }
            0x14 => {
                let bit = [self.word()?, self.word()?];
                pause = self.data(Code { pilot_pulses: 0, sync: None, bit, ..Code::ROM })?;
            }
            0x15 => pause = self.direct_recording()?,
            0x18 => pause = self.square_wave()?,
            0x19 => pause = self.generalised()?,
            0x20 => pause = self.word()?,
            0x23 => return Ok(Flow::Jump(self.word()? as i16)),
            0x24 => return Ok(Flow::Loop(self.file.number(2)?)),
            0x25 => return Ok(Flow::EndLoop),
            0x26 => {
                let offsets = (0..self.word()?).map(|_| Ok(self.word()? as i16));
                return offsets.collect::<Result<_, _>>().map(Flow::Call);
            }
            0x27 => return Ok(Flow::Return),
            0x2B => {
                let level = self.file.counted(4)?.first() == Some(&1);
                self.push(Sound::Level(level));
            }
            id => self.pass_over(id)?,
        }
        if pause > 0 {
            self.push(Sound::Silence(pause * MILLISECOND));
        }
        Ok(Flow::Next)
    }

    /// Skips a block of text, or of advice to the listener.
    fn pass_over(&mut self, id: usize) -> Result<(), Error> {
        // Bytes before the count, bytes in the count, and bytes in each thing counted.
        let (before, count, each) = match id {
            0x21 | 0x30 => (0, 1, 1),
            0x22 => (0, 0, 0),
            0x28 | 0x32 => (0, 2, 1),
            0x2A => (0, 4, 1),
            0x31 => (1, 1, 1),
            0x33 => (0, 1, 3),
            0x34 => (8, 0, 0),
            0x35 => (16, 4, 1),
            0x5A => (9, 0, 0),
            _ => return Err(self.damaged(&format!("is of the unknown kind 0x{id:02X}"))),
        };
        self.file.take(before)?;
        let count = self.file.number(count)?;
        self.file.take(count * each).map(drop)
    }

    /// The end of a turbo or pure data block. Gives its pause.
    fn data(&mut self, mut code: Code) -> Result<u32, Error> {
        code.unused_bits = 8usize.saturating_sub(self.file.number(1)?);
        let (pause, bytes) = (self.word()?, self.file.counted(3)?.to_vec());
        let lengths = |code: Code| [code.pilot, code.bit[0], code.bit[1]].into_iter();
        let near = lengths(code).zip(lengths(Code::ROM)).all(|(a, b)| a.abs_diff(b) < b / 8);
        let standard = near && code.pilot_pulses > 512 && code.unused_bits == 0;
        self.blocks.push(Block { sound: Sound::Coded(code), bytes, standard });
        Ok(pause)
    }

    fn direct_recording(&mut self) -> Result<u32, Error> {
        let (period, pause) = (self.word()?, self.word()?);
        let unused = 8usize.saturating_sub(self.file.number(1)?);
        let samples = self.file.counted(3)?;
        let mut level = samples.first().is_some_and(|byte| byte >> 7 == 1);
        self.push(Sound::Level(level));
        let (mut pulses, mut length) = (Vec::new(), 0u32);
        for n in 0..(samples.len() * 8).saturating_sub(unused) {
            if (samples[n / 8] >> (7 - n % 8) & 1 == 1) != level {
                self.add_pulse(&mut pulses, length)?;
                (level, length) = (!level, 0);
            }
            length = length.saturating_add(period);
        }
        self.add_pulse(&mut pulses, length)?;
        self.push(Sound::Pulses(pulses));
        Ok(pause)
    }

    fn add_pulse(&mut self, pulses: &mut Vec<u32>, length: u32) -> Result<(), Error> {
        self.spend(1)?;
        pulses.push(length);
        Ok(())
    }

    fn spend(&mut self, pulses: usize) -> Result<(), Error> {
        let too_long = || Error::TooLarge(format!("the tape has more than {MOST_PULSES} pulses"));
        self.pulses_left = self.pulses_left.checked_sub(pulses).ok_or_else(too_long)?;
        Ok(())
    }

    /// A CSW recording: lengths in samples, a byte each or a zero and four, perhaps deflated.
    fn square_wave(&mut self) -> Result<u32, Error> {
        let mut body = self.file.inner(4)?;
        let (pause, rate, compression) = (body.number(2)?, body.number(3)?, body.number(1)?);
        body.take(4)?;
        let lengths = match (rate, compression) {
            (1.., 1) => Some(body.rest().to_vec()),
            (1.., 2) => {
                miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(body.rest(), MOST_PULSES)
                    .ok()
            }
            _ => None,
        };
        let lengths = lengths.ok_or_else(|| self.damaged("cannot be unpacked"))?;
        let (mut lengths, mut pulses) = (Reader::new(&lengths), Vec::new());
        while let Ok(short) = lengths.number(1) {
            let samples = if short == 0 { lengths.number(4) } else { Ok(short) };
            let samples = samples.map_err(|_| self.damaged("ends in the middle of a pulse"))?;
            let length = samples as u64 * HERTZ / rate as u64;
            self.add_pulse(&mut pulses, length.try_into().unwrap_or(u32::MAX))?;
        }
        self.push(Sound::Pulses(pulses));
        Ok(pause as u32)
    }

    /// Two alphabets of short runs of pulses, one for the pilot and one for the data, and a text in
    /// each.
    fn generalised(&mut self) -> Result<u32, Error> {
        let mut body = self.file.inner(4)?;
        let pause = body.number(2)? as u32;
        let mut shape = || Ok::<_, Error>((body.number(4)?, body.number(1)?, body.number(1)?));
        let shapes = [shape()?, shape()?];
        let mut pulses = Vec::new();
        for (is_data, (count, width, letters)) in [false, true].into_iter().zip(shapes) {
            if count == 0 {
                continue;
            }
            self.spend(count)?;
            let letters = if letters == 0 { 256 } else { letters };
            let size = 1 + 2 * width;
            let alphabet: Vec<_> = body.take(letters * size)?.chunks(size).collect();
            let bits = letters.next_power_of_two().ilog2() as usize;
            let text = body.take(if is_data { (count * bits).div_ceil(8) } else { count * 3 })?;
            for n in 0..count {
                let (letter, times) = if is_data {
                    let bit = |at: usize| usize::from(text[at / 8] >> (7 - at % 8) & 1);
                    ((n * bits..(n + 1) * bits).fold(0, |letter, at| letter << 1 | bit(at)), 1)
                } else {
                    (text[n * 3].into(), crate::reader::word(text, n * 3 + 1).into())
                };
                let letter =
                    alphabet.get(letter).ok_or_else(|| self.damaged("has a bad symbol"))?;
                self.spend(times - times.min(1))?;
                repeat_n(letter, times).try_for_each(|letter| self.spell(letter, &mut pulses))?;
            }
        }
        self.push(Sound::Pulses(pulses));
        Ok(pause)
    }

    /// Adds a letter's pulses. Levels are reckoned from a low one before the block.
    fn spell(&mut self, letter: &[u8], pulses: &mut Vec<u32>) -> Result<(), Error> {
        let is_high = pulses.len() % 2 == 1;
        if [false, true, !is_high, is_high][usize::from(letter[0] & 3)] {
            self.add_pulse(pulses, 0)?; // two edges at once are none
        }
        let lengths = letter[1..].as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        lengths.take_while(|&n| n > 0).try_for_each(|n| self.add_pulse(pulses, n.into()))
    }

    /// Follows the jumps, loops and calls.
    fn order(&self) -> Result<Vec<usize>, Error> {
        let target = |from: usize, offset: i16| {
            let to = from.checked_add_signed(offset.into()).filter(|&to| to <= self.steps.len());
            to.ok_or_else(|| Error::Damaged(format!("block {} jumps off the tape", from + 1)))
        };
        let (mut order, mut at) = (Vec::new(), 0);
        let (mut loop_start, mut rounds) = (0, 0);
        let (mut caller, mut calls) = (None, [].iter());
        for _ in 0..=MOST_PLAYED {
            let Some((sounds, flow)) = self.steps.get(at) else { return Ok(order) };
            order.extend(sounds.clone());
            match flow {
                Flow::Loop(count) => (loop_start, rounds) = (at + 1, *count),
                Flow::Call(offsets) => (caller, calls) = (Some(at), offsets.iter()),
                _ => {}
            }
            at = match (flow, caller) {
                (Flow::Jump(offset), _) => target(at, *offset)?,
                (Flow::EndLoop, _) if rounds > 1 => {
                    rounds -= 1;
                    loop_start
                }
                (Flow::Call(_) | Flow::Return, Some(from)) => match calls.next() {
                    Some(&offset) => target(from, offset)?,
                    None => {
                        caller = None;
                        from + 1
                    }
                },
                _ => at + 1,
            };
        }
        Err(endless())
    }
}
