//! Infers the kinds of types and classes, and checks those of signatures.

use rustc_hash::FxHashMap;
use zxski_core::ir::groups;

use crate::{
    depth::deep,
    error::{Problem, Result, Span, count},
    names::{
        Entities, Resolver, Sort, TypeDefinition,
        tree::{Constraint, Signature, Text, Type, TypeId, TypeKind},
    },
};

/// An index into [`Kinds::nodes`].
type Kind = usize;
/// The kind of the types that have values.
const STAR: Kind = 0;

#[derive(Clone, Copy)]
enum Node {
    Star,
    Arrow(Kind, Kind),
    Unknown,
    Found(Kind),
}

/// The kinds of the type variables in scope.
type Variables = FxHashMap<Text, Kind>;

pub struct Kinds<'a> {
    entities: &'a Entities,
    nodes: Vec<Node>,
    /// The kind of each type. That of a class is the kind of its parameter.
    declared: Vec<Kind>,
    /// How many more nodes may be visited. Kinds can double with each line, as types can.
    fuel: usize,
}

/// What a declaration is made of.
#[derive(Default)]
struct Parts<'a> {
    types: Vec<&'a Type>,
    superclasses: &'a [Constraint],
    methods: Vec<Signature>,
}

impl<'a> Parts<'a> {
    fn of(entities: &'a Entities, id: TypeId) -> Result<Self> {
        let mut parts = Parts { superclasses: entities.superclasses_of(id), ..Parts::default() };
        let fields = entities.constructors_of(id).iter().flat_map(|&each| &entities[each].fields);
        parts.types.extend(fields.map(|field| &field.ty));
        if let Sort::Synonym(body) = &entities[id].sort {
            parts.types.push(body);
        }
        for signature in entities.methods_of(id).iter().flat_map(|&each| &entities[each].signature)
        {
            parts.methods.push(Resolver::new(entities, signature.ty.span).signature(signature)?);
        }
        Ok(parts)
    }

    fn mentions(&self) -> Vec<usize> {
        let contexts =
            self.methods.iter().flat_map(|method| &method.context).chain(self.superclasses);
        let types = self.types.iter().copied().chain(self.methods.iter().map(|method| &method.ty));
        let leaves = types.chain(contexts.clone().map(|each| &each.ty)).flat_map(Type::leaves);
        let constructors = leaves.filter_map(|leaf| match leaf.kind {
            TypeKind::Constructor(id) => Some(id.0),
            _ => None,
        });
        constructors.chain(contexts.map(|each| each.class.0)).collect()
    }
}

/// Refuses a synonym that contains itself, and a class that is its own superclass.
fn refuse_circles(entities: &Entities, mentions: &[Vec<usize>]) -> Result<()> {
    let edges = |(definition, mentions): (&TypeDefinition, &Vec<usize>)| match &definition.sort {
        Sort::Data { .. } => Vec::new(),
        Sort::Synonym(_) => mentions.clone(),
        Sort::Class { superclasses, .. } => superclasses.iter().map(|each| each.class.0).collect(),
    };
    let edges: Vec<_> = entities.types.iter().zip(mentions).map(edges).collect();
    for group in groups(&edges) {
        if group.len() > 1 || edges[group[0]].contains(&group[0]) {
            let name = &entities.types[group[0]].name;
            let problem =
                Problem::typing(format!("`{name}` is defined in terms of itself"), name.span);
            return Err(match entities.types[group[0]].sort {
                Sort::Synonym(_) => problem.help("only `data` and `newtype` can be recursive"),
                _ => problem,
            });
        }
    }
    Ok(())
}

impl<'a> Kinds<'a> {
    /// Infers the kind of everything that is declared.
    pub fn infer(entities: &'a Entities, fuel: usize) -> Result<Self> {
        let count = entities.types.len();
        let parts =
            (0..count).map(|id| Parts::of(entities, TypeId(id))).collect::<Result<Vec<_>>>()?;
        let mentions: Vec<_> = parts.iter().map(Parts::mentions).collect();
        refuse_circles(entities, &mentions)?;
        let mut kinds =
            Kinds { entities, nodes: vec![Node::Star], declared: vec![STAR; count], fuel };
        for group in groups(&mentions) {
            let first = kinds.nodes.len();
            let scopes: Vec<_> = group.iter().map(|&id| kinds.declare(TypeId(id))).collect();
            for (&id, (variables, result)) in group.iter().zip(scopes) {
                kinds.declaration(&parts[id], variables, result)?;
            }
            // As in Haskell 2010, a kind that nothing decides is `*`.
            for node in kinds.nodes[first..].iter_mut().filter(|node| matches!(node, Node::Unknown))
            {
                *node = Node::Star;
            }
        }
        Ok(kinds)
    }

