//! How terms are written in results and in steps.

use std::fmt::{self, Write};

use zxski_core::{
    Limit,
    notation::{
        Lang,
        ski::{Decoration, Env, Format},
        stream::Io,
    },
    term::{Order, Step, Term, View},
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

/// The orders in which the rewriter can work.
pub const ORDERS: &[Choice<Order>] = &[
    ("normal", Order::Normal, "the leftmost outermost redex first"),
    ("applicative", Order::Applicative, "the leftmost innermost, in the bodies of lambdas too"),
    ("name", Order::Name, "call by name: only the redex at the head"),
    ("value", Order::Value, "call by value: arguments first, and nothing in a lambda"),
];

/// A format, for the terms of one notation and one set of definitions.
#[derive(Clone, Copy)]
pub(crate) struct TermStyle<'a> {
    pub format: Format,
    pub lang: Lang,
    pub env: &'a Env,
    /// Marks that take the place of the format.
    decoration: Option<&'a Decoration>,
    /// Whether a result comes after the definitions that it uses.
    declares: bool,
}

impl<'a> TermStyle<'a> {
    /// With no `format`, terms are written as `lang` usually is.
    pub fn new(format: Option<Format>, lang: Lang, env: &'a Env) -> Self {
        let usual = if lang == Lang::Lc { Format::Lambda } else { Format::Terse };
        TermStyle { format: format.unwrap_or(usual), lang, env, decoration: None, declares: false }
    }

    pub fn with(self, decoration: Option<&'a Decoration>, declares: bool) -> Self {
        TermStyle { decoration, declares, ..self }
    }

    fn write(self, term: &Term, out: &mut impl Write) -> fmt::Result {
        match self.decoration {
            Some(decoration) => write!(out, "{}", decoration.display(term, self.lang)),
            None => write!(out, "{}", term.display(self.format).for_lang(self.lang)),
        }
    }

    pub fn term(self, term: &Term) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = self.write(&self.env.refresh(term), &mut text);
        text
    }

    /// A term, after the definitions that it uses if those are asked for.
    pub fn result(self, term: &Term) -> String {
        if !self.declares {
            return self.term(term);
        }
        let (term, mut statements) =
            self.declarations(term, if self.lang == Lang::Lc { " = " } else { "=" });
        statements.push(self.term(&term));
        statements.join("; ")
    }

    /// The term with only current definitions left folded, and the text of each that it needs.
    pub fn declarations(self, term: &Term, equals: &str) -> (Term, Vec<String>) {
        let (term, used) = self.env.declare(term);
        let statements = used.iter().map(|used| {
            let keyword = if used.is_atomic && self.lang != Lang::Lc { "@atomic " } else { "" };
            format!("{keyword}{}{equals}{}", used.name, self.term(&used.body))
        });
        (term, statements.collect())
    }

    /// The start of a term that may be too long to read.
    pub fn glimpse(self, term: &Term) -> String {
        let term = self.env.refresh(term);
        let mut text = start_of(fmt::from_fn(|out| self.write(&term, out)), GLIMPSE);
        if text.len() > GLIMPSE {
            text.truncate(text.floor_char_boundary(GLIMPSE));
            text.push_str(" ...");
        }
        text
    }

    /// A step with its redex between `marks`, or else in square brackets.
    pub fn step(self, step: &Step, marks: Option<&[String; 2]>) -> String {
        if self.decoration.is_some() {
            return self.term(&step.term);
        }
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

/// The encodings of a program's input and output.
pub const ENCODINGS: &[Choice<Io>] = &[
    ("bits", Io::Bits, "the digits 0 and 1, as in blc"),
    ("bytes", Io::Bytes, "lists of eight bits, as in blc8"),
    ("church", Io::Church, "Church numerals, as in lazy"),
];

/// What `text` writes, until that is more than `bytes` long.
pub(crate) fn start_of(text: impl fmt::Display, bytes: usize) -> String {
    struct Clip(String, usize);
    impl Write for Clip {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.push_str(text);
            if self.0.len() > self.1 { Err(fmt::Error) } else { Ok(()) }
        }
    }
    let mut clip = Clip(String::new(), bytes);
    _ = write!(clip, "{text}");
    clip.0
}
