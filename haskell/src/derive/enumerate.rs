//! Derives `Enum`, `Bounded` and `Ix`.

use super::Deriver;
use crate::{
    error::Result,
    names::tree::{Binder, ConstructorId, Expr, ExprKind, Pattern, PatternKind},
};

impl Deriver<'_> {
    fn partial(&self, method: &str, clauses: Vec<(Vec<Pattern>, Expr)>) -> Expr {
        let failure = format!("{}.{method}: bad argument", self.entities[self.ty].name);
        ExprKind::Function(1, self.clauses(clauses, &failure)).at(self.span)
    }

    pub(super) fn untag(&self) -> Expr {
        let clause = |(tag, &id)| {
            let pattern = PatternKind::Literal(self.number(tag).into()).at(self.span);
            (vec![pattern], self.construct(id, Vec::new()))
        };
        self.partial("toEnum", self.constructors.iter().enumerate().map(clause).collect())
    }

    /// `succ` or `pred`.
    pub(super) fn neighbour(&self, method: &str) -> Expr {
        let clause = |pair: &[ConstructorId]| {
            let (from, to) = if method == "succ" { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            (vec![self.open(from).0], self.construct(to, Vec::new()))
        };
        self.partial(method, self.constructors.windows(2).map(clause).collect())
    }

    pub(super) fn enumerate_from(&self) -> Result<Expr> {
        let from = self.local();
        let list = self.call("enumFromTo", vec![from.mention(), self.bound("maxBound")?])?;
        Ok(self.function(vec![(vec![from.pattern()], list)]))
    }

    pub(super) fn enumerate_from_then(&self) -> Result<Expr> {
        let (from, then) = (self.local(), self.local());
        let is_rising = self.call("<=", vec![self.tag_of(&from), self.tag_of(&then)])?;
        let end =
            ExprKind::If([is_rising, self.bound("maxBound")?, self.bound("minBound")?].into());
        let list =
            self.call("enumFromThenTo", vec![from.mention(), then.mention(), end.at(self.span)])?;
        Ok(self.function(vec![(vec![from.pattern(), then.pattern()], list)]))
    }

    /// `minBound` or `maxBound`.
    pub(super) fn bound(&self, method: &str) -> Result<Expr> {
        let id =
            self.constructors[if method == "minBound" { 0 } else { self.constructors.len() - 1 }];
        let fields = (0..self.arity(id)).map(|_| self.call(method, Vec::new()));
        Ok(self.construct(id, fields.collect::<Result<_>>()?))
    }

    /// A pattern for a value, and the index that it stands for: its tag, or its fields in pairs.
    fn as_index(&self) -> (Pattern, Expr) {
        if self.is_enumeration() {
            let value = self.local();
            return (value.pattern(), self.tag_of(&value));
        }
        let (pattern, fields) = self.open(self.constructors[0]);
        let pair = |rest, first| self.construct(ConstructorId::tuple(2), vec![first, rest]);
        let index = fields.iter().map(Binder::mention).rev().reduce(pair);
        (pattern, index.unwrap_or_else(|| self.number(0)))
    }

    /// The function from such an index back to the value.
    fn value_at_index(&self) -> Expr {
        if self.is_enumeration() {
            return self.untag();
        }
        let (id, pair) = (self.constructors[0], ConstructorId::tuple(2));
        let (_, fields) = self.open(id);
        let pair = |rest, first| PatternKind::Constructor(pair, vec![first, rest]).at(self.span);
        let pattern = fields.iter().map(Binder::pattern).rev().reduce(pair);
        let value = self.construct(id, fields.iter().map(Binder::mention).collect());
        self.function(vec![(pattern.into_iter().collect(), value)])
    }

    /// `range`, `index` or `inRange`.
    pub(super) fn indexing(&self, method: &str) -> Result<Expr> {
        let pair = ConstructorId::tuple(2);
        let [(low, from), (high, to), (value, index)] = [(); 3].map(|()| self.as_index());
        let limits = PatternKind::Constructor(pair, vec![low, high]).at(self.span);
        let bounds = self.construct(pair, vec![from, to]);
        Ok(self.function(vec![if method == "range" {
            let indices = self.call(method, vec![bounds])?;
            (vec![limits], self.call("map", vec![self.value_at_index(), indices])?)
        } else {
            (vec![limits, value], self.call(method, vec![bounds, index])?)
        }]))
    }
}
