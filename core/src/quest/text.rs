//! A quest's prose: HTML in the file, plain text on a terminal, and harmless HTML on a page.

use std::fmt;

use html5gum::{DefaultEmitter, Token, Tokenizer};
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

enum Piece {
    Words(String),
    /// An element's name in lower case, and its `href`.
    Start(String, Option<String>),
    End(String),
}

/// The elements that have no end.
const EMPTY: [&str; 4] = ["br", "hr", "img", "wbr"];

/// The elements that only shape text, and so are kept for a page.
const HARMLESS: [&str; 27] = [
    "a",
    "b",
    "blockquote",
    "br",
    "code",
    "div",
    "em",
    "hr",
    "i",
    "kbd",
    "li",
    "ol",
    "p",
    "pre",
    "s",
    "span",
    "strong",
    "sub",
    "sup",
    "table",
    "tbody",
    "td",
    "th",
    "tr",
    "u",
    "ul",
    "var",
];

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

    /// The text and the tags, as a browser would take them. Scripts and styles are left out.
    fn pieces(&self) -> impl Iterator<Item = Piece> {
        let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut emitter = DefaultEmitter::default();
        emitter.naively_switch_states(true);
        let mut is_hidden = false;
        Tokenizer::new_with_emitter(self.html(), emitter).flatten().filter_map(move |token| {
            let was_hidden = std::mem::take(&mut is_hidden);
            match token {
                Token::StartTag(tag) => {
                    is_hidden = matches!(&tag.name[..], b"script" | b"style");
                    let link = tag.attributes.get(&b"href"[..]).map(|link| string(link));
                    Some(Piece::Start(string(&tag.name), link))
                }
                Token::EndTag(tag) => Some(Piece::End(string(&tag.name))),
                Token::String(words) if !was_hidden => Some(Piece::Words(string(&words))),
                _ => {
                    is_hidden = was_hidden;
                    None
                }
            }
        })
    }

    /// The text as HTML that is safe to put into a page. It has only elements that shape text,
    /// each of them closed, and no attribute but a link's `http`, `https` or `#` address.
    ///
    /// ```
    /// use zxski_core::quest::Text;
    ///
    /// let html = serde_json::json!("<p onclick=go()>x &lt; <b>y<script>go()</script>");
    /// assert_eq!(Text::try_from(html).unwrap().sanitised(), "<p>x &lt; <b>y</b></p>");
    /// ```
    pub fn sanitised(&self) -> String {
        let (mut html, mut open) = (String::new(), Vec::new());
        for piece in self.pieces() {
            match piece {
                Piece::Words(words) => html += &html_escape::encode_text(&words),
                Piece::Start(name, link) if HARMLESS.contains(&name.as_str()) => {
                    let is_web = |link: &String| {
                        ["https://", "http://", "#"].iter().any(|start| link.starts_with(start))
                    };
                    html += &match link.filter(|link| name == "a" && is_web(link)) {
                        Some(link) => {
                            let link = html_escape::encode_double_quoted_attribute(&link);
                            format!(
                                r#"<a href="{link}" target="_blank" rel="noopener noreferrer">"#
                            )
                        }
                        None => format!("<{name}>"),
                    };
                    open.extend((!EMPTY.contains(&name.as_str())).then_some(name));
                }
                Piece::End(name) => {
                    html.extend(open.pop_if(|last| *last == name).map(|name| format!("</{name}>")));
                }
                Piece::Start(..) => {}
            }
        }
        html.extend(open.iter().rev().map(|name| format!("</{name}>")));
        html
    }

    /// What is wrong with the nesting of the tags, if anything.
    pub(super) fn problem(&self) -> Option<String> {
        let mut open = Vec::new();
        for piece in self.pieces() {
            match piece {
                Piece::Start(name, _) | Piece::End(name) if EMPTY.contains(&name.as_str()) => {}
                Piece::Start(name, _) => open.push(name),
                Piece::End(name) if open.pop().as_ref() != Some(&name) => {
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
                Piece::Words(words) => ("", words.as_str()),
                Piece::Start(name, _) | Piece::End(name) => {
                    match (name.as_str(), matches!(piece, Piece::End(_))) {
                        ("p" | "div" | "pre" | "ul" | "ol" | "table" | "hr", _) => ("\n\n", ""),
                        ("li", false) => ("\n", "- "),
                        ("br" | "tr", _) => ("\n", ""),
                        ("td" | "th", _) => (" ", ""),
                        ("sup", false) => ("", "^"),
                        ("sub", false) => ("", "_"),
                        _ => continue,
                    }
                }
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
