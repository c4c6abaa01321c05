//! Works out what each word of an `lc` text refers to, read as words or as letters.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::{Mark, Syntax};
use crate::{
    Error, ErrorKind, Result, Span,
    notation::spelling::{Evidence, Role, letters},
    term::{Combinator, Limits, Term, View, prelude},
};

/// A [`Mark`] whose name is resolved.
#[derive(Clone, Copy)]
pub(super) enum Code {
    /// The variable of this binder.
    Local(u32),
    /// The name that this phrase defines.
    Global(u32),
    /// This one of the leaves.
    Leaf(u32),
    Open,
    Bind(u32),
    Define(u32),
    Defined,
    End,
}

/// A lambda's variable, or a name that a `let` defines.
pub(super) struct Binder {
    pub name: Arc<str>,
    is_definition: bool,
    /// Whether its definition is being read.
    is_unfinished: bool,
    pub is_recursive: bool,
}

/// The terms of a text, with every name resolved.
pub(super) struct Resolved<'a> {
    pub code: Vec<Code>,
    /// The code of each phrase.
    pub phrases: Vec<Range<usize>>,
    pub binders: Vec<Binder>,
    /// The terms that come from outside the text, and its free variables.
    pub leaves: Vec<Term>,
    /// The first use of each free variable, and the phrase that has it.
    pub free: Vec<(Span, usize)>,
    /// The words that were cut into letters of which none has a meaning.
    pub scattered: Vec<Span>,
    pub evidence: Evidence<'a>,
}

struct Resolver<'a> {
    text: &'a str,
    earlier: &'a BTreeMap<String, Term>,
    as_letters: bool,
    /// Every name that the text defines anywhere.
    words: FxHashSet<&'a str>,
    /// For each name of the whole text, the phrase whose definition holds here.
    globals: FxHashMap<&'a str, u32>,
    /// For each local name, its open binders.
    locals: FxHashMap<&'a str, (Arc<str>, Vec<u32>)>,
    leaves: FxHashMap<&'a str, u32>,
    /// For each mark that is open, the names that it binds.
    open: Vec<Option<(Span, bool)>>,
    symbols: usize,
    out: Resolved<'a>,
}

/// The combinator that `lc` knows by this name.
pub(super) fn combinator(name: &str) -> Option<Combinator> {
    use Combinator::*;
    [S, K, I, B, C, W, Y].into_iter().find(|known| known.name() == name)
}

pub(super) fn is_numeral(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// What a name means that the text neither binds nor defines.
pub(super) fn outside(name: &str, earlier: &BTreeMap<String, Term>) -> Result<Term> {
    if let Some(term) = earlier.get(name) {
        Ok(term.clone())
    } else if name.starts_with('$') {
        prelude::get(name)
    } else if is_numeral(name) {
        let message = || format!("this numeral is over the limit of {}", u64::MAX);
        name.parse().map(Term::numeral).map_err(|_| Error::new(ErrorKind::Limit, message()))
    } else {
        Ok(combinator(name).map_or_else(|| Term::var(name), Term::from))
    }
}

pub(super) fn resolve<'a>(
    text: &'a str,
    syntax: &Syntax,
    earlier: &'a BTreeMap<String, Term>,
    as_letters: bool,
) -> Result<Resolved<'a>> {
    let defined = |at: usize| Some((&text[syntax.phrases[at].defines?.span()], at as u32));
    // A name that is used before any definition of it means the first.
    let globals: FxHashMap<_, _> = (0..syntax.phrases.len()).rev().filter_map(defined).collect();
    let local = |mark: &Mark| match mark {
        Mark::Define(name) => Some(&text[name.span()]),
        _ => None,
    };
    let mut resolver = Resolver {
        text,
        earlier,
        as_letters,
        words: syntax.marks.iter().filter_map(local).chain(globals.keys().copied()).collect(),
        globals,
        locals: FxHashMap::default(),
        leaves: FxHashMap::default(),
        open: Vec::new(),
        symbols: 0,
        out: Resolved {
            code: Vec::with_capacity(syntax.marks.len()),
            phrases: Vec::new(),
            binders: Vec::new(),
            leaves: Vec::new(),
            free: Vec::new(),
            scattered: Vec::new(),
            evidence: Evidence::new(text),
        },
    };
    for (at, phrase) in syntax.phrases.iter().enumerate() {
        resolver.globals.extend(defined(at));
        let start = resolver.out.code.len();
        syntax.marks[phrase.marks.clone()].iter().try_for_each(|&mark| resolver.mark(mark))?;
        resolver.out.phrases.push(start..resolver.out.code.len());
    }
    Ok(resolver.out)
}

impl<'a> Resolver<'a> {
    fn is_defined(&self, name: &str) -> bool {
        self.words.contains(name) || self.earlier.contains_key(name)
    }

