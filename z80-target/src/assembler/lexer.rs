//! A line of text becomes tokens.

use std::{borrow::Cow, collections::HashMap};

use super::keyword::{self, Directive, Keyword, Mnemonic, Operator, Register};

/// A name that the source chose, by its number in [`Names`].
pub(super) type Name = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name(Name),
    Number(u16),
    /// A quoted string; [`unquote`] gives its bytes.
    String,
    Register(Register),
    Condition(u8),
    Mnemonic(Mnemonic),
    Directive(Directive),
    Operator(Operator),
    Dollar,
    Comma,
    Colon,
    Open,
    Close,
    Paste,
    /// Closes every line.
    End,
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Kind {
        match keyword {
            Keyword::Register(register) => Kind::Register(register),
            Keyword::Condition(code) => Kind::Condition(code),
            Keyword::Mnemonic(mnemonic) => Kind::Mnemonic(mnemonic),
            Keyword::Directive(directive) => Kind::Directive(directive),
            Keyword::Operator(operator) => Kind::Operator(operator),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Place,
}

/// A line, counted through all the files, and a byte within it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub line: u32,
    pub offset: u32,
}

/// An error whose place is not yet turned into a file, a line and a column.
pub(super) struct Fault {
    pub place: Place,
    pub message: String,
}

pub(super) type Result<T> = std::result::Result<T, Fault>;

impl Place {
    pub fn fault<T>(self, message: impl Into<String>) -> Result<T> {
        Err(Fault { place: self, message: message.into() })
    }
}

impl Token<'_> {
    /// The error for finding this token where `wanted` should be.
    pub fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        self.place.fault(match self.kind {
            Kind::End => format!("expected {wanted}, but the line ends"),
            _ => format!("expected {wanted}, but found `{}`", self.text),
        })
    }
}

/// Every word seen so far.
#[derive(Default)]
pub(super) struct Names<'a> {
    kinds: HashMap<Cow<'a, str>, Kind>,
    spellings: Vec<Cow<'a, str>>,
}

impl<'a> Names<'a> {
    pub fn intern(&mut self, word: Cow<'a, str>) -> Kind {
        *self.kinds.entry(word).or_insert_with_key(|word| {
            keyword::keyword(word).map(Kind::from).unwrap_or_else(|| {
                self.spellings.push(word.clone());
                Kind::Name(self.spellings.len() as Name - 1)
            })
        })
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name as usize]
    }
}

/// Adds the tokens of one line to `tokens`, the last of them [`Kind::End`].
pub(super) fn lex<'a>(
    text: &'a str,
    line: u32,
    names: &mut Names<'a>,
    tokens: &mut Vec<Token<'a>>,
) -> Result<()> {
    let mut rest = text;
    loop {
        rest = rest.trim_ascii_start();
        let place = Place { line, offset: (text.len() - rest.len()) as u32 };
        let (kind, length) = next(rest, names).or_else(|message| place.fault(message))?;
        tokens.push(Token { kind, text: &rest[..length], place });
        rest = &rest[length..];
        match kind {
            Kind::End => return Ok(()),
            Kind::Directive(Directive::Error) => {
                tokens.push(Token { kind: Kind::End, text: rest.trim(), place });
                return Ok(());
            }
            _ => {}
        }
    }
}

/// The kind and the length of the token that `text` starts with.
fn next<'a>(text: &'a str, names: &mut Names<'a>) -> std::result::Result<(Kind, usize), String> {
    let bytes = text.as_bytes();
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.@?".contains(byte);
    let word = || &text[..1 + bytes[1..].iter().take_while(|byte| in_word(byte)).count()];
    let number = || Ok((Kind::Number(number(word())?), word().len()));
    Ok(match bytes {
        [] | [b';', ..] => (Kind::End, 0),
        [b'a' | b'A', b'f' | b'F', b'\'', ..] => (names.intern(text[..3].into()), 3),
        [first, ..] if first.is_ascii_digit() => return number(),
        [first, ..] if in_word(first) => (names.intern(word().into()), word().len()),
        [b'$' | b'#', digit, ..] if digit.is_ascii_hexdigit() => return number(),
        [b'%', b'0' | b'1', ..] => return number(),
        [b'&', next, ..] if next.is_ascii_hexdigit() || b"hHoOxX".contains(next) => {
            return Err("put a space after `&`, which could start a number here".into());
        }
        [b'"' | b'\'', ..] => (Kind::String, unquote(text).ok_or("this string is not closed")?.1),
        [b'#', b'#', ..] => (Kind::Paste, 2),
        [b'$', ..] => (Kind::Dollar, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b'(', ..] => (Kind::Open, 1),
        [b')', ..] => (Kind::Close, 1),
        _ => {
            let sign = |length| Some((keyword::operator(text.get(..length)?)?, length));
            let stray = || format!("stray character {:?}", text.chars().next().unwrap_or_default());
            let (operator, length) = sign(2).or_else(|| sign(1)).ok_or_else(stray)?;
            (Kind::Operator(operator), length)
        }
    })
}

