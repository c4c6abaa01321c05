//! Adds what a module declares to the entities.
//!
//! Declarations may refer to each other in any order, so they are read twice: once to give every
//! name an entity, and again, when the scope is known, to resolve the types that they mention.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    binding::{annotations, defined_names},
    entity::{
        Constructor, Entities, Field, Instance, InstanceSource, Method, Sort, TypeDefinition,
        Value, ValueKind,
    },
    pattern::defined_twice,
    resolver::{Resolver, distinct},
    scope::{Entity, Namespace, Table},
    tree::{ConstructorId, Signature, Type, TypeId, TypeKind, ValueId},
};
use crate::{
    error::{Problem, Result, nearest},
    syntax::{
        Extension,
        tree::{self as syntax, Declaration, Definition, Fixity, Name, Text},
    },
};

/// The first reading, which gives the table of the module's own names.
pub fn declare_names(entities: &mut Entities, module: &syntax::Module) -> Result<Table> {
    let mut declarer = Declarer { entities, own: Table::default() };
    for declaration in &module.declarations {
        declarer.declaration(declaration)?;
    }
    let signatures: FxHashMap<_, _> = module
        .bindings
        .signatures
        .iter()
        .map(|(name, signature)| (&name.text, signature))
        .collect();
    for definition in &module.bindings.definitions {
        for name in defined_names(definition) {
            let kind = match definition {
                Definition::Function(function) => ValueKind::Function(function.clone()),
                Definition::Pattern(..) => ValueKind::PatternBound,
            };
            declarer.value(name, signatures.get(&name.text).copied(), kind)?;
        }
    }
    declarer.fixities(&module.bindings.fixities)?;
    for declaration in &module.declarations {
        if let Declaration::Class { body, .. } = declaration {
            declarer.fixities(&body.fixities)?;
        }
    }
    Ok(declarer.own)
}

struct Declarer<'a> {
    entities: &'a mut Entities,
    own: Table,
}

/// The functions of a class or an instance, each of which must be one of `methods`.
fn method_definitions<'a>(
    body: &'a syntax::Bindings,
    class: &Name,
    methods: &[&str],
) -> Result<FxHashMap<&'a Text, &'a Rc<syntax::Function>>> {
    let mut functions = FxHashMap::default();
    for definition in &body.definitions {
        let function = match definition {
            Definition::Function(function) => function,
            Definition::Pattern(pattern, _) => {
                return Err(Problem::syntax(
                    "a method cannot be defined by a pattern",
                    pattern.span,
                ));
            }
        };
        let name = &function.name;
        if !methods.contains(&&*name.text) {
            let problem =
                Problem::name(format!("`{name}` is not a method of `{class}`"), name.span);
            return Err(match nearest(&name.text, methods.iter().copied()) {
                Some(similar) => problem.help(format!("did you mean `{similar}`?")),
                None => problem.help(format!("its methods are: {}", methods.join(", "))),
            });
        }
        if functions.insert(&name.text, function).is_some() {
            return Err(defined_twice(name));
        }
    }
    Ok(functions)
}

