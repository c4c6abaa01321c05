//! The data types that a program declares.

use std::sync::Arc;

/// A constructor of a data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constructor(u32);

impl Constructor {
    /// The truth that does not hold.
    pub const FALSE: Constructor = Constructor(0);
    /// The truth that holds.
    pub const TRUE: Constructor = Constructor(1);
    /// The empty list.
    pub const NIL: Constructor = Constructor(2);
    /// An item before a list.
    pub const CONS: Constructor = Constructor(3);
}

#[derive(Clone, Debug)]
struct Declared {
    name: Arc<str>,
    fields: usize,
    /// The first constructor of its type, and how many that has.
    first: u32,
    count: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Declarations {
    constructors: Vec<Declared>,
}

impl Default for Declarations {
    fn default() -> Self {
        let mut declarations = Declarations { constructors: Vec::new() };
        declarations.data_type(&[("False", 0), ("True", 0)]);
        declarations.data_type(&[("Nil", 0), ("Cons", 2)]);
        declarations
    }
}

impl Declarations {
    pub(super) fn data_type(&mut self, constructors: &[(&str, usize)]) -> Vec<Constructor> {
        let (first, count) = (self.constructors.len() as u32, constructors.len() as u32);
        let declare =
            |&(name, fields): &(&str, usize)| Declared { name: name.into(), fields, first, count };
        self.constructors.extend(constructors.iter().map(declare));
        (first..first + count).map(Constructor).collect()
    }

    pub(crate) fn name(&self, constructor: Constructor) -> &str {
        &self.constructors[constructor.0 as usize].name
    }

    /// How many fields it has.
    pub(crate) fn fields(&self, constructor: Constructor) -> usize {
        self.constructors[constructor.0 as usize].fields
    }

    /// Its position among the constructors of its type, from 0.
    pub(crate) fn tag(&self, constructor: Constructor) -> usize {
        (constructor.0 - self.constructors[constructor.0 as usize].first) as usize
    }

    /// All the constructors of its type, in order.
    pub(crate) fn family(
        &self,
        constructor: Constructor,
    ) -> impl ExactSizeIterator<Item = Constructor> + use<> {
        let Declared { first, count, .. } = self.constructors[constructor.0 as usize];
        (first..first + count).map(Constructor)
    }

    /// Whether no constructor of its type has fields.
    pub(crate) fn is_enumeration(&self, constructor: Constructor) -> bool {
        self.family(constructor).all(|each| self.fields(each) == 0)
    }

    /// Whether the two belong to one type.
    pub(crate) fn are_related(&self, a: Constructor, b: Constructor) -> bool {
        self.constructors[a.0 as usize].first == self.constructors[b.0 as usize].first
    }
}
