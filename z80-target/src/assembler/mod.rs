//! A two-pass Z80 assembler for the part of Zilog syntax that `pasmo --alocal` reads the same way.
//!
//! | what | how it is written |
//! |---|---|
//! | instructions | every documented one, `sll`, and the halves `ixh` `ixl` `iyh` `iyl` |
//! | symbols | `label:`, `name equ e`, and `name defl e`, which may be set again |
//! | data | `db`/`defb`/`defm`, `dw`/`defw`, `ds n[,fill]`/`defs`, `org e` |
//! | conditions | `if e`, `ifdef name`, `ifndef name`, `else`, `endif`, `.error text` |
//! | blocks | `name macro params` and `rept n[,counter]`, up to `endm`; `local names`; `a##b` |
//! | files | `include "name"`, read before anything is assembled, even in a false `if` |
//! | values | `42`, `0x2A`, `$2A`, `#2A`, `2Ah`, `%101010`, `0b101010`, `'*'`, `$`, `defined name` |
//!
//! Values are 16 bits, unsigned, and true is 0xFFFF. The operators are pasmo's, tightest first:
//!
//! ```text
//! * / % << >>    + -    = != < <= > >=    unary - + ~ !    &    | xor    &&    ||    high low    ?:
//! ```
//!
//! So `-1 + 2` is -3, `high x + 1` is `high (x + 1)`, and `1 + 2 << 3` is 17.
//!
//! A name that starts with `_` is local. Its scope ends where an ordinary name or a macro is
//! defined, `equ` included. A macro call or a `rept` has a scope of its own, and can see no `_name`
//! from outside, not even as an argument.
//!
//! `org`, `ds`, `if` and `rept` need values that are known by their line. Anything else may refer
//! forward, but not to an `equ` that itself refers forward.

mod expression;
mod instruction;
mod keyword;
mod lexer;
mod listing;
mod operand;
mod pass;
mod source;
mod symbols;

use source::Source;

/// Finds a source file's text by its name.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

/// Bytes that lie together in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// Where the first byte goes.
    pub address: u16,
    /// The bytes: at least one, and none past 0xFFFF.
    pub bytes: Vec<u8>,
}

impl Segment {
    /// The address after the last byte.
    pub fn end(&self) -> usize {
        usize::from(self.address) + self.bytes.len()
    }
}

/// A name and its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The name, as the source spells it.
    pub name: String,
    /// The address of a label, or the value of a constant.
    pub value: u16,
}

/// An assembled program.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The runs of bytes, by rising address. Runs that touch are one segment.
    pub segments: Vec<Segment>,
    /// The labels that are not local, in the order of the source.
    pub labels: Vec<Symbol>,
    /// The `equ` constants that are not local, in the order of the source.
    pub constants: Vec<Symbol>,
    /// Each line with its address and bytes; empty unless it was asked for.
    pub listing: String,
}

impl Assembly {
    /// The value of a label or a constant.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        let mut symbols = self.labels.iter().chain(&self.constants);
        symbols.find(|symbol| symbol.name == name).map(|symbol| symbol.value)
    }
}

/// A fault in the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}:{column}: {message}")]
pub struct Error {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
}

/// Assembles the file `main`, with a listing if `listing` is set.
pub fn assemble(main: &str, lookup: Lookup<'_>, listing: bool) -> Result<Assembly, Error> {
    let (source, names) = Source::load(main, lookup)?;
    pass::assemble(&source, names, listing).map_err(|fault| source.locate(fault))
}

/// The file `main` and all that it includes, as one text for `pasmo --alocal`.
///
/// `ifdef`, `ifndef` and `0b` numbers, which pasmo 0.5.3 lacks, are spelt in its way.
pub fn flatten(main: &str, lookup: Lookup<'_>) -> Result<String, Error> {
    Ok(listing::flatten(&Source::load(main, lookup)?.0))
}
