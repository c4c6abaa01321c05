//! Where a Z80 image keeps its atoms and its cells, which is all that `native16` needs of it.

use std::sync::Arc;

use super::{
    event::Options,
    host::{Host, Report, serve},
    memory::{CELL, Memory, Narrow, Tuning, Words, tag_code},
    reduce::Registers,
    run::Machine,
    state::State,
};
use crate::{
    Error, ErrorKind, Result,
    compile::{Cell, Program, Style},
    spec::{Rule, SPARE_CELLS, Tag},
};

/// The addresses of one 16-bit machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// By their numbers. A rule that the image lacks is at 0.
    atoms: Vec<u16>,
    start: u16,
    cells: usize,
    names: u16,
    tuning: Tuning,
}

impl Layout {
    /// The layout of an image with these symbols: `rule_S` and so on, `tag_number` and so on,
    /// `HEAP_START`, `HEAP_END` and `variable_names`, and for its collector `LEAST_FREE` and
    /// `MOST_REMEMBERED`, if it has them. Compiled code has `ROUTINES`, and `ATOM_7` and so on for
    /// those that cells hold. Nothing, if they break the spec.
    pub fn from_symbols(symbol: impl Fn(&str) -> Option<u16>) -> Option<Layout> {
        let rules = Rule::ALL.iter().map(|rule| symbol(rule.label()).or(Some(0)));
        let tags = Tag::ALL.iter().map(|&tag| {
            symbol(&format!("tag_{tag:?}").to_lowercase()).or((tag == Tag::Variable).then_some(0))
        });
        let count = symbol("ROUTINES").unwrap_or(0);
        let routines = (0..count).map(|index| symbol(&format!("ATOM_{index}")).or(Some(0)));
        let atoms: Vec<u16> = rules.chain(tags).chain(routines).collect::<Option<_>>()?;
        let (start, end) = (symbol("HEAP_START")?, symbol("HEAP_END")?);
        let cells = usize::from(end.checked_sub(start)?) / CELL;
        let is_sound = start % 4 == 3 && (count > 0 || atoms.iter().all(|atom| atom % 4 == 0));
        let tuning = Tuning {
            least_free: symbol("LEAST_FREE").unwrap_or(SPARE_CELLS).max(SPARE_CELLS).into(),
            most_remembered: symbol("MOST_REMEMBERED").unwrap_or(0).into(),
        };
        is_sound.then_some(Layout { atoms, start, cells, names: symbol("variable_names")?, tuning })
    }

    /// The address of the first cell.
    pub fn start(&self) -> u16 {
        self.start
    }

    /// How many cells there are.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// The bytes of `program`'s cells, which go at [`Layout::start`].
    pub fn load(&self, program: &Program) -> Result<Vec<u8>> {
        self.check(program)?;
        let mut memory = self.memory();
        let next = memory.load(program);
        Ok(memory.bytes(next).to_vec())
    }

    /// Runs `program` on 16-bit words, just as the Z80 would.
    pub fn run(&self, program: &Program, options: &Options, host: &mut dyn Host) -> Report {
        serve(self.machine(program.clone().into(), options), host)
    }

    /// A machine of 16-bit words with `program` in it.
    pub fn machine(&self, program: Arc<Program>, options: &Options) -> Result<Machine> {
        self.check(&program)?;
        Ok(Machine::with_memory(self.memory(), program, options))
    }

    fn memory(&self) -> Narrow {
        Narrow::new(&self.atoms, self.start, self.cells, self.names, self.tuning)
    }

    /// The state of a Z80 that runs `program`, from its `word`, `link` and `next`.
    pub fn state<'a>(
        &'a self,
        program: &'a Program,
        memory: &'a [u8; 0x10000],
        registers: [u16; 3],
        reductions: u64,
    ) -> State<'a> {
        let [word, link, next] = registers.map(usize::from);
        State {
            words: Box::new(Bytes { layout: self, memory }),
            cells: memory.get(self.start.into()..next).unwrap_or_default(),
            registers: Registers { word, link, next },
            program,
            reductions,
        }
    }

    fn check(&self, program: &Program) -> Result<()> {
        program.check_fits(self.cells)?;
        let routines = program.code().map_or(0, |code| code.routines.len());
        if self.atoms.len() != Rule::ALL.len() + Tag::ALL.len() + routines {
            return Err(Error::new(ErrorKind::Name, "the image has another program's code"));
        }
        let lacks = |rule: &&Rule| program.uses(**rule) && self.atoms[**rule as usize] == 0;
        if let Some(rule) = Rule::ALL.iter().find(lacks) {
            return Err(Error::new(ErrorKind::Name, format!("the image lacks `{}`", rule.name())));
        }
        if program.style() == Style::Graph && self.atoms[tag_code(Tag::Variable)] == 0 {
            return Err(Error::new(ErrorKind::Name, "the image lacks the tag of a free variable"));
        }
        let mut numbers = program.cells.iter().filter_map(|cell| match cell {
            Cell::Number(value) => Some(*value),
            _ => None,
        });
        match numbers.find(|&value| value > u16::MAX.into()) {
            Some(value) => {
                let message = format!("the numeral {value} is over 65535, the most for 16 bits");
                Err(Error::new(ErrorKind::Limit, message))
            }
            None => Ok(()),
        }
    }
}

/// Another machine's memory, which may hold anything.
struct Bytes<'a> {
    layout: &'a Layout,
    memory: &'a [u8; 0x10000],
}

impl Words for Bytes<'_> {
    fn get(&self, at: usize) -> usize {
        u16::from_le_bytes([at, at + 1].map(|at| self.memory[at % self.memory.len()])).into()
    }

    fn code(&self, word: usize) -> usize {
        self.layout.atoms.iter().position(|&atom| usize::from(atom) == word).unwrap_or(usize::MAX)
    }

    fn atom(&self, code: usize) -> usize {
        self.layout.atoms[code].into()
    }

    fn start(&self) -> usize {
        self.layout.start.into()
    }

    fn names(&self) -> usize {
        self.layout.names.into()
    }
}
