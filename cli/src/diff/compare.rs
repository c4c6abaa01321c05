//! Runs one program on `native16` and on a Z80, in step, and finds where they part.
//!
//! The Z80 is the native machine's host. Whenever the native machine writes, reads, collects or
//! ends, the Z80 is run until it does the same, and then the two are compared.

use std::fmt;

use zxski_core::{
    Error, ErrorKind, Result,
    compile::Program,
    machine::{Channel, Host, Moment, Options, Report, State},
};
use zxski_z80_target::Built;

use crate::machine::{
    Execution,
    z80::{Event, Z80},
};

const CELL_BYTES: usize = 4;

/// The first thing in which the machines differ.
#[derive(Clone, Debug)]
pub struct Difference {
    /// How many reductions the native machine had made.
    pub step: u64,
    /// The cell's address, if it is a cell that differs.
    pub cell: Option<usize>,
    pub what: String,
    pub native: String,
    pub z80: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Difference { step, what, native, z80, .. } = self;
        write!(out, "at step {step}, {what} differs: native16 has {native}, and the Z80 has {z80}")
    }
}

/// What the machines are given.
pub struct Trial<'a> {
    pub program: &'a Program,
    pub built: &'a Built,
    pub options: Options,
    /// The most text that is compared. A cyclic result prints for ever without taking a step.
    pub max_text: u64,
}

impl Trial<'_> {
    /// The run that both machines made, unless they differ. `input` gives the byte at a position.
    pub fn run(
        &self,
        input: &mut dyn FnMut(usize) -> Option<u8>,
    ) -> Result<std::result::Result<Execution, Difference>> {
        let z80 = Z80::new(self.built, self.program, &self.options)?;
        let mut shadow =
            Shadow { trial: self, z80, input, read: 0, written: 0, step: 0, found: None };
        let report = self.built.layout().run(self.program, &self.options, &mut shadow);
        if shadow.found.is_none() && shadow.written <= self.max_text {
            _ = shadow.finish(&report);
        }
        let Some(difference) = shadow.found else {
            let time = Some((shadow.z80.machine.t_states(), shadow.z80.machine.seconds()));
            return Ok(Ok(Execution { report, time, profile: Vec::new() }));
        };
        if self.options.every_step {
            return Ok(Err(difference));
        }
        // The cause may lie long before the sign of it, so look again, a step at a time.
        let mut options = self.options;
        options.every_step = true;
        let closer = Trial { options, ..*self }.run(input)?;
        Ok(Err(closer.err().unwrap_or(difference)))
    }
}

struct Shadow<'a> {
    trial: &'a Trial<'a>,
    z80: Z80<'a>,
    input: &'a mut dyn FnMut(usize) -> Option<u8>,
    read: usize,
    written: u64,
    step: u64,
    found: Option<Difference>,
}

impl Shadow<'_> {
    /// Stops the native machine if `native` and `z80` differ.
    fn same<T: PartialEq>(
        &mut self,
        what: &str,
        both: [T; 2],
        show: fn(&T) -> String,
    ) -> Result<()> {
        if both[0] == both[1] {
            return Ok(());
        }
        let [native, z80] = both.each_ref().map(show);
        self.found =
            Some(Difference { step: self.step, cell: None, what: what.into(), native, z80 });
        Err(Error::new(ErrorKind::Runtime, "the machines differ"))
    }

    /// Runs the Z80 to its next event, which should be `wanted`. It has steps of its own to pass,
    /// unless each is being compared.
    fn expect(&mut self, wanted: Result<Event>) -> Result<()> {
        let is_step = wanted == Ok(Event::At(Moment::Step));
        let event = loop {
            let event = self.z80.next();
            let is_wanted = is_step && self.z80.stats().reductions >= self.step;
            if event != Ok(Event::At(Moment::Step)) || self.trial.options.every_step || is_wanted {
                break event;
            }
        };
        self.same("what happens next", [wanted, event], |event| match event {
            Ok(Event::Write(_, byte)) => format!("the byte `{}` to write", byte.escape_ascii()),
            Ok(Event::Read) => "a byte to read".into(),
            Ok(Event::At(Moment::Step)) => "a reduction".into(),
            Ok(Event::At(Moment::Collected)) => "a collection".into(),
            Ok(Event::At(_)) => "come to the end".into(),
            Err(error) => format!("\"{error}\""),
        })
    }

    fn finish(&mut self, report: &Report) -> Result<()> {
        self.step = report.stats.reductions;
        if report.outcome == Err(self.trial.options.out_of_steps()) {
            self.expect(Err(self.trial.options.out_of_steps()))?;
        } else {
            self.same("the outcome", [report.outcome.clone(), self.z80.outcome()], |outcome| {
                outcome.as_ref().map_or_else(|error| format!("\"{error}\""), |()| "success".into())
            })?;
        }
        self.same("a count", [report.stats, self.z80.stats()], |stats| format!("{stats:?}"))
    }
}

