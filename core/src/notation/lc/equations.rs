//! Definitions in Schönfinkel's style, with no space after the name: `Sxyz = xz(yz)`.
//!
//! As one word, such a name would leave every variable of its term free. So it is taken apart if
//! its term has nothing but those letters and capitals, and nothing uses the word.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    lexer::Token,
    parser::{Mark, Syntax},
};
use crate::{
    notation::spelling::spaced,
    note::{NoteKind, Notes, quoted},
    term::Term,
};

/// The variables of a word that is a capital and then different lower-case letters.
fn variables(word: &str) -> Option<&str> {
    let rest = word.strip_prefix(|c: char| c.is_ascii_uppercase())?;
    let is_new =
        |(at, letter): (usize, char)| letter.is_ascii_lowercase() && !rest[..at].contains(letter);
    (!rest.is_empty() && rest.char_indices().all(is_new)).then_some(rest)
}

/// Turns the letters after the capital of each such name into parameters.
pub(super) fn take_apart(
    text: &str,
    syntax: &mut Syntax,
    earlier: &BTreeMap<String, Term>,
    notes: &mut Notes,
) {
    let Syntax { marks, phrases, .. } = syntax;
    let names = phrases.iter().filter_map(|phrase| Some(&text[phrase.defines?.span()]));
    let defined: FxHashSet<&str> = names.collect();
    if !defined.iter().any(|name| variables(name).is_some()) {
        return;
    }
    let word = |mark: &Mark| match mark {
        Mark::Word(word) => Some(&text[word.span()]),
        _ => None,
    };
    let used: FxHashSet<&str> = marks.iter().filter_map(word).collect();
    for phrase in phrases {
        let Some(head) = phrase.defines else { continue };
        let (name, body) = (&text[head.span()], phrase.marks.clone());
        let Some(variables) = variables(name).filter(|_| !used.contains(name)) else { continue };
        let fits = |word: &str| {
            let is_defined = defined.contains(word) || earlier.contains_key(word);
            (word.len() == 1 && word.starts_with(char::is_uppercase))
                || (!is_defined && word.chars().all(|c| c.is_uppercase() || variables.contains(c)))
        };
        let is_plain =
            |mark: &Mark| matches!(mark, Mark::Open | Mark::End) || word(mark).is_some_and(fits);
        let mut words = marks[body.clone()].iter().filter_map(word);
        if !words.any(|word| word.contains(char::is_lowercase))
            || !marks[body.clone()].iter().all(is_plain)
        {
            continue;
        }
        notes.add(NoteKind::Notation, head.span(), || {
            format!("{} is read as {}", quoted(name), quoted(&spaced(name)))
        });
        phrase.defines = Some(Token { end: head.start + 1, ..head });
        phrase.marks.start = marks.len();
        let letter = |start| Mark::Bind(Token { start, end: start + 1, ..head });
        marks.extend((head.start + 1..head.end).map(letter));
        marks.extend_from_within(body);
        marks.extend(variables.chars().map(|_| Mark::End));
        phrase.marks.end = marks.len();
    }
}
