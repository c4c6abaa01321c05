//! Source text as people save it.
//!
//! [`decode`] is the one door through which bytes become text, so that no parser has to know about
//! editors, word processors or web pages. It works in three passes:
//!
//! 1. The encoding: UTF-8, UTF-16 with or without a byte-order mark, or UTF-32 with one. A byte
//!    that is not UTF-8 is read as Windows-1252, which lets a comment be in any legacy code page.
//! 2. The check: a file that is binary or empty is refused.
//! 3. The typography: line ends become `\n`, and odd spaces, curly quotes, dashes and arrows become
//!    what a keyboard types. Tabs and `λ` stay. So does the punctuation of a `"string"`, apart from
//!    its spaces and apostrophes.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind, Result};

/// What CP/M, DOS and tape tools fill the last block of a file with.
const PADDING: [char; 2] = ['\0', '\x1a'];

/// Turns the bytes of a file into text. The spans of later errors are positions in that text.
///
/// ```
/// let text = zxski_core::source::decode("\u{feff}x → x\r\n".as_bytes())?;
/// assert_eq!(text, "x -> x\n");
/// # Ok::<(), zxski_core::Error>(())
/// ```
///
/// # Errors
///
/// The bytes are binary data or broken Unicode, or hold nothing but white space.
pub fn decode(bytes: &[u8]) -> Result<String> {
    unless_blank(decode_or_blank(bytes)?)
}

/// As [`decode`], but only the ends of lines are changed, since every character may have a meaning.
pub(crate) fn decode_verbatim(bytes: &[u8]) -> Result<String> {
    unless_blank(
        text_of(bytes)?.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"),
    )
}

fn unless_blank(text: String) -> Result<String> {
    if text.trim().is_empty() {
        return Err(refusal("the file is empty"));
    }
    Ok(text)
}

/// As [`decode`], but the text may be blank.
pub(crate) fn decode_or_blank(bytes: &[u8]) -> Result<String> {
    text_of(bytes).map(|text| as_typed(&text))
}

fn text_of(bytes: &[u8]) -> Result<String> {
    let text = transcode(bytes)?;
    let text = text.trim_end_matches(PADDING);
    if is_binary(text) || (text.is_empty() && bytes.len() > 4) {
        return Err(refusal("the file holds binary data, not text"));
    }
    Ok(text.to_owned())
}

/// As [`decode`], for a file whose prose matters. If it is in a legacy code page, that is detected
/// as a browser would detect it, and its name is given with the text.
///
/// ```
/// let bytes = b"\xcf\xe5\xf0\xe2\xfb\xe9 \xf8\xe0\xe3";
/// let (text, code_page) = zxski_core::source::decode_prose(bytes)?;
/// assert_eq!((text.as_str(), code_page), ("Первый шаг", Some("windows-1251")));
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn decode_prose(bytes: &[u8]) -> Result<(String, Option<&'static str>)> {
    let (mut wide, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    let is_unicode = Encoding::for_bom(bytes).is_some() || bytes.contains(&0);
    if stray == 0 || is_unicode || wide > 2 * stray {
        return Ok((decode(bytes)?, None));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    Ok((decode(encoding.decode_without_bom_handling(bytes).0.as_bytes())?, Some(encoding.name())))
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

fn transcode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let broken = |name| {
        refusal(format!("the file starts as {name}, but is cut short or damaged"))
            .with_help("save it again, as UTF-8")
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes).ok_or(broken("UTF-32")),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes).ok_or(broken("UTF-32")),
        [0xFF, 0xFE, rest @ ..] => strictly(UTF_16LE, rest).ok_or(broken("UTF-16")),
        [0xFE, 0xFF, rest @ ..] => strictly(UTF_16BE, rest).ok_or(broken("UTF-16")),
        _ => Ok(unmarked_utf16(bytes).unwrap_or_else(|| utf8_or_legacy(bytes))),
    }
}

fn strictly<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Option<Cow<'_, str>> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

/// Every notation is mostly ASCII, whose high bytes are zeros that all fall on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let first_zero = bytes.iter().position(|&byte| byte == 0)?;
    if first_zero > 1 && bytes[first_zero..].iter().all(|&byte| byte == 0) {
        return None;
    }
    let (units, _) = bytes.as_chunks::<2>();
    let little = units.iter().filter(|unit| matches!(unit, [1..=0x7F, 0])).count();
    let big = units.iter().filter(|unit| matches!(unit, [0, 1..=0x7F])).count();
    if little.max(big) * 10 < units.len() || little.max(big) <= little.min(big) * 2 {
        return None;
    }
    strictly(if little > big { UTF_16LE } else { UTF_16BE }, bytes)
}

fn utf8_or_legacy(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let high: Vec<u8> = (0x80..=0xFF).collect();
    let legacy: Vec<char> = WINDOWS_1252.decode_without_bom_handling(&high).0.chars().collect();
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| legacy[usize::from(byte - 0x80)]));
    }
    text.into()
}

/// A few control codes are left for the parser, which can point at them.
fn is_binary(text: &str) -> bool {
    let is_code = |byte: &u8| matches!(byte, 1..=8 | 0x0E..=0x1A | 0x1C..=0x1F);
    let codes = text.bytes().filter(is_code).count();
    text.contains('\0') || (codes >= 4 && codes * 32 > text.len())
}

fn as_typed(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii() && !matches!(byte, 0x0B..=0x0D)) {
        return text.to_owned();
    }
    let mut typed = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(end) = rest.find(['\r', '\n']) {
        push_line(&rest[..end], &mut typed);
        typed.push('\n');
        rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
    }
    push_line(rest, &mut typed);
    typed
}

fn push_line(line: &str, typed: &mut String) {
    let mut string_end = 0;
    let mut strings_close = true;
    for (at, c) in line.char_indices() {
        let in_string = at < string_end;
        let is_character = typed.ends_with('\'');
        match c {
            '"' if strings_close && !in_string && !is_character => {
                match string_length(&line[at..]) {
                    Some(length) => string_end = at + length,
                    None => strings_close = false,
                }
                typed.push(c);
            }
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{ad}' => {}
            '‘' | '’' | '‚' | '‛' | '′' => typed.push('\''),
            '\t' => typed.push(c),
            '\u{2028}' | '\u{2029}' if !in_string => typed.push('\n'),
            _ if c.is_whitespace() => typed.push(' '),
            _ if in_string => typed.push(c),
            '“' | '”' | '„' | '‟' | '″' => typed.push('"'),
            '−' | '–' | '‐' | '‑' => typed.push('-'),
            _ if is_character => typed.push(c),
            '—' => typed.push_str("--"),
            '₀'..='₉' => {
                if !line[..at].ends_with(|before| matches!(before, '₀'..='₉')) {
                    typed.push('_');
                }
                typed.extend(char::from_digit(u32::from(c) - u32::from('₀'), 10));
            }
            '→' | '↦' | '⟶' | '⟼' | '⇒' | '⟹' => typed.push_str("->"),
            '𝜆' | '𝛌' | '𝝀' | '𝝺' | '𝞴' => typed.push('λ'),
            _ => typed.push(c),
        }
    }
}

/// The length of the string that `line` starts with, quotes included, if it closes on this line.
fn string_length(line: &str) -> Option<usize> {
    let mut bytes = line.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}
