//! A course, and a player's way through it.

use zxski_core::{
    notation::{Lang, ski::Env},
    quest::{Case, Chapter, Course, Inventory, Outcome, Quest, Text, Verdict as Judged},
};

use super::{
    files::{CourseFiles, flat},
    page::{ChapterPage, QuestPage, Score},
    progress::Progress,
    replay::Replay,
    views::{CaseVerdict, ChapterRow, InputView, QuestList, QuestRow, QuestView, Verdict},
};
use crate::{
    error::{Error, Result},
    source::Source,
    stepper::Stepper,
    style::TermStyle,
};

/// A course, and the player's solutions.
pub struct Game {
    course: Course,
    progress: Progress,
}

impl Game {
    /// A game of the course in `files`, or else of the built-in one.
    pub fn new(files: Option<CourseFiles>, progress: Progress) -> Game {
        Game { course: files.map_or_else(Course::first, CourseFiles::into_course), progress }
    }

    /// The solutions, to be saved.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Every quest, and whether it is solved.
    pub fn list(&self) -> QuestList {
        let chapters = self
            .course
            .chapters
            .iter()
            .map(|chapter| ChapterRow { name: given(&chapter.name), quests: chapter.quests.len() });
        let rows = self.course.quests().zip(self.replay(usize::MAX).0);
        let quests = rows.map(|((place, quest), solved)| QuestRow {
            place,
            id: flat(&quest.id),
            name: flat(&quest.name),
            solved,
        });
        QuestList { chapters: chapters.collect(), quests: quests.collect() }
    }

    /// The quest with this id, or else at this place.
    ///
    /// # Errors
    /// There is none, or it is faulty.
    pub fn show(&self, id: &str) -> Result<QuestView> {
        let (_, quest, inventory) = self.find(id)?;
        let allowed = quest.attempt(&inventory)?.allowed()?;
        let inputs = quest.inputs.iter().zip(allowed).map(|(input, allowed)| InputView {
            name: input.name.clone(),
            remarks: [&input.fancy, &input.note].into_iter().filter_map(given).collect(),
            allowed,
        });
        let opens = |first: Option<&Quest>| first.is_some_and(|first| std::ptr::eq(first, quest));
        let chapter = self.course.chapters.iter().find(|chapter| opens(chapter.quests.first()));
        Ok(QuestView {
            id: quest.id.to_string(),
            name: quest.name.to_string(),
            chapter_intro: chapter.map(|chapter| chapter.intro.to_string()).unwrap_or_default(),
            intro: quest.intro.to_string(),
            hint: quest.hint.to_string(),
            inputs: inputs.collect(),
            env: quest.env.clone(),
            unlock: quest.unlock.clone(),
            cases: quest.cases.iter().map(ToString::to_string).collect(),
        })
    }

    /// Judges a term for each of a quest's inputs, and adds them to the progress if they pass.
    ///
    /// # Errors
    /// There is no such quest, or a term is missing, is faulty, or uses what is not allowed.
    pub fn attempt(&mut self, id: &str, terms: Vec<Source>) -> Result<Verdict> {
        let (key, quest, inventory) = self.find(id)?;
        let judged = judge(quest, &inventory, &terms)?;
        let passed = judged.passed();
        let cases = quest.cases.iter().zip(&judged.outcomes).map(case_verdict).collect();
        let unlocked = quest.unlock.clone().filter(|_| passed);
        if passed {
            let texts = terms.into_iter().map(|source| source.text);
            self.progress.solutions.insert(key, texts.collect());
        }
        Ok(Verdict { passed, cases, unlocked, score: Score::of(&judged) })
    }

    /// The whole course, for a front end that shows HTML.
    pub fn pages(&self) -> Vec<ChapterPage> {
        let mut inventory = self.course.inventory.clone();
        let mut quests = self.course.quests().map(|(place, quest)| {
            let page = QuestPage::new(key(&place, quest), place, quest, &inventory);
            QuestPage { score: self.pass(&page.key, quest, &mut inventory), ..page }
        });
        let page = |chapter: &Chapter| {
            ChapterPage::new(chapter, quests.by_ref().take(chapter.quests.len()).collect())
        };
        self.course.chapters.iter().map(page).collect()
    }

    /// What is wrong with each of the terms for a quest, short of failing a case. One that is
    /// blank has no fault.
    ///
    /// # Errors
    /// There is no such quest, or it is faulty.
    pub fn faults(&self, id: &str, terms: &[Source]) -> Result<Vec<Option<Error>>> {
        let (_, quest, inventory) = self.find(id)?;
        let mut attempt = quest.attempt(&inventory)?;
        let fault = |source: &Source| {
            let error = attempt.give(&source.text).err()?;
            // A free variable, which is always allowed, stands in so that the next can be read.
            attempt.give("unfinished").ok();
            (!source.text.trim().is_empty()).then(|| source.locate(error))
        };
        Ok(terms.iter().map(fault).collect())
    }

