//! Arithmetic on raw numbers, and working it out early where that is cheaper than a thunk.

use super::{
    Lowering,
    cursor::End,
    value::{Kind, Value, Want},
};
use crate::{
    compile::code::{
        flow::{Action, Exit, Operand, Question},
        survey::arity,
    },
    ir::{Expr, Id, Var},
    spec::{Answer, Rule},
};

/// The most nodes in an expression that is worked out before it is known to be needed.
const MOST_EAGER: u32 = 48;

fn truth(truth: bool) -> Value {
    Value::number(Operand::number(truth.into()))
}

/// A comparison as `eq`, `lt` or `le`, and the answer of that for which it holds.
fn as_test(rule: Rule) -> Option<(Rule, bool)> {
    use Rule::*;
    Some(match rule {
        Eq | EqOr | Ne => (Eq, rule != Ne),
        Lt | LtOr | Ge => (Lt, rule != Ge),
        Le | LeOr | Gt => (Le, rule != Gt),
        _ => return None,
    })
}

impl Lowering<'_> {
    /// A rule that does not decline.
    pub(super) fn calculate(&mut self, rule: Rule, operands: [Operand; 2], want: Want) -> Vec<End> {
        let Some((test, answer)) = as_test(rule) else {
            let (result, _) = self.operate(rule, operands);
            return self.deliver(Value::number(result), want);
        };
        let (test, answer, [left, right]) = match (test, operands, operands.map(Operand::as_number))
        {
            (_, [a, b], _) if a == b => {
                return self.deliver(truth((test != Rule::Lt) == answer), want);
            }
            (.., [Some(a), Some(b)]) => {
                let holds = test.calculate([a, b, 0, 0, 0, 0]) == Some(Answer::Truth(answer));
                return self.deliver(truth(holds), want);
            }
            (Rule::Eq, [a, b], [Some(_), _]) => (test, answer, [b, a]),
            (Rule::Lt, [a, b], [Some(_), _]) => (Rule::Le, !answer, [b, a]),
            (_, [a, b], [Some(_), _]) => (Rule::Lt, !answer, [b, a]),
            _ => (test, answer, operands),
        };
        let before = self.at.values.clone();
        let others = self.at.assume(Question::Compare(test, right), left, answer, false);
        let mut ends = self.deliver(truth(true), want);
        self.merge(others, Want::Nothing, &before);
        ends.extend(self.deliver(truth(false), want));
        ends
    }

    /// Goes on with the result of a rule that is no comparison, and gives the way on which it declines.
    fn operate(&mut self, rule: Rule, [left, right]: [Operand; 2]) -> (Operand, Vec<End>) {
        use Rule::{Add, AddOr, And, Div, Mod, Mul, MulOr, Or, QuotOr, RemOr, Xor};
        let commutes = matches!(rule, Add | AddOr | Mul | MulOr | And | Or | Xor);
        let (rule, operands) = match (rule, left.as_number(), right.as_number()) {
            (_, Some(a), Some(b))
                if let Some(Answer::Number(result)) = rule.calculate([a, b, 0, 0, 0, 0]) =>
            {
                return (Operand::number(result), Vec::new());
            }
            (_, Some(_), None) if commutes => (rule, [right, left]),
            (QuotOr, _, Some(1..0x8000)) => (Div, [left, right]),
            (RemOr, _, Some(1..)) => (Mod, [left, right]),
            _ => (rule, [left, right]),
        };
        let result = self.at.temporary(true);
        if !rule.has_fallback() {
            self.at.act(Action::Calculate(rule, operands, result));
            return (Operand::Temporary(result), Vec::new());
        }
        let exit = |blocks| Exit::Checked(rule, operands, result, blocks);
        (Operand::Temporary(result), self.at.fork(exit, true, Value::NOTHING))
    }

    pub(super) fn checked(
        &mut self,
        rule: Rule,
        fallback: Id,
        operands: [Id; 2],
        want: Want,
    ) -> Vec<End> {
        let are_numbers = self.survey.takes_numbers(self.core, fallback);
        let held = if are_numbers { Want::Number } else { Want::Split };
        let values = operands.map(|id| self.value(id, held));
        let (before, mut declined) = (self.at.values.clone(), Vec::new());
        let mut numbers = values;
        for at in 0..2 {
            let others;
            (numbers[at], others) = match at {
                1 if values[1] == values[0] => (numbers[0], Vec::new()),
                _ => self.assume_number(values[at]),
            };
            declined.extend(others);
            if let Some(value) =
                self.local(operands[at]).and_then(|var| self.at.values.get_mut(&var))
            {
                *value = numbers[at];
            }
        }
        let numbers = numbers.map(|value| self.words(value)[1]);
        let mut ends = if as_test(rule).is_some() {
            self.calculate(rule, numbers, want)
        } else {
            let (result, others) = self.operate(rule, numbers);
            declined.extend(others);
            self.deliver(Value::number(result), want)
        };
        self.merge(declined, Want::Nothing, &before);
        ends.extend(self.hand_to(fallback, &values, want));
        ends
    }

    /// The variable that `id` is, unless that is a global.
    pub(super) fn local(&self, id: Id) -> Option<Var> {
        let Expr::Var(var) = *self.core.expr(id) else { return None };
        (!self.core.globals.contains_key(&var)).then_some(var)
    }

    /// Whether `id` is a little arithmetic on what are numbers already, which cannot fail.
    pub(super) fn is_cheap(&self, id: Id) -> bool {
        self.core.size(id) <= MOST_EAGER && self.is_total(id, &mut Vec::new())
    }

    fn is_total(&self, id: Id, bound: &mut Vec<Var>) -> bool {
        let core = self.core;
        match core.head(id) {
            (Expr::Number(_), 0) => true,
            (&Expr::Constructor(constructor), 0) => core.declarations.is_enumeration(constructor),
            (Expr::Var(var), 0) => {
                bound.contains(var)
                    || self.at.values.get(var).is_some_and(|it| it.kind == Kind::Number)
            }
            (&Expr::Var(function), count) if count == arity(core, function) => {
                let (parameters, body) = core.parameters(core.globals[&function]);
                let is_slight =
                    !self.survey.recursive.contains(&function) && core.size(body) <= MOST_EAGER;
                let are_total =
                    is_slight && core.spine(id).1.into_iter().all(|id| self.is_total(id, bound));
                are_total && self.is_total(body, &mut parameters.clone())
            }
            (&Expr::Let(var, value, body), 0) => {
                let is_total = self.is_total(value, bound);
                bound.push(var);
                is_total && self.is_total(body, bound)
            }
            (case @ Expr::Case(_, arms, _), 0) => {
                core.declarations.is_enumeration(arms[0].constructor)
                    && case.children().all(|child| self.is_total(child, bound))
            }
            _ => self.operation(id).is_some_and(|(rule, operands)| {
                let may_fail = match rule {
                    Rule::Div | Rule::Mod | Rule::QuotOr | Rule::RemOr => {
                        !matches!(core.expr(operands[1]), Expr::Number(1..))
                    }
                    _ => rule.has_fallback() && as_test(rule).is_none(),
                };
                !may_fail && operands.into_iter().all(|id| self.is_total(id, bound))
            }),
        }
    }

    /// The rule and the operands of `id`, if it is arithmetic.
    fn operation(&self, id: Id) -> Option<(Rule, [Id; 2])> {
        let (&Expr::Primitive(primitive), _) = self.core.head(id) else { return None };
        let rule = primitive.rule().filter(|rule| rule.has_step())?;
        Some((rule, self.core.operands(id).try_into().ok()?))
    }

    /// Whether `id` is sums and products of constants and variables, which are numbers already unless
    /// they `may_be_lazy`.
    pub(super) fn may_try(&self, id: Id, may_be_lazy: bool) -> bool {
        use Rule::*;
        match self.operation(id) {
            _ if self.is_cheap(id) => true,
            Some((Add | Sub | Mul | And | Or | Xor | AddOr | SubOr | MulOr, operands)) => {
                self.core.size(id) <= MOST_EAGER
                    && operands.into_iter().all(|id| self.may_try(id, may_be_lazy))
            }
            _ => may_be_lazy && self.local(id).is_some(),
        }
    }

    /// Works `id` out, and adds to `failed` each way on which that would take an evaluation, or a
    /// fallback.
    pub(super) fn try_now(&mut self, id: Id, failed: &mut Vec<End>) -> Operand {
        if let Some(var) = self.local(id) {
            let (number, others) = self.assume_number(self.at.values[&var]);
            failed.extend(others);
            self.at.values.insert(var, number);
        }
        let Some((rule, operands)) = self.operation(id).filter(|_| !self.is_cheap(id)) else {
            return self.number(id);
        };
        let operands = operands.map(|id| self.try_now(id, failed));
        let (result, others) = self.operate(rule, operands);
        failed.extend(others);
        result
    }
}
