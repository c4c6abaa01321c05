//! From Core to flow graphs: one for each function, thunk and closure.
//!
//! How a function takes its arguments and gives its result is found by trying. The program is lowered
//! in the hope that they are all raw numbers. Each call that cannot oblige lowers that hope, and the
//! program is lowered again, until it comes out with no such call.

mod arithmetic;
mod calls;
mod cases;
mod convert;
mod cursor;
mod delay;
mod signature;
mod statics;
mod value;

use rustc_hash::FxHashMap;

use super::{
    demand::{Demand, Demands},
    flow::{Action, DE, Exit, Flow, HL, Operand, Place, refusal},
    survey::{Survey, arity},
};
use crate::{
    Result,
    compile::program::{Aim, Graph, Node},
    ir::{Core, Expr, Id, Primitive, Var, deep},
    spec::{
        END_OF_TEXT, Rule,
        steps::{Callee, Constant, Service},
    },
};
use cursor::{Cursor, End};
use signature::Signatures;
use statics::Statics;
use value::{Kind, Value, Want};

/// A routine before its words have places.
#[derive(Default)]
pub(super) struct Lowered {
    pub flow: Flow,
    pub name: String,
    pub atom: Option<Constant>,
    pub heat: u32,
    pub is_hurried: bool,
}

pub(super) struct Output {
    pub routines: Vec<Lowered>,
    /// The cells of the constants, and those of them that the routines name.
    pub graph: Graph,
    pub roots: Vec<Node>,
    pub text: Vec<u8>,
}

struct Lowering<'a> {
    core: &'a Core,
    survey: &'a Survey,
    demands: &'a Demands,
    aim: Aim,
    signatures: &'a mut Signatures,
    routines: Vec<Lowered>,
    /// The routine of each global function, and those that are still to be lowered.
    functions: FxHashMap<Var, u32>,
    pending: Vec<Var>,
    /// The routine through which each failing function is called with strings.
    failures: FxHashMap<Var, u32>,
    /// The thunks and the closures so far, by what they do.
    entered: FxHashMap<(Constant, Flow), Constant>,
    statics: Statics,
    at: Cursor,
    /// The first reason why the program can have no code.
    error: Option<crate::Error>,
}

pub(super) fn lower(core: &Core, survey: &Survey, demands: &Demands, aim: Aim) -> Result<Output> {
    let mut signatures = Signatures::default();
    loop {
        let (routines, functions, pending, failures, entered, statics, error) = Default::default();
        let (signatures, at) = (&mut signatures, Cursor::new(survey.root, 0));
        let mut lowering = Lowering {
            core,
            survey,
            demands,
            aim,
            signatures,
            routines,
            functions,
            pending,
            failures,
            entered,
            statics,
            at,
            error,
        };
        lowering.routine_of(survey.root);
        while let Some(function) = lowering.pending.pop() {
            lowering.function(function);
        }
        lowering.error.map_or(Ok(()), Err)?;
        if !lowering.signatures.take_change() {
            let Statics { graph, roots, text, .. } = lowering.statics;
            return Ok(Output { routines: lowering.routines, graph, roots, text });
        }
    }
}

