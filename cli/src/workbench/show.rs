//! How the workbench's commands write terms.

use std::{
    fmt::{self, Write as _},
    io::{self, BufWriter, IsTerminal, StdoutLock},
};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use zxski_core::{
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Step, Term},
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

pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::new(io::stdout().lock())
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
        let zxski_core::term::View::App(term, redex) = pair.view() else {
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
