//! Random programs that use every rule, for testing one machine against another.
//!
//! A fault ends a run, and a term of no particular shape soon meets one. So there are several kinds of
//! sample: one term that takes any risk, a series of terms that take none, a loop with no end, and
//! a term that dwells on one family of rules.

mod churn;
mod corners;
mod fun;
mod maker;
mod tree;

use std::fmt;

use super::{Graph, Program, Style, graph::STYLES};
use crate::{Result, spec::Rule};
pub use corners::Corner;
pub use fun::random_fun;
use maker::Maker;
use tree::Tree;

/// A generated program, made of plain trees, which can be made smaller.
#[derive(Clone, Debug)]
pub struct Sample {
    terms: Vec<Tree>,
    style: Style,
}

impl Sample {
    /// The program of one term that `seed` stands for. It may well end in a fault, or never.
    pub fn new(seed: u64) -> Sample {
        let (term, style) = Maker::risky(seed).single(seed);
        Sample { terms: vec![term], style }
    }

    /// The longer program that `seed` stands for. It tries many rules, and seldom fails.
    pub fn series(seed: u64) -> Sample {
        let (terms, style) = Maker::careful(seed).series();
        Sample { terms, style }
    }

    /// The endless program that `seed` stands for. Its live data keeps changing. Unless it
    /// `is_roomy`, it fits a 16K.
    pub fn endless(seed: u64, is_roomy: bool) -> Sample {
        Sample { terms: vec![Maker::careful(seed).churn(is_roomy).tree()], style: Style::Graph }
    }

    /// `rule` applied to these numbers. As a number does nothing with its own arguments, the result
    /// spells out the rule's right side.
    pub fn of_rule(rule: Rule, arguments: &[u16]) -> Sample {
        let numbers = arguments.iter().map(|&number| Tree::Number(number));
        Sample { terms: vec![numbers.fold(Tree::Rule(rule), Tree::to)], style: Style::Msk }
    }

    /// The program, compiled.
    pub fn program(&self) -> Result<Program> {
        let mut graph = Graph::default();
        let roots = self.terms.iter().map(|term| term.node(&mut graph, self.style));
        let roots = roots.collect::<Result<Vec<_>>>()?;
        Ok(graph.finish(&roots, self.style))
    }

    /// The text in the `graph` notation that compiles to the very same cells.
    pub fn source(&self) -> String {
        let style = STYLES.iter().find(|style| style.1 == self.style).expect("each has a name");
        format!("{self}  .style {}", style.0)
    }

    /// Each program that has one application fewer at least, the smallest changes last.
    pub fn smaller(&self) -> impl Iterator<Item = Sample> {
        let with = |range, terms: Option<Tree>| {
            let mut smaller = self.clone();
            smaller.terms.splice(range, terms);
            smaller
        };
        let count = self.terms.len();
        let removed = (0..count).filter(move |_| count > 1).map(move |at| with(at..at + 1, None));
        let leaf = if matches!(self.style, Style::Ski | Style::Lambda) {
            Tree::Letter(b'x')
        } else {
            Tree::Number(3)
        };
        removed.chain(self.terms.iter().enumerate().flat_map(move |(at, term)| {
            term.smaller(&leaf).map(move |term| with(at..at + 1, Some(term)))
        }))
    }
}

/// The terms, a line each, in the names of the [spec](crate::spec).
impl fmt::Display for Sample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.terms.iter().map(|term| term.text(self.style)).collect();
        out.write_str(&lines.join("\n"))
    }
}
