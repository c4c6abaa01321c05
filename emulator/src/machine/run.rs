//! The loop that runs a machine, and what the host does for it on the way.

use super::{BREAKPOINT, Caller, Machine, Rom, TRAP};
use crate::{
    Error, Model, Registers, Stop,
    display::{ATTRIBUTES, PIXELS},
    keyboard::Frame,
    memory::{BASIC_ROM, page},
    rom,
    system_variables::{KSTATE, LAST_K},
};

impl Machine {
    /// Runs for `budget` T-states, or until something else stops it. The last instruction may
    /// overrun the budget, so a budget of 1 executes one instruction.
    pub fn run(&mut self, budget: u64) -> Stop {
        let end = self.bus.clock.now.saturating_add(budget);
        loop {
            if self.bus.clock.now >= self.bus.clock.frame_end() {
                self.end_frame();
            }
            if self.bus.failure.is_some() {
                return Stop::Failed;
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
        self.model() != Model::Cpm || self.cpm.timer.is_running()
    }

    /// Interrupts the processor if that is due, and brings the deadline forward to the next chance.
    fn offer_interrupt(&mut self) {
        let now = self.bus.clock.now;
        if self.model() == Model::Cpm {
            if now < self.cpm.timer.due {
                self.bus.deadline = self.bus.deadline.min(self.cpm.timer.due);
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
            self.cpm.timer.acknowledge(now);
            self.interrupts += 1;
            self.charge(self.cpu.pc(), now);
        }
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
                    self.bus.clock.wait_for(self.bus.clock.ula.frame);
                    self.end_frame();
                }
            }
            return stop;
        }
    }

    fn end_frame(&mut self) {
        self.bus.clock.start_frame();
        self.bus.border.end_frame();
        self.bus.deck.play_until(self.bus.clock.ula_time());
        self.bus.sound.mix_until(self.bus.clock.ula_time());
        // The 128K's BASIC has interrupts off each time that it changes ROMs, which it does from
        // code below its variables. So it misses many, though it is still the one that scans.
        let is_in_128k_basic = self.model() == Model::Spectrum128 && self.cpu.pc() < KSTATE;
        let takes_interrupts = self.cpu.iff1 || is_in_128k_basic;
        let basic_scans = self.model() != Model::Cpm && takes_interrupts && self.cpu.mode != 2;
        let (loading, speed) = (self.is_loading(), self.bus.clock.speed());
        self.bus.keyboard.end_frame(Frame { basic_scans, loading, speed });
        self.bus.key_page = if basic_scans { page(LAST_K) } else { 0 };
        // A program may also scan the keyboard while it prints.
        let pixels = &self.bus.memory.screen()[..ATTRIBUTES - PIXELS];
        if self.bus.keyboard.idle_frames > 0 && self.idle_screen != pixels {
            pixels.clone_into(&mut self.idle_screen);
            self.bus.keyboard.idle_frames = 0;
        }
        let last = self.spinning.take();
        if self.is_in_endless_loop() {
            let (now, memory) = (Registers { r: 0, ..self.registers() }, self.memory().to_vec());
            let is_unchanged = last.is_some_and(|last| last.0 == now && last.1 == memory);
            self.spinning = Some((now, memory, is_unchanged));
        }
    }

    /// `JR $` or `JP $`, perhaps after a `HALT`: the usual way to end with nothing to return to.
    fn is_in_endless_loop(&self) -> bool {
        let pc = self.cpu.pc();
        let (code, [low, high]) = (&self.memory()[pc.into()..], pc.to_le_bytes());
        match *code {
            [0x18, 0xFE, ..] | [0x76, 0x18, 0xFD, ..] => true,
            [0xC3, a, b, ..] | [0x76, 0xC3, a, b, ..] => [a, b] == [low, high],
            _ => false,
        }
    }

    /// Whether the last frame ended with the program in a loop that jumps to itself, and no
    /// interrupt handler of its own still at work.
    pub fn is_at_rest(&self) -> bool {
        let has_handler = self.cpu.iff1 && (self.cpu.mode == 2 || self.rom == Rom::Cartridge);
        let is_done = |is_unchanged| !has_handler || (is_unchanged && !self.is_typing());
        self.spinning.as_ref().is_some_and(|spinning| is_done(spinning.2))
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
        match if mark & TRAP == 0 { None } else { self.serve_trap()? } {
            Some(registers) => self.set_registers(&registers),
            None => self.cpu.step(&mut self.bus),
        }
        Ok(())
    }

    /// Does the work of the code at the program counter, and gives the registers after it. Gives
    /// nothing if the processor is to execute the code after all.
    fn serve_trap(&mut self) -> Result<Option<Registers>, Stop> {
        let (r, bus) = (self.registers(), &mut self.bus);
        if bus.model == Model::Cpm {
            return self.cpm.call(bus, r).map(Some);
        }
        let has_returned = r.pc == rom::USR_RETURN;
        let served: Result<_, Error> = match &mut self.caller {
            Caller::Host(sp) if r.pc == 0 || (has_returned && r.sp == *sp) => {
                return Err(Stop::Exited);
            }
            Caller::Basic(basic) if has_returned && basic.has_ended() => return Err(Stop::Exited),
            _ if self.rom != Rom::BuiltIn => return Ok(self.load_quickly(r)),
            _ if bus.memory.paging() & BASIC_ROM == 0 => Ok(None),
            _ if r.pc == rom::INTERRUPT => rom::serve_interrupt(bus, r).map(Some),
            Caller::Basic(basic) => basic.resume(bus, r),
            _ => Ok(None),
        };
        match served {
            Ok(None) => Err(Stop::NoSuchRoutine(r.pc)),
            Ok(registers) => Ok(registers),
            Err(error) => {
                bus.fail(error);
                Err(Stop::Failed)
            }
        }
    }
}
