//! What in a `ski` text may not mean what its writer meant.
//!
//! The parser reports each name as it resolves it. A reading is not sound if it breaks a word into
//! pieces of which one means nothing, or if a free name is made of the letters of its binders.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Span,
    notation::spelling::{Evidence, Role, Verdict},
    note::{Note, NoteKind, Notes, quoted},
    term::Term,
};

/// What the parser has to say of a text, besides its terms.
#[derive(Default)]
pub(super) struct Findings {
    pub notes: Vec<Note>,
    /// Why the reading is not sound, if it is not.
    pub flaw: Option<Note>,
    /// A word that would make sense as letters too.
    pub ambiguity: Option<Note>,
}

pub(super) struct Doubts<'a> {
    text: &'a str,
    evidence: Evidence<'a>,
    /// The definitions of earlier texts, whose names `lc` may have made.
    earlier: &'a BTreeMap<String, Term>,
    notes: Notes,
    /// The pieces of the word that is being read.
    pieces: Vec<(Span, Role)>,
    /// The first use of each free name.
    free: FxHashMap<&'a str, Span>,
    /// The free names that stand as words of their own, and so are meant as variables.
    alone: FxHashSet<&'a str>,
    /// Words that are broken up, each with its pieces in a string and its free piece.
    broken: Vec<(Span, String, Option<&'a str>)>,
}

/// The most broken words that are kept.
const KEPT: usize = 100;

impl<'a> Doubts<'a> {
    pub fn new(text: &'a str, earlier: &'a BTreeMap<String, Term>) -> Self {
        Doubts {
            text,
            earlier,
            evidence: Evidence::new(text),
            notes: Notes::default(),
            pieces: Vec::new(),
            free: FxHashMap::default(),
            alone: FxHashSet::default(),
            broken: Vec::new(),
        }
    }

    /// Takes in the next name. `is_known` says whether a letter has a meaning outside any lambda.
    pub fn see(&mut self, span: Span, role: Role, is_known: impl Fn(&str) -> bool) {
        if self.pieces.last().is_some_and(|(last, _)| last.end != span.start) {
            self.end_word();
        }
        if role == Role::Free {
            self.free.entry(&self.text[span.clone()]).or_insert(span.clone());
        }
        self.pieces.push((span.clone(), role));
        self.evidence.see(span, role, is_known);
    }

    /// Ends the scope of the binder at `span`.
    pub fn leave(&mut self, span: Span) {
        self.evidence.leave(span);
    }

    /// A definition of the name at `span` has ended.
    pub fn defined(&mut self, span: Span) {
        let name = &self.text[span.clone()];
        let Some(used) = self.free.remove(name) else { return };
        let place = if used.start > span.start { "in" } else { "before" };
        self.notes.add(NoteKind::Name, used, || {
            let name = quoted(name);
            format!("{name} is used {place} its own definition, so it is free here; the notation lc allows that")
        });
    }

    /// The token at `span` goes on with a term that could have ended before it.
    pub fn continues(&mut self, span: Span) {
        if self.text[..span.start].ends_with(['\n', '\r']) {
            self.notes.add(NoteKind::Layout, span, || {
                "this line is joined to the term above: is a `;` missing?".into()
            });
        }
    }

    /// `Kx`, `SKKfoo` and `fBI` are how `ski` is written. `SUCC`, `Succ`, `myArg` and `K_1` are not.
    fn end_word(&mut self) {
        let text = self.text;
        let name = |(span, _): &(Span, Role)| &text[span.clone()];
        let is_long = |name: &str| name.bytes().filter(u8::is_ascii_lowercase).nth(1).is_some();
        if let [only] = &self.pieces[..] {
            self.alone.extend((only.1 == Role::Free).then(|| name(only)));
        } else if self.broken.len() < KEPT {
            let capitals = self.pieces.iter().take_while(|&piece| name(piece).len() == 1).count();
            let is_senseless = |piece: &(Span, Role)| match piece.1 {
                Role::Free => !name(piece).starts_with(|c: char| c.is_ascii_lowercase()),
                Role::Binder => is_long(name(piece)) || name(piece).starts_with('_'),
                _ => false,
            };
            let is_odd = |piece: &&(Span, Role)| piece.1 == Role::Free && is_long(name(piece));
            let odd = self.pieces.iter().find(is_odd).filter(|_| capitals < 2).map(name);
            let ends = self.pieces.first().zip(self.pieces.last());
            let is_defined = ends.is_some_and(|(first, last)| {
                self.earlier.contains_key(&text[first.0.start..last.0.end])
            });
            let is_senseless = is_defined || self.pieces.iter().any(is_senseless);
            if let ([first, .., last], true) = (&self.pieces[..], is_senseless || odd.is_some()) {
                let apart: Vec<&str> = self.pieces.iter().take(21).map(name).collect();
                let odd = odd.filter(|_| !is_senseless);
                self.broken.push((first.0.start..last.0.end, apart.join(" "), odd));
            }
        }
        self.pieces.clear();
    }

    pub fn finish(mut self) -> Findings {
        self.end_word();
        let (text, verdict) = (self.text, self.evidence.verdict());
        let spelling = |(span, message)| Note::new(NoteKind::Spelling, message).at(span);
        let is_meant = |odd: &str| self.alone.contains(odd);
        let broken = self.broken.iter().find(|(.., odd)| !odd.is_some_and(is_meant));
        let broken = broken.map(|(span, apart, _)| {
            let word = quoted(&text[span.clone()]);
            (span.clone(), format!("ski breaks {word} into {}", quoted(apart)))
        });
        let tex = text.find("\\lambda ").map(|at| {
            (
                at..at + "\\lambda".len(),
                "ski takes the `lambda` of `\\lambda` for a variable".into(),
            )
        });
        let tex =
            tex.filter(|_| text.matches("lambda").count() == text.matches("\\lambda").count());
        let (mut stray, mut ambiguity) = (None, None);
        match (&verdict, verdict.on_words(text)) {
            (Verdict::Letters(_), note) => stray = note,
            (Verdict::Mixed(_), Some((span, it))) => {
                self.notes.add(NoteKind::Spelling, span, || it)
            }
            (_, note) => ambiguity = note.map(spelling),
        }
        let flaw = tex.or(broken).or(stray).map(spelling);
        Findings { notes: self.notes.finish(), flaw, ambiguity }
    }
}
