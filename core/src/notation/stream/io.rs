//! The encodings of a program's input and output.

use std::{fmt, str::FromStr};

use crate::{Error, ErrorKind, Result, notation::Lang};

/// How a program's input and output are encoded. In each, a list is `λz. z head tail`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Io {
    /// The digit `0` is `λxy.x` and `1` is `λxy.y`. A list ends with `λxy.y`.
    Bits,
    /// A byte is a list of eight such bits, the highest first.
    Bytes,
    /// A byte is a Church numeral. The input ends in 256 for ever, and the output at 256 or more.
    Church,
}

impl Io {
    /// Every encoding.
    pub const ALL: &'static [Io] = &[Io::Bits, Io::Bytes, Io::Church];

    /// The name that `--io` takes.
    pub fn name(self) -> &'static str {
        match self {
            Io::Bits => "bits",
            Io::Bytes => "bytes",
            Io::Church => "church",
        }
    }

    /// The error of an output that is not so encoded.
    pub(crate) fn mismatch(self) -> &'static str {
        match self {
            Io::Bits => "output is not a list of bits",
            Io::Bytes => "output is not a list of bytes",
            Io::Church => "output is not a list of numerals",
        }
    }

    /// The encoding that `lang` has by default, if it is a notation for programs on streams.
    pub fn of(lang: Lang) -> Option<Io> {
        match lang {
            Lang::Blc => Some(Io::Bits),
            Lang::Blc8 => Some(Io::Bytes),
            Lang::Lazy => Some(Io::Church),
            _ => None,
        }
    }
}

impl FromStr for Io {
    type Err = Error;

    fn from_str(name: &str) -> Result<Io> {
        Io::ALL.iter().copied().find(|io| io.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let message = format!("unknown encoding `{name}`: choose bits, bytes or church");
            Error::new(ErrorKind::Name, message)
        })
    }
}

impl fmt::Display for Io {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
