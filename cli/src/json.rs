//! The one object that `--json` prints for a run, in any notation and on any machine.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use serde_json::{Value, json};

use crate::{
    options::RunOptions,
    report::{Failure, Outcome, is_terminal_code},
};

/// An object that is being written. The steps come first, each as it is taken, since there may be
/// more of them than memory holds.
pub struct Envelope {
    has_steps: bool,
    separator: &'static str,
}

impl Envelope {
    pub fn open(out: &mut impl Write, has_steps: bool) -> io::Result<Envelope> {
        out.write_all(if has_steps { b"{\"steps\":[" } else { b"{" })?;
        Ok(Envelope { has_steps, separator: "" })
    }

    /// The object, if `run` asks for one.
    pub fn of(run: &RunOptions, out: &mut impl Write) -> io::Result<Option<Envelope>> {
        run.json.then(|| Envelope::open(out, run.verbose)).transpose()
    }

    pub fn step(&mut self, out: &mut impl Write, step: &str) -> io::Result<()> {
        write!(out, "{}{}", std::mem::replace(&mut self.separator, ","), inert(&json!(step)))
    }

    /// Ends the object with `fields`, which may replace the usual `machine` and `output`.
    pub fn close(
        self,
        out: &mut impl Write,
        fields: Value,
        results: &[String],
        failure: Option<&Failure>,
    ) -> Outcome {
        let mut rest = json!({
            "machine": null,
            "output": "",
            "result": results.last().filter(|_| failure.is_none()),
            "results": results,
            "error": failure.map(Failure::to_json),
        });
        for (name, value) in fields.as_object().into_iter().flatten() {
            rest[name] = value.clone();
        }
        self.end(out, &rest)?;
        Ok(failure.map_or(ExitCode::SUCCESS, Failure::status))
    }

    /// Ends the object with the fields of `rest`, of which there is at least one.
    pub fn end(self, out: &mut impl Write, rest: &Value) -> io::Result<()> {
        writeln!(out, "{}{}", if self.has_steps { "]," } else { "" }, &inert(rest)[1..])?;
        out.flush()
    }
}

/// Shows a step: in the object if there is one, or else on a line.
pub fn show_step(
    envelope: Option<&mut Envelope>,
    out: &mut impl Write,
    step: &str,
) -> io::Result<()> {
    match envelope {
        Some(envelope) => envelope.step(out, step),
        None => writeln!(out, "{step}"),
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
