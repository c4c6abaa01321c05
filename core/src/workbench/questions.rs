//! What a term does, whether two do the same, and where a known term is hidden in another.

use rustc_hash::FxHashMap;

use super::meet::meet;
use crate::{
    Error, Result,
    term::{
        Limits, Term, View,
        normal::{Form, Prober},
        walk::Visit,
    },
};

/// When every subterm is probed: the largest that is tried, and its limits. They keep the whole
/// walk linear.
const PART_SIZE: usize = 500;
const PART_LIMITS: Limits = Limits { steps: 1000, size: 100_000 };

/// What a term with a normal form does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Properties {
    /// The normal form, as a pure lambda term.
    pub lambda: Term,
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
}

/// Finds what a term does. It fails at a limit, as it must if the term has no normal form.
///
/// ```
/// use zxski_core::{term::Limits, workbench::infer};
///
/// let found = infer(&"S(KS)K".parse()?, Limits::default())?;
/// assert_eq!(found.lambda.to_string(), "a->b->c->a(b c)");
/// assert!(found.proper && !found.discards && !found.duplicates);
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn infer(term: &Term, limits: Limits) -> Result<Properties> {
    infer_within(term, limits, u32::MAX)
}

/// As [`infer`], but it also fails if any part of the term wants more than `most_arguments`.
pub fn infer_within(term: &Term, limits: Limits, most_arguments: u32) -> Result<Properties> {
    let mut prober = Prober::new(limits);
    prober.most_arguments = most_arguments;
    let form = prober.form(term)?;
    let (arity, uses) = (form.arity() as usize, form.uses());
    Ok(Properties {
        lambda: prober.term(&form),
        arity,
        proper: form.is_proper(),
        discards: uses.contains(&0),
        duplicates: uses.iter().any(|&count| count > 1),
        uses: uses[..arity].to_vec(),
        steps: prober.machine.steps,
    })
}

/// How two terms are related.
#[derive(Clone, Debug)]
pub enum Comparison {
    /// They are the same, apart from the names of bound variables.
    Same,
    /// They do the same, and both come to this term.
    Equivalent(Term),
    /// They have these two normal forms.
    Different(Term, Term),
    /// This limit was reached first.
    Undecided(Error),
}

/// Compares two terms.
///
/// ```
/// use zxski_core::{term::Limits, workbench::{Comparison, compare}};
///
/// let answer = compare(&"S K K".parse()?, &"x->x".parse()?, Limits::default());
/// assert!(matches!(answer, Comparison::Equivalent(_)));
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn compare(left: &Term, right: &Term, limits: Limits) -> Comparison {
    if left == right {
        return Comparison::Same;
    }
    let mut prober = Prober::new(limits);
    match prober.form(left).and_then(|left| Ok([left, prober.form(right)?])) {
        Ok([a, b]) if a == b => Comparison::Equivalent(prober.term(&a)),
        Ok([a, b]) => match a.clone().eta() {
            short if short == b.clone().eta() => Comparison::Equivalent(prober.term(&short)),
            _ => Comparison::Different(prober.term(&a), prober.term(&b)),
        },
        Err(error) => {
            let [a, b] = [left, right].map(|term| simplify(term, part_limits(limits), u32::MAX));
            let small = part_limits(limits).with_size(10 * PART_SIZE);
            let common = if a == b {
                Some(a)
            } else {
                meet(left, right, small).or_else(|| meet(&a, &b, small))
            };
            let common = common.filter(|term| term.size() <= limits.size);
            common.map_or(Comparison::Undecided(error), Comparison::Equivalent)
        }
    }
}

pub(super) fn part_limits(limits: Limits) -> Limits {
    Limits { steps: limits.steps.min(PART_LIMITS.steps), size: limits.size.min(PART_LIMITS.size) }
}

/// Replaces each outermost subterm that has a normal form by that form.
pub(crate) fn simplify(term: &Term, limits: Limits, most_arguments: u32) -> Term {
    let mut prober = Prober::new(limits);
    prober.most_arguments = most_arguments;
    term.rebuild(
        |_, _| Some(0),
        |part, _| {
            let tried = part.size() <= PART_SIZE || part.id() == term.id();
            match (tried.then(|| prober.form(part)), part.view()) {
                (Some(Ok(form)), _) => Visit::Done(prober.term(&form)),
                (_, View::Name(_, body)) => Visit::Instead(body),
                _ => Visit::Parts,
            }
        },
    )
}

/// Replaces each outermost subterm that is equivalent to one of `known` by the first such.
/// It fails if one of them has no normal form.
///
/// ```
/// use zxski_core::{term::Limits, workbench::extract};
///
/// let known = ["B".parse()?, "I".parse()?];
/// let term = extract(&"f (S(KS)K) (SKK)".parse()?, &known, Limits::default())?;
/// assert_eq!(term.to_string(), "fBI");
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn extract(term: &Term, known: &[Term], limits: Limits) -> Result<Term> {
    let mut prober = Prober::new(limits);
    let mut forms: FxHashMap<Form, &Term> = FxHashMap::default();
    for known in known {
        let form = prober.form(known).map_err(|error| no_form(known, &error))?;
        forms.entry(form.eta()).or_insert(known);
    }
    let is_known = |name: &Term| known.iter().any(|known| known.id() == name.id());
    let term = limits.admit(term.unfold_if(|name| !name.is_prelude() && !is_known(name)))?;
    limits.admit(term.replace(|part| {
        prober.machine.limits = if part.id() == term.id() { limits } else { part_limits(limits) };
        let tried = part.size() <= PART_SIZE || part.id() == term.id();
        let form = tried.then(|| prober.form(part))?.ok()?;
        forms.get(&form.eta()).map(|&known| known.clone())
    }))
}

/// The error for a term that needs a normal form, and has shown none.
pub(super) fn no_form(term: &Term, cause: &Error) -> Error {
    let subject = if term.size() <= 40 { format!("`{term}`") } else { "a term".into() };
    Error::new(cause.kind(), format!("found no normal form for {subject}: {cause}"))
}
