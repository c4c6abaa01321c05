//! The Z80's readers, abstraction and prelude build the same graphs as the host's.

use std::collections::HashMap;

use fastrand::Rng;
use zxski_core::{
    compile::{Program, Style, compile, compile_term},
    machine::{self, Options, Transcript},
    notation::{Lang, ski::Env},
    term::prelude,
};
use zxski_emulator::Stop;
use zxski_z80_target::format::Target;

use crate::{
    one_of, seeds,
    session::{Session, rows},
};

/// Numbers graphs so that two get the same number if they unfold to the same tree.
struct Shapes<'a> {
    session: &'a Session,
    numbers: HashMap<String, usize>,
}

impl Shapes<'_> {
    fn of(&mut self, memory: &[u8], word: u16, seen: &mut HashMap<u16, usize>) -> usize {
        if let Some(&number) = seen.get(&word) {
            return number;
        }
        let shape = if word.is_multiple_of(2) {
            format!("atom {word}")
        } else if word_at(memory, word) != self.session.symbol("tag_number") {
            let parts = [word, word + 2].map(|at| self.of(memory, word_at(memory, at), seen));
            format!("{parts:?}")
        } else {
            self.number(memory, word_at(memory, word + 2))
        };
        let next = self.numbers.len();
        let number = *self.numbers.entry(shape).or_insert(next);
        seen.insert(word, number);
        number
    }

    /// The tests keep ski's numerals below the address of any name.
    fn number(&self, memory: &[u8], value: u16) -> String {
        if self.session.symbol("LANG_MSK") == 1 || value < 0x100 {
            return format!("number {value}");
        }
        let mut names = memory[value.into()..].split_inclusive(|letter| letter & 0x80 != 0);
        format!("name {:?}", names.next())
    }
}

fn word_at(memory: &[u8], at: u16) -> u16 {
    u16::from_le_bytes([memory[usize::from(at)], memory[usize::from(at) + 1]])
}

/// Types `line`, and holds its graph to `program`'s. If the host soon comes to the end of
/// `program`, the prompt must come to the same result by as many reductions.
fn check(session: &mut Session, line: &str, program: &Program) {
    let run_term = session.symbol("run_term");
    session.machine.set_breakpoint(run_term);
    let printed = session.press(&format!("{line}\n"));
    session.machine.clear_breakpoint(run_term);
    assert_eq!(session.stop, Stop::Breakpoint(run_term), "{line} gave {printed}");

    let (layout, mut host) = (session.built.layout(), vec![0; 0x10000]);
    let mut put = |at: u16, bytes: &[u8]| host[at.into()..][..bytes.len()].copy_from_slice(bytes);
    // The host has its names where the image's program would, and they may run on into the heap.
    assert!(program.names().len() < 256);
    put(session.symbol("variable_names"), program.names());
    put(layout.start(), &layout.load(program).unwrap());
    let root = word_at(&host, word_at(&host, session.symbol("KEEP")));
    let mut shapes = Shapes { session, numbers: HashMap::new() };
    let ours = shapes.of(session.machine.memory(), session.machine.registers().hl, &mut [].into());
    assert_eq!(ours, shapes.of(&host, root, &mut [].into()), "{line}");

    let (mut options, mut transcript) = (Options::default(), Transcript::default());
    options.max_steps = Some(2000);
    let report = machine::run(program, &options, &mut Limited(&mut transcript));
    if report.outcome.is_ok() {
        let printed = rows(&session.press(""));
        assert_eq!(printed[0].as_bytes(), transcript.results.trim_ascii_end(), "{line}");
        let count = format!("{} reduction", report.stats.reductions);
        assert!(printed[1].starts_with(&count), "{line} gave {printed:?}, not {count}");
    } else {
        let mut registers = session.machine.registers();
        registers.pc = session.symbol("recover");
        session.machine.set_registers(&registers);
        session.press("");
    }
}

/// A host that gives up on input, on output, and on a long result.
struct Limited<'a>(&'a mut Transcript);

impl machine::Host for Limited<'_> {
    fn write(&mut self, channel: machine::Channel, byte: u8) -> zxski_core::Result<()> {
        if channel == machine::Channel::Output || self.0.results.len() > 2000 {
            return Err(Options::default().out_of_steps());
        }
        self.0.write(channel, byte)
    }

    fn read(&mut self) -> zxski_core::Result<Option<u8>> {
        Err(Options::default().out_of_steps())
    }
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn prelude_name(random: &mut Rng) -> String {
    format!("${} ", pick(random, &prelude::names().collect::<Vec<_>>()))
}

fn msk_term(random: &mut Rng, size: u32) -> String {
    if size > 1 {
        let left = random.u32(1..size);
        let (open, close) = [("@", ""), ("(", ")"), (" @ ", ")"), ("(", "")][random.usize(..4)];
        return [open, &msk_term(random, left), &msk_term(random, size - left), close].concat();
    }
    match random.u32(..12) {
        0 => format!("{} ", random.u16(..32768) >> random.u32(..15)),
        1 => format!("#{} ", random.u32(..6)),
        2 => format!("'{}", random.char('!'..='~')),
        3 => random.lowercase().into(),
        4 => prelude_name(random),
        5 => one_of(random, "+-*/=<GPY").into(),
        _ => one_of(random, "SKIBCFJ").into(),
    }
}

