//! Fuses a loop that walks a list with the loop that makes it, so that the list is never built.
//!
//! ```text
//! sum total xs = case xs of [] -> total; x : rest -> sum (total + x) rest
//! upTo n       = n : if n < 9 then upTo (n + 1) else []
//!
//! sum 0 (upTo 1)   becomes   both 0 1,   where
//! both total n = let total' = total + n in if n < 9 then both total' (n + 1) else total'
//! ```
//!
//! The walker's `case` goes to each end of the maker, where it meets a constructor or another call.
//! The result is itself a maker or a walker, so a whole pipeline becomes one loop. Nothing is evaluated
//! any sooner, or any more often.

use rustc_hash::FxHashMap;

use super::sink::{first_result, sink, uses};
use crate::{
    compile::code::survey::{Survey, arity},
    ir::{Alternative, Constructor, Core, Expr, Id, Var, deep},
};

/// The most nodes in a function that takes part.
const LARGEST: u32 = 160;
/// The most nodes in one that is copied to bring a loop to light.
const WRAPPER: u32 = 30;
/// The most nodes that are copied for one call, and for the whole program.
const FUEL_FOR_ONE: u32 = 500;
const FUEL: u32 = 2500;

/// A function that takes its list apart at once, and hands the rest only to itself.
#[derive(Clone)]
struct Walker {
    name: Var,
    position: usize,
    parameters: Vec<Var>,
    body: Id,
    /// Whether it hands the rest on under a lambda, which may be applied more than once.
    may_repeat: bool,
}

struct Fusion {
    survey: Survey,
    /// The function for each walker, the position of its list, and maker.
    fused: FxHashMap<(Var, usize, Var), Var>,
    fuel: u32,
}

pub(super) fn fuse(core: &mut Core, root: Var) {
    let mut pass =
        Fusion { survey: Survey::new(core, root), fused: FxHashMap::default(), fuel: FUEL };
    for var in pass.survey.groups.concat() {
        if pass.survey.is_reached(var) {
            let value = pass.visit(core, core.globals[&var]);
            core.define(var, value);
        }
    }
}

/// The function and the arguments of `id`, if it is a whole call of a global.
fn as_call(core: &Core, id: Id) -> Option<(Var, Vec<Id>)> {
    match core.head(id) {
        (&Expr::Var(var), count @ 1..) if count == arity(core, var) => {
            Some((var, core.spine(id).1))
        }
        _ => None,
    }
}

/// Whether `id` is arithmetic on atoms, which costs little to repeat.
fn is_slight(core: &Core, id: Id) -> bool {
    let operands = core.operands(id);
    core.expr(id).is_atom() || operands.len() == 2 && operands.iter().all(|&id| is_slight(core, id))
}

/// The ends of `id`, under its `let`s and its tests.
fn ends(core: &Core, id: Id) -> Vec<Id> {
    let (mut pending, mut ends) = (vec![id], Vec::new());
    while let Some(id) = pending.pop() {
        let expr = core.expr(id);
        pending.extend(expr.children().skip(first_result(expr)));
        ends.extend((first_result(expr) == usize::MAX).then_some(id));
    }
    ends
}

impl Walker {
    fn new(core: &Core, name: Var, position: usize) -> Option<Walker> {
        let (parameters, body) = core.parameters(core.globals[&name]);
        let (list, mut id) = (parameters[position], body);
        if core.size(body) > LARGEST || uses(core, list, body) != 1 {
            return None;
        }
        // Only slight tests may come before, as each item that the maker skips repeats them.
        let Alternative { fields, body: arm, .. } = loop {
            match core.expr(id) {
                Expr::Case(first, arms, _) if *core.expr(*first) == Expr::Var(list) => {
                    break arms.get(1).filter(|arm| arm.constructor == Constructor::CONS)?;
                }
                choice @ (&Expr::Seq(first, _) | &Expr::Case(first, ..))
                    if is_slight(core, first) =>
                {
                    id = choice.children().skip(1).find(|&id| uses(core, list, id) > 0)?;
                }
                _ => return None,
            }
        };
        let mut walker = Walker { name, position, parameters, body, may_repeat: false };
        let calls = walker.calls_on_a_path(core, fields[1], *arm, false)?;
        (calls == 1).then_some(walker)
    }

    /// The most calls with `rest` that any path through `id` makes, if it has no other use for that.
    fn calls_on_a_path(
        &mut self,
        core: &Core,
        rest: Var,
        id: Id,
        under_lambda: bool,
    ) -> Option<u32> {
        let expr = core.expr(id);
        let (mut parts, mut own): (Vec<_>, _) = (expr.children().collect(), 0);
        if let Some((_, mut arguments)) = as_call(core, id).filter(|call| call.0 == self.name)
            && *core.expr(arguments[self.position]) == Expr::Var(rest)
        {
            arguments.remove(self.position);
            (parts, own) = (arguments, 1);
            self.may_repeat |= under_lambda;
        }
        let under_lambda = under_lambda || matches!(expr, Expr::Lambda(..));
        let each =
            parts.into_iter().map(|id| deep(|| self.calls_on_a_path(core, rest, id, under_lambda)));
        let each = each.collect::<Option<Vec<_>>>()?;
        match expr {
            &Expr::Var(var) => (var != rest).then_some(0),
            Expr::Case(..) => Some(each[0] + each[1..].iter().max()?),
            _ => Some(own + each.iter().sum::<u32>()),
        }
    }
}

