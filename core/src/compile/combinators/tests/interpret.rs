//! What Core means: a lazy interpreter that shares nothing with the compiler but arithmetic.

use std::{cell::RefCell, rc::Rc};

use crate::{
    ir::{Constructor, Core, Expr, Id, Primitive, Var, deep},
    spec::Answer,
};

pub(super) const INPUT: &[u8] = b"xyz";
/// How many expressions are evaluated before a program is given up.
const FUEL: u32 = 300_000;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Outcome {
    pub(super) output: Vec<u8>,
    pub(super) has_failed: bool,
}

#[derive(Clone)]
enum Value {
    Number(i16),
    Function(Var, Id, Env),
    /// A constructor, an effect, or a primitive that lacks arguments.
    Applied(Expr, Vec<Thunk>),
    Cell(Rc<RefCell<Thunk>>),
}

type Thunk = Rc<RefCell<Result<Value, (Id, Env)>>>;

#[derive(Clone, Default)]
struct Env(Option<Rc<(Var, Thunk, Env)>>);

impl Env {
    fn with(&self, var: Var, thunk: Thunk) -> Env {
        Env(Some(Rc::new((var, thunk, self.clone()))))
    }

    fn find(&self, var: Var) -> Option<Thunk> {
        let mut links = std::iter::successors(self.0.as_ref(), |link| link.2.0.as_ref());
        links.find(|link| link.0 == var).map(|link| link.1.clone())
    }
}

fn ready(value: Value) -> Thunk {
    Rc::new(RefCell::new(Ok(value)))
}

fn delay(id: Id, env: &Env) -> Thunk {
    Rc::new(RefCell::new(Err((id, env.clone()))))
}

enum Stop {
    Failure,
    Tired,
}

/// What the program does, unless it takes too long.
pub(super) fn interpret(core: &Core, root: Var) -> Option<Outcome> {
    let (mut interpreter, mut output) = (Interpreter { core, fuel: FUEL }, Vec::new());
    match interpreter.run(core.globals[&root], &mut output) {
        Err(Stop::Tired) => None,
        result => Some(Outcome { output, has_failed: result.is_err() }),
    }
}

struct Interpreter<'a> {
    core: &'a Core,
    fuel: u32,
}

