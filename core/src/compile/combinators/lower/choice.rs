//! Lowers `seq` and `case`.

use super::Lowering;
use crate::{
    Result,
    compile::combinators::{
        code::{Apply, Chance, Choice, Form, Term},
        represent::{PICKED, comes_first, is_enumeration},
    },
    ir::{Alternative, Expr, Id, Var},
    spec::Rule,
};

/// How many nodes of a branch are searched for a recursive call.
const GLANCE: u32 = 60;

impl Lowering<'_> {
    pub(super) fn seq(&mut self, first: Id, then: Id, chance: Chance) -> Result<Term> {
        let (first, then) = (self.lower(first, chance)?, self.lower(then, chance)?);
        let test = self.code.rule(Rule::Seq, &[first], chance);
        Ok(self.choice(Choice::One(0), test, then, chance))
    }

    pub(super) fn case(
        &mut self,
        id: Id,
        scrutinee: Id,
        alternatives: &[Alternative],
        default: Option<Id>,
        chance: Chance,
    ) -> Result<Term> {
        let value = self.lower(scrutinee, chance)?;
        match (alternatives, default) {
            ([only], None) => {
                let branch = self.branch(value, only, chance)?;
                Ok(self.choice(Choice::One(only.fields.len() as u32), value, branch, chance))
            }
            ([a, b], None) if comes_first(self.core, a.constructor) => {
                self.either(value, [a, b], chance)
            }
            ([a, b], None) => self.either(value, [b, a], chance),
            _ => self.table(id, value, alternatives, default, chance),
        }
    }

    fn choice(&mut self, choice: Choice, function: Term, argument: Term, chance: Chance) -> Term {
        let apply = Apply { function, argument, chance, choice: Some(choice), pin: None };
        self.code.add(Form::Apply(apply))
    }

    /// The body of `alternative`, which takes `value` apart.
    fn body(&mut self, value: Term, alternative: &Alternative, chance: Chance) -> Result<Term> {
        alternative.fields.iter().for_each(|&var| self.declare(var, self.owner(value)));
        self.lower(alternative.body, chance)
    }

    /// The same as a function that shows each of the fields.
    fn branch(&mut self, value: Term, alternative: &Alternative, chance: Chance) -> Result<Term> {
        let body = self.body(value, alternative, chance)?;
        let bind = |body, &var| self.code.add(Form::Lambda(var, body, chance));
        Ok(alternative.fields.iter().rfold(body, bind))
    }

    /// The odds that `branch` is taken. One that goes round a loop is the likelier.
    fn odds(&self, branch: Id) -> Chance {
        let is_call =
            |id| self.function.name.is_some_and(|it| *self.core.expr(id) == Expr::Var(it));
        if self.core.size(branch) > GLANCE || self.core.walk(branch).any(is_call) { 3 } else { 1 }
    }

    fn either(&mut self, mut value: Term, pair: [&Alternative; 2], chance: Chance) -> Result<Term> {
        let odds = pair.map(|alternative| self.odds(alternative.body));
        let chances = odds.map(|own| (chance * own).div_ceil(odds[0] + odds[1]));
        let mut first = self.branch(value, pair[0], chances[0])?;
        let mut second = self.branch(value, pair[1], chances[1])?;
        let fields = pair.map(|alternative| alternative.fields.len() as u32);
        // The second branch is the cheaper to route into.
        let is_heavier = (chances[0], self.level(first)) > (chances[1], self.level(second));
        if let Some(negation) = self.negation(value, is_heavier).filter(|_| fields == [0, 0]) {
            (value, first, second) = (negation, second, first);
        }
        let function = self.code.apply(value, &[first], chance);
        Ok(self.choice(Choice::Two(fields[0], fields[1]), function, second, chance))
    }

    /// A `case` of more than two constructors. The variables of this function wait on the spine until
    /// an alternative has been picked, so the table is built once, however many it has.
    fn table(
        &mut self,
        id: Id,
        value: Term,
        alternatives: &[Alternative],
        default: Option<Id>,
        chance: Chance,
    ) -> Result<Term> {
        let share = chance.div_ceil((alternatives.len() + 1).min(8) as Chance);
        let bodies = alternatives.iter().map(|each| self.body(value, each, share));
        let bodies = bodies.collect::<Result<Vec<_>>>()?;
        let default = default.map(|default| self.lower(default, share)).transpose()?;
        let mut waiting: Vec<Var> = default.map_or(&[][..], |term| self.code.free(term)).to_vec();
        for (each, &body) in alternatives.iter().zip(&bodies) {
            waiting.extend(self.code.free(body).iter().filter(|var| !each.fields.contains(var)));
        }
        waiting.retain(|var| self.code.rates[var] == self.function.rate);
        waiting.sort_by_key(|var| (self.locals[var].level, *var));
        waiting.dedup();

        // Several entries share the default, so it gets a name.
        let name = self.extra(id, 1, "otherwise");
        let default = default.map(|body| self.code.lambda(&waiting, body, share));
        let shared = match default {
            Some(term) if self.code.free(term).is_empty() => {
                self.definitions.push((name, term));
                Form::Global(name)
            }
            _ => {
                self.declare(name, None);
                Form::Var(name)
            }
        };
        let mut entries = Vec::new();
        for constructor in self.core.declarations.family(alternatives[0].constructor) {
            entries.push(
                match alternatives.binary_search_by_key(&constructor, |it| it.constructor) {
                    Ok(at) => {
                        let parameters = [&alternatives[at].fields[..], &waiting].concat();
                        self.code.lambda(&parameters, bodies[at], share)
                    }
                    Err(_) => (0..self.core.declarations.fields(constructor))
                        .fold(self.code.add(shared), |term, _| {
                            self.code.rule(Rule::K, &[term], share)
                        }),
                },
            );
        }
        let mut table = self.picks(&entries, chance);
        if let (Some(default), Form::Var(_)) = (default, shared) {
            let function = self.code.lambda(&[name], table, chance);
            table = self.code.apply(function, &[default], chance);
        }
        let is_number = is_enumeration(self.core, alternatives[0].constructor);
        let (function, argument) = if is_number { (table, value) } else { (value, table) };
        let waiting = waiting.iter().map(|&var| self.code.add(Form::Var(var)));
        let arguments: Vec<_> = [argument].into_iter().chain(waiting).collect();
        Ok(self.code.apply(function, &arguments, chance))
    }

    /// The function that gives the entry for a tag.
    fn picks(&mut self, entries: &[Term], chance: Chance) -> Term {
        let last = entries[entries.len() - 1];
        let differing = entries.iter().rposition(|&entry| entry != last).map_or(1, |at| at + 1);
        let covered = differing.next_multiple_of(PICKED);
        let unused = self.code.add(Form::Rule(Rule::I));
        let mut table =
            if covered < entries.len() { self.code.rule(Rule::K, &[last], chance) } else { unused };
        for group in entries[..covered.min(entries.len())].chunks(PICKED).rev() {
            let mut arguments = [unused; PICKED + 1];
            arguments[..group.len()].copy_from_slice(group);
            arguments[PICKED] = table;
            table = self.code.rule(Rule::Pick, &arguments, chance);
        }
        table
    }
}
