//! Each output format, read back by its published layout.

use std::path::Path;

use zxski_core::ErrorKind;
use zxski_z80_target::{
    assembler::{Segment, Symbol},
    format::{Format, Image, Target},
};

const FONT: [u8; 768] = [0x3C; 768];

fn segments() -> Vec<Segment> {
    let awkward = [&[0xED, 0, 0, 0, 0, 0, 0, 0xED, 0xED][..], &[7; 300], &[0xED]].concat();
    vec![
        Segment { address: 0x5E00, bytes: vec![0xF3, 0x18, 0xFE] },
        Segment { address: 0xFE00, bytes: awkward },
    ]
}

fn image(target: Target, segments: &[Segment]) -> Image<'_> {
    let entry = segments[0].address;
    Image { name: "demo", target, segments, entry, symbols: &[], listing: "", font: &FONT }
}

fn write(format: Format, target: Target) -> Vec<u8> {
    format.write(&image(target, &segments())).unwrap()
}

fn word(bytes: &[u8], at: usize) -> usize {
    u16::from_le_bytes([bytes[at], bytes[at + 1]]).into()
}

/// Checks the RAM from 0x4000 up.
fn assert_holds_segments(ram: &[u8]) {
    assert_eq!(ram.len(), 0xC000);
    for segment in segments() {
        assert_eq!(
            ram[usize::from(segment.address) - 0x4000..segment.end() - 0x4000],
            segment.bytes
        );
    }
}

/// The blocks of a tape, each of which has `lead` before its length.
fn blocks<'a>(mut tape: &'a [u8], lead: &[u8]) -> Vec<&'a [u8]> {
    let mut blocks = Vec::new();
    while !tape.is_empty() {
        tape = tape.strip_prefix(lead).unwrap();
        let (block, rest) = tape[2..].split_at(word(tape, 0));
        assert_eq!(block.iter().fold(0, |sum, byte| sum ^ byte), 0, "checksum");
        blocks.push(&block[..block.len() - 1]);
        tape = rest;
    }
    blocks
}

#[test]
fn a_tape_starts_its_loader_which_loads_each_segment() {
    let tap = write(Format::Tap, Target::Spectrum48);
    let blocks = blocks(&tap, &[]);
    assert_eq!(blocks.len(), 6);
    assert_eq!(blocks[0], b"\0\0demo      \x29\0\x0A\0\x29\0");
    let loader = b"\xFF\0\x0A\x25\0\xFD24063\x0E\0\0\xFF\x5D\0:\xEF\"\"\xAF:\xEF\"\"\xAF\
                   :\xF9\xC024064\x0E\0\0\0\x5E\0\r";
    assert_eq!(blocks[1], loader);
    assert_eq!(blocks[2], b"\0\x03demo      \x03\0\0\x5E\0\x80");
    assert_eq!(blocks[5][1..], segments()[1].bytes);
}

#[test]
fn a_tapes_name_holds_no_control_codes_or_tokens() {
    let segments = segments();
    let image =
        Image { name: "\x16é\u{F9}\x7Fa long name", ..image(Target::Spectrum48, &segments) };
    assert_eq!(&Format::Tap.write(&image).unwrap()[4..14], b"????a long");
}

#[test]
fn tzx_and_wav_carry_the_same_blocks_as_tap() {
    let [tap, tzx, wav] = [Format::Tap, Format::Tzx, Format::Wav].map(|f| write(f, Target::Next));
    let expected = blocks(&tap, &[]);
    assert_eq!(
        blocks(tzx.strip_prefix(b"ZXTape!\x1A\x01\x14").unwrap(), b"\x10\xE8\x03"),
        expected
    );

    let reader = hound::WavReader::new(&wav[..]).unwrap();
    let rate = reader.spec().sample_rate as usize;
    let samples: Vec<i8> = reader.into_samples().map(Result::unwrap).collect();
    let sounds: Vec<_> = samples.split(|level| *level == 0).filter(|s| !s.is_empty()).collect();
    assert_eq!(sounds.len(), expected.len() + 1, "the blocks, and the closing click");
    for (sound, block) in sounds.into_iter().zip(expected) {
        let t_states = sound.chunk_by(|a, b| a == b).map(|run| run.len() * 3_500_000 / rate);
        let pulses: Vec<_> = t_states.skip_while(|length| *length > 2000).skip(2).collect();
        let byte = |pulses: &[usize]| {
            pulses.chunks(2).fold(0, |byte, bit| byte << 1 | u8::from(bit[0] + bit[1] > 2500))
        };
        let bytes: Vec<u8> = pulses.chunks_exact(16).map(byte).collect();
        assert_eq!(&bytes[..bytes.len() - 1], block);
    }
}

#[test]
fn sna_has_the_entry_on_its_stack() {
    let sna = write(Format::Sna, Target::Spectrum48);
    assert_holds_segments(&sna[27..]);
    assert_eq!((word(&sna[27..], word(&sna, 23) - 0x4000), sna[19]), (0x5E00, 0));
}

