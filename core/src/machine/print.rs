//! Prints a result as it is worked out, in the same cells as `z80-target/asm/machine/print.asm`.
//!
//! What is still to print is a list in the heap, so no depth of term needs a stack. An item of the
//! list is an argument, or a count of the closing brackets that are owed at that point. A count
//! also holds whether the arguments after it are to be evaluated.

use super::{
    Channel,
    driver::{Machine, Stop},
    memory::{ARGUMENT, CELL, Memory, Words, is_pointer},
    reduce::follow,
};
use crate::{
    compile::{LAST_LETTER, Program, Style},
    spec::{ROOTS, Rule, Tag},
};

/// A count's word: its two low bits, whether to evaluate, and one bracket.
const COUNT: usize = 0b010;
const EAGER: usize = 0b100;
const BRACKET: usize = 0b1000;

/// The name that `rule` has in a result.
pub fn printed_name(rule: Rule, style: Style) -> &'static str {
    match (style, rule) {
        (Style::Ski, Rule::J) => "T",
        (Style::Ski, Rule::F) => "$f",
        (Style::Ski, Rule::Succ) => "+",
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
    let value = words.under(number, word)?;
    Some(match style {
        Style::Ski => {
            let name = program.names().get(value.wrapping_sub(words.names())..).unwrap_or(b"?");
            let letters = name.split_inclusive(|letter| letter & LAST_LETTER != 0).next()?;
            letters.iter().map(|letter| char::from(letter & !LAST_LETTER)).collect()
        }
        Style::Msk if (32..127).contains(&value) => format!("'{}", char::from(value as u8)),
        Style::Msk => value.to_string(),
        Style::Text => (value as u16).cast_signed().to_string(),
    })
}

fn numeral(words: &dyn Words, style: Style, word: usize) -> Option<usize> {
    let count = words.under(words.rule(Rule::Church), word).filter(|_| style == Style::Ski)?;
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

struct Printer<'a, 'b, M> {
    machine: &'a mut Machine<'b, M>,
    is_ski: bool,
    /// Whether the next argument is evaluated before it is printed.
    eager: bool,
    last: Edge,
}

/// Prints `value`, which is in weak head normal form, and a newline.
pub(super) fn print<M: Memory>(machine: &mut Machine<M>, value: usize) -> Result<(), Stop> {
    let is_ski = machine.program.style() == Style::Ski;
    let mut printer = Printer { machine, is_ski, eager: true, last: Edge::Bracket };
    if is_ski {
        printer.ski_value(value, false)?;
    } else {
        printer.term(value)?;
    }
    while let Some(item) = printer.pop() {
        printer.item(item)?;
    }
    printer.write("\n")
}

impl<M: Memory> Printer<'_, '_, M> {
    fn item(&mut self, item: usize) -> Result<(), Stop> {
        if item % CELL == COUNT {
            (self.eager, self.last) = (item & EAGER != 0, Edge::Bracket);
            return (0..item / BRACKET).try_for_each(|_| self.write(")"));
        }
        if self.is_ski {
            let value = self.machine.evaluate(item)?;
            return self.ski_value(value, true);
        }
        self.write(" ")?;
        let item = self.owe(item)?;
        let item = if self.eager { self.machine.evaluate(item)? } else { item };
        self.term(item)
    }

    /// A numeral under any number of `+` is printed as one numeral.
    fn ski_value(&mut self, mut value: usize, is_argument: bool) -> Result<(), Stop> {
        let mut plusses = 0;
        while let Some(inner) = self.memory().under(self.memory().rule(Rule::Succ), value) {
            plusses += 1;
            value = self.machine.evaluate(inner)?;
        }
        if let Some(count) = numeral(self.memory(), Style::Ski, value) {
            return self.name(&(count + plusses).to_string());
        }
        let is_application = is_pointer(value) && !self.is_number(value);
        if is_argument && (plusses > 0 || is_application) {
            value = self.open(value)?;
        }
        if plusses == 0 {
            return self.term(value);
        }
        for _ in 1..plusses {
            self.name("+")?;
            value = self.open(value)?;
        }
        self.name("+")?;
        value = self.machine.make_room(value)?;
        self.push(value);
        Ok(())
    }

    /// Prints the head of `word`, and puts its arguments on the list.
    fn term(&mut self, mut word: usize) -> Result<(), Stop> {
        loop {
            word = follow(self.memory(), word, self.machine.registers.next)?;
            if let Some(text) = leaf(self.memory(), self.machine.program, word) {
                self.eager = self.is_ski || self.is_number(word);
                return self.name(&text);
            }
            if self.is_ski && self.memory().under(self.memory().rule(Rule::Succ), word).is_some() {
                return self.ski_value(word, false);
            }
            word = self.machine.make_room(word)?;
            self.push(self.memory().get(word + ARGUMENT));
            word = self.memory().get(word);
            if !self.is_ski {
                self.write("(")?;
            }
        }
    }

    fn open(&mut self, word: usize) -> Result<usize, Stop> {
        self.last = Edge::Bracket;
        self.write("(")?;
        self.owe(word)
    }

    /// Notes one more closing bracket, and gives `word` as it then is.
    fn owe(&mut self, word: usize) -> Result<usize, Stop> {
        let first = self.memory().get(self.memory().own(ROOTS));
        if is_pointer(first) {
            let item = self.memory().get(first);
            if item % CELL == COUNT && item + BRACKET <= u16::MAX.into() {
                self.machine.memory.set(first, item + BRACKET);
                return Ok(word);
            }
        }
        let word = self.machine.make_room(word)?;
        self.push(BRACKET | if self.eager { EAGER } else { 0 } | COUNT);
        Ok(word)
    }

    fn push(&mut self, item: usize) {
        let Machine { memory, registers, .. } = &mut self.machine;
        let list = memory.own(ROOTS);
        assert!(registers.next < memory.end(), "room has been made");
        memory.set_cell(registers.next, item, memory.get(list));
        memory.set(list, registers.next);
        registers.next += CELL;
    }

    fn pop(&mut self) -> Option<usize> {
        let memory = &mut self.machine.memory;
        let list = memory.own(ROOTS);
        let first = Some(memory.get(list)).filter(|&first| is_pointer(first))?;
        memory.set(list, memory.get(first + ARGUMENT));
        Some(memory.get(first))
    }

    fn name(&mut self, name: &str) -> Result<(), Stop> {
        use Edge::*;
        let edge = match name.as_bytes()[0] {
            b'A'..=b'Z' | b'+' => Capital,
            b'a'..=b'z' => Word,
            _ => Other,
        };
        let touches =
            matches!((self.last, edge), (Bracket, _) | (Capital, Word) | (Capital | Word, Capital));
        self.last = edge;
        if self.is_ski && !touches {
            self.write(" ")?;
        }
        self.write(name)
    }

    fn write(&mut self, text: &str) -> Result<(), Stop> {
        Ok(text.bytes().try_for_each(|byte| self.machine.host.write(Channel::Result, byte))?)
    }

    fn is_number(&self, word: usize) -> bool {
        self.memory().under(self.memory().tag(Tag::Number), word).is_some()
    }

    fn memory(&self) -> &M {
        &self.machine.memory
    }
}
