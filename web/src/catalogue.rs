//! The lists that fill the page's menus and its help.

use serde_json::{Value, json};
use zxski_core::{
    notation::ski::Env,
    term::{Term, View, prelude},
    workbench::Target as Basis,
};
use zxski_driver::{
    ENCODINGS, Format, Lang, TARGETS, Target,
    stepper::equation,
    workbench::{ALGORITHMS, CONVERSIONS, ConvertTo},
};
use zxski_z80_target::format::Format as ImageFormat;

/// Whether a text in this notation is compiled, and is no term.
#[cfg_attr(not(feature = "full"), allow(dead_code))]
pub fn is_program(lang: Lang) -> bool {
    use Lang::*;
    !matches!(lang, Ski | Cl | Lc | Msk | Blc | Blc8 | Lazy)
}

/// Whether a conversion removes lambdas, and so has a choice of algorithm.
pub fn abstracts(to: ConvertTo) -> bool {
    use Basis::*;
    matches!(to, ConvertTo::Term(Ski | Sk | Skibc | Bckw | Msk | Iota | Jot | Lazy))
}

/// The extensions of the files that can be built for a machine. The first is the usual one.
pub fn formats(target: Target) -> Vec<String> {
    let suits = |name: &String| ImageFormat::of_path(format!("x.{name}").as_ref(), target).is_ok();
    let names = ImageFormat::ALL.iter().map(|format| format.to_string().split_off(1));
    let mut names: Vec<String> = names.filter(suits).collect();
    names.sort_by_key(|name| !matches!(&**name, "nex" | "com"));
    names
}

pub fn catalogue() -> Value {
    fn list<T>(items: impl IntoIterator<Item = T>, row: impl FnMut(T) -> Value) -> Value {
        items.into_iter().map(row).collect()
    }
    let built_in = ('A'..='Z').chain(['+']).filter_map(|name| {
        let term = Env::default().parse(&name.to_string(), Lang::Ski).ok()?;
        matches!(term.view(), View::Combinator(_)).then_some(term)
    });
    let meaning = |name: &Term| match name.view() {
        View::Name(_, body) => body.display(Format::Lambda).to_string(),
        _ => String::new(),
    };
    let prelude = prelude::names().filter_map(|name| prelude::get(name).ok());
    json!({
        "notations": list(Lang::ALL, |lang| lang.name().into()),
        "encodings": list(ENCODINGS, |row| row.0.into()),
        "targets": list(TARGETS, |&target| json!({ "name": target.name(), "formats": formats(target) })),
        "conversions": list(CONVERSIONS, |row| json!({ "name": row.0, "abstracts": abstracts(row.1) })),
        "algorithms": list(ALGORITHMS, |row| row.0.into()),
        "combinators": list(built_in, |it| json!({ "name": it.to_string(), "term": equation(&it) })),
        "prelude": list(prelude, |it| json!({ "name": it.to_string(), "term": meaning(&it) })),
    })
}