    /// The reduction of one case of a quest, counted from 0, with `terms` as the solution.
    ///
    /// # Errors
    /// There is no such quest or case, or a term is faulty.
    pub fn stepper(&self, id: &str, terms: &[Source], case: usize) -> Result<Stepper> {
        let (_, quest, inventory) = self.find(id)?;
        let outcome = judge(quest, &inventory, terms)?.outcomes.into_iter().nth(case);
        Ok(Stepper::of_case(
            outcome.ok_or_else(|| Error::usage("the quest has no such case"))?.start,
        ))
    }

    /// Judges a quest's saved solution, and moves `inventory` past the quest.
    fn pass(&self, key: &str, quest: &Quest, inventory: &mut Inventory) -> Option<Score> {
        let terms = self.progress.solutions.get(key);
        let verdict = terms.and_then(|terms| quest.check(terms, inventory).ok());
        inventory.unlock(quest, verdict.as_ref());
        Score::of(&verdict?)
    }

    /// The steps that an answer takes in the case with this number, from 1. The default is the first
    /// that fails, or else the first.
    ///
    /// # Errors
    /// As for [`Game::attempt`], or there is no such case.
    pub fn steps(&self, id: &str, terms: &[Source], case: Option<usize>) -> Result<Replay> {
        let (_, quest, inventory) = self.find(id)?;
        let outcomes = judge(quest, &inventory, terms)?.outcomes;
        let first_failure = outcomes.iter().position(|outcome| outcome.failure.is_some());
        let index = case.map_or(first_failure.unwrap_or(0), |number| number.wrapping_sub(1));
        let missing =
            || Error::fault(format!("the cases are numbered from 1 to {}", outcomes.len()));
        outcomes.get(index).map(Replay::new).ok_or_else(missing)
    }

    /// The place of the first quest that is not solved. With `after`, the search starts behind that
    /// quest, and comes round to it last.
    pub fn next_unsolved(&self, after: Option<&str>) -> Option<String> {
        let mut quests = self.list().quests;
        let at = after.and_then(|id| quests.iter().position(|it| it.id == id || it.place == id));
        quests.rotate_left(at.map_or(0, |at| at + 1));
        quests.into_iter().find(|quest| !quest.solved).map(|quest| quest.place)
    }

    /// A quest's key in the progress, the quest, and the inventory that the player has for it.
    fn find(&self, id: &str) -> Result<(String, &Quest, Inventory)> {
        let quests = || self.course.quests().enumerate();
        let found = quests().find(|(_, (_, quest))| quest.id.html() == id);
        let found = found.or_else(|| quests().find(|(_, (place, _))| place == id));
        let missing = || Error::fault(format!("quest `{id}` not found"));
        let (before, (place, quest)) =
            found.ok_or_else(|| missing().with_help("the list of quests gives their ids"))?;
        Ok((key(&place, quest), quest, self.replay(before).1))
    }

    /// Whether each of the first `count` quests is solved, and the inventory after them.
    fn replay(&self, count: usize) -> (Vec<bool>, Inventory) {
        let mut inventory = self.course.inventory.clone();
        let quests = self.course.quests().take(count);
        let solved = quests
            .map(|(place, quest)| self.pass(&key(&place, quest), quest, &mut inventory).is_some());
        (solved.collect(), inventory)
    }
}

fn judge(quest: &Quest, inventory: &Inventory, terms: &[Source]) -> Result<Judged> {
    let mut attempt = quest.attempt(inventory)?;
    for source in terms {
        attempt.give(&source.text).map_err(|error| source.locate(error))?;
    }
    Ok(attempt.judge()?)
}

fn key(place: &str, quest: &Quest) -> String {
    if quest.id.is_empty() { place.into() } else { quest.id.html().into() }
}

/// The text on one line, if the file has any.
fn given(text: &Text) -> Option<String> {
    (!text.is_empty()).then(|| flat(text))
}

fn case_verdict((case, outcome): (&Case, &Outcome)) -> CaseVerdict {
    let env = Env::default();
    let style = TermStyle::new(None, Lang::Ski, &env);
    let (found, has_failed) = (style.glimpse(&outcome.found), outcome.failure.is_some());
    let unfolded = has_failed.then(|| style.glimpse(&outcome.found.unfold()));
    CaseVerdict {
        case: case.to_string(),
        failure: outcome.failure.clone(),
        unfolded: unfolded.filter(|unfolded| *unfolded != found),
        found,
        expected: outcome.expected.as_ref().map(|term| style.glimpse(term)),
        note: given(&case.note).filter(|_| has_failed),
        steps: outcome.steps,
    }
}
