//! Text to tokens. The layout is settled here: a line that starts at the margin, which is the
//! column of the first token, gets a [`Kind::Margin`] before it.

use super::operator::{OPERATORS, Operator};
use crate::{Error, ErrorKind, Result, Span};

/// The most tokens that a program may have.
const MAX_TOKENS: usize = 5_000_000;
const KEYWORDS: [&str; 7] = ["if", "then", "else", "let", "in", "case", "of"];
const PUNCTUATION: [&str; 9] = ["(", ")", "[", "]", ",", "=", "|", "\\", "λ"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// Digits or a character. The value stops growing at the largest that it can hold.
    Number(u16),
    /// A string, quotes included.
    Text,
    Operator(&'static Operator),
    /// A keyword or punctuation, which is known by its text.
    Fixed,
    Margin,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

/// The tokens of `text`, the last of which is [`Kind::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut line, mut margin) = (0, Some(0), None);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if first.is_whitespace() {
            at += first.len_utf8();
            line = if first == '\n' { Some(at) } else { line };
        } else if rest.starts_with("--") || (at == 0 && rest.starts_with("#!")) {
            at += rest.find('\n').unwrap_or(rest.len());
        } else {
            let (kind, length) = token(text, at, first)?;
            let column = line.take().map(|line| at - line);
            if column.is_some_and(|column| column <= *margin.get_or_insert(column)) {
                tokens.push(Token { kind: Kind::Margin, span: at..at + length });
            }
            if tokens.len() > MAX_TOKENS {
                let message = format!("the program has more than {MAX_TOKENS} tokens");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            tokens.push(Token { kind, span: at..at + length });
            at += length;
        }
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(tokens)
}

/// The kind and the length of the token at `at`.
fn token(text: &str, at: usize, first: char) -> Result<(Kind, usize)> {
    let rest = &text[at..];
    let is_letter = |c: char| (c.is_alphanumeric() && c != 'λ') || c == '_';
    if is_letter(first) {
        let word = &rest[..rest.find(|c| !is_letter(c) && c != '\'').unwrap_or(rest.len())];
        let kind = if !first.is_ascii_digit() {
            if KEYWORDS.contains(&word) { Kind::Fixed } else { Kind::Name }
        } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
            Kind::Number(word.parse().unwrap_or(u16::MAX))
        } else {
            return Err(Error::syntax("a number has only digits", at..at + word.len()));
        };
        let after = &rest.as_bytes()[word.len()..];
        if let (Kind::Number(_), [b'.', b'0'..=b'9', ..]) = (kind, after) {
            return Err(Error::syntax("numbers are whole", at..at + word.len() + 2));
        }
        return Ok((kind, word.len()));
    }
    if first == '"' {
        return Ok((Kind::Text, quoted(text, at)?.1));
    }
    if first == '\'' {
        let (codes, length) = quoted(text, at)?;
        let [code] = codes[..] else {
            let error = Error::syntax("a character is one byte", at..at + length);
            return Err(error.with_help("a string goes in double quotes"));
        };
        return Ok((Kind::Number(code.cast_unsigned()), length));
    }
    if rest.starts_with("->") {
        return Ok((Kind::Fixed, 2));
    }
    if rest.starts_with("/=") {
        return Err(Error::syntax("`/=` is not an operator", at..at + 2).with_help("write `!=`"));
    }
    if let Some(operator) = OPERATORS.iter().find(|operator| rest.starts_with(operator.text)) {
        return Ok((Kind::Operator(operator), operator.text.len()));
    }
    if let Some(mark) = PUNCTUATION.iter().find(|&mark| rest.starts_with(mark)) {
        return Ok((Kind::Fixed, mark.len()));
    }
    let message = format!("unexpected character `{}`", first.escape_debug());
    Err(Error::syntax(message, at..at + first.len_utf8()))
}

/// The codes between the quote at `start` and its match, and the length with both quotes.
pub(super) fn quoted(text: &str, start: usize) -> Result<(Vec<i16>, usize)> {
    let (bytes, mut codes, mut at) = (text.as_bytes(), Vec::new(), start + 1);
    loop {
        let (code, length) = match bytes[at..] {
            [] | [b'\n', ..] | [b'\\'] | [b'\\', b'\n', ..] => {
                return Err(Error::syntax(
                    "this quote is not closed on its line",
                    start..start + 1,
                ));
            }
            [byte, ..] if byte == bytes[start] => return Ok((codes, at + 1 - start)),
            [b'\\', ..] => escape(text, at)?,
            [byte, ..] => (byte, 1),
        };
        codes.push(code.into());
        at += length;
    }
}

/// The code and the length of the escape at `at`.
fn escape(text: &str, at: usize) -> Result<(u8, usize)> {
    let rest = &text[at + 1..];
    let letter = rest.chars().next().unwrap_or_default();
    let escape = match letter {
        'n' => Some((b'\n', 2)),
        't' => Some((b'\t', 2)),
        'r' => Some((b'\r', 2)),
        '\\' | '\'' | '"' => Some((letter as u8, 2)),
        'x' => (rest.get(1..3).filter(|digits| !digits.starts_with('+')))
            .and_then(|digits| Some((u8::from_str_radix(digits, 16).ok()?, 4))),
        _ => {
            let digits = rest.bytes().take(3).take_while(u8::is_ascii_digit).count();
            rest[..digits].parse().ok().map(|code| (code, digits + 1))
        }
    };
    escape.ok_or_else(|| {
        Error::syntax("unknown escape", at..at + 1 + letter.len_utf8())
            .with_help(r#"the escapes are \n \t \r \\ \' \", \0 to \255, and \x00 to \xff"#)
    })
}
