//! Reads what may stand in a `let`: equations, signatures and fixity declarations.

use std::rc::Rc;

use super::{
    parser::{Parser, unqualified},
    token::Kind,
    tree::{
        Associativity, Bindings, Clause, Definition, Expr, ExprKind, Fixity, Function, Literal,
        Name, Piece,
    },
};
use crate::error::{Problem, Result, count};

/// The place of the operator that an infix left side defines.
fn defined_operator(pieces: &[Piece]) -> Option<(usize, &Name)> {
    pieces.iter().enumerate().find_map(|(at, piece)| match piece {
        Piece::Operator(name) if !name.is_constructor() && at > 0 && at + 1 < pieces.len() => {
            Some((at, name))
        }
        _ => None,
    })
}

/// The function that a left side defines, unless it is a pattern.
fn defined_name(left: &Expr) -> Option<&Name> {
    match &left.kind {
        ExprKind::Name(name) if !name.is_constructor() => Some(name),
        ExprKind::Operators(pieces) => defined_operator(pieces).map(|(_, name)| name),
        ExprKind::Apply(head, _) => match &head.kind {
            ExprKind::Parenthesised(inner) => defined_name(inner),
            _ => defined_name(head),
        },
        _ => None,
    }
}

/// The patterns of a left side that defines a function.
fn parameters(left: Expr) -> Vec<Expr> {
    let joined = |mut pieces: Vec<Piece>| {
        let span = pieces[0].span().to(pieces[pieces.len() - 1].span());
        match pieces.pop() {
            Some(Piece::Operand(only)) if pieces.is_empty() => only,
            last => {
                pieces.extend(last);
                Expr { kind: ExprKind::Operators(pieces), span }
            }
        }
    };
    match left.kind {
        ExprKind::Parenthesised(inner) => parameters(*inner),
        ExprKind::Apply(head, more) => parameters(*head).into_iter().chain(more).collect(),
        ExprKind::Operators(mut pieces) => {
            let Some((at, _)) = defined_operator(&pieces) else { return Vec::new() };
            let right = pieces.split_off(at + 1);
            pieces.truncate(at);
            vec![joined(pieces), joined(right)]
        }
        _ => Vec::new(),
    }
}

impl Bindings {
    /// Adds a clause to the function just before it, or starts a new one.
    fn add_clause(&mut self, name: Name, clause: Clause, follows_clause: bool) -> Result<()> {
        if follows_clause
            && let Some(Definition::Function(last)) = self.definitions.last_mut()
            && let Some(last) = Rc::get_mut(last)
            && last.name.text == name.text
            && !last.clauses[0].patterns.is_empty()
        {
            let (first, this) = (last.clauses[0].patterns.len(), clause.patterns.len());
            if first != this {
                let this = count(this, "argument");
                let message =
                    format!("this clause of `{name}` has {this}, but the first has {first}");
                return Err(Problem::syntax(message, clause.span));
            }
            last.clauses.push(clause);
        } else {
            let function = Function { name, clauses: vec![clause] };
            self.definitions.push(Definition::Function(Rc::new(function)));
        }
        Ok(())
    }
}

impl Parser<'_> {
    pub fn bindings(&mut self) -> Result<Bindings> {
        let mut bindings = Bindings::default();
        self.block(&mut |parser| parser.binding(&mut bindings))?;
        Ok(bindings)
    }

    pub fn binding(&mut self, bindings: &mut Bindings) -> Result<()> {
        let follows_clause = std::mem::take(&mut bindings.is_open);
        match self.peek() {
            Kind::Reserved("infixl") => return self.fixity(Associativity::Left, bindings),
            Kind::Reserved("infixr") => return self.fixity(Associativity::Right, bindings),
            Kind::Reserved("infix") => return self.fixity(Associativity::None, bindings),
            _ => {}
        }
        let mut left = self.operators(false)?;
        if let ExprKind::Name(first) = &left.kind
            && !first.is_constructor()
            && (self.sees(",") || self.sees("::"))
        {
            let mut names = vec![unqualified(first.clone())?];
            while self.eat(",") {
                names.push(unqualified(self.variable("a name")?)?);
            }
            self.expect("::")?;
            let signature = self.signature()?;
            if names.len() > 1 || !self.sees("=") {
                let signature = Rc::new(signature);
                bindings.signatures.extend(names.into_iter().map(|name| (name, signature.clone())));
                return Ok(());
            }
            let span = self.since(left.span);
            left = Expr { kind: ExprKind::Typed(Box::new(left), Box::new(signature)), span };
        } else if matches!(&left.kind, ExprKind::Name(_)) && self.sees("::") {
            return Err(Problem::syntax("only a variable can have a signature", left.span)
                .help("the name of a function starts with a small letter"));
        } else {
            left = self.annotated(left)?;
        }
        if matches!(self.peek(), Kind::End) {
            return Err(Problem::syntax("expected a definition, found an expression", left.span)
                .help("a definition has an `=`, as in `main = print 42`"));
        }
        let body = self.body("=")?;
        let Some(name) = defined_name(&left).cloned() else {
            bindings.definitions.push(Definition::Pattern(Box::new(left), body));
            return Ok(());
        };
        bindings.is_open = true;
        let clause = Clause { span: left.span, patterns: parameters(left), body };
        bindings.add_clause(unqualified(name)?, clause, follows_clause)
    }

    fn fixity(&mut self, associativity: Associativity, bindings: &mut Bindings) -> Result<()> {
        self.advance();
        let precedence = match self.peek() {
            Kind::Literal(Literal::Integer(number)) => match u8::try_from(&**number) {
                Ok(precedence @ 0..=9) => self.taking(precedence),
                _ => return Err(self.expected("a precedence from 0 to 9")),
            },
            _ => 9,
        };
        self.separated(",", |parser| {
            let name = parser.infix_name()?.ok_or_else(|| parser.expected("an operator"))?;
            bindings.fixities.push((unqualified(name)?, Fixity { associativity, precedence }));
            Ok(())
        })
        .map(drop)
    }
}