impl Declarer<'_> {
    fn add(&mut self, namespace: Namespace, name: &Name, entity: Entity) -> Result<()> {
        match self.own.insert(namespace, &name.text, entity) {
            Some(Entity::Value(id)) if matches!(self.entities[id].kind, ValueKind::Function(_)) => {
                Err(defined_twice(name).help("the clauses of one function must stand together"))
            }
            Some(_) => Err(defined_twice(name)),
            None => Ok(()),
        }
    }

    fn value(
        &mut self,
        name: &Name,
        signature: Option<&Rc<syntax::Signature>>,
        kind: ValueKind,
    ) -> Result<ValueId> {
        let (id, signature) = (ValueId(self.entities.values.len()), signature.cloned());
        self.entities.values.push(Value {
            name: name.clone(),
            fixity: Fixity::DEFAULT,
            signature,
            kind,
        });
        self.add(Namespace::Values, name, Entity::Value(id)).map(|()| id)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Result<()> {
        let id = TypeId(self.entities.types.len());
        let (name, parameters, sort) = match declaration {
            Declaration::Data(data) => {
                let constructors = data.constructors.iter().map(|each| self.constructor(each, id));
                let constructors = constructors.collect::<Result<_>>()?;
                let sort = Sort::Data { constructors, is_newtype: data.is_newtype };
                (&data.name, distinct(&data.parameters)?, sort)
            }
            Declaration::Synonym { name, parameters, .. } => {
                (name, distinct(parameters)?, Sort::Synonym(unresolved(name)))
            }
            Declaration::Class { name, parameter, body, .. } => {
                let names: Vec<_> = body.signatures.iter().map(|(name, _)| &*name.text).collect();
                let defaults = method_definitions(body, name, &names)?;
                let mut methods = Vec::new();
                for (index, (name, signature)) in body.signatures.iter().enumerate() {
                    let default = defaults.get(&name.text).copied().cloned();
                    let kind = ValueKind::Method { class: id, index, default };
                    methods.push(self.value(name, Some(signature), kind)?);
                }
                (
                    name,
                    vec![parameter.text.clone()],
                    Sort::Class { superclasses: Vec::new(), methods },
                )
            }
            Declaration::Primitive { name, primitive, signature } => {
                let kind = ValueKind::Primitive(primitive.clone());
                return self.value(name, Some(signature), kind).map(drop);
            }
            Declaration::Unsupported { reason, types, values } => {
                let types = types.iter().map(|name| (Namespace::Types, name));
                let mut names = types.chain(values.iter().map(|name| (Namespace::Values, name)));
                let entity = Entity::Unsupported(reason.clone());
                return names.try_for_each(|(space, name)| self.add(space, name, entity.clone()));
            }
            Declaration::Instance { .. } | Declaration::Default(..) => return Ok(()),
        };
        self.entities.types.push(TypeDefinition { name: name.clone(), parameters, sort });
        self.add(Namespace::Types, name, Entity::Type(id))
    }

    fn constructor(
        &mut self,
        written: &syntax::Constructor,
        owner: TypeId,
    ) -> Result<ConstructorId> {
        let syntax::Constructor { name, is_infix, .. } = written;
        let mut fields: Vec<Field> = Vec::new();
        for field in &written.fields {
            // The constructors of one type may share a field.
            let label = field.label.as_ref().map(|label| {
                match self.own.get(Namespace::Values, &label.text) {
                    Some(&Entity::Value(id))
                        if matches!(self.entities[id].kind, ValueKind::Field(ty) if ty == owner)
                            && fields.iter().all(|field| field.label != Some(id)) =>
                    {
                        Ok(id)
                    }
                    _ => self.value(label, None, ValueKind::Field(owner)),
                }
            });
            fields.push(Field {
                label: label.transpose()?,
                is_strict: field.is_strict,
                ty: unresolved(name),
            });
        }
        let (id, fixity) = (ConstructorId(self.entities.constructors.len()), Fixity::DEFAULT);
        let constructor =
            Constructor { name: name.clone(), fixity, is_infix: *is_infix, owner, fields };
        self.entities.constructors.push(constructor);
        self.add(Namespace::Values, name, Entity::Constructor(id)).map(|()| id)
    }

    fn fixities(&mut self, fixities: &[(Name, Fixity)]) -> Result<()> {
        for (name, &fixity) in annotations(fixities, "fixity", self.own.names(Namespace::Values))? {
            match self.own.get(Namespace::Values, name) {
                Some(Entity::Value(id)) => self.entities.values[id.0].fixity = fixity,
                Some(Entity::Constructor(id)) => self.entities.constructors[id.0].fixity = fixity,
                _ => {}
            }
        }
        Ok(())
    }
}

/// Stands for a type until the second reading.
fn unresolved(name: &Name) -> Type {
    Type { kind: TypeKind::Constructor(TypeId::tuple(0)), span: name.span }
}

