//! A whole computer, and the loop that runs it.

use crate::{
    Error, Registers,
    bus::{Bus, PerAddress, per_address},
    clock::{FRAME, HERTZ},
    cpm::{self, Console, DEFAULT_TPA_TOP, Timer},
    cpu::Cpu,
    keyboard::{Frame, presses},
    rom, screen,
};

/// The computers that can be emulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// A ZX Spectrum with no memory above 0x7FFF.
    Spectrum16,
    /// A 48K ZX Spectrum.
    Spectrum48,
    /// A ZX Spectrum Next, as a 48K with `NEXTREG` and a choice of speeds.
    Next,
    /// A CP/M computer at 3.5 MHz, with a console and no disks.
    Cpm,
}

/// Why [`Machine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The T-states are used up.
    Budget,
    /// The instruction at this breakpoint is next. Running again executes it.
    Breakpoint(u16),
    /// A CP/M program waits for console input. Running again repeats its call.
    NeedsInput,
    /// The program returned to BASIC or CP/M, or jumped to 0.
    Exited,
    /// The processor is halted with interrupts off.
    Halted,
    /// The program jumped to an address at which the built-in ROM, or CP/M, has no routine.
    NoSuchRoutine(u16),
}

const BREAKPOINT: u8 = 1;
/// The host does the work of the code at this address.
const TRAP: u8 = 2;

/// An emulated computer.
pub struct Machine {
    pub(crate) cpu: Cpu,
    pub(crate) bus: Bus,
    pub(crate) console: Console,
    pub(crate) timer: Timer,
    interrupts: u64,
    pub(crate) profile: Option<PerAddress<u64>>,
    /// Whether the ROM is the built-in one.
    pub(crate) has_own_rom: bool,
    /// The pixels that have been on show since the program became idle.
    idle_screen: Vec<u8>,
    /// [`BREAKPOINT`] and [`TRAP`] bits.
    marks: PerAddress<u8>,
    /// The address and the T-state of the breakpoint that was last reported.
    reported: Option<(u16, u64)>,
}

impl Machine {
    /// A machine with the built-in ROM, a blank screen, and zeros in the rest of its RAM.
    pub fn new(model: Model) -> Self {
        Self::with_memory(model, || 0)
    }

    /// The same with junk in its RAM, as at a real power-on. The seed decides the junk.
    pub fn with_junk(model: Model, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self::with_memory(model, || random.u8(..))
    }

    fn with_memory(model: Model, byte: impl FnMut() -> u8) -> Self {
        let mut machine = Machine {
            cpu: Cpu::new(),
            bus: Bus::new(model),
            console: Console::default(),
            timer: Timer::default(),
            interrupts: 0,
            profile: None,
            has_own_rom: true,
            idle_screen: Vec::new(),
            marks: per_address(0),
            reported: None,
        };
        let (memory, ram_end) = (&mut machine.bus.memory, usize::from(*machine.bus.ram.end()));
        memory.fill(0xFF);
        memory[..=ram_end].fill_with(byte);
        if model == Model::Cpm {
            machine.set_tpa_top(DEFAULT_TPA_TOP);
        } else {
            memory[..rom::SIZE].copy_from_slice(&rom::built_in());
            memory[screen::PIXELS..screen::ATTRIBUTES].fill(0);
            memory[screen::ATTRIBUTES..screen::END].fill(0x38);
            machine.set_traps((0..rom::SIZE as u16).filter(|&a| !rom::CODE.contains(&a.into())));
        }
        machine
    }

    /// Which computer this is.
    pub fn model(&self) -> Model {
        self.bus.model
    }

    /// Runs for `budget` T-states, or until something else stops it. The last instruction may
    /// overrun the budget, so a budget of 1 executes one instruction.
    pub fn run(&mut self, budget: u64) -> Stop {
        let end = self.bus.clock.now.saturating_add(budget);
        loop {
            if self.bus.clock.now >= self.bus.clock.frame_end() {
                self.end_frame();
            }
            if self.cpu.halted && !(self.cpu.iff1 && self.has_interrupts()) {
                return Stop::Halted;
            }
            let now = self.bus.clock.now;
            if now >= end {
                return Stop::Budget;
            }
            self.bus.deadline = end.min(self.bus.clock.frame_end());
            self.offer_interrupt();
            if let Err(stop) = self.run_to_deadline() {
                return stop;
            }
        }
    }