#[test]
fn z80_unpacks_to_the_image_and_names_a_16k() {
    let z80 = write(Format::Z80, Target::Spectrum48);
    assert_eq!((word(&z80, 6), word(&z80, 32), z80[34], z80[37]), (0, 0x5E00, 0, 0));
    let (mut rest, mut ram) = (&z80[32 + word(&z80, 30)..], Vec::new());
    for page in [8, 4, 5] {
        assert_eq!(rest[2], page);
        let mut packed;
        (packed, rest) = rest[3..].split_at(word(rest, 0));
        while let [first, tail @ ..] = packed {
            let (count, byte, tail) = match packed {
                [0xED, 0xED, count, byte, tail @ ..] => (*count, byte, tail),
                _ => (1, first, tail),
            };
            ram.extend(vec![*byte; count.into()]);
            packed = tail;
        }
    }
    assert_holds_segments(&ram);
    let small = Format::Z80.write(&image(Target::Spectrum16, &segments()[..1])).unwrap();
    assert_eq!((small[34], small[37]), (0, 0x80));
}

#[test]
fn nex_holds_only_the_banks_in_use() {
    let nex = write(Format::Nex, Target::Next);
    assert_eq!((&nex[..10], word(&nex, 14)), (&b"NextV1.2\0\x02"[..], 0x5E00));
    assert_eq!(nex[18..24], [1, 0, 0, 0, 0, 1]);
    assert_holds_segments(&[&nex[512..][..0x4000], &[0; 0x4000], &nex[512 + 0x4000..]].concat());
}

#[test]
fn a_cartridge_is_filled_up_to_its_font_and_no_further() {
    let rom = |size| {
        let segments = [Segment { address: 0x5E00, bytes: vec![1; size] }];
        Format::Rom.write(&image(Target::Spectrum48, &segments))
    };
    let full = rom(15_578).unwrap();
    assert_eq!(full[0x3CFB..0x3D00], [1, 0x00, 0x5E, 0, 0]);
    assert_eq!(full[0x3D00..], FONT);
    let error = rom(15_579).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(error.to_string(), "the image has 15579 bytes, and a cartridge has room for 15578");
}

#[test]
fn flat_files_fill_gaps_with_zeros() {
    let segments = [0x100, 0x103].map(|address| Segment { address, bytes: vec![9] });
    let image = image(Target::Cpm, &segments);
    assert_eq!(Format::Com.write(&image).unwrap(), [9, 0, 0, 9]);
    assert_eq!(Format::Bin.write(&image).unwrap(), [9, 0, 0, 9]);
    assert!(Format::Com.write(&Image { entry: 0x103, ..image }).is_err());
}

#[test]
fn elf_has_a_segment_for_each_and_the_symbols() {
    let (segments, symbols) = (segments(), [Symbol { name: "table".into(), value: 0xFE01 }]);
    let image = Image { symbols: &symbols, ..image(Target::Spectrum48, &segments) };
    let elf = Format::Elf.write(&image).unwrap();
    assert_eq!((word(&elf, 18), word(&elf, 24), word(&elf, 44)), (220, 0x5E00, 2));
    for (header, segment) in elf[word(&elf, 28)..].chunks(32).zip(&segments) {
        assert_eq!(word(header, 8), usize::from(segment.address));
        assert_eq!(elf[word(header, 4)..][..word(header, 16)], segment.bytes);
    }
    let section = |index: usize| &elf[word(&elf, word(&elf, 32) + 40 * index + 16)..];
    let symbol = &section(3)[16..];
    assert!(section(4)[word(symbol, 0)..].starts_with(b"table\0"));
    assert_eq!((word(symbol, 4), word(symbol, 14)), (0xFE01, 2));
}

#[test]
fn the_extension_picks_a_format_that_suits_the_target() {
    let pick = |name, target| Format::of_path(Path::new(name), target);
    assert_eq!(pick("a.b/GAME.TAP", Target::Spectrum16), Ok(Format::Tap));
    assert_eq!(pick("game.Z80", Target::Spectrum48), Ok(Format::Z80));
    let message = |name| pick(name, Target::Spectrum48).unwrap_err().to_string();
    assert_eq!(message("game"), "game has no extension");
    assert_eq!(message("game.dsk"), "unknown format `.dsk`");
    assert_eq!(message("game.nex"), "a .nex file is for target next, not 48k");
    let error = pick("game.tap", Target::Cpm).unwrap_err();
    assert_eq!(error.help(), Some("target cpm can be saved as .com .bin .lst .asm .elf"));
}

#[test]
fn an_image_outside_the_targets_memory_is_refused() {
    let error = Format::Tap.write(&image(Target::Spectrum16, &segments())).unwrap_err();
    assert!(error.to_string().ends_with("target 16k has room from 0x5E00 to 0x8000"));
}
