//! Reading a solution under a quest's rules.
//!
//! A free variable of the solution gets a mark that no text can spell, so it is never one of the
//! cases' variables. Only the variables in the quest's `env` are common to both.

use std::collections::BTreeSet;

use super::{Input, Inventory, Outcome, Quest, format::within, judge::author};
use crate::{
    Error, ErrorKind, Result,
    notation::{
        Lang,
        ski::{Env, Rules},
    },
    term::{Combinator, Term, View},
};

/// A solution that is being given, an input at a time.
pub struct Attempt<'a> {
    quest: &'a Quest,
    inventory: &'a Inventory,
    /// What the solution sees, and what the cases see.
    player: Env,
    pub(super) cases: Env,
    /// The names of the quest's `env`, and of the inputs given so far.
    given: Vec<String>,
    terms: Vec<Term>,
    size: usize,
}

/// How a solution did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// One for each case.
    pub outcomes: Vec<Outcome>,
    /// The first input.
    pub(super) solution: Term,
    /// The symbols in all of the inputs, as they were written.
    pub size: usize,
}

impl Verdict {
    /// Whether every case passed.
    pub fn passed(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.failure.is_none())
    }
}

impl Quest {
    /// Judges a solution, which is a term for each input. A term that does not parse, or that
    /// uses what is not allowed, is an error.
    pub fn check(&self, terms: &[impl AsRef<str>], inventory: &Inventory) -> Result<Verdict> {
        let mut attempt = self.attempt(inventory)?;
        terms.iter().try_for_each(|term| attempt.give(term.as_ref()))?;
        attempt.judge()
    }

    /// Starts on a solution. It fails if the quest's `env` is faulty.
    pub fn attempt<'a>(&'a self, inventory: &'a Inventory) -> Result<Attempt<'a>> {
        let (player, mut cases) = (inventory.env.clone(), Env::default());
        // The format has no `T` or `R`: cases use those letters as variables.
        ["T", "R"].into_iter().for_each(|name| cases.bind(name, Term::var(name)));
        let mut attempt = Attempt {
            quest: self,
            inventory,
            player,
            cases,
            given: Vec::new(),
            terms: Vec::new(),
            size: 0,
        };
        for item in &self.env {
            let term = attempt.cases.parse_under(item, Lang::Ski, &author());
            let term = term.and_then(|term| match term.view() {
                View::Name(..) | View::Var(_) => Ok(term),
                _ => Err(Error::new(ErrorKind::Name, "expected a variable or a definition")),
            });
            let term = term.map_err(|error| within(&format!("env `{item}`"), &error))?;
            attempt.share(&term.to_string(), term);
        }
        Ok(attempt)
    }
}

impl Attempt<'_> {
    pub(super) fn share(&mut self, name: &str, term: Term) {
        self.player.bind(name, term.clone());
        self.cases.bind(name, term);
        self.given.push(name.into());
    }

    pub(super) fn is_given(&self, name: &str) -> bool {
        self.given.iter().any(|given| given == name)
    }

    /// What each input may use, in words.
    pub fn allowed(&self) -> Result<Vec<String>> {
        self.quest.inputs.iter().enumerate().map(|(n, input)| Ok(self.rules(n, input)?.1)).collect()
    }

    fn rules(&self, n: usize, input: &Input) -> Result<(Rules, String)> {
        let allow = input.allow.as_ref().or(self.quest.allow.as_ref());
        let mut allowed = self.inventory.allowed(allow.map_or("", String::as_str))?;
        allowed.extend(self.given.iter().cloned());
        allowed.extend(self.quest.inputs[..n].iter().map(|earlier| earlier.name.clone()));
        let lambdas = input.lambdas.or(self.quest.lambdas).unwrap_or(false);
        let numerals = input.numbers.or(self.quest.numbers).unwrap_or(false);

        let mut known: BTreeSet<String> = self.inventory.names.clone();
        known.extend(
            Combinator::all()
                .filter_map(|one| Combinator::of_name(one.name()))
                .map(|one| one.name().into()),
        );
        known.remove("+");
        let names = Some(Vec::from_iter(allowed.iter().cloned()).join(" "));
        let extras = [lambdas.then(|| "lambdas".into()), numerals.then(|| "numerals".into())];
        let words: Vec<String> =
            [names.filter(|names| !names.is_empty())].into_iter().chain(extras).flatten().collect();
        let words = if words.is_empty() { "nothing".into() } else { words.join(", ") };
        let rules = Rules {
            no_lambdas: !lambdas,
            no_numerals: !numerals,
            no_prelude: true,
            forbidden: &known - &allowed,
            advice: format!("`{}` may use {words}", input.name),
            eager: true,
            mark: "°",
        };
        Ok((rules, words))
    }

    /// Reads the term for the next input. An error's span is in `text`.
    pub fn give(&mut self, text: &str) -> Result<()> {
        let n = self.terms.len();
        let input = self.quest.inputs.get(n).ok_or_else(|| self.miscounted())?;
        let term = self.player.clone().parse_under(text, Lang::Ski, &self.rules(n, input)?.0)?;
        self.size += term.size();
        let term = match term.view() {
            View::Var(_) => term,
            _ => Term::eager(&input.name, term),
        };
        self.share(&input.name, term.clone());
        self.terms.push(term);
        Ok(())
    }

    /// Runs the cases. It fails if an input is missing, or if a case does not parse.
    pub fn judge(self) -> Result<Verdict> {
        let complete = self.terms.len() == self.quest.inputs.len();
        let solution = self.terms.first().filter(|_| complete).ok_or_else(|| self.miscounted())?;
        let judge = |(n, case): (usize, &super::Case)| {
            let outcome = case.judge(&self.cases, &self.terms);
            outcome.map_err(|error| within(&format!("case {n}"), &error))
        };
        let outcomes = (1..).zip(&self.quest.cases).map(judge).collect::<Result<_>>()?;
        Ok(Verdict { outcomes, solution: solution.clone(), size: self.size })
    }

    fn miscounted(&self) -> Error {
        let names: Vec<&str> = self.quest.inputs.iter().map(|input| input.name.as_str()).collect();
        let message = match names[..] {
            [name] => format!("the quest asks for one term, `{name}`"),
            _ => format!("the quest asks for {} terms: `{}`", names.len(), names.join("`, `")),
        };
        Error::new(ErrorKind::Name, message).with_help("put quotes around a term that has spaces")
    }
}
