//! Inlining, and the rewrites that it opens up. It does no arithmetic and unrolls no recursion.
//!
//! One pass first counts how each variable is used, and then rebuilds the expression:
//!
//! - A value that is used once moves to its use, unless that would repeat its work.
//! - A small function, or one that is called once, is copied into its call. So is a loop that is
//!   given a known function, which makes `filter (\x -> ..)` a loop with the test inside it.
//! - A test of a test becomes one test, and a list is not taken apart twice.
//! - A known function that lacks arguments becomes a lambda, so every call of it is whole.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    notation::fun::{Expr, Id, Tree, Var, deep},
    spec::Rule,
};

/// The most nodes in the body of a function that is copied into any call.
const SMALL: u32 = 12;
/// The same for a call that is given a known function.
const SPECIALISED: u32 = 40;
/// The same for a function's only call.
const SINGLE: u32 = 400;

/// What a pass needs to know about the whole program.
#[derive(Default)]
pub(super) struct Globals {
    pub(super) recursive: FxHashSet<Var>,
    pub(super) uses: FxHashMap<Var, u32>,
    /// How many more nodes may be copied.
    pub(super) fuel: u32,
}

pub(super) fn simplify(tree: &mut Tree, globals: &mut Globals, id: Id) -> Id {
    let (uses, bindings, lists) = Default::default();
    let mut pass = Pass { tree, globals, uses, bindings, lists };
    pass.count(id, 0);
    pass.value(id)
}

#[derive(Clone, Copy)]
struct Uses {
    count: u32,
    /// How many lambdas are around the binder.
    level: u32,
    under_lambda: bool,
}

#[derive(Clone, Copy)]
enum Binding {
    /// The variable stands for this, which is simplified where it is used.
    Moved(Id),
    /// The variable stays, and has this value.
    Kept(Id),
    /// The variable stays, and is a recursive function of so many parameters.
    Loop(usize),
}

struct Pass<'a> {
    tree: &'a mut Tree,
    globals: &'a mut Globals,
    uses: FxHashMap<Var, Uses>,
    bindings: FxHashMap<Var, Binding>,
    /// The heads and tails of the variables that a `case` around this place has taken apart.
    lists: FxHashMap<Var, [Var; 2]>,
}

