//! The targets that have a spelling of their own.

use super::Target;
use crate::{
    Error, ErrorKind, Result,
    notation::stream::hex,
    term::{Combinator, Term, View},
};

/// The most bits of binary lambda calculus, in which a variable takes one for each lambda that it passes.
const MAX_DIGITS: usize = 60_000_000;

impl Target {
    /// A converted term as text, or `None` if this target is written as any other term is.
    /// It fails on what the target cannot write, such as a free variable in Jot.
    pub fn encode(self, term: &Term) -> Result<Option<String>> {
        use {Combinator::*, Target::*};
        let (language, apply) = match self {
            Msk => ("msk", '@'),
            Iota => ("Iota", '*'),
            Jot => ("Jot", '1'),
            Blc => return binary(term).map(Some),
            Blc8 => return Ok(Some(hex(&pack(&binary(term)?)))),
            Lazy => return lazy(term).map(Some),
            _ => return Ok(None),
        };
        let mut text = String::new();
        // Whether the last leaf was a name or a numeral, which a letter would run into.
        let mut open = false;
        for part in term.subterms() {
            match (self, part.view()) {
                (_, View::App(..)) => text.push(apply),
                (Iota, View::Combinator(I)) => text.push_str("*ii"),
                (Iota, View::Combinator(K)) => text.push_str("*i*i*ii"),
                (Iota, View::Combinator(S)) => text.push_str("*i*i*i*ii"),
                (Jot, View::Combinator(K)) => text.push_str("11100"),
                (Jot, View::Combinator(S)) => text.push_str("11111000"),
                (Msk, view) => {
                    text.push_str(if open { " " } else { "" });
                    match view {
                        View::Combinator(T) => text.push('J'),
                        View::Combinator(letter @ (S | K | I | B | C | F | Y)) => {
                            text.push_str(letter.name());
                        }
                        View::Numeral(value) => text.push_str(&format!("#{value}")),
                        View::Name(name, _) if part.is_prelude() => text.push_str(name),
                        View::Var(name) if matches!(name.as_bytes(), [b'a'..=b'z']) => {
                            text.push_str(name);
                        }
                        _ => return Err(unwritable(language, part)),
                    }
                }
                _ => return Err(unwritable(language, part)),
            }
            open = matches!(part.view(), View::Numeral(_) | View::Name(..));
        }
        Ok(Some(text))
    }
}

fn binary(term: &Term) -> Result<String> {
    let mut text = String::new();
    for part in term.subterms() {
        match part.view() {
            View::Lambda(..) => text.push_str("00"),
            View::App(..) => text.push_str("01"),
            View::Bound(index) => text.extend((0..=index).map(|_| '1').chain(['0'])),
            _ => return Err(unwritable("binary lambda calculus", part)),
        }
        if text.len() > MAX_DIGITS {
            let message = format!("the term takes more than {MAX_DIGITS} bits");
            return Err(Error::new(ErrorKind::Limit, message));
        }
    }
    Ok(text)
}

/// The bytes that hold `digits`. The last is filled with zeros.
fn pack(digits: &str) -> Vec<u8> {
    let byte = |digits: &[u8]| {
        digits.iter().fold(0, |byte, digit| byte << 1 | digit & 1) << (8 - digits.len())
    };
    digits.as_bytes().chunks(8).map(byte).collect()
}

fn lazy(term: &Term) -> Result<String> {
    use Combinator::{I, K, S};
    let is_foreign =
        |part: &&Term| !matches!(part.view(), View::App(..) | View::Combinator(S | K | I));
    match term.subterms().find(is_foreign) {
        Some(part) => Err(unwritable("Lazy K", part)),
        None => Ok(term.to_string()),
    }
}

fn unwritable(language: &str, part: &Term) -> Error {
    let what = match part.view() {
        View::Var(name) => format!("the free variable `{name}`"),
        View::Lambda(..) => "a lambda".into(),
        _ => format!("`{part}`"),
    };
    let help = match language {
        "msk" => "a free variable in msk is one lower-case letter",
        _ => "convert a closed term",
    };
    Error::new(ErrorKind::Name, format!("{language} cannot write {what}")).with_help(help)
}
