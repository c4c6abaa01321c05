//! Inlining, and the rewrites that it opens up. It unrolls no recursion.
//!
//! One pass first counts how each variable is used, and then rebuilds the expression:
//!
//! - A value that is used once moves to its use, unless that would repeat its work.
//! - A small function, or one that is called once, is copied into its call. So is a loop that is
//!   given a known function, which makes `filter (\x -> ..)` a loop with the test inside it.
//! - A known function that lacks arguments becomes a lambda, so every call of it is whole.
//! - A primitive whose operands are written out is replaced by its result.
//! - A `case` of a known constructor is its alternative, and a `case` of a `case` is one `case`.

mod case;
mod join;

use rustc_hash::FxHashMap;

use crate::{
    ir::{
        data::Constructor,
        primitive::Primitive,
        survey::Survey,
        tree::{Core, Expr, Id, Var, deep},
    },
    spec::Answer,
};

/// The most nodes in the body of a function that is copied into any call.
const SMALL: u32 = 12;
/// The same for a call that is given only constants, or whose result a `case` can take apart.
const FOLDED: u32 = 24;
/// The same for a call that is given only constants, and starts by testing them.
const TESTED: u32 = 60;
/// The same for a call that is given a known function.
const SPECIALISED: u32 = 40;
/// The same for a function's only call.
const SINGLE: u32 = 400;
/// The most nodes in a constructor whose fields are given names, so that a `case` can use them.
const OPENED: u32 = 30;
/// The most times that a program is simplified.
const ROUNDS: usize = 8;
/// How many nodes inlining may copy, beyond the size of the program.
const SPARE_FUEL: u32 = 20_000;

/// Simplifies until nothing changes.
pub(super) fn simplify(core: &mut Core, root: Var) {
    let size = |core: &Core| -> u32 {
        core.survey(root).order.iter().map(|var| core.size(core.globals[var])).sum()
    };
    let mut before = size(core);
    let mut fuel = before + SPARE_FUEL;
    for _ in 0..ROUNDS {
        let given = fuel;
        round(core, root, &mut fuel);
        if std::mem::replace(&mut before, size(core)) == before && fuel == given {
            break;
        }
    }
}

/// Simplifies once, and inlines no function. That clears away a front end's own `let`s, which would
/// hide the loops from other passes.
pub(super) fn tidy(core: &mut Core, root: Var) {
    round(core, root, &mut 0);
}

/// Simplifies each global once. `fuel` is how many more nodes may be copied.
fn round(core: &mut Core, root: Var, fuel: &mut u32) {
    let mut survey = core.survey(root);
    for var in std::mem::take(&mut survey.order) {
        let value = core.globals[&var];
        if !core.is_shallow(value) {
            continue;
        }
        let (uses, bindings, evaluated, scrutinised) = Default::default();
        let survey = &mut survey;
        let mut pass = Simplifier { core, survey, fuel, uses, bindings, evaluated, scrutinised };
        pass.count(value, 0);
        let (value, mut parts) = (pass.value(value), Vec::new());
        let value = pass.expose(value, &mut parts);
        parts.into_iter().chain([(var, value)]).for_each(|(var, value)| core.define(var, value));
    }
}

#[derive(Clone, Copy)]
struct Uses {
    count: u32,
    /// How many lambdas are around the binder.
    level: u32,
    under_lambda: bool,
}

#[derive(Clone, Copy)]
enum Binding {
    /// The variable stands for this, which is simplified where it is used.
    Moved(Id),
    /// The variable stays, and has this value.
    Kept(Id),
    /// The variable stays, and is a recursive function of so many parameters.
    Loop(usize),
}

struct Simplifier<'a> {
    core: &'a mut Core,
    survey: &'a mut Survey,
    fuel: &'a mut u32,
    uses: FxHashMap<Var, Uses>,
    bindings: FxHashMap<Var, Binding>,
    /// The variables that have been evaluated on the way to this place, and what each was found to
    /// be, if it was taken apart.
    evaluated: FxHashMap<Var, Option<(Constructor, Vec<Var>)>>,
    /// The head of the scrutinee that was last met.
    scrutinised: Option<Id>,
}

