//! The words of type errors.

use super::{
    checker::{Checker, Expected, Reason, Wanted},
    store::{Clash, Node, Type},
};
use crate::{
    error::{Problem, Span, count},
    names::tree::{Expr, TypeId},
};

/// The longest piece of source that a message quotes.
const LONGEST_QUOTE: usize = 40;

fn ordinal(index: usize) -> String {
    match ["first", "second", "third", "fourth", "fifth"].get(index) {
        Some(word) => format!("the {word} argument"),
        None => format!("argument {}", index + 1),
    }
}

impl Checker<'_> {
    fn source(&self, span: Span) -> &str {
        self.entities.module(span).text.get(span.range()).unwrap_or_default()
    }

    /// The source at `span` in backquotes, or `otherwise` if it is long.
    fn quote(&self, span: Span, otherwise: &str) -> String {
        match self.source(span) {
            text if text.is_empty() || text.len() > LONGEST_QUOTE || text.contains('\n') => {
                otherwise.to_owned()
            }
            text => format!("`{text}`"),
        }
    }

    fn head_name(&self, ty: Type) -> Option<&str> {
        self.entities.library_name(self.store.head(ty)?)
    }

    fn why(&self, reason: Reason) -> Option<String> {
        Some(match reason {
            Reason::Context => return None,
            Reason::Argument(function, index) => {
                format!("this is {} of {}", ordinal(index), self.quote(function, "a function"))
            }
            Reason::Signature(name) => {
                format!(
                    "the expected type comes from the signature of {}",
                    self.quote(name, "this")
                )
            }
            Reason::Condition => "a condition must be a `Bool`".into(),
            Reason::Statement => {
                "the statements of a `do` are actions of one monad; `let` names a plain value"
                    .into()
            }
            Reason::Generator => "a generator draws from a list".into(),
            Reason::Item => "all the items of a list have one type".into(),
            Reason::Branch => "all the branches have one type".into(),
            Reason::Pattern => "a pattern has the type of the value that it matches".into(),
            Reason::Main => "`main` must be an action, such as `print 42`".into(),
        })
    }

    /// A guess at the slip behind a mismatch.
    fn likely_slip(&self, found: Type, expected: Type) -> Option<&'static str> {
        let is_text = |ty| matches!(self.store.spine(ty), (Node::Constructor(TypeId::LIST), item) if item.first().is_some_and(|&item| self.head_name(item) == Some("Char")));
        Some(match (self.head_name(found), self.head_name(expected)) {
            (a, b) if a == b => return None,
            (Some("->"), _) => "this is a function: is an argument missing?",
            (Some("IO"), _) => "this is an action: take its result with `<-` in a `do` block",
            (_, Some("IO")) => "`return` makes an action of a value, and `print` shows one",
            (Some("Int" | "Integer"), Some("Int" | "Integer")) => {
                "`fromIntegral` converts between whole numbers"
            }
            (Some("Int" | "Integer"), _) if is_text(expected) => {
                "`show` makes a string of a number"
            }
            (Some("Char"), _) if is_text(expected) => {
                "a string goes in double quotes; `[c]` is one of a character"
            }
            _ => return None,
        })
    }

    pub(super) fn mismatch(
        &self,
        found: Type,
        expected: Expected,
        clash: Clash,
        span: Span,
    ) -> Box<Problem> {
        let mut printer = self.printer(&[expected.ty, found]);
        let (wanted, got) = (printer.ty(expected.ty), printer.ty(found));
        let is_rigid = |ty: &Type| matches!(self.store.view(*ty).1, Node::Rigid { .. });
        let detail = match clash {
            Clash::Infinite(unknown, whole) => Some(format!(
                "`{}` would have to be `{}`, which never ends",
                printer.ty(unknown),
                printer.ty(whole)
            )),
            Clash::Escape(variable) => Some(format!(
                "`{}` means any type, but here it depends on something outside its signature",
                printer.ty(variable)
            )),
            Clash::Different(a, b) => match [a, b].into_iter().find(is_rigid) {
                Some(variable) => Some(format!(
                    "`{}` is in a signature, and must stand for any type",
                    printer.ty(variable)
                )),
                None => self.likely_slip(found, expected.ty).map(str::to_owned).or_else(|| {
                    let (a, b) = (printer.ty(a), printer.ty(b));
                    (a != wanted && b != got).then(|| format!("they differ in `{a}` and `{b}`"))
                }),
            },
        };
        let mut problem = Problem::typing(format!("expected `{wanted}`, found `{got}`"), span);
        let advice: Vec<_> = self.why(expected.reason).into_iter().chain(detail).collect();
        problem.help = (!advice.is_empty()).then(|| advice.join("\n"));
        problem
    }

    pub(super) fn not_a_function(
        &self,
        function: &Expr,
        ty: Type,
        taken: usize,
        given: usize,
    ) -> Box<Problem> {
        let (name, taken) = (self.quote(function.span, "this"), count(taken, "argument"));
        Problem::typing(format!("{name} takes {taken}, but is given {given}"), function.span).help(
            format!(
                "its type is `{}`; are parentheses or an operator missing?",
                self.printer(&[ty]).ty(ty)
            ),
        )
    }

    pub(super) fn too_many_patterns(
        &self,
        expected: Expected,
        taken: usize,
        arity: usize,
        span: Span,
    ) -> Box<Problem> {
        let (ty, arity) = (self.printer(&[expected.ty]).ty(expected.ty), count(arity, "argument"));
        let takes = if taken == 0 { String::new() } else { format!(", which takes {taken}") };
        let mut problem =
            Problem::typing(format!("expected `{ty}`{takes}, found a function of {arity}"), span);
        problem.help = self.why(expected.reason);
        problem
    }

    /// The error for a constraint that nothing meets.
    pub(super) fn unmet(&self, Wanted { predicate, span, .. }: Wanted) -> Box<Problem> {
        let mut printer = self.printer(&[predicate.ty]);
        let (constraint, ty) = (printer.predicate(predicate), printer.ty(predicate.ty));
        let class = self.entities.library_name(predicate.class);
        let is_number =
            self.source(span).trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let message = match class {
            Some("Num") if is_number => format!("expected `{ty}`, found a number"),
            _ => format!(
                "there is no instance `{constraint}`, which {} needs",
                self.quote(span, "this")
            ),
        };
        let problem = Problem::typing(message, span);
        let is_declared_here = |id| self.entities.library_name(id).is_none();
        match (self.store.spine(predicate.ty).0, class) {
            (Node::Rigid { .. }, _) => {
                problem.help(format!("add `{constraint} =>` to the signature or the instance"))
            }
            (Node::Constructor(TypeId::ARROW), _) => {
                problem.help("that type is a function's: is an argument missing, or one too many?")
            }
            (
                Node::Constructor(id),
                Some(class @ ("Eq" | "Ord" | "Show" | "Read" | "Enum" | "Bounded" | "Ix")),
            ) if is_declared_here(id) => problem.help(format!(
                "add `deriving {class}` to `{}`, or write the instance",
                self.entities[id].name
            )),
            (_, Some("Fractional")) => problem.help("`div` divides whole numbers"),
            (_, Some("MonadFail")) => {
                problem.help("this pattern can fail; match it with `case` or `let` instead")
            }
            _ => problem,
        }
    }

    pub(super) fn ambiguous(&self, unknown: Type, constraints: &[Wanted]) -> Box<Problem> {
        let mut printer = self.printer(&[]);
        let (name, mut needs) = (printer.ty(unknown), Vec::new());
        for wanted in constraints {
            let need = format!("`{}`", printer.predicate(wanted.predicate));
            if !needs.contains(&need) {
                needs.push(need);
            }
        }
        let span = constraints[0].span;
        let message =
            format!("the type `{name}` that {} is used at is ambiguous", self.quote(span, "this"));
        Problem::typing(message, span).help(format!(
            "it needs {}; say which type you mean, as in `(x :: Int)`",
            needs.join(" and ")
        ))
    }

    pub(super) fn overlapping(&self, wanted: Wanted) -> Box<Problem> {
        let constraint = self.printer(&[wanted.predicate.ty]).predicate(wanted.predicate);
        Problem::typing(format!("more than one instance fits `{constraint}`"), wanted.span)
    }
}
