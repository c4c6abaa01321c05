//! The `lc` notation: lambda calculus as textbooks, courses and programmers type it.
//!
//! A text goes through `lexer`, `parser`, `scope` and `build` in turn. It is resolved as words, and
//! then again as letters if the first reading is not sound. The way in is `ski::Env`.
//!
//! ```
//! use zxski_core::notation::{Lang, ski::Env};
//!
//! let text = "SWAP ≡ λxy.yx\nSWAP a b\n\neval id : (\\x -> x) a =b> a";
//! let script = Env::default().script(text, Some(Lang::Lc))?;
//! assert_eq!(script.terms[0].normalize()?.to_string(), "b a");
//! assert!(script.chains[0].check().is_ok());
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod build;
mod chain;
mod equations;
mod indices;
mod lexer;
mod parser;
mod scope;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

pub use chain::Chain;
pub(crate) use chain::{Form, Link, Relation};
pub(crate) use lexer::{has_lambda, is_name};
use parser::Syntax;
use scope::Resolved;

use super::{
    misspelling::nearest,
    spelling::{Verdict, letters, spaced},
};
use crate::{
    Error, ErrorKind, Result,
    note::{Note, NoteKind, Notes, quoted},
    term::{Term, prelude},
};

/// What an `lc` text holds.
#[derive(Default)]
pub(crate) struct Contents {
    pub terms: Vec<Term>,
    /// The names that it defines, in order.
    pub definitions: Vec<Term>,
    /// The names that its `let`s define.
    pub local_names: Vec<Term>,
    pub chains: Vec<Chain>,
    pub notes: Vec<Note>,
    /// Whether each letter was read as a variable.
    pub as_letters: bool,
}

/// Reads a text, which may use the `earlier` definitions.
pub(crate) fn read(text: &str, earlier: &BTreeMap<String, Term>) -> Result<Contents> {
    if let Some(read) = indices::read(text, earlier) {
        let (term, note) = read?;
        return Ok(Contents { terms: vec![term], notes: vec![note], ..Contents::default() });
    }
    let mut notes = Notes::default();
    let tokens = lexer::tokens(text, &mut notes)?;
    let mut syntax = parser::parse(text, &tokens, &mut notes)?;
    equations::take_apart(text, &mut syntax, earlier, &mut notes);
    // Elsa's own files have no dots, and their names are always words.
    let is_elsa = !syntax.chains.is_empty() && tokens.iter().all(|it| it.kind != lexer::Kind::Dot);
    drop(tokens);
    check_repeats(text, &syntax, &mut notes)?;

    let mut resolved = scope::resolve(text, &syntax, earlier, false)?;
    let verdict = if is_elsa { Verdict::Words } else { resolved.evidence.verdict() };
    let as_letters = matches!(verdict, Verdict::Letters(_));
    if let Verdict::Letters(span) = verdict {
        if resolved.evidence.spaces_bound_variables {
            let name = quoted(&text[span.clone()]);
            notes.add(NoteKind::Spelling, span, || {
                format!("each letter is read as a variable, since {name} would otherwise be free")
            });
        }
        drop(resolved);
        resolved = scope::resolve(text, &syntax, earlier, true)?;
    } else if let Some((span, message)) = verdict.on_words(text) {
        notes.add(NoteKind::Spelling, span, || message);
    }
    note_free_names(text, &syntax, &resolved, &mut notes);

    let name = |phrase: &parser::Phrase| phrase.defines.map(|name| &text[name.span()]);
    let names: Vec<Option<&str>> = syntax.phrases.iter().map(name).collect();
    let (terms, local_names) = build::build(&resolved, &names);
    let chain = |chain: &parser::ChainSyntax| {
        let phrases = chain.first..=chain.first + chain.links.len();
        Chain {
            name: text[chain.name.span()].into(),
            must_finish: chain.must_finish,
            terms: phrases.map(|at| (terms[at].clone(), syntax.phrases[at].span.clone())).collect(),
            links: chain.links.clone(),
        }
    };
    let definitions = terms.iter().zip(&names).filter(|(_, name)| name.is_some());
    Ok(Contents {
        terms: syntax.terms.iter().map(|&at| terms[at].clone()).collect(),
        definitions: definitions.map(|(term, _)| term.clone()).collect(),
        local_names,
        chains: syntax.chains.iter().map(chain).collect(),
        notes: notes.finish(),
        as_letters,
    })
}

/// Notes each name that is defined again. Beside chains that is an error, as it is in Elsa.
fn check_repeats(text: &str, syntax: &Syntax, notes: &mut Notes) -> Result<()> {
    let mut seen = FxHashSet::default();
    for span in syntax.phrases.iter().filter_map(|phrase| Some(phrase.defines?.span())) {
        let name = &text[span.clone()];
        if seen.insert(name) {
        } else if syntax.chains.is_empty() {
            notes.add(NoteKind::Name, span, || {
                format!("{} is defined again, and has this meaning from here on", quoted(name))
            });
        } else {
            let message = format!("{} is defined twice", quoted(name));
            return Err(Error::new(ErrorKind::Name, message).at(span));
        }
    }
    seen.clear();
    match syntax.chains.iter().find(|chain| !seen.insert(&text[chain.name.span()])) {
        Some(chain) => {
            let message = format!("two chains are called {}", quoted(&text[chain.name.span()]));
            Err(Error::new(ErrorKind::Name, message).at(chain.name.span()))
        }
        None => Ok(()),
    }
}

/// Notes the free names that were probably meant to have a meaning.
fn note_free_names(text: &str, syntax: &Syntax, resolved: &Resolved, notes: &mut Notes) {
    for span in &resolved.scattered {
        let word = &text[span.clone()];
        notes.add(NoteKind::Spelling, span.clone(), || {
            let (word, apart) = (quoted(word), quoted(&spaced(word)));
            format!("{word} is read as {apart}, since each letter of this text is a variable")
        });
    }
    // Each is compared with every definition, so only the first few are.
    const MOST_COMPARED: usize = 20;
    for (index, (span, phrase)) in resolved.free.iter().enumerate() {
        let name = &text[span.clone()];
        let earlier = syntax.phrases.iter().take(*phrase).filter_map(|it| it.defines);
        let meant = (index < MOST_COMPARED && name.chars().count() > 2)
            .then(|| nearest(name, earlier.map(|it| &text[it.span()])))
            .flatten();
        let has_capitals = name.chars().filter(|c| c.is_uppercase()).nth(1).is_some();
        let advice = name.contains(char::is_uppercase).then(|| prelude::advice(name)).flatten();
        let advice = advice.filter(|_| name.len() > 1);
        let starts_as_combinator = letters(name).nth(1).is_some()
            && letters(name).nth(4).is_none()
            && letters(name).next().is_some_and(|first| scope::combinator(first).is_some());
        let is_in_definition = syntax.phrases[*phrase].defines.is_some();
        if !(has_capitals
            || advice.is_some()
            || meant.is_some()
            || starts_as_combinator
            || is_in_definition)
        {
            continue;
        }
        notes.add(NoteKind::Name, span.clone(), || {
            let advice = match advice {
                _ if let Some(meant) = meant => format!("; did you mean {}?", quoted(meant)),
                Some(known) => format!("; define it, or write `{known}`"),
                None if letters(name).nth(1).is_some()
                    && (has_capitals || starts_as_combinator) =>
                {
                    format!("; for a term to each letter, write {}", quoted(&spaced(name)))
                }
                None => String::new(),
            };
            format!("{} is not defined, so it is a free variable{advice}", quoted(name))
        });
    }
}
