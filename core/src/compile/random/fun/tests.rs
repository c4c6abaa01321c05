//! A direct lazy interpreter of `fun`, which shares nothing with the compiler.

use std::{cell::RefCell, rc::Rc};

use super::syntax::{Expr, Program};
use crate::{
    ErrorKind,
    compile::{Aim, compile},
    machine::{self, Options, Transcript},
    notation::Lang,
};

const STEPS: u32 = 20_000;
const DEPTH: u32 = 300;
/// How much of an endless list is compared.
const ITEMS: usize = 30;

#[derive(Debug, PartialEq)]
enum Stop {
    DivisionByZero,
    /// It went on too long to say.
    Undecided,
}

#[derive(Clone)]
enum Value<'a> {
    Number(i16),
    Truth(bool),
    Nil,
    Cons(Thunk<'a>, Thunk<'a>),
    Function(&'a str, &'a Expr, Env<'a>),
}

#[derive(Clone)]
enum State<'a> {
    Waiting(&'a Expr, Env<'a>),
    /// `left ++ right`.
    Joining(Thunk<'a>, Thunk<'a>),
    Done(Value<'a>),
}

type Thunk<'a> = Rc<RefCell<State<'a>>>;
type Env<'a> = Option<Rc<Binding<'a>>>;

struct Binding<'a>(&'a str, Thunk<'a>, Env<'a>);

fn delay<'a>(expr: &'a Expr, env: &Env<'a>) -> Thunk<'a> {
    Rc::new(RefCell::new(State::Waiting(expr, env.clone())))
}

fn bind<'a>(name: &'a str, thunk: Thunk<'a>, env: &Env<'a>) -> Env<'a> {
    Some(Rc::new(Binding(name, thunk, env.clone())))
}

/// `env` with `definitions`, which see each other.
fn define<'a>(definitions: &[(&'a str, &'a Expr)], env: &Env<'a>) -> Env<'a> {
    let thunks: Vec<_> = definitions.iter().map(|(_, value)| delay(value, env)).collect();
    let pairs = || definitions.iter().zip(&thunks);
    let env = pairs().fold(env.clone(), |env, ((name, _), thunk)| bind(name, thunk.clone(), &env));
    pairs()
        .for_each(|((_, value), thunk)| *thunk.borrow_mut() = State::Waiting(value, env.clone()));
    env
}

#[derive(Default)]
struct Interpreter {
    steps: u32,
    depth: u32,
}

impl Interpreter {
    fn force<'a>(&mut self, thunk: &Thunk<'a>) -> Result<Value<'a>, Stop> {
        let state = thunk.borrow().clone();
        let value = match state {
            State::Done(value) => value,
            State::Waiting(expr, env) => self.eval(expr, &env)?,
            State::Joining(left, right) => self.join(&left, right)?,
        };
        *thunk.borrow_mut() = State::Done(value.clone());
        Ok(value)
    }

    fn join<'a>(&mut self, left: &Thunk<'a>, right: Thunk<'a>) -> Result<Value<'a>, Stop> {
        match self.force(left)? {
            Value::Cons(head, tail) => {
                Ok(Value::Cons(head, Rc::new(RefCell::new(State::Joining(tail, right)))))
            }
            _ => self.force(&right),
        }
    }

    fn eval<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<Value<'a>, Stop> {
        (self.steps, self.depth) = (self.steps + 1, self.depth + 1);
        if self.steps > STEPS || self.depth > DEPTH {
            return Err(Stop::Undecided);
        }
        let value = self.step(expr, env);
        self.depth -= 1;
        value
    }

    fn step<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<Value<'a>, Stop> {
        match expr {
            Expr::Number(number) => Ok(Value::Number(*number)),
            Expr::Truth(truth) => Ok(Value::Truth(*truth)),
            Expr::Nil => Ok(Value::Nil),
            Expr::Name(name) => {
                let mut scopes = std::iter::successors(env.as_ref(), |binding| binding.2.as_ref());
                self.force(&scopes.find(|binding| binding.0 == name).expect("it is bound").1)
            }
            Expr::Lambda(name, body) => Ok(Value::Function(name, body, env.clone())),
            Expr::Apply(function, argument) => {
                let Value::Function(name, body, inner) = self.eval(function, env)? else {
                    panic!("the program has types");
                };
                self.eval(body, &bind(name, delay(argument, env), &inner))
            }
            Expr::Let(name, value, body) => self.eval(body, &define(&[(name, value)], env)),
            Expr::Seq(first, then) => self.eval(first, env).and_then(|_| self.eval(then, env)),
            Expr::If(test, yes, no) => {
                let holds = matches!(self.eval(test, env)?, Value::Truth(true));
                self.eval(if holds { yes } else { no }, env)
            }
            Expr::Case(list, empty, [x, xs], full) => match self.eval(list, env)? {
                Value::Cons(head, tail) => self.eval(full, &bind(xs, tail, &bind(x, head, env))),
                _ => self.eval(empty, env),
            },
            Expr::Infix(":", head, tail) => Ok(Value::Cons(delay(head, env), delay(tail, env))),
            Expr::Infix("++", left, right) => self.join(&delay(left, env), delay(right, env)),
            Expr::Infix(sign, left, right) => match (self.eval(left, env)?, *sign) {
                (done @ Value::Truth(true), "||") | (done @ Value::Truth(false), "&&") => Ok(done),
                (left, _) => match (left, self.eval(right, env)?) {
                    (Value::Number(a), Value::Number(b)) => calculate(sign, a.into(), b.into()),
                    (_, right) => Ok(right),
                },
            },
        }
    }

    /// Writes the first items of the list `name`, each with a space after it.
    fn print<'a>(
        &mut self,
        name: &'a Expr,
        env: &Env<'a>,
        output: &mut String,
    ) -> Result<(), Stop> {
        let mut list = delay(name, env);
        for _ in 0..ITEMS {
            let Value::Cons(head, tail) = self.force(&list)? else { break };
            let Value::Number(number) = self.force(&head)? else { panic!("the program has types") };
            *output += &format!("{number} ");
            list = tail;
        }
        Ok(())
    }
}

