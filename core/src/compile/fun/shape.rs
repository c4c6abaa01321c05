//! A guess at what an expression gives, from the ends of its branches. The language has no types,
//! so the guess only ever chooses between translations that are both right.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    notation::fun::{Expr, Id, Tree, Var, deep},
    spec::Rule,
};

/// How many nodes one guess looks at.
const FUEL: u32 = 200;

/// Of two branches, the one that comes later here is believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// It stops with an error.
    Nothing,
    Unknown,
    Function,
    Truth,
    Number,
    List,
}

/// The shape of `id`. `locals` has the values of the `let`s around it.
pub(super) fn guess(tree: &Tree, locals: &FxHashMap<Var, Id>, id: Id) -> Shape {
    let (bound, open) = Default::default();
    Guess { tree, locals, bound, open, fuel: FUEL }.shape(id, Vec::new())
}

struct Guess<'a> {
    tree: &'a Tree,
    locals: &'a FxHashMap<Var, Id>,
    /// What the variables that were met on the way stand for.
    bound: FxHashMap<Var, Id>,
    /// The variables that are being looked into.
    open: FxHashSet<Var>,
    fuel: u32,
}

impl Guess<'_> {
    /// `arguments` has the first last.
    fn shape(&mut self, id: Id, mut arguments: Vec<Id>) -> Shape {
        if self.fuel == 0 {
            return Shape::Unknown;
        }
        self.fuel -= 1;
        deep(|| match self.tree[id] {
            Expr::Number(_) => Shape::Number,
            Expr::Data(_) => Shape::List,
            Expr::Rule(rule) => of_rule(rule, arguments.len()),
            Expr::Var(var) => {
                let places = [&self.bound, self.locals, &self.tree.globals];
                let Some(&value) = places.iter().find_map(|place| place.get(&var)) else {
                    return Shape::Unknown;
                };
                if !self.open.insert(var) {
                    return Shape::Nothing;
                }
                let shape = self.shape(value, arguments);
                self.open.remove(&var);
                shape
            }
            Expr::Apply(function, argument) => {
                arguments.push(argument);
                self.shape(function, arguments)
            }
            Expr::Lambda(var, body) => arguments.pop().map_or(Shape::Function, |argument| {
                self.bound.insert(var, argument);
                self.shape(body, arguments)
            }),
            Expr::Let(var, value, body) | Expr::Rec(var, value, body) => {
                self.bound.insert(var, value);
                self.shape(body, arguments)
            }
            Expr::Seq(_, body) => self.shape(body, arguments),
            Expr::If(_, a, b) | Expr::Case(_, a, _, b) => {
                self.shape(a, arguments.clone()).max(self.shape(b, arguments))
            }
        })
    }
}

fn of_rule(rule: Rule, arguments: usize) -> Shape {
    use Rule::*;
    match (rule, arguments) {
        (Fail, _) => Shape::Nothing,
        (F, 0) | (Eq | Ne | Lt | Le | Gt | Ge, 2) => Shape::Truth,
        (Add | Sub | Mul | Div | Mod, 2) => Shape::Number,
        (Cons, 2) => Shape::List,
        _ => Shape::Unknown,
    }
}
