//! Reading a statement, and working out its expressions.
//!
//! Only whole numbers of at most 16 bits are reckoned with, since Sinclair's arithmetic is exact
//! on those. Anything else is refused.

use super::{
    keywords::{self, BIN, CODE, INT, NOT, PEEK, PI, SGN, VAL},
    refusal::{Outcome, refuse},
};
use crate::{
    memory::Memory,
    system_variables::{CH_ADD, FLAGS, STKBOT, STKEND},
};

/// Follows a number's digits, and is followed by its value in five bytes.
const NUMBER: u8 = 0x0E;
const ENTER: u8 = 0x0D;
const MOST_NESTED: u16 = 20;
/// The longest text that is read in one piece.
const MOST_TEXT: usize = 1000;

/// The values of the variables `a` to `z`.
pub(super) type Variables = [Option<i32>; 26];

/// A place in the program, or in the string of a `VAL`.
#[derive(Default)]
pub(super) struct Cursor {
    pub address: u16,
    /// The bytes of BASIC's workspace that the statement has taken so far.
    pub workspace: u16,
    /// The most operators and brackets that have been open at once in the statement.
    pub deepest: u16,
    depth: u16,
    /// The closing quote, while a `VAL` is read. There, numbers have only their digits.
    text_end: Option<u16>,
}

impl Cursor {
    pub fn at(address: u16) -> Cursor {
        Cursor { address, ..Cursor::default() }
    }
}

pub(super) struct Expressions<'a> {
    pub cursor: &'a mut Cursor,
    pub memory: &'a Memory,
    pub variables: &'a Variables,
}

fn whole(value: f64) -> Outcome<i32> {
    if value.fract() != 0.0 || value.abs() > 65535.0 {
        return refuse("has a number that is too large, or not whole");
    }
    Ok(value as i32)
}

/// The value of a number's five bytes.
fn stored_value(bytes: [u8; 5]) -> Outcome<i32> {
    match bytes {
        [0, 0, low, high, 0] => Ok(u16::from_le_bytes([low, high]).into()),
        [0, 0xFF, low, high, 0] if (low, high) != (0, 0) => {
            Ok(i32::from(u16::from_le_bytes([low, high])) - 0x10000)
        }
        [0, ..] => refuse("has a malformed number"),
        [exponent, mantissa @ ..] => {
            let (bits, scale) = (u32::from_be_bytes(mantissa), i32::from(exponent) - 128 - 32);
            let size = f64::from(bits | 1 << 31) * 2f64.powi(scale);
            whole(if bits >> 31 == 0 { size } else { -size })
        }
    }
}

