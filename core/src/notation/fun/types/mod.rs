//! The types of `fun`. They are inferred, and a program that has none still runs, with a warning.
//!
//! A pair is a list of two, and may be used as a list or may hold two things of different types. No
//! one type allows both, so a text is checked in each reading, and one is enough.

mod infer;
mod store;

use infer::{Inference, Typed};
use store::{Form, GENERIC, Store, Type};

use super::{
    scope::Scope,
    syntax::{Global, Syntax},
};
use crate::{Error, Span};

/// How many types may be visited for each node of a text, and beyond that.
const FUEL_PER_NODE: usize = 50;
const SPARE_FUEL: usize = 1_000_000;
/// The library's functions on pairs, as [`Store::spelt`] reads them, where pairs are not lists.
const ON_PAIRS: [(&str, &str); 3] =
    [("pair", "> a > b ,ab"), ("fst", "> ,ab a"), ("snd", "> ,ab b")];

/// What sort of value a program's `main` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Text,
    Function,
    Number,
    Truth,
    /// It has no type, so only its value can tell.
    Unknown,
}

/// The types of the globals so far, in one reading of pairs.
#[derive(Clone, Debug, Default)]
struct Reading {
    store: Store,
    globals: Vec<Typed>,
    /// The type of the last text that was one expression.
    expression: Option<Typed>,
    /// One for each group of definitions in the last text that has no type.
    mistakes: Vec<Error>,
}

/// With pairs as lists, and then with pairs as a type of their own.
#[derive(Clone, Debug, Default)]
pub(super) struct Types([Reading; 2]);

impl Types {
    /// Gives the next global the type `signature`, as [`Store::spelt`] reads it.
    pub(super) fn assume(&mut self, signature: &str) {
        for Reading { store, globals, .. } in &mut self.0 {
            globals.push(Typed { scheme: store.spelt(signature), is_sound: true });
        }
    }

    /// Infers the types in `syntax`, whose definitions are the next globals.
    pub(super) fn check(&mut self, syntax: &Syntax, scope: &Scope) {
        self.0[0].check(syntax, scope, &[]);
        self.0[1].check(syntax, scope, &ON_PAIRS);
    }

    /// The mistakes in the last text, in the reading that has fewer.
    pub(super) fn warnings(&self) -> &[Error] {
        let [lists, pairs] = &self.0;
        if pairs.mistakes.len() < lists.mistakes.len() { &pairs.mistakes } else { &lists.mistakes }
    }

    /// Whether the global `main`, or else the last expression, has a type in some reading, and so has
    /// all that it uses.
    pub(super) fn is_sound(&self, main: Option<Global>) -> bool {
        self.0.iter().any(|reading| {
            let typed = main.map(|main| reading.globals[main]).or(reading.expression);
            typed.is_some_and(|typed| typed.is_sound) && reading.mistakes.is_empty()
        })
    }

    /// The sort of the global `main`, or else of the last expression. If that cannot be printed, it
    /// is a mistake at `span`.
    pub(super) fn entry(
        &mut self,
        syntax: &Syntax,
        scope: &Scope,
        main: Option<Global>,
        span: Span,
    ) -> Sort {
        let sorts = self.0.each_mut().map(|it| it.entry(syntax, scope, main, span.clone()));
        if sorts[0] == Sort::Unknown { sorts[1] } else { sorts[0] }
    }
}

impl Reading {
    fn inference<'a>(&'a mut self, syntax: &'a Syntax, scope: &'a Scope) -> Inference<'a> {
        let Reading { store, globals, .. } = self;
        let locals = vec![store.add(Form::Number); syntax.binders.len()];
        Inference {
            syntax,
            scope,
            store,
            globals,
            locals,
            level: 1,
            mistake: None,
            is_tainted: false,
        }
    }

    /// `given` has the types that some of the library's names take in place of their own.
    fn check(&mut self, syntax: &Syntax, scope: &Scope, given: &[(&str, &str)]) {
        self.store.fuel = FUEL_PER_NODE * syntax.size() + SPARE_FUEL;
        for _ in &syntax.definitions {
            self.globals.push(Typed { scheme: self.store.unknown(1), is_sound: true });
        }
        let (mut inference, mut mistakes) = (self.inference(syntax, scope), Vec::new());
        let is_sound = |inference: &mut Inference| {
            !std::mem::take(&mut inference.is_tainted)
                && inference.mistake.is_none()
                && inference.store.fuel > 0
        };
        for group in syntax.groups() {
            for &index in &group {
                let scheme = inference.globals[syntax.first + index].scheme;
                inference.check(syntax.definitions[index].value, scheme);
            }
            let is_sound = is_sound(&mut inference);
            for global in group.iter().map(|index| syntax.first + index) {
                let mut scheme = inference.globals[global].scheme;
                inference.store.generalise(scheme, 0);
                if inference.mistake.is_some() || inference.store.fuel == 0 {
                    scheme = inference.store.unknown(GENERIC);
                } else if let Some(given) = given.iter().find(|it| scope.is_original(it.0, global))
                {
                    scheme = inference.store.spelt(given.1);
                }
                inference.globals[global] = Typed { scheme, is_sound };
            }
            mistakes.extend(inference.mistake.take());
        }
        let scheme = syntax.expression.map(|expression| inference.infer(expression));
        let expression = scheme.map(|scheme| Typed { scheme, is_sound: is_sound(&mut inference) });
        mistakes.extend(inference.mistake);
        mistakes.sort_by_key(|mistake| mistake.span().map(|span| span.start));
        (self.expression, self.mistakes) = (expression, mistakes);
    }

    fn entry(&mut self, syntax: &Syntax, scope: &Scope, main: Option<Global>, span: Span) -> Sort {
        let typed = main.map(|main| self.globals[main]).or(self.expression);
        let Typed { scheme, is_sound } = typed.expect("there is an entry");
        let (sort, signature) = match (self.store.find(scheme).1, main) {
            // `true` and `[]` are one value, so even a type that is not sound is better than none.
            (Form::Truth, None) => return Sort::Truth,
            _ if !is_sound => return Sort::Unknown,
            (Form::Number, None) => return Sort::Number,
            (Form::Function(..), _) => (Sort::Function, "> [N [N"),
            _ => (Sort::Text, "[N"),
        };
        let (found, expected): (Type, Type) =
            (self.store.instantiate(scheme, 1), self.store.spelt(signature));
        let mut inference = self.inference(syntax, scope);
        inference.require(span, found, expected);
        let help = "a program prints a string, or a function from its input to a string; \
            `show`, `showList` and `unlines` make strings";
        let mistake = inference.mistake.map(|mistake| mistake.with_help(help));
        self.mistakes.extend(mistake);
        sort
    }
}
