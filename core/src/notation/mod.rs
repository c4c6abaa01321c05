//! The five notations.

pub(crate) mod fun;
pub mod lam;
pub(crate) mod msk;
pub mod ski;

use std::{fmt, path::Path, str::FromStr};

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
}

impl Lang {
    /// Every notation.
    pub const ALL: &'static [Lang] = &[Lang::Ski, Lang::Cl, Lang::Msk, Lang::Lam, Lang::Fun];

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Lang::Ski => "ski",
            Lang::Cl => "cl",
            Lang::Msk => "msk",
            Lang::Lam => "lam",
            Lang::Fun => "fun",
        }
    }

    /// The notation that a file's extension names, in either case.
    pub fn of_path(path: &Path) -> Option<Lang> {
        path.extension()?.to_str()?.parse().ok()
    }
}

impl FromStr for Lang {
    type Err = crate::Error;

    fn from_str(name: &str) -> crate::Result<Lang> {
        let known = Lang::ALL.iter().find(|lang| lang.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| {
            let message = format!("unknown notation `{name}`: choose ski, cl, msk, lam or fun");
            crate::Error::new(crate::ErrorKind::Name, message)
        })
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
