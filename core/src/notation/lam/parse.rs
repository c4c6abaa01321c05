//! Text to [`Program`].
//!
//! The grammar is prefix, so the parser keeps a stack of the forms that still wait for a part. Each
//! finished expression completes as many of them as it can. Names are resolved on the way.

use num_bigint::{BigInt, BigUint};
use rustc_hash::FxHashMap;

use super::tree::{Builtin, NameId, Node, NodeId, Program};
use crate::{Error, ErrorKind, Result, Span};

/// The most expressions in a program, open brackets included.
const SIZE_LIMIT: usize = 10_000_000;
/// The most digits in a literal.
const DIGIT_LIMIT: usize = 2_000_000;

/// Parses a whole program, which is one expression.
///
/// # Errors
///
/// [`ErrorKind::Unfinished`] if the text stops short, [`ErrorKind::Syntax`] if it is wrong in any
/// other way, and [`ErrorKind::Limit`] past 10,000,000 expressions or 2,000,000 digits in a number.
pub fn parse(text: &str) -> Result<Program> {
    if u32::try_from(text.len()).is_err() {
        return Err(Error::new(ErrorKind::Limit, "the program is over the size limit of 4 GB"));
    }
    let program =
        Program { nodes: Vec::new(), spans: Vec::new(), names: Vec::new(), integers: Vec::new() };
    let (text, start) = crate::notation::quotes::unquoted(text, true);
    let mut parser = Parser {
        lexer: Lexer { text, span: start..start },
        program,
        waiting: Vec::new(),
        name_ids: FxHashMap::default(),
        integer_ids: FxHashMap::default(),
        binders: Vec::new(),
        depth: 0,
    };
    loop {
        if let Some(atom) = parser.begin_expression()? {
            parser.push(atom, parser.lexer.span.start as u32);
            if parser.complete()? {
                return parser.finish();
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Open,
    Close,
    Integer,
    Boolean(bool),
    Word,
    End,
}

struct Lexer<'a> {
    text: &'a str,
    /// Where the latest token is.
    span: Span,
}

impl<'a> Lexer<'a> {
    fn next(&mut self) -> Result<Token> {
        let rest = self.text[self.span.end..].trim_start();
        let start = self.text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            self.span = self.span.end..self.span.end;
            return Ok(Token::End);
        };
        self.span = start..start + first.len_utf8();
        let (what, belongs): (_, fn(&u8) -> bool) = match first {
            '(' => return Ok(Token::Open),
            ')' => return Ok(Token::Close),
            '-' | '0'..='9' => ("number", u8::is_ascii_digit),
            'a'..='z' | 'A'..='Z' => ("name", u8::is_ascii_alphanumeric),
            _ => return Err(self.stray(first)),
        };
        self.span.end += rest.bytes().skip(1).take_while(belongs).count();
        match self.text[self.span.end..].chars().next() {
            Some(next) if next != ')' && !next.is_whitespace() => Err(self.run_on(what, next)),
            _ => Ok(match self.word() {
                "-" => return Err(self.error("bad number: `-` must be followed by digits")),
                "true" => Token::Boolean(true),
                "false" => Token::Boolean(false),
                _ if first.is_ascii_alphabetic() => Token::Word,
                _ => Token::Integer,
            }),
        }
    }

    fn word(&self) -> &'a str {
        &self.text[self.span.clone()]
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(message, self.span.clone())
    }

    fn stray(&self, c: char) -> Error {
        let shown = if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
        let error = self.error(format!("unexpected character `{shown}`"));
        match c {
            '\\' | 'λ' => error.with_help("a function is written `lam x body`"),
            '#' | ';' | '/' => error.with_help("lam has no comments"),
            _ => error,
        }
    }

    fn run_on(&mut self, what: &str, next: char) -> Error {
        self.span.end += next.len_utf8();
        self.error(format!("bad {what} `{}`", self.word())).with_help(match (what, next) {
            (_, '(') => "put a space before `(`",
            ("name", _) => "a name is a letter, then letters and digits",
            _ => "a number is digits, with `-` in front if it is negative",
        })
    }

    fn expected(&self, what: &str, found: Token) -> Error {
        if found == Token::End {
            let message = format!("unfinished program: expected {what}, found the end");
            return Error::new(ErrorKind::Unfinished, message).at(self.span.clone());
        }
        self.error(format!("expected {what}, found `{}`", self.word()))
    }
}

/// A form that waits for a part.
enum Waiting {
    Function,
    Argument { function: NodeId },
    Body { name: NameId, shadowed: u32 },
    Bracket,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    program: Program,
    /// Each form, and where it starts.
    waiting: Vec<(Waiting, u32)>,
    name_ids: FxHashMap<&'a str, NameId>,
    integer_ids: FxHashMap<&'a str, u32>,
    /// For each name, the depth of the innermost open `lam` that binds it, or 0.
    binders: Vec<u32>,
    depth: u32,
}

