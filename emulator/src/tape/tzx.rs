//! `.tzx` files, version 1.20: every block that makes a sound or changes the order of playing.

use std::iter::repeat_n;

use super::{
    block::{Block, Code, HERTZ, LEAST_PILOT, Level, MILLISECOND, Pulse, Sound},
    reel::{Action, MOST_PLAYED, Part, Tape, endless},
};
use crate::{
    Error,
    reader::{Reader, word},
};

/// The most pulses that compressed blocks may unpack to: an hour of tape has about 12 million.
const MOST_PULSES: usize = 1 << 24;

struct Parser<'a> {
    file: Reader<'a>,
    tape: Tape,
    /// The block that is being read, counted from 1.
    number: usize,
    /// The furthest block that any other goes to, and the one that goes there.
    furthest: (usize, usize),
    pulses_left: usize,
}

pub(crate) fn read_tzx(bytes: &[u8]) -> Result<Tape, Error> {
    let mut file = Reader::new(bytes);
    file.signature(b"ZXTape!\x1A", "a .tzx file starts with \"ZXTape!\"")?;
    file.take(2)?;
    let tape = Tape::default();
    let mut parser = Parser { file, tape, number: 0, furthest: (0, 0), pulses_left: MOST_PULSES };
    while !parser.file.rest().is_empty() {
        parser.number += 1;
        if parser.number > MOST_PLAYED {
            return Err(endless());
        }
        parser.file.part = format!("block {}", parser.number);
        parser.block()?;
    }
    match parser.furthest {
        (target, from) if target > parser.number + 1 => Err(jumps_off(from)),
        _ => parser.tape.finish(),
    }
}

fn jumps_off(number: usize) -> Error {
    Error::Damaged(format!("block {number} jumps off the tape"))
}

impl Parser<'_> {
    fn word(&mut self) -> Result<u32, Error> {
        Ok(self.file.number(2)? as u32)
    }

    fn damaged(&self, what: &str) -> Error {
        Error::Damaged(format!("{} {what}", self.file.part))
    }

    fn push(&mut self, sound: Sound) {
        self.tape.play(self.number, sound);
    }

    fn act(&mut self, action: Action) {
        self.tape.parts.push(Part { number: self.number, action });
    }

    /// Stops the deck, once the last pulse has ended.
    fn stop(&mut self, only_48k: bool) {
        if !only_48k {
            self.push(Sound::Silence(MILLISECOND));
        }
        self.act(Action::Stop { only_48k });
    }

    /// Reads an offset in blocks, and gives the number of the block that it leads to.
    fn target(&mut self) -> Result<usize, Error> {
        let target = self.number.checked_add_signed((self.word()? as i16).into());
        let target = target.filter(|&number| number > 0).ok_or_else(|| jumps_off(self.number))?;
        self.furthest = self.furthest.max((target, self.number));
        Ok(target)
    }

    fn block(&mut self) -> Result<(), Error> {
        let mut pause = 0;
        match self.file.number(1)? {
            0x10 => {
                pause = self.word()?;
                self.tape.play(self.number, Block::saved(self.file.counted(2)?));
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
            0x20 => match self.word()? {
                0 => self.stop(false),
                length => pause = length,
            },
            0x23 => self.target().map(|target| self.act(Action::Jump(target)))?,
            0x24 => self.file.number(2).map(|rounds| self.act(Action::Loop(rounds)))?,
            0x25 => self.act(Action::EndLoop),
            0x26 => {
                let targets = (0..self.word()?).map(|_| self.target()).collect::<Result<_, _>>()?;
                self.act(Action::Call(targets));
            }
            0x27 => self.act(Action::Return),
            0x2A => self.file.counted(4).map(|_| self.stop(true))?,
            0x2B => {
                let level = self.file.counted(4)?.first() == Some(&1);
                self.push(Sound::Next(Level::High(level)));
            }
            id => self.pass_over(id)?,
        }
        if pause > 0 {
            self.push(Sound::Silence(pause * MILLISECOND));
        }
        Ok(())
    }

    /// Skips a block of text, of advice to the listener, or of a kind that is not known here.
    fn pass_over(&mut self, id: usize) -> Result<(), Error> {
        // Bytes before the count, bytes in the count, and bytes in each thing counted.
        let (before, count, each) = match id {
            0x21 | 0x30 => (0, 1, 1),
            0x22 => (0, 0, 0),
            0x28 | 0x32 => (0, 2, 1),
            0x31 => (1, 1, 1),
            0x33 => (0, 1, 3),
            0x34 => (8, 0, 0),
            0x35 => (16, 4, 1),
            0x40 => (1, 3, 1),
            0x5A => (9, 0, 0),
            // Every kind that came after version 1.10 starts with its length.
            _ => {
                self.file.part += &format!(" (of the unknown kind 0x{id:02X})");
                (0, 4, 1)
            }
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
        let has_sync = code.sync.is_some_and(|[first, _]| (1..Code::ROM.bit[0]).contains(&first));
        let standard = near && has_sync && code.pilot_pulses > LEAST_PILOT && code.unused_bits == 0;
        self.tape.play(self.number, Block { sound: Sound::Coded(code), bytes, standard });
        Ok(pause)
    }

    fn direct_recording(&mut self) -> Result<u32, Error> {
        let (period, pause) = (self.word()?, self.word()?);
        let unused = 8usize.saturating_sub(self.file.number(1)?);
        let samples = self.file.counted(3)?;
        let mut level = samples.first().is_some_and(|byte| byte >> 7 == 1);
        self.push(Sound::Next(Level::High(level)));
        let (mut pulses, mut length) = (Vec::new(), 0u32);
        for n in 0..(samples.len() * 8).saturating_sub(unused) {
            if (samples[n / 8] >> (7 - n % 8) & 1 == 1) != level {
                self.add_pulse(&mut pulses, length)?;
                (level, length) = (!level, 0);
            }
            length = length.saturating_add(period);
        }
        self.add_pulse(&mut pulses, length)?;
        self.end_recording(pulses, pause);
        Ok(pause)
    }

    /// No edge ends a recording's last pulse, unless a pause follows.
    fn end_recording(&mut self, pulses: Vec<u32>, pause: u32) {
        self.push(Sound::Pulses(pulses));
        if pause == 0 {
            self.push(Sound::Next(Level::Unchanged));
        }
    }

    fn add_pulse<P>(&mut self, pulses: &mut Vec<P>, pulse: P) -> Result<(), Error> {
        self.spend(1)?;
        pulses.push(pulse);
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
        self.end_recording(pulses, pause as u32);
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
                    (text[n * 3].into(), word(text, n * 3 + 1).into())
                };
                let letter =
                    alphabet.get(letter).ok_or_else(|| self.damaged("has a bad symbol"))?;
                self.spend(times - times.min(1))?;
                repeat_n(letter, times).try_for_each(|letter| self.spell(letter, &mut pulses))?;
            }
        }
        self.push(Sound::Shaped(pulses));
        Ok(pause)
    }

    /// Adds a letter's pulses. Its first byte gives the level of the first.
    fn spell(&mut self, letter: &[u8], pulses: &mut Vec<Pulse>) -> Result<(), Error> {
        let levels = [Level::Usual, Level::Unchanged, Level::High(false), Level::High(true)];
        let mut level = levels[usize::from(letter[0] & 3)];
        let lengths = letter[1..].as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        for length in lengths.take_while(|&length| length > 0) {
            self.add_pulse(pulses, Pulse { level, ..Pulse::usual(length.into()) })?;
            level = Level::Usual;
        }
        Ok(())
    }
}
