//! All that says how a text is evaluated.

use serde::{Deserialize, Serialize};
use zxski_core::{
    notation::{
        Lang,
        ski::{Decoration, Format},
        stream::Io,
    },
    term::{Goal, Order},
};
use zxski_haskell::IntBits;

use crate::{backend::Backend, source::Source, target::On};

/// How a text is evaluated. A setting that does not apply to its [`Method`] is ignored.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The notation. The default is the one that the source's name gives, or else `ski` or `lc`.
    pub lang: Option<Lang>,
    /// How input and output are encoded. With it, a term is a program on streams. The default is the
    /// notation's own.
    pub io: Option<Io>,
    /// The machine. The default depends on the notation: see [`Settings::method`].
    pub on: Option<On>,
    /// The most steps, in place of the default.
    pub max_steps: Option<u64>,
    /// Whether each step is shown.
    pub trace: bool,
    /// Whether a machine's steps are shown with a picture of its cells.
    pub draw: bool,

    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
    /// What `fun` or Haskell is compiled to. The default is code, as far as it fits,
    /// but combinators on `native`, and where each step is shown.
    pub backend: Option<Backend>,
    /// What Haskell's `getArgs` gives, on any machine but a Z80.
    pub arguments: Vec<String>,

    /// The most cells that a machine has.
    pub max_cells: Option<usize>,
    /// Whether a Z80's T-states are counted by routine.
    pub profile: bool,
    /// The size of each pixel, if a picture of a machine's screen is wanted at the end.
    pub screenshot: Option<u8>,
    /// Whether to do without `peak_cells`, which takes a second run as far as the first collection.
    pub skip_peak: bool,
    /// Z80 source files that take the place of the built-in ones of the same names.
    pub runtime: Vec<Source>,

    /// Definitions that a text of terms may use.
    pub definitions: Vec<Source>,
    /// How far the rewriter goes. In `lc` it goes under lambdas, unless it is to stop at the head.
    pub goal: Goal,
    /// Which redex the rewriter contracts next.
    pub order: Order,
    /// The most symbols in the rewriter's term, in place of the default.
    pub max_size: Option<usize>,
    /// How the rewriter writes terms.
    pub format: Option<Format>,
    /// Marks for the rewriter to write terms with, in place of a format.
    pub decoration: Option<Decoration>,
    /// Whether the rewriter's result comes after the definitions that it uses.
    pub declare: bool,
    /// What the rewriter puts before and after the redex of a step, in place of square brackets.
    pub marks: Option<[String; 2]>,
}

/// What does the evaluating.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The text is rewritten as a term.
    Rewriter,
    /// `lam`'s own interpreter runs it.
    Interpreter,
    /// It is compiled to combinators for this machine.
    Machine(On),
}

impl Settings {
    /// How far the rewriter goes with a text in `lang`.
    pub(crate) fn goal_in(&self, lang: Lang) -> Goal {
        if lang == Lang::Lc && self.goal != Goal::WeakHead { Goal::Lambdas } else { self.goal }
    }

    /// How a text in `lang` is evaluated.
    pub fn method(&self, lang: Lang) -> Method {
        match (self.on, lang) {
            (Some(on), _) => Method::Machine(on),
            (None, _) if self.io.is_some() => Method::Machine(On::Native),
            (None, Lang::Ski | Lang::Cl | Lang::Lc) => Method::Rewriter,
            (None, Lang::Lam) => Method::Interpreter,
            (None, _) => Method::Machine(On::Native),
        }
    }
}
