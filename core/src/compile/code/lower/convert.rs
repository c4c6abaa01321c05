//! The steps from one way of holding a value to another.

use super::{
    Lowering,
    cursor::End,
    signature::Gives,
    value::{Kind, NUMBER, Value, Want},
};
use crate::{
    compile::code::flow::{Action, BC, DE, Exit, HL, Inputs, Operand, Question},
    compile::program::Node,
    ir::{Id, Var},
    spec::{
        Tag,
        steps::{Callee, Constant, Service},
    },
};

fn as_words(words: [Operand; 2]) -> Inputs {
    vec![(BC, words[0]), (DE, words[1])]
}

impl Lowering<'_> {
    /// Evaluates `id`, and gives its raw number.
    pub(super) fn number(&mut self, id: Id) -> Operand {
        let value = self.value(id, Want::Number);
        self.words(value)[1]
    }

    /// Evaluates `id`, and gives the words of its cell.
    pub(super) fn open(&mut self, id: Id) -> [Operand; 2] {
        let value = self.value(id, Want::Open);
        self.words(value)
    }

    /// Its words. If it has none, its cell stands as their first.
    pub(super) fn words(&mut self, value: Value) -> [Operand; 2] {
        match (value.words, value.cell, value.kind) {
            (Some(words), ..) => words,
            (_, Some(cell), Kind::Number) => [NUMBER, self.second(cell, true)],
            (_, Some(cell), Kind::Evaluated) => self.split_by(Service::Integer, vec![(HL, cell)]),
            (_, cell, _) => [cell.expect("a value is held somehow"), Operand::number(0)],
        }
    }

    /// Its cell, which is made if it has none.
    pub(super) fn cell(&mut self, value: Value) -> Operand {
        if let Some(cell) = value.cell {
            return cell;
        } else if let Some(number) = value.as_number() {
            return self.root(Node::Number(number.into()));
        }
        value.parameter.inspect(|&var| self.signatures.note_boxed(var));
        let words = self.words(value);
        match value.kind {
            Kind::Number | Kind::Open => self.new_cell(words),
            _ => self.cell_by(Service::Join, as_words(words)),
        }
    }

    /// The cell of a variable, which from now on has that one.
    pub(super) fn cell_of(&mut self, var: Var) -> Operand {
        let value = self.at.values[&var];
        let cell = self.cell(value);
        self.at.values.insert(var, Value { cell: Some(cell), ..value });
        cell
    }

    pub(super) fn new_cell(&mut self, words: [Operand; 2]) -> Operand {
        let is_variable = self.at.values.values().any(|value| value.cell == Some(words[1]));
        // A thunk is made straight after the last link of its chain.
        if let (
            Operand::Constant(_),
            Some(Action::Call(Callee::Service(service @ Service::New), inputs, outputs)),
        ) = (words[0], self.at.last_action())
            && Operand::Temporary(outputs[0].1) == words[1]
            && !is_variable
        {
            *service = Service::NewTwo;
            inputs.push((HL, words[0]));
            return words[1];
        }
        self.cell_by(Service::New, as_words(words))
    }

    fn cell_by(&mut self, service: Service, inputs: Inputs) -> Operand {
        let cell = self.at.temporary(false);
        self.at.act(Action::Call(Callee::Service(service), inputs, vec![(HL, cell)]));
        Operand::Temporary(cell)
    }

    fn words_by(&mut self, callee: Callee, inputs: Inputs, is_raw: bool) -> [Operand; 2] {
        let words = [false, is_raw].map(|is_raw| self.at.temporary(is_raw));
        self.at.act(Action::Call(callee, inputs, vec![(BC, words[0]), (DE, words[1])]));
        words.map(Operand::Temporary)
    }

    fn split_by(&mut self, service: Service, inputs: Inputs) -> [Operand; 2] {
        self.words_by(Callee::Service(service), inputs, true)
    }

    /// The two words of `cell`, as pointers.
    pub(super) fn unpack(&mut self, cell: Operand) -> [Operand; 2] {
        let words = [false; 2].map(|is_raw| self.at.temporary(is_raw));
        self.at.act(Action::Words(cell, words));
        words.map(Operand::Temporary)
    }

    pub(super) fn second(&mut self, cell: Operand, is_raw: bool) -> Operand {
        let word = self.at.temporary(is_raw);
        self.at.act(Action::Second(cell, word));
        Operand::Temporary(word)
    }

    /// Calls what gives its result open.
    pub(super) fn call_open(&mut self, callee: Callee, inputs: Inputs, want: Want) -> Vec<End> {
        if want == Want::Result {
            self.gives(Gives::Anything);
            self.at.close(Exit::Leave(callee, inputs));
            return Vec::new();
        }
        let is_tested = want == Want::Split && self.is_hurried();
        let words = self.words_by(callee, inputs, want == Want::Number || is_tested);
        if is_tested {
            // The second word is no number on the other way, but there it goes straight into a cell.
            let (before, tag) = (self.at.values.clone(), Constant::Tag(Tag::Number));
            let others = self.at.assume(Question::Is(tag), words[0], true, true);
            let mut ends = self.at.end(Value::number(words[1]));
            self.merge(others, Want::Nothing, &before);
            ends.extend(self.deliver(Value::words(words, Kind::Open), want));
            return ends;
        }
        let is_number = want == Want::Number;
        self.deliver(
            if is_number { Value::number(words[1]) } else { Value::words(words, Kind::Open) },
            want,
        )
    }

    /// Evaluates `value` if it may need that, and ends with it.
    pub(super) fn deliver(&mut self, value: Value, want: Want) -> Vec<End> {
        if want != Want::Result {
            let value = self.force(value, want);
            return self.at.end(value);
        }
        let gives = if value.kind == Kind::Number { Gives::Number } else { Gives::Anything };
        let exit = match (self.gives(gives), value.kind, value.cell) {
            (Gives::Number, ..) => Exit::Return(vec![(HL, self.words(value)[1])]),
            (_, Kind::Number | Kind::Open, _) => Exit::Return(as_words(self.words(value))),
            (.., Some(cell)) => Exit::Leave(Callee::Service(Service::OpenLast), vec![(HL, cell)]),
            _ => Exit::Leave(Callee::Service(Service::Widen), as_words(self.words(value))),
        };
        self.at.close(exit);
        Vec::new()
    }

    /// `value`, evaluated, and held as `want` asks, unless it is a number.
    pub(super) fn force(&mut self, value: Value, want: Want) -> Value {
        let with = |words, kind| Value { words: Some(words), kind, ..value };
        match (value.kind, want, value.words, value.cell) {
            (Kind::Number | Kind::Evaluated, Want::Nothing | Want::Cell, ..) => value,
            (Kind::Open, Want::Nothing | Want::Open, ..) => value,
            (Kind::Evaluated, Want::Split, Some(_), _) => value,
            (Kind::Number, ..) => with(self.words(value), Kind::Number),
            (Kind::Open, Want::Split, Some(words), _) => {
                Value::words(self.split_by(Service::Narrow, as_words(words)), Kind::Evaluated)
            }
            (Kind::Open, ..) => Value::cell(self.cell(value), Kind::Evaluated),
            (Kind::Evaluated, Want::Number, Some([_, raw]), _) => with([NUMBER, raw], Kind::Number),
            (Kind::Evaluated, Want::Number, _, Some(cell)) => {
                with([NUMBER, self.second(cell, true)], Kind::Number)
            }
            (_, Want::Number, ..) => with([NUMBER, self.force_number(value)], Kind::Number),
            (_, Want::Split, _, _) | (_, Want::Nothing | Want::Cell, _, None) => {
                with(self.force_split(value), Kind::Evaluated)
            }
            (Kind::Evaluated, _, _, Some(cell)) if self.is_hurried() => {
                Value::words(self.unpack(cell), Kind::Open)
            }
            (_, _, _, Some(cell)) => {
                let words = self.words_by(Callee::Service(Service::Open), vec![(HL, cell)], false);
                if want == Want::Open { Value::words(words, Kind::Open) } else { value.evaluated() }
            }
            _ => {
                let inputs = as_words(self.words(value));
                Value::words(
                    self.words_by(Callee::Service(Service::Widen), inputs, false),
                    Kind::Open,
                )
            }
        }
    }

    /// Goes on where `value` is a number already, and gives that, with the ways on which it is not.
    pub(super) fn assume_number(&mut self, value: Value) -> (Value, Vec<End>) {
        let (raw, others) = match (value.kind, value.words, value.cell) {
            (Kind::Number, ..) => (self.words(value)[1], Vec::new()),
            (_, Some([first, raw]), _) => {
                (raw, self.at.assume(Question::IsPointer, first, false, true))
            }
            (_, _, cell) => {
                let cell = cell.expect("a value is held somehow");
                let others = self.at.assume(Question::HoldsNumber, cell, true, true);
                (self.second(cell, true), others)
            }
        };
        (Value { words: Some([NUMBER, raw]), kind: Kind::Number, ..value }, others)
    }

    /// Does `slow` only if `value` is not yet a number.
    fn unless_number(
        &mut self,
        value: Value,
        want: Want,
        slow: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let before = self.at.values.clone();
        let (number, others) = self.assume_number(value);
        let mut ends = self.at.end(number);
        self.merge(others, Want::Nothing, &before);
        let value = slow(self);
        ends.extend(self.at.end(value));
        self.merge(ends, want, &before)
    }

    fn force_number(&mut self, value: Value) -> Operand {
        let slow = |this: &mut Self| {
            let (cell, raw) = (this.words(value)[0], this.at.temporary(true));
            let inputs = vec![(HL, cell)];
            this.at.act(Action::Call(Callee::Service(Service::Number), inputs, vec![(HL, raw)]));
            Value::number(Operand::Temporary(raw))
        };
        let is_tested = value.words.is_some() || self.is_hurried();
        let number =
            if is_tested { self.unless_number(value, Want::Number, slow) } else { slow(self) };
        self.words(number)[1]
    }

    fn force_split(&mut self, value: Value) -> [Operand; 2] {
        let slow = |this: &mut Self| {
            let words = match value.words {
                Some(words) => this.split_by(Service::Settle, as_words(words)),
                None => this.words(value.evaluated()),
            };
            Value::words(words, Kind::Evaluated)
        };
        let is_tested = value.words.is_some() && self.is_hurried();
        let split =
            if is_tested { self.unless_number(value, Want::Split, slow) } else { slow(self) };
        self.words(split)
    }
}
