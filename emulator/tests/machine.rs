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
