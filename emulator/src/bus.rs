//! What the Z80 is wired to: memory, the ULA's port, and the Next's registers.

use std::ops::RangeInclusive;

use crate::{
    Model,
    clock::Clock,
    keyboard::Keyboard,
    picture::Border,
    screen,
    tape::Deck,
    timing::{self, Timing},
};

const NEXT_SELECT: u16 = 0x243B;
const NEXT_DATA: u16 = 0x253B;
const NEXT_SPEED: u8 = 7;

/// One value for each address.
pub(crate) type PerAddress<T> = Box<[T; 0x10000]>;

pub(crate) fn per_address<T: Clone>(value: T) -> PerAddress<T> {
    vec![value; 0x10000].try_into().unwrap_or_else(|_| unreachable!())
}

pub(crate) struct Bus {
    pub model: Model,
    pub memory: PerAddress<u8>,
    pub ram: RangeInclusive<u16>,
    pub written: Option<PerAddress<bool>>,
    pub clock: Clock,
    /// The run loop looks up from its work when the clock reaches this.
    pub deadline: u64,
    pub keyboard: Keyboard,
    pub border: Border,
    pub deck: Deck,
    /// The sum of the processor's registers at the last read of a port, for the deck.
    pub counter: u8,
    speaker: bool,
    /// Added to port addresses, to undo iz80's mistake in block input and output.
    pub port_correction: u16,
    next_registers: [u8; 256],
    next_selected: u8,
    /// The addresses that the current instruction has put on the bus.
    accesses: [u16; 8],
    access_count: usize,
    /// A bit for each 16K of memory that those touch. A port counts as the contended 16K.
    touched: u8,
    /// The same for the memory that is contended.
    contended: u8,
}

const SCREEN_BANK: u8 = 1 << 1;

fn bank(address: u16) -> u8 {
    1 << (address >> 14)
}

impl Bus {
    pub fn new(model: Model) -> Self {
        Bus {
            model,
            memory: per_address(0),
            ram: match model {
                Model::Spectrum16 => 0x4000..=0x7FFF,
                Model::Spectrum48 | Model::Next => 0x4000..=0xFFFF,
                Model::Cpm => 0..=0xFFFF,
            },
            written: None,
            clock: Clock::default(),
            deadline: 0,
            keyboard: Keyboard::default(),
            border: Border::new(),
            deck: Deck::default(),
            counter: 0,
            speaker: false,
            port_correction: 0,
            next_registers: [0; 256],
            next_selected: 0,
            accesses: [0; 8],
            access_count: 0,
            touched: 0,
            contended: if model == Model::Cpm { 0 } else { SCREEN_BANK },
        }
    }

    #[inline]
    pub fn byte(&self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    pub fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.byte(address), self.byte(address.wrapping_add(1))])
    }

    /// Writes as the processor does, but takes no time.
    #[inline]
    pub fn store(&mut self, address: u16, value: u8) {
        if let Some(written) = &mut self.written {
            written[usize::from(address)] = true;
        }
        if (*self.ram.start()..=*self.ram.end()).contains(&address) {
            self.memory[usize::from(address)] = value;
        }
    }

    #[inline]
    pub fn begin_instruction(&mut self) {
        self.access_count = 0;
        self.touched = 0;
    }

    #[inline]
    fn access(&mut self, address: u16) {
        self.accesses[self.access_count % 8] = address;
        self.access_count += 1;
        self.touched |= bank(address);
    }

    /// Moves the clock past the instruction whose accesses have just been made.
    #[inline]
    pub fn end_instruction(&mut self, timing: &Timing, branched: bool, refresh: u16) {
        if (self.touched | bank(refresh)) & self.contended == 0 {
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
            let contended = bank(address) & self.contended != 0;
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
        let is_ula = port & 1 == 0 && self.contended != 0;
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
        self.touched |= SCREEN_BANK;
        port
    }

    /// A port that nothing answers gives the byte that the ULA is reading, by which some games find
    /// the beam. In each eight T-states it reads pixels, attribute, pixels, attribute.
    fn floating_bus(&self) -> u8 {
        const UNTIL_SAMPLED: u64 = 7;
        match self.clock.fetching(UNTIL_SAMPLED).map(|(y, t)| (y as usize, t as usize)) {
            Some((y, t)) if t % 8 < 4 => {
                let x = t / 8 * 2 + t / 2 % 2;
                let address = [screen::pixel_address, screen::attribute_address][t % 2];
                self.memory[address(x, y)]
            }
            _ => 0xFF,
        }
    }

    pub fn write_next_register(&mut self, register: u8, mut value: u8) {
        if register == NEXT_SPEED {
            let speed = value & 3;
            self.clock.set_speed(speed);
            self.contended = if speed == 0 { SCREEN_BANK } else { 0 };
            self.deadline = 0;
            value = speed << 4 | speed;
        }
        self.next_registers[usize::from(register)] = value;
    }
}

impl iz80::Machine for Bus {
    fn peek(&mut self, address: u16) -> u8 {
        self.access(address);
        self.byte(address)
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.access(address);
        self.store(address, value);
    }

    fn port_in(&mut self, port: u16) -> u8 {
        let port = self.access_port(port);
        match self.model {
            Model::Cpm => 0xFF,
            Model::Next if port == NEXT_DATA => {
                self.next_registers[usize::from(self.next_selected)]
            }
            _ if port & 1 == 0 => {
                let ear = self.deck.listen(self.clock.ula_time(), port, self.counter);
                let keys = self.keyboard.read((port >> 8) as u8);
                0xA0 | u8::from(ear.unwrap_or(self.speaker)) << 6 | keys
            }
            Model::Next => 0xFF,
            _ => self.floating_bus(),
        }
    }

    fn port_out(&mut self, port: u16, value: u8) {
        let port = self.access_port(port);
        match self.model {
            Model::Next if port == NEXT_SELECT => self.next_selected = value,
            Model::Next if port == NEXT_DATA => self.write_next_register(self.next_selected, value),
            _ if port & 1 == 0 => {
                self.border.change(value, self.clock.beam());
                self.speaker = value & 0x10 != 0;
            }
            _ => {}
        }
    }
}
