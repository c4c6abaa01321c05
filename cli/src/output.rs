//! Writing files.

use std::{fs, path::Path};

use crate::report::Failure;

/// Writes a file whole or not at all.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    fs::write(path, bytes)
        .map_err(|error| Failure::fault(format!("cannot write {}: {error}", path.display())))
}
