//! `repl`: reads an entry, evaluates it, and keeps its definitions.
//!
//! An entry is a line, and the lines after it for as long as it is unfinished. A blank line or a
//! `!` command gives up on it.

mod commands;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::{self, ExitCode},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use zxski_driver::{Error, ErrorKind, Lang, Run, Session, Source};

use crate::{
    failure::{Failure, Outcome},
    input::read_program,
    lines::{Line, Lines},
    options::RunOptions,
    report::report,
    run,
};
use commands::COMMANDS;

/// The most lines in an entry, which is read again after each.
const ENTRY_LINES: usize = 1000;

/// Whether an entry is being evaluated, and whether Ctrl-C has been pressed since it began.
static BUSY: AtomicBool = AtomicBool::new(false);
static STOP: AtomicBool = AtomicBool::new(false);

/// Evaluate line by line, keeping definitions
#[derive(clap::Args)]
#[command(after_help = "At the prompt, !help lists the commands.

Examples:
  zxski repl
  zxski repl --lang msk --on 48k --stats")]
pub struct Args {
    /// Files to load first
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: RunOptions,
}

struct Repl {
    /// What the commands change. The session's settings follow from them.
    options: RunOptions,
    session: Session,
    /// The last entry, if it defined something in `fun`. An indented line goes on with it.
    open_definition: String,
    lines: Lines,
    /// The status of the first entry that failed.
    status: ExitCode,
    has_quit: bool,
}

pub fn run(Args { files, mut options }: Args) -> Outcome {
    // What a `.lam` file is in shows only in its text.
    let named = |file: &PathBuf| match Lang::of_path(file)? {
        Lang::Lam => Some(Lang::Lam.for_text(&read_program(file, None).ok()?.text)),
        lang => Some(lang),
    };
    options.lang = options.lang.or_else(|| files.first().and_then(named));
    let definitions = options.rewrite.terms.apply()?;
    options.rewrite.terms.define.clear();
    let lines = Lines::open(COMMANDS.iter().map(|command| command.0).collect())?;
    let is_terminal = lines.is_terminal();
    ctrlc::set_handler(move || interrupt(is_terminal))
        .map_err(|error| Error::fault(format!("cannot catch Ctrl-C: {error}")))?;
    if is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stderr(), "zxski {version}. !help lists the commands, and Ctrl-D leaves.")?;
    }

    let (session, open_definition, status) = Default::default();
    let mut repl = Repl { options, session, open_definition, lines, status, has_quit: false };
    repl.apply_options()?;
    for definition in definitions {
        let outcome = repl.evaluate(|session| session.enter(definition));
        repl.note(outcome)?;
    }
    for file in &files {
        let outcome = repl.load(file);
        repl.note(outcome)?;
    }
    while !repl.has_quit {
        let outcome = repl.next()?.map_or(Ok(ExitCode::SUCCESS), |entry| repl.enter(&entry));
        repl.note(outcome)?;
    }
    Ok(if is_terminal { ExitCode::SUCCESS } else { repl.status })
}

/// Ctrl-C stops a run. Between runs the editor takes it as a key, and it ends a piped REPL.
fn interrupt(is_terminal: bool) {
    if is_terminal {
        // The terminal has echoed it.
        _ = writeln!(io::stderr());
    } else if !BUSY.load(Relaxed) {
        process::exit(130);
    }
    STOP.store(true, Relaxed);
}

