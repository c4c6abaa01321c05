//! What is in the image from the start: the cells of constants and globals, and strings.

use rustc_hash::FxHashMap;

use super::{
    Lowering,
    cases::Shape,
    cursor::Cursor,
    value::{Kind, NUMBER, Value, Want},
};
use crate::{
    compile::{
        code::flow::{Action, DE, Operand, Question},
        program::{Graph, Node},
    },
    ir::{Constructor, Expr, Id, Var, deep},
    spec::{Rule, steps::Constant},
};

/// A string is named by twice its position, which is then no pointer.
const MOST_TEXT: usize = 0x7FFF;
const NOTHING: Node = Node::Constant(Constant::Number(0));

#[derive(Default)]
pub(super) struct Statics {
    pub graph: Graph,
    pub roots: Vec<Node>,
    pub text: Vec<u8>,
    positions: FxHashMap<Vec<u8>, u16>,
    globals: FxHashMap<Var, Node>,
    cells: FxHashMap<[Node; 2], Node>,
    /// The first word of a string that has yet to be read.
    reader: Option<Constant>,
}

impl Lowering<'_> {
    pub(super) fn root(&mut self, node: Node) -> Operand {
        let roots = &mut self.statics.roots;
        let known = roots.iter().position(|&root| root == node);
        roots.extend(known.is_none().then_some(node));
        Operand::Root(known.unwrap_or(roots.len() - 1) as u16)
    }

    /// The value of `id`, if it needs no cell to be made.
    pub(super) fn constant(&mut self, id: Id) -> Option<Value> {
        let kind = match *self.core.expr(id) {
            Expr::Data(index) if self.is_text(index) => return None,
            Expr::Var(var) if !self.is_value(*self.core.globals.get(&var)?) => Kind::Lazy,
            _ if !self.is_constant(id) => return None,
            _ => Kind::Evaluated,
        };
        Some(match self.node(id) {
            Node::Number(number) => Value::number(Operand::number(number as u16)),
            node => Value::cell(self.root(node), kind),
        })
    }

    /// Whether a global with this definition is evaluated from the start.
    fn is_value(&self, id: Id) -> bool {
        !matches!(self.core.expr(id), Expr::Var(_) | Expr::Data(_)) && self.is_constant(id)
    }

    fn is_constant(&self, id: Id) -> bool {
        match self.core.head(id) {
            (Expr::Number(_) | Expr::Data(_), 0) => true,
            (Expr::Var(var), 0) => self.core.globals.contains_key(var),
            (Expr::Lambda(..), 0) => self.core.is_closed(id),
            _ => self.core.construction(id).is_some_and(|(_, fields)| {
                fields.iter().rev().all(|&field| deep(|| self.is_constant(field)))
            }),
        }
    }

    fn static_cell(&mut self, words: [Node; 2]) -> Node {
        let Statics { graph, cells, .. } = &mut self.statics;
        let new = || graph.apply(words[0], words[1]).expect("a program that has code is small");
        *cells.entry(words).or_insert_with(new)
    }

    /// The cell of `id`, which is constant.
    fn node(&mut self, id: Id) -> Node {
        match *self.core.expr(id) {
            Expr::Number(number) => Node::Number(number.cast_unsigned().into()),
            Expr::Constructor(it) => Node::Number(self.core.declarations.tag(it) as u32),
            Expr::Var(var) => self.global(var),
            _ => {
                let words = deep(|| self.static_words(id));
                self.static_cell(words)
            }
        }
    }

    /// The words for the cell of `id`, which has no variables but globals.
    fn static_words(&mut self, id: Id) -> [Node; 2] {
        if let Some((constructor, fields)) = self.core.construction(id)
            && !fields.is_empty()
            && self.is_constant(id)
        {
            let mut words: Vec<_> = fields.into_iter().map(|field| self.node(field)).collect();
            if let Shape::Tagged(tag) = self.shape(constructor) {
                words.insert(0, Node::Constant(Constant::Number(tag)));
            }
            return self.static_chain(words);
        }
        let words = match *self.core.expr(id) {
            Expr::Data(index) if !self.is_text(index) => {
                let items = self.core.data[index as usize].iter().map(|item| item.cast_unsigned());
                let nil = self.core.declarations.tag(Constructor::NIL) as u16;
                return self
                    .static_chain(items.chain([nil]).map(|it| Node::Number(it.into())).collect());
            }
            Expr::Data(_) | Expr::Lambda(..) => self.contents(id).0,
            _ => self.thunk(id),
        };
        words.map(|word| match word {
            Operand::Constant(constant) => Node::Constant(constant),
            _ => unreachable!("it has captured nothing"),
        })
    }

    fn static_chain(&mut self, words: Vec<Node>) -> [Node; 2] {
        let rest = words[1..].iter().copied().rev().reduce(|rest, it| self.static_cell([it, rest]));
        [words[0], rest.expect("a cell has two words")]
    }

    fn global(&mut self, var: Var) -> Node {
        let value = self.core.globals[&var];
        if let Some(&node) = self.statics.globals.get(&var) {
            return node;
        } else if matches!(self.core.expr(value), Expr::Number(_) | Expr::Constructor(_)) {
            return self.node(value);
        }
        let node =
            self.statics.graph.apply(NOTHING, NOTHING).expect("a program that has code is small");
        let Node::Apply(index) = node else { unreachable!("a cell is an application") };
        self.statics.globals.insert(var, node);
        let outer = std::mem::replace(&mut self.at, Cursor::new(var, self.survey.heat(var)));
        let words = deep(|| self.static_words(value));
        self.at = outer;
        self.statics.graph.set(index, words);
        node
    }

    /// Whether this list of numbers is kept as bytes.
    pub(super) fn is_text(&self, index: u32) -> bool {
        self.core.data[index as usize].iter().all(|item| (1..256).contains(item))
    }

    /// The words of the thunk that reads such a list.
    pub(super) fn text(&mut self, index: u32) -> [Constant; 2] {
        let bytes = self.core.data[index as usize].iter().map(|&item| item as u8);
        let Statics { text, positions, .. } = &mut self.statics;
        let position = *positions.entry(bytes.chain([0]).collect()).or_insert_with_key(|bytes| {
            text.extend(bytes);
            (text.len() - bytes.len()) as u16
        });
        if text.len() > MOST_TEXT {
            self.refuse("its strings are too long");
        }
        [self.reader(), Constant::Number(position.wrapping_mul(2))]
    }

    fn reader(&mut self) -> Constant {
        if let Some(reader) = self.statics.reader {
            return reader;
        }
        let itself = Constant::Thunk(self.routines.len() as u32);
        let reader = self.built_in("readText", Constant::Thunk, |this| {
            let (position, letter) = (this.receive(DE, true), this.at.temporary(true));
            let before = this.at.values.clone();
            this.at.act(Action::Letter(position, letter));
            let letter = Operand::Temporary(letter);
            let ended = this.at.assume(Question::Is(Constant::Number(0)), letter, false, false);
            let (head, next) = (this.new_cell([NUMBER, letter]), this.at.temporary(true));
            this.at.act(Action::Calculate(Rule::Add, [position, Operand::number(2)], next));
            let rest = this.new_cell([Operand::Constant(itself), Operand::Temporary(next)]);
            this.deliver(Value::words([head, rest], Kind::Open), Want::Result);
            this.merge(ended, Want::Nothing, &before);
            this.deliver(Value::number(letter), Want::Result);
        });
        *self.statics.reader.insert(reader)
    }

    /// The first word of a thunk that selects a field of the pair that it holds.
    pub(super) fn selector(&mut self, rule: Rule) -> Constant {
        self.built_in(
            rule.name(),
            |_| Constant::Selector(rule),
            |this| {
                let pair = Value::cell(this.receive(DE, false), Kind::Lazy);
                let pair = this.force(pair, Want::Open);
                let field = this.words(pair)[usize::from(rule == Rule::Second)];
                this.deliver(Value::cell(field, Kind::Lazy), Want::Result);
            },
        )
    }

    /// A routine that the whole program shares.
    fn built_in(
        &mut self,
        name: &str,
        atom: impl Fn(u32) -> Constant,
        body: impl FnOnce(&mut Self),
    ) -> Constant {
        let outer = std::mem::replace(&mut self.at, Cursor::new(self.survey.root, 0));
        let (count, atom) = (self.routines.len(), self.entered(atom, body));
        self.routines
            .iter_mut()
            .skip(count)
            .for_each(|new| (new.name, new.heat) = (name.into(), 1));
        self.at = outer;
        atom
    }
}
