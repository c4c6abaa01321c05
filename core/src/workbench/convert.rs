//! Conversions between lambdas and the bases of combinators, whole or a step at a time.

use std::convert::Infallible;

use super::{
    Algorithm,
    binding::bind_names,
    questions::{infer, part_limits, simplify},
};
use crate::{
    Result,
    term::{
        Goal, Layer, Limits, Rewriter, Term, View,
        abstraction::{Abstractor, Basis},
        walk::Visit,
    },
};

/// What to convert to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Target {
    /// `S`, `K` and `I`.
    #[default]
    Ski,
    /// `S` and `K`.
    Sk,
    /// `S`, `K`, `I`, `B` and `C`.
    Skibc,
    /// `B`, `C`, `K` and `W`.
    Bckw,
    /// Lambdas alone, in normal form wherever there is one.
    Lambda,
    /// As `Lambda`, for printing with indices. A term that has only lambdas is not reduced.
    DeBruijn,
    /// Mini-SK's combinators, numerals and prelude, written in prefix form.
    Msk,
    /// Barker's Iota, written with `*` and `i`.
    Iota,
    /// Barker's Jot, written in binary.
    Jot,
    /// Tromp's binary lambda calculus, in digits. Nothing is reduced.
    Blc,
    /// As `Blc`, packed into bytes, which are [encoded](Target::encode) in hexadecimal.
    Blc8,
    /// Lazy K, written with `S`, `K`, `I` and brackets.
    Lazy,
}

/// The largest numeral that `msk` can write.
const MSK_NUMERAL: u64 = 32767;

/// A conversion, and how to carry it out.
///
/// ```
/// use zxski_core::workbench::{Algorithm, Conversion, Target};
///
/// let swap = "x->y->y x".parse()?;
/// assert_eq!(Conversion::to(Target::Ski).apply(&swap)?.to_string(), "S(K(SI))K");
///
/// let mut conversion = Conversion::to(Target::Msk);
/// conversion.algorithm = Algorithm::Kiselyov;
/// assert_eq!(Target::Msk.encode(&conversion.apply(&swap)?)?.unwrap(), "J");
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conversion {
    /// What to convert to.
    pub target: Target,
    /// How to remove lambdas.
    pub algorithm: Algorithm,
    /// The one variable to remove. If lambdas bind it, and it is not free, they are converted
    /// and those around them are left. Otherwise the result is a function of it.
    pub variable: Option<String>,
    /// The limits on the result's size, and on the steps spent looking for normal forms.
    pub limits: Limits,
}

impl Conversion {
    /// The conversion to `target` by Turner's algorithm.
    pub fn to(target: Target) -> Conversion {
        Conversion { target, ..Conversion::default() }
    }

    /// Converts a term. A target with a spelling of its own gives the term to [encode](Target::encode).
    pub fn apply(&self, term: &Term) -> Result<Term> {
        let Some(abstractor) = self.abstractor() else { return self.lambdas(term) };
        let (start, only) = self.prepare(term, &abstractor)?;
        let Some(only) = only else { return self.limits.admit(abstractor.translate(&start)?) };
        let down = |part: &Term, _| match part.view() {
            View::Lambda(name, _) if name == only => abstractor.translate(part).map(Visit::Done),
            _ => Ok(Visit::Parts),
        };
        let result = start.walk(|_, _| Some(0), down, |part, layer, _| Ok(part.with_parts(layer)));
        self.limits.admit(result?)
    }

    /// Converts a term, and hands `show` each term on the way, from the first to the result.
    /// The limit on steps applies to their number.
    pub fn working<E: From<crate::Error>>(
        &self,
        term: &Term,
        mut show: impl FnMut(&Term) -> std::result::Result<(), E>,
    ) -> std::result::Result<Term, E> {
        let result = self.apply(term)?;
        let (mut last, mut count) = (term.clone(), 0);
        show(term)?;
        let mut next = |term: &Term| {
            if *term != last || term.size() != last.size() {
                count += 1;
                if count > self.limits.steps {
                    return Err(self.limits.out_of_steps().into());
                }
                last = term.clone();
                show(term)?;
            }
            Ok::<(), E>(())
        };
        if let Some(abstractor) = self.abstractor() {
            let (mut term, only) = self.prepare(term, &abstractor)?;
            loop {
                next(&term)?;
                let Some(later) = step(&term, only, &abstractor)? else { break };
                term = self.limits.admit(later)?;
            }
        } else if result != *term && !self.keeps_redexes() {
            let start = self.spell_out(term)?;
            next(&start)?;
            let mut rewriter = Rewriter::new(&start, Goal::UnderLambdas, self.limits);
            let ends = infer(&start, self.limits).is_ok();
            while ends && rewriter.step()? {
                next(&rewriter.term())?;
            }
        }
        next(&result)?;
        Ok(result)
    }

