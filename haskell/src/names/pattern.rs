//! Reads an expression as the pattern that it was meant to be.

use rustc_hash::FxHashMap;

use super::{
    entity::ValueKind,
    fixity::Grouped,
    resolver::Resolver,
    scope::{Entity, Namespace},
    tree::{Binder, ConstructorId, ExprKind, Literal, Pattern, PatternKind, ValueId},
};
use crate::{
    depth::{MAX_NESTING, deep, too_deep},
    error::{Problem, Result, Span, count},
    syntax::{
        Extension,
        tree::{self as syntax, ExprKind as Syntax, Fixity, Name, Piece, Text},
    },
};

/// The variables that one clause's patterns, or one block's definitions, bind.
pub type Binders = FxHashMap<Text, Binder>;

/// The names that `pattern` binds, from left to right.
pub fn bound_names(pattern: &syntax::Expr) -> Vec<&Name> {
    let (mut names, mut stack) = (Vec::new(), vec![pattern]);
    while let Some(next) = stack.pop() {
        match &next.kind {
            Syntax::Name(name) if !name.is_constructor() => names.push(name),
            Syntax::As(name, inner) => {
                names.push(name);
                stack.push(inner);
            }
            Syntax::Apply(_, parts) | Syntax::List(parts) => stack.extend(parts.iter().rev()),
            Syntax::Tuple(parts) => stack.extend(parts.iter().rev().flatten()),
            Syntax::Record(_, fields) => stack.extend(fields.iter().rev().map(|field| &field.1)),
            Syntax::Operators(pieces) => {
                stack.extend(pieces.iter().rev().filter_map(|piece| match piece {
                    Piece::Operand(operand) => Some(operand),
                    _ => None,
                }));
            }
            Syntax::Parenthesised(inner)
            | Syntax::Typed(inner, _)
            | Syntax::Lazy(inner)
            | Syntax::Bang(inner) => stack.push(inner),
            _ => {}
        }
    }
    names
}

pub fn defined_twice(name: &Name) -> Box<Problem> {
    Problem::name(format!("`{name}` is defined twice"), name.span)
}

fn not_a_pattern(span: Span) -> Box<Problem> {
    Problem::syntax("expected a pattern, found an expression", span)
        .help("a pattern is made of constructors, literals and new variables")
}

