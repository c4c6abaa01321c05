//! Takes a tree to combinators in one pass, and drops the redexes that only move things about.
//!
//! A lambda takes in its argument if that copies no work: if it uses the argument at most once, or
//! the argument is a variable, or is closed and so can be shared. No part of the tree is visited
//! twice unless it is [small](Tree::is_small), so the pass is linear and never runs a loop.
//!
//! A combinator is read as its lambda. That recovers the function which a Lazy K program was
//! compiled from, and its variables are then abstracted again with better rules than `S` and `K`.

use rustc_hash::FxHashMap;

use super::abstraction::{Builder, Code};
use crate::{
    Result,
    compile::{Node, link::rule},
    notation::stream::tree::{Form, Id, Tree},
    term::{Combinator, Term},
};

/// The steps that simplifying may take: so many for each part of the tree, and some to spare.
const WORK_PER_PART: usize = 40;
const SPARE_WORK: usize = 1 << 20;
/// The steps that may be taken without simplifying, after which a term is refused.
const MAX_WORK: usize = 400_000_000;

/// Gives the code of a numeral or a free variable.
pub(super) type Leaves<'a> = &'a dyn Fn(&Term, &mut Builder) -> Result<Code>;

/// Compiles the closed term `root`. One that grows too much when simplified is compiled as it is.
pub(super) fn compile(
    mut tree: Tree,
    root: Id,
    leaves: Leaves,
    builder: &mut Builder,
) -> Result<Node> {
    let lambdas = Combinator::all().map(|combinator| tree.import(&combinator.to_lambda()));
    let lambdas = lambdas.collect::<Result<Vec<_>>>()?;
    let mut attempt = |lambdas, work| {
        builder.allow(work);
        let (bindings, frames, shared) = Default::default();
        let tree = &tree;
        Pass { tree, lambdas, leaves, builder, bindings, frames, shared, depth: 0 }.run(root)
    };
    let work = (WORK_PER_PART * tree.size() + SPARE_WORK).min(MAX_WORK);
    match attempt(Some(&lambdas[..]), work).or_else(|_| attempt(None, MAX_WORK))? {
        Code::Closed(node) => Ok(node),
        _ => unreachable!("the term is closed"),
    }
}

/// A term, and the innermost binding of the variables around it.
#[derive(Clone, Copy)]
struct Closure(Id, Scope);

/// An index in [`Pass::bindings`].
type Scope = u32;
const OUTERMOST: Scope = u32::MAX;

/// What a variable stands for, and what the pass has in hand.
#[derive(Clone, Copy)]
enum Value {
    /// A term that is yet to be compiled.
    Term(Closure),
    Code(Code),
}

/// What waits for the value in hand.
enum Frame {
    /// It is applied to this.
    Argument(Closure),
    /// This is applied to it.
    Function(Code),
    /// It is the argument of a lambda with this body, which repeats its variable.
    Repeated(Closure),
    /// It is applied to this, which it was unable to take in.
    Let(Code),
    /// It is the body of a lambda.
    Lambda,
    /// It is this shared term.
    Shared(Id),
}

struct Pass<'a> {
    tree: &'a Tree,
    /// The lambda of each combinator, or nothing if the term is not to be simplified.
    lambdas: Option<&'a [Id]>,
    leaves: Leaves<'a>,
    builder: &'a mut Builder,
    /// Each value, and the binding outside it.
    bindings: Vec<(Value, Scope)>,
    frames: Vec<Frame>,
    shared: FxHashMap<Id, Code>,
    /// How many lambdas are being abstracted.
    depth: u32,
}

impl Pass<'_> {
    fn run(mut self, root: Id) -> Result<Code> {
        let mut value = Value::Term(Closure(root, OUTERMOST));
        loop {
            value = match value {
                Value::Term(closure) => self.enter(closure)?,
                Value::Code(code) => match self.frames.pop() {
                    Some(frame) => self.leave(code, frame)?,
                    None => return Ok(code),
                },
            };
        }
    }

    fn enter(&mut self, Closure(id, scope): Closure) -> Result<Value> {
        self.builder.spend(1)?;
        let closed = |id| Value::Term(Closure(id, OUTERMOST));
        Ok(match self.tree[id] {
            Form::Apply(function, argument) => {
                self.frames.push(Frame::Argument(Closure(argument, scope)));
                Value::Term(Closure(function, scope))
            }
            Form::Lambda { body, repeats } => self.lambda(Closure(body, scope), repeats)?,
            Form::Bound(index) => self.look_up(index, scope)?,
            Form::Combinator(Combinator::Y) => Value::Code(self.builder.fix()?),
            Form::Combinator(combinator) => match self.lambdas {
                Some(lambdas) if self.is_applied() => closed(lambdas[combinator as usize]),
                _ => Value::Code(rule(combinator).into()),
            },
            Form::Leaf(index) => {
                Value::Code((self.leaves)(&self.tree.leaves()[index as usize], self.builder)?)
            }
            Form::Shared(id) => match self.shared.get(&id) {
                Some(&code) => Value::Code(code),
                None => {
                    self.frames.push(Frame::Shared(id));
                    closed(id)
                }
            },
        })
    }

    fn is_applied(&self) -> bool {
        matches!(self.frames.last(), Some(Frame::Argument(_)))
    }

    fn lambda(&mut self, body: Closure, repeats: bool) -> Result<Value> {
        let (Some(&Frame::Argument(argument)), Some(_)) = (self.frames.last(), self.lambdas) else {
            return Ok(self.abstracted(body));
        };
        self.frames.pop();
        let argument = match self.tree[argument.0] {
            Form::Bound(index) => self.look_up(index, argument.1)?,
            _ => Value::Term(argument),
        };
        if repeats && matches!(argument, Value::Term(term) if !self.tree.is_small(term.0)) {
            self.frames.push(Frame::Repeated(body));
            return Ok(argument);
        }
        Ok(self.bind(argument, body))
    }

    /// Starts on a lambda that stays.
    fn abstracted(&mut self, body: Closure) -> Value {
        self.frames.push(Frame::Lambda);
        self.depth += 1;
        self.bind(Value::Code(Code::Variable(self.depth)), body)
    }

    fn bind(&mut self, value: Value, Closure(body, scope): Closure) -> Value {
        self.bindings.push((value, scope));
        Value::Term(Closure(body, self.bindings.len() as Scope - 1))
    }

    fn look_up(&mut self, index: u32, scope: Scope) -> Result<Value> {
        self.builder.spend(index as usize / 4)?;
        let scope = (0..index).fold(scope, |scope, _| self.bindings[scope as usize].1);
        Ok(self.bindings[scope as usize].0)
    }

    fn leave(&mut self, code: Code, frame: Frame) -> Result<Value> {
        Ok(Value::Code(match frame {
            Frame::Argument(argument) => {
                self.frames.push(Frame::Function(code));
                return Ok(Value::Term(argument));
            }
            Frame::Function(function) => self.builder.call(function, code)?,
            // The lambda's further arguments stay outside it. Inside, they would keep what depends
            // on `code` alone from being shared.
            Frame::Repeated(body) if matches!(code, Code::Open(_)) => {
                self.frames.push(Frame::Let(code));
                return Ok(self.abstracted(body));
            }
            Frame::Repeated(body) => return Ok(self.bind(Value::Code(code), body)),
            Frame::Let(argument) => self.builder.call(code, argument)?,
            Frame::Lambda => {
                self.depth -= 1;
                self.builder.lambda(self.depth + 1, code)?
            }
            Frame::Shared(id) => *self.shared.entry(id).or_insert(code),
        }))
    }
}
