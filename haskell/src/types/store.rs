//! Types, and their unification.

use std::cell::Cell;

use crate::{
    depth::deep,
    names::tree::{Text, TypeId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// How many definitions enclose the place where a type variable was made.
pub type Level = u32;

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Constructor(TypeId),
    Apply(Type, Type),
    /// A variable of a signature or of a generalised type, which equals only itself.
    Rigid {
        name: u32,
        level: Level,
    },
    /// A type still to be found.
    Unknown(Level),
    /// An unknown that has been found.
    Found(Type),
    /// A synonym as it was written, and what it stands for.
    Alias {
        written: Type,
        meaning: Type,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Predicate {
    pub class: TypeId,
    pub ty: Type,
}

/// `forall variables. context => ty`, where the variables are rigid.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub variables: Vec<Type>,
    pub context: Vec<Predicate>,
    pub ty: Type,
}

impl From<Type> for Scheme {
    fn from(ty: Type) -> Scheme {
        Scheme { variables: Vec::new(), context: Vec::new(), ty }
    }
}

/// Why two types do not unify.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    /// These parts differ.
    Different(Type, Type),
    /// This unknown would contain itself.
    Infinite(Type, Type),
    /// This rigid variable would be seen outside its signature.
    Escape(Type),
}

/// How well a type fits the head of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Never,
    /// That depends on what an unknown turns out to be.
    Perhaps,
    Yes,
}

pub struct Store {
    nodes: Vec<Node>,
    names: Vec<Text>,
    /// How many more nodes may be visited. Types can double with each line, so there is a limit.
    /// Past it every walk stops short, and the checker reports [`Store::is_exhausted`].
    fuel: Cell<usize>,
}

impl Store {
    pub fn new(fuel: usize) -> Store {
        Store { nodes: Vec::new(), names: Vec::new(), fuel: fuel.into() }
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel.get() == 0
    }

    fn visit(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    pub fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn rigid(&mut self, name: &Text, level: Level) -> Type {
        self.names.push(name.clone());
        self.add(Node::Rigid { name: self.names.len() as u32 - 1, level })
    }

    pub fn name(&self, index: u32) -> &Text {
        &self.names[index as usize]
    }

    pub fn set(&mut self, ty: Type, node: Node) {
        self.nodes[ty.0 as usize] = node;
    }

    pub fn apply(&mut self, head: Type, arguments: &[Type]) -> Type {
        arguments.iter().fold(head, |head, &argument| self.add(Node::Apply(head, argument)))
    }

    pub fn construct(&mut self, id: TypeId, arguments: &[Type]) -> Type {
        let head = self.add(Node::Constructor(id));
        self.apply(head, arguments)
    }

    pub fn function(&mut self, from: &[Type], to: Type) -> Type {
        from.iter().rfold(to, |to, &from| self.construct(TypeId::ARROW, &[from, to]))
    }

    /// The type behind any found unknowns, with its synonyms as they were written.
    pub fn written(&self, mut ty: Type) -> (Type, Node) {
        loop {
            match self.nodes[ty.0 as usize] {
                Node::Found(next) => ty = next,
                node => return (ty, node),
            }
        }
    }

    /// The type behind any found unknowns and synonyms.
    pub fn view(&self, mut ty: Type) -> (Type, Node) {
        loop {
            match self.nodes[ty.0 as usize] {
                Node::Found(next) | Node::Alias { meaning: next, .. } => ty = next,
                node => return (ty, node),
            }
        }
    }

    /// The head of a type, and its arguments.
    pub fn spine(&self, mut ty: Type) -> (Node, Vec<Type>) {
        let mut arguments = Vec::new();
        loop {
            match self.view(ty).1 {
                Node::Apply(head, argument) => {
                    arguments.push(argument);
                    ty = head;
                }
                head => {
                    arguments.reverse();
                    return (head, arguments);
                }
            }
        }
    }

    /// The constructor at the head of a type.
    pub fn head(&self, mut ty: Type) -> Option<TypeId> {
        loop {
            match self.view(ty).1 {
                Node::Apply(head, _) => ty = head,
                Node::Constructor(id) => return Some(id),
                _ => return None,
            }
        }
    }

    pub fn as_function(&self, ty: Type) -> Option<(Type, Type)> {
        let Node::Apply(partial, to) = self.view(ty).1 else { return None };
        let Node::Apply(head, from) = self.view(partial).1 else { return None };
        matches!(self.view(head).1, Node::Constructor(TypeId::ARROW)).then_some((from, to))
    }

    /// The variables and constructors of a type, from left to right, with repeats.
    pub fn leaves(&self, ty: Type) -> impl Iterator<Item = (Type, Node)> {
        let (mut next, mut later) = (Some(ty), Vec::new());
        std::iter::from_fn(move || {
            let mut ty = next.take().or_else(|| later.pop())?;
            while self.visit() {
                let (leaf, node) = self.view(ty);
                let Node::Apply(head, argument) = node else { return Some((leaf, node)) };
                later.push(argument);
                ty = head;
            }
            None
        })
    }

    pub fn mentions(&self, ty: Type, variable: Type) -> bool {
        self.leaves(ty).any(|(leaf, _)| leaf == variable)
    }

    /// The unknowns of a type that were made deeper than `level`.
    pub fn unknowns_below(&self, ty: Type, level: Level) -> impl Iterator<Item = Type> {
        self.leaves(ty).filter_map(move |(leaf, node)| {
            matches!(node, Node::Unknown(own) if own > level).then_some(leaf)
        })
    }

    /// `ty` with each of the rigid `variables` replaced by its counterpart in `values`.
    pub fn substitute(&mut self, ty: Type, variables: &[Type], values: &[Type]) -> Type {
        if variables.is_empty() || !self.visit() {
            return ty;
        }
        let (own, node) = self.written(ty);
        let (left, right) = match node {
            Node::Apply(left, right) | Node::Alias { written: left, meaning: right } => {
                (left, right)
            }
            Node::Rigid { .. } => {
                return variables.iter().position(|&each| each == own).map_or(ty, |at| values[at]);
            }
            _ => return ty,
        };
        let parts = deep(|| [left, right].map(|part| self.substitute(part, variables, values)));
        match (node, parts) {
            _ if parts == [left, right] => ty,
            (Node::Apply(..), [head, argument]) => self.add(Node::Apply(head, argument)),
            (_, [written, meaning]) => self.add(Node::Alias { written, meaning }),
        }
    }

    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), Clash> {
        match (self.view(a), self.view(b)) {
            ((a, _), (b, _)) if a == b || !self.visit() => Ok(()),
            // The newer of two unknowns points at the older, which keeps chains of them short.
            ((a, Node::Unknown(_)), (b, Node::Unknown(level))) if a.0 < b.0 => {
                self.solve(b, level, a)
            }
            ((unknown, Node::Unknown(level)), _) => self.solve(unknown, level, b),
            (_, (unknown, Node::Unknown(level))) => self.solve(unknown, level, a),
            ((_, Node::Constructor(x)), (_, Node::Constructor(y))) if x == y => Ok(()),
            ((_, Node::Apply(f, x)), (_, Node::Apply(g, y))) => deep(|| {
                self.unify(f, g).map_err(|clash| match clash {
                    Clash::Different(left, right) if (left, right) == (f, g) => {
                        Clash::Different(a, b)
                    }
                    clash => clash,
                })?;
                self.unify(x, y)
            }),
            _ => Err(Clash::Different(a, b)),
        }
    }

