//! The 128K's paging and timing, and snapshots of every Spectrum.

mod common;

use common::ORIGIN;
use zxski_emulator::{Error, Format, Machine, Model, Stop};

/// ld bc,0x7FFD : ld a,value : out (c),a
fn page(value: u8) -> Vec<u8> {
    vec![0x01, 0xFD, 0x7F, 0x3E, value, 0xED, 0x79]
}

/// ld a,value : ld (address),a
fn store(address: u16, value: u8) -> Vec<u8> {
    [&[0x3E, value, 0x32][..], &address.to_le_bytes()].concat()
}

/// Runs code with interrupts off, and with its stack in bank 2.
fn run_on(machine: &mut Machine, code: &[Vec<u8>]) {
    machine
        .load_code(ORIGIN, &[&[0xF3, 0x31, 0, 0xB0][..], &code.concat(), &[0x76]].concat())
        .unwrap();
    assert_eq!(machine.run(1_000_000), Stop::Halted);
}

fn run(code: &[Vec<u8>]) -> Machine {
    let mut machine = Machine::new(Model::Spectrum128);
    run_on(&mut machine, code);
    machine
}

fn mark_each_bank() -> Vec<u8> {
    (0..8).flat_map(|bank| [page(0x10 | bank), store(0xFF00, 100 + bank)].concat()).collect()
}

#[test]
fn each_bank_keeps_its_bytes_and_banks_5_and_2_are_in_two_places() {
    for bank in 0..8 {
        let machine = run(&[mark_each_bank(), page(0x10 | bank)]);
        assert_eq!([0x7F00, 0xBF00, 0xFF00].map(|at| machine.memory()[at]), [105, 102, 100 + bank]);
    }
    assert_eq!(run(&[page(0x15), store(0x4000, 7)]).memory()[0xC000], 7);
    assert_eq!(run(&[page(0x12), store(0xA000, 7)]).memory()[0xE000], 7);
}

#[test]
fn paging_can_be_locked_and_a_48k_has_none() {
    assert_eq!(run(&[mark_each_bank(), page(0x33), page(0x14)]).memory()[0xFF00], 103);
    let mut machine = Machine::new(Model::Spectrum48);
    run_on(&mut machine, &[mark_each_bank(), page(0x13)]);
    assert_eq!(machine.memory()[0xFF00], 107);
}

#[test]
fn bank_7_can_be_shown_while_it_is_paged_out() {
    let code = [page(0x17), store(0xD800, 0x10), page(0x18)];
    assert_eq!(run(&code).picture().pixels[24 * 320 + 32], 0xD70000);
    assert_eq!(run(&code[..2]).picture().pixels[24 * 320 + 32], 0xD7D7D7);
}

#[test]
fn the_roms_change_places() {
    // ld bc,0x7FFD : ld a,0x10 : out (c),a : halt, which only the second ROM has
    let first = common::sparse(0x4000, &[(0, &page(0x10))]);
    let both = [first, common::sparse(0x4000, &[(7, &[0x76])])].concat();
    assert_eq!(Format::Rom.model(&both), Model::Spectrum128);
    let mut machine = Machine::new(Model::Spectrum128);
    machine.load(Format::Rom, &both).unwrap();
    assert_eq!((machine.run(1000), machine.registers().pc), (Stop::Halted, 7));
    assert!(matches!(Machine::new(Model::Spectrum48).set_rom(&both), Err(Error::Unsuitable(_))));

    // The built-in ROM stands only for the second.
    let mut machine = Machine::new(Model::Spectrum128);
    machine.load_code(ORIGIN, &[page(0), vec![0x3A, 0, 0x3D]].concat()).unwrap();
    assert_eq!(machine.run(1000), Stop::Failed);
}

#[test]
fn frames_are_longer_and_the_odd_banks_are_contended() {
    let mut machine = run(&[]);
    machine.run_frame();
    assert_eq!((machine.t_states(), machine.hertz()), (70_908, 3_546_900));
    // ld hl,0xE000 : ld de,0xE000 : ld bc,0x1000 : ldir
    let copy = vec![0x21, 0, 0xE0, 0x11, 0, 0xE0, 0x01, 0, 0x10, 0xED, 0xB0];
    let times =
        [0, 1, 2, 3, 4, 5, 6, 7].map(|bank| run(&[page(0x10 | bank), copy.clone()]).t_states());
    assert_eq!(times[0], 36 + 14 + 29 + 30 + 21 * 0x1000 - 5 + 4);
    assert!(times[1] > times[0] + 15_000 && times.chunks(2).all(|pair| pair == &times[..2]));
}

#[test]
fn a_snapshot_comes_back_as_it_was_saved() {
    for model in [Model::Spectrum16, Model::Spectrum48, Model::Spectrum128] {
        for paging in [0x13, 0x1D] {
            let mut machine = Machine::with_junk(model, 7);
            // ld a,3 : out (0xFE),a : ld sp,0x7000 : exx : im 2 : jr $
            let code = [
                &[0xF3][..],
                &page(paging),
                &[0x3E, 3, 0xD3, 0xFE, 0x31, 0, 0x70, 0xD9, 0xED, 0x5E, 0x18, 0xFE],
            ];
            machine.load_code(0x6000, &code.concat()).unwrap();
            machine.run(200_000);
            for format in [Format::Z80, Format::Sna] {
                let file = machine.save(format).unwrap();
                let is_told = format == Format::Z80 || model != Model::Spectrum16;
                assert_eq!(format.model(&file) == model, is_told);
                let mut copy = Machine::new(model);
                copy.load(format, &file).unwrap();
                assert_eq!(copy.registers(), machine.registers());
                assert_eq!(copy.picture(), machine.picture());
                assert_eq!(copy.memory()[0x7000..], machine.memory()[0x7000..]);
                assert!(copy.save(format).unwrap() == file, "{model:?} {format:?}");
            }
        }
    }
    let file = run(&[]).save(Format::Z80).unwrap();
    assert!(matches!(
        Machine::new(Model::Spectrum48).load(Format::Z80, &file),
        Err(Error::Unsuitable(_))
    ));
    assert!(Machine::new(Model::Cpm).save(Format::Z80).is_err());
}

#[test]
fn a_snapshot_may_bring_levels_for_its_game_to_load() {
    // ld a,2 : ld hl,0x9000 : (the request) : di : halt
    let game = common::z80(3, &[0x3E, 2, 0x21, 0, 0x90, 0xED, 0xFB, 0xF3, 0x76]);
    let table = b"\0\0\0SLT\x01\0\x01\0\x01\0\0\0\x01\0\x02\0\x05\0\0\0\0\0\0\0\0\0\0\0";
    let mut machine = Machine::new(Model::Spectrum48);
    machine.load(Format::Z80, &[&game[..], table, b"a", b"b\xED\xED\x03c"].concat()).unwrap();
    assert_eq!(
        (machine.run(1000), &machine.memory()[0x9000..0x9005]),
        (Stop::Halted, &b"bccc\0"[..])
    );
}
