//! What the checker is asked for: a whole module, one item, or an expression.

use std::rc::Rc;

use super::{
    binding::Generalised,
    checker::{Checker, Reason},
    store::{Node, Scheme, Type},
    tree::{Definition, Item, Term},
};
use crate::{
    derive::Deriver,
    error::{Problem, Result, Span},
    names::{
        InstanceSource, Resolver, Sort, ValueKind,
        tree::{Binder, Expr, ExprKind, InstanceId, TypeId, TypeKind, ValueId, Variable},
    },
    syntax::tree::{Name, as_prefix},
};

impl Checker<'_> {
    /// The checked definition of an item of the top level.
    pub fn item(&mut self, item: Item) -> Result<Rc<Definition>> {
        if let Some(definition) = self.definitions.get(&item) {
            return Ok(definition.clone());
        }
        let entities = self.entities;
        let (name, (parameters, value)) = match item {
            Item::Method(id, index) => (
                &entities[entities.methods_of(entities[id].class)[index]].name,
                self.method(id, index)?,
            ),
            Item::Superclass(id, index) => {
                (&entities[entities[id].class].name, self.superclass(id, index)?)
            }
            Item::Default(id) => (&entities[id].name, self.default_method(id)?),
            Item::Tag(id) => {
                let (span, scheme) = (entities[id].name.span, self.tag_type(id)?);
                let value = Deriver::new(entities, id, span).tag();
                (&Name::plain("tag", span), self.against(&value, &scheme, false, span)?)
            }
            Item::Variable(Variable::Local(_)) => unreachable!("a local is defined by its block"),
            Item::Variable(variable @ Variable::Global(id)) => {
                let (value, scheme) = (&entities[id], self.variable_type(variable)?);
                let span = value.name.span;
                let has_forall =
                    value.signature.as_ref().is_some_and(|signature| signature.forall.is_some());
                let checked = match &value.kind {
                    ValueKind::Function(function) => self.against(
                        &Resolver::new(entities, span).function(function)?,
                        &scheme,
                        has_forall,
                        span,
                    )?,
                    ValueKind::Field(ty) => self.against(
                        &Deriver::new(entities, *ty, span).selector(id),
                        &scheme,
                        false,
                        span,
                    )?,
                    ValueKind::Primitive(name) => (
                        self.under(&scheme.context, |_, _| Ok(()))?.0,
                        Term::Primitive(name.clone(), span),
                    ),
                    ValueKind::Method { .. } | ValueKind::PatternBound => {
                        return Err(Problem::unsupported(
                            "a pattern at the library's top level",
                            span,
                        ));
                    }
                };
                (&value.name, checked)
            }
        };
        let definition = Rc::new(Definition { item, name: name.text.clone(), parameters, value });
        self.definitions.insert(item, definition.clone());
        Ok(definition)
    }

    /// Checks all of the program's module that starts at `start`, and gives the names that it defines.
    pub fn module(&mut self, start: Span) -> Result<Vec<Binder>> {
        let mut resolver = Resolver::new(self.entities, start);
        let groups = resolver.top_level()?;
        for written in self.entities.module(start).defaults.iter().flatten() {
            let ty = self.convert(written, &[])?;
            self.want_wired("Num", ty, written.span)?;
        }
        for item in self.declarations(start)? {
            if let Item::Superclass(..) = item {
                self.item(item)?;
            }
        }
        for definition in self.block(&groups)?.definitions {
            self.definitions.insert(definition.item, definition);
        }
        for item in self.declarations(start)? {
            self.item(item)?;
        }
        let binders = groups.iter().flatten().flat_map(|binding| &binding.binders);
        let mut binders: Vec<_> = binders.map(|(binder, _)| binder.clone()).collect();
        binders.sort_by_key(|binder| binder.span.start);
        if let Some(main) = binders.iter().find(|binder| &*binder.name == "main") {
            let term = self.action(&main.mention())?;
            self.define_entry(term)?;
        }
        self.solve_all().map(|()| binders)
    }

    /// Checks the types and classes that a module declares, and lists the items that it has.
    pub fn declarations(&mut self, start: Span) -> Result<Vec<Item>> {
        let entities = self.entities;
        let (is_here, is_library) =
            (|span: Span| span.file == start.file, entities.module(start).is_library);
        for (index, definition) in
            entities.types.iter().enumerate().filter(|(_, each)| is_here(each.name.span))
        {
            let scope = self.parameters(TypeId(index));
            match &definition.sort {
                Sort::Synonym(body) => drop(self.convert(body, &scope)?),
                Sort::Data { constructors, .. } => {
                    constructors.iter().try_for_each(|&id| self.constructor_type(id).map(drop))?;
                }
                Sort::Class { superclasses, .. } => {
                    if let Some(odd) = superclasses
                        .iter()
                        .find(|each| !matches!(each.ty.kind, TypeKind::Variable(_)))
                    {
                        return Err(Problem::unsupported(
                            "a superclass on more than the class's variable",
                            odd.span,
                        ));
                    }
                }
            }
        }
        let mut items = Vec::new();
        for (index, value) in
            entities.values.iter().enumerate().filter(|(_, each)| is_here(each.name.span))
        {
            let variable = Variable::Global(ValueId(index));
            match &value.kind {
                ValueKind::Method { default, .. } => {
                    self.variable_type(variable)?;
                    items.extend(default.as_ref().map(|_| Item::Default(ValueId(index))));
                }
                ValueKind::Function(_) | ValueKind::PatternBound if !is_library => {}
                _ => items.push(Item::Variable(variable)),
            }
        }
        for (index, instance) in
            entities.instances.iter().enumerate().filter(|(_, each)| is_here(each.span))
        {
            let id = InstanceId(index);
            items.extend(
                (0..entities.superclasses_of(instance.class).len())
                    .map(|at| Item::Superclass(id, at)),
            );
            // The context of a `deriving` clause was made to fit, so its methods can wait until they are used.
            if is_library || !matches!(instance.source, InstanceSource::DerivingClause) {
                items.extend(
                    (0..entities.methods_of(instance.class).len()).map(|at| Item::Method(id, at)),
                );
            }
        }
        Ok(items)
    }

    fn action(&mut self, expr: &Expr) -> Result<Term> {
        let (io, result) = (self.wired("IO")?, self.unknown());
        let action = self.store.apply(io, &[result]);
        self.check(expr, Reason::Main.expects(action))
    }

    /// Makes `action` what the program does.
    fn define_entry(&mut self, action: Term) -> Result<()> {
        let run = Item::Variable(Variable::Global(self.entities.wired_value("runMain")?));
        self.entry =
            Some(Rc::new(Term::Apply(Term::Use(run, None, Span::default()).into(), vec![action])));
        Ok(())
    }

    /// Makes the program do what a prompt does with `expr`: run it if it is an action, and print its
    /// value unless that is `()` from an action.
    pub fn prompt(&mut self, expr: Expr) -> Result<()> {
        let (span, entities) = (expr.span, self.entities);
        self.is_interactive = true;
        let (term, ty) = self.infer(&expr)?;
        let it = entities.local(&"it".into(), span);
        self.variables.insert(it.variable, Rc::new(ty.into()));
        let named = |name| {
            entities.wired_value(name).map(|id| ExprKind::Variable(Variable::Global(id)).at(span))
        };
        let left = self.simplify(0)?;
        self.wanted.extend(&left);
        let run = match self.store.view(ty).1 {
            Node::Apply(monad, result) if self.may_be_io(monad)? => {
                let is_shown = match self.store.view(result) {
                    (unknown, Node::Unknown(_)) => left.iter().any(|wanted| {
                        self.store.mentions(wanted.predicate.ty, unknown)
                            && entities.library_name(wanted.predicate.class) != Some("IsUnit")
                    }),
                    _ => self.store.head(result) != Some(TypeId::tuple(0)),
                };
                if is_shown {
                    named(">>=")?.apply(vec![it.mention(), named("print")?], span)
                } else {
                    it.mention()
                }
            }
            Node::Unknown(_)
                if left.iter().any(|wanted| {
                    entities.library_name(wanted.predicate.class) == Some("PrintfType")
                }) =>
            {
                it.mention()
            }
            _ => named("print")?.apply(vec![it.mention()], span),
        };
        let action = self.action(&run)?;
        self.solve_all()?;
        let item = Item::Variable(it.variable);
        self.definitions.insert(
            item,
            Rc::new(Definition { item, name: it.name, parameters: Rc::from([]), value: term }),
        );
        self.define_entry(action)
    }

    fn may_be_io(&self, monad: Type) -> Result<bool> {
        Ok(match self.store.view(monad).1 {
            Node::Constructor(id) => id == self.entities.wired_type("IO")?,
            node => matches!(node, Node::Unknown(_)),
        })
    }

    /// The most general type of an expression.
    pub fn type_of(&mut self, expr: &Expr) -> Result<String> {
        if let ExprKind::Variable(variable) = expr.kind {
            return self.type_of_variable(variable);
        }
        (self.is_interactive, self.level) = (true, 1);
        let (_, ty) = self.infer(expr)?;
        self.level = 0;
        let Generalised { variables, context, .. } = self.generalise(&[ty], 0, false)?;
        self.solve_all()?;
        Ok(self.printer(&[ty]).scheme(&Scheme { variables, context, ty }))
    }

    fn type_of_variable(&mut self, variable: Variable) -> Result<String> {
        let scheme = self.variable_type(variable)?;
        Ok(self.printer(&[scheme.ty]).scheme(&scheme))
    }

    /// A name as it stands in a signature, and its type.
    pub fn describe(&mut self, binder: &Binder) -> Result<(String, String)> {
        Ok((as_prefix(&binder.name), self.type_of_variable(binder.variable)?))
    }
}
