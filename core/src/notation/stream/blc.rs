//! Tromp's binary lambda calculus: `00` starts a lambda, `01` an application, and n ones and a zero
//! are the variable of the nth lambda out.
//!
//! `blc` has the bits as digits. `blc8` packs them into bytes, the highest bit first, and the text
//! of such a file is its bytes in hexadecimal.

use super::{
    Io,
    tree::{Id, Tree},
};
use crate::{Error, ErrorKind, Result, Span};

/// How many bytes a line of hexadecimal has.
const ROW: usize = 16;

/// The text that stands for the bytes of a `blc8` file: two hexadecimal digits for each.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(3 * bytes.len());
    for (index, &byte) in bytes.iter().enumerate() {
        if index > 0 {
            text.push(if index % ROW == 0 { '\n' } else { ' ' });
        }
        text.extend(
            [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[digit as usize] as char),
        );
    }
    text
}

/// The bytes that a `blc8` text stands for.
pub fn unhex(text: &str) -> Result<Vec<u8>> {
    let mut cursor = Cursor { text, at: 0 };
    std::iter::from_fn(|| cursor.byte().transpose()).map(|byte| Ok(byte?.0)).collect()
}

/// Reads a `blc` text. White space alone after the term is no input.
pub(super) fn read_digits(text: &str, io: Io, tree: &mut Tree) -> Result<(Id, Vec<u8>)> {
    let mut cursor = Cursor { text, at: 0 };
    let root = read_term(|| cursor.bit(), tree)?;
    let rest = &text[cursor.at..];
    while io == Io::Bits && cursor.bit().map_err(not_bits)?.is_some() {}
    Ok((root, if rest.trim().is_empty() { Vec::new() } else { rest.into() }))
}

/// Reads a `blc8` text. The bits that the term leaves of its last byte are skipped.
pub(super) fn read_packed(text: &str, io: Io, tree: &mut Tree) -> Result<(Id, Vec<u8>)> {
    let mut cursor = Cursor { text, at: 0 };
    let (mut byte, mut span, mut left) = (0, 0..0, 0);
    let bit = || {
        if left == 0 {
            let Some(next) = cursor.byte()? else { return Ok(None) };
            ((byte, span), left) = (next, u8::BITS);
        }
        left -= 1;
        Ok(Some((byte >> left & 1 == 1, span.clone())))
    };
    let root = read_term(bit, tree).map_err(|error| advise_on_digits(error, text))?;
    let mut input = Vec::new();
    while let Some((byte, span)) = cursor.byte()? {
        if io == Io::Bits && !matches!(byte, b'0' | b'1' | b' ' | b'\t'..=b'\r') {
            return Err(not_bits(Error::syntax("this byte is not the digit 0 or 1", span)));
        }
        input.push(byte);
    }
    Ok((root, input))
}

fn not_bits(error: Error) -> Error {
    error.with_help("what follows the term is its input, which is bits unless --io says otherwise")
}

fn advise_on_digits(error: Error, text: &str) -> Error {
    let mut bytes = text.split_whitespace().take(ROW).peekable();
    if bytes.peek().is_some() && bytes.all(|byte| matches!(byte, "30" | "31" | "0a" | "0d" | "20"))
    {
        return error.with_help("the file holds digits, not packed bits: try `--lang blc`");
    }
    error
}

/// What waits for the next term.
enum Open {
    Lambda,
    Function,
    Argument(Id),
}

fn read_term(
    mut next: impl FnMut() -> Result<Option<(bool, Span)>>,
    tree: &mut Tree,
) -> Result<Id> {
    let (mut open, mut last) = (Vec::new(), None::<Span>);
    let mut bit = |lacks: &str| match next()? {
        Some((bit, span)) => Ok((bit, last.insert(span).clone())),
        None => Err(match last.take() {
            Some(span) => {
                let message = format!("the term is cut short: {lacks} should follow");
                Error::new(ErrorKind::Unfinished, message).at(span)
            }
            None => Error::new(ErrorKind::Syntax, "the input is empty: it has no term"),
        }),
    };
    loop {
        let (is_variable, first) = bit(match open.last() {
            Some(Open::Lambda) => "the body of a lambda",
            Some(Open::Function) => "the function of an application",
            _ => "the argument of an application",
        })?;
        if !is_variable {
            tree.reserve(open.len())?;
            if bit("another bit")?.0 {
                open.push(Open::Function);
            } else {
                open.push(Open::Lambda);
                tree.open();
            }
            continue;
        }
        let mut index = 0;
        let end = loop {
            match bit("the 0 that ends a variable")? {
                (true, _) => index += 1,
                (false, span) => break span.end,
            }
        };
        if index >= tree.depth() {
            return Err(not_closed(index + 1, tree.depth()).at(first.start..end));
        }
        let mut term = tree.bound(index)?;
        loop {
            term = match open.pop() {
                None => return Ok(term),
                Some(Open::Lambda) => tree.close(term)?,
                Some(Open::Argument(function)) => tree.apply(function, term)?,
                Some(Open::Function) => break open.push(Open::Argument(term)),
            };
        }
    }
}

fn not_closed(variable: usize, depth: usize) -> Error {
    let lambdas = match depth {
        0 => "no lambda".into(),
        1 => "only 1 lambda".into(),
        _ => format!("only {depth} lambdas"),
    };
    let message = format!("the term is not closed: variable {variable} is inside {lambdas}");
    Error::new(ErrorKind::Syntax, message)
}

/// A place in a text of digits and white space.
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
    /// The next digit in `radix`, and its place. `wanted` names such a digit.
    fn digit(&mut self, radix: u32, wanted: &str) -> Result<Option<(u8, Span)>> {
        for character in self.text[self.at..].chars() {
            let span = self.at..self.at + character.len_utf8();
            self.at = span.end;
            if let Some(digit) = character.to_digit(radix) {
                return Ok(Some((digit as u8, span)));
            }
            if !character.is_whitespace() {
                let message = format!("`{}` is not {wanted}", character.escape_debug());
                return Err(Error::syntax(message, span));
            }
        }
        Ok(None)
    }

    fn bit(&mut self) -> Result<Option<(bool, Span)>> {
        Ok(self.digit(2, "a bit, 0 or 1")?.map(|(digit, span)| (digit == 1, span)))
    }

    fn byte(&mut self) -> Result<Option<(u8, Span)>> {
        let mut digit = || {
            let help = "blc8 is typed as its bytes in hexadecimal, such as `20 68 69`";
            self.digit(16, "a hexadecimal digit").map_err(|error| error.with_help(help))
        };
        let Some((high, first)) = digit()? else { return Ok(None) };
        match digit()? {
            Some((low, second)) if second.start == first.end => {
                Ok(Some((high << 4 | low, first.start..second.end)))
            }
            _ => Err(Error::syntax("a byte has two hexadecimal digits", first)),
        }
    }
}
