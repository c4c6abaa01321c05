//! What the Z80 is wired to: memory, the ULA's port, the stick, the 128K's paging and sound chip,
//! and the Next's registers.

use crate::{
    Error, Model,
    clock::Clock,
    display::{self, Border},
    keyboard::Keyboard,
    memory::{BANK, LOCKED, Memory, Pages, page, slot},
    sound::Sound,
    system_variables::{FLAGS, LAST_K},
    tape::{Deck, PortRead},
    timing::{self, Timing},
};

const NEXT_SELECT: u16 = 0x243B;
const NEXT_DATA: u16 = 0x253B;
pub(crate) const NEXT_SPEED: u8 = 7;
/// The first of the Next's registers that page memory, and their values in a 48K's layout.
const NEXT_MMU: usize = 0x50;
const USUAL_PAGES: [u8; 8] = [0xFF, 0xFF, 10, 11, 4, 5, 0, 1];

/// Bits of the ULA's port.
const MIC: u8 = 0x08;
const SPEAKER: u8 = 0x10;

/// Devices look at only some lines of a port's address. These are the lines, and their levels.
const ULA: (u16, u16) = (0x0001, 0);
const KEMPSTON: (u16, u16) = (0x00E0, 0);
const PAGING: (u16, u16) = (0x8002, 0);
const NEXT_PAGING: (u16, u16) = (0xC003, 0x4001);
const AY_SELECT: (u16, u16) = (0xC002, 0xC000);
const AY_DATA: (u16, u16) = (0xC002, 0x8000);

fn selects(port: u16, (lines, levels): (u16, u16)) -> bool {
    port & lines == levels
}

pub(crate) struct Bus {
    pub model: Model,
    pub memory: Memory,
    pub clock: Clock,
    /// The run loop looks up from its work when the clock reaches this.
    pub deadline: u64,
    /// Why the machine can go no further.
    pub failure: Option<Error>,
    pub keyboard: Keyboard,
    /// The page of BASIC's variables while its interrupt routine stores keys there, or none.
    pub key_page: Pages,
    pub stick: u8,
    pub border: Border,
    pub sound: Sound,
    pub deck: Deck,
    /// On an Issue 2 board, the MIC bit also comes back at the EAR socket.
    pub is_issue_2: bool,
    /// The levels that came with a snapshot, by number.
    pub levels: Vec<(u8, Vec<u8>)>,
    /// The last byte written to the ULA's port.
    ula_output: u8,
    /// The cycles and the refresh address of the instruction that is reading a port.
    pub input_cycles: (&'static [u8], u16),
    /// The sum of the processor's registers at that read, for the deck.
    pub counter: u8,
    /// Added to port addresses, to undo iz80's mistake in block input and output.
    pub port_correction: u16,
    next_registers: [u8; 256],
    next_selected: u8,
    /// The addresses that the current instruction has put on the bus. The first is its own.
    accesses: [u16; 8],
    access_count: usize,
    /// The pages that those touch. A port counts as contended memory.
    touched: Pages,
    contended: Pages,
}

impl Bus {
    pub fn new(model: Model, junk: Option<u64>) -> Self {
        let mut next_registers = [0; 256];
        next_registers[NEXT_MMU..][..USUAL_PAGES.len()].copy_from_slice(&USUAL_PAGES);
        Bus {
            model,
            memory: Memory::new(model, junk),
            clock: Clock::new(model.ula()),
            deadline: 0,
            failure: None,
            keyboard: Keyboard::default(),
            key_page: 0,
            stick: 0,
            border: Border::new(),
            sound: Sound::new(model),
            deck: Deck::default(),
            is_issue_2: false,
            levels: Vec::new(),
            ula_output: 0,
            input_cycles: (&[], 0),
            counter: 0,
            port_correction: 0,
            next_registers,
            next_selected: 0,
            accesses: [0; 8],
            access_count: 0,
            touched: 0,
            contended: if model == Model::Cpm { 0 } else { slot(1) },
        }
    }

    /// Stops the machine when the current instruction ends.
    pub fn fail(&mut self, error: Error) {
        self.failure.get_or_insert(error);
        self.deadline = 0;
    }

