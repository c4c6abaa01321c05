//! Where the lines of a prompt come from: an editor with history on a terminal, or else a pipe.

use std::{
    collections::VecDeque,
    fs,
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use rustyline::{
    Behavior, CompletionType, Config, Context, Editor, Helper,
    completion::{Completer, FilenameCompleter},
    error::ReadlineError,
    highlight::Highlighter,
    hint::Hinter,
    history::FileHistory,
    validate::Validator,
};
use zxski_driver::{Error, Session, decode};

use crate::{input::read_line, output::state_file};

const HISTORY_ENTRIES: usize = 1000;

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancel,
    End,
}

pub struct Lines {
    editor: Option<Editor<Completions, FileHistory>>,
    history: Option<PathBuf>,
    /// Lines that came together with an earlier one, as pasted lines do.
    waiting: VecDeque<String>,
}

impl Lines {
    /// `commands` are the names that TAB completes after a `!`.
    pub fn open(commands: Vec<&'static str>) -> Result<Lines, Error> {
        let mut lines = Lines { editor: None, history: None, waiting: VecDeque::new() };
        if io::stdin().is_terminal() {
            // The prompt stays on the terminal when the results go to a file.
            let is_redirected = !io::stdout().is_terminal();
            let config = Config::builder()
                .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio })
                .completion_type(CompletionType::List)
                .max_history_size(HISTORY_ENTRIES);
            let mut editor =
                Editor::with_config(config.map_err(broken)?.build()).map_err(broken)?;
            editor.set_helper(Some(Completions { commands }));
            // A history that cannot be read or written is done without.
            lines.history = state_file("history");
            if let Some(path) = &lines.history {
                _ = path.parent().map(fs::create_dir_all);
                _ = editor.load_history(path);
            }
            lines.editor = Some(editor);
        }
        Ok(lines)
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line, Error> {
        if self.waiting.is_empty() {
            let bytes = match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
                Some(Ok(line)) => (line + "\n").into_bytes(),
                Some(Err(ReadlineError::Eof)) => Vec::new(),
                Some(Err(ReadlineError::Interrupted)) => return Ok(Line::Cancel),
                Some(Err(ReadlineError::Io(error)))
                    if error.kind() == io::ErrorKind::InvalidData =>
                {
                    return Ok(Line::Cancel);
                }
                Some(Err(error)) => return Err(broken(error)),
                None => read_line()?,
            };
            if bytes.is_empty() {
                return Ok(Line::End);
            }
            // What cannot be decoded is blank, or is refused when it is evaluated.
            let text = decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
            self.waiting.extend(text.lines().map(String::from));
        }
        Ok(Line::Text(self.waiting.pop_front().unwrap_or_default()))
    }

    /// The first character of a line that is typed and then wiped from the screen. It gives nothing
    /// for Ctrl-C or the end of the input.
    pub fn read_key(&mut self) -> Result<Option<char>, Error> {
        let Line::Text(line) = self.read("")? else { return Ok(None) };
        _ = write!(anstream::stderr(), "\x1b[A\x1b[K");
        Ok(Some(line.trim().chars().next().unwrap_or('\n')))
    }

    pub fn unread(&mut self, line: String) {
        self.waiting.push_front(line);
    }

    /// Adds an entry to the history, and to its file at once.
    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor
            && let (Ok(true), Some(path)) = (editor.add_history_entry(entry), &self.history)
        {
            _ = editor.append_history(path);
        }
    }
}

fn broken(error: ReadlineError) -> Error {
    Error::fault(format!("cannot use the terminal: {error}"))
}

/// What TAB completes: commands, the prelude's names, and the file after `!load` or `!save`.
struct Completions {
    commands: Vec<&'static str>,
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if line.starts_with("!load ") || line.starts_with("!save ") {
            let (start, files) = FilenameCompleter::new().complete_path(line, at)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let before = line[..at].trim_end_matches(|c: char| c.is_ascii_alphanumeric());
        let names: Vec<_> = match before {
            "!" => self.commands.clone(),
            _ if before.ends_with('$') => Session::prelude().collect(),
            _ => Vec::new(),
        };
        let fitting = names.into_iter().filter(|name| name.starts_with(&line[before.len()..at]));
        Ok((before.len(), fitting.map(String::from).collect()))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}
impl Validator for Completions {}
impl Helper for Completions {}
