//! Random tapes: BASIC loaders as people write them, with some mistakes, and the code that they call.

use fastrand::Rng;
use zxski_emulator::Model;

pub struct Case {
    pub model: Model,
    pub tape: Vec<u8>,
    /// Where each piece of code starts, and the key that it waits for.
    pub entries: Vec<(u16, Option<char>)>,
    pub listing: String,
}

/// KSTATE, SEED and FRAMES, which depend on how long the tape took.
pub fn depends_on_time(address: u16) -> bool {
    matches!(address, 0x5C00..0x5C08 | 0x5C76..0x5C7B)
}

/// The keywords that are used here, in an order in which none is part of a later one.
#[rustfmt::skip]
const KEYWORDS: [(&str, u8); 35] = [
    ("RANDOMIZE", 0xF9), ("SCREEN$", 0xAA), ("INVERSE", 0xDD), ("BORDER", 0xE7), ("BRIGHT", 0xDC),
    ("PRINT", 0xF5), ("PAPER", 0xDA), ("FLASH", 0xDB), ("CLEAR", 0xFD), ("PAUSE", 0xF2),
    ("GO TO", 0xEC), ("LOAD", 0xEF), ("CODE", 0xAF), ("PEEK", 0xBE), ("POKE", 0xF4), ("OVER", 0xDE),
    ("STOP", 0xE2), ("CHR$", 0xC2), ("BEEP", 0xD7), ("PLOT", 0xF6), ("USR", 0xC0), ("VAL", 0xB0),
    ("NOT", 0xC3), ("SGN", 0xBC), ("INT", 0xBA), ("INK", 0xD9), ("CLS", 0xFB), ("REM", 0xEA),
    ("LET", 0xF1), ("RUN", 0xF7), ("TAB", 0xAD), ("BIN", 0xC4), ("NEW", 0xE6), ("AT", 0xAC), ("PI", 0xA7),
];

/// Text with keywords, in which `#` and a value stand for a number's hidden five bytes, and `@` and
/// a value for the same in floating point.
fn tokenise(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some((keyword, code)) = KEYWORDS.iter().find(|keyword| text.starts_with(keyword.0)) {
            bytes.push(*code);
            text = &text[keyword.len()..];
        } else if let Some((value, rest)) =
            text.strip_prefix(['#', '@']).and_then(|t| t.split_once('|'))
        {
            let value: u16 = value.parse().expect("a number");
            let [low, high] = value.to_le_bytes();
            bytes.push(0x0E);
            if first == '#' || value == 0 {
                bytes.extend([0, 0, low, high, 0]);
            } else {
                let shift = u32::from(value).leading_zeros();
                bytes.push(160 - shift as u8);
                bytes.extend((u32::from(value) << shift & 0x7FFF_FFFF).to_be_bytes());
            }
            text = rest;
        } else {
            bytes.push(first as u8);
            text = &text[first.len_utf8()..];
        }
    }
    bytes
}

struct Generator {
    random: Rng,
    case: Case,
    /// Free memory for code, above the RAMTOP that most loaders set.
    next_address: u16,
    variables: Vec<char>,
}

