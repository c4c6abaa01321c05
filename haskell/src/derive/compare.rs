//! Derives `Eq` and `Ord`.

use super::Deriver;
use crate::{
    error::Result,
    names::tree::{Binder, ConstructorId, Expr, ExprKind, Pattern},
};

/// With up to this many constructors, testing for each is shorter than numbering them.
const FEW: usize = 3;

impl Deriver<'_> {
    /// `\a b -> tag a `operator` tag b`.
    pub(super) fn on_tags(&self, operator: &str) -> Result<Expr> {
        Ok(self.function(vec![self.tags_clause(operator)?]))
    }

    fn tags_clause(&self, operator: &str) -> Result<(Vec<Pattern>, Expr)> {
        let (a, b) = (self.local(), self.local());
        let result = self.call(operator, vec![self.tag_of(&a), self.tag_of(&b)])?;
        Ok((vec![a.pattern(), b.pattern()], result))
    }

    fn named(&self, constructor: &str) -> Result<Expr> {
        Ok(self.construct(self.entities.wired_constructor(constructor)?, Vec::new()))
    }

    /// The clause for two values of one constructor. It compares their fields with `operator`, and
    /// `join` puts each result before those of the later fields. `same` is for no fields.
    fn fieldwise(
        &self,
        id: ConstructorId,
        operator: &str,
        same: &str,
        join: impl Fn(Expr, Expr) -> Result<Expr>,
    ) -> Result<(Vec<Pattern>, Expr)> {
        let ((left, xs), (right, ys)) = (self.open(id), self.open(id));
        let test = |(x, y): (&Binder, &Binder)| self.call(operator, vec![x.mention(), y.mention()]);
        let mut tests = xs.iter().zip(&ys).rev().map(test);
        let last = tests.next().unwrap_or_else(|| self.named(same))?;
        Ok((vec![left, right], tests.try_fold(last, |rest, test| join(test?, rest))?))
    }

    pub(super) fn equals(&self) -> Result<Expr> {
        let uses_tags = self.constructors.iter().filter(|&&id| self.arity(id) == 0).count() > FEW;
        let both = |first, rest| self.call("&&", vec![first, rest]);
        let mut clauses = Vec::new();
        for &id in self.constructors.iter().filter(|&&id| !uses_tags || self.arity(id) > 0) {
            clauses.push(self.fieldwise(id, "==", "True", both)?);
        }
        clauses.push(match uses_tags {
            true => self.tags_clause("==")?,
            false => (vec![self.anything(), self.anything()], self.named("False")?),
        });
        Ok(self.function(clauses))
    }

    pub(super) fn compare(&self) -> Result<Expr> {
        let unless_decided = |first, rest| {
            let (equal, other) =
                (self.open(self.entities.wired_constructor("EQ")?).0, self.local());
            let clauses = vec![(vec![equal], rest), (vec![other.pattern()], other.mention())];
            Ok(ExprKind::Case(vec![first], self.clauses(clauses, "")).at(self.span))
        };
        let mut clauses = Vec::new();
        for &id in self.constructors.iter().filter(|&&id| self.arity(id) > 0) {
            clauses.push(self.fieldwise(id, "compare", "EQ", unless_decided)?);
        }
        clauses.push(self.tags_clause("compare")?);
        Ok(self.function(clauses))
    }
}
