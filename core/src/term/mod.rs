//! Terms: immutable trees of applications and lambdas, whose subterms may be shared.
//!
//! A [`Term`] is a counted pointer, so a clone is cheap. A bound variable is a de Bruijn index,
//! and its lambda keeps the name only for printing. Nothing here recurses on the depth of a term.
//!
//! ```
//! use zxski_core::term::{Combinator, Term, View};
//!
//! let term = Term::from(Combinator::K).apply(Term::var("a")).apply(Term::var("b"));
//! assert_eq!(term.to_string(), "Ka b");
//! assert!(matches!(term.normalize()?.view(), View::Var("a")));
//! # Ok::<(), zxski_core::Error>(())
//! ```

pub(crate) mod abstraction;
mod combinator;
mod limits;
pub(crate) mod normal;
pub mod prelude;
mod redex;
pub(crate) mod rewrite;
pub(crate) mod walk;

use std::{fmt, mem, sync::Arc};

pub use abstraction::to_combinators;
pub use combinator::Combinator;
pub use limits::Limits;
pub use rewrite::{Goal, Order, Rewriter, Step};
pub use walk::Layer;

/// A term of the lambda calculus, with combinators, numerals and names.
///
/// `==` holds between terms that differ only in the names of bound variables, and in whether
/// defined names are folded. It reduces nothing.
///
/// ```
/// use zxski_core::term::Term;
///
/// assert_eq!("x->y->x".parse::<Term>()?, "λa b.a".parse()?);
/// assert_ne!("x->y->x".parse::<Term>()?, "K".parse()?);
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Arc<Node>);

struct Node {
    kind: Kind,
    /// Leaves and lambdas, counted as in a tree, and saturating.
    size: u32,
    /// One more than the highest index that no lambda of this term binds; 0 if there is none.
    loose: u32,
}

enum Kind {
    App(Term, Term),
    Lambda(Arc<str>, Term),
    Bound(u32),
    Var(Arc<str>),
    Numeral(u64),
    Combinator(Combinator),
    Name(Box<Definition>),
    Native(Box<Native>),
}

struct Definition {
    name: String,
    body: Term,
    /// How many arguments the name waits for before it unfolds.
    arity: u32,
    /// Whether the body is `Y` of a lambda whose variable is the name itself. The rewriter then
    /// puts the name there, and never shows the `Y`.
    is_recursive: bool,
    /// Whether the name takes all of its arguments in one step, as a combinator does.
    is_atomic: bool,
}

type Rule = dyn Fn(&[Term]) -> Term + Send + Sync;

struct Native {
    name: String,
    arity: u32,
    rule: Box<Rule>,
}

