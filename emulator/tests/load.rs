//! Every kind of file, sound and faulty.

mod common;

use common::ORIGIN;
use zxski_emulator::{Error, Format, Machine, Model, Registers, elf_symbols};

const CODE: &[u8] = b"\xF3\x76 and some more";

fn load(format: Format, bytes: &[u8]) -> Result<Machine, Error> {
    let mut machine = Machine::with_junk(format.model(bytes), 3);
    machine.load(format, bytes).map(|()| machine)
}

#[track_caller]
fn assert_loads(format: Format, bytes: &[u8]) {
    let machine = load(format, bytes).unwrap();
    assert_eq!(machine.registers().pc, ORIGIN, "{format:?}");
    assert!(machine.memory()[ORIGIN.into()..].starts_with(CODE), "{format:?}");
}

#[track_caller]
fn assert_refused(format: Format, bytes: &[u8], cause: &str) {
    let message = load(format, bytes).err().map(|error| error.to_string()).unwrap_or_default();
    assert!(message.contains(cause), "{format:?}, {} bytes: {message:?}", bytes.len());
}

#[test]
fn every_format_leaves_the_code_about_to_run() {
    common::files(CODE).iter().for_each(|(format, bytes)| assert_loads(*format, bytes));
    assert_eq!(elf_symbols(&common::elf(CODE)).unwrap(), [("go".into(), ORIGIN)]);
}

#[test]
fn snapshots_give_every_register() {
    #[rustfmt::skip]
    let sna = Registers {
        i: 1, hl2: 0x0302, de2: 0x0504, bc2: 0x0706, af2: 0x0908, hl: 0x0B0A, de: 0x0D0C,
        bc: 0x0F0E, iy: 0x1110, ix: 0x1312, iff1: true, iff2: true, r: 21, af: 0x1716, sp: 0x8000,
        pc: ORIGIN, interrupt_mode: 2,
    };
    assert_eq!(load(Format::Sna, &common::sna(CODE)).unwrap().registers(), sna);
    #[rustfmt::skip]
    let z80 = Registers {
        af: 0x0102, bc: 0x0403, hl: 0x0605, pc: ORIGIN, sp: 0x0A09, i: 11, r: 0x8C, de: 0x0F0E,
        bc2: 0x1110, de2: 0x1312, hl2: 0x1514, af2: 0x1617, iy: 0x1918, ix: 0x1B1A, iff1: false,
        iff2: false, interrupt_mode: 1,
    };
    for version in 1..=3 {
        assert_eq!(load(Format::Z80, &common::z80(version, CODE)).unwrap().registers(), z80);
    }
}

#[test]
fn a_recording_may_be_quiet_noisy_off_centre_off_speed_and_on_one_channel() {
    let mut random = fastrand::Rng::with_seed(1);
    for (rate, speed, bits, gain) in
        [(44_100, 1.0, 16, -0.05), (48_000, 1.08, 24, 0.7), (22_050, 0.93, 32, 0.3)]
    {
        let mut level = 0.0;
        let clean = common::samples(&common::blocks(CODE), f64::from(rate) / speed);
        let worn = clean.iter().flat_map(|sample| {
            level += (sample - level) * 0.6;
            [0.0, gain * (level + 0.2 + (random.f32() - 0.5) * 0.2)]
        });
        assert_loads(Format::Wav, &common::wav(&worn.collect::<Vec<_>>(), rate, 2, bits));
    }
}

#[test]
fn a_file_cut_anywhere_is_called_truncated() {
    for (format, bytes) in common::files(CODE) {
        assert_refused(format, &[], "empty");
        // Version 1 of .z80 ends in a marker that says nothing, and a bare .tzx header is a tape.
        let cuts = (1..bytes.len() - 4).step_by(bytes.len() / 400 + 1).filter(|&cut| cut != 10);
        cuts.for_each(|cut| assert_refused(format, &bytes[..cut], "truncated"));
    }
    let samples = common::samples(&common::blocks(CODE), 22_050.0);
    let cut = common::wav(&samples[..samples.len() - 1200], 22_050, 1, 8);
    assert_refused(Format::Wav, &cut, "truncated: the sound stops in block 4");
    assert_refused(Format::Rom, &[0xF3; 0x2000], "truncated");
}

