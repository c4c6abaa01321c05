//! A program on any machine, native or Z80, as one series of events.

mod counts;
mod devices;
mod echo;
#[cfg(test)]
mod tests;
pub(crate) mod z80;

use std::sync::Arc;

pub use counts::{Counts, Routine};
use z80::Z80;
use zxski_core::{
    Error, ErrorKind, Result,
    compile::Program,
    devices::Devices,
    machine::{Event, Machine, Options, State, Stats},
    spec::Call,
};
use zxski_z80_target::{Built, Runtime, format::Target};

use crate::{
    backend::{self, Backend, Fitted},
    error::Note,
    target::On,
};

/// A program, and what is needed to start it on one machine.
#[derive(Clone)]
pub(crate) struct Loadable {
    pub program: Arc<Program>,
    /// The image, unless the machine is `native`.
    pub built: Option<Arc<Built>>,
    pub options: Options,
    /// Why it is not compiled as was asked.
    pub note: Option<Note>,
    /// If it is code on 16 bits, the same program on combinators.
    graph: Option<Arc<Fitted>>,
    is_z80: bool,
}

impl Loadable {
    pub fn new(
        program: Program,
        on: On,
        backend: Option<Backend>,
        options: Options,
        runtime: &Runtime,
    ) -> Result<Loadable> {
        let target = match on {
            On::Native => None,
            On::Native16 => Some(Target::Spectrum48),
            On::Z80(target) => Some(target),
        };
        let (built, graph, (program, note)) = match target.map(zxski_z80_target::Options::new) {
            Some(mut wanted) => {
                wanted.max_cells = options.max_cells;
                let Fitted { program, built, note, graph } =
                    backend::for_image(program, backend, &wanted, runtime)?;
                (Some(built.into()), graph.map(Arc::from), (program, note))
            }
            None => (None, None, backend::for_host(program, backend)),
        };
        Ok(Loadable {
            program: program.into(),
            built,
            options,
            note,
            graph,
            is_z80: matches!(on, On::Z80(_)),
        })
    }

    pub fn start(&self) -> Result<AnyMachine> {
        Ok(match self.built.clone().filter(|_| self.is_z80) {
            Some(built) => {
                AnyMachine::Z80(Box::new(Z80::new(built, self.program.clone(), self.options)?))
            }
            None => AnyMachine::Native(self.twin()?),
        })
    }

    /// The native machine that takes the same steps in the same cells.
    pub fn twin(&self) -> Result<Machine> {
        match &self.built {
            Some(built) => built.layout().machine(self.program.clone(), &self.options),
            None => Machine::new(self.program.clone(), &self.options),
        }
    }

    /// For compiled code, a native machine that runs the same program on combinators, to any length.
    pub fn on_combinators(&self) -> Option<Machine> {
        let (graph, mut options) = (self.graph.as_ref()?, self.options);
        options.max_steps = None;
        graph.built.layout().machine(Arc::new(graph.program.clone()), &options).ok()
    }
}

fn no_such_port(call: Call) -> Error {
    let message = format!("only a Z80 has the port {:#06X}", call.operands[0]);
    Error::new(ErrorKind::Limit, message).with_help("a native machine has the keys and the stick")
}

pub(crate) enum AnyMachine {
    Native(Machine),
    Z80(Box<Z80>),
}

impl AnyMachine {
    /// Runs to the next event. A native machine takes no more than `steps` reductions in all
    /// without one, and a Z80 gives nothing once its clock has reached `t_states`.
    pub fn next(&mut self, steps: u64, t_states: u64) -> Result<Option<Event>> {
        match self {
            AnyMachine::Native(machine) => machine.next(steps).map(Some),
            AnyMachine::Z80(z80) => z80.next_before(t_states),
        }
    }

    pub fn answer(&mut self, byte: Option<u8>) {
        match self {
            AnyMachine::Native(machine) => machine.answer(byte),
            AnyMachine::Z80(z80) => z80.answer(byte),
        }
    }

    /// Answers [`Event::Device`], and gives the result. A Z80 has its own devices, and any other
    /// machine uses `twin`.
    pub fn perform(&mut self, call: Call, input: Option<u8>, twin: &mut Devices) -> Result<u16> {
        match self {
            AnyMachine::Native(machine) => {
                let result = twin.perform(call, input).ok_or_else(|| no_such_port(call))?;
                machine.reply(result);
                Ok(result)
            }
            AnyMachine::Z80(z80) => z80.perform(call, input),
        }
    }

    pub fn state(&self) -> State<'_> {
        match self {
            AnyMachine::Native(machine) => machine.state(),
            AnyMachine::Z80(z80) => z80.state(),
        }
    }

    pub fn stats(&self) -> Stats {
        match self {
            AnyMachine::Native(machine) => machine.stats(),
            AnyMachine::Z80(z80) => z80.stats(),
        }
    }

    pub fn outcome(&self) -> Result<()> {
        match self {
            AnyMachine::Native(machine) => machine.outcome(),
            AnyMachine::Z80(z80) => z80.outcome(),
        }
    }

    pub fn z80(&self) -> Option<&Z80> {
        if let AnyMachine::Z80(z80) = self { Some(z80) } else { None }
    }
}