impl Fusion {
    fn visit(&mut self, core: &mut Core, id: Id) -> Id {
        let id = core.map(id, |core, child| self.visit(core, child));
        self.fuse_call(core, id).unwrap_or(id)
    }

    /// The body of the function that `id` calls, if that only starts a loop.
    fn unwrap(&self, core: &mut Core, id: Id) -> Option<Id> {
        let (function, arguments) = as_call(core, id)?;
        let is_loop = |var| self.survey.recursive.contains(&var);
        let value = core.globals[&function];
        if is_loop(function) || core.size(value) > WRAPPER || !core.mentions(value).any(is_loop) {
            return None;
        }
        let copy = core.copy(value);
        let (parameters, body) = core.parameters(copy);
        let body = core.bind_all(&Vec::from_iter(parameters.into_iter().zip(arguments)), body);
        Some(sink(core, body))
    }

    fn fuse_call(&mut self, core: &mut Core, id: Id) -> Option<Id> {
        let id = self.unwrap(core, id).filter(|&it| as_call(core, it).is_some()).unwrap_or(id);
        let (name, given) = as_call(core, id)?;
        for position in 0..given.len() {
            let Some(walker) = Walker::new(core, name, position) else { continue };
            let (list, mut arguments) = (given[position], given.clone());
            let list = self.unwrap(core, list).unwrap_or(list);
            arguments[position] = list;
            let makers = ends(core, list).into_iter().filter_map(|end| as_call(core, end));
            if !makers.into_iter().any(|(maker, _)| self.is_maker(core, &walker, maker)) {
                continue;
            }
            let (fused, fuel) = (self.fused.clone(), self.fuel);
            self.fuel = fuel.min(FUEL_FOR_ONE);
            let result = self.call(core, &walker, arguments);
            match result {
                Some(result) => {
                    self.fuel += fuel.saturating_sub(FUEL_FOR_ONE);
                    // Another of its lists may fuse too.
                    return Some(self.visit(core, result));
                }
                None => (self.fused, self.fuel) = (fused, fuel),
            }
        }
        None
    }

    /// Whether `maker` is a loop that gives an item in just one place, and then goes round again.
    fn is_maker(&self, core: &Core, walker: &Walker, maker: Var) -> bool {
        let body = core.parameters(core.globals[&maker]).1;
        let items = ends(core, body).into_iter().filter_map(|end| core.construction(end));
        let rests: Vec<_> =
            items.filter(|it| it.0 == Constructor::CONS).map(|it| it.1[1]).collect();
        let is_loop = |end| as_call(core, end).is_some_and(|call| call.0 == maker);
        let calls_others = || {
            let mut calls = core.walk(body).filter_map(|id| as_call(core, id));
            calls.any(|call| call.0 != maker && !self.survey.is_failing(call.0))
        };
        let has_unknown = || {
            let is_unknown =
                |id| matches!(core.head(id), (Expr::Var(var), 1..) if arity(core, *var) == 0);
            core.walk(body).any(is_unknown)
        };
        core.size(body) <= LARGEST
            && matches!(rests[..], [rest] if ends(core, rest).into_iter().any(is_loop))
            && !(walker.may_repeat && (calls_others() || has_unknown()))
    }

    fn spend(&mut self, core: &Core, id: Id) -> Option<()> {
        self.fuel = self.fuel.checked_sub(core.size(id))?;
        Some(())
    }

    /// The same as `walker` applied to `arguments`.
    fn call(&mut self, core: &mut Core, walker: &Walker, mut arguments: Vec<Id>) -> Option<Id> {
        let list = arguments[walker.position];
        if let Some((maker, own)) =
            as_call(core, list).filter(|it| self.is_maker(core, walker, it.0))
        {
            let function = self.function(core, walker, maker)?;
            arguments.splice(walker.position..=walker.position, own);
            return Some(core.call(function, &arguments));
        }
        let is_plain = first_result(core.expr(list)) == usize::MAX;
        if is_plain && *core.expr(list) != Expr::Constructor(Constructor::NIL) {
            return Some(core.call(walker.name, &arguments));
        }
        let (mut bindings, mut vars) = (Vec::new(), Vec::new());
        for (at, &argument) in arguments.iter().enumerate() {
            vars.push(match *core.expr(argument) {
                Expr::Var(var) => var,
                _ => core.namesake(walker.parameters[at]),
            });
            if at != walker.position && *core.expr(argument) != Expr::Var(vars[at]) {
                bindings.push((vars[at], argument));
            }
        }
        let body = self.walk(core, walker, &vars, list)?;
        Some(core.bind_all(&bindings, body))
    }

