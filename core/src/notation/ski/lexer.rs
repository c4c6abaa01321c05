//! Cuts `ski` and `cl` text into tokens.

use crate::{Error, ErrorKind, Result, Span, notation::quotes::unquoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// `$name`, with its `$`.
    Prelude(&'a str),
    Numeral(u64),
    Plus,
    /// `@atomic`.
    Atomic,
    Open,
    Close,
    /// `\` or `λ`.
    Lambda,
    Dot,
    Arrow,
    Equals,
    Semicolon,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether a lower-case letter is a name by itself.
    pub letters: bool,
}

/// The marks that may end a name, and that all mean `'`.
pub(super) const PRIMES: [char; 3] = ['\'', '’', '′'];

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, letters: bool) -> Self {
        let (text, at) = unquoted(text, true);
        Lexer { text, at, letters }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.skip(is_space);
            if self.eat("//") {
                self.skip(|c| c != '\n' && c != '\r');
            } else if self.eat("/*") {
                let Some(length) = self.rest().find("*/") else {
                    let error = Error::new(ErrorKind::Unfinished, "this comment has no `*/`");
                    return Err(error.at(self.at - 2..self.at));
                };
                self.at += length + 2;
            } else {
                return Ok(());
            }
        }
    }

    pub fn next(&mut self) -> Result<(Token<'a>, Span)> {
        let before = self.at;
        self.skip_blanks()?;
        let start = self.at;
        let Some(first) = self.rest().chars().next() else {
            return Ok((Token::End, before..before));
        };
        self.at += first.len_utf8();
        let token = match first {
            '(' => Token::Open,
            ')' => Token::Close,
            '+' => Token::Plus,
            '@' if self.eat("atomic") => Token::Atomic,
            '.' => Token::Dot,
            '=' => Token::Equals,
            ';' => Token::Semicolon,
            '\\' | 'λ' | '𝜆' | '𝛌' => Token::Lambda,
            '→' | '↦' | '⟶' | '⟼' => Token::Arrow,
            '-' | '−' | '–' if self.eat(">") => Token::Arrow,
            '$' => {
                self.skip(is_word);
                if self.at == start + 1 {
                    let message = "`$` needs the name of a term of the prelude, as in `$plus`";
                    return Err(Error::syntax(message, start..self.at));
                }
                Token::Prelude(&self.text[start..self.at])
            }
            '0'..='9' => self.numeral(start)?,
            'A'..='Z' | 'a'..='z' | '_' => {
                let rest = self.rest().as_bytes();
                if self.letters && matches!(rest, [b'_', b'0'..=b'9', ..]) {
                    self.at += 1;
                    self.skip(|c| c.is_ascii_digit());
                } else if !self.letters && !first.is_ascii_uppercase() {
                    self.skip(is_word);
                }
                self.skip(|c| PRIMES.contains(&c));
                Token::Name(&self.text[start..self.at])
            }
            _ => {
                let message = format!("unexpected character `{}`", first.escape_debug());
                return Err(Error::syntax(message, start..self.at));
            }
        };
        Ok((token, start..self.at))
    }

    fn numeral(&mut self, start: usize) -> Result<Token<'a>> {
        self.skip(|c| c.is_ascii_digit());
        let span = start..self.at;
        if !self.letters && self.rest().starts_with(is_word) {
            self.skip(is_word);
            let error = Error::syntax("a name cannot start with a digit", start..self.at);
            return Err(error.with_help("put a space between the numeral and the name"));
        }
        self.text[span.clone()].parse().map(Token::Numeral).map_err(|_| {
            let message = format!("this numeral is over the limit of {}", u64::MAX);
            Error::new(ErrorKind::Limit, message).at(span)
        })
    }
}

fn is_word(c: char) -> bool {
    matches!(c, 'a'..='z' | '0'..='9' | '_')
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{2061}')
}

/// Whether `name` is read as one name.
pub(crate) fn is_name(name: &str, letters: bool) -> bool {
    let mut lexer = Lexer { text: name, at: 0, letters };
    matches!(lexer.next(), Ok((Token::Name(read), _)) if read == name)
}
