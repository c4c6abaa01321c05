//! Leaves no local definitions that use each other, so that a back end need tie only one at a time.
//!
//! Functions that need nothing from around them become globals. Any other group becomes one
//! recursive tuple, from which each member is selected.

use rustc_hash::FxHashMap;

use crate::ir::tree::{Alternative, Core, Expr, Id, Var, deep};

pub(crate) fn knots(core: &mut Core, root: Var) {
    for var in core.survey(root).order {
        let value = untangle(core, core.globals[&var]);
        core.define(var, value);
    }
}

fn untangle(core: &mut Core, id: Id) -> Id {
    if let Expr::Rec(bindings, body) = core.expr(id).clone()
        && bindings.len() > 1
    {
        let (nothing, is_function) =
            (core.number(0), |core: &Core, id| matches!(core.expr(id), Expr::Lambda(..)));
        let group = core.add(Expr::Rec(bindings.clone(), nothing));
        if bindings.iter().all(|&(_, value)| is_function(core, value)) && core.is_closed(group) {
            bindings.iter().for_each(|&(var, value)| core.define(var, value));
            for &(var, value) in bindings.iter() {
                let value = core.map(value, untangle);
                core.define(var, value);
            }
            return deep(|| untangle(core, body));
        }
        let tied = tuple(core, &bindings, body);
        return core.map(tied, untangle);
    }
    core.map(id, untangle)
}

/// `let rec all = (let f' = f of all in .. (F, ..)) in case all of (f, ..) -> body`.
fn tuple(core: &mut Core, bindings: &[(Var, Id)], body: Id) -> Id {
    let constructor = core.data_type(&[("Group", bindings.len())])[0];
    let all = core.variable("group");
    let whole = core.mention(all);
    let open = |core: &mut Core, fields, body| {
        core.case(whole, vec![Alternative { constructor, fields, body }], None)
    };
    let (mut renamed, mut selections) = (FxHashMap::default(), Vec::new());
    for (at, &(var, _)) in bindings.iter().enumerate() {
        let (inner, fields) = (core.namesake(var), core.variables("_", bindings.len()));
        let field = core.mention(fields[at]);
        renamed.insert(var, inner);
        selections.push((inner, open(core, fields, field)));
    }
    let members: Vec<_> =
        bindings.iter().map(|&(_, value)| core.copy_to(value, None, &mut renamed)).collect();
    let members = core.construct(constructor, &members);
    let value = core.bind_all(&selections, members);
    let body = open(core, bindings.iter().map(|&(var, _)| var).collect(), body);
    core.bind_knot(all, value, body)
}
