//! `quest-check`: finds an author's mistakes, and tries known solutions.

use std::{
    collections::BTreeSet,
    fs,
    hash::{BuildHasher, RandomState},
    io::{self, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use zxski_driver::{
    Error, ErrorKind, Note, Source,
    quest::{CheckReport, Checker, fill_blanks},
};

use super::course;
use crate::{
    answer::Render,
    failure::Failure,
    input::{is_standard_stream, read_file, read_source},
    output::write_file,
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
    /// First fill in each empty `id` and `created_at`, in the files themselves
    #[arg(long)]
    fix: bool,
    /// Print the counts and the problems as one JSON object
    #[arg(long)]
    pub json: bool,
}

/// Without `--json`, each chapter is told of as soon as it has been checked.
pub fn run(args: &Args) -> Result<CheckReport, Failure> {
    let solutions = args.solution.as_deref().map(read_source).transpose()?;
    let (mut checker, mut paths) = (Checker::new(solutions.as_ref())?, BTreeSet::new());
    for file in &args.files {
        if args.fix {
            fix(file, args.json)?;
        }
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

/// Fills in the blanks of a file, and of the chapters that it names. One that is faulty is left as it
/// is, for the check to report.
fn fix(file: &Path, is_json: bool) -> Result<(), Failure> {
    if is_standard_stream(file) {
        return Err(Error::usage("--fix changes a file, so it cannot take standard input").into());
    }
    let quietly = |path: &Path| {
        let file = read_file(path)?;
        Ok(Source::decode_prose(&file.name, &file.bytes)?.0)
    };
    let mut chapters = Vec::new();
    if let Ok(mut files) = course::load_with(file, quietly) {
        files.retain(|name| {
            chapters.push(PathBuf::from(name));
            true
        });
    }
    let now = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs().cast_signed());
    for path in chapters {
        let Some(filled) =
            fill_blanks(&read_file(&path)?.bytes, now, RandomState::new().hash_one(&path))
        else {
            continue;
        };
        write_file(&path, &filled)?;
        if !is_json {
            writeln!(io::stdout(), "fixed: {}", printable(&path.display().to_string()))?;
        }
    }
    Ok(())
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
