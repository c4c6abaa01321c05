//! Checks the heads of instances, their superclasses and their methods.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    checker::{Checker, Reason},
    signature::TOP,
    store::{Fit, Node, Predicate, Scheme, Type},
    tree::{Block, Definition, EvidenceId, Item, Term},
};
use crate::{
    error::{Problem, Result},
    names::{
        Instance, InstanceSource, Method, Resolver, Sort, ValueKind,
        tree::{InstanceId, TypeKind, ValueId, Variable},
    },
    syntax::Extension,
};

impl Checker<'_> {
    pub(super) fn declare_instances(&mut self) -> Result<()> {
        for (index, instance) in self.entities.instances.iter().enumerate() {
            let scheme = if matches!(instance.source, InstanceSource::DerivingClause) {
                self.derived_head(instance)?
            } else {
                self.kinds.instance(instance.class, &instance.head)?;
                let scheme = self.quantify(&instance.head, &[], TOP)?;
                self.check_head(instance, &scheme)?;
                scheme
            };
            let covers = |general: &Scheme, special: &Scheme| {
                let mut values = vec![None; general.variables.len()];
                self.store.fit(general.ty, special.ty, &general.variables, &mut values) == Fit::Yes
            };
            let key = (instance.class, self.store.head(scheme.ty));
            let mut others = self
                .instances_by_head
                .get(&key)
                .into_iter()
                .flatten()
                .map(|id| &self.instances[id.0]);
            if others.any(|other| covers(other, &scheme) && covers(&scheme, other)) {
                let head =
                    self.printer(&[]).predicate(Predicate { class: instance.class, ty: scheme.ty });
                return Err(Problem::typing(
                    format!("there is already an instance `{head}`"),
                    instance.span,
                ));
            }
            self.instances_by_head.entry(key).or_default().push(InstanceId(index));
            self.instances.push(Rc::new(scheme));
        }
        Ok(())
    }

    /// Holds a head to Haskell 2010's form, or to what the module's extensions allow.
    fn check_head(&self, instance: &Instance, scheme: &Scheme) -> Result<()> {
        let (span, extensions) =
            (instance.head.ty.span, self.entities.module(instance.span).extensions);
        let (head, arguments) = self.store.spine(scheme.ty);
        let mut seen = FxHashSet::default();
        let is_new_variable =
            |&ty| matches!(self.store.view(ty), (own, Node::Rigid { .. }) if seen.insert(own));
        if !matches!(head, Node::Constructor(_)) || !arguments.iter().all(is_new_variable) {
            let what = "an instance for anything but a type constructor with distinct variables";
            extensions.require(Extension::FlexibleInstances, what, span)?;
        }
        if let TypeKind::Constructor(id) = instance.head.ty.spine().0.kind
            && matches!(self.entities[id].sort, Sort::Synonym(_))
        {
            extensions.require(
                Extension::TypeSynonymInstances,
                "an instance for a synonym",
                span,
            )?;
        }
        // Solving ends because each step makes the type smaller.
        let size = |ty| self.store.leaves(ty).count();
        match scheme
            .context
            .iter()
            .zip(&instance.head.context)
            .find(|(each, _)| size(each.ty) >= size(scheme.ty))
        {
            Some((_, written)) => {
                let what =
                    "a constraint that is no smaller than its instance (`UndecidableInstances`)";
                Err(Problem::unsupported(what, written.span))
            }
            None => Ok(()),
        }
    }

    pub(super) fn superclass(
        &mut self,
        id: InstanceId,
        index: usize,
    ) -> Result<(Rc<[EvidenceId]>, Term)> {
        let (instance, scheme) = (&self.entities[id], self.instances[id.0].clone());
        let class = self.entities.superclasses_of(instance.class)[index].class;
        self.under(&scheme.context, |checker, _| {
            Ok(Term::Dictionary(checker.want(class, scheme.ty, instance.span)))
        })
    }

    pub(super) fn method(
        &mut self,
        id: InstanceId,
        index: usize,
    ) -> Result<(Rc<[EvidenceId]>, Term)> {
        let entities = self.entities;
        let (instance, head) = (&entities[id], self.instances[id.0].clone());
        let method = entities.methods_of(instance.class)[index];
        let general = self.variable_type(Variable::Global(method))?;
        let mut specialise = |ty| self.store.substitute(ty, &general.variables[..1], &[head.ty]);
        let own =
            general.context[1..].iter().map(|each| Predicate { ty: specialise(each.ty), ..*each });
        let context: Vec<_> = head.context.iter().copied().chain(own).collect();
        let ty = specialise(general.ty);
        self.under(&context, |checker, parameters| {
            let span = instance.span;
            // Another instance's method, or the default, takes its dictionary and then the method's own.
            let hand_over = |checker: &mut Self, item, ty| {
                let dictionary = checker.want(instance.class, ty, span);
                Term::using(item, [&[dictionary], &parameters[head.context.len()..]].concat(), span)
            };
            match &instance.source {
                InstanceSource::Written(methods) => {
                    if let Some(written) = &methods[index] {
                        checker.bring_into_scope(&head.variables, span);
                        return checker.written_method(written, ty);
                    }
                }
                _ => {
                    if let Some(inner) = checker.representation(id)? {
                        return Ok(hand_over(
                            checker,
                            Item::Variable(Variable::Global(method)),
                            inner,
                        ));
                    }
                    if let Some(value) = checker.derived_method(id, method)? {
                        return checker.check(&value, Reason::Context.expects(ty));
                    }
                }
            }
            Ok(match entities[method].kind {
                ValueKind::Method { default: Some(_), .. } => {
                    hand_over(checker, Item::Default(method), head.ty)
                }
                _ => Term::Failure(
                    format!("No definition of the method {}", entities[method].name),
                    span,
                ),
            })
        })
    }

    fn written_method(&mut self, method: &Method, ty: Type) -> Result<Term> {
        let name = &method.function.name;
        let mut resolver = Resolver::new(self.entities, name.span);
        let (value, expected) =
            (resolver.function(&method.function)?, Reason::Signature(name.span).expects(ty));
        let Some(signature) = &method.signature else { return self.check(&value, expected) };
        let signature = resolver.signature(signature)?;
        let scheme = self.signature(&signature)?;
        let (parameters, value) =
            self.against(&value, &scheme, signature.forall.is_some(), name.span)?;
        let item = Item::Variable(self.entities.local(&name.text, name.span).variable);
        let definitions =
            vec![Rc::new(Definition { item, name: name.text.clone(), parameters, value })];
        let body = self.used(item, &scheme, Reason::Context.expects(ty), signature.ty.span)?;
        Ok(Term::Let(Block { definitions, forced: Vec::new() }, body.into()))
    }

    pub(super) fn default_method(&mut self, id: ValueId) -> Result<(Rc<[EvidenceId]>, Term)> {
        let ValueKind::Method { default: Some(function), .. } = &self.entities[id].kind else {
            unreachable!("only a method that has a default is asked for it")
        };
        let (span, scheme) = (function.name.span, self.variable_type(Variable::Global(id))?);
        let value = Resolver::new(self.entities, span).function(function)?;
        self.scoped(|checker| {
            checker.bring_into_scope(&scheme.variables[..1], span);
            checker.against(&value, &scheme, false, span)
        })
    }
}
