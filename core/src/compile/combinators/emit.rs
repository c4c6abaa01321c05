//! Solved terms as a graph, or as text. A global is one cell, so recursion is a cycle.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    code::{Code, Form, Term},
    search::Search,
};
use crate::{
    Result,
    compile::{Graph, Node, Program, Style},
    ir::{Core, Var, deep, quote},
    spec::Rule,
};

/// A program whose lambdas have all been abstracted.
pub(crate) struct Compiled {
    pub(super) core: Core,
    pub(super) code: Code,
    pub(super) search: Search,
    pub(super) terms: FxHashMap<Var, Term>,
    pub(super) root: Var,
}

impl Compiled {
    fn form(&self, term: Term) -> Form {
        self.search.form(&self.code, term)
    }

    pub(crate) fn program(&self) -> Result<Program> {
        let (graph, values, globals, pending, lists) = Default::default();
        let mut emitter = Emitter { compiled: self, graph, values, globals, pending, lists };
        let root = emitter.global(self.root)?;
        while let Some((var, index)) = emitter.pending.pop() {
            let cell = match self.form(self.terms[&var]) {
                Form::Apply(apply) => {
                    [emitter.node(apply.function)?.0, emitter.node(apply.argument)?.0]
                }
                _ => [Node::Rule(Rule::I), emitter.node(self.terms[&var])?.0],
            };
            emitter.graph.set(index, cell);
            emitter.graph.define(self.core.name(var), index);
        }
        let mut program = emitter.graph.finish(&[root], Style::Text);
        program.origin = self.core.origin.clone();
        Ok(program)
    }

    /// A line for each definition, starting with the one that is run.
    pub(crate) fn listing(&self) -> String {
        let (text, names, taken, order) = Default::default();
        let mut lister = Lister { compiled: self, text, names, taken, order };
        lister.name(self.root);
        let mut done = 0;
        while let Some(&var) = lister.order.get(done) {
            let name = lister.name(var);
            _ = write!(lister.text, "{}{name} = ", if done == 0 { "" } else { "\n" });
            lister.term(self.terms[&var], false);
            done += 1;
        }
        lister.text
    }
}

struct Emitter<'a> {
    compiled: &'a Compiled,
    graph: Graph,
    /// The applications that lack arguments. They are never overwritten, so equal ones are one.
    values: FxHashMap<[Node; 2], Node>,
    globals: FxHashMap<Var, Node>,
    /// The globals whose cells are still to be filled.
    pending: Vec<(Var, u32)>,
    lists: FxHashMap<u32, Node>,
}

impl Emitter<'_> {
    fn global(&mut self, var: Var) -> Result<Node> {
        if let Some(&node) = self.globals.get(&var) {
            return Ok(node);
        }
        let node = self.graph.apply(Node::Rule(Rule::I), Node::Rule(Rule::I))?;
        let Node::Apply(index) = node else { unreachable!("a cell is an application") };
        self.pending.push((var, index));
        self.globals.insert(var, node);
        Ok(node)
    }

    /// The node of `term`, and how many more arguments it takes before anything happens.
    fn node(&mut self, term: Term) -> Result<(Node, usize)> {
        Ok(match self.compiled.form(term) {
            Form::Rule(rule) => (Node::Rule(rule), rule.arity()),
            Form::Number(value) => (number(value), 0),
            Form::Global(var) => (self.global(var)?, 0),
            Form::Data(index) => (self.list(index)?, 0),
            Form::Apply(apply) => {
                let (function, lacking) = deep(|| self.node(apply.function))?;
                let (argument, _) = deep(|| self.node(apply.argument))?;
                match lacking {
                    0 | 1 => (self.graph.apply(function, argument)?, 0),
                    _ => (self.value(function, argument)?, lacking - 1),
                }
            }
            Form::Var(_) | Form::Lambda(..) => unreachable!("the term is solved"),
        })
    }

    fn value(&mut self, function: Node, argument: Node) -> Result<Node> {
        if let Some(&node) = self.values.get(&[function, argument]) {
            return Ok(node);
        }
        let node = self.graph.apply(function, argument)?;
        self.values.insert([function, argument], node);
        Ok(node)
    }

    fn list(&mut self, index: u32) -> Result<Node> {
        if let Some(&node) = self.lists.get(&index) {
            return Ok(node);
        }
        let items = &self.compiled.core.data[index as usize];
        self.graph.reserve(items.len())?;
        let mut list = Node::Rule(Rule::K);
        for &item in items.iter().rev() {
            let cons = self.value(Node::Rule(Rule::Cons), number(item))?;
            list = self.value(cons, list)?;
        }
        self.lists.insert(index, list);
        Ok(list)
    }
}

fn number(value: i16) -> Node {
    Node::Number(value.cast_unsigned().into())
}

struct Lister<'a> {
    compiled: &'a Compiled,
    text: String,
    names: FxHashMap<Var, String>,
    taken: FxHashSet<String>,
    order: Vec<Var>,
}

impl Lister<'_> {
    /// The name of `var`, with a number after it if a rule or another definition has that name.
    fn name(&mut self, var: Var) -> String {
        let name = self.names.entry(var).or_insert_with(|| {
            self.order.push(var);
            let mut name = self.compiled.core.name(var).to_string();
            if Rule::ALL.iter().any(|rule| rule.name() == name) || !self.taken.insert(name.clone())
            {
                _ = write!(name, ".{}", self.order.len());
            }
            name
        });
        name.clone()
    }

    fn term(&mut self, term: Term, is_argument: bool) {
        let text = match self.compiled.form(term) {
            Form::Rule(rule) => rule.name().into(),
            Form::Number(value) => value.to_string(),
            Form::Global(var) => self.name(var),
            Form::Data(index) => quote(&self.compiled.core.data[index as usize]),
            Form::Apply(apply) => {
                self.text.push_str(if is_argument { "(" } else { "" });
                deep(|| self.term(apply.function, false));
                self.text.push(' ');
                deep(|| self.term(apply.argument, true));
                if is_argument { ")" } else { "" }.into()
            }
            Form::Var(_) | Form::Lambda(..) => unreachable!("the term is solved"),
        };
        self.text.push_str(&text);
    }
}
