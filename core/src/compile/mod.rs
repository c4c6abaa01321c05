//! From text in any notation to a [`Program`]: a graph of combinators that any machine can load.
//!
//! ```
//! use zxski_core::{compile::compile, notation::Lang, spec::Rule};
//!
//! let program = compile("(x->y->y x) a b", Lang::Ski)?;
//! assert!(program.uses(Rule::C) && !program.uses(Rule::S));
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod link;
mod program;
mod random;

pub(crate) use link::Linker;
pub(crate) use program::{Cell, Graph, LAST_LETTER, Node, Word};
pub use program::{Program, Style};
pub use random::Sample;

use crate::{
    Error, ErrorKind, Result,
    notation::{Lang, msk, ski::Env},
    term::Term,
};

/// Compiles `text`, which is in the notation `lang`.
pub fn compile(text: &str, lang: Lang) -> Result<Program> {
    match lang {
        Lang::Ski | Lang::Cl => compile_term(&Env::default().parse(text, lang)?),
        Lang::Msk => {
            let mut graph = Graph::default();
            let terms = msk::read(text, &mut graph)?;
            Ok(graph.finish(&terms, Style::Msk))
        }
        Lang::Lam | Lang::Fun => Err(Error::new(ErrorKind::Name, "not compiled yet")),
    }
}

/// Compiles a program that prints the normal form of `term`.
pub fn compile_term(term: &Term) -> Result<Program> {
    let mut graph = Graph::default();
    let root = Linker::default().term(term, &mut graph)?;
    Ok(graph.finish(&[root], Style::Ski))
}
