//! What a term does, found by probing it: its normal form as a pure lambda term.
//!
//! The term is given fresh variables until a variable comes to the head, and then each argument
//! is treated in the same way. The result is a list of nodes in prefix order, each of the form
//! `λx₁…xₙ. v M₁ … Mₘ`, which is cheap to hash and to compare.

use super::{
    Goal, Limits, Term, View,
    rewrite::{
        NEVER,
        heap::{Ref, Tag},
        machine::{Halt, Machine},
    },
};
use crate::{Error, ErrorKind, Result};

/// A variable at the head of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    /// Bound by the lambda that is this one in order of appearance.
    Probe(u32),
    /// Bound outside the term, with this de Bruijn index.
    Outer(u32),
    /// Free, with this index in the prober's list.
    Free(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    lambdas: u32,
    head: Head,
    arguments: u32,
}

/// A normal form. Two from the same prober are equal when they are the same up to renaming.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    nodes: Vec<Node>,
}

#[derive(Clone)]
pub(crate) struct Prober {
    pub machine: Machine,
    /// The most arguments to give to any one subterm.
    pub most_arguments: u32,
    free: Vec<Term>,
    free_of: rustc_hash::FxHashMap<String, u32>,
}

impl Prober {
    pub fn new(limits: Limits) -> Prober {
        Prober {
            machine: Machine::new(Goal::WeakHead, limits),
            most_arguments: u32::MAX,
            free: Vec::new(),
            free_of: Default::default(),
        }
    }

    /// Numbers the free variables of `term`, so that clones of this prober agree on them.
    pub fn learn(&mut self, term: &Term) {
        term.unfold().fold(|term, _| {
            if let View::Var(_) = term.view() {
                self.free_index(term);
            }
        });
    }

    fn free_index(&mut self, var: &Term) -> u32 {
        let name = var.name().unwrap_or_default();
        if let Some(&index) = self.free_of.get(name) {
            return index;
        }
        self.free_of.insert(name.into(), self.free.len() as u32);
        self.free.push(var.clone());
        self.free.len() as u32 - 1
    }

    pub fn form(&mut self, term: &Term) -> Result<Form> {
        let root = self.machine.heap.load(term);
        self.form_of(root)
    }

    /// The normal form of a term on this prober's heap. The limits apply to each call afresh.
    pub fn form_of(&mut self, root: Ref) -> Result<Form> {
        let limits = self.machine.limits;
        (self.machine.steps, self.machine.heap.freed) = (0, 0);
        self.machine.held.clear();
        self.machine.held.push(root);
        let (mut nodes, mut probes) = (Vec::new(), 0);
        while let Some(term) = self.machine.held.pop() {
            self.machine.focus(term);
            let first = probes;
            let head = self.head(&mut probes, first, nodes.len())?;
            let Machine { stack, held, .. } = &mut self.machine;
            nodes.push(Node { lambdas: probes - first, head, arguments: stack.len() as u32 });
            held.append(stack);
            if nodes.len() + held.len() + probes as usize > limits.size {
                return Err(limits.too_big());
            }
        }
        Ok(Form { nodes })
    }

    /// Gives the term in focus probes until its head is a variable.
    fn head(&mut self, probes: &mut u32, first: u32, nodes: usize) -> Result<Head> {
        let limits = self.machine.limits;
        loop {
            if self.machine.run(limits.steps, &NEVER)? != Halt::Done {
                return Err(limits.out_of_steps());
            }
            let cell = self.machine.heap.get(self.machine.head);
            match cell.tag {
                Tag::Probe => return Ok(Head::Probe(cell.a)),
                Tag::Bound => return Ok(Head::Outer(cell.a)),
                Tag::Var => {
                    let var = self.machine.heap.atom(cell.a).clone();
                    return Ok(Head::Free(self.free_index(&var)));
                }
                _ => {}
            }
            // A nest of lambdas gets its probes together, so that its body is copied once.
            let (mut wanted, mut inner) = (0, cell);
            while inner.tag == Tag::Lambda {
                (wanted, inner) = (wanted + 1, self.machine.heap.get(inner.a));
            }
            let end = *probes + wanted.max(1);
            if end - first > self.most_arguments {
                let message = format!("no result after {} arguments", self.most_arguments);
                return Err(Error::new(ErrorKind::Limit, message));
            }
            if nodes + end as usize > limits.size {
                return Err(limits.too_big());
            }
            self.machine.give(*probes..end);
            *probes = end;
        }
    }

