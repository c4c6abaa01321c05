//! Writes the code that a programmer need not: derived instances, and the selectors of fields.
//!
//! It is written as resolved trees, whose types are then checked like any other's.

mod compare;
mod enumerate;
mod functor;
mod text;

pub use functor::Shape;

use crate::{
    error::{Problem, Result, Span},
    names::{
        Entities,
        tree::{
            Binder, Clause, ConstructorId, Expr, ExprKind, Literal, Match, Pattern, PatternKind,
            TypeId, ValueId, Variable,
        },
    },
};

/// Writes code about one data type.
pub struct Deriver<'a> {
    entities: &'a Entities,
    ty: TypeId,
    constructors: &'a [ConstructorId],
    /// The place that all of the code is given.
    span: Span,
}

impl<'a> Deriver<'a> {
    pub fn new(entities: &'a Entities, ty: TypeId, span: Span) -> Self {
        Deriver { entities, ty, constructors: entities.constructors_of(ty), span }
    }

    /// Refuses a class that cannot be derived for this type.
    pub fn check(&self, class: TypeId) -> Result<()> {
        let (class_name, name) = (&self.entities[class].name.text, &self.entities[self.ty].name);
        let reason = match self.entities.library_name(class) {
            Some("Foldable" | "Traversable") => {
                return Err(Problem::unsupported(&format!("deriving `{class_name}`"), self.span));
            }
            Some("Functor") => return Ok(()),
            _ if self.constructors.is_empty() => "it has no constructors",
            Some("Eq" | "Ord" | "Show" | "Read") => return Ok(()),
            Some("Enum" | "Bounded" | "Ix") if self.is_enumeration() => return Ok(()),
            Some("Enum") => "none of its constructors may have fields",
            Some("Bounded" | "Ix") if self.constructors.len() == 1 => return Ok(()),
            Some("Bounded" | "Ix") => "it must have one constructor, or else none with fields",
            _ => {
                "only Eq, Ord, Show, Read, Enum, Bounded, Ix and Functor can be; write an `instance`"
            }
        };
        Err(Problem::typing(format!("`{class_name}` cannot be derived for `{name}`"), self.span)
            .help(reason))
    }

    /// The derived definition of a method, unless the class's default will do.
    pub fn method(&self, method: &str) -> Result<Option<Expr>> {
        let is_enumeration = self.is_enumeration();
        Ok(Some(match method {
            "==" => self.equals()?,
            "compare" => self.compare()?,
            "<" | "<=" | ">" | ">=" if is_enumeration => self.on_tags(method)?,
            "showsPrec" => self.shows()?,
            "readsPrec" => self.reads()?,
            "minBound" | "maxBound" => self.bound(method)?,
            "fromEnum" => ExprKind::Tag(self.ty).at(self.span),
            "toEnum" => self.untag(),
            "succ" | "pred" => self.neighbour(method),
            "enumFrom" => self.enumerate_from()?,
            "enumFromThen" => self.enumerate_from_then()?,
            "range" | "index" | "inRange" => self.indexing(method)?,
            _ => return Ok(None),
        }))
    }

    /// The function that selects `label`.
    pub fn selector(&self, label: ValueId) -> Expr {
        let clause = |&id: &ConstructorId| {
            let at =
                self.entities[id].fields.iter().position(|field| field.label == Some(label))?;
            let (pattern, fields) = self.open(id);
            Some(Clause::plain(vec![pattern], fields[at].mention()))
        };
        let clauses = self.constructors.iter().filter_map(clause).collect();
        let failure = format!("No match in record selector {}", self.entities[label].name);
        ExprKind::Function(1, Match { clauses, failure }).at(self.span)
    }

    /// The function that [`ExprKind::Tag`] stands for.
    pub fn tag(&self) -> Expr {
        let clause = |(tag, &id)| (vec![self.open(id).0], self.number(tag));
        self.function(self.constructors.iter().enumerate().map(clause).collect())
    }

    fn arity(&self, id: ConstructorId) -> usize {
        self.entities[id].fields.len()
    }

    fn is_enumeration(&self) -> bool {
        self.constructors.iter().all(|&id| self.arity(id) == 0)
    }

    fn local(&self) -> Binder {
        self.entities.local(&"x".into(), self.span)
    }

    /// A pattern for a constructor, and the variables that it binds to the fields.
    fn open(&self, id: ConstructorId) -> (Pattern, Vec<Binder>) {
        let fields: Vec<_> = (0..self.arity(id)).map(|_| self.local()).collect();
        let patterns = fields.iter().map(Binder::pattern).collect();
        (PatternKind::Constructor(id, patterns).at(self.span), fields)
    }

    fn anything(&self) -> Pattern {
        PatternKind::Wildcard.at(self.span)
    }

    fn construct(&self, id: ConstructorId, fields: Vec<Expr>) -> Expr {
        ExprKind::Constructor(id).at(self.span).apply(fields, self.span)
    }

    /// A call of the library's function `name`.
    fn call(&self, name: &str, arguments: Vec<Expr>) -> Result<Expr> {
        let function = Variable::Global(self.entities.wired_value(name)?);
        Ok(ExprKind::Variable(function).at(self.span).apply(arguments, self.span))
    }

    fn tag_of(&self, value: &Binder) -> Expr {
        ExprKind::Tag(self.ty).at(self.span).apply(vec![value.mention()], self.span)
    }

    fn number(&self, number: usize) -> Expr {
        ExprKind::Literal(Literal::Integer(std::rc::Rc::new(number.into()))).at(self.span)
    }

    fn string(&self, text: &str) -> Expr {
        ExprKind::Literal(Literal::String(text.chars().map(u32::from).collect())).at(self.span)
    }

    fn list(&self, items: Vec<Expr>) -> Expr {
        ExprKind::List(items).at(self.span)
    }

    fn clauses(&self, clauses: Vec<(Vec<Pattern>, Expr)>, failure: &str) -> Match {
        let clauses = clauses.into_iter().map(|(patterns, result)| Clause::plain(patterns, result));
        Match { clauses: clauses.collect(), failure: failure.to_owned() }
    }

    /// A function whose clauses cover every case.
    fn function(&self, clauses: Vec<(Vec<Pattern>, Expr)>) -> Expr {
        let arity = clauses.first().map_or(1, |(patterns, _)| patterns.len());
        ExprKind::Function(arity, self.clauses(clauses, "")).at(self.span)
    }
}
