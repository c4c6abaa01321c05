//! The assembly text that comes from the spec: constants, tables, and the plain rules that are
//! not written by hand. It holds no instructions: those are in the macros of `machine/plain.asm`.

use std::fmt::{Result, Write};

use zxski_core::{
    compile::Style,
    machine::printed_name,
    spec::{
        self, Body, Device, Fault, Part, Rule,
        steps::{self, Code},
    },
};

use crate::{
    code::{self, rows_of_bytes},
    devices,
    format::Target,
    runtime::Runtime,
};

/// The bit that ends a text.
const LAST_LETTER: u8 = 0x80;

/// What an image is to hold.
pub(crate) struct Config<'a> {
    pub target: Target,
    pub style: Style,
    pub is_prompt: bool,
    pub rules: Vec<Rule>,
    pub devices: Vec<Device>,
    /// The routines, if the program is compiled code.
    pub code: Option<&'a Code>,
    /// The names of the free variables.
    pub names: &'a [u8],
    /// What it says at each of [`Fault::ALL`].
    pub messages: Vec<&'static str>,
    pub loaded_cells: u16,
    pub max_cells: u16,
}

impl Config<'_> {
    /// The generated files, by name.
    pub(crate) fn files(&self, runtime: &Runtime) -> Vec<(&'static str, String)> {
        let file = |name, write: &dyn Fn(&mut String) -> Result| {
            let mut text = String::new();
            write(&mut text).expect("a string takes any text");
            (name, text)
        };
        vec![
            file("config.inc", &|out| self.constants(out)),
            file("tables.inc", &|out| self.tables(out)),
            file("names.inc", &|out| write!(out, "variable_names:\n{}", rows_of_bytes(self.names))),
            file("devices.inc", &|out| devices::routines(out, &self.devices)),
            file("plain.inc", &|out| self.plain_rules(out, runtime)),
            file("families.inc", &|out| {
                Runtime::families().try_for_each(|name| writeln!(out, "        include \"{name}\""))
            }),
        ]
    }

    fn constants(&self, out: &mut String) -> Result {
        let gives_truth = |rule: &&Rule| rule.is_arithmetic() && rule.needs().next().is_some();
        let is_continued =
            |rule: &&Rule| rule.is_arithmetic() && !rule.strictness()[0] && !rule.has_fallback();
        let continued = || self.rules.iter().filter(is_continued);
        let flags = [
            ("TARGET_16K", self.target == Target::Spectrum16),
            ("TARGET_48K", self.target == Target::Spectrum48),
            ("TARGET_128K", self.target == Target::Spectrum128),
            ("TARGET_NEXT", self.target == Target::Next),
            ("TARGET_CPM", self.target == Target::Cpm),
            ("PROMPT", self.is_prompt),
            ("COMPILED", self.code.is_some()),
            ("USE_SPLIT", self.code.is_some_and(code::splits)),
            // The printer of `graph` is that of `msk`, with a few changes.
            ("LANG_MSK", matches!(self.style, Style::Msk | Style::Graph)),
            ("LANG_GRAPH", self.style == Style::Graph),
            ("LANG_SKI", matches!(self.style, Style::Ski | Style::Lambda)),
            ("PRINTS_LAMBDAS", self.style == Style::Lambda),
            ("GIVES_TRUTH", self.rules.iter().any(|rule| gives_truth(&rule))),
            ("PASSES_TRUTH", continued().any(|rule| gives_truth(&rule))),
            ("PASSES_NUMBER", continued().any(|rule| !gives_truth(&rule))),
        ];
        let values = [
            ("CELL", spec::CELL_BYTES),
            ("TOP_CELL", spec::TOP),
            ("ROOTS_CELL", spec::ROOTS),
            ("SAVED_CELL", spec::SAVED),
            ("OWN_CELLS", spec::OWN_CELLS),
            ("RULES_NAMED", self.rules.len() as u16),
            ("RULE_CELLS", spec::RULE_CELLS),
            ("SPARE_CELLS", spec::SPARE_CELLS),
            ("MSK_MAX", spec::MSK_MAX),
            ("LAST_LETTER", LAST_LETTER.into()),
            ("NAMES_LENGTH", self.names.len() as u16),
            ("LOADED_CELLS", self.loaded_cells),
            ("MAX_CELLS", self.max_cells),
        ];
        for (name, value) in flags.map(|(name, flag)| (name, flag.into())).into_iter().chain(values)
        {
            writeln!(out, "{name} equ {value}")?;
        }
        if let Some(code) = self.code {
            writeln!(out, "ROOT_COUNT equ {}", code.roots)?;
            writeln!(out, "ROUTINES equ {}", code.routines.len())?;
            writeln!(out, "STRIDE equ {}\nSTRIDE_BITS equ {}", code.stride, code.stride.ilog2())?;
            writeln!(out, "PAGE equ {}\nPAGE_ROOM equ {}", steps::PAGE, steps::PAGE_ROOM)?;
            writeln!(out, "RUNTIME_STACK equ {}", steps::RUNTIME_STACK)?;
        }
        for rule in Rule::ALL {
            writeln!(out, "USE_{rule:?} equ {}", u8::from(self.rules.contains(rule)))?;
        }
        for (code, fault) in Fault::ALL.iter().enumerate() {
            writeln!(out, "FAULT_{fault:?} equ {code}")?;
        }
        devices::constants(out, &self.devices)
    }

    fn tables(&self, out: &mut String) -> Result {
        writeln!(out, "fault_messages:")?;
        self.messages.iter().try_for_each(|message| text(out, message))?;
        writeln!(out, "rule_names:")?;
        for &rule in self.rules.iter().filter(|_| self.style != Style::Text) {
            writeln!(out, "        dw {}", rule.label())?;
            text(out, printed_name(rule, self.style))?;
        }
        Ok(())
    }

    /// Each plain rule in use that has no routine in `runtime`.
    fn plain_rules(&self, out: &mut String, runtime: &Runtime) -> Result {
        let wanted = self.rules.iter().filter(|&&rule| !runtime.has_routine(rule));
        let mut arity = 0;
        for (rule, body) in wanted.filter_map(|&rule| Some((rule, rule.body()?))) {
            writeln!(out, "; {}\n        atom\n{}:", rule.equation(), rule.label())?;
            for step in steps(rule.arity(), &body) {
                writeln!(out, "        {step}")?;
            }
            arity = arity.max(rule.arity());
        }
        writeln!(out, "arguments: ds {}", 2 * arity)
    }
}

