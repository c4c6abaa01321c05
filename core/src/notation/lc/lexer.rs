//! Cuts `lc` text into tokens, and pairs each `in` with its `let`.

use super::chain::Link;
use crate::{
    Error, ErrorKind, Result, Span,
    notation::quotes::unquoted,
    note::{NoteKind, Notes},
    term::Limits,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a numeral.
    Word,
    /// `$name`, with its `$`.
    Prelude,
    Open,
    Close,
    Lambda,
    Dot,
    Arrow,
    Equals,
    Colon,
    Semicolon,
    /// A `let` that no `in` follows, which starts a definition of the whole text.
    Let,
    /// A `let` that has its `in`.
    LocalLet,
    In,
    /// A step of a chain, such as `=b>`.
    Link,
    End,
}

/// Where a token stands on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    /// It is the first on a line that starts in column 1.
    First,
    /// It is the first on an indented line.
    Indented,
    Later,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub column: Column,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }
}

/// The signs that start a lambda.
pub(super) const LAMBDAS: [char; 4] = ['\\', 'λ', '𝜆', '𝛌'];

/// Whether a name may have this character.
pub(super) fn is_word(c: char) -> bool {
    let is_accent = matches!(c, '\u{300}'..='\u{36f}');
    (c.is_alphanumeric() || c == '_' || c == '\'' || is_accent) && !LAMBDAS.contains(&c)
}

/// Whether `name` can be the variable of a lambda, and be told from a numeral.
pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(is_word)
        && !matches!(name, "let" | "in" | "lambda")
}

/// The text without the quotation marks, or TeX's `\( \)`, around the whole of it: up to the
/// closing mark, and where it starts after the opening one.
pub(super) fn unwrapped(text: &str) -> (&str, usize) {
    let (inner, start) = (text.trim(), text.len() - text.trim_start().len());
    match inner.strip_prefix("\\(").and_then(|inner| inner.strip_suffix("\\)")) {
        Some(inner) => (&text[..start + 2 + inner.len()], start + 2),
        None => unquoted(text, true),
    }
}