impl Parser<'_> {
    /// Reads an atom, or else the opening of a form, which is left waiting.
    fn begin_expression(&mut self) -> Result<Option<Node>> {
        let token = self.lexer.next()?;
        if self.program.nodes.len() + self.waiting.len() >= SIZE_LIMIT {
            let message = format!("the program is over the size limit of {SIZE_LIMIT} expressions");
            return Err(Error::new(ErrorKind::Limit, message).at(self.lexer.span.clone()));
        }
        let start = self.lexer.span.start as u32;
        let form = match (token, self.lexer.word()) {
            (Token::Open, _) => Waiting::Bracket,
            (Token::Word, "app") => Waiting::Function,
            (Token::Word, "lam") => self.parameter()?,
            (Token::Word, _) => return Ok(Some(self.variable())),
            (Token::Integer, _) => return self.integer().map(Some),
            (Token::Boolean(value), _) => return Ok(Some(Node::Boolean(value))),
            (Token::Close | Token::End, _) => {
                let what = match self.waiting.last() {
                    Some((Waiting::Function, _)) => "the function of an `app`",
                    Some((Waiting::Argument { .. }, _)) => "the argument of an `app`",
                    Some((Waiting::Body { .. }, _)) => "the body of a `lam`",
                    Some((Waiting::Bracket, _)) | None => "an expression",
                };
                return Err(self.lexer.expected(what, token));
            }
        };
        self.waiting.push((form, start));
        Ok(None)
    }

    /// Hands the newest node to the forms that wait for it, and says whether it ends the program.
    fn complete(&mut self) -> Result<bool> {
        while let Some((form, start)) = self.waiting.pop() {
            let part = self.program.root();
            match form {
                Waiting::Function => {
                    self.waiting.push((Waiting::Argument { function: part }, start));
                    return Ok(false);
                }
                Waiting::Argument { function } => {
                    self.push(Node::App { function, argument: part }, start);
                }
                Waiting::Body { name, shadowed } => {
                    self.push(Node::Lam { name, body: part, depth: self.depth }, start);
                    self.binders[name as usize] = shadowed;
                    self.depth -= 1;
                }
                Waiting::Bracket => self.expect(Token::Close, "`)`")?,
            }
        }
        Ok(true)
    }

    fn finish(mut self) -> Result<Program> {
        self.expect(Token::End, "the end of the program")?;
        Ok(self.program)
    }

    fn expect(&mut self, wanted: Token, what: &str) -> Result<()> {
        match self.lexer.next()? {
            found if found == wanted => Ok(()),
            found @ (Token::Close | Token::End) => Err(self.lexer.expected(what, found)),
            found => Err((self.lexer.expected(what, found))
                .with_help("each argument needs an `app` of its own: `app app add 1 2`")),
        }
    }

    fn push(&mut self, node: Node, start: u32) {
        self.program.nodes.push(node);
        self.program.spans.push(start..self.lexer.span.end as u32);
    }

    fn name(&mut self) -> NameId {
        let word = self.lexer.word();
        *self.name_ids.entry(word).or_insert_with(|| {
            self.program.names.push(word.into());
            self.binders.push(0);
            self.binders.len() as NameId - 1
        })
    }

    fn parameter(&mut self) -> Result<Waiting> {
        let token = self.lexer.next()?;
        if token != Token::Word {
            return Err(self.lexer.expected("a name after `lam`", token));
        }
        let name = self.name();
        self.depth += 1;
        let shadowed = std::mem::replace(&mut self.binders[name as usize], self.depth);
        Ok(Waiting::Body { name, shadowed })
    }

    fn variable(&mut self) -> Node {
        let name = self.name();
        match self.binders[name as usize] {
            0 => (Builtin::ALL.into_iter().find(|builtin| builtin.name() == self.lexer.word()))
                .map_or(Node::Unknown(name), Node::Builtin),
            binder => Node::Variable { name, index: self.depth - binder },
        }
    }

    fn integer(&mut self) -> Result<Node> {
        let word = self.lexer.word();
        let digits = word.trim_start_matches('-');
        if digits.len() > DIGIT_LIMIT {
            let message = format!("the number is over the limit of {DIGIT_LIMIT} digits");
            return Err(Error::new(ErrorKind::Limit, message).at(self.lexer.span.clone()));
        }
        let integers = &mut self.program.integers;
        Ok(Node::Integer(*self.integer_ids.entry(word).or_insert_with(|| {
            let magnitude = BigInt::from(decimal(digits.as_bytes()));
            integers.push(if word == digits { magnitude } else { -magnitude });
            integers.len() as u32 - 1
        })))
    }
}

/// The value of ASCII digits. A long run is halved, as digit by digit takes quadratic time.
fn decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= 4000 {
        return BigUint::parse_bytes(digits, 10).expect("the lexer passes only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    ((decimal(high) * BigUint::from(5_u8).pow(low.len() as u32)) << low.len()) + decimal(low)
}
