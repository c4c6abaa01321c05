//! A command's standard output: lines of text, or with `--json` one object and no text.

use std::{
    io::{self, BufWriter, Write},
    process::ExitCode,
};

use serde::Serialize;
use serde_json::{Value, json};
use zxski_driver::{Error, Note};

use crate::{
    failure::{Failure, LANG_OPTION, Outcome},
    report::warn,
    text::is_terminal_code,
};

/// A result of the driver, as the command line shows it. Its JSON is the result itself.
pub trait Render: Serialize {
    /// Writes it as text.
    fn render(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Why the job stopped short, if it has a result all the same.
    fn error(&self) -> Option<Error> {
        None
    }

    /// Whether the answer is no, which makes the status 1.
    fn is_no(&self) -> bool {
        false
    }

    fn notes(&self) -> &[Note] {
        &[]
    }
}

/// Prints a job's result, or the reason that it has none.
pub fn answer(is_json: bool, result: Result<impl Render, Failure>) -> Outcome {
    Answer::new(io::stdout().lock(), is_json).close(result)
}

/// An answer that is being written. Its steps come first, each as it is taken, since there may be
/// more of them than memory holds.
pub struct Answer<W: Write> {
    pub out: BufWriter<W>,
    pub is_json: bool,
    /// Whether the JSON's list of steps has been begun, and whether it has a step in it.
    has_list: bool,
    has_step: bool,
}

impl<W: Write> Answer<W> {
    pub fn new(out: W, is_json: bool) -> Self {
        Answer { out: BufWriter::new(out), is_json, has_list: false, has_step: false }
    }

    /// Gives the JSON a list of steps, even if none comes.
    pub fn expect_steps(&mut self) -> io::Result<()> {
        if self.is_json && !std::mem::replace(&mut self.has_list, true) {
            self.out.write_all(b"{\"steps\":[")?;
        }
        Ok(())
    }

    pub fn step(&mut self, step: &str) -> io::Result<()> {
        if !self.is_json {
            return writeln!(self.out, "{step}");
        }
        self.expect_steps()?;
        let separator = if std::mem::replace(&mut self.has_step, true) { "," } else { "" };
        write!(self.out, "{separator}{}", inert(&json!(step)))
    }

    pub fn close<R: Render>(self, result: Result<R, Failure>) -> Outcome {
        match result {
            Ok(result) => {
                warn(result.notes(), LANG_OPTION);
                self.close_with(Some(&result), result.error().map(Failure::from))
            }
            Err(failure) if failure.is_closed_pipe => Err(failure),
            Err(failure) => self.close_with(None::<&R>, Some(failure)),
        }
    }

    /// In the JSON, `failure` takes the place of the result's own error. It is not reported again.
    pub fn close_with(mut self, result: Option<&impl Render>, failure: Option<Failure>) -> Outcome {
        let status = ExitCode::from(u8::from(result.is_some_and(Render::is_no)));
        if !self.is_json {
            result.map(|result| result.render(&mut self.out)).transpose()?;
            self.out.flush()?;
            return failure.map_or(Ok(status), Err);
        }
        let mut fields = json!(result);
        fields["error"] = json!(failure.as_ref().map(|failure| &failure.error));
        writeln!(self.out, "{}{}", if self.has_list { "]," } else { "{" }, &inert(&fields)[1..])?;
        self.out.flush()?;
        Ok(failure.map_or(status, |failure| failure.status()))
    }
}

/// The text of `value`, with an escape for each character that a terminal would act on. JSON's own
/// rules leave some of them as they are.
fn inert(value: &Value) -> String {
    let mut text = String::new();
    for character in value.to_string().chars() {
        if is_terminal_code(character) {
            text += &format!("\\u{:04x}", u32::from(character));
        } else {
            text.push(character);
        }
    }
    text
}
