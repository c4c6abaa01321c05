//! Loading a tape with no BASIC ROM, by doing what its BASIC loader says.

use crate::reader::{Reader, word};
use crate::{Error, Machine, screen, tape::is_header};

const SCREEN: u8 = 0xAA;
const CODE: u8 = 0xAF;
const VAL: u8 = 0xB0;
const USR: u8 = 0xC0;
const INK: u8 = 0xD9;
const PAPER: u8 = 0xDA;
const FLASH: u8 = 0xDB;
const BRIGHT: u8 = 0xDC;
const BORDER: u8 = 0xE7;
const REM: u8 = 0xEA;
pub(super) const LOAD: u8 = 0xEF;
const LET: u8 = 0xF1;
const PAUSE: u8 = 0xF2;
const POKE: u8 = 0xF4;
const PRINT: u8 = 0xF5;
const RANDOMIZE: u8 = 0xF9;
const CLS: u8 = 0xFB;
const CLEAR: u8 = 0xFD;
/// Follows a number's digits, and is followed by its value in five bytes.
const NUMBER: u8 = 0x0E;

/// Where BASIC keeps its program.
const PROG: u16 = 0x5CCB;
/// How far below `CLEAR`'s address BASIC's stack reaches while it loads and calls.
pub(super) const STACK_DEPTH: u16 = 24;

/// A header block, and the data of the block after it.
struct File<'a> {
    kind: u8,
    /// A program's first line, or code's address.
    start: u16,
    /// A program's length without its variables.
    program_length: usize,
    data: &'a [u8],
}

fn needs_rom(why: impl Into<String>) -> Error {
    Error::NeedsRom(why.into())
}

/// Pairs up blocks, each of which has its flag and its checksum.
fn files<'a>(blocks: &[&'a [u8]]) -> Result<Vec<File<'a>>, Error> {
    let file = |pair: &[&'a [u8]]| match *pair {
        [header, [0xFF, data @ .., _]] if is_header(header) => {
            let (promised, found) = (usize::from(word(header, 12)), data.len());
            if promised != found {
                let what = format!("a header promises {promised} bytes, and its block has {found}");
                return Err(Error::Damaged(what));
            }
            let program_length = word(header, 16).into();
            Ok(File { kind: header[1], start: word(header, 14), program_length, data })
        }
        _ => Err(needs_rom("it has a block without a header")),
    };
    blocks.chunks(2).map(file).collect()
}

/// Splits a line into statements, without spaces, remarks or the digits of numbers.
fn statements(mut line: &[u8]) -> Vec<Vec<Token>> {
    let mut statements = vec![];
    let mut tokens = vec![];
    while let [first, rest @ ..] = line {
        line = rest;
        match (*first, rest) {
            (REM, _) => break,
            (b':', _) => statements.push(std::mem::take(&mut tokens)),
            (b'"', _) => {
                let text = rest.split(|&byte| byte == b'"').next().unwrap_or(rest);
                line = rest.get(text.len() + 1..).unwrap_or(&[]);
                let value = str::from_utf8(text).ok().and_then(|text| text.trim().parse().ok());
                match (tokens.pop_if(|token| *token == Token::Byte(VAL)), value) {
                    (Some(_), Some(value)) => tokens.push(Token::Number(value)),
                    (Some(_), None) => tokens.push(Token::Byte(VAL)),
                    (None, _) => tokens.push(Token::Text),
                }
            }
            (NUMBER, [0, 0, low, high, _, after @ ..]) => {
                line = after;
                tokens.push(Token::Number(u16::from_le_bytes([*low, *high])));
            }
            (b' ' | b'\r' | b'0'..=b'9', _) => {}
            (byte, _) => tokens.push(Token::Byte(byte)),
        }
    }
    statements.push(tokens);
    statements
}

#[derive(PartialEq)]
enum Token {
    Byte(u8),
    Number(u16),
    Text,
}

struct Loader<'a> {
    machine: &'a mut Machine,
    files: std::vec::IntoIter<File<'a>>,
    ram_top: u16,
    attribute: u8,
}

