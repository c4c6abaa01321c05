//! What is built without being evaluated: thunks, closures and constructors.

use super::{
    Lowering,
    cursor::Cursor,
    value::{Kind, Value, Want},
};
use crate::{
    compile::code::{
        flow::{Action, DE, HL, Operand, Place},
        survey::{free_variables, is_selection},
    },
    ir::{Expr, Id, Primitive, Var, deep},
    spec::{Rule, Tag, steps::Constant},
};

/// The variables that a thunk or a closure takes along.
#[derive(Default)]
struct Captured {
    /// Those that are in its chain, in order.
    chained: Vec<(Var, Kind)>,
    constants: Vec<(Var, Value)>,
}

impl Lowering<'_> {
    /// The cell of `id`, not evaluated.
    pub(super) fn field(&mut self, id: Id) -> Operand {
        if let Some(var) = self.local(id) {
            return self.cell_of(var);
        }
        let value = self.delay(id, Want::Cell);
        self.cell(value)
    }

    /// The value of `id`, not evaluated. `want` says whether it is best split, or a cell.
    pub(super) fn delay(&mut self, id: Id, want: Want) -> Value {
        deep(|| match *self.core.expr(id) {
            _ if self.at.is_unreachable() => Value::NOTHING,
            _ if let Some(var) = self.local(id) => self.at.values[&var],
            _ if self.is_cheap(id) => self.value(id, Want::Number),
            Expr::Let(var, value, body) if self.is_built_at_once(body) => {
                let value = self.delay(value, Want::Cell);
                self.at.values.insert(var, value);
                self.delay(body, want)
            }
            _ if self.is_hurried() && self.may_try(id, want == Want::Split) => {
                let (before, mut failed) = (self.at.values.clone(), Vec::new());
                let result = self.try_now(id, &mut failed);
                let mut ends = self.at.end(Value::number(result));
                self.merge(failed, Want::Nothing, &before);
                if !self.at.is_unreachable() {
                    let words = self.thunk(id);
                    let cell = self.new_cell(words);
                    ends.extend(self.at.end(Value::cell(cell, Kind::Lazy)));
                }
                self.merge(ends, want, &before)
            }
            _ if let Some(value) = self.constant(id) => value,
            _ => {
                let (words, kind) = self.contents(id);
                Value::cell(self.new_cell(words), kind)
            }
        })
    }

    /// Whether `id` is a constructor or a function, under any `let`s.
    fn is_built_at_once(&self, mut id: Id) -> bool {
        while let Expr::Let(_, _, body) = *self.core.expr(id) {
            id = body;
        }
        matches!(self.core.head(id), (Expr::Constructor(_), _) | (Expr::Lambda(..), 0))
    }

    /// The value of `id`, if it is an atom, a constructor or a function.
    pub(super) fn ready(&mut self, id: Id, want: Want) -> Option<Value> {
        let is_open = matches!(want, Want::Result | Want::Open);
        match self.core.head(id) {
            (Expr::Lambda(..), 0) if is_open => Some(Value::words(self.contents(id).0, Kind::Open)),
            (&Expr::Data(index), 0) if self.is_text(index) => Some(self.delay(id, want)),
            _ if let Some(value) = self.constant(id) => Some(value),
            (Expr::Lambda(..), 0) => Some(Value::words(self.contents(id).0, Kind::Open)),
            _ => self.core.construction(id).map(|(it, fields)| self.construct(it, &fields)),
        }
    }

    /// The words for the cell of `id`.
    pub(super) fn contents(&mut self, id: Id) -> ([Operand; 2], Kind) {
        match (self.core.expr(id), self.core.construction(id)) {
            (_, Some((constructor, fields))) if !fields.is_empty() => {
                let value = self.construct(constructor, &fields);
                (self.words(value), Kind::Evaluated)
            }
            (Expr::Lambda(..), _) => {
                let (captured, chain) = self.capture(id);
                let (parameters, body) = self.core.parameters(id);
                let first = self.closure(&captured, &parameters, body);
                ([Operand::Constant(first), chain], Kind::Evaluated)
            }
            (&Expr::Data(index), _) if self.is_text(index) => {
                (self.text(index).map(Operand::Constant), Kind::Lazy)
            }
            (&Expr::Apply(selector, pair), _) if is_selection(self.core, id) => {
                let is_first = *self.core.expr(selector) == Expr::Primitive(Primitive::First);
                let selector = self.selector(if is_first { Rule::First } else { Rule::Second });
                ([Operand::Constant(selector), self.field(pair)], Kind::Lazy)
            }
            _ => (self.thunk(id), Kind::Lazy),
        }
    }

    /// Binds values that hold each other. Their cells are taken first, and filled afterwards.
    pub(super) fn tie(&mut self, bindings: &[(Var, Id)]) {
        for &(var, _) in bindings {
            let cell =
                self.new_cell([Operand::Constant(Constant::Tag(Tag::End)), Operand::number(0)]);
            self.at.values.insert(var, Value::cell(cell, Kind::Lazy));
        }
        for &(var, value) in bindings {
            let (words, _) = self.contents(value);
            let cell = self.cell_of(var);
            self.at.act(Action::Fill(cell, words));
        }
    }

    fn capture(&mut self, id: Id) -> (Captured, Operand) {
        let mut captured = Captured::default();
        for var in free_variables(self.core, id) {
            match self.at.values[&var] {
                value if value.is_constant() => captured.constants.push((var, value)),
                value => captured.chained.push((var, value.kind)),
            }
        }
        let vars: Vec<_> = captured.chained.iter().map(|it| it.0).collect();
        (captured, self.chain(&vars, Self::cell_of))
    }

    pub(super) fn thunk(&mut self, id: Id) -> [Operand; 2] {
        let (captured, chain) = self.capture(id);
        let first = self.entered(Constant::Thunk, |this| {
            this.release(&captured, &[]);
            this.flow(id, Want::Result);
        });
        [Operand::Constant(first), chain]
    }

    /// A closure takes one argument. Each but the last goes on the front of the chain of another.
    fn closure(&mut self, captured: &Captured, parameters: &[Var], body: Id) -> Constant {
        let (&last, earlier) = parameters.split_last().expect("a lambda has a parameter");
        let is_kept = |var: &Var| self.demands.is_used(*var);
        let kept: Vec<Var> = earlier.iter().rev().copied().filter(is_kept).collect();
        let mut next = self.entered(Constant::Closure, |this| {
            let argument = this.receive(HL, false);
            this.at.values.insert(last, Value::cell(argument, Kind::Lazy));
            this.release(captured, &kept);
            this.flow(body, Want::Result);
        });
        for (at, var) in earlier.iter().enumerate().rev() {
            let is_empty =
                captured.chained.is_empty() && !earlier[..at].iter().any(|it| kept.contains(it));
            next = self.entered(Constant::Closure, |this| {
                let [argument, chain] = [HL, DE].map(|place| this.receive(place, false));
                let chain = match kept.contains(var) {
                    false => chain,
                    true if is_empty => argument,
                    true => this.new_cell([argument, chain]),
                };
                this.deliver(
                    Value::words([Operand::Constant(next), chain], Kind::Open),
                    Want::Result,
                );
            });
        }
        next
    }

    /// Binds the variables in the chain at DE: `arguments`, and then what was captured.
    fn release(&mut self, captured: &Captured, arguments: &[Var]) {
        let arguments = arguments.iter().map(|&var| (var, Kind::Lazy));
        let vars: Vec<_> = arguments.chain(captured.chained.iter().copied()).collect();
        let chain = self.receive(DE, false);
        for (&(var, kind), cell) in vars.iter().zip(self.unchain(chain, vars.len())) {
            self.at.values.insert(var, Value::cell(cell, kind));
        }
        self.at.values.extend(captured.constants.iter().copied());
    }

    /// The word that the routine at hand is given in `place`.
    pub(super) fn receive(&mut self, place: Place, is_raw: bool) -> Operand {
        let word = self.at.temporary(is_raw);
        self.at.flow.parameters.push((place, word));
        Operand::Temporary(word)
    }

    /// Makes a routine that is entered through a cell, unless one that does the same has been made.
    /// `atom` makes the first word of that cell from its index.
    pub(super) fn entered(
        &mut self,
        atom: impl Fn(u32) -> Constant,
        body: impl FnOnce(&mut Self),
    ) -> Constant {
        // Whatever is handed a function is likely to call it often.
        let is_closure = matches!(atom(0), Constant::Closure(_));
        let heat = if self.at.is_cold() { 0 } else { self.at.heat.max(is_closure.into()) };
        let inner = Cursor::new(self.at.owner, heat);
        let outer = std::mem::replace(&mut self.at, inner);
        body(self);
        let mut routine = self.finish(outer);
        *self.entered.entry((atom(0), routine.flow.without_lines())).or_insert_with(|| {
            let atom = *routine.atom.insert(atom(self.routines.len() as u32));
            self.routines.push(routine);
            atom
        })
    }
}
