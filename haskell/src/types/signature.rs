//! Turns written types into the checker's own, and gives each declared name its type.

use std::rc::Rc;

use super::{
    checker::Checker,
    store::{Level, Node, Predicate, Scheme, Type},
};
use crate::{
    depth::deep,
    error::{Problem, Result, Span, count},
    names::{
        Resolver, Sort, ValueKind,
        tree::{
            self as names, ConstructorId, Signature, Text, TypeId, TypeKind, ValueId, Variable,
        },
    },
    syntax::Extension,
};

/// Type variables by name, the innermost last.
pub type Scope = Vec<(Text, Type)>;

/// The level of the variables of a signature at the top of a module.
pub const TOP: Level = 1;

impl Checker<'_> {
    /// Converts a type, all of whose variables are in `scope`.
    pub(super) fn convert(&mut self, ty: &names::Type, scope: &[(Text, Type)]) -> Result<Type> {
        let (head, written) = ty.spine();
        let arguments = written.iter().map(|argument| deep(|| self.convert(argument, scope)));
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        match &head.kind {
            TypeKind::Constructor(id) => match &self.entities[*id].sort {
                Sort::Synonym(body) => self.expand(*id, body, &arguments, ty),
                _ => Ok(self.store.construct(*id, &arguments)),
            },
            TypeKind::Variable(name) => match scope.iter().rfind(|(known, _)| known == name) {
                Some(&(_, variable)) => Ok(self.store.apply(variable, &arguments)),
                None => Err(Problem::name(
                    format!("the type variable `{name}` is not in scope"),
                    head.span,
                )),
            },
            TypeKind::Apply(..) => unreachable!("a spine ends at its head"),
        }
    }

    fn expand(
        &mut self,
        id: TypeId,
        body: &names::Type,
        arguments: &[Type],
        whole: &names::Type,
    ) -> Result<Type> {
        if !self.synonyms.contains_key(&id) {
            let scope = self.parameters(id);
            let ty = deep(|| self.convert(body, &scope))?;
            self.synonyms.insert(id, Rc::new(Scheme { variables: types(&scope), ..ty.into() }));
        }
        let synonym = self.synonyms[&id].clone();
        let Some((own, more)) = arguments.split_at_checked(synonym.variables.len()) else {
            let (name, wanted) =
                (&self.entities[id].name, count(synonym.variables.len(), "argument"));
            let message =
                format!("the synonym `{name}` needs {wanted}, but has {}", arguments.len());
            return Err(Problem::typing(message, whole.span));
        };
        let mut ty = self.store.substitute(synonym.ty, &synonym.variables, own);
        // An argument that the synonym ignores would be hidden from the occurs check.
        if synonym.variables.iter().all(|&variable| self.store.mentions(synonym.ty, variable)) {
            let written = self.store.construct(id, own);
            ty = self.store.add(Node::Alias { written, meaning: ty });
        }
        self.within_limits(whole.span)?;
        Ok(self.store.apply(ty, more))
    }

    /// New rigid variables for the parameters of a declaration.
    pub(super) fn parameters(&mut self, id: TypeId) -> Scope {
        let names = self.entities[id].parameters.iter();
        names.map(|name| (name.clone(), self.store.rigid(name, TOP))).collect()
    }

    /// Converts a signature. Variables that are not in `outer` are quantified, at `level`.
    pub(super) fn quantify(
        &mut self,
        signature: &Signature,
        outer: &[(Text, Type)],
        level: Level,
    ) -> Result<Scheme> {
        let mut scope = outer.to_vec();
        let parts =
            std::iter::once(&signature.ty).chain(signature.context.iter().map(|each| &each.ty));
        match &signature.forall {
            Some(names) => {
                scope.extend(names.iter().map(|name| (name.clone(), self.store.rigid(name, level))))
            }
            None => {
                for (name, _) in parts.flat_map(names::Type::variables) {
                    if scope.iter().all(|(known, _)| known != name) {
                        scope.push((name.clone(), self.store.rigid(name, level)));
                    }
                }
            }
        }
        let (variables, ty) = (types(&scope[outer.len()..]), self.convert(&signature.ty, &scope)?);
        let mut context = Vec::new();
        for constraint in &signature.context {
            let predicate =
                Predicate { class: constraint.class, ty: self.convert(&constraint.ty, &scope)? };
            if self.store.head(predicate.ty).is_some() {
                let (what, span) = ("a constraint on more than a type variable", constraint.span);
                self.entities.module(span).extensions.require(
                    Extension::FlexibleContexts,
                    what,
                    span,
                )?;
            }
            let is_loose = |&&variable: &&Type| {
                self.store.mentions(predicate.ty, variable) && !self.store.mentions(ty, variable)
            };
            if let Some(&loose) = variables.iter().find(is_loose) {
                let name = self.printer(&[]).ty(loose);
                let message =
                    format!("`{name}` is ambiguous: it has a constraint, but is not in the type");
                return Err(Problem::typing(message, constraint.span));
            }
            context.push(predicate);
        }
        Ok(Scheme { variables, context, ty })
    }

    /// Converts a signature that is written in the code being checked.
    pub(super) fn signature(&mut self, signature: &Signature) -> Result<Scheme> {
        self.kinds.signature(signature)?;
        self.quantify(signature, &self.type_variables.clone(), self.level + 1)
    }

    /// Brings `variables` into scope for signatures further in, if the module asks for that.
    pub(super) fn bring_into_scope(&mut self, variables: &[Type], span: Span) {
        for &variable in variables {
            if let Node::Rigid { name, .. } = self.store.view(variable).1
                && self.has(Extension::ScopedTypeVariables, span)
            {
                self.type_variables.push((self.store.name(name).clone(), variable));
            }
        }
    }

    pub(super) fn variable_type(&mut self, variable: Variable) -> Result<Rc<Scheme>> {
        if let Some(scheme) = self.variables.get(&variable) {
            return Ok(scheme.clone());
        }
        let Variable::Global(id) = variable else {
            unreachable!("a local is typed where it is bound")
        };
        let scheme = Rc::new(self.declared_type(id)?);
        self.variables.insert(variable, scheme.clone());
        Ok(scheme)
    }

    fn declared_type(&mut self, id: ValueId) -> Result<Scheme> {
        let entities = self.entities;
        let value = &entities[id];
        for &constructor in entities.constructors_with(id) {
            if let Some(field) =
                entities[constructor].fields.iter().find(|field| field.label == Some(id))
            {
                let owner = entities[constructor].owner;
                let scope = self.parameters(owner);
                let record = self.store.construct(owner, &types(&scope));
                let field = self.convert(&field.ty, &scope)?;
                return Ok(Scheme {
                    variables: types(&scope),
                    ..self.store.function(&[record], field).into()
                });
            }
        }
        let Some(signature) = &value.signature else {
            return Err(Problem::typing(
                format!("`{}` needs a signature", value.name),
                value.name.span,
            ));
        };
        let signature = Resolver::new(entities, value.name.span).signature(signature)?;
        let ValueKind::Method { class, .. } = value.kind else {
            self.kinds.signature(&signature)?;
            return self.quantify(&signature, &[], TOP);
        };
        let scope = self.parameters(class);
        let (name, parameter) = &scope[0];
        let mut scheme = self.quantify(&signature, &scope, TOP)?;
        if !self.store.mentions(scheme.ty, *parameter) {
            let message = format!("the type of the method `{}` must mention `{name}`", value.name);
            return Err(Problem::typing(message, signature.ty.span));
        }
        let is_on_parameter = |each: &Predicate| self.store.are_equal(each.ty, *parameter);
        if let Some(at) = scheme.context.iter().position(is_on_parameter) {
            let (what, span) =
                (format!("a method's constraint on `{name}`"), signature.context[at].span);
            entities.module(span).extensions.require(
                Extension::ConstrainedClassMethods,
                &what,
                span,
            )?;
        }
        scheme.variables.insert(0, *parameter);
        scheme.context.insert(0, Predicate { class, ty: *parameter });
        Ok(scheme)
    }

    pub(super) fn constructor_type(&mut self, id: ConstructorId) -> Result<Rc<Scheme>> {
        if let Some(scheme) = self.constructors.get(&id) {
            return Ok(scheme.clone());
        }
        let constructor = &self.entities[id];
        let scope = self.parameters(constructor.owner);
        let (fields, variables) = (self.field_types(id, &scope)?, types(&scope));
        let result = self.store.construct(constructor.owner, &variables);
        let scheme = Rc::new(Scheme { variables, ..self.store.function(&fields, result).into() });
        self.constructors.insert(id, scheme.clone());
        Ok(scheme)
    }

    pub(super) fn field_types(
        &mut self,
        id: ConstructorId,
        scope: &[(Text, Type)],
    ) -> Result<Vec<Type>> {
        self.entities[id].fields.iter().map(|field| self.convert(&field.ty, scope)).collect()
    }
}

pub fn types(scope: &[(Text, Type)]) -> Vec<Type> {
    scope.iter().map(|&(_, ty)| ty).collect()
}
