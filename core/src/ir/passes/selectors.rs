//! Binds the selections from a pair right beside the pair itself.
//!
//! ```text
//! let p = span f xs in first p : g (second p)
//! let p = span f xs in let a = first p in let b = second p in a : g b
//! ```
//!
//! In the first form, the work `g (second p)` holds all of `p`, and so every item of `first p` that
//! has been passed. In the second it holds the cell `second p`, which the collector replaces by the
//! field as soon as the pair has been built (Wadler, *Fixing some space leaks with a garbage
//! collector*).

use rustc_hash::FxHashMap;

use crate::ir::{
    primitive::Primitive,
    tree::{Core, Expr, Id, Var, deep},
};

const SELECTORS: [Primitive; 2] = [Primitive::First, Primitive::Second];

pub(super) fn selectors(core: &mut Core, root: Var) {
    core.improve(root, |core, _, value| {
        let mut pass = Selections::default();
        core.mentions(value).for_each(|var| *pass.uses.entry(var).or_default() += 1);
        pass.share(core, value)
    });
}

#[derive(Default)]
struct Selections {
    uses: FxHashMap<Var, u32>,
    /// For each `let` around this place whose variable is shared, the names of its fields so far.
    fields: FxHashMap<Var, [Option<Var>; 2]>,
}

impl Selections {
    fn share(&mut self, core: &mut Core, id: Id) -> Id {
        match *core.expr(id) {
            Expr::Let(pair, value, body) if self.uses.get(&pair) > Some(&1) => {
                let value = deep(|| self.share(core, value));
                self.fields.insert(pair, [None; 2]);
                let mut body = deep(|| self.share(core, body));
                for (field, selector) in self.fields[&pair].into_iter().zip(SELECTORS) {
                    if let Some(field) = field {
                        let whole = core.mention(pair);
                        let selection = core.operate(selector, &[whole]);
                        body = core.bind(field, selection, body);
                    }
                }
                return core.bind(pair, value, body);
            }
            Expr::Apply(function, argument) => {
                if let (Expr::Primitive(used), Expr::Var(pair)) =
                    (core.expr(function), core.expr(argument))
                    && let Some(at) = SELECTORS.iter().position(|selector| selector == used)
                    && let Some(fields) = self.fields.get_mut(pair)
                {
                    let field = *fields[at].get_or_insert_with(|| core.variable("field"));
                    return core.mention(field);
                }
            }
            _ => {}
        }
        core.map(id, |core, child| self.share(core, child))
    }
}
