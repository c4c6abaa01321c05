//! Expressions in an arena, with their names resolved. Each variable is bound in one place.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Error, ErrorKind, spec::Rule};

/// How deep a program may nest.
pub(crate) const MAX_DEPTH: u32 = 2_500_000;

pub(crate) fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, format!("the program is nested more than {MAX_DEPTH} deep"))
}

/// Runs one level of a recursion, on more stack from the heap if there is little left.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left > 64 << 10) {
        return level();
    }
    // `stacker` panics if it is refused memory, so let any refusal go to the allocator instead.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(64 << 20)));
    stacker::grow(4 << 20, level)
}

/// An expression in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(u32);

/// A variable, local or global.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(u32);

/// `true` and `[]` are the rule `K`, and `false` is `F`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Var(Var),
    Number(i16),
    Rule(Rule),
    /// A list of numbers that is not empty, by its place in [`Tree::data`].
    Data(u32),
    Apply(Id, Id),
    Lambda(Var, Id),
    Let(Var, Id, Id),
    /// A `let` whose value mentions its variable.
    Rec(Var, Id, Id),
    Seq(Id, Id),
    If(Id, Id, Id),
    /// The list, what `[]` gives, the head and the tail, and what they give.
    Case(Id, Id, [Var; 2], Id),
}

impl Expr {
    /// Whether it can be repeated at no cost.
    pub(crate) fn is_atom(self) -> bool {
        matches!(self, Expr::Var(_) | Expr::Number(_) | Expr::Rule(_) | Expr::Data(_))
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Id> {
        let children = match self {
            Expr::Var(_) | Expr::Number(_) | Expr::Rule(_) | Expr::Data(_) => [None; 3],
            Expr::Lambda(_, a) => [Some(a), None, None],
            Expr::Apply(a, b) | Expr::Let(_, a, b) | Expr::Rec(_, a, b) | Expr::Seq(a, b) => {
                [Some(a), Some(b), None]
            }
            Expr::If(a, b, c) | Expr::Case(a, b, _, c) => [Some(a), Some(b), Some(c)],
        };
        children.into_iter().flatten()
    }

    /// The same node over other children.
    pub(crate) fn map(self, mut new: impl FnMut(Id) -> Id) -> Expr {
        match self {
            Expr::Var(_) | Expr::Number(_) | Expr::Rule(_) | Expr::Data(_) => self,
            Expr::Apply(a, b) => Expr::Apply(new(a), new(b)),
            Expr::Lambda(var, a) => Expr::Lambda(var, new(a)),
            Expr::Let(var, a, b) => Expr::Let(var, new(a), new(b)),
            Expr::Rec(var, a, b) => Expr::Rec(var, new(a), new(b)),
            Expr::Seq(a, b) => Expr::Seq(new(a), new(b)),
            Expr::If(a, b, c) => Expr::If(new(a), new(b), new(c)),
            Expr::Case(a, b, vars, c) => Expr::Case(new(a), new(b), vars, new(c)),
        }
    }

    /// The variables that it binds.
    pub(crate) fn binders(&mut self) -> &mut [Var] {
        match self {
            Expr::Lambda(var, _) | Expr::Let(var, ..) | Expr::Rec(var, ..) => {
                std::slice::from_mut(var)
            }
            Expr::Case(_, _, vars, _) => vars,
            _ => &mut [],
        }
    }
}

struct Node {
    expr: Expr,
    size: u32,
    depth: u32,
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    names: Vec<Rc<str>>,
    pub(crate) data: Vec<Vec<i16>>,
    pub(crate) globals: FxHashMap<Var, Id>,
}

impl std::ops::Index<Id> for Tree {
    type Output = Expr;

    fn index(&self, id: Id) -> &Expr {
        &self.nodes[id.0 as usize].expr
    }
}

impl Tree {
    pub(crate) fn add(&mut self, expr: Expr) -> Id {
        let size = expr.children().fold(1u32, |size, child| size.saturating_add(self.size(child)));
        let depth = expr.children().map(|child| self.depth(child) + 1).max().unwrap_or(0);
        self.nodes.push(Node { expr, size, depth });
        Id(self.nodes.len() as u32 - 1)
    }

