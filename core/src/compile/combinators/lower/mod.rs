//! From Core to lambda terms over the machine's rules.
//!
//! A `case` applies its value to its alternatives, and a local recursion is tied by `knot`. A local
//! definition that has no free variables becomes a global.
//!
//! Bracket abstraction shares any part of a function that does not mention its parameters. In
//! `f n = take n (from 1)`, all calls of `f` would share one `from 1`. For arithmetic that saves work,
//! but here it would keep the whole list for as long as `f` lives. So such a call is *pinned*: we pretend
//! that it mentions a variable of the function, and it is then made afresh at each call.

mod choice;
mod operands;

use rustc_hash::FxHashMap;

use super::{
    code::{ALWAYS, Apply, Chance, Code, Form, Term},
    represent,
    search::check_work,
};
use crate::{
    Result,
    ir::{Core, Expr, Id, Primitive, Var, deep, seems_small},
    spec::Rule,
};

/// How many times a local function is taken to be called, each time that it is made.
const TURNS: f32 = 6.0;

/// For each function that takes its parameters in another order: which comes first, second, ...
pub(super) type Orders = FxHashMap<Var, Vec<usize>>;

/// The lambda that is being lowered.
#[derive(Clone, Copy)]
struct Function {
    /// The variable to which a call is pinned if it mentions none of the function's own. There is none
    /// outside every lambda, where a call is made only once anyway.
    spare: Option<Var>,
    name: Option<Var>,
    /// A guess at how many times the body runs, which grows with the depth of the lambda.
    rate: f32,
}

#[derive(Clone, Copy)]
struct Local {
    /// An inner variable's is higher.
    level: usize,
    /// The function on whose parameters it depends.
    owner: Option<Var>,
}

