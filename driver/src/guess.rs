//! Telling that a text is in another notation than it is being read in.
//!
//! The notations overlap: nearly any words are a `ski` term, and nearly any letters a series of
//! `msk` terms. So a text must both bear the mark of the other notation and be well formed in it.

use zxski_core::{
    Result,
    compile::compile,
    notation::{Lang, lam, ski::Env, stream},
};

/// A longer text is not worth reading twice more.
const LONGEST: usize = 1 << 20;

/// Whether `text` is well formed in `lang`. Nothing is run.
pub fn check(text: &str, lang: Lang) -> Result<()> {
    match lang {
        Lang::Ski | Lang::Cl | Lang::Lc => Env::default().read(text, lang).map(drop),
        Lang::Lam => lam::parse(text).map(drop),
        Lang::Hs => zxski_haskell::check(text, Default::default()).map(drop),
        _ => compile(text, lang).map(drop),
    }
}

/// The notation that `text` seems to be in, if that is not `lang`.
pub fn other_than(lang: Lang, text: &str) -> Option<Lang> {
    let marked = (text.len() <= LONGEST).then(|| mark(text))?.filter(|&marked| marked != lang)?;
    let is_odd = match (marked, lang) {
        (_, Lang::Lc | Lang::Graph) => check(text, lang).is_err(),
        (Lang::Lam | Lang::Fun, _) | (Lang::Blc | Lang::Hs, Lang::Ski) => true,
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
        let is_haskell = ["main ::", "import ", "putStr", "print", "interact"]
            .iter()
            .any(|word| text.contains(word));
        Some(if is_haskell && check(text, Lang::Hs).is_ok() { Lang::Hs } else { Lang::Fun })
    } else if let Some(lang) = stream_mark(text).filter(|&lang| check(text, lang).is_ok()) {
        Some(lang)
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

/// The characters of a text that are neither white space nor in a comment, as Lazy K has them.
fn lazy_symbols(text: &str) -> impl Iterator<Item = char> {
    let code = text.lines().flat_map(|line| line.split('#').next());
    code.flat_map(str::chars).filter(|symbol| !symbol.is_whitespace())
}

/// `blc` for digits that start with 0, as no numeral does, and `lazy` for its other spellings.
fn stream_mark(text: &str) -> Option<Lang> {
    let is_digits = lazy_symbols(text).all(|symbol| matches!(symbol, '0' | '1'));
    match lazy_symbols(text).next()? {
        '0' if is_digits => Some(Lang::Blc),
        '1' if is_digits => Some(Lang::Lazy),
        _ => lazy_symbols(text).any(|symbol| matches!(symbol, '`' | '*')).then_some(Lang::Lazy),
    }
}

/// Whether `text` starts as a program in Unlambda does, and uses what Lazy K lacks of that. A term
/// that is quoted from prose has a backquote at each end.
pub fn is_unlambda(text: &str) -> bool {
    let is_refused = |error: zxski_core::Error| error.help() == stream::refusal("unlambda");
    lazy_symbols(text).next() == Some('`')
        && !text.trim_end().ends_with('`')
        && stream::term(text, Lang::Lazy).is_err_and(is_refused)
}

/// Whether the bytes of a file start with a closed term of `blc8`.
pub fn is_packed(bytes: &[u8]) -> bool {
    bytes.len() <= LONGEST && stream::term(&stream::hex(bytes), Lang::Blc8).is_ok()
}
