//! The tree that type checking gives. Types are gone from it, and dictionaries have appeared.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::{
    error::Span,
    names::tree::{Binder, ConstructorId, InstanceId, Text, TypeId, ValueId, Variable},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EvidenceId(pub usize);

/// Where the dictionary for a constraint comes from.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// It is a parameter of an enclosing [`Definition`].
    Parameter,
    /// An instance, with the dictionaries of its context.
    Instance(InstanceId, Rc<[EvidenceId]>),
    /// The superclass at this index in a dictionary of this class.
    Superclass(EvidenceId, TypeId, usize),
    Same(EvidenceId),
    /// The constraint is met by unification, and has no methods.
    Empty,
}

/// Something that has a [`Definition`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Variable(Variable),
    /// The method at this index in an instance. It takes the dictionaries of the instance's
    /// context, and then its own.
    Method(InstanceId, usize),
    /// The default of a method. It takes the class's dictionary, and then its own.
    Default(ValueId),
    /// The superclass at this index in an instance, which is a [`Term::Dictionary`].
    Superclass(InstanceId, usize),
    /// The function that numbers the constructors of a type.
    Tag(TypeId),
}

#[derive(Debug)]
pub struct Definition {
    pub item: Item,
    pub name: Text,
    pub parameters: Rc<[EvidenceId]>,
    pub value: Term,
}

/// The definitions of a `let` or a `where`, which may all use each other.
#[derive(Debug, Default)]
pub struct Block {
    pub definitions: Vec<Rc<Definition>>,
    /// What its `!` patterns evaluate before the body.
    pub forced: Vec<Term>,
}

/// The dictionaries that a use passes. Inside a recursive group without signatures, they are known
/// only when the group has been generalised.
pub type Arguments = Rc<std::cell::OnceCell<Rc<[EvidenceId]>>>;

#[derive(Debug)]
pub enum Term {
    Use(Item, Option<Arguments>, Span),
    Dictionary(EvidenceId),
    Primitive(Text, Span),
    Constructor(ConstructorId),
    /// A number, negated or not, at the type whose `Num` dictionary is given.
    Number {
        value: Rc<BigInt>,
        is_negated: bool,
        num: EvidenceId,
        span: Span,
    },
    /// A number at the type `Integer`.
    Integer(BigInt),
    Char(u32),
    String(Rc<[u32]>),
    Apply(Box<Term>, Vec<Term>),
    /// An operator and its right operand.
    RightSection(Box<[Term; 2]>),
    Function(usize, Match),
    Case(Vec<Term>, Match),
    Let(Block, Box<Term>),
    If(Box<[Term; 3]>),
    Do(Box<Do>),
    List(Vec<Term>),
    Comprehension(Box<Term>, Vec<Statement>),
    /// What matching `pattern` against the variable `whole` binds to `part`, or else `whole`.
    Select {
        whole: Variable,
        pattern: Rc<Pattern>,
        part: Option<Variable>,
        span: Span,
    },
    Failure(String, Span),
}

#[derive(Debug)]
pub struct Do {
    pub statements: Vec<Statement>,
    pub last: Term,
    /// The dictionary of `Monad`, unless the statements are all `let`.
    pub monad: Option<EvidenceId>,
    /// The dictionary of `MonadFail`, if a pattern can fail.
    pub fail: Option<EvidenceId>,
}

#[derive(Debug)]
pub struct Match {
    pub clauses: Vec<Clause>,
    /// What happens when no clause applies.
    pub failure: Box<Term>,
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub block: Block,
    /// Each result, after its guards.
    pub branches: Vec<(Vec<Statement>, Term)>,
}

#[derive(Debug)]
pub enum Statement {
    Bind(Pattern, Term, Span),
    Let(Block),
    Term(Term),
}

/// A pattern, from which the constructors of newtypes are gone.
#[derive(Debug)]
pub enum Pattern {
    Wildcard,
    Bind(Binder, Box<Pattern>),
    Constructor(ConstructorId, Vec<Pattern>),
    /// `==` at the right type, and a literal.
    Equal(Box<[Term; 2]>),
    Lazy(Rc<Pattern>, Span),
    Bang(Box<Pattern>),
}

impl Term {
    /// A use of `item` with these dictionaries.
    pub fn using(item: Item, dictionaries: Vec<EvidenceId>, span: Span) -> Term {
        let is_overloaded = !dictionaries.is_empty();
        Term::Use(item, is_overloaded.then(|| Rc::new(Rc::<[_]>::from(dictionaries).into())), span)
    }
}

impl Pattern {
    /// The variables that it binds.
    pub fn binders(&self) -> Vec<&Binder> {
        let (mut binders, mut stack) = (Vec::new(), vec![self]);
        while let Some(pattern) = stack.pop() {
            match pattern {
                Pattern::Wildcard | Pattern::Equal(_) => {}
                Pattern::Bind(binder, inner) => {
                    binders.push(binder);
                    stack.push(inner);
                }
                Pattern::Constructor(_, fields) => stack.extend(fields),
                Pattern::Lazy(inner, _) => stack.push(inner),
                Pattern::Bang(inner) => stack.push(inner),
            }
        }
        binders
    }
}
