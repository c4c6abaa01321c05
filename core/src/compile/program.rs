//! A graph of combinators, ready to be laid into any machine's cells.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Error, ErrorKind, Result, Span,
    ir::Origin,
    notation::stream::Io,
    spec::{
        CELL_BYTES, Device, Fault, OWN_CELLS, Rule, SPARE_CELLS,
        steps::{Code, Constant, PAGE, PAGE_ROOM, RUNTIME_STACK, Service},
    },
};

/// The most applications that a program may have.
const MAX_CELLS: usize = 1 << 24;

/// A term in a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Rule(Rule),
    /// The application with this index.
    Apply(u32),
    /// A number. One of 16 bits and a sign is kept as its 16 bits.
    Number(u32),
    /// The free variable whose name starts at this place in the table of names.
    Variable(u32),
    /// A word of compiled code's own.
    Constant(Constant),
}

/// How a program shows what it has worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Each term is brought to weak head normal form, and printed as Mini-SK prints it.
    Msk,
    /// Each term is brought to normal form, and printed in the `ski` notation.
    Ski,
    /// The program writes its own text, and ends by putting 256. A number is no function.
    Text,
    /// Each term is brought to normal form, under its lambdas too, and printed in the `lc`
    /// notation. The first name, with a number after it, names each bound variable.
    Lambda,
    /// Each term is brought to normal form, and printed in the `graph` notation.
    Graph,
}

/// What a program's own text says about how it is run. Only the `graph` notation says anything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The most cells.
    pub max_cells: Option<usize>,
    /// The most reductions.
    pub max_steps: Option<u64>,
    /// All of its input.
    pub input: Option<Vec<u8>>,
    /// The name of the machine, and where the text has it.
    pub machine: Option<(String, Span)>,
    /// Whether two machines are to be compared after every reduction.
    pub lockstep: bool,
}

/// Applications that may share, and may form cycles.
#[derive(Default)]
pub(crate) struct Graph {
    cells: Vec<[Node; 2]>,
    names: Vec<u8>,
    places: FxHashMap<String, u32>,
    definitions: Vec<(String, u32)>,
}

impl Graph {
    pub(crate) fn apply(&mut self, function: Node, argument: Node) -> Result<Node> {
        self.reserve(0)?;
        self.cells.push([function, argument]);
        Ok(Node::Apply(self.cells.len() as u32 - 1))
    }