    /// `id` as `expr`, which takes no room if that is what it was.
    pub(crate) fn rebuild(&mut self, id: Id, expr: Expr) -> Id {
        if self[id] == expr { id } else { self.add(expr) }
    }

    /// `id` with `new` applied to each child.
    pub(crate) fn map(&mut self, id: Id, mut new: impl FnMut(&mut Tree, Id) -> Id) -> Id {
        let expr = self[id];
        let expr = expr.map(|child| deep(|| new(self, child)));
        self.rebuild(id, expr)
    }

    /// How many nodes it has.
    pub(crate) fn size(&self, id: Id) -> u32 {
        self.nodes[id.0 as usize].size
    }

    pub(crate) fn depth(&self, id: Id) -> u32 {
        self.nodes[id.0 as usize].depth
    }

    /// A new variable.
    pub(crate) fn variable(&mut self, name: impl Into<Rc<str>>) -> Var {
        self.names.push(name.into());
        Var(self.names.len() as u32 - 1)
    }

    pub(crate) fn name(&self, var: Var) -> Rc<str> {
        self.names[var.0 as usize].clone()
    }

    pub(crate) fn mention(&mut self, var: Var) -> Id {
        self.add(Expr::Var(var))
    }

    pub(crate) fn truth(&mut self, truth: bool) -> Id {
        self.add(Expr::Rule(if truth { Rule::K } else { Rule::F }))
    }

    pub(crate) fn list(&mut self, numbers: Vec<i16>) -> Id {
        if numbers.is_empty() {
            return self.add(Expr::Rule(Rule::K));
        }
        self.data.push(numbers);
        self.add(Expr::Data(self.data.len() as u32 - 1))
    }

    pub(crate) fn apply(&mut self, function: Id, arguments: &[Id]) -> Id {
        arguments.iter().fold(function, |function, &argument| match self[function] {
            Expr::Apply(head, first) if self[head] == Expr::Rule(Rule::Seq) => {
                self.add(Expr::Seq(first, argument))
            }
            _ => self.add(Expr::Apply(function, argument)),
        })
    }

    pub(crate) fn binary(&mut self, rule: Rule, left: Id, right: Id) -> Id {
        let rule = self.add(Expr::Rule(rule));
        self.apply(rule, &[left, right])
    }

    /// The rule and the two operands of an operation.
    pub(crate) fn operation(&self, id: Id) -> Option<(Rule, Id, Id)> {
        let Expr::Apply(function, right) = self[id] else { return None };
        let Expr::Apply(head, left) = self[function] else { return None };
        let Expr::Rule(rule) = self[head] else { return None };
        Some((rule, left, right))
    }

    pub(crate) fn lambda(&mut self, parameters: &[Var], body: Id) -> Id {
        parameters.iter().rfold(body, |body, &var| self.add(Expr::Lambda(var, body)))
    }

    /// The head of an application, and its arguments.
    pub(crate) fn spine(&self, mut id: Id) -> (Id, Vec<Id>) {
        let mut arguments = Vec::new();
        while let Expr::Apply(function, argument) = self[id] {
            arguments.push(argument);
            id = function;
        }
        arguments.reverse();
        (id, arguments)
    }

    /// The parameters of a function, and its body.
    pub(crate) fn parameters(&self, mut id: Id) -> (Vec<Var>, Id) {
        let mut parameters = Vec::new();
        while let Expr::Lambda(var, body) = self[id] {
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
            pending.extend(self[id].children());
            Some(id)
        })
    }

    /// Each use of a variable.
    pub(crate) fn mentions(&self, id: Id) -> impl Iterator<Item = Var> {
        self.walk(id).filter_map(|id| if let Expr::Var(var) = self[id] { Some(var) } else { None })
    }

    /// A copy that binds variables of its own.
    pub(crate) fn copy(&mut self, id: Id, renamed: &mut FxHashMap<Var, Var>) -> Id {
        let mut expr = self[id];
        if let Expr::Var(var) = &mut expr {
            *var = *renamed.get(var).unwrap_or(var);
        }
        for var in expr.binders() {
            let new = self.variable(self.name(*var));
            renamed.insert(std::mem::replace(var, new), new);
        }
        let expr = expr.map(|child| deep(|| self.copy(child, renamed)));
        self.rebuild(id, expr)
    }
}
