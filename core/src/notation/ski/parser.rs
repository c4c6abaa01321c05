//! Builds terms from tokens, with a stack of the brackets and lambdas that are open.

use std::{borrow::Cow, collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Env, Script,
    doubts::{Doubts, Findings},
    lexer::{Lexer, PRIMES, Token},
};
use crate::{
    Error, ErrorKind, Result, Span,
    notation::{Lang, spelling::Role},
    term::{Combinator, Limits, Term, View, prelude},
};

/// What a text may use. Only a quest forbids anything.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    pub no_lambdas: bool,
    pub no_numerals: bool,
    pub no_prelude: bool,
    /// Names that are an error unless the text defines or binds them, and what to use instead.
    pub forbidden: BTreeSet<String>,
    pub advice: String,
    /// Whether a name for an application unfolds at once, without waiting for arguments.
    pub eager: bool,
    /// Added to the name of each free variable, to keep it apart from those of other texts.
    pub mark: &'static str,
}

/// Something that is open, and the term to its left.
struct Frame {
    before: Option<Term>,
    span: Span,
    /// The variable, if this is a lambda rather than a bracket.
    binds: Option<Arc<str>>,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    next: (Token<'a>, Span),
    env: &'a Env,
    rules: &'a Rules,
    /// The text's own definitions.
    defined: FxHashMap<Cow<'a, str>, Term>,
    /// One term for each other name, so that its occurrences share it.
    leaves: FxHashMap<Cow<'a, str>, Term>,
    /// For each variable, the depths of the open lambdas that bind it.
    scope: FxHashMap<Arc<str>, Vec<u32>>,
    depth: u32,
    frames: Vec<Frame>,
    /// The application being read.
    term: Option<Term>,
    /// How many of the frames are brackets.
    brackets: usize,
    symbols: usize,
    doubts: Doubts<'a>,
}

/// Reads every statement.
pub(super) fn read(env: &Env, text: &str, lang: Lang, rules: &Rules) -> Result<(Script, Findings)> {
    let mut lexer = Lexer::new(text, lang == Lang::Cl);
    let mut parser = Parser {
        next: lexer.next()?,
        lexer,
        env,
        rules,
        defined: FxHashMap::default(),
        leaves: FxHashMap::default(),
        scope: FxHashMap::default(),
        depth: 0,
        frames: Vec::new(),
        term: None,
        brackets: 0,
        symbols: 0,
        doubts: Doubts::new(text, &env.terms),
    };
    let (mut last, mut definitions) = (None, Vec::new());
    while parser.next.0 != Token::End {
        if parser.eat(Token::Semicolon)? {
        } else if let Some(definition) = parser.definition()? {
            definitions.push(definition);
            last = None;
        } else {
            last = Some(parser.term()?);
        }
    }
    let mut findings = parser.doubts.finish();
    if lang == Lang::Cl {
        findings.flaw = None;
    }
    let (terms, notes) = (last.into_iter().collect(), std::mem::take(&mut findings.notes));
    let (local_names, chains) = (Vec::new(), Vec::new());
    Ok((Script { lang, terms, definitions, local_names, chains, notes }, findings))
}

/// The name with its primes made plain.
fn plain(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.replace(PRIMES, "'").into() }
}

impl<'a> Parser<'a> {
    fn take(&mut self) -> Result<(Token<'a>, Span)> {
        Ok(std::mem::replace(&mut self.next, self.lexer.next()?))
    }

    fn eat(&mut self, token: Token) -> Result<bool> {
        let found = self.next.0 == token;
        if found {
            self.take()?;
        }
        Ok(found)
    }

    /// Reads a definition, if one comes next.
    fn definition(&mut self) -> Result<Option<Term>> {
        let atomic = self.next.1.clone();
        let is_atomic = self.eat(Token::Atomic)?;
        let name = match (self.next.0, self.lexer.clone().next()?.0) {
            (Token::Name(name), Token::Equals) => plain(name),
            _ if is_atomic => return Err(self.missing("`@atomic` needs `name = x->body`", atomic)),
            _ => return Ok(None),
        };
        let (_, span) = self.take()?;
        let (_, equals) = self.take()?;
        // A definition does not see one of the same name from earlier in its own text.
        self.defined.remove(&name);
        let term = match self.next.0 {
            Token::End => return Err(self.missing("`=` needs a term after it", equals)),
            _ if is_atomic => self.atomic(&name, atomic)?,
            Token::Semicolon => Term::var(&format!("{name}{}", self.rules.mark)),
            _ if self.rules.eager => Term::eager(&name, self.term()?),
            _ => Term::named(&name, self.term()?),
        };
        if !matches!(term.view(), View::Var(_)) {
            self.doubts.defined(span);
        }
        self.defined.insert(name, term.clone());
        Ok(Some(term))
    }

