//! From expressions to lambda terms over the machine's rules.
//!
//! `if c then a else b` is `c a b`, `case` applies the list to its alternatives, and a local
//! recursion is tied by `knot`. A local definition that has no free variables becomes a global.
//!
//! Abstraction builds once whatever does not depend on a function's parameters. For arithmetic
//! that is a gain. For a call it could keep a long list alive, or a loop unrolled, as long as the
//! function is. So such a call is *pinned* to a variable of the function, and is made afresh.

use rustc_hash::FxHashMap;

use super::{
    code::{ALWAYS, Apply, Chance, Choice, Code, Form, Term},
    search::check_work,
    shape::{Shape, guess},
    simplify::opposite,
};
use crate::{
    Result,
    notation::fun::{Expr, Id, Tree, Var, deep},
    spec::Rule,
};

/// How many times a local function is taken to be called, each time that it is made.
const TURNS: f32 = 6.0;
/// How many nodes of a branch are searched for a recursive call.
const GLANCE: usize = 60;

/// For each function that takes its parameters in another order: which comes first, second, ...
pub(super) type Orders = FxHashMap<Var, Vec<usize>>;

/// The lambda that is being lowered.
#[derive(Clone, Copy)]
struct Function {
    /// A variable that only pins use, and that identifies the function. Without it nothing is pinned.
    spare: Option<Var>,
    name: Option<Var>,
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
    tree: &'a mut Tree,
    pub(super) code: Code,
    pub(super) orders: Orders,
    /// The spare variable of each function, by its first parameter.
    spares: FxHashMap<Var, Var>,
    locals: FxHashMap<Var, Local>,
    values: FxHashMap<Var, Id>,
    function: Function,
    definitions: Vec<(Var, Term)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(tree: &'a mut Tree) -> Self {
        let (code, orders, spares, locals, values, definitions) = Default::default();
        let function = Function { spare: None, name: None, rate: 1.0 };
        Lowering { tree, code, orders, spares, locals, values, function, definitions }
    }

