//! What is said of a text's chains and of its results, whatever evaluates its terms.

use zxski_core::{
    notation::{
        Lang,
        lc::Chain,
        ski::{Env, Script},
    },
    term::Term,
    workbench,
};

use super::console::Console;
use crate::{
    error::{Error, ErrorKind, Note, NoteKind, Result},
    source::Source,
};

/// The most wrong chains that are reported.
const MOST_FAULTS: usize = 100;

/// The longest result of a machine that is read back to be recognised, in bytes.
pub(super) const LONGEST_RECOGNISED: usize = 1 << 20;

/// What the check of a text's chains has found.
#[derive(Default)]
pub(super) struct Chains {
    /// The names of those that hold.
    valid: Vec<String>,
    faults: Vec<Error>,
}

impl Chains {
    /// Checks each in turn, but none after one that has reached a limit.
    pub fn check(chains: &[Chain], source: &Source) -> Chains {
        let mut found = Chains::default();
        for chain in chains {
            match chain.check() {
                Ok(()) => found.valid.push(chain.name().into()),
                Err(error) => found.faults.push(source.locate(error)),
            }
            let is_at_limit = found.faults.last().is_some_and(|it| it.kind == ErrorKind::Limit);
            if is_at_limit || found.faults.len() == MOST_FAULTS {
                break;
            }
        }
        found
    }

    pub fn all_hold(&self) -> bool {
        self.faults.is_empty()
    }

    /// Names the valid chains in one result, as Elsa does. The last fault is the error, and those
    /// before it are notes.
    pub fn tell(mut self, console: &mut Console) -> Result<()> {
        if !self.valid.is_empty() {
            console.result(format!("OK {}.", self.valid.join(", ")));
        }
        let last = self.faults.pop();
        console.notes.extend(self.faults.into_iter().map(
            |Error { message, help, place, .. }| {
                let message = [vec![message], help].concat().join(": ");
                Note { place, ..Note::of_kind(NoteKind::Fault, message) }
            },
        ));
        last.map_or(Ok(()), Err)
    }
}

/// Says what each result of a text is known as.
pub(super) struct Recogniser {
    pub lang: Lang,
    known: workbench::Recogniser,
    /// How many results there have been, if the text has more than one.
    count: Option<usize>,
}

/// The most results of one text that are looked at.
const MOST_RESULTS: usize = 1000;

impl Recogniser {
    pub fn new(script: &Script, env: &Env) -> Recogniser {
        let known =
            workbench::Recogniser::new(env.names().chain(&script.local_names).cloned().collect());
        Recogniser { lang: script.lang, known, count: (script.terms.len() > 1).then_some(0) }
    }

    /// The note on the next result, which is `None` if it is not at hand.
    pub fn note(&mut self, result: Option<&Term>) -> Option<Note> {
        self.count = self.count.map(|count| count + 1);
        let result = result.filter(|_| self.count <= Some(MOST_RESULTS))?;
        let subject = self.count.map_or("the result".into(), |count| format!("result {count}"));
        Some(Note::of_kind(NoteKind::Recognised, self.known.note(&subject, result)?.message))
    }

    /// The note on the next result, as a machine has printed it.
    pub fn note_on_text(&mut self, text: &[u8]) -> Option<Note> {
        let text = str::from_utf8(text).ok().filter(|text| text.len() < LONGEST_RECOGNISED);
        let lang = if self.lang == Lang::Lc { Lang::Lc } else { Lang::Ski };
        self.note(text.and_then(|text| Env::default().parse(text, lang).ok()).as_ref())
    }
}
