//! Lambda terms over the machine's rules, each kept once, with what abstraction needs to know of
//! them: their free variables, and how often they are evaluated.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    ir::{Var, deep},
    spec::Rule,
};

/// A term in a [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

/// The share of a function's calls in which a part of it is evaluated, in parts of [`ALWAYS`].
pub(super) type Chance = u16;
pub(super) const ALWAYS: Chance = 1 << 10;

/// What it costs, in T-states, to take one variable through one application.
const ROUTING: f32 = 220.0;

/// An application that goes on with one of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    /// `test branch`, where the branch is a lambda of so many fields. `seq first` is such a test.
    One(u32),
    /// `test first second`, likewise.
    Two(u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Apply {
    pub(super) function: Term,
    pub(super) argument: Term,
    pub(super) chance: Chance,
    pub(super) choice: Option<Choice>,
    /// A variable that counts as free here, so that the cell is made afresh for each value of it.
    pub(super) pin: Option<Var>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Var(Var),
    Global(Var),
    Number(i16),
    Rule(Rule),
    Data(u32),
    Apply(Apply),
    Lambda(Var, Term, Chance),
}

struct Entry {
    form: Form,
    /// In order.
    free: Rc<[Var]>,
    estimate: f32,
}

#[derive(Default)]
pub(super) struct Code {
    entries: Vec<Entry>,
    known: FxHashMap<Form, Term>,
    /// How often each variable is bound, for one call of the definition that it is in.
    pub(super) rates: FxHashMap<Var, f32>,
    /// A measure of the time and the memory that have gone into it.
    pub(super) work: usize,
}

impl std::ops::Index<Term> for Code {
    type Output = Form;

    fn index(&self, term: Term) -> &Form {
        &self.entries[term.0 as usize].form
    }
}

impl Code {
    pub(super) fn add(&mut self, form: Form) -> Term {
        self.work += 1;
        if let Some(&term) = self.known.get(&form) {
            return term;
        }
        let (free, estimate) = match form {
            Form::Var(var) => (Rc::from([var]), 0.0),
            Form::Apply(apply) => self.measure(apply),
            Form::Lambda(var, body, chance) => {
                let Entry { free, estimate, .. } = &self.entries[body.0 as usize];
                if self.has(body, var) && self[body] != Form::Var(var) {
                    (free.iter().copied().filter(|&other| other != var).collect(), *estimate)
                } else {
                    let free = if self.has(body, var) { Rc::from([]) } else { free.clone() };
                    (free, estimate + ROUTING * self.weight(var, chance))
                }
            }
            _ => (Rc::from([]), 0.0),
        };
        self.work += free.len() / 8;
        let term = Term(self.entries.len() as u32);
        self.entries.push(Entry { form, free, estimate });
        self.known.insert(form, term);
        term
    }

    fn measure(&self, Apply { function, argument, chance, pin, .. }: Apply) -> (Rc<[Var]>, f32) {
        let [left, right] = [function, argument].map(|term| &self.entries[term.0 as usize]);
        let free = match (&left.free, &right.free) {
            (all, some) | (some, all) if pin.is_none() && (some.is_empty() || some == all) => {
                all.clone()
            }
            _ => {
                let mut free = [&left.free, &right.free, pin.as_slice()].concat();
                free.sort();
                free.dedup();
                free.into()
            }
        };
        let is_direct = |var| right.form == Form::Var(var) && !self.has(function, var);
        let share = |var| if is_direct(var) { 0.3 } else { 1.0 };
        let weights = free.iter().map(|&var| self.weight(var, chance) * share(var));
        let estimate = left.estimate + right.estimate + ROUTING * weights.sum::<f32>();
        (free, estimate)
    }

    /// How often a rule runs that waits for `var`, in a part that has this `chance`.
    pub(super) fn weight(&self, var: Var, chance: Chance) -> f32 {
        self.rates[&var] * f32::from(chance) / f32::from(ALWAYS)
    }

    /// A quick guess at what its variables will cost.
    pub(super) fn estimate(&self, term: Term) -> f32 {
        self.entries[term.0 as usize].estimate
    }

    pub(super) fn free(&self, term: Term) -> &[Var] {
        &self.entries[term.0 as usize].free
    }

    pub(super) fn has(&self, term: Term, var: Var) -> bool {
        self.free(term).binary_search(&var).is_ok()
    }

    /// The chance of `term`. A leaf has that of its `parent`.
    pub(super) fn chance(&self, term: Term, parent: Chance) -> Chance {
        match self[term] {
            Form::Apply(Apply { chance, .. }) | Form::Lambda(_, _, chance) => chance,
            _ => parent,
        }
    }

    pub(super) fn apply(&mut self, function: Term, arguments: &[Term], chance: Chance) -> Term {
        arguments.iter().fold(function, |function, &argument| {
            self.add(Form::Apply(Apply { function, argument, chance, choice: None, pin: None }))
        })
    }

    pub(super) fn rule(&mut self, rule: Rule, arguments: &[Term], chance: Chance) -> Term {
        let rule = self.add(Form::Rule(rule));
        self.apply(rule, arguments, chance)
    }

    /// `\vars -> body`, where `\x -> f x` is `f`.
    pub(super) fn lambda(&mut self, vars: &[Var], body: Term, chance: Chance) -> Term {
        vars.iter().rfold(body, |body, &var| match self[body] {
            Form::Apply(Apply { function, argument, pin, .. })
                if self[argument] == Form::Var(var)
                    && pin != Some(var)
                    && !self.has(function, var) =>
            {
                function
            }
            _ => self.add(Form::Lambda(var, body, chance)),
        })
    }

    /// `let var = value in body`, as far in as the one argument that uses it.
    pub(super) fn bind(&mut self, var: Var, value: Term, body: Term, chance: Chance) -> Term {
        self.sink(var, value, body).unwrap_or_else(|| {
            let chance = self.chance(body, chance);
            let function = self.lambda(&[var], body, chance);
            self.apply(function, &[value], chance)
        })
    }

    fn sink(&mut self, var: Var, value: Term, body: Term) -> Option<Term> {
        let mut apply = match self[body] {
            _ if !self.has(body, var) => return Some(body),
            Form::Var(_) => return Some(value),
            Form::Apply(apply) if apply.pin != Some(var) => apply,
            _ => return None,
        };
        match (self.has(apply.function, var), self.has(apply.argument, var)) {
            (false, _) => {
                apply.argument = deep(|| self.bind(var, value, apply.argument, apply.chance))
            }
            (true, false) => apply.function = deep(|| self.sink(var, value, apply.function))?,
            (true, true) => return None,
        }
        // An alternative that takes fields has to stay a lambda.
        if matches!(apply.choice, Some(Choice::One(1..) | Choice::Two(_, 1..)))
            && !matches!(self[apply.argument], Form::Lambda(..))
        {
            return None;
        }
        Some(self.add(Form::Apply(apply)))
    }

    /// `term`, with the global `var` for the local one.
    pub(super) fn globalise(&mut self, term: Term, var: Var) -> Term {
        let form = match self[term] {
            _ if !self.has(term, var) => return term,
            Form::Apply(apply) => {
                let [function, argument] =
                    [apply.function, apply.argument].map(|part| deep(|| self.globalise(part, var)));
                Form::Apply(Apply { function, argument, ..apply })
            }
            Form::Lambda(bound, body, chance) => {
                Form::Lambda(bound, deep(|| self.globalise(body, var)), chance)
            }
            _ => Form::Global(var),
        };
        self.add(form)
    }
}
