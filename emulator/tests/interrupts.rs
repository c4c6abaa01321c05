//! The interrupts that each machine gives a program.

use zxski_emulator::{Format, Machine, Model, Registers, Stop};

const SECOND: u64 = 3_500_000;
/// `jr $`
const SPIN: [u8; 2] = [0x18, 0xFE];

fn cpm(hertz: u32, program: &[u8]) -> Machine {
    let mut machine = Machine::new(Model::Cpm);
    machine.set_timer(hertz);
    machine.load(Format::Com, program).unwrap();
    machine
}

#[test]
fn the_timer_of_cpm_ticks_at_the_rate_that_was_set() {
    for hertz in [0, 50, 500, 10_000] {
        let mut machine = cpm(hertz, &SPIN);
        assert_eq!(machine.run(SECOND + 100), Stop::Budget);
        assert_eq!(machine.interrupts(), u64::from(hertz));
    }
}

#[test]
fn the_handler_uses_ten_bytes_of_the_programs_stack_and_keeps_its_registers() {
    // ld sp,0x8000 : ld hl,0x1234 : halt : jp 0
    let program = [0x31, 0, 0x80, 0x21, 0x34, 0x12, 0x76, 0xC3, 0, 0];
    let mut machine = cpm(50, &program);
    machine.record_writes();
    assert_eq!(machine.run(SECOND), Stop::Exited);
    assert!(machine.written().eq(0x7FF6..0x8000));
    assert!(matches!(machine.registers(), Registers { hl: 0x1234, sp: 0x8000, .. }));
    assert_eq!(cpm(0, &program).run(SECOND), Stop::Halted);
}

#[test]
fn a_tick_waits_while_interrupts_are_off_and_a_bdos_call_turns_them_on() {
    // di : ld b,0 : djnz $ : ld c,12 : call 5 : di : jr $
    let mut machine = cpm(5000, &[0xF3, 6, 0, 0x10, 0xFE, 0x0E, 12, 0xCD, 5, 0, 0xF3, 0x18, 0xFE]);
    machine.run(3000);
    assert_eq!(machine.interrupts(), 0);
    machine.run(SECOND);
    assert_eq!(machine.interrupts(), 1);
}

#[test]
fn a_cartridge_is_interrupted_once_a_frame_after_it_allows_that() {
    let mut rom = vec![0; 0x4000];
    rom[..5].copy_from_slice(&[0xED, 0x56, 0xFB, 0x18, 0xFE]); // im 1 : ei : jr $
    rom[0x3C..0x3E].copy_from_slice(&[0xFB, 0xC9]); // ei : ret
    let mut machine = Machine::new(Model::Spectrum48);
    machine.load(Format::Rom, &rom).unwrap();
    assert!(!machine.registers().iff1);
    (0..10).for_each(|_| assert_eq!(machine.run_frame(), Stop::Budget));
    assert_eq!(machine.interrupts(), 10);
}

#[test]
fn the_next_is_interrupted_once_a_frame_at_every_speed() {
    for speed in 0..4 {
        let mut machine = Machine::new(Model::Next);
        // nextreg 7,speed : ei : jr $
        machine.load_code(0x8000, &[0xED, 0x91, 7, speed, 0xFB, 0x18, 0xFE]).unwrap();
        (0..11).for_each(|_| assert_eq!(machine.run_frame(), Stop::Budget));
        assert_eq!(machine.interrupts(), 10);
    }
}

#[test]
fn a_program_that_polls_is_seen_to_wait_in_spite_of_interrupts() {
    // ld c,11 : call 5 : ld b,8 : djnz $ : jr $-9
    for hertz in [0, 50, 500, 10_000] {
        let mut machine = cpm(hertz, &[0x0E, 11, 0xCD, 5, 0, 0x06, 8, 0x10, 0xFE, 0x18, 0xF5]);
        assert_eq!(machine.run(SECOND), Stop::NeedsInput);
    }
}

/// The flags that a handler finds, if it interrupts `code` as its first instruction ends.
fn flags_at_interrupt(code: &[u8], registers: Registers) -> u8 {
    let mut machine = Machine::new(Model::Spectrum48);
    machine.load_code(0xA800, &[0x18, 0xFE]).unwrap();
    machine.run(69_888 - 32 - 12);
    machine.poke(0xA800, code);
    machine.set_registers(&Registers {
        pc: 0xA800,
        sp: 0x9000,
        iff1: true,
        iff2: true,
        ..registers
    });
    machine.set_breakpoint(0x38);
    assert_eq!(machine.run(100), Stop::Breakpoint(0x38));
    machine.registers().af as u8
}

#[test]
fn an_interrupt_shows_the_flags_that_a_real_z80_has_then() {
    let registers = Registers { bc: 0x0100, de: 0xC000, hl: 0xC000, i: 1, ..Registers::default() };
    assert_eq!(flags_at_interrupt(&[0xED, 0xB0], registers), 0x2C); // ldir: bits 5 and 3 of 0xA8
    assert_eq!(flags_at_interrupt(&[0xED, 0x57], registers), 0x00); // ld a,i: P/V is lost
}
