//! Source text as people save it.

use crate::{Error, Result};

/// Turns the bytes of a file into text.
pub fn decode(bytes: &[u8]) -> Result<String> {
    String::from_utf8(bytes.to_vec()).map_err(|_| Error::syntax("the file is not UTF-8", 0..0))
}
