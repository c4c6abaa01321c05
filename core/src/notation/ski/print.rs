//! Writes a term on one line. The formats that take several are in `diagram`.

use std::fmt::{self, Write};

use super::{diagram, names::Names};
use crate::{
    Span,
    notation::Lang,
    term::{Term, View},
};

/// A way to write a term. The first four read back as the same term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// With few spaces and brackets: `S(Kx)(y->y z)`.
    #[default]
    Terse,
    /// With brackets around every application and lambda: `((S (K x)) (y->(y z)))`.
    Full,
    /// With brackets around every argument: `S(K(x))(y->y(z))`.
    Calls,
    /// As in a book: `S (K x) (λy.y z)`.
    Lambda,
    /// With indices from 0 for bound variables: `S (K x) (λ0 z)`.
    DeBruijn,
    /// As `Terse`, escaped, with each variable in a `<var>` element.
    Html,
    /// An outline, with the arguments of each head indented beneath it.
    Tree,
    /// A Graphviz graph, in which equal subterms are one node.
    Dot,
}

/// A term and how to write it; `Display` does the writing.
///
/// ```
/// use zxski_core::{notation::ski::Format, term::Term};
///
/// let term: Term = "S (K x) (y->y z)".parse()?;
/// assert_eq!(term.to_string(), "S(Kx)(y->y z)");
/// assert_eq!(term.display(Format::Lambda).to_string(), "S (K x) (λy.y z)");
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    term: &'a Term,
    format: Format,
    lang: Lang,
    /// The part to mark, or with none every part, and the marks.
    mark: Option<(Option<&'a Term>, [&'a str; 2])>,
}

impl Term {
    /// The term, to be written in `format`.
    pub fn display(&self, format: Format) -> Printer<'_> {
        Printer { term: self, format, lang: Lang::Ski, mark: None }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Format::Terse).fmt(f)
    }
}

impl<'a> Printer<'a> {
    /// Gives bound variables names that `lang` can read.
    #[must_use]
    pub fn for_lang(self, lang: Lang) -> Self {
        Printer { lang, ..self }
    }

    /// Writes the two `marks` around `part`, which is found by its [`id`](Term::id). The formats
    /// that take several lines leave it unmarked.
    #[must_use]
    pub fn marking(self, part: &'a Term, marks: [&'a str; 2]) -> Self {
        Printer { mark: Some((Some(part), marks)), ..self }
    }

    /// The text, and where in it each of the term's [`subterms`](Term::subterms) stands, inside
    /// its brackets. The formats that take several lines give no spans.
    ///
    /// ```
    /// use zxski_core::{notation::ski::Format, term::Term};
    ///
    /// let (text, spans) = "K (f x)".parse::<Term>()?.display(Format::Terse).spans();
    /// let parts: Vec<&str> = spans.into_iter().map(|span| &text[span]).collect();
    /// assert_eq!(parts, ["K(f x)", "K", "f x", "f", "x"]);
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    pub fn spans(self) -> (String, Vec<Span>) {
        // Unicode keeps these two for use inside a program, and no notation reads them.
        let marked = Printer { mark: Some((None, ["\u{fdd0}", "\u{fdd1}"])), ..self }.to_string();
        let (mut text, mut spans, mut open) = (String::new(), Vec::<Span>::new(), Vec::new());
        for character in marked.chars() {
            match character {
                '\u{fdd0}' => {
                    open.push(spans.len());
                    spans.push(text.len()..text.len());
                }
                '\u{fdd1}' => open.pop().into_iter().for_each(|part| spans[part].end = text.len()),
                _ => text.push(character),
            }
        }
        (text, spans)
    }
}

/// Where a subterm stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Alone,
    Function,
    Argument,
}

enum Task<'a> {
    Term(&'a Term, Place),
    Close,
    Unmark(&'a str),
}

/// What was written last, which decides whether `Terse` needs a space.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Bracket,
    /// A capital or `+`.
    Capital,
    Word,
    Other,
}

impl Edge {
    fn of(name: &str) -> Edge {
        match name.as_bytes() {
            [b'A'..=b'Z' | b'+'] => Edge::Capital,
            [b'a'..=b'z', ..] => Edge::Word,
            _ => Edge::Other,
        }
    }

    fn touches(self, next: Edge) -> bool {
        use Edge::*;
        matches!(
            (self, next),
            (Bracket, _) | (_, Bracket) | (Capital, Word) | (Capital | Word, Capital)
        )
    }
}

impl fmt::Display for Printer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = self.format;
        if format == Format::Dot {
            return diagram::dot(self.term, out);
        }
        let mut names = Names::new(self.term, self.lang);
        if format == Format::Tree {
            return diagram::tree(self.term, &mut names, out);
        }
        let mut tasks = vec![Task::Term(self.term, Place::Alone)];
        let mut last = Edge::Bracket;
        while let Some(task) = tasks.pop() {
            let (term, place) = match task {
                Task::Term(term, place) => (term, place),
                Task::Close => {
                    last = Edge::Bracket;
                    out.write_char(')')?;
                    continue;
                }
                Task::Unmark(mark) => {
                    out.write_str(mark)?;
                    continue;
                }
            };
            let view = term.view();
            let bracketed = match view {
                View::App(..) => place == Place::Argument || format == Format::Full,
                View::Lambda(..) => place != Place::Alone || format == Format::Full,
                _ => place == Place::Argument && format == Format::Calls,
            };
            let name = match view {
                View::App(..) => "".into(),
                _ => names.visit(term),
            };
            let edge = if bracketed { Edge::Bracket } else { Edge::of(&name) };
            let tight = matches!(format, Format::Terse | Format::Html | Format::Calls);
            // In `lc` a capital is no name by itself, so only a bracket parts two names.
            let parts = self.lang != Lang::Lc || last == Edge::Bracket || bracketed;
            if place == Place::Argument && !(tight && parts && last.touches(edge)) {
                out.write_char(' ')?;
            }
            last = edge;
            if bracketed {
                out.write_char('(')?;
                tasks.push(Task::Close);
            }
            if let Some((part, [open, close])) = self.mark
                && part.is_none_or(|part| part.id() == term.id())
            {
                out.write_str(open)?;
                tasks.push(Task::Unmark(close));
            }
            match view {
                View::App(function, argument) => {
                    tasks.push(Task::Term(argument, Place::Argument));
                    tasks.push(Task::Term(function, Place::Function));
                }
                View::Lambda(_, body) => tasks.push(Task::Term(body, Place::Alone)),
                _ => {}
            }
            symbol(view, &name, format, out)?;
        }
        Ok(())
    }
}

/// Writes a leaf, or the start of a lambda.
fn symbol(view: View, name: &str, format: Format, out: &mut fmt::Formatter) -> fmt::Result {
    let escaped = || html_escape::encode_quoted_attribute(name);
    match (view, format) {
        (View::Lambda(..), Format::DeBruijn) => out.write_char('λ'),
        (View::Lambda(..), Format::Lambda) => write!(out, "λ{name}."),
        (View::Lambda(..), Format::Html) => write!(out, "<var>{}</var>-&gt;", escaped()),
        (View::Lambda(..), _) => write!(out, "{name}->"),
        (View::Bound(index), Format::DeBruijn) => write!(out, "{index}"),
        (View::Numeral(_), Format::DeBruijn) => write!(out, "#{name}"),
        (View::Bound(_) | View::Var(_), Format::Html) => write!(out, "<var>{}</var>", escaped()),
        (_, Format::Html) => out.write_str(&escaped()),
        _ => out.write_str(name),
    }
}
