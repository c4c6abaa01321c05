//! Text to tokens.

use rustc_hash::FxHashMap;
use zxski_core::ErrorKind;

use super::{
    Extensions, literal,
    token::{KEYWORDS, Kind, PRAGMA_END, PUNCTUATION, SYMBOLS, Token, UNSUPPORTED},
    tree::{Name, Text},
};
use crate::error::{Problem, Result, Span};

/// The tokens of `text`, with [`Kind::End`] last. Pragmas at its top add to `extensions`.
pub fn tokens(text: &str, file: u32, extensions: &mut Extensions) -> Result<Vec<Token>> {
    if u32::try_from(text.len()).is_err() {
        return Err(Problem::limit("the program is too long", Span { file, start: 0, end: 0 }));
    }
    let (tokens, texts) = (Vec::with_capacity(text.len() / 5), FxHashMap::default());
    let mut lexer =
        Lexer { text, file, at: 0, column: 1, starts_line: true, extensions, tokens, texts };
    lexer.run()?;
    Ok(lexer.tokens)
}

fn is_symbol(c: char) -> bool {
    match c {
        '!' | '#'..='&' | '*' | '+' | '-'..='/' | ':' | '<'..='@' | '\\' | '^' | '|' | '~' => true,
        '‘'..='‟' | '«' | '»' | '\u{200b}'..='\u{200f}' | '\u{feff}' | '\u{ad}' => false,
        _ => !(c.is_ascii() || c.is_alphanumeric() || c.is_whitespace() || c.is_control()),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\u{300}'..='\u{36f}')
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// The longest start of `text` whose characters all pass `test`.
fn run_of(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !test(c)).unwrap_or(text.len())]
}

fn reserved(table: &[&'static str], text: &str) -> Option<Kind> {
    table.iter().find(|&&entry| entry == text).map(|entry| Kind::Reserved(entry))
}

struct Lexer<'a> {
    text: &'a str,
    file: u32,
    at: usize,
    column: u32,
    starts_line: bool,
    extensions: &'a mut Extensions,
    tokens: Vec<Token>,
    /// One copy of each name.
    texts: FxHashMap<&'a str, Text>,
}

impl<'a> Lexer<'a> {
    fn run(&mut self) -> Result<()> {
        let is_library = *self.extensions == Extensions::LIBRARY;
        if self.text.starts_with("#!") {
            self.skip(run_of(self.text, |c| c != '\n').len());
        }
        while let Some(c) = self.rest().chars().next() {
            let rest = self.rest();
            let symbol = run_of(rest, is_symbol);
            if c.is_whitespace() {
                self.skip(run_of(rest, char::is_whitespace).len());
            } else if symbol.len() > 1 && symbol.bytes().all(|byte| byte == b'-') {
                self.skip(run_of(rest, |c| c != '\n').len());
            } else if is_library && rest.starts_with(UNSUPPORTED) {
                self.push(Kind::Reserved(UNSUPPORTED), UNSUPPORTED.len());
            } else if is_library && rest.starts_with(PRAGMA_END) {
                self.push(Kind::Reserved(PRAGMA_END), PRAGMA_END.len());
            } else if rest.starts_with("{-") {
                self.comment()?;
            } else if starts_word(c) {
                self.word();
            } else if !symbol.is_empty() {
                self.symbol(symbol)?;
            } else if c.is_ascii_digit() || c == '"' || c == '\'' {
                let (value, length) = literal::read(rest, self.span(0), *self.extensions)?;
                self.push(Kind::Literal(value), length);
            } else if let Some(kind) = reserved(PUNCTUATION, &rest[..c.len_utf8()]) {
                self.push(kind, 1);
            } else {
                let message = format!("the character {c:?} cannot stand here");
                let problem = Problem::syntax(message, self.span(c.len_utf8()));
                return Err(match c {
                    '‘'..='‟' => {
                        problem.help("Haskell's quotation marks are the straight ones")
                    }
                    _ => problem,
                });
            }
        }
        let end = self.tokens.last().map_or(0, |token| token.span.end);
        let span = Span { file: self.file, start: end, end };
        self.tokens.push(Token { kind: Kind::End, span, column: 0, starts_line: true });
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span { file: self.file, start: self.at as u32, end: (self.at + length) as u32 }
    }

    fn skip(&mut self, length: usize) {
        for c in self.rest()[..length].chars() {
            match c {
                '\n' => (self.column, self.starts_line) = (1, true),
                '\t' => self.column = self.column.next_multiple_of(8) + 1,
                _ => self.column += 1,
            }
        }
        self.at += length;
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let (column, starts_line) = (self.column, self.starts_line);
        self.tokens.push(Token { kind, span: self.span(length), column, starts_line });
        self.skip(length);
        self.starts_line = false;
    }

