//! Writes types as a programmer would.

use super::store::{Node, Predicate, Scheme, Store, Type};
use crate::{
    depth::deep,
    names::{Entities, tree::TypeId},
};

/// How many parts of a type are shown before `...` stands for the rest.
const MOST_PARTS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Alone,
    BeforeArrow,
    Argument,
}

/// Shows several types with one choice of names for their variables.
pub struct Printer<'a> {
    store: &'a Store,
    entities: &'a Entities,
    names: Vec<(Type, String)>,
    parts: usize,
}

impl<'a> Printer<'a> {
    /// A printer for `types`, whose written variables keep their names as far as they can.
    pub fn new(store: &'a Store, entities: &'a Entities, types: &[Type]) -> Self {
        let mut printer = Printer { store, entities, names: Vec::new(), parts: 0 };
        for (leaf, node) in types.iter().flat_map(|&ty| store.leaves(ty).take(MOST_PARTS)) {
            if let Node::Rigid { name, .. } = node
                && !store.name(name).is_empty()
            {
                printer.variable(leaf, store.name(name));
            }
        }
        printer
    }

    fn variable(&mut self, variable: Type, written: &str) -> String {
        if let Some((_, name)) = self.names.iter().find(|(known, _)| *known == variable) {
            return name.clone();
        }
        let stems: Vec<String> = if written.is_empty() {
            ('a'..='z').map(String::from).collect()
        } else {
            vec![written.into()]
        };
        let numbered = (1..).map(|number| format!("{}{number}", stems[0]));
        let is_free = |name: &String| self.names.iter().all(|(_, taken)| taken != name);
        let name = stems.iter().cloned().chain(numbered).find(is_free).unwrap_or_default();
        self.names.push((variable, name.clone()));
        name
    }

    pub fn ty(&mut self, ty: Type) -> String {
        self.parts = 0;
        self.at(ty, Position::Alone)
    }

    pub fn predicate(&mut self, predicate: Predicate) -> String {
        self.parts = 0;
        format!(
            "{} {}",
            self.entities[predicate.class].name,
            self.at(predicate.ty, Position::Argument)
        )
    }

    pub fn scheme(&mut self, scheme: &Scheme) -> String {
        let ty = self.ty(scheme.ty);
        let context: Vec<_> = scheme.context.iter().map(|&each| self.predicate(each)).collect();
        match &context[..] {
            [] => ty,
            [only] => format!("{only} => {ty}"),
            _ => format!("({}) => {ty}", context.join(", ")),
        }
    }

    fn at(&mut self, mut ty: Type, position: Position) -> String {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return "...".to_owned();
        }
        let mut arguments = Vec::new();
        let head = loop {
            match self.store.written(ty) {
                (_, Node::Apply(head, argument)) => {
                    arguments.insert(0, argument);
                    ty = head;
                }
                (_, Node::Alias { written, .. }) => ty = written,
                (_, Node::Constructor(id)) => break Ok(id),
                (variable, Node::Rigid { name, .. }) => {
                    break Err(self.variable(variable, self.store.name(name)));
                }
                (variable, _) => break Err(self.variable(variable, "")),
            }
        };
        let entities = self.entities;
        let mut show = |ty, position| deep(|| self.at(ty, position));
        let (text, loosest) = match (head, &arguments[..]) {
            (Ok(TypeId::LIST), &[item]) => return format!("[{}]", show(item, Position::Alone)),
            (Ok(TypeId::ARROW), &[from, to]) => {
                let from = show(from, Position::BeforeArrow);
                (format!("{from} -> {}", show(to, Position::Alone)), Position::Alone)
            }
            (Ok(id), parts) if id.tuple_size() == Some(parts.len()) => {
                let parts: Vec<_> = parts.iter().map(|&part| show(part, Position::Alone)).collect();
                return format!("({})", parts.join(", "));
            }
            (head, _) => {
                let name = match head {
                    Ok(TypeId::ARROW) => "(->)".to_owned(),
                    Ok(id) => entities[id].name.to_string(),
                    Err(variable) => variable,
                };
                let loosest =
                    if arguments.is_empty() { Position::Argument } else { Position::BeforeArrow };
                let shown = arguments.iter().map(|&argument| show(argument, Position::Argument));
                (shown.fold(name, |text, argument| text + " " + &argument), loosest)
            }
        };
        if position > loosest { format!("({text})") } else { text }
    }
}
