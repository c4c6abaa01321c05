//! What the interpreter hands out: values and steps, and how they print.

use std::fmt;

use num_bigint::BigInt;

use crate::Span;

/// What a program gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// An integer.
    Integer(BigInt),
    /// `true` or `false`.
    Boolean(bool),
    /// A `lam`, by the name of its parameter. It prints as `<lam x>`.
    Lambda(String),
    /// A built-in function that lacks arguments, by its name. It prints as `<function add>`.
    Builtin(&'static str),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(integer) => integer.fmt(f),
            Value::Boolean(value) => value.fmt(f),
            Value::Lambda(parameter) => write!(f, "<lam {parameter}>"),
            Value::Builtin(name) => write!(f, "<function {name}>"),
        }
    }
}

/// One application of a function. It prints as `<lam x> 7`, `add 1` or `add 1 2 = 3`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where its `app` is in the source.
    pub span: Span,
    /// The function.
    pub function: Value,
    /// The argument, after any that a built-in function already had.
    pub arguments: Vec<Value>,
    /// What a built-in function gave, if this was its last argument.
    pub result: Option<Value>,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.function {
            Value::Builtin(name) => f.write_str(name)?,
            function => function.fmt(f)?,
        }
        self.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
        self.result.iter().try_for_each(|result| write!(f, " = {result}"))
    }
}