    fn solve(&mut self, unknown: Type, level: Level, ty: Type) -> Result<(), Clash> {
        let mut deeper = Vec::new();
        for (leaf, node) in self.leaves(ty) {
            match node {
                _ if leaf == unknown => return Err(Clash::Infinite(unknown, ty)),
                Node::Rigid { level: own, .. } if own > level => return Err(Clash::Escape(leaf)),
                Node::Unknown(own) if own > level => deeper.push(leaf),
                _ => {}
            }
        }
        deeper.into_iter().for_each(|leaf| self.set(leaf, Node::Unknown(level)));
        if !self.is_exhausted() {
            self.set(unknown, Node::Found(ty));
        }
        Ok(())
    }

    /// Whether two types are already the same.
    pub fn are_equal(&self, a: Type, b: Type) -> bool {
        self.fit(a, b, &[], &mut []) == Fit::Yes
    }

    /// Matches `ty` against `pattern`, and notes in `values` what the pattern's `variables` stand for.
    pub fn fit(
        &self,
        pattern: Type,
        ty: Type,
        variables: &[Type],
        values: &mut [Option<Type>],
    ) -> Fit {
        let ((pattern, wanted), (own, found)) = (self.view(pattern), self.view(ty));
        if let Some(at) = variables.iter().position(|&variable| variable == pattern) {
            return self.fit(*values[at].get_or_insert(ty), ty, &[], &mut []);
        }
        match (wanted, found) {
            _ if !self.visit() => Fit::Never,
            _ if pattern == own && variables.is_empty() => Fit::Yes,
            (Node::Unknown(_), _) | (_, Node::Unknown(_)) => Fit::Perhaps,
            (Node::Constructor(x), Node::Constructor(y)) if x == y => Fit::Yes,
            (Node::Apply(f, x), Node::Apply(g, y)) => {
                deep(|| match self.fit(f, g, variables, values) {
                    Fit::Never => Fit::Never,
                    head => head.min(self.fit(x, y, variables, values)),
                })
            }
            _ => Fit::Never,
        }
    }
}