impl Pass<'_> {
    fn count(&mut self, id: Id, mut level: u32) {
        let (mut binders, body) = self.tree.parameters(id);
        if !binders.is_empty() {
            level += 1;
        }
        let mut expr = self.tree[body];
        binders.extend_from_slice(expr.binders());
        for var in binders {
            self.uses.insert(var, Uses { count: 0, level, under_lambda: false });
        }
        if let Expr::Var(var) = expr
            && let Some(uses) = self.uses.get_mut(&var)
        {
            uses.count += 1;
            uses.under_lambda |= uses.level != level;
        }
        expr.children().for_each(|child| deep(|| self.count(child, level)));
    }

    fn value(&mut self, id: Id) -> Id {
        self.applied(id, Vec::new())
    }

    /// Simplifies `id` applied to `arguments`, which has the first last.
    fn applied(&mut self, id: Id, mut arguments: Vec<Id>) -> Id {
        deep(|| match self.tree[id] {
            Expr::Apply(function, argument) => {
                arguments.push(argument);
                self.applied(function, arguments)
            }
            Expr::Var(var) => self.variable(id, var, arguments),
            Expr::Lambda(..) if !arguments.is_empty() => self.beta(id, arguments),
            Expr::Let(var, value, body) => {
                let kept = self.bind(var, value, false);
                let body = self.applied(body, arguments);
                kept.map_or(body, |value| self.tree.rebuild(id, Expr::Let(var, value, body)))
            }
            Expr::Rec(var, value, body) => {
                self.bindings.insert(var, Binding::Loop(self.tree.parameters(value).0.len()));
                let expr = Expr::Rec(var, self.value(value), self.applied(body, arguments));
                self.tree.rebuild(id, expr)
            }
            _ if !arguments.is_empty() => {
                let head = self.value(id);
                self.call(head, &arguments)
            }
            Expr::If(test, yes, no) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.value(part));
                self.conditional(test, yes, no)
            }
            Expr::Case(list, empty, vars, full) => self.case(list, empty, vars, full),
            Expr::Seq(first, then) => {
                let (first, then) = (self.value(first), self.value(then));
                if self.is_evaluated(first) { then } else { self.tree.add(Expr::Seq(first, then)) }
            }
            expr => {
                let expr = expr.map(|child| self.value(child));
                self.tree.rebuild(id, expr)
            }
        })
    }

    fn call(&mut self, head: Id, arguments: &[Id]) -> Id {
        let arguments: Vec<_> = arguments.iter().rev().map(|&id| self.value(id)).collect();
        self.tree.apply(head, &arguments)
    }

    /// Settles what `var` stands for, and gives its value if that needs a `let`.
    fn bind(&mut self, var: Var, value: Id, under_lambda: bool) -> Option<Id> {
        let uses = self.uses[&var];
        let is_function = matches!(self.tree[value], Expr::Lambda(..));
        let may_move = is_function || !(under_lambda || uses.under_lambda);
        if uses.count == 0 || (uses.count == 1 && may_move) {
            self.bindings.insert(var, Binding::Moved(value));
            return None;
        }
        let value = self.value(value);
        let is_atom = self.tree[value].is_atom();
        self.bindings
            .insert(var, if is_atom { Binding::Moved(value) } else { Binding::Kept(value) });
        (!is_atom).then_some(value)
    }

    fn beta(&mut self, mut function: Id, mut arguments: Vec<Id>) -> Id {
        let is_partial = self.tree.parameters(function).0.len() > arguments.len();
        let mut kept = Vec::new();
        while let Expr::Lambda(var, body) = self.tree[function]
            && let Some(argument) = arguments.pop()
        {
            kept.extend(self.bind(var, argument, is_partial).map(|value| (var, value)));
            function = body;
        }
        let body = self.applied(function, arguments);
        kept.iter().rfold(body, |body, &(var, value)| self.tree.add(Expr::Let(var, value, body)))
    }

    /// The definition of `var`, if it may be copied.
    fn definition(&self, var: Var) -> Option<Id> {
        match self.bindings.get(&var) {
            Some(&Binding::Kept(value)) => Some(value),
            _ if self.globals.recursive.contains(&var) => None,
            _ => self.tree.globals.get(&var).copied(),
        }
    }

    fn arity(&self, var: Var) -> usize {
        match (self.bindings.get(&var), self.tree.globals.get(&var)) {
            (Some(&Binding::Loop(arity)), _) => arity,
            (Some(&Binding::Kept(value)), _) | (_, Some(&value)) => {
                self.tree.parameters(value).0.len()
            }
            _ => 0,
        }
    }

    fn variable(&mut self, id: Id, var: Var, arguments: Vec<Id>) -> Id {
        if let Some(&Binding::Moved(value)) = self.bindings.get(&var) {
            return self.applied(value, arguments);
        }
        match self.definition(var) {
            Some(value) if self.tree[value].is_atom() => self.applied(value, arguments),
            _ if arguments.is_empty() => id,
            _ if arguments.len() < self.arity(var) => {
                let parameters: Vec<_> =
                    (0..self.arity(var)).map(|_| self.tree.variable("argument")).collect();
                let mentions: Vec<_> =
                    parameters.iter().map(|&var| self.tree.mention(var)).collect();
                let call = self.tree.apply(id, &mentions);
                let whole = self.tree.lambda(&parameters, call);
                self.enter(whole, arguments)
            }
            Some(value) if self.is_worth_copying(var, value, &arguments) => {
                self.globals.fuel -= self.tree.size(value);
                let copy = self.tree.copy(value, &mut FxHashMap::default());
                self.enter(copy, arguments)
            }
            _ => self.call(id, &arguments),
        }
    }

    /// Applies a function whose variables have not been counted.
    fn enter(&mut self, function: Id, arguments: Vec<Id>) -> Id {
        self.count(function, 0);
        self.applied(function, arguments)
    }

    fn is_worth_copying(&self, var: Var, value: Id, arguments: &[Id]) -> bool {
        let (parameters, body) = self.tree.parameters(value);
        let is_failure = self.tree[self.tree.spine(body).0] == Expr::Rule(Rule::Fail);
        let most = if self.globals.uses.get(&var) == Some(&1) {
            SINGLE
        } else if arguments.iter().any(|&argument| self.is_known_function(argument)) {
            SPECIALISED
        } else {
            SMALL
        };
        !parameters.is_empty()
            && !is_failure
            && self.tree.size(body) <= most
            && self.tree.size(value) <= self.globals.fuel
    }

    fn is_known_function(&self, mut id: Id) -> bool {
        loop {
            id = match self.tree[id] {
                Expr::Lambda(..) => return true,
                Expr::Var(var) => match self.bindings.get(&var) {
                    Some(&Binding::Moved(value)) => value,
                    _ => return self.arity(var) > 0,
                },
                _ => return false,
            };
        }
    }

    fn is_evaluated(&self, id: Id) -> bool {
        match self.tree[id] {
            Expr::Number(_) | Expr::Rule(_) | Expr::Data(_) | Expr::Lambda(..) => true,
            Expr::Var(var) => self.lists.contains_key(&var),
            _ => matches!(self.tree.operation(id), Some((Rule::Cons, ..))),
        }
    }

    fn case(&mut self, list: Id, empty: Id, vars: [Var; 2], full: Id) -> Id {
        let list = self.value(list);
        let name = if let Expr::Var(name) = self.tree[list] { Some(name) } else { None };
        if self.tree[list] == Expr::Rule(Rule::K) {
            return self.value(empty);
        }
        if let Some((Rule::Cons, head, tail)) = self.tree.operation(list) {
            let full = self.value(full);
            let inner = self.tree.add(Expr::Let(vars[1], tail, full));
            return self.tree.add(Expr::Let(vars[0], head, inner));
        }
        if let Some(&parts) = name.and_then(|name| self.lists.get(&name)) {
            for (var, part) in vars.into_iter().zip(parts) {
                self.bindings.insert(var, Binding::Moved(self.tree.mention(part)));
            }
            return self.value(full);
        }
        let empty = self.value(empty);
        self.lists.extend(name.map(|name| (name, vars)));
        let full = self.value(full);
        name.and_then(|name| self.lists.remove(&name));
        self.tree.add(Expr::Case(list, empty, vars, full))
    }

    /// `if`, over parts that are simplified already.
    fn conditional(&mut self, test: Id, yes: Id, no: Id) -> Id {
        let truths = [Expr::Rule(Rule::K), Expr::Rule(Rule::F)];
        let expr = match self.tree[test] {
            Expr::Rule(Rule::K) => return yes,
            Expr::Rule(Rule::F) => return no,
            inner @ (Expr::If(_, a, b) | Expr::Case(_, a, _, b))
                // A branch that both `a` and `b` can lead to is written twice.
                if [yes, no].into_iter().zip(truths.into_iter().rev()).all(|(branch, other)| {
                    self.tree[branch].is_atom() || self.tree[a] == other || self.tree[b] == other
                }) =>
            {
                let [a, b] = [a, b].map(|test| deep(|| self.conditional(test, yes, no)));
                match inner {
                    Expr::Case(list, _, vars, _) => Expr::Case(list, a, vars, b),
                    Expr::If(test, ..) => Expr::If(test, a, b),
                    _ => unreachable!("it matched as one of the two"),
                }
            }
            _ => {
                let branches = [self.tree[yes], self.tree[no]];
                if let Some((rule, left, right)) = self.tree.operation(test)
                    && let Some(opposite) = opposite(rule)
                {
                    if branches == truths {
                        return test;
                    } else if branches == [truths[1], truths[0]] {
                        return self.tree.binary(opposite, left, right);
                    }
                }
                Expr::If(test, yes, no)
            }
        };
        self.tree.add(expr)
    }
}

/// The comparison that holds when `rule` does not.
pub(super) fn opposite(rule: Rule) -> Option<Rule> {
    use Rule::*;
    let mut pairs = [(Eq, Ne), (Lt, Ge), (Gt, Le)].into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    pairs.find(|&(one, _)| one == rule).map(|(_, other)| other)
}
