//! From the syntax tree to Core.

use super::{
    operator::{Meaning, Operator},
    scope::Scope,
    syntax::{Literal, Node, NodeId, Syntax},
};
use crate::{
    Span,
    ir::{Constructor, Core, Id, Primitive, Var, deep},
};

pub(super) struct Lowering<'a> {
    syntax: &'a Syntax<'a>,
    scope: &'a Scope,
    core: &'a mut Core,
    locals: Vec<Var>,
    /// Whether this is the text that errors at run time point into.
    has_places: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        syntax: &'a Syntax,
        scope: &'a Scope,
        core: &'a mut Core,
        has_places: bool,
    ) -> Self {
        let name = |span: &Span| core.variable(&syntax.text[span.clone()]);
        let locals = syntax.binders.iter().map(name).collect();
        Lowering { syntax, scope, core, locals, has_places }
    }

    fn at(&mut self, span: Span, id: Id) -> Id {
        if self.has_places { self.core.at(span, id) } else { id }
    }

    pub(super) fn expression(&mut self, id: NodeId) -> Id {
        deep(|| match self.syntax[id] {
            Node::Local(binder) => self.core.mention(self.locals[binder]),
            Node::Global(global) => self.at(self.syntax.span(id), self.scope.value(global)),
            Node::Truth(truth) => self.core.truth(truth),
            Node::Number(number) => self.core.number(number),
            Node::Text(ref codes) => self.core.list(codes.clone()),
            Node::List(ref items) => self.list(items),
            Node::Apply(function, argument) => {
                let (function, argument) = (self.expression(function), self.expression(argument));
                self.core.apply(function, &[argument])
            }
            Node::Negate(operand) => {
                let (zero, operand) = (self.core.number(0), self.expression(operand));
                self.core.operate(Primitive::Sub, &[zero, operand])
            }
            Node::Operation(operator, start, given) => self.operation(operator, start, given),
            Node::Lambda(binder, body) => {
                let body = self.expression(body);
                self.core.lambda(&[self.locals[binder]], body)
            }
            Node::Let { binder, is_recursive, value, body } => {
                let (value, body) = (self.expression(value), self.expression(body));
                match is_recursive {
                    true => self.core.bind_knot(self.locals[binder], value, body),
                    false => self.core.bind(self.locals[binder], value, body),
                }
            }
            Node::If(test, yes, no) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.expression(part));
                self.core.conditional(test, yes, no)
            }
            Node::Case { list, empty, fields, full } => {
                let [list, empty, full] = [list, empty, full].map(|part| self.expression(part));
                self.core.list_case(list, empty, fields.map(|field| self.locals[field]), full)
            }
        })
    }

    fn list(&mut self, items: &[NodeId]) -> Id {
        let number = |&id| if let Node::Number(it) = self.syntax[id] { Some(it) } else { None };
        if let Some(numbers) = items.iter().map(number).collect() {
            return self.core.list(numbers);
        }
        items.iter().rfold(self.core.constructor(Constructor::NIL), |rest, &item| {
            let item = self.expression(item);
            self.core.construct(Constructor::CONS, &[item, rest])
        })
    }

    /// A section is a function of the operands that are missing, and shares the one that is given.
    #[inline(never)] // so that `expression` takes little stack
    fn operation(&mut self, operator: &Operator, start: usize, given: [Option<NodeId>; 2]) -> Id {
        let (mut parameters, mut shared) = (Vec::new(), Vec::new());
        let operands = given.map(|operand| {
            let operand = operand.map(|operand| self.expression(operand));
            match operand {
                Some(id) if !given.contains(&None) || self.core.expr(id).is_atom() => return id,
                _ => {}
            }
            let var = self.core.variable("operand");
            match operand {
                Some(operand) => shared.push((var, operand)),
                None => parameters.push(var),
            }
            self.core.mention(var)
        });
        let body = self.operate(operator, start, given, operands);
        let function = self.core.lambda(&parameters, body);
        self.core.bind_all(&shared, function)
    }

    #[inline(never)] // so that `operation` takes little stack
    fn operate(
        &mut self,
        operator: &Operator,
        start: usize,
        given: [Option<NodeId>; 2],
        operands: [Id; 2],
    ) -> Id {
        let [left, right] = operands;
        let function = match operator.meaning {
            Meaning::Equality(primitive) => match self.syntax.literal(given) {
                Some((literal, other)) => {
                    let [other, written] = [operands[other], operands[1 - other]];
                    return self.equality(primitive == Primitive::Eq, other, literal, written);
                }
                None => self.core.primitive(primitive),
            },
            Meaning::Arithmetic(primitive) | Meaning::Order(primitive) => {
                self.core.primitive(primitive)
            }
            Meaning::Cons => self.core.constructor(Constructor::CONS),
            Meaning::Library(name) => self.scope.value(self.scope.original(name)),
            Meaning::And => {
                let no = self.core.truth(false);
                return self.core.conditional(left, right, no);
            }
            Meaning::Or => {
                let yes = self.core.truth(true);
                return self.core.conditional(left, yes, right);
            }
        };
        let function = self.at(start..start + operator.text.len(), function);
        self.core.apply(function, &operands)
    }

    /// A comparison with a list, which the machine's own rules would refuse, or with a truth, which
    /// needs none. It gives `same` if `other` is what is `written`.
    fn equality(&mut self, same: bool, other: Id, literal: Literal, written: Id) -> Id {
        let (same, different) = (self.core.truth(same), self.core.truth(!same));
        match literal {
            Literal::Truth(true) => self.core.conditional(other, same, different),
            Literal::Truth(false) => self.core.conditional(other, different, same),
            Literal::EmptyList => {
                let fields = ["_"; 2].map(|name| self.core.variable(name));
                self.core.list_case(other, same, fields, different)
            }
            Literal::List => {
                let equal = self.scope.value(self.scope.original("equal"));
                let test = self.core.apply(equal, &[other, written]);
                self.core.conditional(test, same, different)
            }
        }
    }
}