impl Resolver<'_> {
    /// Resolves patterns that stand side by side, and brings their variables into scope.
    pub(super) fn patterns(&mut self, patterns: &[syntax::Expr]) -> Result<Vec<Pattern>> {
        let mut binders = Binders::default();
        for name in patterns.iter().flat_map(bound_names) {
            let binder = self.entities.local(&name.text, name.span);
            self.bind(&binder, Fixity::DEFAULT);
            if binders.insert(name.text.clone(), binder).is_some() {
                return Err(Problem::name(
                    format!("these patterns bind `{name}` twice"),
                    name.span,
                )
                .help("use two names, and compare them in a guard"));
            }
        }
        patterns.iter().map(|pattern| self.pattern(pattern, &binders, 0)).collect()
    }

    /// Resolves a pattern whose variables are among `binders`, at `depth` inside others.
    pub(super) fn pattern(
        &self,
        pattern: &syntax::Expr,
        binders: &Binders,
        depth: usize,
    ) -> Result<Pattern> {
        let span = pattern.span;
        if depth > MAX_NESTING {
            return Err(too_deep(span));
        }
        let inner = |pattern| deep(|| self.pattern(pattern, binders, depth + 1));
        let binder = |name: &Name| {
            let binder = binders.get(&name.text).filter(|_| name.qualifier.is_none());
            binder.ok_or_else(|| not_a_pattern(name.span))
        };
        let kind = match &pattern.kind {
            Syntax::Wildcard => PatternKind::Wildcard,
            Syntax::Name(name) if name.is_constructor() => self.applied(name, Vec::new(), span)?,
            Syntax::Name(name) => return Ok(binder(name)?.pattern()),
            Syntax::As(name, whole) => {
                PatternKind::Bind(binder(name)?.clone(), inner(whole)?.into())
            }
            Syntax::Literal(literal) => {
                PatternKind::Literal(ExprKind::Literal(literal.clone()).at(span).into())
            }
            Syntax::Parenthesised(pattern) => return inner(pattern),
            Syntax::Lazy(pattern) => PatternKind::Lazy(inner(pattern)?.into()),
            Syntax::Bang(pattern) => {
                self.module.extensions.require(
                    Extension::BangPatterns,
                    "`!` in a pattern",
                    span,
                )?;
                PatternKind::Bang(inner(pattern)?.into())
            }
            Syntax::Typed(pattern, signature) if signature.context.is_empty() => {
                let what = "a signature in a pattern";
                self.module.extensions.require(Extension::ScopedTypeVariables, what, span)?;
                PatternKind::Typed(inner(pattern)?.into(), self.ty(&signature.ty)?)
            }
            Syntax::Apply(head, arguments) => match &head.kind {
                Syntax::Name(name) if name.is_constructor() => {
                    self.applied(name, arguments.iter().map(inner).collect::<Result<_>>()?, span)?
                }
                _ => return Err(not_a_pattern(span)),
            },
            Syntax::Tuple(parts) if parts.iter().all(Option::is_some) => {
                let parts = parts.iter().flatten().map(inner).collect::<Result<Vec<_>>>()?;
                self.applied(&Name::tuple(parts.len(), span), parts, span)?
            }
            Syntax::List(items) => {
                let mut list = PatternKind::Constructor(ConstructorId::NIL, Vec::new());
                for (index, item) in items.iter().enumerate().rev() {
                    let item = deep(|| self.pattern(item, binders, depth + 1 + index))?;
                    list = PatternKind::Constructor(ConstructorId::CONS, vec![item, list.at(span)]);
                }
                list
            }
            Syntax::Record(head, given) => {
                let Some(name) = constructor_name(head) else { return Err(not_a_pattern(span)) };
                let constructor = self.constructor(name)?;
                let field =
                    |given: Option<_>| given.map_or(Ok(PatternKind::Wildcard.at(span)), inner);
                let fields = self.in_field_order(constructor, given)?.into_iter().map(field);
                PatternKind::Constructor(constructor, fields.collect::<Result<_>>()?)
            }
            Syntax::Operators(pieces) => {
                return self.infix_pattern(&self.group(pieces)?, binders, depth);
            }
            _ => return Err(not_a_pattern(span)),
        };
        Ok(kind.at(span))
    }

    fn infix_pattern(&self, grouped: &Grouped, binders: &Binders, depth: usize) -> Result<Pattern> {
        let span = grouped.span();
        match grouped {
            Grouped::Operand(operand) => self.pattern(operand, binders, depth),
            Grouped::Binary(name, operands, _) if name.is_constructor() => {
                let inner = |operand| deep(|| self.infix_pattern(operand, binders, depth + 1));
                let operands = operands.iter().map(inner).collect::<Result<_>>()?;
                Ok(self.applied(name, operands, span)?.at(span))
            }
            Grouped::Negate(_, operand) => match **operand {
                Grouped::Operand(syntax::Expr {
                    kind: Syntax::Literal(number @ (Literal::Integer(_) | Literal::Fraction(_))),
                    ..
                }) => {
                    let negated =
                        ExprKind::Negate(ExprKind::Literal(number.clone()).at(span).into());
                    Ok(PatternKind::Literal(negated.at(span).into()).at(span))
                }
                _ => Err(not_a_pattern(span)),
            },
            _ => Err(not_a_pattern(span)),
        }
    }

    fn applied(&self, name: &Name, fields: Vec<Pattern>, span: Span) -> Result<PatternKind> {
        let constructor = self.constructor(name)?;
        let (arity, given) = (self.entities[constructor].fields.len(), fields.len());
        if arity == given {
            return Ok(PatternKind::Constructor(constructor, fields));
        }
        let message =
            format!("`{name}` has {}, but this pattern gives it {given}", count(arity, "field"));
        let problem = Problem::typing(message, span);
        Err(match given {
            0 => problem.help("put parentheses round a constructor and its fields"),
            _ => problem,
        })
    }

    /// The fields that `given` names, none of which may be named twice.
    pub(super) fn labels(&self, given: &[(Name, syntax::Expr)]) -> Result<Vec<ValueId>> {
        let mut labels = Vec::new();
        for (name, _) in given {
            let complaint = match self.entity(Namespace::Values, name)? {
                Entity::Value(id) if labels.contains(&id) => "is given twice",
                Entity::Value(id) if matches!(self.entities[id].kind, ValueKind::Field(_)) => {
                    labels.push(id);
                    continue;
                }
                _ => "is not a field",
            };
            return Err(Problem::name(format!("`{name}` {complaint}"), name.span));
        }
        Ok(labels)
    }

    /// For each field of `constructor`, what `given` has for it.
    pub(super) fn in_field_order<'e>(
        &self,
        constructor: ConstructorId,
        given: &'e [(Name, syntax::Expr)],
    ) -> Result<Vec<Option<&'e syntax::Expr>>> {
        let constructor = &self.entities[constructor];
        let mut values = vec![None; constructor.fields.len()];
        for (label, (name, value)) in self.labels(given)?.into_iter().zip(given) {
            let Some(at) = constructor.fields.iter().position(|field| field.label == Some(label))
            else {
                let message = format!("`{}` has no field `{name}`", constructor.name);
                return Err(Problem::name(message, name.span));
            };
            values[at] = Some(value);
        }
        Ok(values)
    }
}

pub fn constructor_name(expr: &syntax::Expr) -> Option<&Name> {
    match &expr.kind {
        Syntax::Name(name) if name.is_constructor() => Some(name),
        _ => None,
    }
}
