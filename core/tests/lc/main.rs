//! The `lc` notation, the guessing of notations, chains, and the orders of rewriting.

mod chains;
mod guessing;
mod orders;
mod reading;
mod results;
#[path = "../support/terms.rs"]
mod terms;

use std::sync::atomic::AtomicBool;

use zxski_core::{
    Result,
    notation::{
        Lang,
        ski::{Env, Format, Script},
    },
    term::{Goal, Limits, Rewriter, Term},
};

fn read(text: &str) -> Result<Script> {
    Env::default().script(text, Some(Lang::Lc))
}

fn term(text: &str) -> Term {
    read(text).and_then(|script| script.value()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn show(term: &Term) -> String {
    term.display(Format::Lambda).for_lang(Lang::Lc).to_string()
}

fn normal_form(term: &Term, steps: u64) -> Result<Term> {
    let limits = Limits::default().with_steps(steps).with_size(200_000);
    let mut rewriter = Rewriter::new(term, Goal::Lambdas, limits);
    rewriter.run(&AtomicBool::new(false)).map(|()| rewriter.term())
}

/// The normal form of each term, with a `;` between them.
fn results(script: &Script) -> String {
    let result = |term| show(&normal_form(term, 1_000_000).unwrap());
    script.terms.iter().map(result).collect::<Vec<_>>().join("; ")
}
