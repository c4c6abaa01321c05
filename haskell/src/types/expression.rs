//! Checks expressions.

use std::rc::Rc;

use super::{
    checker::{Checker, Expected, Reason},
    signature::types,
    store::{Scheme, Type},
    tree::{Block, Definition, Do, Item, Statement, Term},
};
use crate::{
    depth::deep,
    error::{Result, Span},
    names::tree::{self as names, Expr, ExprKind, Literal, Signature, TypeId},
};

impl Checker<'_> {
    pub(super) fn infer(&mut self, expr: &Expr) -> Result<(Term, Type)> {
        let ty = self.unknown();
        Ok((self.check(expr, Reason::Context.expects(ty))?, ty))
    }

    pub(super) fn check(&mut self, expr: &Expr, expected: Expected) -> Result<Term> {
        deep(|| self.check_kind(&expr.kind, expected, expr.span))
    }

    fn check_kind(&mut self, kind: &ExprKind, expected: Expected, span: Span) -> Result<Term> {
        Ok(match kind {
            ExprKind::Variable(variable) => {
                let (item, scheme) = (Item::Variable(*variable), self.variable_type(*variable)?);
                let term = self.used(item, &scheme, expected, span)?;
                let pending = self.recursive.get(variable).cloned();
                if pending.is_some() { Term::Use(item, pending, span) } else { term }
            }
            ExprKind::Constructor(id) => {
                let scheme = self.constructor_type(*id)?;
                let (ty, _) = self.instantiate(&scheme, span);
                self.expect(ty, expected, span)?;
                Term::Constructor(*id)
            }
            ExprKind::Tag(ty) => {
                let scheme = self.tag_type(*ty)?;
                self.used(Item::Tag(*ty), &scheme, expected, span)?
            }
            ExprKind::Literal(literal) => self.literal(literal, expected, span)?,
            ExprKind::Negate(operand) => match self.check(operand, expected)? {
                Term::Number { value, is_negated: false, num, .. } => {
                    Term::Number { value, is_negated: true, num, span }
                }
                operand => {
                    let sign = Span { end: span.start + 1, ..span };
                    let num = self.want_wired("Num", expected.ty, sign)?;
                    Term::Apply(self.wired_use("negate", num, sign)?.into(), vec![operand])
                }
            },
            ExprKind::Apply(function, arguments) => {
                self.application(function, arguments, expected, span)?
            }
            ExprKind::RightSection(parts) => {
                let (operator, ty) = self.infer(&parts[0])?;
                let (operands, result) = self
                    .parameter_types(ty, 2)
                    .map_err(|taken| self.not_a_function(&parts[0], ty, taken, 2))?;
                let operand =
                    self.check(&parts[1], Reason::Argument(parts[0].span, 1).expects(operands[1]))?;
                let section = self.store.function(&operands[..1], result);
                self.expect(section, expected, span)?;
                Term::RightSection([operator, operand].into())
            }
            ExprKind::Function(arity, clauses) => {
                let (subjects, result) = self
                    .parameter_types(expected.ty, *arity)
                    .map_err(|taken| self.too_many_patterns(expected, taken, *arity, span))?;
                let reason = match expected.reason {
                    Reason::Signature(name) => Reason::Signature(name),
                    _ => Reason::Context,
                };
                Term::Function(
                    *arity,
                    self.clauses(clauses, &subjects, reason.expects(result), span)?,
                )
            }
            ExprKind::Case(subjects, clauses) => {
                let subjects = subjects.iter().map(|subject| self.infer(subject));
                let (subjects, types): (_, Vec<_>) = subjects.collect::<Result<_>>()?;
                Term::Case(subjects, self.clauses(clauses, &types, expected, span)?)
            }
            ExprKind::Let(groups, body) => {
                Term::Let(self.block(groups)?, self.check(body, expected)?.into())
            }
            ExprKind::If(parts) => {
                let (test, yes) = (self.condition(&parts[0])?, self.check(&parts[1], expected)?);
                Term::If([test, yes, self.check(&parts[2], expected.for_later_branch())?].into())
            }
            ExprKind::Do(statements, last) => {
                self.scoped(|checker| checker.do_block(statements, last, expected, span))?
            }
            ExprKind::List(items) => Term::List(self.list(expected, span, |checker, item| {
                items.iter().map(|each| checker.check(each, item)).collect()
            })?),
            ExprKind::Comprehension(result, qualifiers) => {
                self.list(expected, span, |checker, item| {
                    let list = checker.store.construct(TypeId::LIST, &[]);
                    let qualifiers = checker.qualifiers(qualifiers, Some(list))?;
                    Ok(Term::Comprehension(checker.check(result, item)?.into(), qualifiers))
                })?
            }
            ExprKind::Typed(inner, signature) => {
                self.annotated(inner, signature, expected, span)?
            }
            ExprKind::Failure(message) => Term::Failure(message.clone(), span),
        })
    }

    /// A use of `item`, which has the type `scheme`.
    pub(super) fn used(
        &mut self,
        item: Item,
        scheme: &Scheme,
        expected: Expected,
        span: Span,
    ) -> Result<Term> {
        let (ty, dictionaries) = self.instantiate(scheme, span);
        self.expect(ty, expected, span)?;
        Ok(Term::using(item, dictionaries, span))
    }

    pub(super) fn tag_type(&mut self, id: TypeId) -> Result<Scheme> {
        let variables = types(&self.parameters(id));
        let (from, to) = (self.store.construct(id, &variables), self.wired("Int")?);
        Ok(Scheme { variables, ..self.store.function(&[from], to).into() })
    }

    fn literal(&mut self, literal: &Literal, expected: Expected, span: Span) -> Result<Term> {
        let (term, ty) = match literal {
            Literal::Integer(value) => {
                let num = self.want_wired("Num", expected.ty, span)?;
                return Ok(Term::Number { value: value.clone(), is_negated: false, num, span });
            }
            Literal::Fraction(parts) => {
                let ratio = names::Variable::Global(self.entities.wired_value("ratioLiteral")?);
                let parts = vec![Term::Integer(parts.0.clone()), Term::Integer(parts.1.clone())];
                let ratio = Term::Apply(Term::Use(Item::Variable(ratio), None, span).into(), parts);
                let fractional = self.want_wired("Fractional", expected.ty, span)?;
                return Ok(Term::Apply(
                    self.wired_use("fromRational", fractional, span)?.into(),
                    vec![ratio],
                ));
            }
            Literal::Char(code) => (Term::Char(*code), self.wired("Char")?),
            Literal::String(codes) => {
                let name = names::TypeKind::Constructor(self.entities.wired_type("String")?);
                (Term::String(codes.clone()), self.convert(&names::Type { kind: name, span }, &[])?)
            }
        };
        self.expect(ty, expected, span).map(|()| term)
    }

    /// The first `arity` argument types of `ty`, and its result. The error is how many it has.
    fn parameter_types(
        &mut self,
        mut ty: Type,
        arity: usize,
    ) -> std::result::Result<(Vec<Type>, Type), usize> {
        let mut parameters = Vec::new();
        while parameters.len() < arity {
            let (from, to) = match self.store.as_function(ty) {
                Some(sides) => sides,
                None => {
                    let (from, to) = (self.unknown(), self.unknown());
                    let function = self.store.function(&[from], to);
                    self.store.unify(ty, function).map_err(|_| parameters.len())?;
                    (from, to)
                }
            };
            parameters.push(from);
            ty = to;
        }
        Ok((parameters, ty))
    }

    fn application(
        &mut self,
        function: &Expr,
        arguments: &[Expr],
        expected: Expected,
        span: Span,
    ) -> Result<Term> {
        let (head, ty) = self.infer(function)?;
        let (parameters, result) = self
            .parameter_types(ty, arguments.len())
            .map_err(|taken| self.not_a_function(function, ty, taken, arguments.len()))?;
        // The result goes first, so that the blame falls on an argument where it can. If the result
        // is wrong, the arguments still come before the error, since they make its type clearer.
        _ = self.store.unify(expected.ty, result);
        let mut terms = Vec::new();
        for (index, (argument, ty)) in arguments.iter().zip(parameters).enumerate() {
            terms.push(self.check(argument, Reason::Argument(function.span, index).expects(ty))?);
        }
        self.expect(result, expected, span)?;
        Ok(Term::Apply(head.into(), terms))
    }

    /// Checks a list, whose items `check` is told the type of.
    fn list<T>(
        &mut self,
        expected: Expected,
        span: Span,
        check: impl FnOnce(&mut Self, Expected) -> Result<T>,
    ) -> Result<T> {
        let item = self.unknown();
        let list = self.store.construct(TypeId::LIST, &[item]);
        _ = self.store.unify(expected.ty, list);
        let term = self.scoped(|checker| check(checker, Reason::Item.expects(item)))?;
        self.expect(list, expected, span).map(|()| term)
    }

    fn do_block(
        &mut self,
        written: &[names::Statement],
        last: &Expr,
        expected: Expected,
        span: Span,
    ) -> Result<Term> {
        let keyword = Span { end: span.start + 2, ..span };
        let (monad, result) = (self.unknown(), self.unknown());
        let is_monadic =
            written.iter().any(|statement| !matches!(statement, names::Statement::Let(_)));
        if is_monadic {
            let action = self.store.apply(monad, &[result]);
            self.expect(action, expected, keyword)?;
        }
        let (mut statements, mut fail) = (Vec::new(), None);
        for statement in written {
            let statement = match statement {
                names::Statement::Let(groups) => Statement::Let(self.block(groups)?),
                names::Statement::Bind(pattern, value) => {
                    self.binding(pattern, value, Some(monad), Reason::Statement)?
                }
                names::Statement::Expr(action) => {
                    let ignored = self.unknown();
                    let ty = self.store.apply(monad, &[ignored]);
                    Statement::Term(self.check(action, Reason::Statement.expects(ty))?)
                }
            };
            if let Statement::Bind(pattern, _, span) = &statement
                && fail.is_none()
                && self.can_fail(pattern)
            {
                fail = Some(self.want_wired("MonadFail", monad, *span)?);
            }
            statements.push(statement);
        }
        let last = self.check(last, expected)?;
        let monad = is_monadic.then(|| self.want_wired("Monad", monad, keyword)).transpose()?;
        Ok(Term::Do(Box::new(Do { statements, last, monad, fail })))
    }

    /// `e :: t` is `let x :: t; x = e in x`.
    fn annotated(
        &mut self,
        inner: &Expr,
        signature: &Signature,
        expected: Expected,
        span: Span,
    ) -> Result<Term> {
        let scheme = self.signature(signature)?;
        if scheme.variables.is_empty() && scheme.context.is_empty() {
            let term = self.check(inner, Reason::Signature(inner.span).expects(scheme.ty))?;
            return self.expect(scheme.ty, expected, span).map(|()| term);
        }
        let (parameters, value) =
            self.against(inner, &scheme, signature.forall.is_some(), inner.span)?;
        let binder = self.entities.local(&"typed".into(), span);
        let item = Item::Variable(binder.variable);
        let definitions = vec![Rc::new(Definition { item, name: binder.name, parameters, value })];
        Ok(Term::Let(
            Block { definitions, forced: Vec::new() },
            self.used(item, &scheme, expected, span)?.into(),
        ))
    }
}
