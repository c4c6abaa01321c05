//! Loads a program, and the modules of the library that it imports.

use std::rc::Rc;

use super::{
    declare::{declare_names, resolve_declarations},
    entity::{Entities, Module},
    resolver::Resolver,
    scope::{Entity, Layer, Namespace, Scope, Table},
    tree::TypeId,
};
use crate::{
    error::{Problem, Result, Span, nearest},
    library::Library,
    syntax::{
        Extension, Extensions, parse_expression, parse_module,
        tree::{self as syntax, Import, Item, Name, Text},
    },
};

pub struct Loader<'a> {
    library: Library<'a>,
    pub entities: Entities,
    /// The part of the program that was loaded last. The next sees its names, and may hide them.
    latest: Option<usize>,
}

impl<'a> Loader<'a> {
    pub fn new(library: Library<'a>) -> Self {
        Loader { library, entities: Entities::built_in(), latest: None }
    }

    /// Loads the modules that every program has.
    pub fn start(&mut self) -> Result<()> {
        self.entities.wired = self.exports_of(&Name::plain("Zx.Wired", Span::default()))?;
        self.exports_of(&Name::plain("Prelude", Span::default())).map(drop)
    }

    pub fn load_whole_library(&mut self) -> Result<()> {
        let mut names = self.library.modules();
        names.try_for_each(|name| self.exports_of(&Name::plain(name, Span::default())).map(drop))
    }