    /// The closed terms of the global `name`, and of the local definitions that have become global.
    pub(super) fn global(&mut self, name: Var) -> Result<Vec<(Var, Term)>> {
        self.locals = FxHashMap::default();
        let term = self.definition(name, self.tree.globals[&name], ALWAYS)?;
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
        if !matches!(self.tree[value], Expr::Lambda(..)) {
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
        let (mut parameters, body) = self.tree.parameters(id);
        let spare = *self.spares.entry(parameters[0]).or_insert_with(|| self.tree.variable("_"));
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
        let form = match self.tree[id] {
            Expr::Var(var) if self.locals.contains_key(&var) => Form::Var(var),
            Expr::Var(var) => Form::Global(var),
            Expr::Number(number) => Form::Number(number),
            Expr::Rule(rule) => Form::Rule(rule),
            Expr::Data(index) => Form::Data(index),
            Expr::Apply(..) => return deep(|| self.call(id, chance)),
            _ => return deep(|| self.compound(id, chance)),
        };
        Ok(self.code.add(form))
    }

    #[inline(never)] // so that `lower` takes little stack
    fn compound(&mut self, id: Id, chance: Chance) -> Result<Term> {
        let (choice, test, first, second) = match self.tree[id] {
            Expr::Lambda(..) => return self.lambda(None, id, chance),
            Expr::Let(var, value, body) | Expr::Rec(var, value, body) => {
                let is_recursive = matches!(self.tree[id], Expr::Rec(..));
                return self.local(var, is_recursive, value, body, chance);
            }
            Expr::Seq(first, then) => {
                let seq = self.code.add(Form::Rule(Rule::Seq));
                (Choice::Seq, seq, self.lower(first, chance)?, self.lower(then, chance)?)
            }
            Expr::If(test, yes, no) => {
                let [to_yes, to_no] = self.chances([yes, no], chance);
                let test = self.lower(test, chance)?;
                let (yes, no) = (self.lower(yes, to_yes)?, self.lower(no, to_no)?);
                // The second branch is the cheaper to route into.
                let is_heavier = (to_yes, self.level(yes)) > (to_no, self.level(no));
                match self.negation(test).filter(|_| is_heavier) {
                    Some(test) => (Choice::If, test, no, yes),
                    None => (Choice::If, test, yes, no),
                }
            }
            Expr::Case(list, empty, vars, full) => {
                let [to_empty, to_full] = self.chances([empty, full], chance);
                let (list, empty) = (self.lower(list, chance)?, self.lower(empty, to_empty)?);
                vars.iter().for_each(|&var| self.declare(var, self.owner(list)));
                let full = self.lower(full, to_full)?;
                let bind = |body, &var| self.code.add(Form::Lambda(var, body, to_full));
                (Choice::Case, list, empty, vars.iter().rfold(full, bind))
            }
            _ => unreachable!("`lower` takes the rest"),
        };
        let (function, choice) = (self.code.apply(test, &[first], chance), Some(choice));
        Ok(self.code.add(Form::Apply(Apply {
            function,
            argument: second,
            chance,
            choice,
            pin: None,
        })))
    }

    /// Shares `chance` between two branches. One that goes round a loop is the likelier.
    fn chances(&self, branches: [Id; 2], chance: Chance) -> [Chance; 2] {
        let odds = branches.map(|branch| {
            let is_call =
                |id| self.function.name.is_some_and(|name| self.tree[id] == Expr::Var(name));
            let loops =
                self.tree.size(branch) as usize > GLANCE || self.tree.walk(branch).any(is_call);
            if loops { 3 } else { 1 }
        });
        odds.map(|own| (chance * own).div_ceil(odds[0] + odds[1]))
    }

    /// The comparison that holds when `test` does not.
    fn negation(&mut self, test: Term) -> Option<Term> {
        let Form::Apply(outer) = self.code[test] else { return None };
        let Form::Apply(inner) = self.code[outer.function] else { return None };
        let Form::Rule(rule) = self.code[inner.function] else { return None };
        Some(self.code.rule(opposite(rule)?, &[inner.argument, outer.argument], outer.chance))
    }

    fn local(
        &mut self,
        var: Var,
        is_recursive: bool,
        value: Id,
        body: Id,
        chance: Chance,
    ) -> Result<Term> {
        self.values.insert(var, value);
        self.declare(var, None);
        let mut value = self.definition(var, value, chance)?;
        if self.code.free(value).iter().all(|&free| free == var) {
            let value = self.code.globalise(value, var);
            self.definitions.push((var, value));
            self.locals.remove(&var);
            return self.lower(body, chance);
        }
        if is_recursive && self.code.has(value, var) {
            let function = self.code.lambda(&[var], value, chance);
            value = self.code.rule(Rule::Knot, &[function], chance);
        }
        self.declare(var, self.owner(value));
        let body = self.lower(body, chance)?;
        Ok(self.code.bind(var, value, body, chance))
    }

    fn call(&mut self, id: Id, chance: Chance) -> Result<Term> {
        let (head, mut given) = self.tree.spine(id);
        if let Expr::Var(name) = self.tree[head]
            && let Some(order) = self.orders.get(&name)
        {
            let ordered: Vec<_> = order.iter().map(|&place| given[place]).collect();
            given[..ordered.len()].copy_from_slice(&ordered);
        }
        let function = self.lower(head, chance)?;
        let mut arguments = Vec::with_capacity(given.len());
        for argument in given {
            arguments.push(self.lower(argument, chance)?);
        }
        self.join(id, function, &arguments, chance)
    }

    /// The call `id`, from its parts.
    #[inline(never)] // so that `call` takes little stack
    fn join(&mut self, id: Id, function: Term, arguments: &[Term], chance: Chance) -> Result<Term> {
        match (self.code[function], arguments) {
            (Form::Rule(rule), &[left, right]) => {
                return Ok(self.operation(rule, left, right, chance));
            }
            (Form::Rule(rule), _) if rule != Rule::Get => {
                return Ok(self.code.apply(function, arguments, chance));
            }
            _ => {}
        }
        let first = self.code.apply(function, &arguments[..1], chance);
        let whole = self.code.apply(first, &arguments[1..], chance);
        let (Some(spare), Form::Apply(apply)) = (self.function.spare, self.code[first]) else {
            return Ok(whole);
        };
        let pin = self.anchor(whole).unwrap_or(spare);
        let shape = || guess(self.tree, &self.values, id);
        if pin == spare && matches!(shape(), Shape::Nothing | Shape::Number | Shape::Truth) {
            // So small a value is worth keeping, and it keeps nothing that went into it.
            if !self.code.has(whole, spare) {
                return Ok(whole);
            }
            self.function.spare = None;
            let unpinned = self.call(id, chance);
            self.function.spare = Some(spare);
            return unpinned;
        }
        if self.anchor(first).is_some() {
            return Ok(whole);
        }
        let first = self.code.add(Form::Apply(Apply { pin: Some(pin), ..apply }));
        Ok(self.code.apply(first, &arguments[1..], chance))
    }

    /// Puts last the operand whose variable is abstracted first, where the rule allows.
    fn operation(&mut self, rule: Rule, left: Term, right: Term, chance: Chance) -> Term {
        use Rule::*;
        let (mirror, first) = match (rule, self.code[right]) {
            _ if self.level(left) <= self.level(right) => {
                return self.code.rule(rule, &[left, right], chance);
            }
            (Sub, Form::Number(number)) => {
                (Add, self.code.add(Form::Number(number.wrapping_neg())))
            }
            (Add | Mul | Eq | Ne, _) => (rule, right),
            (Lt, _) => (Gt, right),
            (Gt, _) => (Lt, right),
            (Le, _) => (Ge, right),
            (Ge, _) => (Le, right),
            _ => return self.code.rule(rule, &[left, right], chance),
        };
        self.code.rule(mirror, &[first, left], chance)
    }
}
