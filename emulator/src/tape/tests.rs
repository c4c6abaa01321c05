//! The pulses that each kind of `.tzx` block makes.

use super::*;

/// The lengths of a tape's pulses, without the edge that is added at its end.
fn lengths(blocks: &[&[u8]]) -> Result<Vec<u32>, Error> {
    let tape = Tape::from_tzx(&[b"ZXTape!\x1A\x01\x14", &blocks.concat()[..]].concat())?;
    let pulses = tape.played().flat_map(|block| (0..).map_while(|n| block.pulse(n)));
    let mut lengths: Vec<_> = pulses.map(|pulse| pulse.length).collect();
    lengths.truncate(lengths.len() - 2);
    Ok(lengths)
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
    assert_eq!(lengths(&[&tone(1), &direct]).unwrap(), [1, 0, 30, 20, 40, 10]);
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
    assert_eq!(lengths(&[&tone(1), &block]).unwrap(), [1, 9, 9, 9, 4, 0, 5, 6, 4]);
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
