//! The tree in which every name is resolved, operators are grouped, and patterns are patterns.

use crate::error::Span;
pub use crate::syntax::tree::{Literal, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId(pub usize);

/// A data type, a synonym or a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub usize);

impl ConstructorId {
    pub const NIL: Self = ConstructorId(0);
    pub const CONS: Self = ConstructorId(1);

    /// The constructor of tuples with `size` parts, where `()` has none.
    pub fn tuple(size: usize) -> Self {
        ConstructorId(2 + size)
    }
}

/// The most parts that a tuple may have, as in GHC.
pub const MAX_TUPLE: usize = 62;

impl TypeId {
    pub const ARROW: Self = TypeId(0);
    pub const LIST: Self = TypeId(1);

    pub fn tuple(size: usize) -> Self {
        TypeId(2 + size)
    }

    pub fn tuple_size(self) -> Option<usize> {
        self.0.checked_sub(2).filter(|&size| size <= MAX_TUPLE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(u32),
    Global(ValueId),
}

/// A variable where it is bound.
#[derive(Clone, Debug)]
pub struct Binder {
    pub variable: Variable,
    pub name: Text,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Text),
    Constructor(TypeId),
    Apply(Box<Type>, Vec<Type>),
}

impl Type {
    /// The variable or the constructor at the head, and all its arguments.
    pub fn spine(&self) -> (&Type, Vec<&Type>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let TypeKind::Apply(function, more) = &head.kind {
            arguments.splice(0..0, more);
            head = function;
        }
        (head, arguments)
    }

    /// Every variable and constructor, from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = &Type> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            loop {
                let next = stack.pop()?;
                let TypeKind::Apply(head, arguments) = &next.kind else { return Some(next) };
                stack.extend(arguments.iter().rev());
                stack.push(head);
            }
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = (&Text, Span)> {
        self.leaves().filter_map(|leaf| match &leaf.kind {
            TypeKind::Variable(name) => Some((name, leaf.span)),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub class: TypeId,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub forall: Option<Vec<Text>>,
    pub context: Vec<Constraint>,
    pub ty: Type,
}

/// Definitions in the order in which their types are inferred. Those of a group use each other.
pub type Groups = Vec<Vec<Binding>>;

#[derive(Debug)]
pub struct Binding {
    /// What it defines: one function, or the variables of a pattern.
    pub binders: Vec<(Binder, Option<Signature>)>,
    pub pattern: Option<Pattern>,
    pub value: Expr,
    /// Whether it has no arguments, so that the monomorphism restriction applies.
    pub is_simple: bool,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Variable(Variable),
    Constructor(ConstructorId),
    Literal(Literal),
    Negate(Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    /// An operator and its right operand.
    RightSection(Box<[Expr; 2]>),
    /// A function of as many arguments as each clause has patterns.
    Function(usize, Match),
    /// Matches each clause's patterns against these subjects. Guards alone have none.
    Case(Vec<Expr>, Match),
    Let(Groups, Box<Expr>),
    If(Box<[Expr; 3]>),
    Do(Vec<Statement>, Box<Expr>),
    List(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Statement>),
    Typed(Box<Expr>, Box<Signature>),
    /// The function that numbers the constructors of a type, which derived instances share.
    Tag(TypeId),
    /// Stops the run with this message.
    Failure(String),
}

#[derive(Debug)]
pub struct Match {
    pub clauses: Vec<Clause>,
    /// What to say when no clause applies.
    pub failure: String,
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub bindings: Groups,
    pub branches: Vec<Branch>,
}

#[derive(Debug)]
pub struct Branch {
    pub guards: Vec<Statement>,
    pub result: Expr,
}

#[derive(Debug)]
pub enum Statement {
    Bind(Pattern, Expr),
    Let(Groups),
    Expr(Expr),
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Wildcard,
    /// `x@pattern`. A variable alone has a wildcard.
    Bind(Binder, Box<Pattern>),
    Constructor(ConstructorId, Vec<Pattern>),
    /// A literal, or its negation.
    Literal(Box<Expr>),
    Lazy(Box<Pattern>),
    Bang(Box<Pattern>),
    Typed(Box<Pattern>, Type),
}

impl ExprKind {
    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Expr {
    pub fn apply(self, arguments: Vec<Expr>, span: Span) -> Expr {
        if arguments.is_empty() {
            self
        } else {
            ExprKind::Apply(Box::new(self), arguments).at(span)
        }
    }
}

impl PatternKind {
    pub fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }
}

impl Binder {
    pub fn pattern(&self) -> Pattern {
        let anything = Box::new(PatternKind::Wildcard.at(self.span));
        PatternKind::Bind(self.clone(), anything).at(self.span)
    }

    pub fn mention(&self) -> Expr {
        ExprKind::Variable(self.variable).at(self.span)
    }
}

impl Clause {
    /// A clause with no guards and no `where`.
    pub fn plain(patterns: Vec<Pattern>, result: Expr) -> Clause {
        Clause {
            patterns,
            bindings: Vec::new(),
            branches: vec![Branch { guards: Vec::new(), result }],
        }
    }
}

impl Match {
    /// Clauses whose failure is reported as being in `what`.
    pub fn of(what: &str, clauses: Vec<Clause>) -> Match {
        Match { clauses, failure: format!("Non-exhaustive patterns in {what}") }
    }
}
