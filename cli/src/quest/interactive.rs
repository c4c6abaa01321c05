//! `quest`: plays a course at a prompt, from the first quest that is not solved.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use zxski_driver::{
    Error, ErrorKind, Source,
    quest::{Game, QuestView},
};

use super::{
    commands::{Shown, say, say_wrapped},
    course::CourseOptions,
};
use crate::{
    answer::Render,
    failure::{Failure, Outcome},
    lines::{Line, Lines},
    report::report,
};

/// Each command, what may follow it, and a line of help.
const COMMANDS: [(&str, &str, &str); 9] = [
    ("hint", "", "show the hint"),
    ("cases", "", "show the tests"),
    (
        "replay",
        "[CASE]",
        "step through a case of your last answer; by default the first that failed",
    ),
    ("show", "", "show the quest again"),
    ("skip", "", "go on to the next quest that is not solved"),
    ("list", "", "list the quests"),
    ("go", "QUEST", "go to a quest, by its id or its place"),
    ("help", "", "show this"),
    ("quit", "", "leave, as Ctrl-D does; your solutions are saved"),
];

/// Play a course of quests, one after another
#[derive(clap::Args)]
#[command(after_help = "At the prompt, !help lists the commands.

Examples:
  zxski quest
  zxski quest 2.1")]
pub struct Args {
    /// The quest to start at, by its id or its place [default: the first that is not solved]
    id: Option<String>,
    #[command(flatten)]
    course: CourseOptions,
}

pub fn run(args: &Args) -> Outcome {
    let mut lines = Lines::open(COMMANDS.iter().map(|command| command.0).collect())?;
    play(&args.course, args.id.as_deref(), &mut lines)
}

/// Plays until the course is finished, or the player leaves.
pub fn play(course: &CourseOptions, start: Option<&str>, lines: &mut Lines) -> Outcome {
    let game = course.open()?;
    let mut next = match start {
        Some(id) => Some(id.to_owned()),
        None => game.next_unsolved(None),
    };
    let mut player = Player { course, game, lines, id: String::new(), answer: Vec::new() };
    if player.lines.is_terminal() && next.is_some() {
        writeln!(io::stderr(), "Type a term to try it. !help lists the commands.\n")?;
    }
    while let Some(id) = next {
        next = match player.attempt(id)? {
            Turn::Quit => return Ok(ExitCode::SUCCESS),
            Turn::Go(id) => Some(id),
            _ => player.game.next_unsolved(Some(&player.id)),
        };
        writeln!(io::stdout())?;
    }
    writeln!(io::stdout(), "Every quest of this course is solved.")?;
    Ok(ExitCode::SUCCESS)
}

/// What follows a line of the player's.
enum Turn {
    Stay,
    Next,
    Go(String),
    Quit,
}

struct Player<'a> {
    course: &'a CourseOptions,
    game: Game,
    lines: &'a mut Lines,
    /// The present quest, and the last whole answer to it.
    id: String,
    answer: Vec<Source>,
}

impl Player<'_> {
    /// Shows a quest, and takes lines until one leaves it.
    fn attempt(&mut self, id: String) -> Result<Turn, Failure> {
        let quest = self.game.show(&id)?;
        (self.id, self.answer) = (id, Vec::new());
        Shown::at_prompt(quest.clone()).render(&mut io::stdout())?;
        let mut terms = Vec::new();
        loop {
            let prompt = format!("{} = ", quest.inputs[terms.len()].name.escape_debug());
            let line = match self.lines.read(&prompt)? {
                Line::Text(line) if line.trim().is_empty() => continue,
                Line::Text(line) => line,
                Line::Cancel => {
                    terms.clear();
                    continue;
                }
                Line::End => return Ok(Turn::Quit),
            };
            self.lines.remember(&line);
            let turn = match command(&line) {
                Some((name, argument)) => self.obey(name, argument, &quest),
                None => self.take(&line, &mut terms, quest.inputs.len()),
            };
            match turn {
                Ok(Turn::Stay) => {}
                Err(failure) if failure.error.kind != ErrorKind::Io => _ = report(&failure),
                turn => return turn,
            }
        }
    }

    /// Takes the term for the next input, and judges the answer if that is the last.
    fn take(
        &mut self,
        line: &str,
        terms: &mut Vec<Source>,
        wanted: usize,
    ) -> Result<Turn, Failure> {
        terms.push(Source::inline(line)?);
        if terms.len() < wanted {
            return Ok(Turn::Stay);
        }
        let answer = std::mem::take(terms);
        let verdict = self.game.attempt(&self.id, answer.clone())?;
        self.answer = answer;
        verdict.render(&mut io::stdout())?;
        if !verdict.passed {
            writeln!(io::stdout(), "Try again, or !replay to see the steps.")?;
            return Ok(Turn::Stay);
        }
        if let Err(Failure { error, .. }) = self.course.save(&self.game) {
            say(&mut io::stderr(), &format!("warning: the solution is not saved: {error}"))?;
        }
        Ok(Turn::Next)
    }

    fn obey(&mut self, name: &str, argument: &str, quest: &QuestView) -> Result<Turn, Failure> {
        let out = &mut io::stdout();
        match name {
            "hint" if quest.hint.is_empty() => writeln!(out, "This quest has no hint.")?,
            "hint" => say_wrapped(out, &quest.hint)?,
            "cases" => {
                let mut cases = (1..).zip(&quest.cases);
                cases.try_for_each(|(n, case)| say(out, &format!("Case {n}: {case}")))?;
            }
            "replay" | "steps" => self.replay(argument)?,
            "show" => Shown::at_prompt(quest.clone()).render(out)?,
            "skip" | "next" => return Ok(Turn::Next),
            "list" => self.game.list().render(out)?,
            "go" => return Ok(self.game.show(argument).map(|_| Turn::Go(argument.into()))?),
            "help" | "?" => {
                for (name, takes, help) in COMMANDS {
                    writeln!(out, "{:<15} {help}", format!("!{name} {takes}"))?;
                }
            }
            "quit" | "exit" | "q" => return Ok(Turn::Quit),
            _ => {
                let error = Error::fault(format!("unknown command `!{name}`"));
                return Err(error.with_help("!help lists the commands").into());
            }
        }
        Ok(Turn::Stay)
    }

    /// Shows the steps of a case. A terminal waits for Enter before each.
    fn replay(&mut self, case: &str) -> Result<(), Failure> {
        if self.answer.is_empty() {
            return Err(Error::fault("there is no answer to replay yet").into());
        }
        let wrong = |_| Error::fault(format!("`{case}` is not the number of a case"));
        let case = (!case.is_empty()).then(|| case.parse()).transpose().map_err(wrong)?;
        let mut steps = self.game.steps(&self.id, &self.answer, case)?.enumerate().peekable();
        let mut waits = self.lines.is_terminal();
        if waits {
            writeln!(io::stderr(), "Enter takes a step, a takes all of them, and q stops.")?;
        }
        while let Some((count, step)) = steps.next() {
            say(&mut io::stdout(), &format!("{count}: {step}"))?;
            if waits && steps.peek().is_some() {
                match self.lines.read_key()? {
                    Some('a') => waits = false,
                    Some('q') | None => break,
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// The name and the argument of a command. One that takes no argument needs no `!`.
fn command(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let is_bare = COMMANDS.iter().any(|command| command.0 == line) || matches!(line, "?" | "exit");
    let line = line.strip_prefix('!').or(is_bare.then_some(line))?;
    let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    Some((name, argument.trim()))
}
