//! The spec's table of rules.

use serde::{Deserialize, Serialize};
use zxski_core::spec::Rule;

/// The rules of every machine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rules {
    /// In the order of the table.
    pub rules: Vec<RuleRow>,
}

/// One rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleRow {
    /// The name that it prints as.
    pub name: String,
    /// How many arguments it takes.
    pub arity: usize,
    /// For each argument, whether it is evaluated first.
    pub strict: Vec<bool>,
    /// Its line in the table.
    pub equation: String,
}

/// Lists the rules.
pub fn rules() -> Rules {
    let row = |&rule: &Rule| RuleRow {
        name: rule.name().into(),
        arity: rule.arity(),
        strict: rule.strictness()[..rule.arity()].into(),
        equation: rule.equation().into(),
    };
    Rules { rules: Rule::ALL.iter().map(row).collect() }
}
