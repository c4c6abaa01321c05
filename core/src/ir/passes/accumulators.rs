//! Strictness: which parameters a function is sure to evaluate.
//!
//! An *accumulator* is a parameter that a tail call builds on, and that is sure to be needed, but
//! only at the end. It is evaluated at each turn, so that the loop runs in constant space.

use rustc_hash::FxHashMap;

use crate::ir::tree::{Core, Expr, Id, Var, deep};

/// A function with more nodes than this is left as it is.
const LARGEST: u32 = 2_000;

/// Parameters, by a bit for each position.
type Set = u64;

pub(super) fn accumulators(core: &mut Core, root: Var) {
    let mut strictness = Strictness::default();
    core.improve(root, |core, name, function| strictness.force(core, name, function));
}

/// Which of its parameters each function that has been seen is sure to evaluate, after its arity.
#[derive(Default)]
struct Strictness(FxHashMap<Var, (usize, Set)>);

/// A function whose tail calls to itself are being looked at.
struct Loop<'a> {
    name: Var,
    parameters: &'a [Var],
}

impl Strictness {
    /// Evaluates the accumulators at each turn, in `function` and in every local function in it.
    fn force(&mut self, core: &mut Core, name: Var, function: Id) -> Id {
        let function = self.locals(core, function);
        let (parameters, body) = core.parameters(function);
        if !(1..Set::BITS as usize).contains(&parameters.len()) || core.size(body) > LARGEST {
            return function;
        }
        let mut strict = Set::MAX;
        loop {
            self.0.insert(name, (parameters.len(), strict));
            let found = self.forced(core, &parameters, body) & strict;
            if std::mem::replace(&mut strict, found) == found {
                break;
            }
        }
        let late = self.late(core, &Loop { name, parameters: &parameters }, body, 0);
        let accumulators =
            parameters.iter().enumerate().filter(|(at, _)| strict & late & 1 << at != 0);
        let body = accumulators.fold(body, |body, (_, &var)| {
            let var = core.mention(var);
            core.seq(var, body)
        });
        core.lambda(&parameters, body)
    }

    fn locals(&mut self, core: &mut Core, id: Id) -> Id {
        let names = match *core.expr(id) {
            Expr::Let(var, ..) => vec![var],
            Expr::Rec(ref bindings, _) => bindings.iter().map(|&(var, _)| var).collect(),
            _ => Vec::new(),
        };
        // The values are the first children, in order.
        let mut names = names.into_iter();
        core.map(id, |core, child| match names.next() {
            Some(name) => self.force(core, name, child),
            None => self.locals(core, child),
        })
    }

    /// The `parameters` that are evaluated whenever `id` is. A failure counts as evaluating none,
    /// so that no other failure, and no endless loop, can take its place.
    fn forced(&self, core: &Core, parameters: &[Var], id: Id) -> Set {
        let forced = |id| deep(|| self.forced(core, parameters, id));
        let (head, arguments) = core.spine(id);
        match *core.expr(head) {
            Expr::Var(var) => match (parameters.iter().position(|&p| p == var), self.0.get(&var)) {
                (Some(at), _) => 1 << at,
                (_, Some(&(arity, strict))) if arguments.len() >= arity => {
                    let strict = (0..arity).filter(|at| strict & 1 << at != 0);
                    strict.fold(0, |set, at| set | forced(arguments[at]))
                }
                _ => 0,
            },
            Expr::Primitive(_) => core.operands(id).into_iter().fold(0, |set, id| set | forced(id)),
            Expr::Let(var, value, body) => {
                // The variable takes the next position, to learn whether its value is needed.
                let at = parameters.len() as u32;
                if at + 1 >= Set::BITS {
                    return forced(body);
                }
                let set = deep(|| self.forced(core, &[parameters, &[var]].concat(), body));
                if set & 1 << at == 0 { set } else { set ^ 1 << at | forced(value) }
            }
            Expr::Rec(_, body) => forced(body),
            Expr::Seq(first, then) => forced(first) | forced(then),
            ref case @ Expr::Case(scrutinee, ..) => {
                forced(scrutinee)
                    | case.children().skip(1).fold(Set::MAX, |set, id| set & forced(id))
            }
            _ => 0,
        }
    }

    /// The parameters for which a tail call in `id` passes work that is still undone, and that the
    /// way to the call has not evaluated. `done` are those that it has.
    fn late(&self, core: &Core, function: &Loop, id: Id, done: Set) -> Set {
        let &Loop { name, parameters } = function;
        let visit = |id, done| deep(|| self.late(core, function, id, done));
        match *core.expr(id) {
            Expr::Let(_, _, body) | Expr::Rec(_, body) => visit(body, done),
            ref choice @ (Expr::Seq(first, _) | Expr::Case(first, ..)) => {
                let done = done | self.forced(core, parameters, first);
                choice.children().skip(1).fold(0, |set, id| set | visit(id, done))
            }
            _ if *core.head(id).0 == Expr::Var(name) => {
                let builds = |&(at, argument): &(usize, Id)| {
                    let from =
                        parameters.iter().position(|&var| *core.expr(argument) == Expr::Var(var));
                    from.is_none_or(|from| from != at && done & 1 << from == 0)
                        && core.construction(argument).is_none()
                        && core.mentions(argument).any(|var| !core.globals.contains_key(&var))
                        && core.mentions(argument).all(|var| var != name)
                };
                let arguments = core.spine(id).1.into_iter().enumerate().take(parameters.len());
                arguments.filter(builds).fold(0, |set, (at, _)| set | 1 << at) & !done
            }
            _ => 0,
        }
    }
}
