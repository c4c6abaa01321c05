//! The runtime of compiled code. `z80-target/asm/code` does the same, with the same words on its stack.

use super::{CodeRun, Entry, Halt, Place, Progress, Task};
use crate::{
    machine::{
        big::Operands,
        event::{Channel, Event},
        memory::{CELL, Memory, is_pointer},
    },
    spec::{
        Call, END_OF_TEXT, Fault, Rule, Tag,
        steps::{
            PAGE, PAGE_ROOM,
            Register::{self, BC, DE, HL},
            Service, Source,
        },
    },
};

const fn pointer(register: Register) -> (Source, bool) {
    (Source::Register(register), false)
}

impl<M: Memory> CodeRun<M> {
    /// Does the runtime's work at `place`. If it has to pause first, it starts again afterwards.
    pub(super) fn serve(&mut self, place: Place) -> Progress {
        let number = self.memory.tag(Tag::Number);
        self.at = match place {
            Place::Service(Service::Open) => self.open(false)?,
            Place::Service(Service::OpenLast) => self.open(true)?,
            Place::Update => {
                let cell = self.pop();
                self.overwrite(cell, [self[BC], self[DE]])?;
                self.caller()
            }
            Place::Service(Service::Number) => self.call(Service::Open, Place::AfterNumber),
            Place::AfterNumber if self[BC] != number => return Err(Fault::NotANumber.into()),
            Place::AfterNumber => {
                self[HL] = self[DE];
                self.caller()
            }
            Place::Service(Service::Integer) => {
                self.stack.push(Entry::Word(self[HL]));
                self.call(Service::Open, Place::AfterInteger)
            }
            Place::AfterInteger => {
                let cell = self.pop();
                self[BC] = if self[BC] == number { number } else { cell };
                self.caller()
            }
            Place::Service(Service::Settle | Service::Widen | Service::Narrow)
                if self[BC] == number =>
            {
                self.caller()
            }
            Place::Service(service @ (Service::Settle | Service::Widen)) => {
                self[HL] = self[BC];
                Place::Service(if service == Service::Settle {
                    Service::Integer
                } else {
                    Service::OpenLast
                })
            }
            Place::Service(Service::Narrow) => self.call(Service::New, Place::AfterNarrow),
            Place::AfterNarrow => {
                self[BC] = self[HL];
                self.caller()
            }
            Place::Service(Service::Join) if self[BC] != number => {
                self[HL] = self[BC];
                self.caller()
            }
            Place::Service(Service::Join | Service::New) => self.new_cell()?,
            Place::Service(Service::NewTwo) => {
                self.stack.push(Entry::Word(self[HL]));
                self.call(Service::New, Place::AfterFirstOfTwo)
            }
            Place::AfterFirstOfTwo => {
                [self[BC], self[DE]] = [self.pop(), self[HL]];
                Place::Service(Service::New)
            }
            Place::Service(Service::Apply) => {
                self.count(&[BC, DE, HL].map(pointer), 1)?;
                self.enter(self[BC], Fault::NumberApplied)?
            }
            Place::Service(Service::Rule(rule)) if rule.is_big() => self.big(rule)?,
            Place::Service(Service::Rule(rule)) => return self.console(rule),
            Place::Service(Service::Device(device)) => {
                self.check_steps()?;
                self.at = self.caller();
                let operands: Vec<_> = self.slots.iter().map(|&word| word as u16).collect();
                return Err(Halt::Task(Task::Wait(Event::Device(Call::new(device, &operands)))));
            }
            Place::End => return Err(Fault::NotText.into()),
            Place::Step(_) => place,
        };
        Ok(())
    }

    fn call(&mut self, service: Service, then: Place) -> Place {
        self.stack.push(Entry::Return(then));
        Place::Service(service)
    }

    /// The routine of a cell with this first word.
    fn enter(&mut self, first: usize, otherwise: Fault) -> Progress<Place> {
        if first == self.memory.tag(Tag::Indirection) {
            self[HL] = self[DE];
            return Ok(Place::Service(Service::OpenLast));
        }
        Ok(Place::Step(*self.linked.entered.get(&first).ok_or(otherwise)?))
    }

    fn open(&mut self, is_last: bool) -> Progress<Place> {
        let (cell, tag) = (self[HL], |tag| self.memory.tag(tag));
        let [first, second] = self.words(cell)?;
        if first & 2 != 0 || first == tag(Tag::Number) || first == tag(Tag::Big) {
            [self[BC], self[DE]] = [first, second];
            return Ok(self.caller());
        }
        let (indirection, end) = (tag(Tag::Indirection), tag(Tag::End));
        self.count(&[pointer(HL)], 1)?;
        if is_last && matches!(self.stack.last(), Some(Entry::Return(Place::Update))) {
            self.memory.set_cell(cell, indirection, self.word_at(self.stack.len() - 2));
        } else {
            // While it is worked out, the cell holds nothing, and is a fault to enter.
            self.memory.set_cell(cell, end, second & !0xFF | first & 0xFF);
            self.stack.extend([Entry::Word(cell), Entry::Return(Place::Update)]);
        }
        self[DE] = second;
        self.enter(first, Fault::SelfReference)
    }

    fn new_cell(&mut self) -> Progress<Place> {
        if (self.next + 1).is_multiple_of(PAGE.into()) {
            let is_raw = self[BC] == self.memory.tag(Tag::Number) || !is_pointer(self[DE]);
            self.reserve(&[pointer(BC), (Source::Register(DE), is_raw)], PAGE_ROOM.into())?;
        }
        self.memory.set_cell(self.next, self[BC], self[DE]);
        self[HL] = self.next;
        self.next += CELL;
        Ok(self.caller())
    }

    fn big(&mut self, rule: Rule) -> Progress<Place> {
        for cell in [self[HL], self[DE]] {
            let first = self.words(cell)?[0];
            if first != self.memory.tag(Tag::Number) && first != self.memory.tag(Tag::Big) {
                return Err(Fault::NotANumber.into());
            }
        }
        let operands = Operands::new(&self.memory, self[HL], self[DE]);
        self.reserve(&[HL, DE].map(pointer), CELL * operands.cells() + usize::from(PAGE))?;
        [self[BC], self[DE]] = operands.calculate(rule, &mut self.memory, &mut self.next)?;
        Ok(self.caller())
    }

    fn console(&mut self, rule: Rule) -> Progress {
        let (word, byte) = (self[HL], self[HL] as u8);
        if rule == Rule::Put && word == usize::from(END_OF_TEXT) {
            return Err(Halt::Task(Task::Stopped(None)));
        }
        self.check_steps()?;
        self.at = self.caller();
        match rule {
            Rule::Put if self.message.takes(byte) => Ok(()),
            Rule::Put => Err(Halt::Write(Channel::Output, byte)),
            Rule::PutError => Err(Halt::Write(Channel::Error, byte)),
            Rule::Get => Err(Halt::Task(Task::Wait(Event::Read))),
            _ => {
                self.message.start();
                Ok(())
            }
        }
    }
}
