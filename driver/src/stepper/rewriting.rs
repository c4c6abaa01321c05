//! Steps of the rewriter, any of which the user may choose.

use std::sync::atomic::AtomicBool;

use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Goal, Limits, Order, Rewriter, Term, View},
    workbench::recognition,
};

use super::{
    frame::{Ending, Frame},
    graph::Graph,
    outline::{OUTLINED_SIZE, Outline},
    steps::Steps,
};
use crate::{error::Result, run::limits};

/// The largest result that is searched for a redex, or for what it is.
const EXAMINED_SIZE: usize = 200_000;

pub(super) struct TermSteps {
    lang: Lang,
    env: Env,
    goal: Goal,
    order: Order,
    limits: Limits,
    /// The first term, and each that a chosen redex gave, with their steps. Going back replays
    /// from one of these, so a long run takes no memory.
    starts: Vec<(u64, Term)>,
    /// It set out from the last of `starts`.
    rewriter: Rewriter,
    outcome: Option<zxski_core::Result<()>>,
}

impl TermSteps {
    /// With no `order`, the term is rewritten as `zxski eval` would in its notation.
    pub fn new(term: Term, lang: Lang, env: Env, order: Option<Order>) -> TermSteps {
        let goal = match (lang, order) {
            (Lang::Lc, _) => Goal::Lambdas,
            (_, None) => Goal::Normal,
            (_, Some(_)) => Goal::UnderLambdas,
        };
        let (order, limits) = (order.unwrap_or_default(), limits(Limits::STEPS, None, term.size()));
        let rewriter = Rewriter::new(&Term::numeral(0), goal, limits);
        let starts = vec![(0, term)];
        let mut steps =
            TermSteps { lang, env, goal, order, limits, starts, rewriter, outcome: None };
        steps.set_out();
        steps
    }

    fn start(&self) -> &(u64, Term) {
        self.starts.last().expect("the first term is always kept")
    }

    fn set_out(&mut self) {
        let rewriter = Rewriter::new(&self.start().1, self.goal, self.limits);
        (self.rewriter, self.outcome) = (rewriter.in_order(self.order).stopping_at_loops(), None);
        self.advance(0);
    }

    /// The term, and in a short one the place of the next redex.
    fn current(&mut self) -> (Term, Option<usize>) {
        let is_marked = self.outcome.is_none() && self.rewriter.size() <= OUTLINED_SIZE;
        let (term, next) = match is_marked.then(|| self.rewriter.peek()) {
            Some(Ok(step)) => (step.term.clone(), step.place()),
            _ => (self.rewriter.term(), None),
        };
        // A name that has since been given another meaning is unfolded, which moves the places.
        let fresh = self.env.refresh(&term);
        if fresh.id() == term.id() { (term, next) } else { (fresh, None) }
    }

    fn conclusion(&self, result: &Term) -> Ending {
        if result.size() > EXAMINED_SIZE {
            return Ending::Done { is_normal: false, notes: Vec::new() };
        }
        let names: Vec<Term> = self.env.names().cloned().collect();
        let mut notes: Vec<String> =
            recognition(result, &names).into_iter().map(|note| note.message).collect();
        let is_normal = result.redexes().is_empty();
        notes.extend(
            (!is_normal)
                .then(|| "this strategy leaves a redex, which normal order would reduce".into()),
        );
        Ending::Done { is_normal, notes }
    }
}

impl Steps for TermSteps {
    fn step(&self) -> u64 {
        self.start().0 + self.rewriter.steps()
    }

    fn has_ended(&self) -> bool {
        self.outcome.is_some()
    }

    fn rewind(&mut self, step: u64) -> Result<()> {
        self.starts.retain(|start| start.0 <= step);
        self.set_out();
        Ok(())
    }

    fn advance(&mut self, steps: u64) {
        if self.outcome.is_none() {
            let goes_on = self.rewriter.advance(steps, &AtomicBool::new(false));
            self.outcome = (goes_on != Ok(true)).then(|| goes_on.map(drop));
        }
    }

    fn choose(&mut self, part: usize) -> Result<()> {
        let term = self.current().0.contract(part, self.limits)?;
        self.starts.push((self.step() + 1, term));
        self.set_out();
        Ok(())
    }

    fn frame(&mut self, format: Option<Format>) -> Frame {
        let (term, next) = self.current();
        let own = if self.lang == Lang::Lc { Format::Lambda } else { Format::Terse };
        let ending = self.outcome.clone().map(|outcome| match (outcome, self.rewriter.period()) {
            (Ok(()), _) => self.conclusion(&term),
            (Err(_), Some(period)) => Ending::Loop { period },
            (Err(error), None) => Ending::Failed { problem: error.into() },
        });
        Frame {
            step: self.step(),
            size: term.size(),
            outline: Outline::of(&term, next, format.unwrap_or(own), self.lang),
            graph: Graph::of_term(&term, next, self.lang),
            rule: next.and_then(|place| term.subterms().nth(place)).map(rule),
            output: String::new(),
            ending,
        }
    }
}

/// What contracting `redex` does, in words.
fn rule(redex: &Term) -> String {
    let arguments =
        redex.subterms().take_while(|part| matches!(part.view(), View::App(..))).count();
    let head = redex.subterms().nth(arguments).expect("a spine has a head");
    match head.view() {
        View::Lambda(..) => "β-reduction".into(),
        View::Combinator(_) | View::Numeral(_) if arguments == 0 => {
            format!("write `{head}` as a lambda")
        }
        View::Combinator(_) if arguments == 1 && head.to_string() == "+" => "add one".into(),
        View::Combinator(_) => format!("`{}`", equation(head)),
        View::Numeral(1) => "apply the function once".into(),
        View::Numeral(count) => format!("apply the function {count} times"),
        _ => format!("unfold `{head}`"),
    }
}

/// A combinator's rule, such as `K x y → x`, as the rewriter applies it.
pub fn equation(combinator: &Term) -> String {
    let mut redex = combinator.clone();
    for name in ["x", "y", "z"] {
        redex = redex.apply(Term::var(name));
        if let Ok(result) = redex.contract(0, Limits::default()) {
            return format!(
                "{} → {}",
                redex.display(Format::Lambda),
                result.display(Format::Lambda)
            );
        }
    }
    combinator.to_string()
}
