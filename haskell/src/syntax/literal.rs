//! Numbers, characters and strings.

use num_bigint::BigInt;

use super::{Extension, Extensions, tree::Literal};
use crate::error::{Problem, Result, Span};

/// The names of the control codes, in order from 0.
const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 \
                             DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";
/// The most digits in a number, and the largest exponent.
const MAX_DIGITS: usize = 20_000;

/// The literal that `text` starts with, and its length. `start` is where it is.
pub fn read(text: &str, start: Span, extensions: Extensions) -> Result<(Literal, usize)> {
    let mut scanner = Scanner { text, at: 0, start, extensions };
    let literal = if scanner.eat("\"") {
        scanner.string()?
    } else if scanner.eat("'") {
        scanner.character()?
    } else {
        scanner.number()?
    };
    Ok((literal, scanner.at))
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    start: Span,
    extensions: Extensions,
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    /// What has been read since the offset `from`.
    fn since(&self, from: usize) -> Span {
        let start = self.start.start;
        Span { start: start + from as u32, end: start + self.at as u32, ..self.start }
    }

    /// The digits that follow one of `marks`. If none do, nothing is read.
    fn digits_after(&mut self, marks: &[&str], radix: u32) -> Result<Option<String>> {
        let is_digit = |c: char| c.is_digit(radix);
        let Some(after) = marks.iter().find_map(|mark| self.rest().strip_prefix(mark)) else {
            return Ok(None);
        };
        let run = after.split(|c| !is_digit(c) && c != '_').next().unwrap_or_default();
        let run = run.trim_end_matches('_');
        if run.is_empty() || (radix == 10 && run.starts_with('_')) {
            return Ok(None);
        }
        let (digits, is_plain) = (run.replace('_', ""), !run.contains('_'));
        self.at = self.text.len() - after.len() + run.len();
        if !is_plain {
            self.extensions.require(
                Extension::NumericUnderscores,
                "`_` in a number",
                self.since(0),
            )?;
        }
        if digits.len() > MAX_DIGITS {
            return Err(self.too_long());
        }
        Ok(Some(digits))
    }

    fn too_long(&self) -> Box<Problem> {
        Problem::limit(format!("this number has more than {MAX_DIGITS} digits"), self.since(0))
    }

    fn number(&mut self) -> Result<Literal> {
        let value =
            |digits: &str, radix| BigInt::parse_bytes(digits.as_bytes(), radix).unwrap_or_default();
        for (marks, radix) in [(["0x", "0X"], 16), (["0o", "0O"], 8), (["0b", "0B"], 2)] {
            if let Some(digits) = self.digits_after(&marks, radix)? {
                if radix == 2 {
                    let what = "a binary number";
                    self.extensions.require(Extension::BinaryLiterals, what, self.since(0))?;
                }
                return Ok(Literal::Integer(value(&digits, radix).into()));
            }
        }
        let whole = self.digits_after(&[""], 10)?.unwrap_or_default();
        let fraction = self.digits_after(&["."], 10)?;
        let down = self.digits_after(&["e-", "E-"], 10)?;
        let up =
            if down.is_none() { self.digits_after(&["e+", "E+", "e", "E"], 10)? } else { None };
        if fraction.is_none() && down.is_none() && up.is_none() {
            return Ok(Literal::Integer(value(&whole, 10).into()));
        }
        let power = |exponent: Option<String>| match exponent.map_or(Ok(0), |text| text.parse()) {
            Ok(exponent) if exponent as usize <= MAX_DIGITS => Ok(BigInt::from(10).pow(exponent)),
            _ => Err(self.too_long()),
        };
        let fraction = fraction.unwrap_or_default();
        let denominator = power(down)? * BigInt::from(10).pow(fraction.len() as u32);
        Ok(Literal::Fraction((value(&(whole + &fraction), 10) * power(up)?, denominator).into()))
    }

    fn character(&mut self) -> Result<Literal> {
        let code = match self.next() {
            Some('\\') => Some(self.escape()?),
            c => c.filter(|&c| c != '\'' && !c.is_control()).map(u32::from),
        };
        match code {
            Some(code) if self.eat("'") => Ok(Literal::Char(code)),
            _ => Err(Problem::syntax("expected one character between `'` and `'`", self.since(0))
                .help("a string goes in double quotes, as in \"text\"")),
        }
    }

    fn string(&mut self) -> Result<Literal> {
        let mut codes = Vec::new();
        loop {
            let from = self.at;
            match self.next() {
                Some('"') => return Ok(Literal::String(codes.into())),
                Some('\\') if self.eat("&") => {}
                Some('\\') if self.rest().starts_with(char::is_whitespace) => {
                    self.at = self.text.len() - self.rest().trim_start().len();
                    if !self.eat("\\") {
                        let message = "a gap in a string must end with another `\\`";
                        return Err(Problem::syntax(message, self.since(from)));
                    }
                }
                Some('\\') => codes.push(self.escape()?),
                None | Some('\n' | '\r') => {
                    self.at = from;
                    let message = "this string has no `\"` to close it on its line";
                    return Err(Problem::syntax(message, self.since(0)));
                }
                Some(c) if c.is_control() => {
                    let message = format!("a string cannot hold {c:?} as it is");
                    return Err(Problem::syntax(message, self.since(from))
                        .help(format!("write it as `\\{}`", u32::from(c))));
                }
                Some(c) => codes.push(c.into()),
            }
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<u32> {
        let from = self.at - 1;
        // `SOH` is listed before `SO`, so the longer name wins.
        let mut names = CONTROL_NAMES.split(' ').zip(0..).chain([("DEL", 127)]);
        if let Some((_, code)) = names.find(|(name, _)| self.eat(name)) {
            return Ok(code);
        }
        let code = match self.next() {
            Some('a') => Some(7),
            Some('b') => Some(8),
            Some('t') => Some(9),
            Some('n') => Some(10),
            Some('v') => Some(11),
            Some('f') => Some(12),
            Some('r') => Some(13),
            Some(c @ ('\\' | '"' | '\'')) => Some(c.into()),
            Some('^') => self.next().filter(|c| matches!(c, '@'..='_')).map(|c| u32::from(c) - 64),
            Some('x' | 'X') => self.code_point(16),
            Some('o' | 'O') => self.code_point(8),
            Some('0'..='9') => {
                self.at -= 1;
                self.code_point(10)
            }
            _ => None,
        };
        code.ok_or_else(|| {
            Problem::syntax("this escape stands for no character", self.since(from))
                .help("a backslash itself is written `\\\\`")
        })
    }

    fn code_point(&mut self, radix: u32) -> Option<u32> {
        let digits = self.rest().split(|c: char| !c.is_digit(radix)).next()?;
        let code = u32::from_str_radix(digits, radix);
        self.at += digits.len();
        code.ok().filter(|&code| code <= u32::from(char::MAX))
    }
}
