//! The notations.

pub(crate) mod fun;
pub(crate) mod graph;
pub mod lam;
pub mod lc;
mod misspelling;
pub(crate) mod quotes;
pub mod ski;
mod spelling;
pub mod stream;

use std::{fmt, path::Path, str::FromStr};

use crate::source::{decode, decode_or_blank, decode_verbatim};

/// A notation, named as its files' extension is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lang {
    /// Combinators and lambdas, with words as names: `S K K x`, `x->y->y x`.
    Ski,
    /// The textbook's, where every letter is a term: `SKxy`, `λxy.yx`.
    Cl,
    /// Mini-SK's prefix terms: `@@@SKKx`.
    Msk,
    /// laminterp's call-by-value language: `app lam x x 7`.
    Lam,
    /// A small lazy language for real programs.
    Fun,
    /// Lambda calculus as people type it: `SUCC := λn f x. f (n f x)`.
    Lc,
    /// Binary lambda calculus in digits: `0010`.
    Blc,
    /// Binary lambda calculus packed into bytes, whose text is their hexadecimal: `20`.
    Blc8,
    /// Lazy K: `S K K`, ``` ``skk ```, `*ii`, `11100`.
    Lazy,
    /// Haskell, which the crate `zxski-haskell` compiles.
    Hs,
    /// Terms in the names of the spec's rules, as `rules`, `convert` and `diff` print them.
    Graph,
}

impl Lang {
    /// Every notation.
    pub const ALL: &'static [Lang] = {
        use Lang::*;
        &[Ski, Cl, Msk, Lam, Fun, Lc, Blc, Blc8, Lazy, Hs, Graph]
    };

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Lang::Ski => "ski",
            Lang::Cl => "cl",
            Lang::Msk => "msk",
            Lang::Lam => "lam",
            Lang::Fun => "fun",
            Lang::Lc => "lc",
            Lang::Blc => "blc",
            Lang::Blc8 => "blc8",
            Lang::Lazy => "lazy",
            Lang::Hs => "hs",
            Lang::Graph => "graph",
        }
    }

    /// The text of a file in this notation, as [`decode`] gives it. A `blc8` file is binary, and its
    /// text is its bytes in hexadecimal. A `lazy` file may be empty.
    pub fn decode(self, bytes: &[u8]) -> crate::Result<String> {
        match self {
            Lang::Blc8 if !bytes.is_empty() => Ok(stream::hex(bytes)),
            Lang::Lazy => decode_or_blank(bytes),
            Lang::Hs => decode_verbatim(bytes),
            _ => decode(bytes),
        }
    }

    /// The notation that a file's extension names, in either case.
    pub fn of_path(path: &Path) -> Option<Lang> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// The notation of a file that has this notation's extension and holds `text`. Two share
    /// `.lam`: it is `lc` if it has a lambda's sign outside its comments, which laminterp never does.
    #[must_use]
    pub fn for_text(self, text: &str) -> Lang {
        if self == Lang::Lam && lc::has_lambda(text) { Lang::Lc } else { self }
    }
}

impl FromStr for Lang {
    type Err = crate::Error;

    fn from_str(name: &str) -> crate::Result<Lang> {
        let known = Lang::ALL.iter().find(|lang| lang.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| {
            let names: Vec<_> = Lang::ALL.iter().map(|lang| lang.name()).collect();
            let message = match stream::refusal(name) {
                Some(reason) => reason.into(),
                None => format!("unknown notation `{name}`: choose one of {}", names.join(", ")),
            };
            crate::Error::new(crate::ErrorKind::Name, message)
        })
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
