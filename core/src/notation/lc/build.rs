//! Makes the terms of an `lc` text, each definition before those that use it.
//!
//! A definition becomes a folded name. One that uses itself is the fixed point of a function of
//! itself. Several that use each other are the parts of one fixed point, which is a balanced tree of
//! pairs. A local definition that uses a variable around it cannot be a name, and becomes a redex.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;

use super::scope::{Code, Resolved};
use crate::term::{Combinator, Term};

/// What a local name stands for.
#[derive(Clone)]
enum Meaning {
    /// The variable of the lambda that has this many around it.
    Level(u32),
    Name(Term),
}

/// What is done to a term when it ends.
enum Wrapper {
    Nothing,
    Lambda(u32),
    /// It is this binder's definition.
    Definition(u32),
    /// It is the scope of this binder, which is given this term.
    Redex(u32, Term),
}

struct Builder<'a> {
    resolved: &'a Resolved<'a>,
    /// The term of each phrase that is made.
    terms: Vec<Option<Term>>,
    meanings: Vec<Meaning>,
    /// The names of the local definitions.
    local_names: Vec<Term>,
}

/// The term of each phrase, and the names that local definitions have made. `names` has what each
/// phrase defines.
pub(super) fn build(resolved: &Resolved, names: &[Option<&str>]) -> (Vec<Term>, Vec<Term>) {
    let mut uses = DiGraph::<(), ()>::with_capacity(names.len(), 0);
    names.iter().for_each(|_| _ = uses.add_node(()));
    for (user, code) in (0..).zip(&resolved.phrases) {
        uses.extend_with_edges(resolved.code[code.clone()].iter().filter_map(|code| match code {
            Code::Global(used) => Some((user, *used)),
            _ => None,
        }));
    }
    let mut builder = Builder {
        resolved,
        terms: vec![None; names.len()],
        meanings: vec![Meaning::Level(0); resolved.binders.len()],
        local_names: Vec::new(),
    };
    for group in kosaraju_scc(&uses) {
        let is_recursive = group.len() > 1 || uses.contains_edge(group[0], group[0]);
        let mut group: Vec<usize> = group.iter().map(|phrase| phrase.index()).collect();
        group.sort_unstable();
        builder.group(&group, is_recursive, names);
    }
    (builder.terms.into_iter().flatten().collect(), builder.local_names)
}

/// The tree of pairs that has these leaves, each of which is under as many more lambdas as it is
/// deep. `leaf` is given an item and its depth.
fn tree(items: &[usize], depth: u32, leaf: &mut impl FnMut(usize, u32) -> Term) -> Term {
    if let [only] = items {
        return leaf(*only, depth);
    }
    let (left, right) = items.split_at(items.len() / 2);
    let [left, right] = [left, right].map(|half| tree(half, depth + 1, leaf));
    Term::binder("pick".into(), Term::bound(0).apply(left).apply(right))
}

/// The leaf at `place` of a `tree` that has `count` of them.
fn pick(mut tree: Term, mut place: usize, mut count: usize) -> Term {
    while count > 1 {
        let (half, is_left) = (count / 2, place < count / 2);
        (place, count) = if is_left { (place, half) } else { (place - half, count - half) };
        let chosen = Term::bound(is_left.into());
        tree = tree.apply(Term::binder("a".into(), Term::binder("b".into(), chosen)));
    }
    tree
}

fn fixed_point(name: &str, body: Term) -> Term {
    Term::from(Combinator::Y).apply(Term::binder(name.into(), body))
}

fn join(function: Option<Term>, term: Term) -> Term {
    match function {
        Some(function) => function.apply(term),
        None => term,
    }
}

impl Builder<'_> {
    fn group(&mut self, group: &[usize], is_recursive: bool, names: &[Option<&str>]) {
        let places: FxHashMap<usize, usize> = group.iter().copied().zip(0..).collect();
        let body = tree(group, is_recursive.into(), &mut |at, depth| self.term(at, depth, &places));
        if let [only] = *group {
            self.terms[only] = Some(match names[only] {
                Some(name) if is_recursive => Term::recursive(name, body),
                Some(name) => Term::eager(name, body),
                None => body,
            });
            return;
        }
        let whole = fixed_point("group", body);
        for (place, &phrase) in group.iter().enumerate() {
            let part = pick(whole.clone(), place, group.len());
            self.terms[phrase] = Some(Term::eager(names[phrase].unwrap_or_default(), part));
        }
    }

    /// The term of a phrase, under `depth` lambdas. The outermost of them binds the phrases in
    /// `places`, if this one uses any.
    fn term(&mut self, phrase: usize, mut depth: u32, places: &FxHashMap<usize, usize>) -> Term {
        let Resolved { code, phrases, binders, leaves, .. } = self.resolved;
        let name = |binder: u32| binders[binder as usize].name.clone();
        // What is open, and the term to its left.
        let mut open: Vec<(Wrapper, Option<Term>)> = Vec::new();
        let mut term: Option<Term> = None;
        for &code in &code[phrases[phrase].clone()] {
            let next = match code {
                Code::Leaf(leaf) => leaves[leaf as usize].clone(),
                Code::Local(binder) => match &self.meanings[binder as usize] {
                    Meaning::Level(level) => Term::bound(depth - 1 - level),
                    Meaning::Name(name) => name.clone(),
                },
                Code::Global(used) => match &self.terms[used as usize] {
                    Some(name) => name.clone(),
                    None => pick(Term::bound(depth - 1), places[&(used as usize)], places.len()),
                },
                Code::Open => {
                    open.push((Wrapper::Nothing, term.take()));
                    continue;
                }
                Code::Bind(binder) => {
                    self.meanings[binder as usize] = Meaning::Level(depth);
                    depth += 1;
                    open.push((Wrapper::Lambda(binder), term.take()));
                    continue;
                }
                Code::Define(binder) => {
                    self.meanings[binder as usize] = Meaning::Level(depth);
                    depth += u32::from(binders[binder as usize].is_recursive);
                    open.push((Wrapper::Definition(binder), term.take()));
                    continue;
                }
                Code::Defined | Code::End => {
                    let (wrapper, before) = open.pop().expect("the parser pairs the marks");
                    let inner = term.take().expect("the parser leaves nothing empty");
                    let whole = match wrapper {
                        Wrapper::Nothing => inner,
                        Wrapper::Lambda(binder) => {
                            depth -= 1;
                            Term::binder(name(binder), inner)
                        }
                        Wrapper::Redex(binder, value) => {
                            depth -= 1;
                            Term::binder(name(binder), inner).apply(value)
                        }
                        Wrapper::Definition(binder) => {
                            open.push((self.define(binder, inner, &mut depth), before));
                            continue;
                        }
                    };
                    term = before;
                    whole
                }
            };
            term = Some(join(term, next));
        }
        term.expect("the parser leaves nothing empty")
    }

    /// Gives a local name its meaning, and says what to do with the term in its scope.
    fn define(&mut self, index: u32, body: Term, depth: &mut u32) -> Wrapper {
        let binder = &self.resolved.binders[index as usize];
        if body.loose() > u32::from(binder.is_recursive) {
            *depth += u32::from(!binder.is_recursive);
            let value = if binder.is_recursive { fixed_point(&binder.name, body) } else { body };
            return Wrapper::Redex(index, value);
        }
        *depth -= u32::from(binder.is_recursive);
        let make = if binder.is_recursive { Term::recursive } else { Term::eager };
        let name = make(&binder.name, body);
        self.meanings[index as usize] = Meaning::Name(name.clone());
        self.local_names.push(name);
        Wrapper::Nothing
    }
}
