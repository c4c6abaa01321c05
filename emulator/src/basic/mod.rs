//! The built-in loader: as much of Sinclair's BASIC as a tape's loader usually needs.
//!
//! It never guesses. A statement leaves the screen and the variables as Sinclair's would, or else
//! it is refused. Statements take no time, but for `PAUSE`. The processor runs what `USR` calls, and
//! the loader goes on when that returns.

mod expression;
mod files;
mod guard;
mod keywords;
mod print;
mod refusal;
mod start;
mod statement;

pub(crate) use guard::STACK_DEPTH;
pub(crate) use keywords::LOAD;
pub(crate) use start::{default_ram_top, start};

use crate::{Error, Registers, bus::Bus, keyboard::BREAK, rom, system_variables::*};
use expression::Cursor;
use print::Screen;
use refusal::{Outcome, Refusal, refuse};
use statement::{Flow, Interpreter};

/// The most statements that a loader may run without calling code or pausing.
const MOST_STATEMENTS: usize = 10_000;
/// A line's number is below this. What follows the program starts with a higher byte.
const LINES_END: u16 = 0x4000;

/// A tape's BASIC program, while it runs.
pub(crate) struct Basic {
    interpreter: Interpreter,
    waiting: Waiting,
    has_called: bool,
}

enum Waiting {
    /// For a return to this stack pointer.
    Return(u16),
    /// For a key, or for this many frames.
    Pause(Option<u16>),
    /// For nothing: the program has ended.
    Ended,
}

