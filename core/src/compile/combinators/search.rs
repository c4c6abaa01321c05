//! Bracket abstraction, as a search for the cheapest cover of a term by [tiles](super::tile).
//!
//! A tile takes the innermost variables out of a closed function, and leaves a function of fewer,
//! with smaller functions inside it. Each closed function is solved once. The few steps that look
//! best are followed to their end, and the cheapest is kept.
//!
//! One more step applies to a choice. Its branches become functions, and the variables wait on the
//! spine until one is chosen, so that nothing is routed into the other:
//!
//! ```text
//! \x y -> if p x then a else b      becomes      \x y -> p x (\y -> a) (\y -> b) y
//! ```

use rustc_hash::FxHashMap;

use super::{
    code::{Apply, Chance, Choice, Code, Form, Term},
    tile::TILES,
};
use crate::{
    Error, ErrorKind, Result,
    ir::{Var, deep},
};

/// The work after which a program is refused.
const MAX_WORK: usize = 12_000_000;
/// The most variables that wait on the spine for a choice.
const MAX_WAITING: usize = 8;

pub(super) fn check_work(code: &Code) -> Result<()> {
    if code.work <= MAX_WORK {
        return Ok(());
    }
    let message = format!("the program is too big: it takes over {MAX_WORK} steps to compile");
    Err(Error::new(ErrorKind::Limit, message))
}

/// The work at which a search gives up some of its care.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// Until this, several steps are followed from each function.
    pub(super) thorough: usize,
    /// Until this, the step that looks best is taken. After it, the first tile that fits is.
    pub(super) greedy: usize,
}

pub(super) struct Search {
    /// How many steps are followed from each function, while it is thorough.
    width: usize,
    pub(super) effort: Effort,
    /// What each function costs, and the step that it takes.
    solved: FxHashMap<Term, (f32, Term)>,
}

impl Search {
    pub(super) fn new(width: usize, effort: Effort) -> Search {
        Search { width, effort, solved: FxHashMap::default() }
    }

    /// Solves the closed `term`, and gives the T-states that its routing is expected to take.
    pub(super) fn cost(&mut self, code: &mut Code, term: Term) -> Result<f32> {
        if let Some(&(cost, _)) = self.solved.get(&term) {
            return Ok(cost);
        }
        let best = deep(|| match code[term] {
            Form::Apply(Apply { function, argument, .. }) => {
                Ok((self.cost(code, function)? + self.cost(code, argument)?, term))
            }
            Form::Lambda(..) => self.best_step(code, term),
            _ => Ok((0.0, term)),
        })?;
        self.solved.insert(term, best);
        Ok(best.0)
    }

    /// What the solved `term` has become at its root, which is no lambda.
    pub(super) fn form(&self, code: &Code, mut term: Term) -> Form {
        while let Form::Lambda(..) = code[term] {
            term = self.solved[&term].1;
        }
        code[term]
    }

    #[inline(never)] // so that `cost` takes little stack
    fn best_step(&mut self, code: &mut Code, term: Term) -> Result<(f32, Term)> {
        check_work(code)?;
        let (mut vars, mut body, mut chance) = (Vec::new(), term, 0);
        while let Form::Lambda(var, inner, own) = code[body] {
            vars.push(var);
            (body, chance) = (inner, own);
        }
        let is_hurried = code.work > self.effort.greedy;
        let is_thorough = code.work < self.effort.thorough;
        let mut steps = tiles(code, &vars, body, chance, is_hurried);
        if !is_hurried {
            let waits = waits(code, &vars, body, chance).into_iter().map(|term| (0.0, term));
            let promise = |&(cost, term): &(f32, Term)| cost + code.estimate(term);
            steps.sort_by(|a, b| promise(a).total_cmp(&promise(b)));
            steps.truncate(if is_thorough { self.width } else { 1 });
            steps.extend(waits);
            if !is_thorough {
                steps.sort_by(|a, b| promise(a).total_cmp(&promise(b)));
                steps.truncate(1);
            }
        }
        let mut best = None;
        for (own, next) in steps {
            let cost = own + self.cost(code, next)?;
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, next));
            }
        }
        Ok(best.expect("S, K, I, B, C and K' cover every term"))
    }
}

/// What each tile that fits costs, and what it leaves.
fn tiles(code: &mut Code, vars: &[Var], body: Term, chance: Chance, one: bool) -> Vec<(f32, Term)> {
    let last = &vars[vars.len() - 1..];
    let reduced = code.lambda(last, body, chance);
    if !matches!(code[reduced], Form::Lambda(_, inner, _) if inner == body) {
        return vec![(0.0, code.lambda(vars, body, chance))];
    }
    let (weight, mut steps) = (code.weight(last[0], chance), Vec::new());
    for tile in TILES.iter().filter(|tile| tile.vars <= if one { 1 } else { vars.len() }) {
        let (outer, inner) = vars.split_at(vars.len() - tile.vars);
        if let Some(covered) = tile.cover(code, inner, body, chance) {
            steps.push((tile.cost * weight, code.lambda(outer, covered, chance)));
            if one {
                break;
            }
        }
    }
    steps
}

/// The ways for the last variables to wait while `body` makes its choice.
fn waits(code: &mut Code, vars: &[Var], body: Term, chance: Chance) -> Vec<Term> {
    let Form::Apply(Apply { function, argument, choice: Some(choice), .. }) = code[body] else {
        return Vec::new();
    };
    let (test, branches) = match (choice, code[function]) {
        (Choice::One(fields), _) => (function, vec![(argument, fields)]),
        (Choice::Two(first, second), Form::Apply(inner)) => {
            (inner.function, vec![(inner.argument, first), (argument, second)])
        }
        _ => return Vec::new(),
    };
    let rate = code.rates[&vars[vars.len() - 1]];
    let is_needed = |var| branches.iter().any(|&(branch, _)| code.has(branch, var));
    let needed = vars.iter().copied().filter(|&var| is_needed(var) && code.rates[&var] == rate);
    let needed: Vec<_> = needed.collect();
    let wait = |start| {
        let waiting = &needed[start..];
        let each = |&(branch, fields): &(Term, u32)| under(code, fields, waiting, branch, chance);
        let mut arguments = branches.iter().map(each).collect::<Option<Vec<_>>>()?;
        arguments.extend(waiting.iter().map(|&var| code.add(Form::Var(var))));
        let body = code.apply(test, &arguments, chance);
        Some(code.lambda(vars, body, chance))
    };
    (needed.len().saturating_sub(MAX_WAITING)..needed.len()).filter_map(wait).collect()
}

/// `branch` as a function of `waiting`, which come after its `own` parameters, if it still shows
/// those.
fn under(code: &mut Code, own: u32, waiting: &[Var], branch: Term, parent: Chance) -> Option<Term> {
    match code[branch] {
        _ if own == 0 => {
            Some(code.lambda(waiting, branch, code.chance(branch, parent.div_ceil(3))))
        }
        Form::Lambda(var, body, chance) => {
            let body = deep(|| under(code, own - 1, waiting, body, chance))?;
            Some(code.lambda(&[var], body, chance))
        }
        _ => None,
    }
}
