//! Failures, their words and their exit statuses.
//!
//! A command gives back a [`Failure`], and this file alone turns it into text or JSON. The text is
//! in colour only on a terminal, shows at most a screen's width of the line at fault, and holds no
//! control code from the user's file.

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use zxski_core::{Error, ErrorKind, Span};

use crate::input::Source;

/// How a command ends: with a status of its own, or with a failure still to be reported.
pub type Outcome = Result<ExitCode, Failure>;

/// How many characters of a line are shown before the mark, under it, and in all.
const BEFORE_MARK: usize = 60;
const UNDER_MARK: usize = 40;
const LINE_WIDTH: usize = 110;
/// How many characters of a message are shown. It may quote a name of any length.
const MESSAGE_LENGTH: usize = 2000;

/// Why a command stopped early.
#[derive(Debug)]
pub struct Failure {
    status: u8,
    kind: &'static str,
    message: String,
    help: Vec<String>,
    place: Option<Box<Place>>,
}

/// Where a failure is, with the part of its line that is worth showing.
#[derive(Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    excerpt: String,
    mark: Span,
}

impl Failure {
    fn new(status: u8, kind: &'static str, message: impl Into<String>) -> Self {
        Failure { status, kind, message: message.into(), help: Vec::new(), place: None }
    }

    /// A fault in the input or the program: status 1.
    pub fn fault(message: impl Into<String>) -> Self {
        Failure::new(1, "fault", message)
    }

    /// Options that make no sense together: status 2.
    pub fn usage(message: impl Into<String>) -> Self {
        Failure::new(2, "usage", message)
    }

    /// A limit was reached: status 3.
    pub fn limit(message: impl Into<String>) -> Self {
        Failure::new(3, "limit", message)
    }

    /// An error that points into `source`.
    pub fn in_source(error: Error, source: &Source) -> Self {
        let place = error.span().map(|span| Box::new(Place::new(source, span)));
        let failure = Failure { place, ..error.into() };
        source.hint.iter().fold(failure, Failure::with_help)
    }

    /// The same failure, with one more line of advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// The same failure, with its message passed through `reword`.
    #[must_use]
    pub fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Failure { message: reword(&self.message), ..self }
    }

    /// Whether the reader of standard output has gone, which ends a command quietly.
    pub fn is_closed_pipe(&self) -> bool {
        self.status == 0
    }

    pub fn is_limit(&self) -> bool {
        self.status == 3
    }

    /// Whether standard input or output has failed, so that there is no going on.
    pub fn is_io(&self) -> bool {
        self.kind == "io"
    }

    /// The failure as the `error` field of a `--json` object.
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!({
            "message": self.message,
            "kind": self.kind,
            "status": self.status,
            "line": self.place.as_ref().map(|place| place.line),
            "column": self.place.as_ref().map(|place| place.column),
            "help": (!self.help.is_empty()).then(|| self.help.join("\n")),
        })
    }

    /// The exit status, for a failure that has been told in some other way.
    pub fn status(&self) -> ExitCode {
        ExitCode::from(self.status)
    }

    /// Prints the failure on standard error, and gives its status.
    pub fn report(&self) -> ExitCode {
        if !self.is_closed_pipe() {
            // With standard error closed, the status is all that is left to tell.
            _ = writeln!(anstream::stderr(), "{}", self.render(Renderer::styled()));
        }
        self.status()
    }

    fn render(&self, renderer: Renderer) -> String {
        let title = Level::ERROR.primary_title(printable(&clip(&self.message)));
        let mut group = Group::with_title(title);
        if let Some(place) = &self.place {
            let origin = Origin::path(printable(&place.file));
            let mark = AnnotationKind::Primary.span(place.mark.clone());
            group = group
                .element(origin.line(place.line).char_column(place.column))
                .element(Snippet::source(&place.excerpt).line_start(place.line).annotation(mark));
        }
        let help = self.help.iter().map(|help| Level::HELP.message(printable(&clip(help))));
        let text = renderer.term_width(usize::from(u16::MAX)).render(&[group.elements(help)]);
        // The excerpt cannot give the true column, so the origin stands apart from it, and the
        // renderer heads the excerpt with a second, empty one. With no excerpt it leaves a margin.
        let blank = if self.place.is_some() { ":::" } else { "|" };
        let is_blank = |line| strip_str(line).to_string().trim() == blank;
        text.lines().filter(|&line| !is_blank(line)).collect::<Vec<_>>().join("\n")
    }
}

