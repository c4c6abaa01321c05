//! Everything that the loaded modules declare.

use std::{cell::Cell, ops::Index, rc::Rc};

use super::{
    scope::{Entity, Namespace, Scope, Table},
    tree::{
        Binder, Constraint, ConstructorId, InstanceId, MAX_TUPLE, Signature, Type, TypeId,
        TypeKind, ValueId, Variable,
    },
};
use crate::{
    error::{Problem, Result, Span},
    syntax::{
        Extensions,
        tree::{self as syntax, Associativity, Fixity, Name, Text},
    },
};

#[derive(Debug, Default)]
pub struct Entities {
    /// The modules, by the number that their spans have.
    pub modules: Vec<Module>,
    pub values: Vec<Value>,
    pub constructors: Vec<Constructor>,
    pub types: Vec<TypeDefinition>,
    pub instances: Vec<Instance>,
    /// The names that the compiler itself uses: the exports of `Zx.Wired`.
    pub(super) wired: Rc<Table>,
    locals: Cell<u32>,
}

#[derive(Debug, Default)]
pub struct Module {
    pub name: Text,
    pub text: Rc<str>,
    pub is_library: bool,
    pub extensions: Extensions,
    pub(super) scope: Scope,
    pub(super) own: Rc<Table>,
    /// Absent while the module is being loaded.
    pub(super) exports: Option<Rc<Table>>,
    /// The top level, which is resolved as a whole in a program.
    pub(super) bindings: syntax::Bindings,
    /// The types of its `default` declaration.
    pub defaults: Option<Vec<Type>>,
}

#[derive(Debug)]
pub struct Value {
    pub name: Name,
    pub fixity: Fixity,
    pub signature: Option<Rc<syntax::Signature>>,
    pub kind: ValueKind,
}

#[derive(Debug)]
pub enum ValueKind {
    Function(Rc<syntax::Function>),
    /// A variable of a pattern at the top level.
    PatternBound,
    Primitive(Text),
    Field(TypeId),
    /// The method of a class at `index` among them.
    Method {
        class: TypeId,
        index: usize,
        default: Option<Rc<syntax::Function>>,
    },
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Name,
    pub fixity: Fixity,
    pub is_infix: bool,
    pub owner: TypeId,
    pub fields: Vec<Field>,
}

#[derive(Debug)]
pub struct Field {
    pub label: Option<ValueId>,
    pub is_strict: bool,
    pub ty: Type,
}

#[derive(Debug)]
pub struct TypeDefinition {
    pub name: Name,
    pub parameters: Vec<Text>,
    pub sort: Sort,
}

#[derive(Debug)]
pub enum Sort {
    Data { constructors: Vec<ConstructorId>, is_newtype: bool },
    Synonym(Type),
    Class { superclasses: Vec<Constraint>, methods: Vec<ValueId> },
}

#[derive(Debug)]
pub struct Instance {
    pub class: TypeId,
    pub span: Span,
    /// The context and the type. A `deriving` clause gives only the type.
    pub head: Signature,
    pub source: InstanceSource,
}

#[derive(Debug)]
pub enum InstanceSource {
    /// The methods of the class in its order, where they are given.
    Written(Vec<Option<Method>>),
    DerivingClause,
    DerivingDeclaration,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub function: Rc<syntax::Function>,
    pub signature: Option<Rc<syntax::Signature>>,
}

macro_rules! indexed {
    ($($id:ty => $table:ident: $item:ty,)*) => {$(
        impl Index<$id> for Entities {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }
    )*};
}

indexed! {
    ValueId => values: Value,
    ConstructorId => constructors: Constructor,
    TypeId => types: TypeDefinition,
    InstanceId => instances: Instance,
}

