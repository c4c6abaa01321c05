//! The statements that the built-in loader obeys.

use super::{
    expression::{Cursor, Expressions, Variables},
    files::{self, File, Files},
    guard::{Guard, scribble},
    keywords::*,
    print::{self, ENTER, Screen},
    refusal::{Outcome, refuse},
    start::{END_MARK, set_edit_line, set_ram_top},
};
use crate::{Error, bus::Bus, display, system_variables::*};

/// What follows a statement.
pub(super) enum Flow {
    Next,
    NextLine,
    GoTo(u16),
    Stop,
    /// `USR`, after which [`Interpreter::finish_call`] does the rest of the statement.
    Call(u16),
    Pause(u16),
}

/// What is done with a statement's last number, which `USR` may give.
#[derive(Clone, Copy, Default)]
enum Use {
    #[default]
    Seed,
    Print,
    /// The variable with this letter.
    Assign(u8),
}

#[derive(Default)]
pub(super) struct Interpreter {
    pub cursor: Cursor,
    /// The address after the last block, if the statement loaded one.
    pub loaded_until: Option<u16>,
    variables: Variables,
    /// Whether the program was saved with variables, which are not read here.
    has_saved_variables: bool,
    files: Files,
    /// The memory that BASIC depends on, as it was when `USR` called code.
    guard: Guard,
    result: Use,
}

impl Interpreter {
    pub fn expressions<'a>(&'a mut self, bus: &'a Bus) -> Expressions<'a> {
        Expressions { cursor: &mut self.cursor, memory: &bus.memory, variables: &self.variables }
    }

    /// Obeys the statement at the cursor.
    pub fn statement(&mut self, bus: &mut Bus) -> Outcome<Flow> {
        self.cursor = Cursor::at(self.cursor.address);
        let (number, edit_line) = (bus.memory.byte(SUBPPC) + 1, bus.memory.word(E_LINE));
        if number > 127 {
            return refuse("has too many statements");
        }
        bus.memory.store(SUBPPC, number);
        set_edit_line(&mut bus.memory, edit_line);
        scribble(&mut bus.memory, &self.cursor)?;
        let flow = self.obey(bus)?;
        scribble(&mut bus.memory, &self.cursor)?;
        if let Flow::Call(_) = flow {
            let workspace_end = bus.memory.word(WORKSP) + self.cursor.workspace;
            bus.memory.store_word(STKBOT, workspace_end);
            bus.memory.store_word(STKEND, workspace_end);
            bus.memory.store_word(CH_ADD, self.cursor.address);
            self.guard = Guard::new(&bus.memory);
        }
        Ok(flow)
    }

    fn obey(&mut self, bus: &mut Bus) -> Outcome<Flow> {
        let mut text = self.expressions(bus);
        if text.is_at_end()? {
            return Ok(Flow::Next);
        }
        let start = text.cursor.address;
        match text.take()? {
            REM => return Ok(Flow::NextLine),
            STOP => return text.expect_end().map(|()| Flow::Stop),
            GO_TO => return last_word(text).map(Flow::GoTo),
            PAUSE => return last_word(text).map(Flow::Pause),
            RUN => {
                let line = optional_word(text)?;
                self.clear(bus, 0)?;
                return Ok(Flow::GoTo(line));
            }
            CLEAR => optional_word(text).and_then(|top| self.clear(bus, top))?,
            CLS => text.expect_end().map(|()| Screen(&mut bus.memory).clear())?,
            BORDER => {
                let colour @ 0..8 = text.byte()? else { return refuse("asks for no real border") };
                bus.border.paint(colour);
                bus.memory.store(BORDCR, colour << 3 | if colour < 4 { 7 } else { 0 });
            }
            keyword @ INK..=OVER => {
                let value = text.byte()?;
                Screen(&mut bus.memory).set_permanent_colour(keyword - INK + print::INK, value)?;
            }
            POKE => {
                let (address, (), value) = (text.word()?, text.expect(b',')?, text.number()?);
                Expressions::fitted::<u8>(value.abs())?;
                let guard = Guard::new(&bus.memory);
                bus.memory.store(address, value as u8);
                guard.check(&bus.memory)?;
            }
            RANDOMIZE if text.is_at_end()? => return self.use_number(bus, Use::Seed, 0),
            RANDOMIZE => return self.last_number(bus, Use::Seed),
            LET => {
                let letter = text.take()?.to_ascii_lowercase();
                if !letter.is_ascii_lowercase() || !text.accept(b'=')? {
                    return refuse("sets a variable that is not a number of one letter");
                }
                return self.last_number(bus, Use::Assign(letter));
            }
            PRINT => return self.print(bus),
            LOAD => return self.load(bus),
            _ => {
                text.cursor.address = start;
                return text.unexpected();
            }
        }
        Ok(Flow::Next)
    }

