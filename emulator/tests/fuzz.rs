//! No file and no Z80 program makes the emulator panic or hang. `ZXSKI_FUZZ` multiplies the rounds.

mod common;

use fastrand::Rng;
use zxski_emulator::{Format, Machine, Model, Registers, Stop, elf_symbols};

const MODELS: [Model; 4] = [Model::Spectrum16, Model::Spectrum48, Model::Next, Model::Cpm];

fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("ZXSKI_FUZZ").map_or(1, |times| times.parse().unwrap())
}

fn mutate(random: &mut Rng, bytes: &mut Vec<u8>) {
    for _ in 0..random.usize(1..4) {
        // Headers matter most.
        let reach = if random.bool() { 250 } else { usize::MAX };
        let at = random.usize(..=bytes.len().min(reach));
        let end = bytes.len().min(at + random.usize(1..5));
        match random.u8(..10) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => bytes.insert(at, random.u8(..)),
            3..6 => bytes[at..end].fill([0, 1, 0x7F, 0x80, 0xED, 0xFF][random.usize(..6)]),
            _ => bytes[at..end].fill_with(|| random.u8(..)),
        }
    }
}

/// A `.tzx` with a block of every kind.
fn varied_tzx() -> Vec<u8> {
    let blocks: [&[u8]; 12] = [
        b"ZXTape!\x1A\x01\x14\x21\x01g\x24\x02\0\x12\x99\0\x09\0\x25\x22",
        b"\x11\x78\x08\x9B\x02\xDF\x02\x57\x03\xAE\x06\0\x03\x08\x01\0\x02\0\0\xFF\xFF",
        b"\x13\x02\x07\0\0\x01\x14\x05\0\x06\0\x01\0\0\x01\0\0\xFF",
        b"\x15\x0A\0\0\0\x02\x02\0\0\xE7\x80",
        b"\x18\x10\0\0\0\0\0\xB8\x88\0\x01\x02\0\0\0\x03\0\0\x01\0\0",
        b"\x19\x1F\0\0\0\0\0\x01\0\0\0\x01\x01\x03\0\0\0\x02\x02",
        b"\0\x09\0\0\x03\0\0\x04\0\0\0\x01\x05\0\x06\0\x40",
        b"\x26\x01\0\x02\0\x23\x03\0\x20\x01\0\x27",
        b"\x2A\0\0\0\0\x2B\x01\0\0\0\x01",
        b"\x31\x01\x01m\x32\x01\0\0\x33\x01\0\0\0",
        b"\x35----------------\0\0\0\0",
        b"\x10\0\0\x02\0\xFF\xFF",
    ];
    blocks.concat()
}

#[test]
fn mutated_files_are_loaded_or_refused() {
    let mut files = common::files(b"\xF3\x76");
    files.extend([(Format::Com, vec![0xC9; 9]), (Format::Bin, vec![0xC9; 9])]);
    files.extend([(Format::Rom, vec![0xF3; 0x4000]), (Format::Tzx, varied_tzx())]);
    for (format, file) in files {
        let mut refused = 0;
        for seed in rounds(if format == Format::Wav { 100 } else { 300 }) {
            let (mut random, mut bytes) = (Rng::with_seed(seed), file.clone());
            mutate(&mut random, &mut bytes);
            let model = if seed % 4 > 0 { format.model(&file) } else { MODELS[random.usize(..4)] };
            let mut machine = Machine::new(model);
            refused += usize::from(machine.load(format, &bytes).is_err());
            machine.run_frame();
            machine.profile(&elf_symbols(&bytes).unwrap_or_default());
        }
        assert!(refused > 0, "{format:?}");
    }
}

/// The checksums would stop nearly every mutation short of the BASIC.
#[test]
fn mutated_basic_loaders_are_followed_or_refused() {
    let line = b"\xE7\xB0\"1\":\xDA1\x0E\0\0\x01\0\0:\xFD\xB0\"32767\":\xF4\xB0\"9\",\xB0\"9\":\
        \xEF\"\"\xAF\xB0\"32768\":\xF9\xC032768\x0E\0\0\0\x80\0";
    let loaded = rounds(1000).filter(|&seed| {
        let (mut random, mut line) = (Rng::with_seed(seed), line.to_vec());
        mutate(&mut random, &mut line);
        let tape = common::tap(&common::blocks_with(&line, random.u16(..), &[0xC9; 99]));
        Machine::new(Model::Spectrum48).load(Format::Tap, &tape).is_ok()
    });
    assert!(loaded.count() > 0);
}

#[test]
fn mutated_tapes_play() {
    // A ROM that both scans the keyboard and times edges: xor a : in a,(0xFE) : inc b : jr $-4
    let rom = common::sparse(0x4000, &[(0, &[0xAF, 0xDB, 0xFE, 0x04, 0x18, 0xFA])]);
    let played = rounds(100).filter(|&seed| {
        let (mut machine, mut tape) = (Machine::new(Model::Spectrum48), varied_tzx());
        mutate(&mut Rng::with_seed(seed), &mut tape);
        machine.set_rom(&rom).unwrap();
        machine.load(Format::Tzx, &tape).is_ok() && machine.run(3_000_000) == Stop::Budget
    });
    assert!(played.count() > 0);
}

#[test]
fn random_programs_run() {
    // Prefixes, ports, interrupts, the Next's speeds, and calls to CP/M
    let spice: [&[u8]; 9] = [
        b"\xED",
        b"\xDD",
        b"\xFD\xCB",
        b"\xDB",
        b"\xFB",
        b"\xED\x5E",
        b"\xED\x91\x07",
        b"\xD3",
        b"\x0E\x0A\xCD\x05\0",
    ];
    for seed in rounds(200) {
        let (mut random, model) = (Rng::with_seed(seed), MODELS[seed as usize % 4]);
        let mut machine = Machine::with_junk(model, seed);
        if model == Model::Cpm {
            machine.load(Format::Com, &[0]).unwrap();
        } else if random.bool() {
            let junk: Vec<u8> = (0..0x4000).map(|_| random.u8(..)).collect();
            machine.set_rom(&junk).unwrap();
        }
        for _ in 0..3000 {
            machine.poke(random.u16(0x100..), spice[random.usize(..spice.len())]);
        }
        machine.type_text("ab\x03\n").unwrap();
        machine.start_profile();
        for frame in 1..=10 {
            let pc = if frame == 1 { 0xFFFF } else { random.u16(..) };
            machine.set_registers(&Registers { pc, ..machine.registers() });
            machine.run_frame();
            assert!(machine.seconds() >= f64::from(frame) * 0.0199, "seed {seed}");
        }
        assert_eq!(machine.screen_text().len(), 24);
        assert!(machine.picture().width >= 320);
    }
}

#[test]
fn memory_full_of_prefixes_still_keeps_to_a_budget() {
    let mut machine = Machine::new(Model::Cpm);
    machine.poke(0, &[0xDD; 0x10000]);
    assert_eq!((machine.run(1_000_000), machine.t_states()), (Stop::Budget, 1_000_000));
}
