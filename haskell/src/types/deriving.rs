//! Finds the heads and the contexts of derived instances.

use std::rc::Rc;

use super::{
    checker::Checker,
    signature::{Scope, types},
    store::{Node, Predicate, Scheme, Type},
};
use crate::{
    depth::{MAX_NESTING, deep, too_deep},
    derive::{Deriver, Shape},
    error::{Problem, Result, Span},
    names::{
        Instance, InstanceSource,
        tree::{Expr, InstanceId, TypeId, TypeKind, ValueId},
    },
    syntax::Extension,
};

/// A derived instance's data type, with the types of its fields.
struct Subject {
    id: TypeId,
    /// The fields of each constructor.
    fields: Vec<Vec<Type>>,
    /// The parameters that the head leaves off, as `Functor` does one.
    dropped: Vec<Type>,
}

impl Checker<'_> {
    /// The head of the instance that a `deriving` clause asks for, so far without a context.
    pub(super) fn derived_head(&mut self, instance: &Instance) -> Result<Scheme> {
        let TypeKind::Constructor(id) = instance.head.ty.kind else {
            unreachable!("a `deriving` clause names its type")
        };
        let mut variables = types(&self.parameters(id));
        let Some(kept) = variables.len().checked_sub(self.kinds.arity_of_instances(instance.class))
        else {
            let (class, name) = (&self.entities[instance.class].name, &self.entities[id].name);
            let message =
                format!("`{class}` cannot be derived for `{name}`, which has too few parameters");
            return Err(Problem::typing(message, instance.span));
        };
        variables.truncate(kept);
        Ok(Scheme { ty: self.store.construct(id, &variables), variables, context: Vec::new() })
    }

    fn subject(&mut self, instance: InstanceId) -> Result<Subject> {
        let (Node::Constructor(id), arguments) = self.store.spine(self.instances[instance.0].ty)
        else {
            return Err(Problem::typing(
                "only a data type can have a derived instance",
                self.entities[instance].span,
            ));
        };
        let mut scope: Scope = self.parameters(id);
        scope.iter_mut().zip(&arguments).for_each(|(parameter, &argument)| parameter.1 = argument);
        let fields =
            self.entities.constructors_of(id).iter().map(|&each| self.field_types(each, &scope));
        let fields = fields.collect::<Result<_>>()?;
        Ok(Subject { id, fields, dropped: types(scope.get(arguments.len()..).unwrap_or_default()) })
    }

    /// The type whose instance a newtype takes over, if it does.
    pub(super) fn representation(&mut self, id: InstanceId) -> Result<Option<Type>> {
        let instance = &self.entities[id];
        let is_general = self.has(Extension::GeneralizedNewtypeDeriving, instance.span);
        let is_shared = match self.entities.library_name(instance.class) {
            Some("Eq" | "Ord" | "Ix" | "Bounded") => true,
            Some("Show" | "Read" | "Traversable") => false,
            Some("Functor") if self.has(Extension::DeriveFunctor, instance.span) => false,
            _ => is_general,
        };
        if !is_shared || !self.instance_head(id).is_some_and(|ty| self.entities.is_newtype(ty)) {
            return Ok(None);
        }
        let Subject { fields, dropped, .. } = self.subject(id)?;
        let strip = |ty, &parameter: &Type| match self.store.view(ty).1 {
            Node::Apply(rest, last) if self.store.view(last).0 == parameter => {
                Some(rest).filter(|&rest| !self.store.mentions(rest, parameter))
            }
            _ => None,
        };
        Ok(dropped.iter().rev().try_fold(fields[0][0], strip))
    }

    /// The constraints that the methods of a derived instance will want.
    fn needs(&mut self, id: InstanceId) -> Result<Vec<Predicate>> {
        let Instance { class, span, .. } = self.entities[id];
        let mut parts = Vec::new();
        if let Some(inner) = self.representation(id)? {
            parts.push(inner);
        } else {
            let subject = self.subject(id)?;
            Deriver::new(self.entities, subject.id, span).check(class)?;
            if subject.dropped.is_empty() {
                parts = subject.fields.concat();
            } else {
                self.entities.module(span).extensions.require(
                    Extension::DeriveFunctor,
                    "deriving `Functor`",
                    span,
                )?;
                self.shapes(&subject, &mut parts, span)?;
            }
        }
        let ty = self.instances[id.0].ty;
        let superclasses = self
            .entities
            .superclasses_of(class)
            .iter()
            .map(|each| Predicate { class: each.class, ty });
        Ok(parts.into_iter().map(|ty| Predicate { class, ty }).chain(superclasses).collect())
    }

    /// Gives each instance from a `deriving` clause the least context that meets its needs. Types
    /// may refer to each other, so the contexts grow from nothing until none changes.
    pub(super) fn infer_derived_contexts(&mut self) -> Result<()> {
        let mut derived = Vec::new();
        for (index, instance) in self.entities.instances.iter().enumerate() {
            match instance.source {
                InstanceSource::Written(_) => {}
                InstanceSource::DerivingDeclaration => drop(self.needs(InstanceId(index))?),
                InstanceSource::DerivingClause => {
                    derived.push((index, instance.span, self.needs(InstanceId(index))?))
                }
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, span, needs) in &derived {
                let old = self.instances[*index].clone();
                for need in old.context.iter().chain(needs) {
                    self.want(need.class, need.ty, *span);
                }
                let left = self.simplify(0)?;
                let is_variable = |ty| matches!(self.store.view(ty).1, Node::Rigid { .. });
                if let Some(&unmet) = left.iter().find(|wanted| !is_variable(wanted.predicate.ty)) {
                    return Err(self.unmet(unmet));
                }
                let context = self.smallest_context(&left);
                let is_same = |(a, b): (&Predicate, &Predicate)| {
                    a.class == b.class && self.store.are_equal(a.ty, b.ty)
                };
                has_grown |= context.len() != old.context.len()
                    || !context.iter().zip(&old.context).all(is_same);
                self.instances[*index] = Rc::new(Scheme { context, ..(*old).clone() });
            }
            derived.retain(|(index, ..)| !self.instances[*index].variables.is_empty());
        }
        Ok(())
    }

    pub(super) fn derived_method(
        &mut self,
        id: InstanceId,
        method: ValueId,
    ) -> Result<Option<Expr>> {
        let (span, subject) = (self.entities[id].span, self.subject(id)?);
        let deriver = Deriver::new(self.entities, subject.id, span);
        match &*self.entities[method].name.text {
            "fmap" => deriver.fmap(&self.shapes(&subject, &mut Vec::new(), span)?).map(Some),
            name => deriver.method(name),
        }
    }

    /// The shape of each field for `fmap`. The functors that it maps through are added to `functors`.
    fn shapes(
        &self,
        subject: &Subject,
        functors: &mut Vec<Type>,
        span: Span,
    ) -> Result<Vec<Vec<Shape>>> {
        let mut walk = ShapeWalk { checker: self, parameter: subject.dropped[0], functors, span };
        let shapes =
            |fields: &Vec<Type>| fields.iter().map(|&ty| walk.shape(ty, true, 0)).collect();
        subject.fields.iter().map(shapes).collect()
    }
}