/// The top of a term.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// A function and its argument.
    App(&'a Term, &'a Term),
    /// The name that a lambda's variable was given, and its body.
    Lambda(&'a str, &'a Term),
    /// The variable of an enclosing lambda; the nearest is 0.
    Bound(u32),
    /// A free variable.
    Var(&'a str),
    /// A Church numeral.
    Numeral(u64),
    /// A built-in combinator.
    Combinator(Combinator),
    /// A defined name, and what it stands for. Those of the prelude start with `$`.
    Name(&'a str, &'a Term),
    /// The name of a combinator made by [`Term::native`].
    Native(&'a str),
}

impl Term {
    fn leaf(kind: Kind) -> Term {
        Term(Arc::new(Node { kind, size: 1, loose: 0 }))
    }

    /// A free variable.
    pub fn var(name: &str) -> Term {
        Term::leaf(Kind::Var(name.into()))
    }

    /// A Church numeral.
    pub fn numeral(value: u64) -> Term {
        Term::leaf(Kind::Numeral(value))
    }

    /// This term applied to `argument`.
    #[must_use]
    pub fn apply(self, argument: Term) -> Term {
        let size = self.0.size.saturating_add(argument.0.size);
        let loose = self.0.loose.max(argument.0.loose);
        Term(Arc::new(Node { kind: Kind::App(self, argument), size, loose }))
    }

    /// The lambda that binds the free variable `name` in `body`. It walks the whole body.
    pub fn lambda(name: &str, body: &Term) -> Term {
        let body = body.replace_at(|term, depth| match term.view() {
            View::Var(var) if var == name => Some(Term::bound(depth)),
            View::Bound(index) if index >= depth => Some(Term::bound(index + 1)),
            _ => None,
        });
        Term::binder(name.into(), body)
    }

    /// A combinator whose rule is a Rust function, called with `arity` arguments, unreduced.
    ///
    /// ```
    /// use zxski_core::{notation::{Lang, ski::Env}, term::Term};
    ///
    /// let pair = Term::native("V", 3, |args| {
    ///     args[2].clone().apply(args[0].clone()).apply(args[1].clone())
    /// });
    /// let mut env = Env::default();
    /// env.define("V", pair);
    /// assert_eq!(env.parse("V a b f", Lang::Ski)?.normalize()?.to_string(), "f a b");
    /// # Ok::<(), zxski_core::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If `arity` is 0.
    pub fn native(
        name: &str,
        arity: u32,
        rule: impl Fn(&[Term]) -> Term + Send + Sync + 'static,
    ) -> Term {
        assert!(arity > 0, "a combinator takes at least one argument");
        let native = Native { name: name.into(), arity, rule: Box::new(rule) };
        Term::leaf(Kind::Native(Box::new(native)))
    }

    /// The variable of the lambda that is `index` lambdas further out than the nearest.
    pub(crate) fn bound(index: u32) -> Term {
        Term(Arc::new(Node { kind: Kind::Bound(index), size: 1, loose: index + 1 }))
    }

    /// The lambda that binds index 0 in `body`.
    pub(crate) fn binder(name: Arc<str>, body: Term) -> Term {
        let (size, loose) = (body.0.size.saturating_add(1), body.0.loose.saturating_sub(1));
        Term(Arc::new(Node { kind: Kind::Lambda(name, body), size, loose }))
    }

    /// A name for `body`, which stays folded until it has the arguments to do something.
    pub(crate) fn named(name: &str, body: Term) -> Term {
        let arity = match body.view() {
            View::App(..) => normal::arity(&body).unwrap_or(0),
            _ => body.arity(),
        };
        Term::waiting(name, body, arity)
    }

    /// As `named`, but a name for an application does not wait.
    pub(crate) fn eager(name: &str, body: Term) -> Term {
        let arity = body.arity();
        Term::waiting(name, body, arity)
    }

    fn waiting(name: &str, body: Term, arity: u32) -> Term {
        let name = name.into();
        Definition { name, body, arity, is_recursive: false, is_atomic: false }.into()
    }

    /// A name for `body`, in which the index that no lambda binds is the name itself.
    pub(crate) fn recursive(name: &str, body: Term) -> Term {
        Definition::recursive(name, body).into()
    }

    /// As `recursive`, for a nest of lambdas that is to act as one combinator.
    pub(crate) fn atomic(name: &str, body: Term) -> Term {
        let nest = std::iter::successors(Some(&body), |term| match term.view() {
            View::Lambda(_, body) => Some(body),
            _ => None,
        });
        let arity = nest.count() as u32 - 1;
        Definition { arity, is_atomic: true, ..Definition::recursive(name, body) }.into()
    }

    /// Whether this is a name that was made by `atomic`.
    pub(crate) fn is_atomic(&self) -> bool {
        matches!(&self.0.kind, Kind::Name(definition) if definition.is_atomic)
    }

    /// What a name stands for, with the name itself wherever it uses itself.
    pub(crate) fn opened(&self) -> Option<Term> {
        let Kind::Name(definition) = &self.0.kind else { return None };
        if definition.is_recursive
            && let View::App(_, function) = definition.body.view()
            && let View::Lambda(_, body) = function.view()
        {
            return Some(body.replace_at(|part, depth| match part.view() {
                _ if part.loose() <= depth => Some(part.clone()),
                View::Bound(_) => Some(self.clone()),
                _ => None,
            }));
        }
        Some(definition.body.clone())
    }

    /// How many arguments make this term a redex; 0 for a variable or an application.
    pub(crate) fn arity(&self) -> u32 {
        match &self.0.kind {
            Kind::Lambda(..) => 1,
            Kind::Numeral(_) => 2,
            Kind::Combinator(combinator) => combinator.arity(),
            Kind::Name(definition) => definition.arity,
            Kind::Native(native) => native.arity,
            Kind::App(..) | Kind::Bound(_) | Kind::Var(_) => 0,
        }
    }

    /// The top of the term.
    pub fn view(&self) -> View<'_> {
        match &self.0.kind {
            Kind::App(function, argument) => View::App(function, argument),
            Kind::Lambda(name, body) => View::Lambda(name, body),
            Kind::Bound(index) => View::Bound(*index),
            Kind::Var(name) => View::Var(name),
            Kind::Numeral(value) => View::Numeral(*value),
            Kind::Combinator(combinator) => View::Combinator(*combinator),
            Kind::Name(definition) => View::Name(&definition.name, &definition.body),
            Kind::Native(native) => View::Native(&native.name),
        }
    }

    /// The number of leaves and lambdas when the term is written out, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// The same for a term and its clones, and different for any other term that is alive.
    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The name of a free variable, a combinator or a definition.
    pub(crate) fn name(&self) -> Option<&str> {
        match self.view() {
            View::Var(name) | View::Name(name, _) | View::Native(name) => Some(name),
            View::Combinator(combinator) => Some(combinator.name()),
            _ => None,
        }
    }

    pub(crate) fn is_prelude(&self) -> bool {
        matches!(self.view(), View::Name(name, _) if name.starts_with('$'))
    }

    /// How many lambdas must enclose this term to bind all of its indices.
    pub(crate) fn loose(&self) -> u32 {
        self.0.loose
    }

    /// Whether a walk could come to this node twice.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

impl Definition {
    fn recursive(name: &str, body: Term) -> Definition {
        // Any other body could unfold for ever without taking a step.
        let is_function = matches!(body.view(), View::Lambda(..));
        let (arity, is_recursive) = (body.arity(), is_function && body.loose() > 0);
        let body = match body.loose() {
            0 => body,
            _ => Term::from(Combinator::Y).apply(Term::binder(name.into(), body)),
        };
        Definition { name: name.into(), body, arity, is_recursive, is_atomic: false }
    }
}

impl From<Definition> for Term {
    fn from(definition: Definition) -> Term {
        Term::leaf(Kind::Name(Box::new(definition)))
    }
}

impl From<Combinator> for Term {
    fn from(combinator: Combinator) -> Term {
        Term::leaf(Kind::Combinator(combinator))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Drop for Node {
    /// Empties each node that this one alone keeps alive, so that its own drop has nothing to do.
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        let mut next = Some(self.take());
        while let Some(kind) = next.take().or_else(|| orphans.pop()) {
            let children = match kind {
                Kind::App(function, argument) => [Some(function), Some(argument)],
                Kind::Lambda(_, body) => [Some(body), None],
                Kind::Name(definition) => [Some(definition.body), None],
                _ => continue,
            };
            for mut node in children.into_iter().flatten().filter_map(|t| Arc::into_inner(t.0)) {
                orphans.extend(next.replace(node.take()));
            }
        }
    }
}

impl Node {
    fn take(&mut self) -> Kind {
        mem::replace(&mut self.kind, Kind::Bound(0))
    }
}