pub(super) fn load(machine: &mut Machine, blocks: &[&[u8]]) -> Result<(), Error> {
    let mut files = files(blocks)?.into_iter();
    let program = files.find(|file| file.kind == 0).ok_or(needs_rom("it has no BASIC loader"))?;
    machine.place(PROG, program.data)?;
    let ram_top = machine.default_ram_top();
    let mut loader = Loader { machine, files, ram_top, attribute: 0x38 };
    let mut lines = Reader::new(program.data.get(..program.program_length).unwrap_or(program.data));
    while let (Ok(&[high, low]), Ok(line)) = (lines.take(2), lines.counted(2)) {
        let number = u16::from_be_bytes([high, low]);
        for statement in statements(line).iter().filter(|_| number >= program.start) {
            if let Some(entry) = loader.obey(statement, number)? {
                loader.machine.call_from_basic(entry, loader.ram_top.wrapping_sub(STACK_DEPTH));
                return Ok(());
            }
        }
    }
    Err(needs_rom("its BASIC program does not start machine code by itself"))
}

impl Loader<'_> {
    /// Carries out a statement. One that calls machine code gives the address.
    fn obey(&mut self, statement: &[Token], line: u16) -> Result<Option<u16>, Error> {
        use Token::{Byte, Number, Text};
        match *statement {
            [Byte(RANDOMIZE | PRINT), Byte(USR), Number(entry)]
            | [Byte(LET), Byte(_), Byte(b'='), Byte(USR), Number(entry)] => return Ok(Some(entry)),
            [Byte(CLEAR), Number(top)] => {
                if !(PROG..=*self.machine.bus.ram.end()).contains(&top) {
                    return Err(Error::Unsuitable(format!(
                        "the tape's CLEAR {top} is outside this machine's free memory"
                    )));
                }
                self.ram_top = top;
                self.clear_screen();
            }
            [Byte(CLS | CLEAR)] => self.clear_screen(),
            [Byte(LOAD), Text, Byte(CODE)] => self.load_code(None)?,
            [Byte(LOAD), Text, Byte(CODE), Number(at)]
            | [Byte(LOAD), Text, Byte(CODE), Number(at), Byte(b','), Number(_)] => {
                self.load_code(Some(at))?;
            }
            [Byte(LOAD), Text, Byte(SCREEN)] => self.load_code(Some(screen::PIXELS as u16))?,
            [Byte(POKE), Number(at), Byte(b','), Number(n)] => self.machine.bus.store(at, n as u8),
            [Byte(BORDER), Number(n)] => self.machine.bus.border.paint(n as u8),
            [Byte(INK), Number(n @ 0..8)] => self.attribute = self.attribute & !7 | n as u8,
            [Byte(PAPER), Number(n @ 0..8)] => {
                self.attribute = self.attribute & !0x38 | (n as u8) << 3;
            }
            // These change only what is seen while the tape loads.
            [] | [Byte(INK | PAPER | FLASH | BRIGHT | BORDER | PAUSE | PRINT), ..]
                if !statement.contains(&Byte(USR)) => {}
            _ => {
                return Err(needs_rom(format!(
                    "line {line} of its BASIC does more than load code"
                )));
            }
        }
        Ok(None)
    }

    fn clear_screen(&mut self) {
        self.machine.bus.memory[screen::PIXELS..screen::ATTRIBUTES].fill(0);
        self.machine.bus.memory[screen::ATTRIBUTES..screen::END].fill(self.attribute);
    }

    fn load_code(&mut self, address: Option<u16>) -> Result<(), Error> {
        let file = self.files.find(|file| file.kind == 3).ok_or_else(|| {
            Error::Truncated("its loader asks for code that is not on the tape".into())
        })?;
        let start = address.unwrap_or(file.start);
        self.machine.place(start, file.data)?;
        let end = usize::from(start) + file.data.len();
        if start < self.ram_top && end > usize::from(self.ram_top - STACK_DEPTH) {
            return Err(needs_rom("it loads code over BASIC's stack"));
        }
        Ok(())
    }
}