    /// The names that a word holds. As letters, a run of capitals stays whole if it is defined, or
    /// is what people call a term of the prelude.
    fn names(&self, word: Span) -> Vec<Span> {
        if self.is_defined(&self.text[word.clone()]) {
            return vec![word];
        }
        let (mut names, mut at, mut run_end) = (Vec::new(), word.start, word.start);
        while let Some(letter) = letters(&self.text[at..word.end]).next() {
            let mut length = letter.len();
            if at >= run_end {
                let rest = &self.text[at..word.end];
                let run = &rest[..rest.find(|c: char| !c.is_uppercase()).unwrap_or(rest.len())];
                run_end = at + run.len();
                if self.is_defined(run) || (run.len() > 2 && prelude::advice(run).is_some()) {
                    length = length.max(run.len());
                }
            }
            names.push(at..at + length);
            at += length;
        }
        names
    }

    fn mark(&mut self, mark: Mark) -> Result<()> {
        match mark {
            Mark::Word(word) if self.as_letters => {
                let names = self.names(word.span());
                let mut is_scattered = names.len() > 2;
                for name in names {
                    is_scattered &= self.refer(name)? == Role::Free;
                }
                self.out.scattered.extend(is_scattered.then(|| word.span()));
            }
            Mark::Word(word) | Mark::Prelude(word) => {
                let role = self.refer(word.span())?;
                self.witness(word.span(), role);
            }
            Mark::Bind(word) if self.as_letters => {
                for (n, name) in self.names(word.span()).into_iter().enumerate() {
                    self.bind(name, false, n > 0)?;
                }
            }
            Mark::Bind(word) => {
                self.witness(word.span(), Role::Binder);
                self.bind(word.span(), false, false)?;
            }
            Mark::Define(name) => self.bind(name.span(), true, false)?,
            Mark::Open => {
                self.open.push(None);
                self.out.code.push(Code::Open);
            }
            Mark::Defined => {
                if let Some(binder) = self.innermost() {
                    self.out.binders[binder as usize].is_unfinished = false;
                }
                self.out.code.push(Code::Defined);
            }
            Mark::End => while self.close() {},
        }
        Ok(())
    }

    fn witness(&mut self, span: Span, role: Role) {
        let Resolver { words, earlier, out, as_letters: false, .. } = self else { return };
        out.evidence.see(span, role, |letter| {
            words.contains(letter)
                || earlier.contains_key(letter)
                || combinator(letter).is_some()
                || is_numeral(letter)
        });
    }

    fn innermost(&self) -> Option<u32> {
        let (span, _) = self.open.last()?.clone()?;
        self.locals.get(&self.text[span])?.1.last().copied()
    }

    /// Closes the last thing that was opened, and says whether the one before closes with it.
    fn close(&mut self) -> bool {
        self.out.code.push(Code::End);
        let Some((span, is_joined)) = self.open.pop().flatten() else { return false };
        let binder = self.locals.get_mut(&self.text[span.clone()]).and_then(|(_, open)| open.pop());
        if !self.as_letters && binder.is_some_and(|n| !self.out.binders[n as usize].is_definition) {
            self.out.evidence.leave(span);
        }
        is_joined
    }

    fn count(&mut self, span: &Span) -> Result<()> {
        self.symbols += 1;
        if self.symbols > Limits::SIZE {
            let message = format!("the text is over the size limit of {} symbols", Limits::SIZE);
            return Err(Error::new(ErrorKind::Limit, message).at(span.clone()));
        }
        Ok(())
    }

    /// Opens the scope of a name. If it `is_joined`, it ends where that of the name before it does.
    fn bind(&mut self, span: Span, is_definition: bool, is_joined: bool) -> Result<()> {
        self.count(&span)?;
        let (name, binder) = (&self.text[span.clone()], self.out.binders.len() as u32);
        let (name, open) = self.locals.entry(name).or_insert_with(|| (name.into(), Vec::new()));
        open.push(binder);
        let (name, is_unfinished) = (name.clone(), is_definition);
        self.out.binders.push(Binder { name, is_definition, is_unfinished, is_recursive: false });
        self.out.code.push(if is_definition { Code::Define(binder) } else { Code::Bind(binder) });
        self.open.push(Some((span, is_joined)));
        Ok(())
    }

    fn refer(&mut self, span: Span) -> Result<Role> {
        self.count(&span)?;
        let name: &'a str = &self.text[span.clone()];
        if let Some(&index) = self.locals.get(name).and_then(|(_, open)| open.last()) {
            let binder = &mut self.out.binders[index as usize];
            binder.is_recursive |= binder.is_unfinished;
            self.out.code.push(Code::Local(index));
            return Ok(if binder.is_definition { Role::Known } else { Role::Bound });
        }
        if let Some(&phrase) = self.globals.get(name) {
            self.out.code.push(Code::Global(phrase));
            return Ok(Role::Known);
        }
        let is_free = |term: &Term| matches!(term.view(), View::Var(_));
        let leaf = match self.leaves.get(name) {
            Some(&leaf) => leaf,
            None => {
                let term = outside(name, self.earlier).map_err(|error| error.at(span.clone()))?;
                self.out.free.extend(is_free(&term).then_some((span, self.out.phrases.len())));
                self.out.leaves.push(term);
                *self.leaves.entry(name).or_insert(self.out.leaves.len() as u32 - 1)
            }
        };
        self.out.code.push(Code::Leaf(leaf));
        Ok(if is_free(&self.out.leaves[leaf as usize]) { Role::Free } else { Role::Known })
    }
}
