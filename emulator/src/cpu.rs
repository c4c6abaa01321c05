//! The Z80: iz80, with its faults corrected.
//!
//! iz80 computes results and flags. Time, `R`, `HALT` and all that concerns interrupts are kept
//! here, because there they are wrong or cannot be reached.

use iz80::{Flag, Machine as _, Reg8, Reg16};

use crate::{
    Model, Registers,
    bus::Bus,
    memory::BANK,
    next,
    timing::{TABLES, Tables, Timing},
};

/// Where iz80's serialised state has the alternate set, which it offers in no other way.
const ALTERNATES: std::ops::Range<usize> = 16..24;

const HALT: u8 = 0x76;
const IN_A: u8 = 0xDB;
const DI: u8 = 0xF3;
const EI: u8 = 0xFB;

/// The opcodes that iz80 cannot be left to execute alone. A table is the quickest test.
const NEEDS_CARE: [bool; 256] = {
    let (mut table, mut opcode) = ([false; 256], 0);
    while opcode < table.len() {
        table[opcode] = matches!(opcode as u8, 0xCB | 0xDD | 0xED | 0xFD | HALT | IN_A | DI | EI);
        opcode += 1;
    }
    table
};

pub(crate) struct Cpu {
    core: iz80::Cpu,
    tables: &'static Tables,
    /// Opcode fetches, of which `R` shows the low seven bits. iz80 holds its top bit.
    fetches: u8,
    pub iff1: bool,
    iff2: bool,
    pub mode: u8,
    /// The program counter rests on a `HALT` that has been executed.
    pub halted: bool,
    /// No interrupt is taken at this T-state, which ends an `EI` or a lone prefix.
    shielded_at: u64,
    /// The T-state that ended the last `LD A,I` or `LD A,R`.
    read_iff2_at: u64,
}

impl Cpu {
    pub fn new() -> Self {
        Cpu {
            core: iz80::Cpu::new_z80(),
            tables: &TABLES,
            fetches: 0,
            iff1: false,
            iff2: false,
            mode: 0,
            halted: false,
            shielded_at: u64::MAX,
            read_iff2_at: u64::MAX,
        }
    }

    #[inline]
    pub fn pc(&self) -> u16 {
        self.core.immutable_registers().pc()
    }

    #[inline]
    fn get8(&self, register: Reg8) -> u8 {
        self.core.immutable_registers().get8(register)
    }

    /// Tells the bus about the instruction that is going to read a port.
    fn before_input(&self, bus: &mut Bus, timing: &'static Timing) {
        bus.input_cycles = (&timing.cycles, self.refresh_address());
        use Reg8::{B, C, D, E, H, L};
        let values = [B, C, D, E, H, L].map(|register| self.get8(register));
        bus.counter = values.into_iter().fold(0, u8::wrapping_add);
        // The 128K's interrupt routine has interrupts on, and is over by this line of the frame.
        const AFTER_ROUTINE: usize = 20;
        let may_be_routine = bus.model == Model::Spectrum128 && bus.clock.line() < AFTER_ROUTINE;
        let is_past_routine = self.iff1 && !may_be_routine;
        bus.keyboard.read_by_program = is_past_routine || usize::from(self.pc()) >= BANK;
    }

    fn r(&self) -> u8 {
        self.get8(Reg8::R) & 0x80 | self.fetches & 0x7F
    }

    #[inline]
    fn refresh_address(&self) -> u16 {
        u16::from(self.get8(Reg8::I)) << 8
    }

    pub fn registers(&self) -> Registers {
        let get = |pair| self.core.immutable_registers().get16(pair);
        let state = self.core.serialize();
        let alternate = |n: usize| u16::from_be_bytes(state[ALTERNATES].as_chunks().0[n]);
        Registers {
            af: get(Reg16::AF),
            bc: get(Reg16::BC),
            de: get(Reg16::DE),
            hl: get(Reg16::HL),
            af2: alternate(0),
            bc2: alternate(1),
            de2: alternate(2),
            hl2: alternate(3),
            ix: get(Reg16::IX),
            iy: get(Reg16::IY),
            sp: get(Reg16::SP),
            pc: self.pc(),
            i: self.get8(Reg8::I),
            r: self.r(),
            iff1: self.iff1,
            iff2: self.iff2,
            interrupt_mode: self.mode,
        }
    }

    pub fn set_registers(&mut self, new: &Registers) {
        self.halted &= new.pc == self.pc();
        let mut state = self.core.serialize();
        let alternates = [new.af2, new.bc2, new.de2, new.hl2].map(u16::to_be_bytes);
        state[ALTERNATES].copy_from_slice(alternates.as_flattened());
        self.core.deserialize(&state).expect("iz80 reads the state that it wrote");
        let registers = self.core.registers();
        for (pair, value) in [
            (Reg16::AF, new.af),
            (Reg16::BC, new.bc),
            (Reg16::DE, new.de),
            (Reg16::HL, new.hl),
            (Reg16::IX, new.ix),
            (Reg16::IY, new.iy),
            (Reg16::SP, new.sp),
        ] {
            registers.set16(pair, value);
        }
        registers.set_pc(new.pc);
        registers.set8(Reg8::I, new.i);
        registers.set8(Reg8::R, new.r);
        self.fetches = new.r;
        (self.iff1, self.iff2, self.mode) = (new.iff1, new.iff2, new.interrupt_mode);
    }