    /// A module from which a program could import `name`.
    pub fn provider(&mut self, name: &str) -> Option<&'a str> {
        let library = self.library;
        let has_it = |module: &&str| {
            self.exports_of(&Name::plain(module, Span::default())).is_ok_and(|table| {
                [Namespace::Values, Namespace::Types]
                    .iter()
                    .any(|&space| table.get(space, name).is_some())
            })
        };
        // Maps and sets reuse the names of lists, and a short name is most often the usual one.
        library.public_modules().filter(has_it).min_by_key(|module| {
            (module.starts_with("Data.Map") || *module == "Data.Set", module.len())
        })
    }

    /// Loads a program, or an entry of a session, and gives its start.
    pub fn load_program(&mut self, text: &str, is_typed: bool) -> Result<Span> {
        let (inherited, scope) = self.inherited();
        let extensions = if is_typed {
            inherited.with(Extension::NoMonomorphismRestriction)
        } else {
            Extensions::default()
        };
        let start = self.add_module("Main", text, false);
        let module = parse_module(text, start.file, extensions)?;
        self.declare(module, start, scope)?;
        self.latest = Some(start.file as usize);
        Ok(start)
    }

    /// Reads an expression that sees the names of the program.
    pub fn load_expression(&mut self, text: &str) -> Result<syntax::Expr> {
        let (extensions, scope) = self.inherited();
        let file = self.add_module("Main", text, false).file;
        let module = &mut self.entities.modules[file as usize];
        (module.extensions, module.scope) = (extensions, scope);
        parse_expression(text, file, extensions)
    }

    fn inherited(&self) -> (Extensions, Scope) {
        let latest = self.latest.map(|file| &self.entities.modules[file]);
        latest.map(|module| (module.extensions, module.scope.clone())).unwrap_or_default()
    }

    fn add_module(&mut self, name: &str, text: &str, is_library: bool) -> Span {
        let module =
            Module { name: name.into(), text: text.into(), is_library, ..Module::default() };
        self.entities.modules.push(module);
        Span { file: self.entities.modules.len() as u32 - 1, start: 0, end: 0 }
    }

    fn exports_of(&mut self, name: &Name) -> Result<Rc<Table>> {
        let is_it = |module: &&Module| module.is_library && module.name == name.text;
        if let Some(module) = self.entities.modules.iter().find(is_it) {
            let circle = || Problem::name(format!("`{name}` imports itself"), name.span);
            return module.exports.clone().ok_or_else(circle);
        }
        let text = self.library.text(&name.text).ok_or_else(|| self.no_module(name))?;
        let start = self.add_module(&name.text, text, true);
        let module = parse_module(text, start.file, Extensions::LIBRARY)?;
        self.declare(module, start, Scope::default())
    }

    fn no_module(&self, name: &Name) -> Box<Problem> {
        let problem = Problem::unsupported(&format!("the module `{name}`"), name.span);
        let known: Vec<_> = self.library.public_modules().collect();
        match nearest(&name.text, known.iter().copied()) {
            Some(similar) => problem.help(format!("the nearest that is supported is `{similar}`")),
            None => {
                problem.help(format!("a program is one file, and may import {}", known.join(", ")))
            }
        }
    }

    /// Adds a parsed module to the entities, with its imports on top of `scope`, and gives its exports.
    fn declare(
        &mut self,
        mut parsed: syntax::Module,
        start: Span,
        mut scope: Scope,
    ) -> Result<Rc<Table>> {
        let file = start.file as usize;
        let rank = if scope.layers.is_empty() { 0 } else { start.file };
        if parsed.imports.iter().any(|import| import.module.is("Prelude")) {
            scope.layers.retain(|layer| &*layer.module != "Prelude");
        } else if rank == 0 && !parsed.extensions.has(Extension::NoImplicitPrelude) {
            let module = Name::plain("Prelude", start);
            let import =
                Import { module, qualified: false, alias: None, hiding: false, items: None };
            parsed.imports.insert(0, import);
        }
        for import in &parsed.imports {
            if !self.entities.modules[file].is_library && Library::is_internal(&import.module.text)
            {
                return Err(self.no_module(&import.module));
            }
            let exports = self.exports_of(&import.module)?;
            scope.layers.push(Layer {
                names: imported(&self.entities, import, exports)?,
                module: import.module.text.clone(),
                qualifier: import.alias.as_ref().unwrap_or(&import.module.text).clone(),
                needs_qualifier: import.qualified,
                rank: 0,
            });
        }
        let first_type = TypeId(self.entities.types.len());
        let own = Rc::new(declare_names(&mut self.entities, &parsed)?);
        let module = &mut self.entities.modules[file];
        let name = parsed.name.as_ref().unwrap_or(&Name::plain(&module.name, start)).text.clone();
        let (names, qualifier) = (own.clone(), name.clone());
        scope.layers.push(Layer { names, module: name, qualifier, needs_qualifier: false, rank });
        (module.scope, module.own) = (scope, own.clone());
        (module.extensions, module.bindings) = (parsed.extensions, parsed.bindings);
        resolve_declarations(&mut self.entities, &parsed.declarations, first_type)?;
        let exports = match &parsed.exports {
            Some(items) => Rc::new(exported(&Resolver::new(&self.entities, start), items)?),
            None => own,
        };
        if let Some(name) = parsed.name.filter(|name| name.is("Main"))
            && exports.get(Namespace::Values, "main").is_none()
        {
            return Err(Problem::name(
                "the module `Main` must define and export `main`",
                name.span,
            ));
        }
        Ok(self.entities.modules[file].exports.insert(exports).clone())
    }
}

/// The members of `parent` that an item lists, or all of them, out of those that are `available`.
fn members<'e>(
    entities: &'e Entities,
    (name, parent): (&Name, &Entity),
    listed: Option<&[Name]>,
    is_available: impl Fn(&str, &Entity) -> bool,
) -> Result<Vec<(&'e Text, Entity)>> {
    let &Entity::Type(id) = parent else { return Ok(Vec::new()) };
    let mut members = entities.members(id);
    members.retain(|(name, entity)| is_available(name, entity));
    let Some(listed) = listed else { return Ok(members) };
    let find = |member: &Name| {
        let missing = || Problem::name(format!("`{name}` has no `{member}` to give"), member.span);
        members.iter().find(|(name, _)| **name == member.text).cloned().ok_or_else(missing)
    };
    listed.iter().map(find).collect()
}

