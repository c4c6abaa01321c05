//! What a term does, whether two do the same, and where a known term is hidden in another.

use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};
use zxski_core::{
    term::{Goal, Rewriter, Term},
    workbench::{self, Comparison},
};

use super::terms::{PROBING_STEPS, TermReader, TermSettings};
use crate::{
    error::{Error, Note, Result},
    source::Source,
};

/// How two terms are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Relation {
    /// They are the same, apart from the names of bound variables.
    Same,
    /// They do the same.
    Equivalent,
    /// They have different normal forms.
    Different,
    /// A limit was reached first.
    Undecided,
}

/// What came of comparing two terms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Compared {
    /// The answer.
    pub result: Relation,
    /// The term that equivalent ones both come to, or the normal forms of different ones.
    pub forms: Vec<String>,
    /// The limit that left it undecided.
    pub error: Option<Error>,
    /// Remarks on the texts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Compares two terms by what they do.
///
/// # Errors
/// A text is faulty.
pub fn compare(first: Source, second: Source, settings: &TermSettings) -> Result<Compared> {
    let mut reader = TermReader::new(settings, None)?;
    let (first, second) = (reader.term(first)?, reader.term(second)?);
    let larger = std::cmp::max_by_key(&first, &second, |term| term.size());
    let limits = settings.limits(PROBING_STEPS, larger);
    let refusal = settings.check_arguments(&first).and(settings.check_arguments(&second)).err();
    let (result, forms, error) = match workbench::compare(&first, &second, limits) {
        Comparison::Same => (Relation::Same, vec![], None),
        _ if refusal.is_some() => (Relation::Undecided, vec![], refusal),
        Comparison::Equivalent(form) => (Relation::Equivalent, vec![form], None),
        Comparison::Different(first, second) => (Relation::Different, vec![first, second], None),
        Comparison::Undecided(error) => (Relation::Undecided, vec![], Some(error.into())),
    };
    let forms = forms.iter().map(|form| reader.style().term(form)).collect();
    Ok(Compared { result, forms, error, notes: reader.notes })
}

/// What a term does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inferred {
    /// Its normal form, as a pure lambda term.
    pub result: String,
    /// How many arguments it takes before a variable is at the head.
    pub arity: usize,
    /// Whether the result is made of those arguments and nothing else.
    pub proper: bool,
    /// Whether any lambda in it ignores its variable.
    pub discards: bool,
    /// Whether any lambda in it uses its variable more than once.
    pub duplicates: bool,
    /// How often each argument is used.
    pub uses: Vec<u32>,
    /// The steps that it took to find out.
    pub steps: u64,
    /// Remarks on the texts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Finds a term's lambda form and its properties.
///
/// # Errors
/// The text is faulty, or the term shows no normal form within the limits.
pub fn infer(term: Source, settings: &TermSettings) -> Result<Inferred> {
    let mut reader = TermReader::new(settings, None)?;
    let term = reader.term(term)?;
    refuse_loop(&term, settings).map_err(|error| error.about("found no normal form"))?;
    let found = workbench::infer_within(
        &term,
        settings.limits(PROBING_STEPS, &term),
        settings.max_arguments.unwrap_or(u32::MAX),
    )
    .map_err(|error| Error::from(error).about("found no normal form"))?;
    let workbench::Properties { lambda, arity, proper, discards, duplicates, uses, steps, .. } =
        found;
    let result = reader.style().term(&lambda);
    Ok(Inferred { result, arity, proper, discards, duplicates, uses, steps, notes: reader.notes })
}

/// Fails if the term soon comes back to an earlier state, as it then has no normal form.
fn refuse_loop(term: &Term, settings: &TermSettings) -> Result<()> {
    let mut limits = settings.limits(PROBING_STEPS, term);
    (limits.steps, limits.size) = (limits.steps.min(10_000), limits.size.min(10_000));
    let mut rewriter = Rewriter::new(term, Goal::UnderLambdas, limits).stopping_at_loops();
    match rewriter.run(&AtomicBool::new(false)) {
        Err(error) if rewriter.period().is_some() => Err(error.into()),
        _ => Ok(()),
    }
}

/// A term with known terms in place of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Extracted {
    /// The term.
    pub result: String,
    /// Remarks on the texts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Rewrites `target` with one of the `known` terms wherever a part of it is equivalent to that.
///
/// # Errors
/// A text is faulty, or a known term shows no normal form within the limits.
pub fn extract(target: Source, known: Vec<Source>, settings: &TermSettings) -> Result<Extracted> {
    let mut reader = TermReader::new(settings, None)?;
    let (known, target) = (reader.terms(known)?, reader.term(target)?);
    known.iter().try_for_each(|term| settings.check_arguments(term))?;
    let result = workbench::extract(&target, &known, settings.limits(PROBING_STEPS, &target))?;
    Ok(Extracted { result: reader.style().result(&result), notes: reader.notes })
}
