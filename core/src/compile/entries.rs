//! `fun` a piece at a time, as a REPL reads it.

use super::{Program, compile_core};
use crate::{Error, Result, notation::fun::Reader};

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
    /// It is made for the first text, so that an environment that is never used costs nothing.
    reader: Option<Box<Reader>>,
}

impl FunEnv {
    /// Keeps the definitions in `text`, or compiles the expression that it is. An error keeps
    /// nothing.
    pub fn read(&mut self, text: &str) -> Result<Option<Program>> {
        let Some((core, root)) = self.reader.get_or_insert_default().read(text)? else {
            self.texts.push(text.into());
            return Ok(None);
        };
        compile_core(core, root).map(Some)
    }

    /// Gives the error, if there is one, that would keep `text` from being read. It keeps nothing.
    pub fn check(&self, text: &str) -> Result<()> {
        match &self.reader {
            Some(reader) => reader.check(text),
            None => Reader::default().check(text),
        }
    }

    /// What has no type in the text that was kept last, with places in that text.
    pub fn warnings(&self) -> &[Error] {
        self.reader.as_ref().map_or(&[], |reader| reader.warnings())
    }

    /// The texts that have been kept, oldest first.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(String::as_str)
    }
}
