//! Two rewrites of functions that call themselves.
//!
//! A *static* parameter is passed on unchanged by every such call. It is bound once, outside a
//! local loop, and is not routed again at each turn:
//!
//! ```text
//! map f xs = .. map f rest ..      becomes      map f xs = let go xs = .. go rest .. in go xs
//! ```
//!
//! An *accumulator* is a parameter that a tail call builds on, and that is sure to be needed, but
//! only at the end. It is evaluated at each turn, so that the loop runs in constant space.

use rustc_hash::FxHashMap;

use crate::{
    notation::fun::{Expr, Id, Tree, Var, deep},
    spec::Rule,
};

/// A function with more nodes than this is left as it is.
const LARGEST: u32 = 2_000;

/// Parameters, by a bit for each place.
type Set = u64;

/// The parameters and the body of `function`, if it is one that is worth a look.
fn open(tree: &Tree, function: Id) -> Option<(Vec<Var>, Id)> {
    let (parameters, body) = tree.parameters(function);
    let fits = (1..Set::BITS as usize).contains(&parameters.len()) && tree.size(body) <= LARGEST;
    fits.then_some((parameters, body))
}

/// The arguments of each use of `name`.
fn calls(tree: &Tree, name: Var, body: Id) -> Vec<Vec<Id>> {
    let (mut pending, mut calls) = (vec![body], Vec::new());
    while let Some(id) = pending.pop() {
        let (head, arguments) = tree.spine(id);
        pending.extend(tree[head].children().chain(arguments.iter().copied()));
        if tree[head] == Expr::Var(name) {
            calls.push(arguments);
        }
    }
    calls
}

/// Takes the static parameters out of the loop, in `function` and in every local function in it.
pub(super) fn bind_static(tree: &mut Tree, name: Var, function: Id) -> Id {
    fn locals(tree: &mut Tree, id: Id) -> Id {
        let id = tree.map(id, locals);
        let Expr::Rec(name, function, body) = tree[id] else { return id };
        split(tree, name, function).map_or(id, |outer| tree.add(Expr::Let(name, outer, body)))
    }
    let function = locals(tree, function);
    split(tree, name, function).unwrap_or(function)
}

fn split(tree: &mut Tree, name: Var, function: Id) -> Option<Id> {
    let (parameters, body) = open(tree, function)?;
    let calls = calls(tree, name, body);
    let is_static = |(place, &var): (usize, &Var)| {
        calls
            .iter()
            .all(|call| call.len() >= parameters.len() && tree[call[place]] == Expr::Var(var))
    };
    let statics: Vec<bool> = parameters.iter().enumerate().map(is_static).collect();
    if !statics.contains(&true) || !statics.contains(&false) {
        return None;
    }
    let go = tree.variable(tree.name(name));
    let body = redirect(tree, body, name, go, &statics);
    let (mut outer, mut inner, mut first) = (parameters.clone(), Vec::new(), Vec::new());
    for (var, _) in outer.iter_mut().zip(&statics).filter(|(_, is_static)| !**is_static) {
        inner.push(*var);
        *var = tree.variable(tree.name(*var));
        first.push(tree.mention(*var));
    }
    let (looping, entry) = (tree.lambda(&inner, body), tree.mention(go));
    let start = tree.apply(entry, &first);
    let body = tree.add(Expr::Rec(go, looping, start));
    Some(tree.lambda(&outer, body))
}

/// Turns each call of `name` into one of `go`, without the static arguments.
fn redirect(tree: &mut Tree, id: Id, name: Var, go: Var, statics: &[bool]) -> Id {
    let (head, arguments) = tree.spine(id);
    let is_call = tree[head] == Expr::Var(name);
    let visit = |tree: &mut Tree, id| deep(|| redirect(tree, id, name, go, statics));
    let head = if is_call { tree.mention(go) } else { tree.map(head, visit) };
    let kept = arguments.iter().enumerate();
    let kept = kept.filter(|&(place, _)| !is_call || statics.get(place) != Some(&true));
    let arguments: Vec<_> = kept.map(|(_, &argument)| visit(tree, argument)).collect();
    tree.apply(head, &arguments)
}

/// Which of its parameters each function that has been seen is sure to evaluate, after its arity.
#[derive(Default)]
pub(super) struct Strictness(FxHashMap<Var, (usize, Set)>);