    fn has_interrupts(&self) -> bool {
        self.model() != Model::Cpm || self.timer.is_running()
    }

    /// Interrupts the processor if that is due, and brings the deadline forward to the next chance.
    fn offer_interrupt(&mut self) {
        let now = self.bus.clock.now;
        if self.model() == Model::Cpm {
            if now < self.timer.due {
                self.bus.deadline = self.bus.deadline.min(self.timer.due);
                return;
            }
        } else if !self.bus.clock.interrupt_is_raised() {
            return;
        }
        if !self.cpu.iff1 {
            return;
        }
        self.bus.deadline = now + 1;
        if self.reported != Some((self.cpu.pc(), now)) && self.cpu.interrupt(&mut self.bus) {
            self.timer.acknowledge(now);
            self.interrupts += 1;
            self.charge(self.cpu.pc(), now);
        }
    }

    /// How many interrupts the processor has taken.
    pub fn interrupts(&self) -> u64 {
        self.interrupts
    }

    /// Runs to the end of the frame, a fiftieth of a second. If the program cannot go on, the rest
    /// of the frame passes all the same; only a breakpoint ends it early.
    pub fn run_frame(&mut self) -> Stop {
        let (frame, clock) = (self.bus.clock.frames, &self.bus.clock);
        let mut budget = clock.frame_end().saturating_sub(clock.now);
        loop {
            let stop = self.run(budget);
            match stop {
                _ if self.bus.clock.frames != frame => {}
                Stop::Breakpoint(_) => {}
                // The program has changed the processor's speed.
                Stop::Budget => {
                    budget = self.bus.clock.frame_end() - self.bus.clock.now;
                    continue;
                }
                _ => {
                    self.bus.clock.wait_for(FRAME);
                    self.end_frame();
                }
            }
            return stop;
        }
    }

    fn end_frame(&mut self) {
        self.bus.clock.start_frame();
        self.bus.border.end_frame();
        let basic_scans = !self.has_own_rom && self.cpu.iff1 && self.cpu.mode != 2;
        let (loading, speed) = (self.is_loading(), self.bus.clock.speed());
        self.bus.keyboard.end_frame(Frame { basic_scans, loading, speed });
        // A program may also scan the keyboard while it prints.
        let pixels = &self.bus.memory[screen::PIXELS..screen::ATTRIBUTES];
        if self.bus.keyboard.idle_frames > 0 && self.idle_screen != pixels {
            pixels.clone_into(&mut self.idle_screen);
            self.bus.keyboard.idle_frames = 0;
        }
    }

    fn run_to_deadline(&mut self) -> Result<(), Stop> {
        while self.bus.clock.now < self.bus.deadline {
            let (pc, start) = (self.cpu.pc(), self.bus.clock.now);
            if self.marks[usize::from(pc)] == 0 {
                self.cpu.step(&mut self.bus);
            } else {
                self.step_at_mark(pc)?;
            }
            self.charge(pc, start);
        }
        Ok(())
    }

    #[inline]
    fn charge(&mut self, address: u16, since: u64) {
        if let Some(profile) = &mut self.profile {
            profile[usize::from(address)] += self.bus.clock.now - since;
        }
    }

    #[cold]
    fn step_at_mark(&mut self, pc: u16) -> Result<(), Stop> {
        let (mark, here) = (self.marks[usize::from(pc)], Some((pc, self.bus.clock.now)));
        if mark & BREAKPOINT != 0 && self.reported != here && !self.cpu.halted {
            self.reported = here;
            return Err(Stop::Breakpoint(pc));
        }
        if mark & TRAP == 0 {
            self.cpu.step(&mut self.bus);
            Ok(())
        } else if !self.has_own_rom && pc != rom::USR_RETURN {
            if !self.load_quickly() {
                self.cpu.step(&mut self.bus);
            }
            Ok(())
        } else if self.model() == Model::Cpm {
            self.call_cpm()
        } else if pc == 0 || pc == rom::USR_RETURN {
            Err(Stop::Exited)
        } else {
            Err(Stop::NoSuchRoutine(pc))
        }
    }

