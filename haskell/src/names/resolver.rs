//! Looks names up, in the local scopes and then in the module's.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    entity::{Entities, Module, Sort},
    scope::{Entity, Namespace},
    tree::{
        Binder, Constraint, ConstructorId, MAX_TUPLE, Signature, Type, TypeId, TypeKind, Variable,
    },
};
use crate::{
    depth::deep,
    error::{Problem, Result, Span, nearest},
    syntax::tree::{self as syntax, Fixity, Name, Text, as_prefix},
};

/// Resolves the syntax of one module.
pub struct Resolver<'a> {
    pub(super) entities: &'a Entities,
    pub(super) module: &'a Module,
    /// What each local name means, the innermost last.
    locals: FxHashMap<Text, Vec<(Variable, Fixity)>>,
    /// The local names in scope, in the order of their binding.
    bound: Vec<Text>,
    /// Every variable used so far, from which the dependencies of a definition are read.
    pub(super) mentions: Vec<Variable>,
}

/// The size of the tuple that `name` builds, if it is `()`, `(,)` or the like.
fn tuple_size(name: &Name) -> Result<Option<usize>> {
    match name.text.strip_prefix('(').map(str::len) {
        Some(1) => Ok(Some(0)),
        Some(size) if size > MAX_TUPLE => {
            Err(Problem::syntax(format!("a tuple has at most {MAX_TUPLE} parts"), name.span))
        }
        size => Ok(size),
    }
}

impl<'a> Resolver<'a> {
    /// A resolver for the module that `span` lies in.
    pub fn new(entities: &'a Entities, span: Span) -> Self {
        let (module, locals) = (entities.module(span), FxHashMap::default());
        Resolver { entities, module, locals, bound: Vec::new(), mentions: Vec::new() }
    }

