//! Programs on streams: binary lambda calculus and Lazy K.
//!
//! Such a program is a function from its input to its output, and both are lazy lists. An [`Io`]
//! says how they are encoded.
//!
//! ```
//! use zxski_core::notation::{Lang, stream};
//!
//! assert_eq!(stream::term("``sk*ii", Lang::Lazy)?.0.to_string(), "SKI");
//! assert_eq!(stream::term("00 10", Lang::Blc)?.0, "x->x".parse()?);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod blc;
mod io;
mod lazy;
pub(crate) mod tree;

pub use blc::{hex, unhex};
pub use io::Io;

use crate::{Error, ErrorKind, Result, notation::Lang, term::Term};
use tree::{Id, Tree};

const UNLAMBDA: &str = "zxski does not run Unlambda, which is strict and has continuations";

/// Why `name`, as a notation or a file's extension, is refused, if it names a relative of Lazy K.
pub fn refusal(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "unl" | "unlambda" => Some(UNLAMBDA),
        "iota" | "jot" => Some("Iota and Jot are read as Lazy K, whose notation is `lazy`"),
        _ => None,
    }
}

/// A program, and the input that follows it in its file.
pub(crate) struct Parsed {
    pub tree: Tree,
    pub root: Id,
    pub input: Vec<u8>,
}

/// Reads `text`, which is `blc`, `lazy`, or `blc8` in [hexadecimal](hex).
pub(crate) fn read(text: &str, lang: Lang, io: Io) -> Result<Parsed> {
    let mut tree = Tree::default();
    let (root, input) = match lang {
        Lang::Blc => blc::read_digits(text, io, &mut tree)?,
        Lang::Blc8 => blc::read_packed(text, io, &mut tree)?,
        Lang::Lazy => (lazy::read(text, &mut tree)?, Vec::new()),
        _ => {
            let message = format!("`{lang}` is not a notation for programs on streams");
            return Err(Error::new(ErrorKind::Name, message));
        }
    };
    Ok(Parsed { tree, root, input })
}

/// The term in a `blc`, `blc8` or `lazy` text, and the input that follows it there.
pub fn term(text: &str, lang: Lang) -> Result<(Term, Vec<u8>)> {
    let Parsed { tree, root, input } = read(text, lang, Io::of(lang).unwrap_or(Io::Bytes))?;
    Ok((tree.term(root)?, input))
}
