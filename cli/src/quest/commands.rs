//! `quest-list`, `quest-show` and `quest-attempt`.
//!
//! Everything here may quote a stranger's file, so each line goes out through [`say`].

use std::io::{self, Write};

use serde::Serialize;
use zxski_driver::quest::{CaseVerdict, QuestList, QuestRow, QuestView, Verdict};

use super::course::CourseOptions;
use crate::{
    answer::{Answer, Render},
    failure::{Failure, Outcome},
    input::read_arguments,
    text::{count, printable},
};

const WIDTH: usize = 80;

pub fn say(out: &mut dyn Write, line: &str) -> io::Result<()> {
    writeln!(out, "{}", printable(line.trim_end()))
}

/// Says a paragraph, with its lines broken between words.
pub fn say_wrapped(out: &mut dyn Write, text: &str) -> io::Result<()> {
    say(out, &textwrap::fill(text, textwrap::Options::new(WIDTH).break_words(false)))
}

/// List the quests of a course
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  zxski quest-list\n  zxski quest-list -f quests/index.json")]
pub struct ListArgs {
    #[command(flatten)]
    course: CourseOptions,
    /// Print the list as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn list(args: &ListArgs) -> Result<QuestList, Failure> {
    Ok(args.course.open()?.list())
}

impl Render for QuestList {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut quests = self.quests.iter();
        for (number, chapter) in (1..).zip(&self.chapters) {
            if let Some(name) = &chapter.name {
                say(out, &format!("{}{number}. {name}", if number > 1 { "\n" } else { "" }))?;
            }
            for QuestRow { place, id, name, solved, .. } in quests.by_ref().take(chapter.quests) {
                let mark = if *solved { "  (solved)" } else { "" };
                say(out, &format!("{place:<5} {id:<10} {name}{mark}"))?;
            }
        }
        Ok(())
    }
}

/// Show a quest
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski quest-show echo --hint")]
pub struct ShowArgs {
    /// The quest's id, or its place, such as 1.2
    id: String,
    /// Show the hint too
    #[arg(long)]
    hint: bool,
    /// Show the hint and the cases too
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    course: CourseOptions,
    /// Print the quest as one JSON object, with its hint and its cases
    #[arg(long)]
    pub json: bool,
}

/// A quest, and how much of it the text gives away.
#[derive(Serialize)]
pub struct Shown {
    #[serde(flatten)]
    quest: QuestView,
    #[serde(skip)]
    has_hint: bool,
    #[serde(skip)]
    has_cases: bool,
    /// What to do to see the hint.
    #[serde(skip)]
    way_to_hint: &'static str,
}

impl Shown {
    pub fn at_prompt(quest: QuestView) -> Shown {
        Shown { quest, has_hint: false, has_cases: false, way_to_hint: "type !hint to see it" }
    }
}

pub fn show(args: &ShowArgs) -> Result<Shown, Failure> {
    let quest = args.course.open()?.show(&args.id)?;
    Ok(Shown {
        quest,
        has_hint: args.hint || args.verbose,
        has_cases: args.verbose,
        way_to_hint: "add --hint to see it",
    })
}

impl Render for Shown {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        let QuestView { id, name, chapter_intro, intro, hint, inputs, env, unlock, .. } =
            &self.quest;
        let title = format!("{name}  [{id}]");
        say(out, &title.replace('\n', " "))?;
        for text in [chapter_intro, intro].into_iter().filter(|text| !text.is_empty()) {
            say_wrapped(out, &format!("\n{text}"))?;
        }
        writeln!(out)?;
        for input in inputs {
            let remarks: String = input.remarks.iter().map(|text| format!(" ({text})")).collect();
            let (name, allowed) = (&input.name, &input.allowed);
            say_wrapped(out, &format!("Input: {name}{remarks}, which may use {allowed}"))?;
        }
        if !env.is_empty() {
            say(out, &format!("Given: {}", env.join("; ")))?;
        }
        unlock.iter().try_for_each(|name| say(out, &format!("Unlocks: {name}")))?;
        if !hint.is_empty() {
            let shown = if self.has_hint { hint } else { self.way_to_hint };
            say_wrapped(out, &format!("Hint: {shown}"))?;
        }
        let mut cases = (1..).zip(&self.quest.cases).filter(|_| self.has_cases);
        cases.try_for_each(|(n, case)| say(out, &format!("Case {n}: {case}")))
    }
}

/// Try a solution to a quest
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski quest-attempt echo 'S K K'")]
pub struct AttemptArgs {
    /// The quest's id, or its place, such as 1.2
    id: String,
    /// A term for each of its inputs; - is standard input
    #[arg(required = true)]
    terms: Vec<String>,
    /// Show each step of the first case that fails, or with --replay=N of that case
    #[arg(long, value_name = "N", require_equals = true, visible_alias = "verbose", short = 'v')]
    replay: Option<Option<usize>>,
    #[command(flatten)]
    course: CourseOptions,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn attempt(args: &AttemptArgs) -> Outcome {
    let (mut saved, mut answer) = (Ok(()), Answer::new(io::stdout().lock(), args.json));
    let verdict = args.course.open().map_err(Failure::from).and_then(|mut game| {
        let terms = read_arguments(&args.terms)?;
        if let Some(case) = args.replay {
            game.steps(&args.id, &terms, case)?
                .try_for_each(|step| answer.step(&printable(&step)))?;
        }
        let verdict = game.attempt(&args.id, terms)?;
        if verdict.passed {
            saved = args.course.save(&game);
        }
        Ok(verdict)
    });
    let status = answer.close(verdict)?;
    if let Err(Failure { error, .. }) = saved {
        say(&mut io::stderr(), &format!("warning: the solution is not saved: {error}"))?;
    }
    Ok(status)
}

impl Render for Verdict {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        for (n, verdict) in (1..).zip(&self.cases) {
            let CaseVerdict { case, failure, found, unfolded, expected, note, .. } = verdict;
            let mark = if failure.is_none() { "ok" } else { "FAILED" };
            say(out, &format!("case {n}: {mark}: {case}"))?;
            let Some(failure) = failure else { continue };
            say(out, &format!("  {failure}\n  found:    {found}"))?;
            unfolded.iter().try_for_each(|term| say(out, &format!("  that is:  {term}")))?;
            expected.iter().try_for_each(|term| say(out, &format!("  expected: {term}")))?;
            if found.contains('°') {
                say(out, "  (° marks a variable of the solution, which is not one of the case)")?;
            }
            note.iter().try_for_each(|note| say(out, &format!("  {note}")))?;
        }
        let passes = self.cases.iter().filter(|case| case.failure.is_none()).count();
        let steps = count(self.cases.iter().map(|case| case.steps).sum::<u64>(), "step");
        let word = if self.passed { "PASS" } else { "FAIL" };
        say(out, &format!("{word}: {passes} of {}, {steps}", count(self.cases.len(), "case")))?;
        self.unlocked.iter().try_for_each(|name| say(out, &format!("Unlocked: {name}")))
    }

    fn is_no(&self) -> bool {
        !self.passed
    }
}
