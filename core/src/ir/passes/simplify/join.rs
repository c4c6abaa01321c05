//! Joins a `case` to the `case` that it scrutinises, where that writes nothing large twice.
//!
//! ```text
//! if (if a then b else False) then x else y      becomes      if a then (if b then x else y) else y
//! ```

use crate::ir::{
    data::Constructor,
    tree::{Alternative, Core, Expr, Id, Var, deep},
};

/// How many of a scrutinee's ends are looked at.
const MOST_ENDS: usize = 32;

/// The alternatives of a `case`, which have been simplified.
pub(super) struct Arms {
    pub(super) alternatives: Vec<Alternative>,
    pub(super) default: Option<Id>,
}

/// The expressions in which `id` can end, if they are few. It looks `depth` `case`s deep.
fn ends(core: &Core, id: Id, depth: u32) -> Option<Vec<Id>> {
    let (mut pending, mut ends) = (vec![(id, depth)], Vec::new());
    for _ in 0..4 * MOST_ENDS {
        let Some((id, depth)) = pending.pop() else { return Some(ends) };
        match *core.expr(id) {
            Expr::Let(_, _, body) | Expr::Rec(_, body) | Expr::Seq(_, body) => {
                pending.push((body, depth));
            }
            ref case @ Expr::Case(..) if depth > 0 => {
                pending.extend(case.children().skip(1).map(|body| (body, depth - 1)));
            }
            _ if core.fails(id) => {}
            _ => ends.push(id),
        }
    }
    None
}

/// Whether `id` ends in a constructor, whichever way it goes.
pub(super) fn gives_constructors(core: &Core, id: Id) -> bool {
    ends(core, id, u32::MAX)
        .is_some_and(|ends| ends.iter().all(|&end| core.construction(end).is_some()))
}

/// Whether `id` is one constructor, under any `let`s.
pub(super) fn is_construction(core: &Core, id: Id) -> bool {
    matches!(ends(core, id, 0).as_deref(), Some(&[end]) if core.construction(end).is_some())
}

impl Arms {
    /// The `case` of the simplified `scrutinee`.
    pub(super) fn choose(&self, core: &mut Core, scrutinee: Id) -> Id {
        if let Some((constructor, values)) = self.construction(core, scrutinee) {
            let (fields, body) = self.arm(constructor);
            // A body that is written twice is an atom, and its fields may not be bound twice.
            if core.expr(body).is_atom() {
                let field = fields.iter().position(|&var| *core.expr(body) == Expr::Var(var));
                return field.map_or(body, |at| values[at]);
            }
            return core.bind_all(&Vec::from_iter(fields.iter().copied().zip(values)), body);
        }
        let expr = core.expr(scrutinee).clone();
        // How many of its children come before those in which it ends.
        let inner = match expr {
            Expr::Let(..) | Expr::Seq(..) => 1,
            Expr::Rec(ref bindings, _) => bindings.len(),
            Expr::Case(..) if [u32::MAX, 1].iter().any(|&to| self.fits(core, scrutinee, to)) => 1,
            _ if core.fails(scrutinee) => return scrutinee,
            _ => return self.plain(core, scrutinee),
        };
        let mut position = 0;
        let expr = expr.map(|child| {
            position += 1;
            if position > inner { deep(|| self.choose(core, child)) } else { child }
        });
        core.add(expr)
    }

    /// The constructor and the fields of `id`, if it is a value of the type that is expected.
    fn construction(&self, core: &Core, id: Id) -> Option<(Constructor, Vec<Id>)> {
        let expected = self.alternatives[0].constructor;
        core.construction(id).filter(|&(found, _)| core.declarations.are_related(found, expected))
    }

    /// The position of the alternative for `constructor`. The default comes last.
    fn position(&self, constructor: Constructor) -> usize {
        let found = self.alternatives.binary_search_by_key(&constructor, |each| each.constructor);
        found.unwrap_or(self.alternatives.len())
    }

    fn arm(&self, constructor: Constructor) -> (&[Var], Id) {
        match self.alternatives.get(self.position(constructor)) {
            Some(each) => (&each.fields, each.body),
            None => (&[], self.default.expect("a `case` is exhaustive")),
        }
    }

    /// Whether only atoms are written twice, if the alternatives go to each end of `scrutinee`.
    fn fits(&self, core: &Core, scrutinee: Id, depth: u32) -> bool {
        let Some(ends) = ends(core, scrutinee, depth) else { return false };
        let (mut known, mut unknown) = (vec![0; self.alternatives.len() + 1], 0);
        for end in ends {
            match self.construction(core, end) {
                Some((constructor, _)) => known[self.position(constructor)] += 1,
                None => unknown += 1,
            }
        }
        let bodies = self.alternatives.iter().map(|each| each.body).chain(self.default);
        bodies.zip(known).all(|(body, known)| known + unknown <= 1 || core.expr(body).is_atom())
    }

    fn plain(&self, core: &mut Core, scrutinee: Id) -> Id {
        if let [no, yes] = &self.alternatives[..]
            && no.constructor == Constructor::FALSE
            && let (&Expr::Primitive(test), count) = core.head(scrutinee)
            && test.is_comparison()
            && count == test.arity()
        {
            let is = |each: &Alternative, truth| *core.expr(each.body) == Expr::Constructor(truth);
            if is(no, Constructor::FALSE) && is(yes, Constructor::TRUE) {
                return scrutinee;
            }
            if is(no, Constructor::TRUE)
                && is(yes, Constructor::FALSE)
                && let Some(opposite) = test.opposite()
            {
                return core.operate(opposite, &core.spine(scrutinee).1);
            }
        }
        let renew = |each: &Alternative| {
            let mut each = each.clone();
            if core.expr(each.body).is_atom() {
                for field in &mut each.fields {
                    let old = std::mem::replace(field, core.namesake(*field));
                    if *core.expr(each.body) == Expr::Var(old) {
                        each.body = core.mention(*field);
                    }
                }
            }
            each
        };
        let alternatives = self.alternatives.iter().map(renew).collect();
        core.case(scrutinee, alternatives, self.default)
    }
}
