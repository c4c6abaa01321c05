//! Telling that a text is in another notation than it is being read in.
//!
//! The notations overlap: nearly any words are a `ski` term, and nearly any letters a series of
//! `msk` terms. So a text must both bear the mark of the other notation and be well formed in it.

use zxski_core::{
    Result,
    compile::compile,
    notation::{Lang, lam, ski::Env},
};

/// A longer text is not worth reading twice more.
const LONGEST: usize = 1 << 20;

/// Whether `text` is well formed in `lang`. Nothing is run.
pub fn check(text: &str, lang: Lang) -> Result<()> {
    match lang {
        Lang::Ski | Lang::Cl | Lang::Lc => Env::default().read(text, lang).map(drop),
        Lang::Lam => lam::parse(text).map(drop),
        _ => compile(text, lang).map(drop),
    }
}

/// The notation that `text` seems to be in, if that is not `lang`.
pub fn other_than(lang: Lang, text: &str) -> Option<Lang> {
    let marked = (text.len() <= LONGEST).then(|| mark(text))?.filter(|&marked| marked != lang)?;
    let is_odd = match (marked, lang) {
        (Lang::Fun | Lang::Ski, Lang::Lc) => false,
        (Lang::Lam | Lang::Fun, _) => true,
        (Lang::Ski, Lang::Msk) if applies_without_a_sign(text) => true,
        _ => check(text, lang).is_err(),
    };
    (is_odd && check(text, marked).is_ok()).then_some(marked)
}

fn mark(text: &str) -> Option<Lang> {
    let defines_main =
        |line: &str| line.split([' ', '\t', '=']).next() == Some("main") && line.contains('=');
    if matches!(text.split_whitespace().next(), Some("app" | "lam")) {
        Some(Lang::Lam)
    } else if text.lines().any(defines_main) {
        Some(Lang::Fun)
    } else if text.contains(['@', '#']) {
        Some(Lang::Msk)
    } else {
        text.contains(['S', 'K', 'I', 'B', 'C', 'W', '>', '\\', 'λ', '$']).then_some(Lang::Ski)
    }
}

/// Whether the text starts as `S K K x` does, which `msk` reads as four terms.
fn applies_without_a_sign(text: &str) -> bool {
    let line = text.trim_start().split([';', '\n']).next().unwrap_or_default().trim_end();
    line.len() > 1 && line.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/')
}
