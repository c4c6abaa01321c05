//! `.wav` files: samples become pulses, and the pulses are searched for standard blocks.
//!
//! The pulses are kept as they were recorded, so that a loader of any kind can listen to them.

use std::{io::Cursor, mem};

use super::{Block, Code, HEADER_LENGTH, Sound, is_header, parity};
use crate::{
    Error,
    clock::HERTZ,
    reader::{Reader, word},
};

/// The ROM wants this many pulses of pilot tone.
const LEAST_PILOT: usize = 512;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Block>, Error> {
    let mut pulses = &pulses(bytes)?[..];
    let (mut blocks, mut number, mut promised) = (Vec::new(), 0, None);
    let mut between = Vec::new();
    while !pulses.is_empty() {
        let (length, bytes) = decode(pulses);
        let (sound, rest) = pulses.split_at(length);
        pulses = rest;
        if bytes.is_empty() {
            between.extend(sound);
            continue;
        }
        number += 1;
        // Other loaders use the ROM's pilot too, so only what a header vouches for must add up.
        let seems_header = bytes[0] == 0 && (number == 1 || bytes.len() == HEADER_LENGTH);
        let expected = if seems_header { Some(HEADER_LENGTH) } else { promised };
        let is_sound = parity(&bytes) == 0 && bytes.len() > 1;
        match expected {
            Some(length) if bytes.len() < length && pulses.len() < 16 => {
                return Err(Error::Truncated(format!("the sound stops in block {number}")));
            }
            Some(length) if !is_sound && (bytes.len() == length || number <= 2) => {
                return Err(Error::BadChecksum(number));
            }
            _ => {}
        }
        promised = is_header(&bytes).then(|| usize::from(word(&bytes, 12)) + 2);
        blocks.push(Sound::Pulses(mem::take(&mut between)).into());
        blocks.push(Block { sound: Sound::Pulses(sound.into()), bytes, standard: is_sound });
    }
    if number == 0 {
        return Err(Error::Mislabelled("its sound is not that of a Spectrum tape".into()));
    }
    blocks.push(Sound::Pulses(between).into());
    Ok(blocks)
}

fn pair(two: &[u32]) -> u64 {
    u64::from(two[0]) + u64::from(two[1])
}

fn is_pilot(two: &[u32]) -> bool {
    (3700..5200).contains(&pair(two))
}

/// Whether there is a pilot tone with data after it.
pub(super) fn has_pilot(pulses: &[u32]) -> bool {
    let mut run = 0;
    pulses[..pulses.len().saturating_sub(16)].windows(2).any(|two| {
        let before = run;
        run = if is_pilot(two) { before + 1 } else { 0 };
        run == 0 && before >= LEAST_PILOT
    })
}

/// Reads a block from the front of `pulses`, if one starts there. Gives the number of pulses to
/// pass, which is at least one, and the bytes.
///
/// Pulses are taken in pairs, since a recording may favour one level. Lengths are judged against
/// the pilot's, since a recorder may run fast or slow.
fn decode(pulses: &[u32]) -> (usize, Vec<u8>) {
    let pilot = pulses.windows(2).take_while(|two| is_pilot(two)).count();
    if pilot < LEAST_PILOT {
        return (pilot.max(1), Vec::new());
    }
    let period = pulses[..pilot].iter().map(|&n| u64::from(n)).sum::<u64>() / pilot as u64;
    let sync =
        (pilot..pulses.len().min(pilot + 3)).find(|&n| u64::from(pulses[n]) < period * 5 / 9);
    let Some(data) = sync.and_then(|sync| pulses.get(sync + 2..)) else {
        return (pilot, Vec::new());
    };
    let scaled = |two: &[u32]| pair(two) * u64::from(Code::ROM.pilot) / period;
    let bits = data.chunks_exact(2).map(scaled).take_while(|length| (1100..4300).contains(length));
    let one = u64::from(Code::ROM.bit[0] + Code::ROM.bit[1]);
    let mut bits: Vec<u8> = bits.map(|length| u8::from(length > one)).collect();
    // Where no edge ends the last pulse, the one before it tells the bit.
    if let (7, Some(&half)) = (bits.len() % 8, data.get(bits.len() * 2)) {
        bits.push(u8::from(scaled(&[half, half]) > one));
    }
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit);
    let bytes: Vec<u8> = bits.chunks_exact(8).map(byte).collect();
    (pulses.len().min(pulses.len() - data.len() + bytes.len() * 16), bytes)
}

/// The times between the edges of the loudest channel, in T-states.
fn pulses(bytes: &[u8]) -> Result<Vec<u32>, Error> {
    Reader::new(bytes).signature(b"RIFF", "a .wav file starts with \"RIFF\"")?;
    let spec = open(bytes)?.spec();
    let (rate, channels) = (u64::from(spec.sample_rate), usize::from(spec.channels));
    if rate < 8000 {
        return Err(Error::Unsuitable(format!("{rate} samples a second are too few for a tape")));
    }
    // The sum of each channel's samples and of their squares, and the count.
    let mut sums = vec![[0.0; 3]; channels];
    each_sample(bytes, |n, x| {
        let [sum, squares, count] = &mut sums[n % channels];
        (*sum, *squares, *count) = (*sum + x, *squares + x * x, *count + 1.0);
    })?;
    let statistics = sums.iter().map(|[sum, squares, count]| {
        (sum / count, (squares / count - (sum / count).powi(2)).sqrt())
    });
    let loudest = statistics.enumerate().max_by(|a, b| a.1.1.total_cmp(&b.1.1));
    let (channel, (mut middle, loudness)) = loudest.unwrap_or_default();

    // An edge is a swing well past the middle, which follows any slow drift.
    let drift = 100.0 / rate as f64;
    let (mut pulses, mut is_high, mut last_edge) = (Vec::new(), false, 0);
    each_sample(bytes, |n, x| {
        if n % channels != channel {
            return;
        }
        middle += (x - middle) * drift;
        if (if is_high { middle - x } else { x - middle }) > loudness / 4.0 {
            let time = (n / channels) as u64 * HERTZ / rate;
            pulses.push((time - last_edge).try_into().unwrap_or(u32::MAX));
            (is_high, last_edge) = (!is_high, time);
        }
    })?;
    Ok(pulses)
}

fn open(bytes: &[u8]) -> Result<hound::WavReader<Cursor<&[u8]>>, Error> {
    hound::WavReader::new(Cursor::new(bytes)).map_err(explain)
}

fn each_sample(bytes: &[u8], mut visit: impl FnMut(usize, f64)) -> Result<(), Error> {
    let mut reader = open(bytes)?;
    match reader.spec().sample_format {
        hound::SampleFormat::Float => (reader.samples::<f32>().enumerate())
            .try_for_each(|(n, sample)| sample.map(|x| visit(n, x.into()))),
        hound::SampleFormat::Int => (reader.samples::<i32>().enumerate())
            .try_for_each(|(n, sample)| sample.map(|x| visit(n, x.into()))),
    }
    .map_err(explain)
}

fn explain(error: hound::Error) -> Error {
    match error {
        hound::Error::IoError(_) => Error::Truncated("it ends before its sound does".into()),
        hound::Error::FormatError(what) => Error::Damaged(what.into()),
        _ => Error::Unsuitable("the sound is compressed or unusual: save it as plain PCM".into()),
    }
}
