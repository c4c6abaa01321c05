//! Recording a machine as it runs: its sound as a `.wav`, or its picture as an animated `.gif`.

use std::{borrow::Cow, io::Cursor};

use crate::{Picture, picture};

/// A recording keeps its first hour.
const MOST_SECONDS: usize = 3600;
/// A frame of the machine lasts this many hundredths of a second in a `.gif`.
const FRAME_DELAY: u16 = 2;
const IN_MEMORY: &str = "writing to memory cannot fail";

/// Sound, collected for a `.wav` file of one channel and 16 bits.
pub struct SoundRecorder {
    rate: u32,
    samples: Vec<i16>,
}

impl SoundRecorder {
    /// A recorder for the samples that [`Machine::start_sound`](crate::Machine::start_sound) makes
    /// at this rate.
    pub fn new(rate: u32) -> Self {
        SoundRecorder { rate: rate.clamp(1, 1_000_000), samples: Vec::new() }
    }

    /// Adds samples. Those after the first hour are left out.
    pub fn add(&mut self, samples: &[f32]) {
        let room = (MOST_SECONDS * self.rate as usize).min(1 << 30) - self.samples.len();
        let whole = |sample: &f32| (sample * f32::from(i16::MAX)) as i16;
        self.samples.extend(samples.iter().take(room).map(whole));
    }

    /// The file.
    pub fn finish(self) -> Vec<u8> {
        let (sample_rate, sample_format) = (self.rate, hound::SampleFormat::Int);
        let spec = hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 16, sample_format };
        let mut file = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(&mut file, spec).expect(IN_MEMORY);
        self.samples.iter().for_each(|&sample| writer.write_sample(sample).expect(IN_MEMORY));
        writer.finalize().expect(IN_MEMORY);
        file.into_inner()
    }
}

/// Pictures, collected for an animated `.gif` file. Only what changes is stored.
pub struct PictureRecorder {
    encoder: gif::Encoder<Vec<u8>>,
    scale: u8,
    shown: Picture,
    /// The last change, which is written when it is known how long it stays.
    change: gif::Frame<'static>,
    frames: usize,
}

impl PictureRecorder {
    /// A recorder that starts from this picture, with each pixel `scale` wide and high, up to 16.
    pub fn new(first: Picture, scale: u8) -> Self {
        let scale = scale.clamp(1, 16);
        let palette: Vec<_> =
            picture::palette().flat_map(|rgb| rgb.to_be_bytes().into_iter().skip(1)).collect();
        let change = Self::part(&first, [0, first.width], [0, first.height], scale);
        let mut encoder =
            gif::Encoder::new(Vec::new(), change.width, change.height, &palette).expect(IN_MEMORY);
        encoder.set_repeat(gif::Repeat::Infinite).expect(IN_MEMORY);
        PictureRecorder { encoder, scale, shown: first, change, frames: 1 }
    }

    fn part(picture: &Picture, x: [usize; 2], y: [usize; 2], scale: u8) -> gif::Frame<'static> {
        let (width, height) = (x[1] - x[0], y[1] - y[0]);
        let pixel = |dx, dy| picture.pixels[(y[0] + dy) * picture.width + x[0] + dx];
        let (part, palette) =
            (Picture::from_fn(width, height, pixel), Vec::from_iter(picture::palette()));
        let index = |rgb| palette.iter().position(|colour| colour == rgb).unwrap_or(0) as u8;
        let buffer = Cow::Owned(part.magnified(scale).pixels.iter().map(index).collect());
        let [left, top, width, height] =
            [x[0], y[0], width, height].map(|n| n as u16 * u16::from(scale));
        gif::Frame { left, top, width, height, buffer, delay: FRAME_DELAY, ..gif::Frame::default() }
    }

    /// Adds the machine's next frame. Those after the first hour, or of another size, are left out.
    pub fn add(&mut self, picture: Picture) {
        let size = |picture: &Picture| (picture.width, picture.height, picture.pixels.len());
        if self.frames >= MOST_SECONDS * 50 || size(&picture) != size(&self.shown) {
            return;
        }
        self.frames += 1;
        let delay = self.change.delay.checked_add(FRAME_DELAY);
        if let Some(delay) = delay.filter(|_| picture == self.shown) {
            self.change.delay = delay;
            return;
        }
        let changed =
            (0..picture.pixels.len()).filter(|&n| picture.pixels[n] != self.shown.pixels[n]);
        let places = changed.map(|n| (n % picture.width, n / picture.width));
        let bounds = places.map(|(x, y)| ([x, x + 1], [y, y + 1])).reduce(|a, b| {
            let both = |a: [usize; 2], b: [usize; 2]| [a[0].min(b[0]), a[1].max(b[1])];
            (both(a.0, b.0), both(a.1, b.1))
        });
        let (x, y) = bounds.unwrap_or(([0, 1], [0, 1]));
        self.encoder.write_frame(&self.change).expect(IN_MEMORY);
        (self.change, self.shown) = (Self::part(&picture, x, y, self.scale), picture);
    }

    /// The file.
    pub fn finish(mut self) -> Vec<u8> {
        self.encoder.write_frame(&self.change).expect(IN_MEMORY);
        self.encoder.into_inner().expect(IN_MEMORY)
    }
}
