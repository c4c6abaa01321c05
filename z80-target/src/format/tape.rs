//! Tapes: a BASIC loader and then each segment, as the ROM's `SAVE` would have written them.

use std::{io::Cursor, iter::repeat_n};

use super::{Image, Screen, words};

/// The first byte of a block.
const HEADER: u8 = 0x00;
const DATA: u8 = 0xFF;

/// What a header announces.
const PROGRAM: u8 = 0;
const BYTES: u8 = 3;
const NAME_LENGTH: usize = 10;

/// BASIC's keywords, and its only line here.
const CLEAR: u8 = 0xFD;
const LOAD: u8 = 0xEF;
const CODE: u8 = 0xAF;
const RANDOMIZE: u8 = 0xF9;
const USR: u8 = 0xC0;
const SCREEN: u8 = 0xAA;
const POKE: u8 = 0xF4;
const LINE: u16 = 10;

const SCREEN_ADDRESS: u16 = 0x4000;
/// The low byte of that routine's address, and its values for the `RET` and for the routine.
const CHANNEL_OUTPUT: u16 = 23739;
const SILENT: u16 = 111;
const PRINTING: u16 = 244;

/// The silence after each block.
const PAUSE_MS: u16 = 1000;

/// `10 CLEAR below: LOAD ""CODE : … : RANDOMIZE USR entry`
///
/// A screen is loaded first. The ROM would print the name of each later file over it, so the output
/// routine of the upper screen's channel is pointed at a `RET` until they have been loaded.
fn loader(image: &Image, has_screen: bool) -> Vec<u8> {
    // A number is its digits, for the listing, and then a marker and the value that is used.
    let number = |value: u16| {
        let [low, high] = value.to_le_bytes();
        [value.to_string().as_bytes(), &[0x0E, 0, 0, low, high, 0]].concat()
    };
    let poke = |value| [&[b':', POKE][..], &number(CHANNEL_OUTPUT), b",", &number(value)].concat();
    let [before, after] = match has_screen {
        true => [[&[b':', LOAD, b'"', b'"', SCREEN][..], &poke(SILENT)].concat(), poke(PRINTING)],
        false => Default::default(),
    };
    let text = [
        &[CLEAR][..],
        &number(image.segments[0].address - 1),
        &before,
        &[b':', LOAD, b'"', b'"', CODE].repeat(image.segments.len()),
        &after,
        &[b':', RANDOMIZE, USR],
        &number(image.entry),
        b"\r",
    ]
    .concat();
    [&LINE.to_be_bytes()[..], &(text.len() as u16).to_le_bytes(), &text].concat()
}

/// A name that the ROM can print safely: it obeys control codes, and spells out tokens.
fn name(name: &str) -> Vec<u8> {
    let safe = |c: char| if matches!(c, ' '..='~') { c as u8 } else { b'?' };
    name.chars().map(safe).chain(repeat_n(b' ', NAME_LENGTH)).take(NAME_LENGTH).collect()
}

/// The blocks of the tape, each with its flag and its checksum.
pub(super) fn blocks(image: &Image, screen: Option<&Screen>) -> Vec<Vec<u8>> {
    let block = |flag: u8, bytes: &[u8]| {
        [&[flag], bytes, &[bytes.iter().fold(flag, |sum, byte| sum ^ byte)]].concat()
    };
    let file = |kind: u8, bytes: &[u8], first: u16, second: u16| {
        let mut header = vec![kind];
        header.extend(name(image.name));
        header.extend(words([bytes.len() as u16, first, second]));
        [block(HEADER, &header), block(DATA, bytes)]
    };
    let loader = loader(image, screen.is_some());
    let screen = screen.into_iter().flat_map(|bytes| file(BYTES, bytes, SCREEN_ADDRESS, 0x8000));
    let code = image.segments.iter().flat_map(|s| file(BYTES, &s.bytes, s.address, 0x8000));
    file(PROGRAM, &loader, LINE, loader.len() as u16)
        .into_iter()
        .chain(screen)
        .chain(code)
        .collect()
}

/// `start`, and then each block after `lead` and its length.
fn container(blocks: &[Vec<u8>], start: &[u8], lead: &[u8]) -> Vec<u8> {
    let mut file = start.to_vec();
    for block in blocks {
        file.extend(lead);
        file.extend(words([block.len() as u16]));
        file.extend(block);
    }
    file
}

pub(super) fn tap(blocks: &[Vec<u8>]) -> Vec<u8> {
    container(blocks, &[], &[])
}

pub(super) fn tzx(blocks: &[Vec<u8>]) -> Vec<u8> {
    const STANDARD_SPEED: u8 = 0x10;
    let [low, high] = PAUSE_MS.to_le_bytes();
    container(blocks, b"ZXTape!\x1A\x01\x14", &[STANDARD_SPEED, low, high])
}

/// The lengths of a block's pulses, in T-states.
fn pulses(block: &[u8]) -> impl Iterator<Item = u64> {
    const PILOT: u64 = 2168;
    const SYNC: [u64; 2] = [667, 735];
    const BIT: [u64; 2] = [855, 1710];
    // A pulse is measured up to the next edge, so one more must follow the last bit.
    const CLOSE: u64 = 945;
    let pilot = repeat_n(PILOT, if block[0] == HEADER { 8063 } else { 3223 });
    let bits = block.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    pilot.chain(SYNC).chain(bits.flat_map(|bit| [BIT[usize::from(bit)]; 2])).chain([CLOSE])
}

pub(super) fn wav(blocks: &[Vec<u8>]) -> Vec<u8> {
    const CLOCK: u64 = 3_500_000;
    const RATE: u32 = 44_100;
    const LOUD: i8 = 112;
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 8,
        sample_format: hound::SampleFormat::Int,
    };
    // Silence comes first, for players that fade in. A click comes last, since a decoder sees that
    // a pause has ended only at the next edge.
    let pause = (CLOCK * u64::from(PAUSE_MS) / 1000, 0);
    let click = [(CLOCK / 1000, -LOUD), (CLOCK / 1000, LOUD), (CLOCK / 100, 0)];
    let sound = |block| pulses(block).zip([LOUD, -LOUD].into_iter().cycle()).chain([pause]);
    let sounds = blocks.iter().map(Vec::as_slice).flat_map(sound);
    let record = |file: &mut Cursor<Vec<u8>>| {
        let mut writer = hound::WavWriter::new(file, spec)?;
        let mut time = 0;
        for (length, level) in [pause].into_iter().chain(sounds).chain(click) {
            time += length;
            while u64::from(writer.len()) * CLOCK < time * u64::from(RATE) {
                writer.write_sample(level)?;
            }
        }
        // A chunk of odd size must be padded, and hound does not do that.
        if writer.len() % 2 == 1 {
            writer.write_sample(0i8)?;
        }
        writer.finalize()
    };
    let mut file = Cursor::new(Vec::new());
    record(&mut file).expect("writing to memory cannot fail");
    file.into_inner()
}
