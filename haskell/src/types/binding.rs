//! Checks definitions, and generalises the types of those that have no signature.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    checker::{Checker, Reason, Wanted},
    store::{Node, Predicate, Scheme, Type},
    tree::{Arguments, Block, Definition, EvidenceId, Item, Pattern, Term},
};
use crate::{
    error::{Problem, Result, Span},
    names::tree::{Binder, Binding, Expr, Groups, PatternKind},
    syntax::Extension,
};

/// What the types of a group are general in.
pub(super) struct Generalised {
    pub variables: Vec<Type>,
    pub context: Vec<Predicate>,
    /// The dictionary for each constraint of the context.
    pub parameters: Rc<[EvidenceId]>,
}

fn define(binder: &Binder, parameters: &Rc<[EvidenceId]>, value: Term) -> Rc<Definition> {
    let (item, name) = (Item::Variable(binder.variable), binder.name.clone());
    Rc::new(Definition { item, name, parameters: parameters.clone(), value })
}

impl Checker<'_> {
    pub(super) fn block(&mut self, groups: &Groups) -> Result<Block> {
        for (binder, signature) in groups.iter().flatten().flat_map(|binding| &binding.binders) {
            if let Some(signature) = signature {
                let scheme = self.signature(signature)?;
                self.variables.insert(binder.variable, Rc::new(scheme));
            }
        }
        let mut block = Block::default();
        for group in groups {
            if let [Binding { binders, pattern: None, value, .. }] = &group[..]
                && let [(binder, Some(signature))] = &binders[..]
            {
                let scheme = self.variable_type(binder.variable)?;
                let (parameters, value) =
                    self.against(value, &scheme, signature.forall.is_some(), binder.span)?;
                block.definitions.push(define(binder, &parameters, value));
            } else {
                self.infer_group(group, &mut block)?;
            }
        }
        Ok(block)
    }

    /// Checks `value` against the signature of the name at `span`.
    pub(super) fn against(
        &mut self,
        value: &Expr,
        scheme: &Scheme,
        has_forall: bool,
        span: Span,
    ) -> Result<(Rc<[EvidenceId]>, Term)> {
        self.under(&scheme.context, |checker, _| {
            if has_forall {
                checker.bring_into_scope(&scheme.variables, span);
            }
            checker.check(value, Reason::Signature(span).expects(scheme.ty))
        })
    }

    fn infer_group(&mut self, group: &[Binding], block: &mut Block) -> Result<()> {
        let (first, arguments) = (self.wanted.len(), Arguments::default());
        self.level += 1;
        let mut inferred = Vec::new();
        for (binder, signature) in group.iter().flat_map(|binding| &binding.binders) {
            match signature {
                Some(signature) if !signature.context.is_empty() => {
                    let message = "a variable of a pattern cannot have a constraint in its type";
                    return Err(Problem::typing(message, signature.context[0].span));
                }
                Some(_) => {}
                None => {
                    let ty = self.unknown();
                    self.variables.insert(binder.variable, Rc::new(ty.into()));
                    self.recursive.insert(binder.variable, arguments.clone());
                    inferred.push((binder.variable, ty));
                }
            }
        }
        let mut checked = Vec::new();
        for binding in group {
            let (pattern, ty) = match &binding.pattern {
                Some(pattern) => {
                    let ty = self.unknown();
                    (Some(self.scoped(|checker| checker.pattern(pattern, ty))?), ty)
                }
                None => (None, self.variable_type(binding.binders[0].0.variable)?.ty),
            };
            checked.push((pattern, self.check(&binding.value, Reason::Context.expects(ty))?));
        }
        self.level -= 1;

        let is_free = self.has(Extension::NoMonomorphismRestriction, group[0].value.span);
        let is_restricted =
            group.iter().any(|each| each.pattern.is_some() || (each.is_simple && !is_free));
        let types: Vec<_> = inferred.iter().map(|&(_, ty)| ty).collect();
        let Generalised { variables, context, parameters } =
            self.generalise(&types, first, is_restricted)?;
        self.within_limits(group[0].value.span)?;
        arguments.get_or_init(|| parameters.clone());
        for (variable, ty) in inferred {
            let is_needed = |&variable: &Type| {
                group.len() == 1
                    || self.store.mentions(ty, variable)
                    || context.iter().any(|predicate| self.store.mentions(predicate.ty, variable))
            };
            let variables = variables.iter().copied().filter(is_needed).collect();
            self.variables
                .insert(variable, Rc::new(Scheme { variables, context: context.clone(), ty }));
            self.recursive.remove(&variable);
        }
        for (binding, (pattern, value)) in group.iter().zip(checked) {
            match pattern {
                Some(pattern) => self.define_parts(binding, pattern, value, block),
                None => block.definitions.push(define(&binding.binders[0].0, &parameters, value)),
            }
        }
        Ok(())
    }

    /// Defines the value of a pattern binding once, and each of its variables as a part of that.
    fn define_parts(&self, binding: &Binding, pattern: Pattern, value: Term, block: &mut Block) {
        let (span, pattern, none) = (binding.value.span, Rc::new(pattern), Rc::from([]));
        let whole = self.entities.local(&"whole".into(), span);
        let select =
            |part| Term::Select { whole: whole.variable, pattern: pattern.clone(), part, span };
        block.definitions.push(define(&whole, &none, value));
        for (binder, _) in &binding.binders {
            block.definitions.push(define(binder, &none, select(Some(binder.variable))));
        }
        if binding
            .pattern
            .as_ref()
            .is_some_and(|written| matches!(written.kind, PatternKind::Bang(_)))
        {
            block.forced.push(select(None));
        }
    }

    /// Makes variables of the unknowns in `types` that nothing further out shares. The constraints
    /// on them, which were wanted from the index `first` on, become a context with its parameters.
    pub(super) fn generalise(
        &mut self,
        types: &[Type],
        first: usize,
        is_restricted: bool,
    ) -> Result<Generalised> {
        let level = self.level;
        let mut left = self.simplify(first)?;
        if is_restricted {
            for wanted in left.drain(..) {
                let constrained: Vec<_> =
                    self.store.unknowns_below(wanted.predicate.ty, level).collect();
                constrained
                    .into_iter()
                    .for_each(|unknown| self.store.set(unknown, Node::Unknown(level)));
                self.wanted.push(wanted);
            }
        }
        let mut seen = FxHashSet::default();
        let unknowns = types.iter().flat_map(|&ty| self.store.unknowns_below(ty, level));
        let unknowns: Vec<_> = unknowns.filter(|&unknown| seen.insert(unknown)).collect();
        let left =
            self.apply_defaults(left, |unknown, own| own > level && !seen.contains(&unknown))?;
        let (own, outer): (Vec<_>, Vec<_>) = left.into_iter().partition(|wanted| {
            self.store.unknowns_below(wanted.predicate.ty, level).next().is_some()
        });
        self.wanted.extend(outer);
        let is_too_specific = |wanted: &&Wanted| {
            self.store.head(wanted.predicate.ty).is_some()
                && !self.has(Extension::FlexibleContexts, wanted.span)
        };
        if let Some(&wanted) = own.iter().find(is_too_specific) {
            return Err(self.unmet(wanted));
        }
        let variables = unknowns.into_iter().map(|unknown| {
            let variable = self.store.rigid(&"".into(), level + 1);
            self.store.set(unknown, Node::Found(variable));
            variable
        });
        let (variables, givens) = (variables.collect(), self.given.len());
        let context = self.smallest_context(&own);
        let (parameters, first) = (self.assume(&context), self.wanted.len());
        self.wanted.extend(own);
        self.simplify(first)?;
        self.given.truncate(givens);
        Ok(Generalised { variables, context, parameters })
    }

    /// The constraints of `wanted` without repeats, and without those that are superclasses of others.
    pub(super) fn smallest_context(&mut self, wanted: &[Wanted]) -> Vec<Predicate> {
        let (outer, mut context) = (std::mem::take(&mut self.given), Vec::<Predicate>::new());
        for &Wanted { predicate, .. } in wanted {
            if self.find_given(predicate).is_none() {
                let before = std::mem::take(&mut self.given);
                self.assume(&[predicate]);
                context.retain(|&earlier| self.find_given(earlier).is_none());
                context.push(predicate);
                self.given.extend(before);
            }
        }
        self.given = outer;
        context
    }
}
