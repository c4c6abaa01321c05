//! The lines of one routine. It knows how long each instruction is, so that a jump can be relative
//! wherever that reaches.

use std::fmt;

enum Line {
    /// A label that the whole image sees, a comment, or a macro that aligns what follows.
    Plain(String),
    Label(u32),
    Instruction(String),
    /// A jump to a label, on a condition or always, and whether it is relative.
    Jump(&'static str, u32, bool),
}

#[derive(Default)]
pub(super) struct Text(Vec<Line>);

/// The most bytes that aligning a routine takes.
const MOST_PADDING: usize = 11;

/// The length of an instruction, for those that the generator writes.
fn length(instruction: &str) -> usize {
    let (operation, operands) = instruction.split_once(' ').unwrap_or((instruction, ""));
    let (first, last) = operands.split_once(',').unwrap_or(("", operands));
    let is_pair = |it| matches!(it, "hl" | "de" | "bc" | "sp" | "af" | "af'");
    let is_byte =
        |it| matches!(it, "" | "a" | "b" | "c" | "d" | "e" | "h" | "l" | "(hl)" | "(de)" | "(bc)");
    match operation {
        "ret" => 1,
        "jr" | "bit" | "sra" | "srl" | "sla" | "rr" | "rl" => 2,
        "jp" | "call" => 3,
        "adc" | "sbc" if first == "hl" => 2,
        "ld" if is_pair(first) && last.starts_with('(') => 3 + usize::from(first != "hl"),
        "ld" if is_pair(last) => 3 + usize::from(last != "hl"),
        "ld" if is_pair(first) => 3,
        _ if is_pair(last) || is_byte(last) => 1,
        _ => 2,
    }
}

impl Line {
    fn bytes(&self) -> usize {
        match self {
            Line::Plain(_) | Line::Label(_) => 0,
            Line::Instruction(instruction) => length(instruction),
            Line::Jump(.., is_relative) => 3 - usize::from(*is_relative),
        }
    }
}

impl Text {
    pub fn plain(&mut self, line: String) {
        self.0.push(Line::Plain(line));
    }

    pub fn label(&mut self, label: u32) {
        self.0.push(Line::Label(label));
    }

    /// Adds instructions, which have ` / ` between them.
    pub fn add(&mut self, instructions: &str) {
        for instruction in instructions.split(" / ") {
            let undoes = |last: &mut Line| {
                instruction == "ex de,hl"
                    && matches!(last, Line::Instruction(last) if last == instruction)
            };
            if self.0.pop_if(undoes).is_none() {
                self.0.push(Line::Instruction(instruction.into()));
            }
        }
    }

    /// A jump on a `condition`, which may be empty.
    pub fn jump(&mut self, condition: &'static str, label: u32) {
        self.0.push(Line::Jump(condition, label, false));
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(Line::bytes).sum()
    }

    pub fn most_bytes(&self) -> usize {
        self.bytes() + MOST_PADDING
    }

    /// Makes relative each jump that can be. One that is always taken is slower so, and is left as it
    /// is if the routine `is_hurried`.
    pub fn shorten_jumps(&mut self, is_hurried: bool) {
        loop {
            let ends = self.0.iter().scan(0, |end, line| {
                *end += line.bytes() as isize;
                Some(*end)
            });
            let ends: Vec<isize> = ends.collect();
            let labels = self.0.iter().zip(&ends).filter_map(|(line, &end)| match *line {
                Line::Label(label) => Some((label, end)),
                _ => None,
            });
            let (labels, mut has_changed) =
                (labels.collect::<std::collections::HashMap<_, _>>(), false);
            for (line, end) in self.0.iter_mut().zip(ends) {
                if let Line::Jump(condition, to, is_relative @ false) = line
                    && (matches!(*condition, "z" | "nz" | "c" | "nc")
                        || condition.is_empty() && !is_hurried)
                    && (-128..=127).contains(&(labels[to] - end))
                {
                    (*is_relative, has_changed) = (true, true);
                }
            }
            if !has_changed {
                return;
            }
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|line| match *line {
            Line::Plain(ref line) => writeln!(out, "{line}"),
            Line::Label(label) => writeln!(out, "_l{label}:"),
            Line::Instruction(ref instruction) => writeln!(out, "        {instruction}"),
            Line::Jump(condition, to, is_relative) => {
                let (operation, comma) =
                    (["jp", "jr"][usize::from(is_relative)], !condition.is_empty());
                writeln!(
                    out,
                    "        {operation} {condition}{}_l{to}",
                    if comma { "," } else { "" }
                )
            }
        })
    }
}

/// The lines that assemble to `bytes`.
pub(crate) fn rows_of_bytes(bytes: &[u8]) -> String {
    let row = |row: &[u8]| row.iter().map(u8::to_string).collect::<Vec<_>>().join(",");
    bytes.chunks(16).map(|bytes| format!("        db {}\n", row(bytes))).collect()
}
