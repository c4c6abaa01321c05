//! Small files that each do one thing which other people's tapes and snapshots do. Each prints on
//! the top row of the screen.

mod common;

use common::{TapeRom, top_row};
use zxski_emulator::{Button, Error, Format, Machine, Model, Stop};

fn sample(name: &str) -> (Format, Vec<u8>) {
    let format = Format::from_extension(name.rsplit('.').next().unwrap()).unwrap();
    (format, std::fs::read(format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

fn load(name: &str) -> Machine {
    let (format, bytes) = sample(name);
    let mut machine = Machine::new(format.model(&bytes));
    machine.load(format, &bytes).unwrap();
    machine
}

fn finish(machine: &mut Machine) -> Stop {
    let mut stops = (0..1500).map(|_| machine.run_frame());
    stops.find(|&stop| stop != Stop::Budget).unwrap_or(Stop::Budget)
}

#[test]
fn files_that_need_no_rom_show_what_a_real_machine_does() {
    for (name, row) in [
        ("second-usr.tap", "AB"),
        ("named.tap", "B"),
        ("sysvars.tap", "00 3C 58 FF 38 38 FF 7F 00"),
        ("frames.tap", "00 00 01"),
        ("bright.tap", "46 0F"),
        ("not-pi.tap", "07"),
        ("last-header.tap", "OK"),
        ("id-4b.tzx", "OK"),
        ("z-16k.z80", "FF"),
        ("z-issue2.z80", "FF"),
        ("z-slt.z80", "OK"),
        ("screen.nex", "AA 47"),
        ("z80n.nex", "2A"),
        ("looks-like-z80.com", "OK"),
        // These two listen to the tape by themselves.
        ("level-pause.tzx", "05 05 05"),
        ("level-force-2.tzx", "05 05 05"),
    ] {
        let mut machine = load(name);
        assert!(matches!(finish(&mut machine), Stop::Halted | Stop::Exited), "{name}");
        assert_eq!(top_row(&machine), row, "{name}");
    }
}

#[test]
fn the_loader_shows_the_headers_that_it_reads() {
    let mut machine = load("second-usr.tap");
    finish(&mut machine);
    let screen = machine.screen_text();
    assert_eq!(screen[..5], ["AB", "Bytes: test", "", "Bytes: test", ""]);
}

#[test]
fn the_interrupt_routine_stores_the_last_key() {
    let mut machine = load("last-k.tap");
    (0..60).for_each(|_| assert_eq!(machine.run_frame(), Stop::Budget));
    assert!(machine.idle_frames() > 50);
    machine.type_text("q").unwrap();
    assert_eq!((finish(&mut machine), top_row(&machine)), (Stop::Halted, "Q".into()));
    assert_ne!(machine.memory()[0x5C3B] & 0x20, 0);
}

#[test]
fn a_vector_from_the_rom_stops_the_machine() {
    let mut machine = load("im2-rom.tap");
    assert_eq!(finish(&mut machine), Stop::Failed);
    assert!(matches!(machine.failure(), Some(Error::UnknownByte(0x28FF))));
}

#[test]
fn tapes_that_call_the_roms_tape_routine_are_stopped_without_one() {
    for name in ["own-checksum.tap", "stop.tzx", "uncounted.tzx", "rewind.tzx"] {
        assert_eq!(finish(&mut load(name)), Stop::NoSuchRoutine(0x0556), "{name}");
    }
}

/// `scripts/check_roms.py` runs these under Sinclair's ROM, and `partial.tap` with them.
#[test]
fn tapes_that_call_the_roms_tape_routine_load_by_pulses_and_at_once() {
    for (name, row) in [
        ("own-checksum.tap", "41 50"),
        ("stop.tzx", "01 41"),
        ("uncounted.tzx", "01 41"),
        ("rewind.tzx", "01 41 50"),
        ("general-no-edge.tzx", "01 41 50"),
    ] {
        for by_pulses in [false, true] {
            let (format, bytes) = sample(name);
            let mut machine = TapeRom::starting(format, &bytes, by_pulses);
            assert_eq!(finish(&mut machine), Stop::Halted, "{name}");
            assert_eq!(top_row(&machine), row, "{name}, {by_pulses}");
        }
    }
}

#[test]
fn a_block_that_is_read_in_part_can_be_read_on() {
    // ld ix,0x9000 : ld de,8 : ld a,0xFF : scf : call LD-BYTES : call BYTE : di : halt
    let [low, high] = TapeRom::BYTE.to_le_bytes();
    let code = [
        0xDD, 0x21, 0, 0x90, 0x11, 8, 0, 0x3E, 0xFF, 0x37, 0xCD, 0x56, 5, 0xCD, low, high, 0xF3,
        0x76,
    ];
    let blocks = [common::blocks(&code), vec![common::block(0xFF, b"ABCDEFGHIJKLMNOP")]].concat();
    let mut machine = TapeRom::starting(Format::Tap, &common::tap(&blocks), false);
    assert_eq!(finish(&mut machine), Stop::Halted);
    assert_eq!(
        (&machine.memory()[0x9000..0x9008], machine.registers().hl as u8),
        (&b"ABCDEFGH"[..], b'J')
    );
}

#[test]
fn the_buttons_choose_the_level_and_hold_the_tape() {
    let (format, bytes) = sample("stop.tzx");
    let mut machine = TapeRom::starting(format, &bytes, false);
    let shown =
        |machine: &Machine| machine.deck().map(|deck| (deck.block, deck.blocks, deck.is_playing));
    assert_eq!(shown(&machine), Some((6, 10, false)));
    for (button, block) in [
        (Button::Forward, 8),
        (Button::Forward, 10),
        (Button::Forward, 11),
        (Button::Back, 10),
        (Button::Rewind, 1),
    ] {
        machine.press_deck(button);
        assert_eq!(shown(&machine), Some((block, 10, false)));
    }
    (0..4).for_each(|_| machine.press_deck(Button::Forward));
    // Playing runs to the end of the first level, where the tape stops itself.
    machine.press_deck(Button::Play);
    assert_eq!(shown(&machine), Some((6, 10, true)));
    (0..200).for_each(|_| _ = machine.run_frame());
    assert_eq!(shown(&machine), Some((8, 10, false)));
    machine.press_deck(Button::Stop);
    assert_eq!(finish(&mut machine), Stop::Budget);
    assert_eq!(shown(&machine), Some((8, 10, false)));
    machine.press_deck(Button::Play);
    assert_eq!((finish(&mut machine), top_row(&machine)), (Stop::Halted, "01 62".into()));
}

#[test]
fn a_loader_that_outlasts_the_tape_is_seen_to_wait() {
    let (format, bytes) = sample("uncounted.tzx");
    let mut machine = TapeRom::starting(format, &bytes, false);
    machine.press_deck(Button::Forward);
    (0..200).for_each(|_| _ = machine.run_frame());
    assert!(!machine.waits_for_tape());
    (0..100).for_each(|_| _ = machine.run_frame());
    assert!(machine.waits_for_tape());
}

#[test]
fn code_may_call_the_routine_to_which_it_will_return() {
    // call 0x2D2B : ld a,1 : ret, under a ROM that scans the keys and has a RET there
    let rom = common::sparse(
        0x4000,
        &[(0, &[0xAF, 0xDB, 0xFE, 0x18, 0xFB]), (0x38, &[0xC9]), (0x2D2B, &[0xC9])],
    );
    let mut machine = Machine::new(Model::Spectrum48);
    machine.set_rom(&rom).unwrap();
    machine.load_code(0x8000, &[0xCD, 0x2B, 0x2D, 0x3E, 1, 0xC9]).unwrap();
    assert_eq!((finish(&mut machine), machine.registers().af >> 8), (Stop::Exited, 1));
}

#[test]
fn a_cartridge_is_not_at_rest_while_its_handler_works() {
    let mut machine = load("im1.rom");
    while machine.run_frame() == Stop::Budget {
        assert!(!machine.is_at_rest());
    }
    assert_eq!(machine.memory()[0x4000], 0xFF);

    // im 1 : ei : jr $, with a handler of ei : ret
    let idle =
        common::sparse(0x4000, &[(0, &[0xED, 0x56, 0xFB, 0x18, 0xFE]), (0x38, &[0xFB, 0xC9])]);
    machine.load(Format::Rom, &idle).unwrap();
    (0..3).for_each(|_| _ = machine.run_frame());
    assert!(machine.is_at_rest());
}

#[test]
fn a_nex_starts_at_28_mhz() {
    assert_eq!(load("screen.nex").hertz(), 28_000_000);
}

#[test]
fn the_floating_bus_is_read_at_the_end_of_the_instruction() {
    let mut machine = load("float-c-14335.z80");
    assert_eq!(finish(&mut machine), Stop::Halted);
    assert_eq!(machine.screen_text()[8], "11");
}