impl Host for Shadow<'_> {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        self.expect(Ok(Event::Write(channel, byte)))?;
        self.written += 1;
        if self.written > self.trial.max_text {
            let message = format!("stopped after {} bytes of text", self.trial.max_text);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>> {
        self.expect(Ok(Event::Read))?;
        let byte = (self.input)(self.read);
        self.read += 1;
        self.z80.answer(byte);
        Ok(byte)
    }

    fn watch(&mut self, moment: Moment, native: &State) -> Result<()> {
        self.step = native.reductions();
        let Options { every_step, max_steps, .. } = self.trial.options;
        if moment == Moment::Step && !every_step && max_steps != Some(self.step) {
            return Ok(());
        }
        self.expect(Ok(Event::At(moment)))?;
        let z80 = self.z80.state();
        let (reductions, registers) = (z80.reductions(), z80.registers());
        let cells = [native.cells(), z80.cells()];
        let unequal = (cells[0] != cells[1]).then(|| first_unequal(cells)).flatten();
        drop(z80);
        self.same("the count of reductions", [self.step, reductions], u64::to_string)?;
        if let Some((index, both)) = unequal {
            let cell = usize::from(self.trial.built.layout().start()) + CELL_BYTES * index;
            let shown = both.map(|words| format!("({})", words.map(|w| self.name(w)).join(", ")));
            let stop = self.same(&format!("the cell at {cell:#06X}"), shown, String::clone);
            self.found.iter_mut().for_each(|found| found.cell = Some(cell));
            return stop;
        }
        // At the end, the word and the link have been put back in the cells.
        let skipped = if moment == Moment::Finished { 2 } else { 0 };
        for (index, name) in
            ["the word", "the link", "the first free cell"].iter().enumerate().skip(skipped)
        {
            let both = [native.registers()[index], registers[index]];
            self.same(name, both, |word| format!("{word:#06X}"))?;
        }
        Ok(())
    }
}

impl Shadow<'_> {
    /// A word, with the name of its routine if it has one.
    fn name(&self, word: u16) -> String {
        let mut labels = self.trial.built.assembly().labels.iter();
        let is_atom = |name: &str| name.starts_with("rule_") || name.starts_with("tag_");
        match labels
            .find(|label| label.value == word && word.is_multiple_of(4) && is_atom(&label.name))
        {
            Some(label) => format!("{word:#06X} {}", label.name),
            None => format!("{word:#06X}"),
        }
    }
}

/// The index of the first cell that differs, and its two words on each machine.
fn first_unequal(cells: [&[u8]; 2]) -> Option<(usize, [[u16; 2]; 2])> {
    let [native, z80] = cells.map(|bytes| bytes.as_chunks::<CELL_BYTES>().0);
    let index = native.iter().zip(z80).position(|(native, z80)| native != z80)?;
    let words = |[a, b, c, d]: [u8; 4]| [u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])];
    Some((index, [words(native[index]), words(z80[index])]))
}
