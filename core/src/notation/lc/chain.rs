//! Chains of reductions in Elsa's form: the steps that one may claim, and how they are written.

use std::{fmt, str::FromStr};

use crate::{Error, ErrorKind, Result, Span, term::Term};

/// A term, and steps that are said to lead from it to others.
#[derive(Clone, Debug)]
pub struct Chain {
    pub(crate) name: String,
    /// Whether the last term must be in normal form, as `eval` asks and `conf` does not.
    pub(crate) must_finish: bool,
    pub(crate) terms: Vec<(Term, Span)>,
    pub(crate) links: Vec<(Link, Span)>,
}

impl Chain {
    /// The name after `eval` or `conf`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.links.len()
    }

    /// The last term.
    pub fn end(&self) -> &Term {
        &self.terms[self.links.len()].0
    }
}

/// How one term is said to come from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Alpha,
    Beta,
    Eta,
    Definitions,
    NormalOrder,
    ApplicativeOrder,
    /// Any number of β-reductions, in any order.
    Many,
    ManyNormal,
    ManyApplicative,
    Normalises,
}

/// A form that a step may claim its result to be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// No redex anywhere.
    Strong,
    /// No redex outside a lambda.
    Weak,
    /// No redex at the head, under the outer lambdas.
    Head,
}

/// Each relation with its sign, and what it claims.
const RELATIONS: [(Relation, &str, &str); 10] = [
    (Relation::Alpha, "a", "a renaming of bound variables"),
    (Relation::Beta, "b", "one β-reduction"),
    (Relation::Eta, "e", "one η-reduction"),
    (Relation::Definitions, "d", "an unfolding or folding of definitions"),
    (Relation::NormalOrder, "n", "one β-reduction in normal order"),
    (Relation::ApplicativeOrder, "p", "one β-reduction in applicative order"),
    (Relation::Many, "*", "a series of reductions"),
    (Relation::ManyNormal, "n*", "a series of reductions in normal order"),
    (Relation::ManyApplicative, "p*", "a series of reductions in applicative order"),
    (Relation::Normalises, "~", "a reduction to normal form"),
];

const FORMS: [(Form, &str, &str); 3] = [
    (Form::Strong, "s", "normal form"),
    (Form::Weak, "w", "weak normal form"),
    (Form::Head, "h", "head normal form"),
];

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(RELATIONS[*self as usize].2)
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMS[*self as usize].2)
    }
}

/// A step of a chain: `=b>`, `=n*:w>` or `<b=`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) relation: Relation,
    pub(crate) form: Option<Form>,
    /// Whether it leads from the term after it to the term before.
    pub(crate) is_backward: bool,
}

impl Link {
    /// The length of what looks like a step at the start of `text`.
    pub fn length(text: &str) -> Option<usize> {
        let close = match text.as_bytes().first()? {
            b'=' => b'>',
            b'<' => b'=',
            _ => return None,
        };
        let is_sign = |byte: &u8| byte.is_ascii_alphabetic() || b"*~:".contains(byte);
        let signs = text.bytes().skip(1).take(4).take_while(is_sign).count();
        (signs > 0 && text.as_bytes().get(1 + signs) == Some(&close)).then_some(signs + 2)
    }
}

impl FromStr for Link {
    type Err = Error;

    fn from_str(text: &str) -> Result<Link> {
        let unknown = || {
            let known: Vec<String> = RELATIONS.iter().map(|row| format!("={}>", row.1)).collect();
            let help = format!(
                "the steps are {}; `:s`, `:w` or `:h` may come before the `>`",
                known.join(" ")
            );
            Error::new(ErrorKind::Syntax, format!("`{text}` is not a step")).with_help(help)
        };
        let inner = text.get(1..text.len().saturating_sub(1)).ok_or_else(unknown)?;
        let (sign, form) = match inner.split_once(':') {
            Some((sign, form)) => {
                (sign, Some(FORMS.iter().find(|row| row.1 == form).ok_or_else(unknown)?.0))
            }
            None => (inner, None),
        };
        let relation = RELATIONS.iter().find(|row| row.1 == sign).ok_or_else(unknown)?.0;
        Ok(Link { relation, form, is_backward: text.starts_with('<') })
    }
}
