//! Strictness: which variables are sure to be evaluated, so that they need no thunk, and which of
//! them are sure to be numbers, so that they need no cell.
//!
//! Nothing is evaluated early across an effect, or on account of a branch that fails. So a program
//! writes all that it would have. If it could fail in two ways at once, it may give either message.

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Survey, arity, is_selection};
use crate::ir::{Core, Expr, Id, Primitive, Var, deep};

/// How something is used that is sure to be evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Use {
    /// Whether it is taken for a number on every path.
    is_number: bool,
    /// Whether it is looked into on some path. What is only ever a result may be the rest of the
    /// program, with its effects, and must not be run before its time.
    is_inspected: bool,
}

const RESULT: Use = Use { is_number: false, is_inspected: false };
const INSPECTED: Use = Use { is_number: false, is_inspected: true };
const NUMBER: Use = Use { is_number: true, is_inspected: true };

type Uses = FxHashMap<Var, Use>;

/// What is to be done with the value of a parameter or of a `let`, before it is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Lazy,
    Strict,
    Number,
}

#[derive(Default)]
pub(super) struct Demands {
    /// For the parameters of globals, and the variables of `let`s.
    uses: Uses,
    /// The variables that are operands of arithmetic somewhere, or are passed to such a parameter.
    operands: FxHashSet<Var>,
    mentioned: FxHashSet<Var>,
}

impl Demands {
    pub fn new(core: &Core, survey: &Survey) -> Demands {
        let mut analysis =
            Analysis { core, survey, found: Demands::default(), tracing: FxHashSet::default() };
        survey.groups.iter().for_each(|group| analysis.group(group));
        analysis.found
    }

    pub fn of(&self, var: Var) -> Demand {
        match self.uses.get(&var) {
            Some(&NUMBER) => Demand::Number,
            Some(&INSPECTED) => Demand::Strict,
            _ => Demand::Lazy,
        }
    }

    pub fn is_operand(&self, var: Var) -> bool {
        self.operands.contains(&var)
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.mentioned.contains(&var)
    }
}

struct Analysis<'a> {
    core: &'a Core,
    survey: &'a Survey,
    found: Demands,
    /// The globals that may write to the channel for errors in the middle of an evaluation.
    tracing: FxHashSet<Var>,
}

fn both(mut first: Uses, second: Uses) -> Uses {
    for (var, new) in second {
        let old = first.entry(var).or_insert(new);
        old.is_number |= new.is_number;
        old.is_inspected |= new.is_inspected;
    }
    first
}

fn either(mut first: Uses, second: Uses) -> Uses {
    first.retain(|var, old| {
        let Some(new) = second.get(var) else { return false };
        old.is_number &= new.is_number;
        old.is_inspected |= new.is_inspected;
        true
    });
    first
}