    /// Replaces the set of addresses that the host serves.
    pub(crate) fn set_traps(&mut self, addresses: impl IntoIterator<Item = u16>) {
        self.marks.iter_mut().for_each(|mark| *mark &= !TRAP);
        addresses.into_iter().for_each(|address| self.marks[usize::from(address)] |= TRAP);
    }

    /// Ends a trap as `RET` would, with these registers.
    pub(crate) fn return_with(&mut self, registers: Registers) {
        let (pc, sp) = (self.bus.word(registers.sp), registers.sp.wrapping_add(2));
        self.set_registers(&Registers { pc, sp, ..registers });
        self.bus.clock.now += 10;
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
        &self.bus.memory
    }

    /// Puts bytes in memory, ROM included, wrapping at the top. They do not count as written.
    pub fn poke(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.bus.memory[(usize::from(address) + offset) & 0xFFFF] = byte;
        }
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
        self.bus.clock.ula_time() as f64 / HERTZ as f64
    }

    /// The processor's present speed.
    pub fn hertz(&self) -> u64 {
        HERTZ << self.bus.clock.speed()
    }

    /// Starts a fresh record of the addresses that the program writes to.
    pub fn record_writes(&mut self) {
        self.bus.written = Some(per_address(false));
    }

    /// The addresses written to since [`Machine::record_writes`], in order, whether or not there
    /// is RAM at them.
    pub fn written(&self) -> impl Iterator<Item = u16> {
        let record = self.bus.written.iter().flat_map(|record| (0..=u16::MAX).zip(record.iter()));
        record.filter_map(|(address, &written)| written.then_some(address))
    }

    /// Queues text, which is typed as fast as the program reads it.
    ///
    /// `\n` is ENTER, `\x08` DELETE, `\x07` EDIT, and `←↓↑→` are the arrows. `\x03` is BREAK, which
    /// waits at most two seconds for a busy program. On CP/M the text goes to the console, with
    /// `\r` for `\n` and Ctrl-B, N, P and F for the arrows.
    ///
    /// # Errors
    /// If no keys give one of the characters; then nothing is queued.
    pub fn type_text(&mut self, text: &str) -> Result<(), Error> {
        if self.model() == Model::Cpm {
            self.push_input(text.chars().map(cpm::terminal_key).collect::<String>().as_bytes());
        } else {
            let presses = text.chars().map(presses).collect::<Result<Vec<_>, _>>()?;
            self.bus.keyboard.enqueue(presses.into_iter().flatten());
        }
        Ok(())
    }

    /// Holds down the keys of these characters, all at once and until the next call.
    ///
    /// # Errors
    /// If no keys give one of the characters.
    pub fn hold_keys(&mut self, characters: &str) -> Result<(), Error> {
        self.bus.keyboard.held = characters.chars().try_fold(0, |keys, character| {
            presses(character).map(|presses| keys | presses[presses.len() - 1])
        })?;
        Ok(())
    }

    /// Presses BREAK, or Ctrl-C on CP/M, ahead of all queued text and until the program has seen it.
    pub fn press_break(&mut self) {
        if self.model() == Model::Cpm {
            self.console.input.push_front(0x03);
        } else {
            self.bus.keyboard.press_break();
        }
    }

    /// Whether some queued text has yet to be read.
    pub fn is_typing(&self) -> bool {
        self.bus.keyboard.is_typing() || !self.console.input.is_empty()
    }

    /// For how many frames in a row a Spectrum program has scanned the whole keyboard with nothing
    /// left to type and nothing drawn: a sign that it waits for a key.
    pub fn idle_frames(&self) -> u32 {
        self.bus.keyboard.idle_frames
    }
}
