//! Errors and notes on standard error.
//!
//! The text is in colour only on a terminal, and holds no control code from the user's file. With
//! standard error closed, the status is all that is left to tell, so a failure to write is ignored.

use std::{
    io::{self, Write},
    process::ExitCode,
    sync::atomic::{AtomicBool, Ordering},
};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use zxski_driver::{Error, Note, NoteKind};

use crate::{
    failure::{Failure, how_to_apply},
    text::printable,
};

/// How many characters of a message are shown. It may quote a name of any length.
const MESSAGE_LENGTH: usize = 2000;

static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// Prints the failure, and gives its status.
pub fn report(failure: &Failure) -> ExitCode {
    if !failure.is_closed_pipe {
        _ = writeln!(anstream::stderr(), "{}", render(&failure.error, Renderer::styled()));
    }
    failure.status()
}

/// Leaves out the remarks on results from here on. Warnings are still printed.
pub fn be_quiet() {
    IS_QUIET.store(true, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    IS_QUIET.load(Ordering::Relaxed)
}

/// The note's message, with the way to apply its remedy. `lang_option` is what the user would type
/// to choose a notation.
pub fn advised(note: &Note, lang_option: &str) -> String {
    match note.remedy.and_then(|remedy| how_to_apply(remedy, lang_option)) {
        Some(advice) => format!("{}: {advice}", note.message),
        None => note.message.clone(),
    }
}

/// Prints each note on a line.
pub fn warn(notes: &[Note], lang_option: &str) {
    for note in notes {
        let level = match note.kind {
            NoteKind::Recognised | NoteKind::Unfinished if is_quiet() => continue,
            NoteKind::Warning => "warning",
            NoteKind::Fault => "error",
            _ => "note",
        };
        let place =
            note.place.as_ref().map(|at| format!("{}:{}:{}: ", at.file, at.line, at.column));
        let line = place.unwrap_or_default() + &advised(note, lang_option);
        _ = writeln!(io::stderr(), "{level}: {}", printable(&clip(&line)));
    }
}

fn render(error: &Error, renderer: Renderer) -> String {
    let mut group = Group::with_title(Level::ERROR.primary_title(printable(&clip(&error.message))));
    if let Some(place) = &error.place {
        let [before, marked, after] = place.excerpt.each_ref().map(|part| printable(part));
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        let origin =
            Origin::path(printable(&place.file)).line(place.line).char_column(place.column);
        let snippet = Snippet::source(before + &marked + &after).line_start(place.line);
        group = group.element(origin).element(snippet.annotation(mark));
    }
    let help = error.help.iter().map(|help| Level::HELP.message(printable(&clip(help))));
    let text = renderer.term_width(usize::from(u16::MAX)).render(&[group.elements(help)]);
    // The excerpt cannot give the true column, so the origin stands apart from it, and the
    // renderer heads the excerpt with a second, empty one. With no excerpt it leaves a margin.
    let blank = if error.place.is_some() { ":::" } else { "|" };
    let is_blank = |line| strip_str(line).to_string().trim() == blank;
    text.lines().filter(|&line| !is_blank(line)).collect::<Vec<_>>().join("\n")
}

/// A message too long to read, without its middle.
fn clip(message: &str) -> String {
    let (length, half) = (message.chars().count(), MESSAGE_LENGTH / 2);
    if length <= MESSAGE_LENGTH {
        return message.to_owned();
    }
    let (start, end) = (message.chars().take(half), message.chars().skip(length - half));
    start.chain(" ... ".chars()).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use zxski_driver::Source;

    use super::*;

    fn error(text: &str, span: Range<usize>) -> Error {
        let error = zxski_core::Error::new(zxski_core::ErrorKind::Syntax, "wrong");
        Source::new("a.ski", text).locate(error.at(span))
    }

    fn shown(error: &Error) -> String {
        render(error, Renderer::plain())
    }

    #[test]
    fn the_line_is_shown_with_a_mark_and_help() {
        let error = error("S\nλx.yy z\nK\n", 6..8).with_help("try this");
        let expected =
            "error: wrong\n --> a.ski:2:4\n  |\n2 | λx.yy z\n  |    ^^\n  |\n  = help: try this";
        assert_eq!(shown(&error), expected);
        let json = serde_json::json!({
            "message": "wrong", "kind": "syntax", "status": 1, "line": 2, "column": 4,
            "help": "try this",
            "place": {
                "file": "a.ski", "line": 2, "column": 4, "length": 2, "excerpt": ["λx.", "yy", " z"],
            },
        });
        assert_eq!(serde_json::json!(error), json);
    }

    #[test]
    fn the_end_of_the_text_is_after_its_last_word() {
        assert!(shown(&error("(S K\n\n", 6..6)).ends_with("a.ski:1:5\n  |\n1 | (S K\n  |     ^"));
    }

    #[test]
    fn a_huge_line_is_clipped_and_keeps_its_column() {
        let text = format!("{}?{}", "λ".repeat(1_000_000), "K".repeat(1_000_000));
        let report = shown(&error(&text, 2_000_000..text.len()));
        assert!(report.len() < 400 && report.contains("a.ski:1:1000001"), "{report}");
        let column = |c| report.lines().find_map(|line| line.chars().position(|x| x == c));
        assert_eq!(column('?'), column('^'));
        assert!(shown(&Error::fault(text)).chars().count() < MESSAGE_LENGTH + 20);
    }

    #[test]
    fn no_span_panics_and_no_control_code_gets_through() {
        let text = "\x1b[2J\tλ\u{9b}\r\n\n日本\x07 \u{202e}\n";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                let mut error = error(text, start..end).with_help(text);
                error.message = text.into();
                assert!(!shown(&error).contains(|c: char| c.is_control() && !"\t\n".contains(c)));
            }
        }
    }
}
