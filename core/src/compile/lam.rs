//! `lam` on the machines. A program becomes a `fun` expression over the library in `lam.fun`,
//! which checks types, keeps the order of call by value, and has integers of any size.

use num_bigint::{BigInt, Sign};

use crate::{
    Result,
    ir::{Constructor, Core, Id, MAX_DEPTH, Var, deep, too_deep},
    notation::{
        fun::Reader,
        lam::{
            self,
            tree::{Builtin, Node, NodeId},
        },
    },
};

const RUNTIME: &str = include_str!("lam.fun");
/// How many decimal digits make one of the runtime's.
const DIGITS: usize = 4;

/// The program in Core, and the global at which it starts.
pub(super) fn lower(text: &str) -> Result<(Core, Var)> {
    let (program, mut reader) = (lam::parse(text)?, Reader::default());
    reader.include(RUNTIME);
    let mut translator = Translator { program: &program, reader, scope: Vec::new() };
    let value = translator.value(program.root(), 0)?;
    let text = translator.reader.call("result", &[value]);
    Ok(translator.reader.printing(text))
}

struct Translator<'a> {
    program: &'a lam::Program,
    reader: Reader,
    /// The parameters around this place, the innermost last.
    scope: Vec<Var>,
}

impl Translator<'_> {
    /// The expression whose weak head normal form is the value of `id`.
    fn value(&mut self, id: NodeId, depth: u32) -> Result<Id> {
        if depth > MAX_DEPTH {
            return Err(too_deep().at(self.program.span(id)));
        }
        let (name, arguments) = match self.program.node(id) {
            Node::Integer(index) => return Ok(self.integer(&self.program.integers[index as usize])),
            Node::Variable { index, .. } => {
                return Ok(self
                    .reader
                    .core
                    .mention(self.scope[self.scope.len() - 1 - index as usize]));
            }
            Node::Boolean(truth) => ("truth", vec![self.reader.core.truth(truth)]),
            Node::Builtin(Builtin::Add) => ("addValue", Vec::new()),
            Node::Builtin(Builtin::Gt) => ("gtValue", Vec::new()),
            Node::Builtin(Builtin::If) => ("ifValue", Vec::new()),
            Node::Unknown(name) => ("unknown", vec![self.string(self.program.name(name))]),
            Node::Lam { name, body, .. } => {
                let (var, body) = self.under(body, depth)?;
                let title = self.string(&format!("lam {}", self.program.name(name)));
                ("function", vec![title, self.reader.core.lambda(&[var], body)])
            }
            Node::App { function, argument } => return self.app(id, function, argument, depth),
        };
        Ok(self.reader.call(name, &arguments))
    }

    /// A new parameter, and `body` in its scope.
    fn under(&mut self, body: NodeId, depth: u32) -> Result<(Var, Id)> {
        let var = self.reader.core.variable("value");
        self.scope.push(var);
        let body = deep(|| self.value(body, depth + 1))?;
        self.scope.pop();
        Ok((var, body))
    }

    fn app(&mut self, id: NodeId, function: NodeId, argument: NodeId, depth: u32) -> Result<Id> {
        if let Node::Lam { body, .. } = self.program.node(function) {
            let value = deep(|| self.value(argument, depth + 1))?;
            let (var, mut body) = self.under(body, depth)?;
            let core = &mut self.reader.core;
            if matches!(self.program.node(argument), Node::App { .. } | Node::Unknown(_)) {
                let first = core.mention(var);
                body = core.seq(first, body);
            }
            return Ok(core.bind(var, value, body));
        }
        let (name, operands) = self.whole_call(id).unwrap_or(("apply", vec![function, argument]));
        let values = operands.iter().map(|&operand| deep(|| self.value(operand, depth + 1)));
        let values = values.collect::<Result<Vec<_>>>()?;
        Ok(self.reader.call(name, &values))
    }

    /// The runtime's function and its operands, if `id` gives a built-in function all of its own.
    fn whole_call(&self, mut id: NodeId) -> Option<(&'static str, Vec<NodeId>)> {
        let mut operands = Vec::new();
        loop {
            match (self.program.node(id), operands.len()) {
                (Node::App { function, argument }, ..3) => {
                    operands.insert(0, argument);
                    id = function;
                }
                (Node::Builtin(Builtin::Add), 2) => return Some(("plus", operands)),
                (Node::Builtin(Builtin::Gt), 2) => return Some(("greater", operands)),
                (Node::Builtin(Builtin::If), 3) => return Some(("choose", operands)),
                _ => return None,
            }
        }
    }

    fn string(&mut self, text: &str) -> Id {
        self.reader.core.bytes(text)
    }

    fn integer(&mut self, integer: &BigInt) -> Id {
        let (sign, decimals) = integer.to_radix_be(10);
        let sign = if sign == Sign::Minus { -1 } else { 1 };
        let digit = |decimals: &[u8]| decimals.iter().fold(0, |n, &d| n * 10 + i16::from(d));
        let digits: Vec<_> = decimals.rchunks(DIGITS).map(digit).collect();
        let core = &mut self.reader.core;
        let (kind, contents) = match digits[..] {
            [small] => (0, core.number(sign * small)),
            _ => (sign, core.list(digits)),
        };
        let kind = core.number(kind);
        core.construct(Constructor::CONS, &[kind, contents])
    }
}
