//! A term as text, with the place and the kind of each of its parts.

use serde::{Deserialize, Serialize};
use zxski_core::{
    notation::{Lang, ski::Format},
    term::{Term, View},
};

use crate::style::start_of;

/// The most symbols in a term whose parts are listed.
pub(super) const OUTLINED_SIZE: usize = 400;

/// What a subterm is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PartKind {
    /// Its function and then its argument follow it in the list.
    Application,
    /// Its body follows it.
    Lambda,
    /// The variable of a lambda.
    Bound,
    /// A free variable.
    Free,
    /// A numeral or a number.
    Numeral,
    /// A built-in combinator.
    Combinator,
    /// A defined name.
    Name,
}

/// A subterm. Its place leaves out its brackets, and counts UTF-16 units, as a web page does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// What it is.
    pub kind: PartKind,
    /// Where it starts.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
    /// Whether [`Stepper::choose`](crate::stepper::Stepper::choose) can contract it.
    pub redex: bool,
}

/// A term as text, with its parts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// The term.
    pub text: String,
    /// Its subterms, leftmost and outermost first. A long term has none.
    pub parts: Vec<Part>,
    /// The index of the part that is contracted next.
    pub next: Option<usize>,
    /// Whether the text is only the start of the term.
    pub is_cut: bool,
}

impl Outline {
    /// The most bytes of a text that has no parts.
    pub(super) const PLAIN_BYTES: usize = 20_000;

    /// Text whose parts are not known.
    pub fn plain(text: &str) -> Outline {
        let kept = &text[..text.floor_char_boundary(Outline::PLAIN_BYTES)];
        Outline { text: kept.into(), is_cut: kept.len() < text.len(), ..Outline::default() }
    }

    /// The outline of `term`, whose part at `next` is contracted next.
    pub(super) fn of(term: &Term, next: Option<usize>, format: Format, lang: Lang) -> Outline {
        let printer = term.display(format).for_lang(lang);
        if term.size() > OUTLINED_SIZE {
            return Outline::plain(&start_of(printer, Outline::PLAIN_BYTES));
        }
        let ((text, spans), redexes) = (printer.spans(), term.redexes());
        let units = |at: usize| text[..at].encode_utf16().count();
        let parts = term.subterms().zip(spans).enumerate().map(|(place, (part, span))| Part {
            kind: match part.view() {
                View::App(..) => PartKind::Application,
                View::Lambda(..) => PartKind::Lambda,
                View::Bound(_) => PartKind::Bound,
                View::Var(_) => PartKind::Free,
                View::Numeral(_) => PartKind::Numeral,
                View::Combinator(_) => PartKind::Combinator,
                _ => PartKind::Name,
            },
            from: units(span.start),
            to: units(span.end),
            redex: redexes.contains(&place) || next == Some(place),
        });
        Outline { parts: parts.collect(), text, next, is_cut: false }
    }
}
