//! The escapes in a line that is to be typed.

/// The characters that a line stands for. A backslash that starts no escape is itself.
pub(super) fn keystrokes(line: &str) -> String {
    let line = line.replace("\r\n", "\n");
    let (mut keys, mut rest) = (String::new(), line.as_str());
    while let Some(first) = rest.chars().next() {
        let hex = rest.strip_prefix("\\x").and_then(|digits| digits.get(..2));
        let code = hex.filter(|hex| !hex.starts_with('+')).map(|hex| u8::from_str_radix(hex, 16));
        let (key, length) = match (rest.as_bytes(), code) {
            (b"\\c", _) => return keys,
            (_, Some(Ok(code))) => (code.into(), 4),
            ([b'\\', b'n' | b'r', ..], _) => ('\n', 2),
            ([b'\\', b'b', ..], _) => ('\x08', 2),
            ([b'\\', b'\\', ..], _) => ('\\', 2),
            _ => (first, first.len_utf8()),
        };
        keys.push(key);
        rest = &rest[length..];
    }
    if !keys.ends_with('\n') {
        keys.push('\n');
    }
    keys
}

#[test]
fn escapes_become_keys_and_a_line_ends_in_one_enter() {
    for (line, keys) in [
        ("", "\n"),
        ("a←£", "a←£\n"),
        (r"a\nb\n", "a\nb\n"),
        ("a\r\n", "a\n"),
        (r"ab\b\x03\c", "ab\x08\x03"),
        (r"\x.x \\n \c. \x£\", "\\x.x \\n \\c. \\x£\\\n"),
    ] {
        assert_eq!(keystrokes(line), keys);
    }
}
