//! What goes in and out beside keys: tapes, snapshots and sound.

use std::mem;

use super::{Caller, Machine, Rom};
use crate::{
    Button, DeckState, Error, Model, Registers,
    memory::{BASIC_ROM, LOCKED},
    snapshot::{BANKS_OF_48K, Snapshot},
    tape::{Tape, parity},
};

/// Where the ROM's `LD-BYTES` starts to listen, and the `RET` that ends it.
const LD_START: u16 = 0x056C;
const LD_END: u16 = 0x05E2;
/// What a byte costs when it is handed to the ROM, so that an endless tape uses up time.
const T_STATES_A_BYTE: u64 = 4;
const CARRY: u16 = 0x01;
const ZERO: u16 = 0x40;

impl Machine {
    /// Makes a ROM load tapes as a real machine does, and in as long. Call it before loading.
    pub fn load_by_pulses(&mut self) {
        self.bus.deck.by_pulses = true;
    }

    /// Whether a tape is being loaded through the ROM, or by the program.
    pub fn is_loading(&self) -> bool {
        self.bus.deck.is_in_use(self.bus.clock.ula_time())
    }

    /// Whether the tape has ended, and a loader has been waiting for more for some seconds.
    pub fn waits_for_tape(&self) -> bool {
        self.bus.deck.is_awaited(self.bus.clock.ula_time())
    }

    /// What the tape deck shows, if it has a tape.
    pub fn deck(&self) -> Option<DeckState> {
        self.bus.deck.state(self.bus.clock.ula_time())
    }

    /// Presses a button of the tape deck. Few tapes need any: the deck plays while a loader listens.
    pub fn press_deck(&mut self, button: Button) {
        self.bus.deck.press(button, self.bus.clock.ula_time());
    }

    pub(crate) fn insert(&mut self, tape: Tape) {
        self.bus.deck.insert(tape, self.model() == Model::Spectrum128);
        if self.rom != Rom::BuiltIn {
            self.marks[usize::from(LD_START)] |= super::TRAP;
        }
    }

    /// Does the work of `LD-BYTES`, if it has just begun to listen and the next block is standard.
    ///
    /// `IX` is the address and `DE` the length. `A'` is the flag that is wanted, and `F'` has carry
    /// set to load and clear to verify. On return, carry says that all went well.
    pub(super) fn load_quickly(&mut self, mut r: Registers) -> Option<Registers> {
        let (now, bus) = (self.bus.clock.ula_time(), &mut self.bus);
        // Replacement ROMs keep this routine as it is, since many programs jump into it.
        let is_usual = bus.memory.word(LD_START - 1) == 0xCDC0 && bus.memory.byte(LD_END) == 0xC9;
        if r.pc != LD_START || !is_usual {
            return None;
        }
        let block = bus.deck.offer(now)?;
        let mut bytes = block.iter().copied();
        let mut agrees = r.af2 & ZERO != 0 || bytes.next() == Some((r.af2 >> 8) as u8);
        // A program that asks for only some of a block may go on to read the rest by itself.
        if r.de == 0 || (agrees && bytes.len() > usize::from(r.de) + 1) {
            return None;
        }
        while agrees && r.de > 0 {
            let Some(byte) = bytes.next() else { break };
            if r.af2 & CARRY != 0 {
                bus.memory.store(r.ix, byte);
            } else if bus.memory.byte(r.ix) != byte {
                agrees = false;
                break;
            }
            (r.ix, r.de) = (r.ix.wrapping_add(1), r.de - 1);
        }
        let checksum = if agrees { bytes.next() } else { None };
        let heard = block.len() - bytes.len();
        let sum = parity(&block[..heard]);
        bus.clock.now += T_STATES_A_BYTE * heard as u64;
        bus.deck.pass_bytes(heard, bus.clock.ula_time());
        let (a, flags) = match checksum {
            Some(_) if sum == 0 => (0, 0x93),
            None if agrees => (0, ZERO),
            _ => (sum, 0),
        };
        let (af, hl) =
            (u16::from(a) << 8 | flags, u16::from_be_bytes([sum, checksum.unwrap_or(0)]));
        Some(Registers { af, hl, bc: 0xB001, pc: LD_END, ..r })
    }

    /// Starts making this many samples of sound for each second that the machine runs, or stops if
    /// given 0.
    pub fn start_sound(&mut self, rate: u32) {
        self.bus.sound.start(self.bus.clock.ula_time(), rate);
    }

    /// The sound since the last call: one channel of samples, from -1 to 1. Sound that is not taken
    /// within ten seconds may be dropped.
    pub fn take_sound(&mut self) -> Vec<f32> {
        self.bus.sound.mix_until(self.bus.clock.ula_time());
        mem::take(&mut self.bus.sound.samples)
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot, Error> {
        let (model, bus) = (self.model(), &self.bus);
        if matches!(model, Model::Cpm | Model::Next) {
            return Err(Error::Unsuitable("a snapshot can hold a 16K, a 48K or a 128K".into()));
        }
        let has_bank = |number| model == Model::Spectrum128 || BANKS_OF_48K.contains(&number);
        // No format says that a `HALT` has been executed. That matters if an interrupt is due, which
        // must then return to the instruction after it.
        let mut registers = self.registers();
        let is_waking = self.cpu.halted && self.cpu.iff1 && bus.clock.interrupt_is_raised();
        registers.pc = registers.pc.wrapping_add(is_waking.into());
        Ok(Snapshot {
            model,
            registers,
            banks: std::array::from_fn(|n| has_bank(n).then(|| bus.memory.bank(n).to_vec())),
            paging: bus.memory.paging(),
            border: bus.border.colour,
            is_issue_2: bus.is_issue_2,
            ay: Some((bus.sound.ay.selected, bus.sound.ay.registers)),
            time: Some(bus.clock.beam()),
            levels: Vec::new(),
        })
    }

    pub(crate) fn restore(&mut self, snapshot: Snapshot) -> Result<(), Error> {
        let (model, bus) = (self.model(), &mut self.bus);
        if snapshot.model == Model::Spectrum128 && model != Model::Spectrum128 {
            return Err(Error::Unsuitable("the snapshot is of a 128K, and this is not one".into()));
        }
        for (number, bank) in snapshot.banks.iter().enumerate() {
            let Some(bank) = bank else { continue };
            // A 16K takes a 48K's snapshot if the upper 32K are blank.
            if model != Model::Spectrum16 || number == 5 {
                bus.memory.set_bank(number, bank);
            } else if bank.iter().any(|&byte| byte != bank[0]) {
                let what = "the snapshot is of a 48K, and does not fit in a 16K";
                return Err(Error::Unsuitable(what.into()));
            }
        }
        let is_128k = snapshot.model == Model::Spectrum128;
        bus.set_paging(if is_128k { snapshot.paging } else { BASIC_ROM | LOCKED });
        bus.border.paint(snapshot.border);
        (bus.is_issue_2, bus.levels) = (snapshot.is_issue_2, snapshot.levels);
        if let Some((selected, registers)) = snapshot.ay {
            for (register, value) in (0..).zip(registers) {
                bus.sound.ay.selected = register;
                bus.sound.ay.write(value);
            }
            bus.sound.ay.selected = selected;
        }
        match snapshot.time {
            Some(time) => bus.clock.wait_for(time),
            None => bus.clock.pass_interrupt(),
        }
        self.caller = Caller::Nothing;
        self.set_registers(&snapshot.registers);
        Ok(())
    }
}
