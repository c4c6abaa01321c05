//! The syntax tree: a module as it is written.

use std::{fmt, rc::Rc};

use num_bigint::BigInt;

use super::Extensions;
use crate::error::Span;

pub type Text = Rc<str>;

/// A name as written. The built-in constructors are `()`, `[]`, `:`, `(,)` and so on, and `->`.
#[derive(Clone, Debug)]
pub struct Name {
    pub qualifier: Option<Text>,
    pub text: Text,
    pub span: Span,
}

impl Name {
    pub fn plain(text: &str, span: Span) -> Name {
        Name { qualifier: None, text: text.into(), span }
    }

    /// The constructor of tuples with `size` parts.
    pub fn tuple(size: usize, span: Span) -> Name {
        Name::plain(&format!("({})", ",".repeat(size.saturating_sub(1))), span)
    }

    pub fn is(&self, text: &str) -> bool {
        self.qualifier.is_none() && *self.text == *text
    }

    pub fn is_constructor(&self) -> bool {
        self.text.starts_with(|c: char| c.is_uppercase() || matches!(c, ':' | '(' | '['))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.qualifier {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

/// Whether a name is made of symbols.
pub fn is_symbolic(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '(' | '['))
}

/// A name as it is written in front of its arguments: `f`, or `(+)`.
pub fn as_prefix(name: &str) -> String {
    if is_symbolic(name) { format!("({name})") } else { name.to_owned() }
}

#[derive(Clone, Debug)]
pub enum Literal {
    Integer(Rc<BigInt>),
    /// A numerator and a denominator.
    Fraction(Rc<(BigInt, BigInt)>),
    /// A code point, which may be a surrogate.
    Char(u32),
    String(Rc<[u32]>),
}

#[derive(Debug, Default)]
pub struct Module {
    pub name: Option<Name>,
    pub extensions: Extensions,
    pub exports: Option<Vec<Item>>,
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
    /// The functions, signatures and fixities at the top level.
    pub bindings: Bindings,
}

#[derive(Debug)]
pub struct Import {
    pub module: Name,
    pub qualified: bool,
    pub alias: Option<Text>,
    pub hiding: bool,
    pub items: Option<Vec<Item>>,
}

/// An entry in a list of imports or exports.
#[derive(Debug)]
pub enum Item {
    Value(Name),
    /// A type or a class with the members that are listed, or with all of them.
    Type(Name, Option<Vec<Name>>),
    Module(Name),
}

#[derive(Debug)]
pub enum Declaration {
    Data(Data),
    Synonym {
        name: Name,
        parameters: Vec<Name>,
        body: Type,
    },
    Class {
        context: Vec<Type>,
        name: Name,
        parameter: Name,
        body: Bindings,
    },
    /// An instance, which is derived if it has no body.
    Instance {
        head: Signature,
        body: Option<Bindings>,
    },
    Default(Vec<Type>, Span),
    Primitive {
        name: Name,
        primitive: Text,
        signature: Rc<Signature>,
    },
    Unsupported {
        reason: Text,
        types: Vec<Name>,
        values: Vec<Name>,
    },
}

#[derive(Debug)]
pub struct Data {
    pub is_newtype: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Name>,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Field>,
    pub is_infix: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub label: Option<Name>,
    pub is_strict: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Text),
    Constructor(Name),
    Apply(Box<Type>, Vec<Type>),
}

/// `forall variables. context => ty`.
#[derive(Debug)]
pub struct Signature {
    pub forall: Option<Vec<Name>>,
    pub context: Vec<Type>,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Fixity {
    pub const DEFAULT: Fixity = Fixity { associativity: Associativity::Left, precedence: 9 };
}

/// The contents of a `let`, a `where`, a class, an instance or the top level.
#[derive(Debug, Default)]
pub struct Bindings {
    pub definitions: Vec<Definition>,
    pub signatures: Vec<(Name, Rc<Signature>)>,
    pub fixities: Vec<(Name, Fixity)>,
    /// Whether the next clause may belong to the last definition, with nothing between them.
    pub(super) is_open: bool,
}

#[derive(Debug)]
pub enum Definition {
    Function(Rc<Function>),
    Pattern(Box<Expr>, Body),
}

/// A function with all its clauses, or a variable, which has one clause and no patterns.
#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub clauses: Vec<Clause>,
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Expr>,
    pub body: Body,
    pub span: Span,
}

/// The right side of an equation or an alternative, with its `where`.
#[derive(Debug)]
pub struct Body {
    pub branches: Vec<Branch>,
    pub bindings: Option<Box<Bindings>>,
}

#[derive(Debug)]
pub struct Branch {
    pub guards: Vec<Statement>,
    pub result: Expr,
}

#[derive(Debug)]
pub enum Statement {
    Bind(Expr, Expr),
    Let(Bindings, Span),
    Expr(Expr),
}

/// An expression or a pattern.
#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(Name),
    Literal(Literal),
    Apply(Box<Expr>, Vec<Expr>),
    /// Operands and operators in turn. A section lacks its first or its last operand.
    Operators(Vec<Piece>),
    Parenthesised(Box<Expr>),
    Lambda(Vec<Expr>, Box<Expr>),
    LambdaCase(Vec<Clause>),
    Let(Box<Bindings>, Box<Expr>),
    If(Box<[Expr; 3]>),
    MultiWayIf(Body),
    Case(Box<Expr>, Vec<Clause>),
    Do(Vec<Statement>),
    /// A tuple, which is a section if parts are missing.
    Tuple(Vec<Option<Expr>>),
    List(Vec<Expr>),
    /// `[a, b .. c]`, as the method of `Enum` that it stands for and its arguments.
    Sequence(&'static str, Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Statement>),
    Record(Box<Expr>, Vec<(Name, Expr)>),
    Typed(Box<Expr>, Box<Signature>),
    Wildcard,
    As(Name, Box<Expr>),
    Lazy(Box<Expr>),
    Bang(Box<Expr>),
}

#[derive(Debug)]
pub enum Piece {
    Operand(Expr),
    Operator(Name),
    Negation(Span),
}

impl Piece {
    pub fn span(&self) -> Span {
        match self {
            Piece::Operand(operand) => operand.span,
            Piece::Operator(name) => name.span,
            Piece::Negation(span) => *span,
        }
    }
}
