//! The assembler, from text to bytes. pasmo 0.5.3 gives the same bytes for every source here.

use zxski_z80_target::assembler::{Assembly, Error, Segment, assemble, flatten};

fn assemble_files(files: &[(&str, &str)], listing: bool) -> Result<Assembly, Error> {
    let lookup = |name: &str| files.iter().find(|file| file.0 == name).map(|file| file.1);
    assemble(files[0].0, &lookup, listing)
}

fn assemble_text(text: &str) -> Result<Assembly, Error> {
    assemble_files(&[("main.asm", text)], false)
}

/// Sources, with ` / ` between lines, and their bytes.
const PROGRAMS: &[(&str, &str)] = &[
    ("nop / LD A,B / ldir / ex af,af' / ex (sp),iy / im 2 / rst 0x38", "0078EDB008FDE3ED5EFF"),
    ("ld (ix-128),255 / ld h,(iy+127) / ld (ix),l / ld a,-1", "DD3680FFFD667FDD75003EFF"),
    ("ld ixh,ixl / ld a,iyl / add a,ixh / dec iyh / sll b", "DD65FD7DDD84FD25CB30"),
    ("ld hl,(1) / ld de,(1) / ld (1),ix / ld sp,1 / ld a,(de)", "2A0100ED5B0100DD2201003101001A"),
    ("bit 7,(ix+1) / res 0,a / rl (hl) / add iy,iy / sbc hl,sp", "DDCB017ECB87CB16FD29ED72"),
    ("jp c,1 / call m,1 / ret po / jp (ix) / jr nc,$ / djnz $+129", "DA0100FC0100E0DDE930FE107F"),
    ("in a,(254) / in c,(c) / out (c),a / push af / pop iy", "DBFEED48ED79F5FDE1"),
    ("ld b,(1+2)*3 / and (1) | 2 / ld a,0+(1) / and ~0x80", "0609E6033E01E67F"),
    ("db 42, 0x2a, $2A, #2a, 2Ah, %101010, 0b101010, 101010b, '*'", "2A2A2A2A2A2A2A2A2A"),
    (r#"db "a;\n\x41\101\"", 'it''s\', "a"+1, """#, "613B0A414122697427735C62"),
    ("dw -1+2, high 0x12FF+1, 1+2<<3, 1 | 2 & 4, not 0 + 1", "FDFF130011000100FEFF"),
    ("dw 1<2, -1<2, 1<<16, 7 mod 4, 3 xor 1 or 4, !5, 9/2", "FFFF010000000300060000000400"),
    ("db 0 && missing, 1 || 1/0, 0 ? 1 : 0 ? 2 : 3", "00FF03"),
    ("org 4 / dw $,$ / ds ($ + 1) & 1 / ds 2,0xAA / defm 'x'", "0400040000AAAA78"),
    ("size equ last-first / first: db size, later / last: / later equ 9", "0209"),
    ("n defl 0 / rept 3 / db n / n defl n+2 / endm / rept 2,k / db k / endm", "0002040001"),
    ("if 0 / if 1 / db 1 / else / db 2 / endif / else / db 3 / endif", "03"),
    ("ifdef n / db 1 / endif / ifndef n / n equ 2 / endif / ifdef n / db n / endif", "02"),
    ("one: jr _x / _x: nop / two: jr _x / nop / _x: nop", "18000018010000"),
    ("spin macro / _x: jr _x / endm / top: jr _x / spin / spin / _x: nop", "180418FE18FE00"),
    (
        "skip macro op / local over / jr over / op / over: / endm / skip nop / skip halt",
        "180100180176",
    ),
    ("twice macro x, y / db x*2, y / endm / twice 1+2, 'a'", "0561"),
    ("down macro n / if n / db n / down n-1 / endif / endm / down 3", "030201"),
    ("word macro name / do_##name: dw do_##name / endm / nop / word dup / dw do_dup", "0001000100"),
    ("fill macro n, x / rept n / db x / endm / endm / fill 2, 7 / fill 0, 8", "0707"),
];

/// Sources, and the line, the column and some words of their errors.
const FAULTS: &[(&str, usize, usize, &str)] = &[
    ("jr far / ds 128 / far:", 1, 4, "not 128"),
    ("back: ds 127 / djnz back", 2, 6, "not -129"),
    ("x: nop / x: nop", 2, 1, "`x` is defined twice"),
    ("x equ 1 / x defl 1", 2, 1, "defined twice"),
    ("jp nowhere", 1, 4, "`nowhere` is not defined"),
    ("one: jr _x / k equ 1 / _x:", 1, 9, "this scope"),
    ("go macro to / jr to / endm / _x: go _x", 4, 8, "called at main.asm:4"),
    ("ld a,256", 1, 6, "does not fit in a byte"),
    ("dw 65536", 1, 4, "16 bits"),
    ("ld a,(ix+128)", 1, 10, "displacement"),
    ("ld a,(1+2)*3", 1, 6, "looks like an address"),
    ("ld h,ixl", 1, 1, "no form"),
    ("ld ixh,(ix+1)", 1, 1, "no form"),
    ("ld (hl),(hl)", 1, 1, "no form"),
    ("add ix,hl", 1, 1, "no form"),
    ("jr po,$", 1, 1, "no form"),
    ("cp (3)", 1, 1, "no form"),
    ("bit 8,a", 1, 5, "0 to 7"),
    ("rst 9", 1, 5, "multiple of 8"),
    ("dw 2*-1", 1, 6, "brackets"),
    ("dw 3&1", 1, 5, "space after"),
    ("dw 1/0", 1, 5, "division by zero"),
    ("dw 1<<32", 1, 5, "31 places"),
    ("db 'é', ^", 1, 9, "stray character"),
    ("db \"open", 1, 4, "not closed"),
    ("rett", 1, 1, "no instruction"),
    ("p: nop", 1, 1, "reserved"),
    ("dw x / x equ y / y equ 5", 1, 4, "refers forward too"),
    ("ds n / n equ 2", 1, 4, "needed now"),
    ("org 5 / dw 1 / org 4 / dw 2", 4, 1, "overlaps earlier bytes at 0x0005"),
    ("org 0xFFFF / nop / nop", 3, 1, "past 0xFFFF"),
    ("if 1 / .error it's too big / endif", 2, 1, "it's too big"),
    ("if 1 / nop", 1, 1, "no `endif`"),
    ("if 1 / else / else / endif", 3, 1, "no `if`"),
    ("rept 2 / nop", 1, 1, "no `endm`"),
    ("one macro x / endm / one 1,2", 3, 7, "no parameter"),
    ("loop macro / loop / endm / loop", 2, 1, "nest more than"),
    ("grow macro x / grow x+x / endm / grow 1", 2, 8, "expands to more than"),
    ("rept 60000 / rept 60000 / endm / endm", 2, 1, "expands to more than"),
    ("include \"main.asm\"", 1, 9, "includes nest"),
    ("include \"gone.asm\"", 1, 9, "no file \"gone.asm\""),
];

fn lines(source: &str) -> String {
    source.replace(" / ", "\n")
}

#[test]
fn programs_give_their_bytes() {
    for (source, expected) in PROGRAMS {
        let assembly = assemble_text(&lines(source)).unwrap_or_else(|e| panic!("{source}: {e}"));
        let bytes = assembly.segments.iter().flat_map(|segment| &segment.bytes);
        let hex: String = bytes.map(|byte| format!("{byte:02X}")).collect();
        assert_eq!(hex, *expected, "{source}");
    }
}

#[test]
fn faults_have_their_place() {
    for &(source, line, column, words) in FAULTS {
        let error = assemble_text(&lines(source)).expect_err(source);
        assert!(error.message.contains(words), "{source}: {error}");
        assert_eq!((error.line, error.column), (line, column), "{source}: {error}");
    }
}

#[test]
fn deep_brackets_are_refused() {
    let error = assemble_text(&format!("dw {}1", "(".repeat(100_000))).unwrap_err();
    assert!(error.message.contains("too deeply"));
}

#[test]
fn segments_rise_and_symbols_leave_out_locals() {
    let source = "org 0xFFFF / top: db 1 / org 8 / size equ 2 / n defl 1 / base: db 2 / _x: \
                  / org 9 / db 3";
    let assembly = assemble_text(&lines(source)).unwrap();
    let low = Segment { address: 8, bytes: vec![2, 3] };
    assert_eq!(assembly.segments, [low, Segment { address: 0xFFFF, bytes: vec![1] }]);
    let labels: Vec<_> = assembly.labels.iter().map(|s| (s.name.as_str(), s.value)).collect();
    assert_eq!(labels, [("top", 0xFFFF), ("base", 8)]);
    assert_eq!((assembly.constants.len(), assembly.symbol("size")), (1, Some(2)));
}

#[test]
fn an_error_names_the_included_file() {
    let files = [("main.asm", "nop\ninclude \"b.asm\"\nnop"), ("b.asm", "\n\tjp gone")];
    let error = assemble_files(&files, false).unwrap_err();
    assert_eq!(error.to_string(), "b.asm:2:5: `gone` is not defined");
}

#[test]
fn the_listing_shows_addresses_bytes_and_expansions() {
    let source =
        "put macro x / ld a,x ; load / endm / org 0x8000 / go: put 7 / db \"hello\" / ds 99";
    let listing = assemble_files(&[("main.asm", &lines(source))], true).unwrap().listing;
    let expected = "\
0000                put macro x
8000                org 0x8000
8000                go: put 7
8000  3E 07       + ld a,7 ; load
8002  68 65 6C 6C   db \"hello\"
8006  6F
8007  00 00 00 00   ds 99
";
    assert_eq!(listing, expected);
}

#[test]
fn flattening_joins_files_in_the_spelling_of_pasmo() {
    let lookup = |name: &str| {
        Some(if name == "a" { " ifndef x\n include \"b\"\n endif" } else { " db 0b11 ; 0b11" })
    };
    let flat = " if ! defined x\n ; include \"b\"\n db 0x3 ; 0b11\n endif\n";
    assert_eq!(flatten("a", &lookup).unwrap(), flat);
}

/// Splices pieces of the sources above into each other. Whatever comes of it has a place or gives
/// sound segments, and means the same when flattened.
#[test]
fn mutated_sources_never_panic() {
    let times = std::env::var("ZXSKI_FUZZ").map_or(1, |n| n.parse().expect("a multiplier"));
    let faults = FAULTS.iter().filter(|fault| !fault.3.starts_with("expands"));
    let seeds = PROGRAMS.iter().map(|program| program.0).chain(faults.map(|fault| fault.0));
    let seeds: Vec<Vec<char>> = seeds.map(|seed| lines(seed).chars().collect()).collect();
    let mut random = fastrand::Rng::with_seed(80);
    let mut assembled = 0;
    for _ in 0..5000 * times {
        let mut text = random.choice(&seeds).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let donor = random.choice(&seeds).unwrap();
            let (from, at) = (random.usize(..donor.len()), random.usize(..=text.len()));
            let piece = donor[from..].iter().take(random.usize(..12)).copied();
            text.splice(at..text.len().min(at + random.usize(..6)), piece);
        }
        let text: String = text.into_iter().collect();
        match assemble_files(&[("main.asm", &text)], true) {
            Ok(assembly) => {
                assembled += 1;
                assert!(assembly.segments.iter().all(|segment| segment.end() <= 0x10000));
                let flat = flatten("main.asm", &|_| Some(&text)).unwrap();
                assert_eq!(assemble_text(&flat).unwrap().segments, assembly.segments, "{text}");
            }
            Err(error) => assert!(error.line <= text.lines().count(), "{text}: {error}"),
        }
    }
    assert!(assembled > 50, "only {assembled} mutants assembled");
}