    fn function(&mut self, core: &mut Core, walker: &Walker, maker: Var) -> Option<Var> {
        let key = (walker.name, walker.position, maker);
        if let Some(&function) = self.fused.get(&key) {
            return Some(function);
        }
        let (function, made) = (core.namesake(walker.name), core.copy(core.globals[&maker]));
        self.spend(core, made)?;
        self.fused.insert(key, function);
        let (own, list) = core.parameters(made);
        let vars: Vec<_> = walker.parameters.iter().map(|&var| core.namesake(var)).collect();
        let mut parameters = vars.clone();
        parameters.splice(walker.position..=walker.position, own);
        // Calls of it are met before it is finished, and are known by its arity.
        let nothing = core.number(0);
        let unfinished = core.lambda(&parameters, nothing);
        core.define(function, unfinished);
        let body = deep(|| self.walk(core, walker, &vars, list))?;
        let value = core.lambda(&parameters, body);
        core.define(function, value);
        Some(function)
    }

    /// The body of `walker`, with `vars` for its parameters and with `list` as its list.
    fn walk(&mut self, core: &mut Core, walker: &Walker, vars: &[Var], list: Id) -> Option<Id> {
        let mut renamed = walker.parameters.iter().copied().zip(vars.iter().copied()).collect();
        let body = core.copy_to(walker.body, None, &mut renamed);
        self.spend(core, body)?;
        self.open(core, walker, vars, body, list)
    }

    /// Finds the `case` of the list in `id`, and takes it to each end of `list`.
    fn open(
        &mut self,
        core: &mut Core,
        walker: &Walker,
        vars: &[Var],
        id: Id,
        list: Id,
    ) -> Option<Id> {
        match core.expr(id).clone() {
            Expr::Case(first, arms, _) if *core.expr(first) == Expr::Var(vars[walker.position]) => {
                self.meet(core, walker, vars, &arms, list)
            }
            _ => {
                try_map(core, id, |core, _, child| match uses(core, vars[walker.position], child) {
                    0 => Some(child),
                    _ => self.open(core, walker, vars, child, list),
                })
            }
        }
    }

    fn meet(
        &mut self,
        core: &mut Core,
        walker: &Walker,
        vars: &[Var],
        arms: &[Alternative],
        list: Id,
    ) -> Option<Id> {
        let first = first_result(core.expr(list));
        match core.construction(list) {
            _ if first < usize::MAX => try_map(core, list, |core, at, child| match at < first {
                true => Some(child),
                false => self.meet(core, walker, vars, arms, child),
            }),
            _ if self.survey.fails(core, list) => Some(list),
            Some((Constructor::NIL, _)) => {
                self.spend(core, arms[0].body).map(|()| core.copy(arms[0].body))
            }
            Some((Constructor::CONS, fields)) => {
                let names = [0, 1].map(|at| core.namesake(arms[1].fields[at]));
                let mut renamed = arms[1].fields.iter().copied().zip(names).collect();
                let arm = core.copy_to(arms[1].body, None, &mut renamed);
                let arm = self.go_on(core, walker, names[1], fields[1], arm)?;
                Some(core.bind(names[0], fields[0], arm))
            }
            _ => {
                let mut arguments: Vec<_> = vars.iter().map(|&var| core.mention(var)).collect();
                arguments[walker.position] = list;
                self.call(core, walker, arguments)
            }
        }
    }

    /// Fuses each call in `id` that is handed the variable `rest`, whose value is `list`.
    fn go_on(
        &mut self,
        core: &mut Core,
        walker: &Walker,
        rest: Var,
        list: Id,
        id: Id,
    ) -> Option<Id> {
        match as_call(core, id).filter(|call| call.0 == walker.name) {
            Some((_, mut arguments))
                if *core.expr(arguments[walker.position]) == Expr::Var(rest) =>
            {
                self.spend(core, list)?;
                arguments[walker.position] = core.copy(list);
                self.call(core, walker, arguments)
            }
            _ => try_map(core, id, |core, _, child| self.go_on(core, walker, rest, list, child)),
        }
    }
}

/// `id` with `new` applied to each child and its position, unless that gives nothing for one.
fn try_map(
    core: &mut Core,
    id: Id,
    mut new: impl FnMut(&mut Core, usize, Id) -> Option<Id>,
) -> Option<Id> {
    let (mut at, mut is_whole) = (0, true);
    let id = core.map(id, |core, child| {
        at += 1;
        let made = is_whole.then(|| new(core, at - 1, child)).flatten();
        is_whole = made.is_some();
        made.unwrap_or(child)
    });
    is_whole.then_some(id)
}