    fn add(&mut self, node: Node) -> Kind {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Gives a declaration a kind with unknowns. The result is those of its parameters and its body.
    fn declare(&mut self, id: TypeId) -> (Variables, Kind) {
        let definition = &self.entities[id];
        let mut fresh = || if id == TypeId::ARROW { STAR } else { self.add(Node::Unknown) };
        let parameters: Vec<_> = definition.parameters.iter().map(|_| fresh()).collect();
        let result = if matches!(definition.sort, Sort::Synonym(_)) { fresh() } else { STAR };
        self.declared[id.0] = match definition.sort {
            Sort::Class { .. } => parameters[0],
            _ => parameters.iter().rfold(result, |to, &from| self.add(Node::Arrow(from, to))),
        };
        (definition.parameters.iter().cloned().zip(parameters).collect(), result)
    }

    fn declaration(&mut self, parts: &Parts, mut variables: Variables, result: Kind) -> Result<()> {
        let closed =
            parts.types.iter().copied().chain(parts.superclasses.iter().map(|each| &each.ty));
        if let Some((name, span)) =
            closed.flat_map(Type::variables).find(|(name, _)| !variables.contains_key(*name))
        {
            return Err(Problem::name(format!("the type variable `{name}` is not in scope"), span)
                .help("make it a parameter, after the name that is being declared"));
        }
        parts.types.iter().try_for_each(|ty| self.check(ty, result, &mut variables))?;
        self.context(parts.superclasses, &mut variables)?;
        parts.methods.iter().try_for_each(|method| self.qualified(method, STAR, variables.clone()))
    }

    pub fn signature(&mut self, signature: &Signature) -> Result<()> {
        self.qualified(signature, STAR, Variables::default())
    }

    pub fn instance(&mut self, class: TypeId, head: &Signature) -> Result<()> {
        self.qualified(head, self.declared[class.0], Variables::default())
    }

    fn qualified(
        &mut self,
        signature: &Signature,
        kind: Kind,
        mut variables: Variables,
    ) -> Result<()> {
        self.context(&signature.context, &mut variables)?;
        self.check(&signature.ty, kind, &mut variables)
    }

    fn context(&mut self, context: &[Constraint], variables: &mut Variables) -> Result<()> {
        context
            .iter()
            .try_for_each(|each| self.check(&each.ty, self.declared[each.class.0], variables))
    }

    /// How many arguments the instances of `class` still lack.
    pub fn arity_of_instances(&self, class: TypeId) -> usize {
        self.arity(self.declared[class.0])
    }

    fn arity(&self, kind: Kind) -> usize {
        let next = |&kind: &Kind| match self.view(kind).1 {
            Node::Arrow(_, to) => Some(to),
            _ => None,
        };
        std::iter::successors(next(&kind), next).count()
    }

    fn view(&self, mut kind: Kind) -> (Kind, Node) {
        while let Node::Found(next) = self.nodes[kind] {
            kind = next;
        }
        (kind, self.nodes[kind])
    }

    fn check(&mut self, ty: &Type, expected: Kind, variables: &mut Variables) -> Result<()> {
        let (head, arguments) = ty.spine();
        let (name, whole) = match &head.kind {
            TypeKind::Constructor(id) => (&self.entities[*id].name.text, self.declared[id.0]),
            TypeKind::Variable(name) => {
                (name, *variables.entry(name.clone()).or_insert_with(|| self.add(Node::Unknown)))
            }
            TypeKind::Apply(..) => unreachable!("a spine ends at its head"),
        };
        let mut kind = whole;
        for argument in &arguments {
            let (from, to) = (self.add(Node::Unknown), self.add(Node::Unknown));
            let arrow = self.add(Node::Arrow(from, to));
            if !self.unify(kind, arrow) {
                return Err(self.miscounted(name, whole, arguments.len(), STAR, ty.span));
            }
            deep(|| self.check(argument, from, variables))?;
            kind = to;
        }
        if self.unify(kind, expected) {
            return Ok(());
        }
        Err(self.miscounted(name, whole, arguments.len(), expected, ty.span))
    }

    fn miscounted(
        &self,
        name: &str,
        kind: Kind,
        given: usize,
        expected: Kind,
        span: Span,
    ) -> Box<Problem> {
        if self.fuel == 0 {
            return Problem::limit("the kinds here have grown too large to check", span);
        }
        let message = match self.arity(kind).checked_sub(self.arity(expected)) {
            Some(wanted) if wanted != given => {
                format!("`{name}` takes {} here, but has {given}", count(wanted, "type argument"))
            }
            _ => {
                format!("expected a type of the kind `{}`, found `{name}`", self.show(expected, 0))
            }
        };
        Problem::typing(message, span)
            .help(format!("the kind of `{name}` is `{}`", self.show(kind, 0)))
    }

    fn show(&self, kind: Kind, depth: usize) -> String {
        match self.view(kind).1 {
            Node::Arrow(..) if depth > 8 => "...".to_owned(),
            Node::Arrow(from, to) => match (self.show(from, depth + 1), self.show(to, depth + 1)) {
                (from, to) if from.len() > 1 => format!("({from}) -> {to}"),
                (from, to) => format!("{from} -> {to}"),
            },
            _ => "*".to_owned(),
        }
    }

    fn visit(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn unify(&mut self, a: Kind, b: Kind) -> bool {
        match (self.view(a), self.view(b)) {
            _ if !self.visit() => false,
            ((a, _), (b, _)) if a == b => true,
            ((other, _), (unknown, Node::Unknown)) | ((unknown, Node::Unknown), (other, _)) => {
                let is_finite = !self.contains(other, unknown);
                if is_finite {
                    self.nodes[unknown] = Node::Found(other);
                }
                is_finite
            }
            ((_, Node::Star), (_, Node::Star)) => true,
            ((_, Node::Arrow(a, x)), (_, Node::Arrow(b, y))) => {
                deep(|| self.unify(a, b) && self.unify(x, y))
            }
            _ => false,
        }
    }

    fn contains(&mut self, kind: Kind, unknown: Kind) -> bool {
        match self.view(kind) {
            _ if !self.visit() => true,
            (_, Node::Arrow(from, to)) => {
                deep(|| self.contains(from, unknown) || self.contains(to, unknown))
            }
            (own, _) => own == unknown,
        }
    }
}