struct ShapeWalk<'a> {
    checker: &'a Checker<'a>,
    parameter: Type,
    functors: &'a mut Vec<Type>,
    span: Span,
}

impl ShapeWalk<'_> {
    /// `is_result` is false inside an odd number of function arguments.
    fn shape(&mut self, ty: Type, is_result: bool, depth: usize) -> Result<Shape> {
        let store = &self.checker.store;
        if !store.mentions(ty, self.parameter) {
            return Ok(Shape::Absent);
        }
        if depth > MAX_NESTING {
            return Err(too_deep(self.span));
        }
        let inner = |walk: &mut Self, ty, is_result| deep(|| walk.shape(ty, is_result, depth + 1));
        Ok(match (store.view(ty).1, store.spine(ty)) {
            (Node::Rigid { .. }, _) if is_result => Shape::Parameter,
            (_, (Node::Constructor(TypeId::ARROW), sides)) if sides.len() == 2 => Shape::Function(
                [inner(self, sides[0], !is_result)?, inner(self, sides[1], is_result)?].into(),
            ),
            (_, (Node::Constructor(id), parts)) if id.tuple_size() == Some(parts.len()) => {
                Shape::Tuple(
                    parts
                        .iter()
                        .map(|&part| inner(self, part, is_result))
                        .collect::<Result<_>>()?,
                )
            }
            (Node::Apply(functor, last), _) if !store.mentions(functor, self.parameter) => {
                self.functors.push(functor);
                Shape::Inside(inner(self, last, is_result)?.into())
            }
            _ => {
                return Err(Problem::typing("`Functor` cannot be derived for this type", self.span)
                    .help("its last parameter must come last in other types, and not be a function's argument"));
            }
        })
    }
}
