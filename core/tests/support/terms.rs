//! Random terms, and mutations of text, for the seeded tests.

use fastrand::Rng;

/// The number of rounds, times `ZXSKI_FUZZ`.
pub fn rounds(base: u64) -> u64 {
    base * std::env::var("ZXSKI_FUZZ").ok().and_then(|times| times.parse().ok()).unwrap_or(1)
}

/// The text of a term. Its bound variables share their names with each other and with `free`.
pub fn random(rng: &mut Rng, depth: u32, free: &[&str], bound: &[&str]) -> String {
    const CONSTANTS: [&str; 13] = ["S", "K", "I", "B", "C", "W", "T", "R", "+", "0", "1", "2", "7"];
    if depth == 0 || rng.u8(..7) == 0 {
        let pool = [&CONSTANTS[..], free, bound, bound][rng.usize(..4)];
        return (*rng.choice(pool).or(rng.choice(&CONSTANTS)).unwrap()).into();
    }
    if rng.u8(..3) == 0 {
        let name = rng.choice(["x", "y", "z", "x'"]).unwrap();
        let body = random(rng, depth - 1, free, &[bound, &[name]].concat());
        return format!("({name}->{body})");
    }
    format!("({} {})", random(rng, depth - 1, free, bound), random(rng, depth - 1, free, bound))
}

/// The text with a few pieces cut, copied, or replaced by one of `words`.
pub fn mutate(rng: &mut Rng, text: &str, words: &[&str]) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..4) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..8));
        let piece = match rng.u8(..5) {
            0 => String::new(),
            1 => text[start..end].repeat(2),
            2 => rng.char(..).into(),
            _ => (*rng.choice(words).unwrap()).into(),
        };
        text.replace_range(start..if rng.bool() { end } else { start }, &piece);
    }
    text
}
