//! Turns terms into cells, with one copy of each name of the prelude that they use.

use rustc_hash::{FxHashMap, FxHashSet};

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
    /// Whether `λx. f x` must stay a function, since the machine will print it as one.
    keeps_eta: bool,
}

impl Linker {
    /// A linker whose terms keep their β-normal forms exactly.
    pub(crate) fn for_lambdas() -> Linker {
        Linker { keeps_eta: true, ..Linker::default() }
    }

    /// Any terms. Their lambdas are abstracted away, their own combinators stay as they are, and
    /// they share one copy of each definition.
    pub(crate) fn terms(&mut self, terms: &[Term], graph: &mut Graph) -> Result<Vec<Node>> {
        // As the arguments of one head, they go through each walk together.
        let all = terms.iter().cloned().fold(Term::from(Combinator::I), Term::apply);
        let mut abstractor = Abstractor::new(Algorithm::Turner, Basis::Skibc, Limits::default());
        abstractor.keeps_eta = self.keeps_eta;
        let all = abstractor.translate(&all.unfold_if(|name| !name.is_prelude()))?;
        let spine = std::iter::successors(Some(&all), |term| match term.view() {
            View::App(function, _) => Some(function),
            _ => None,
        });
        let (spine, mut roots) = (spine.map(Term::id).collect::<FxHashSet<_>>(), Vec::new());
        all.try_fold(|term, layer| match layer {
            Layer::App(_, root) if spine.contains(&term.id()) => {
                roots.push(root);
                Ok(root)
            }
            layer => self.node(term, layer, graph),
        })?;
        Ok(roots)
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
        term.try_fold(|term, layer| self.node(term, layer, graph))
    }

    fn node(&mut self, term: &Term, layer: Layer<Node>, graph: &mut Graph) -> Result<Node> {
        match (layer, term.view()) {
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
            (_, View::Var(name)) => {
                let message = format!("a machine cannot hold the free variable `{name}`");
                Err(Error::new(ErrorKind::Name, message).with_help("its names are in ASCII"))
            }
            _ => Err(Error::new(ErrorKind::Name, format!("a machine cannot hold `{term}`"))),
        }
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
