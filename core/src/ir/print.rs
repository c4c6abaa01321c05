//! Core as text, for people to read.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::tree::{Core, Expr, Id, Var, deep};

/// An expression with no more nodes than this stays on one line.
const SHORT: u32 = 14;
/// The most levels that are shown by indenting.
const MOST_INDENTS: usize = 30;

impl Core {
    /// The definitions that `root` reaches, starting with its own.
    pub fn print(&self, root: Var) -> String {
        let (text, numbers, globals, locals) = Default::default();
        let mut printer = Printer { core: self, text, numbers, globals, locals };
        let order = self.survey(root).order;
        for &var in order.iter().rev() {
            let count = printer.globals.entry(self.name(var)).or_default();
            printer.numbers.insert(var, std::mem::replace(count, *count + 1));
        }
        for &var in order.iter().rev() {
            printer.locals.clear();
            printer.text.push_str(if var == root { "" } else { "\n" });
            printer.definition(var, self.globals[&var], 1);
        }
        printer.text
    }
}

/// A list of numbers, as a string if it can be read as one.
pub(crate) fn quote(items: &[i16]) -> String {
    let letter = |&item| matches!(item, 10 | 32..127).then_some(char::from(item as u8));
    let text = items.iter().map(letter).collect::<Option<String>>();
    text.map_or_else(|| format!("{items:?}"), |text| format!("{text:?}"))
}

struct Printer<'a> {
    core: &'a Core,
    text: String,
    /// What tells a variable from others of its name. The first has 0, which is not shown.
    numbers: FxHashMap<Var, usize>,
    /// How many globals have each name, and how many variables in this definition.
    globals: FxHashMap<&'a str, usize>,
    locals: FxHashMap<&'a str, usize>,
}

impl Printer<'_> {
    fn variable(&mut self, var: Var) {
        let name = self.core.name(var);
        let number = *self.numbers.entry(var).or_insert_with(|| {
            let count = self.locals.entry(name).or_default();
            std::mem::replace(count, *count + 1) + self.globals.get(name).unwrap_or(&0)
        });
        self.text.push_str(name);
        if number > 0 {
            _ = write!(self.text, ".{number}");
        }
    }

    /// Each variable after a space.
    fn variables(&mut self, vars: &[Var]) {
        for &var in vars {
            self.text.push(' ');
            self.variable(var);
        }
    }

    /// Starts a line inside `id`, unless that is short.
    fn gap(&mut self, id: Id, indent: usize, short: &str) {
        if self.core.size(id) <= SHORT {
            self.text.push_str(short);
        } else {
            _ = write!(self.text, "\n{:1$}", "", 2 * indent.min(MOST_INDENTS));
        }
    }

    fn definition(&mut self, var: Var, value: Id, indent: usize) {
        let (parameters, body) = self.core.parameters(value);
        self.variable(var);
        self.variables(&parameters);
        self.text.push_str(" =");
        self.gap(body, indent, " ");
        self.expression(body, indent);
    }

    fn operand(&mut self, id: Id, indent: usize) {
        let is_atom = self.core.expr(id).is_atom();
        self.text.push_str(if is_atom { "" } else { "(" });
        self.expression(id, indent + 1);
        self.text.push_str(if is_atom { "" } else { ")" });
    }

    fn expression(&mut self, id: Id, indent: usize) {
        let core = self.core;
        deep(|| match *core.expr(id) {
            Expr::Var(var) => self.variable(var),
            Expr::Number(number) => _ = write!(self.text, "{number}"),
            Expr::Primitive(primitive) => self.text.push_str(primitive.name()),
            Expr::Constructor(each) => self.text.push_str(core.declarations.name(each)),
            Expr::Data(index) => self.text.push_str(&quote(&core.data[index as usize])),
            Expr::Apply(..) => {
                let (head, arguments) = core.spine(id);
                self.operand(head, indent);
                for argument in arguments {
                    self.text.push(' ');
                    self.operand(argument, indent);
                }
            }
            Expr::Lambda(var, body) => {
                let (others, body) = core.parameters(body);
                self.text.push('\\');
                self.variable(var);
                self.variables(&others);
                self.text.push_str(" -> ");
                self.expression(body, indent);
            }
            Expr::Let(var, value, body) => self.bindings(id, "let ", &[(var, value)], body, indent),
            Expr::Rec(ref bindings, body) => self.bindings(id, "let rec ", bindings, body, indent),
            Expr::Seq(first, then) => {
                self.text.push_str("seq ");
                self.operand(first, indent);
                self.text.push(' ');
                self.operand(then, indent);
            }
            Expr::Case(scrutinee, ref alternatives, default) => {
                self.text.push_str("case ");
                self.expression(scrutinee, indent + 2);
                self.text.push_str(" of {");
                let arms = alternatives.iter().map(|each| {
                    (core.declarations.name(each.constructor), &each.fields[..], each.body)
                });
                let arms = arms.chain(default.map(|body| ("_", &[][..], body)));
                for (index, (name, fields, body)) in arms.enumerate() {
                    self.gap(id, indent + 1, if index == 0 { " " } else { "; " });
                    self.text.push_str(name);
                    self.variables(fields);
                    self.text.push_str(" -> ");
                    self.expression(body, indent + 1);
                }
                self.text.push_str(" }");
            }
        });
    }

    fn bindings(&mut self, id: Id, word: &str, bindings: &[(Var, Id)], body: Id, indent: usize) {
        for (index, &(var, value)) in bindings.iter().enumerate() {
            if index > 0 {
                self.gap(id, indent, " ");
            }
            self.text.push_str(if index == 0 { word } else { "and " });
            self.definition(var, value, indent + 1);
        }
        self.text.push_str(" in");
        self.gap(id, indent, " ");
        self.expression(body, indent);
    }
}
