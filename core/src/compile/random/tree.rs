//! A term of a random program.

use std::collections::VecDeque;

use crate::{
    Result,
    compile::{Graph, Node, Style},
    spec::Rule::{self, B, C, I, K, S, W},
};

#[derive(Clone, Debug)]
pub(super) enum Tree {
    Rule(Rule),
    Number(u16),
    /// A free variable, in the styles that have them; elsewhere, that letter's code.
    Letter(u8),
    /// A free variable whose name is one letter, so many times.
    Word(u8, u8),
    Apply(Box<[Tree; 2]>),
}

impl From<Rule> for Tree {
    fn from(rule: Rule) -> Tree {
        Tree::Rule(rule)
    }
}

pub(super) fn call<const N: usize>(rule: Rule, arguments: [Tree; N]) -> Tree {
    arguments.into_iter().fold(Tree::Rule(rule), Tree::to)
}

/// A balanced tree of so many cells.
pub(super) fn filler(cells: usize) -> Tree {
    cells.checked_sub(1).map_or(K.into(), |rest| filler(rest / 2).to(filler(rest - rest / 2)))
}

/// The function with this body. Its variables are the digits from `first`, which no other letter is.
pub(super) fn lambda<const N: usize>(body: impl FnOnce([Tree; N]) -> Tree, first: u8) -> Tree {
    let variables: [u8; N] = std::array::from_fn(|index| first + index as u8);
    let body = body(variables.map(Tree::Letter));
    variables
        .iter()
        .rfold(body, |body, &variable| without(variable, &body).unwrap_or_else(|| call(K, [body])))
}

/// The function of `variable` that gives `tree`, if it occurs there.
fn without(variable: u8, tree: &Tree) -> Option<Tree> {
    let [function, argument] = match tree {
        Tree::Letter(letter) if *letter == variable => return Some(I.into()),
        Tree::Apply(parts) => &**parts,
        _ => return None,
    };
    Some(match (without(variable, function), without(variable, argument)) {
        (None, None) => return None,
        (None, Some(Tree::Rule(I))) => function.clone(),
        (None, Some(argument)) => call(B, [function.clone(), argument]),
        (Some(function), None) => call(C, [function, argument.clone()]),
        (Some(function), Some(Tree::Rule(I))) => call(W, [function]),
        (Some(function), Some(argument)) => call(S, [function, argument]),
    })
}

impl Tree {
    pub(super) fn to(self, argument: Tree) -> Tree {
        Tree::Apply(Box::new([self, argument]))
    }

    pub(super) fn node(&self, graph: &mut Graph, style: Style) -> Result<Node> {
        Ok(match self {
            Tree::Rule(rule) => Node::Rule(*rule),
            Tree::Number(value) => Node::Number((*value).into()),
            Tree::Letter(letter) if matches!(style, Style::Ski | Style::Lambda | Style::Graph) => {
                graph.variable(&char::from(*letter).to_string())
            }
            Tree::Word(..) => graph.variable(&self.text(style)),
            Tree::Letter(letter) => Node::Number((*letter).into()),
            Tree::Apply(parts) => {
                let (function, argument) =
                    (parts[0].node(graph, style)?, parts[1].node(graph, style)?);
                graph.apply(function, argument)?
            }
        })
    }

    /// In the `graph` notation.
    pub(super) fn text(&self, style: Style) -> String {
        match self {
            Tree::Rule(Rule::Equal) => "(=)".into(),
            Tree::Rule(rule) => rule.name().into(),
            Tree::Number(value) => value.to_string(),
            Tree::Letter(letter) if style == Style::Text => letter.to_string(),
            Tree::Letter(letter) => char::from(*letter).into(),
            Tree::Word(letter, count) => char::from(*letter).to_string().repeat((*count).into()),
            Tree::Apply(parts) => match parts.each_ref().map(|part| part.text(style)) {
                [function, argument] if matches!(parts[1], Tree::Apply(_)) => {
                    format!("{function} ({argument})")
                }
                [function, argument] => format!("{function} {argument}"),
            },
        }
    }

    /// The tree with each application in turn, from the top, replaced by a part of it or by `leaf`.
    pub(super) fn smaller<'a>(&'a self, leaf: &Tree) -> impl Iterator<Item = Tree> + use<'a> {
        let (leaf, mut queue) = (leaf.clone(), VecDeque::from([self]));
        let applications = std::iter::from_fn(move || {
            loop {
                // A numeral's number makes sense only under its rule.
                if let whole @ Tree::Apply(parts) = queue.pop_front()?
                    && !matches!(parts[0], Tree::Rule(Rule::Church))
                {
                    queue.extend(parts.iter());
                    return Some((whole, parts));
                }
            }
        });
        applications.flat_map(move |(whole, parts)| {
            let leaf = leaf.clone();
            (0..3).map(move |choice| self.replacing(whole, parts.get(choice).unwrap_or(&leaf)))
        })
    }

    fn replacing(&self, old: &Tree, new: &Tree) -> Tree {
        match self {
            _ if std::ptr::eq(self, old) => new.clone(),
            Tree::Apply(parts) => parts[0].replacing(old, new).to(parts[1].replacing(old, new)),
            leaf => leaf.clone(),
        }
    }
}
