//! Small files for the tests to load.
#![allow(dead_code)] // each test file uses some

use zxski_emulator::{Button, FONT, Format, Machine, Model};

pub const ORIGIN: u16 = 0x8000;

/// A tape block: its flag, its data and its checksum.
pub fn block(flag: u8, data: &[u8]) -> Vec<u8> {
    [&[flag], data, &[data.iter().fold(flag, |sum, byte| sum ^ byte)]].concat()
}

fn file(kind: u8, start: u16, data: &[u8]) -> [Vec<u8>; 2] {
    let length = (data.len() as u16).to_le_bytes();
    let header = [&[kind][..], b"test      ", &length, &start.to_le_bytes(), &length].concat();
    [block(0, &header), block(0xFF, data)]
}

/// The blocks of a tape with one line of BASIC, and code for `origin`.
pub fn blocks_with(line: &[u8], origin: u16, code: &[u8]) -> Vec<Vec<u8>> {
    let program = [&[0, 10, line.len() as u8 + 1, 0], line, b"\r"].concat();
    [file(0, 10, &program), file(3, origin, code)].concat()
}

/// `CLEAR VAL "32767": LOAD ""CODE: RANDOMIZE USR 32768`, and the code.
pub fn blocks(code: &[u8]) -> Vec<Vec<u8>> {
    blocks_with(b"\xFD\xB0\"32767\":\xEF\"\"\xAF:\xF9\xC032768\x0E\0\0\0\x80\0", ORIGIN, code)
}

pub fn tap(blocks: &[Vec<u8>]) -> Vec<u8> {
    blocks.iter().flat_map(|b| [&(b.len() as u16).to_le_bytes()[..], b].concat()).collect()
}

pub fn tzx(blocks: &[Vec<u8>]) -> Vec<u8> {
    let standard = |block| [b"\x10\xE8\x03".to_vec(), tap(std::slice::from_ref(block))].concat();
    b"ZXTape!\x1A\x01\x14".iter().copied().chain(blocks.iter().flat_map(standard)).collect()
}

/// The blocks as a square wave from -1 to 1, with a short pilot tone.
pub fn samples(blocks: &[Vec<u8>], rate: f64) -> Vec<f32> {
    let (mut samples, mut time) = (Vec::new(), 0.0);
    for block in blocks {
        let bits = block.iter().flat_map(|byte| (0..8).rev().map(move |n| byte >> n & 1));
        let data = bits.flat_map(|bit| [855 << bit; 2]);
        let pulses = [2168; 600].into_iter().chain([667, 735]).chain(data).chain([945]);
        for (length, level) in pulses.zip([1.0, -1.0].into_iter().cycle()).chain([(99_000, 0.0)]) {
            time += f64::from(length) / 3.5e6;
            samples.resize((time * rate) as usize, level);
        }
    }
    samples
}

