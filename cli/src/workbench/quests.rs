//! `quest-list`, `quest-show` and `quest-attempt`.
//!
//! Everything here may quote a stranger's file, so each line goes out through [`say`].

use std::io::{self, Write};

use serde_json::json;
use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    quest::{Quest, Text},
};

use super::{
    course::CourseOptions,
    show::{Answer, Style, count},
    terms::source_of,
};
use crate::report::{Failure, printable};

const WIDTH: usize = 80;

pub fn say(answer: &mut Answer, line: &str) -> io::Result<()> {
    writeln!(answer, "{}", printable(line.trim_end()))
}

/// The text on one line.
pub fn flat(text: &Text) -> String {
    text.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text with its lines broken between words.
fn wrap(text: &str) -> String {
    let mut wrapped = String::new();
    for line in text.lines() {
        let mut column = 0;
        for word in line.split(' ') {
            let length = word.chars().count();
            if column > 0 {
                let fits = column + 1 + length <= WIDTH;
                wrapped.push(if fits { ' ' } else { '\n' });
                column = if fits { column + 1 } else { 0 };
            }
            wrapped.push_str(word);
            column += length;
        }
        wrapped.push('\n');
    }
    wrapped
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

pub fn list(args: &ListArgs, answer: &mut Answer) -> Result<(), Failure> {
    let game = args.course.open()?;
    let (solved, _) = game.replay(usize::MAX);
    let mut quests = game.course.quests().zip(solved);
    let mut rows = Vec::new();
    for (number, chapter) in (1..).zip(&game.course.chapters) {
        if !chapter.name.is_empty() {
            let gap = if number > 1 { "\n" } else { "" };
            say(answer, &format!("{gap}{number}. {}", flat(&chapter.name)))?;
        }
        for ((place, quest), solved) in quests.by_ref().take(chapter.quests.len()) {
            let (id, name) = (flat(&quest.id), flat(&quest.name));
            let mark = if solved { "  (solved)" } else { "" };
            say(answer, &format!("{place:<5} {id:<10} {name}{mark}"))?;
            rows.push(json!({ "place": place, "id": id, "name": name, "solved": solved }));
        }
    }
    answer.field("quests", rows);
    Ok(())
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

pub fn show(args: &ShowArgs, answer: &mut Answer) -> Result<(), Failure> {
    let game = args.course.open()?;
    let (before, quest) = game.find(&args.id)?;
    let (_, inventory) = game.replay(before);
    let allowed = quest.attempt(&inventory)?.allowed()?;

    let Quest { id, name, intro, hint, .. } = quest;
    for (field, text) in [("id", id), ("name", name), ("intro", intro), ("hint", hint)] {
        answer.field(field, text.to_string());
    }
    let inputs = quest.inputs.iter().zip(&allowed);
    let inputs = inputs.map(|(input, allowed)| json!({ "name": input.name, "allowed": allowed }));
    answer.field("inputs", Vec::from_iter(inputs));
    answer.field("env", &quest.env[..]);
    answer.field("unlock", quest.unlock.clone());
    answer.field("cases", Vec::from_iter(quest.cases.iter().map(ToString::to_string)));

    say(answer, &format!("{}  [{}]", flat(&quest.name), flat(&quest.id)))?;
    let opens = |first: Option<&Quest>| first.is_some_and(|first| std::ptr::eq(first, quest));
    let chapter = game.course.chapters.iter().find(|chapter| opens(chapter.quests.first()));
    for text in chapter.map(|chapter| &chapter.intro).into_iter().chain([&quest.intro]) {
        if !text.is_empty() {
            say(answer, &format!("\n{}", wrap(&text.to_string())))?;
        }
    }
    writeln!(answer)?;
    for (input, allowed) in quest.inputs.iter().zip(allowed) {
        let remarks = [&input.fancy, &input.note].into_iter().filter(|text| !text.is_empty());
        let remarks: String = remarks.map(|text| format!(" ({})", flat(text))).collect();
        say(answer, &wrap(&format!("Input: {}{remarks}, which may use {allowed}", input.name)))?;
    }
    if !quest.env.is_empty() {
        say(answer, &format!("Given: {}", quest.env.join("; ")))?;
    }
    if let Some(name) = &quest.unlock {
        say(answer, &format!("Unlocks: {name}"))?;
    }
    if !quest.hint.is_empty() {
        let shown = (args.hint || args.verbose).then(|| quest.hint.to_string());
        say(
            answer,
            &wrap(&format!("Hint: {}", shown.as_deref().unwrap_or("add --hint to see it"))),
        )?;
    }
    for (n, case) in (1..).zip(&quest.cases).filter(|_| args.verbose) {
        say(answer, &format!("Case {n}: {case}"))?;
    }
    Ok(())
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
    #[command(flatten)]
    course: CourseOptions,
    /// Print the verdict as one JSON object
    #[arg(long)]
    pub json: bool,
}

pub fn attempt(args: &AttemptArgs, answer: &mut Answer) -> Result<(), Failure> {
    let game = args.course.open()?;
    let (before, quest) = game.find(&args.id)?;
    let (_, inventory) = game.replay(before);
    let (mut attempt, mut texts) = (quest.attempt(&inventory)?, Vec::new());
    for term in &args.terms {
        let source = source_of(term)?;
        attempt.give(&source.text).map_err(|error| Failure::in_source(error, &source))?;
        texts.push(source.text);
    }
    let verdict = attempt.judge()?;

    let style = Style { format: Format::Terse, lang: Lang::Ski, env: &Env::default() };
    let mut rows = Vec::new();
    for ((n, case), outcome) in (1..).zip(&quest.cases).zip(&verdict.outcomes) {
        let found = style.glimpse(&outcome.found);
        let expected = outcome.expected.as_ref().map(|term| style.glimpse(term));
        let mark = if outcome.failure.is_none() { "ok" } else { "FAILED" };
        say(answer, &format!("case {n}: {mark}: {case}"))?;
        if let Some(failure) = &outcome.failure {
            say(answer, &format!("  {failure}\n  found:    {found}"))?;
            let unfolded = style.glimpse(&outcome.found.unfold());
            if unfolded != found {
                say(answer, &format!("  that is:  {unfolded}"))?;
            }
            expected.iter().try_for_each(|term| say(answer, &format!("  expected: {term}")))?;
            if found.contains('°') {
                say(
                    answer,
                    "  (° marks a variable of the solution, which is not one of the case)",
                )?;
            }
            if !case.note.is_empty() {
                say(answer, &format!("  {}", flat(&case.note)))?;
            }
        }
        let (failure, steps) = (&outcome.failure, outcome.steps);
        rows.push(
            json!({ "failure": failure, "found": found, "expected": expected, "steps": steps }),
        );
    }
    answer.field("cases", rows);
    answer.field("passed", verdict.passed());
    let passes = verdict.outcomes.iter().filter(|outcome| outcome.failure.is_none()).count();
    let steps = count(verdict.outcomes.iter().map(|outcome| outcome.steps).sum::<u64>(), "step");
    let word = if verdict.passed() { "PASS" } else { "FAIL" };
    say(answer, &format!("{word}: {passes} of {}, {steps}", count(quest.cases.len(), "case")))?;
    if !verdict.passed() {
        answer.deny();
        return Ok(());
    }
    if let Some(name) = &quest.unlock {
        say(answer, &format!("Unlocked: {name}"))?;
    }
    if let Err(failure) = game.save(before, texts) {
        answer.flush()?;
        writeln!(io::stderr(), "warning: the solution is not saved: {failure}")?;
    }
    Ok(())
}
