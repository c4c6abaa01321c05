//! The pulses that each kind of `.tzx` block makes.

use super::{block::Signal, read_tzx, reel::Place};
use crate::Error;

/// The stretches between a tape's edges, without the silence that is added at its end. A low one
/// has its length negated.
fn stretches(blocks: &[&[u8]]) -> Result<Vec<i64>, Error> {
    let tape = read_tzx(&[b"ZXTape!\x1A\x01\x14", &blocks.concat()[..]].concat())?;
    let places = std::iter::successors(Some(Place::default()), |&place| Some(tape.after(place)));
    let played = places.take_while(|place| place.part + 1 < tape.parts.len());
    let blocks = played.filter_map(|place| tape.block(place));
    let (mut signal, mut stretches) = (Signal::default(), Vec::<i64>::new());
    for pulse in blocks.flat_map(|block| (0..).map_while(|n| block.pulse(n))) {
        signal.start(pulse);
        let length = i64::from(pulse.length) * if signal.is_high { 1 } else { -1 };
        match stretches.last_mut() {
            Some(last) if *last * length >= 0 => *last += length,
            _ => stretches.push(length),
        }
    }
    Ok(stretches)
}

fn lengths(blocks: &[&[u8]]) -> Result<Vec<i64>, Error> {
    Ok(stretches(blocks)?.into_iter().map(i64::abs).collect())
}

/// A tone of one pulse.
fn tone(length: u8) -> [u8; 5] {
    [0x12, length, 0, 1, 0]
}

fn counted(id: u8, body: &[u8]) -> Vec<u8> {
    [&[id][..], &(body.len() as u32).to_le_bytes(), body].concat()
}

#[test]
fn a_standard_block_has_the_roms_timing() {
    let lengths = lengths(&[&[0x10, 5, 0, 2, 0, 0x80, 0x80]]).unwrap();
    let byte = [&[1710; 2][..], &[855; 14]].concat();
    assert_eq!(lengths, [&[2168; 3223][..], &[667, 735], &byte, &byte, &[3500, 14_000]].concat());
}

#[test]
fn turbo_and_pure_data_keep_their_own_timing_and_stop_at_the_last_used_bit() {
    let turbo = [0x11, 9, 0, 3, 0, 4, 0, 1, 0, 2, 0, 2, 0, 3, 0, 0, 1, 0, 0, 0b1010_1111];
    let pure = [0x14, 5, 0, 6, 0, 1, 0, 0, 1, 0, 0, 0xFF];
    let sequence = [0x13, 2, 7, 0, 0, 1];
    let expected = [9, 9, 3, 4, 2, 2, 1, 1, 2, 2, 6, 6, 7, 256];
    assert_eq!(lengths(&[&turbo, &pure, &sequence]).unwrap(), expected);
}

#[test]
fn recordings_become_pulses() {
    let direct = [0x15, 10, 0, 0, 0, 2, 2, 0, 0, 0b1110_0111, 0b1000_0000];
    assert_eq!(lengths(&[&tone(1), &direct]).unwrap(), [1, 30, 20, 40, 10]);
    let samples = [3, 0, 0, 1, 0, 0];
    let deflated = miniz_oxide::deflate::compress_to_vec_zlib(&samples, 6);
    for (method, data) in [(1, &samples[..]), (2, &deflated)] {
        let csw = counted(0x18, &[&[0, 0, 0xB8, 0x88, 0, method, 2, 0, 0, 0], data].concat());
        assert_eq!(lengths(&[&tone(1), &csw]).unwrap(), [1, 300, 25_600]);
    }
}

#[test]
fn generalised_data_is_spelt_from_its_alphabets() {
    let shapes = [0, 0, 1, 0, 0, 0, 1, 1, 3, 0, 0, 0, 2, 2];
    let pilot = [0, 9, 0, 0, 3, 0];
    let data = [0, 4, 0, 0, 0, 1, 5, 0, 6, 0, 0b0100_0000];
    let block = counted(0x19, &[&shapes[..], &pilot, &data].concat());
    assert_eq!(lengths(&[&tone(1), &block]).unwrap(), [1, 9, 9, 9, 9, 6, 4]);
}

#[test]
fn loops_jumps_and_calls_set_the_order_and_text_is_passed_over() {
    let (repeat, again, back) = ([0x24, 3, 0], [0x25], [0x27]);
    assert_eq!(
        lengths(&[&repeat, &tone(1), &again, b"\x30\x02hi", &tone(2)]).unwrap(),
        [1, 1, 1, 2]
    );
    let (call_twice, jump) = ([0x26, 2, 0, 3, 0, 3, 0], [0x23, 3, 0]);
    assert_eq!(lengths(&[&call_twice, &tone(1), &jump, &tone(2), &back]).unwrap(), [2, 2, 1]);
    assert!(matches!(lengths(&[&tone(1), &[0x23, 0xFF, 0xFF]]), Err(Error::TooLarge(_))));
    assert!(matches!(lengths(&[&tone(1), &[0x23, 9, 0]]), Err(Error::Damaged(_))));
}

#[test]
fn a_pause_leaves_the_level_low_and_a_block_may_set_it() {
    let (pause, high) = ([0x20, 2, 0], counted(0x2B, &[1]));
    assert_eq!(stretches(&[&tone(1), &pause, &tone(2), &tone(3)]).unwrap(), [-1, 3500, -3502, 3]);
    assert_eq!(stretches(&[&tone(1), &tone(2), &high, &tone(3), &tone(4)]).unwrap(), [-1, 5, -4]);
}

#[test]
fn a_forced_level_does_not_depend_on_what_came_before() {
    // One letter, of a pulse that is forced high and then a usual one.
    let forced = counted(0x19, &[0, 0, 1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 0, 0, 3, 7, 0, 8, 0, 0, 1, 0]);
    assert_eq!(stretches(&[&tone(1), &forced]).unwrap(), [-1, 7, -8]);
    assert_eq!(stretches(&[&tone(1), &tone(2), &forced]).unwrap(), [-1, 9, -8]);
}

#[test]
fn a_block_of_an_unknown_kind_is_passed_over_by_its_length() {
    assert_eq!(lengths(&[&tone(1), &counted(0x4B, b"abcd"), &tone(2)]).unwrap(), [1, 2]);
    let cut = lengths(&[&tone(1), &[0x4B, 9, 0, 0, 0]]).unwrap_err().to_string();
    assert!(cut.contains("block 2 (of the unknown kind 0x4B)"), "{cut}");
}
