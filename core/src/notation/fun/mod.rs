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
//! The parser resolves every name, and gives the [`Tree`] that the compiler works on.

mod lexer;
mod operator;
mod parser;
mod scope;
mod tree;

pub(crate) use tree::{Expr, Id, MAX_DEPTH, Tree, Var, deep, too_deep};

use crate::{Result, spec::Rule};
use scope::Scope;

/// The functions that every program may use.
const LIBRARY: &str = include_str!("library.fun");
/// How a program meets the machine. The library sees it, and a program does not.
const SYSTEM: &str = include_str!("system.fun");
/// The rules that [`SYSTEM`] calls by name.
const PRIMITIVES: [(&str, Rule); 4] =
    [("putThen", Rule::Put), ("get", Rule::Get), ("fail", Rule::Fail), ("force", Rule::Seq)];

/// A tree that holds the library, and into which texts are read.
pub(crate) struct Reader {
    pub(crate) tree: Tree,
    scope: Scope,
}

/// What a text asks to have run.
pub(crate) enum Entry {
    /// Its `main`.
    Main(Id),
    /// The text is one expression, with no definitions.
    Expression(Id),
}

impl Reader {
    pub(crate) fn new() -> Reader {
        let mut reader = Reader { tree: Tree::default(), scope: Scope::default() };
        for (name, rule) in PRIMITIVES {
            reader.scope.define(name, reader.tree.add(Expr::Rule(rule)));
        }
        reader.include(SYSTEM);
        let hidden = reader.scope.names();
        for (name, truth) in [("true", true), ("false", false)] {
            reader.scope.define(name, reader.tree.truth(truth));
        }
        reader.include(LIBRARY);
        reader.scope.hide(&hidden);
        reader
    }

    /// Adds definitions that are part of the compiler.
    pub(crate) fn include(&mut self, text: &str) {
        self.read(text).expect("the library is sound");
    }

    /// Adds the definitions in `text`, or gives the one expression that it is.
    pub(crate) fn read(&mut self, text: &str) -> Result<Option<Id>> {
        parser::parse(text, &mut self.tree, &mut self.scope)
    }

    /// Adds a user's program. Its names shadow the library's, which goes on using its own.
    pub(crate) fn program(&mut self, text: &str) -> Result<Entry> {
        match self.read(text)? {
            Some(expression) => Ok(Entry::Expression(expression)),
            None => self.scope.main().map(Entry::Main),
        }
    }

    /// The compiler's own definition of `name`, applied to `arguments`.
    pub(crate) fn call(&mut self, name: &str, arguments: &[Id]) -> Id {
        self.tree.apply(self.scope.first(name), arguments)
    }
}
