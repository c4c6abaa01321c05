//! Makes a copy of each definition for each choice of dictionaries that it is used with.

use std::rc::Rc;

use zxski_core::ir::{Id, Var};

use super::lowerer::{Dictionary, Frame, KnownId, Lineage, Local, Lowerer, Request, Target};
use crate::{
    depth::deep,
    error::{Result, Span},
    names::{ValueKind, tree::Variable},
    types::tree::{Block, Item},
};

/// Past this many copies, or a chain of copies this long, dictionaries are passed at run time.
const MOST_COPIES: usize = 20_000;
const LONGEST_LINEAGE: usize = 200;
/// How often a definition may lead to itself with deeper dictionaries. Polymorphic recursion would
/// do so for ever, but showing a list of trees of lists does so too.
const MOST_GROWTH: usize = 2;

impl Lowerer<'_, '_> {
    /// A use of `item` with these dictionaries.
    pub fn use_item(&mut self, item: Item, dictionaries: &[Dictionary], span: Span) -> Result<Id> {
        let id = match item {
            Item::Variable(Variable::Global(id)) => match &self.entities[id].kind {
                &ValueKind::Method { class, index, .. } => {
                    self.method(class, index, dictionaries)?
                }
                ValueKind::Primitive(name) => self.primitive(name, self.entities[id].name.span)?,
                _ => self.request(Target::Item(item), dictionaries)?,
            },
            Item::Variable(variable)
                if let Some(&Local::Bound(var)) = self.variables.get(&variable) =>
            {
                return Ok(self.core.mention(var));
            }
            _ => self.request(Target::Item(item), dictionaries)?,
        };
        Ok(self.placed(id, span))
    }

    /// A use of the library's `name`.
    pub fn use_wired(&mut self, name: &str, dictionaries: &[Dictionary], span: Span) -> Result<Id> {
        let item = Item::Variable(Variable::Global(self.entities.wired_value(name)?));
        self.use_item(item, dictionaries, span)
    }

    /// The copy of `target` for the first of `dictionaries` that are known, applied to the others.
    pub fn request(&mut self, target: Target, dictionaries: &[Dictionary]) -> Result<Id> {
        let (frame, definition) = match target {
            Target::Item(Item::Variable(variable))
                if let Some(Local::Defined(frame, definition)) = self.variables.get(&variable) =>
            {
                (*frame, Some(definition.clone()))
            }
            Target::Item(item) => (0, Some(self.checker.item(item)?)),
            Target::Dictionary(..) => (0, None),
        };
        let known = dictionaries.iter().map_while(|dictionary| match dictionary {
            Dictionary::Known(id) => Some(*id),
            Dictionary::Computed(_) => None,
        });
        let mut key = (target, known.collect::<Rc<[_]>>());
        if !self.frames[frame].copies.contains_key(&key) && !self.may_specialise(target, &key.1) {
            key.1 = Rc::from([]);
        }
        let passed = &dictionaries[key.1.len()..];
        let var = match self.frames[frame].copies.get(&key) {
            Some(&var) => var,
            None => {
                let var =
                    self.core.variable(definition.as_ref().map_or("dictionary", |each| &each.name));
                let (known, parent) = (key.1.clone(), self.lineage.clone());
                let length = parent.as_ref().map_or(0, |parent| parent.length) + 1;
                let own = Lineage { target, depth: self.depth(&known), length, parent };
                let lineage = match (known.is_empty(), frame) {
                    (false, _) => Some(Rc::new(own)),
                    (true, 0) => None,
                    // A local definition is made again with each copy of the one that holds it.
                    (true, _) => own.parent,
                };
                self.copies += usize::from(!known.is_empty());
                self.frames[frame].copies.insert(key, var);
                self.frames[frame].waiting.push(Request {
                    var,
                    target,
                    definition,
                    known,
                    lineage,
                });
                var
            }
        };
        let copy = self.core.mention(var);
        self.pass(copy, passed)
    }

    pub fn depth(&self, dictionaries: &[KnownId]) -> usize {
        dictionaries
            .iter()
            .filter_map(|id| self.known.get(id.0))
            .map(|known| known.depth)
            .max()
            .unwrap_or(0)
    }

    fn may_specialise(&self, target: Target, known: &[KnownId]) -> bool {
        let depth = self.depth(known);
        let ancestors =
            std::iter::successors(self.lineage.as_deref(), |each| each.parent.as_deref());
        known.is_empty()
            || (self.copies < MOST_COPIES
                && self.lineage.as_ref().is_none_or(|lineage| lineage.length < LONGEST_LINEAGE)
                && ancestors.filter(|each| each.target == target && each.depth < depth).count()
                    < MOST_GROWTH)
    }

    /// Makes the copies that the innermost frame has been asked for, and closes it.
    pub fn finish_frame(&mut self) -> Result<Vec<(Var, Id)>> {
        let (outer, mut copies) = (self.lineage.take(), Vec::new());
        while let Some(request) = self.frames.last_mut().and_then(|frame| frame.waiting.pop()) {
            self.lineage.clone_from(&request.lineage);
            copies.push((request.var, deep(|| self.copy(&request))?));
        }
        self.frames.pop();
        self.lineage = outer;
        Ok(copies)
    }

    fn copy(&mut self, request: &Request) -> Result<Id> {
        let count = match (request.target, &request.definition) {
            (Target::Dictionary(_, count), _) => count,
            (_, definition) => {
                definition.as_ref().map_or(0, |definition| definition.parameters.len())
            }
        };
        let passed: Vec<_> =
            (request.known.len()..count).map(|_| self.core.variable("dictionary")).collect();
        let known = request.known.iter().map(|&id| Dictionary::Known(id));
        let dictionaries: Vec<_> = known
            .chain(passed.iter().map(|&var| Dictionary::Computed(self.core.mention(var))))
            .collect();
        let body = match (request.target, &request.definition) {
            (Target::Dictionary(instance, _), _) => {
                self.build_dictionary(instance, &dictionaries)?
            }
            (_, Some(definition)) => {
                self.dictionaries.extend(definition.parameters.iter().copied().zip(dictionaries));
                self.term(&definition.value)?
            }
            (Target::Item(_), None) => unreachable!("a request for an item has its definition"),
        };
        Ok(self.core.lambda(&passed, body))
    }

    /// What `body` gives, under those definitions of `block` that it uses.
    pub fn within(
        &mut self,
        block: &Block,
        body: &mut dyn FnMut(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        if block.definitions.is_empty() {
            return body(self);
        }
        for definition in &block.definitions {
            if let Item::Variable(variable) = definition.item {
                self.variables
                    .insert(variable, Local::Defined(self.frames.len(), definition.clone()));
            }
        }
        self.frames.push(Frame::default());
        let (forced, body) = (self.terms(&block.forced)?, deep(|| body(self))?);
        let body = forced.into_iter().rfold(body, |body, first| self.core.seq(first, body));
        let copies = self.finish_frame()?;
        Ok(self.core.bind_recursive(&copies, body))
    }
}
