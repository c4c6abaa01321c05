//! The assembly text that comes from the spec: constants, tables, and the plain rules that are
//! not written by hand.

use std::fmt::{Result, Write};

use zxski_core::{
    compile::Style,
    machine::printed_name,
    spec::{self, Body, Fault, Part, Rule},
};

use crate::format::Target;

/// The bit that ends a text.
const LAST_LETTER: u8 = 0x80;

/// What an image is to hold.
pub(crate) struct Config<'a> {
    pub target: Target,
    pub style: Style,
    pub is_prompt: bool,
    pub rules: Vec<Rule>,
    /// The names of the free variables.
    pub names: &'a [u8],
    pub loaded_cells: u16,
    pub max_cells: u16,
}

impl Config<'_> {
    /// `config.inc`
    pub(crate) fn constants(&self, out: &mut String) -> Result {
        let flags = [
            ("TARGET_16K", self.target == Target::Spectrum16),
            ("TARGET_48K", self.target == Target::Spectrum48),
            ("TARGET_NEXT", self.target == Target::Next),
            ("TARGET_CPM", self.target == Target::Cpm),
            ("PROMPT", self.is_prompt),
            ("LANG_MSK", self.style == Style::Msk),
            ("LANG_SKI", self.style == Style::Ski),
        ];
        let values = [
            ("TOP_CELL", spec::TOP),
            ("ROOTS_CELL", spec::ROOTS),
            ("SAVED_CELL", spec::SAVED),
            ("OWN_CELLS", spec::OWN_CELLS),
            ("RULES_NAMED", self.rules.len() as u16),
            ("RULE_CELLS", spec::RULE_CELLS),
            ("SPARE_CELLS", spec::SPARE_CELLS),
            ("MSK_MAX", spec::MSK_MAX),
            ("LAST_LETTER", LAST_LETTER.into()),
            ("LOADED_CELLS", self.loaded_cells),
            ("MAX_CELLS", self.max_cells),
        ];
        for (name, value) in flags.map(|(name, flag)| (name, flag.into())).into_iter().chain(values)
        {
            writeln!(out, "{name} equ {value}")?;
        }
        for rule in Rule::ALL {
            writeln!(out, "USE_{rule:?} equ {}", u8::from(self.rules.contains(rule)))?;
        }
        for (code, fault) in Fault::ALL.iter().enumerate() {
            writeln!(out, "FAULT_{fault:?} equ {code}")?;
        }
        Ok(())
    }

    /// `tables.inc`
    pub(crate) fn tables(&self, out: &mut String) -> Result {
        writeln!(out, "fault_messages:")?;
        Fault::ALL.iter().try_for_each(|fault| text(out, fault.message()))?;
        writeln!(out, "rule_names:")?;
        for &rule in self.rules.iter().filter(|_| self.style != Style::Text) {
            writeln!(out, "        dw rule_{rule:?}")?;
            text(out, printed_name(rule, self.style))?;
        }
        write!(out, "variable_names:\n{}", rows_of_bytes(self.names))
    }

    /// `plain.inc`: each plain rule in use that has no routine in `by_hand`.
    pub(crate) fn plain_rules(&self, out: &mut String, by_hand: &str) -> Result {
        let wanted = self.rules.iter().filter(|rule| !by_hand.contains(&format!("rule_{rule:?}:")));
        let mut arity = 0;
        for (rule, body) in wanted.filter_map(|&rule| Some((rule, rule.body()?))) {
            writeln!(out, "; {}\n        atom\nrule_{rule:?}:", rule.equation())?;
            for line in instructions(rule.arity(), &body) {
                writeln!(out, "        {line}")?;
            }
            arity = arity.max(rule.arity());
        }
        writeln!(out, "arguments: ds {}", 2 * arity)
    }
}

/// The lines that assemble to `bytes`.
pub(crate) fn rows_of_bytes(bytes: &[u8]) -> String {
    let row = |row: &[u8]| row.iter().map(u8::to_string).collect::<Vec<_>>().join(",");
    bytes.chunks(16).map(|bytes| format!("        db {}\n", row(bytes))).collect()
}

/// A text, ended as `put_text` wants it.
fn text(out: &mut String, text: &str) -> Result {
    let (start, last) = text.split_at(text.len() - 1);
    let start = if start.is_empty() { String::new() } else { format!("\"{start}\",") };
    writeln!(out, "        db {start}{}", last.as_bytes()[0] | LAST_LETTER)
}

/// A routine that copies the arguments to `arguments`, and then writes `body`.
fn instructions(arity: usize, body: &Body) -> Vec<String> {
    let mut code = Vec::new();
    let mut add = |lines: &str| code.extend(lines.split(" : ").map(String::from));
    let argument = |index: usize| format!("(arguments + {})", 2 * index);
    for index in 0..arity {
        if index > 0 {
            add("two_arguments : turn_back : ex de,hl : pop bc");
        }
        add(&format!("pop bc : ld {},bc", argument(index)));
    }
    let head = format!("ld bc,{}", argument(body.head()));
    let Some((&last, others)) = body.spine().split_last() else {
        add(&format!("{head} : jp project"));
        return code;
    };

    // The root comes first, while SP is at its end. HL' climbs past the new cells on the way.
    let below = match last {
        Part::Argument(index) => {
            add(&format!("ld bc,{} : push bc : exx", argument(index)));
            0
        }
        Part::Cell(index) => {
            let below = body.size() - 1 - index;
            add(&format!("exx{} : push hl", " : add hl,de".repeat(below)));
            below
        }
    };
    add(&format!("exx : push de : ex de,hl : exx{}", " : add hl,de".repeat(body.size() - below)));
    add("ld sp,hl : exx");
    let mut pushed = 0;
    let mut push = |part: Option<Part>| {
        pushed += 2;
        match part {
            Some(Part::Argument(index)) => format!("ld hl,{} : push hl", argument(index)),
            Some(Part::Cell(index)) => {
                format!("from_sp {} : push hl", pushed - 2 - 4 * (index + 1))
            }
            None => "push de : from_sp 0 : ex de,hl".into(),
        }
    };
    let cells = body.cells().iter().map(|&[function, argument]| [Some(argument), Some(function)]);
    let spine = others.iter().rev().map(|&argument| [Some(argument), None]);
    cells.chain(spine).flatten().for_each(|part| add(&push(part)));
    add(&format!("ld hl,{} : jp rule_done", argument(body.head())));
    code
}
