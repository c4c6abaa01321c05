//! The samples of a `.wav` file.
//!
//! The crate that writes such files for us, hound, cannot read one that has a chunk of odd size,
//! that was written to a pipe, or that has floats of 64 bits.

use crate::{
    Error,
    reader::{Reader, word},
};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// The real code then comes later in the chunk.
const EXTENSIBLE: u16 = 0xFFFE;
/// A program that writes to a pipe cannot go back to give the size. It leaves 0, or at least this.
const UNKNOWN_SIZE: usize = 0x7FFF_0000;

pub(super) struct Recording<'a> {
    pub rate: u32,
    pub channels: usize,
    /// Bytes in a sample.
    width: usize,
    value: fn(&[u8]) -> f64,
    data: &'a [u8],
}

impl<'a> Recording<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut file = Reader::new(bytes);
        file.signature(b"RIFF", "a .wav file starts with \"RIFF\"")?;
        file.take(4)?;
        file.signature(b"WAVE", "it is a RIFF file, but holds no sound")?;
        let mut format: &[u8] = &[];
        loop {
            file.part = "the chunks before its sound".into();
            match (file.take(4)?, file.number(4)?) {
                (b"data", 0 | UNKNOWN_SIZE..) => return Self::new(format, file.rest()),
                (b"data", size) => {
                    file.part = "its sound".into();
                    return Self::new(format, file.take(size)?);
                }
                (name, size) => {
                    let chunk = file.take(size)?;
                    format = if name == b"fmt " { chunk } else { format };
                    // A chunk of odd size is padded with a zero, which some writers leave out.
                    file.take(usize::from(size % 2 == 1 && file.rest().first() == Some(&0)))?;
                }
            }
        }
    }

    fn new(format: &[u8], data: &'a [u8]) -> Result<Self, Error> {
        if format.len() < 16 || word(format, 2) == 0 {
            return Err(Error::Damaged("it does not say how its sound is stored".into()));
        }
        let code = match word(format, 0) {
            EXTENSIBLE if format.len() >= 26 => word(format, 24),
            code => code,
        };
        let channels = usize::from(word(format, 2));
        let width = usize::from(word(format, 12)) / channels;
        let value: fn(&[u8]) -> f64 = match (code, width) {
            (PCM, 1) => |bytes| bytes[0].into(),
            (PCM, 2..=4) => |bytes| {
                let top_aligned =
                    bytes.iter().fold(0, |n: u32, &byte| n >> 8 | u32::from(byte) << 24);
                (top_aligned as i32).into()
            },
            (FLOAT, 4) => |bytes| bytes.try_into().map_or(0.0, f32::from_le_bytes).into(),
            (FLOAT, 8) => |bytes| bytes.try_into().map_or(0.0, f64::from_le_bytes),
            _ => {
                let what = "the sound is compressed or unusual: save it as plain PCM";
                return Err(Error::Unsuitable(what.into()));
            }
        };
        let rate = u32::from(word(format, 4)) | u32::from(word(format, 6)) << 16;
        Ok(Recording { rate, channels, width, value, data })
    }

    /// One channel's samples, on no particular scale.
    pub fn channel(&self, channel: usize) -> impl Iterator<Item = f64> {
        let moments = self.data.chunks_exact(self.width * self.channels);
        moments.map(move |moment| (self.value)(&moment[channel * self.width..][..self.width]))
    }
}
