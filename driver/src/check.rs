//! Reading a program and checking its types, without running it.

use serde::{Deserialize, Serialize};
use zxski_core::notation::Lang;
use zxski_haskell::IntBits;

use crate::{
    error::{Note, Result},
    reading::Reading,
    source::Source,
};

/// What [`check`] is to read.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CheckRequest {
    /// The program.
    pub source: Source,
    /// Its notation. The default is the one that its name gives.
    pub lang: Option<Lang>,
    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
}

/// A program in which no fault was found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// The notation that it was read in.
    pub lang: Lang,
    /// The names of its top level in their order, if the notation has types.
    pub types: Vec<Typing>,
    /// Remarks on it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// A name and its type.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Typing {
    /// The name, in parentheses if it is an operator.
    pub name: String,
    /// The type, as a signature would give it.
    #[serde(rename = "type")]
    pub ty: String,
}

/// Reads a program in any notation, and runs nothing. A Haskell module need not have a `main`.
///
/// ```
/// use zxski_driver::{CheckRequest, Source, check};
///
/// let mut request = CheckRequest::default();
/// request.source = Source::new("twice.hs", "twice f = f . f");
/// assert_eq!(check(request)?.types[0].ty, "(a -> a) -> a -> a");
/// # Ok::<(), zxski_driver::Error>(())
/// ```
///
/// # Errors
/// The program is faulty.
pub fn check(request: CheckRequest) -> Result<CheckReport> {
    let mut reading = Reading::new(request.source, request.lang).with_int_bits(request.int_bits);
    let mut types = Vec::new();
    if reading.lang == Lang::Hs {
        let checked = reading.haskell.check(&reading.source).map_err(|it| reading.refusal(it))?;
        types.extend(checked.types.into_iter().map(|(name, ty)| Typing { name, ty }));
        reading.warn(&checked.warnings);
    } else if reading.has_terms() {
        let script = reading.script(&mut Default::default())?;
        script.chains.iter().try_for_each(|it| it.check()).map_err(|it| reading.refusal(it))?;
    } else {
        reading.compile()?;
    }
    Ok(CheckReport { lang: reading.lang, types, notes: reading.notes })
}