impl Analysis<'_> {
    /// Starts from the hope that every parameter is a number, and goes on until nothing changes.
    fn group(&mut self, group: &[Var]) {
        let core = self.core;
        let values = || group.iter().map(|var| core.globals[var]);
        if values().any(|value| self.traces(value)) {
            self.tracing.extend(group);
        }
        self.found.mentioned.extend(values().flat_map(|value| core.mentions(value)));
        let hope = Use { is_number: true, is_inspected: false };
        let parameters = values().flat_map(|value| core.parameters(value).0);
        self.found.uses.extend(parameters.map(|var| (var, hope)));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let operands = self.found.operands.len();
            for (parameters, body) in values().map(|value| core.parameters(value)) {
                let uses = self.uses(body, RESULT);
                for var in parameters {
                    let Some(old) = self.found.uses.remove(&var) else { continue };
                    let new = uses.get(&var).map(|new| Use {
                        is_number: old.is_number && new.is_number,
                        is_inspected: old.is_inspected || new.is_inspected,
                    });
                    has_changed |= new != Some(old);
                    self.found.uses.extend(new.map(|new| (var, new)));
                }
            }
            has_changed |= operands < self.found.operands.len();
        }
    }

    fn traces(&self, id: Id) -> bool {
        self.core.walk(id).any(|id| match self.core.expr(id) {
            Expr::Var(var) => self.tracing.contains(var),
            other => *other == Expr::Primitive(Primitive::PutError),
        })
    }

    /// What is evaluated by `first` and then by what has the uses `rest`.
    fn then(&mut self, first: Id, wanted: Use, rest: Uses) -> Uses {
        let uses = self.uses(first, wanted);
        if !self.tracing.is_empty() && self.traces(first) { uses } else { both(uses, rest) }
    }

    /// Looks into `id`, which may never be evaluated.
    fn pass_over(&mut self, id: Id) {
        self.uses(id, RESULT);
    }

    fn note_operand(&mut self, id: Id) {
        if let Expr::Var(var) = *self.core.expr(id) {
            self.found.operands.insert(var);
        }
    }

    /// The variables that are evaluated whenever `id` is, for the use `wanted`.
    fn uses(&mut self, id: Id, wanted: Use) -> Uses {
        let core = self.core;
        deep(|| match *core.expr(id) {
            Expr::Var(var) if !core.globals.contains_key(&var) => Uses::from_iter([(var, wanted)]),
            Expr::Apply(function, argument) => self.call(id, function, argument, wanted),
            Expr::Let(var, value, body) => {
                let mut uses = self.uses(body, wanted);
                self.found.uses.remove(&var);
                let Some(own) = uses.remove(&var) else {
                    self.pass_over(value);
                    return uses;
                };
                // The second part of a `span`, made early, would keep all of the first alive.
                self.found.uses.extend((!is_selection(core, value)).then_some((var, own)));
                both(self.uses(value, own), uses)
            }
            Expr::Rec(ref bindings, body) => {
                bindings.iter().for_each(|&(_, value)| self.pass_over(value));
                self.uses(body, wanted)
            }
            Expr::Seq(first, then) => {
                let rest = self.uses(then, wanted);
                self.then(first, INSPECTED, rest)
            }
            ref case @ Expr::Case(scrutinee, ref arms, _) => {
                let rest = case.children().skip(1).map(|body| self.uses(body, wanted));
                let rest = rest.reduce(either).unwrap_or_default();
                let is_number = core.declarations.is_enumeration(arms[0].constructor);
                self.then(scrutinee, if is_number { NUMBER } else { INSPECTED }, rest)
            }
            ref other => {
                other.children().for_each(|child| self.pass_over(child));
                Uses::default()
            }
        })
    }

    /// `id` is `function` applied to `argument`.
    fn call(&mut self, id: Id, function: Id, argument: Id, wanted: Use) -> Uses {
        let (core, (head, arguments)) = (self.core, self.core.spine(id));
        let strictness: Vec<Option<Use>> = match *core.expr(head) {
            Expr::Var(var) if arity(core, var) == arguments.len() => {
                let parameters = core.parameters(core.globals[&var]).0;
                for (parameter, &argument) in parameters.iter().zip(&arguments) {
                    if self.found.is_operand(*parameter) {
                        self.note_operand(argument);
                    }
                }
                let own = parameters.iter().map(|var| self.found.uses.get(var).copied());
                own.map(|own| own.map(|own| if own == RESULT { wanted } else { own })).collect()
            }
            Expr::Primitive(primitive) if primitive.arity() == arguments.len() => {
                self.primitive(primitive, &arguments)
            }
            Expr::Constructor(_) => vec![None; arguments.len()],
            _ => {
                self.pass_over(argument);
                return self.uses(function, INSPECTED);
            }
        };
        let each = arguments.into_iter().zip(strictness).map(|(argument, own)| match own {
            Some(own) => self.uses(argument, own),
            None => {
                self.pass_over(argument);
                Uses::default()
            }
        });
        each.fold(Uses::default(), both)
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &[Id]) -> Vec<Option<Use>> {
        use Primitive::*;
        let are_numbers = match primitive.rule() {
            Some(rule) if rule.has_fallback() => self.survey.takes_numbers(self.core, arguments[0]),
            Some(rule) => rule.is_arithmetic(),
            None => true,
        };
        let positions = match primitive {
            Put | PutError => 0..1,
            PutOnce => 1..2,
            Device(device) => 0..device.operands(),
            _ => primitive.operands(),
        };
        if are_numbers || primitive.has_fallback() {
            arguments[positions.clone()].iter().for_each(|&id| self.note_operand(id));
        }
        let own = if are_numbers { NUMBER } else { INSPECTED };
        (0..arguments.len()).map(|at| positions.contains(&at).then_some(own)).collect()
    }
}
