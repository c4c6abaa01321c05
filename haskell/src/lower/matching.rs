//! Lowers clauses, guards and patterns.
//!
//! What happens when a match fails is always a variable, the *fallback*, which is bound round the
//! match if any failure leads to it.

use zxski_core::ir::{Alternative, Id, Var};

use super::lowerer::{Local, Lowerer};
use crate::{
    depth::deep,
    error::{Result, Span},
    names::tree::Variable,
    patterns::{
        is_exhaustive, plan,
        plan::{Capture, Plan},
    },
    types::tree::{Clause, Match, Pattern, Statement, Term},
};

/// Makes the code for a row that has matched, from its index, its captures and its fallback.
type OnMatch<'f, 't, L> = &'f mut dyn FnMut(&mut L, usize, &[Capture<'t>], Var) -> Result<Id>;
/// Makes code that may fail to the given fallback.
pub type Attempt<'f, L> = &'f mut dyn FnMut(&mut L, Var) -> Result<Id>;

impl Lowerer<'_, '_> {
    fn fail_to(&mut self, fallback: Var) -> Id {
        self.fallbacks_used.insert(fallback);
        self.core.mention(fallback)
    }

    /// `attempt`, and `otherwise` where that fails.
    pub fn or_else(
        &mut self,
        attempt: Attempt<Self>,
        otherwise: &mut dyn FnMut(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        let fallback = self.core.variable("otherwise");
        let body = attempt(self, fallback)?;
        if !self.fallbacks_used.remove(&fallback) {
            return Ok(body);
        }
        otherwise(self).map(|value| self.core.bind(fallback, value, body))
    }

    /// An attempt for each of `items` in turn, as far as the earlier ones can fail.
    fn first_of<T>(
        &mut self,
        items: &[T],
        last: Var,
        attempt: &mut dyn FnMut(&mut Self, &T, Var) -> Result<Id>,
    ) -> Result<Id> {
        let (mut earlier, mut items) = (Vec::new(), items);
        let end = loop {
            match items {
                [] => break self.fail_to(last),
                [only] => break attempt(self, only, last)?,
                [first, rest @ ..] => {
                    let fallback = self.core.variable("otherwise");
                    let body = attempt(self, first, fallback)?;
                    if !self.fallbacks_used.remove(&fallback) {
                        break body;
                    }
                    earlier.push((fallback, body));
                    items = rest;
                }
            }
        };
        Ok(earlier
            .into_iter()
            .rfold(end, |rest, (fallback, body)| self.core.bind(fallback, rest, body)))
    }

    fn follow<'t>(
        &mut self,
        plan: &Plan<'t>,
        fallback: Var,
        on_match: OnMatch<'_, 't, Self>,
    ) -> Result<Id> {
        deep(|| match plan {
            Plan::FirstOf(plans) => self.first_of(plans, fallback, &mut |lowerer, plan, next| {
                lowerer.follow(plan, next, on_match)
            }),
            Plan::Matched(row, captures) => on_match(self, *row, captures, fallback),
            Plan::Force(subject, then) => {
                let (subject, then) =
                    (self.core.mention(*subject), self.follow(then, fallback, on_match)?);
                Ok(self.core.seq(subject, then))
            }
            Plan::Test(subject, [equals, literal], then) => {
                let (equals, operands) = (
                    self.equality(equals, literal)?,
                    [self.core.mention(*subject), self.term(literal)?],
                );
                let test = self.core.apply(equals, &operands);
                let (yes, no) = (self.follow(then, fallback, on_match)?, self.fail_to(fallback));
                Ok(self.core.conditional(test, yes, no))
            }
            Plan::Switch(subject, arms) => {
                let mut alternatives = Vec::new();
                for arm in arms {
                    let (constructor, fields) =
                        (self.core_constructor(arm.constructor), arm.fields.clone());
                    alternatives.push(Alternative {
                        constructor,
                        fields,
                        body: self.follow(&arm.plan, fallback, on_match)?,
                    });
                }
                let family =
                    self.entities.constructors_of(self.entities[arms[0].constructor].owner);
                let default = (arms.len() < family.len()).then(|| self.fail_to(fallback));
                let subject = self.core.mention(*subject);
                Ok(self.core.case(subject, alternatives, default))
            }
        })
    }