fn number(word: &str) -> std::result::Result<u16, String> {
    let last = word.len() - 1;
    let (digits, radix) = match word.as_bytes() {
        [b'$' | b'#', ..] => (&word[1..], 16),
        [b'%', ..] => (&word[1..], 2),
        [b'0', b'x' | b'X', ..] => (&word[2..], 16),
        [.., b'h' | b'H'] => (&word[..last], 16),
        [b'0', b'b' | b'B', _, ..] => (&word[2..], 2),
        [.., b'b' | b'B'] => (&word[..last], 2),
        _ => (word, 10),
    };
    u16::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => format!("`{word}` does not fit in 16 bits"),
        _ => format!("`{word}` is not a number"),
    })
}

/// The bytes of the string that `text` starts with, and its length with the quotes.
///
/// Single quotes know only `''`; double quotes take C's escapes.
pub(super) fn unquote(text: &str) -> Option<(Vec<u8>, usize)> {
    let (&quote, mut rest) = text.as_bytes().split_first()?;
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match (quote, rest) {
            (b'\'', [b'\'', b'\'', ..]) => (b'\'', 2),
            (b'"', [b'\\', b'x' | b'X', digits @ ..]) => escape(digits, 16, 2, 2),
            (b'"', [b'\\', b'0'..=b'7', ..]) => escape(&rest[1..], 8, 3, 1),
            (b'"', [b'\\', b'n', ..]) => (b'\n', 2),
            (b'"', [b'\\', b'r', ..]) => (b'\r', 2),
            (b'"', [b'\\', b't', ..]) => (b'\t', 2),
            (b'"', [b'\\', b'a', ..]) => (7, 2),
            (b'"', [b'\\', other, ..]) => (*other, 2),
            (_, [byte, ..]) if *byte == quote => return Some((bytes, text.len() - rest.len() + 1)),
            (_, [byte, ..]) => (*byte, 1),
            (_, []) => return None,
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// The byte that up to `most` digits give, and their count plus `lead`.
fn escape(digits: &[u8], radix: u32, most: usize, lead: usize) -> (u8, usize) {
    let values = digits.iter().take(most).map_while(|digit| char::from(*digit).to_digit(radix));
    let (value, length) = values.fold((0, lead), |(sum, n), digit| (sum * radix + digit, n + 1));
    (value as u8, length)
}

/// The unread part of a line.
pub(super) struct Cursor<'t, 'a>(pub &'t [Token<'a>]);

impl<'a> Cursor<'_, 'a> {
    pub fn peek(&self) -> Token<'a> {
        self.0[0]
    }

    /// The kind of the token after the next.
    pub fn second(&self) -> Kind {
        self.0.get(1).map_or(Kind::End, |token| token.kind)
    }

    /// Takes the next token. The end of the line can be taken any number of times.
    pub fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        if token.kind != Kind::End {
            self.0 = &self.0[1..];
        }
        token
    }

    /// Takes the next token if it is of this kind.
    pub fn skip(&mut self, kind: Kind) -> bool {
        self.peek().kind == kind && self.take().kind == kind
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<()> {
        if self.skip(kind) { Ok(()) } else { self.peek().unexpected(wanted) }
    }

    pub fn finish(&mut self) -> Result<()> {
        self.expect(Kind::End, "the end of the line")
    }

    pub fn name(&mut self) -> Result<(Name, Place)> {
        let token = self.take();
        match token.kind {
            Kind::Name(name) => Ok((name, token.place)),
            _ if keyword::keyword(token.text).is_some() => {
                token.place.fault(format!("`{}` is reserved, and cannot be a name", token.text))
            }
            _ => token.unexpected("a name"),
        }
    }
}
