//! The file that remembers which quests are solved.
//!
//! It holds only the solutions, by quest id. They are judged again whenever they are needed, so one
//! that belongs to another course's quest of the same id counts for nothing.
//!
//! | version | is |
//! |---|---|
//! | 1 | an object from id to a list of terms, with no version |
//! | 2 | `{"version": 2, "solutions": …}`, where the solutions are that object |

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::{
    error::{Error, Result},
    source::Source,
};

const VERSION: u64 = 2;

/// A player's solutions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// A term for each input, by the quest's id, or by its place if it has no id.
    pub solutions: BTreeMap<String, Vec<String>>,
}

impl Progress {
    /// Reads a file of any version up to the present one.
    ///
    /// # Errors
    /// It is not such a file, or a later release wrote it.
    pub fn read(source: &Source) -> Result<Progress> {
        let name = &source.name;
        let damaged = |error| Error::fault(format!("{name} is not a file of progress: {error}"));
        let mut file: Value = serde_json::from_str(&source.text).map_err(damaged)?;
        // In version 1 a quest may be called `version`, but what it has is a list.
        let solutions = match file["version"].as_u64() {
            None => file,
            Some(VERSION) => file["solutions"].take(),
            Some(1) => {
                file.as_object_mut().map(|fields| fields.remove("version"));
                file
            }
            Some(other) => {
                let message =
                    format!("{name} is of version {other}, and this zxski reads 1 to {VERSION}");
                return Err(Error::fault(message).with_help("a later zxski can read it"));
            }
        };
        Ok(Progress { solutions: serde_json::from_value(solutions).map_err(damaged)? })
    }

    /// The text of the file, in the present version.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", json!({ "version": VERSION, "solutions": self.solutions }))
    }
}
