//! Resolves a block of definitions, and sorts them by what they use.

use rustc_hash::{FxHashMap, FxHashSet};
use zxski_core::ir;

use super::{
    pattern::{Binders, bound_names, defined_twice},
    resolver::Resolver,
    scope::{Entity, Namespace},
    tree::{Binder, Binding, Expr, ExprKind, Groups, Match, PatternKind, Variable},
};
use crate::{
    error::{Problem, Result, nearest},
    syntax::tree::{self as syntax, Definition, Fixity, Name, Text},
};

pub fn defined_names(definition: &Definition) -> Vec<&Name> {
    match definition {
        Definition::Function(function) => vec![&function.name],
        Definition::Pattern(pattern, _) => bound_names(pattern),
    }
}

/// A table of signatures or fixities. Each must be for one of `defined`, and be its only one.
pub fn annotations<'a, 'd, T>(
    list: &'a [(Name, T)],
    what: &str,
    defined: impl Iterator<Item = &'d str>,
) -> Result<FxHashMap<&'a Text, &'a T>> {
    let mut table = FxHashMap::default();
    let defined: FxHashSet<&str> = defined.take_while(|_| !list.is_empty()).collect();
    for (name, annotation) in list {
        if !defined.contains(&*name.text) {
            let message = format!("`{name}` has a {what}, but no definition beside it");
            let problem = Problem::name(message, name.span);
            return Err(match nearest(&name.text, defined.into_iter()) {
                Some(similar) => problem.help(format!("did you mean `{similar}`?")),
                None => problem,
            });
        }
        if table.insert(&name.text, annotation).is_some() {
            return Err(Problem::name(format!("`{name}` has a second {what}"), name.span));
        }
    }
    Ok(table)
}

impl Resolver<'_> {
    /// Resolves a `let` or a `where`, and leaves its names in scope.
    pub(super) fn local_bindings(&mut self, bindings: &syntax::Bindings) -> Result<Groups> {
        let mut binders = Binders::default();
        for name in bindings.definitions.iter().flat_map(defined_names) {
            if binders
                .insert(name.text.clone(), self.entities.local(&name.text, name.span))
                .is_some()
            {
                return Err(defined_twice(name));
            }
        }
        let fixities = annotations(&bindings.fixities, "fixity", binders.keys().map(|key| &**key))?;
        for binder in binders.values() {
            self.bind(
                binder,
                fixities.get(&binder.name).map_or(Fixity::DEFAULT, |fixity| **fixity),
            );
        }
        self.groups(bindings, &binders)
    }

    /// Resolves all the functions and variables of the module.
    pub fn top_level(&mut self) -> Result<Groups> {
        let module = self.module;
        let mut binders = Binders::default();
        for Name { text, span, .. } in module.bindings.definitions.iter().flat_map(defined_names) {
            if let Some(&Entity::Value(id)) = module.own.get(Namespace::Values, text) {
                let binder =
                    Binder { variable: Variable::Global(id), name: text.clone(), span: *span };
                binders.insert(text.clone(), binder);
            }
        }
        let groups = self.groups(&module.bindings, &binders)?;
        for pattern in groups.iter().flatten().filter_map(|binding| binding.pattern.as_ref()) {
            if matches!(pattern.kind, PatternKind::Bang(_)) {
                return Err(Problem::syntax(
                    "the top level cannot have a `!` binding",
                    pattern.span,
                ));
            }
        }
        Ok(groups)
    }

    /// The value that the clauses of `function` define.
    pub fn function(&mut self, function: &syntax::Function) -> Result<Expr> {
        let syntax::Function { name, clauses } = function;
        clauses.iter().try_for_each(|clause| self.check_infix_left_side(name, &clause.patterns))?;
        let arity = clauses[0].patterns.len();
        let clauses = self.clauses(&format!("function {name}"), clauses)?;
        let kind = if arity == 0 {
            ExprKind::Case(Vec::new(), clauses)
        } else {
            ExprKind::Function(arity, clauses)
        };
        Ok(kind.at(name.span))
    }

    fn groups(&mut self, bindings: &syntax::Bindings, binders: &Binders) -> Result<Groups> {
        let names = binders.keys().map(|key| &**key);
        let signatures = annotations(&bindings.signatures, "signature", names)?;
        let (mut resolved, mut uses) = (Vec::new(), Vec::new());
        // The type of a function with a signature is known, so nothing has to wait for it.
        let mut awaited = FxHashMap::default();
        for (index, definition) in bindings.definitions.iter().enumerate() {
            let mut own = Vec::new();
            for name in defined_names(definition) {
                let signature =
                    signatures.get(&name.text).map(|signature| self.signature(signature));
                if signature.is_none() || matches!(definition, Definition::Pattern(..)) {
                    awaited.insert(binders[&name.text].variable, index);
                }
                own.push((binders[&name.text].clone(), signature.transpose()?));
            }
            let first = self.mentions.len();
            let (pattern, value) = match definition {
                Definition::Function(function) => (None, self.function(function)?),
                Definition::Pattern(pattern, body) => {
                    let pattern = self.pattern(pattern, binders, 0)?;
                    let guards = Match::of("guards", vec![self.clause(&[], body)?]);
                    let value = ExprKind::Case(Vec::new(), guards).at(pattern.span);
                    (Some(pattern), value)
                }
            };
            let is_simple = matches!(value.kind, ExprKind::Case(..));
            resolved.push(Some(Binding { binders: own, pattern, value, is_simple }));
            uses.push(first..self.mentions.len());
        }
        let edges = uses.into_iter().map(|used| {
            self.mentions[used].iter().filter_map(|used| awaited.get(used).copied()).collect()
        });
        let groups = ir::groups(&edges.collect::<Vec<_>>()).into_iter().map(|mut group| {
            group.sort_unstable();
            group
        });
        Ok(groups
            .map(|group| group.iter().filter_map(|&at| resolved[at].take()).collect())
            .collect())
    }
}
