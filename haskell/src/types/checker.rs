//! The state of type checking.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    kind::Kinds,
    show::Printer,
    store::{Level, Node, Predicate, Scheme, Store, Type},
    tree::{Arguments, Definition, Evidence, EvidenceId, Item, Term},
};
use crate::{
    error::{Problem, Result, Span},
    names::{
        Entities,
        tree::{ConstructorId, InstanceId, Text, TypeId, Variable},
    },
    syntax::Extension,
};

/// How many nodes of types may be visited for each byte of source, library included.
const FUEL_PER_BYTE: usize = 60;

pub struct Checker<'a> {
    pub(super) entities: &'a Entities,
    pub(super) kinds: Kinds<'a>,
    pub(super) store: Store,
    pub(super) level: Level,
    /// The types of the variables, as far as they are known.
    pub(super) variables: FxHashMap<Variable, Rc<Scheme>>,
    /// The members of the groups whose types are being inferred, with what their uses will pass.
    pub(super) recursive: FxHashMap<Variable, Arguments>,
    pub(super) constructors: FxHashMap<ConstructorId, Rc<Scheme>>,
    pub(super) synonyms: FxHashMap<TypeId, Rc<Scheme>>,
    /// The head of each instance, with its context.
    pub(super) instances: Vec<Rc<Scheme>>,
    /// The instances of each class, by the constructor at the head of their type.
    pub(super) instances_by_head: FxHashMap<(TypeId, Option<TypeId>), Vec<InstanceId>>,
    /// The type variables that `ScopedTypeVariables` has brought into scope.
    pub(super) type_variables: Vec<(Text, Type)>,
    /// The constraints that the enclosing signatures promise, with their superclasses.
    pub(super) given: Vec<(Predicate, EvidenceId)>,
    pub(super) wanted: Vec<Wanted>,
    pub(super) evidence: Vec<Evidence>,
    pub(super) definitions: FxHashMap<Item, Rc<Definition>>,
    /// Whether the code in hand was typed at a prompt, where defaulting is more generous.
    pub(super) is_interactive: bool,
    /// What the program does, once its `main` has been checked.
    pub entry: Option<Rc<Term>>,
    /// The places in the program that depend on how wide `Int` is.
    pub uses_of_width: Vec<Span>,
}

/// A constraint that has to be met.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub predicate: Predicate,
    pub evidence: EvidenceId,
    /// What needs it.
    pub span: Span,
}

/// The type that something should have, and why.
#[derive(Clone, Copy, Debug)]
pub struct Expected {
    pub ty: Type,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    Context,
    /// It is the argument at this index of the function that is written here.
    Argument(Span, usize),
    /// It belongs to the name that is written here, which has a signature.
    Signature(Span),
    Condition,
    Statement,
    Generator,
    Item,
    Branch,
    Pattern,
    Main,
}

impl Reason {
    pub fn expects(self, ty: Type) -> Expected {
        Expected { ty, reason: self }
    }
}

impl<'a> Checker<'a> {
    /// Checks the kinds of all that is declared, and the heads of the instances.
    pub fn new(entities: &'a Entities) -> Result<Self> {
        let bytes: usize = entities.modules.iter().map(|module| module.text.len()).sum();
        let fuel = bytes.saturating_add(1000).saturating_mul(FUEL_PER_BYTE);
        let mut checker = Checker {
            entities,
            kinds: Kinds::infer(entities, fuel)?,
            store: Store::new(fuel),
            level: 0,
            variables: FxHashMap::default(),
            recursive: FxHashMap::default(),
            constructors: FxHashMap::default(),
            synonyms: FxHashMap::default(),
            instances: Vec::new(),
            instances_by_head: FxHashMap::default(),
            type_variables: Vec::new(),
            given: Vec::new(),
            wanted: Vec::new(),
            evidence: Vec::new(),
            definitions: FxHashMap::default(),
            is_interactive: false,
            entry: None,
            uses_of_width: Vec::new(),
        };
        checker.declare_instances()?;
        checker.infer_derived_contexts()?;
        Ok(checker)
    }

    pub fn evidence(&self, id: EvidenceId) -> &Evidence {
        &self.evidence[id.0]
    }

    /// The constructor at the head of an instance's type.
    pub fn instance_head(&self, id: InstanceId) -> Option<TypeId> {
        self.store.head(self.instances[id.0].ty)
    }

    pub(super) fn printer(&self, types: &[Type]) -> Printer<'_> {
        Printer::new(&self.store, self.entities, types)
    }

    /// Whether `extension` is on where `span` is.
    pub(super) fn has(&self, extension: Extension, span: Span) -> bool {
        self.entities.module(span).extensions.has(extension)
    }

    pub(super) fn unknown(&mut self) -> Type {
        self.store.add(Node::Unknown(self.level))
    }

    pub(super) fn wired(&mut self, name: &str) -> Result<Type> {
        Ok(self.store.construct(self.entities.wired_type(name)?, &[]))
    }

    pub(super) fn new_evidence(&mut self, evidence: Evidence) -> EvidenceId {
        self.evidence.push(evidence);
        EvidenceId(self.evidence.len() - 1)
    }

    /// Asks for a dictionary. Its evidence is filled in when the constraint is solved.
    pub(super) fn want(&mut self, class: TypeId, ty: Type, span: Span) -> EvidenceId {
        let evidence = self.new_evidence(Evidence::Parameter);
        self.wanted.push(Wanted { predicate: Predicate { class, ty }, evidence, span });
        evidence
    }

    pub(super) fn want_wired(&mut self, class: &str, ty: Type, span: Span) -> Result<EvidenceId> {
        Ok(self.want(self.entities.wired_type(class)?, ty, span))
    }

    /// A use of the library's `name`, whose one dictionary is known.
    pub(super) fn wired_use(&self, name: &str, dictionary: EvidenceId, span: Span) -> Result<Term> {
        let item = Item::Variable(Variable::Global(self.entities.wired_value(name)?));
        Ok(Term::using(item, vec![dictionary], span))
    }

    /// The type of one use of `scheme`, and the dictionaries that the use passes.
    pub(super) fn instantiate(&mut self, scheme: &Scheme, span: Span) -> (Type, Vec<EvidenceId>) {
        let values: Vec<_> = scheme.variables.iter().map(|_| self.unknown()).collect();
        let dictionaries = scheme.context.iter().map(|predicate| {
            let ty = self.store.substitute(predicate.ty, &scheme.variables, &values);
            self.want(predicate.class, ty, span)
        });
        let dictionaries = dictionaries.collect();
        (self.store.substitute(scheme.ty, &scheme.variables, &values), dictionaries)
    }

    /// Makes `found`, the type of what is at `span`, the expected one.
    pub(super) fn expect(&mut self, found: Type, expected: Expected, span: Span) -> Result<()> {
        let outcome = self.store.unify(expected.ty, found);
        self.within_limits(span)?;
        outcome.map_err(|clash| self.mismatch(found, expected, clash, span))
    }

    pub(super) fn within_limits(&self, span: Span) -> Result<()> {
        if self.store.is_exhausted() {
            return Err(Problem::limit("the types here have grown too large to check", span));
        }
        Ok(())
    }

    /// Runs `check`, and then forgets the type variables that it brought into scope.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.type_variables.len();
        let result = check(self);
        self.type_variables.truncate(outer);
        result
    }
}