impl Expressions<'_> {
    fn take_byte(&mut self) -> Outcome<u8> {
        let address = self.cursor.address;
        match self.memory.known(address).zip(address.checked_add(1)) {
            Some((byte, next)) => {
                self.cursor.address = next;
                Ok(byte)
            }
            None => refuse("runs past the end of the program"),
        }
    }

    /// The next byte that means something. Spaces and the listing's colours do not.
    pub fn peek(&mut self) -> Outcome<u8> {
        loop {
            let operands = match self.take_byte()? {
                0x10..=0x15 => 1,
                0x16 | 0x17 => 2,
                0x18..=b' ' => 0,
                byte => {
                    self.cursor.address -= 1;
                    let has_ended =
                        self.cursor.text_end.is_some_and(|end| self.cursor.address >= end);
                    return Ok(if has_ended { ENTER } else { byte });
                }
            };
            (0..operands).try_for_each(|_| self.take_byte().map(drop))?;
        }
    }

    pub fn take(&mut self) -> Outcome<u8> {
        let byte = self.peek()?;
        self.cursor.address += 1;
        Ok(byte)
    }

    /// Takes `byte`, if it is next.
    pub fn accept(&mut self, byte: u8) -> Outcome<bool> {
        let is_next = self.peek()? == byte;
        if is_next {
            self.cursor.address += 1;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, byte: u8) -> Outcome {
        if self.accept(byte)? { Ok(()) } else { self.unexpected() }
    }

    pub fn is_at_end(&mut self) -> Outcome<bool> {
        Ok(matches!(self.peek()?, b':' | ENTER))
    }

    pub fn expect_end(&mut self) -> Outcome {
        if self.is_at_end()? { Ok(()) } else { self.unexpected() }
    }

    pub fn unexpected<T>(&mut self) -> Outcome<T> {
        match keywords::spelling(self.peek()?) {
            Some(keyword) => {
                refuse(format!("has {keyword} where the built-in loader cannot obey it"))
            }
            None => refuse("does more than the built-in loader can"),
        }
    }

    /// A string in quotes.
    pub fn text(&mut self) -> Outcome<Vec<u8>> {
        self.expect(b'"')?;
        let (mut text, mut has_quotes) = (Vec::new(), false);
        loop {
            match self.take_byte()? {
                b'"' if self.memory.byte(self.cursor.address) != b'"' => break,
                b'"' => {
                    text.push(self.take_byte()?);
                    has_quotes = true;
                }
                byte if byte == ENTER || text.len() > MOST_TEXT => {
                    return refuse("has a string that does not end");
                }
                byte => text.push(byte),
            }
        }
        // Only a string with quotes in it is copied, and then with its closing one.
        self.use_workspace(if has_quotes { text.len() + 1 } else { 0 });
        Ok(text)
    }

    pub fn use_workspace(&mut self, bytes: usize) {
        self.cursor.workspace = self.cursor.workspace.saturating_add(bytes as u16);
    }

    pub fn word(&mut self) -> Outcome<u16> {
        let value = self.number()?;
        Self::fitted(value)
    }

    pub fn byte(&mut self) -> Outcome<u8> {
        let value = self.number()?;
        Self::fitted(value)
    }

    pub fn fitted<T: TryFrom<i32>>(value: i32) -> Outcome<T> {
        value
            .try_into()
            .or_else(|_| refuse(format!("has the number {value}, which is out of range")))
    }

    pub fn number(&mut self) -> Outcome<i32> {
        let mut sum = self.product()?;
        while let sign @ (b'+' | b'-') = self.peek()? {
            self.take()?;
            let term = self.nested(Self::product)?;
            sum = whole(f64::from(if sign == b'+' { sum + term } else { sum - term }))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Outcome<i32> {
        let mut product = self.operand()?;
        while self.accept(b'*')? {
            product = whole(f64::from(product) * f64::from(self.nested(Self::operand)?))?;
        }
        Ok(product)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Outcome<i32>) -> Outcome<i32> {
        self.cursor.depth += 1;
        self.cursor.deepest = self.cursor.deepest.max(self.cursor.depth);
        if self.cursor.depth > MOST_NESTED {
            return refuse("has too deep an expression");
        }
        let value = read(self);
        self.cursor.depth -= 1;
        value
    }

    /// What a function such as `USR` takes.
    pub fn operand(&mut self) -> Outcome<i32> {
        let start = self.peek().map(|_| self.cursor.address)?;
        match self.take()? {
            b'0'..=b'9' if self.cursor.text_end.is_some() => self.digits(start),
            b'0'..=b'9' | b'.' | BIN if self.cursor.text_end.is_none() => {
                while self.take_byte()? != NUMBER {}
                let mut bytes = [0; 5];
                bytes
                    .iter_mut()
                    .try_for_each(|byte| self.take_byte().map(|taken| *byte = taken))?;
                stored_value(bytes)
            }
            b'(' => {
                let value = self.nested(Self::number)?;
                self.expect(b')').map(|()| value)
            }
            b'-' => self.nested(Self::operand).map(|value| -value),
            NOT if self.accept(PI)? => match self.peek()? {
                b'+' | b'-' | b'*' => refuse("reckons with PI"),
                _ => Ok(0),
            },
            NOT => self.nested(Self::number).map(|value| (value == 0).into()),
            SGN if self.accept(PI)? => Ok(1),
            INT if self.accept(PI)? => Ok(3),
            SGN => self.nested(Self::operand).map(i32::signum),
            INT => self.nested(Self::operand),
            PEEK => {
                let address = Self::fitted(self.nested(Self::operand)?)?;
                match self.memory.known(address) {
                    Some(byte) if !is_changing(address) => Ok(byte.into()),
                    _ => refuse(format!("looks at address {address}")),
                }
            }
            CODE if self.cursor.text_end.is_none() => {
                Ok(self.text()?.first().copied().unwrap_or(0).into())
            }
            VAL if self.cursor.text_end.is_none() => self.nested(Self::value_of_text),
            letter if letter.is_ascii_alphabetic() && !self.peek()?.is_ascii_alphanumeric() => {
                let letter = letter.to_ascii_lowercase();
                let value = self.variables[usize::from(letter - b'a')];
                value.map_or_else(|| refuse(format!("uses the variable {}", letter as char)), Ok)
            }
            _ => {
                self.cursor.address = start;
                self.unexpected()
            }
        }
    }

    /// A number in the string of a `VAL`, such as `30000` or `3e4`.
    fn digits(&mut self, start: u16) -> Outcome<i32> {
        while matches!(self.memory.byte(self.cursor.address), b'0'..=b'9' | b'e' | b'E') {
            self.take_byte()?;
        }
        // Working out the digits takes BASIC's stacks as far as two more operators would.
        self.use_workspace(6);
        self.cursor.deepest = self.cursor.deepest.max(self.cursor.depth + 2);
        let text = &self.memory.bytes[start.into()..self.cursor.address.into()];
        let value = str::from_utf8(text).ok().and_then(|text| text.parse().ok());
        whole(value.unwrap_or(f64::INFINITY))
    }

    fn value_of_text(&mut self) -> Outcome<i32> {
        let start = self.peek().map(|_| self.cursor.address + 1)?;
        let length = self.text()?.len();
        self.use_workspace(length + 1);
        let after = std::mem::replace(&mut self.cursor.address, start);
        self.cursor.text_end = Some(after - 1);
        let value = self.number()?;
        if self.peek()? != ENTER || self.cursor.address != after - 1 {
            return self.unexpected();
        }
        (self.cursor.address, self.cursor.text_end) = (after, None);
        Ok(value)
    }
}

/// Whether this is one of the variables that change in the middle of a statement.
fn is_changing(address: u16) -> bool {
    address == FLAGS || [CH_ADD, STKBOT, STKEND].iter().any(|&at| (at..at + 2).contains(&address))
}
