//! As much of CP/M 2.2 as a console program needs: page zero, and the BDOS's and the BIOS's
//! console calls. There are no disks. The calls are served by the host, and take no time.
//!
//! The BIOS has a timer, as many real ones do. A program starts with interrupts on, every call
//! comes back with them on, and the handler saves registers on the program's stack. A tick that
//! comes while interrupts are off waits until they are on again.

use std::{collections::VecDeque, mem};

use crate::{Error, Registers, Stop, bus::Bus, memory::Memory, model::Ula, terminal::Terminal};

pub(crate) const TPA: u16 = 0x0100;
/// The BDOS of a system with 56K of TPA.
const DEFAULT_TPA_TOP: u16 = TPA + 56 * 1024;
const JP: u8 = 0xC3;
/// The BIOS's jump table, whose entries take three bytes each.
const BIOS: u16 = 0xFF00;
const END_OF_FILE: u8 = 0x1A;
/// The most T-states in a turn of a loop that only waits for a key, with its interrupts.
const TIGHT_LOOP: u64 = 500;

/// The timer's ticks in a second, until the user sets another rate.
const DEFAULT_TIMER_HERTZ: u32 = 50;
/// At a higher rate the handler would leave the program little time, and in the end none.
const MOST_TIMER_HERTZ: u32 = 10_000;
/// Where an interrupt in mode 1 goes. The handler runs on into the BIOS's part of page zero.
const HANDLER_ADDRESS: u16 = 0x0038;
/// With its return address, this overwrites the ten bytes below the program's stack pointer.
#[rustfmt::skip]
const HANDLER: [u8; 11] = [
    0xF5, 0xC5, 0xD5, 0xE5, // push af : push bc : push de : push hl
    0xE1, 0xD1, 0xC1, 0xF1, // pop hl : pop de : pop bc : pop af
    0xFB, 0xED, 0x4D,       // ei : reti
];

/// The BIOS's source of interrupts. Times are in T-states.
pub(crate) struct Timer {
    period: Option<u64>,
    /// The time of the first tick that the processor has not taken.
    pub due: u64,
}

impl Timer {
    pub fn new(hertz: u32, now: u64) -> Timer {
        let period = Ula::OF_48K.hertz.checked_div(hertz.min(MOST_TIMER_HERTZ).into());
        Timer { period, due: period.map_or(u64::MAX, |period| now + period) }
    }

    pub fn is_running(&self) -> bool {
        self.period.is_some()
    }

    /// All the ticks until `now` count as one.
    pub fn acknowledge(&mut self, now: u64) {
        if let Some(period) = self.period {
            self.due = now + period - now.saturating_sub(self.due) % period;
        }
    }
}

/// What a terminal sends for a key that a Spectrum knows by another code.
pub(crate) fn terminal_key(key: char) -> char {
    match key {
        '\n' => '\r',
        '←' => '\x02',
        '↓' => '\x0E',
        '↑' => '\x10',
        '→' => '\x06',
        other => other,
    }
}

pub(crate) struct Cpm {
    pub timer: Timer,
    pub input: VecDeque<u8>,
    pub terminal: Terminal,
    pub output: Vec<u8>,
    pub closed: bool,
    bdos: u16,
    /// Polls in a row that found no key, each soon after the last.
    empty_polls: u32,
    last_poll: u64,
}

impl Cpm {
    pub fn new() -> Self {
        Cpm {
            timer: Timer::new(DEFAULT_TIMER_HERTZ, 0),
            input: VecDeque::new(),
            terminal: Terminal::default(),
            output: Vec::new(),
            closed: false,
            bdos: DEFAULT_TPA_TOP,
            empty_polls: 0,
            last_poll: 0,
        }
    }

    /// Puts the BDOS at `top`, or as near as it can be.
    pub fn move_bdos(&mut self, top: u16) {
        self.bdos = top.clamp(TPA, BIOS - 16);
    }

    /// The addresses whose work [`Cpm::call`] does.
    pub fn entries(&self) -> impl Iterator<Item = u16> + use<> {
        (self.bdos..=u16::MAX).chain([0])
    }

    fn read(&mut self) -> Result<u8, Stop> {
        self.input.pop_front().or(self.closed.then_some(END_OF_FILE)).ok_or(Stop::NeedsInput)
    }

    /// Whether a key is ready. A program that asks in a tight loop is waiting for one.
    fn poll(&mut self, now: u64) -> Result<bool, Stop> {
        let tight =
            now - mem::replace(&mut self.last_poll, now) < TIGHT_LOOP && self.input.is_empty();
        self.empty_polls = if tight { self.empty_polls + 1 } else { 0 };
        if self.empty_polls < 1000 {
            return Ok(!self.input.is_empty());
        }
        self.empty_polls = 0;
        if !self.closed {
            return Err(Stop::NeedsInput);
        }
        self.input.push_back(END_OF_FILE);
        Ok(true)
    }

    fn write(&mut self, byte: u8) {
        self.empty_polls = 0;
        self.output.push(byte);
        self.terminal.write(byte);
    }