    /// Whether the result is a program, which is to do its work when it is run.
    fn keeps_redexes(&self) -> bool {
        matches!(self.target, Target::Blc | Target::Blc8)
    }

    fn abstractor(&self) -> Option<Abstractor> {
        let basis = match self.target {
            Target::Ski | Target::Iota | Target::Lazy => Basis::Ski,
            Target::Sk | Target::Jot => Basis::Sk,
            Target::Skibc => Basis::Skibc,
            Target::Bckw => Basis::Bckw,
            Target::Msk => Basis::Msk,
            Target::Lambda | Target::DeBruijn | Target::Blc | Target::Blc8 => return None,
        };
        Some(Abstractor::new(self.algorithm, basis, self.limits))
    }

    /// The term with its leaves in the basis, and the name of the lambdas to remove if not all.
    fn prepare(&self, term: &Term, abstractor: &Abstractor) -> Result<(Term, Option<&str>)> {
        let msk = self.target == Target::Msk;
        let term = self.open_natives(&term.unfold_if(|name| !(msk && name.is_prelude())))?;
        let term = self.limits.admit(term.replace(|part| match part.view() {
            View::Numeral(..=MSK_NUMERAL) if msk => None,
            View::Numeral(_) | View::Combinator(_) => Some(abstractor.spell(part)),
            _ => None,
        }))?;
        let Some(variable) = self.variable.as_deref() else { return Ok((term, None)) };
        let has = |wanted: &dyn Fn(View) -> bool| term.subterms().any(|part| wanted(part.view()));
        if has(&|view| matches!(view, View::Lambda(name, _) if name == variable))
            && !has(&|view| matches!(view, View::Var(name) if name == variable))
        {
            return Ok((term, Some(variable)));
        }
        Ok((Term::lambda(variable, &term), None))
    }

    /// The term with each combinator that is a Rust function replaced by a lambda.
    fn open_natives(&self, term: &Term) -> Result<Term> {
        term.try_fold(|part, layer| match part.view() {
            View::Native(_) => Ok(infer(part, self.limits)?.lambda),
            _ => Ok(part.with_parts(layer)),
        })
    }

    /// The term with nothing but lambdas and variables, and nothing reduced.
    fn spell_out(&self, term: &Term) -> Result<Term> {
        self.open_natives(&term.unfold())?.spell_out(self.limits)
    }

    fn lambdas(&self, term: &Term) -> Result<Term> {
        if self.keeps_redexes() {
            return self.spell_out(&bind_names(term));
        }
        let spelled = self.spell_out(term);
        if self.target == Target::DeBruijn && spelled.as_ref() == Ok(term) {
            return spelled;
        }
        let result = match infer(term, self.limits) {
            Ok(found) => found.lambda,
            Err(_) => simplify(&spelled.clone()?, part_limits(self.limits), u32::MAX),
        };
        // A term that was in normal form keeps its names.
        self.limits.admit(spelled.ok().filter(|spelled| *spelled == result).unwrap_or(result))
    }
}

/// Applies one rule to the first lambda that has none inside it. With `only`, that lambda must be
/// of that name, or inside one that is.
fn step(term: &Term, only: Option<&str>, abstractor: &Abstractor) -> Result<Option<Term>> {
    let named = |part: &Term| matches!(part.view(), View::Lambda(name, _) if Some(name) == only);
    let (inside, mut outcome) = (std::cell::Cell::new(0), None);
    let down = |part: &Term, _| {
        inside.set(inside.get() + usize::from(named(part)));
        Ok::<_, Infallible>(Visit::Parts)
    };
    let up = |part: &Term, layer: Layer<Term>, _| {
        let wanted = matches!(layer, Layer::Lambda(_)) && (only.is_none() || inside.get() > 0);
        inside.set(inside.get() - usize::from(named(part)));
        if wanted && outcome.is_none() {
            return Ok(outcome.insert(abstractor.step(part)).as_ref().unwrap_or(part).clone());
        }
        Ok(part.with_parts(layer))
    };
    let Ok(later) = term.walk(|_, _| None, down, up);
    Ok(outcome.transpose()?.map(|_| later))
}
