//! Exercises: playing a course, keeping the player's progress, and checking an author's files.
//!
//! ```
//! use zxski_driver::{Source, quest::{Game, Progress}};
//!
//! let mut game = Game::new(None, Progress::default());
//! assert!(game.attempt("echo", vec![Source::inline("S K K")?])?.passed);
//! let saved = Source::new("quests.json", game.progress().to_json());
//! let game = Game::new(None, Progress::read(&saved)?);
//! assert!(game.list().quests.iter().any(|quest| quest.id == "echo" && quest.solved));
//! # Ok::<(), zxski_driver::Error>(())
//! ```

mod check;
mod files;
mod game;
mod page;
mod progress;
mod replay;
mod views;

pub use check::{ChapterCheck, CheckReport, Checker};
pub use files::CourseFiles;
pub use game::Game;
pub use page::{CasePage, ChapterPage, InputPage, QuestPage, Score};
pub use progress::Progress;
pub use replay::Replay;
pub use views::{CaseVerdict, ChapterRow, InputView, QuestList, QuestRow, QuestView, Verdict};
pub use zxski_core::quest::fill_blanks;
