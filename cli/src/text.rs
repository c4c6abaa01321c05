//! Text as a terminal should get it.

use std::{
    fmt,
    io::{self, IsTerminal},
};

/// Text that is safe to send to a terminal: each control code, bar tab and newline, as its picture.
pub fn printable(text: &str) -> String {
    let shown = |c| match c {
        '\t' | '\n' => c,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_terminal_code(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}

/// Whether `c` is one of the codes above the space that move a terminal's cursor or reorder its text.
pub fn is_terminal_code(c: char) -> bool {
    matches!(c, '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `1 step`, `2 steps`.
pub fn count(number: impl fmt::Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// Whether standard output is to be in colour.
pub fn has_colour() -> bool {
    let stdout = io::stdout();
    stdout.is_terminal() && anstream::AutoStream::choice(&stdout) != anstream::ColorChoice::Never
}
