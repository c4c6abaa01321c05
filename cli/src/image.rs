//! Building an image for the emulator.

use std::path::Path;

use zxski_core::notation::Lang;

use crate::report::Failure;

/// A file's bytes, its extension, and the names of its routines.
pub type Built = (Vec<u8>, &'static str, Vec<(String, u16)>);

/// The image that runs `file`, or with no file the interactive one.
pub fn for_emulator(_: Option<&Path>, _: Option<Lang>, target: &str) -> Result<Built, Failure> {
    Err(Failure::usage(format!("programs cannot be built for {target}: give an image")))
}
