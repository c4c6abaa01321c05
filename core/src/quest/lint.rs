//! What an author can get wrong in a chapter, short of its shape.

use std::collections::BTreeSet;

use super::{Chapter, Inventory, Quest, Text, format::within};
use crate::{Error, ErrorKind, Result, notation::ski::is_name, term::Term};

impl Chapter {
    /// Each fault in the chapter and its quests, in words. `ids` holds those met so far, in this
    /// file or another, and gains this chapter's.
    pub fn problems(&self, ids: &mut BTreeSet<String>) -> Vec<String> {
        let mut problems = Vec::new();
        if !self.bare {
            let own = heading([&self.id, &self.name, &self.intro], ids);
            problems.extend(own.into_iter().map(|problem| format!("the chapter: {problem}")));
        }
        for (n, quest) in (1..).zip(&self.quests) {
            let mut own = heading([&quest.id, &quest.name, &quest.intro], ids);
            own.extend(quest.hint.problem().map(|problem| format!("`hint`: {problem}")));
            if quest.created_at.as_ref().is_some_and(|date| !is_date(date)) {
                own.push("`created_at` is not a date such as 2025-01-31T12:00:00Z".into());
            }
            for (field, meant) in &quest.slips {
                own.push(format!("the field `{field}` is unknown: did you mean `{meant}`?"));
            }
            let names = quest.inputs.iter().map(|input| &input.name);
            for name in names.chain(quest.unlock.as_ref().filter(|&name| name != "+")) {
                if !is_name(name, false) {
                    own.push(format!("`{name}` is no name: use one capital, or a lower-case word"));
                }
            }
            own.extend(quest.parse_all().err().map(|error| error.to_string()));
            let id = if quest.id.is_empty() { String::new() } else { format!(" (`{}`)", quest.id) };
            problems.extend(own.into_iter().map(|problem| format!("quest {n}{id}: {problem}")));
        }
        problems
    }
}

impl Quest {
    /// Reads the `env`, each `allow` and the cases, with variables for the inputs.
    fn parse_all(&self) -> Result<()> {
        let inventory = Inventory::default();
        let mut attempt = self.attempt(&inventory)?;
        attempt.allowed()?;
        for name in self.inputs.iter().map(|input| &input.name) {
            if attempt.is_given(name) {
                let message = format!("the input `{name}` has a name that is already taken");
                return Err(Error::new(ErrorKind::Name, message));
            }
            attempt.share(name, Term::var(name));
        }
        for (n, case) in (1..).zip(&self.cases) {
            case.parse(&attempt.cases).map_err(|error| within(&format!("case {n}"), &error))?;
        }
        Ok(())
    }
}

fn heading(fields: [&Text; 3], ids: &mut BTreeSet<String>) -> Vec<String> {
    let mut problems = Vec::new();
    for (field, text) in ["id", "name", "intro"].into_iter().zip(fields) {
        if text.is_missing() || (field == "id" && text.is_empty()) {
            problems.push(format!("`{field}` is missing"));
        } else if field == "id" && !ids.insert(text.html().into()) {
            problems.push(format!("the id `{text}` is a duplicate"));
        } else {
            problems.extend(text.problem().map(|problem| format!("`{field}`: {problem}")));
        }
    }
    problems
}

/// Whether the text is a day or a moment, as ISO 8601 writes it.
fn is_date(text: &str) -> bool {
    text.parse::<jiff::Timestamp>().is_ok() || text.parse::<jiff::civil::Date>().is_ok()
}

/// A quest file with each empty `id` filled in with eight letters and digits, and each empty
/// `created_at` with the moment `now`, in seconds since 1970. Nothing else changes. It gives `None`
/// if there is nothing to fill.
///
/// ```
/// use zxski_core::quest::fill_blanks;
///
/// let filled = fill_blanks(br#"{"created_at": "", "name": ""}"#, 86_400, 0).unwrap();
/// assert_eq!(filled, br#"{"created_at": "1970-01-02T00:00:00Z", "name": ""}"#);
/// ```
pub fn fill_blanks(file: &[u8], now: i64, seed: u64) -> Option<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let now = jiff::Timestamp::from_second(now).unwrap_or_default().to_string();
    let mut filled = Vec::with_capacity(file.len());
    for (at, &byte) in file.iter().enumerate() {
        filled.push(byte);
        let before = file[at..].starts_with(b"\"\"").then(|| file[..at].trim_ascii_end());
        let key = before.and_then(|it| it.strip_suffix(b":")).unwrap_or_default().trim_ascii_end();
        if key.ends_with(b"\"id\"") {
            filled.extend((0..8).map(|_| random.alphanumeric() as u8));
        } else if key.ends_with(b"\"created_at\"") {
            filled.extend(now.bytes());
        }
    }
    (filled.len() > file.len()).then_some(filled)
}