#[test]
fn a_file_under_another_formats_name_is_refused() {
    for (real, bytes) in common::files(CODE) {
        let is_signed = Format::from_contents(&bytes) == Some(real);
        assert_eq!(is_signed, !matches!(real, Format::Sna | Format::Z80));
        for &named in Format::ALL.iter().filter(|&&named| named != real) {
            if is_signed {
                assert_refused(named, &bytes, &format!("but a .{} file", real.extension()));
            } else if named != Format::Bin {
                assert_refused(named, &bytes, "mislabelled");
            }
        }
    }
    assert_refused(Format::Tap, b"<html>Not found</html>\n", "but text");
    assert_refused(Format::Z80, b"PK\x03\x04....", "archive");
    assert_refused(Format::Rom, &[0xF3; 0x9000], "a ROM has 16384 bytes, and this has 36864");
    assert_refused(Format::Wav, &common::wav(&[0.0; 999], 44_100, 1, 16), "not that of a Spectrum");
}

#[test]
fn a_bad_checksum_names_its_block() {
    for number in 1..=4 {
        let mut blocks = common::blocks(CODE);
        blocks[number - 1][5] ^= 0x10;
        let cause = format!("block {number} of the tape has a bad checksum");
        assert_refused(Format::Tap, &common::tap(&blocks), &cause);
        assert_refused(Format::Tzx, &common::tzx(&blocks), &cause);
        let sound = common::wav(&common::samples(&blocks, 44_100.0), 44_100, 1, 8);
        assert_refused(Format::Wav, &sound, &cause);
    }
}

#[test]
fn a_sound_file_for_another_machine_says_so() {
    let changed = |mut bytes: Vec<u8>, at: usize, value| {
        bytes[at] = value;
        bytes
    };
    assert_refused(Format::Z80, &changed(common::z80(3, CODE), 34, 4), "128K");
    assert_refused(Format::Z80, &changed(common::z80(3, CODE), 34, 7), "a +2A, a +3 or a clone");
    assert_refused(Format::Elf, &changed(common::elf(CODE), 18, 62), "X86_64");
    assert_refused(Format::Nex, &changed(common::nex(CODE), 25, 1), "bank 7");
    assert_refused(Format::Bin, &[0; 0xB000], "do not fit");
    assert_refused(Format::Com, &[0; 0xE001], "do not fit in the TPA");
    let game = common::blocks_with(b"\xEC10\x0E\0\0\x0A\0\0", ORIGIN, CODE);
    assert_refused(Format::Tap, &common::tap(&game), "needs a BASIC ROM: line 10");
    let own_checksum = [common::blocks(CODE), vec![vec![0x55, 1, 2, 3]]].concat();
    let sound = common::wav(&common::samples(&own_checksum, 44_100.0), 44_100, 1, 8);
    assert_refused(Format::Wav, &sound, "a loader of its own");
    for (format, bytes) in common::files(CODE) {
        let refusal = Machine::new(Model::Spectrum16).load(format, &bytes);
        assert!(matches!(refusal, Err(Error::Unsuitable(_))), "{format:?}");
    }
}

#[test]
fn a_recording_may_have_odd_chunks_no_sizes_or_floats_of_64_bits() {
    let samples = common::samples(&common::blocks(CODE), 22_050.0);
    let plain = common::wav(&samples, 22_050, 1, 8);
    let (header, data) = (&plain[..36], &plain[44..]);
    for odd in [&b"LIST\x03\0\0\0abc\0"[..], b"LIST\x03\0\0\0abc"] {
        assert_loads(Format::Wav, &[header, odd, &plain[36..]].concat());
    }
    for size in [0, 0x7FFF_F000, u32::MAX] {
        assert_loads(Format::Wav, &[header, b"data", &size.to_le_bytes(), data].concat());
    }
    let mut wide = [header, b"data\0\0\0\0"].concat();
    (wide[20], wide[32], wide[34]) = (3, 8, 64);
    wide.extend(samples.iter().flat_map(|&sample| f64::from(sample).to_le_bytes()));
    assert_loads(Format::Wav, &wide);
}

#[test]
fn a_tape_that_comes_round_for_ever_meets_a_limit() {
    let tape = common::tzx(&common::blocks(CODE)[..2]);
    let (jump_back, silence, data) = (b"\x23\xFF\xFF", b"\x20\x01\0", b"\x10\0\0\x02\0\xFF\xFF");
    assert_refused(Format::Tzx, &[&tape[..], silence, jump_back].concat(), "never ends");
    assert_refused(Format::Tzx, &[&tape[..], b"\x23\0\0"].concat(), "never ends");
    assert_refused(Format::Tzx, &[&tape[..], data, jump_back].concat(), "more than 2000 blocks");
}