impl Lowering<'_> {
    /// Whether the code at hand is worth more bytes.
    fn is_hurried(&self) -> bool {
        self.aim == Aim::Speed && self.at.heat > 0 && !self.at.is_cold()
    }

    /// The routine that has just been lowered. The cursor goes on with `next`.
    fn finish(&mut self, next: Cursor) -> Lowered {
        let Cursor { flow, owner, heat, .. } = std::mem::replace(&mut self.at, next);
        let name = if owner == self.survey.root { "main" } else { self.core.name(owner) };
        let is_hurried = self.aim == Aim::Speed && heat > 0;
        Lowered { flow, name: name.into(), atom: None, heat, is_hurried }
    }

    /// Evaluates `id`, and gives each way in which that can end. The value at each suits `want`. For
    /// [`Want::Result`] there are none, as the routine has been left.
    fn flow(&mut self, id: Id, want: Want) -> Vec<End> {
        if self.at.is_unreachable() {
            return Vec::new();
        }
        let (core, (head, arguments)) = (self.core, self.core.spine(id));
        if let Some(place) = core.place(head) {
            self.at.note_line(core.places.line(place));
        }
        deep(|| match (core.expr(head), arguments.len()) {
            (&Expr::Var(var), 0) if !core.globals.contains_key(&var) => self.variable(var, want),
            (&Expr::Var(var), count @ 1..) if count == arity(core, var) => {
                self.call(var, &arguments, want)
            }
            (&Expr::Primitive(primitive), count) if count == primitive.arity() => {
                self.primitive(primitive, &arguments, want)
            }
            _ if let Some(value) = self.ready(id, want) => {
                let is_failure = self.survey.fails(core, id);
                let ends = self.deliver(value, if is_failure { Want::Nothing } else { want });
                if is_failure { Vec::new() } else { ends }
            }
            (&Expr::Let(var, value, body), 0) => {
                self.bind(var, value);
                self.flow(body, want)
            }
            (Expr::Rec(bindings, body), 0) => {
                self.tie(bindings);
                self.flow(*body, want)
            }
            (&Expr::Seq(first, then), 0) => {
                let is_operand = |var| self.demands.is_operand(var) && self.aim == Aim::Speed;
                let is_integer = matches!(*core.expr(first), Expr::Var(var) if is_operand(var));
                self.value(first, if is_integer { Want::Split } else { Want::Nothing });
                self.flow(then, want)
            }
            (Expr::Case(scrutinee, arms, default), 0) => {
                self.case(*scrutinee, arms, *default, want)
            }
            _ => {
                let Expr::Apply(function, argument) = *core.expr(id) else {
                    unreachable!("`saturate` leaves nothing else")
                };
                self.apply(function, argument, want)
            }
        })
    }

    /// Evaluates `id`, and goes on in one block.
    fn value(&mut self, id: Id, want: Want) -> Value {
        let before = self.at.values.clone();
        let ends = self.flow(id, want);
        self.merge(ends, want, &before)
    }

    fn variable(&mut self, var: Var, want: Want) -> Vec<End> {
        let mut value = self.at.values[&var];
        if want != Want::Result {
            let forced = self.force(value, want);
            // The words of a constructor are not kept, but the cell is now known to hold them.
            let kept = if forced.kind == Kind::Open { value.evaluated() } else { forced };
            self.at.values.insert(var, kept);
            value = forced;
        }
        self.deliver(value, want)
    }

    fn bind(&mut self, var: Var, id: Id) {
        let is_operand = self.demands.is_operand(var) && self.aim == Aim::Speed;
        let value = self.argument(id, self.demands.of(var), is_operand);
        self.at.values.insert(var, value);
    }

    /// The value to bind for `id`: evaluated if there is a demand for that, and if that saves a thunk.
    fn argument(&mut self, id: Id, demand: Demand, is_operand: bool) -> Value {
        let want = if is_operand { Want::Split } else { Want::Cell };
        match demand {
            Demand::Number => self.value(id, Want::Number),
            Demand::Strict if is_operand || !self.core.expr(id).is_atom() => self.value(id, want),
            _ => self.delay(id, want),
        }
    }

    /// Goes on with the body of `function`, a lambda, which is handed `values`.
    fn hand_to(&mut self, function: Id, values: &[Value], want: Want) -> Vec<End> {
        let mut body = function;
        for &value in values {
            let Expr::Lambda(var, inner) = *self.core.expr(body) else {
                unreachable!("`saturate` has made it a lambda")
            };
            self.at.values.insert(var, value);
            body = inner;
        }
        self.flow(body, want)
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &[Id], want: Want) -> Vec<End> {
        use Primitive::{
            Announce, Device, First, Get, GetOnce, NewRef, Put, PutError, PutOnce, ReadRef, Second,
            WriteRef,
        };
        let service = |rule| Callee::Service(Service::Rule(rule));
        match (primitive, arguments) {
            (Put | PutError, &[byte, then]) | (PutOnce, &[then, byte]) => {
                let rule = if primitive == PutError { Rule::PutError } else { Rule::Put };
                let byte = self.number(byte);
                self.at.act(Action::Call(service(rule), vec![(HL, byte)], Vec::new()));
                if rule == Rule::Put && byte == Operand::number(END_OF_TEXT) {
                    self.at.close(Exit::Never);
                }
                self.flow(then, want)
            }
            (Get | GetOnce, &[then]) => {
                let byte = self.at.temporary(true);
                self.at.act(Action::Call(service(Rule::Get), Vec::new(), vec![(HL, byte)]));
                self.hand_to(then, &[Value::number(Operand::Temporary(byte))], want)
            }
            (Device(device), &[ref operands @ .., then]) => {
                let operands: Vec<_> = operands.iter().map(|&id| self.number(id)).collect();
                let (inputs, result) =
                    ((0..).map(Place::Slot).zip(operands), self.at.temporary(true));
                let callee = Callee::Service(Service::Device(device));
                self.at.act(Action::Call(callee, inputs.collect(), vec![(HL, result)]));
                self.hand_to(then, &[Value::number(Operand::Temporary(result))], want)
            }
            (Announce, &[message]) => {
                self.at.act(Action::Call(service(Rule::Fail), Vec::new(), Vec::new()));
                self.value(message, Want::Nothing);
                self.at.close(Exit::Never);
                Vec::new()
            }
            // A value may be copied, so a reference holds the one cell that is overwritten.
            (NewRef, &[contents, then]) => {
                let contents = self.field(contents);
                let inner = self.new_cell([value::HOLDER, contents]);
                let outer = self.new_cell([value::HOLDER, inner]);
                self.hand_to(then, &[Value::cell(outer, Kind::Evaluated)], want)
            }
            (ReadRef, &[reference, then]) => {
                let [_, inner] = self.open(reference);
                let contents = self.second(inner, false);
                self.hand_to(then, &[Value::cell(contents, Kind::Lazy)], want)
            }
            (WriteRef, &[reference, contents, then]) => {
                let contents = self.field(contents);
                let [_, inner] = self.open(reference);
                self.at.act(Action::Fill(inner, [value::HOLDER, contents]));
                self.flow(then, want)
            }
            (First | Second, &[pair]) => {
                let field = self.open(pair)[usize::from(primitive == Second)];
                self.deliver(Value::cell(field, Kind::Lazy), want)
            }
            _ => match (primitive.rule(), arguments) {
                (Some(rule), &[fallback, a, b]) if rule.has_fallback() => {
                    self.checked(rule, fallback, [a, b], want)
                }
                (Some(rule), &[a, b]) if rule.is_big() => {
                    let values = [a, b].map(|id| self.value(id, Want::Cell));
                    let [a, b] = values.map(|value| self.cell(value));
                    self.call_open(service(rule), vec![(HL, a), (DE, b)], want)
                }
                (Some(rule), &[a, b]) if rule.has_step() => {
                    let operands = [a, b].map(|id| self.number(id));
                    self.calculate(rule, operands, want)
                }
                _ => {
                    self.refuse(&format!("`{}` has none", primitive.name()));
                    Vec::new()
                }
            },
        }
    }

    fn refuse(&mut self, why: &str) {
        self.error.get_or_insert_with(|| refusal(why));
        self.at.close(Exit::Never);
    }
}
