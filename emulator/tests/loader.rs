//! The built-in loader and ROM do what Sinclair's would, or stop. `examples/loaders` holds them to
//! the real thing; these cases need no ROM.

mod common;

use common::ORIGIN;
use zxski_emulator::{Error, Format, Machine, Model, Stop};

const LOAD_AND_CALL: &[u8] = b"\xEF\"\"\xAF:\xF9\xC0\xB0\"32768\"";
const RET: &[u8] = &[0xC9];

/// Runs one line of BASIC, with `code` on the tape after it, until it ends or gives up.
fn run(line: &[&[u8]], code: &[u8]) -> Result<Machine, String> {
    let mut machine = Machine::new(Model::Spectrum48);
    let tape = common::tap(&common::blocks_with(&line.join(&b':'), ORIGIN, code));
    machine.load(Format::Tap, &tape).map_err(|error| error.to_string())?;
    match machine.run(1_000_000) {
        Stop::Exited => Ok(machine),
        stop => Err(machine.failure().map_or(format!("{stop:?}"), Error::to_string)),
    }
}

#[track_caller]
fn assert_stops(line: &[&[u8]], code: &[u8], cause: &str) {
    let message = run(line, code).err().unwrap_or_default();
    assert!(message.contains(cause), "{message:?}");
}

#[test]
fn basic_goes_on_after_usr_and_ends_with_its_report() {
    // PRINT AT VAL "9",SGN PI;"n=";USR VAL "32768": STOP, where the code is ld bc,42 : ret
    let print = b"\xF5\xAC\xB0\"9\",\xBC\xA7;\"n=\";\xC0\xB0\"32768\"";
    let screen =
        run(&[b"\xEF\"\"\xAF", print, b"\xE2"], &[0x01, 42, 0, 0xC9]).unwrap().screen_text();
    assert_eq!(screen[..5], ["", "Program: test", "", "Bytes: test", ""]);
    assert_eq!([&screen[9], &screen[23]], [" n=42", "9 STOP statement, 10:3"]);
}

#[test]
fn a_poke_hides_the_headers() {
    let screen =
        run(&[b"\xFB", b"\xF4\xB0\"23739\",\xAF\"o\"", LOAD_AND_CALL], RET).unwrap().screen_text();
    assert_eq!(screen.concat(), "0 OK, 10:4");
}

#[test]
fn pause_waits_for_its_frames_or_for_a_key() {
    let machine = run(&[b"\xF2\xB0\"10\"", LOAD_AND_CALL], RET).unwrap();
    assert_eq!(machine.interrupts(), 10);
    let line = [b"\xF2\xC3\xA7:", LOAD_AND_CALL].concat();
    let mut machine = Machine::new(Model::Spectrum48);
    machine.load(Format::Tap, &common::tap(&common::blocks_with(&line, ORIGIN, RET))).unwrap();
    assert_eq!((machine.run(3_500_000), machine.idle_frames() > 40), (Stop::Budget, true));
    machine.type_text("x").unwrap();
    assert_eq!(machine.run(3_500_000), Stop::Exited);
}

#[test]
fn a_statement_that_cannot_be_obeyed_exactly_is_refused_before_usr_and_after() {
    for (statement, cause) in [
        (&b"\xD7\xBC\xA7,\xBC\xA7"[..], "line 10 of its BASIC has BEEP"),
        (b"\xDA\xA7", "has PI"),
        (b"\xE7\xB0\"5/2\"", "does more than"),
        (b"\xDB\xBA\xA7", "a colour that there is not"),
        (b"\xF4\xB0\"23659\",\xC3\xA7", "changes BASIC's own memory, at 23659"),
        (b"\xF5\xBE\xB0\"100\"", "looks at address 100"),
        (b"\xF5\xAC\xB0\"21\",\xC3\xA7''", "scrolls"),
        (b"\xFD\xB0\"23900\"", "too little memory"),
    ] {
        assert_stops(&[statement, LOAD_AND_CALL], RET, cause);
        assert_stops(&[LOAD_AND_CALL, statement], RET, cause);
    }
    assert_stops(&[b"\xEF\"other\"\xAF"], RET, "code named \"other\" that is not on the rest");
}

#[test]
fn code_is_stopped_when_it_needs_what_only_a_rom_has() {
    for (code, cause) in [
        (&[0x3A, 0x34, 0x12, 0xC9][..], "read 0x1234"),
        (&[0x3A, 0x92, 0x5C, 0xC9], "read 0x5C92"),
        (&[0xE1, 0xE1, 0xC9], "read 0xFF42"),
        (&[0xCD, 0x2B, 0x2D, 0xC9], "NoSuchRoutine(11563)"),
        (&[0xC7], "NoSuchRoutine(0)"),
        (&[0xD9, 0xC9], "returns with IY, HL'"),
        (&[0x32, 0x3E, 0x5C, 0xC9], "changes BASIC's own memory, at 23614"),
    ] {
        assert_stops(&[LOAD_AND_CALL], code, cause);
    }
    // It may read the font, the 0xFFs before it, and what it has written itself.
    let code = [0x3A, 0, 0x3D, 0x3A, 0xFF, 0x39, 0x32, 0x92, 0x5C, 0x3A, 0x92, 0x5C, 0xC9];
    assert_eq!(run(&[LOAD_AND_CALL], &code).unwrap().registers().af >> 8, 0xFF);
}

#[test]
fn a_held_key_repeats_as_basics_variables_say() {
    let mut machine = Machine::new(Model::Spectrum48);
    machine.load_code(ORIGIN, &[0x18, 0xFE]).unwrap();
    machine.hold_keys("A").unwrap();
    let frames = (0..50).filter(|_| {
        machine.poke(0x5C08, &[0]);
        machine.run_frame();
        machine.memory()[0x5C08] == b'A'
    });
    assert_eq!(frames.collect::<Vec<_>>(), [1, 36, 41, 46]);
}
