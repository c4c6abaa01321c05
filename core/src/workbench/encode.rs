//! The targets that have a spelling of their own. All three put a mark before each application.

use super::Target;
use crate::{
    Error, ErrorKind, Result,
    term::{Combinator, Term, View},
};

impl Target {
    /// A converted term as text, or `None` if this target is written as any other term is.
    /// It fails on what the target cannot write, such as a free variable in Jot.
    pub fn encode(self, term: &Term) -> Result<Option<String>> {
        use {Combinator::*, Target::*};
        let (language, apply) = match self {
            Msk => ("msk", '@'),
            Iota => ("Iota", '*'),
            Jot => ("Jot", '1'),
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