const NAMES: [&str; 9] = ["x", "y", "z", "xy", "x'", "_1", "K", "Y", "M"];

fn ski_term(random: &mut Rng, size: u32) -> String {
    let name = pick(random, &NAMES);
    if size <= 1 {
        return match random.u32(..12) {
            0 => random.u32(..4).to_string(),
            1 => prelude_name(random),
            2..5 => one_of(random, "SKIBCWTRF+").into(),
            5..9 => pick(random, &NAMES[..3]).into(),
            _ => name.into(),
        };
    }
    let left = random.u32(1..size);
    match random.u32(..9) {
        0 => format!("({name}->{})", ski_term(random, size - 1)),
        1 => format!("(x -> y->{})", ski_term(random, size - 1)),
        2 => format!(
            "(\\{name} z{}{})",
            pick(random, &[".", " -> ", "\\y."]),
            ski_term(random, size)
        ),
        3..6 => format!("{}({})", ski_term(random, left), ski_term(random, size - left)),
        _ => format!("{} {}", ski_term(random, left), ski_term(random, size - left)),
    }
}

#[test]
fn every_name_of_the_prelude_unpacks_to_the_host_s_term() {
    for (style, lang) in [(Style::Msk, Lang::Msk), (Style::Ski, Lang::Ski)] {
        let mut session = Session::new(Target::Cpm, style);
        for line in prelude::names().map(|name| format!("${name}")) {
            check(&mut session, &line, &compile(&line, lang).unwrap());
        }
    }
}

#[test]
fn msk_is_read_as_on_the_host() {
    for (target, rounds) in [(Target::Cpm, 600), (Target::Spectrum48, 4)] {
        let mut session = Session::new(target, Style::Msk);
        for mut random in seeds(rounds).map(Rng::with_seed) {
            let size = random.u32(1..25);
            let line = msk_term(&mut random, size);
            check(&mut session, &line, &compile(&line, Lang::Msk).unwrap());
        }
    }
}

#[test]
fn ski_is_read_and_abstracted_as_on_the_host() {
    for (target, rounds) in [(Target::Cpm, 150), (Target::Spectrum48, 1)] {
        let mut session = Session::new(target, Style::Ski);
        for mut random in seeds(rounds).map(Rng::with_seed) {
            session.enter("!clear");
            let mut env = Env::default();
            for _ in 0..4 {
                let mut line = String::new();
                for _ in 0..random.u32(..3) {
                    let size = random.u32(..6);
                    let term = if size == 0 { String::new() } else { ski_term(&mut random, size) };
                    line += &format!("{} = {term}; ", pick(&mut random, &NAMES[3..]));
                }
                let size = random.u32(1..20);
                line += &ski_term(&mut random, size);
                if line.len() < 256 {
                    let program = compile_term(&env.parse(&line, Lang::Ski).unwrap()).unwrap();
                    check(&mut session, &line, &program);
                }
            }
        }
    }
}

#[test]
fn ski_refuses_the_lines_that_the_host_refuses() {
    let pieces = "x|y|K| | |(|(|)|)|->|\\|.|=|;|2|+|$t|$|'|/*|*/|//|-|x->|\\x.|x=";
    let pieces: Vec<_> = pieces.split('|').collect();
    let mut session = Session::new(Target::Cpm, Style::Ski);
    for mut random in seeds(1500).map(Rng::with_seed) {
        let line: String = (0..random.u32(1..7)).map(|_| pick(&mut random, &pieces)).collect();
        // The host takes the quotation marks off a pasted term.
        if line.trim().starts_with('\'') {
            continue;
        }
        session.enter("!clear");
        let rows = session.enter(&line);
        let refused = rows.first().is_some_and(|row| row.starts_with("Error at"));
        assert_eq!(refused, Env::default().read(&line, Lang::Ski).is_err(), "{line}: {rows:?}");
    }
}

#[test]
fn stepping_comes_to_the_same_result_by_as_many_reductions() {
    let mut session = Session::new(Target::Cpm, Style::Ski);
    for mut random in seeds(150).map(Rng::with_seed) {
        let line = ski_term(&mut random, 8);
        let (mut options, mut transcript) = (Options::default(), Transcript::default());
        options.max_steps = Some(40);
        let program = compile(&line, Lang::Ski).unwrap();
        let report = machine::run(&program, &options, &mut Limited(&mut transcript));
        if report.outcome.is_ok() && line.len() < 250 {
            let steps = report.stats.reductions as usize;
            session.press(&format!("!step {line}"));
            let printed = rows(&session.press(&format!("\n{}", " ".repeat(steps))));
            assert_eq!(printed.len(), steps + 3, "{line} gave {printed:?}");
            assert_eq!(printed[steps].as_bytes(), transcript.results.trim_ascii_end(), "{line}");
        }
    }
}
