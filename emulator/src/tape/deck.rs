//! The tape recorder, which plays only while a loader listens.
//!
//! A loader gives itself away by timing edges: it reads one port in a tight loop and counts in a
//! register. So a tape waits at a game's menu, and goes on when the next level is wanted.

use super::{Block, Tape, parity};
use crate::{
    Machine, Registers,
    clock::{FRAME, HERTZ},
};

/// The longest turn of a loop that times edges.
const TIGHT: u64 = 500;
/// This many turns start the motor. One keeps it going for a frame.
const TURNS_TO_START: u32 = 8;
/// How long a loader may be away from a tape that has more to play, and from one that has not.
const PATIENCE: [u64; 2] = [3 * HERTZ, HERTZ / 2];
/// Where the ROM's `LD-BYTES` starts to listen, and the `RET` that ends it.
const LD_START: u16 = 0x056C;
const LD_END: u16 = 0x05E2;
const CARRY: u16 = 0x01;
const ZERO: u16 = 0x40;

/// Times are in T-states of 3.5 MHz.
#[derive(Default)]
pub(crate) struct Deck {
    tape: Tape,
    /// The place in the tape's order, and the next pulse of that block.
    block: usize,
    pulse: usize,
    level: bool,
    /// What is left of the pulse that is playing.
    left: u64,
    motor_until: u64,
    /// The time, the port and the counter of the last read.
    last_read: (u64, u16, u8),
    turns: u32,
    /// Whether tapes are to be played to the ROM, and not handed to it.
    pub by_pulses: bool,
}

impl Deck {
    fn current(&self) -> Option<&Block> {
        self.tape.order.get(self.block).map(|&index| &self.tape.blocks[index])
    }

    fn next_block(&mut self) {
        (self.block, self.pulse, self.left) = (self.block + 1, 0, 0);
    }

    #[cfg(feature = "window")]
    pub fn is_playing(&self, now: u64) -> bool {
        now < self.motor_until && self.current().is_some()
    }

    /// Whether a loader has used the tape so lately that it may not have finished.
    pub fn is_in_use(&self, now: u64) -> bool {
        self.motor_until > 0 && now < self.motor_until + PATIENCE[usize::from(self.has_ended())]
    }

    fn has_ended(&self) -> bool {
        let ahead = self.tape.order.iter().skip(self.block + usize::from(self.pulse > 0));
        ahead.take(8).all(|&index| self.tape.blocks[index].is_gap())
    }

    /// The level at the EAR socket, if the tape is moving. `counter` is the sum of the registers.
    pub fn listen(&mut self, now: u64, port: u16, counter: u8) -> Option<bool> {
        self.current()?;
        let (then, last_port, last_counter) = self.last_read;
        self.last_read = (now, port, counter);
        self.play(now.min(self.motor_until).saturating_sub(then));
        let counts = matches!(counter.wrapping_sub(last_counter), 1 | 0xFF);
        let is_turn = counts && port == last_port && now.saturating_sub(then) < TIGHT;
        self.turns = if is_turn { self.turns.saturating_add(1) } else { 0 };
        if self.turns >= if now < self.motor_until { 1 } else { TURNS_TO_START } {
            self.motor_until = now + FRAME;
        }
        (now < self.motor_until).then_some(self.level)
    }

    fn play(&mut self, mut time: u64) {
        while time > self.left {
            time -= self.left;
            let Some(block) = self.current() else { return };
            if let Some(pulse) = block.pulse(self.pulse) {
                self.level = pulse.level.unwrap_or(!self.level);
                // A pulse takes some time, so that a tape of empty ones cannot hold up the host.
                (self.left, self.pulse) = (u64::from(pulse.length).max(1), self.pulse + 1);
            } else {
                self.next_block();
            }
        }
        self.left -= time;
    }

    /// Winds past the next block and gives its bytes, if it is a standard one.
    fn hand_over(&mut self, now: u64) -> Option<Vec<u8>> {
        loop {
            let block = self.current()?;
            if block.standard && self.pulse <= block.lead() {
                let bytes = block.bytes.clone();
                self.next_block();
                self.motor_until = now;
                return Some(bytes);
            }
            if !block.standard && !block.is_gap() {
                return None;
            }
            self.next_block();
        }
    }
}

impl Machine {
    /// Makes a ROM load tapes as a real machine does, and in as long. Call it before loading.
    pub fn load_by_pulses(&mut self) {
        self.bus.deck.by_pulses = true;
    }

    /// Whether a tape is being loaded through the ROM.
    pub fn is_loading(&self) -> bool {
        self.bus.deck.is_in_use(self.bus.clock.ula_time())
    }

    pub(crate) fn insert(&mut self, tape: Tape) {
        let (by_pulses, motor_until) = (self.bus.deck.by_pulses, self.bus.clock.ula_time());
        self.bus.deck = Deck { tape, by_pulses, motor_until, ..Deck::default() };
        // Replacement ROMs keep this routine as it is, since many programs jump into it.
        let is_usual = self.bus.word(LD_START - 1) == 0xCDC0 && self.bus.byte(LD_END) == 0xC9;
        self.set_traps((is_usual && !by_pulses).then_some(LD_START));
    }

    /// Does the work of `LD-BYTES`, if it has just begun to listen and the next block is standard.
    ///
    /// `IX` is the address and `DE` the length. `A'` is the flag that is wanted, and `F'` has carry
    /// set to load and clear to verify. On return, carry says that all went well.
    pub(crate) fn load_quickly(&mut self) -> bool {
        let mut r = self.registers();
        let now = self.bus.clock.ula_time();
        let Some(block) = (r.pc == LD_START).then(|| self.bus.deck.hand_over(now)).flatten() else {
            return false;
        };
        let mut bytes = block.iter().copied();
        let mut agrees = r.af2 & ZERO != 0 || bytes.next() == Some((r.af2 >> 8) as u8);
        while agrees && r.de > 0 {
            let Some(byte) = bytes.next() else { break };
            if r.af2 & CARRY != 0 {
                self.bus.store(r.ix, byte);
            } else {
                agrees = self.bus.byte(r.ix) == byte;
            }
            (r.ix, r.de) = (r.ix.wrapping_add(1), r.de - 1);
        }
        let checksum = bytes.next().filter(|_| agrees);
        let sum = parity(&block[..block.len() - bytes.len()]);
        let flags = if checksum.is_some() && sum == 0 { 0x93 } else { 0 };
        let (af, hl) =
            (u16::from(sum) << 8 | flags, u16::from_be_bytes([sum, checksum.unwrap_or(0)]));
        self.set_registers(&Registers { af, hl, bc: 0xB001, pc: LD_END, ..r });
        true
    }
}