    /// Executes one instruction.
    #[inline(always)]
    pub fn step(&mut self, bus: &mut Bus) {
        let opcode = bus.memory.byte(self.pc());
        bus.begin_instruction();
        self.fetches = self.fetches.wrapping_add(1);
        if NEEDS_CARE[usize::from(opcode)] {
            self.step_with_care(bus, opcode);
        } else {
            self.execute(bus, &self.tables.plain[usize::from(opcode)], 0);
        }
    }

    /// iz80 does time a taken branch correctly, but for its prefix: so we learn that it was taken.
    #[inline(always)]
    fn execute(&mut self, bus: &mut Bus, timing: &Timing, prefix_time: u64) {
        let (before, refresh) = (self.core.cycle_count(), self.refresh_address());
        self.core.execute_instruction(bus);
        let branched = self.core.cycle_count() - before + prefix_time == u64::from(timing.long);
        bus.end_instruction(timing, branched, refresh);
    }

    /// Fetches the bytes of an instruction that iz80 must not see, and spends its time.
    fn skip(&mut self, bus: &mut Bus, cycles: &[u8]) {
        for _ in cycles.iter().filter(|cycle| matches!(cycle, b'F' | b'm')) {
            let pc = self.pc();
            bus.peek(pc);
            self.core.registers().set_pc(pc.wrapping_add(1));
        }
        bus.replay(cycles, false, self.refresh_address());
    }

    #[inline(never)]
    fn step_with_care(&mut self, bus: &mut Bus, opcode: u8) {
        let (pc, tables) = (self.pc(), self.tables);
        let second = bus.memory.byte(pc.wrapping_add(1));
        match (opcode, second) {
            (HALT, _) => {
                // While halted, the Z80 fetches the byte after the HALT and ignores it.
                bus.access(pc.wrapping_add(u16::from(self.halted)));
                bus.replay(b"F", false, 0);
                self.halted = true;
                bus.deadline = 0;
            }
            (IN_A, _) => {
                self.before_input(bus, &tables.plain[usize::from(opcode)]);
                self.execute(bus, &tables.plain[usize::from(opcode)], 0);
            }
            (DI | EI, _) => {
                self.skip(bus, b"F");
                (self.iff1, self.iff2) = (opcode == EI, opcode == EI);
                self.shielded_at = bus.clock.now;
                if opcode == EI {
                    bus.deadline = 0; // an interrupt may be waiting
                }
            }
            (0xDD | 0xFD, 0xDD | 0xED | 0xFD | HALT | DI | EI) => {
                self.skip(bus, b"F");
                self.shielded_at = bus.clock.now;
            }
            _ => {
                self.fetches = self.fetches.wrapping_add(1);
                match (opcode, second) {
                    (0xCB, _) => self.execute(bus, &tables.cb[usize::from(second)], 0),
                    (0xED, _) => self.step_ed(bus, second),
                    (_, 0xCB) => self.step_indexed_cb(bus, bus.memory.byte(pc.wrapping_add(3))),
                    _ => {
                        let timing = &tables.indexed[usize::from(second)];
                        if second == IN_A {
                            self.before_input(bus, timing);
                        }
                        self.execute(bus, timing, 4);
                    }
                }
            }
        }
    }

    fn step_ed(&mut self, bus: &mut Bus, opcode: u8) {
        if bus.model == Model::Next && next::is_instruction(opcode) {
            return self.set_registers(&next::execute(opcode, self.registers(), bus));
        }
        let timing = &self.tables.ed[usize::from(opcode)];
        match opcode {
            _ if opcode & 0xC7 == 0x40 => self.before_input(bus, timing), // IN r,(C)
            // Block input puts B on the bus before counting it down, and block output after.
            0xA2 | 0xAA | 0xB2 | 0xBA => {
                self.before_input(bus, timing);
                bus.port_correction = 0x0100;
            }
            0xA3 | 0xAB | 0xB3 | 0xBB => bus.port_correction = 0xFF00,
            _ => {}
        }
        let pc = self.pc();
        self.execute(bus, timing, 0);
        bus.port_correction = 0;
        match opcode {
            0xB0..=0xBB if self.pc() == pc => self.set_flags_of_repeat(opcode),
            // By a convention among emulators, this asks for level A at the address HL.
            0xFB => bus.load_level(self.get8(Reg8::A), self.core.registers().get16(Reg16::HL)),
            0x4F => self.fetches = self.get8(Reg8::R),
            0x57 => self.load_a_with_flags(self.get8(Reg8::I), bus),
            0x5F => self.load_a_with_flags(self.r(), bus),
            _ if opcode & 0xC7 == 0x45 => (self.iff1, bus.deadline) = (self.iff2, 0), // RETN, RETI
            _ if opcode & 0xC7 == 0x46 => self.mode = (opcode >> 3 & 3).saturating_sub(1), // IM
            _ => {}
        }
    }

