//! Loading a course of quests, and the file that remembers which of them are solved.
//!
//! That file holds only the solutions, by quest id. They are judged again whenever they are
//! needed, so one that belongs to another course's quest of the same id counts for nothing.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use zxski_core::quest::{Chapter, Course, Document, Inventory, Quest};

use crate::{
    input::Source,
    output::write_file,
    report::{Failure, reason},
};

/// Reads a JSON file of any of the quests' kinds.
pub fn read<T>(path: &Path) -> Result<T, Failure>
where
    T: std::str::FromStr<Err = zxski_core::Error>,
{
    let source = Source::read(path)?;
    source.text.parse().map_err(|error: zxski_core::Error| match error.span() {
        Some(_) => Failure::in_source(error, &source),
        None => Failure::from(error).reworded(|message| format!("{}: {message}", source.name)),
    })
}

/// What a file leads to: the inventory of an index that has one, and chapters with their paths.
pub struct Loaded {
    pub inventory: Option<Inventory>,
    pub chapters: Vec<(PathBuf, Chapter)>,
}

pub fn load(path: &Path) -> Result<Loaded, Failure> {
    let index = match read(path)? {
        Document::Chapter(chapter) => {
            return Ok(Loaded { inventory: None, chapters: vec![(path.into(), chapter)] });
        }
        Document::Index(index) => index,
    };
    let fault = |message: String| Failure::fault(format!("{}: {message}", path.display()));
    let chapter = |name: &String| {
        if name.contains("://") {
            let failure = fault(format!("the chapter `{name}` is not a file"));
            return Err(failure.with_help("download it, and give its path in the index"));
        }
        let path = path.parent().filter(|_| name != "-").unwrap_or(Path::new(".")).join(name);
        match read(&path)? {
            Document::Chapter(chapter) => Ok((path, chapter)),
            Document::Index(_) => Err(fault(format!("`{name}` is an index, not a chapter"))),
        }
    };
    let inventory = index.inventory.as_deref().map(Inventory::new).transpose();
    Ok(Loaded {
        inventory: inventory.map_err(|error| fault(error.to_string()))?,
        chapters: index.chapters.iter().map(chapter).collect::<Result<_, _>>()?,
    })
}

#[derive(clap::Args)]
pub struct CourseOptions {
    /// A quest, a chapter or an index [default: the built-in course]
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// Where solutions are kept [default: $ZXSKI_PROGRESS, or zxski/quests.json in the user's
    /// folder for state]
    #[arg(long, value_name = "FILE")]
    progress: Option<PathBuf>,
}

/// A course, and the player's solutions.
pub struct Game {
    pub course: Course,
    path: Option<PathBuf>,
    solutions: BTreeMap<String, Vec<String>>,
}

impl CourseOptions {
    pub fn open(&self) -> Result<Game, Failure> {
        let mut course = Course::first();
        if let Some(file) = &self.file {
            let loaded = load(file)?;
            course.chapters = loaded.chapters.into_iter().map(|(_, chapter)| chapter).collect();
            let quests = course.chapters.iter().flat_map(|chapter| &chapter.quests);
            course.inventory = loaded.inventory.unwrap_or_else(|| Inventory::before(quests));
        }
        let path = self.progress.clone().or_else(default_progress);
        let mut solutions = BTreeMap::new();
        let has_text = |path: &&PathBuf| fs::metadata(path).is_ok_and(|file| file.len() > 0);
        if let Some(path) = path.as_ref().filter(has_text) {
            solutions = serde_json::from_str(&Source::read(path)?.text).map_err(|error| {
                Failure::fault(format!("{} is not a file of progress: {error}", path.display()))
                    .with_help("delete it to start again, or name another with --progress")
            })?;
        }
        Ok(Game { course, path, solutions })
    }
}

fn default_progress() -> Option<PathBuf> {
    crate::output::path_in("ZXSKI_PROGRESS").or_else(|| crate::output::state_file("quests.json"))
}

impl Game {
    /// The quest with this id, or else at this place, and how many come before it.
    pub fn find(&self, id: &str) -> Result<(usize, &Quest), Failure> {
        let quests = || self.course.quests().enumerate();
        let found = quests().find(|(_, (_, quest))| quest.id.html() == id);
        let found = found.or_else(|| quests().find(|(_, (place, _))| place == id));
        found.map(|(before, (_, quest))| (before, quest)).ok_or_else(|| {
            Failure::fault(format!("quest `{id}` not found")).with_help("quest-list gives the ids")
        })
    }

    /// Whether each of the first `count` quests is solved, and the inventory after them.
    pub fn replay(&self, count: usize) -> (Vec<bool>, Inventory) {
        let mut inventory = self.course.inventory.clone();
        let solved = self.course.quests().take(count).map(|(place, quest)| {
            let terms = self.solutions.get(&key(&place, quest));
            let verdict = terms.and_then(|terms| quest.check(terms, &inventory).ok());
            inventory.unlock(quest, verdict.as_ref());
            verdict.is_some_and(|verdict| verdict.passed())
        });
        (solved.collect(), inventory)
    }

    /// Remembers a solution to the quest that has `before` quests before it.
    pub fn save(&self, before: usize, terms: Vec<String>) -> Result<(), Failure> {
        let (Some(path), Some((place, quest))) = (&self.path, self.course.quests().nth(before))
        else {
            return Err(Failure::fault("there is no home folder"));
        };
        let mut solutions = self.solutions.clone();
        solutions.insert(key(&place, quest), terms);
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|error| {
                Failure::fault(format!("cannot create {}: {}", folder.display(), reason(&error)))
            })?;
        }
        write_file(path, format!("{:#}\n", serde_json::json!(solutions)).as_bytes())
    }
}

fn key(place: &str, quest: &Quest) -> String {
    if quest.id.is_empty() { place.into() } else { quest.id.html().into() }
}