impl Interpreter<'_> {
    fn run(&mut self, start: Id, output: &mut Vec<u8>) -> Result<(), Stop> {
        let (mut answer, mut input) = (self.evaluate(start, &Env::default())?, INPUT.iter());
        loop {
            let Value::Applied(Expr::Primitive(effect), arguments) = answer else { panic!() };
            let (k, result) = match (effect, &arguments[..]) {
                (Primitive::Exit, _) => return Ok(()),
                (Primitive::Put, [byte, k]) => {
                    output.push(self.number(byte)? as u8);
                    (k, None)
                }
                (Primitive::Get, [k]) => {
                    (k, Some(ready(Value::Number(input.next().map_or(256, |&it| it.into())))))
                }
                (Primitive::NewRef, [value, k]) => {
                    (k, Some(ready(Value::Cell(Rc::new(RefCell::new(value.clone()))))))
                }
                (Primitive::ReadRef, [cell, k]) => (k, Some(self.cell(cell)?.borrow().clone())),
                (Primitive::WriteRef, [cell, value, k]) => {
                    self.cell(cell)?.replace(value.clone());
                    (k, None)
                }
                _ => panic!("`{effect:?}` is no answer"),
            };
            let k = self.force(k)?;
            answer = result.into_iter().try_fold(k, |k, result| self.apply(k, result))?;
        }
    }

    fn force(&mut self, thunk: &Thunk) -> Result<Value, Stop> {
        let state = thunk.borrow().clone();
        let value = state.or_else(|(id, env)| self.evaluate(id, &env))?;
        *thunk.borrow_mut() = Ok(value.clone());
        Ok(value)
    }

    fn number(&mut self, thunk: &Thunk) -> Result<i16, Stop> {
        let Value::Number(number) = self.force(thunk)? else { panic!("no number") };
        Ok(number)
    }

    fn cell(&mut self, thunk: &Thunk) -> Result<Rc<RefCell<Thunk>>, Stop> {
        let Value::Cell(cell) = self.force(thunk)? else { panic!("no cell") };
        Ok(cell)
    }

    fn evaluate(&mut self, id: Id, env: &Env) -> Result<Value, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Tired)?;
        let core = self.core;
        deep(|| match *core.expr(id) {
            Expr::Var(var) => match env.find(var) {
                Some(thunk) => self.force(&thunk),
                None => self.evaluate(core.globals[&var], &Env::default()),
            },
            Expr::Number(number) => Ok(Value::Number(number)),
            Expr::Data(index) => {
                let nil = Value::Applied(Expr::Constructor(Constructor::NIL), Vec::new());
                Ok(core.data[index as usize].iter().rfold(nil, |rest, &item| {
                    let fields = vec![ready(Value::Number(item)), ready(rest)];
                    Value::Applied(Expr::Constructor(Constructor::CONS), fields)
                }))
            }
            ref head @ (Expr::Primitive(_) | Expr::Constructor(_)) => {
                Ok(Value::Applied(head.clone(), Vec::new()))
            }
            Expr::Apply(function, argument) => {
                let function = self.evaluate(function, env)?;
                self.apply(function, delay(argument, env))
            }
            Expr::Lambda(var, body) => Ok(Value::Function(var, body, env.clone())),
            Expr::Let(var, value, body) => self.evaluate(body, &env.with(var, delay(value, env))),
            Expr::Rec(ref bindings, body) => {
                let blank =
                    |env: Env, &(var, _): &(Var, Id)| env.with(var, ready(Value::Number(0)));
                let env = bindings.iter().fold(env.clone(), blank);
                for &(var, value) in bindings.iter() {
                    *env.find(var).unwrap().borrow_mut() = Err((value, env.clone()));
                }
                self.evaluate(body, &env)
            }
            Expr::Seq(first, then) => {
                self.evaluate(first, env).and_then(|_| self.evaluate(then, env))
            }
            Expr::Case(scrutinee, ref alternatives, default) => {
                let Value::Applied(Expr::Constructor(found), values) =
                    self.evaluate(scrutinee, env)?
                else {
                    panic!("no constructor")
                };
                let Some(chosen) = alternatives.iter().find(|each| each.constructor == found)
                else {
                    return self.evaluate(default.unwrap(), env);
                };
                let fields = chosen.fields.iter().zip(values);
                self.evaluate(
                    chosen.body,
                    &fields.fold(env.clone(), |env, it| env.with(*it.0, it.1)),
                )
            }
        })
    }

    fn apply(&mut self, function: Value, argument: Thunk) -> Result<Value, Stop> {
        let (head, mut arguments) = match function {
            Value::Function(var, body, env) => {
                return self.evaluate(body, &env.with(var, argument));
            }
            Value::Applied(head, arguments) => (head, arguments),
            _ => panic!("no function"),
        };
        arguments.push(argument);
        match head {
            Expr::Primitive(primitive) if arguments.len() == primitive.arity() => {
                self.primitive(primitive, arguments)
            }
            _ => Ok(Value::Applied(head, arguments)),
        }
    }

    fn primitive(&mut self, primitive: Primitive, arguments: Vec<Thunk>) -> Result<Value, Stop> {
        let rule = match (primitive, primitive.rule()) {
            (Primitive::Fail | Primitive::Limit, _) => return Err(Stop::Failure),
            (Primitive::Seq, _) => {
                return self.force(&arguments[0]).and_then(|_| self.force(&arguments[1]));
            }
            (Primitive::First | Primitive::Second, _) => {
                let Value::Applied(_, fields) = self.force(&arguments[0])? else { panic!() };
                return self.force(&fields[usize::from(primitive == Primitive::Second)]);
            }
            (_, None) => return Ok(Value::Applied(Expr::Primitive(primitive), arguments)),
            (_, Some(rule)) => rule,
        };
        let [.., a, b] = &arguments[..] else { panic!("`{primitive:?}` is not generated") };
        let answer = match (self.force(a)?, self.force(b)?) {
            (Value::Number(a), Value::Number(b)) => {
                rule.calculate([a.cast_unsigned(), b.cast_unsigned(), 0, 0, 0, 0]).unwrap()
            }
            _ => Answer::Declined,
        };
        match answer {
            Answer::Number(number) => Ok(Value::Number(number.cast_signed())),
            Answer::Truth(truth) => {
                let truth = if truth { Constructor::TRUE } else { Constructor::FALSE };
                Ok(Value::Applied(Expr::Constructor(truth), Vec::new()))
            }
            Answer::Declined => {
                let fallback = self.force(&arguments[0])?;
                [a, b].into_iter().try_fold(fallback, |it, operand| self.apply(it, operand.clone()))
            }
            Answer::Fault(_) => Err(Stop::Failure),
        }
    }
}