/// The length of the lambda's sign that `text` starts with. TeX's `\lambda` is one, unless a dot or
/// an arrow shows that `lambda` is the variable.
pub(super) fn lambda_sign(text: &str) -> Option<usize> {
    match text.strip_prefix("\\lambda") {
        Some(rest) if !rest.starts_with(is_word) && !rest.trim_start().starts_with(['.', '-']) => {
            Some(text.len() - rest.len())
        }
        _ => text.chars().next().filter(|c| LAMBDAS.contains(c)).map(char::len_utf8),
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    column: Column,
}

/// Every token of the text. The last is [`Kind::End`].
pub(super) fn tokens(text: &str, notes: &mut Notes) -> Result<Vec<Token>> {
    let too_long = |span| {
        let message = format!("the text is over the size limit of {} symbols", Limits::SIZE);
        Error::new(ErrorKind::Limit, message).at(span)
    };
    u32::try_from(text.len()).map_err(|_| too_long(0..0))?;
    let (text, at) = unwrapped(text);
    let mut lexer = Lexer { text, at, column: Column::First };
    let mut tokens: Vec<Token> = Vec::new();
    // The brackets and the `let`s that are open.
    let (mut open, mut symbols): (Vec<usize>, usize) = (Vec::new(), 0);
    loop {
        let token = lexer.next(notes)?;
        symbols += usize::from(matches!(token.kind, Kind::Word | Kind::Prelude));
        if symbols.max(open.len()) > Limits::SIZE || tokens.len() > 4 * Limits::SIZE {
            return Err(too_long(token.span()));
        }
        match token.kind {
            Kind::Open | Kind::Let => open.push(tokens.len()),
            Kind::Close => while open.pop().is_some_and(|at| tokens[at].kind == Kind::Let) {},
            Kind::In => {
                if let Some(at) = open.pop_if(|at| tokens[*at].kind == Kind::Let) {
                    tokens[at].kind = Kind::LocalLet;
                } else if let Some(&bracket) = open.last() {
                    return Err(Error::syntax("this `(` is never closed", tokens[bracket].span()));
                }
            }
            _ => {}
        }
        tokens.push(token);
        if token.kind == Kind::End {
            return Ok(tokens);
        }
    }
}

/// Whether the text has a lambda's sign outside its comments.
pub(crate) fn has_lambda(text: &str) -> bool {
    let (mut lexer, mut notes) = (Lexer { text, at: 0, column: Column::First }, Notes::default());
    while text.len() > lexer.at && lexer.skip_blanks(&mut notes).is_ok() {
        match lexer.rest().chars().next() {
            Some(sign) if LAMBDAS.contains(&sign) => return true,
            other => lexer.at += other.map_or(0, char::len_utf8),
        }
    }
    false
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
        &self.text[start..self.at]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn skip_blanks(&mut self, notes: &mut Notes) -> Result<()> {
        loop {
            let at_start = self.at == 0;
            let blanks = self.skip(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
            if blanks.ends_with(['\n', '\r']) {
                self.column = Column::First;
            } else if blanks.contains(['\n', '\r']) || (at_start && !blanks.is_empty()) {
                self.column = Column::Indented;
            }
            let start = self.at;
            match self.rest().as_bytes() {
                [b'-', b'-', ..] | [b'/', b'/', ..] | [b'#', ..] => {
                    let comment = self.skip(|c| c != '\n' && c != '\r');
                    if self.column == Column::Later
                        && matches!(comment.as_bytes(), [b'#', b'0'..=b'9', ..])
                    {
                        let message = "`#` starts a comment here; a numeral is its digits alone";
                        notes.add(NoteKind::Layout, start..self.at, || message.into());
                    }
                }
                [b'/', b'*', ..] => self.skip_comment(None, "*/")?,
                [b'{', b'-', ..] => self.skip_comment(Some("{-"), "-}")?,
                _ => return Ok(()),
            }
        }
    }

    /// Skips a comment that ends at `close`, and within which `nested` starts another.
    fn skip_comment(&mut self, nested: Option<&str>, close: &str) -> Result<()> {
        let (start, mut depth) = (self.at, 1);
        self.at += 2;
        while depth > 0 {
            if self.eat(close) {
                depth -= 1;
            } else if nested.is_some_and(|open| self.eat(open)) {
                depth += 1;
            } else if let Some(next) = self.rest().chars().next() {
                self.at += next.len_utf8();
            } else {
                let message = format!("this comment has no `{close}`");
                return Err(Error::new(ErrorKind::Unfinished, message).at(start..start + 2));
            }
        }
        Ok(())
    }

    fn next(&mut self, notes: &mut Notes) -> Result<Token> {
        let before = self.at;
        self.skip_blanks(notes)?;
        let column = std::mem::replace(&mut self.column, Column::Later);
        let start = self.at;
        let Some(first) = self.rest().chars().next() else {
            return Ok(Token { kind: Kind::End, column, start: before as u32, end: before as u32 });
        };
        let kind = self.kind(first)?;
        Ok(Token { kind, column, start: start as u32, end: self.at as u32 })
    }

    fn kind(&mut self, first: char) -> Result<Kind> {
        let (start, rest) = (self.at, self.rest());
        if is_word(first) {
            return Ok(self.word());
        } else if let Some(length) = lambda_sign(rest) {
            self.at += length;
            return Ok(Kind::Lambda);
        } else if let Some(length) = Link::length(rest) {
            self.at += length;
            return Ok(Kind::Link);
        }
        self.at += first.len_utf8();
        Ok(match first {
            '(' => Kind::Open,
            ')' => Kind::Close,
            '.' | '·' => Kind::Dot,
            ';' => Kind::Semicolon,
            '→' | '↦' | '⟶' | '⟼' | '⇒' => Kind::Arrow,
            '-' | '−' | '–' | '=' if self.eat(">") => Kind::Arrow,
            '=' | '≡' | '≔' | '≝' | '≜' => Kind::Equals,
            ':' if self.eat("=") => Kind::Equals,
            ':' => Kind::Colon,
            '$' if !self.skip(is_word).is_empty() => Kind::Prelude,
            _ => {
                let message = format!("unexpected character `{}`", first.escape_debug());
                let error = Error::syntax(message, start..self.at);
                return Err(match first {
                    '+' | '*' | '-' => error.with_help(
                        "lambda calculus has no operators: write `$plus m n`, `$times m n` or `$sub m n`",
                    ),
                    '$' => error.with_help("`$` needs the name of a term of the prelude, as in `$plus`"),
                    ',' => error.with_help("put spaces between variables and arguments, as in `λx y. f x y`"),
                    '[' | ']' | '{' | '}' => error.with_help("only round brackets group terms"),
                    _ => error,
                });
            }
        })
    }

    fn word(&mut self) -> Kind {
        let start = self.at;
        self.skip(is_word);
        // Elsa has names such as `x#1`.
        while matches!(self.rest().as_bytes(), [b'#', b'0'..=b'9', ..]) {
            self.at += 1;
            self.skip(is_word);
        }
        match &self.text[start..self.at] {
            "let" => Kind::Let,
            "in" => Kind::In,
            _ => Kind::Word,
        }
    }
}
