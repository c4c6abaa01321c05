//! `compare`, `infer`, `extract` and `search`.

use std::{
    io::{self, Write},
    time::{Duration, Instant},
};

use indicatif::ProgressBar;
use zxski_core::workbench::{self, Comparison, Progress, Search};

use super::{
    rewrite::advise,
    show::{Answer, count},
    terms::{PROBING_STEPS, TermOptions},
};
use crate::{progress::waiting, report::Failure};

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

pub fn compare(args: &CompareArgs, answer: &mut Answer) -> Result<(), Failure> {
    let mut reader = args.options.reader(None)?;
    let (first, second) = (reader.argument(&args.first)?, reader.argument(&args.second)?);
    let larger = std::cmp::max_by_key(&first, &second, |term| term.size());
    let limits = args.options.limits(PROBING_STEPS, larger);
    let (verdict, forms) = match waiting(|| workbench::compare(&first, &second, limits)) {
        Comparison::Same => ("same", vec![]),
        Comparison::Equivalent(form) => ("equivalent", vec![form]),
        Comparison::Different(first, second) => {
            answer.deny();
            ("different", vec![first, second])
        }
        Comparison::Undecided(error) => {
            answer.result("undecided")?;
            return Err(advise(error));
        }
    };
    answer.result(verdict)?;
    let forms: Vec<String> =
        forms.iter().map(|form| reader.style().term(form).to_string()).collect();
    forms.iter().try_for_each(|form| writeln!(answer, "{form}"))?;
    answer.field("forms", forms);
    Ok(())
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

pub fn infer(args: &InferArgs, answer: &mut Answer) -> Result<(), Failure> {
    let mut reader = args.options.reader(None)?;
    let term = reader.argument(&args.term)?;
    let found = waiting(|| workbench::infer(&term, args.options.limits(PROBING_STEPS, &term)))
        .map_err(|error| {
            advise(error).reworded(|cause| format!("found no normal form: {cause}"))
        })?;
    answer.result(reader.style().term(&found.lambda))?;
    writeln!(answer, "arity: {}\nproper: {}", found.arity, found.proper)?;
    answer.field("arity", found.arity);
    answer.field("proper", found.proper);
    let arguments = |wanted: fn(u32) -> bool| -> Vec<String> {
        let picked = (1_usize..).zip(&found.uses).filter(|&(_, &uses)| wanted(uses));
        picked.map(|(n, _)| n.to_string()).collect()
    };
    for (name, holds, which) in [
        ("discards", found.discards, arguments(|uses| uses == 0)),
        ("duplicates", found.duplicates, arguments(|uses| uses > 1)),
    ] {
        answer.field(name, holds);
        match &which[..] {
            [] => writeln!(answer, "{name}: {holds}")?,
            [one] => writeln!(answer, "{name}: {holds} (argument {one})")?,
            _ => writeln!(answer, "{name}: {holds} (arguments {})", which.join(", "))?,
        }
    }
    answer.field("uses", found.uses);
    answer.field("steps", found.steps);
    Ok(())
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

pub fn extract(args: &ExtractArgs, answer: &mut Answer) -> Result<(), Failure> {
    let mut reader = args.options.reader(None)?;
    let (known, target) = (reader.arguments(&args.terms)?, reader.argument(&args.target)?);
    let limits = args.options.limits(PROBING_STEPS, &target);
    let result = waiting(|| workbench::extract(&target, &known, limits)).map_err(advise)?;
    answer.result(reader.style().term(&result))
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
    #[arg(long, value_name = "N", default_value_t = Search::default().most_parts)]
    max_depth: usize,
    /// The most candidates to try
    #[arg(long, value_name = "N", default_value_t = Search::default().most_tries)]
    max_tries: u64,
    /// Report each size on standard error, even in a short search
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    pub options: TermOptions,
}

pub fn search(args: &SearchArgs, answer: &mut Answer) -> Result<(), Failure> {
    let mut reader = args.options.reader(None)?;
    let (parts, target) = (reader.arguments(&args.terms)?, reader.argument(&args.target)?);
    let mut search = Search::default();
    (search.most_parts, search.most_tries) = (args.max_depth, args.max_tries);
    let size = args.options.max_size.unwrap_or(search.limits.size);
    search.limits = args.options.limits(search.limits.steps, &target).with_size(size);

    // A terminal gets one line that changes. A log gets a line for each size, once it is slow.
    let (spinner, start) = (ProgressBar::new_spinner(), Instant::now());
    let mut last = Progress::default();
    let found = search.run(&target, &parts, |now| {
        let (parts, tried, distinct) = (count(now.parts, "part"), now.tried, now.distinct);
        let line = format!("{parts}: {tried} tried, {distinct} distinct");
        let slow = spinner.is_hidden() && start.elapsed() > Duration::from_secs(1);
        if now.parts > last.parts && (args.verbose || slow) {
            // Progress that cannot be shown is no reason to stop.
            _ = spinner.suspend(|| writeln!(io::stderr(), "{line}"));
        }
        spinner.set_message(line);
        spinner.tick();
        last = now;
    });
    spinner.finish_and_clear();
    answer.field("tried", last.tried);
    let help = "--max-depth, --max-tries and --max set the limits";
    match found.map_err(|error| Failure::from(error).with_help(help))? {
        Some(term) => answer.result(reader.style().term(&term)),
        None => Err(Failure::fault(format!(
            "found nothing: these make only {}, and the target is not among them",
            count(last.distinct, "distinct term")
        ))),
    }
}
