//! What both kinds of request need in order to reply.

use serde::{Serialize, de::DeserializeOwned};
use zxski_driver::{Error, Result};

pub fn json(value: impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&value).expect("replies are plain data")
}

/// Reads a request. Only a damaged link, or damaged storage, makes one that cannot be read.
pub fn parse<T: DeserializeOwned>(request: &[u8]) -> Result<T> {
    serde_json::from_slice(request)
        .map_err(|error| Error::usage(error.to_string().split(" at line ").next().unwrap_or("")))
}

pub fn started<T>(work: &mut Option<T>) -> Result<&mut T> {
    work.as_mut().ok_or_else(|| Error::usage("nothing has been started"))
}
