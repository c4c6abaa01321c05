//! A random program's tree, and its text.

use std::fmt::{self, Display, Formatter};

/// The operators, by level.
pub const LEVELS: [&[&str]; 6] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", "<=", ">", ">="],
    &[":", "++"],
    &["+", "-"],
    &["*", "/", "%"],
];
const APPLICATION: usize = 8;

#[derive(Clone)]
pub enum Expr {
    Number(i16),
    Truth(bool),
    Nil,
    Name(String),
    Lambda(String, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Let(String, Box<Expr>, Box<Expr>),
    Seq(Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(Box<Expr>, Box<Expr>, [String; 2], Box<Expr>),
    Infix(&'static str, Box<Expr>, Box<Expr>),
}

/// An expression where what binds less tightly than the level needs brackets.
struct At<'a>(usize, &'a Expr);

impl Display for At<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (top, atom) = (|expr| At(0, expr), |expr| At(APPLICATION + 1, expr));
        let (level, text) = match self.1 {
            Expr::Number(number) => (if *number < 0 { 7 } else { 9 }, number.to_string()),
            Expr::Truth(truth) => (9, truth.to_string()),
            Expr::Nil => (9, "[]".into()),
            Expr::Name(name) => (9, name.clone()),
            Expr::Lambda(name, body) => (0, format!("\\{name} -> {}", top(body))),
            Expr::Apply(f, x) => (APPLICATION, format!("{} {}", At(APPLICATION, f), atom(x))),
            Expr::Seq(a, b) => (APPLICATION, format!("seq {} {}", atom(a), atom(b))),
            Expr::Let(name, a, b) => (0, format!("let {name} = {}\n  in {}", top(a), top(b))),
            Expr::If(c, a, b) => (0, format!("if {} then {} else {}", top(c), top(a), top(b))),
            Expr::Case(list, a, [x, xs], b) => {
                (0, format!("case {} of [] -> {}\n  | {x} : {xs} -> {}", top(list), top(a), top(b)))
            }
            Expr::Infix(sign, a, b) => {
                let level =
                    1 + LEVELS.iter().position(|signs| signs.contains(sign)).expect("it is one");
                let (left, right) = [(1, 0), (1, 0), (1, 1), (1, 0), (0, 1), (0, 1)][level - 1];
                (level, format!("{} {sign} {}", At(level + left, a), At(level + right, b)))
            }
        };
        if level < self.0 { write!(out, "({text})") } else { out.write_str(&text) }
    }
}

/// Definitions, one of which is `answer`, a function from a number to a list of them.
pub struct Program(pub Vec<(String, Expr)>);

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(name, value)| writeln!(out, "{name} = {}", At(0, value)))
    }
}