    /// Fails unless there is room for one more cell, after `promised` others.
    pub(crate) fn reserve(&self, promised: usize) -> Result<()> {
        if self.cells.len() + promised < MAX_CELLS {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Limit, format!("the program has more than {MAX_CELLS} cells")))
    }

    /// The applications, in the order in which they were made.
    pub(crate) fn cells(&self) -> &[[Node; 2]] {
        &self.cells
    }

    /// Overwrites the application `index`, which is how a cycle is closed.
    pub(crate) fn set(&mut self, index: u32, cell: [Node; 2]) {
        self.cells[index as usize] = cell;
    }

    /// Notes that the application `index` is the definition `name`.
    pub(crate) fn define(&mut self, name: &str, index: u32) {
        self.definitions.push((name.into(), index));
    }

    /// The free variable `name`, which is ASCII and not empty.
    pub(crate) fn variable(&mut self, name: &str) -> Node {
        let place = self.places.entry(name.into()).or_insert_with(|| {
            let place = self.names.len() as u32;
            self.names.extend(name.bytes());
            *self.names.last_mut().expect("a name has a letter") |= LAST_LETTER;
            place
        });
        Node::Variable(*place)
    }

    /// Puts a name in front of the others that no free variable has with a number after it, and
    /// gives its length.
    fn name_bound_variables(&mut self) -> u32 {
        let stem_of = |name: &'_ str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let numbered = self.places.keys().filter(|name| stem_of(name) < name.len());
        let taken: Vec<&str> = numbered.map(|name| &name[..stem_of(name)]).collect();
        let mut stem = String::from("x");
        while taken.contains(&stem.as_str()) {
            stem.push('_');
        }
        let mut stem = stem.into_bytes();
        *stem.last_mut().expect("it has a letter") |= LAST_LETTER;
        self.names.splice(..0, stem.iter().copied());
        stem.len() as u32
    }

    /// The program that runs `terms` in turn. What they do not reach is left out.
    pub(crate) fn finish(mut self, terms: &[Node], style: Style) -> Program {
        let stem = if style == Style::Lambda { self.name_bound_variables() } else { 0 };
        let mut program = Program {
            cells: Vec::new(),
            terms: Vec::new(),
            definitions: Vec::new(),
            used: vec![false; Rule::ALL.len()],
            names: self.names,
            style,
            io: None,
            settings: Settings::default(),
            origin: Origin::default(),
            code: None,
            optimised: None,
        };
        let mut placed = vec![None; self.cells.len()];
        let mut leaves = FxHashMap::default();
        let mut queue = Vec::new();
        let mut place = |node, queue: &mut Vec<Node>| {
            let slot = match node {
                Node::Rule(rule) => {
                    rule.needs().chain([rule]).for_each(|rule| program.used[rule as usize] = true);
                    return Word::Rule(rule);
                }
                Node::Constant(constant) => return Word::Constant(constant),
                Node::Apply(index) => &mut placed[index as usize],
                leaf => leaves.entry(leaf).or_insert(None),
            };
            Word::Cell(*slot.get_or_insert_with(|| {
                queue.push(node);
                queue.len() as u32 - 1
            }))
        };
        program.terms = terms.iter().map(|&term| place(term, &mut queue)).collect();
        while let Some(&node) = queue.get(program.cells.len()) {
            program.cells.push(match node {
                Node::Apply(index) => {
                    Cell::Apply(self.cells[index as usize].map(|node| place(node, &mut queue)))
                }
                Node::Number(value) => Cell::Number(value),
                Node::Variable(name) => Cell::Variable(stem + name),
                Node::Rule(_) | Node::Constant(_) => unreachable!("an atom takes no cell"),
            });
        }
        let cell_of = |(name, index): (String, u32)| Some((name, placed[index as usize]?));
        program.definitions = self.definitions.into_iter().filter_map(cell_of).collect();
        program
    }
}

/// The bit that ends a name in the table of names.
pub(crate) const LAST_LETTER: u8 = 0x80;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Word {
    Rule(Rule),
    Cell(u32),
    Constant(Constant),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cell {
    Apply([Word; 2]),
    Number(u32),
    Variable(u32),
}

/// A compiled program. Nothing in it has been evaluated.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) cells: Vec<Cell>,
    pub(crate) terms: Vec<Word>,
    /// The name and the cell of each definition.
    pub(crate) definitions: Vec<(String, u32)>,
    used: Vec<bool>,
    names: Vec<u8>,
    style: Style,
    io: Option<Io>,
    settings: Settings,
    pub(super) origin: Origin,
    /// Its routines, if it is compiled code. Its terms are then their roots.
    code: Option<Arc<Code>>,
    /// What makes the same program as code, if it has been through Core.
    optimised: Option<Arc<dyn CodeSource>>,
}

/// What can give a program as code.
pub(super) trait CodeSource:
    std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe
{
    fn translate(&self, aim: Aim) -> Result<Program>;
}

/// What compiled code is to spend its bytes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// Its loops test and calculate in line.
    Speed,
    /// It calls the runtime wherever that is shorter.
    Size,
}

impl Program {
    pub(super) fn with_optimised(self, optimised: impl CodeSource + 'static) -> Program {
        Program { optimised: Some(Arc::new(optimised)), ..self }
    }

    pub(super) fn with_code(mut self, code: Code) -> Program {
        code.rules().for_each(|rule| self.used[rule as usize] = true);
        Program { code: Some(code.into()), ..self }
    }

    /// The same program as compiled code.
    ///
    /// # Errors
    /// It is not in `fun` or Haskell, or has no type, or is past a limit of that back end.
    pub fn to_code(&self, aim: Aim) -> Result<Program> {
        let refusal = || Error::new(ErrorKind::Type, "only fun and Haskell are compiled to code");
        self.optimised.as_ref().ok_or_else(refusal)?.translate(aim)
    }

