//! Gives every global function, constructor and primitive all of its arguments, by putting a lambda
//! round one that lacks some.
//!
//! A function that a primitive hands values to, such as a fallback, becomes a lambda too, so that
//! its body can follow in line.

use rustc_hash::FxHashMap;

use super::rewrite;
use crate::{
    compile::code::survey::{Survey, arity},
    compile::program::Aim,
    ir::{Core, Expr, Id, Primitive, Var, deep},
};

pub(super) fn saturate(core: &mut Core, root: Var, aim: Aim) {
    let survey = Survey::new(core, root);
    let mut pass = Saturation { survey, aim, operations: FxHashMap::default() };
    rewrite(core, root, |core, value| pass.visit(core, value));
}

struct Saturation {
    survey: Survey,
    aim: Aim,
    /// The function that stands for a checked primitive with a global or primitive fallback.
    operations: FxHashMap<(Primitive, Result<Var, Primitive>, usize), Var>,
}

/// The position of the argument that `primitive` hands values to, and how many those are.
fn continuation(primitive: Primitive) -> Option<(usize, usize)> {
    use Primitive::*;
    match primitive {
        _ if primitive.has_fallback() => Some((0, 2)),
        Get | GetOnce | NewRef | ReadRef | Device(_) => Some((primitive.arity() - 1, 1)),
        _ => None,
    }
}

/// `function`, as a lambda of at least `count` parameters.
fn as_lambda(core: &mut Core, function: Id, count: usize) -> Id {
    if core.parameters(function).0.len() >= count {
        return function;
    }
    if let Expr::Var(var) = core.expr(function)
        && let Some(&value) = core.globals.get(var)
        && let (parameters, body) = core.parameters(value)
        && parameters.len() == count
        && matches!(core.expr(body), Expr::Constructor(_))
    {
        return core.copy(value);
    }
    let parameters = core.variables("x", count);
    let mentions: Vec<_> = parameters.iter().map(|&var| core.mention(var)).collect();
    let call = core.apply(function, &mentions);
    core.lambda(&parameters, call)
}

impl Saturation {
    fn visit(&mut self, core: &mut Core, id: Id) -> Id {
        let (mut head, mut arguments) = core.spine(id);
        let wanted = match *core.expr(head) {
            Expr::Var(var) => arity(core, var),
            Expr::Constructor(constructor) => core.declarations.fields(constructor),
            Expr::Primitive(primitive) => primitive.arity(),
            _ => 0,
        };
        if arguments.len() < wanted {
            let mut shared = Vec::new();
            for argument in &mut arguments {
                if !core.expr(*argument).is_atom() {
                    let var = core.variable("argument");
                    shared.push((var, std::mem::replace(argument, core.mention(var))));
                }
            }
            let part = core.apply(head, &arguments);
            let parameters = core.variables("x", wanted - arguments.len());
            let mentions: Vec<_> = parameters.iter().map(|&var| core.mention(var)).collect();
            let call = core.apply(part, &mentions);
            let function = core.lambda(&parameters, call);
            let whole = core.bind_all(&shared, function);
            return deep(|| self.visit(core, whole));
        }
        if let Expr::Primitive(primitive) = *core.expr(head)
            && let Some((at, count)) = continuation(primitive)
        {
            match self.operation(core, primitive, arguments[0]) {
                Some(call) => (head, _) = (call, arguments.remove(0)),
                None => arguments[at] = as_lambda(core, arguments[at], count),
            }
        }
        let head = core.map(head, |core, child| match core.expr(head) {
            Expr::Apply(..) => child,
            _ => self.visit(core, child),
        });
        let arguments: Vec<_> = arguments.iter().map(|&id| deep(|| self.visit(core, id))).collect();
        core.apply(head, &arguments)
    }

    /// To save bytes, arithmetic that may meet more than numbers is written once, as a function.
    fn operation(&mut self, core: &mut Core, primitive: Primitive, fallback: Id) -> Option<Id> {
        let (head, given) = core.spine(fallback);
        let name = match *core.expr(head) {
            Expr::Var(var) if core.globals.contains_key(&var) => Ok(var),
            Expr::Primitive(primitive) => Err(primitive),
            _ => return None,
        };
        let is_worthwhile = self.aim == Aim::Size
            && primitive.has_fallback()
            && given.iter().all(|&id| matches!(core.expr(id), Expr::Data(_) | Expr::Var(_)))
            && !self.survey.takes_numbers(core, fallback);
        if !is_worthwhile {
            return None;
        }
        let key = (primitive, name, given.len());
        let operation = *self.operations.entry(key).or_insert_with(|| {
            let (var, parameters) =
                (core.variable(primitive.name()), core.variables("x", key.2 + 2));
            let mentions: Vec<_> = parameters.iter().map(|&var| core.mention(var)).collect();
            let fallback = core.apply(head, &mentions[..key.2]);
            let fallback = as_lambda(core, fallback, 2);
            let body = core.operate(primitive, &[fallback, mentions[key.2], mentions[key.2 + 1]]);
            let function = core.lambda(&parameters, body);
            core.define(var, function);
            var
        });
        Some(core.call(operation, &given))
    }
}
