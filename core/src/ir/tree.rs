//! Expressions in an arena, and the ways to walk over them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    data::{Constructor, Declarations},
    origin::Origin,
    place::{Place, Places},
    primitive::Primitive,
};
use crate::{Error, ErrorKind};

/// How deep a program may nest.
pub(crate) const MAX_DEPTH: u32 = 2_500_000;

pub(crate) fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, format!("the program is nested more than {MAX_DEPTH} deep"))
}

/// Runs one level of a recursion, on more stack from the heap if there is little left.
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left > 64 << 10) {
        return level();
    }
    // `stacker` panics if it is refused memory, so let any refusal go to the allocator instead.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(64 << 20)));
    stacker::grow(4 << 20, level)
}

/// An expression in a [`Core`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(u32);

/// A variable, local or global.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

/// One way for a `case` to go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// The constructor that it is for.
    pub constructor: Constructor,
    /// A variable for each of that constructor's fields.
    pub fields: Vec<Var>,
    /// What the `case` then gives.
    pub body: Id,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Var(Var),
    Number(i16),
    Primitive(Primitive),
    Constructor(Constructor),
    /// A list of numbers that is not empty, by its index in [`Core::data`].
    Data(u32),
    Apply(Id, Id),
    Lambda(Var, Id),
    Let(Var, Id, Id),
    /// Definitions that may use each other, and the body.
    Rec(Arc<[(Var, Id)]>, Id),
    Seq(Id, Id),
    /// What is evaluated, at least one alternative in the order of declaration, and the default,
    /// which stands for two constructors or more.
    Case(Id, Arc<[Alternative]>, Option<Id>),
}

impl Expr {
    /// Whether it can be repeated at no cost.
    pub(crate) fn is_atom(&self) -> bool {
        self.children().next().is_none()
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = Id> {
        let (first, bindings, alternatives, last): (_, &[(Var, Id)], &[Alternative], _) =
            match *self {
                Expr::Lambda(_, a) => (Some(a), &[], &[], None),
                Expr::Apply(a, b) | Expr::Let(_, a, b) | Expr::Seq(a, b) => {
                    (Some(a), &[], &[], Some(b))
                }
                Expr::Rec(ref bindings, body) => (None, bindings, &[], Some(body)),
                Expr::Case(a, ref alternatives, default) => (Some(a), &[], alternatives, default),
                _ => (None, &[], &[], None),
            };
        let values = bindings.iter().map(|&(_, value)| value);
        let bodies = alternatives.iter().map(|alternative| alternative.body);
        first.into_iter().chain(values).chain(bodies).chain(last)
    }

    /// The same node over other children.
    pub(crate) fn map(&self, mut new: impl FnMut(Id) -> Id) -> Expr {
        match *self {
            Expr::Apply(a, b) => Expr::Apply(new(a), new(b)),
            Expr::Lambda(var, a) => Expr::Lambda(var, new(a)),
            Expr::Let(var, a, b) => Expr::Let(var, new(a), new(b)),
            Expr::Seq(a, b) => Expr::Seq(new(a), new(b)),
            Expr::Rec(ref bindings, body) => {
                let bindings = bindings.iter().map(|&(var, value)| (var, new(value))).collect();
                Expr::Rec(bindings, new(body))
            }
            Expr::Case(scrutinee, ref alternatives, default) => {
                let scrutinee = new(scrutinee);
                let renew = |old: &Alternative| Alternative { body: new(old.body), ..old.clone() };
                let alternatives = alternatives.iter().map(renew).collect();
                Expr::Case(scrutinee, alternatives, default.map(new))
            }
            _ => self.clone(),
        }
    }

    /// Calls `visit` on each variable that it binds.
    pub(crate) fn binders(&self, visit: impl FnMut(Var)) {
        match self {
            &Expr::Lambda(var, _) | &Expr::Let(var, ..) => [var].into_iter().for_each(visit),
            Expr::Rec(bindings, _) => bindings.iter().map(|&(var, _)| var).for_each(visit),
            Expr::Case(_, alternatives, _) => {
                alternatives.iter().flat_map(|each| each.fields.iter().copied()).for_each(visit);
            }
            _ => {}
        }
    }

    /// The same node, binding other variables.
    pub(crate) fn rebind(mut self, mut new: impl FnMut(Var) -> Var) -> Expr {
        let mut replace = |var: &mut Var| *var = new(*var);
        match &mut self {
            Expr::Lambda(var, _) | Expr::Let(var, ..) => replace(var),
            Expr::Rec(bindings, _) => {
                Arc::make_mut(bindings).iter_mut().for_each(|(var, _)| replace(var));
            }
            Expr::Case(_, alternatives, _) => {
                let alternatives = Arc::make_mut(alternatives).iter_mut();
                alternatives.flat_map(|each| &mut each.fields).for_each(replace);
            }
            _ => {}
        }
        self
    }
}

#[derive(Clone, Debug)]
struct Node {
    expr: Expr,
    size: u32,
    depth: u32,
    /// Only an atom has one.
    place: Option<Place>,
}

/// A program in Core: its globals, the expressions that they are made of, and its declarations.
#[derive(Clone, Debug, Default)]
pub struct Core {
    nodes: Vec<Node>,
    names: Vec<Arc<str>>,
    /// The parameters of the lambdas that are [continuations](Core::mark_continuation).
    resumed: FxHashSet<Var>,
    pub(crate) data: Vec<Arc<[i16]>>,
    pub(crate) globals: FxHashMap<Var, Id>,
    pub(crate) declarations: Declarations,
    pub(crate) places: Places,
    pub(crate) origin: Origin,
}

impl Core {
    pub(crate) fn expr(&self, id: Id) -> &Expr {
        &self.nodes[id.0 as usize].expr
    }

