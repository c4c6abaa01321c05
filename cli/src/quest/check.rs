//! `quest-check`: finds an author's mistakes, and tries known solutions.

use std::{
    collections::BTreeSet,
    fs,
    io::{self, Write},
    path::PathBuf,
};

use zxski_driver::{
    Error, ErrorKind, Note,
    quest::{CheckReport, Checker},
};

use super::course;
use crate::{
    answer::Render,
    failure::Failure,
    input::read_source,
    report::report,
    text::{count, printable},
};

/// Check quest files, and that known solutions are accepted or rejected
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski quest-check chapter.json --solution solutions.json")]
pub struct Args {
    /// Quests, chapters or indexes
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Lists of `accepted` and `rejected` solutions, by quest id
    #[arg(long, value_name = "FILE", alias = "solutions")]
    solution: Option<PathBuf>,
    /// Print the counts and the problems as one JSON object
    #[arg(long)]
    pub json: bool,
}

/// Without `--json`, each chapter is told of as soon as it has been checked.
pub fn run(args: &Args) -> Result<CheckReport, Failure> {
    let solutions = args.solution.as_deref().map(read_source).transpose()?;
    let (mut checker, mut paths) = (Checker::new(solutions.as_ref())?, BTreeSet::new());
    for file in &args.files {
        let mut files = match course::load(file) {
            Ok(files) => files,
            Err(error) if error.kind == ErrorKind::Limit => return Err(error.into()),
            Err(error) => {
                checker.refuse(&error);
                if !args.json {
                    report(&error.into());
                }
                continue;
            }
        };
        // A chapter may be named, and also be in an index that is named.
        files.retain(|name| paths.insert(fs::canonicalize(name).unwrap_or(name.into())));
        for chapter in checker.check(files).iter().filter(|_| !args.json) {
            let mark = if chapter.problems.is_empty() { "ok" } else { "FAILED" };
            writeln!(io::stdout(), "{mark}: {}", printable(&chapter.file))?;
            for problem in &chapter.problems {
                writeln!(io::stderr(), "error: {}", printable(problem))?;
            }
        }
    }
    Ok(checker.finish())
}

impl Render for CheckReport {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        let (quests, accepted) = (count(self.quests, "quest"), count(self.accepted, "solution"));
        writeln!(out, "{quests}, {accepted} accepted, {} rejected", self.rejected)
    }

    fn error(&self) -> Option<Error> {
        let faults = self.problems.len();
        (faults > 0).then(|| Error::fault(format!("found {}", count(faults, "fault"))))
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}
