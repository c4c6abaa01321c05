//! The state of lowering.

use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use zxski_core::ir::{Constructor, Core, Id, Var};

use crate::{
    error::{Result, Span},
    names::{
        Entities,
        tree::{InstanceId, TypeId, Variable},
    },
    types::{
        Checker,
        tree::{Definition, EvidenceId, Item, Term},
    },
};

/// Lowers `entry` and all that it uses. Places are kept for the module that starts at `source`.
pub fn lower<'a>(
    entities: &'a Entities,
    checker: &mut Checker<'a>,
    entry: &Term,
    source: Span,
    arguments: &[String],
) -> Result<(Core, Var)> {
    let mut lowerer = Lowerer {
        entities,
        checker,
        core: Core::default(),
        source,
        arguments,
        big_literals: FxHashMap::default(),
        variables: FxHashMap::default(),
        dictionaries: FxHashMap::default(),
        known: Vec::new(),
        known_ids: FxHashMap::default(),
        frames: vec![Frame::default()],
        lineage: None,
        copies: 0,
        constructors: FxHashMap::default(),
        selectors: FxHashMap::default(),
        fallbacks_used: FxHashSet::default(),
    };
    lowerer.core.set_source(&entities.module(source).text);
    let (main, value) = (lowerer.core.variable("program"), lowerer.term(entry)?);
    for (var, value) in lowerer.finish_frame()?.into_iter().chain([(main, value)]) {
        lowerer.core.define(var, value);
    }
    Ok((lowerer.core, main))
}

pub struct Lowerer<'a, 'c> {
    pub entities: &'a Entities,
    pub checker: &'c mut Checker<'a>,
    pub core: Core,
    source: Span,
    /// What `getArgs` gives.
    pub arguments: &'c [String],
    /// The global for each big number, which is worked out when the program runs, and only once.
    pub big_literals: FxHashMap<BigInt, Var>,
    /// The local variables of the copy that is being made.
    pub variables: FxHashMap<Variable, Local>,
    /// The dictionary parameters of that copy, and of those that enclose it.
    pub dictionaries: FxHashMap<EvidenceId, Dictionary>,
    pub known: Vec<Known>,
    pub known_ids: FxHashMap<(InstanceId, Rc<[KnownId]>), KnownId>,
    /// The top level, and then each block that encloses the present term.
    pub frames: Vec<Frame>,
    /// The specialised copy that is being made, and those that led to it.
    pub lineage: Option<Rc<Lineage>>,
    /// How many specialised copies there are.
    pub copies: usize,
    /// Core's constructors for each data type, or the one for a class's dictionaries.
    pub constructors: FxHashMap<TypeId, Vec<Constructor>>,
    /// The function that takes each field out of a class's dictionaries.
    pub selectors: FxHashMap<(TypeId, usize), Var>,
    /// The variables that stand for the rest of a match, and that some failure leads to.
    pub fallbacks_used: FxHashSet<Var>,
}

#[derive(Clone)]
pub enum Local {
    /// It is bound by a pattern.
    Bound(Var),
    /// It is defined in the block that has the frame at this index.
    Defined(usize, Rc<Definition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KnownId(pub usize);

impl KnownId {
    /// The dictionary that has no instance and no methods.
    pub const EMPTY: KnownId = KnownId(usize::MAX);
}

/// A dictionary that is known when compiling.
pub struct Known {
    pub instance: InstanceId,
    pub arguments: Rc<[KnownId]>,
    pub depth: usize,
}

#[derive(Clone, Copy)]
pub enum Dictionary {
    Known(KnownId),
    /// An expression for it, which binds nothing and so may be used many times.
    Computed(Id),
}

/// Something that can be copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Item(Item),
    /// The dictionary of an instance, as data. Its context has this many constraints.
    Dictionary(InstanceId, usize),
}

/// The copies that have been asked of one block's definitions.
#[derive(Default)]
pub struct Frame {
    pub copies: FxHashMap<(Target, Rc<[KnownId]>), Var>,
    pub waiting: Vec<Request>,
}

pub struct Request {
    pub var: Var,
    pub target: Target,
    pub definition: Option<Rc<Definition>>,
    /// Its first dictionaries. It takes the others as arguments.
    pub known: Rc<[KnownId]>,
    pub lineage: Option<Rc<Lineage>>,
}

pub struct Lineage {
    pub target: Target,
    /// The depth of the copy's deepest dictionary.
    pub depth: usize,
    pub length: usize,
    pub parent: Option<Rc<Lineage>>,
}

impl Lowerer<'_, '_> {
    /// `id`, at `span` if that is in the user's source.
    pub fn placed(&mut self, id: Id, span: Span) -> Id {
        if span.file == self.source.file { self.core.at(span.range(), id) } else { id }
    }
}
