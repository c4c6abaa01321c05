//! The operators: how tightly each binds, and what it stands for.

use super::{Expr, Id, Tree, scope::Scope};
use crate::spec::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grouping {
    Left,
    Right,
    /// Two in a row are an error.
    Neither,
}

#[derive(Debug, PartialEq, Eq)]
enum Meaning {
    Rule(Rule),
    Library(&'static str),
    And,
    Or,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Operator {
    pub(super) text: &'static str,
    /// The higher binds the tighter.
    pub(super) level: u8,
    pub(super) grouping: Grouping,
    meaning: Meaning,
}

/// An operator comes before any that is the start of it.
pub(super) static OPERATORS: [Operator; 16] = {
    use {Grouping::*, Meaning as M};
    const fn row(text: &'static str, level: u8, grouping: Grouping, meaning: M) -> Operator {
        Operator { text, level, grouping, meaning }
    }
    [
        row("||", 1, Right, M::Or),
        row("&&", 2, Right, M::And),
        row("==", 3, Neither, M::Rule(Rule::Eq)),
        row("!=", 3, Neither, M::Rule(Rule::Ne)),
        row("<=", 3, Neither, M::Rule(Rule::Le)),
        row(">=", 3, Neither, M::Rule(Rule::Ge)),
        row("<", 3, Neither, M::Rule(Rule::Lt)),
        row(">", 3, Neither, M::Rule(Rule::Gt)),
        row(":", 4, Right, M::Rule(Rule::Cons)),
        row("++", 4, Right, M::Library("append")),
        row("+", 5, Left, M::Rule(Rule::Add)),
        row("-", 5, Left, M::Rule(Rule::Sub)),
        row("*", 6, Left, M::Rule(Rule::Mul)),
        row("/", 6, Left, M::Rule(Rule::Div)),
        row("%", 6, Left, M::Rule(Rule::Mod)),
        row(".", 7, Right, M::Library("compose")),
    ]
};

impl Operator {
    pub(super) fn apply(&self, tree: &mut Tree, scope: &Scope, left: Id, right: Id) -> Id {
        match self.meaning {
            Meaning::Rule(rule) => (equality(rule, tree, scope, left, right))
                .or_else(|| equality(rule, tree, scope, right, left))
                .unwrap_or_else(|| tree.binary(rule, left, right)),
            Meaning::Library(name) => tree.apply(scope.first(name), &[left, right]),
            Meaning::And => {
                let no = tree.truth(false);
                tree.add(Expr::If(left, right, no))
            }
            Meaning::Or => {
                let yes = tree.truth(true);
                tree.add(Expr::If(left, yes, right))
            }
        }
    }

    /// The function that takes the operands that are missing.
    pub(super) fn section(&self, tree: &mut Tree, scope: &Scope, given: [Option<Id>; 2]) -> Id {
        let (mut parameters, mut shared) = (Vec::new(), None);
        let [left, right] = given.map(|operand| {
            let var = tree.variable("operand");
            match operand {
                Some(operand) if tree[operand].is_atom() => return operand,
                Some(operand) => shared = Some((var, operand)),
                None => parameters.push(var),
            }
            tree.mention(var)
        });
        let body = self.apply(tree, scope, left, right);
        let function = tree.lambda(&parameters, body);
        shared.map_or(function, |(var, operand)| tree.add(Expr::Let(var, operand, function)))
    }
}

/// `==` or `!=` against a `literal` list, which the machine's own rules would refuse, or a truth, which
/// needs no comparison.
fn equality(rule: Rule, tree: &mut Tree, scope: &Scope, other: Id, literal: Id) -> Option<Id> {
    let (same, different) = match rule {
        Rule::Eq => (true, false),
        Rule::Ne => (false, true),
        _ => return None,
    };
    let (same, different) = (tree.truth(same), tree.truth(different));
    let is_list = matches!(tree.operation(literal), Some((Rule::Cons, ..)));
    let test = match tree[literal] {
        Expr::Rule(Rule::K) if literal == scope.first("true") => Expr::If(other, same, different),
        Expr::Rule(Rule::F) => Expr::If(other, different, same),
        Expr::Rule(Rule::K) => {
            Expr::Case(other, same, ["_"; 2].map(|_| tree.variable("_")), different)
        }
        expr if is_list || matches!(expr, Expr::Data(_)) => {
            Expr::If(tree.apply(scope.first("equal"), &[other, literal]), same, different)
        }
        _ => return None,
    };
    Some(tree.add(test))
}
