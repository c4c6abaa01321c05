//! A whole computer: its parts, and what can be seen of them.

mod input;
mod media;
mod run;

use crate::{
    Error, Model, Registers,
    basic::Basic,
    bus::Bus,
    cpm::Cpm,
    cpu::Cpu,
    display,
    memory::{PerAddress, per_address},
    rom,
};

const BREAKPOINT: u8 = 1;
/// The host may do the work of the code at this address.
const TRAP: u8 = 2;

/// What is in the place of the ROM.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rom {
    BuiltIn,
    /// A ROM that is there to serve a program.
    Basic,
    /// The two ROMs of a 128K, which start with a menu.
    Menu,
    /// A ROM that is itself the program.
    Cartridge,
}

/// What takes over when a Spectrum's program returns.
pub(crate) enum Caller {
    Nothing,
    /// The run ends if the program returns with this stack pointer.
    Host(u16),
    Basic(Box<Basic>),
}

/// An emulated computer.
pub struct Machine {
    pub(crate) cpu: Cpu,
    pub(crate) bus: Bus,
    pub(crate) cpm: Cpm,
    pub(crate) rom: Rom,
    pub(crate) caller: Caller,
    pub(crate) profile: Option<PerAddress<u64>>,
    interrupts: u64,
    /// The pixels that have been on show since the program became idle.
    idle_screen: Vec<u8>,
    /// The registers and the memory at the end of the last frame, if the program was in an endless
    /// loop then, and whether they were the same a frame before.
    spinning: Option<(Registers, Vec<u8>, bool)>,
    /// [`BREAKPOINT`] and [`TRAP`] bits.
    marks: PerAddress<u8>,
    /// The address and the T-state of the breakpoint that was last reported.
    reported: Option<(u16, u64)>,
}

impl Machine {
    /// A machine with the built-in ROM, a blank screen, and zeros in the rest of its RAM.
    ///
    /// It runs a program as Sinclair's ROM would, or else stops: see [`Machine::knows`].
    pub fn new(model: Model) -> Self {
        Self::with_memory(model, None)
    }

    /// The same with junk in its RAM, as at a real power-on. The seed decides the junk.
    ///
    /// This is for testing that a program relies on nothing. The bytes that only a real ROM could
    /// give are junk too, and the program may read them.
    pub fn with_junk(model: Model, seed: u64) -> Self {
        Self::with_memory(model, Some(seed))
    }

    fn with_memory(model: Model, junk: Option<u64>) -> Self {
        let mut machine = Machine {
            cpu: Cpu::new(),
            bus: Bus::new(model, junk),
            cpm: Cpm::new(),
            rom: Rom::BuiltIn,
            caller: Caller::Nothing,
            profile: None,
            interrupts: 0,
            idle_screen: Vec::new(),
            spinning: None,
            marks: per_address(0),
            reported: None,
        };
        if model != Model::Cpm {
            let memory = &mut machine.bus.memory;
            rom::fit_built_in(memory, model);
            memory.bytes[display::PIXELS..display::ATTRIBUTES].fill(0);
            memory.bytes[display::ATTRIBUTES..display::END].fill(0x38);
            machine.set_traps(rom::traps());
        }
        machine
    }

    /// Which computer this is.
    pub fn model(&self) -> Model {
        self.bus.model
    }

    /// Why the machine stopped with [`Stop::Failed`](crate::Stop::Failed), if it has.
    pub fn failure(&self) -> Option<&Error> {
        self.bus.failure.as_ref()
    }

    /// Whether the byte at `address` is what it would be under a real ROM.
    ///
    /// The built-in ROM has few of Sinclair's bytes, and its loader does not leave in RAM all that
    /// Sinclair's BASIC would. A program that reads such a byte before writing it is stopped, with
    /// [`Error::UnknownByte`].
    pub fn knows(&self, address: u16) -> bool {
        self.bus.memory.known(address).is_some()
    }

    /// Replaces the set of addresses that the host serves.
    pub(crate) fn set_traps(&mut self, addresses: impl IntoIterator<Item = u16>) {
        self.marks.iter_mut().for_each(|mark| *mark &= !TRAP);
        addresses.into_iter().for_each(|address| self.marks[usize::from(address)] |= TRAP);
    }

    /// Makes [`Machine::run`] stop before each execution of the instruction at `address`.
    pub fn set_breakpoint(&mut self, address: u16) {
        self.marks[usize::from(address)] |= BREAKPOINT;
    }

    /// Removes the breakpoint at `address`, if there is one.
    pub fn clear_breakpoint(&mut self, address: u16) {
        self.marks[usize::from(address)] &= !BREAKPOINT;
    }

    /// All 64K, as the processor sees them.
    pub fn memory(&self) -> &[u8; 0x10000] {
        &self.bus.memory.bytes
    }

    /// Puts bytes in memory, ROM included, wrapping at the top. They do not count as written.
    pub fn poke(&mut self, address: u16, bytes: &[u8]) {
        self.bus.memory.poke(address, bytes);
    }

    /// A copy of the registers.
    pub fn registers(&self) -> Registers {
        self.cpu.registers()
    }

    /// Sets every register.
    pub fn set_registers(&mut self, registers: &Registers) {
        self.cpu.set_registers(registers);
    }

    /// The processor's T-states since the machine was made, contention included.
    pub fn t_states(&self) -> u64 {
        self.bus.clock.now
    }

    /// The seconds that a real machine would have taken, at the speeds that the program chose.
    pub fn seconds(&self) -> f64 {
        self.bus.clock.ula_time() as f64 / self.bus.clock.ula.hertz as f64
    }

    /// The processor's present speed.
    pub fn hertz(&self) -> u64 {
        self.bus.clock.ula.hertz << self.bus.clock.speed()
    }

    /// Starts a fresh record of the addresses that the program writes to.
    pub fn record_writes(&mut self) {
        self.bus.memory.record_writes();
    }

    /// The addresses written to since [`Machine::record_writes`], in order, whether or not there
    /// is RAM at them.
    pub fn written(&self) -> impl Iterator<Item = u16> {
        self.bus.memory.written()
    }

    /// How many interrupts the processor has taken.
    pub fn interrupts(&self) -> u64 {
        self.interrupts
    }

    /// The seconds that a frame lasts: about a fiftieth.
    pub fn frame_seconds(&self) -> f64 {
        self.bus.clock.ula.frame as f64 / self.bus.clock.ula.hertz as f64
    }
}
