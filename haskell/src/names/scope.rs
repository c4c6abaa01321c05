//! The names that a module can see at its top level.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::{ConstructorId, TypeId, ValueId};
use crate::syntax::tree::{Name, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    /// Variables and constructors.
    Values,
    /// Types and classes.
    Types,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entity {
    Value(ValueId),
    Constructor(ConstructorId),
    Type(TypeId),
    /// Something that GHC's library has and ours lacks, with what it would need.
    Unsupported(Text),
}

/// Names without qualifiers: those that a module defines, exports or imports from one other.
#[derive(Clone, Debug, Default)]
pub struct Table([FxHashMap<Text, Entity>; 2]);

impl Table {
    pub fn get(&self, namespace: Namespace, name: &str) -> Option<&Entity> {
        self.0[namespace as usize].get(name)
    }

    /// Adds a name, and gives what it meant before.
    pub fn insert(&mut self, namespace: Namespace, name: &Text, entity: Entity) -> Option<Entity> {
        self.0[namespace as usize].insert(name.clone(), entity)
    }

    pub fn remove(&mut self, namespace: Namespace, name: &str) {
        self.0[namespace as usize].remove(name);
    }

    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = &str> {
        self.0[namespace as usize].keys().map(|name| &**name)
    }

    pub fn entries(&self) -> impl Iterator<Item = (Namespace, &Text, &Entity)> {
        [Namespace::Values, Namespace::Types].into_iter().flat_map(|namespace| {
            self.0[namespace as usize].iter().map(move |(name, entity)| (namespace, name, entity))
        })
    }
}

/// What one import brings, or what the module itself defines.
#[derive(Clone, Debug)]
pub struct Layer {
    pub names: Rc<Table>,
    pub module: Text,
    pub qualifier: Text,
    pub needs_qualifier: bool,
    /// A name hides those of a lower rank. Ranks differ only between the entries of a session.
    pub rank: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub layers: Vec<Layer>,
}

impl Scope {
    /// The layers in which a name with this qualifier is looked for.
    pub fn visible(&self, qualifier: Option<&Text>) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(move |layer| match qualifier {
            Some(qualifier) => layer.qualifier == *qualifier,
            None => !layer.needs_qualifier,
        })
    }

    /// The different things that `name` may mean, each with a layer that has it.
    pub fn meanings(&self, namespace: Namespace, name: &Name) -> Vec<(&Entity, &Layer)> {
        let mut found: Vec<(&Entity, &Layer)> = Vec::new();
        for layer in self.visible(name.qualifier.as_ref()) {
            if let Some(entity) = layer.names.get(namespace, &name.text)
                && found.iter().all(|(other, _)| *other != entity)
            {
                found.push((entity, layer));
            }
        }
        let highest = found.iter().map(|(_, layer)| layer.rank).max();
        found.retain(|(_, layer)| Some(layer.rank) == highest);
        found
    }
}
