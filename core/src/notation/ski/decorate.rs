//! Writes a term with marks of the user's own choosing, as ski-interpreter's `--format` does.

use std::{
    fmt::{self, Write},
    str::FromStr,
};

use serde::{Deserialize, Serialize};

use super::names::Names;
use crate::{
    Error, ErrorKind, Result,
    notation::Lang,
    term::{Term, View},
};

/// The marks to write a term with. It is read from a JSON object, any of whose fields may be left
/// out.
///
/// ```
/// use zxski_core::{notation::{Lang, ski::Decoration}, term::Term};
///
/// let paper: Decoration = r#"{"lambda": ["λ", ".", ""], "redex": ["*", ""]}"#.parse()?;
/// let term: Term = "K (x->x) y".parse()?;
/// assert_eq!(paper.display(&term, Lang::Ski).to_string(), "*K(λx.x)y");
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Decoration {
    /// Whether an argument that needs no brackets goes without.
    terse: Option<bool>,
    html: bool,
    /// Around an argument.
    brackets: Option<[String; 2]>,
    /// Between two names.
    space: Option<String>,
    /// Around a variable.
    var: Option<[String; 2]>,
    /// Before a lambda's variable, after it, and after its body.
    lambda: Option<[String; 3]>,
    /// Around a head with all of its arguments.
    around: Option<[String; 2]>,
    /// Around a head that has the arguments to be reduced.
    redex: Option<[String; 2]>,
}

impl FromStr for Decoration {
    type Err = Error;

    fn from_str(json: &str) -> Result<Decoration> {
        serde_json::from_str(json).map_err(|error| {
            Error::new(ErrorKind::Syntax, format!("this is not a format: {error}"))
        })
    }
}

enum Task<'a> {
    /// A term, and how many arguments it has.
    Term(&'a Term, usize),
    /// An argument that needs no brackets, and so may need a space.
    Leaf(&'a Term),
    Text(&'a str),
    Close(&'a str),
}

fn or<'a, const N: usize>(marks: &'a Option<[String; N]>, usual: [&'a str; N]) -> [&'a str; N] {
    marks.as_ref().map_or(usual, |marks| marks.each_ref().map(String::as_str))
}

/// Whether `ski` reads two names as two when nothing is between them.
fn may_touch(left: &str, right: &str) -> bool {
    let is_capital = |name: &str| matches!(name.as_bytes(), [b'A'..=b'Z' | b'+']);
    let is_name = |name: &str| name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '+');
    (is_capital(left) && is_name(right)) || (is_name(left) && is_capital(right))
}

impl Decoration {
    /// The term with these marks, and with names that `lang` can read for its bound variables.
    pub fn display<'a>(&'a self, term: &'a Term, lang: Lang) -> impl fmt::Display + 'a {
        fmt::from_fn(move |out| self.write(term, lang, out))
    }

    fn write(&self, term: &Term, lang: Lang, out: &mut impl Write) -> fmt::Result {
        let (brackets, around) = (or(&self.brackets, ["(", ")"]), or(&self.around, ["", ""]));
        let var = or(&self.var, if self.html { ["<var>", "</var>"] } else { ["", ""] });
        let lambda = or(&self.lambda, ["", if self.html { "-&gt;" } else { "->" }, ""]);
        let (mut names, mut tasks) = (Names::new(term, lang), vec![Task::Term(term, 0)]);
        // The name that was written last, unless a bracket has come since.
        let mut last = None;
        while let Some(task) = tasks.pop() {
            let (term, given, follows) = match task {
                Task::Term(term, given) => (term, given, None),
                Task::Leaf(term) => (term, 0, last.take()),
                Task::Text(text) | Task::Close(text) => {
                    last = last.filter(|_| matches!(task, Task::Text(_)));
                    out.write_str(text)?;
                    continue;
                }
            };
            if let View::App(function, argument) = term.view() {
                let [open, close] = if given == 0 { around } else { ["", ""] };
                tasks.push(Task::Text(close));
                if matches!(argument.view(), View::App(..) | View::Lambda(..))
                    || self.terse == Some(false)
                {
                    let argument = Task::Term(argument, 0);
                    tasks.extend([Task::Close(brackets[1]), argument, Task::Text(brackets[0])]);
                } else {
                    tasks.push(Task::Leaf(argument));
                }
                tasks.push(Task::Term(function, given + 1));
                out.write_str(open)?;
                continue;
            }
            let name = names.visit(term);
            if follows.is_some_and(|before: std::borrow::Cow<str>| {
                lang == Lang::Lc || !may_touch(&before, &name)
            }) {
                out.write_str(self.space.as_deref().unwrap_or(" "))?;
            }
            let text = if self.html { html_escape::encode_text(&name) } else { (&*name).into() };
            let [open, close] = match term.view() {
                View::Lambda(_, body) => {
                    let [open, close] = if given > 0 { brackets } else { ["", ""] };
                    tasks.extend([Task::Close(close), Task::Text(lambda[2]), Task::Term(body, 0)]);
                    write!(out, "{open}{}{}{text}{}{}", lambda[0], var[0], var[1], lambda[1])?;
                    continue;
                }
                View::Bound(_) | View::Var(_) => var,
                _ if (1..=given).contains(&(term.arity() as usize)) => or(&self.redex, ["", ""]),
                _ => ["", ""],
            };
            write!(out, "{open}{text}{close}")?;
            last = Some(name);
        }
        Ok(())
    }
}