impl Generator {
    fn one_in(&mut self, n: u8) -> bool {
        self.random.u8(..n) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// One of the ways to write `n`.
    fn number(&mut self, n: u16) -> String {
        let part = self.random.u16(..=n);
        match (self.random.u8(..24), n) {
            (0..4, _) => format!("VAL\"{n}\""),
            (4, _) => format!("VAL\"{part}+{}\"", n - part),
            (5, _) => format!("({}+{})", self.number(part), self.number(n - part)),
            (6, ..1000) => format!("({} - {})", self.number(n + part), self.number(part)),
            (7, _) => {
                format!("({}*{}+{})", self.number(n / 256), self.number(256), self.number(n % 256))
            }
            (8, _) => format!("0#{n}|"),
            (9, _) => format!("{n}@{n}|"),
            (10, _) => format!("BIN{n:b}#{n}|"),
            (11, _) if n.is_multiple_of(1000) => format!("VAL\"{}e3\"", n / 1000),
            (12..16, 0) => "NOTPI".into(),
            (12..16, 1) => "SGNPI".into(),
            (12..16, 3) => "INTPI".into(),
            (12..16, 0x61..0x7B) => format!("CODE\"{}\"", char::from(n as u8)),
            (16, _) => format!("\x10\x02 {n}#{n}|"),
            _ => format!("{n}#{n}|"),
        }
    }

    fn number_below(&mut self, limit: u16) -> String {
        let n = self.random.u16(..limit) + u16::from(self.one_in(60));
        self.number(n)
    }

    /// Mostly a system variable, which must not be one of those that depend on time.
    fn address(&mut self) -> u16 {
        let address = match self.random.u8(..8) {
            0 => self.random.u16(..),
            1 => self.random.u16(0x5C00..0x5E00).max(0x5C7B),
            2..5 => {
                self.pick(&[0x5C48, 0x5C8D, 0x5C8E, 0x5C8F, 0x5C91, 0x5C6A, 0x5C09, 0x5C7B, 0x5C36])
            }
            _ => self.random.u16(0x5C08..0x5CCB),
        };
        if depends_on_time(address) { 0x5C8D } else { address }
    }

    fn any_address(&mut self) -> String {
        let address = self.address();
        self.number(address)
    }

    fn colour(&mut self) -> String {
        let (keyword, values): (_, &[u16]) = self.pick(&[
            ("INK", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9][..]),
            ("PAPER", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
            ("FLASH", &[0, 1, 8]),
            ("BRIGHT", &[0, 1, 8]),
            ("INVERSE", &[0, 1]),
            ("OVER", &[0, 1]),
        ]);
        let value = self.pick(values) + u16::from(self.one_in(40));
        format!("{keyword}{}", self.number(value))
    }

    /// Letters, and now and then a control code, a graphic or a keyword.
    fn text(&mut self, most: usize) -> String {
        let is_odd = self.one_in(3);
        let character = |_| match self.random.u8(..if is_odd { 12 } else { 8 }) {
            0 => " ".into(),
            1..8 => self.random.lowercase().to_string(),
            8 => self
                .pick(&["\x10\x03", "\x11\x05", "\x14\x01", "\x16\x05\x07", "\x17\x09\0"])
                .into(),
            9 => self.pick(&["\x06", "\x08", "\0", "\x7F", "\x1F"]).into(),
            _ => char::from(self.random.u8(0x80..)).to_string(),
        };
        (0..most).map(character).collect()
    }

    fn print(&mut self) -> String {
        let mut text = String::from("PRINT");
        for n in 0..self.random.u8(..5) {
            if n > 0 {
                text += self.pick(&[";", ";", ",", "'", ";;"]);
            }
            let length = self.random.usize(..20);
            text += &match self.random.u8(..12) {
                0 | 1 => format!("AT{},{}", self.number_below(20), self.number_below(32)),
                2 => format!("TAB{}", self.number_below(70)),
                3 | 4 => self.colour(),
                5 => format!("{}{}", self.pick(&["", "-"]), self.number_below(60_000)),
                6 => format!("CHR${}", self.number_below(256)),
                7 => format!("PEEK{}", self.any_address()),
                8 if !self.variables.is_empty() => self.pick(&self.variables.clone()).into(),
                9 => "\"a\"\"b\"".into(),
                _ => format!("\"{}\"", self.text(length)),
            };
        }
        text + self.pick(&["", "", "", ";", ","])
    }

    fn variable(&mut self) -> char {
        let letter = self.pick(&['a', 'b', 'x']);
        self.variables.push(letter);
        letter
    }

    /// A statement that neither loads nor calls.
    fn statement(&mut self) -> String {
        match self.random.u8(..40) {
            0..9 => self.colour(),
            9..12 => format!("BORDER{}", self.number_below(8)),
            12..15 => "CLS".into(),
            15..25 => self.print(),
            25 | 26 => {
                format!("POKE23739#23739|,{}", self.pick(&["111#111|", "VAL\"111\"", "244#244|"]))
            }
            27 | 28 => format!("POKE{},{}", self.any_address(), self.number_below(256)),
            29 | 30 => {
                format!("POKE{}+16384#16384|,{}", self.number_below(6912), self.number_below(256))
            }
            31 => format!("PAUSE1#1|+{}", self.number_below(5)),
            32 | 33 => format!("LET{}={}", self.variable(), self.number_below(999)),
            34 => format!("RANDOMIZE{}", self.number_below(3)),
            35 => String::new(),
            36 if self.one_in(3) => {
                self.pick(&["BEEP1#1|,1#1|", "PLOT1#1|,1#1|", "STOP", "NEW", "CLEAR"]).into()
            }
            37 if self.one_in(3) => {
                format!("{}{}", self.pick(&["GO TO", "RUN"]), self.number_below(90))
            }
            38 if self.one_in(3) => "REM:CLS".into(),
            _ => self.colour(),
        }
    }

    /// Code that shows on the screen what it finds, and the key that it waits for.
    fn code(&mut self) -> (Vec<u8>, Option<char>) {
        let (mut code, mut key) = (Vec::new(), None);
        for _ in 0..self.random.u8(1..5) {
            let ([low, high], byte) = (self.address().to_le_bytes(), self.random.u8(..));
            match self.random.u8(..16) {
                0..3 => code.extend([0x3A, low, high]), // ld a,(address)
                3 => code.extend([0x3E, byte, 0x32, low, high]), // ld (address),byte
                4 => code.extend([0x01, byte, low]),    // ld bc,nn
                5 => code.extend([0xFB, 0x76]),         // ei : halt
                6 => code.extend([0x21, byte % 28, 0, 0x39, 0x7E]), // ld a,(sp+n)
                7 if self.one_in(3) => code.extend([0x3A, byte, low % 64]), // a byte of the ROM
                8 if self.one_in(3) => code.push(self.pick(&[0xF3, 0xD9, 0xD7, 0xC7])),
                9 => code.extend([0x3E, byte % 8, 0xD3, 0xFE]), // the border
                10 if key.is_none() => {
                    let keys: Vec<char> = "aqzAQZ059 \n!@_\"+=*?£\x07\x08←↓↑→".chars().collect();
                    key = Some(self.pick(&keys));
                    // ld hl,FLAGS : ei : bit 5,(hl) : jr z,$-2 : res 5,(hl)
                    code.extend([0x21, 0x3B, 0x5C, 0xFB, 0xCB, 0x6E, 0x28, 0xFC, 0xCB, 0xAE]);
                    // ld b,15 : halt : djnz $-1 : ld a,(LAST_K)
                    code.extend([0x06, 15, 0x76, 0x10, 0xFD, 0x3A, 0x08, 0x5C]);
                }
                _ => code.extend([0x3E, byte]),
            }
            code.extend([0x32, self.random.u8(..), self.random.u8(0x40..0x5B)]);
        }
        code.extend(if self.one_in(8) { &[0xF3, 0x76][..] } else { &[0xC9] });
        (code, key)
    }

    fn block(&mut self, flag: u8, data: &[u8]) {
        let sum = data.iter().fold(flag, |sum, byte| sum ^ byte) ^ u8::from(self.one_in(120));
        self.case.tape.extend((data.len() as u16 + 2).to_le_bytes());
        self.case.tape.extend([&[flag], data, &[sum]].concat());
    }

    fn file(&mut self, kind: u8, name: &str, parameters: [u16; 2], data: &[u8]) {
        let mut header = vec![kind];
        header.extend(name.chars().map(|c| c as u8).chain([b' '; 10]).take(10));
        header.extend(
            [data.len() as u16, parameters[0], parameters[1]].map(u16::to_le_bytes).concat(),
        );
        self.block(0, &header);
        self.block(0xFF, data);
    }

    /// Sometimes puts on the tape a file or a block that a loader may have to pass.
    fn stray(&mut self) {
        let (kind, name) = (self.random.u8(..5), self.text(6));
        match self.random.u8(..12) {
            0 | 1 => self.file(kind, &name, [0x5000, 0x8000], b"stray"),
            2 => self.block(kind, b"a block with no header, and longer than one"),
            _ => {}
        }
    }

    /// The start of a `LOAD`, which asks for this name or for any.
    fn load(&mut self, name: &str) -> String {
        format!("LOAD\"{}\"", if self.one_in(3) { name } else { "" })
    }

    /// Adds some code to the tape, and gives the statements that load and call it.
    fn load_and_call(&mut self) -> [String; 2] {
        let length = self.random.usize(..12);
        let ((code, key), name, at) = (self.code(), self.text(length), self.next_address);
        self.next_address = at.saturating_add(100);
        self.case.entries.push((at, key));
        self.stray();
        let is_moved = self.one_in(4);
        self.file(3, &name, [if is_moved { 0x4000 } else { at }, 0x8000], &code);
        let mut load = self.load(&name) + "CODE";
        if is_moved {
            load += &self.number(at);
            if self.one_in(2) {
                let room = self.pick(&[0, 1, 99, code.len() as u16, code.len() as u16]);
                load += &format!(",{}", self.number(room));
            }
        }
        let call = match self.random.u8(..4) {
            0 => self.print() + ";",
            1 => format!("LET{}=", self.variable()),
            _ => "RANDOMIZE".into(),
        };
        [load, format!("{call}USR{}", self.number(at))]
    }

    /// Adds a program to the tape, and after it the files that it loads.
    fn program(&mut self, name: &str) {
        let before = std::mem::take(&mut self.case.tape);
        let mut statements = Vec::new();
        if !self.one_in(5) {
            statements.push(format!("CLEAR{}", self.number(self.next_address - 1)));
            self.variables.clear();
        }
        for _ in 0..self.random.u8(1..3) {
            (0..self.random.u8(..5)).for_each(|_| statements.push(self.statement()));
            if self.one_in(6) {
                let screen: Vec<u8> = (0..6912).map(|_| self.random.u8(..)).collect();
                self.file(3, "picture", [0x8000, 0x8000], &screen);
                statements.push(self.load("picture") + "SCREEN$");
            }
            let [load, call] = self.load_and_call();
            statements.push(load);
            (0..self.random.u8(..2)).for_each(|_| statements.push(self.statement()));
            statements.push(call);
        }
        (0..self.random.u8(..3)).for_each(|_| statements.push(self.statement()));
        if self.one_in(6) {
            statements.push(self.load("second"));
            self.variables.clear();
            self.program("second");
        }
        let (mut program, mut rest) = (Vec::new(), &statements[..]);
        for number in (10u16..).step_by(10) {
            let Some((line, after)) =
                rest.split_at_checked(self.random.usize(..4).min(rest.len().max(1) - 1) + 1)
            else {
                break;
            };
            let text = tokenise(&(line.join(":") + "\r"));
            program.extend(
                [&number.to_be_bytes()[..], &(text.len() as u16).to_le_bytes(), &text].concat(),
            );
            self.case.listing += &format!("  {number} {}\n", line.join(": ").escape_debug());
            rest = after;
        }
        let (files, length) =
            (std::mem::replace(&mut self.case.tape, before), program.len() as u16);
        if self.one_in(8) {
            program.extend(b"\x61\0\0\x07\0\0");
        }
        let start = if self.one_in(10) {
            self.pick(&[11, 20, 9999, 0x8000])
        } else {
            self.random.u16(..=10)
        };
        self.stray();
        self.file(0, name, [start, length], &program);
        self.case.tape.extend(files);
    }
}

pub fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let model = if random.u8(..6) == 0 { Model::Spectrum16 } else { Model::Spectrum48 };
    let next_address = match random.u8(..6) {
        // These leave BASIC barely enough room, or too little.
        0 => random.u16(23_950..24_300),
        1 if model == Model::Spectrum48 => random.u16(64_000..64_900),
        2 => 30_000,
        _ => random.u16(25_000..if model == Model::Spectrum16 { 32_500 } else { 60_000 }),
    };
    let case = Case { model, tape: Vec::new(), entries: Vec::new(), listing: String::new() };
    let mut generator = Generator { random, case, next_address, variables: Vec::new() };
    let name = generator.text(8);
    generator.program(&name);
    generator.case
}
