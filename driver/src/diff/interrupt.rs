//! Presses BREAK, to see that a Z80 stops and says so.
//!
//! That ends its run. So in the middle of a comparison it is pressed on a second Z80, which is
//! brought to the same place.

use std::sync::Arc;

use zxski_core::{
    compile::Program,
    devices::Controls,
    machine::{Channel, Event, Moment, Options},
    spec::{Device, Fault},
};
use zxski_z80_target::{Built, format::Target};

use crate::machine::z80::Z80;

/// No image takes this many T-states to stop, with a spine as long as the heap to turn back.
const LONGEST_BREAK: u64 = 3_000_000;
/// A result that has printed so many bytes without a step is a chance to try the printer's looks.
const IDLE_BYTES: u32 = 300;
/// The printer may write this many more before it looks: a bracket for each cell, and a name.
const LONGEST_ITEM: u32 = 17_000;

pub(super) fn takes_input(event: Event) -> bool {
    event == Event::Read || matches!(event, Event::Device(call) if Controls::are_read_by(call))
}

/// Follows a run, and picks the first wait for a key, and the first long result that takes no steps.
#[derive(Default)]
pub(super) struct Chances {
    /// How often it has written, read or called a device.
    events: u64,
    has_waited: bool,
    /// The step of the last byte of a result, and how many have been printed since that step.
    idle: (u64, u32),
    has_printed: bool,
}

/// A place in a run at which to press BREAK.
pub(super) struct Chance {
    events: u64,
    is_waiting: bool,
}

impl Chances {
    pub fn note(&mut self, event: Event, step: u64) -> Option<Chance> {
        self.events += u64::from(!matches!(event, Event::At(_)));
        let (is_waiting, is_taken) = match event {
            Event::Read => (true, &mut self.has_waited),
            Event::Device(call) if call.device == Device::WaitKey => (true, &mut self.has_waited),
            Event::Write(Channel::Result, _) => {
                self.idle = (step, if self.idle.0 == step { self.idle.1 + 1 } else { 1 });
                (self.idle.1 == IDLE_BYTES).then_some((false, &mut self.has_printed))?
            }
            _ => return None,
        };
        (!std::mem::replace(is_taken, true)).then_some(Chance { events: self.events, is_waiting })
    }
}

impl Chance {
    /// Whether BREAK stops the image of `program` here.
    pub fn stops(&self, built: &Arc<Built>, program: &Arc<Program>, input: &[u8]) -> bool {
        let z80 = Z80::new(built.clone(), program.clone(), Options::default()).ok();
        z80.and_then(|z80| self.reach(z80, input)).is_some_and(|mut z80| match self.is_waiting {
            true => waits(&mut z80) && stops_at_once(&mut z80),
            false => stops_printing(&mut z80),
        })
    }

    fn reach(&self, mut z80: Z80, input: &[u8]) -> Option<Z80> {
        let (mut input, mut left) = (input.iter().copied(), self.events);
        loop {
            let event = z80.next_before(u64::MAX).ok()??;
            left -= u64::from(!matches!(event, Event::At(_)));
            if left == 0 {
                return Some(z80);
            }
            let byte = takes_input(event).then(|| input.next()).flatten();
            match event {
                Event::Read => z80.answer(byte),
                Event::Device(call) => _ = z80.perform(call, byte).ok()?,
                Event::At(Moment::Finished) => return None,
                _ => {}
            }
        }
    }
}

/// Lets a Spectrum see that no key is down, as it must before one can be pressed.
fn waits(z80: &mut Z80) -> bool {
    z80.leave_unanswered();
    let moment = z80.machine.t_states() + z80.machine.hertz() / 20;
    z80.built.target() == Target::Cpm || z80.next_before(moment) == Ok(None)
}

/// Whether BREAK is the very next thing that happens to a Z80 that waits, or has taken a step.
pub(super) fn stops_at_once(z80: &mut Z80) -> bool {
    z80.machine.press_break();
    next_event(z80) == Some(Event::At(Moment::Finished)) && z80.fault() == Some(Fault::Break)
}

/// Whether a Z80 that is printing stops at its next look, or has ended before that.
fn stops_printing(z80: &mut Z80) -> bool {
    z80.machine.press_break();
    let looks = z80.looks;
    let mut events = (0..LONGEST_ITEM).map_while(|_| next_event(z80));
    events.any(|event| event == Event::At(Moment::Finished))
        && (z80.fault() == Some(Fault::Break) || z80.looks == looks)
}

fn next_event(z80: &mut Z80) -> Option<Event> {
    z80.leave_unanswered();
    z80.patience = z80.patience.max(LONGEST_BREAK);
    z80.next_before(z80.machine.t_states() + z80.patience).ok()?
}
