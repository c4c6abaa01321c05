//! Resolves expressions. Tuples, sequences and records become applications and `case` here.

use super::{
    fixity::Grouped,
    pattern::constructor_name,
    resolver::Resolver,
    tree::{
        Branch, Clause, ConstructorId, Expr, ExprKind, Match, PatternKind, Statement, Variable,
    },
};
use crate::{
    depth::deep,
    error::{Problem, Result, Span},
    syntax::tree::{self as syntax, ExprKind as Syntax, Name},
};

impl Resolver<'_> {
    pub fn expression(&mut self, expr: &syntax::Expr) -> Result<Expr> {
        deep(|| self.expression_kind(expr)).map(|kind| kind.at(expr.span))
    }

    fn boxed(&mut self, expr: &syntax::Expr) -> Result<Box<Expr>> {
        self.expression(expr).map(Box::new)
    }

    fn expressions(&mut self, exprs: &[syntax::Expr]) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn name(&mut self, name: &Name) -> Result<ExprKind> {
        match name.is_constructor() {
            true => self.constructor(name).map(ExprKind::Constructor),
            false => self.variable(name).map(ExprKind::Variable),
        }
    }

    fn expression_kind(&mut self, expr: &syntax::Expr) -> Result<ExprKind> {
        let span = expr.span;
        let only_in_patterns = |sign| {
            Problem::syntax(format!("`{sign}` makes a pattern, but this is an expression"), span)
        };
        Ok(match &expr.kind {
            Syntax::Name(name) => self.name(name)?,
            Syntax::Literal(literal) => ExprKind::Literal(literal.clone()),
            Syntax::Apply(head, arguments) => {
                ExprKind::Apply(self.boxed(head)?, self.expressions(arguments)?)
            }
            Syntax::Operators(pieces) => self.section(&self.group(pieces)?)?,
            Syntax::Parenthesised(inner) => self.expression(inner)?.kind,
            Syntax::Lambda(patterns, body) => self.scoped(|resolver| -> Result<_> {
                let clause =
                    Clause::plain(resolver.patterns(patterns)?, resolver.expression(body)?);
                Ok(ExprKind::Function(patterns.len(), Match::of("lambda", vec![clause])))
            })?,
            Syntax::LambdaCase(clauses) => ExprKind::Function(1, self.clauses("case", clauses)?),
            Syntax::Let(bindings, body) => self.scoped(|resolver| -> Result<_> {
                Ok(ExprKind::Let(resolver.local_bindings(bindings)?, resolver.boxed(body)?))
            })?,
            Syntax::If(parts) => {
                let [test, yes, no] = parts.each_ref().map(|part| self.expression(part));
                ExprKind::If(Box::new([test?, yes?, no?]))
            }
            Syntax::MultiWayIf(body) => {
                ExprKind::Case(Vec::new(), Match::of("if", vec![self.clause(&[], body)?]))
            }
            Syntax::Case(subject, clauses) => {
                ExprKind::Case(vec![self.expression(subject)?], self.clauses("case", clauses)?)
            }
            Syntax::Do(statements) => {
                let mut statements = self.scoped(|resolver| resolver.statements(statements))?;
                let Some(Statement::Expr(last)) = statements.pop() else {
                    unreachable!("the parser ends a `do` with an expression")
                };
                ExprKind::Do(statements, Box::new(last))
            }
            Syntax::Tuple(parts) => self.tuple(parts, span)?,
            Syntax::List(items) => ExprKind::List(self.expressions(items)?),
            Syntax::Sequence(method, bounds) => {
                let method =
                    ExprKind::Variable(Variable::Global(self.entities.wired_value(method)?));
                ExprKind::Apply(method.at(span).into(), self.expressions(bounds)?)
            }
            Syntax::Comprehension(item, qualifiers) => self.scoped(|resolver| -> Result<_> {
                let qualifiers = resolver.statements(qualifiers)?;
                Ok(ExprKind::Comprehension(resolver.boxed(item)?, qualifiers))
            })?,
            Syntax::Record(head, fields) => match constructor_name(head) {
                Some(name) => self.construction(self.constructor(name)?, fields, span)?,
                None => self.update(head, fields, span)?,
            },
            Syntax::Typed(inner, signature) => {
                ExprKind::Typed(self.boxed(inner)?, Box::new(self.signature(signature)?))
            }
            Syntax::Wildcard => return Err(only_in_patterns("_")),
            Syntax::As(..) => return Err(only_in_patterns("@")),
            Syntax::Lazy(_) => return Err(only_in_patterns("~")),
            Syntax::Bang(_) => {
                return Err(only_in_patterns("!").help("put a space after the operator `!`"));
            }
        })
    }

    /// Resolves a row of operators, whose outermost may lack an operand.
    fn section(&mut self, grouped: &Grouped) -> Result<ExprKind> {
        if let Grouped::Binary(name, operands, _) = grouped
            && let [Grouped::Gap(_), given] | [given, Grouped::Gap(_)] = &**operands
        {
            let (operator, given) = (self.name(name)?.at(name.span), self.operation(given)?);
            return Ok(match operands[0] {
                Grouped::Gap(_) => ExprKind::RightSection(Box::new([operator, given])),
                _ => ExprKind::Apply(operator.into(), vec![given]),
            });
        }
        Ok(self.operation(grouped)?.kind)
    }

    fn operation(&mut self, grouped: &Grouped) -> Result<Expr> {
        deep(|| match grouped {
            Grouped::Operand(operand) => self.expression(operand),
            Grouped::Gap(span) => {
                let message = "the operator of a section must bind less tightly than its operand's";
                Err(Problem::syntax(message, *span).help("put parentheses round the operand"))
            }
            Grouped::Negate(span, operand) => {
                Ok(ExprKind::Negate(self.operation(operand)?.into()).at(*span))
            }
            Grouped::Binary(name, operands, span) => {
                let left = self.operation(&operands[0])?;
                let operator = self.name(name)?.at(name.span);
                Ok(operator.apply(vec![left, self.operation(&operands[1])?], *span))
            }
        })
    }

    fn tuple(&mut self, parts: &[Option<syntax::Expr>], span: Span) -> Result<ExprKind> {
        let constructor = self.name(&Name::tuple(parts.len(), span))?.at(span);
        let (mut gaps, mut fields) = (Vec::new(), Vec::new());
        for part in parts {
            fields.push(match part {
                Some(part) => self.expression(part)?,
                None => {
                    let gap = self.entities.local(&"part".into(), span);
                    gaps.push(gap.pattern());
                    gap.mention()
                }
            });
        }
        let tuple = constructor.apply(fields, span);
        Ok(match gaps.len() {
            0 => tuple.kind,
            arity => {
                ExprKind::Function(arity, Match::of("tuple", vec![Clause::plain(gaps, tuple)]))
            }
        })
    }

    fn construction(
        &mut self,
        id: ConstructorId,
        given: &[(Name, syntax::Expr)],
        span: Span,
    ) -> Result<ExprKind> {
        let entities = self.entities;
        let mut values = Vec::new();
        for (value, field) in self.in_field_order(id, given)?.into_iter().zip(&entities[id].fields)
        {
            let label = field.label.map_or("", |label| &entities[label].name.text);
            values.push(match value {
                Some(value) => self.expression(value)?,
                None if field.is_strict => {
                    let message =
                        format!("`{}` needs its strict field `{label}`", entities[id].name);
                    return Err(Problem::name(message, span));
                }
                None => ExprKind::Failure(format!("Missing field in record construction {label}"))
                    .at(span),
            });
        }
        Ok(ExprKind::Constructor(id).at(span).apply(values, span).kind)
    }

    /// `r { x = e }` is `case r, e of C _ y, x -> C x y`, for each constructor that has `x`.
    fn update(
        &mut self,
        record: &syntax::Expr,
        given: &[(Name, syntax::Expr)],
        span: Span,
    ) -> Result<ExprKind> {
        let entities = self.entities;
        let mut subjects = vec![self.expression(record)?];
        let labels = self.labels(given)?;
        for (_, value) in given {
            subjects.push(self.expression(value)?);
        }
        let mut clauses = Vec::new();
        for &id in labels.first().map_or(&[][..], |&label| entities.constructors_with(label)) {
            let fields = &entities[id].fields;
            if !labels.iter().all(|&label| fields.iter().any(|field| field.label == Some(label))) {
                continue;
            }
            let local = |span| entities.local(&"field".into(), span);
            let old: Vec<_> = fields.iter().map(|_| local(record.span)).collect();
            let new: Vec<_> = given.iter().map(|(_, value)| local(value.span)).collect();
            let values = fields.iter().zip(&old).map(|(field, old)| {
                let at = labels.iter().position(|&label| field.label == Some(label));
                at.map_or(old, |at| &new[at]).mention()
            });
            let result = ExprKind::Constructor(id).at(span).apply(values.collect(), span);
            let whole = PatternKind::Constructor(id, old.iter().map(|old| old.pattern()).collect());
            let patterns =
                [whole.at(record.span)].into_iter().chain(new.iter().map(|new| new.pattern()));
            clauses.push(Clause::plain(patterns.collect(), result));
        }
        match (&clauses[..], given) {
            (_, []) => Err(Problem::syntax("an update must name a field", span)),
            ([], _) => Err(Problem::name("no constructor has all of these fields", span)),
            _ => Ok(ExprKind::Case(subjects, Match::of("record update", clauses))),
        }
    }

    /// Resolves statements, and leaves what they bind in scope.
    fn statements(&mut self, statements: &[syntax::Statement]) -> Result<Vec<Statement>> {
        let resolve = |statement: &syntax::Statement| match statement {
            syntax::Statement::Bind(pattern, value) => {
                let value = self.expression(value)?;
                Ok(Statement::Bind(self.patterns(std::slice::from_ref(pattern))?.remove(0), value))
            }
            syntax::Statement::Let(bindings, _) => {
                self.local_bindings(bindings).map(Statement::Let)
            }
            syntax::Statement::Expr(expr) => self.expression(expr).map(Statement::Expr),
        };
        statements.iter().map(resolve).collect()
    }

    pub(super) fn clauses(&mut self, what: &str, clauses: &[syntax::Clause]) -> Result<Match> {
        let clauses = clauses.iter().map(|clause| self.clause(&clause.patterns, &clause.body));
        Ok(Match::of(what, clauses.collect::<Result<_>>()?))
    }

    pub(super) fn clause(
        &mut self,
        patterns: &[syntax::Expr],
        body: &syntax::Body,
    ) -> Result<Clause> {
        self.scoped(|resolver| {
            let patterns = resolver.patterns(patterns)?;
            let bindings = match &body.bindings {
                Some(bindings) => deep(|| resolver.local_bindings(bindings))?,
                None => Vec::new(),
            };
            let branches = body.branches.iter().map(|branch| {
                resolver.scoped(|resolver| {
                    let guards = resolver.statements(&branch.guards)?;
                    Ok(Branch { guards, result: resolver.expression(&branch.result)? })
                })
            });
            Ok(Clause { patterns, bindings, branches: branches.collect::<Result<_>>()? })
        })
    }
}
