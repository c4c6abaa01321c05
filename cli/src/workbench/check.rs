//! `quest-check`: finds an author's mistakes, and tries known solutions.

use std::{
    collections::BTreeSet,
    fs,
    io::{self, Write},
    path::PathBuf,
};

use zxski_core::quest::{Inventory, Quest, Samples, Solutions};

use super::{
    course,
    quests::{flat, say},
    show::{Answer, count},
};
use crate::report::{Failure, printable};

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

/// What a check has seen so far.
#[derive(Default)]
struct Tally {
    inventory: Inventory,
    quests: usize,
    accepted: usize,
    rejected: usize,
}

pub fn run(args: &Args, answer: &mut Answer) -> Result<(), Failure> {
    let solutions: Solutions =
        args.solution.as_deref().map(course::read).transpose()?.unwrap_or_default();
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    let (mut ids, mut paths) = (BTreeSet::new(), BTreeSet::new());
    for file in &args.files {
        let loaded = match course::load(file) {
            Ok(loaded) => loaded,
            Err(failure) if failure.is_limit() => return Err(failure),
            Err(failure) => {
                answer.flush()?;
                faults.push(failure.to_string());
                if !args.json {
                    failure.report();
                }
                continue;
            }
        };
        tally.inventory = loaded.inventory.unwrap_or(tally.inventory);
        for (path, chapter) in loaded.chapters {
            // A chapter may be named, and also be in an index that is named.
            if !paths.insert(fs::canonicalize(&path).unwrap_or(path.clone())) {
                continue;
            }
            let mut problems = chapter.problems(&mut ids);
            for quest in &chapter.quests {
                problems.extend(tally.try_samples(quest, solutions.of(quest)));
            }
            let mark = if problems.is_empty() { "ok" } else { "FAILED" };
            say(answer, &format!("{mark}: {}", path.display()))?;
            answer.flush()?;
            for problem in problems.iter().map(|it| format!("{}: {it}", path.display())) {
                if !args.json {
                    writeln!(io::stderr(), "error: {}", printable(&problem))?;
                }
                faults.push(problem);
            }
        }
    }
    let (quests, accepted) = (count(tally.quests, "quest"), count(tally.accepted, "solution"));
    say(answer, &format!("{quests}, {accepted} accepted, {} rejected", tally.rejected))?;
    // One file of solutions may serve more chapters than are being checked.
    let strays: Vec<_> = solutions.ids().filter(|&id| !ids.contains(id)).collect();
    if let Some(first) = strays.first() {
        answer.flush()?;
        let (ids, first) = (count(strays.len(), "id"), printable(first));
        writeln!(
            io::stderr(),
            "warning: the solutions have {ids} of no quest here, such as `{first}`"
        )?;
    }
    answer.field("quests", tally.quests);
    answer.field("accepted", tally.accepted);
    answer.field("rejected", tally.rejected);
    answer.field("problems", &faults[..]);
    match faults.len() {
        0 => Ok(()),
        number => Err(Failure::fault(format!("found {}", count(number, "fault")))),
    }
}

impl Tally {
    /// Words for each sample that gets the wrong verdict.
    fn try_samples(&mut self, quest: &Quest, samples: &Samples) -> Vec<String> {
        let (mut problems, mut first_pass) = (Vec::new(), None);
        let good = samples.accepted.iter().map(|terms| (terms, true));
        for (terms, wanted) in good.chain(samples.rejected.iter().map(|terms| (terms, false))) {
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
                    self.accepted += 1;
                    first_pass = first_pass.or(verdict.ok());
                }
                (Some(_), false) => self.rejected += 1,
                (None, false) => problems.push(format!("{subject} should fail, but passes")),
                (Some(why), true) => problems.push(format!("{subject} should pass, but: {why}")),
            }
        }
        self.inventory.unlock(quest, first_pass.as_ref());
        self.quests += 1;
        problems
    }
}
