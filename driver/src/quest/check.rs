//! Finding an author's mistakes, and trying known solutions.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use zxski_core::quest::{Inventory, Quest, Samples, Solutions};

use super::files::{CourseFiles, flat, parse};
use crate::{
    error::{Error, Note, Result},
    source::Source,
};

/// A check of some files, in the order in which they would be played.
#[derive(Default)]
pub struct Checker {
    solutions: Solutions,
    inventory: Inventory,
    ids: BTreeSet<String>,
    report: CheckReport,
}

/// What a check has found in one chapter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChapterCheck {
    /// The name of its source.
    pub file: String,
    /// Its mistakes, each after that name.
    pub problems: Vec<String>,
}

/// What a whole check has found.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// How many quests there are.
    pub quests: usize,
    /// How many solutions passed, as they should.
    pub accepted: usize,
    /// How many failed, as they should.
    pub rejected: usize,
    /// Every mistake.
    pub problems: Vec<String>,
    /// Remarks on the solutions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

impl Checker {
    /// `solutions` has lists of `accepted` and `rejected` solutions, by quest id.
    ///
    /// # Errors
    /// That file is faulty.
    pub fn new(solutions: Option<&Source>) -> Result<Checker> {
        let solutions = solutions.map(parse).transpose()?.unwrap_or_default();
        Ok(Checker { solutions, ..Checker::default() })
    }

    /// Checks the chapters of one file.
    pub fn check(&mut self, files: CourseFiles) -> Vec<ChapterCheck> {
        if let Some(inventory) = files.inventory {
            self.inventory = inventory;
        }
        let mut checks = Vec::new();
        for (file, chapter) in files.chapters {
            let mut problems = chapter.problems(&mut self.ids);
            problems.extend(chapter.quests.iter().flat_map(|quest| self.try_samples(quest)));
            problems.iter_mut().for_each(|problem| *problem = format!("{file}: {problem}"));
            self.report.problems.extend(problems.iter().cloned());
            checks.push(ChapterCheck { file, problems });
        }
        checks
    }

    /// Counts a file that could not be read as a mistake.
    pub fn refuse(&mut self, error: &Error) {
        self.report.problems.push(error.to_string());
    }

    /// The totals.
    pub fn finish(mut self) -> CheckReport {
        // One file of solutions may serve more chapters than are being checked.
        let strays: Vec<_> = self.solutions.ids().filter(|&id| !self.ids.contains(id)).collect();
        if let Some(first) = strays.first() {
            let ids =
                if strays.len() == 1 { "1 id".into() } else { format!("{} ids", strays.len()) };
            let message = format!("the solutions have {ids} of no quest here, such as `{first}`");
            self.report.notes.push(Note::new(message));
        }
        self.report
    }

    /// Words for each sample that gets the wrong verdict.
    fn try_samples(&mut self, quest: &Quest) -> Vec<String> {
        let Samples { accepted, rejected, .. } = self.solutions.of(quest);
        let (mut problems, mut first_pass) = (Vec::new(), None);
        let good = accepted.iter().map(|terms| (terms, true));
        for (terms, wanted) in good.chain(rejected.iter().map(|terms| (terms, false))) {
            let verdict = quest.check(terms, &self.inventory);
            let why_not = match &verdict {
                Ok(verdict) => (1..).zip(&verdict.outcomes).find_map(|(n, outcome)| {
                    outcome.failure.as_ref().map(|failure| format!("case {n}: {failure}"))
                }),
                Err(error) => Some(error.to_string()),
            };
            let subject = format!("quest `{}`: `{}`", flat(&quest.id), terms.join("`, `"));
            match (why_not, wanted) {
                (None, true) => {
                    self.report.accepted += 1;
                    first_pass = first_pass.or(verdict.ok());
                }
                (Some(_), false) => self.report.rejected += 1,
                (None, false) => problems.push(format!("{subject} should fail, but passes")),
                (Some(why), true) => problems.push(format!("{subject} should pass, but: {why}")),
            }
        }
        self.inventory.unlock(quest, first_pass.as_ref());
        self.report.quests += 1;
        problems
    }
}
