//! Types in an arena, and their unification.

use rustc_hash::FxHashMap;

use crate::ir::deep;

/// A type in a [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Type(u32);

/// The level of a variable that stands for any type.
pub(super) const GENERIC: u32 = u32::MAX;
/// About how many characters of a type a message shows.
const LONGEST_TEXT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// The level is how many `let`s were open when it was made. One that is compared with `==` can
    /// only be a number or a truth.
    Unknown {
        level: u32,
        is_compared: bool,
    },
    Same(Type),
    Number,
    Truth,
    List(Type),
    Pair(Type, Type),
    Function(Type, Type),
}

/// Why two types are not one.
pub(super) enum Clash {
    Different,
    Infinite,
    NotComparable,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    forms: Vec<Form>,
    /// How many more types may be visited. A type can be exponentially large, so when this runs out,
    /// every operation does nothing, and the program's type is simply not known.
    pub(super) fuel: usize,
}

impl Store {
    pub(super) fn add(&mut self, form: Form) -> Type {
        self.forms.push(form);
        Type(self.forms.len() as u32 - 1)
    }

    pub(super) fn unknown(&mut self, level: u32) -> Type {
        self.add(Form::Unknown { level, is_compared: false })
    }

    /// The type that `start` has been found to be, and its form.
    pub(super) fn find(&mut self, start: Type) -> (Type, Form) {
        let mut end = start;
        while let Form::Same(next) = self.forms[end.0 as usize] {
            end = next;
        }
        let mut on = start;
        while let Form::Same(next) = &mut self.forms[on.0 as usize] {
            on = std::mem::replace(next, end);
        }
        (end, self.forms[end.0 as usize])
    }

    fn burn(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    pub(super) fn unify(&mut self, a: Type, b: Type) -> Result<(), Clash> {
        let ((a, left), (b, right)) = (self.find(a), self.find(b));
        if a == b || !self.burn() {
            return Ok(());
        }
        deep(|| match (left, right) {
            (Form::Unknown { level, is_compared }, _) => self.solve(a, level, is_compared, b),
            (_, Form::Unknown { level, is_compared }) => self.solve(b, level, is_compared, a),
            (Form::Number, Form::Number) | (Form::Truth, Form::Truth) => Ok(()),
            (Form::List(a), Form::List(b)) => self.unify(a, b),
            (Form::Pair(a, c), Form::Pair(b, d)) | (Form::Function(a, c), Form::Function(b, d)) => {
                self.unify(a, b).and_then(|()| self.unify(c, d))
            }
            _ => Err(Clash::Different),
        })
    }

    fn solve(&mut self, unknown: Type, level: u32, compared: bool, to: Type) -> Result<(), Clash> {
        match &mut self.forms[to.0 as usize] {
            Form::Unknown { is_compared, .. } => *is_compared |= compared,
            Form::Number | Form::Truth => {}
            _ if compared => return Err(Clash::NotComparable),
            _ => {}
        }
        let mut occurs = false;
        self.each_unknown(to, |each, own| {
            occurs |= each == unknown;
            *own = level.min(*own);
        });
        if occurs {
            return Err(Clash::Infinite);
        }
        self.forms[unknown.0 as usize] = Form::Same(to);
        Ok(())
    }

    /// Calls `visit` on each variable in `whole`, and its level.
    fn each_unknown(&mut self, whole: Type, mut visit: impl FnMut(Type, &mut u32)) {
        let mut pending = vec![whole];
        while let Some(part) = pending.pop().filter(|_| self.burn()) {
            let (part, _) = self.find(part);
            match &mut self.forms[part.0 as usize] {
                Form::Unknown { level, .. } => visit(part, level),
                &mut Form::List(a) => pending.push(a),
                &mut Form::Pair(a, b) | &mut Form::Function(a, b) => pending.extend([a, b]),
                _ => {}
            }
        }
    }

    /// Lets each variable that was made further in than `level` stand for any type.
    pub(super) fn generalise(&mut self, whole: Type, level: u32) {
        self.each_unknown(whole, |_, own| *own = if *own > level { GENERIC } else { *own });
    }

    /// `whole`, with a new variable for each generic one.
    pub(super) fn instantiate(&mut self, whole: Type, level: u32) -> Type {
        self.copy(whole, level, &mut FxHashMap::default())
    }

    fn copy(&mut self, whole: Type, level: u32, copies: &mut FxHashMap<Type, Type>) -> Type {
        let (whole, form) = self.find(whole);
        if let Some(&copy) = copies.get(&whole) {
            return copy;
        }
        if !self.burn() {
            return self.unknown(level);
        }
        let mut part = |part| deep(|| self.copy(part, level, copies));
        let form = match form {
            Form::Unknown { level: GENERIC, is_compared } => Form::Unknown { level, is_compared },
            Form::List(a) => Form::List(part(a)),
            Form::Pair(a, b) => Form::Pair(part(a), part(b)),
            Form::Function(a, b) => Form::Function(part(a), part(b)),
            _ => return whole,
        };
        let copy = self.add(form);
        copies.insert(whole, copy);
        copy
    }

    /// The generic type that `signature` spells in prefix form: `>` is a function, `[` a list, `,` a
    /// pair, `N` a number, `T` a truth, and a small letter a variable.
    pub(super) fn spelt(&mut self, signature: &str) -> Type {
        let (mut parts, mut variables) = (Vec::new(), FxHashMap::default());
        for letter in signature.chars().rev().filter(|&letter| letter != ' ') {
            let mut part = || parts.pop().expect("a signature is whole");
            let form = match letter {
                '>' => Form::Function(part(), part()),
                ',' => Form::Pair(part(), part()),
                '[' => Form::List(part()),
                'N' => Form::Number,
                'T' => Form::Truth,
                _ => Form::Same(*variables.entry(letter).or_insert_with(|| self.unknown(GENERIC))),
            };
            parts.push(self.add(form));
        }
        parts[0]
    }

    /// `whole` as a message shows it. `variables` has those that the message has named so far.
    pub(super) fn text(&mut self, whole: Type, variables: &mut Vec<Type>) -> String {
        let mut text = String::new();
        self.write(whole, false, variables, &mut text);
        text
    }

    fn write(&mut self, whole: Type, is_left: bool, variables: &mut Vec<Type>, text: &mut String) {
        let (whole, form) = self.find(whole);
        let (open, first, rest, close) = match form {
            _ if text.len() > LONGEST_TEXT => return text.push_str("..."),
            Form::Number => return text.push_str("number"),
            Form::Truth => return text.push_str("truth"),
            Form::List(a) => ("[", a, None, "]"),
            Form::Pair(a, b) => ("(", a, Some((", ", b)), ")"),
            Form::Function(a, b) if is_left => ("(", a, Some((" -> ", b)), ")"),
            Form::Function(a, b) => ("", a, Some((" -> ", b)), ""),
            Form::Unknown { .. } | Form::Same(_) => {
                let index = variables.iter().position(|&each| each == whole).unwrap_or_else(|| {
                    variables.push(whole);
                    variables.len() - 1
                });
                return text.push(char::from(b'a' + (index % 26) as u8));
            }
        };
        text.push_str(open);
        self.write(first, matches!(form, Form::Function(..)), variables, text);
        if let Some((sign, second)) = rest {
            text.push_str(sign);
            self.write(second, false, variables, text);
        }
        text.push_str(close);
    }
}
