//! Reading a whole text of terms, in a notation that is given or guessed.
//!
//! A text with no notation is `ski` whenever that reading is sound, and otherwise `lc`.

use super::{Env, Rules, Script, parser};
use crate::{
    Error, ErrorKind, Result,
    notation::{Lang, lc},
    note::{Note, NoteKind},
};

impl Env {
    /// Reads `text` and keeps its definitions. An error keeps nothing. With no `lang`, the notation
    /// is guessed. Any `lang` but [`Lang::Cl`] and [`Lang::Lc`] is read as `ski`.
    ///
    /// ```
    /// use zxski_core::notation::{Lang, ski::Env};
    ///
    /// assert_eq!(Env::default().script("SKKx", None)?.lang, Lang::Ski);
    /// let script = Env::default().script("(λx.xx)(λy.y)", None)?;
    /// assert_eq!(script.lang, Lang::Lc);
    /// assert!(script.notes[0].message.contains("`xx`"));
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn script(&mut self, text: &str, lang: Option<Lang>) -> Result<Script> {
        self.script_under(text, lang, &Rules::default())
    }

    pub(super) fn script_under(
        &mut self,
        text: &str,
        lang: Option<Lang>,
        rules: &Rules,
    ) -> Result<Script> {
        let script = match lang {
            None => self.guess(text, rules)?,
            Some(Lang::Lc) => self.as_lc(text)?.0,
            Some(lang) => {
                let (mut script, findings) = parser::read(self, text, lang, rules)?;
                script.notes.extend(findings.flaw);
                script
            }
        };
        for definition in &script.definitions {
            let name = definition.name().unwrap_or_default();
            self.bind(name.strip_suffix(rules.mark).unwrap_or(name), definition.clone());
        }
        Ok(script)
    }

    /// The text as `lc`, and whether each letter is a variable.
    fn as_lc(&self, text: &str) -> Result<(Script, bool)> {
        let lc::Contents { terms, definitions, local_names, chains, notes, as_letters } =
            lc::read(text, &self.terms)?;
        Ok((Script { lang: Lang::Lc, terms, definitions, local_names, chains, notes }, as_letters))
    }

    fn guess(&self, text: &str, rules: &Rules) -> Result<Script> {
        let as_lc = |cause: String, span| {
            let (mut script, as_letters) = self.as_lc(text)?;
            let how = if as_letters { ", with a variable to each letter" } else { "" };
            let message = format!("this is read as lc{how}, since {cause}");
            // A note on the whole text, as for de Bruijn indices, has said so already.
            if script.notes.first().is_none_or(|note| note.span.is_some()) {
                script.notes.insert(0, Note { kind: NoteKind::Notation, message, span });
            }
            Ok(script)
        };
        match parser::read(self, text, Lang::Ski, rules) {
            Ok((mut script, findings)) => {
                let Some(flaw) = findings.flaw else {
                    script.notes.extend(findings.ambiguity);
                    return Ok(script);
                };
                as_lc(flaw.message.clone(), flaw.span.clone()).or_else(|_: Error| {
                    script.notes.push(flaw);
                    Ok(script)
                })
            }
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Name) => Err(error),
            Err(error) => match as_lc("it is not ski".into(), error.span()) {
                // What is only a comment in `lc`, such as `#3`, was meant as something else.
                Ok(script) if script.last().is_none() && script.chains.is_empty() => Err(error),
                Ok(script) => Ok(script),
                Err(other) => {
                    Err(if reach(&other, text) > reach(&error, text) { other } else { error })
                }
            },
        }
    }
}

/// How far into the text a reader got before it failed.
fn reach(error: &Error, text: &str) -> usize {
    match error.kind() {
        ErrorKind::Unfinished => text.len() + 1,
        _ => error.span().map_or(0, |span| span.end),
    }
}
