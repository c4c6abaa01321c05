//! Running one case against a solution.

use super::{Case, format::Caps};
use crate::{
    Result,
    notation::{
        Lang,
        ski::{Env, Rules},
    },
    term::{Goal, Limits, Rewriter, Term, View, rewrite::NEVER},
    workbench::{infer, simplify},
};

/// The format's defaults.
const STEPS: u64 = 1000;
const SIZE: usize = 1_000_000;
const ARGUMENTS: u32 = 32;

/// How many times its steps a slow solution is followed for, to tell it from a wrong one.
const GRACE: u64 = 100;

/// How a solution did on one case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it failed, if it did.
    pub failure: Option<String>,
    /// The case's first term, with the solution in it. A [`Rewriter`] can replay it from here.
    pub start: Term,
    /// What it came to.
    pub found: Term,
    /// What its second came to.
    pub expected: Option<Term>,
    /// The steps that the first took.
    pub steps: u64,
}

/// The rules for the quest's own terms. A name that waited for arguments could hide a redex from
/// one side of a case and not from the other.
pub(super) fn author() -> Rules {
    Rules { eager: true, ..Rules::default() }
}

/// The limits for finding a lambda form. The format lets each argument that is tried have ten
/// steps beyond `max`.
fn probing(max: u64, size: usize) -> Limits {
    let steps = max.min(Limits::STEPS) + 10 * u64::from(ARGUMENTS);
    Limits { steps, size: size.min(Limits::SIZE) }
}

impl Case {
    pub(super) fn parse(&self, env: &Env) -> Result<Vec<Term>> {
        self.terms.iter().map(|text| env.clone().parse_under(text, Lang::Ski, &author())).collect()
    }

    pub(super) fn judge(&self, env: &Env, inputs: &[Term]) -> Result<Outcome> {
        let terms = self.parse(env)?;
        let max = self.max.unwrap_or(STEPS).min(Limits::STEPS);
        // A term must be finished in fewer than `max` steps.
        let limits = Limits { steps: max.saturating_sub(1), size: SIZE };
        let start = terms[0].clone();
        let run = |term: &Term, limits| {
            let mut rewriter = Rewriter::new(term, Goal::Normal, limits);
            (rewriter.run(&NEVER).is_ok(), rewriter.term(), rewriter.steps())
        };
        let (finished, found, steps) = run(&start, limits);
        if let Some(caps) = self.caps {
            let failure = lacks(caps, &terms[0], &found, inputs, probing(max, SIZE));
            return Ok(Outcome { failure, start, found, expected: None, steps });
        }
        let (also_finished, expected, _) = run(&terms[1], limits);
        let canonical = |term: &Term| match self.canonize {
            None => term.clone(),
            Some(how) => {
                let limits = probing(how.max.unwrap_or(STEPS), how.max_size.unwrap_or(SIZE));
                simplify(term, limits, how.max_args.unwrap_or(ARGUMENTS))
            }
        };
        let failure = if !(finished && also_finished) {
            let (ends, late, steps) = run(&start, limits.with_steps(max.min(STEPS) * GRACE));
            let is_right = also_finished && ends && canonical(&late) == canonical(&expected);
            let advice = is_right.then(|| {
                format!(
                    "; it is right after {steps} steps, so shorten it or the terms that it uses"
                )
            });
            let advice = advice.unwrap_or_default();
            Some(format!("no normal form within {max} steps and {SIZE} symbols{advice}"))
        } else {
            (canonical(&found) != canonical(&expected)).then(|| "the results differ".into())
        };
        Ok(Outcome { failure, start, found, expected: Some(expected), steps })
    }
}

/// The ways in which `start`, which has come to `found`, is not as `caps` asks.
fn lacks(
    caps: Caps,
    start: &Term,
    found: &Term,
    inputs: &[Term],
    limits: Limits,
) -> Option<String> {
    let properties = infer(found, limits).ok();
    let properties = properties.as_ref();
    let copier = caps.affine.and_then(|_| copier(start, inputs, limits));
    let actual = Caps {
        normal: Some(properties.is_some()),
        proper: Some(properties.is_some_and(|found| found.proper)),
        discard: properties.map(|found| found.discards),
        duplicate: properties.map(|found| found.duplicates),
        linear: Some(properties.is_some_and(|found| !found.discards && !found.duplicates)),
        affine: Some(copier.is_none()),
        arity: properties.map(|found| found.arity),
    };
    let reason = |(name, wanted): (&str, String)| match (
        actual.wanted().find(|(known, _)| *known == name),
        &copier,
    ) {
        (Some((_, value)), _) if value == wanted => None,
        (_, Some(copier)) if name == "affine" => Some(copier.clone()),
        (Some((_, value)), _) => Some(format!("`{name}` is {value}, not {wanted}")),
        (None, _) => Some(format!("`{name}` is unknown, since there is no normal form")),
    };
    let reasons: Vec<String> = caps.wanted().filter_map(reason).collect();
    (!reasons.is_empty()).then(|| reasons.join("; "))
}

/// Words for the first part of a term that copies an argument. A name other than an input is
/// judged by what it does as a whole, not by how it is made.
fn copier(start: &Term, inputs: &[Term], limits: Limits) -> Option<String> {
    let (mut pending, mut seen) = (vec![start], rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop() {
        for part in term.subterms().filter(|part| seen.insert(part.id())) {
            if matches!(part.view(), View::App(..) | View::Var(_) | View::Bound(_)) {
                continue;
            }
            let name = || if part.size() <= 40 { format!("`{part}`") } else { "a lambda".into() };
            match (infer(part, limits), part.view()) {
                (Err(_), _) => return Some(format!("{} has no normal form", name())),
                (Ok(found), _) if found.duplicates => {
                    return Some(format!("{} duplicates an argument", name()));
                }
                (_, View::Name(_, body)) if inputs.iter().any(|one| one.id() == part.id()) => {
                    pending.push(body);
                }
                _ => {}
            }
        }
    }
    None
}
