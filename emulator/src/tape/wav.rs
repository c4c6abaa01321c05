//! `.wav` files: samples become pulses, and the pulses are searched for standard blocks.
//!
//! The pulses are kept as they were recorded, so that a loader of any kind can listen to them.

use std::mem;

use super::{
    block::{
        Block, Code, HEADER_LENGTH, HERTZ, LEAST_PILOT, Sound, is_header, is_pilot, pair, parity,
    },
    reel::Tape,
    riff::Recording,
};
use crate::{Error, reader::word};

pub(crate) fn read_wav(bytes: &[u8]) -> Result<Tape, Error> {
    let mut pulses = &pulses(&Recording::read(bytes)?)?[..];
    let (mut tape, mut number, mut promised) = (Tape::default(), 0, None);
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
        // Other loaders use the ROM's pilot too. A block that does not add up is taken for a
        // standard one only if it is a header, or a header vouches for it.
        let seems_header = bytes[0] == 0 && (number == 1 || bytes.len() == HEADER_LENGTH);
        let expected = if seems_header { Some(HEADER_LENGTH) } else { promised };
        if expected.is_some_and(|length| bytes.len() < length) && pulses.len() < 16 {
            return Err(Error::Truncated(format!("the sound stops in block {number}")));
        }
        let standard = (parity(&bytes) == 0 && bytes.len() > 1) || expected == Some(bytes.len());
        promised = is_header(&bytes).then(|| usize::from(word(&bytes, 12)) + 2);
        tape.play(number, Sound::Pulses(mem::take(&mut between)));
        tape.play(number, Block { sound: Sound::Pulses(sound.into()), bytes, standard });
    }
    if number == 0 {
        return Err(Error::Mislabelled("its sound is not that of a Spectrum tape".into()));
    }
    tape.play(number, Sound::Pulses(between));
    tape.finish()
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
fn pulses(recording: &Recording) -> Result<Vec<u32>, Error> {
    let rate = u64::from(recording.rate);
    if rate < 8000 {
        return Err(Error::Unsuitable(format!("{rate} samples a second are too few for a tape")));
    }
    let statistics = (0..recording.channels).map(|channel| {
        let sums = recording
            .channel(channel)
            .fold([0.0; 3], |[sum, squares, count], x| [sum + x, squares + x * x, count + 1.0]);
        let [mean, mean_square, _] = sums.map(|sum| sum / sums[2]);
        (mean, (mean_square - mean * mean).max(0.0).sqrt())
    });
    let loudest = statistics.enumerate().max_by(|a, b| a.1.1.total_cmp(&b.1.1));
    let (channel, (mut middle, loudness)) = loudest.unwrap_or_default();

    // An edge is a swing well past the middle, which follows any slow drift.
    let drift = 100.0 / rate as f64;
    let (mut pulses, mut is_high, mut last_edge) = (Vec::new(), false, 0);
    for (x, n) in recording.channel(channel).zip(0..) {
        middle += (x - middle) * drift;
        if (if is_high { middle - x } else { x - middle }) > loudness / 4.0 {
            let time = n * HERTZ / rate;
            pulses.push((time - last_edge).try_into().unwrap_or(u32::MAX));
            (is_high, last_edge) = (!is_high, time);
        }
    }
    Ok(pulses)
}
