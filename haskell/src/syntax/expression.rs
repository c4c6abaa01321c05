//! Reads expressions, and patterns as if they were expressions.

use super::{
    Extension,
    parser::{Parser, unqualified},
    token::Kind,
    tree::{Body, Branch, Clause, Expr, ExprKind, Name, Piece, Statement},
};
use crate::{
    depth::STACK_GROWS,
    error::{Problem, Result, Span},
};

impl Parser<'_> {
    fn node(&self, kind: ExprKind, start: Span) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    pub fn expression(&mut self) -> Result<Expr> {
        let expr = self.operators(false)?;
        self.annotated(expr)
    }

    pub fn annotated(&mut self, expr: Expr) -> Result<Expr> {
        if !self.eat("::") {
            return Ok(expr);
        }
        let start = expr.span;
        let kind = ExprKind::Typed(Box::new(expr), Box::new(self.signature()?));
        Ok(self.node(kind, start))
    }

    /// Reads operands with operators between them. One at either end may be missing in a section.
    pub fn operators(&mut self, may_be_section: bool) -> Result<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let mut pieces = Vec::new();
            if may_be_section && !matches!(parser.peek(), Kind::Operator(name) if name.is("-")) {
                pieces.extend(parser.infix_name()?.map(Piece::Operator));
            }
            let may_end_early = may_be_section && pieces.is_empty();
            loop {
                let span = parser.span();
                if parser.eat_name("-") {
                    pieces.push(Piece::Negation(span));
                }
                let operand = parser.operand()?;
                let operator = parser.infix_name()?;
                if operator.is_none() && pieces.is_empty() {
                    return Ok(operand);
                }
                pieces.push(Piece::Operand(operand));
                let Some(operator) = operator else { break };
                parser.descend()?;
                pieces.push(Piece::Operator(operator));
                if may_end_early && parser.sees(")") {
                    break;
                }
            }
            Ok(parser.node(ExprKind::Operators(pieces), start))
        })
    }

    fn operand(&mut self) -> Result<Expr> {
        let start = self.span();
        let Kind::Reserved(keyword @ ("\\" | "let" | "if" | "case" | "do")) = *self.peek() else {
            return self.application();
        };
        self.advance();
        let kind = match keyword {
            "\\" if self.eat("case") => {
                self.extensions.require(Extension::LambdaCase, "`\\case`", self.since(start))?;
                ExprKind::LambdaCase(self.alternatives(start)?)
            }
            "\\" => {
                let mut patterns = vec![self.atom()?];
                while self.starts_atom() {
                    patterns.push(self.atom()?);
                }
                self.expect("->")?;
                ExprKind::Lambda(patterns, Box::new(self.expression()?))
            }
            "let" => {
                let bindings = self.bindings()?;
                self.expect("in")?;
                ExprKind::Let(Box::new(bindings), Box::new(self.expression()?))
            }
            "if" if self.sees("|") => {
                self.extensions.require(Extension::MultiWayIf, "`if |`", start)?;
                let branches = self.aligned(|parser| parser.branches("->"))?;
                ExprKind::MultiWayIf(Body { branches, bindings: None })
            }
            "if" => {
                let condition = self.expression()?;
                self.expect_continuation("then")?;
                let yes = self.expression()?;
                self.expect_continuation("else")?;
                ExprKind::If(Box::new([condition, yes, self.expression()?]))
            }
            "case" => {
                let subject = self.expression()?;
                self.expect("of")?;
                ExprKind::Case(Box::new(subject), self.alternatives(start)?)
            }
            _ => ExprKind::Do(self.statements()?),
        };
        Ok(self.node(kind, start))
    }

    fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        self.block(&mut |parser| {
            let statement = parser.statement(true)?;
            if !STACK_GROWS && !matches!(statement, Statement::Expr(_)) {
                parser.descend()?;
            }
            statements.push(statement);
            Ok(())
        })?;
        match statements.last() {
            Some(Statement::Expr(_)) => Ok(statements),
            // A stray token is what ended the block too soon.
            Some(_) if !matches!(self.peek(), Kind::End | Kind::Reserved(")" | "where")) => {
                Err(self.expected("the next statement"))
            }
            Some(Statement::Bind(Expr { span, .. }, _) | Statement::Let(_, span)) => {
                Err(Problem::syntax("the last statement of a `do` must be an expression", *span)
                    .help("end the block with an action, such as `return ()`"))
            }
            None => Err(self.expected("a statement")),
        }
    }

    /// Reads a statement, a qualifier or a guard. A signature in a guard would swallow its `->`.
    fn statement(&mut self, may_have_type: bool) -> Result<Statement> {
        let start = self.span();
        if self.eat("let") {
            return self.nested(|parser| {
                let bindings = parser.bindings()?;
                if !parser.eat("in") {
                    return Ok(Statement::Let(bindings, start));
                }
                let kind = ExprKind::Let(Box::new(bindings), Box::new(parser.expression()?));
                Ok(Statement::Expr(parser.node(kind, start)))
            });
        }
        let read = |parser: &mut Self| match may_have_type {
            true => parser.expression(),
            false => parser.operators(false),
        };
        let first = read(self)?;
        Ok(if self.eat("<-") {
            Statement::Bind(first, read(self)?)
        } else {
            Statement::Expr(first)
        })
    }

    fn alternatives(&mut self, start: Span) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        self.block(&mut |parser| {
            let pattern = parser.operators(false)?;
            let body = parser.body("->")?;
            clauses.push(Clause { span: pattern.span, patterns: vec![pattern], body });
            Ok(())
        })?;
        if clauses.is_empty() && !self.extensions.has(Extension::EmptyCase) {
            if !self.is_after("}") {
                return Err(self.expected("an alternative"));
            }
            self.extensions.require(Extension::EmptyCase, "an empty `case`", start)?;
        }
        Ok(clauses)
    }

    /// Reads a right side whose results follow `sign`, and its `where`.
    pub fn body(&mut self, sign: &str) -> Result<Body> {
        self.nested(|parser| {
            let branches = if parser.sees("|") {
                parser.branches(sign)?
            } else {
                parser.expect(sign)?;
                vec![Branch { guards: Vec::new(), result: parser.expression()? }]
            };
            let bindings = parser.eat("where").then(|| parser.bindings().map(Box::new));
            Ok(Body { branches, bindings: bindings.transpose()? })
        })
    }

    fn branches(&mut self, sign: &str) -> Result<Vec<Branch>> {
        let mut branches = Vec::new();
        while self.eat("|") {
            let guards = self.separated(",", |parser| parser.statement(sign == "="))?;
            self.expect(sign)?;
            branches.push(Branch { guards, result: self.expression()? });
        }
        Ok(branches)
    }

    fn application(&mut self) -> Result<Expr> {
        let function = self.atom()?;
        let mut arguments = Vec::new();
        while self.starts_atom() {
            arguments.push(self.atom()?);
        }
        if let Kind::Reserved(word @ ("\\" | "do" | "case" | "if" | "let")) = self.peek() {
            let message = format!("an argument cannot start with `{word}`");
            return Err(Problem::syntax(message, self.span())
                .help("put `$` before it or parentheses round it, or check its indentation"));
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        let start = function.span;
        Ok(self.node(ExprKind::Apply(Box::new(function), arguments), start))
    }

    fn starts_atom(&self) -> bool {
        match self.peek() {
            Kind::Reserved(word) => matches!(*word, "(" | "[" | "_" | "!" | "~"),
            kind => !matches!(kind, Kind::Operator(_) | Kind::End),
        }
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.span();
        let inner = |parser: &mut Self| parser.nested(Self::atom).map(Box::new);
        let kind = match self.prefix_name() {
            Some(name) if !name.is_constructor() && self.eat("@") => {
                ExprKind::As(unqualified(name)?, inner(self)?)
            }
            Some(name) => ExprKind::Name(name),
            None if self.eat("(") => self.parenthesised(start)?,
            None if self.eat("[") => self.bracketed()?,
            None if self.eat("_") => ExprKind::Wildcard,
            None if self.eat("~") => ExprKind::Lazy(inner(self)?),
            None if self.eat("!") => ExprKind::Bang(inner(self)?),
            None => match self.peek() {
                Kind::Literal(literal) => ExprKind::Literal(self.taking(literal.clone())),
                _ => return Err(self.expected("an expression")),
            },
        };
        let mut atom = self.node(kind, start);
        while self.eat("{") {
            self.descend()?;
            let kind = ExprKind::Record(Box::new(atom), self.list("}", Self::field_binding)?);
            atom = self.node(kind, start);
        }
        Ok(atom)
    }

    fn field_binding(&mut self) -> Result<(Name, Expr)> {
        if self.sees("..") {
            return Err(Problem::unsupported("`{..}` (`RecordWildCards`)", self.span()));
        }
        let label = self.variable("a field")?;
        if self.sees(",") || self.sees("}") {
            let what = "a field without a value";
            self.extensions.require(Extension::NamedFieldPuns, what, label.span)?;
            let kind = ExprKind::Name(Name { qualifier: None, ..label.clone() });
            return Ok((label.clone(), Expr { kind, span: label.span }));
        }
        self.expect("=")?;
        Ok((label, self.expression()?))
    }

    fn parenthesised(&mut self, start: Span) -> Result<ExprKind> {
        let mut parts = Vec::new();
        loop {
            parts.push(if self.sees(",") || self.sees(")") {
                None
            } else {
                let part = self.operators(parts.is_empty())?;
                let is_section = matches!(&part.kind, ExprKind::Operators(pieces)
                    if matches!(pieces[0], Piece::Operator(_)));
                if is_section && !self.sees(")") {
                    return Err(self.expected("`)`"));
                }
                Some(self.annotated(part)?)
            });
            if !self.eat(",") {
                break;
            }
        }
        if self.sees("->") {
            return Err(Problem::unsupported("a view pattern (`ViewPatterns`)", self.span()));
        }
        self.close(")")?;
        let span = self.since(start);
        if parts.iter().all(Option::is_none) {
            return Ok(ExprKind::Name(Name::tuple(parts.len(), span)));
        }
        if parts.iter().any(Option::is_none) {
            self.extensions.require(Extension::TupleSections, "a tuple with a gap", span)?;
        }
        Ok(match <[_; 1]>::try_from(parts) {
            Ok([Some(inner)]) => ExprKind::Parenthesised(Box::new(inner)),
            Ok(parts) => ExprKind::Tuple(parts.into()),
            Err(parts) => ExprKind::Tuple(parts),
        })
    }

    fn bracketed(&mut self) -> Result<ExprKind> {
        if self.eat("]") {
            return Ok(ExprKind::List(Vec::new()));
        }
        let mut items = self.separated(",", Self::expression)?;
        let kind = if items.len() <= 2 && self.eat("..") {
            let method = match (items.len(), self.sees("]")) {
                (1, true) => "enumFrom",
                (1, false) => "enumFromTo",
                (_, true) => "enumFromThen",
                (_, false) => "enumFromThenTo",
            };
            if !self.sees("]") {
                items.push(self.expression()?);
            }
            ExprKind::Sequence(method, items)
        } else if items.len() == 1 && self.eat("|") {
            let qualifiers = self.separated(",", |parser| {
                parser.descend()?;
                parser.statement(true)
            })?;
            ExprKind::Comprehension(Box::new(items.remove(0)), qualifiers)
        } else {
            ExprKind::List(items)
        };
        self.close("]").map(|()| kind)
    }
}