pub fn wav(samples: &[f32], sample_rate: u32, channels: u16, bits_per_sample: u16) -> Vec<u8> {
    use hound::SampleFormat::{Float, Int};
    let sample_format = if bits_per_sample == 32 { Float } else { Int };
    let spec = hound::WavSpec { channels, sample_rate, bits_per_sample, sample_format };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for &sample in samples {
        match sample_format {
            Float => writer.write_sample(sample),
            Int => writer.write_sample((sample * ((1 << (bits_per_sample - 1)) - 1) as f32) as i32),
        }
        .unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}

/// `length` zeros, but for some bytes at their offsets.
pub fn sparse(length: usize, fields: &[(usize, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fields.iter().for_each(|(at, field)| bytes[*at..][..field.len()].copy_from_slice(field));
    bytes
}

/// A `.sna` whose header counts up from 1, as far as the stack pointer.
pub fn sna(code: &[u8]) -> Vec<u8> {
    let registers: Vec<u8> = (1..=23).chain([0xFE, 0x7F, 2, 3]).collect();
    sparse(27 + 0xC000, &[(0, &registers), (27 + 0x3FFE, &[0, 0x80]), (27 + 0x4000, code)])
}

/// A packed `.z80` whose header counts up from 1 where it holds registers.
pub fn z80(version: u8, code: &[u8]) -> Vec<u8> {
    let mut header: Vec<u8> = (1..=27).chain([0, 0, 1]).collect();
    header[6..8].copy_from_slice(&if version == 1 { ORIGIN } else { 0 }.to_le_bytes());
    header[12] = 0x25;
    let page = |start: &[u8]| {
        let zeros = vec![0; 0x4000 - start.len()];
        let runs = zeros.chunks(255).flat_map(|run| [0xED, 0xED, run.len() as u8, 0]);
        start.iter().copied().chain(runs).collect::<Vec<_>>()
    };
    let pages = [(8, page(&[])), (4, page(code)), (5, page(&[]))];
    if version == 1 {
        return [header, pages.map(|page| page.1).concat(), vec![0, 0xED, 0xED, 0]].concat();
    }
    let length = if version == 2 { 23 } else { 54 };
    let more = sparse(2 + usize::from(length), &[(0, &[length, 0, 0, 0x80])]);
    let pages = pages.map(|(n, p)| [&(p.len() as u16).to_le_bytes()[..], &[n], &p].concat());
    [header, more, pages.concat()].concat()
}

pub fn nex(code: &[u8]) -> Vec<u8> {
    sparse(512 + 0x4000, &[(0, b"NextV1.2"), (13, &[0x7F, 0, 0x80]), (20, &[1]), (512, code)])
}

/// An executable with one segment, and the symbol `go` at its start.
pub fn elf(code: &[u8]) -> Vec<u8> {
    let longs = |longs: &[u32]| longs.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<_>>();
    let (origin, size) = (ORIGIN.into(), code.len() as u32);
    let header =
        longs(&[220 << 16 | 2, 1, origin, 52, 84, 0, 32 << 16 | 52, 40 << 16 | 1, 2 << 16 | 3]);
    sparse(
        240 + code.len(),
        &[
            (0, b"\x7FELF\x01\x01\x01"),
            (16, &header),
            (52, &longs(&[1, 240, origin, origin, size, size, 7, 1])),
            (124, &longs(&[0, 2, 0, 0, 204, 32, 2, 1, 4, 16, 0, 3, 0, 0, 236, 4])),
            (220, &longs(&[1, origin, 0, 1 << 16 | 0x10])),
            (236, b"\0go\0"),
            (240, code),
        ],
    )
}

/// One small file of each kind that holds `code` for [`ORIGIN`].
pub fn files(code: &[u8]) -> Vec<(Format, Vec<u8>)> {
    use Format::*;
    let blocks = blocks(code);
    vec![
        (Tap, tap(&blocks)),
        (Tzx, tzx(&blocks)),
        (Wav, wav(&samples(&blocks, 22_050.0), 22_050, 1, 8)),
        (Sna, sna(code)),
        (Z80, z80(1, code)),
        (Z80, z80(2, code)),
        (Z80, z80(3, code)),
        (Nex, nex(code)),
        (Elf, elf(code)),
    ]
}

pub fn top_row(machine: &Machine) -> String {
    machine.screen_text().swap_remove(0)
}

/// A ROM of our own with a font and a tape routine, which starts and ends where every ROM's does.
pub struct TapeRom;

impl TapeRom {
    /// Reads a byte into L.
    pub const BYTE: u16 = 0x0620;

    #[rustfmt::skip]
    fn bytes() -> Vec<u8> {
        sparse(0x4000, &[
            (0x0038, &[0xFB, 0xC9]),
            // inc d : ex af,af' : dec d : di : xor a : jp 0x056B, where a ret nz is
            (0x0556, &[0x14, 0x08, 0x15, 0xF3, 0xAF, 0xC3, 0x6B, 0x05]),
            (0x056B, &[
                0xC0,
                // Wait for a long pulse, then for the short one of the sync, and pass its twin.
                0xCD, 0x00, 0x06, 0x78, 0xFE, 35, 0x38, 0xF8,
                0xCD, 0x00, 0x06, 0x78, 0xFE, 25, 0x30, 0xF8, 0xCD, 0x00, 0x06,
                // The flag starts the sum in H.
                0xCD, 0x20, 0x06, 0x65,
                // Each byte joins the sum, and is stored unless DE has run out.
                0xCD, 0x20, 0x06, 0x7C, 0xAD, 0x67, 0x7A, 0xB3, 0x28, 0x08,
                0xDD, 0x75, 0x00, 0xDD, 0x23, 0x1B, 0x18, 0xEE,
                0x7C, 0xFE, 0x01, 0xC9,
            ]),
            (0x05E2, &[0xC9]),
            // Counts in B until the next edge. C holds the level.
            (0x0600, &[
                0x06, 0, 0x04, 0x3E, 0x7F, 0xDB, 0xFE, 0xA9, 0xE6, 0x40, 0x28, 0xF6, 0xA9, 0x4F, 0xC9,
            ]),
            // Each bit is two pulses, of which the second is measured.
            (0x0620, &[
                0x2E, 1, 0xCD, 0x00, 0x06, 0xCD, 0x00, 0x06, 0x3E, 26, 0xB8, 0xCB, 0x15, 0x30, 0xF3, 0xC9,
            ]),
            (0x3D00, &FONT),
        ])
    }

    /// A machine with this ROM, in which the built-in loader has taken a tape as far as its `USR`.
    pub fn starting(format: Format, tape: &[u8], by_pulses: bool) -> Machine {
        let mut machine = Machine::new(Model::Spectrum48);
        // The loader refuses a tape that has more than standard blocks, so it gets only four.
        let header = if format == Format::Tzx { (10, 3) } else { (0, 0) };
        let length = |at: usize| usize::from(u16::from_le_bytes([tape[at], tape[at + 1]]));
        let end = (0..4).fold(header.0, |at, _| at + header.1 + 2 + length(at + header.1));
        machine.load(format, &tape[..end]).unwrap();
        let registers = machine.registers();
        machine.set_rom(&Self::bytes()).unwrap();
        machine.set_registers(&registers);
        if by_pulses {
            machine.load_by_pulses();
        }
        machine.insert_tape(format, tape).unwrap();
        (0..4).for_each(|_| machine.press_deck(Button::Forward));
        machine
    }
}
