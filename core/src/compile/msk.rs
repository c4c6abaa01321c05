//! Mini-SK's prefix notation, read straight into a graph.
//!
//! `@` or `(` applies one term to the next, and `)` is ignored. A file is a series of terms.

use std::{iter::Peekable, str::CharIndices};

use super::{Graph, Linker, Node};
use crate::{
    Error, ErrorKind, Result, Span,
    notation::quotes::unquoted,
    spec::{MSK_MAX, Rule},
};

/// The largest `#n`. It takes n cells.
const MAX_NUMERAL: u32 = 10_000_000;

/// Reads the terms of `text` into `graph`.
pub(super) fn read(text: &str, graph: &mut Graph) -> Result<Vec<Node>> {
    let (text, start) = unquoted(text, false);
    let mut characters = text.char_indices().peekable();
    while characters.next_if(|&(at, _)| at < start).is_some() {}
    let mut rules = [None; 128];
    msk_rules().for_each(|rule| rules[usize::from(rule.name().as_bytes()[0])] = Some(rule));
    let mut reader = Reader { text, characters, graph, linker: Linker::default(), rules };
    // For each application that is still open: where it starts, and its function once that is read.
    let mut open: Vec<(u32, Option<Node>)> = Vec::new();
    let mut terms = Vec::new();
    while let Some((at, character)) = reader.characters.next() {
        let mut term = match character {
            '@' | '(' => {
                reader.graph.reserve(open.len())?;
                open.push((at as u32, None));
                continue;
            }
            ';' => {
                reader.take(at, |character| character != '\n');
                continue;
            }
            _ if character == ')' || character.is_whitespace() => continue,
            _ => reader.leaf(at, character)?,
        };
        while let Some((_, Some(function))) = open.pop_if(|(_, function)| function.is_some()) {
            term = reader.graph.apply(function, term)?;
        }
        match open.last_mut() {
            Some((_, function)) => *function = Some(term),
            None => {
                reader.graph.reserve(terms.len())?;
                terms.push(term);
            }
        }
    }
    if let Some(&(at, function)) = open.last() {
        let lacks = if function.is_some() { "an argument" } else { "a function and an argument" };
        let message = format!("the term is unfinished: this application lacks {lacks}");
        return Err(Error::new(ErrorKind::Unfinished, message).at(at as usize..at as usize + 1));
    }
    if terms.is_empty() {
        return Err(Error::new(ErrorKind::Syntax, "the input is empty: it has no term"));
    }
    Ok(terms)
}

struct Reader<'a> {
    text: &'a str,
    characters: Peekable<CharIndices<'a>>,
    graph: &'a mut Graph,
    linker: Linker,
    /// By the code of their one character.
    rules: [Option<Rule>; 128],
}

fn msk_rules() -> impl Iterator<Item = Rule> {
    Rule::ALL.iter().copied().filter(|rule| rule.is_in_msk())
}

impl Reader<'_> {
    /// The span from `at` to the end of the characters that pass `test`.
    fn take(&mut self, at: usize, test: impl Fn(char) -> bool) -> Span {
        while self.characters.next_if(|&(_, character)| test(character)).is_some() {}
        at..self.characters.peek().map_or(self.text.len(), |&(end, _)| end)
    }

    fn leaf(&mut self, at: usize, character: char) -> Result<Node> {
        match character {
            'a'..='z' => Ok(Node::Number(character.into())),
            '0'..='9' => {
                let span = self.take(at, |digit| digit.is_ascii_digit());
                let value =
                    self.text[span.clone()].parse::<u16>().ok().filter(|&value| value <= MSK_MAX);
                let error = || Error::syntax(format!("a number is at most {MSK_MAX}"), span);
                Ok(Node::Number(value.ok_or_else(error)?.into()))
            }
            '\'' => match self.characters.next() {
                Some((_, quoted)) if quoted.is_ascii() => Ok(Node::Number(quoted.into())),
                Some(_) => {
                    Err(Error::syntax("a character must be ASCII", self.take(at, |_| false)))
                }
                None => {
                    let message = "the term is unfinished: this quote lacks its character";
                    Err(Error::new(ErrorKind::Unfinished, message).at(at..at + 1))
                }
            },
            '#' => {
                let span = self.take(at, |digit| digit.is_ascii_digit());
                self.numeral(&span).map_err(|error| error.at(span))
            }
            '$' => {
                let span = self.take(at, |letter| letter.is_ascii_alphanumeric());
                let name = &self.text[span.clone()];
                self.linker.prelude(name, self.graph).map_err(|error| error.at(span))
            }
            _ => {
                let span = self.take(at, |_| false);
                let named = self.rules.get(character as usize).copied().flatten();
                named.map(Node::Rule).ok_or_else(|| {
                    let names: Vec<_> = msk_rules().map(Rule::name).collect();
                    Error::syntax(format!("stray character `{}`", character.escape_debug()), span)
                        .with_help(format!("the combinators of msk are {}", names.join(" ")))
                })
            }
        }
    }

    /// `S B`, applied n times to `K I`.
    fn numeral(&mut self, span: &Span) -> Result<Node> {
        let digits = &self.text[span.start + 1..span.end];
        if digits.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "`#` needs a number after it"));
        }
        let count = digits.parse().ok().filter(|&count| count <= MAX_NUMERAL).ok_or_else(|| {
            Error::new(ErrorKind::Limit, format!("a Church numeral is at most {MAX_NUMERAL}"))
        })?;
        let successor = self.graph.apply(Node::Rule(Rule::S), Node::Rule(Rule::B))?;
        let zero = self.graph.apply(Node::Rule(Rule::K), Node::Rule(Rule::I))?;
        (0..count).try_fold(zero, |numeral, _| self.graph.apply(successor, numeral))
    }
}