    fn intern(&mut self, text: &'a str) -> Text {
        self.texts.entry(text).or_insert_with(|| text.into()).clone()
    }

    /// Adds the name `text`, which follows `start` bytes of qualifier and full stop.
    fn push_name(&mut self, kind: fn(Name) -> Kind, start: usize, text: &'a str) {
        let qualifier = (start > 0).then(|| self.intern(&self.rest()[..start - 1]));
        let length = start + text.len();
        let name = Name { qualifier, text: self.intern(text), span: self.span(length) };
        self.push(kind(name), length);
    }

    fn word(&mut self) {
        let rest = self.rest();
        let mut start = 0;
        loop {
            let word = run_of(&rest[start..], is_in_word);
            if !word.starts_with(char::is_uppercase) {
                return match reserved(KEYWORDS, word).filter(|_| start == 0) {
                    Some(keyword) => self.push(keyword, word.len()),
                    None => self.push_name(Kind::Variable, start, word),
                };
            }
            let next = start + word.len() + 1;
            match rest[next - 1..].strip_prefix('.') {
                Some(after) if after.starts_with(starts_word) => start = next,
                Some(after) if after.starts_with(is_symbol) => {
                    return self.push_name(Kind::Operator, next, run_of(after, is_symbol));
                }
                _ => return self.push_name(Kind::Constructor, start, word),
            }
        }
    }

    /// As in GHC, the spaces round `!`, `~` and `@` tell a prefix from an operator.
    fn symbol(&mut self, symbol: &'a str) -> Result<()> {
        let (before, after) = (&self.text[..self.at], &self.rest()[symbol.len()..]);
        let follows_operand =
            before.ends_with(|c| is_in_word(c) || ")]}\"".contains(c)) && !before.ends_with("-}");
        let precedes_operand = after.starts_with(|c| is_in_word(c) || "([\"".contains(c));
        let is_prefix = !follows_operand && precedes_operand;
        if is_prefix && symbol == "@" {
            return Err(Problem::unsupported(
                "a type application (`TypeApplications`)",
                self.span(1),
            )
            .help("write a signature instead, or, in a pattern, no space before the `@`"));
        }
        if symbol == "@" && !(follows_operand && precedes_operand) {
            return Err(Problem::syntax(
                "the `@` of a pattern must have no space on either side",
                self.span(1),
            ));
        }
        match reserved(SYMBOLS, symbol).or(reserved(&["!", "~"], symbol).filter(|_| is_prefix)) {
            Some(kind) => self.push(kind, symbol.len()),
            None => self.push_name(Kind::Operator, 0, symbol),
        }
        Ok(())
    }

    fn comment(&mut self) -> Result<()> {
        let rest = self.rest();
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            match rest.as_bytes()[length..] {
                [b'{', b'-', ..] => (depth, length) = (depth + 1, length + 2),
                [b'-', b'}', ..] => (depth, length) = (depth - 1, length + 2),
                [_, ..] => length += 1,
                [] => {
                    let message = "this comment has no `-}` to close it";
                    return Err(Problem::new(ErrorKind::Unfinished, message, self.span(2)));
                }
            }
        }
        if let Some(inside) = rest[..length].strip_prefix("{-#").and_then(|s| s.strip_suffix("#-}"))
        {
            self.pragma(inside)?;
        }
        // A line that starts inside a comment does not count for the layout rule.
        let starts_line = self.starts_line;
        self.skip(length);
        self.starts_line = starts_line;
        Ok(())
    }

    fn pragma(&mut self, inside: &'a str) -> Result<()> {
        let mut words = inside.split(|c: char| c.is_whitespace() || c == ',');
        let kind = words.find(|word| !word.is_empty()).unwrap_or_default().to_uppercase();
        let (text, file) = (self.text, self.file);
        let place = |word: &str| {
            let start = (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
            Span { file, start, end: start + word.len() as u32 }
        };
        if matches!(&*kind, "OVERLAPPING" | "OVERLAPPABLE" | "OVERLAPS" | "INCOHERENT") {
            return Err(Problem::unsupported(&format!("the pragma `{kind}`"), place(inside)));
        }
        for word in words.filter(|word| !word.is_empty() && self.tokens.is_empty()) {
            match (&*kind, word) {
                ("LANGUAGE", _) => self.extensions.turn_on(word, place(word))?,
                ("OPTIONS_GHC" | "OPTIONS", "-cpp" | "-F" | "-fglasgow-exts" | "-main-is") => {
                    return Err(Problem::unsupported(&format!("the option `{word}`"), place(word)));
                }
                ("OPTIONS_GHC" | "OPTIONS", _) if word.starts_with("-X") => {
                    self.extensions.turn_on(&word[2..], place(word))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
