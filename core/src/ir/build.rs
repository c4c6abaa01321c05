//! How a front end makes Core.

use rustc_hash::FxHashMap;

use super::{
    data::Constructor,
    groups::groups,
    primitive::Primitive,
    tree::{Alternative, Core, Expr, Id, Var},
};
use crate::{Error, Span};

impl Core {
    /// Makes `var` a global. Globals come in any order, and may use each other.
    pub fn define(&mut self, var: Var, value: Id) {
        self.globals.insert(var, value);
    }

    /// New variables, all of one name.
    pub(crate) fn variables(&mut self, name: &str, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.variable(name)).collect()
    }

    /// A use of `var`.
    pub fn mention(&mut self, var: Var) -> Id {
        self.add(Expr::Var(var))
    }

    /// A number.
    pub fn number(&mut self, number: i16) -> Id {
        self.add(Expr::Number(number))
    }

    /// A truth.
    pub fn truth(&mut self, truth: bool) -> Id {
        self.constructor(if truth { Constructor::TRUE } else { Constructor::FALSE })
    }

    /// A list of numbers, such as a string. It is one node, however long it is.
    pub fn list(&mut self, numbers: Vec<i16>) -> Id {
        if numbers.is_empty() {
            return self.constructor(Constructor::NIL);
        }
        self.data.push(numbers.into());
        self.add(Expr::Data(self.data.len() as u32 - 1))
    }

    /// The list of the bytes of `text`.
    pub(crate) fn bytes(&mut self, text: &str) -> Id {
        self.list(text.bytes().map(i16::from).collect())
    }

    /// A primitive, as a function.
    pub fn primitive(&mut self, primitive: Primitive) -> Id {
        self.add(Expr::Primitive(primitive))
    }

    /// A constructor, as a lazy function of its fields.
    pub fn constructor(&mut self, constructor: Constructor) -> Id {
        self.add(Expr::Constructor(constructor))
    }

    /// `function` applied to each of `arguments` in turn.
    pub fn apply(&mut self, function: Id, arguments: &[Id]) -> Id {
        arguments.iter().fold(function, |function, &argument| match *self.expr(function) {
            Expr::Apply(head, first) if *self.expr(head) == Expr::Primitive(Primitive::Seq) => {
                self.seq(first, argument)
            }
            _ => self.add(Expr::Apply(function, argument)),
        })
    }

    /// `primitive` applied to `arguments`.
    pub(crate) fn operate(&mut self, primitive: Primitive, arguments: &[Id]) -> Id {
        let function = self.primitive(primitive);
        self.apply(function, arguments)
    }

    /// `constructor` applied to `fields`.
    pub(crate) fn construct(&mut self, constructor: Constructor, fields: &[Id]) -> Id {
        let function = self.constructor(constructor);
        self.apply(function, fields)
    }

    /// `var` applied to `arguments`.
    pub(crate) fn call(&mut self, var: Var, arguments: &[Id]) -> Id {
        let function = self.mention(var);
        self.apply(function, arguments)
    }

    /// A function. With no parameters, it is `body`.
    pub fn lambda(&mut self, parameters: &[Var], body: Id) -> Id {
        parameters.iter().rfold(body, |body, &var| self.add(Expr::Lambda(var, body)))
    }

    /// Evaluates `first`, and is `then`.
    pub fn seq(&mut self, first: Id, then: Id) -> Id {
        self.add(Expr::Seq(first, then))
    }

    /// `let var = value in body`, where `value` does not use `var`.
    pub fn bind(&mut self, var: Var, value: Id, body: Id) -> Id {
        self.add(Expr::Let(var, value, body))
    }

    /// `let var = value in body` for each of `bindings`, of which each may use those before it.
    pub(crate) fn bind_all(&mut self, bindings: &[(Var, Id)], body: Id) -> Id {
        bindings.iter().rfold(body, |body, &(var, value)| self.bind(var, value, body))
    }

    /// `let var = value in body`, where `value` uses `var`.
    pub(crate) fn bind_knot(&mut self, var: Var, value: Id, body: Id) -> Id {
        self.add(Expr::Rec([(var, value)].into(), body))
    }

    /// `body` under definitions that may use each other. They are split into the smallest groups.
    pub fn bind_recursive(&mut self, bindings: &[(Var, Id)], body: Id) -> Id {
        let index: FxHashMap<Var, usize> = bindings.iter().map(|each| each.0).zip(0..).collect();
        let used = |&(_, value): &(Var, Id)| {
            self.mentions(value).filter_map(|var| index.get(&var).copied()).collect()
        };
        let uses: Vec<Vec<usize>> = bindings.iter().map(used).collect();
        groups(&uses).iter().rfold(body, |body, group| match group[..] {
            [only] if !uses[only].contains(&only) => {
                self.bind(bindings[only].0, bindings[only].1, body)
            }
            _ => self.add(Expr::Rec(group.iter().map(|&at| bindings[at]).collect(), body)),
        })
    }

    /// Declares a data type by the name of each constructor, and how many fields it has.
    pub fn data_type(&mut self, constructors: &[(&str, usize)]) -> Vec<Constructor> {
        self.declarations.data_type(constructors)
    }

    /// Evaluates `scrutinee`, and goes on with the alternative for its constructor, or else with
    /// `default`.
    ///
    /// # Panics
    ///
    /// If some constructor has neither.
    pub fn case(
        &mut self,
        scrutinee: Id,
        mut alternatives: Vec<Alternative>,
        default: Option<Id>,
    ) -> Id {
        alternatives.sort_by_key(|alternative| alternative.constructor);
        alternatives.dedup_by_key(|alternative| alternative.constructor);
        let Some(first) = alternatives.first() else {
            return self.seq(scrutinee, default.expect("a `case` covers every constructor"));
        };
        let position = |wanted| alternatives.binary_search_by_key(&wanted, |each| each.constructor);
        let mut missing = (self.declarations.family(first.constructor))
            .filter_map(|constructor| Some((position(constructor).err()?, constructor)));
        let default = || default.expect("a `case` covers every constructor");
        let default = match [missing.next(), missing.next()] {
            [None, _] => None,
            [Some((at, constructor)), None] => {
                let fields = self.variables("_", self.declarations.fields(constructor));
                alternatives.insert(at, Alternative { constructor, fields, body: default() });
                None
            }
            _ => Some(default()),
        };
        if let ([Alternative { fields, body, .. }], None) = (&alternatives[..], default)
            && fields.len() == 2
            && let Some(at) = fields.iter().position(|&field| *self.expr(*body) == Expr::Var(field))
        {
            return self.operate([Primitive::First, Primitive::Second][at], &[scrutinee]);
        }
        self.add(Expr::Case(scrutinee, alternatives.into(), default))
    }

    /// `if test then yes else no`.
    pub fn conditional(&mut self, test: Id, yes: Id, no: Id) -> Id {
        let branch = |(constructor, body)| Alternative { constructor, fields: Vec::new(), body };
        let branches = [(Constructor::FALSE, no), (Constructor::TRUE, yes)].map(branch);
        self.add(Expr::Case(test, branches.into(), None))
    }

    /// `case list of [] -> empty | head : tail -> full`.
    pub(crate) fn list_case(&mut self, list: Id, empty: Id, fields: [Var; 2], full: Id) -> Id {
        let alternatives = [
            Alternative { constructor: Constructor::NIL, fields: Vec::new(), body: empty },
            Alternative { constructor: Constructor::CONS, fields: fields.into(), body: full },
        ];
        self.add(Expr::Case(list, alternatives.into(), None))
    }

    /// Says what text the spans that are given to [`Core::at`] lie in.
    pub fn set_source(&mut self, text: &str) {
        self.places.set_source(text);
    }

    /// `id`, a mention or a primitive, at `span` in the user's source. If it is applied to
    /// arguments, its head takes the place.
    ///
    /// A failure that has no place of its own reports that of the mention through which it was
    /// reached. So a library is built with none, and its errors point at the user's call.
    pub fn at(&mut self, span: Span, id: Id) -> Id {
        let (head, arguments) = self.spine(id);
        let expr = self.expr(head).clone();
        if !matches!(expr, Expr::Var(_) | Expr::Primitive(_)) {
            return id;
        }
        let place = self.places.add(span);
        let head = self.add_at(expr, Some(place));
        self.apply(head, &arguments)
    }

    /// The warnings so far.
    pub fn warnings(&self) -> &[Error] {
        &self.origin.warnings
    }

    /// Adds a warning, which the compiled program carries.
    pub fn warn(&mut self, warning: Error) {
        self.origin.warnings.push(warning);
    }
}
