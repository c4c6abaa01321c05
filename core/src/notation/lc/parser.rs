//! Finds the statements of an `lc` text, and the shape of their terms.
//!
//! A term comes out as a flat list of [`Mark`]s, in the order of the text, with an `End` wherever
//! something closes. What the words mean is left to `scope`, since that depends on the whole text.

use std::ops::Range;

use super::{
    chain::Link,
    lexer::{Column, Kind, Token},
};
use crate::{
    Error, ErrorKind, Result, Span,
    note::{NoteKind, Notes, quoted},
};

/// A piece of a term. Terms that follow each other within one level are applied to each other.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Word(Token),
    Prelude(Token),
    /// Starts a group, which goes on to its `End`.
    Open,
    /// Starts a lambda, whose body goes on to its `End`.
    Bind(Token),
    /// Starts a local definition. Its term goes on to `Defined`, and its scope to its `End`.
    Define(Token),
    Defined,
    End,
}

/// A term of a statement.
#[derive(Clone)]
pub(super) struct Phrase {
    pub marks: Range<usize>,
    pub span: Span,
    /// The name that it defines, if it does.
    pub defines: Option<Token>,
}

/// A chain, whose terms are indices of phrases.
pub(super) struct ChainSyntax {
    pub name: Token,
    pub must_finish: bool,
    pub first: usize,
    /// Each leads to the phrase after the one before it.
    pub links: Vec<(Link, Span)>,
}

/// A whole text.
#[derive(Default)]
pub(super) struct Syntax {
    pub marks: Vec<Mark>,
    pub phrases: Vec<Phrase>,
    /// The phrases that are statements by themselves.
    pub terms: Vec<usize>,
    pub chains: Vec<ChainSyntax>,
}

/// Something that is open, and that a term cannot simply run out of.
#[derive(Clone, Copy)]
enum Barrier {
    Bracket(Token),
    Definition,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    syntax: Syntax,
    notes: &'a mut Notes,
    /// Each barrier, with the `scopes` that were open outside it.
    barriers: Vec<(Barrier, usize)>,
    /// The lambdas and the scopes of local definitions that are open within the last barrier.
    scopes: usize,
    /// Whether the term could end here.
    complete: bool,
}

