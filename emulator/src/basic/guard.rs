//! Keeping apart the memory that a program may change and the memory that BASIC depends on.
//!
//! The built-in loader does not copy all that Sinclair's BASIC does with its own variables, its
//! workspace and its stack. So it marks what that would scribble on as unknown, and gives up if a
//! program changes what that would rely on.

use std::ops::Range;

use super::{
    expression::Cursor,
    refusal::{Outcome, refuse},
    start::{EDIT_LINE, SCRATCH},
};
use crate::{memory::Memory, system_variables::*};

/// How far below RAMTOP the stack reaches when `USR` calls a program.
pub(crate) const STACK_DEPTH: u16 = 23;

/// The variables that the built-in loader obeys as Sinclair's does, or that neither looks at.
const FREE: [Range<u16>; 10] = [
    KSTATE..REPPER + 1,
    CHARS..ERR_NR,
    BORDCR..BORDCR + 1,
    SEED..P_POSN,
    P_POSN + 2..P_POSN + 3,
    SCR_CT..NMIADD + 2,
    CHANNEL_S..CHANNEL_S + 2,
    K_DATA..STRMS,
    K_CUR..CH_ADD,
    X_PTR..WORKSP,
];

/// The most that a statement may use above the edit line, and below RAMTOP.
fn reach(cursor: &Cursor) -> (u16, u16) {
    let above = (EDIT_LINE + 26 + 5 * cursor.deepest).saturating_add(cursor.workspace);
    (above, 80 + 8 * cursor.deepest)
}

/// Marks what a statement that has been read this far may have scribbled on. Refuses one for which
/// Sinclair's BASIC may be out of memory.
pub(super) fn scribble(memory: &mut Memory, cursor: &Cursor) -> Outcome {
    /// BASIC wants this much between its workspace and its stack, beyond what [`reach`] allows for.
    const SPARE: u16 = 15;
    let (edit_line, ram_top, (above, below)) =
        (memory.word(E_LINE), memory.word(RAMTOP), reach(cursor));
    if edit_line.saturating_add(above).saturating_add(SPARE + below) > ram_top {
        return refuse("may leave BASIC too little memory");
    }
    memory.forget(edit_line..edit_line + above);
    memory.forget(ram_top - below..ram_top - 5);
    SCRATCH.into_iter().for_each(|(address, size)| memory.forget(address..address + size));
    Ok(())
}

/// The bytes that BASIC depends on, as they were before a program could change them.
#[derive(Default)]
pub(super) struct Guard(Vec<(u16, u8, bool)>);

impl Guard {
    pub fn new(memory: &Memory) -> Guard {
        let own =
            (KSTATE..PROGRAM).filter(|address| !FREE.iter().any(|free| free.contains(address)));
        let variables = memory.word(VARS)..memory.word(STKEND);
        let stack = memory.word(RAMTOP) - STACK_DEPTH + 2..=memory.word(RAMTOP);
        Guard(
            own.chain(variables).chain(stack).map(|address| Self::look(memory, address)).collect(),
        )
    }

    fn look(memory: &Memory, address: u16) -> (u16, u8, bool) {
        let free_bits = match address {
            FLAGS => NEW_KEY | AFTER_SPACE,
            FLAGS2 => CAPS_LOCK,
            _ => 0,
        };
        (address, memory.byte(address) & !free_bits, memory.known(address).is_some())
    }

    pub fn check(&self, memory: &Memory) -> Outcome {
        match self.0.iter().find(|&&before| Self::look(memory, before.0) != before) {
            Some((address, ..)) => refuse(format!("changes BASIC's own memory, at {address}")),
            None => Ok(()),
        }
    }
}
