//! Checks patterns, and the clauses and statements that have them.

use std::rc::Rc;

use super::{
    checker::{Checker, Expected, Reason},
    store::Type,
    tree::{Clause, Match, Pattern, Statement, Term},
};
use crate::{
    depth::deep,
    error::{Result, Span},
    names::tree::{
        self as names, ConstructorId, ExprKind, Literal, PatternKind, Signature, Variable,
    },
};

impl Checker<'_> {
    pub(super) fn pattern(&mut self, pattern: &names::Pattern, ty: Type) -> Result<Pattern> {
        let (span, expected) = (pattern.span, Reason::Pattern.expects(ty));
        deep(|| {
            Ok(match &pattern.kind {
                PatternKind::Wildcard => Pattern::Wildcard,
                PatternKind::Bind(binder, inner) => {
                    // The variables of a pattern binding have been given types already.
                    let own = self
                        .variables
                        .entry(binder.variable)
                        .or_insert_with(|| Rc::new(ty.into()))
                        .ty;
                    self.expect(ty, Reason::Context.expects(own), span)?;
                    Pattern::Bind(binder.clone(), self.pattern(inner, ty)?.into())
                }
                PatternKind::Constructor(id, fields) => {
                    self.constructor_pattern(*id, fields, ty, span)?
                }
                PatternKind::Literal(literal) => {
                    match (&literal.kind, self.check(literal, expected)?) {
                        (ExprKind::Literal(Literal::String(text)), _) if text.is_empty() => {
                            Pattern::Constructor(ConstructorId::NIL, Vec::new())
                        }
                        (_, value) => {
                            let dictionary = self.want_wired("Eq", ty, span)?;
                            Pattern::Equal([self.wired_use("==", dictionary, span)?, value].into())
                        }
                    }
                }
                PatternKind::Lazy(inner) => Pattern::Lazy(self.pattern(inner, ty)?.into(), span),
                PatternKind::Bang(inner) => Pattern::Bang(self.pattern(inner, ty)?.into()),
                PatternKind::Typed(inner, written) => {
                    self.kinds.signature(&Signature {
                        forall: None,
                        context: Vec::new(),
                        ty: written.clone(),
                    })?;
                    for (name, _) in written.variables() {
                        if self.type_variables.iter().all(|(known, _)| known != name) {
                            let unknown = self.unknown();
                            self.type_variables.push((name.clone(), unknown));
                        }
                    }
                    let written = self.convert(written, &self.type_variables.clone())?;
                    self.expect(written, expected, span)?;
                    self.pattern(inner, written)?
                }
            })
        })
    }

    fn constructor_pattern(
        &mut self,
        id: ConstructorId,
        fields: &[names::Pattern],
        ty: Type,
        span: Span,
    ) -> Result<Pattern> {
        let scheme = self.constructor_type(id)?;
        let (mut result, mut types) = (self.instantiate(&scheme, span).0, Vec::new());
        while let Some((field, rest)) = self.store.as_function(result) {
            types.push(field);
            result = rest;
        }
        self.expect(result, Reason::Pattern.expects(ty), span)?;
        let fields = fields.iter().zip(types).map(|(field, ty)| self.pattern(field, ty));
        let mut fields = fields.collect::<Result<Vec<_>>>()?;
        let is_newtype = self.entities.is_newtype(self.entities[id].owner);
        Ok(if is_newtype { fields.remove(0) } else { Pattern::Constructor(id, fields) })
    }

    /// Whether some value fails to match `pattern`.
    pub(super) fn can_fail(&self, pattern: &Pattern) -> bool {
        deep(|| match pattern {
            Pattern::Wildcard | Pattern::Lazy(..) => false,
            Pattern::Equal(_) => true,
            Pattern::Bind(_, inner) | Pattern::Bang(inner) => self.can_fail(inner),
            Pattern::Constructor(id, fields) => {
                self.entities.constructors_of(self.entities[*id].owner).len() > 1
                    || fields.iter().any(|field| self.can_fail(field))
            }
        })
    }

    /// Checks clauses whose patterns have the types `subjects`.
    pub(super) fn clauses(
        &mut self,
        written: &names::Match,
        subjects: &[Type],
        mut result: Expected,
        span: Span,
    ) -> Result<Match> {
        let mut clauses = Vec::new();
        for clause in &written.clauses {
            clauses.push(self.scoped(|checker| checker.clause(clause, subjects, &mut result))?);
        }
        Ok(Match { clauses, failure: Box::new(Term::Failure(written.failure.clone(), span)) })
    }

    fn clause(
        &mut self,
        clause: &names::Clause,
        subjects: &[Type],
        result: &mut Expected,
    ) -> Result<Clause> {
        let patterns =
            clause.patterns.iter().zip(subjects).map(|(pattern, &ty)| self.pattern(pattern, ty));
        let patterns = patterns.collect::<Result<_>>()?;
        let (block, mut branches) = (self.block(&clause.bindings)?, Vec::new());
        for branch in &clause.branches {
            let guards = self.qualifiers(&branch.guards, None)?;
            branches.push((guards, self.check(&branch.result, *result)?));
            *result = result.for_later_branch();
        }
        Ok(Clause { patterns, block, branches })
    }

    /// Checks guards, or the qualifiers of a comprehension, whose generators draw from `container`.
    pub(super) fn qualifiers(
        &mut self,
        written: &[names::Statement],
        container: Option<Type>,
    ) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        for statement in written {
            statements.push(match statement {
                names::Statement::Bind(pattern, value) => {
                    self.binding(pattern, value, container, Reason::Generator)?
                }
                names::Statement::Let(groups) => Statement::Let(self.block(groups)?),
                names::Statement::Expr(test) if self.is_always_true(test) => continue,
                names::Statement::Expr(test) => Statement::Term(self.condition(test)?),
            });
        }
        Ok(statements)
    }

    /// Checks `pattern <- value`, where the value is in `container` if there is one.
    pub(super) fn binding(
        &mut self,
        pattern: &names::Pattern,
        value: &names::Expr,
        container: Option<Type>,
        reason: Reason,
    ) -> Result<Statement> {
        let item = self.unknown();
        let ty = container.map_or(item, |container| self.store.apply(container, &[item]));
        let value = self.check(value, reason.expects(ty))?;
        Ok(Statement::Bind(self.pattern(pattern, item)?, value, pattern.span))
    }

    pub(super) fn condition(&mut self, test: &names::Expr) -> Result<Term> {
        let truth = self.wired("Bool")?;
        self.check(test, Reason::Condition.expects(truth))
    }

    fn is_always_true(&self, test: &names::Expr) -> bool {
        matches!(test.kind, ExprKind::Variable(Variable::Global(id))
            if self.entities.wired_value("otherwise").is_ok_and(|otherwise| otherwise == id))
    }
}

impl Expected {
    /// What a branch is expected to be, once an earlier one has had its say.
    pub(super) fn for_later_branch(self) -> Expected {
        if matches!(self.reason, Reason::Context) { Reason::Branch.expects(self.ty) } else { self }
    }
}