    /// A block instruction that goes round again changes some flags, which only an interrupt handler
    /// can see. David Banks found out how.
    fn set_flags_of_repeat(&mut self, opcode: u8) {
        let (b, [page, _], mut flags) =
            (self.get8(Reg8::B), self.pc().to_be_bytes(), self.get8(Reg8::F));
        let undocumented = Flag::_5 as u8 | Flag::_3 as u8;
        flags = flags & !undocumented | page & undocumented;
        let is_input_or_output = opcode & 2 != 0;
        if is_input_or_output {
            let stepped = match [Flag::C, Flag::N].map(|flag| flags & flag as u8 != 0) {
                [false, _] => b,
                [true, false] => b.wrapping_add(1),
                [true, true] => b.wrapping_sub(1),
            };
            flags = flags & !(Flag::H as u8) | (b ^ stepped) & Flag::H as u8;
            flags ^= (stepped & 7).count_ones() as u8 % 2 * Flag::P as u8;
        }
        self.core.registers().set8(Reg8::F, flags);
    }

    /// `LD A,I` and `LD A,R`.
    fn load_a_with_flags(&mut self, value: u8, bus: &Bus) {
        self.read_iff2_at = bus.clock.now;
        let registers = self.core.registers();
        let copied = Flag::S as u8 | Flag::_5 as u8 | Flag::_3 as u8;
        registers.set_a(value);
        registers.set8(Reg8::F, registers.get8(Reg8::F) & Flag::C as u8 | value & copied);
        registers.put_flag(Flag::Z, value == 0);
        registers.put_flag(Flag::P, self.iff2);
    }

    /// The undocumented forms copy their result to a register, which for H and L iz80 takes to be
    /// half of the index register; and its `BIT` tests the register, not memory. So iz80 is shown
    /// the documented form, and the copy is made here.
    fn step_indexed_cb(&mut self, bus: &mut Bus, opcode: u8) {
        use Reg8::{A, B, C, D, E, H, L};
        let copy_to = [Some(B), Some(C), Some(D), Some(E), Some(H), Some(L), None, Some(A)];
        // BIT 5,(IY+1) is how BASIC looks for a key that its interrupt routine has stored.
        bus.keyboard.asked |= opcode == 0x6E && bus.memory.byte(self.pc().wrapping_add(2)) == 1;
        let refresh = self.refresh_address();
        let mut documented = Documented { bus, reads: 0, result: None };
        self.core.execute_instruction(&mut documented);
        if let Some((register, result)) = copy_to[usize::from(opcode & 7)].zip(documented.result) {
            self.core.registers().set8(register, result);
        }
        bus.end_instruction(&self.tables.indexed_cb[usize::from(opcode)], false, refresh);
    }

    /// Takes an interrupt if the processor is willing, and says whether it was. The data bus floats at 0xFF, which
    /// in mode 0 is `RST 0x38`.
    pub fn interrupt(&mut self, bus: &mut Bus) -> bool {
        if !self.iff1 || self.shielded_at == bus.clock.now {
            return false;
        }
        let [low, high] = self.pc().wrapping_add(u16::from(self.halted)).to_le_bytes();
        (self.iff1, self.iff2, self.halted) = (false, false, false);
        self.fetches = self.fetches.wrapping_add(1);
        let vector = self.refresh_address() | 0xFF;
        let registers = self.core.registers();
        // The Spectrum's Z80 reports that interrupts are off if it takes one just as it is asked.
        if self.read_iff2_at == bus.clock.now && bus.model != Model::Next {
            registers.clear_flag(Flag::P);
        }
        let sp = registers.get16(Reg16::SP).wrapping_sub(2);
        bus.memory.store(sp.wrapping_add(1), high);
        bus.memory.store(sp, low);
        registers.set16(Reg16::SP, sp);
        registers.set_pc(if self.mode == 2 { bus.vector(vector) } else { 0x38 });
        bus.clock.now += if self.mode == 2 { 19 } else { 13 };
        true
    }
}

/// A bus on which the fourth byte of `DD CB d op` always names `(IX+d)` alone.
struct Documented<'a> {
    bus: &'a mut Bus,
    reads: u8,
    result: Option<u8>,
}

impl iz80::Machine for Documented<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.reads += 1;
        let byte = self.bus.peek(address);
        if self.reads == 4 { byte & !7 | 6 } else { byte }
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.result = Some(value);
        self.bus.poke(address, value);
    }

    fn port_in(&mut self, port: u16) -> u8 {
        self.bus.port_in(port)
    }

    fn port_out(&mut self, port: u16, value: u8) {
        self.bus.port_out(port, value);
    }
}