    /// Reads and echoes a line of at most `room` characters.
    fn read_line(&mut self, room: usize) -> Result<Vec<u8>, Stop> {
        let mut line = Vec::new();
        let mut used = 0;
        while line.len() < room {
            let Some(&byte) = self.input.get(used) else {
                if !self.closed {
                    return Err(Stop::NeedsInput);
                }
                if line.is_empty() {
                    line.push(END_OF_FILE);
                }
                break;
            };
            used += 1;
            match byte {
                b'\r' | b'\n' => break,
                0x03 if line.is_empty() => return Err(Stop::Exited),
                0x08 | 0x7F => drop(line.pop()),
                _ => line.push(byte),
            }
        }
        self.input.drain(..used);
        let echo = line.iter().filter(|&&byte| byte != END_OF_FILE).chain(b"\r");
        echo.for_each(|&byte| self.write(byte));
        Ok(line)
    }

    /// Puts a program in the TPA, and gives the registers with which it starts.
    pub fn load(
        &self,
        memory: &mut Memory,
        segments: &[(u16, Vec<u8>)],
        pc: u16,
    ) -> Result<Registers, Error> {
        let bdos = self.bdos;
        for (address, bytes) in segments {
            let size = bytes.len();
            if *address < TPA || usize::from(*address) + size > bdos.into() {
                return Err(Error::Unsuitable(format!(
                    "{size} bytes at 0x{address:04X} do not fit in the TPA, 0x0100 to 0x{bdos:04X}"
                )));
            }
            memory.poke(*address, bytes);
        }
        let ([boot_low, boot_high], [low, high]) = ((BIOS + 3).to_le_bytes(), bdos.to_le_bytes());
        memory.poke(0, &[JP, boot_low, boot_high, 0, 0, JP, low, high]);
        memory.poke(0x5C, b"\0           \0\0\0\0\0           \0\0\0\0"); // two blank file names
        memory.poke(0x80, &[0, 0]); // an empty command tail
        let sp = 0xFFFE;
        memory.poke(sp, &[0, 0]);
        memory.poke(HANDLER_ADDRESS, &HANDLER);
        let (iff1, iff2) = (self.timer.is_running(), self.timer.is_running());
        Ok(Registers { pc, sp, iff1, iff2, interrupt_mode: 1, ..Registers::default() })
    }

    /// Serves a jump to 0, or into the system, and gives the registers after its return.
    pub fn call(&mut self, bus: &mut Bus, mut registers: Registers) -> Result<Registers, Stop> {
        let [c, _] = registers.bc.to_le_bytes();
        let result = match registers.pc {
            pc if pc == self.bdos => self.call_bdos(bus, c, registers.de)?,
            0 => return Err(Stop::Exited),
            pc => match pc.wrapping_sub(BIOS) {
                0 | 3 => return Err(Stop::Exited),
                6 => self.call_bdos(bus, 11, 0)?,
                9 => self.read()?,
                12 => self.call_bdos(bus, 2, c.into())?,
                _ => return Err(Stop::NoSuchRoutine(pc)),
            },
        };
        registers.hl = result.into();
        registers.af = u16::from(result) << 8 | registers.af & 0xFF;
        registers.bc &= 0xFF;
        if self.timer.is_running() {
            (registers.iff1, registers.iff2, bus.deadline) = (true, true, 0);
        }
        bus.clock.now += 10;
        let (pc, sp) = (bus.memory.word(registers.sp), registers.sp.wrapping_add(2));
        Ok(Registers { pc, sp, ..registers })
    }

    fn call_bdos(&mut self, bus: &mut Bus, function: u8, de: u16) -> Result<u8, Stop> {
        let [e, _] = de.to_le_bytes();
        match (function, e) {
            (0, _) => return Err(Stop::Exited),
            (1, _) => {
                let byte = self.read()?;
                if byte >= b' ' || b"\r\n\t\x08".contains(&byte) {
                    self.write(byte);
                }
                return Ok(byte);
            }
            (3, _) => return Ok(END_OF_FILE),
            (6, 0xFF) if self.poll(bus.clock.now)? => return self.read(),
            (6, 0xFD) => return self.read(),
            (11, _) | (6, 0xFE) if self.poll(bus.clock.now)? => return Ok(0xFF),
            (6, 0xFE | 0xFF) => {}
            (2 | 6, _) => self.write(e),
            (9, _) => {
                let text = (0..=u16::MAX).map(|n| bus.memory.byte(de.wrapping_add(n)));
                text.take_while(|&byte| byte != b'$').for_each(|byte| self.write(byte));
            }
            (10, _) => {
                let line = self.read_line(bus.memory.byte(de).into())?;
                for (byte, n) in [line.len() as u8].into_iter().chain(line).zip(1..) {
                    bus.memory.store(de.wrapping_add(n), byte);
                }
            }
            (12, _) => return Ok(0x22),
            // Every operation on a file fails.
            (15..=23 | 30 | 33..=35 | 40, _) => return Ok(0xFF),
            _ => {}
        }
        Ok(0)
    }
}
