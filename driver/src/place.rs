//! A place in a text, with enough of its line to show it.

use serde::{Deserialize, Serialize};
use zxski_core::Span;

/// How many characters of a line are kept before the mark, under it, and in all.
const BEFORE_MARK: usize = 60;
const UNDER_MARK: usize = 40;
const LINE_WIDTH: usize = 110;

/// Where an error or a note points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// The name of the source.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// How many characters of that line are meant. It is 0 where something is missing.
    pub length: usize,
    /// The line in three parts: before the mark, under it, and after it. A long line is cut short
    /// with `...` at either end. It may hold control codes.
    pub excerpt: [String; 3],
}

impl Place {
    pub(crate) fn new(file: &str, text: &str, span: Span) -> Place {
        let mut start = text.floor_char_boundary(span.start);
        if text[start..].trim_start().is_empty() && span.is_empty() {
            // What is missing at the end is missing after the last word, not on a blank line.
            start = text.trim_end().len();
        }
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = text.ceil_char_boundary(start.saturating_add(span.len())).min(line_end);
        let (column, length) =
            (text[line_start..start].chars().count(), text[start..end].chars().count());

        let before = skip(&text[line_start..start], column.saturating_sub(BEFORE_MARK));
        let end = end - skip(&text[start..end], UNDER_MARK).len();
        let from = start - before.len();
        let to = line_end - skip(&text[from..line_end], LINE_WIDTH).len();
        let dots = |is_cut| if is_cut { "..." } else { "" };
        let excerpt = [
            format!("{}{before}", dots(from > line_start)),
            text[start..end].to_owned(),
            format!("{}{}", &text[end..to], dots(to < line_end)),
        ];
        let line = text[..line_start].bytes().filter(|&byte| byte == b'\n').count() + 1;
        Place { file: file.into(), line, column: column + 1, length, excerpt }
    }
}

/// What follows the first `count` characters.
fn skip(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or("", |(at, _)| &text[at..])
}
