//! Running a machine to its end, for a caller that can answer each event at once.

use std::collections::VecDeque;

use super::{
    event::{Channel, Event, Moment, Stats},
    run::Machine,
    state::State,
};
use crate::{Error, ErrorKind, Result, spec::Call};

/// How many reductions lie between two looks by the host.
const STRIDE: u64 = 1 << 18;

/// The world outside a machine. An error from any of these ends the run with that error.
pub trait Host {
    /// Takes a byte of text.
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()>;

    /// Gives the next byte of input, if there is one.
    fn read(&mut self) -> Result<Option<u8>>;

    /// Performs an operation, as [`Devices`](crate::devices::Devices) can, and gives its result.
    fn perform(&mut self, call: Call) -> Result<u16> {
        let message = format!("the host lacks the device `{}`", call.device.name());
        Err(Error::new(ErrorKind::Runtime, message))
    }

    /// Looks at the machine.
    fn watch(&mut self, moment: Moment, state: &State) -> Result<()> {
        let _ = (moment, state);
        Ok(())
    }
}

/// A host that keeps its text in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transcript {
    /// The input that is still unread.
    pub input: VecDeque<u8>,
    /// What the program has put.
    pub output: Vec<u8>,
    /// The results, a line each.
    pub results: Vec<u8>,
    /// What the program has written to the channel for errors.
    pub errors: Vec<u8>,
}

impl Host for Transcript {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        match channel {
            Channel::Output => self.output.push(byte),
            Channel::Result => self.results.push(byte),
            Channel::Error => self.errors.push(byte),
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>> {
        Ok(self.input.pop_front())
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Why it stopped short, if it did.
    pub outcome: Result<()>,
    /// What it cost, either way.
    pub stats: Stats,
}

/// Runs `machine`, if there is one, with `host` as its world.
pub(super) fn serve(machine: Result<Machine>, host: &mut dyn Host) -> Report {
    let mut machine = match machine {
        Ok(machine) => machine,
        Err(error) => return Report { outcome: Err(error), stats: Stats::default() },
    };
    let mut next_look = STRIDE;
    let mut to_end = || loop {
        match machine.next(next_look)? {
            Event::Write(channel, byte) => host.write(channel, byte)?,
            Event::Read => machine.answer(host.read()?),
            Event::Device(call) => machine.reply(host.perform(call)?),
            Event::At(moment) => {
                host.watch(moment, &machine.state())?;
                match moment {
                    Moment::Step => next_look = machine.stats().reductions + STRIDE,
                    Moment::Collected => {}
                    Moment::Finished => return machine.outcome(),
                }
            }
        }
    };
    Report { outcome: to_end(), stats: machine.stats() }
}