    /// Its routines, if it is compiled code.
    pub fn code(&self) -> Option<&Code> {
        self.code.as_deref()
    }

    /// The cells' worth of the heap that compiled code can never fill, for the sake of its stack.
    pub fn reserved_cells(&self) -> usize {
        let gap = |code: &Code| usize::from(code.stride + RUNTIME_STACK + PAGE + PAGE_ROOM);
        self.code().map_or(0, |code| (gap(code) + 2 * self.terms.len()) / usize::from(CELL_BYTES))
    }

    pub(super) fn with_settings(self, settings: Settings) -> Program {
        Program { settings, ..self }
    }

    /// What its text says about how it is run. It is for the caller to obey.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn with_io(self, io: Io) -> Program {
        Program { io: Some(io), ..self }
    }

    /// How its input and output are encoded, if it is a program on streams.
    pub fn io(&self) -> Option<Io> {
        self.io
    }

    /// What a machine says when this program stops with `fault`. A program on streams has no numbers
    /// of its own, so it can misuse one only by giving output of the wrong shape.
    pub fn message(&self, fault: Fault) -> &'static str {
        match (self.io, fault) {
            (Some(io), Fault::NotANumber | Fault::NumberApplied) => io.mismatch(),
            _ => fault.message(),
        }
    }

    /// What the compiler found amiss, and compiled all the same.
    pub fn warnings(&self) -> &[Error] {
        &self.origin.warnings
    }

    /// `error`, with which a machine has stopped on this program, with its place in the source. A
    /// message that stands for a limit, or for an exit with a status, becomes an error of that kind.
    pub fn explain(&self, error: Error) -> Error {
        match Fault::ALL
            .iter()
            .find(|fault| self.message(**fault) != fault.message() && error == fault.error())
        {
            Some(&fault) => Error::new(error.kind(), self.message(fault)),
            None => self.origin.explain(error),
        }
    }

    /// How many cells it fills when it is loaded, the machine's own included.
    pub fn cells(&self) -> usize {
        usize::from(OWN_CELLS) + self.cells.len() + self.terms.len()
    }

    /// Fails unless a heap of `cells` holds it, with a little room to run.
    pub(crate) fn check_fits(&self, cells: usize) -> Result<()> {
        let needed = self.cells() + self.reserved_cells() + usize::from(SPARE_CELLS);
        if needed <= cells {
            return Ok(());
        }
        let message =
            format!("the program is too big: it needs {needed} cells, and there are {cells}");
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Whether running it can call on `rule`.
    pub fn uses(&self, rule: Rule) -> bool {
        self.used[rule as usize]
    }

    /// The operations of devices that running it can call on. If it works out which to call, that
    /// is all of them.
    pub fn devices(&self) -> Vec<Device> {
        let services = self.code().into_iter().flat_map(Code::services);
        let called =
            services.filter_map(|it| if let Service::Device(it) = it { Some(it) } else { None });
        let mut devices: Vec<_> = called.collect();
        let is_device = |word: &Word| matches!(word, Word::Rule(Rule::Device));
        for cell in self.cells.iter().take_while(|_| self.uses(Rule::Device)) {
            match *cell {
                Cell::Apply([function, Word::Cell(index)]) if is_device(&function) => {
                    match self.cells[index as usize] {
                        Cell::Number(number) => devices.extend(Device::ALL.get(number as usize)),
                        _ => return Device::ALL.into(),
                    }
                }
                Cell::Apply(words) if words.iter().any(is_device) => return Device::ALL.into(),
                _ => {}
            }
        }
        devices.sort();
        devices.dedup();
        devices
    }

    /// How it shows its results.
    pub fn style(&self) -> Style {
        self.style
    }

    /// The names of its free variables, end to end, each with bit 7 set in its last letter.
    pub fn names(&self) -> &[u8] {
        &self.names
    }
}