pub(super) struct Lowering<'a> {
    core: &'a mut Core,
    pub(super) code: Code,
    pub(super) orders: Orders,
    /// The variables that lowering has added, by the node that needs them. A global is lowered again
    /// for each order that is tried, and the search knows the terms that stay the same.
    extras: FxHashMap<(Id, usize), Var>,
    /// The parameters of the functions that stand for constructors and effects.
    operands: Vec<Var>,
    locals: FxHashMap<Var, Local>,
    /// The values of the `let`s that have been met.
    values: FxHashMap<Var, Id>,
    function: Function,
    definitions: Vec<(Var, Term)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(core: &'a mut Core) -> Self {
        let (code, orders, extras, operands, locals, values, definitions) = Default::default();
        let function = Function { spare: None, name: None, rate: 1.0 };
        Lowering { core, code, orders, extras, operands, locals, values, function, definitions }
    }

    /// The variable with this `number` among those that are added for `id`.
    fn extra(&mut self, id: Id, number: usize, name: &str) -> Var {
        *self.extras.entry((id, number)).or_insert_with(|| self.core.variable(name))
    }

    /// The closed terms of the global `name`, and of the local definitions that have become global.
    pub(super) fn global(&mut self, name: Var) -> Result<Vec<(Var, Term)>> {
        self.locals = FxHashMap::default();
        let term = self.definition(name, self.core.globals[&name], ALWAYS)?;
        self.definitions.push((name, term));
        Ok(std::mem::take(&mut self.definitions))
    }

    fn declare(&mut self, var: Var, owner: Option<Var>) {
        self.code.rates.insert(var, self.function.rate);
        self.locals.insert(var, Local { level: self.locals.len() + 1, owner });
    }

    /// The level of the innermost variable in `term`.
    fn level(&self, term: Term) -> usize {
        self.code.free(term).iter().map(|var| self.locals[var].level).max().unwrap_or(0)
    }

    /// The innermost variable in `term` that ties it to a call of the function.
    fn anchor(&self, term: Term) -> Option<Var> {
        let spare = self.function.spare?;
        let owned = self.code.free(term).iter().filter(|var| self.locals[var].owner == Some(spare));
        owned.copied().max_by_key(|var| self.locals[var].level)
    }

    /// The owner of a variable whose value comes from `term`.
    fn owner(&self, term: Term) -> Option<Var> {
        self.anchor(term).and(self.function.spare)
    }

    fn definition(&mut self, name: Var, value: Id, chance: Chance) -> Result<Term> {
        if !matches!(self.core.expr(value), Expr::Lambda(..)) {
            return self.lower(value, chance);
        }
        let term = self.lambda(Some(name), value, chance)?;
        // `f x = f x` is an endless loop, and not a value that needs itself.
        if matches!(self.code[term], Form::Var(var) | Form::Global(var) if var == name) {
            let identity = self.code.add(Form::Rule(Rule::I));
            return Ok(self.code.rule(Rule::B, &[identity, term], chance));
        }
        Ok(term)
    }

    fn lambda(&mut self, name: Option<Var>, id: Id, chance: Chance) -> Result<Term> {
        let (mut parameters, body) = self.core.parameters(id);
        let spare = self.extra(id, 0, "_");
        if let Some(order) = name.and_then(|name| self.orders.get(&name)) {
            parameters = order.iter().map(|&place| parameters[place]).collect();
        }
        let rate = (self.function.rate * TURNS).min(1e12);
        let inner = Function { spare: Some(spare), name: name.or(self.function.name), rate };
        let outer = std::mem::replace(&mut self.function, inner);
        self.declare(spare, Some(spare));
        parameters.iter().for_each(|&var| self.declare(var, Some(spare)));
        let mut body = self.lower(body, chance)?;
        if self.code.has(body, spare) {
            let function = self.code.lambda(&[spare], body, chance);
            let (argument, pin) = (self.code.add(Form::Rule(Rule::I)), parameters.last().copied());
            body =
                self.code.add(Form::Apply(Apply { function, argument, chance, choice: None, pin }));
        }
        self.function = outer;
        Ok(self.code.lambda(&parameters, body, chance))
    }

    fn lower(&mut self, id: Id, chance: Chance) -> Result<Term> {
        check_work(&self.code)?;
        let form = match *self.core.expr(id) {
            Expr::Var(var) if self.locals.contains_key(&var) => Form::Var(var),
            Expr::Var(var) => Form::Global(var),
            Expr::Number(number) => Form::Number(number),
            Expr::Data(index) => Form::Data(index),
            Expr::Primitive(_) | Expr::Constructor(_) => return Ok(self.built_in(id, &[], chance)),
            Expr::Apply(..) => return deep(|| self.call(id, chance)),
            _ => return deep(|| self.compound(id, chance)),
        };
        Ok(self.code.add(form))
    }

    #[inline(never)] // so that `lower` takes little stack
    fn compound(&mut self, id: Id, chance: Chance) -> Result<Term> {
        match self.core.expr(id).clone() {
            Expr::Lambda(..) => self.lambda(None, id, chance),
            Expr::Let(var, value, body) => self.local(var, value, body, chance),
            Expr::Rec(bindings, body) => {
                let [(var, value)] = bindings[..] else { unreachable!("`knots` leaves no groups") };
                self.local(var, value, body, chance)
            }
            Expr::Seq(first, then) => self.seq(first, then, chance),
            Expr::Case(scrutinee, alternatives, default) => {
                self.case(id, scrutinee, &alternatives, default, chance)
            }
            _ => unreachable!("`lower` takes the rest"),
        }
    }

    /// The constructor or the primitive `head`, applied to `arguments`.
    #[inline(never)] // so that `lower` takes little stack
    fn built_in(&mut self, head: Id, arguments: &[Term], chance: Chance) -> Term {
        let head = self.core.expr(head).clone();
        let needed = represent::needs(self.core, &head);
        if arguments.len() >= needed {
            return match (&head, arguments) {
                (Expr::Primitive(primitive), &[left, right]) if needed == 0 => {
                    let rule = primitive.rule().expect("what needs no arguments is a rule");
                    self.operation(rule, left, right, chance)
                }
                (Expr::Primitive(primitive), &[fallback, left, right])
                    if primitive.has_fallback() =>
                {
                    let rule = primitive.rule().expect("what has a fallback is a rule");
                    self.checked(rule, fallback, [left, right], chance)
                }
                _ => represent::build(self.core, &mut self.code, &head, arguments, chance),
            };
        }
        while self.operands.len() < needed {
            let var = self.core.variable("operand");
            self.code.rates.insert(var, 1.0);
            self.operands.push(var);
        }
        let parameters = &self.operands[..needed];
        let mentions: Vec<_> =
            parameters.iter().map(|&var| self.code.add(Form::Var(var))).collect();
        let body = represent::build(self.core, &mut self.code, &head, &mentions, ALWAYS);
        let function = self.code.lambda(parameters, body, ALWAYS);
        self.code.apply(function, arguments, chance)
    }

    /// `let var = value in body`, where `value` may use `var`.
    fn local(&mut self, var: Var, value: Id, body: Id, chance: Chance) -> Result<Term> {
        self.values.insert(var, value);
        self.declare(var, None);
        let is_selection = matches!(
            self.core.head(value),
            (Expr::Primitive(Primitive::First | Primitive::Second), 1)
        );
        let mut value = self.definition(var, value, chance)?;
        if self.code.free(value).iter().all(|&free| free == var) {
            let value = self.code.globalise(value, var);
            self.definitions.push((var, value));
            self.locals.remove(&var);
            return self.lower(body, chance);
        }
        if self.code.has(value, var) {
            let function = self.code.lambda(&[var], value, chance);
            value = self.code.rule(Rule::Knot, &[function], chance);
        }
        self.declare(var, self.owner(value));
        let body = self.lower(body, chance)?;
        if is_selection {
            // Further in, it would be part of work that holds the whole pair.
            let function = self.code.lambda(&[var], body, chance);
            return Ok(self.code.apply(function, &[value], chance));
        }
        Ok(self.code.bind(var, value, body, chance))
    }

    fn call(&mut self, id: Id, chance: Chance) -> Result<Term> {
        let (head, mut given) = self.core.spine(id);
        if let Expr::Var(name) = *self.core.expr(head)
            && let Some(order) = self.orders.get(&name)
        {
            let ordered: Vec<_> = order.iter().map(|&place| given[place]).collect();
            given[..ordered.len()].copy_from_slice(&ordered);
        }
        let (is_built_in, has_fallback) = match *self.core.expr(head) {
            // It reads when it is first needed, and so it is a call like any other.
            Expr::Primitive(Primitive::GetOnce) => (false, false),
            Expr::Primitive(primitive) => (true, primitive.has_fallback()),
            Expr::Constructor(_) => (true, false),
            _ => (false, false),
        };
        let function = if is_built_in { None } else { Some(self.lower(head, chance)?) };
        let mut arguments = Vec::with_capacity(given.len());
        for argument in given {
            arguments.push(match has_fallback && arguments.is_empty() {
                true => self.unpinned(argument, chance)?,
                false => self.lower(argument, chance)?,
            });
        }
        match function {
            Some(function) => self.join(id, function, &arguments, chance),
            None => Ok(self.built_in(head, &arguments, chance)),
        }
    }

    fn unpinned(&mut self, id: Id, chance: Chance) -> Result<Term> {
        let spare = self.function.spare.take();
        let term = self.lower(id, chance);
        self.function.spare = spare;
        term
    }

    /// The call `id`, from its parts.
    #[inline(never)] // so that `call` takes little stack
    fn join(&mut self, id: Id, function: Term, arguments: &[Term], chance: Chance) -> Result<Term> {
        let first = self.code.apply(function, &arguments[..1], chance);
        let whole = self.code.apply(first, &arguments[1..], chance);
        let (Some(spare), Form::Apply(apply)) = (self.function.spare, self.code[first]) else {
            return Ok(whole);
        };
        let pin = self.anchor(whole).unwrap_or(spare);
        if pin == spare && seems_small(self.core, &self.values, id) {
            // So small a value is worth keeping, and it keeps nothing that went into it.
            return if self.code.has(whole, spare) { self.unpinned(id, chance) } else { Ok(whole) };
        }
        if self.anchor(first).is_some() {
            return Ok(whole);
        }
        let first = self.code.add(Form::Apply(Apply { pin: Some(pin), ..apply }));
        Ok(self.code.apply(first, &arguments[1..], chance))
    }
}
