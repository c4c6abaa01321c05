//! How long a sound image may take. A faulty one may hang, and this is how soon that is found.

use zxski_core::{
    Result,
    compile::Program,
    machine::{Event, Layout, Machine, Moment},
    spec::{CELL_BYTES, Fault, Rule},
};

use crate::machine::z80::LONGEST_SILENCE;

// Each is in T-states, and is several times the most that has been seen.
const SCROLL: u64 = 600_000;
const RULE: u64 = 8_000;
const UNWINDING_A_CELL: u64 = 200;
const COLLECTING_A_CELL: u64 = 3_000;
const FINDING_A_RING: u64 = 5_000_000;
const MULTIPLYING_TWO_LIMBS: u64 = 3_000;

/// The most T-states to a Z80's next event.
pub(super) struct Wait {
    pub whole: u64,
    /// How many of them may pass without a look at BREAK.
    pub silent: u64,
}

/// The wait for a Z80 that has `steps` to go to the event that is `wanted`, where `native` stands.
pub(super) fn longest_wait(
    program: &Program,
    layout: &Layout,
    native: &Machine,
    wanted: &Result<Event>,
    steps: u64,
) -> Wait {
    let (is_code, collects) =
        (program.code().is_some(), *wanted == Ok(Event::At(Moment::Collected)));
    let cells = match is_code || collects {
        true => layout.cells(),
        false => native.state().cells().len() / usize::from(CELL_BYTES),
    } as u64;
    let silent = if is_code {
        // One step of compiled code takes as long as the calls that come back in it.
        LONGEST_SILENCE
    } else {
        // A program's own message reaches the screen with no event.
        let rule = if program.uses(Rule::Fail) { SCROLL / 2 } else { RULE };
        let has_ring = native.outcome() == Err(Fault::SelfReference.error());
        let steps = steps.min(u8::MAX.into()) + 1;
        let wait = SCROLL + steps * (rule + cells * UNWINDING_A_CELL) + cells * COLLECTING_A_CELL;
        wait + if has_ring { FINDING_A_RING } else { 0 }
    };
    // One rule for big integers takes as long as their lengths ask, and a limb takes a cell.
    let has_big = Rule::ALL.iter().any(|&rule| rule.is_big() && program.uses(rule));
    let only_collects = collects && steps == 0 && !is_code;
    let limbs = if has_big && !only_collects { cells } else { 0 };
    Wait { whole: silent + limbs * limbs * MULTIPLYING_TWO_LIMBS, silent }
}