    /// The form as a term, whose variables are named a, b, c… by depth.
    pub fn term(&self, form: &Form) -> Term {
        // In prefix order: the depth of each node's body, and of each lambda.
        let (mut depths, mut levels, mut pending) = (Vec::new(), Vec::new(), vec![0]);
        for node in &form.nodes {
            let outer = pending.pop().unwrap_or_default();
            let depth = outer + node.lambdas;
            levels.extend(outer..depth);
            depths.push(depth);
            pending.extend((0..node.arguments).map(|_| depth));
        }
        let mut names = Vec::new();
        let mut unused = (0..).map(variable).filter(|name| !self.free_of.contains_key(name));
        let mut terms: Vec<Term> = Vec::new();
        for (node, depth) in form.nodes.iter().zip(depths).rev() {
            let head = match node.head {
                Head::Probe(probe) => Term::bound(depth - 1 - levels[probe as usize]),
                Head::Outer(index) => Term::bound(depth + index),
                Head::Free(index) => self.free[index as usize].clone(),
            };
            let rest = terms.len() - node.arguments as usize;
            let body = terms.drain(rest..).rev().fold(head, Term::apply);
            let missing = (depth as usize).saturating_sub(names.len());
            names.extend(unused.by_ref().take(missing).map(std::sync::Arc::<str>::from));
            let own = names[(depth - node.lambdas) as usize..depth as usize].iter();
            terms.push(own.rev().fold(body, |body, name| Term::binder(name.clone(), body)));
        }
        terms.pop().expect("a form has a node")
    }
}

/// The name of the variable of a lambda that has `n` others around it.
pub(crate) fn variable(n: u32) -> String {
    match char::from_u32('a' as u32 + n).filter(char::is_ascii_lowercase) {
        Some(letter) => letter.into(),
        None => format!("x_{n}"),
    }
}

impl Form {
    /// The arguments that the term takes before one of them, or a free variable, is at its head.
    pub fn arity(&self) -> u32 {
        self.nodes[0].lambdas
    }

    /// The Church numeral that this is, if it is one.
    pub fn numeral(&self) -> Option<u64> {
        let last = self.nodes.len() - 1;
        let fits = |(at, node): (usize, &Node)| {
            let (lambdas, is_last) = (if at == 0 { 2 } else { 0 }, at == last);
            *node
                == Node { lambdas, head: Head::Probe(is_last.into()), arguments: (!is_last).into() }
        };
        self.nodes.iter().enumerate().all(fits).then_some(last as u64)
    }

    /// Whether the body is made of the term's own arguments and nothing else.
    pub fn is_proper(&self) -> bool {
        self.nodes[1..].iter().all(|node| node.lambdas == 0)
            && self.nodes.iter().all(|node| matches!(node.head, Head::Probe(_)))
    }

    /// How often the variable of each lambda is used, in order of appearance.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.iter().map(|node| node.lambdas as usize).sum()];
        for node in &self.nodes {
            if let Head::Probe(probe) = node.head {
                uses[probe as usize] += 1;
            }
        }
        uses
    }

    /// The form with each `λx. f x` shortened to `f`, where `f` does not use `x`.
    pub fn eta(mut self) -> Form {
        let uses = self.uses();
        let mut dropped = vec![false; uses.len()];
        let mut end = uses.len() as u32;
        // For each finished subterm, the probe that it is, if it is no more than that.
        let mut bare: Vec<Option<u32>> = Vec::new();
        for node in self.nodes.iter_mut().rev() {
            let (start, rest) = (end - node.lambdas, bare.len() - node.arguments as usize);
            for last in bare.drain(rest..) {
                let own = (start..start + node.lambdas).next_back();
                let Some(probe) = last.filter(|&p| Some(p) == own && uses[p as usize] == 1) else {
                    break;
                };
                dropped[probe as usize] = true;
                node.lambdas -= 1;
                node.arguments -= 1;
            }
            bare.push(match *node {
                Node { lambdas: 0, head: Head::Probe(probe), arguments: 0 } => Some(probe),
                _ => None,
            });
            end = start;
        }
        let kept = dropped.iter().scan(0, |kept, &gone| {
            *kept += u32::from(!gone);
            Some(kept.wrapping_sub(1))
        });
        let renumbered: Vec<u32> = kept.collect();
        self.nodes.retain_mut(|node| match &mut node.head {
            Head::Probe(probe) => {
                let old = std::mem::replace(probe, renumbered[*probe as usize]);
                !dropped[old as usize]
            }
            _ => true,
        });
        self
    }
}

/// The arity of a term that soon shows it. Every definition asks, so the limits are low.
pub(super) fn arity(term: &Term) -> Option<u32> {
    if matches!(term.spine().0.view(), View::Var(_)) {
        return Some(0);
    }
    let limits = Limits::default().with_steps(1000).with_size(2 * term.size() + 5000);
    Some(Prober::new(limits).form(term).ok()?.arity())
}
