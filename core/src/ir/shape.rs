//! A guess at what an expression gives, from the ends of its branches. Core has no types, so the
//! guess only ever chooses between translations that are both right.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    data::Constructor,
    primitive::Primitive,
    tree::{Core, Expr, Id, Var, deep},
};

/// How many nodes one guess looks at.
const FUEL: u32 = 200;

/// Of two branches, the one that comes later here is believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    /// It stops with an error.
    Nothing,
    Unknown,
    /// A number or a truth.
    Small,
    Structure,
}

/// Whether the value of `id` seems to keep nothing else alive. `locals` has the values of the `let`s
/// around it.
pub(crate) fn seems_small(core: &Core, locals: &FxHashMap<Var, Id>, id: Id) -> bool {
    let (bound, open) = Default::default();
    let shape = Guess { core, locals, bound, open, fuel: FUEL }.shape(id, Vec::new());
    matches!(shape, Shape::Nothing | Shape::Small)
}

struct Guess<'a> {
    core: &'a Core,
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
        deep(|| match *self.core.expr(id) {
            Expr::Number(_) | Expr::Constructor(Constructor::FALSE | Constructor::TRUE) => {
                Shape::Small
            }
            Expr::Constructor(_) if arguments.is_empty() => Shape::Unknown,
            Expr::Data(_) | Expr::Constructor(_) => Shape::Structure,
            Expr::Primitive(Primitive::Announce) => Shape::Nothing,
            Expr::Primitive(primitive)
                if primitive.operands().len() == 2 && arguments.len() == primitive.arity() =>
            {
                Shape::Small
            }
            Expr::Primitive(_) => Shape::Unknown,
            Expr::Var(var) => {
                let places = [&self.bound, self.locals, &self.core.globals];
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
            Expr::Lambda(var, body) => arguments.pop().map_or(Shape::Unknown, |argument| {
                self.bound.insert(var, argument);
                self.shape(body, arguments)
            }),
            Expr::Let(var, value, body) => {
                self.bound.insert(var, value);
                self.shape(body, arguments)
            }
            Expr::Rec(ref bindings, body) => {
                self.bound.extend(bindings.iter().copied());
                self.shape(body, arguments)
            }
            ref choice @ (Expr::Seq(..) | Expr::Case(..)) => {
                let shapes =
                    choice.children().skip(1).map(|end| self.shape(end, arguments.clone()));
                shapes.fold(Shape::Nothing, Shape::max)
            }
        })
    }
}
