//! Prints a result as it is worked out, in the same cells as `z80-target/asm/machine/print.asm`.
//!
//! What is still to print is a list in the heap, so no depth of term needs a stack. An item of the
//! list is an argument, or a count of the closing brackets that are owed at that point. A count
//! also holds whether the arguments after it are to be evaluated.
//!
//! The printer works a [`Phase`] at a time on the word in the registers, and between two it tells
//! the machine what it [needs](Need).

mod lambda;

use std::collections::VecDeque;

use lambda::Variable;

use super::{
    memory::{ARGUMENT, CELL, Memory, Words, is_pointer},
    reduce::{Registers, follow},
};
use crate::{
    compile::{LAST_LETTER, Program, Style},
    spec::{Fault, ROOTS, RULE_CELLS, Rule, Tag},
};

/// A count's word: its two low bits, whether to evaluate, and one bracket.
const COUNT: usize = 0b010;
const EAGER: usize = 0b100;
const BRACKET: usize = 0b1000;

/// The name that `rule` has in a result.
pub fn printed_name(rule: Rule, style: Style) -> &'static str {
    match (style, rule) {
        (Style::Ski | Style::Lambda, Rule::J) => "T",
        (Style::Ski, Rule::F) => "$f",
        (Style::Ski, Rule::Succ) => "+",
        (Style::Graph, Rule::Equal) => "(=)",
        _ => rule.name(),
    }
}

/// The text of `word`, unless it is an application.
pub(super) fn leaf(words: &dyn Words, program: &Program, word: usize) -> Option<String> {
    let (style, number) = (program.style(), words.tag(Tag::Number));
    if !is_pointer(word) {
        return Some(
            Rule::ALL.get(words.code(word)).map_or("?", |&r| printed_name(r, style)).into(),
        );
    }
    if let Some(count) = numeral(words, style, word) {
        return Some(count.to_string());
    }
    if words.under(words.tag(Tag::Big), word).is_some() {
        return Some("big".into());
    }
    if let Some(twice) = words.under(words.tag(Tag::Variable), word) {
        return name_at(program, twice / 2);
    }
    let value = words.under(number, word)?;
    Some(match style {
        Style::Ski => name_at(program, value.wrapping_sub(words.names()))?,
        Style::Lambda => match lambda::variable(words, program, value) {
            Variable::Free(place) => name_at(program, place)?,
            Variable::Bound(number) => format!("{}{number}", name_at(program, 0)?),
        },
        Style::Msk if (32..127).contains(&value) => format!("'{}", char::from(value as u8)),
        Style::Msk => value.to_string(),
        Style::Text | Style::Graph => (value as u16).cast_signed().to_string(),
    })
}

fn name_at(program: &Program, place: usize) -> Option<String> {
    let name = program.names().get(place..).unwrap_or(b"?");
    let letters = name.split_inclusive(|letter| letter & LAST_LETTER != 0).next()?;
    Some(letters.iter().map(|letter| char::from(letter & !LAST_LETTER)).collect())
}

fn numeral(words: &dyn Words, style: Style, word: usize) -> Option<usize> {
    let count = words
        .under(words.rule(Rule::Church), word)
        .filter(|_| matches!(style, Style::Ski | Style::Lambda))?;
    words.under(words.tag(Tag::Number), count)
}

/// What was written last, which decides whether `ski` needs a space.
#[derive(Clone, Copy)]
enum Edge {
    Bracket,
    Capital,
    Word,
    Other,
}

/// What the machine must do before the printer goes on.
pub(super) enum Need {
    Nothing,
    /// Evaluate the word.
    Value,
    /// Collect.
    Room,
    /// The result is printed.
    NextTerm,
}

/// What the printer does next with the word.
#[derive(Clone, Copy)]
enum Phase {
    /// It is the value of a whole term.
    Start,
    /// Drop it, and take the next item of the list.
    Item,
    /// It is an argument in `msk`, which may have to be evaluated.
    Argument,
    /// It is the value of an argument in `graph`, which may need brackets.
    Bracket,
    /// It is a value in `ski`, under this many `+`.
    Value { plusses: usize, is_argument: bool },
    /// Print this many `+`, and put it on the list as the argument of the last.
    Plusses(usize),
    /// Print it if it is a head, and otherwise go down its spine.
    Head,
    /// Put its argument on the list, and go on with its function.
    Descend,
    /// Put it on the list.
    Defer,
    /// It is a value in the lambda style, whose lambdas come next, and then their body.
    Body,
    /// It is a function: apply it to a new variable.
    Lambda,
}

