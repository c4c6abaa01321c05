//! Makes a global of each local function that is called (Johnsson, *Lambda lifting*). The variables
//! that it used from around it become its first parameters.

use rustc_hash::FxHashMap;

use super::rewrite;
use crate::{
    compile::code::survey::free_variables,
    ir::{Core, Expr, Id, Var, deep},
};

pub(super) fn lift(core: &mut Core, root: Var) {
    let mut pass = Lifting::default();
    rewrite(core, root, |core, value| pass.visit(core, value));
}

/// For each function that has been lifted, the variables that it is now given.
#[derive(Default)]
struct Lifting(FxHashMap<Var, Vec<Var>>);

fn is_function(core: &Core, id: Id) -> bool {
    matches!(core.expr(id), Expr::Lambda(..))
}

impl Lifting {
    fn visit(&mut self, core: &mut Core, id: Id) -> Id {
        match core.expr(id).clone() {
            Expr::Var(var) if let Some(given) = self.0.get(&var) => {
                let given: Vec<_> = given.iter().map(|&var| core.mention(var)).collect();
                core.apply(id, &given)
            }
            Expr::Let(var, value, body) if is_function(core, value) => {
                let is_call = |id| matches!(core.head(id), (&Expr::Var(it), 1..) if it == var);
                if !core.walk(body).any(is_call) {
                    return core.map(id, |core, child| self.visit(core, child));
                }
                self.raise(core, &[(var, value)]);
                deep(|| self.visit(core, body))
            }
            Expr::Rec(bindings, body) => {
                let (functions, values): (Vec<_>, Vec<_>) =
                    bindings.iter().partition(|binding| is_function(core, binding.1));
                self.raise(core, &functions);
                let mut visit = |id| deep(|| self.visit(core, id));
                let values: Vec<_> = values.into_iter().map(|(var, id)| (var, visit(id))).collect();
                let body = visit(body);
                core.bind_recursive(&values, body)
            }
            _ => core.map(id, |core, child| self.visit(core, child)),
        }
    }

    /// Makes globals of `functions`, which may use each other.
    fn raise(&mut self, core: &mut Core, functions: &[(Var, Id)]) {
        let mut given = Vec::new();
        for &(_, value) in functions {
            let lifted = core.mentions(value).filter_map(|var| self.0.get(&var)).flatten();
            for &var in free_variables(core, value).iter().chain(lifted) {
                if !given.contains(&var) && functions.iter().all(|function| function.0 != var) {
                    given.push(var);
                }
            }
        }
        for &(var, value) in functions {
            self.0.insert(var, given.clone());
            core.define(var, value);
        }
        for &(var, value) in functions {
            let value = deep(|| self.visit(core, value));
            let function = core.lambda(&given, value);
            let function = core.copy(function);
            core.define(var, function);
        }
    }
}
