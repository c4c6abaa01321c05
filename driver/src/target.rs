//! The machines, by the names that people give them.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use zxski_emulator::Model;
use zxski_z80_target::format::Target;

use crate::error::{Error, Result};

/// Every Z80 machine. The first is the default.
pub const TARGETS: &[Target] =
    &[Target::Spectrum48, Target::Spectrum16, Target::Spectrum128, Target::Next, Target::Cpm];

/// The Z80 machine that `name` names, in either case.
///
/// # Errors
/// There is none.
pub fn target_named(name: &str) -> Result<Target> {
    let known = TARGETS.iter().find(|target| target.name().eq_ignore_ascii_case(name));
    known.copied().ok_or_else(|| Error::usage("choose 48k, 16k, 128k, next or cpm"))
}

/// The computer that runs an image for `target`.
pub(crate) fn model(target: Target) -> Model {
    match target {
        Target::Spectrum16 => Model::Spectrum16,
        Target::Spectrum128 => Model::Spectrum128,
        Target::Next => Model::Next,
        Target::Cpm => Model::Cpm,
        _ => Model::Spectrum48,
    }
}

/// A machine that reduces a graph. In JSON it is its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum On {
    /// The native reducer on 32-bit words, with a heap that grows.
    Native,
    /// The native reducer on 16-bit words, laid out as the 48K's image is.
    Native16,
    /// A Z80 image in the emulator.
    Z80(Target),
}

impl On {
    /// Every machine.
    pub fn all() -> impl Iterator<Item = On> {
        [On::Native, On::Native16].into_iter().chain(TARGETS.iter().copied().map(On::Z80))
    }
}

impl FromStr for On {
    type Err = Error;

    fn from_str(name: &str) -> Result<On> {
        let known = On::all().find(|on| on.to_string().eq_ignore_ascii_case(name));
        known.ok_or_else(|| Error::usage("choose native, native16, 48k, 16k, 128k, next or cpm"))
    }
}

impl fmt::Display for On {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            On::Native => "native",
            On::Native16 => "native16",
            On::Z80(target) => target.name(),
        })
    }
}

impl From<On> for String {
    fn from(on: On) -> String {
        on.to_string()
    }
}

impl TryFrom<String> for On {
    type Error = Error;

    fn try_from(name: String) -> Result<On> {
        name.parse()
    }
}

/// How serde writes and reads a request's optional target.
pub(crate) mod by_name {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    use super::{Target, target_named};

    pub fn serialize<S: Serializer>(target: &Option<Target>, out: S) -> Result<S::Ok, S::Error> {
        target.map(Target::name).serialize(out)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(input: D) -> Result<Option<Target>, D::Error> {
        let name = Option::<String>::deserialize(input)?;
        name.map(|name| target_named(&name).map_err(D::Error::custom)).transpose()
    }
}
