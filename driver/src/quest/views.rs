//! What a player is shown. All of its text is plain, and may hold a stranger's control codes.

use serde::{Deserialize, Serialize};

use super::page::Score;

/// The quests of a course.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuestList {
    /// The chapters, in order.
    pub chapters: Vec<ChapterRow>,
    /// The quests of all of them, in order.
    pub quests: Vec<QuestRow>,
}

/// A chapter in a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChapterRow {
    /// Its title, if it has one.
    pub name: Option<String>,
    /// How many quests it has.
    pub quests: usize,
}

/// A quest in a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuestRow {
    /// `2.3` is the third of the second chapter.
    pub place: String,
    /// What tells it from other quests.
    pub id: String,
    /// Its title.
    pub name: String,
    /// Whether the saved solution passes.
    pub solved: bool,
}

/// A quest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuestView {
    /// What tells it from other quests.
    pub id: String,
    /// Its title.
    pub name: String,
    /// The opening words of the chapter, if this is its first quest.
    pub chapter_intro: String,
    /// The task.
    pub intro: String,
    /// Help, to be shown on request.
    pub hint: String,
    /// The terms that it asks for.
    pub inputs: Vec<InputView>,
    /// Definitions and variables that a solution may use.
    pub env: Vec<String>,
    /// The name by which later quests may use the solution.
    pub unlock: Option<String>,
    /// What a solution must do.
    pub cases: Vec<String>,
}

/// A term that a quest asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputView {
    /// The name that the cases know it by.
    pub name: String,
    /// What the quest's prose calls it, and what it is for, where the quest says.
    pub remarks: Vec<String>,
    /// What it may use, in words.
    pub allowed: String,
}

/// How a solution did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether every case passed.
    pub passed: bool,
    /// Each case.
    pub cases: Vec<CaseVerdict>,
    /// The name that it has earned.
    pub unlocked: Option<String>,
    /// What it cost, if it passed.
    pub score: Option<Score>,
}

/// How a solution did in one case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseVerdict {
    /// What the case asks.
    pub case: String,
    /// Why it failed, if it did.
    pub failure: Option<String>,
    /// The term that the solution came to, or the start of a long one.
    pub found: String,
    /// After a failure: that term with its names unfolded, if it has any.
    pub unfolded: Option<String>,
    /// The term that was wanted.
    pub expected: Option<String>,
    /// After a failure: the author's remark.
    pub note: Option<String>,
    /// The steps that it took.
    pub steps: u64,
}
