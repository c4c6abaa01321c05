//! Packs the compiled prelude into the table that `asm/prompt/prelude.asm` unpacks.
//!
//! An entry is its size, a word for the unpacker, its name and its code. The code of a term is its
//! head, with the number of its arguments, and then the code of each argument:
//!
//! ```text
//! 0nnnnrrr              rule r of `prelude_rules`, with n arguments
//! 1nnnoooo oooooooo     the entry at offset o of `prelude`, with n arguments
//! ```

use std::collections::HashMap;

use zxski_core::{
    Result,
    spec::Rule,
    term::{Combinator, Term, View, prelude},
};

use crate::code::rows_of_bytes;

/// What a compiled name is made of, apart from other names.
const RULES: [(Combinator, Rule); 8] = [
    (Combinator::S, Rule::S),
    (Combinator::K, Rule::K),
    (Combinator::I, Rule::I),
    (Combinator::B, Rule::B),
    (Combinator::C, Rule::C),
    (Combinator::F, Rule::F),
    (Combinator::T, Rule::J),
    (Combinator::Y, Rule::Y),
];

/// An entry's size and the unpacker's word.
const HEADER: usize = 4;
const HIGH_BIT: u8 = 0x80;

/// The assembly source of the table.
pub(crate) fn source() -> Result<String> {
    let rules = RULES.map(|(_, rule)| rule.label());
    let mut source = format!("prelude_rules:\n        dw {}\nprelude:\n", rules.join(","));
    let (mut offsets, mut offset) = (HashMap::new(), 0);
    for name in prelude::names() {
        let mut bytes = name.as_bytes().to_vec();
        bytes[name.len() - 1] |= HIGH_BIT;
        pack(&prelude::compiled(name)?, &offsets, &mut bytes);
        let size = HEADER + bytes.len();
        source += &format!("        dw {size},0 ; ${name}\n{}", rows_of_bytes(&bytes));
        offsets.insert(format!("${name}"), offset);
        offset += size;
    }
    Ok(source + "        dw 0\n")
}

/// Appends the code of `term`. The recursion is only as deep as the prelude's terms.
fn pack(term: &Term, offsets: &HashMap<String, usize>, code: &mut Vec<u8>) {
    let (mut head, mut arguments) = (term, Vec::new());
    while let View::App(function, argument) = head.view() {
        arguments.push(argument);
        head = function;
    }
    let count = arguments.len();
    match head.view() {
        View::Combinator(combinator) if count < 16 => {
            let rule = RULES.iter().position(|rule| rule.0 == combinator);
            code.push((count << 3 | rule.expect("the prelude keeps to its basis")) as u8);
        }
        View::Name(name, _) if count < 8 && offsets[name] < 1 << 12 => {
            code.extend(((1 << 15 | count << 12 | offsets[name]) as u16).to_be_bytes());
        }
        _ => unreachable!("the prelude's code has no room for `{term}`"),
    }
    arguments.into_iter().rev().for_each(|argument| pack(argument, offsets, code));
}
