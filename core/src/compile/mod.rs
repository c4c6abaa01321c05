//! From text in any notation to a [`Program`]: a graph of combinators that any machine can load.
//!
//! ```
//! use zxski_core::{compile::compile, notation::Lang, spec::Rule};
//!
//! let program = compile("(x->y->y x) a b", Lang::Ski)?;
//! assert!(program.uses(Rule::C) && !program.uses(Rule::S));
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod entries;
mod fun;
mod lam;
mod link;
mod program;
mod random;
mod stream;
mod unlink;

pub use entries::FunEnv;
pub(crate) use link::Linker;
pub(crate) use program::{Cell, Graph, LAST_LETTER, Node, Word};
pub use program::{Program, Style};
pub use random::Sample;
pub use stream::{compile_stream, compile_stream_term};
pub use unlink::msk_term;

use crate::{
    Error, ErrorKind, Result,
    notation::{Lang, msk, ski::Env, stream::Io},
    term::Term,
};

/// Compiles `text`, which is in the notation `lang`.
pub fn compile(text: &str, lang: Lang) -> Result<Program> {
    match lang {
        Lang::Ski | Lang::Cl => compile_term(&Env::default().parse(text, lang)?),
        Lang::Lc => {
            let script = Env::default().script(text, Some(lang))?;
            script.chains.iter().try_for_each(|chain| chain.check())?;
            compile_terms(&script.to_run()?)
        }
        Lang::Msk => {
            let mut graph = Graph::default();
            let terms = msk::read(text, &mut graph)?;
            Ok(graph.finish(&terms, Style::Msk))
        }
        Lang::Lam => lam::compile(text)?.program(),
        Lang::Fun => fun::compile(text)?.program(),
        Lang::Blc => compile_stream(text, lang, Io::Bits),
        Lang::Blc8 => compile_stream(text, lang, Io::Bytes),
        Lang::Lazy => compile_stream(text, lang, Io::Church),
    }
}

/// Compiles a program that prints the normal form of `term`.
pub fn compile_term(term: &Term) -> Result<Program> {
    compile_terms(std::slice::from_ref(term))
}

/// Compiles a program that prints the normal form of each term, on a line of its own.
pub fn compile_terms(terms: &[Term]) -> Result<Program> {
    let mut graph = Graph::default();
    let roots = Linker::default().terms(terms, &mut graph)?;
    Ok(graph.finish(&roots, Style::Ski))
}

/// What a `fun` or `lam` program compiles to: a line `name = term` for each definition that is
/// left, in the rules of the [spec](crate::spec). The first is the one that is run.
///
/// ```
/// use zxski_core::{compile::listing, notation::Lang};
///
/// let text = listing("ones = '1' : ones\nmain = ones", Lang::Fun)?;
/// assert!(text.lines().any(|line| line == "ones = cons 49 ones"));
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn listing(text: &str, lang: Lang) -> Result<String> {
    match lang {
        Lang::Lam => Ok(lam::compile(text)?.listing()),
        Lang::Fun => Ok(fun::compile(text)?.listing()),
        _ => Err(Error::new(
            ErrorKind::Name,
            format!("`{lang}` is made of terms, and has no listing"),
        )),
    }
}