    /// Reads the lambdas of a new combinator, which may use its own name.
    fn atomic(&mut self, name: &str, keyword: Span) -> Result<Term> {
        allow(!self.rules.eager, "`@atomic` is", &keyword)?;
        self.scope.entry(name.into()).or_default().push(0);
        self.depth = 1;
        let body = self.term()?;
        self.depth = 0;
        self.scope.remove(name);
        match body.view() {
            View::Lambda(..) => Ok(Term::atomic(name, body)),
            _ => Err(Error::syntax("`@atomic` must define a lambda, such as `x->y->y x`", keyword)),
        }
    }

    fn witness(&mut self, span: Span, role: Role) {
        let Parser { defined, env, doubts, .. } = self;
        doubts.see(span, role, |letter| {
            defined.contains_key(letter) || env.terms.contains_key(letter)
        });
    }

    /// An error that more text could put right if the text ends here.
    fn missing(&self, message: &str, span: Span) -> Error {
        let ended = self.next.0 == Token::End;
        Error::new(if ended { ErrorKind::Unfinished } else { ErrorKind::Syntax }, message).at(span)
    }

    fn term(&mut self) -> Result<Term> {
        while !matches!(self.next.0, Token::Semicolon | Token::End) {
            let (token, span) = self.take()?;
            if self.term.is_some() && self.brackets == 0 {
                self.doubts.continues(span.clone());
            }
            match token {
                Token::Name(name) if self.next.0 == Token::Arrow => {
                    if self.term.is_some() {
                        let error = Error::syntax("only one name can come before `->`", span);
                        return Err(error.with_help("write `x->y->body`, or `f (x->body)`"));
                    }
                    self.take()?;
                    self.open(Some(name), span)?;
                }
                Token::Name(name) => {
                    let name = plain(name);
                    let is_declared =
                        self.defined.contains_key(&name) || self.env.terms.contains_key(&*name);
                    let term = self.resolve(name, &span)?;
                    let role = match term.view() {
                        View::Bound(_) => Role::Bound,
                        View::Var(_) if !is_declared => Role::Free,
                        _ => Role::Known,
                    };
                    self.witness(span.clone(), role);
                    self.push(term, span)?;
                }
                Token::Prelude(name) => {
                    allow(!self.rules.no_prelude, "the prelude is", &span)?;
                    let term = prelude::get(name).map_err(|error| error.at(span.clone()))?;
                    self.push(term, span)?;
                }
                Token::Numeral(value) => {
                    allow(!self.rules.no_numerals, "numerals are", &span)?;
                    self.witness(span.clone(), Role::Known);
                    self.push(Term::numeral(value), span)?;
                }
                Token::Plus => {
                    allow(!self.rules.no_numerals, "numerals and `+` are", &span)?;
                    let term = self.resolve("+".into(), &span)?;
                    self.push(term, span)?;
                }
                Token::Open => self.open(None, span)?,
                Token::Close => self.close(span)?,
                Token::Lambda => self.binders(span)?,
                Token::Equals => {
                    let error =
                        Error::syntax("`=` must follow the first name of a statement", span);
                    let help = match self.lexer.letters {
                        true => "a name is one letter, and a `;` ends the statement before it",
                        false => "write `name = x->body`, and end the statement before it with `;`",
                    };
                    return Err(error.with_help(help));
                }
                Token::Atomic => {
                    return Err(Error::syntax("`@atomic` must start a statement", span));
                }
                Token::Arrow => return Err(Error::syntax("`->` needs a name before it", span)),
                _ => return Err(Error::syntax("`.` belongs in a lambda, as in `λx.x`", span)),
            }
        }
        let here = self.next.1.clone();
        if self.term.is_none() && self.frames.last().is_some_and(|frame| frame.binds.is_some()) {
            return Err(self.missing("the lambda has no body", here));
        }
        self.close_lambdas();
        match (self.frames.last(), self.term.take()) {
            (None, Some(term)) => Ok(term),
            (frame, _) => {
                let span = frame.map_or(here, |frame| frame.span.clone());
                Err(self.missing("this `(` is never closed", span))
            }
        }
    }

