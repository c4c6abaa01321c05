//! A whole course as a web page shows it. Each field that is HTML has been sanitised.

use serde::{Deserialize, Serialize};
use zxski_core::quest::{Chapter, Inventory, Quest, Text, Verdict};

use super::files::flat;
use crate::error::Error;

/// What a solution that passes has cost. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The symbols in its terms.
    pub size: usize,
    /// The steps of all its cases.
    pub steps: u64,
}

impl Score {
    pub(super) fn of(verdict: &Verdict) -> Option<Score> {
        let steps = verdict.outcomes.iter().map(|outcome| outcome.steps).sum();
        verdict.passed().then_some(Score { size: verdict.size, steps })
    }
}

/// A chapter, with its quests.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChapterPage {
    /// What tells it from other chapters.
    pub id: String,
    /// Its title.
    pub name: String,
    /// Its opening words, as HTML.
    pub intro: String,
    /// Its quests.
    pub quests: Vec<QuestPage>,
}

/// A quest, and how the player stands in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuestPage {
    /// What the progress knows it by: its id, or else its place.
    pub key: String,
    /// `2.3` is the third of the second chapter.
    pub place: String,
    /// Its title.
    pub name: String,
    /// The task, as HTML.
    pub intro: String,
    /// Help, as HTML.
    pub hint: String,
    /// Definitions and variables that a solution may use.
    pub env: Vec<String>,
    /// The name by which later quests may use the solution.
    pub unlock: Option<String>,
    /// The terms that it asks for.
    pub inputs: Vec<InputPage>,
    /// What a solution must do.
    pub cases: Vec<CasePage>,
    /// The score of the saved solution, if that passes.
    pub score: Option<Score>,
    /// Why the quest cannot be played, if it is faulty.
    pub problem: Option<Error>,
}

/// A term that a quest asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputPage {
    /// The name that the cases know it by.
    pub name: String,
    /// The name that the prose gives it, as HTML. It may be empty.
    pub label: String,
    /// What it is for, as HTML.
    pub note: String,
    /// What it may use, in words.
    pub allowed: String,
}

/// A test of a solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CasePage {
    /// What it asks.
    pub text: String,
    /// The author's remark on a failure, as HTML.
    pub note: String,
}

/// The text as HTML, or nothing if it is blank.
fn html(text: &Text) -> String {
    text.sanitised().trim().into()
}

impl ChapterPage {
    pub(super) fn new(chapter: &Chapter, quests: Vec<QuestPage>) -> ChapterPage {
        let Chapter { id, name, intro, .. } = chapter;
        ChapterPage { id: id.html().into(), name: flat(name), intro: html(intro), quests }
    }
}

impl QuestPage {
    /// The quest, unsolved, for a player who has `inventory`.
    pub(super) fn new(
        key: String,
        place: String,
        quest: &Quest,
        inventory: &Inventory,
    ) -> QuestPage {
        let allowed = quest.attempt(inventory).and_then(|attempt| attempt.allowed());
        let inputs =
            quest.inputs.iter().zip(allowed.iter().flatten()).map(|(input, allowed)| InputPage {
                name: input.name.clone(),
                label: html(&input.fancy),
                note: html(&input.note),
                allowed: allowed.clone(),
            });
        let cases = quest
            .cases
            .iter()
            .map(|case| CasePage { text: case.to_string(), note: html(&case.note) });
        QuestPage {
            key,
            place,
            name: flat(&quest.name),
            intro: html(&quest.intro),
            hint: html(&quest.hint),
            env: quest.env.clone(),
            unlock: quest.unlock.clone(),
            inputs: inputs.collect(),
            cases: cases.collect(),
            score: None,
            problem: allowed.err().map(Error::from),
        }
    }
}
