//! From text in any notation to a [`Program`]: a graph of combinators that any machine can load.
//!
//! ```
//! use zxski_core::{compile::compile, notation::Lang, spec::Rule};
//!
//! let program = compile("(x->y->y x) a b", Lang::Ski)?;
//! assert!(program.uses(Rule::C) && !program.uses(Rule::S));
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod code;
mod combinators;
mod entries;
mod graph;
mod lam;
mod link;
mod msk;
mod program;
mod random;
mod stream;
mod unlink;

pub use entries::FunEnv;
pub use graph::GraphEnv;
use link::Linker;
pub use program::{Aim, Program, Settings, Style};
pub(crate) use program::{Cell, Graph, LAST_LETTER, Node, Word};
pub use random::{Corner, Sample, random_fun};
pub use stream::{compile_stream, compile_stream_term};
pub use unlink::msk_term;

use crate::{
    Error, ErrorKind, Result,
    ir::{self, Core, Var},
    notation::{Lang, fun::Reader, ski::Env, stream::Io},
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
        Lang::Lam | Lang::Fun => {
            lower(text, lang).and_then(|(core, root)| compile_core(core, root))
        }
        Lang::Graph => graph::compile(text),
        Lang::Blc => compile_stream(text, lang, Io::Bits),
        Lang::Blc8 => compile_stream(text, lang, Io::Bytes),
        Lang::Lazy => compile_stream(text, lang, Io::Church),
        Lang::Hs => Err(Error::new(ErrorKind::Name, "Haskell is compiled by `zxski-haskell`")),
    }
}

/// Compiles a program that prints the normal form of `term`.
pub fn compile_term(term: &Term) -> Result<Program> {
    let mut graph = Graph::default();
    let roots = Linker::default().terms(std::slice::from_ref(term), &mut graph)?;
    Ok(graph.finish(&roots, Style::Ski))
}

/// Compiles a program that prints each term's normal form as a pure lambda term, on a line of its
/// own.
pub fn compile_terms(terms: &[Term]) -> Result<Program> {
    let mut graph = Graph::default();
    let roots = Linker::for_lambdas().terms(terms, &mut graph)?;
    Ok(graph.finish(&roots, Style::Lambda))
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
    lower(text, lang).and_then(|(core, root)| core_listing(core, root))
}

/// A `fun` or `lam` program in [Core](crate::ir), as it is written, and the global at which it starts.
pub fn lower(text: &str, lang: Lang) -> Result<(Core, Var)> {
    match lang {
        Lang::Lam => lam::lower(text),
        Lang::Fun => Reader::default().program(text),
        _ => Err(Error::new(
            ErrorKind::Name,
            format!("`{lang}` is made of terms, and has no listing"),
        )),
    }
}

/// Optimises and compiles the program that starts at the global `root`, which is an
/// [answer](ir::Primitive).
pub fn compile_core(mut core: Core, root: Var) -> Result<Program> {
    ir::optimise(&mut core, root);
    let optimised = code::Optimised::new(&core, root);
    Ok(combinators::translate(core, root)?.program()?.with_optimised(optimised))
}

/// The same program as a [`listing`].
pub fn core_listing(mut core: Core, root: Var) -> Result<String> {
    ir::optimise(&mut core, root);
    Ok(combinators::translate(core, root)?.listing())
}
