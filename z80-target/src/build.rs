//! Assembles an image, and lays a program's cells into it.

use zxski_core::{
    Error, ErrorKind, Result,
    compile::{Program, Style},
    machine::Layout,
    spec::{CELL_BYTES, Fault, OWN_CELLS, Rule, Tag},
};

use crate::{
    assembler::{self, Assembly, Segment, Symbol},
    code::{self, rows_of_bytes},
    devices,
    format::{Format, Image, Screen, Target},
    generate::Config,
    prelude,
    runtime::Runtime,
};

const MAIN: &str = "main.asm";

/// What a host reads, or stops at, in every image.
const HOST_SYMBOLS: &[&str] = &[
    "HEAP_START",
    "HEAP_END",
    "variable_names",
    "reductions",
    "next_cell",
    "fuel_limit",
    "refuel",
    "stepped",
    "collected",
    "stopped",
    "emit",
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
    code_bytes: usize,
}

impl Built {
    /// The image that runs `program`. It holds only the rules that the program can reach.
    pub fn program(program: &Program, options: &Options) -> Result<Built> {
        Built::program_with(program, options, &Runtime::default())
    }

    /// [`Built::program`], from the sources of `runtime`.
    pub fn program_with(program: &Program, options: &Options, runtime: &Runtime) -> Result<Built> {
        if program.names().len() > NAME_BYTES {
            let message = format!("the names of the free variables take over {NAME_BYTES} bytes");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let config = Config {
            rules: Rule::ALL.iter().copied().filter(|&rule| program.uses(rule)).collect(),
            devices: program.devices(),
            code: program.code(),
            names: program.names(),
            messages: Fault::ALL.iter().map(|&fault| program.message(fault)).collect(),
            loaded_cells: saturate(program.cells()),
            ..config(program.style(), options)
        };
        let mut built = Built::assemble(&config, options, runtime)?;
        let cells = built.layout.load(program)?;
        let heap = built.assembly.segments.last_mut().expect("`assemble` has found the heap");
        heap.bytes.truncate((built.layout.start() - heap.address).into());
        heap.bytes.extend(&cells);
        if options.listing {
            built.source += &format!("        org HEAP_START\n{}", rows_of_bytes(&cells));
        }
        Ok(built)
    }

    /// The interactive image, which reads terms in the notation of `style`.
    pub fn prompt(style: Style, options: &Options) -> Result<Built> {
        Built::prompt_with(style, options, &Runtime::default())
    }

    /// [`Built::prompt`], from the sources of `runtime`.
    pub fn prompt_with(style: Style, options: &Options, runtime: &Runtime) -> Result<Built> {
        Built::assemble(&prompt_config(style, options)?, options, runtime)
    }

    fn assemble(config: &Config, options: &Options, runtime: &Runtime) -> Result<Built> {
        devices::check(&config.devices, options.target)?;
        let mut generated = generated_files(config, runtime)?;
        let (text, code_bytes) = config.code.map(code::source).unwrap_or_default();
        generated.push(("code.inc", text));
        let find = |name: &str| match generated.iter().find(|file| file.0 == name) {
            Some((_, text)) => Some(text.as_str()),
            None => runtime.source(name),
        };
        // The built-in sources can fail only for want of room.
        let kind = if runtime.is_built_in() { ErrorKind::Limit } else { ErrorKind::Syntax };
        let failure = |error: assembler::Error| Error::new(kind, error.to_string());
        let assembly = assembler::assemble(MAIN, &find, options.listing).map_err(failure)?;
        let layout = layout(&assembly, config)?;
        let source = options.listing.then(|| assembler::flatten(MAIN, &find));
        let source = source.transpose().map_err(failure)?.unwrap_or_default();
        Ok(Built { target: options.target, assembly, layout, source, code_bytes })
    }

    /// The machine that it is for.
    pub fn target(&self) -> Target {
        self.target
    }

    /// Its bytes and symbols.
    pub fn assembly(&self) -> &Assembly {
        &self.assembly
    }

    /// How many bytes the program's own instructions take. On combinators it has none.
    pub fn code_bytes(&self) -> usize {
        self.code_bytes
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
        self.save_with(format, name, font, None)
    }

    /// [`Built::save`], where a tape may show `screen` while it loads.
    pub fn save_with(
        &self,
        format: Format,
        name: &str,
        font: &[u8; 768],
        screen: Option<&Screen>,
    ) -> Result<Vec<u8>> {
        let Assembly { segments, labels, listing, .. } = &self.assembly;
        let (target, entry) = (self.target, segments[0].address);
        let listing = if format == Format::Asm { &self.source } else { listing };
        let image = Image { name, target, segments, entry, symbols: labels, listing, font };
        format.write_with(&image, screen)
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
        devices: Vec::new(),
        code: None,
        names: &[],
        messages: Fault::ALL.iter().map(|fault| fault.message()).collect(),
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

/// The files that take no text from `runtime`, by name.
fn generated_files(config: &Config, runtime: &Runtime) -> Result<Vec<(&'static str, String)>> {
    let mut files = config.files(runtime);
    // A file is read even in a false `if`, so a program's image is spared the prompt's.
    if config.is_prompt {
        files.push(("prelude.inc", prelude::source()?));
    } else {
        files.extend(["prelude.inc", "prompt/loop.asm"].map(|name| (name, String::new())));
    }
    // pasmo cannot pass over their nested blocks.
    if config.code.is_some() {
        files.extend(["machine/reduce.asm", "machine/plain.asm"].map(|name| (name, String::new())));
    }
    Ok(files)
}

/// Where the atoms and the cells of `assembly` are, if it has all that a host looks for.
fn layout(assembly: &Assembly, config: &Config) -> Result<Layout> {
    let broken = |why: String| Error::new(ErrorKind::Name, format!("the runtime {why}"));
    let of_rules = config.rules.iter().flat_map(|rule| match rule {
        Rule::Put => &["write_byte"][..],
        Rule::Get => &["read_byte", "byte_read"],
        Rule::Fail => &["start_message"],
        Rule::PutError => &["write_error_byte"],
        _ => &[],
    });
    let routines =
        config.rules.iter().map(|rule| rule.label()).chain(config.code.map(|_| "stack_low"));
    let wanted = HOST_SYMBOLS.iter().chain(of_rules).copied().chain(routines).map(String::from);
    let tags = Tag::ALL.iter().filter(|&&tag| tag != Tag::Variable || config.style == Style::Graph);
    let tags = tags.map(|tag| format!("tag_{tag:?}").to_lowercase());
    if let Some(name) = wanted.chain(tags).find(|name| assembly.symbol(name).is_none()) {
        return Err(broken(format!("lacks the label `{name}`, which the host needs")));
    }
    let layout = Layout::from_symbols(|name| assembly.symbol(name)).ok_or_else(|| {
        let needs =
            "each rule and tag at a multiple of 4, and HEAP_START at 4k + 3, below HEAP_END";
        broken(format!("breaks the spec, which needs {needs}"))
    })?;
    if config.code.is_none()
        && let Some(label) = assembly.labels.iter().find(|it| looks_like_a_cell(assembly, it))
    {
        let why = "with a byte that is a multiple of 4, so it could be taken for a cell";
        return Err(broken(format!("starts `{}` {why}", label.name)));
    }
    let own_end = usize::from(layout.start()) + usize::from(CELL_BYTES * OWN_CELLS);
    match assembly.segments.last() {
        Some(last) if last.address <= layout.start() && last.end() == own_end => Ok(layout),
        _ => Err(broken("must end with the machine's own cells, at HEAP_START".into())),
    }
}

/// Whether `label` is an atom's routine whose first bytes could be read as a cell's rule or tag.
fn looks_like_a_cell(assembly: &Assembly, label: &Symbol) -> bool {
    let is_atom =
        label.name.starts_with("tag_") || Rule::ALL.iter().any(|it| it.label() == label.name);
    let byte_in =
        |it: &Segment| it.bytes.get(usize::from(label.value.checked_sub(it.address)?)).copied();
    is_atom && assembly.segments.iter().find_map(byte_in).is_some_and(|byte| byte % 4 == 0)
}
