//! The syntax tree: a text as it was written, with its names resolved and a span for each node.

use super::operator::Operator;
use crate::Span;

/// An expression in a [`Syntax`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeId(u32);

/// A local variable, by its index in [`Syntax::binders`].
pub(super) type Binder = usize;
/// A global, by the order in which the globals of all texts were defined.
pub(super) type Global = usize;

#[derive(Debug)]
pub(super) enum Node {
    Local(Binder),
    Global(Global),
    Truth(bool),
    Number(i16),
    Text(Vec<i16>),
    List(Vec<NodeId>),
    Apply(NodeId, NodeId),
    Negate(NodeId),
    /// An operator, where it starts, and its operands. A section lacks one or both.
    Operation(&'static Operator, usize, [Option<NodeId>; 2]),
    Lambda(Binder, NodeId),
    Let {
        binder: Binder,
        is_recursive: bool,
        value: NodeId,
        body: NodeId,
    },
    If(NodeId, NodeId, NodeId),
    Case {
        list: NodeId,
        empty: NodeId,
        fields: [Binder; 2],
        full: NodeId,
    },
}

/// A definition at the margin.
pub(super) struct Definition {
    pub(super) name: Span,
    pub(super) value: NodeId,
    /// The definitions of the same text that it mentions, by their indices.
    pub(super) uses: Vec<usize>,
}

/// What `==` or `!=` compares a value with, where that decides what the operator means.
#[derive(Clone, Copy)]
pub(super) enum Literal {
    Truth(bool),
    EmptyList,
    List,
}

pub(super) struct Syntax<'a> {
    pub(super) text: &'a str,
    nodes: Vec<(Node, Span)>,
    /// How deep each node will nest in Core.
    depths: Vec<u32>,
    /// The name of each local variable, where it is bound.
    pub(super) binders: Vec<Span>,
    /// The global that the first definition is. The others follow it.
    pub(super) first: Global,
    pub(super) definitions: Vec<Definition>,
    /// The one expression that the text is, if it has no definitions.
    pub(super) expression: Option<NodeId>,
}

impl std::ops::Index<NodeId> for Syntax<'_> {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize].0
    }
}

impl<'a> Syntax<'a> {
    pub(super) fn new(text: &'a str, first: Global) -> Syntax<'a> {
        let (nodes, depths, binders, definitions, expression) = Default::default();
        Syntax { text, nodes, depths, binders, first, definitions, expression }
    }

    pub(super) fn add(&mut self, node: Node, span: Span) -> NodeId {
        let deepest = |parts: &[NodeId]| parts.iter().map(|&id| self.depth(id)).max().unwrap_or(0);
        let depth = match node {
            Node::List(ref items)
                if items.iter().any(|&id| !matches!(self[id], Node::Number(_))) =>
            {
                deepest(items) + items.len() as u32
            }
            Node::Negate(a) | Node::Lambda(_, a) => self.depth(a) + 1,
            Node::Apply(a, b) | Node::Let { value: a, body: b, .. } => deepest(&[a, b]) + 1,
            Node::Operation(_, _, [a, b]) => {
                (deepest(a.as_slice()) + 2).max(deepest(b.as_slice()) + 1)
            }
            Node::If(a, b, c) | Node::Case { list: a, empty: b, full: c, .. } => {
                deepest(&[a, b, c]) + 1
            }
            _ => 0,
        };
        self.depths.push(depth);
        self.nodes.push((node, span));
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn depth(&self, id: NodeId) -> u32 {
        self.depths[id.0 as usize]
    }

    pub(super) fn span(&self, id: NodeId) -> Span {
        self.nodes[id.0 as usize].1.clone()
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// What is written out in a test for equality, and the position of the other operand.
    pub(super) fn literal(&self, [left, right]: [Option<NodeId>; 2]) -> Option<(Literal, usize)> {
        let literal = |operand: Option<NodeId>| match &self[operand?] {
            &Node::Truth(truth) => Some(Literal::Truth(truth)),
            Node::Text(codes) if codes.is_empty() => Some(Literal::EmptyList),
            Node::List(items) if items.is_empty() => Some(Literal::EmptyList),
            Node::Text(_) | Node::List(_) => Some(Literal::List),
            Node::Operation(operator, _, [Some(_), Some(_)]) if operator.text == ":" => {
                Some(Literal::List)
            }
            _ => None,
        };
        literal(right).map(|it| (it, 0)).or_else(|| literal(left).map(|it| (it, 1)))
    }

    /// The names of the values that are defined in terms of themselves, and are no functions.
    pub(super) fn cycles(&self) -> Vec<Span> {
        let is_value = |value| !matches!(self[value], Node::Lambda(..));
        let locals = self.nodes.iter().filter_map(|(node, _)| match *node {
            Node::Let { binder, is_recursive: true, value, .. } if is_value(value) => {
                Some(self.binders[binder].clone())
            }
            _ => None,
        });
        let globals = self.groups().into_iter().filter_map(|group| {
            let is_cycle = group.len() > 1 || self.definitions[group[0]].uses.contains(&group[0]);
            let mut members = group.iter().map(|&index| &self.definitions[index]);
            members.find(|each| is_cycle && is_value(each.value)).map(|each| each.name.clone())
        });
        globals.chain(locals).collect()
    }

    /// The definitions that use each other, each group after those that it uses.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let uses: Vec<_> = self.definitions.iter().map(|each| each.uses.clone()).collect();
        crate::ir::groups(&uses)
    }
}