    pub(crate) fn add(&mut self, expr: Expr) -> Id {
        let (mut size, mut depth) = (1u32, 0);
        expr.children().for_each(|child| {
            size = size.saturating_add(self.size(child));
            depth = depth.max(self.depth(child) + 1);
        });
        self.nodes.push(Node { expr, size, depth, place: None });
        Id(self.nodes.len() as u32 - 1)
    }

    /// The atom `expr`, at `place`.
    pub(crate) fn add_at(&mut self, expr: Expr, place: Option<Place>) -> Id {
        let id = self.add(expr);
        self.nodes[id.0 as usize].place = place;
        id
    }

    /// `id` as `expr`, which takes no room if that is what it was.
    pub(crate) fn rebuild(&mut self, id: Id, expr: Expr) -> Id {
        if *self.expr(id) == expr { id } else { self.add(expr) }
    }

    /// `id` with `new` applied to each child.
    pub(crate) fn map(&mut self, id: Id, mut new: impl FnMut(&mut Core, Id) -> Id) -> Id {
        let expr = self.expr(id).clone().map(|child| deep(|| new(self, child)));
        self.rebuild(id, expr)
    }

    /// How many nodes it has.
    pub(crate) fn size(&self, id: Id) -> u32 {
        self.nodes[id.0 as usize].size
    }

    pub(crate) fn depth(&self, id: Id) -> u32 {
        self.nodes[id.0 as usize].depth
    }

    pub(crate) fn place(&self, id: Id) -> Option<Place> {
        self.nodes[id.0 as usize].place
    }

    /// A new variable. Its name is only for listings.
    pub fn variable(&mut self, name: impl Into<Arc<str>>) -> Var {
        self.names.push(name.into());
        Var(self.names.len() as u32 - 1)
    }

    /// A new variable with the name of `var`.
    pub(crate) fn namesake(&mut self, var: Var) -> Var {
        let new = self.variable(self.names[var.0 as usize].clone());
        self.resumed.extend(self.resumed.contains(&var).then_some(new));
        new
    }

    /// Says that `id`, if it is a lambda, is what follows an action. It is called once each time that
    /// the action is performed, so work may be moved into it.
    pub fn mark_continuation(&mut self, id: Id) {
        if let Expr::Lambda(var, _) = *self.expr(id) {
            self.resumed.insert(var);
        }
    }

    pub(crate) fn is_continuation(&self, id: Id) -> bool {
        matches!(self.expr(id), Expr::Lambda(var, _) if self.resumed.contains(var))
    }

    pub(crate) fn name(&self, var: Var) -> &str {
        &self.names[var.0 as usize]
    }

    /// The head of an application, and its arguments.
    pub(crate) fn spine(&self, mut id: Id) -> (Id, Vec<Id>) {
        let mut arguments = Vec::new();
        while let Expr::Apply(function, argument) = *self.expr(id) {
            arguments.push(argument);
            id = function;
        }
        arguments.reverse();
        (id, arguments)
    }

    /// The head of an application, and how many arguments it has.
    pub(crate) fn head(&self, mut id: Id) -> (&Expr, usize) {
        let mut count = 0;
        while let Expr::Apply(function, _) = *self.expr(id) {
            (id, count) = (function, count + 1);
        }
        (self.expr(id), count)
    }

    /// The constructor and the fields of `id`, if it is a constructor with all of its fields.
    pub(crate) fn construction(&self, id: Id) -> Option<(Constructor, Vec<Id>)> {
        match self.head(id) {
            (&Expr::Constructor(constructor), count)
                if count == self.declarations.fields(constructor) =>
            {
                Some((constructor, self.spine(id).1))
            }
            _ => None,
        }
    }

    /// The parameters of a function, and its body.
    pub(crate) fn parameters(&self, mut id: Id) -> (Vec<Var>, Id) {
        let mut parameters = Vec::new();
        while let Expr::Lambda(var, body) = *self.expr(id) {
            parameters.push(var);
            id = body;
        }
        (parameters, id)
    }

    /// Every node, with a parent before its children.
    pub(crate) fn walk(&self, id: Id) -> impl Iterator<Item = Id> {
        let mut pending = vec![id];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            self.expr(id).children().for_each(|child| pending.push(child));
            Some(id)
        })
    }

    /// Each use of a variable.
    pub(crate) fn mentions(&self, id: Id) -> impl Iterator<Item = Var> {
        self.walk(id).filter_map(|id| match *self.expr(id) {
            Expr::Var(var) => Some(var),
            _ => None,
        })
    }

    /// A copy of `id` that binds variables of its own.
    pub fn copy(&mut self, id: Id) -> Id {
        self.copy_to(id, None, &mut FxHashMap::default())
    }

    /// A copy in which `renamed` is applied, and in which whatever has no place takes `place`.
    pub(crate) fn copy_to(
        &mut self,
        id: Id,
        place: Option<Place>,
        renamed: &mut FxHashMap<Var, Var>,
    ) -> Id {
        let expr = self.expr(id).clone();
        match expr {
            Expr::Var(var) if renamed.contains_key(&var) => self.add(Expr::Var(renamed[&var])),
            Expr::Var(_) | Expr::Primitive(_) if place.is_some() && self.place(id).is_none() => {
                self.add_at(expr, place)
            }
            _ if expr.is_atom() => id,
            _ => {
                let expr = expr.rebind(|old| {
                    let new = self.namesake(old);
                    renamed.insert(old, new);
                    new
                });
                let expr = expr.map(|child| deep(|| self.copy_to(child, place, renamed)));
                self.rebuild(id, expr)
            }
        }
    }
}