pub(super) struct Printer {
    /// The lambda style counts as `ski`, but for what it does with a value.
    is_ski: bool,
    is_graph: bool,
    /// In the lambda style, how many variables the present term has bound.
    variables: Option<usize>,
    phase: Phase,
    /// Whether a closing bracket must be noted in the list before the next phase.
    owes_bracket: bool,
    /// Whether the next argument is evaluated before it is printed.
    eager: bool,
    last: Edge,
    /// What has been printed, and not yet taken.
    text: VecDeque<u8>,
}

impl Printer {
    pub(super) fn new(style: Style) -> Printer {
        Printer {
            is_ski: matches!(style, Style::Ski | Style::Lambda),
            is_graph: style == Style::Graph,
            variables: (style == Style::Lambda).then_some(0),
            phase: Phase::Start,
            owes_bracket: false,
            eager: true,
            last: Edge::Bracket,
            text: VecDeque::new(),
        }
    }

    pub(super) fn next_byte(&mut self) -> Option<u8> {
        self.text.pop_front()
    }

    /// Does one phase.
    pub(super) fn print(
        &mut self,
        memory: &mut impl Memory,
        registers: &mut Registers,
        program: &Program,
    ) -> Result<Need, Fault> {
        if self.owes_bracket && add_bracket(memory) {
            self.owes_bracket = false;
        }
        let takes_cell = self.owes_bracket
            || matches!(self.phase, Phase::Descend | Phase::Defer | Phase::Lambda);
        if takes_cell && (memory.end() - registers.next) / CELL < RULE_CELLS.into() {
            return Ok(Need::Room);
        } else if std::mem::take(&mut self.owes_bracket) {
            push(memory, registers, BRACKET | if self.eager { EAGER } else { 0 } | COUNT);
            return Ok(Need::Nothing);
        }
        let word = registers.word;
        self.phase = match self.phase {
            Phase::Start => {
                (self.eager, self.last) = (true, Edge::Bracket);
                if self.is_ski {
                    Phase::Value { plusses: 0, is_argument: false }
                } else {
                    Phase::Head
                }
            }
            Phase::Item => return Ok(self.item(pop(memory), registers)),
            Phase::Argument => {
                self.phase = Phase::Head;
                return Ok(if self.eager { Need::Value } else { Need::Nothing });
            }
            Phase::Value { is_argument: false, .. } if self.variables.is_some() => {
                self.variables = Some(0);
                Phase::Body
            }
            Phase::Value { .. } if self.variables.is_some() => {
                self.text.push_back(b' ');
                if !is_number(memory, word) {
                    self.open();
                }
                Phase::Body
            }
            Phase::Body if lambda::is_function(memory, word, registers.next)? => Phase::Lambda,
            Phase::Body => Phase::Head,
            Phase::Bracket => {
                let is_variable = memory.under(memory.tag(Tag::Variable), word).is_some();
                if is_pointer(word) && !is_number(memory, word) && !is_variable {
                    self.open();
                }
                Phase::Head
            }
            Phase::Lambda => {
                let number = self.variables.map_or(1, |earlier| earlier + 1);
                let variable = lambda::apply(memory, registers, program, number)?;
                let name = leaf(memory, program, variable).unwrap_or_default();
                self.text.extend(format!("\\{name}.").bytes());
                (self.variables, self.phase) = (Some(number), Phase::Body);
                return Ok(Need::Value);
            }
            Phase::Value { plusses, is_argument } => {
                if let Some(inner) = memory.under(memory.rule(Rule::Succ), word) {
                    registers.word = inner;
                    self.phase = Phase::Value { plusses: plusses + 1, is_argument };
                    return Ok(Need::Value);
                }
                self.value(memory, word, plusses, is_argument)
            }
            Phase::Plusses(0) => Phase::Head,
            Phase::Plusses(1) => {
                self.name("+");
                Phase::Defer
            }
            Phase::Plusses(count) => {
                self.name("+");
                self.open();
                Phase::Plusses(count - 1)
            }
            Phase::Head => {
                registers.word = follow(memory, word, registers.next)?;
                self.head(memory, registers.word, program)
            }
            Phase::Descend => {
                push(memory, registers, memory.get(word + ARGUMENT));
                registers.word = memory.get(word);
                if !self.is_ski && !self.is_graph {
                    self.text.push_back(b'(');
                }
                Phase::Head
            }
            Phase::Defer => {
                push(memory, registers, word);
                Phase::Item
            }
        };
        Ok(Need::Nothing)
    }

