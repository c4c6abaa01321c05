//! Random keys, on RAM that starts as junk: the prompt comes back, and keeps to its memory map.

use fastrand::Rng;
use zxski_core::compile::Style;
use zxski_emulator::Stop;
use zxski_z80_target::{Built, Options, format::Target};

use crate::{
    one_of, seeds,
    session::{FRAME, Session, TARGETS},
};

const MSK: &str =
    "@|@|@@|@@@|@@@|(|)|S|K|I|B|C|F|J|Y|@Y|G|P|+|-|*|/|=|<|#3|#900|7|0|x|'|$fact|$allsk|@@SII";
const SKI: &str = "(|)|(x->x x)|(f->x->f(f x))|(x->x x x)|x->|\\x y.|x |y |f |x=|f=|;|S|K|I|W|+|2 |9 |$fact |$allsk ";
const COMMANDS: &str = "!step|!step|!ls|!help|!clear|!prelude|!";

/// Some keys, of which most belong to the notation.
fn keys(random: &mut Rng, style: Style) -> String {
    let piece = |random: &mut Rng, pieces: &'static str| {
        random.choice(pieces.split('|').collect::<Vec<_>>()).unwrap()
    };
    let mut keys = String::new();
    if random.u32(..8) == 0 {
        keys = [piece(random, COMMANDS), piece(random, "\n| ")].concat();
    }
    for _ in 0..random.u32(1..12) {
        match random.u32(..16) {
            0 => keys.push(random.char(' '..='~')),
            1 => keys.push(one_of(random, "←→↑↓\x07\x08\n")),
            _ => keys += piece(random, if style == Style::Msk { MSK } else { SKI }),
        }
    }
    keys + "\n"
}

/// The addresses that the image may write to. Of its own bytes, those are its variables.
fn writable(session: &Session, style: Style) -> Vec<bool> {
    let at = |name| usize::from(session.symbol(name));
    let marks = |name| at("MARKS") + at(name) / 256 * 8;
    let mut ranges = vec![
        at("LINE")..at("STACK_TOP"),
        at("HEAP_START")..at("HEAP_END"),
        marks("HEAP_START")..marks("HEAP_END") + 8,
    ];
    if at("TARGET_CPM") == 0 {
        ranges.push(at("PIXELS")..at("SCREEN_END"));
    } else {
        // The first call, and an interrupt that comes before it ends, use the stack that CP/M gave.
        ranges.push(0xFFF0..0xFFFE);
    }
    // These bytes of code are variables, and this is how many each has.
    for (name, bytes) in [
        ("interrupts_in_call", 1),
        ("interrupts_at_exit", 1),
        ("young_page", 1),
        ("traced_word", 2),
        ("next_link", 2),
        ("first_corrected", 2),
        ("cells_to_correct", 2),
    ] {
        let start = session.built.assembly().symbol(name).map(usize::from);
        ranges.extend(start.map(|start| start..start + bytes));
    }
    if style == Style::Ski {
        ranges.push(at("DEFINITIONS")..at("DEFINITIONS_END"));
    }
    let mut options = Options::new(session.built.target());
    options.listing = true;
    let built = Built::prompt(style, &options).unwrap();
    let address = |line: &str| usize::from_str_radix(&line[..4], 16).unwrap();
    let has_text = |line: &&str| line.len() > "0000  00 00 00 00".len();
    let lines: Vec<_> = built.assembly().listing.lines().filter(has_text).collect();
    ranges.extend(lines.windows(2).filter_map(|pair| {
        let mut words = pair[0].split(';').next()?.split_whitespace();
        let is_data = words.any(|word| ["db", "dw", "ds"].contains(&word));
        is_data.then(|| address(pair[0])..address(pair[1]))
    }));
    let mut writable = vec![false; 0x10000];
    ranges.into_iter().flatten().for_each(|address| writable[address] = true);
    writable
}

fn hammer(target: Target, style: Style, seed: u64) {
    let (mut random, mut session) = (Rng::with_seed(seed), Session::on_junk(target, style, seed));
    // A Next has eight times the T-states to emulate in each frame of typing.
    let (lines, frames) = match target {
        Target::Cpm => (150, 30),
        Target::Next => (3, 8 * 300),
        _ => (20, 300),
    };
    let context = |session: &Session| format!("{target:?}, seed {seed}: {}", session.printed);
    for _ in 0..lines {
        session.printed.clear();
        session.machine.type_text(&keys(&mut random, style)).unwrap();
        let came_back = (0..20).any(|_| {
            let waits = session.run(frames * FRAME);
            if !waits {
                session.machine.press_break();
            }
            waits
        });
        assert!(came_back, "{}", context(&session));
        if session.stop == Stop::Exited && target == Target::Cpm {
            break;
        }
        assert!(matches!(session.stop, Stop::Budget | Stop::NeedsInput), "{}", context(&session));
    }

    // Ctrl-C at an empty prompt leaves CP/M, which is no fault.
    session.press("?\x03");
    if session.stop != Stop::Exited {
        let sum = if style == Style::Msk { "@@@+I4200 54" } else { "2 + 4252" };
        session.press(&format!("{sum}\n{}", " ".repeat(20)));
        assert!(session.printed.contains("\n4254\n"), "{}", context(&session));
    }
    assert!(session.stop != Stop::Exited || target == Target::Cpm);
    let writable = writable(&session, style);
    let stray: Vec<_> =
        session.machine.written().filter(|&at| !writable[usize::from(at)]).collect();
    assert!(stray.is_empty(), "{target:?}, seed {seed}: wrote to {stray:04X?}");
    // The stack has room to spare: it never came near the page below it.
    let floor = session.symbol("HISTORY") + 256;
    assert!(!session.machine.written().any(|at| (floor..floor + 8).contains(&at)));
}

#[test]
fn msk_takes_any_keys() {
    seeds(1).for_each(|seed| TARGETS.into_iter().for_each(|on| hammer(on, Style::Msk, seed)));
}

#[test]
fn ski_takes_any_keys() {
    seeds(1).for_each(|seed| TARGETS.into_iter().for_each(|on| hammer(on, Style::Ski, seed)));
}