    /// Runs `resolve`, and then forgets the local names that it bound.
    pub(super) fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bound.len();
        let result = resolve(self);
        for name in self.bound.drain(outer..) {
            self.locals.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    pub(super) fn bind(&mut self, binder: &Binder, fixity: Fixity) {
        self.locals.entry(binder.name.clone()).or_default().push((binder.variable, fixity));
        self.bound.push(binder.name.clone());
    }

    fn local(&self, name: &Name) -> Option<(Variable, Fixity)> {
        self.locals.get(&name.text).filter(|_| name.qualifier.is_none())?.last().copied()
    }

    /// What `name` means at the top level.
    pub(super) fn entity(&self, namespace: Namespace, name: &Name) -> Result<Entity> {
        let meanings = self.module.scope.meanings(namespace, name);
        let is_lacking = |entity: &Entity| matches!(entity, Entity::Unsupported(_));
        match meanings[..] {
            [] => Err(self.unknown(namespace, name)),
            [(Entity::Unsupported(reason), _), ..]
                if meanings.iter().all(|(entity, _)| is_lacking(entity)) =>
            {
                let problem = Problem::unsupported(&format!("`{name}`"), name.span);
                Err(if reason.is_empty() {
                    problem
                } else {
                    problem.help(format!("it needs {reason}"))
                })
            }
            [(entity, _)] => Ok(entity.clone()),
            [(_, first), .., (_, last)] => {
                let origin = match Rc::ptr_eq(&last.names, &self.module.own) {
                    true => "that this file defines".to_owned(),
                    false => format!("from `{}`", last.module),
                };
                let (module, hidden) = (&first.module, as_prefix(&name.text));
                let message = format!(
                    "`{name}` is ambiguous: it is the one from `{module}`, or the one {origin}"
                );
                Err(Problem::name(message, name.span).help(format!(
                    "rename or qualify one, or write `import {module} hiding ({hidden})`"
                )))
            }
        }
    }

    fn unknown(&self, namespace: Namespace, name: &Name) -> Box<Problem> {
        let sort = match namespace {
            Namespace::Types => "the type or class ",
            Namespace::Values if name.is_constructor() => "the constructor ",
            Namespace::Values => "",
        };
        let mut problem = Problem::name(format!("{sort}`{name}` is not in scope"), name.span);
        let layers = || self.module.scope.visible(name.qualifier.as_ref());
        if let Some(qualifier) = name.qualifier.as_ref().filter(|_| layers().next().is_none()) {
            return problem.help(format!("no module is imported as `{qualifier}`"));
        }
        let other =
            if namespace == Namespace::Types { Namespace::Values } else { Namespace::Types };
        if !self.module.scope.meanings(other, name).is_empty() {
            let sort =
                if other == Namespace::Types { "a type or a class" } else { "a constructor" };
            return problem.help(format!("`{name}` is {sort}, which cannot stand here"));
        }
        problem.missing = name.qualifier.is_none().then(|| name.text.to_string());
        let known = layers().flat_map(|layer| layer.names.names(namespace));
        let locals = self.bound.iter().map(|name| &**name);
        let starts_alike =
            |other: &&str| other.starts_with(char::is_uppercase) == name.is_constructor();
        match nearest(&name.text, known.chain(locals).filter(starts_alike)) {
            Some(similar) => problem.help(format!("did you mean `{similar}`?")),
            None => problem,
        }
    }

    pub fn variable(&mut self, name: &Name) -> Result<Variable> {
        let variable = match self.local(name) {
            Some((local, _)) => local,
            None => match self.entity(Namespace::Values, name)? {
                Entity::Value(id) => Variable::Global(id),
                _ => return Err(self.unknown(Namespace::Values, name)),
            },
        };
        self.mentions.push(variable);
        Ok(variable)
    }

    pub(super) fn constructor(&self, name: &Name) -> Result<ConstructorId> {
        match (&*name.text, tuple_size(name)?) {
            (_, Some(size)) => Ok(ConstructorId::tuple(size)),
            (":", _) => Ok(ConstructorId::CONS),
            _ => match self.entity(Namespace::Values, name)? {
                Entity::Constructor(id) => Ok(id),
                _ => Err(self.unknown(Namespace::Values, name)),
            },
        }
    }

    pub(super) fn fixity(&self, name: &Name) -> Result<Fixity> {
        if name.is_constructor() {
            return Ok(self.entities[self.constructor(name)?].fixity);
        }
        if let Some((_, fixity)) = self.local(name) {
            return Ok(fixity);
        }
        Ok(match self.entity(Namespace::Values, name)? {
            Entity::Value(id) => self.entities[id].fixity,
            _ => Fixity::DEFAULT,
        })
    }

    /// The type, or else the class, that `name` means.
    pub(super) fn type_name(&self, name: &Name, wants_class: bool) -> Result<TypeId> {
        let id = match (&*name.text, tuple_size(name)?) {
            (_, Some(size)) => TypeId::tuple(size),
            ("->", _) => TypeId::ARROW,
            ("[]", _) => TypeId::LIST,
            _ => match self.entity(Namespace::Types, name)? {
                Entity::Type(id) => id,
                _ => return Err(self.unknown(Namespace::Types, name)),
            },
        };
        match (matches!(self.entities[id].sort, Sort::Class { .. }), wants_class) {
            (true, false) => {
                Err(Problem::typing(format!("`{name}` is a class, not a type"), name.span)
                    .help(format!("a class goes before `=>`, as in `{name} a => a`")))
            }
            (false, true) => {
                Err(Problem::typing(format!("`{name}` is a type, not a class"), name.span))
            }
            _ => Ok(id),
        }
    }

    pub(super) fn ty(&self, ty: &syntax::Type) -> Result<Type> {
        let kind = match &ty.kind {
            syntax::TypeKind::Variable(name) => TypeKind::Variable(name.clone()),
            syntax::TypeKind::Constructor(name) => {
                TypeKind::Constructor(self.type_name(name, false)?)
            }
            syntax::TypeKind::Apply(head, arguments) => deep(|| -> Result<_> {
                let head = Box::new(self.ty(head)?);
                Ok(TypeKind::Apply(
                    head,
                    arguments.iter().map(|ty| self.ty(ty)).collect::<Result<_>>()?,
                ))
            })?,
        };
        Ok(Type { kind, span: ty.span })
    }

    pub(super) fn constraint(&self, ty: &syntax::Type) -> Result<Constraint> {
        if let syntax::TypeKind::Apply(head, arguments) = &ty.kind
            && let syntax::TypeKind::Constructor(name) = &head.kind
        {
            let class = self.type_name(name, true)?;
            let [argument] = &arguments[..] else {
                return Err(Problem::typing(format!("the class `{name}` takes one type"), ty.span)
                    .help("put parentheses round a type that has arguments"));
            };
            return Ok(Constraint { class, ty: self.ty(argument)?, span: ty.span });
        }
        if let syntax::TypeKind::Constructor(name) = &ty.kind {
            self.type_name(name, true)?;
        }
        Err(Problem::syntax("expected a class and a type, as in `Eq a`", ty.span))
    }

    pub(super) fn context(&self, context: &[syntax::Type]) -> Result<Vec<Constraint>> {
        context.iter().map(|constraint| self.constraint(constraint)).collect()
    }

    pub fn signature(&self, signature: &syntax::Signature) -> Result<Signature> {
        let forall = signature.forall.as_deref().map(distinct).transpose()?;
        Ok(Signature {
            forall,
            context: self.context(&signature.context)?,
            ty: self.ty(&signature.ty)?,
        })
    }
}

/// The names of type parameters, none of which may be repeated.
pub(super) fn distinct(parameters: &[Name]) -> Result<Vec<Text>> {
    let mut names = Vec::new();
    for Name { text, span, .. } in parameters {
        if names.contains(text) {
            return Err(Problem::name(format!("the type variable `{text}` is bound twice"), *span));
        }
        names.push(text.clone());
    }
    Ok(names)
}