    /// The address of an interrupt handler, from a table.
    pub fn vector(&mut self, address: u16) -> u16 {
        let mut addresses = [address, address.wrapping_add(1)].into_iter();
        if let Some(unknown) = addresses.find(|&at| self.memory.known(at).is_none()) {
            self.fail(Error::UnknownByte(unknown));
        }
        self.memory.word(address)
    }

    /// Reads a byte, and sees whether it is unknown, or whether the program is looking for a key.
    #[cold]
    #[inline(never)]
    fn read_with_care(&mut self, address: u16) -> u8 {
        if !self.memory.is_junk && self.memory.known(address).is_none() {
            self.fail(Error::UnknownByte(address));
        }
        // BASIC has many other uses for FLAGS.
        const BIT_5_OF_HL: u16 = 0x6ECB;
        let code = self.accesses[0];
        let wants_key = || usize::from(code) >= BANK || self.memory.word(code) == BIT_5_OF_HL;
        self.keyboard.asked |= address == LAST_K || (address == FLAGS && wants_key());
        self.memory.byte(address)
    }

    #[inline]
    pub fn begin_instruction(&mut self) {
        self.access_count = 0;
        self.touched = 0;
    }

    /// Puts an address on the bus.
    #[inline]
    pub fn access(&mut self, address: u16) {
        self.accesses[self.access_count % 8] = address;
        self.access_count += 1;
        self.touched |= page(address);
    }

    /// Moves the clock past the instruction whose accesses have just been made.
    #[inline]
    pub fn end_instruction(&mut self, timing: &Timing, branched: bool, refresh: u16) {
        if (self.touched | page(refresh)) & self.contended == 0 || self.clock.is_in_border() {
            self.clock.now += u64::from(if branched { timing.long } else { timing.short });
        } else {
            self.replay(&timing.cycles, branched, refresh);
        }
    }

    /// Goes through the instruction cycle by cycle, waiting for the ULA where the Z80 would.
    pub fn replay(&mut self, cycles: &[u8], branched: bool, refresh: u16) {
        let mut accesses = self.accesses.into_iter();
        let mut address = 0;
        for &cycle in cycles {
            match cycle {
                b'?' if branched => continue,
                b'?' => break,
                b'i' => address = refresh,
                b'.' => {}
                _ => address = accesses.next().unwrap_or(address),
            }
            let contended = page(address) & self.contended != 0;
            if contended {
                self.clock.contend();
            }
            if cycle == b'p' {
                self.port_cycle(address, contended);
            } else {
                self.clock.now += u64::from(timing::length(cycle));
            }
        }
    }

    /// The ULA delays its own port once, and any other that looks like its memory at every T-state.
    fn port_cycle(&mut self, port: u16, looks_contended: bool) {
        let is_ula = selects(port, ULA) && self.contended != 0;
        for t in 1..4 {
            self.clock.now += 1;
            if if is_ula { t == 1 } else { looks_contended } {
                self.clock.contend();
            }
        }
        self.clock.now += 1;
    }

    fn access_port(&mut self, port: u16) -> u16 {
        let port = port.wrapping_add(self.port_correction);
        self.access(port);
        self.touched |= slot(1);
        port
    }

    /// A port that nothing answers gives the byte that the ULA is reading, by which some games find
    /// the beam. In each eight T-states it reads pixels, attribute, pixels, attribute.
    fn floating_bus(&mut self) -> u8 {
        // The byte is taken at the end of the port's cycle, so the clock goes there and back.
        let (start, (cycles, refresh)) = (self.clock.now, self.input_cycles);
        let through_port = cycles.split_inclusive(|&cycle| cycle == b'p').next().unwrap_or(b"p");
        self.replay(through_port, false, refresh);
        self.clock.now -= u64::from(timing::length(b'p'));
        let place = self.clock.fetching().map(|(y, t)| (y as usize, t as usize));
        self.clock.now = start;
        match place {
            Some((y, t)) if t % 8 < 4 => {
                let x = t / 8 * 2 + t / 2 % 2;
                let address = [display::pixel_address, display::attribute_address][t % 2];
                self.memory.screen()[address(x, y) - display::PIXELS]
            }
            _ => 0xFF,
        }
    }

