//! Selections that the collector makes, after Wadler's "Fixing some space leaks with a garbage
//! collector". `machine/select.asm` does the same.
//!
//! `snd p` may wait long to be evaluated, and meanwhile keeps the first field of `p` too. When that
//! field is a list that is being consumed, the whole list stays live.

use crate::{
    machine::memory::{ARGUMENT, Memory, is_pointer},
    spec::{Rule, Tag},
};

/// If `cell` is `fst` or `snd` of a pair that is built, makes it an indirection to that field.
///
/// The pair's two cells must be unmarked, since a Z80 may have turned a marked cell's words round.
/// Such a pair is live anyway.
#[inline(always)]
pub(super) fn resolve<M: Memory>(
    memory: &mut M,
    cell: usize,
    is_compiled: bool,
    is_marked: impl Fn(usize) -> bool,
) -> bool {
    let selector = memory.get(cell);
    if selector != memory.rule(Rule::First) && selector != memory.rule(Rule::Second) {
        return false;
    }
    let indirection = memory.tag(Tag::Indirection);
    let end = |at| {
        let mut word = memory.get(at);
        while let Some(target) = memory.under(indirection, word) {
            word = target;
        }
        word
    };
    let unmarked = |at| Some(end(at)).filter(|&word| is_pointer(word) && !is_marked(word));
    let Some(outer) = unmarked(cell + ARGUMENT) else { return false };
    // In compiled code a pair is one cell.
    let first = match is_compiled {
        true => is_pointer(memory.get(outer)).then_some(outer),
        false => unmarked(outer)
            .filter(|&inner| end(inner) == memory.rule(Rule::Pair))
            .map(|it| it + ARGUMENT),
    };
    let Some(first) = first else { return false };
    let field = end(if selector == memory.rule(Rule::First) { first } else { outer + ARGUMENT });
    // A field that is this very selection has no value, which the reducer will find for itself.
    if field != cell {
        memory.set_cell(cell, indirection, field);
    }
    field != cell
}
