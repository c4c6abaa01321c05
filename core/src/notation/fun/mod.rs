//! `fun`: a small lazy language for real programs.
//!
//! ```text
//! program    = definition* | expression            a definition starts at the margin
//! definition = name name* "=" expression
//! expression = operand (operator operand)*
//! operand    = "-" operand | atom+ | "\" name+ "->" expression
//!            | "if" expression "then" expression "else" expression
//!            | "let" definition "in" expression
//!            | "case" expression "of" "[]" "->" expression "|" name ":" name "->" expression
//! atom       = name | number | character | string | "[" (expression ("," expression)*)? "]"
//!            | "(" expression ")" | "(" operator ")" | "(" operator expression ")"
//!            | "(" expression operator ")"
//! ```
//!
//! A text goes through [`lexer`] and [`parser`] to a [`syntax`] tree. That is given [`types`], and
//! [`lower`] makes [Core](crate::ir) of it.

mod lexer;
mod lower;
mod operator;
mod parser;
mod scope;
mod syntax;
mod types;

use std::sync::LazyLock;

use crate::{
    Error, ErrorKind, Result,
    ir::{Core, Id, Primitive, Var},
    spec::Fault,
};
use lower::Lowering;
use scope::Scope;
use syntax::{Node, Syntax};
use types::{Sort, Types};

/// The functions that every program may use.
const LIBRARY: &str = include_str!("library.fun");
/// How a program meets the machine. The library sees it, and a program does not.
const SYSTEM: &str = include_str!("system.fun");
/// The primitives that [`SYSTEM`] and [`LIBRARY`] call by name, with their types in prefix form.
const PRIMITIVES: [(&str, Primitive, &str); 8] = [
    ("putOnce", Primitive::PutOnce, "> a > N a"),
    ("getOnce", Primitive::GetOnce, "> >Na a"),
    ("fail", Primitive::Fail, "> [N a"),
    ("force", Primitive::Seq, "> a > b b"),
    ("first", Primitive::First, "> ,ab a"),
    ("second", Primitive::Second, "> ,ab b"),
    ("eqOr", Primitive::EqOr, "> >a>aT > a > a T"),
    ("isList", Primitive::IsList, "> a T"),
];

static WITH_LIBRARY: LazyLock<Reader> = LazyLock::new(|| {
    let (core, scope, types) = Default::default();
    let mut reader = Reader { core, scope, types };
    for (name, primitive, signature) in PRIMITIVES {
        reader.scope.define(name, reader.core.primitive(primitive));
        reader.types.assume(signature);
    }
    let both = reader.core.data_type(&[("Both", 2)])[0];
    reader.scope.define("both", reader.core.constructor(both));
    reader.types.assume("> a > b ,ab");
    reader.core.origin.is_untyped = true;
    reader.include(SYSTEM);
    let hidden = reader.scope.count();
    reader.include(LIBRARY);
    debug_assert_eq!(reader.warnings(), []);
    reader.scope.hide(hidden);
    reader
});

/// The library, and the texts that have been read after it. A text's names shadow those before it,
/// which go on using their own.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    pub(crate) core: Core,
    scope: Scope,
    types: Types,
}

impl Default for Reader {
    fn default() -> Reader {
        WITH_LIBRARY.clone()
    }
}

impl Reader {
    /// Adds definitions that are part of the compiler.
    pub(crate) fn include(&mut self, text: &str) {
        self.add(&parser::parse(text, &self.scope).expect("the library is sound"), false);
    }

    /// Keeps the definitions in `text`, or gives the program that prints the expression that it is.
    /// An error keeps nothing.
    pub(crate) fn read(&mut self, text: &str) -> Result<Option<(Core, Var)>> {
        let syntax = parser::parse(text, &self.scope)?;
        if syntax.expression.is_some() {
            return self.clone().run(&syntax).map(Some);
        }
        self.add(&syntax, false);
        Ok(None)
    }

