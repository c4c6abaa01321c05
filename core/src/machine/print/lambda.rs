//! Prints a function as a lambda, in the same cells as `z80-target/asm/machine/print_lambda.asm`.
//!
//! A value with a rule at its head is a function, so it is applied to a new variable, and what that
//! comes to is the body. A variable is a number: the address of its name, or for the nth new one
//! the address that is n past the last name.

use crate::machine::{
    memory::{ARGUMENT, CELL, Memory, Words, is_pointer},
    reduce::{Registers, follow},
};
use crate::{
    compile::Program,
    spec::{Fault, Tag},
};

pub(super) enum Variable {
    /// The place of its name.
    Free(usize),
    /// Its number, from 1.
    Bound(usize),
}

/// The variable that a number stands for.
pub(super) fn variable(words: &dyn Words, program: &Program, value: usize) -> Variable {
    match value.checked_sub(words.names() + program.names().len()) {
        Some(earlier) => Variable::Bound(earlier + 1),
        None => Variable::Free(value.wrapping_sub(words.names())),
    }
}

/// Whether a value has a rule at its head, and not a variable.
pub(super) fn is_function(
    memory: &impl Memory,
    mut word: usize,
    next: usize,
) -> Result<bool, Fault> {
    loop {
        word = follow(memory, word, next)?;
        if !is_pointer(word) || memory.under(memory.tag(Tag::Number), word).is_some() {
            return Ok(!is_pointer(word));
        }
        word = memory.get(word);
    }
}

/// Applies the word to the new variable with this number, and gives that variable. There is room.
pub(super) fn apply(
    memory: &mut impl Memory,
    registers: &mut Registers,
    program: &Program,
    number: usize,
) -> Result<usize, Fault> {
    let (variable, value) = (registers.next, memory.names() + program.names().len() + number - 1);
    memory.set_cell(variable, memory.tag(Tag::Number), value);
    // The variables have run out when a word cannot hold the next one.
    if memory.get(variable + ARGUMENT) != value {
        return Err(Fault::OutOfCells);
    }
    memory.set_cell(variable + CELL, registers.word, variable);
    (registers.word, registers.next) = (variable + CELL, variable + 2 * CELL);
    Ok(variable)
}
