//! Hindley and Milner's inference, over the syntax tree.

use super::store::{Clash, Form, Store, Type};
use crate::{
    Error, ErrorKind, Span,
    ir::deep,
    notation::fun::{
        operator::{Meaning, Operator},
        scope::Scope,
        syntax::{Literal, Node, NodeId, Syntax},
    },
};

/// The type of a global.
#[derive(Clone, Copy, Debug)]
pub(super) struct Typed {
    pub(super) scheme: Type,
    /// Whether it has that type. If not, it or something that it uses has none.
    pub(super) is_sound: bool,
}

pub(super) struct Inference<'a> {
    pub(super) syntax: &'a Syntax<'a>,
    pub(super) scope: &'a Scope,
    pub(super) store: &'a mut Store,
    pub(super) globals: &'a mut Vec<Typed>,
    pub(super) locals: Vec<Type>,
    /// How many `let`s are open.
    pub(super) level: u32,
    /// The first mistake in the definitions at hand, and whether they use any that are not sound.
    pub(super) mistake: Option<Error>,
    pub(super) is_tainted: bool,
}

impl Inference<'_> {
    fn unknown(&mut self) -> Type {
        self.store.unknown(self.level)
    }

    /// Notes a mistake at `span`, unless `found` can be `expected`.
    pub(super) fn require(&mut self, span: Span, found: Type, expected: Type) {
        let (Err(clash), None) = (self.store.unify(found, expected), &self.mistake) else { return };
        let mut variables = Vec::new();
        let [has, wanted] = [found, expected].map(|each| self.store.text(each, &mut variables));
        let is_function = |(_, form)| matches!(form, Form::Function(..));
        let (message, help) = match clash {
            Clash::NotComparable => (
                format!("this has the type `{has}`, but `==` compares only numbers and truths"),
                Some("`equal` compares two lists of numbers"),
            ),
            Clash::Infinite => {
                (format!("this has the type `{has}`, which cannot also be `{wanted}`"), None)
            }
            Clash::Different => (
                format!("this has the type `{has}`, but `{wanted}` is expected"),
                (is_function(self.store.find(found)) && !is_function(self.store.find(expected)))
                    .then_some("it is a function, so an argument may be missing"),
            ),
        };
        let mistake = Error::new(ErrorKind::Type, message).at(span);
        self.mistake = Some(help.into_iter().fold(mistake, Error::with_help));
    }

    /// Checks that `id` has the type `expected`. That is handed to the ends of its branches, so
    /// that a mistake is found where it is made.
    pub(super) fn check(&mut self, id: NodeId, expected: Type) {
        deep(|| match self.syntax[id] {
            Node::If(test, yes, no) => {
                let truth = self.store.add(Form::Truth);
                self.check(test, truth);
                self.check(yes, expected);
                self.check(no, expected);
            }
            Node::Case { list, empty, fields: [head, tail], full } => {
                self.locals[head] = self.unknown();
                self.locals[tail] = self.store.add(Form::List(self.locals[head]));
                self.check(list, self.locals[tail]);
                self.check(empty, expected);
                self.check(full, expected);
            }
            Node::Let { binder, value, body, .. } => {
                self.level += 1;
                self.locals[binder] = self.unknown();
                self.check(value, self.locals[binder]);
                self.level -= 1;
                self.store.generalise(self.locals[binder], self.level);
                self.check(body, expected);
            }
            Node::Lambda(binder, body) => {
                let (parameter, result) = self.as_function(expected).unwrap_or_else(|| {
                    let parts = (self.unknown(), self.unknown());
                    let found = self.store.add(Form::Function(parts.0, parts.1));
                    self.require(self.syntax.span(id), found, expected);
                    parts
                });
                self.locals[binder] = parameter;
                self.check(body, result);
            }
            _ => {
                let found = self.infer(id);
                self.require(self.syntax.span(id), found, expected);
            }
        });
    }

    /// The parameter and the result of `whole`, if it can be a function.
    fn as_function(&mut self, whole: Type) -> Option<(Type, Type)> {
        if let (_, Form::Function(parameter, result)) = self.store.find(whole) {
            return Some((parameter, result));
        }
        let (parameter, result) = (self.unknown(), self.unknown());
        let function = self.store.add(Form::Function(parameter, result));
        self.store.unify(whole, function).ok().map(|()| (parameter, result))
    }

    fn global(&mut self, global: usize) -> Type {
        self.is_tainted |= !self.globals[global].is_sound;
        self.store.instantiate(self.globals[global].scheme, self.level)
    }

    pub(super) fn infer(&mut self, id: NodeId) -> Type {
        deep(|| match self.syntax[id] {
            Node::Local(binder) => self.store.instantiate(self.locals[binder], self.level),
            Node::Global(global) => self.global(global),
            Node::Truth(_) => self.store.add(Form::Truth),
            Node::Number(_) => self.store.add(Form::Number),
            Node::Text(_) => {
                let code = self.store.add(Form::Number);
                self.store.add(Form::List(code))
            }
            Node::List(ref items) => {
                let first = items.first().map(|&first| self.infer(first));
                let item = first.unwrap_or_else(|| self.unknown());
                items.iter().skip(1).for_each(|&other| self.check(other, item));
                self.store.add(Form::List(item))
            }
            Node::Negate(operand) => {
                let number = self.store.add(Form::Number);
                self.check(operand, number);
                number
            }
            Node::Apply(function, argument) => {
                let found = self.infer(function);
                let (parameter, result) =
                    self.as_function(found).unwrap_or_else(|| self.misapplied(function, found));
                self.check(argument, parameter);
                result
            }
            Node::Operation(operator, _, given) => self.operation(operator, given),
            Node::If(..) | Node::Case { .. } | Node::Let { .. } | Node::Lambda(..) => {
                let whole = self.unknown();
                self.check(id, whole);
                whole
            }
        })
    }

    #[inline(never)] // so that `infer` takes little stack
    fn misapplied(&mut self, function: NodeId, found: Type) -> (Type, Type) {
        if self.mistake.is_none() {
            let has = self.store.text(found, &mut Vec::new());
            let message = format!("this has the type `{has}`, but it is given an argument");
            let mistake = Error::new(ErrorKind::Type, message).at(self.syntax.span(function));
            self.mistake = Some(mistake.with_help("an operator or some brackets may be missing"));
        }
        (self.unknown(), self.unknown())
    }

    fn operation(&mut self, operator: &Operator, given: [Option<NodeId>; 2]) -> Type {
        let (operands, mut result) = self.signature(operator, given);
        for (operand, expected) in given.into_iter().zip(operands) {
            operand.inspect(|&operand| self.check(operand, expected));
        }
        for (_, missing) in given.into_iter().zip(operands).rev().filter(|each| each.0.is_none()) {
            result = self.store.add(Form::Function(missing, result));
        }
        result
    }

    /// The types of the operands of `operator`, and of its result.
    #[inline(never)] // so that `operation` takes little stack
    fn signature(&mut self, operator: &Operator, given: [Option<NodeId>; 2]) -> ([Type; 2], Type) {
        let [number, truth] = [Form::Number, Form::Truth].map(|form| self.store.add(form));
        match operator.meaning {
            Meaning::Arithmetic(_) => ([number; 2], number),
            Meaning::Order(_) => ([number; 2], truth),
            Meaning::And | Meaning::Or => ([truth; 2], truth),
            Meaning::Equality(_) => {
                let form = match self.syntax.literal(given) {
                    Some((Literal::Truth(_), _)) => Form::Truth,
                    Some((Literal::EmptyList, _)) => Form::List(self.unknown()),
                    Some((Literal::List, _)) => Form::List(self.comparable()),
                    None => Form::Same(self.comparable()),
                };
                ([self.store.add(form); 2], truth)
            }
            Meaning::Cons => {
                let item = self.unknown();
                let list = self.store.add(Form::List(item));
                ([item, list], list)
            }
            Meaning::Library(name) => {
                let whole = self.global(self.scope.original(name));
                let (left, rest) = self.as_function(whole).expect("it has two parameters");
                let (right, result) = self.as_function(rest).expect("it has two parameters");
                ([left, right], result)
            }
        }
    }

    fn comparable(&mut self) -> Type {
        self.store.add(Form::Unknown { level: self.level, is_compared: true })
    }
}