    fn read_ula(&mut self, port: u16) -> u8 {
        let now = self.clock.ula_time();
        let read = PortRead { now, port, counter: self.counter, address: self.accesses[0] };
        let tape = self.deck.listen(read, &self.memory.bytes);
        self.sound.set_tape(now, tape == Some(true));
        let echoed = if self.is_issue_2 { SPEAKER | MIC } else { SPEAKER };
        let ear = tape.unwrap_or(self.ula_output & echoed != 0);
        0xA0 | u8::from(ear) << 6 | self.keyboard.read((port >> 8) as u8)
    }

    pub fn write_ula(&mut self, value: u8) {
        self.ula_output = value;
        self.border.change(value, self.clock.line());
        self.sound.set_beeper(self.clock.ula_time(), value & SPEAKER != 0, value & MIC != 0);
    }

    /// Copies one of the snapshot's levels to memory, if it has that level.
    pub fn load_level(&mut self, number: u8, address: u16) {
        let level =
            self.levels.iter().find(|level| level.0 == number).map_or(&[][..], |level| &level.1);
        (address..=u16::MAX)
            .zip(level)
            .for_each(|(address, &byte)| self.memory.store(address, byte));
        self.clock.now += level.len() as u64;
    }

    /// Pages a 128K, even if its port is locked.
    pub fn set_paging(&mut self, value: u8) {
        if self.model == Model::Spectrum128 {
            self.memory.set_paging(value);
            self.contended = self.memory.contended();
        }
    }

    fn write_paging(&mut self, value: u8) {
        if self.memory.paging() & LOCKED == 0 {
            self.set_paging(value);
        }
    }

    fn refuse_next_paging(&mut self) {
        let what = "the program pages the Next's memory, and only banks 5, 2 and 0 are emulated";
        self.fail(Error::Unsuitable(what.into()));
    }

    pub fn write_next_register(&mut self, register: u8, mut value: u8) {
        if register == NEXT_SPEED {
            let speed = value & 3;
            self.clock.set_speed(speed);
            self.contended = if speed == 0 { slot(1) } else { 0 };
            self.deadline = 0;
            value = speed << 4 | speed;
        }
        self.next_registers[usize::from(register)] = value;
        if !self.next_registers[NEXT_MMU..].starts_with(&USUAL_PAGES) {
            self.refuse_next_paging();
        }
    }
}

impl iz80::Machine for Bus {
    #[inline]
    fn peek(&mut self, address: u16) -> u8 {
        self.access(address);
        if (self.memory.doubtful | self.key_page) & page(address) == 0 {
            self.memory.byte(address)
        } else {
            self.read_with_care(address)
        }
    }

    #[inline]
    fn poke(&mut self, address: u16, value: u8) {
        self.access(address);
        self.memory.store(address, value);
    }

    fn port_in(&mut self, port: u16) -> u8 {
        let port = self.access_port(port);
        let value = match self.model {
            Model::Cpm => 0xFF,
            Model::Next if port == NEXT_DATA => {
                self.next_registers[usize::from(self.next_selected)]
            }
            _ if selects(port, ULA) => self.read_ula(port),
            model if model.has_sound_chip() && selects(port, AY_SELECT) => self.sound.ay.read(),
            _ if selects(port, KEMPSTON) => self.stick,
            Model::Next => 0xFF,
            _ => self.floating_bus(),
        };
        // The 128K does not tell a read of its paging port from a write.
        if selects(port, PAGING) {
            self.write_paging(value);
        }
        value
    }

    fn port_out(&mut self, port: u16, value: u8) {
        let port = self.access_port(port);
        if selects(port, ULA) && self.model != Model::Cpm {
            self.write_ula(value);
        }
        match self.model {
            Model::Next if port == NEXT_SELECT => self.next_selected = value,
            Model::Next if port == NEXT_DATA => self.write_next_register(self.next_selected, value),
            Model::Next if selects(port, NEXT_PAGING) && value & 0x0F != 0 => {
                self.refuse_next_paging();
            }
            model if !model.has_sound_chip() => {}
            _ if selects(port, AY_SELECT) => self.sound.ay.selected = value,
            _ if selects(port, AY_DATA) => self.sound.write_ay(self.clock.ula_time(), value),
            _ if selects(port, PAGING) => self.write_paging(value),
            _ => {}
        }
    }
}
