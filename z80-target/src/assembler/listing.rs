//! The source as text again: a listing, or one flat file.

use std::fmt::Write;

use super::{
    keyword::Directive,
    lexer::{Kind, Token},
    source::Source,
};

const BYTES_IN_A_ROW: usize = 4;

/// A line's text, with each token for which `change` has something in its place.
pub(super) fn rewrite(
    source: &Source,
    line: usize,
    change: impl Fn(&Token) -> Option<String>,
) -> String {
    let text = source.lines[line].text;
    let (mut result, mut copied) = (String::new(), 0);
    for token in source.tokens(line) {
        if let Some(replacement) = change(token) {
            let start = token.place.offset as usize;
            result += &text[copied..start];
            result += &replacement;
            copied = start + token.text.len();
        }
    }
    result + &text[copied..]
}

/// Adds a line to a listing. One that comes from a macro or a `rept` is marked `+`.
pub(super) fn list(listing: &mut String, address: usize, bytes: &[u8], text: &str, expanded: bool) {
    let mut text = format!("{} {text}", if expanded { '+' } else { ' ' });
    // A long run of one byte is shown by its first row.
    let uniform = bytes.len() > 2 * BYTES_IN_A_ROW && bytes.iter().all(|byte| *byte == bytes[0]);
    let rows = if uniform { 1 } else { bytes.len().div_ceil(BYTES_IN_A_ROW).max(1) };
    for offset in (0..rows).map(|row| row * BYTES_IN_A_ROW) {
        let shown = bytes[offset..].iter().take(BYTES_IN_A_ROW);
        let hex: String = shown.map(|byte| format!("{byte:02X} ")).collect();
        let row =
            format!("{:04X}  {hex:12}{}", (address + offset) & 0xFFFF, std::mem::take(&mut text));
        let _ = writeln!(listing, "{}", row.trim_end());
    }
}

pub(super) fn flatten(source: &Source) -> String {
    let respell = |token: &Token| match token.kind {
        Kind::Directive(Directive::Include) => Some(format!("; {}", token.text)),
        Kind::Directive(Directive::Ifdef) => Some("if defined".into()),
        Kind::Directive(Directive::Ifndef) => Some("if ! defined".into()),
        Kind::Number(value) if token.text.to_ascii_lowercase().starts_with("0b") => {
            Some(format!("{value:#X}"))
        }
        _ => None,
    };
    (0..source.lines.len()).map(|line| rewrite(source, line, respell) + "\n").collect()
}
