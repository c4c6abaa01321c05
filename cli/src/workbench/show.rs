//! How the workbench's commands write terms and answers.

use std::{
    fmt::{self, Write as _},
    io::{self, BufWriter, IsTerminal, StdoutLock, Write as _},
    process::ExitCode,
};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::{Map, Value};
use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Step, Term, View},
};

use crate::{
    json::{Envelope, show_step},
    report::{Failure, Outcome},
};

/// How much of a runaway term is shown, in bytes.
const GLIMPSE: usize = 1000;

const FORMATS: &[(&str, Format, &str)] = &[
    ("terse", Format::Terse, "S(Kx)(y->y z)"),
    ("full", Format::Full, "((S (K x)) (y->(y z)))"),
    ("calls", Format::Calls, "S(K(x))(y->y(z))"),
    ("lambda", Format::Lambda, "S (K x) (λy.y z)"),
    ("debruijn", Format::DeBruijn, "S (K x) (λ0 z)"),
    ("html", Format::Html, "as terse, escaped, with <var> elements"),
    ("tree", Format::Tree, "an indented outline"),
    ("dot", Format::Dot, "a Graphviz graph that shows sharing"),
];

/// Parses an option whose values are the rows of `table`: a name, a value and a line of help.
pub fn choice<T: Copy + Send + Sync>(
    table: &'static [(&str, T, &str)],
) -> impl TypedValueParser<Value = T> {
    let names = table.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|name| {
        table.iter().find(|row| row.0 == name).map(|row| row.1).ok_or("unknown value")
    })
}

pub fn formats() -> impl TypedValueParser<Value = Format> {
    choice(FORMATS)
}

/// `1 step`, `2 steps`.
pub fn count(number: impl fmt::Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// A format, for the terms of one notation and one set of definitions.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub format: Format,
    pub lang: Lang,
    pub env: &'a Env,
}

impl Style<'_> {
    pub fn term(self, term: &Term) -> impl fmt::Display {
        let (term, Style { format, lang, .. }) = (self.env.refresh(term), self);
        fmt::from_fn(move |f| write!(f, "{}", term.display(format).for_lang(lang)))
    }

    /// The start of a term that may be too long to read.
    pub fn glimpse(self, term: &Term) -> String {
        struct Clip(String);
        impl fmt::Write for Clip {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.push_str(text);
                if self.0.len() > GLIMPSE { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut clip = Clip(String::new());
        if write!(clip, "{}", self.term(term)).is_err() {
            clip.0.truncate(clip.0.floor_char_boundary(GLIMPSE));
            clip.0.push_str(" ...");
        }
        clip.0
    }

    /// A step with its redex marked: in colour if `colour`, or else in square brackets.
    pub fn step(self, step: &Step, colour: bool) -> String {
        let marks = match self.format {
            Format::Html => ["<mark>", "</mark>"],
            _ if colour => ["\x1b[1;4;32m", "\x1b[0m"],
            _ => ["[", "]"],
        };
        // Refreshed as one term, the two still share the redex.
        let pair = step.term.clone().apply(step.redex.clone().unwrap_or(Term::numeral(0)));
        let pair = self.env.refresh(&pair);
        let View::App(term, redex) = pair.view() else {
            unreachable!("refreshing keeps an application")
        };
        term.display(self.format).for_lang(self.lang).marking(redex, marks).to_string()
    }
}

/// Whether standard output is to be in colour.
pub fn colour() -> bool {
    let stdout = io::stdout();
    stdout.is_terminal() && anstream::AutoStream::choice(&stdout) != anstream::ColorChoice::Never
}

/// A command's standard output: lines of text, or with `--json` one object and no text.
pub struct Answer {
    out: BufWriter<StdoutLock<'static>>,
    json: Option<Map<String, Value>>,
    /// The object, once a step has begun it.
    begun: Option<Envelope>,
    status: ExitCode,
}

impl Answer {
    /// Runs a command, and finishes what it has to say.
    pub fn of(json: bool, command: impl FnOnce(&mut Answer) -> Result<(), Failure>) -> Outcome {
        let (out, json) = (BufWriter::new(io::stdout().lock()), json.then(Map::new));
        let mut answer = Answer { out, json, begun: None, status: ExitCode::SUCCESS };
        let failure = command(&mut answer).err();
        let Some(mut fields) = answer.json else {
            answer.out.flush()?;
            return failure.map_or(Ok(answer.status), Err);
        };
        fields.insert("error".into(), failure.as_ref().map(Failure::to_json).into());
        let envelope = answer.begun.map_or_else(|| Envelope::open(&mut answer.out, false), Ok)?;
        envelope.end(&mut answer.out, &fields.into())?;
        Ok(failure.map_or(answer.status, |failure| failure.status()))
    }

    /// Makes the status 1, for an answer that is no.
    pub fn deny(&mut self) {
        self.status = ExitCode::FAILURE;
    }

    /// A field that only the JSON has.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        if let Some(fields) = &mut self.json {
            fields.insert(name.into(), value.into());
        }
    }

    /// A line of the text, which is the field `name` of the JSON.
    pub fn line(&mut self, name: &str, value: impl fmt::Display) -> Result<(), Failure> {
        match self.json {
            Some(_) => self.field(name, value.to_string()),
            None => writeln!(self.out, "{value}")?,
        }
        Ok(())
    }

    pub fn result(&mut self, value: impl fmt::Display) -> Result<(), Failure> {
        self.line("result", value)
    }

    /// A line of the text, which is one of the `steps` of the JSON.
    pub fn step(&mut self, value: impl fmt::Display) -> Result<(), Failure> {
        if self.json.is_some() && self.begun.is_none() {
            self.begun = Some(Envelope::open(&mut self.out, true)?);
        }
        Ok(show_step(self.begun.as_mut(), &mut self.out, &value.to_string())?)
    }
}

/// Text that the JSON leaves out.
impl io::Write for Answer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.json.is_some() { Ok(bytes.len()) } else { self.out.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
