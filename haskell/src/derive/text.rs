//! Derives `Show` and `Read`. The library's helpers do the work, which keeps each instance short.

use super::Deriver;
use crate::{
    error::Result,
    names::{
        Constructor,
        tree::{Binder, ConstructorId, Expr},
    },
    syntax::tree::{as_prefix, is_symbolic},
};

/// The precedence of application. What binds more tightly never needs parentheses.
const APPLICATION: usize = 10;

impl Deriver<'_> {
    fn labels(&self, constructor: &Constructor) -> Vec<&str> {
        let labels = constructor.fields.iter().filter_map(|field| field.label);
        labels.map(|label| &*self.entities[label].name.text).collect()
    }

    pub(super) fn shows(&self) -> Result<Expr> {
        let mut clauses = Vec::new();
        for &id in self.constructors {
            let constructor = &self.entities[id];
            let (name, labels) = (&constructor.name.text, self.labels(constructor));
            let ((pattern, fields), context) = (self.open(id), self.local());
            let shown = |field: &Binder| {
                let precedence = self.local();
                let text = self.call("showsPrec", vec![precedence.mention(), field.mention()])?;
                Ok(self.function(vec![(vec![precedence.pattern()], text)]))
            };
            let fields = fields.iter().map(shown).collect::<Result<Vec<_>>>()?;
            let (helper, mut arguments) = if constructor.is_infix {
                let name = if is_symbolic(name) { name.to_string() } else { format!("`{name}`") };
                let operator =
                    [self.number(constructor.fixity.precedence.into()), self.string(&name)];
                ("showsInfix", operator.into_iter().chain(fields).collect())
            } else if labels.is_empty() {
                ("showsPrefix", vec![self.string(&as_prefix(name)), self.list(fields)])
            } else {
                let labelled = labels.iter().zip(fields).map(|(label, field)| {
                    self.construct(
                        ConstructorId::tuple(2),
                        vec![self.string(&as_prefix(label)), field],
                    )
                });
                ("showsRecord", vec![self.string(&as_prefix(name)), self.list(labelled.collect())])
            };
            arguments.push(context.mention());
            clauses.push((vec![context.pattern(), pattern], self.call(helper, arguments)?));
        }
        Ok(self.function(clauses))
    }

    pub(super) fn reads(&self) -> Result<Expr> {
        let choices = self.constructors.iter().map(|&id| {
            let (precedence, parts) = self.written_form(&self.entities[id]);
            let start = self.call("readStart", vec![self.construct(id, Vec::new())])?;
            let reader = parts.into_iter().try_fold(start, |before, part| match part {
                Part::Token(token) => self.call("readToken", vec![self.string(token), before]),
                Part::Field(level) => self.call("readField", vec![self.number(level), before]),
            })?;
            Ok(self.construct(ConstructorId::tuple(2), vec![self.number(precedence), reader]))
        });
        self.call("readChoice", vec![self.list(choices.collect::<Result<_>>()?)])
    }

    /// The precedence of a value of `constructor`, and the parts that it is written as.
    fn written_form<'c>(&'c self, constructor: &'c Constructor) -> (usize, Vec<Part<'c>>) {
        let between = |open, name, close| [open, name, close].map(Part::Token).to_vec();
        let prefix = |name| {
            if is_symbolic(name) { between("(", name, ")") } else { vec![Part::Token(name)] }
        };
        let (name, labels) = (&*constructor.name.text, self.labels(constructor));
        if constructor.is_infix {
            let precedence = usize::from(constructor.fixity.precedence);
            let operator =
                if is_symbolic(name) { vec![Part::Token(name)] } else { between("`", name, "`") };
            let operand = vec![Part::Field(precedence + 1)];
            return (precedence, [operand.clone(), operator, operand].concat());
        }
        let mut parts = prefix(name);
        if labels.is_empty() && !constructor.fields.is_empty() {
            parts.extend(constructor.fields.iter().map(|_| Part::Field(APPLICATION + 1)));
            return (APPLICATION, parts);
        }
        for (index, label) in labels.iter().enumerate() {
            parts.push(Part::Token(if index == 0 { "{" } else { "," }));
            parts.extend(prefix(label));
            parts.extend([Part::Token("="), Part::Field(0)]);
        }
        parts.extend(labels.first().map(|_| Part::Token("}")));
        (APPLICATION + 1, parts)
    }
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Token(&'a str),
    /// A field, read at this precedence.
    Field(usize),
}
