//! The order of a rule's operands. The last is the cheapest to route a variable to, so `n - 1` is
//! better as `add -1 n`.

use super::Lowering;
use crate::{
    compile::combinators::code::{Chance, Form, Term},
    spec::Rule,
};

impl Lowering<'_> {
    /// Puts last the operand whose variable is abstracted first, where the rule allows.
    pub(super) fn operation(
        &mut self,
        rule: Rule,
        left: Term,
        right: Term,
        chance: Chance,
    ) -> Term {
        use Rule::*;
        let (mirror, first) = match (rule, self.code[right]) {
            _ if self.level(left) <= self.level(right) => {
                return self.code.rule(rule, &[left, right], chance);
            }
            (Sub, Form::Number(number)) => {
                (Add, self.code.add(Form::Number(number.wrapping_neg())))
            }
            (Add | Mul | Eq | Ne | And | Or | Xor, _) => (rule, right),
            (Lt, _) => (Gt, right),
            (Gt, _) => (Lt, right),
            (Le, _) => (Ge, right),
            (Ge, _) => (Le, right),
            _ => return self.code.rule(rule, &[left, right], chance),
        };
        self.code.rule(mirror, &[first, left], chance)
    }

    /// The same for a rule with a `fallback`, which has to get the operands as they were.
    pub(super) fn checked(
        &mut self,
        rule: Rule,
        fallback: Term,
        [left, right]: [Term; 2],
        chance: Chance,
    ) -> Term {
        use Rule::*;
        let may_swap = self.level(left) > self.level(right) && self.level(fallback) == 0;
        let (rule, arguments) = match (rule, self.code[right]) {
            (SubOr, Form::Number(number)) if may_swap && number != i16::MIN => {
                let given = self.code.rule(C, &[fallback, right], chance);
                let negative = self.code.add(Form::Number(-number));
                (AddOr, [self.code.rule(K, &[given], chance), negative, left])
            }
            (AddOr | MulOr | EqOr, _) if may_swap => {
                (rule, [self.code.rule(C, &[fallback], chance), right, left])
            }
            _ => (rule, [fallback, left, right]),
        };
        self.code.rule(rule, &arguments, chance)
    }

    /// The comparison that holds when `test` does not, if that `is_wanted`, or is the cheaper.
    pub(super) fn negation(&mut self, test: Term, is_wanted: bool) -> Option<Term> {
        use Rule::*;
        let Form::Apply(outer) = self.code[test] else { return None };
        let Form::Apply(inner) = self.code[outer.function] else { return None };
        let (left, right, chance) = (inner.argument, outer.argument, outer.chance);
        let opposite = |rule, pairs: &[[Rule; 2]]| {
            let pair = pairs.iter().find(|pair| pair.contains(&rule))?;
            Some(pair[usize::from(pair[0] == rule)])
        };
        match self.code[inner.function] {
            Form::Rule(rule) if is_wanted => {
                let rule = opposite(rule, &[[Eq, Ne], [Lt, Ge], [Gt, Le]])?;
                Some(self.code.rule(rule, &[left, right], chance))
            }
            Form::Apply(first) if self.level(left) > self.level(right) => {
                let Form::Rule(rule) = self.code[first.function] else { return None };
                let rule =
                    opposite(rule, &[[LtOr, LeOr]]).filter(|_| self.level(first.argument) == 0)?;
                // \b a -> not (k a b)
                let truths = [F, K].map(|truth| self.code.add(Form::Rule(truth)));
                let not = self.code.rule(Pair, &truths, chance);
                let parts = [
                    self.code.rule(B, &[not], chance),
                    self.code.rule(C, &[first.argument], chance),
                ];
                let fallback = self.code.rule(B, &parts, chance);
                Some(self.code.rule(rule, &[fallback, right, left], chance))
            }
            _ => None,
        }
    }
}
