//! The symbol table, and the scopes of local names.

use std::collections::HashMap;

use super::{
    Symbol,
    lexer::{Name, Names, Place, Result},
};

/// A number, or `None` on the first pass while it depends on a later line.
pub(super) type Value = Option<u16>;

/// Scopes are numbered as they open, which happens in the same order on both passes.
type Scope = u32;
const GLOBAL: Scope = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Label,
    Constant,
    /// Set by `defl`, any number of times.
    Variable,
}

struct Entry {
    role: Role,
    value: Value,
    /// Whether this pass has reached its definition.
    reached: bool,
}

/// What [`Symbols::leave`] needs to return to the scopes outside a block.
pub(super) struct Outside {
    underscore: Scope,
    block: Scope,
    declared: usize,
}

#[derive(Default)]
pub(super) struct Symbols<'a> {
    pub names: Names<'a>,
    pub last_pass: bool,
    entries: HashMap<(Scope, Name), Entry>,
    /// The global names, in the order of their definition.
    globals: Vec<Name>,
    opened: Scope,
    /// The scope of names that start with `_`.
    underscore: Scope,
    /// The scope of the innermost macro call or `rept`.
    block: Scope,
    /// The names that `local` has declared in the blocks that are open, the innermost last.
    declared: Vec<(Name, Scope)>,
}

impl<'a> Symbols<'a> {
    pub fn new(names: Names<'a>) -> Self {
        Symbols { names, ..Symbols::default() }
    }

    pub fn start_pass(&mut self, last: bool) {
        self.last_pass = last;
        self.entries.values_mut().for_each(|entry| entry.reached = false);
        self.opened = GLOBAL;
        self.end_underscores();
    }

    /// Ends the scope of the names that start with `_`, and opens the next.
    pub fn end_underscores(&mut self) {
        self.opened += 1;
        self.underscore = self.opened;
    }

    /// Opens the scopes of a macro call or a `rept`.
    pub fn enter(&mut self) -> Outside {
        let (underscore, block) = (self.underscore, self.block);
        self.end_underscores();
        self.block = self.opened;
        Outside { underscore, block, declared: self.declared.len() }
    }

    pub fn leave(&mut self, outside: Outside) {
        (self.underscore, self.block) = (outside.underscore, outside.block);
        self.declared.truncate(outside.declared);
    }

    /// Makes a name local to the innermost block.
    pub fn declare(&mut self, name: Name, place: Place) -> Result<()> {
        if self.block == GLOBAL {
            return place.fault("`local` belongs inside a macro or a `rept`");
        }
        if self.starts_with_underscore(name) {
            return place.fault("a name that starts with `_` is local already");
        }
        if self.key(name).0 != self.block {
            self.declared.push((name, self.block));
        }
        self.end_underscores();
        Ok(())
    }

    fn starts_with_underscore(&self, name: Name) -> bool {
        self.names.spelling(name).starts_with('_')
    }

    fn key(&self, name: Name) -> (Scope, Name) {
        if self.starts_with_underscore(name) {
            return (self.underscore, name);
        }
        let declared = self.declared.iter().rfind(|(declared, _)| *declared == name);
        (declared.map_or(GLOBAL, |(_, scope)| *scope), name)
    }

    pub fn define(&mut self, name: Name, place: Place, role: Role, value: Value) -> Result<()> {
        let key = self.key(name);
        match self.entries.insert(key, Entry { role, value, reached: true }) {
            Some(old) if old.reached && (old.role, role) != (Role::Variable, Role::Variable) => {
                return place.fault(format!("`{}` is defined twice", self.names.spelling(name)));
            }
            None if key.0 == GLOBAL => self.globals.push(name),
            _ => {}
        }
        if !self.starts_with_underscore(name) {
            self.end_underscores();
        }
        Ok(())
    }

    /// Whether a line above has defined the name.
    pub fn is_defined(&self, name: Name) -> bool {
        self.entries.get(&self.key(name)).is_some_and(|entry| entry.reached)
    }

    pub fn value(&self, name: Name, place: Place) -> Result<Value> {
        let entry = self.entries.get(&self.key(name));
        let problem = match entry {
            _ if !self.last_pass => return Ok(entry.and_then(|entry| entry.value)),
            Some(Entry { role: Role::Variable, reached: false, .. }) => "is used before its `defl`",
            Some(Entry { value: None, .. }) => "is used before its `equ`, which refers forward too",
            Some(entry) => return Ok(entry.value),
            None if self.starts_with_underscore(name) => {
                "is not defined in this scope, which an ordinary label or `equ` ends, and which \
                 a macro or `rept` cannot see into"
            }
            None => "is not defined",
        };
        place.fault(format!("`{}` {problem}", self.names.spelling(name)))
    }

    /// The global symbols that have this role.
    pub fn export(&self, role: Role) -> Vec<Symbol> {
        let symbol = |&name| {
            let entry = self.entries.get(&(GLOBAL, name)).filter(|entry| entry.role == role)?;
            Some(Symbol { name: self.names.spelling(name).into(), value: entry.value? })
        };
        self.globals.iter().filter_map(symbol).collect()
    }
}
