//! A lambda term in an arena, which takes a third of the memory of a [`Term`] and notes how often
//! each variable is used.

use std::{cell::RefCell, ops::Index};

use crate::{
    Error, ErrorKind, Result,
    term::{Combinator, Layer, Limits, Term, View, walk::Visit},
};

/// The most applications, lambdas and variables in a tree.
const MAX_PARTS: usize = 16_000_000;
/// The most parts that a [small](Tree::is_small) term has.
const SMALL: u8 = 16;

/// A term in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Apply(Id, Id),
    /// `repeats` says that the body uses the variable more than once.
    Lambda {
        body: Id,
        repeats: bool,
    },
    /// The variable of an enclosing lambda; the nearest is 0.
    Bound(u32),
    Combinator(Combinator),
    /// A numeral or a free variable, by its index in [`Tree::leaves`].
    Leaf(u32),
    /// A closed term that may stand in several places.
    Shared(Id),
}

struct Part {
    form: Form,
    /// How many lambdas must enclose it to bind all of its variables.
    loose: u32,
    /// Its size, or `u8::MAX` if it is that large or may repeat a variable.
    weight: u8,
}

/// Terms, each of which comes after its parts.
pub(crate) struct Tree {
    parts: Vec<Part>,
    leaves: Vec<Term>,
    /// How often the variable of each open lambda has been used so far, outermost first.
    uses: Vec<u8>,
}

impl Default for Tree {
    fn default() -> Tree {
        let part = |combinator| {
            use Combinator::*;
            let weight = match combinator {
                I | K | F | T => 3,
                B | C | R => 8,
                S | W | Succ | Y => u8::MAX,
            };
            Part { form: Form::Combinator(combinator), loose: 0, weight }
        };
        Tree { parts: Combinator::all().map(part).collect(), leaves: Vec::new(), uses: Vec::new() }
    }
}

impl Index<Id> for Tree {
    type Output = Form;

    fn index(&self, id: Id) -> &Form {
        &self.part(id).form
    }
}

impl Id {
    /// Every tree has the combinators.
    pub(crate) const fn of(combinator: Combinator) -> Id {
        Id(combinator as u32)
    }
}

impl Tree {
    fn part(&self, id: Id) -> &Part {
        &self.parts[id.0 as usize]
    }

    fn add(&mut self, form: Form, loose: u32, weight: u8) -> Result<Id> {
        self.reserve(0)?;
        self.parts.push(Part { form, loose, weight });
        Ok(Id(self.parts.len() as u32 - 1))
    }

    /// Fails unless there is room for one more part, after `promised` others.
    pub(super) fn reserve(&self, promised: usize) -> Result<()> {
        if self.parts.len() + promised < MAX_PARTS {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Limit, format!("the program has more than {MAX_PARTS} parts")))
    }

    /// How many parts there are.
    pub(crate) fn size(&self) -> usize {
        self.parts.len()
    }

    /// Whether the term is closed, short, and repeats no variable. A copy of it costs next to
    /// nothing, and applying it makes a term smaller.
    pub(crate) fn is_small(&self, id: Id) -> bool {
        self.part(id).loose == 0 && self.part(id).weight <= SMALL
    }

    pub(crate) fn leaves(&self) -> &[Term] {
        &self.leaves
    }

    pub(super) fn apply(&mut self, function: Id, argument: Id) -> Result<Id> {
        let (left, right) = (self.part(function), self.part(argument));
        let weight = left.weight.saturating_add(right.weight).saturating_add(1);
        self.add(Form::Apply(function, argument), left.loose.max(right.loose), weight)
    }

    /// Starts a lambda, which [`Tree::close`] ends.
    pub(super) fn open(&mut self) {
        self.uses.push(0);
    }

    /// How many lambdas are open.
    pub(super) fn depth(&self) -> usize {
        self.uses.len()
    }

    /// The variable of the open lambda that is `index` further out than the nearest.
    pub(super) fn bound(&mut self, index: usize) -> Result<Id> {
        let uses = self.uses.iter_mut().nth_back(index).expect("the lambda is open");
        *uses = uses.saturating_add(1);
        self.add(Form::Bound(index as u32), index as u32 + 1, 1)
    }

    pub(super) fn close(&mut self, body: Id) -> Result<Id> {
        let repeats = self.uses.pop().expect("a lambda is open") > 1;
        let Part { loose, weight, .. } = *self.part(body);
        let weight = if repeats { u8::MAX } else { weight.saturating_add(1) };
        self.add(Form::Lambda { body, repeats }, loose.saturating_sub(1), weight)
    }

    /// Adds `term`, which is closed but for its free variables. Its names are unfolded.
    pub(crate) fn import(&mut self, term: &Term) -> Result<Id> {
        let (tree, root) = (RefCell::new(self), term.unfold());
        let down = |term: &Term, _| {
            if let View::Lambda(..) = term.view() {
                tree.borrow_mut().open();
            }
            Ok(Visit::Parts)
        };
        let up = |term: &Term, layer, _| {
            let tree = &mut **tree.borrow_mut();
            let id = match (layer, term.view()) {
                (Layer::App(function, argument), _) => tree.apply(function, argument)?,
                (Layer::Lambda(body), _) => tree.close(body)?,
                (_, View::Bound(index)) => return tree.bound(index as usize),
                (_, View::Combinator(combinator)) => return Ok(Id::of(combinator)),
                _ => {
                    tree.leaves.push(term.clone());
                    return tree.add(Form::Leaf(tree.leaves.len() as u32 - 1), 0, u8::MAX);
                }
            };
            let is_inner = term.id() != root.id() && term.loose() == 0;
            let is_shared = is_inner && term.is_shared() && !tree.is_small(id);
            if is_shared { tree.add(Form::Shared(id), 0, u8::MAX) } else { Ok(id) }
        };
        root.walk(|term, _| (term.loose() == 0).then_some(0), down, up)
    }

    /// The term `root`, whose lambdas are all called `x`.
    pub(super) fn term(&self, root: Id) -> Result<Term> {
        let limits = Limits::default();
        if self.parts.len() > 2 * limits.size {
            return Err(limits.too_big());
        }
        let name: std::sync::Arc<str> = "x".into();
        let mut terms: Vec<Term> = Vec::new();
        for part in &self.parts[..=root.0 as usize] {
            let term = |id: Id| terms[id.0 as usize].clone();
            terms.push(limits.admit(match part.form {
                Form::Apply(function, argument) => term(function).apply(term(argument)),
                Form::Lambda { body, .. } => Term::binder(name.clone(), term(body)),
                Form::Bound(index) => Term::bound(index),
                Form::Combinator(combinator) => combinator.into(),
                Form::Leaf(index) => self.leaves[index as usize].clone(),
                Form::Shared(id) => term(id),
            })?);
        }
        Ok(terms.pop().expect("the root is the last"))
    }
}
