//! Quotation marks around a whole text, which are no part of it.

/// The text without any quotation marks around the whole of it, as a term pasted from prose has:
/// up to the closing mark, and where it starts after the opening one. `apostrophes` count as such
/// marks where they have no meaning of their own.
pub(crate) fn unquoted(text: &str, apostrophes: bool) -> (&str, usize) {
    let pairs = [('“', '”'), ('„', '“'), ('"', '"'), ('`', '`'), ('‘', '’'), ('\'', '\'')];
    let (inner, start) = (text.trim(), text.len() - text.trim_start().len());
    let quoted = pairs[..if apostrophes { 6 } else { 4 }].iter().find_map(|&(open, close)| {
        let (quoted, at) =
            (inner.strip_prefix(open)?.strip_suffix(close)?, start + open.len_utf8());
        Some((&text[..at + quoted.len()], at))
    });
    quoted.unwrap_or((text, 0))
}