    /// Reads the number that ends a statement, or the `USR` that will give it.
    fn last_number(&mut self, bus: &mut Bus, result: Use) -> Outcome<Flow> {
        let mut text = self.expressions(bus);
        let is_call = text.accept(USR)?;
        let value = if is_call { text.operand() } else { text.number() }?;
        text.expect_end()?;
        self.result = result;
        if is_call {
            Expressions::fitted(value).map(Flow::Call)
        } else {
            self.use_number(bus, result, value)
        }
    }

    /// Does the rest of the statement, now that `USR` has given this value.
    pub fn finish_call(&mut self, bus: &mut Bus, value: u16) -> Outcome<Flow> {
        self.guard.check(&bus.memory)?;
        let flow = self.use_number(bus, self.result, value.into())?;
        scribble(&mut bus.memory, &self.cursor).map(|()| flow)
    }

    fn use_number(&mut self, bus: &mut Bus, result: Use, value: i32) -> Outcome<Flow> {
        let memory = &mut bus.memory;
        match result {
            // This takes the count of frames, and no frames pass in the built-in loader.
            Use::Seed if value == 0 => memory.store_word(SEED, memory.word(FRAMES)),
            Use::Seed => memory.store_word(SEED, Expressions::fitted(value)?),
            Use::Print => {
                self.print_number(bus, value)?;
                Screen(&mut bus.memory).print(&[ENTER])?;
            }
            Use::Assign(_) if self.has_saved_variables => {
                return refuse("sets a variable in a program that was saved with others");
            }
            Use::Assign(letter) => {
                if self.variables[usize::from(letter - b'a')].replace(value).is_none() {
                    // A number has two forms in memory, so its five bytes are left unknown.
                    let at = memory.word(E_LINE) - 1;
                    memory.poke(at, &[letter, 0, 0, 0, 0, 0, END_MARK]);
                    memory.forget(at + 1..at + 6);
                    set_edit_line(memory, at + 7);
                }
            }
        }
        Ok(Flow::Next)
    }

    fn print_number(&mut self, bus: &mut Bus, value: i32) -> Outcome {
        // Sinclair's routine for this goes deep into its calculator.
        self.cursor.deepest = self.cursor.deepest.max(4);
        Screen(&mut bus.memory).print(value.to_string().as_bytes())
    }

    fn print(&mut self, bus: &mut Bus) -> Outcome<Flow> {
        Screen(&mut bus.memory).open_upper();
        let (mut needs_separator, mut ends_line) = (false, true);
        loop {
            let mut text = self.expressions(bus);
            let next = text.peek()?;
            let is_separator = b";,'".contains(&next);
            if text.is_at_end()? {
                let end = if ends_line { &[ENTER][..] } else { &[] };
                return Screen(&mut bus.memory).print(end).map(|()| Flow::Next);
            } else if needs_separator && !is_separator {
                return text.unexpected();
            }
            (needs_separator, ends_line) = (!is_separator, !is_separator);
            let codes = match next {
                USR => return self.last_number(bus, Use::Print),
                b'"' => text.text()?,
                b';' | b',' | b'\'' | AT | TAB | CHR | INK..=OVER => print_item(text)?,
                _ => {
                    let value = text.number()?;
                    self.print_number(bus, value)?;
                    continue;
                }
            };
            Screen(&mut bus.memory).print(&codes)?;
        }
    }