impl Place {
    fn new(source: &Source, span: Span) -> Place {
        let text = &source.text;
        let mut start = text.floor_char_boundary(span.start);
        if text[start..].trim_start().is_empty() && span.is_empty() {
            // What is missing at the end is missing after the last word, not on a blank line.
            start = text.trim_end().len();
        }
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = text.ceil_char_boundary(start.saturating_add(span.len())).min(line_end);

        let column = text[line_start..start].chars().count();
        let before = skip(&text[line_start..start], column.saturating_sub(BEFORE_MARK));
        let end = end - skip(&text[start..end], UNDER_MARK).len();
        let from = start - before.len();
        let to = line_end - skip(&text[from..line_end], LINE_WIDTH).len();

        let mut excerpt = String::from(if from > line_start { "..." } else { "" });
        excerpt += &printable(before);
        let mark_start = excerpt.len();
        excerpt += &printable(&text[start..end]);
        let mark = mark_start..excerpt.len();
        excerpt += &printable(&text[end..to]);
        excerpt += if to < line_end { "..." } else { "" };

        let line = text[..line_start].bytes().filter(|&byte| byte == b'\n').count() + 1;
        Place { file: source.name.clone(), line, column: column + 1, excerpt, mark }
    }
}

/// What follows the first `count` characters.
fn skip(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or("", |(at, _)| &text[at..])
}

/// A message too long to read, without its middle.
fn clip(message: &str) -> String {
    match message.chars().count().checked_sub(MESSAGE_LENGTH) {
        None | Some(0) => message.to_owned(),
        Some(excess) => {
            let rest = skip(message, MESSAGE_LENGTH / 2);
            format!("{} ... {}", &message[..message.len() - rest.len()], skip(rest, excess))
        }
    }
}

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

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let words = error.to_string();
    words.split_once(" (os error").map_or(&*words, |(words, _)| words).to_owned()
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, kind) = match error.kind() {
            ErrorKind::Syntax | ErrorKind::Unfinished => (1, "syntax"),
            ErrorKind::Name => (1, "name"),
            ErrorKind::Runtime => (1, "runtime"),
            ErrorKind::Limit => (3, "limit"),
            ErrorKind::Interrupted => (130, "interrupted"),
            _ => (1, "fault"),
        };
        error
            .help()
            .into_iter()
            .fold(Failure::new(status, kind, error.to_string()), Self::with_help)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let status = u8::from(error.kind() != io::ErrorKind::BrokenPipe);
        Failure::new(status, "io", reason(&error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(text: &str, span: Span) -> Failure {
        let source = Source { name: "a.ski".into(), text: text.into(), hint: None };
        Failure::in_source(Error::new(ErrorKind::Syntax, "wrong").at(span), &source)
    }

    fn shown(failure: &Failure) -> String {
        failure.render(Renderer::plain())
    }

    #[test]
    fn the_line_is_shown_with_a_mark_and_help() {
        let failure = failure("S\nλx.yy z\nK\n", 6..8).with_help("try this");
        let expected =
            "error: wrong\n --> a.ski:2:4\n  |\n2 | λx.yy z\n  |    ^^\n  |\n  = help: try this";
        assert_eq!(shown(&failure), expected);
        let json = serde_json::json!({
            "message": "wrong", "kind": "syntax", "status": 1, "line": 2, "column": 4,
            "help": "try this",
        });
        assert_eq!(failure.to_json(), json);
    }

    #[test]
    fn the_end_of_the_text_is_after_its_last_word() {
        assert!(shown(&failure("(S K\n\n", 6..6)).ends_with("a.ski:1:5\n  |\n1 | (S K\n  |     ^"));
    }

    #[test]
    fn a_huge_line_is_clipped_and_keeps_its_column() {
        let text = format!("{}?{}", "λ".repeat(1_000_000), "K".repeat(1_000_000));
        let report = shown(&failure(&text, 2_000_000..text.len()));
        assert!(report.len() < 400 && report.contains("a.ski:1:1000001"), "{report}");
        let column = |c| report.lines().find_map(|line| line.chars().position(|x| x == c));
        assert_eq!(column('?'), column('^'));
        assert!(shown(&Failure::fault(text)).chars().count() < MESSAGE_LENGTH + 20);
    }

    #[test]
    fn no_span_panics_and_no_control_code_gets_through() {
        let text = "\x1b[2J\tλ\u{9b}\r\n\n日本\x07 \u{202e}\n";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                let failure = failure(text, start..end).reworded(|_| text.into()).with_help(text);
                assert!(!shown(&failure).contains(|c: char| c.is_control() && !"\t\n".contains(c)));
            }
        }
    }

    #[test]
    fn each_cause_has_its_status() {
        let of = |kind| Failure::from(Error::new(kind, "")).status;
        assert_eq!(
            [ErrorKind::Name, ErrorKind::Limit, ErrorKind::Interrupted].map(of),
            [1, 3, 130]
        );
        let of = |kind| Failure::from(io::Error::from(kind)).status;
        assert_eq!([io::ErrorKind::BrokenPipe, io::ErrorKind::StorageFull].map(of), [0, 1]);
    }
}
