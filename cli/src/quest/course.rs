//! Where a course's files are, and where the player's progress is kept.

use std::{
    fs,
    path::{Path, PathBuf},
};

use zxski_driver::{
    Error, Result, Source,
    quest::{CourseFiles, Game, Progress},
};

use crate::{
    failure::Failure,
    input::{read_prose, read_source},
    output::{path_in, state_file, write_file_and_folder},
};

/// Reads a quest, a chapter, or an index and the chapters beside it.
pub fn load(path: &Path) -> Result<CourseFiles> {
    load_with(path, read_prose)
}

pub fn load_with(path: &Path, read: fn(&Path) -> Result<Source>) -> Result<CourseFiles> {
    CourseFiles::read(&read(path)?, |name| {
        if name.contains("://") {
            let message = format!("{}: the chapter `{name}` is not a file", path.display());
            return Err(
                Error::fault(message).with_help("download it, and give its path in the index")
            );
        }
        read(&path.parent().filter(|_| name != "-").unwrap_or(Path::new(".")).join(name))
    })
}

#[derive(clap::Args, Default)]
pub struct CourseOptions {
    /// A quest, a chapter or an index [default: the built-in course]
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// Where solutions are kept [default: $ZXSKI_PROGRESS, or zxski/quests.json in the user's
    /// folder for state]
    #[arg(long, value_name = "FILE")]
    progress: Option<PathBuf>,
}

impl CourseOptions {
    pub fn open(&self) -> Result<Game> {
        let files = self.file.as_deref().map(load).transpose()?;
        let has_text = |path: &PathBuf| fs::metadata(path).is_ok_and(|file| file.len() > 0);
        let read = |path: PathBuf| {
            Progress::read(&read_source(&path)?).map_err(|error| {
                error.with_help("delete it to start again, or name another with --progress")
            })
        };
        let progress = self.progress_path().filter(has_text).map(read).transpose()?;
        Ok(Game::new(files, progress.unwrap_or_default()))
    }

    pub fn save(&self, game: &Game) -> std::result::Result<(), Failure> {
        let path = self.progress_path().ok_or_else(|| Error::fault("there is no home folder"))?;
        write_file_and_folder(&path, game.progress().to_json().as_bytes())
    }

    fn progress_path(&self) -> Option<PathBuf> {
        let given = self.progress.clone().or_else(|| path_in("ZXSKI_PROGRESS"));
        given.or_else(|| state_file("quests.json"))
    }
}
