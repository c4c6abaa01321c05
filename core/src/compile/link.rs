//! Turns terms into cells, with one copy of each name of the prelude that they use.

use rustc_hash::FxHashMap;

use super::{Graph, Node};
use crate::{
    Error, ErrorKind, Result,
    spec::Rule,
    term::{
        Combinator, Layer, Limits, Term, View,
        abstraction::{Abstractor, Algorithm, Basis},
        prelude,
    },
};

#[derive(Default)]
pub(crate) struct Linker {
    linked: FxHashMap<String, Node>,
}

impl Linker {
    /// Any term. Its lambdas are abstracted away, and its own combinators stay as they are.
    pub(crate) fn term(&mut self, term: &Term, graph: &mut Graph) -> Result<Node> {
        let term = term.unfold_if(|name| !name.name().is_some_and(|name| name.starts_with('$')));
        let abstractor = Abstractor::new(Algorithm::Turner, Basis::Skibc, Limits::default());
        self.combinators(&abstractor.translate(&term)?, graph)
    }

    /// The prelude's `name`. The recursion is only as deep as the prelude.
    pub(crate) fn prelude(&mut self, name: &str, graph: &mut Graph) -> Result<Node> {
        if let Some(&node) = self.linked.get(name) {
            return Ok(node);
        }
        let node = self.combinators(&prelude::compiled(name)?, graph)?;
        self.linked.insert(name.into(), node);
        Ok(node)
    }

    fn combinators(&mut self, term: &Term, graph: &mut Graph) -> Result<Node> {
        term.try_fold(|term, layer| match (layer, term.view()) {
            (Layer::App(function, argument), _) => graph.apply(function, argument),
            (_, View::Combinator(combinator)) => Ok(Node::Rule(rule(combinator))),
            (_, View::Name(name, _)) => self.prelude(name, graph),
            (_, View::Var(name)) if name.is_ascii() && !name.is_empty() => Ok(graph.variable(name)),
            (_, View::Numeral(value)) => {
                let value = value.try_into().map_err(|_| {
                    let message = format!("the numeral {value} is too big for a machine's word");
                    Error::new(ErrorKind::Limit, message)
                })?;
                graph.apply(Node::Rule(Rule::Church), Node::Number(value))
            }
            _ => Err(Error::new(ErrorKind::Name, format!("a machine cannot hold `{term}`"))),
        })
    }
}

pub(super) fn rule(combinator: Combinator) -> Rule {
    match combinator {
        Combinator::S => Rule::S,
        Combinator::K => Rule::K,
        Combinator::I => Rule::I,
        Combinator::B => Rule::B,
        Combinator::C => Rule::C,
        Combinator::W => Rule::W,
        Combinator::T => Rule::J,
        Combinator::R => Rule::R,
        Combinator::Succ => Rule::Succ,
        Combinator::F => Rule::F,
        Combinator::Y => Rule::Y,
    }
}
