//! Quests. Each request brings its course and the player's solutions, so a worker keeps nothing.

use std::collections::BTreeMap;

use serde::Deserialize;
use zxski_driver::{
    Error, Result, Source,
    quest::{CourseFiles, Game, Progress, Verdict},
    stepper::Stepper,
};

use crate::text::move_to_typed;

pub type Solutions = BTreeMap<String, Vec<String>>;

#[derive(Deserialize)]
pub struct CourseFile {
    name: String,
    /// A character for each byte, which a browser can store.
    bytes: String,
}

impl CourseFile {
    pub fn source(&self) -> Result<Source> {
        let bytes: Vec<u8> = self.bytes.chars().map(|byte| byte as u8).collect();
        Ok(Source::decode_prose(&self.name, &bytes)?.0)
    }

    /// The files that an index lists. A chapter lists none.
    pub fn chapters(&self) -> Result<Vec<String>> {
        CourseFiles::named_in(&self.source()?)
    }
}

#[derive(Deserialize)]
pub struct SavedGame {
    /// An index and its chapters, or only chapters. With none, the course is the built-in one.
    files: Vec<CourseFile>,
    solutions: Solutions,
}

impl SavedGame {
    pub fn open(&self) -> Result<Game> {
        let fetch = |name: &str| {
            let file = self.files.iter().find(|file| file.name == name);
            file.ok_or_else(|| Error::fault(format!("{name} is missing")))?.source()
        };
        let first = match &self.files[..] {
            [] => None,
            [first, _, ..] if first.chapters()?.is_empty() => {
                let names: Vec<&str> = self.files.iter().map(|file| &*file.name).collect();
                Some(Source::new(
                    "the course",
                    serde_json::json!({ "chapters": names }).to_string(),
                ))
            }
            [first, ..] => Some(first.source()?),
        };
        let mut progress = Progress::default();
        progress.solutions = self.solutions.clone();
        Ok(Game::new(first.map(|first| CourseFiles::read(&first, fetch)).transpose()?, progress))
    }
}

/// What the player has typed for a quest.
#[derive(Deserialize)]
pub struct Answer {
    game: SavedGame,
    quest: String,
    terms: Vec<String>,
}

impl Answer {
    fn sources(&self) -> Vec<Source> {
        self.terms.iter().map(|term| Source::inline(term).unwrap_or_default()).collect()
    }

    /// What is wrong with each term.
    pub fn faults(&self) -> Result<Vec<Option<Error>>> {
        let mut faults = self.game.open()?.faults(&self.quest, &self.sources())?;
        for (fault, typed) in faults.iter_mut().zip(&self.terms) {
            let places = fault.iter_mut().flat_map(|fault| &mut fault.place);
            places.for_each(|place| move_to_typed(place, typed));
        }
        Ok(faults)
    }

    /// The verdict, and the terms as they are to be saved.
    pub fn judge(&self) -> Result<(Verdict, Vec<String>)> {
        let verdict = self.game.open()?.attempt(&self.quest, self.sources())?;
        Ok((verdict, self.sources().into_iter().map(|source| source.text).collect()))
    }

    pub fn replay(&self, case: usize) -> Result<Stepper> {
        self.game.open()?.stepper(&self.quest, &self.sources(), case)
    }
}
