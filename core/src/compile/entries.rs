//! `fun` a piece at a time, as a REPL reads it.

use super::{Program, fun};
use crate::{
    Result,
    notation::fun::{Entry, Reader},
};

/// The `fun` definitions made so far. Those of one text see each other and all earlier ones, and
/// a name that is defined again keeps its old meaning in the texts before.
///
/// ```
/// use zxski_core::compile::FunEnv;
///
/// let mut env = FunEnv::default();
/// assert!(env.read("double n = n + n")?.is_none());
/// assert!(env.read("double 21")?.is_some());
/// assert!(env.read("treble 14").is_err());
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FunEnv {
    texts: Vec<String>,
}

impl FunEnv {
    /// Keeps the definitions in `text`, or compiles the expression that it is. An error keeps
    /// nothing.
    pub fn read(&mut self, text: &str) -> Result<Option<Program>> {
        let mut reader = Reader::new();
        for earlier in &self.texts {
            reader.read(earlier)?;
        }
        let Some(expression) = reader.read(text)? else {
            self.texts.push(text.into());
            return Ok(None);
        };
        fun::compile_entry(reader, Entry::Expression(expression))?.program().map(Some)
    }

    /// The texts that have been kept, oldest first.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(String::as_str)
    }
}