impl Repl {
    /// The next entry, unless it is dropped by Ctrl-C or the input ends.
    fn next(&mut self) -> Result<Option<String>, Failure> {
        let machine = self.options.machine.on.map_or(String::new(), |on| format!(" on {on}"));
        let mut prompt = format!("{}{machine}> ", self.session.lang());
        let (mut entry, earlier) = (String::new(), std::mem::take(&mut self.open_definition));
        for _ in 0..ENTRY_LINES {
            let line = match self.lines.read(&prompt)? {
                Line::Text(line) => line,
                Line::Cancel => return Ok(None),
                Line::End => {
                    self.has_quit = true;
                    return Ok(Some(entry));
                }
            };
            let line = if entry.is_empty() { self.with_bang(line) } else { line };
            if line.trim().is_empty() {
                return Ok(Some(entry));
            } else if is_command(&line) && !entry.is_empty() {
                self.lines.unread(line);
                return Ok(Some(entry));
            }
            if entry.is_empty() && line.starts_with([' ', '\t']) && !is_command(&line) {
                entry.clone_from(&earlier);
            }
            entry += if entry.is_empty() { "" } else { "\n" };
            entry += &line;
            if is_command(&entry) || !self.session.is_unfinished(&entry) {
                return Ok(Some(entry));
            }
            prompt = format!("{:>1$}", "... ", prompt.len());
        }
        let message = format!("an entry is unfinished after {ENTRY_LINES} lines");
        let error = Error::new(ErrorKind::Limit, message);
        self.note(Err(error.with_help("`zxski run` and `!load` read a whole file").into()))?;
        Ok(None)
    }

    /// The command that a newcomer means by `help`, `?`, `quit` or `exit`, unless that is defined.
    /// In Haskell a command may start with a colon, as in GHCi.
    fn with_bang(&self, line: String) -> String {
        match line.trim() {
            "?" => "!help".into(),
            ghci if self.session.lang() == Lang::Hs
                && ghci.starts_with(':')
                && !ghci.starts_with(":{") =>
            {
                format!(
                    "!{}",
                    ghci.strip_prefix(":l ")
                        .map_or(ghci[1..].to_owned(), |file| format!("load {file}"))
                )
            }
            word @ ("help" | "help syntax" | "quit" | "exit")
                if self.session.definition(word).is_err() =>
            {
                format!("!{word}")
            }
            _ => line,
        }
    }

    fn apply_options(&mut self) -> Result<(), Error> {
        self.session.settings = self.options.settings()?;
        Ok(())
    }

    fn enter(&mut self, entry: &str) -> Outcome {
        self.lines.remember(entry);
        if entry.trim().is_empty() {
            return Ok(ExitCode::SUCCESS);
        } else if let Some(command) = entry.trim_start().strip_prefix('!') {
            let status = commands::obey(self, command)?;
            self.apply_options()?;
            return Ok(status);
        }
        let source = Source::inline_as(entry, self.options.lang.filter(|&lang| lang == Lang::Hs))?;
        let text = source.text.clone();
        let status = self.evaluate(|session| session.enter(source))?;
        if self.session.can_continue(&text) {
            self.open_definition = text;
        }
        Ok(status)
    }

    fn load(&mut self, file: &Path) -> Outcome {
        let source = read_program(file, Lang::of_path(file).or(self.options.lang))?;
        self.evaluate(|session| session.load(source))
    }

    fn evaluate(&mut self, start: impl FnOnce(&mut Session) -> Option<Run>) -> Outcome {
        STOP.store(false, Relaxed);
        BUSY.store(true, Relaxed);
        let run = start(&mut self.session);
        let outcome = run.map(|run| run::evaluate(run, &self.options, "!lang", &STOP));
        BUSY.store(false, Relaxed);
        outcome.unwrap_or(Ok(ExitCode::SUCCESS))
    }

    /// Tells of a failure, and goes on if anybody is still reading.
    fn note(&mut self, outcome: Outcome) -> Result<(), Failure> {
        let status = match outcome {
            Err(failure) if failure.error.kind == ErrorKind::Io => return Err(failure),
            Err(failure) => report(&failure),
            Ok(status) => status,
        };
        // To be stopped by Ctrl-C is not to fail.
        if !STOP.swap(false, Relaxed) && self.status == ExitCode::SUCCESS {
            self.status = status;
        }
        Ok(())
    }
}

fn is_command(line: &str) -> bool {
    line.trim_start().starts_with('!')
}