/// The second reading. `first` is the first type that the module declared.
pub fn resolve_declarations(
    entities: &mut Entities,
    declarations: &[Declaration],
    first: TypeId,
) -> Result<()> {
    let mut id = first;
    for declaration in declarations {
        match declaration {
            Declaration::Data(data) => resolve_data(entities, data, id)?,
            Declaration::Synonym { body, .. } => {
                entities.types[id.0].sort =
                    Sort::Synonym(Resolver::new(entities, body.span).ty(body)?);
            }
            Declaration::Class { context, name, .. } => {
                let superclasses = Resolver::new(entities, name.span).context(context)?;
                let methods = entities.methods_of(id).to_vec();
                entities.types[id.0].sort = Sort::Class { superclasses, methods };
            }
            Declaration::Instance { head, body } => {
                let instance =
                    Resolver::new(entities, head.ty.span).instance(head, body.as_ref())?;
                entities.instances.push(instance);
                continue;
            }
            Declaration::Default(types, span) => {
                let resolver = Resolver::new(entities, *span);
                let types = types.iter().map(|ty| resolver.ty(ty)).collect::<Result<_>>()?;
                if entities.modules[span.file as usize].defaults.replace(types).is_some() {
                    return Err(Problem::syntax("a module has at most one `default`", *span));
                }
                continue;
            }
            Declaration::Primitive { .. } | Declaration::Unsupported { .. } => continue,
        }
        id.0 += 1;
    }
    Ok(())
}

fn resolve_data(entities: &mut Entities, data: &syntax::Data, id: TypeId) -> Result<()> {
    for (written, constructor) in
        data.constructors.iter().zip(entities.constructors_of(id).to_vec())
    {
        for (index, field) in written.fields.iter().enumerate() {
            let ty = Resolver::new(entities, field.ty.span).ty(&field.ty)?;
            entities.constructors[constructor.0].fields[index].ty = ty;
        }
    }
    for name in &data.deriving {
        let (span, class) = (name.span, Resolver::new(entities, name.span).type_name(name, true)?);
        let ty = Type { kind: TypeKind::Constructor(id), span };
        let head = Signature { forall: None, context: Vec::new(), ty };
        entities.instances.push(Instance {
            class,
            span,
            head,
            source: InstanceSource::DerivingClause,
        });
    }
    Ok(())
}

impl Resolver<'_> {
    fn instance(
        &self,
        head: &syntax::Signature,
        body: Option<&syntax::Bindings>,
    ) -> Result<Instance> {
        let context = self.context(&head.context)?;
        let constraint = self.constraint(&head.ty)?;
        let source = match body {
            Some(body) => InstanceSource::Written(self.instance_methods(constraint.class, body)?),
            None => InstanceSource::DerivingDeclaration,
        };
        let head = Signature { forall: None, context, ty: constraint.ty };
        Ok(Instance { class: constraint.class, span: constraint.span, head, source })
    }

    fn instance_methods(
        &self,
        class: TypeId,
        body: &syntax::Bindings,
    ) -> Result<Vec<Option<Method>>> {
        let methods =
            self.entities.methods_of(class).iter().map(|&id| &self.entities[id].name.text);
        let names: Vec<&str> = methods.clone().map(|name| &**name).collect();
        if let Some((name, _)) = body.signatures.first() {
            let what = "a signature in an instance";
            self.module.extensions.require(Extension::InstanceSigs, what, name.span)?;
        }
        if let Some((name, _)) = body.fixities.first() {
            return Err(Problem::syntax("an instance cannot declare a fixity", name.span));
        }
        // GHC's classes have some methods that ours lack, and that are listed as unsupported.
        for name in body.definitions.iter().flat_map(defined_names) {
            let is_lacking = |(entity, _): &(&Entity, _)| matches!(entity, Entity::Unsupported(_));
            let meanings = self.module.scope.meanings(Namespace::Values, name);
            if !names.contains(&&*name.text) && meanings.iter().any(is_lacking) {
                return Err(Problem::unsupported(&format!("`{name}`"), name.span));
            }
        }
        let functions = method_definitions(body, &self.entities[class].name, &names)?;
        let signatures =
            annotations(&body.signatures, "signature", functions.keys().map(|key| &***key))?;
        let method = |name| {
            let signature = signatures.get(name).copied().cloned();
            functions.get(name).map(|&function| Method { function: function.clone(), signature })
        };
        Ok(methods.map(method).collect())
    }
}