/// A text, ended as `put_text` wants it.
fn text(out: &mut String, text: &str) -> Result {
    let (start, last) = text.split_at(text.len() - 1);
    let start = if start.is_empty() { String::new() } else { format!("\"{start}\",") };
    writeln!(out, "        db {start}{}", last.as_bytes()[0] | LAST_LETTER)
}

/// The calls of the macros in `machine/plain.asm` that make up a rule's routine.
fn steps(arity: usize, body: &Body) -> Vec<String> {
    let (head, size) = (body.head(), body.size());
    let mut steps = vec![format!("copy_arguments {arity}")];
    let Some((&last, others)) = body.spine().split_last() else {
        steps.push(format!("give_argument {head}"));
        return steps;
    };
    steps.push(match last {
        Part::Argument(index) => format!("root_with_argument {index},{size}"),
        Part::Cell(index) => format!("root_with_cell {index},{size}"),
    });
    // From the highest word down. Nothing stands for the link to the cell above.
    let cells = body.cells().iter().map(|&[function, argument]| [Some(argument), Some(function)]);
    let spine = others.iter().rev().map(|&argument| [Some(argument), None]);
    steps.extend(cells.chain(spine).flatten().enumerate().map(|(written, part)| match part {
        Some(Part::Argument(index)) => format!("write_argument {index}"),
        Some(Part::Cell(index)) => format!("write_cell {index},{written}"),
        None => "write_link".into(),
    }));
    steps.push(format!("enter_argument {head}"));
    steps
}