impl Basic {
    /// Obeys `LOAD ""`, and runs the program until the processor is needed. Gives its registers.
    pub fn load(bus: &mut Bus) -> Result<(Basic, Registers), Error> {
        start(&mut bus.memory);
        let interpreter = Interpreter::default();
        let mut basic = Basic { interpreter, waiting: Waiting::Ended, has_called: false };
        let registers = Registers { iff1: true, iff2: true, ..Registers::of_basic() };
        let flow = basic.interpreter.load_program(bus, b"");
        let registers = flow.and_then(|flow| basic.run(bus, flow, registers));
        Ok((basic, registers.map_err(|refusal| explain(bus, refusal))?))
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.waiting, Waiting::Ended)
    }

    /// Goes on, if the processor has come to where BASIC waits for it. Gives its new registers.
    pub fn resume(&mut self, bus: &mut Bus, r: Registers) -> Result<Option<Registers>, Error> {
        let flow = match self.waiting {
            Waiting::Return(sp) if (r.pc, r.sp) == (rom::USR_RETURN, sp) => {
                self.take_return(bus, r)
            }
            Waiting::Pause(frames) if r.pc == rom::PAUSE + 1 => {
                let flags = bus.memory.byte(FLAGS);
                bus.keyboard.asked = true;
                if flags & NEW_KEY == 0 && frames != Some(1) {
                    self.waiting = Waiting::Pause(frames.map(|frames| frames - 1));
                    return Ok(Some(Registers { pc: rom::PAUSE, ..r }));
                }
                bus.memory.store(FLAGS, flags & !NEW_KEY);
                Ok(Flow::Next)
            }
            _ => return Ok(None),
        };
        let registers = flow.and_then(|flow| self.run(bus, flow, r));
        registers.map(Some).map_err(|refusal| explain(bus, refusal))
    }

    fn take_return(&mut self, bus: &mut Bus, r: Registers) -> Outcome<Flow> {
        let usual = Registers::of_basic();
        if (r.iy, r.hl2) != (usual.iy, usual.hl2) || r.interrupt_mode == 2 {
            return refuse("calls code that returns with IY, HL' or the interrupt mode changed");
        }
        if bus.memory.paging() != crate::memory::BASIC_ROM {
            return refuse("calls code that returns with memory paged");
        }
        self.interpreter.finish_call(bus, r.bc)
    }

    fn run(&mut self, bus: &mut Bus, mut flow: Flow, mut r: Registers) -> Outcome<Registers> {
        for _ in 0..MOST_STATEMENTS {
            if let Some(end) = self.interpreter.loaded_until.take() {
                // The ROM's tape routine leaves these.
                (r.ix, r.iff1, r.iff2) = (end, true, true);
            }
            if bus.keyboard.down() & BREAK == BREAK {
                return refuse("is stopped by BREAK");
            }
            let sp = bus.memory.word(RAMTOP) - STACK_DEPTH;
            let has_more = match flow {
                Flow::Next => self.next_statement(bus)?,
                Flow::NextLine => self.start_line(bus, bus.memory.word(NXTLIN)),
                Flow::GoTo(line) => self.go_to(bus, line)?,
                Flow::Stop => return self.end(bus, "9 STOP statement", r),
                Flow::Call(address) => {
                    (self.waiting, self.has_called) = (Waiting::Return(sp + 2), true);
                    return Ok(call(bus, address, sp, r));
                }
                Flow::Pause(_) if !r.iff1 => return refuse("pauses with interrupts off"),
                Flow::Pause(frames) => {
                    self.waiting = Waiting::Pause((frames > 0).then_some(frames));
                    return Ok(Registers { pc: rom::PAUSE, sp, ..r });
                }
            };
            if !has_more {
                return self.end(bus, "0 OK", r);
            }
            flow = self.interpreter.statement(bus)?;
        }
        refuse("is in a loop that calls no code")
    }

    /// Passes the end of a statement, and says whether there is another.
    fn next_statement(&mut self, bus: &mut Bus) -> Outcome<bool> {
        let mut text = self.interpreter.expressions(bus);
        text.expect_end()?;
        Ok(text.accept(b':')? || self.start_line(bus, bus.memory.word(NXTLIN)))
    }

    /// Goes to the line at this address, unless the program ends there.
    fn start_line(&mut self, bus: &mut Bus, address: u16) -> bool {
        let memory = &mut bus.memory;
        let (number, text) = (memory.word(address).swap_bytes(), address.wrapping_add(4));
        if number < LINES_END {
            memory.store_word(PPC, number);
            memory.store_word(NXTLIN, text.wrapping_add(memory.word(address.wrapping_add(2))));
            memory.store(SUBPPC, 0);
            self.interpreter.cursor = Cursor::at(text);
        }
        number < LINES_END
    }

    fn go_to(&mut self, bus: &mut Bus, line: u16) -> Outcome<bool> {
        let (memory, mut address) = (&mut bus.memory, PROGRAM);
        memory.store_word(NEWPPC, line);
        while memory.word(address).swap_bytes() < line && line < LINES_END {
            let next = usize::from(address) + 4 + usize::from(memory.word(address + 2));
            if next > memory.word(VARS).into() {
                return refuse("is in a program whose lines have false lengths");
            }
            address = next as u16;
        }
        if line >= LINES_END {
            return refuse("goes to a line that cannot exist");
        }
        Ok(self.start_line(bus, address))
    }

    fn end(&mut self, bus: &mut Bus, report: &str, r: Registers) -> Outcome<Registers> {
        if !self.has_called {
            let what = "its BASIC program does not start machine code by itself";
            return Err(Error::NeedsRom(what.into()).into());
        }
        // BASIC waits for an interrupt before it shows its report.
        if r.iff1 {
            let (line, statement) = (bus.memory.word(PPC), bus.memory.byte(SUBPPC));
            if line > 9999 {
                return refuse("has too high a number");
            }
            Screen(&mut bus.memory).report(&format!("{report}, {line}:{statement}"))?;
        }
        self.waiting = Waiting::Ended;
        Ok(Registers { pc: rom::USR_RETURN, ..r })
    }
}

/// The registers with which `USR` enters code, after its return address has been put at `sp`.
pub(crate) fn call(bus: &mut Bus, address: u16, sp: u16, r: Registers) -> Registers {
    const FLAGS_AT_CALL: u16 = 0x54;
    const IN_CALCULATOR: u16 = 0x369B;
    bus.memory.poke(sp, &rom::USR_RETURN.to_le_bytes());
    Registers {
        af: address << 8 | FLAGS_AT_CALL,
        bc: address,
        de: bus.memory.word(STKEND),
        hl: rom::USR_RETURN,
        de2: IN_CALCULATOR,
        sp,
        pc: address,
        ..r
    }
}

fn explain(bus: &Bus, refusal: Refusal) -> Error {
    match refusal {
        Refusal::Error(error) => error,
        Refusal::NeedsRom(what) if bus.memory.byte(SUBPPC) == 0 => {
            Error::NeedsRom(format!("its first LOAD {what}"))
        }
        Refusal::NeedsRom(what) => {
            Error::NeedsRom(format!("line {} of its BASIC {what}", bus.memory.word(PPC)))
        }
    }
}
