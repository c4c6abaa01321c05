//! Turns a Mini-SK term, which is read as cells, into a term for the workbench.

use super::{Graph, Node, link::rule, msk};
use crate::{
    Error, ErrorKind, Result,
    term::{Combinator, Limits, Term},
};

/// The one term in the `msk` text. Its letters become free variables.
///
/// ```
/// assert_eq!(zxski_core::compile::msk_term("@@@SKKx")?.to_string(), "SKKx");
/// # Ok::<(), zxski_core::Error>(())
/// ```
///
/// # Errors
///
/// The text has several terms, or numbers, arithmetic, input or output, which only a machine has.
pub fn msk_term(text: &str) -> Result<Term> {
    let mut graph = Graph::default();
    let [root] = msk::read(text, &mut graph)?[..] else {
        return Err(Error::new(ErrorKind::Syntax, "the text has several terms, and one is wanted"));
    };
    let mut terms = Vec::new();
    for &[function, argument] in graph.cells() {
        let whole = term(function, &terms)?.apply(term(argument, &terms)?);
        terms.push(Limits::default().admit(whole)?);
    }
    term(root, &terms)
}

/// `terms` has the applications before `node`.
fn term(node: Node, terms: &[Term]) -> Result<Term> {
    let name = match node {
        Node::Apply(index) => return Ok(terms[index as usize].clone()),
        Node::Rule(wanted) => match Combinator::all().find(|&known| rule(known) == wanted) {
            Some(known @ (Combinator::F | Combinator::Y)) => return Ok(known.to_lambda()),
            Some(known) => return Ok(known.into()),
            None => wanted.name().into(),
        },
        Node::Constant(_) => unreachable!("`msk` has no compiled code"),
        Node::Number(code) | Node::Variable(code) => match char::from_u32(code) {
            Some(letter @ 'a'..='z') => return Ok(Term::var(&letter.to_string())),
            _ => code.to_string(),
        },
    };
    let error = Error::new(ErrorKind::Name, format!("`{name}` has a meaning only on a machine"));
    Err(error.with_help("a term has combinators, letters, numerals and the prelude"))
}
