//! How terms are written in results and in steps.

use std::fmt::{self, Write};

use zxski_core::{
    Limit,
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Step, Term, View},
};

use crate::error::{Error, Result};

/// How much of a runaway term is shown, in bytes.
const GLIMPSE: usize = 1000;
/// The default limits on the number of steps that are shown, and on their bytes.
pub(crate) const SHOWN_STEPS: u64 = 10_000;
const SHOWN_BYTES: usize = 64 << 20;

/// A row of a menu: a name, which is the value's in JSON too, the value, and a line about it.
pub type Choice<T> = (&'static str, T, &'static str);

/// The ways to write a term.
pub const FORMATS: &[Choice<Format>] = &[
    ("terse", Format::Terse, "S(Kx)(y->y z)"),
    ("full", Format::Full, "((S (K x)) (y->(y z)))"),
    ("calls", Format::Calls, "S(K(x))(y->y(z))"),
    ("lambda", Format::Lambda, "S (K x) (λy.y z)"),
    ("debruijn", Format::DeBruijn, "S (K x) (λ0 z)"),
    ("html", Format::Html, "as terse, escaped, with <var> elements"),
    ("tree", Format::Tree, "an indented outline"),
    ("dot", Format::Dot, "a Graphviz graph that shows sharing"),
];

/// A format, for the terms of one notation and one set of definitions.
#[derive(Clone, Copy)]
pub(crate) struct TermStyle<'a> {
    pub format: Format,
    pub lang: Lang,
    pub env: &'a Env,
}

impl TermStyle<'_> {
    pub fn term(self, term: &Term) -> String {
        self.env.refresh(term).display(self.format).for_lang(self.lang).to_string()
    }

    /// The start of a term that may be too long to read.
    pub fn glimpse(self, term: &Term) -> String {
        struct Clip(String);
        impl Write for Clip {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.push_str(text);
                if self.0.len() > GLIMPSE { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let (mut clip, term) = (Clip(String::new()), self.env.refresh(term));
        if write!(clip, "{}", term.display(self.format).for_lang(self.lang)).is_err() {
            clip.0.truncate(clip.0.floor_char_boundary(GLIMPSE));
            clip.0.push_str(" ...");
        }
        clip.0
    }

    /// A step with its redex between `marks`, or else in square brackets.
    pub fn step(self, step: &Step, marks: Option<&[String; 2]>) -> String {
        let marks = match (self.format, marks) {
            (Format::Html, _) => ["<mark>", "</mark>"],
            (_, Some([open, close])) => [open.as_str(), close],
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

/// Counts the text of the steps that are shown, unless the request has asked for so many.
pub(crate) struct ShownBytes(Option<usize>);

impl ShownBytes {
    pub fn new(max_steps: Option<u64>) -> ShownBytes {
        ShownBytes(max_steps.is_none().then_some(0))
    }

    pub fn add(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.map(|so_far| so_far + bytes);
        if self.0 <= Some(SHOWN_BYTES) {
            return Ok(());
        }
        let message = format!("stopped after showing {} MB of steps", SHOWN_BYTES >> 20);
        Err(Error::at_limit(Limit::Text, message))
    }
}