/// What `import` takes from the module that has `exports`.
fn imported(entities: &Entities, import: &Import, exports: Rc<Table>) -> Result<Rc<Table>> {
    let Some(items) = &import.items else { return Ok(exports) };
    let mut table = if import.hiding { (*exports).clone() } else { Table::default() };
    for item in items {
        let (namespace, name, listed) = match item {
            Item::Value(name) => (Namespace::Values, name, None),
            Item::Type(name, listed) => (Namespace::Types, name, listed.as_deref()),
            Item::Module(name) => {
                return Err(Problem::syntax("only a list of exports can name a module", name.span));
            }
        };
        if import.hiding && listed.is_some_and(<[Name]>::is_empty) {
            table.remove(Namespace::Values, &name.text);
        }
        let Some(entity) = exports.get(namespace, &name.text) else {
            if import.hiding {
                continue;
            }
            let problem =
                Problem::name(format!("`{}` does not export `{name}`", import.module), name.span);
            return Err(match nearest(&name.text, exports.names(namespace)) {
                Some(similar) => problem.help(format!("did you mean `{similar}`?")),
                None => problem,
            });
        };
        let is_exported =
            |name: &str, entity: &Entity| exports.get(Namespace::Values, name) == Some(entity);
        let members = members(entities, (name, entity), listed, is_exported)?;
        let members = members.into_iter().map(|(name, entity)| (Namespace::Values, name, entity));
        for (namespace, name, entity) in members.chain([(namespace, &name.text, entity.clone())]) {
            if import.hiding {
                table.remove(namespace, name);
            } else {
                table.insert(namespace, name, entity);
            }
        }
    }
    Ok(Rc::new(table))
}

/// What a list of exports names. A module also exports all that it lists as unsupported.
fn exported(resolver: &Resolver, items: &[Item]) -> Result<Table> {
    let Module { scope, own, .. } = resolver.module;
    let mut table = Table::default();
    let mut add = |namespace, name: &Text, entity: &Entity, span| match table.insert(
        namespace,
        name,
        entity.clone(),
    ) {
        Some(other) if other != *entity => {
            Err(Problem::name(format!("two things are exported as `{name}`"), span))
        }
        _ => Ok(()),
    };
    let meaning = |namespace, name| match scope.meanings(namespace, name)[..] {
        [(entity, _)] => Ok(entity.clone()),
        _ => resolver.entity(namespace, name),
    };
    for item in items {
        match item {
            Item::Value(name) => {
                add(Namespace::Values, &name.text, &meaning(Namespace::Values, name)?, name.span)?;
            }
            Item::Type(name, listed) => {
                let parent = meaning(Namespace::Types, name)?;
                add(Namespace::Types, &name.text, &parent, name.span)?;
                let is_in_scope = |name: &str, entity: &Entity| {
                    scope
                        .layers
                        .iter()
                        .any(|layer| layer.names.get(Namespace::Values, name) == Some(entity))
                };
                for (member, entity) in
                    members(resolver.entities, (name, &parent), listed.as_deref(), is_in_scope)?
                {
                    add(Namespace::Values, member, &entity, name.span)?;
                }
            }
            Item::Module(name) => {
                let layers: Vec<_> = scope.visible(Some(&name.text)).collect();
                if layers.is_empty() {
                    return Err(Problem::name(format!("`{name}` is not imported"), name.span));
                }
                let layers = layers.into_iter().filter(|layer| !layer.needs_qualifier);
                for (namespace, text, entity) in layers.flat_map(|layer| layer.names.entries()) {
                    add(namespace, text, entity, name.span)?;
                }
            }
        }
    }
    for (namespace, name, entity) in own.entries() {
        if matches!(entity, Entity::Unsupported(_)) {
            table.insert(namespace, name, entity.clone());
        }
    }
    Ok(table)
}
