//! The run loop, its clock and its instruments.

mod common;

use common::ORIGIN;
use zxski_emulator::{Format, Machine, Model, Registers, Stop};

fn spectrum(model: Model, code: &[u8]) -> Machine {
    let mut machine = Machine::with_junk(model, 1);
    machine.load(Format::Tap, &common::tap(&common::blocks(code))).unwrap();
    machine
}

#[test]
fn a_breakpoint_stops_each_pass_once() {
    // di : ld b,3 : djnz $ : ret
    let mut machine = spectrum(Model::Spectrum48, &[0xF3, 0x06, 3, 0x10, 0xFE, 0xC9]);
    let start = machine.t_states();
    machine.set_breakpoint(ORIGIN + 3);
    assert_eq!(machine.run(11), Stop::Budget);
    for b in [3, 2, 1] {
        assert_eq!(machine.run(1000), Stop::Breakpoint(ORIGIN + 3));
        assert_eq!(machine.registers().bc >> 8, b);
    }
    assert_eq!(machine.run(1000), Stop::Exited);
    assert_eq!(machine.t_states() - start, 4 + 7 + 13 + 13 + 8 + 10);
}

#[test]
fn registers_come_back_as_set_and_exx_finds_the_alternates() {
    let mut machine = spectrum(Model::Spectrum48, &[0xD9, 0x08]);
    let set = Registers { af2: 0x102, bc2: 0x304, de2: 0x506, hl2: 0x708, ..machine.registers() };
    machine.set_registers(&set);
    assert_eq!(machine.registers(), set);
    machine.run(8);
    let got = machine.registers();
    assert_eq!([got.af, got.bc, got.de, got.hl], [0x102, 0x304, 0x506, 0x708]);
}

#[test]
fn the_next_runs_eight_times_as_fast_when_asked() {
    let by_ports = [0xF3, 0x01, 0x3B, 0x24, 0x3E, 7, 0xED, 0x79, 0x04, 0x3E, 3, 0xED, 0x79];
    for switch in [&by_ports[..], &[0xF3, 0xED, 0x91, 7, 3], &[0xF3, 0x3E, 3, 0xED, 0x92, 7]] {
        let mut machine = spectrum(Model::Next, &[switch, &[0x18, 0xFE]].concat());
        assert_eq!(machine.run(2_800_000), Stop::Budget);
        assert_eq!(machine.hertz(), 28_000_000);
        assert!((machine.seconds() - 0.1).abs() < 0.001);
    }
}

#[test]
fn halt_waits_for_each_frame() {
    // ld b,5 : halt : djnz $-1 : di : halt
    let mut machine = spectrum(Model::Spectrum48, &[0x06, 5, 0x76, 0x10, 0xFD, 0xF3, 0x76]);
    assert_eq!(machine.run(u64::MAX), Stop::Halted);
    assert_eq!(machine.t_states() / 69_888, 5);
}

#[test]
fn mode_2_takes_its_handler_from_the_table_after_the_instruction_that_follows_ei() {
    // di : ld a,0x90 : ld i,a : im 2 : ei : halt
    let mut machine =
        spectrum(Model::Spectrum48, &[0xF3, 0x3E, 0x90, 0xED, 0x47, 0xED, 0x5E, 0xFB, 0x76]);
    machine.poke(0x90FF, &[0x34, 0xA2]);
    machine.set_breakpoint(0xA234);
    assert_eq!(machine.run(100_000), Stop::Breakpoint(0xA234));
    assert!((19..23).contains(&(machine.t_states() - 69_888)));
    assert_eq!(machine.memory()[machine.registers().sp.into()..][..2], [9, 0x80]);
}

/// SkoolKit takes the same times.
#[test]
fn copying_in_contended_memory_waits_for_the_beam() {
    for (page, t_states) in [(0xA0, 86_045), (0x60, 109_567)] {
        // di : ld hl,page : ld de,page : ld bc,0x1000 : ldir : ret
        let code = [0xF3, 0x21, 0, page, 0x11, 0, page, 0x01, 0, 0x10, 0xED, 0xB0];
        let mut machine = spectrum(Model::Spectrum48, &code);
        machine.set_breakpoint(ORIGIN + 12);
        let start = machine.t_states();
        machine.run(1_000_000);
        assert_eq!((start, machine.t_states() - start), (32, t_states));
    }
}

#[test]
fn writes_are_recorded_even_where_there_is_no_ram() {
    let mut machine = Machine::new(Model::Spectrum16);
    // di : ld (0x7000),a : ld (0x9000),a : ld (0x0100),a : ret
    machine.load_code(0x6000, &[0xF3, 0x32, 0, 0x70, 0x32, 0, 0x90, 0x32, 0, 1, 0xC9]).unwrap();
    machine.record_writes();
    assert_eq!(machine.run(1000), Stop::Exited);
    assert_eq!(machine.written().collect::<Vec<_>>(), [0x0100, 0x7000, 0x9000]);
    assert_eq!([0x0100, 0x9000].map(|address| machine.memory()[address]), [0xFF; 2]);
}

