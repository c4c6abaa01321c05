//! The prompts, typed at in the emulator. `ZXSKI_FUZZ` multiplies the rounds of the seeded tests.

mod console;
mod msk;
mod properties;
mod random_keys;
mod roms;
mod session;
mod ski;

/// The seeds of a test that has `usual` rounds.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("ZXSKI_FUZZ").map_or(1, |times| times.parse().expect("a multiplier"))
}

/// One of the `characters`.
fn one_of(random: &mut fastrand::Rng, characters: &str) -> char {
    random.choice(characters.chars().collect::<Vec<_>>()).unwrap()
}