fn calculate<'a>(sign: &str, a: i32, b: i32) -> Result<Value<'a>, Stop> {
    let number = |exact: i32| Value::Number(exact as i16);
    Ok(match sign {
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a * b),
        "/" => number(a.checked_div(b).ok_or(Stop::DivisionByZero)?),
        "%" => number(a.checked_rem(b).ok_or(Stop::DivisionByZero)?),
        "!=" => Value::Truth(a != b),
        _ => Value::Truth(sign.contains(['<', '=', '>'][(a.cmp(&b) as i8 + 1) as usize])),
    })
}

#[test]
fn compiled_programs_do_what_the_interpreter_does() {
    let times = std::env::var("ZXSKI_FUZZ").ok().and_then(|it| it.parse().ok()).unwrap_or(1);
    let (total, mut finished) = (400 * times, 0);
    for seed in 0..total {
        let program = Program::new(seed);
        let definitions: Vec<_> = program.0.iter().map(|(name, value)| (&**name, value)).collect();
        let answer = Expr::Apply(Expr::Name("answer".into()).into(), Expr::Number(5).into());
        let mut expected = String::new();
        let ended =
            Interpreter::default().print(&answer, &define(&definitions, &None), &mut expected);
        finished += u64::from(ended.is_ok());
        let text =
            format!("{program}main = concatMap (\\n -> show n ++ \" \") (take {ITEMS} (answer 5))");
        let graph = compile(&text, Lang::Fun).unwrap();
        let code = graph.to_code([Aim::Speed, Aim::Size][seed as usize % 2]).unwrap();
        for program in [graph, code] {
            let (mut options, mut transcript) = (Options::default(), Transcript::default());
            options.max_steps = Some(if ended.is_ok() { 1_000_000 } else { 100_000 });
            let outcome = machine::run(&program, &options, &mut transcript).outcome;
            let output = String::from_utf8(transcript.output).unwrap();
            let context =
                format!("seed {seed}, code {}: {outcome:?}\n{text}", program.code().is_some());
            match ended {
                Ok(()) => assert_eq!((&output, outcome), (&expected, Ok(())), "{context}"),
                // Of two things that fail or never end, the compiler may come to either first.
                Err(Stop::DivisionByZero) => {
                    let kind = outcome.map_err(|error| error.kind());
                    assert!(
                        matches!(kind, Err(ErrorKind::Runtime | ErrorKind::Limit)),
                        "{context}"
                    );
                    assert_eq!(output, expected, "{context}");
                }
                Err(Stop::Undecided) => assert!(output.starts_with(&expected), "{context}"),
            }
        }
    }
    assert!(finished * 10 > total * 7, "only {finished} of {total} programs came to an end");
}
