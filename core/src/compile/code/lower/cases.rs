//! Constructors, and `case`.
//!
//! The scrutinee of a `case` may end in several ways, and one whose constructor is plain to see goes
//! straight to its arm. So `a < b && c` makes no truth, and nor does a `Just` that is opened at once.

use super::{
    Lowering,
    cursor::End,
    value::{Kind, Value, Want},
};
use crate::{
    compile::code::flow::{Operand, Question},
    ir::{Alternative, Constructor, Id},
    spec::{Rule, steps::Constant},
};

/// How many constructors a type with fields may have. A tag then fits a byte.
const MOST_TAGS: usize = 62;

/// What the first word of a constructor's cell is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// Its first field. A type has this shape for one constructor at the most.
    Pair,
    Tagged(u16),
    /// It has no fields, and is this number.
    Number(u16),
}

impl Lowering<'_> {
    pub(super) fn shape(&mut self, constructor: Constructor) -> Shape {
        let declarations = &self.core.declarations;
        let (fields, tag) = (declarations.fields(constructor), declarations.tag(constructor));
        let widest = || declarations.family(constructor).max_by_key(|&it| declarations.fields(it));
        match fields {
            0 => Shape::Number(tag as u16),
            2.. if widest() == Some(constructor) => Shape::Pair,
            _ => {
                if tag >= MOST_TAGS {
                    self.refuse(&format!("a type with fields has over {MOST_TAGS} constructors"));
                }
                Shape::Tagged(4 * tag as u16 + 6)
            }
        }
    }

    /// A constructor that has fields, open.
    pub(super) fn construct(&mut self, constructor: Constructor, fields: &[Id]) -> Value {
        let words = match self.shape(constructor) {
            Shape::Tagged(tag) => [Operand::number(tag), self.chain(fields, Self::field)],
            _ => {
                let rest = self.chain(&fields[1..], Self::field);
                [self.field(fields[0]), rest]
            }
        };
        Value { constructor: Some(constructor), ..Value::words(words, Kind::Open) }
    }

    /// The word that holds the cells of all of `items`. It is made from the last to the first.
    pub(super) fn chain<T: Copy>(
        &mut self,
        items: &[T],
        cell: fn(&mut Self, T) -> Operand,
    ) -> Operand {
        let Some((&last, others)) = items.split_last() else { return Operand::number(0) };
        let last = cell(self, last);
        others.iter().rfold(last, |rest, &item| {
            let item = cell(self, item);
            self.new_cell([item, rest])
        })
    }

    /// The `count` cells that a chain holds.
    pub(super) fn unchain(&mut self, mut chain: Operand, count: usize) -> Vec<Operand> {
        let mut items = Vec::new();
        for _ in 1..count {
            let [item, rest] = self.unpack(chain);
            items.push(item);
            chain = rest;
        }
        items.push(chain);
        items
    }

    pub(super) fn case(
        &mut self,
        scrutinee: Id,
        arms: &[Alternative],
        default: Option<Id>,
        want: Want,
    ) -> Vec<End> {
        let (declarations, before) = (&self.core.declarations, self.at.values.clone());
        let family: Vec<_> = declarations.family(arms[0].constructor).collect();
        let held = if declarations.is_enumeration(family[0]) { Want::Number } else { Want::Open };
        // The default comes after the arms.
        let arm_of = |constructor| arms.iter().position(|arm| arm.constructor == constructor);
        let arm_of = |constructor| arm_of(constructor).unwrap_or(arms.len());
        let mut arrivals: Vec<Vec<End>> = (0..=arms.len()).map(|_| Vec::new()).collect();
        let (mut unknown, is_cold) = (Vec::new(), self.at.is_cold());
        // A variable that is the widest constructor already needs no call of the runtime.
        let pair = family.iter().copied().find(|&it| self.shape(it) == Shape::Pair);
        let cell = self.local(scrutinee).and_then(|var| self.at.values.get(&var)?.cell);
        if let (Some(pair), Some(cell), true) = (pair, cell, self.is_hurried()) {
            let others = self.at.assume(Question::HoldsPair, cell, true, true);
            let value = Value::words(self.unpack(cell), Kind::Open);
            arrivals[arm_of(pair)].extend(self.at.end(value));
            self.merge(others, Want::Nothing, &before);
        }
        for end in self.flow(scrutinee, held) {
            let numbered = end.value.as_number().and_then(|tag| family.get(usize::from(tag)));
            match end.value.constructor.or(numbered.copied()) {
                Some(constructor) => arrivals[arm_of(constructor)].push(end),
                None => unknown.push(end),
            }
        }
        let value = self.merge(unknown, held, &before);
        let mut tests: Vec<_> = family.iter().map(|&it| (self.shape(it), arm_of(it))).collect();
        // A number can be told only once every other shape has been ruled out.
        tests.retain(|test| test.1 < arms.len() || !matches!(test.0, Shape::Number(_)));
        tests.sort();
        let has_number = tests.iter().any(|test| matches!(test.0, Shape::Number(_)));
        tests.retain(|test| test.1 < arms.len() || has_number);
        let last = if default.is_some() { None } else { tests.pop() };
        let [first, second] = self.words(value);
        for (shape, arm) in tests {
            let (question, subject) = match shape {
                _ if value.kind == Kind::Number && !matches!(shape, Shape::Number(_)) => continue,
                Shape::Pair => (Question::IsPointer, first),
                Shape::Tagged(tag) => (Question::Is(Constant::Number(tag)), first),
                Shape::Number(tag) if family.len() <= 256 => {
                    (Question::Is(Constant::Number(tag)), second)
                }
                Shape::Number(tag) => (Question::Compare(Rule::Eq, Operand::number(tag)), second),
            };
            let others = self.at.assume(question, subject, true, false);
            arrivals[arm].extend(self.at.end(value));
            self.merge(others, Want::Nothing, &before);
        }
        arrivals[last.map_or(arms.len(), |last| last.1)].extend(self.at.end(value));

        let mut ends = Vec::new();
        let bodies = arms.iter().map(|arm| arm.body).chain(default);
        for ((at, body), arrived) in bodies.enumerate().zip(arrivals) {
            let arm = arms.get(at).filter(|arm| !arm.fields.is_empty());
            let value = self.merge(
                arrived,
                if arm.is_some() { Want::Open } else { Want::Nothing },
                &before,
            );
            self.at.set_cold(is_cold || self.survey.fails(self.core, body));
            if let (Some(arm), false) = (arm, self.at.is_unreachable()) {
                self.take_apart(value, arm);
            }
            ends.extend(self.flow(body, want));
        }
        ends
    }

    fn take_apart(&mut self, value: Value, arm: &Alternative) {
        let [first, second] = self.words(value);
        let cells = match self.shape(arm.constructor) {
            Shape::Pair => [vec![first], self.unchain(second, arm.fields.len() - 1)].concat(),
            _ => self.unchain(second, arm.fields.len()),
        };
        let values = cells.into_iter().map(|cell| Value::cell(cell, Kind::Lazy));
        self.at.values.extend(arm.fields.iter().copied().zip(values));
    }
}