    fn item(&mut self, item: Option<usize>, registers: &mut Registers) -> Need {
        match item {
            None => {
                self.text.push_back(b'\n');
                self.phase = Phase::Start;
                return Need::NextTerm;
            }
            Some(count) if count % CELL == COUNT => {
                (self.eager, self.last) = (count & EAGER != 0, Edge::Bracket);
                self.text.extend(std::iter::repeat_n(b')', count / BRACKET));
            }
            Some(argument) if self.is_ski => {
                registers.word = argument;
                self.phase = Phase::Value { plusses: 0, is_argument: true };
                return Need::Value;
            }
            Some(argument) if self.is_graph => {
                registers.word = argument;
                self.text.push_back(b' ');
                self.phase = Phase::Bracket;
                return Need::Value;
            }
            Some(argument) => {
                registers.word = argument;
                self.text.push_back(b' ');
                (self.owes_bracket, self.phase) = (true, Phase::Argument);
            }
        }
        Need::Nothing
    }

    /// A numeral under any number of `+` is printed as one numeral.
    fn value(
        &mut self,
        words: &impl Words,
        value: usize,
        plusses: usize,
        is_argument: bool,
    ) -> Phase {
        if let Some(count) = numeral(words, Style::Ski, value) {
            self.name(&(count + plusses).to_string());
            return Phase::Item;
        }
        let is_application = is_pointer(value) && !is_number(words, value);
        if is_argument && (plusses > 0 || is_application) {
            self.open();
        }
        Phase::Plusses(plusses)
    }

    fn head(&mut self, words: &impl Words, word: usize, program: &Program) -> Phase {
        if let Some(text) = leaf(words, program, word) {
            self.eager = self.is_ski || self.is_graph || is_number(words, word);
            self.name(&text);
            Phase::Item
        } else if self.is_ski && words.under(words.rule(Rule::Succ), word).is_some() {
            Phase::Value { plusses: 0, is_argument: false }
        } else {
            Phase::Descend
        }
    }

    fn open(&mut self) {
        self.text.push_back(b'(');
        (self.last, self.owes_bracket) = (Edge::Bracket, true);
    }

    fn name(&mut self, name: &str) {
        use Edge::*;
        let edge = match name.as_bytes()[0] {
            b'A'..=b'Z' | b'+' => Capital,
            b'a'..=b'z' => Word,
            _ => Other,
        };
        let touches =
            matches!((self.last, edge), (Bracket, _) | (Capital, Word) | (Capital | Word, Capital));
        self.last = edge;
        if self.is_ski && self.variables.is_none() && !touches {
            self.text.push_back(b' ');
        }
        self.text.extend(name.bytes());
    }
}

/// Adds a closing bracket to the first item of the list, if that is a count with room for one.
fn add_bracket(memory: &mut impl Memory) -> bool {
    let first = memory.get(memory.own(ROOTS));
    let item = if is_pointer(first) { memory.get(first) } else { return false };
    let has_room = item % CELL == COUNT && item + BRACKET <= u16::MAX.into();
    if has_room {
        memory.set(first, item + BRACKET);
    }
    has_room
}

fn push(memory: &mut impl Memory, registers: &mut Registers, item: usize) {
    let list = memory.own(ROOTS);
    assert!(registers.next < memory.end(), "room has been made");
    memory.set_cell(registers.next, item, memory.get(list));
    memory.set(list, registers.next);
    registers.next += CELL;
}

fn pop(memory: &mut impl Memory) -> Option<usize> {
    let list = memory.own(ROOTS);
    let first = Some(memory.get(list)).filter(|&first| is_pointer(first))?;
    memory.set(list, memory.get(first + ARGUMENT));
    Some(memory.get(first))
}

fn is_number(words: &impl Words, word: usize) -> bool {
    words.under(words.tag(Tag::Number), word).is_some()
}