impl Strictness {
    /// Evaluates the accumulators at each turn, in `function` and in every local function in it.
    pub(super) fn force(&mut self, tree: &mut Tree, name: Var, function: Id) -> Id {
        let function = self.locals(tree, function);
        let Some((parameters, body)) = open(tree, function) else { return function };
        let mut strict = Set::MAX;
        loop {
            self.0.insert(name, (parameters.len(), strict));
            let found = self.forced(tree, &parameters, body) & strict;
            if std::mem::replace(&mut strict, found) == found {
                break;
            }
        }
        let mut late = 0;
        self.tail_calls(tree, name, &parameters, body, 0, &mut late);
        let accumulators =
            parameters.iter().enumerate().filter(|(at, _)| strict & late & 1 << at != 0);
        let body = accumulators.fold(body, |body, (_, &var)| {
            let var = tree.mention(var);
            tree.add(Expr::Seq(var, body))
        });
        tree.lambda(&parameters, body)
    }

    fn locals(&mut self, tree: &mut Tree, id: Id) -> Id {
        let (Expr::Let(var, value, _) | Expr::Rec(var, value, _)) = tree[id] else {
            return tree.map(id, |tree, child| self.locals(tree, child));
        };
        tree.map(id, |tree, child| match child == value {
            true => self.force(tree, var, value),
            false => self.locals(tree, child),
        })
    }

    /// The `parameters` that are evaluated whenever `id` is. An error counts as evaluating none.
    fn forced(&self, tree: &Tree, parameters: &[Var], id: Id) -> Set {
        use Rule::*;
        let forced = |id| deep(|| self.forced(tree, parameters, id));
        let (head, arguments) = tree.spine(id);
        let among = |strict: Set| {
            let places = arguments.iter().zip(0..Set::BITS).filter(|(_, at)| strict & 1 << at != 0);
            places.fold(0, |set, (&argument, _)| set | forced(argument))
        };
        match tree[head] {
            Expr::Var(var) => match (parameters.iter().position(|&p| p == var), self.0.get(&var)) {
                (Some(place), _) => 1 << place,
                (_, Some(&(arity, strict))) if arguments.len() >= arity => {
                    among(strict & !(Set::MAX << arity))
                }
                _ => 0,
            },
            Expr::Rule(Add | Sub | Mul | Div | Mod | Eq | Ne | Lt | Le | Gt | Ge)
                if arguments.len() == 2 =>
            {
                among(0b11)
            }
            Expr::Let(var, value, body) => {
                // The variable takes the next place, to learn whether its value is needed.
                let place = parameters.len() as u32;
                if place + 1 >= Set::BITS {
                    return forced(body);
                }
                let set = deep(|| self.forced(tree, &[parameters, &[var]].concat(), body));
                if set & 1 << place == 0 { set } else { set ^ 1 << place | forced(value) }
            }
            Expr::Rec(_, _, body) => forced(body),
            Expr::Seq(first, then) => forced(first) | forced(then),
            Expr::If(test, a, b) | Expr::Case(test, a, _, b) => {
                forced(test) | forced(a) & forced(b)
            }
            _ => 0,
        }
    }

    /// Adds to `late` each parameter for which a tail call passes work that is still undone, and
    /// that the way to the call has not evaluated. `done` are those that it has.
    fn tail_calls(
        &self,
        tree: &Tree,
        name: Var,
        parameters: &[Var],
        id: Id,
        done: Set,
        late: &mut Set,
    ) {
        let mut visit = |id, done| deep(|| self.tail_calls(tree, name, parameters, id, done, late));
        match tree[id] {
            Expr::Let(_, _, body) | Expr::Rec(_, _, body) => visit(body, done),
            Expr::Seq(first, then) => visit(then, done | self.forced(tree, parameters, first)),
            Expr::If(test, a, b) | Expr::Case(test, a, _, b) => {
                let done = done | self.forced(tree, parameters, test);
                visit(a, done);
                visit(b, done);
            }
            _ => {
                let (head, arguments) = tree.spine(id);
                if tree[head] != Expr::Var(name) {
                    return;
                }
                for (place, &argument) in arguments.iter().enumerate().take(parameters.len()) {
                    let from = parameters.iter().position(|&var| tree[argument] == Expr::Var(var));
                    let builds = from.is_none_or(|from| from != place && done & 1 << from == 0)
                        && !matches!(tree.operation(argument), Some((Rule::Cons, ..)))
                        && tree.mentions(argument).any(|var| !tree.globals.contains_key(&var))
                        && tree.mentions(argument).all(|var| var != name);
                    if builds && done & 1 << place == 0 {
                        *late |= 1 << place;
                    }
                }
            }
        }
    }
}