    /// Only looks for errors in `text`.
    pub(crate) fn check(&self, text: &str) -> Result<()> {
        parser::parse(text, &self.scope).map(drop)
    }

    /// The program that `text` is, and the global at which it starts.
    pub(crate) fn program(self, text: &str) -> Result<(Core, Var)> {
        let syntax = parser::parse(text, &self.scope)?;
        self.run(&syntax)
    }

    /// What has no type in the last text that was kept.
    pub(crate) fn warnings(&self) -> &[Error] {
        self.types.warnings()
    }

    /// The compiler's own definition of `name`, applied to `arguments`.
    pub(crate) fn call(&mut self, name: &str, arguments: &[Id]) -> Id {
        self.core.apply(self.scope.value(self.scope.original(name)), arguments)
    }

    /// The program that prints the string `text`.
    pub(crate) fn printing(mut self, text: Id) -> (Core, Var) {
        let (root, start) = (self.core.variable("start"), self.call("print", &[text]));
        self.core.define(root, start);
        (self.core, root)
    }

    /// Adds the definitions in `syntax`, or gives the expression that it is.
    fn add(&mut self, syntax: &Syntax, has_places: bool) -> Option<Id> {
        let mut declare = |name: &str| {
            let var = self.core.variable(name);
            self.scope.define(name, self.core.mention(var));
            var
        };
        let names = syntax.definitions.iter().map(|each| &syntax.text[each.name.clone()]);
        let vars: Vec<_> = names.map(&mut declare).collect();
        self.types.check(syntax, &self.scope);
        let mut lowering = Lowering::new(syntax, &self.scope, &mut self.core, has_places);
        let expression = syntax.expression.map(|expression| lowering.expression(expression));
        let values = syntax.definitions.iter().map(|each| lowering.expression(each.value));
        for (var, value) in vars.into_iter().zip(values.collect::<Vec<_>>()) {
            self.core.define(var, value);
        }
        expression
    }

    fn run(mut self, syntax: &Syntax) -> Result<(Core, Var)> {
        self.core.set_source(syntax.text);
        let (value, main, node, span) = match (self.add(syntax, true), syntax.expression) {
            (Some(value), Some(node)) => (value, None, node, syntax.span(node)),
            _ => {
                let main = self.scope.get("main").ok_or_else(|| {
                    Error::new(ErrorKind::Name, "the program has no `main`")
                        .with_help("`main` is the string to print, as in `main = show (6 * 7)`")
                })?;
                let definition = &syntax.definitions[main - syntax.first];
                (self.scope.value(main), Some(main), definition.value, definition.name.clone())
            }
        };
        let text = match self.types.entry(syntax, &self.scope, main, span) {
            Sort::Text => value,
            Sort::Number => self.call("show", &[value]),
            Sort::Truth => self.call("showBool", &[value]),
            Sort::Function => self.call("withInput", &[value]),
            Sort::Unknown if matches!(syntax[node], Node::Lambda(..)) => {
                self.call("withInput", &[value])
            }
            Sort::Unknown if main.is_some() => self.call("textOf", &[value]),
            Sort::Unknown => {
                let show = self.call("show", &[]);
                self.call("shownOrText", &[show, value])
            }
        };
        self.core.origin.is_untyped = !self.types.is_sound(main);
        self.blame(syntax);
        Ok(self.printing(text))
    }

    /// Gives places to the faults that the machine finds for itself. A program that has a type has
    /// none of the first three.
    fn blame(&mut self, syntax: &Syntax) {
        let origin = &mut self.core.origin;
        origin.warnings = self.types.warnings().to_vec();
        if let Some(span) = origin.warnings.first().and_then(Error::span) {
            let faults = [Fault::NotANumber, Fault::NumberApplied, Fault::NotText];
            origin.suspects.extend(faults.map(|fault| (fault, span.clone())));
        }
        if let [only] = &syntax.cycles()[..] {
            origin.suspects.push((Fault::SelfReference, only.clone()));
        }
    }
}