impl Simplifier<'_> {
    fn count(&mut self, id: Id, mut level: u32) {
        let (parameters, body) = self.core.parameters(id);
        level += u32::from(!parameters.is_empty());
        let expr = self.core.expr(body).clone();
        let mut declare =
            |var| _ = self.uses.insert(var, Uses { count: 0, level, under_lambda: false });
        parameters.into_iter().for_each(&mut declare);
        expr.binders(declare);
        if let Expr::Var(var) = expr
            && let Some(uses) = self.uses.get_mut(&var)
        {
            uses.count += 1;
            uses.under_lambda |= uses.level != level;
        }
        expr.children().for_each(|child| deep(|| self.count(child, level)));
    }

    fn value(&mut self, id: Id) -> Id {
        self.applied(id, Vec::new())
    }

    /// Simplifies `id` applied to `arguments`, which has the first last.
    fn applied(&mut self, id: Id, mut arguments: Vec<Id>) -> Id {
        deep(|| match self.core.expr(id).clone() {
            Expr::Apply(function, argument) => {
                arguments.push(argument);
                self.applied(function, arguments)
            }
            Expr::Var(var) => self.variable(id, var, arguments),
            Expr::Primitive(primitive) => self.primitive(id, primitive, arguments),
            Expr::Lambda(..) if !arguments.is_empty() => self.beta(id, arguments),
            Expr::Lambda(var, body) => {
                let body = self.value(body);
                self.core.rebuild(id, Expr::Lambda(var, body))
            }
            Expr::Let(var, value, body) => {
                let mut kept = Vec::new();
                self.bind(var, value, false, &mut kept);
                let body = self.applied(body, arguments);
                self.core.bind_all(&kept, body)
            }
            Expr::Rec(bindings, body) => {
                for &(var, value) in bindings.iter() {
                    self.bindings.insert(var, Binding::Loop(self.core.parameters(value).0.len()));
                }
                let bindings = bindings.iter().map(|&(var, id)| (var, self.value(id))).collect();
                let body = self.applied(body, arguments);
                self.core.rebuild(id, Expr::Rec(bindings, body))
            }
            Expr::Seq(first, then) => self.seq(first, then, arguments),
            Expr::Case(scrutinee, alternatives, default) => {
                self.case(scrutinee, &alternatives, default, arguments)
            }
            Expr::Number(_) | Expr::Constructor(_) | Expr::Data(_) => self.call(id, &arguments),
        })
    }

    fn call(&mut self, head: Id, arguments: &[Id]) -> Id {
        let arguments: Vec<_> = arguments.iter().rev().map(|&id| self.value(id)).collect();
        self.core.apply(head, &arguments)
    }

    fn primitive(&mut self, id: Id, primitive: Primitive, mut arguments: Vec<Id>) -> Id {
        let Some(spare) = arguments.len().checked_sub(primitive.arity()) else {
            return self.call(id, &arguments);
        };
        let own = arguments.split_off(spare);
        if primitive == Primitive::Seq {
            return self.seq(own[1], own[0], arguments);
        }
        let whole = self.call(id, &own);
        let result = self.fold(primitive, &self.core.operands(whole));
        self.call(result.unwrap_or(whole), &arguments)
    }

    /// The result of `primitive`, if its `operands` tell it.
    fn fold(&mut self, primitive: Primitive, operands: &[Id]) -> Option<Id> {
        if let [pair] = *operands {
            let (_, fields) = self.known(pair).filter(|(_, fields)| fields.len() == 2)?;
            return Some(fields[usize::from(primitive == Primitive::Second)]);
        }
        let number = |&id| match *self.core.expr(id) {
            Expr::Number(number) => Some(number.cast_unsigned()),
            _ => None,
        };
        let [a, b] = [number(operands.first()?)?, number(operands.get(1)?)?];
        match primitive.rule()?.calculate([a, b, 0, 0, 0, 0])? {
            Answer::Number(number) => Some(self.core.number(number.cast_signed())),
            Answer::Truth(truth) => Some(self.core.truth(truth)),
            _ => None,
        }
    }

    /// Settles what `var` stands for, and adds to `kept` the `let`s that this needs.
    fn bind(&mut self, var: Var, value: Id, under_lambda: bool, kept: &mut Vec<(Var, Id)>) {
        let uses = self.uses[&var];
        let is_function = matches!(self.core.expr(value), Expr::Lambda(..));
        let may_move = is_function || !(under_lambda || uses.under_lambda);
        if uses.count == 0 || (uses.count == 1 && may_move) {
            self.bindings.insert(var, Binding::Moved(value));
        } else {
            let value = self.value(value);
            self.keep(var, value, kept);
        }
    }

    /// The same for a value that has been simplified, and so cannot move unless it is an atom.
    fn keep(&mut self, var: Var, value: Id, kept: &mut Vec<(Var, Id)>) {
        if self.core.expr(value).is_atom() {
            self.bindings.insert(var, Binding::Moved(value));
        } else {
            let value = self.expose(value, kept);
            self.bindings.insert(var, Binding::Kept(value));
            kept.push((var, value));
        }
    }

    /// An atom for the simplified `value`.
    fn name(&mut self, value: Id, kept: &mut Vec<(Var, Id)>) -> Id {
        if self.core.expr(value).is_atom() {
            return value;
        }
        let var = self.core.variable("part");
        self.keep(var, value, kept);
        self.core.mention(var)
    }

    /// Moves to `kept` whatever hides that `value` is a function, or a constructor with atoms for
    /// fields.
    fn expose(&mut self, value: Id, kept: &mut Vec<(Var, Id)>) -> Id {
        let (mut inner, mut around) = (value, Vec::new());
        while let Expr::Let(var, value, body) = *self.core.expr(inner) {
            around.push((var, value));
            inner = body;
        }
        let construction =
            self.core.construction(inner).filter(|_| self.core.size(inner) <= OPENED);
        if construction.is_none() && !matches!(self.core.expr(inner), Expr::Lambda(..)) {
            return value;
        }
        kept.extend(around);
        let Some((constructor, fields)) = construction else { return inner };
        let fields: Vec<_> = fields.into_iter().map(|field| self.name(field, kept)).collect();
        self.core.construct(constructor, &fields)
    }

    fn beta(&mut self, mut function: Id, mut arguments: Vec<Id>) -> Id {
        let is_partial = self.core.parameters(function).0.len() > arguments.len();
        let mut kept = Vec::new();
        while let Expr::Lambda(var, body) = *self.core.expr(function)
            && let Some(argument) = arguments.pop()
        {
            self.bind(var, argument, is_partial, &mut kept);
            function = body;
        }
        let body = self.applied(function, arguments);
        self.core.bind_all(&kept, body)
    }

    /// The definition of `var`, if it may be copied.
    fn definition(&self, var: Var) -> Option<Id> {
        match self.bindings.get(&var) {
            Some(&Binding::Kept(value)) => Some(value),
            _ if self.survey.recursive.contains(&var) => None,
            _ => self.core.globals.get(&var).copied(),
        }
    }

    fn arity(&self, var: Var) -> usize {
        match (self.bindings.get(&var), self.core.globals.get(&var)) {
            (Some(&Binding::Loop(arity)), _) => arity,
            (Some(&Binding::Kept(value)), _) | (_, Some(&value)) => {
                self.core.parameters(value).0.len()
            }
            _ => 0,
        }
    }

    fn variable(&mut self, id: Id, var: Var, arguments: Vec<Id>) -> Id {
        if let Some(&Binding::Moved(value)) = self.bindings.get(&var) {
            return self.applied(value, arguments);
        }
        match self.definition(var) {
            Some(value)
                if self.core.expr(value).is_atom()
                    || (self.core.is_trivial(value) && !arguments.is_empty()) =>
            {
                let copy = self.copy(id, var, value);
                self.applied(copy, arguments)
            }
            _ if arguments.is_empty() => id,
            _ if arguments.len() < self.arity(var) => {
                let parameters = self.core.variables("argument", self.arity(var));
                let mentions: Vec<_> =
                    parameters.iter().map(|&var| self.core.mention(var)).collect();
                let call = self.core.apply(id, &mentions);
                let whole = self.core.lambda(&parameters, call);
                self.enter(whole, arguments)
            }
            Some(value) if self.is_worth_copying(id, var, value, &arguments) => {
                *self.fuel -= self.core.size(value);
                let copy = self.copy(id, var, value);
                self.enter(copy, arguments)
            }
            _ => self.call(id, &arguments),
        }
    }

    /// `value`, the definition of `var`, for use in place of `mention`.
    fn copy(&mut self, mention: Id, var: Var, value: Id) -> Id {
        // Unless this was its last use, whatever it mentions is now mentioned once more.
        let uses = &mut self.survey.uses;
        if uses.get_mut(&var).map(|left| std::mem::replace(left, left.saturating_sub(1))) != Some(1)
        {
            self.core.mentions(value).for_each(|used| _ = uses.entry(used).and_modify(|n| *n += 1));
        }
        // What a global lacks in places, it takes from its mention.
        let place = self.core.place(mention).filter(|_| self.core.globals.contains_key(&var));
        self.core.copy_to(value, place, &mut FxHashMap::default())
    }

    /// Applies a function whose variables have not been counted.
    fn enter(&mut self, function: Id, arguments: Vec<Id>) -> Id {
        self.count(function, 0);
        self.applied(function, arguments)
    }

    fn is_worth_copying(&self, mention: Id, var: Var, value: Id, arguments: &[Id]) -> bool {
        let (parameters, body) = self.core.parameters(value);
        let size = self.core.size(body);
        let arguments = || arguments.iter().map(|&argument| self.resolve(argument));
        let are_constants = || arguments().all(|id| matches!(self.core.expr(id), Expr::Number(_)));
        let is_tested = || match *self.core.expr(body) {
            Expr::Case(test, ..) => self.core.operands(test).len() == 2 && are_constants(),
            _ => false,
        };
        let is_folded = || {
            are_constants()
                || join::is_construction(self.core, body)
                || (self.scrutinised == Some(mention) && join::gives_constructors(self.core, body))
        };
        let is_specialised = || {
            let mut given = parameters.iter().zip(arguments().rev());
            given.any(|(&var, id)| self.is_known_function(id) && gains_from(self.core, body, var))
        };
        let is_small_enough = size <= SMALL
            || (size <= FOLDED && is_folded())
            || (size <= TESTED && is_tested())
            || (size <= SPECIALISED && is_specialised())
            || (size <= SINGLE && self.survey.uses.get(&var) == Some(&1));
        is_small_enough
            && !parameters.is_empty()
            && self.core.size(value) <= *self.fuel
            && !self.core.fails(body)
    }

    /// What `id` stands for, if it is a variable whose value has moved.
    fn resolve(&self, mut id: Id) -> Id {
        while let Expr::Var(var) = self.core.expr(id)
            && let Some(&Binding::Moved(value)) = self.bindings.get(var)
        {
            id = value;
        }
        id
    }

    fn is_known_function(&self, id: Id) -> bool {
        match self.core.head(id) {
            (Expr::Lambda(..), 0) => true,
            (Expr::Primitive(primitive), count) => count < primitive.arity(),
            (&Expr::Var(var), 0) => {
                let is_trivial = |value| {
                    matches!(self.core.head(value).0, Expr::Primitive(_))
                        && self.core.is_trivial(value)
                };
                self.arity(var) > 0 || self.definition(var).is_some_and(is_trivial)
            }
            _ => false,
        }
    }
}

/// Whether a copy of `body` is the better for knowing the function `parameter`. A loop is, only if it
/// uses that at each turn.
fn gains_from(core: &Core, body: Id, parameter: Var) -> bool {
    let loops = core.walk(body).filter_map(|id| match core.expr(id) {
        Expr::Rec(bindings, _) => Some(bindings[0].1),
        _ => None,
    });
    let uses: Vec<_> = loops.map(|id| core.mentions(id).any(|var| var == parameter)).collect();
    uses.is_empty() || uses.contains(&true)
}
