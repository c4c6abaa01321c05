//! Simplifies `case` and `seq`, by what is known of the value that they evaluate.

use super::{Simplifier, join::Arms};
use crate::ir::{
    data::Constructor,
    tree::{Alternative, Core, Expr, Id, Var},
};

/// How many nodes are searched for the operand that an expression evaluates first.
const GLANCE: u32 = 4;

impl Simplifier<'_> {
    /// The constructor and the fields of the simplified `id`, if they are known.
    pub(super) fn known(&mut self, id: Id) -> Option<(Constructor, Vec<Id>)> {
        let Expr::Var(var) = *self.core.expr(id) else { return self.core.construction(id) };
        if let Some(Some((constructor, fields))) = self.evaluated.get(&var) {
            return Some((
                *constructor,
                fields.iter().map(|&var| self.core.mention(var)).collect(),
            ));
        }
        let construction = self.core.construction(self.definition(var)?);
        construction.filter(|(_, fields)| fields.iter().all(|&id| self.core.expr(id).is_atom()))
    }

    fn is_evaluated(&self, id: Id) -> bool {
        let is_value = |id| match self.core.head(id) {
            (Expr::Number(_) | Expr::Primitive(_) | Expr::Data(_) | Expr::Lambda(..), 0) => true,
            (&Expr::Constructor(each), count) => count <= self.core.declarations.fields(each),
            _ => false,
        };
        match *self.core.expr(id) {
            Expr::Var(var) => {
                self.evaluated.contains_key(&var) || self.definition(var).is_some_and(is_value)
            }
            _ => is_value(id),
        }
    }

    /// Simplifies `body` applied to `arguments`, where `scrutinee` has been evaluated to `found`.
    fn after(
        &mut self,
        scrutinee: Id,
        found: Option<(Constructor, Vec<Var>)>,
        body: Id,
        arguments: Vec<Id>,
    ) -> Id {
        let Expr::Var(var) = *self.core.expr(scrutinee) else {
            return self.applied(body, arguments);
        };
        let before = self.evaluated.insert(var, found);
        let body = self.applied(body, arguments);
        match before {
            Some(before) => self.evaluated.insert(var, before),
            None => self.evaluated.remove(&var),
        };
        body
    }

    pub(super) fn seq(&mut self, first: Id, then: Id, arguments: Vec<Id>) -> Id {
        let first = self.value(first);
        if self.is_evaluated(first) {
            return self.applied(then, arguments);
        }
        let then = self.after(first, None, then, arguments);
        match *self.core.expr(first) {
            Expr::Var(var) if starts_with(self.core, then, var, GLANCE) => then,
            _ => self.core.seq(first, then),
        }
    }

    pub(super) fn case(
        &mut self,
        scrutinee: Id,
        alternatives: &[Alternative],
        default: Option<Id>,
        mut arguments: Vec<Id>,
    ) -> Id {
        self.scrutinised = Some(self.core.spine(scrutinee).0);
        let (scrutinee, mut kept) = (self.value(scrutinee), Vec::new());
        if let Some((constructor, values)) = self.known(scrutinee)
            && self.core.declarations.are_related(constructor, alternatives[0].constructor)
        {
            let chosen = alternatives.iter().find(|each| each.constructor == constructor);
            for (&field, value) in chosen.iter().flat_map(|each| &each.fields).zip(values) {
                if self.uses[&field].count > 0 {
                    self.keep(field, value, &mut kept);
                }
            }
            let body = chosen.map(|each| each.body).or(default).expect("a `case` is exhaustive");
            let body = self.applied(body, arguments);
            return self.core.bind_all(&kept, body);
        }
        // The arguments go into every alternative, so they have to be atoms.
        if alternatives.len() > 1 || default.is_some() {
            for argument in &mut arguments {
                let value = self.value(*argument);
                *argument = self.name(value, &mut kept);
            }
        }
        let simplify = |each: &Alternative| {
            let found = Some((each.constructor, each.fields.clone()));
            let body = self.after(scrutinee, found, each.body, arguments.clone());
            Alternative { body, ..each.clone() }
        };
        let alternatives = alternatives.iter().map(simplify).collect();
        let default = default.map(|body| self.after(scrutinee, None, body, arguments));
        let case = Arms { alternatives, default }.choose(self.core, scrutinee);
        self.core.bind_all(&kept, case)
    }
}

/// Whether `id` evaluates `var` at once, so that a `seq` before it would add nothing.
fn starts_with(core: &Core, id: Id, var: Var, depth: u32) -> bool {
    let inner = |id| depth > 0 && starts_with(core, id, var, depth - 1);
    match *core.expr(id) {
        Expr::Var(other) => other == var,
        Expr::Case(first, ..) | Expr::Seq(first, _) => inner(first),
        _ => match core.operands(id)[..] {
            [first, second] if matches!(core.expr(first), Expr::Number(_)) => inner(second),
            [first, ..] => inner(first),
            [] => false,
        },
    }
}
