//! Reading what the user names.

use std::{fs, path::Path};

use crate::report::Failure;

/// Decoded text, and the name that messages give it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Text from the command line or the REPL.
    pub fn inline(text: &str) -> Result<Source, Failure> {
        Ok(Source { name: "<input>".into(), text: zxski_core::source::decode(text.as_bytes())? })
    }

    /// The text of a file; `-` is standard input.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let text = zxski_core::source::decode(&read_bytes(path)?)?;
        Ok(Source { name: path.display().to_string(), text })
    }
}

/// The bytes of a file; `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path)
        .map_err(|error| Failure::fault(format!("cannot read {}: {error}", path.display())))
}
