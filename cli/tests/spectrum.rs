//! `zxski spectrum`, on images that are assembled here.

use std::{fs, path::Path, process::Command};

use tempfile::TempDir;
use zxski_emulator::FONT;
use zxski_z80_target::{
    assembler::{Assembly, assemble},
    format::{Format, Image, Target},
};

/// Shows `ok` on the top row, and after it the place in the matrix of each key that is pressed:
/// `@` for the first, and on through ASCII. A shift adds nothing.
const ECHO: &str = r#"
        org 0x5E00
start:  di
        ld sp,0x8000
        ld hl,0x4000
        ld de,0x4001
        ld bc,0x17FF
        ld (hl),l
        ldir
        ld de,0x4000
        ld a,'o'
        call print
        ld a,'k'
        call print
wait:   call scan
        jr nc,wait
        call print
_held:  call scan
        jr c,_held
        jr wait
scan:   ld bc,0xFEFE
        ld l,'@'
_row:   in a,(c)
        ld h,a
        ld a,b
        cp 0xFE
        jr nz,_bits
        set 0,h
_bits:
    rept 5
        ld a,l
        inc l
        rr h
        ccf
        ret c
    endm
        rlc b
        jr c,_row
        ret
print:  ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        add hl,hl
        ld bc,0x3C00
        add hl,bc
        ld b,8
_line:  ld a,(hl)
        ld (de),a
        inc hl
        inc d
        djnz _line
        ld d,0x40
        inc e
        ret
"#;

/// As little BASIC as will do: after ENTER it passes over three blocks, loads the fourth at 0x5E00
/// and runs it. Its tape routine starts and ends where every ROM's does.
const ROM: &str = r#"
        org 0
        di
        ld sp,0x5E00
_wait:  xor a
        in a,(0xFE)
        ld a,0xBF
        in a,(0xFE)
        rra
        jr c,_wait
        ld b,4
_block: push bc
        ld ix,0x5E00
        ld de,LENGTH
        ld a,0xFF
        or a
        scf
        ex af,af'
        xor a
        call load
        pop bc
        djnz _block
        jp c,0x5E00
        halt
; Out: B = how long the next pulse but one took, or 0 if it never ended.
pulses: ld b,0
        call _edge
        ret z
_edge:  inc b
        ret z
        ld a,0x7F
        in a,(0xFE)
        xor c
        and 0x40
        jr z,_edge
        xor c
        ld c,a
        or 1
        ret
byte:   ld l,1
_bit:   call pulses
        ret z
        ld a,50
        cp b
        rl l
        jr nc,_bit
        or 1
        ret
        ds 0x056B - $
load:   ret nz
_start: call _tone
        jr _read
_tone:  ld h,100
_pilot: call pulses
        ld a,b
        cp 70
        jr c,_tone
        dec h
        jr nz,_pilot
        ret
_read:  ld b,0                          ; wait for the first sync pulse, and pass the second
        call _one
        ld a,b
        cp 25
        jr nc,_read
        call _one
        call byte
_data:  call byte
        ret z
        ld (ix+0),l
        inc ix
        dec de
        ld a,d
        or e
        jr nz,_data
        scf
        ret
_one:   jp pulses + 6
        ds 0x05E2 - $
        ret
"#;

