//! Functions, and calls of them.

use super::{
    Lowered, Lowering,
    cursor::{Cursor, End},
    signature::{Gives, Passing},
    value::{Kind, NUMBER, Value, Want},
};
use crate::{
    compile::code::{
        demand::Demand,
        flow::{Action, BC, DE, Exit, HL, Operand, Place},
        survey::free_variables,
    },
    compile::program::Aim,
    ir::{Expr, Id, Var},
    spec::steps::{Callee, Service},
};

/// A parameter that is used, by its position, and where its words go.
struct Parameter {
    position: usize,
    var: Var,
    passing: Passing,
    places: Vec<Place>,
}

impl Lowering<'_> {
    pub(super) fn routine_of(&mut self, function: Var) -> u32 {
        *self.functions.entry(function).or_insert_with(|| {
            self.pending.push(function);
            self.routines.push(Lowered::default());
            self.routines.len() as u32 - 1
        })
    }

    fn is_operand(&self, var: Var) -> bool {
        self.aim == Aim::Speed && self.demands.is_operand(var)
    }

    /// The parameters take the registers in the order in which the function first uses them.
    fn parameters(&self, function: Var) -> Vec<Parameter> {
        let (vars, body) = self.core.parameters(self.core.globals[&function]);
        let (mut registers, mut slots) = (vec![HL, DE, BC], (0..).map(Place::Slot));
        let parameter = |var| {
            let passing = self.signatures.passing(var, self.is_operand(var));
            let places = match passing {
                // That is where the runtime leaves what it splits.
                Passing::Split if registers.ends_with(&[DE, BC]) => {
                    registers.truncate(registers.len() - 2);
                    vec![BC, DE]
                }
                _ => {
                    let count = if passing == Passing::Split { 2 } else { 1 };
                    let own = registers.drain(..count.min(registers.len()));
                    let mut places: Vec<_> = own.chain(&mut slots).take(count).collect();
                    places.reverse();
                    places
                }
            };
            let position = vars.iter().position(|&it| it == var).expect("a global is closed");
            Parameter { position, var, passing, places }
        };
        free_variables(self.core, body).into_iter().map(parameter).collect()
    }

    pub(super) fn function(&mut self, function: Var) {
        self.at = Cursor::new(function, self.survey.heat(function));
        self.at.is_function = true;
        let body = self.core.parameters(self.core.globals[&function]).1;
        let places = self.core.walk(body).filter_map(|id| self.core.place(id));
        if let Some(line) = places.map(|place| self.core.places.line(place)).min() {
            self.at.note_line(line);
        }
        for Parameter { var, passing, places, .. } in self.parameters(function) {
            let last = places.len() - 1;
            let word = |(at, &place)| {
                let word = self.at.temporary(at == last && passing != Passing::Cell);
                self.at.flow.parameters.push((place, word));
                Operand::Temporary(word)
            };
            let words: Vec<_> = places.iter().enumerate().map(word).collect();
            let value = match (passing, self.signatures.kind(var)) {
                (Passing::Raw, kind) => Value::words([NUMBER, words[0]], kind),
                (Passing::Split, kind) => Value::words([words[0], words[1]], kind),
                (Passing::Cell, kind) => Value::cell(words[0], kind),
            };
            self.at.values.insert(var, Value { parameter: Some(var), ..value });
        }
        self.flow(body, Want::Result);
        let index = self.functions[&function] as usize;
        self.routines[index] = self.finish(Cursor::new(function, 0));
    }

    /// Notes that the routine at hand has such a result, and says how it gives all of them.
    pub(super) fn gives(&mut self, gives: Gives) -> Gives {
        if !self.at.is_function {
            return Gives::Anything;
        } else if !self.at.is_unreachable() {
            self.signatures.note_result(self.at.owner, gives);
        }
        self.signatures.result(self.at.owner)
    }

    pub(super) fn call(&mut self, function: Var, arguments: &[Id], want: Want) -> Vec<End> {
        if let Some(texts) = self.texts_of_failure(function, arguments) {
            return self.abandon(function, texts);
        }
        let mut parameters = self.parameters(function);
        // What is evaluated comes first, so that no thunk has to wait on the stack for it.
        parameters.sort_by_key(|it| (self.demands.of(it.var) == Demand::Lazy, it.position));
        let mut inputs = Vec::new();
        for Parameter { position, var, passing, places } in parameters {
            let id = arguments[position];
            let value = self.argument(id, self.demands.of(var), self.is_operand(var));
            if self.at.is_unreachable() {
                return Vec::new();
            }
            self.signatures.note_argument(var, value);
            let words = match (passing, self.core.expr(id)) {
                (Passing::Raw, _) => vec![self.words(value)[1]],
                (Passing::Split, _) => self.words(value).into(),
                (_, Expr::Var(var)) if self.at.values.contains_key(var) => vec![self.cell_of(*var)],
                _ => vec![self.cell(value)],
            };
            inputs.extend(places.into_iter().zip(words));
        }
        let callee = Callee::Routine(self.routine_of(function));
        if self.survey.is_failing(function) {
            self.at.act(Action::Call(callee, inputs, Vec::new()));
            self.at.close(Exit::Never);
        } else if self.signatures.result(function) == Gives::Anything {
            return self.call_open(callee, inputs, want);
        } else if want == Want::Result && self.gives(Gives::Number) == Gives::Number {
            self.at.close(Exit::Leave(callee, inputs));
        } else {
            let result = self.at.temporary(true);
            self.at.act(Action::Call(callee, inputs, vec![(HL, result)]));
            return self.deliver(Value::number(Operand::Temporary(result)), want);
        }
        Vec::new()
    }

    /// Each parameter with its string, if `function` fails and is given only strings.
    fn texts_of_failure(&self, function: Var, arguments: &[Id]) -> Option<Vec<(Parameter, u32)>> {
        let text = |parameter: Parameter| match *self.core.expr(arguments[parameter.position]) {
            Expr::Data(index) if self.is_text(index) => Some((parameter, index)),
            _ => None,
        };
        let parameters = self.survey.is_failing(function).then(|| self.parameters(function))?;
        parameters.into_iter().map(text).collect::<Option<Vec<_>>>().filter(|it| it.len() < 3)
    }

    /// Such a call stands at every check for overflow, so it has to be short. A routine that they all
    /// share empties the stack, and makes the cells of the strings.
    fn abandon(&mut self, function: Var, texts: Vec<(Parameter, u32)>) -> Vec<End> {
        let words: Vec<_> = texts.iter().map(|text| self.text(text.1)).collect();
        let count = self.routines.len() as u32;
        let index = *self.failures.entry(function).or_insert(count);
        if index == count {
            self.routines.push(Lowered::default());
            let outer = std::mem::replace(&mut self.at, Cursor::new(function, 0));
            self.at.act(Action::EmptyStack);
            let mut inputs = Vec::new();
            for (((parameter, _), [reader, _]), place) in texts.iter().zip(&words).zip([DE, HL]) {
                let position = self.receive(place, true);
                let cell = self.new_cell([Operand::Constant(*reader), position]);
                self.signatures.note_argument(parameter.var, Value::cell(cell, Kind::Lazy));
                inputs.push((parameter.places[0], cell));
            }
            let callee = Callee::Routine(self.routine_of(function));
            self.at.act(Action::Call(callee, inputs, Vec::new()));
            self.routines[index as usize] = self.finish(outer);
        }
        let positions = words.into_iter().map(|[_, position]| Operand::Constant(position));
        self.at.close(Exit::Abandon(
            Callee::Routine(index),
            [DE, HL].into_iter().zip(positions).collect(),
        ));
        Vec::new()
    }

    /// Applies a function that is not known, which takes its arguments one at a time.
    pub(super) fn apply(&mut self, function: Id, argument: Id, want: Want) -> Vec<End> {
        let argument = self.field(argument);
        let [routine, captured] = self.open(function);
        let inputs = vec![(HL, argument), (DE, captured), (BC, routine)];
        self.call_open(Callee::Service(Service::Apply), inputs, want)
    }
}
