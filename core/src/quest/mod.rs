//! Quests: exercises that ask for a term, in ski-interpreter's JSON format.
//!
//! ```
//! use zxski_core::quest::{Course, Document, Inventory};
//!
//! let json = r#"{"input": "id", "allow": "SK", "cases": [["id x", "x"]]}"#;
//! let Document::Chapter(chapter) = json.parse()? else { panic!("not an index") };
//! let quest = &chapter.quests[0];
//! assert!(quest.check(&["SKK"], &Inventory::default())?.passed());
//! assert!(!quest.check(&["K x"], &Inventory::default())?.passed());
//! assert!(quest.check(&["I"], &Inventory::default()).is_err());
//! assert!(Course::first().quests().count() >= 20);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod attempt;
mod format;
mod inventory;
mod judge;
mod lint;
mod text;
mod unlock;

pub use attempt::{Attempt, Verdict};
pub use format::{Case, Chapter, Document, Index, Input, Quest, Samples, Solutions};
pub use inventory::Inventory;
pub use judge::Outcome;
pub use lint::fill_blanks;
pub use text::Text;

/// Chapters in order, and the terms that the player starts with.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Course {
    /// The terms that the player starts with.
    pub inventory: Inventory,
    /// The chapters.
    pub chapters: Vec<Chapter>,
}

impl Course {
    /// The course that comes with the library.
    pub fn first() -> Course {
        let files = [
            include_str!("course/1-three-rules.json"),
            include_str!("course/2-plumbing.json"),
            include_str!("course/3-data.json"),
            include_str!("course/4-loops.json"),
        ];
        let chapters = files.map(|json| match json.parse() {
            Ok(Document::Chapter(chapter)) => chapter,
            _ => unreachable!("the course is tested"),
        });
        Course { inventory: Inventory::default(), chapters: chapters.into() }
    }

    /// Every quest in order, with its place: `2.3` is the third of the second chapter.
    pub fn quests(&self) -> impl Iterator<Item = (String, &Quest)> {
        (1..).zip(&self.chapters).flat_map(|(number, chapter)| {
            (1..).zip(&chapter.quests).map(move |(n, quest)| (format!("{number}.{n}"), quest))
        })
    }
}
