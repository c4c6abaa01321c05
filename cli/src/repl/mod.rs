//! `repl`: reads an entry, evaluates it, and keeps its definitions.
//!
//! An entry is a line, and the lines after it for as long as it is unfinished. A blank line or a
//! `!` command gives up on it.

mod commands;
mod lines;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::{self, ExitCode},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use zxski_core::{ErrorKind, notation::Lang};

use crate::{
    guess,
    input::Source,
    report::{Failure, Outcome},
    run::{self, Definitions, Options},
    workbench::RewriteOptions,
};
use lines::{Line, Lines};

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
    options: Options,
}

struct Repl {
    lang: Lang,
    options: Options,
    definitions: Definitions,
    /// The last entry, if it defined something in `fun`. An indented line goes on with it.
    open_definition: String,
    lines: Lines,
    /// The status of the first entry that failed.
    status: ExitCode,
    has_quit: bool,
}

pub fn run(Args { files, options }: Args) -> Outcome {
    let named = || files.first().and_then(|file| Lang::of_path(file));
    let lang = options.run.lang.or_else(named).unwrap_or(Lang::Ski);
    let lines = Lines::open()?;
    let is_terminal = lines.is_terminal();
    ctrlc::set_handler(move || interrupt(is_terminal))
        .map_err(|error| Failure::fault(format!("cannot catch Ctrl-C: {error}")))?;
    if is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stderr(), "zxski {version}. !help lists the commands, and Ctrl-D leaves.")?;
    }

    let (definitions, open_definition) = Default::default();
    let mut repl = Repl {
        lang,
        options,
        definitions,
        open_definition,
        lines,
        status: ExitCode::SUCCESS,
        has_quit: false,
    };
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
        let mut prompt = format!("{}{machine}> ", self.lang);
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
            if is_command(&entry) || !self.is_unfinished(&entry) {
                return Ok(Some(entry));
            }
            prompt = format!("{:>1$}", "... ", prompt.len());
        }
        let failure = Failure::limit(format!("an entry is unfinished after {ENTRY_LINES} lines"));
        self.note(Err(failure.with_help("`zxski run` and `!load` read a whole file")))?;
        Ok(None)
    }

    fn is_unfinished(&self, entry: &str) -> bool {
        let checked = match self.lang {
            Lang::Fun => self.definitions.fun.clone().read(entry).map(drop),
            lang => guess::check(entry, lang),
        };
        checked.is_err_and(|error| error.kind() == ErrorKind::Unfinished)
    }

    fn enter(&mut self, entry: &str) -> Outcome {
        self.lines.remember(entry);
        let start = entry.trim_start();
        if start.is_empty() || (self.lang == Lang::Msk && start.starts_with(';')) {
            Ok(ExitCode::SUCCESS)
        } else if is_command(entry) {
            commands::obey(self, &start[1..])
        } else {
            let source = Source::inline(entry)?.suspecting(self.lang, "!lang");
            let status = self.evaluate(&source, self.lang)?;
            if self.lang == Lang::Fun && self.definitions.fun.texts().last() == Some(&source.text) {
                self.open_definition = source.text;
            }
            Ok(status)
        }
    }

    /// Evaluates a file in the notation that its name gives, or else in the present one.
    fn load(&mut self, file: &Path) -> Outcome {
        let lang = Lang::of_path(file).unwrap_or(self.lang);
        self.evaluate(&Source::read(file)?, lang)
    }

    fn evaluate(&mut self, source: &Source, lang: Lang) -> Outcome {
        let mut options = self.options.clone();
        options.is_interactive = true;
        if !run::is_rewritten(lang, &options) {
            // They wait for the next entry that they apply to.
            options.rewrite = RewriteOptions::default();
        }
        STOP.store(false, Relaxed);
        BUSY.store(true, Relaxed);
        let outcome = run::evaluate(source, lang, &mut self.definitions, &options, &STOP);
        BUSY.store(false, Relaxed);
        outcome
    }

    /// Tells of a failure, and goes on if anybody is still reading.
    fn note(&mut self, outcome: Outcome) -> Result<(), Failure> {
        let status = match outcome {
            Err(failure) if failure.is_io() => return Err(failure),
            Err(failure) => failure.report(),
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