    /// `CLEAR`, which leaves RAMTOP where it is if given 0.
    fn clear(&mut self, bus: &mut Bus, top: u16) -> Outcome {
        let memory = &mut bus.memory;
        let top = if top == 0 { memory.word(RAMTOP) } else { top };
        if !(PROGRAM..=*memory.ram.end()).contains(&top) {
            let what = format!("the tape's CLEAR {top} is outside this machine's free memory");
            return Err(Error::Unsuitable(what).into());
        }
        scribble(memory, &self.cursor)?;
        let (variables, old_top) = (memory.word(VARS), memory.word(RAMTOP));
        memory.forget(variables..memory.word(E_LINE));
        memory.forget(old_top - 5..old_top - 1);
        memory.store(variables, END_MARK);
        set_edit_line(memory, variables + 1);
        (self.variables, self.has_saved_variables) = Default::default();
        Screen(memory).clear();
        // There must be room before the stack is written.
        memory.store_word(RAMTOP, top);
        scribble(memory, &self.cursor)?;
        set_ram_top(memory, top);
        Ok(())
    }

    fn find(&mut self, bus: &mut Bus, kind: u8, name: &[u8]) -> Outcome<File> {
        // The header that is wanted and the one that is found are both kept in the workspace.
        self.expressions(bus).use_workspace(2 * 17);
        self.files.find(bus, kind, name)
    }

    fn load(&mut self, bus: &mut Bus) -> Outcome<Flow> {
        let mut text = self.expressions(bus);
        let name = text.text()?;
        let (mut start, mut room) = (0, 0);
        if text.is_at_end()? {
            return self.load_program(bus, &name);
        } else if text.accept(SCREEN)? {
            (start, room) = (display::PIXELS as u16, (display::END - display::PIXELS) as u16);
        } else {
            text.expect(CODE)?;
            if !text.is_at_end()? {
                start = text.word()?;
                room = if text.accept(b',')? { text.word()? } else { 0 };
            }
        }
        text.expect_end()?;
        let file = self.find(bus, files::BYTES, &name)?;
        if room != 0 && file.data.len() > room.into() {
            return refuse("finds more code than it has room for");
        }
        let (start, guard) = (if start == 0 { file.start } else { start }, Guard::new(&bus.memory));
        bus.memory.place(start, &file.data)?;
        guard.check(&bus.memory)?;
        bus.border.paint(bus.memory.byte(BORDCR) >> 3);
        self.loaded_until = Some(start.wrapping_add(file.data.len() as u16));
        Ok(Flow::Next)
    }

    /// Puts the next program of this name in the place of the present one.
    pub fn load_program(&mut self, bus: &mut Bus, name: &[u8]) -> Outcome<Flow> {
        let file = self.find(bus, files::PROGRAM, name)?;
        let memory = &mut bus.memory;
        if file.start >= 0x4000 {
            return refuse("finds a program that does not start by itself");
        }
        if usize::from(file.program_length) > file.data.len() {
            return refuse("finds a program whose header has false lengths");
        }
        scribble(memory, &self.cursor)?;
        memory.forget(PROGRAM..memory.word(E_LINE));
        let end = PROGRAM.saturating_add(file.data.len() as u16);
        set_edit_line(memory, end.saturating_add(1));
        scribble(memory, &self.cursor)?;
        memory.poke(PROGRAM, &file.data);
        memory.store(end, END_MARK);
        memory.store_word(VARS, PROGRAM + file.program_length);
        self.has_saved_variables = usize::from(file.program_length) < file.data.len();
        (self.variables, self.loaded_until) = (Variables::default(), Some(end));
        Ok(Flow::GoTo(file.start))
    }
}

fn last_word(mut text: Expressions) -> Outcome<u16> {
    let word = text.word()?;
    text.expect_end().map(|()| word)
}

fn optional_word(mut text: Expressions) -> Outcome<u16> {
    if text.is_at_end()? { Ok(0) } else { last_word(text) }
}

/// The codes that a separator, or an item that starts with a keyword, sends to the screen.
fn print_item(mut text: Expressions) -> Outcome<Vec<u8>> {
    Ok(match text.take()? {
        b';' => vec![],
        b',' => vec![print::COMMA],
        b'\'' => vec![ENTER],
        AT => vec![print::AT, text.byte()?, text.expect(b',').and_then(|()| text.byte())?],
        TAB => [&[print::TAB][..], &text.word()?.to_le_bytes()].concat(),
        CHR => {
            text.use_workspace(1);
            vec![Expressions::fitted(text.operand()?)?]
        }
        colour => vec![colour - INK + print::INK, text.byte()?],
    })
}
