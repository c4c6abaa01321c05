//! The files of a course: a quest, a chapter, or an index and the chapters that it names.

use std::str::FromStr;

use zxski_core::quest::{Chapter, Course, Document, Inventory, Text};

use crate::{
    error::{Error, Result},
    source::Source,
};

/// Reads a JSON file of any of the quests' kinds.
pub(super) fn parse<T: FromStr<Err = zxski_core::Error>>(source: &Source) -> Result<T> {
    source.text.parse().map_err(|error: zxski_core::Error| match error.span() {
        Some(_) => source.locate(error),
        None => Error::from(error).about(&source.name),
    })
}

/// The text on one line.
pub(super) fn flat(text: &Text) -> String {
    text.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What one file leads to.
pub struct CourseFiles {
    /// The inventory of an index that has one.
    pub(super) inventory: Option<Inventory>,
    /// The chapters, with the names of their sources.
    pub(super) chapters: Vec<(String, Chapter)>,
}

impl CourseFiles {
    /// The names that [`CourseFiles::read`] will ask for, so that they can be fetched beforehand.
    ///
    /// # Errors
    /// The file is faulty.
    pub fn named_in(source: &Source) -> Result<Vec<String>> {
        Ok(match parse(source)? {
            Document::Index(index) => index.chapters,
            Document::Chapter(_) => Vec::new(),
        })
    }

    /// Reads `source`. If it is an index, `fetch` gives each chapter by the name that it has there.
    ///
    /// # Errors
    /// A file is faulty, or `fetch` fails.
    pub fn read(source: &Source, mut fetch: impl FnMut(&str) -> Result<Source>) -> Result<Self> {
        let index = match parse(source)? {
            Document::Index(index) => index,
            Document::Chapter(chapter) => {
                let chapters = vec![(source.name.clone(), chapter)];
                return Ok(CourseFiles { inventory: None, chapters });
            }
        };
        let fault = |message: String| Error::fault(message).about(&source.name);
        let chapter = |name: &String| {
            let source = fetch(name)?;
            match parse(&source)? {
                Document::Chapter(chapter) => Ok((source.name, chapter)),
                Document::Index(_) => Err(fault(format!("`{name}` is an index, not a chapter"))),
            }
        };
        let inventory = index.inventory.as_deref().map(Inventory::new).transpose();
        Ok(CourseFiles {
            inventory: inventory.map_err(|error| fault(error.to_string()))?,
            chapters: index.chapters.iter().map(chapter).collect::<Result<_>>()?,
        })
    }

    /// Keeps only the chapters whose sources' names pass `is_wanted`.
    pub fn retain(&mut self, mut is_wanted: impl FnMut(&str) -> bool) {
        self.chapters.retain(|(name, _)| is_wanted(name));
    }

    pub(super) fn into_course(self) -> Course {
        let mut course = Course::default();
        course.chapters = self.chapters.into_iter().map(|(_, chapter)| chapter).collect();
        let quests = course.chapters.iter().flat_map(|chapter| &chapter.quests);
        course.inventory = self.inventory.unwrap_or_else(|| Inventory::before(quests));
        course
    }
}