#[test]
fn the_picture_has_stripes_in_its_border_bright_colours_and_flash() {
    // di : ld a,2 : out (0xFE),a : ld bc,1300 : dec bc : ld a,b : or c : jr nz,$-3 : inc a : out ...
    let wait = [0x01, 0x14, 0x05, 0x0B, 0x78, 0xB1, 0x20, 0xFB];
    let code = [&[0xF3, 0x3E, 2, 0xD3, 0xFE][..], &wait, &[0x3C, 0xD3, 0xFE, 0x76]].concat();
    let mut machine = spectrum(Model::Spectrum48, &code);
    machine.poke(0x4000, &[0x80]);
    machine.poke(0x5800, &[0xC0 | 6 << 3 | 4]);
    let mut look = |frames| {
        (0..frames).for_each(|_| assert_eq!(machine.run_frame(), Stop::Halted));
        let picture = machine.picture();
        [(0, 0), (0, 239), (32, 24), (33, 24)].map(|(x, y)| picture.pixels[y * picture.width + x])
    };
    assert_eq!(look(1), [0xD70000, 0x0000D7, 0x00FF00, 0xFFFF00]);
    assert_eq!(look(16), [0x0000D7, 0x0000D7, 0xFFFF00, 0x00FF00]);
}

#[test]
fn cpm_waits_for_a_line_and_its_terminal_wraps() {
    // ld c,10 : ld de,buffer : call 5 : ret, and a buffer for 100
    let mut machine = Machine::new(Model::Cpm);
    machine.load(Format::Com, &[0x0E, 10, 0x11, 9, 1, 0xCD, 5, 0, 0xC9, 100]).unwrap();
    assert_eq!(machine.run(1000), Stop::NeedsInput);
    machine.type_text(&format!("{}yz\x08\n", "x".repeat(80))).unwrap();
    assert_eq!(machine.run(1000), Stop::Exited);
    assert_eq!(machine.memory()[0x10A], 81);
    assert_eq!(machine.screen_text()[..3], ["x".repeat(80), "y".into(), String::new()]);
}

#[test]
fn the_next_has_its_own_instructions() {
    let start = Registers {
        af: 0x1E01,
        bc: 0x0402,
        de: 0x8731,
        hl: 0x47FF,
        sp: 0x9000,
        ..Registers::default()
    };
    for (code, t_states, expected) in [
        (&[0x23][..], 8, Registers { af: 0xE101, ..start }),
        (&[0x24], 8, Registers { af: 0x7801, ..start }),
        (&[0x27, 0xE1], 11, Registers { af: 0x1E54, ..start }),
        (&[0x28], 8, Registers { de: 0x7310, ..start }),
        (&[0x29], 8, Registers { de: 0xF873, ..start }),
        (&[0x2A], 8, Registers { de: 0x0873, ..start }),
        (&[0x2B], 8, Registers { de: 0xF873, ..start }),
        (&[0x2C], 8, Registers { de: 0x7318, ..start }),
        (&[0x30], 8, Registers { de: 0x87 * 0x31, ..start }),
        (&[0x31], 8, Registers { af: 0x1E00, hl: 0x481D, ..start }),
        (&[0x36, 0x01, 0x10], 16, Registers { bc: 0x1403, ..start }),
        (&[0x8A, 0x12, 0x34], 23, Registers { sp: 0x8FFE, ..start }),
        (&[0x93], 8, Registers { hl: 0x481F, ..start }),
        (&[0x94], 8, Registers { hl: 0x5706, ..start }),
        (&[0x95], 8, Registers { af: 0x4001, ..start }),
        (&[0xAC], 16, Registers { bc: 0x0401, de: 0x8732, hl: 0x47FE, ..start }),
    ] {
        let mut machine = Machine::new(Model::Next);
        machine.poke(0xA000, &[&[0xED], code].concat());
        machine.set_registers(&Registers { pc: 0xA000, ..start });
        machine.run(1);
        let expected = Registers { pc: 0xA001 + code.len() as u16, r: 2, ..expected };
        assert_eq!((machine.registers(), machine.t_states()), (expected, t_states), "{code:02X?}");
    }
}

#[test]
fn the_next_stops_a_program_that_pages_its_memory() {
    let mut machine = spectrum(Model::Next, &[0xED, 0x91, 0x56, 0, 0xED, 0x91, 0x56, 20, 0xC9]);
    assert_eq!((machine.run(1000), machine.registers().pc), (Stop::Failed, ORIGIN + 8));
}

#[test]
fn the_kempston_port_gives_the_stick() {
    let mut machine = spectrum(Model::Spectrum48, &[0xDB, 0x1F, 0xF3, 0x76]);
    machine.set_stick(0b10010);
    assert_eq!((machine.run(1000), machine.registers().af >> 8), (Stop::Halted, 0b10010));
}
