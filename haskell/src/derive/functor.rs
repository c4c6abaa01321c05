//! Derives `Functor`.

use super::Deriver;
use crate::{
    depth::deep,
    error::Result,
    names::tree::{Binder, ConstructorId, Expr, ExprKind, Pattern},
};

/// Where the last parameter of a data type lies in the type of a field.
#[derive(Debug)]
pub enum Shape {
    Absent,
    Parameter,
    Tuple(Vec<Shape>),
    /// In the argument or the result of a function.
    Function(Box<[Shape; 2]>),
    /// In the argument of another functor.
    Inside(Box<Shape>),
}

impl Deriver<'_> {
    /// `fmap`, given the shape of each field of each constructor.
    pub fn fmap(&self, shapes: &[Vec<Shape>]) -> Result<Expr> {
        let (function, value) = (self.local(), self.local());
        let clause = |(&id, fields): (_, &Vec<_>)| self.rebuilt(id, fields, &function);
        let clauses = self.constructors.iter().zip(shapes).map(clause).collect::<Result<_>>()?;
        let body = ExprKind::Case(vec![value.mention()], self.clauses(clauses, "")).at(self.span);
        Ok(self.function(vec![(vec![function.pattern(), value.pattern()], body)]))
    }

    /// The clause that takes `id` apart and builds it again from mapped fields.
    fn rebuilt(
        &self,
        id: ConstructorId,
        shapes: &[Shape],
        function: &Binder,
    ) -> Result<(Vec<Pattern>, Expr)> {
        let (pattern, fields) = self.open(id);
        let fields = fields
            .iter()
            .zip(shapes)
            .map(|(field, shape)| self.mapped(field.mention(), shape, function));
        Ok((vec![pattern], self.construct(id, fields.collect::<Result<_>>()?)))
    }

    fn mapped(&self, value: Expr, shape: &Shape, function: &Binder) -> Result<Expr> {
        let inner = self.local();
        let lambda = |body| self.function(vec![(vec![inner.pattern()], body)]);
        deep(|| match shape {
            Shape::Absent => Ok(value),
            Shape::Parameter => Ok(function.mention().apply(vec![value], self.span)),
            Shape::Tuple(parts) => {
                let clause = self.rebuilt(ConstructorId::tuple(parts.len()), parts, function)?;
                Ok(self.function(vec![clause]).apply(vec![value], self.span))
            }
            Shape::Function(sides) => {
                let argument = self.mapped(inner.mention(), &sides[0], function)?;
                self.mapped(value.apply(vec![argument], self.span), &sides[1], function).map(lambda)
            }
            Shape::Inside(shape) => self
                .call("fmap", vec![lambda(self.mapped(inner.mention(), shape, function)?), value]),
        })
    }
}
