//! Lazy K, whose four spellings may be mixed: `S K I` with brackets, Unlambda's backquote, Iota's
//! `*` and `i`, and Jot's digits.
//!
//! Iota and Jot spell `S` and `K` as long terms that reduce to them. They are shortened as they are
//! read, so a term that was written in either comes back as the combinators that it was made of.

use super::{
    UNLAMBDA,
    tree::{Form, Id, Tree},
};
use crate::{
    Error, ErrorKind, Result,
    term::Combinator::{self, B, I, K, S},
};

/// An operand of `*` or of a backquote.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    /// `λx. x S K`.
    Iota,
    Term(Id),
}

/// A bracket, a backquote or a star that is still open.
struct Open {
    sign: u8,
    at: usize,
    /// The function so far.
    function: Option<Operand>,
}

pub(super) fn read(text: &str, tree: &mut Tree) -> Result<Id> {
    let mut symbols = symbols(text).peekable();
    // The whole program is read as if it stood in brackets.
    let mut open = vec![Open { sign: b'(', at: 0, function: None }];
    while let Some((at, symbol)) = symbols.next() {
        let mut term = match symbol {
            '(' | '`' | '*' => {
                tree.reserve(open.len())?;
                open.push(Open { sign: symbol as u8, at, function: None });
                continue;
            }
            ')' if open.len() == 1 => {
                return Err(Error::syntax("this `)` closes no bracket", at..at + 1));
            }
            ')' => match open.pop().expect("the program is open") {
                Open { sign: b'(', function, .. } => function.unwrap_or(Operand::of(I)),
                short => return Err(lacking(&short, ErrorKind::Syntax)),
            },
            'i' if open.last().is_some_and(|open| open.sign == b'*') => Operand::Iota,
            'i' | 'I' => Operand::of(I),
            'k' | 'K' => Operand::of(K),
            's' | 'S' => Operand::of(S),
            '0' | '1' => {
                let rest =
                    std::iter::from_fn(|| symbols.next_if(|next| matches!(next.1, '0' | '1')));
                Operand::Term(jot([symbol].into_iter().chain(rest.map(|next| next.1)), tree)?)
            }
            _ => return Err(stray(text, at, symbol)),
        };
        loop {
            let top = open.last_mut().expect("the program is open");
            if let Some(function) = top.function {
                term = Operand::Term(apply(function, term, tree)?);
            }
            if top.sign == b'(' || top.function.is_none() {
                top.function = Some(term);
                break;
            }
            open.pop();
        }
    }
    match &open[..] {
        [program] => program.function.unwrap_or(Operand::of(I)).id(tree),
        _ => Err(lacking(&open[open.len() - 1], ErrorKind::Unfinished)),
    }
}

/// The characters that are neither white space nor in a comment, with their places.
fn symbols(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut in_comment = false;
    text.char_indices().filter(move |&(_, character)| {
        in_comment = character == '#' || (in_comment && character != '\n');
        !in_comment && !character.is_whitespace()
    })
}

fn lacking(open: &Open, kind: ErrorKind) -> Error {
    let message = match (open.sign, open.function) {
        (b'(', _) => "the term is cut short: this bracket is not closed",
        (_, None) => "the term is cut short: this application lacks a function and an argument",
        (_, Some(_)) => "the term is cut short: this application lacks an argument",
    };
    Error::new(kind, message).at(open.at..open.at + 1)
}

fn stray(text: &str, at: usize, symbol: char) -> Error {
    let span = at..at + symbol.len_utf8();
    if ".rdcve@?|".contains(symbol.to_ascii_lowercase()) && text[..at].contains('`') {
        return Error::syntax(format!("`{symbol}` belongs to Unlambda, not to Lazy K"), span)
            .with_help(UNLAMBDA);
    }
    Error::syntax(format!("stray character `{}`", symbol.escape_debug()), span)
        .with_help("Lazy K is made of S K I ( ) ` * 0 and 1, and # starts a comment")
}

impl Operand {
    fn of(combinator: Combinator) -> Operand {
        Operand::Term(Id::of(combinator))
    }

    fn id(self, tree: &mut Tree) -> Result<Id> {
        let Operand::Term(id) = self else {
            // S (S I (K S)) (K K)
            let [s, k, i] = [S, K, I].map(Id::of);
            let (si, ks, kk) = (tree.apply(s, i)?, tree.apply(k, s)?, tree.apply(k, k)?);
            let inner = tree.apply(si, ks)?;
            let outer = tree.apply(s, inner)?;
            return tree.apply(outer, kk);
        };
        Ok(id)
    }
}

fn apply(function: Operand, argument: Operand, tree: &mut Tree) -> Result<Id> {
    match (function, argument) {
        (Operand::Iota, Operand::Iota) => Ok(Id::of(I)),
        (Operand::Iota, Operand::Term(argument)) => {
            let first = shortened(argument, Id::of(S), tree)?;
            shortened(first, Id::of(K), tree)
        }
        (Operand::Term(function), _) => {
            let argument = argument.id(tree)?;
            tree.apply(function, argument)
        }
    }
}

/// `function argument`, where `I x` is `x`, `K x y` is `x`, and `S K x` is `I`.
fn shortened(function: Id, argument: Id, tree: &mut Tree) -> Result<Id> {
    match tree[function] {
        Form::Combinator(I) => Ok(argument),
        Form::Apply(head, kept) if head == Id::of(K) => Ok(kept),
        Form::Apply(head, first) if (head, first) == (Id::of(S), Id::of(K)) => Ok(Id::of(I)),
        _ => tree.apply(function, argument),
    }
}

/// Jot starts from `I`. A `0` turns the term `w` so far into `w S K`, and a `1` into `B w`.
fn jot(digits: impl Iterator<Item = char>, tree: &mut Tree) -> Result<Id> {
    // The term so far is `base` inside a `B` for each of `layers`, which may have its second
    // argument. When the third comes, `B w f x` is `w (f x)`.
    let (mut base, mut layers) = (Id::of(I), Vec::<Option<Id>>::new());
    for digit in digits {
        if digit == '1' {
            tree.reserve(layers.len())?;
            layers.push(None);
            continue;
        }
        for mut argument in [S, K].map(Id::of) {
            while let Some(Some(function)) = layers.pop_if(|layer| layer.is_some()) {
                argument = shortened(function, argument, tree)?;
            }
            match layers.last_mut() {
                Some(layer) => *layer = Some(argument),
                None => base = shortened(base, argument, tree)?,
            }
        }
    }
    layers.into_iter().try_fold(base, |inner, layer| {
        let composition = tree.apply(Id::of(B), inner)?;
        layer.map_or(Ok(composition), |function| tree.apply(composition, function))
    })
}