    /// Reads the `x y.` of `λx y.`.
    fn binders(&mut self, lambda: Span) -> Result<()> {
        if !matches!(self.next.0, Token::Name(_)) {
            return Err(self.missing("a lambda needs the name of its variable", lambda));
        }
        while let (Token::Name(name), span) = self.next.clone() {
            self.take()?;
            self.open(Some(name), span)?;
        }
        if self.eat(Token::Dot)? || self.eat(Token::Arrow)? || self.next.0 == Token::Lambda {
            return Ok(());
        }
        Err(self.missing("expected `.` or `->` after the variables", self.next.1.clone()))
    }

    fn resolve(&mut self, name: Cow<'a, str>, span: &Span) -> Result<Term> {
        if let Some(level) = self.scope.get(&*name).and_then(|levels| levels.last()) {
            return Ok(Term::bound(self.depth - 1 - level));
        }
        if let Some(term) = self.defined.get(&name).or_else(|| self.leaves.get(&name)) {
            return Ok(term.clone());
        }
        if self.rules.forbidden.contains(&*name) {
            let error = Error::new(ErrorKind::Name, format!("`{name}` is not allowed here"));
            return Err(error.at(span.clone()).with_help(&self.rules.advice));
        }
        let term = match (self.env.terms.get(&*name), Combinator::of_name(&name)) {
            (Some(term), _) => term.clone(),
            (None, Some(combinator)) => combinator.into(),
            (None, None) => Term::var(&format!("{name}{}", self.rules.mark)),
        };
        self.leaves.insert(name, term.clone());
        Ok(term)
    }

    fn count(&mut self, span: Span) -> Result<()> {
        self.symbols += 1;
        if self.symbols > Limits::SIZE {
            let message = format!("the text is over the size limit of {} symbols", Limits::SIZE);
            return Err(Error::new(ErrorKind::Limit, message).at(span));
        }
        Ok(())
    }

    fn push(&mut self, leaf: Term, span: Span) -> Result<()> {
        self.term = Some(join(self.term.take(), leaf));
        self.count(span)
    }

    fn open(&mut self, variable: Option<&str>, span: Span) -> Result<()> {
        let mut binds = None;
        if let Some(name) = variable.map(plain) {
            allow(!self.rules.no_lambdas, "lambdas are", &span)?;
            self.count(span.clone())?;
            let known = self.scope.get_key_value(&*name).map(|(name, _)| name.clone());
            let name = known.unwrap_or_else(|| name.into());
            self.scope.entry(name.clone()).or_default().push(self.depth);
            self.depth += 1;
            binds = Some(name);
            self.witness(span.clone(), Role::Binder);
        }
        self.brackets += usize::from(binds.is_none());
        if self.frames.len() >= Limits::SIZE {
            let message = format!("the term is nested past the limit of {}", Limits::SIZE);
            return Err(Error::new(ErrorKind::Limit, message).at(span));
        }
        self.frames.push(Frame { before: self.term.take(), span, binds });
        Ok(())
    }

    /// Ends the lambdas back to the nearest bracket, if there is a body for them.
    fn close_lambdas(&mut self) {
        let Some(mut term) = self.term.take() else { return };
        while let Some(Frame { before, binds: Some(name), span }) =
            self.frames.pop_if(|frame| frame.binds.is_some())
        {
            self.scope.get_mut(&name).and_then(Vec::pop);
            self.depth -= 1;
            self.doubts.leave(span);
            term = join(before, Term::binder(name, term));
        }
        self.term = Some(term);
    }

    fn close(&mut self, span: Span) -> Result<()> {
        self.close_lambdas();
        match (self.frames.pop(), self.term.take()) {
            (None, _) => Err(Error::syntax("this `)` closes nothing", span)),
            (Some(Frame { binds: Some(_), .. }), _) => {
                Err(Error::syntax("the lambda has no body", span))
            }
            (Some(frame), None) => {
                Err(Error::syntax("there is no term in these brackets", frame.span.start..span.end))
            }
            (Some(frame), Some(term)) => {
                self.term = Some(join(frame.before, term));
                self.brackets -= 1;
                Ok(())
            }
        }
    }
}

fn join(function: Option<Term>, term: Term) -> Term {
    match function {
        Some(function) => function.apply(term),
        None => term,
    }
}

fn allow(allowed: bool, subject: &str, span: &Span) -> Result<()> {
    if allowed {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Name, format!("{subject} not allowed here")).at(span.clone()))
}
