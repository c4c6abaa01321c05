//! Files as people save them give the same text as a clean one.

use zxski_core::source::decode;

const CLEAN: &str = "swap = λx.y->y x;\n\tswap 'a \"b\" -1\n";

fn text(saved: impl AsRef<[u8]>) -> String {
    decode(saved.as_ref()).unwrap()
}

fn refusal(saved: &[u8]) -> String {
    decode(saved).unwrap_err().to_string()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_clean_text() {
    for clean in [CLEAN, "I", "S K", "// 日本語のとても長いコメント\nI"] {
        for line_end in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{feff}"] {
                let saved = format!("{mark}{}", clean.replace('\n', line_end));
                assert_eq!(text(&saved), clean);
                assert_eq!(text(utf16(&saved, u16::to_le_bytes)), clean);
                assert_eq!(text(utf16(&saved, u16::to_be_bytes)), clean);
            }
        }
        for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            let saved = format!("\u{feff}{clean}");
            assert_eq!(
                text(saved.chars().flat_map(|c| bytes(c.into())).collect::<Vec<_>>()),
                clean
            );
        }
    }
}

#[test]
fn pasted_typography_becomes_what_a_keyboard_types() {
    assert_eq!(text("swap\u{a0}= 𝜆x.y→y\u{200b} x;\u{2028}\tswap\u{202f}‘a “b” −1\n"), CLEAN);
    assert_eq!(text("x↦x — note"), "x->x -- note");
    assert_eq!(text("\"mixed” '→ '\" ’c"), "\"mixed” '→ '\" 'c");
    assert_eq!(text("\"half”"), "\"half\"");
}

#[test]
fn a_string_keeps_its_punctuation() {
    let json = r#"{"intro": "a \"b\" “c” → d — e"}"#;
    assert_eq!(text(json), json);
    assert_eq!(text("{“a”: \"“b”\", “c”: 1}"), "{\"a\": \"“b”\", \"c\": 1}");
}

#[test]
fn a_legacy_code_page_is_read_beside_utf8() {
    assert_eq!(text(b"\xce\xbbx.x\xa0\x91a // caf\xe9\x85\n"), "λx.x 'a // café…\n");
    assert!(text(b"; \x8f\xe0\xa8\xa2\xa5\xe2 \x81\x8d\n@Ix").ends_with("\n@Ix"));
}

#[test]
fn padding_at_the_end_is_dropped() {
    assert_eq!(text(b"@Ix\r\n\x1a\x1a\x1a\x1a\x1a"), "@Ix\n");
    assert_eq!(text(b"@Ix\0"), "@Ix");
}

#[test]
fn empty_binary_and_damaged_files_say_so() {
    for empty in [&b""[..], b" \r\n\t", b"\xef\xbb\xbf", b"\xff\xfe", b"\xff\xfe\n\0"] {
        assert_eq!(refusal(empty), "the file is empty");
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..4096).map(|_| rng.u8(1..)).collect();
    for binary in
        [&noise, &b"\x13\0\0\0loader    \x20\0"[..], b"\x89PNG\r\n\x1a\n\0\0\0\rI", &[0; 99]]
    {
        assert_eq!(refusal(binary), "the file holds binary data, not text");
    }
    assert!(refusal(b"\xff\xfeS\0K").contains("UTF-16"));
}

#[test]
fn mutated_files_give_clean_text_or_an_error() {
    let times: u64 = std::env::var("ZXSKI_FUZZ").map_or(1, |n| n.parse().expect("a multiplier"));
    let marked = format!("\u{feff}{CLEAN}“→”\r\n");
    let seeds =
        [utf16(CLEAN, u16::to_be_bytes), utf16(&marked, u16::to_le_bytes), marked.into_bytes()];
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..20_000 * times {
        let mut bytes = seeds[rng.usize(..seeds.len())].clone();
        for _ in 0..rng.usize(1..6) {
            let at = rng.usize(..bytes.len());
            match rng.u8(..3) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes.insert(at, b"\0\r\"\\'\xff\xd8"[rng.usize(..7)]),
                _ => _ = bytes.remove(at),
            }
        }
        if let Ok(text) = decode(&bytes) {
            assert!(!text.contains(['\0', '\r', '\u{feff}', '\u{a0}']), "{bytes:?}");
            assert!(!text.trim().is_empty(), "{bytes:?}");
        }
    }
}
