//! A quest's prose: HTML in the file, and plain text on a terminal.

use std::fmt;

use serde::Deserialize;
use serde_json::Value;

/// Some HTML from a quest file. `Display` gives it as plain text with no control codes, and a
/// blank line between paragraphs.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(try_from = "Value")]
pub struct Text(Option<String>);

impl TryFrom<Value> for Text {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Text, Self::Error> {
        let piece = |value: &Value| match value {
            Value::String(text) => Ok(text.clone()),
            Value::Number(number) => Ok(number.to_string()),
            Value::Null => Ok(String::new()),
            _ => Err("expected text, or a list of lines of text"),
        };
        let pieces = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
        Ok(Text(Some(pieces.iter().map(piece).collect::<Result<Vec<_>, _>>()?.join(" "))))
    }
}

enum Piece<'a> {
    Words(&'a str),
    /// An element's name in lower case, and whether this is its end.
    Tag(String, bool),
}

impl Text {
    /// The text as the file has it.
    pub fn html(&self) -> &str {
        self.0.as_deref().unwrap_or_default()
    }

    /// Whether the file has no text here.
    pub fn is_empty(&self) -> bool {
        self.html().trim().is_empty()
    }

    /// Whether the file lacks even the field.
    pub(super) fn is_missing(&self) -> bool {
        self.0.is_none()
    }

    /// A `<` that starts no tag is a character like any other.
    fn pieces(&self) -> Vec<Piece<'_>> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (at, _) in self.html().match_indices('<') {
            let rest = &self.html()[at + 1..];
            let Some(end) = rest.find(['<', '>']).filter(|&end| rest[end..].starts_with('>'))
            else {
                continue;
            };
            let inside = rest[..end].strip_prefix('/').unwrap_or(&rest[..end]);
            let name = inside.split([' ', '\t', '\n', '/']).next().unwrap_or_default();
            if name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric())
            {
                pieces.push(Piece::Words(&self.html()[start..at]));
                pieces.push(Piece::Tag(name.to_ascii_lowercase(), rest.starts_with('/')));
                start = at + end + 2;
            }
        }
        pieces.push(Piece::Words(&self.html()[start..]));
        pieces
    }

    /// What is wrong with the nesting of the tags, if anything.
    pub(super) fn problem(&self) -> Option<String> {
        let mut open = Vec::new();
        for piece in self.pieces() {
            match piece {
                Piece::Tag(name, _) if ["br", "hr", "img", "wbr"].contains(&name.as_str()) => {}
                Piece::Tag(name, false) => open.push(name),
                Piece::Tag(name, true) if open.pop().as_ref() != Some(&name) => {
                    return Some(format!("`</{name}>` does not close the last open element"));
                }
                _ => {}
            }
        }
        open.pop().map(|name| format!("`<{name}>` is never closed"))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        // The white space that is owed before the next visible character.
        let mut gap = "";
        for piece in self.pieces() {
            let (wider, words) = match &piece {
                Piece::Words(words) => ("", html_escape::decode_html_entities(words)),
                Piece::Tag(name, end) => match (name.as_str(), end) {
                    ("p" | "div" | "pre" | "ul" | "ol" | "table" | "hr", _) => ("\n\n", "".into()),
                    ("li", false) => ("\n", "- ".into()),
                    ("br" | "tr", _) => ("\n", "".into()),
                    ("td" | "th", _) => (" ", "".into()),
                    ("sup", false) => ("", "^".into()),
                    ("sub", false) => ("", "_".into()),
                    _ => continue,
                },
            };
            gap = widest(gap, wider);
            for c in words.chars() {
                if c.is_whitespace() {
                    gap = widest(gap, " ");
                } else if !is_code(c) {
                    text.push_str(if text.is_empty() { "" } else { gap });
                    text.push(c);
                    gap = "";
                }
            }
        }
        f.pad(&text)
    }
}

fn widest(a: &'static str, b: &'static str) -> &'static str {
    std::cmp::max_by_key(a, b, |gap| (gap.len(), *gap != " "))
}

/// Whether a terminal would obey the character rather than show it.
fn is_code(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
