//! Reads types, signatures and the constructors of a data declaration.

use super::{
    Extension,
    parser::{Parser, unqualified},
    token::Kind,
    tree::{Constructor, Field, Name, Signature, Type, TypeKind},
};
use crate::{
    depth::MAX_NESTING,
    error::{Problem, Result, Span},
};

fn built_in(name: Name, arguments: Vec<Type>, span: Span) -> Type {
    let head = Type { kind: TypeKind::Constructor(name), span };
    if arguments.is_empty() {
        return head;
    }
    Type { kind: TypeKind::Apply(Box::new(head), arguments), span }
}

/// The constraints that were read as the type `ty`, before the `=>` was seen.
fn constraints(ty: Type) -> Vec<Type> {
    let is_tuple =
        |ty: &Type| matches!(&ty.kind, TypeKind::Constructor(name) if name.text.starts_with('('));
    match ty.kind {
        TypeKind::Apply(head, parts) if is_tuple(&head) => parts,
        _ if is_tuple(&ty) => Vec::new(),
        _ => vec![ty],
    }
}

impl Parser<'_> {
    pub fn signature(&mut self) -> Result<Signature> {
        let start = self.span();
        let mut forall = None;
        if self.eat_name("forall") {
            if !self.extensions.has(Extension::ExplicitForAll) {
                self.extensions.require(Extension::ScopedTypeVariables, "`forall`", start)?;
            }
            forall = Some(self.type_parameters()?);
            if !self.eat_name(".") {
                return Err(self.expected("`.`"));
            }
        }
        let (mut context, mut ty) = (Vec::new(), self.ty()?);
        while self.eat("=>") {
            context.extend(constraints(std::mem::replace(&mut ty, self.ty()?)));
        }
        Ok(Signature { forall, context, ty })
    }

    pub fn type_parameters(&mut self) -> Result<Vec<Name>> {
        let mut parameters = Vec::new();
        while let Kind::Variable(name) = self.peek() {
            parameters.push(unqualified(self.taking(name.clone()))?);
        }
        if self.sees("::") || (self.sees("(") && self.sees_ahead(2, "::")) {
            return Err(Problem::unsupported("a kind signature (`KindSignatures`)", self.span()));
        }
        Ok(parameters)
    }

    pub fn ty(&mut self) -> Result<Type> {
        self.nested(|parser| {
            let from = parser.applied_type()?;
            if let Kind::Operator(name) = parser.peek() {
                let what = format!("the type operator `{name}` (`TypeOperators`)");
                return Err(Problem::unsupported(&what, name.span));
            }
            if !parser.eat("->") {
                return Ok(from);
            }
            let to = parser.ty()?;
            let span = from.span.to(to.span);
            Ok(built_in(Name::plain("->", span), vec![from, to], span))
        })
    }

    fn applied_type(&mut self) -> Result<Type> {
        let head = self.simple_type()?;
        let mut arguments = Vec::new();
        while self.starts_type() {
            arguments.push(self.simple_type()?);
        }
        if arguments.is_empty() {
            return Ok(head);
        }
        Ok(Type { span: self.since(head.span), kind: TypeKind::Apply(Box::new(head), arguments) })
    }

    fn starts_type(&self) -> bool {
        matches!(self.peek(), Kind::Variable(_) | Kind::Constructor(_) | Kind::Reserved("(" | "["))
    }

    fn simple_type(&mut self) -> Result<Type> {
        let start = self.span();
        let (name, parts) = match self.peek().clone() {
            Kind::Variable(name) if name.is("forall") => {
                let what = "`forall` inside a type (`RankNTypes`, `ExistentialQuantification`)";
                return Err(Problem::unsupported(what, start));
            }
            Kind::Variable(name) if name.qualifier.is_none() => {
                return Ok(self.taking(Type { kind: TypeKind::Variable(name.text), span: start }));
            }
            Kind::Constructor(name) => (self.taking(name), Vec::new()),
            Kind::Reserved("[") => {
                self.advance();
                let item = if self.sees("]") { Vec::new() } else { vec![self.ty()?] };
                self.expect("]")?;
                (Name::plain("[]", start), item)
            }
            Kind::Reserved("(") => {
                self.advance();
                if self.eat("->") {
                    self.expect(")")?;
                    (Name::plain("->", start), Vec::new())
                } else if self.sees(",") {
                    let size = 1 + std::iter::from_fn(|| self.eat(",").then_some(())).count();
                    self.expect(")")?;
                    (Name::tuple(size, start), Vec::new())
                } else {
                    match <[Type; 1]>::try_from(self.list(")", Self::ty)?) {
                        Ok([inner]) => return Ok(inner),
                        Err(parts) => (Name::tuple(parts.len(), start), parts),
                    }
                }
            }
            _ => return Err(self.expected("a type")),
        };
        Ok(built_in(name, parts, self.since(start)))
    }

    fn field(&mut self, lazy: fn(&mut Self) -> Result<Type>) -> Result<Field> {
        let is_strict = self.eat("!");
        let ty = if is_strict { self.simple_type()? } else { lazy(self)? };
        Ok(Field { label: None, is_strict, ty })
    }

    /// Whether the constructor that starts here has an operator outside any brackets.
    fn sees_infix_constructor(&self) -> bool {
        let mut depth = 0_usize;
        for distance in 0.. {
            match self.ahead(distance) {
                Kind::Reserved("(" | "[") => depth += 1,
                Kind::Reserved(")" | "]") => depth = depth.saturating_sub(1),
                _ if !self.is_within_item(distance) => break,
                Kind::Operator(_) | Kind::Reserved("`") if depth == 0 => return true,
                Kind::Reserved(word) if depth == 0 && *word != "!" => break,
                _ => {}
            }
        }
        false
    }

    pub fn data_constructor(&mut self) -> Result<Constructor> {
        let is_infix = self.sees_infix_constructor();
        let mut fields = Vec::new();
        let name = if is_infix {
            fields.push(self.field(Self::applied_type)?);
            self.infix_name()?
        } else if matches!(self.peek(), Kind::Variable(_)) {
            Some(self.constructor("a constructor")?)
        } else {
            self.prefix_name()
        };
        let name = unqualified(name.ok_or_else(|| self.expected("a constructor"))?)?;
        if !name.is_constructor() || name.is(":") {
            return Err(Problem::syntax(format!("`{name}` cannot be a constructor"), name.span)
                .help("a constructor starts with a capital letter, or with a colon"));
        }
        if is_infix {
            fields.push(self.field(Self::applied_type)?);
        } else if self.eat("{") {
            self.list("}", |parser| {
                let labels =
                    parser.separated(",", |parser| unqualified(parser.variable("a field")?))?;
                parser.expect("::")?;
                let field = parser.field(Self::ty)?;
                let labelled = |label| Field { label: Some(label), ..field.clone() };
                fields.extend(labels.into_iter().map(labelled));
                Ok(())
            })?;
        } else {
            while self.starts_type() || self.sees("!") {
                fields.push(self.field(Self::simple_type)?);
            }
        }
        // A derived instance nests once for each field.
        if fields.len() > MAX_NESTING {
            return Err(Problem::limit(
                format!("`{name}` has more than {MAX_NESTING} fields"),
                name.span,
            ));
        }
        Ok(Constructor { name, fields, is_infix })
    }
}
