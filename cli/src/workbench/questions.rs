//! `compare`, `infer`, `extract` and `search`.

use std::{
    io::{self, Write},
    time::{Duration, Instant},
};

use indicatif::ProgressBar;
use zxski_driver::{
    Error, Note,
    workbench::{self, Compared, Extracted, Found, Inferred, Relation, SearchRequest},
};

use super::terms::TermOptions;
use crate::{
    answer::Render,
    failure::Failure,
    input::{read_argument, read_arguments},
    progress::waiting,
    report::is_quiet,
    text::count,
};

/// Say whether two terms are the same, equivalent or different
#[derive(clap::Args)]
#[command(after_help = "The status is 0 if they are the same or equivalent, 1 if they differ, \
and 3 if a limit leaves it undecided.

Example:
  zxski compare 'S K K' 'x->x'")]
pub struct CompareArgs {
    /// A term; - is standard input
    first: String,
    /// Another
    second: String,
    #[command(flatten)]
    pub options: TermOptions,
}

pub fn compare(args: &CompareArgs) -> Result<Compared, Failure> {
    let settings = args.options.settings()?;
    let (first, second) = (read_argument(&args.first)?, read_argument(&args.second)?);
    Ok(waiting(|| workbench::compare(first, second, &settings))?)
}

impl Render for Compared {
    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", format!("{:?}", self.result).to_lowercase())?;
        self.forms.iter().try_for_each(|form| writeln!(out, "{form}"))
    }

    fn error(&self) -> Option<Error> {
        self.error.clone()
    }

    fn is_no(&self) -> bool {
        self.result == Relation::Different
    }
}

/// Find a term's lambda form and its properties
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski infer 'S(KS)K'")]
pub struct InferArgs {
    /// The term; - is standard input
    term: String,
    #[command(flatten)]
    pub options: TermOptions,
}

pub fn infer(args: &InferArgs) -> Result<Inferred, Failure> {
    let (settings, term) = (args.options.settings()?, read_argument(&args.term)?);
    Ok(waiting(|| workbench::infer(term, &settings))?)
}

impl Render for Inferred {
    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.result)?;
        if is_quiet() {
            return Ok(());
        }
        writeln!(out, "arity: {}\nproper: {}", self.arity, self.proper)?;
        let arguments = |wanted: fn(u32) -> bool| -> Vec<String> {
            let picked = (1_usize..).zip(&self.uses).filter(|&(_, &uses)| wanted(uses));
            picked.map(|(n, _)| n.to_string()).collect()
        };
        for (name, holds, which) in [
            ("discards", self.discards, arguments(|uses| uses == 0)),
            ("duplicates", self.duplicates, arguments(|uses| uses > 1)),
        ] {
            match &which[..] {
                [] => writeln!(out, "{name}: {holds}")?,
                [one] => writeln!(out, "{name}: {holds} (argument {one})")?,
                _ => writeln!(out, "{name}: {holds} (arguments {})", which.join(", "))?,
            }
        }
        Ok(())
    }
}

/// Rewrite a term with known terms wherever a part of it is equivalent to one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski extract 'S(KS)K f (SII)' B 'M=x->x x'")]
pub struct ExtractArgs {
    /// The term to rewrite; - is standard input
    target: String,
    /// The known terms, each a term or a definition
    #[arg(required = true)]
    terms: Vec<String>,
    #[command(flatten)]
    pub options: TermOptions,
}

pub fn extract(args: &ExtractArgs) -> Result<Extracted, Failure> {
    let settings = args.options.settings()?;
    let (known, target) = (read_arguments(&args.terms)?, read_argument(&args.target)?);
    Ok(waiting(|| workbench::extract(target, known, &settings))?)
}

impl Render for Extracted {
    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.result)
    }
}

/// Find the smallest term, made of the given ones, that is equivalent to a target
#[derive(clap::Args)]
#[command(after_help = "--max and --max-size apply to each candidate, and default to 500 and \
10000. The status is 1 if the terms cannot make the target, and 3 if a limit ends the search.

Example:
  zxski search 'x->y->y x' S K")]
pub struct SearchArgs {
    /// The term to match; - is standard input
    target: String,
    /// The terms to build from, each a term or a definition
    #[arg(required = true)]
    terms: Vec<String>,
    /// The most parts in a candidate
    #[arg(long, value_name = "N", default_value_t = SearchRequest::default().most_parts)]
    max_depth: usize,
    /// The most candidates to try
    #[arg(long, value_name = "N", default_value_t = SearchRequest::default().most_tries)]
    max_tries: u64,
    /// Report each size on standard error, even in a short search
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    pub options: TermOptions,
}

pub fn search(args: &SearchArgs) -> Result<Found, Failure> {
    let mut request = SearchRequest::default();
    request.settings = args.options.settings()?;
    (request.parts, request.target) = (read_arguments(&args.terms)?, read_argument(&args.target)?);
    (request.most_parts, request.most_tries) = (args.max_depth, args.max_tries);

    // A terminal gets one line that changes. A log gets a line for each size, once it is slow.
    let (spinner, start, mut last_parts) = (ProgressBar::new_spinner(), Instant::now(), 0);
    let found = workbench::search(request, |now| {
        let (parts, tried, distinct) = (count(now.parts, "part"), now.tried, now.distinct);
        let line = format!("{parts}: {tried} tried, {distinct} distinct");
        let slow = spinner.is_hidden() && start.elapsed() > Duration::from_secs(1);
        if now.parts > last_parts && (args.verbose || slow) {
            // Progress that cannot be shown is no reason to stop.
            _ = spinner.suspend(|| writeln!(io::stderr(), "{line}"));
        }
        spinner.set_message(line);
        spinner.tick();
        last_parts = now.parts;
    });
    spinner.finish_and_clear();
    Ok(found?)
}

impl Render for Found {
    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        self.result.iter().try_for_each(|result| writeln!(out, "{result}"))
    }

    fn error(&self) -> Option<Error> {
        self.error.clone()
    }
}