impl Entities {
    /// Functions, lists and tuples, in the order that their ids assume. They belong to module 0.
    pub(super) fn built_in() -> Entities {
        let span = Span::default();
        let module = Module { is_library: true, ..Module::default() };
        let mut entities = Entities { modules: vec![module], ..Entities::default() };
        let names: Vec<Text> = (0..MAX_TUPLE).map(|index| format!("t{index}").into()).collect();
        let variable = |name: &Text| Type { kind: TypeKind::Variable(name.clone()), span };
        let mut declare = |name, arity, constructors: Vec<(Name, Vec<Type>)>| {
            let (owner, first) = (TypeId(entities.types.len()), entities.constructors.len());
            for (name, types) in constructors {
                let field = |ty| Field { label: None, is_strict: false, ty };
                let fields = types.into_iter().map(field).collect();
                let fixity = Fixity { associativity: Associativity::Right, precedence: 5 };
                let is_infix = name.is(":");
                entities.constructors.push(Constructor { name, fixity, is_infix, owner, fields });
            }
            let constructors = (first..entities.constructors.len()).map(ConstructorId).collect();
            let sort = Sort::Data { constructors, is_newtype: false };
            entities.types.push(TypeDefinition { name, parameters: names[..arity].into(), sort });
        };
        declare(Name::plain("->", span), 2, Vec::new());
        let list = Box::new(Type { kind: TypeKind::Constructor(TypeId::LIST), span });
        let tail = Type { kind: TypeKind::Apply(list, vec![variable(&names[0])]), span };
        let cons = (Name::plain(":", span), vec![variable(&names[0]), tail]);
        declare(Name::plain("[]", span), 1, vec![(Name::plain("[]", span), Vec::new()), cons]);
        for size in 0..=MAX_TUPLE {
            let name = Name::tuple(size, span);
            declare(name.clone(), size, vec![(name, names[..size].iter().map(variable).collect())]);
        }
        entities
    }

    /// The module that `span` lies in.
    pub fn module(&self, span: Span) -> &Module {
        &self.modules[span.file as usize]
    }

    /// A new local variable.
    pub fn local(&self, name: &Text, span: Span) -> Binder {
        let variable = Variable::Local(self.locals.replace(self.locals.get() + 1));
        Binder { variable, name: name.clone(), span }
    }

    pub fn constructors_of(&self, ty: TypeId) -> &[ConstructorId] {
        match &self[ty].sort {
            Sort::Data { constructors, .. } => constructors,
            _ => &[],
        }
    }

    /// The constructors of the type that `field` belongs to.
    pub fn constructors_with(&self, field: ValueId) -> &[ConstructorId] {
        match self[field].kind {
            ValueKind::Field(owner) => self.constructors_of(owner),
            _ => &[],
        }
    }

    pub fn is_newtype(&self, ty: TypeId) -> bool {
        matches!(self[ty].sort, Sort::Data { is_newtype: true, .. })
    }

    pub fn methods_of(&self, class: TypeId) -> &[ValueId] {
        match &self[class].sort {
            Sort::Class { methods, .. } => methods,
            _ => &[],
        }
    }

    pub fn superclasses_of(&self, class: TypeId) -> &[Constraint] {
        match &self[class].sort {
            Sort::Class { superclasses, .. } => superclasses,
            _ => &[],
        }
    }

    /// The constructors and fields of a type, or the methods of a class.
    pub(super) fn members(&self, ty: TypeId) -> Vec<(&Text, Entity)> {
        let constructors = self.constructors_of(ty).iter();
        let fields = constructors.clone().flat_map(|&id| &self[id].fields);
        let values = fields.filter_map(|field| field.label).chain(self.methods_of(ty).to_vec());
        (constructors.map(|&id| (&self[id].name.text, Entity::Constructor(id))))
            .chain(values.map(|id| (&self[id].name.text, Entity::Value(id))))
            .collect()
    }

    /// The name of `ty`, if the library defines it.
    pub fn library_name(&self, ty: TypeId) -> Option<&str> {
        let name = &self[ty].name;
        self.module(name.span).is_library.then_some(&name.text)
    }

    pub fn wired_value(&self, name: &str) -> Result<ValueId> {
        match self.wired.get(Namespace::Values, name) {
            Some(&Entity::Value(id)) => Ok(id),
            _ => Err(not_wired(name)),
        }
    }

    pub fn wired_constructor(&self, name: &str) -> Result<ConstructorId> {
        match self.wired.get(Namespace::Values, name) {
            Some(&Entity::Constructor(id)) => Ok(id),
            _ => Err(not_wired(name)),
        }
    }

    pub fn wired_type(&self, name: &str) -> Result<TypeId> {
        match self.wired.get(Namespace::Types, name) {
            Some(&Entity::Type(id)) => Ok(id),
            _ => Err(not_wired(name)),
        }
    }
}

fn not_wired(name: &str) -> Box<Problem> {
    Problem::name(format!("`Zx.Wired` does not export `{name}`"), Span::default())
}