pub(super) fn parse(text: &str, tokens: &[Token], notes: &mut Notes) -> Result<Syntax> {
    let (syntax, barriers) = (Syntax::default(), Vec::new());
    let mut parser =
        Parser { text, tokens, at: 0, syntax, notes, barriers, scopes: 0, complete: false };
    while parser.peek(0).kind != Kind::End {
        if !parser.eat(Kind::Semicolon) {
            parser.statement()?;
        }
    }
    Ok(parser.syntax)
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn take(&mut self) -> Token {
        let token = self.peek(0);
        self.at += 1;
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek(0).kind == kind;
        // Rust 1.95 and 1.96 can compile `self.at += usize::from(found)` wrongly when optimising.
        if found {
            self.at += 1;
        }
        found
    }

    /// An error at the next token, which more text could put right if the text ends here.
    fn expected(&self, message: impl Into<String>, span: Span) -> Error {
        let ended = self.peek(0).kind == Kind::End;
        Error::new(if ended { ErrorKind::Unfinished } else { ErrorKind::Syntax }, message).at(span)
    }

    /// How many words come next, before one for which `stops` holds.
    fn words(&self, stops: impl Fn(Column) -> bool) -> usize {
        let goes_on = |&n: &usize| n == 0 || !stops(self.peek(n).column);
        (0..).take_while(|&n| self.peek(n).kind == Kind::Word).take_while(goes_on).count()
    }

    /// Whether `name variables =` comes next.
    fn is_at_definition(&self) -> bool {
        let words = self.words(|column| column != Column::Later);
        words > 0 && self.peek(words).kind == Kind::Equals
    }

    /// Whether `eval name :` or `conf name :` comes next.
    fn is_at_chain(&self) -> bool {
        self.peek(2).kind == Kind::Colon
            && self.peek(1).kind == Kind::Word
            && matches!(&self.text[self.peek(0).span()], "eval" | "conf")
    }

    fn statement(&mut self) -> Result<()> {
        if self.is_at_chain() {
            return self.chain();
        }
        let (first, start) = (self.peek(0), self.syntax.marks.len());
        if self.eat(Kind::Let) || self.is_at_definition() {
            let name = self.name()?;
            self.parameters()?;
            self.phrase(start, Some(name), first)?;
        } else {
            self.syntax.terms.push(self.syntax.phrases.len());
            self.phrase(start, None, first)?;
        }
        if self.peek(0).kind == Kind::Link {
            let error = Error::syntax("this step is not in a chain", self.peek(0).span());
            return Err(error.with_help("start a chain with `eval name :`"));
        }
        Ok(())
    }

    fn chain(&mut self) -> Result<()> {
        let (keyword, name, _) = (self.take(), self.take(), self.take());
        let (first, mut links) = (self.syntax.phrases.len(), Vec::new());
        loop {
            self.phrase(self.syntax.marks.len(), None, keyword)?;
            if self.peek(0).kind != Kind::Link {
                break;
            }
            let span = self.take().span();
            let link = self.text[span.clone()].parse().map_err(|e: Error| e.at(span.clone()))?;
            links.push((link, span));
        }
        let must_finish = &self.text[keyword.span()] == "eval";
        self.syntax.chains.push(ChainSyntax { name, must_finish, first, links });
        Ok(())
    }

    fn name(&mut self) -> Result<Token> {
        match self.peek(0) {
            Token { kind: Kind::Word, .. } => Ok(self.take()),
            other => Err(self.expected("expected the name that is to be defined", other.span())),
        }
    }

    /// Reads the `x y =` of a definition.
    fn parameters(&mut self) -> Result<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        while self.peek(0).kind == Kind::Word {
            let span = self.peek(0).span();
            let name = &self.text[span.clone()];
            if !seen.insert(name) && name != "_" {
                let message = format!("this definition has two parameters called {}", quoted(name));
                return Err(Error::syntax(message, span));
            }
            self.bind();
        }
        self.complete = false;
        if self.eat(Kind::Equals) {
            return Ok(());
        }
        Err(self.expected("expected `=` in this definition", self.peek(0).span()))
    }

    fn bind(&mut self) {
        let variable = self.take();
        self.syntax.marks.push(Mark::Bind(variable));
        self.scopes += 1;
        self.complete = false;
    }

    /// Reads a term, in the statement that starts at the token `first`.
    fn phrase(&mut self, start: usize, defines: Option<Token>, first: Token) -> Result<()> {
        let from = self.peek(0).start as usize;
        self.complete = false;
        loop {
            match self.barriers.last().copied() {
                None if self.ends_statement(defines.is_some(), first) => break,
                Some((Barrier::Definition, _)) if self.ends_local_definition() => {
                    self.next_local_definition()?;
                }
                _ => self.piece()?,
            }
        }
        self.close_scopes()?;
        let span = from..self.tokens[self.at - 1].end as usize;
        self.syntax.phrases.push(Phrase { marks: start..self.syntax.marks.len(), span, defines });
        Ok(())
    }

    fn ends_statement(&mut self, is_definition: bool, first: Token) -> bool {
        let next = self.peek(0);
        if matches!(next.kind, Kind::Semicolon | Kind::End | Kind::Link | Kind::Let)
            || self.is_at_chain()
            || (next.column != Column::Later && self.is_at_definition())
        {
            return true;
        }
        if !self.complete {
            return false;
        }
        if is_definition && next.kind == Kind::Word && self.peek(1).kind == Kind::Equals {
            let name = quoted(&self.text[next.span()]);
            self.notes.add(NoteKind::Layout, next.span(), || {
                format!("the definition of {name} is taken to start here; put a `;` before it")
            });
            return true;
        }
        if next.column == Column::Indented
            && first.column == Column::Indented
            && self.indent(next) <= self.indent(first)
        {
            self.notes.add(NoteKind::Layout, next.span(), || {
                "this line is joined to the term above; a new term starts in column 1".into()
            });
        }
        next.column == Column::First
    }

    /// The blanks before a token, counted only as far as anyone indents.
    fn indent(&self, token: Token) -> usize {
        let before = self.text[..token.start as usize].bytes().rev().take(100);
        before.take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    }

    fn ends_local_definition(&self) -> bool {
        let next = self.peek(0);
        matches!(next.kind, Kind::Semicolon | Kind::In)
            || (next.column != Column::Later && self.is_at_definition())
    }

    fn next_local_definition(&mut self) -> Result<()> {
        self.close_barrier(Mark::Defined)?;
        self.scopes += 1;
        self.local_definition()
    }

    /// Starts on the next definition of a `let`, or on what follows its `in`.
    fn local_definition(&mut self) -> Result<()> {
        while self.eat(Kind::Semicolon) {}
        self.complete = false;
        if self.eat(Kind::In) {
            return Ok(());
        }
        let name = self.name()?;
        self.open_barrier(Barrier::Definition, Mark::Define(name));
        self.parameters()
    }

    fn open_barrier(&mut self, barrier: Barrier, mark: Mark) {
        self.barriers.push((barrier, std::mem::take(&mut self.scopes)));
        self.syntax.marks.push(mark);
        self.complete = false;
    }

    fn close_barrier(&mut self, mark: Mark) -> Result<()> {
        self.close_scopes()?;
        self.scopes = self.barriers.pop().map_or(0, |(_, scopes)| scopes);
        self.syntax.marks.push(mark);
        Ok(())
    }

    fn close_scopes(&mut self) -> Result<()> {
        if !self.complete {
            let Some(last) = self.at.checked_sub(1).map(|at| self.tokens[at]) else {
                return Err(self.expected("expected a term", self.peek(0).span()));
            };
            let message = match last.kind {
                Kind::Word | Kind::Dot | Kind::Arrow => "the lambda has no body".into(),
                Kind::Open => "there is no term in these brackets".into(),
                _ => format!("{} needs a term after it", quoted(&self.text[last.span()])),
            };
            return Err(self.expected(message, last.span()));
        }
        let scopes = std::mem::take(&mut self.scopes);
        self.syntax.marks.extend(std::iter::repeat_n(Mark::End, scopes));
        Ok(())
    }

    /// Reads a name, a bracket, or the start of a lambda or of a `let`.
    fn piece(&mut self) -> Result<()> {
        let (token, barrier) = (self.peek(0), self.barriers.last().map(|(barrier, _)| *barrier));
        let refuse = |message: &str| Err(Error::syntax(message, token.span()));
        match (token.kind, barrier) {
            (Kind::Word, _) if !self.complete && self.peek(1).kind == Kind::Arrow => {
                self.bind();
                self.take();
            }
            (Kind::Word | Kind::Prelude, _) => {
                self.take();
                let mark = if token.kind == Kind::Word { Mark::Word } else { Mark::Prelude };
                self.syntax.marks.push(mark(token));
                self.complete = true;
            }
            (Kind::Lambda, _) => self.lambda()?,
            (Kind::Open, _) => {
                self.take();
                self.open_barrier(Barrier::Bracket(token), Mark::Open);
            }
            (Kind::Close, Some(Barrier::Bracket(_))) => {
                self.close_barrier(Mark::End)?;
                self.take();
            }
            (Kind::LocalLet, _) => {
                self.take();
                self.syntax.marks.push(Mark::Open);
                self.scopes += 1;
                self.local_definition()?;
            }
            (Kind::Close, _) => return refuse("this `)` closes nothing"),
            (Kind::Dot, _) => return refuse("`.` belongs in a lambda, as in `λx.x`"),
            (Kind::Arrow, _) => return refuse("`->` belongs in a lambda, as in `\\x y -> x`"),
            (Kind::Colon, _) => return refuse("`:` belongs in a chain, as in `eval name :`"),
            (Kind::Let, _) if token.column == Column::Later => {
                return refuse("this `let` has no `in`");
            }
            (_, Some(Barrier::Bracket(open))) => {
                return Err(self.expected("this `(` is never closed", open.span()));
            }
            (Kind::In, _) => return refuse("this `in` has no `let`"),
            (Kind::Equals, _) => {
                let error = Error::syntax("`=` must follow the name that it defines", token.span());
                return Err(error.with_help("end the definition before it with `;`"));
            }
            _ => return Err(self.expected("expected `;` or `in`", token.span())),
        }
        Ok(())
    }

    fn lambda(&mut self) -> Result<()> {
        let sign = self.take();
        let words = self.words(|column| column == Column::First);
        if words == 0 {
            return Err(self.expected("a lambda needs the name of its variable", sign.span()));
        }
        let has_dot = matches!(self.peek(words).kind, Kind::Dot | Kind::Arrow);
        if has_dot {
            (0..words).for_each(|_| self.bind());
            self.at += 1;
        } else {
            self.bind();
        }
        Ok(())
    }
}