    /// Matches `subjects` against `rows`. `body` is given the row that matched, with its variables bound.
    fn match_rows(
        &mut self,
        subjects: &[Var],
        rows: &[&[Pattern]],
        fallback: Var,
        body: &mut dyn FnMut(&mut Self, usize, Var) -> Result<Id>,
    ) -> Result<Id> {
        let plan = plan(&mut self.core, subjects, rows);
        self.follow(&plan, fallback, &mut |lowerer, row, captures, fallback| {
            let mut delayed = Vec::new();
            for capture in captures {
                match *capture {
                    Capture::Name(binder, var) => {
                        drop(lowerer.variables.insert(binder.variable, Local::Bound(var)))
                    }
                    Capture::Lazy(pattern, whole, span) => {
                        for binder in pattern.binders() {
                            let var = lowerer.core.variable(&*binder.name);
                            delayed.push((
                                var,
                                lowerer.select(whole, pattern, Some(binder.variable), span)?,
                            ));
                            lowerer.variables.insert(binder.variable, Local::Bound(var));
                        }
                    }
                }
            }
            let body = body(lowerer, row, fallback)?;
            Ok(delayed
                .into_iter()
                .fold(body, |body, (var, value)| lowerer.core.bind(var, value, body)))
        })
    }

    pub fn match_one(
        &mut self,
        subject: Var,
        pattern: &Pattern,
        fallback: Var,
        body: Attempt<Self>,
    ) -> Result<Id> {
        self.match_rows(
            &[subject],
            &[std::slice::from_ref(pattern)],
            fallback,
            &mut |lowerer, _, next| body(lowerer, next),
        )
    }

    /// What matching `whole` against `pattern` binds to `part`, or else `whole` once it has matched.
    pub fn select(
        &mut self,
        whole: Var,
        pattern: &Pattern,
        part: Option<Variable>,
        span: Span,
    ) -> Result<Id> {
        let plan = plan(&mut self.core, &[whole], &[std::slice::from_ref(pattern)]);
        let mut pick = |lowerer: &mut Self, _, captures: &[Capture], _| {
            for capture in captures {
                match *capture {
                    Capture::Name(binder, var) if Some(binder.variable) == part => {
                        return Ok(lowerer.core.mention(var));
                    }
                    Capture::Lazy(inner, var, span)
                        if inner.binders().iter().any(|each| Some(each.variable) == part) =>
                    {
                        return lowerer.select(var, inner, part, span);
                    }
                    _ => {}
                }
            }
            Ok(lowerer.core.mention(whole))
        };
        self.or_else(
            &mut |lowerer, fallback| lowerer.follow(&plan, fallback, &mut pick),
            &mut |lowerer| Ok(lowerer.failure("Non-exhaustive patterns in binding", span)),
        )
    }

    pub fn clauses(&mut self, subjects: &[Var], Match { clauses, failure }: &Match) -> Result<Id> {
        let rows: Vec<_> = clauses.iter().map(|clause| &clause.patterns[..]).collect();
        let mut body = |lowerer: &mut Self, row: usize, fallback| {
            let Clause { block, branches, .. } = &clauses[row];
            lowerer.within(block, &mut |lowerer| {
                lowerer.first_of(branches, fallback, &mut |lowerer, (guards, result), next| {
                    lowerer.guarded(guards, result, next)
                })
            })
        };
        self.or_else(
            &mut |lowerer, fallback| lowerer.match_rows(subjects, &rows, fallback, &mut body),
            &mut |lowerer| {
                let sure = clauses
                    .iter()
                    .filter(|clause| clause.branches.iter().any(|(guards, _)| guards.is_empty()));
                if is_exhaustive(lowerer.entities, sure.map(|clause| &clause.patterns[..])) {
                    return Ok(lowerer.unreachable());
                }
                // With no clauses, the subject is still evaluated first.
                let (failure, forced) =
                    (lowerer.term(failure)?, subjects.iter().filter(|_| clauses.is_empty()));
                Ok(forced.fold(failure, |then, &subject| {
                    let subject = lowerer.core.mention(subject);
                    lowerer.core.seq(subject, then)
                }))
            },
        )
    }

    fn guarded(&mut self, guards: &[Statement], result: &Term, fallback: Var) -> Result<Id> {
        let Some((guard, rest)) = guards.split_first() else { return self.term(result) };
        deep(|| match guard {
            Statement::Let(block) => {
                self.within(block, &mut |lowerer| lowerer.guarded(rest, result, fallback))
            }
            Statement::Term(test) => {
                let (test, yes) = (self.term(test)?, self.guarded(rest, result, fallback)?);
                let no = self.fail_to(fallback);
                Ok(self.core.conditional(test, yes, no))
            }
            Statement::Bind(pattern, value, _) => {
                let (subject, value) = (self.core.variable("x"), self.term(value)?);
                let body = self.match_one(subject, pattern, fallback, &mut |lowerer, next| {
                    lowerer.guarded(rest, result, next)
                })?;
                Ok(self.core.bind(subject, value, body))
            }
        })
    }
}