struct Folder(TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn assembled(source: &str) -> Assembly {
    assemble("test.asm", &|_| Some(source), false).unwrap()
}

impl Folder {
    fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn build(&self, name: &str, target: Target, source: &str) {
        let Assembly { segments, labels, .. } = &assembled(source);
        let entry = segments[0].address;
        let image =
            Image { name, target, segments, entry, symbols: labels, listing: "", font: &FONT };
        self.write(name, &Format::of_path(Path::new(name), target).unwrap().write(&image).unwrap());
    }

    fn run(&self, args: &str) -> Run {
        let output = Command::new(env!("CARGO_BIN_EXE_zxski"))
            .arg("spectrum")
            .args(args.split(' '))
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().unwrap();
        Run { status, out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn shows(&self, args: &str, screen: &str) {
        let run = self.run(&format!("{args} --headless --text"));
        assert_eq!((run.status, run.out.trim_end()), (0, screen), "{args}: {}", run.err);
    }

    #[track_caller]
    fn refuses(&self, args: &str, status: i32, words: &str) {
        let run = self.run(args);
        assert!(run.status == status && run.err.contains(words), "{args}: {}", run.err);
    }
}

#[test]
fn every_image_runs_and_takes_keys() {
    let folder = Folder::new();
    for extension in ["tap", "TZX", "wav", "sna", "z80", "rom", "bin", "elf"] {
        for target in [Target::Spectrum16, Target::Spectrum48] {
            folder.build(&format!("écho.{extension}"), target, ECHO);
            folder.shows(
                &format!("écho.{extension} --target {} --type zzX", target.name()),
                "okAAB^",
            );
        }
    }
    folder.build("echo.nex", Target::Next, ECHO);
    folder.shows(r"echo.nex --type z\b --type ←\c", "okAT^S");
    folder.write("a.out", &folder.read("écho.elf"));
    folder.shows("a.out", "ok");
    folder.build("high.bin", Target::Spectrum48, &ECHO.replace("0x5E00", "0xC000"));
    folder.shows("high.bin --origin 0xC000", "ok");
}

#[test]
fn cpm_images_use_the_terminal() {
    let folder = Folder::new();
    let source = " org 0x100\n ld c,1\n call 5\n inc a\n ld e,a\n ld c,2\n jp 5";
    for args in ["next.com", "next.elf", "next.bin --target cpm"] {
        folder.build(&args[..8], Target::Cpm, source);
        folder.shows(&format!("{args} --type a"), "ab");
    }
    folder.refuses("next.com --headless --target 48k", 1, "for CP/M");
}

#[test]
fn a_rom_loads_a_tape_quickly_or_by_pulses_and_typing_waits_for_it() {
    let folder = Folder::new();
    let length = assembled(ECHO).segments[0].bytes.len();
    let mut rom = assembled(&ROM.replace("LENGTH", &length.to_string())).segments.remove(0).bytes;
    rom.resize(0x3D00, 0);
    folder.write("basic.rom", &[&rom[..], &FONT].concat());
    for tape in ["echo.tap", "echo.tzx", "echo.wav"] {
        folder.build(tape, Target::Spectrum48, ECHO);
        let args = format!("{tape} --rom basic.rom --type z");
        folder.shows(&format!("{args} --frames 100"), "okA^");
        folder.shows(&format!("{args} --pulses"), "okA^");
        folder.refuses(
            &format!("{args} --pulses --headless --frames 500 --until okA^"),
            1,
            "no row",
        );
    }
    folder.write("dead.rom", &[0xF3, 0x76].repeat(0x2000));
    folder.refuses("echo.tap --headless --rom dead.rom", 1, "does not start a 48K BASIC");
    folder.refuses("echo.tap --headless --rom echo.tzx", 1, "echo.tzx: the file is mislabelled");
}

#[test]
fn a_screenshot_is_a_png_of_the_size_asked_for() {
    let folder = Folder::new();
    folder.build("echo.tap", Target::Spectrum48, ECHO);
    assert_eq!(folder.run("echo.tap --headless --screenshot a.png --scale 2").out, "");
    assert_eq!(folder.read("a.png")[12..24], *b"IHDR\0\0\x02\x80\0\0\x01\xE0");
    folder.refuses("echo.tap --headless --screenshot a.jpg", 2, "PNG");
}

#[test]
fn the_profile_names_routines_from_an_elf_file() {
    let folder = Folder::new();
    let source = " org 0x8000\nfirst: di\n ld b,100\nspin: djnz spin\nlast: ret";
    let table = concat!(
        "     T-states  share  routine\n",
        "         1295  98.4%  spin\n",
        "           11   0.8%  first\n",
        "           10   0.8%  last\n",
        "         1316 100.0%  total\n",
    );
    folder.build("a.elf", Target::Spectrum48, source);
    folder.build("a.tap", Target::Spectrum48, source);
    assert_eq!(folder.run("a.elf --headless --profile").err, table);
    assert_eq!(folder.run("a.tap --headless --profile --symbols a.elf").err, table);
}

#[test]
fn failures_name_their_cause_and_the_way_out() {
    let folder = Folder::new();
    folder.build("echo.tap", Target::Spectrum48, ECHO);
    if cfg!(target_os = "linux") {
        folder.refuses("echo.tap", 1, "--headless");
    }
    folder.refuses("echo.tap --headless --type é", 2, "no key for 'é'");
    folder.refuses("echo.tap --headless --until no", 1, "no row of the screen says `no`");
    folder.write("cut.tap", &folder.read("echo.tap")[..99]);
    folder.refuses("cut.tap --headless", 1, "cut.tap: the file is truncated");
    folder.write("rst.bin", &[0xD7]);
    folder.refuses("rst.bin --headless", 1, "0x0010");
    folder.refuses("rst.bin --headless", 1, "--rom");
    folder.write("game.szx", b"ZXST\x01\x04\x01\0\0\0\x02");
    folder.refuses("game.szx --headless", 1, "neither a program nor an image");
}

#[test]
fn a_program_that_needs_a_real_rom_is_stopped_and_its_screen_shown() {
    let folder = Folder::new();
    folder.build("peek.tap", Target::Spectrum48, " org 0x8000\n ld a,(0x1234)\n ret");
    let run = folder.run("peek.tap --headless");
    assert_eq!((run.status, run.out.trim()), (1, "Bytes: peek.tap"));
    assert!(run.err.contains("read 0x1234") && run.err.contains("--rom"), "{}", run.err);
}

#[test]
fn a_run_is_recorded_and_goes_on_from_its_snapshot() {
    let folder = Folder::new();
    folder.build("echo.tap", Target::Spectrum48, ECHO);
    for name in ["saved.z80", "saved.SNA"] {
        assert_eq!(
            folder.run(&format!(r"echo.tap --headless --type z\c --snapshot {name}")).out,
            ""
        );
        folder.shows(&format!(r"{name} --type x\c"), "okAB");
    }
    folder.run("echo.tap --headless --frames 50 --record a.wav");
    assert_eq!(folder.read("a.wav").len() / 200, 44_100 * 69_888 / 7_000_000);
    folder.run("echo.tap --headless --record a.gif --scale 2");
    assert_eq!(folder.read("a.gif")[..10], *b"GIF89a\x80\x02\xE0\x01");
    folder.refuses("echo.tap --headless --record a.mp4", 2, ".wav or .gif");
    folder.refuses("echo.tap --headless --snapshot a.szx", 2, ".z80 or .sna");
    folder.refuses("--headless --target cpm --snapshot a.z80", 2, "a 16K, a 48K or a 128K");
}
