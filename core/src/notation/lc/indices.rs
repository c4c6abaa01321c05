//! Reads a term that is written with de Bruijn indices: `λλ1 (1 0)`.
//!
//! Such a text has only lambdas, brackets, names, indices, and numerals written `#2`. Tromp's
//! lambdas have no dots either, so a text counts as indices only if it makes no sense as his.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    lexer::{is_word, lambda_sign, unwrapped},
    scope::{is_numeral, outside},
};
use crate::{
    Error, ErrorKind, Result, Span,
    note::{Note, NoteKind},
    term::{Limits, Term, normal::variable},
};

#[derive(Clone, Copy, PartialEq)]
enum Piece<'a> {
    Lambda,
    Open,
    Close,
    Index(u32),
    /// A name, or the digits of a numeral.
    Name(&'a str),
}

/// The pieces of the text, if it has nothing else and is one statement.
fn pieces(text: &str) -> Option<Vec<(Piece<'_>, Span)>> {
    let (text, mut at) = unwrapped(text);
    let mut pieces = Vec::new();
    loop {
        let rest = text[at..].trim_start();
        let is_new_line = text[..text.len() - rest.len()].ends_with('\n');
        at = text.len() - rest.len();
        let Some(first) = rest.chars().next() else { return Some(pieces) };
        let word_end = |from: usize| rest.len() - rest[from..].trim_start_matches(is_word).len();
        let (piece, length) = match (first, lambda_sign(rest)) {
            _ if is_new_line && !pieces.is_empty() => return None,
            (_, Some(length)) => (Piece::Lambda, length),
            ('(', _) => (Piece::Open, 1),
            (')', _) => (Piece::Close, 1),
            ('$', _) => (Piece::Name(&rest[..word_end(1)]), word_end(1)),
            ('#', _) if word_end(1) > 1 && is_numeral(&rest[1..word_end(1)]) => {
                (Piece::Name(&rest[1..word_end(1)]), word_end(1))
            }
            _ => match &rest[..word_end(0)] {
                "" | "let" => return None,
                word if is_numeral(word) => {
                    (Piece::Index(word.parse().unwrap_or(u32::MAX)), word.len())
                }
                word => (Piece::Name(word), word.len()),
            },
        };
        pieces.push((piece, at..at + length));
        at += length;
        if pieces.len() > 3 * Limits::SIZE {
            return None;
        }
    }
}

/// Whether the pieces are meant as indices.
fn are_indices(text: &str, pieces: &[(Piece, Span)]) -> bool {
    let piece = |at: usize| pieces.get(at).map(|(piece, _)| *piece);
    let mut lambdas = (0..pieces.len()).filter(|&at| pieces[at].0 == Piece::Lambda).peekable();
    let Some(&first) = lambdas.peek() else { return false };
    // Only this library's own sign is trusted on the weaker evidence.
    let is_ours = text[pieces[first].1.clone()].starts_with('λ');
    let mut variables = FxHashSet::default();
    for at in lambdas {
        match (piece(at + 1), piece(at + 2)) {
            (Some(Piece::Name(_)), None | Some(Piece::Close)) => return is_ours,
            (Some(Piece::Name(name)), _) if !is_numeral(name) => _ = variables.insert(name),
            (None | Some(Piece::Close), _) => return false,
            _ => return true,
        }
    }
    let uses_a_variable = (1..pieces.len()).any(|at| match pieces[at].0 {
        Piece::Name(name) => pieces[at - 1].0 != Piece::Lambda && variables.contains(name),
        _ => false,
    });
    let has_a_zero = pieces[first..].iter().any(|(piece, _)| *piece == Piece::Index(0));
    is_ours && (has_a_zero || !uses_a_variable)
}

/// The term, and a note on how it was read, if the text is written with indices.
pub(super) fn read(text: &str, earlier: &BTreeMap<String, Term>) -> Option<Result<(Term, Note)>> {
    let may_be = !text.contains(['.', '=', '>']) && text.contains(super::lexer::LAMBDAS);
    let pieces = may_be.then(|| pieces(text))?.filter(|pieces| are_indices(text, pieces))?;
    let has_a_zero = pieces.iter().any(|(piece, _)| *piece == Piece::Index(0));
    let from = |base: u32| {
        let message = format!("this is read as lc, with de Bruijn indices counted from {base}");
        Ok((term(&pieces, base, earlier)?, Note::new(NoteKind::Notation, message)))
    };
    Some(from(0).or_else(|error| if has_a_zero { Err(error) } else { from(1) }))
}

/// Builds the term. The index of the nearest lambda is `base`.
fn term(pieces: &[(Piece, Span)], base: u32, earlier: &BTreeMap<String, Term>) -> Result<Term> {
    // Each open bracket or lambda, and the term to its left.
    let mut open: Vec<(&(Piece, Span), Option<Term>)> = Vec::new();
    let (mut term, mut depth): (Option<Term>, u32) = (None, 0);
    let join = |function: Option<Term>, argument: Term| match function {
        Some(function) => Some(function.apply(argument)),
        None => Some(argument),
    };
    for next in pieces.iter().map(Some).chain([None]) {
        match next {
            Some(opener @ (Piece::Lambda | Piece::Open, _)) => {
                depth += u32::from(opener.0 == Piece::Lambda);
                open.push((opener, term.take()));
            }
            Some((Piece::Name(name), span)) => {
                term = join(term, outside(name, earlier).map_err(|error| error.at(span.clone()))?);
            }
            Some((Piece::Index(index), span)) if index - base >= depth => {
                return Err(Error::syntax("no lambda binds this de Bruijn index", span.clone()));
            }
            Some((Piece::Index(index), _)) => term = join(term, Term::bound(index - base)),
            Some((Piece::Close, _)) | None => {
                let kind = if next.is_none() { ErrorKind::Unfinished } else { ErrorKind::Syntax };
                let fault = |message, span: &Span| Error::new(kind, message).at(span.clone());
                while let Some(((_, span), before)) = open.pop_if(|it| it.0.0 == Piece::Lambda) {
                    let body = term.ok_or_else(|| fault("the lambda has no body", span))?;
                    depth -= 1;
                    term = join(before, Term::binder(variable(depth).into(), body));
                }
                match (open.pop(), next) {
                    (Some(((_, span), before)), Some(_)) => {
                        let empty = || fault("there is no term in these brackets", span);
                        term = join(before, term.ok_or_else(empty)?);
                    }
                    (Some(((_, span), _)), None) => {
                        return Err(fault("this `(` is never closed", span));
                    }
                    (None, Some((_, span))) => return Err(fault("this `)` closes nothing", span)),
                    (None, None) => {}
                }
            }
        }
    }
    Limits::default().admit(term.expect("the text has a lambda"))
}
