//! Works out dictionaries: when compiling if it can, and otherwise as data.

use std::rc::Rc;

use zxski_core::ir::{Alternative, Constructor, Id};

use super::lowerer::{Dictionary, Known, KnownId, Lowerer, Target};
use crate::{
    depth::deep,
    error::Result,
    names::tree::{InstanceId, TypeId},
    types::tree::{Evidence, EvidenceId, Item, Term},
};

impl Lowerer<'_, '_> {
    pub fn dictionary(&mut self, id: EvidenceId) -> Result<Dictionary> {
        deep(|| match self.checker.evidence(id).clone() {
            Evidence::Parameter => Ok(self.dictionaries[&id]),
            Evidence::Same(other) => self.dictionary(other),
            Evidence::Empty => Ok(Dictionary::Known(KnownId::EMPTY)),
            Evidence::Instance(instance, context) => {
                let context = self.each_dictionary(&context)?;
                self.instance(instance, &context)
            }
            Evidence::Superclass(of, class, index) => match self.dictionary(of)? {
                Dictionary::Known(known) => self.superclass(known, index),
                Dictionary::Computed(data) => {
                    Ok(Dictionary::Computed(self.field(class, index, data)))
                }
            },
        })
    }

    pub fn each_dictionary(&mut self, ids: &[EvidenceId]) -> Result<Vec<Dictionary>> {
        ids.iter().map(|&id| self.dictionary(id)).collect()
    }

    fn instance(&mut self, instance: InstanceId, context: &[Dictionary]) -> Result<Dictionary> {
        let known = context.iter().map(|dictionary| match dictionary {
            Dictionary::Known(id) => Some(*id),
            Dictionary::Computed(_) => None,
        });
        let Some(arguments) = known.collect::<Option<Rc<[_]>>>() else {
            return self
                .request(Target::Dictionary(instance, context.len()), context)
                .map(Dictionary::Computed);
        };
        let depth = self.depth(&arguments) + 1;
        Ok(Dictionary::Known(*self.known_ids.entry((instance, arguments.clone())).or_insert_with(
            || {
                self.known.push(Known { instance, arguments, depth });
                KnownId(self.known.len() - 1)
            },
        )))
    }

    /// The instance of a known dictionary, and the dictionaries of its context.
    fn parts(&self, id: KnownId) -> (InstanceId, Vec<Dictionary>) {
        let Known { instance, arguments, .. } = &self.known[id.0];
        (*instance, arguments.iter().map(|&id| Dictionary::Known(id)).collect())
    }

    fn superclass(&mut self, of: KnownId, index: usize) -> Result<Dictionary> {
        let (instance, context) = self.parts(of);
        let definition = self.checker.item(Item::Superclass(instance, index))?;
        let Term::Dictionary(evidence) = definition.value else {
            unreachable!("a superclass is a dictionary")
        };
        // A list of lists comes here again, with other values for the same parameters.
        let parameters = definition.parameters.iter().zip(context);
        let outer: Vec<_> = parameters
            .filter_map(|(&id, value)| Some((id, self.dictionaries.insert(id, value)?)))
            .collect();
        let result = self.dictionary(evidence);
        self.dictionaries.extend(outer);
        result
    }

    /// The method at `index` in `class`, given the class's dictionary and then its own.
    pub fn method(
        &mut self,
        class: TypeId,
        index: usize,
        dictionaries: &[Dictionary],
    ) -> Result<Id> {
        match dictionaries[0] {
            Dictionary::Known(known) => {
                let (instance, context) = self.parts(known);
                self.request(
                    Target::Item(Item::Method(instance, index)),
                    &[&context, &dictionaries[1..]].concat(),
                )
            }
            Dictionary::Computed(data) => {
                let method =
                    self.field(class, self.entities.superclasses_of(class).len() + index, data);
                self.pass(method, &dictionaries[1..])
            }
        }
    }

    /// `function` applied to dictionaries as data.
    pub fn pass(&mut self, function: Id, dictionaries: &[Dictionary]) -> Result<Id> {
        let arguments =
            dictionaries.iter().map(|&each| self.as_data(each)).collect::<Result<Vec<_>>>()?;
        Ok(self.core.apply(function, &arguments))
    }

    pub fn as_data(&mut self, dictionary: Dictionary) -> Result<Id> {
        match dictionary {
            Dictionary::Computed(data) => Ok(data),
            Dictionary::Known(KnownId::EMPTY) => Ok(self.unreachable()),
            Dictionary::Known(known) => {
                let (instance, context) = self.parts(known);
                deep(|| self.request(Target::Dictionary(instance, context.len()), &context))
            }
        }
    }

    /// The constructor of a class's dictionaries, and its fields: the superclasses, then the methods.
    fn layout(&mut self, class: TypeId) -> (Constructor, usize) {
        let entities = self.entities;
        let fields = entities.superclasses_of(class).len() + entities.methods_of(class).len();
        let declare = || self.core.data_type(&[(&entities[class].name.text, fields)]);
        (self.constructors.entry(class).or_insert_with(declare)[0], fields)
    }

    pub fn build_dictionary(&mut self, instance: InstanceId, context: &[Dictionary]) -> Result<Id> {
        let class = self.entities[instance].class;
        let superclasses = (0..self.entities.superclasses_of(class).len())
            .map(|at| Item::Superclass(instance, at));
        let methods =
            (0..self.entities.methods_of(class).len()).map(|at| Item::Method(instance, at));
        let fields =
            superclasses.chain(methods).map(|item| self.request(Target::Item(item), context));
        let fields = fields.collect::<Result<Vec<_>>>()?;
        let constructor = self.layout(class).0;
        let constructor = self.core.constructor(constructor);
        Ok(self.core.apply(constructor, &fields))
    }

    fn field(&mut self, class: TypeId, index: usize, dictionary: Id) -> Id {
        let (constructor, count) = self.layout(class);
        let core = &mut self.core;
        let selector = *self.selectors.entry((class, index)).or_insert_with(|| {
            let (selector, whole) = (core.variable("method"), core.variable("dictionary"));
            let fields: Vec<_> = (0..count).map(|_| core.variable("field")).collect();
            let (subject, body) = (core.mention(whole), core.mention(fields[index]));
            let selection =
                core.case(subject, vec![Alternative { constructor, fields, body }], None);
            let function = core.lambda(&[whole], selection);
            core.define(selector, function);
            selector
        });
        let selector = core.mention(selector);
        core.apply(selector, &[dictionary])
    }
}
