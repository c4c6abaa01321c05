//! Chooses the names under which bound variables are printed.
//!
//! A lambda keeps its own name unless its body uses something else of that name. The leaves and
//! lambdas of a term are numbered from the left, so that a body is a range of numbers. One pass
//! links each use of a variable to the next, and the question becomes whether the next use of the
//! name's present holder falls within the range.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::lexer::is_name;
use crate::{
    notation::{Lang, lc},
    term::{Term, View},
};

const NEVER: u32 = u32::MAX;

/// An open lambda.
struct Binder<'a> {
    name: Cow<'a, str>,
    /// The number just past its body.
    end: u32,
    /// The next use of what had the name before.
    hidden: u32,
}

/// Follows a printer through the leaves and lambdas of a term, from left to right.
pub(super) struct Names<'a> {
    /// For a leaf, the next use of the same thing; for a lambda, the first use of its variable.
    next: Vec<u32>,
    /// For every name in the term, the next use of what it means at this point.
    holders: FxHashMap<Cow<'a, str>, u32>,
    /// For each stem, the last number that was tried after it.
    tried: FxHashMap<&'a str, u32>,
    open: Vec<Binder<'a>>,
    at: u32,
    lang: Lang,
}

impl<'a> Names<'a> {
    /// The names are those that `lang` can read.
    pub fn new(term: &'a Term, lang: Lang) -> Self {
        let mut next = Vec::new();
        let mut holders = FxHashMap::default();
        let mut last_free: FxHashMap<&str, u32> = FxHashMap::default();
        // For each open lambda, the end of its body and the last use of its variable.
        let mut open: Vec<(u32, u32)> = Vec::new();
        for part in term.subterms().filter(|part| !matches!(part.view(), View::App(..))) {
            let at = next.len() as u32;
            next.push(NEVER);
            while open.pop_if(|(end, _)| *end <= at).is_some() {}
            let last = match (part.view(), part.name()) {
                (View::Lambda(name, _), _) => {
                    holders.entry(name.into()).or_insert(NEVER);
                    open.push((at + part.size() as u32, at));
                    None
                }
                (View::Bound(index), _) => {
                    let binder = open.iter_mut().nth_back(index as usize);
                    binder.map(|(_, last)| std::mem::replace(last, at))
                }
                (_, Some(name)) => last_free.insert(name, at).or_else(|| {
                    holders.insert(name.into(), at);
                    None
                }),
                _ => None,
            };
            if let Some(last) = last {
                next[last as usize] = at;
            }
        }
        Names { next, holders, tried: FxHashMap::default(), open: Vec::new(), at: 0, lang }
    }

    /// The name of the next leaf, or of the next lambda's variable.
    pub fn visit(&mut self, part: &'a Term) -> Cow<'a, str> {
        let at = self.at;
        self.at += 1;
        while let Some(binder) = self.open.pop_if(|binder| binder.end <= at) {
            self.holders.insert(binder.name, binder.hidden);
        }
        let name = match part.view() {
            View::Lambda(wish, _) => {
                let end = at + part.size() as u32;
                let name = self.choose(wish, end);
                let hidden = self.holders.get(&name).copied().unwrap_or(NEVER);
                self.open.push(Binder { name: name.clone(), end, hidden });
                name
            }
            View::Bound(index) => match self.open.iter().nth_back(index as usize) {
                Some(binder) => binder.name.clone(),
                None => return format!("#{}", index as usize - self.open.len()).into(),
            },
            View::Numeral(value) => return value.to_string().into(),
            _ => part.name().unwrap_or_default().into(),
        };
        self.holders.insert(name.clone(), self.next[at as usize]);
        name
    }

    fn choose(&mut self, wish: &'a str, end: u32) -> Cow<'a, str> {
        let letters = self.lang == Lang::Cl;
        let readable = |name: &&str| match self.lang {
            Lang::Lc => lc::is_name(name),
            _ => is_name(name, letters),
        };
        let wish = [wish, wish.get(..1).unwrap_or("x")].into_iter().find(readable).unwrap_or("x");
        if self.holders.get(wish).is_none_or(|&next| next >= end) {
            return wish.into();
        }
        let stem = wish.trim_end_matches(|c: char| !c.is_ascii_lowercase());
        let stem = if stem.is_empty() { "x" } else { stem };
        let tried = self.tried.entry(stem).or_default();
        loop {
            *tried += 1;
            let name = format!("{stem}{}{tried}", if letters { "_" } else { "" });
            if !self.holders.contains_key(name.as_str()) {
                return name.into();
            }
        }
    }
}
