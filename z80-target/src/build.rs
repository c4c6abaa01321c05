//! Assembles an image, and lays a program's cells into it.

use zxski_core::{
    Error, ErrorKind, Result,
    compile::{Program, Style},
    machine::Layout,
    spec::{OWN_CELLS, Rule},
};

use crate::{
    assembler::{self, Assembly},
    format::{Format, Image, Target},
    generate::{Config, rows_of_bytes},
    prelude,
};

macro_rules! sources {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../asm/", $name))),)*]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "main.asm",
    "map.asm",
    "program.asm",
    "console/cpm.asm",
    "console/input.asm",
    "console/keyboard.asm",
    "console/keys.asm",
    "console/screen.asm",
    "machine/arithmetic.asm",
    "machine/collect.asm",
    "machine/io.asm",
    "machine/macros.asm",
    "machine/operands.asm",
    "machine/print.asm",
    "machine/print_ski.asm",
    "machine/reduce.asm",
    "machine/rules.asm",
    "machine/stop.asm",
    "machine/text.asm",
    "prompt/abstraction.asm",
    "prompt/commands.asm",
    "prompt/definitions.asm",
    "prompt/editor.asm",
    "prompt/loop.asm",
    "prompt/msk.asm",
    "prompt/names.asm",
    "prompt/prelude.asm",
    "prompt/reading.asm",
    "prompt/ski.asm",
    "prompt/step.asm",
];

/// The most bytes that the names of a program's free variables may take.
const NAME_BYTES: usize = 4096;

/// What is to be built.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The machine.
    pub target: Target,
    /// The most cells, if the heap is to be smaller than it could be.
    pub max_cells: Option<usize>,
    /// Whether to keep the listing and the source, which [`Format::Lst`] and [`Format::Asm`] need.
    pub listing: bool,
}

impl Options {
    /// An image for `target`, with all of its cells.
    pub fn new(target: Target) -> Options {
        Options { target, max_cells: None, listing: false }
    }
}

/// An image in memory.
#[derive(Clone, Debug)]
pub struct Built {
    target: Target,
    assembly: Assembly,
    layout: Layout,
    /// The source as one text, if it was asked for.
    source: String,
}

impl Built {
    /// The image that runs `program`. It holds only the rules that the program can reach.
    pub fn program(program: &Program, options: &Options) -> Result<Built> {
        if program.names().len() > NAME_BYTES {
            let message = format!("the names of the free variables take over {NAME_BYTES} bytes");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let config = Config {
            rules: Rule::ALL.iter().copied().filter(|&rule| program.uses(rule)).collect(),
            names: program.names(),
            loaded_cells: saturate(program.cells()),
            ..config(program.style(), options)
        };
        let mut built = Built::assemble(&config, options)?;
        let cells = built.layout.load(program)?;
        let heap = built.assembly.segments.last_mut().expect("the heap is assembled last");
        heap.bytes.truncate((built.layout.start() - heap.address).into());
        heap.bytes.extend(&cells);
        if options.listing {
            built.source += &format!("        org HEAP_START\n{}", rows_of_bytes(&cells));
        }
        Ok(built)
    }

    /// The interactive image, which reads terms in the notation of `style`.
    pub fn prompt(style: Style, options: &Options) -> Result<Built> {
        Built::assemble(&prompt_config(style, options)?, options)
    }

    fn assemble(config: &Config, options: &Options) -> Result<Built> {
        let assembly =
            with_sources(config, |main, find| assembler::assemble(main, find, options.listing))?;
        let layout = Layout::from_symbols(|name| assembly.symbol(name));
        let layout = layout.expect("main.asm lays the heap out as the spec says");
        let source = options.listing.then(|| with_sources(config, assembler::flatten));
        let source = source.transpose()?.unwrap_or_default();
        Ok(Built { target: options.target, assembly, layout, source })
    }

    /// The machine that it is for.
    pub fn target(&self) -> Target {
        self.target
    }

    /// Its bytes and symbols.
    pub fn assembly(&self) -> &Assembly {
        &self.assembly
    }

    /// Where its atoms and its cells are.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Overwrites bytes of the image, to try a change or to plant a fault. Those that fall outside
    /// it are dropped.
    pub fn patch(&mut self, address: u16, bytes: &[u8]) {
        for segment in &mut self.assembly.segments {
            let offset = address.checked_sub(segment.address).map_or(usize::MAX, usize::from);
            segment.bytes.iter_mut().skip(offset).zip(bytes).for_each(|(old, new)| *old = *new);
        }
    }

    /// The image as a file. A tape is called `name`, and a cartridge carries `font`.
    pub fn save(&self, format: Format, name: &str, font: &[u8; 768]) -> Result<Vec<u8>> {
        let Assembly { segments, labels, listing, .. } = &self.assembly;
        let (target, entry) = (self.target, segments[0].address);
        let listing = if format == Format::Asm { &self.source } else { listing };
        format.write(&Image { name, target, segments, entry, symbols: labels, listing, font })
    }
}

fn saturate(cells: usize) -> u16 {
    cells.try_into().unwrap_or(u16::MAX)
}

fn config(style: Style, options: &Options) -> Config<'static> {
    Config {
        target: options.target,
        style,
        is_prompt: false,
        rules: Vec::new(),
        names: &[],
        loaded_cells: OWN_CELLS,
        max_cells: saturate(options.max_cells.unwrap_or(usize::MAX)),
    }
}

fn prompt_config(style: Style, options: &Options) -> Result<Config<'static>> {
    use Rule::*;
    let rules = match style {
        Style::Msk => Rule::ALL.iter().copied().filter(|rule| rule.is_in_msk()).collect(),
        Style::Ski => vec![S, K, I, B, C, F, J, Y, W, R, Church, Succ],
        _ => return Err(Error::new(ErrorKind::Name, "a prompt reads msk or ski")),
    };
    Ok(Config { is_prompt: true, rules, ..config(style, options) })
}

/// Calls `work` with the main file's name, and a way to find each file, written or generated.
fn with_sources<T>(
    config: &Config,
    work: impl for<'a> FnOnce(&str, assembler::Lookup<'a>) -> std::result::Result<T, assembler::Error>,
) -> Result<T> {
    let [mut constants, mut tables, mut plain] = [const { String::new() }; 3];
    let written = config.constants(&mut constants).and(config.tables(&mut tables));
    let by_hand = include_str!("../asm/machine/rules.asm");
    written.and(config.plain_rules(&mut plain, by_hand)).expect("a string takes any text");
    let mut generated =
        vec![("config.inc", constants), ("tables.inc", tables), ("plain.inc", plain)];
    // A file is read even in a false `if`, so a program's image is spared the prompt's.
    if config.is_prompt {
        generated.push(("prelude.inc", prelude::source()?));
    } else {
        generated.extend(["prelude.inc", "prompt/loop.asm"].map(|name| (name, String::new())));
    }
    let files =
        || generated.iter().map(|(name, text)| (*name, &**text)).chain(SOURCES.iter().copied());
    let find = |name: &str| files().find(|file| file.0 == name).map(|f| f.1);
    work("main.asm", &find).map_err(|error| Error::new(ErrorKind::Limit, error.to_string()))
}
