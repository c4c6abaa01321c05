//! The spec's plain rules, read backwards: as ways to take variables out of a term.
//!
//! `S' k f g x = k (f x) (g x)`, with its last parameter taken as a variable, is a tile that covers
//! any `a b c` in which `b` and `c` have `x` and `a` does not. It leaves `S' a (\x -> b) (\x -> c)`.
//! A rule that is added to the spec becomes a tile with no more ado.

use std::sync::LazyLock;

use super::code::{Chance, Code, Form, Term};
use crate::{
    ir::Var,
    spec::{Body, Part, Rule},
};

/// The most parameters that a rule has.
pub(super) const WIDEST: usize = 6;

enum Pattern {
    /// The variable with this number.
    Var(usize),
    /// The parameter with this number, applied to these variables. It covers any term that has
    /// just those.
    Hole(usize, Vec<usize>),
    Apply(Box<[Pattern; 2]>),
}

pub(super) struct Tile {
    rule: Rule,
    /// How many variables it takes.
    pub(super) vars: usize,
    holes: usize,
    pub(super) cost: f32,
    pattern: Pattern,
}

/// Every tile, the dearest first, since that is the one that covers the most.
pub(super) static TILES: LazyLock<Vec<Tile>> = LazyLock::new(|| {
    let plain = Rule::ALL.iter().filter_map(|&rule| Some((rule, rule.body()?)));
    let mut tiles: Vec<_> = plain
        .flat_map(|(rule, body)| (0..rule.arity()).filter_map(move |n| Tile::new(rule, &body, n)))
        .collect();
    tiles.sort_by(|a, b| b.cost.total_cmp(&a.cost));
    tiles
});

impl Tile {
    /// The tile whose first `holes` parameters are holes, if each is used once.
    fn new(rule: Rule, body: &Body, holes: usize) -> Option<Tile> {
        let vars = rule.arity() - holes;
        let head = Pattern::new(Part::Argument(body.head()), body, holes);
        let parts = body.spine().iter().map(|&part| Pattern::new(part, body, holes));
        let pattern = parts.fold(head, Pattern::apply);
        let only_permutes = matches!(&pattern, Pattern::Hole(_, taken) if taken.len() == vars);
        let cost = rule.t_states()? as f32;
        let is_sound = !only_permutes && (0..holes).all(|hole| pattern.uses(hole) == 1);
        is_sound.then_some(Tile { rule, vars, holes, cost, pattern })
    }

    /// `\vars -> body` as the rule applied to smaller functions, if the tile covers `body`.
    pub(super) fn cover(
        &self,
        code: &mut Code,
        vars: &[Var],
        body: Term,
        chance: Chance,
    ) -> Option<Term> {
        let mut covered = [(body, &[][..]); WIDEST];
        if !self.pattern.matches(code, vars, body, &mut covered) {
            return None;
        }
        let mut arguments = [body; WIDEST];
        for (argument, &(term, taken)) in arguments.iter_mut().zip(&covered[..self.holes]) {
            let chance = code.chance(term, chance);
            *argument =
                taken.iter().rfold(term, |term, &at| code.lambda(&[vars[at]], term, chance));
        }
        Some(code.rule(self.rule, &arguments[..self.holes], chance))
    }
}

impl Pattern {
    fn new(part: Part, body: &Body, holes: usize) -> Pattern {
        match part {
            Part::Argument(index) if index < holes => Pattern::Hole(index, Vec::new()),
            Part::Argument(index) => Pattern::Var(index - holes),
            Part::Cell(index) => {
                let [function, argument] =
                    body.cells()[index].map(|part| Pattern::new(part, body, holes));
                function.apply(argument)
            }
        }
    }

    fn apply(self, argument: Pattern) -> Pattern {
        match (self, argument) {
            (Pattern::Hole(hole, mut taken), Pattern::Var(var)) if !taken.contains(&var) => {
                taken.push(var);
                Pattern::Hole(hole, taken)
            }
            (function, argument) => Pattern::Apply(Box::new([function, argument])),
        }
    }

    fn uses(&self, hole: usize) -> usize {
        match self {
            Pattern::Var(_) => 0,
            Pattern::Hole(other, _) => usize::from(*other == hole),
            Pattern::Apply(parts) => parts.iter().map(|part| part.uses(hole)).sum(),
        }
    }

    fn matches<'a>(
        &'a self,
        code: &Code,
        vars: &[Var],
        term: Term,
        covered: &mut [(Term, &'a [usize])],
    ) -> bool {
        match (self, code[term]) {
            (&Pattern::Var(at), form) => form == Form::Var(vars[at]),
            (Pattern::Hole(hole, taken), _) => {
                covered[*hole] = (term, taken);
                vars.iter().enumerate().all(|(at, &var)| code.has(term, var) == taken.contains(&at))
            }
            // What has none of the variables is left whole, to be built once.
            (Pattern::Apply(parts), Form::Apply(apply)) => {
                vars.iter().any(|&var| code.has(term, var))
                    && parts[0].matches(code, vars, apply.function, covered)
                    && parts[1].matches(code, vars, apply.argument, covered)
            }
            _ => false,
        }
    }
}
