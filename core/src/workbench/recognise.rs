//! What a result is known as: a numeral, a truth value, a combinator or a defined name.

use crate::{
    Note, NoteKind,
    note::quoted,
    term::{
        Combinator, Limits, Term, View,
        normal::{Form, Prober},
    },
};

/// The steps for finding what a result does, besides a few for each of its symbols.
const STEPS: u64 = 300_000;

/// The most definitions that are tried, the latest first, and the limits for each.
const DEFINITIONS: usize = 1000;
const DEFINITION_LIMITS: Limits = Limits { steps: 2000, size: 10_000 };

/// The most names in one note.
const SHOWN: usize = 6;

/// Everything with the same normal form as `result`: its numeral, `true` or `false`, the
/// `definitions` that have it, and failing those a built-in combinator. What `result` is already
/// written as is left out.
///
/// ```
/// use zxski_core::{notation::{Lang, ski::Env}, workbench::recognise};
///
/// let script = Env::default().script("NO = λa b. b; K I", Some(Lang::Lc))?;
/// assert_eq!(recognise(&script.terms[0], &script.definitions), ["0", "false", "NO"]);
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn recognise(result: &Term, definitions: &[Term]) -> Vec<String> {
    if matches!(result.spine().0.view(), View::Var(_)) || matches!(result.view(), View::Numeral(_))
    {
        return Vec::new();
    }
    let size = result.size();
    let mut prober =
        Prober::new(Limits { steps: STEPS + 4 * size as u64, size: 2 * size + 400_000 });
    prober.machine.most_copied = Some(10 * STEPS + 10 * size as u64);
    let Ok(form) = prober.form(result) else { return Vec::new() };
    prober.machine.limits = DEFINITION_LIMITS;
    prober.machine.most_copied = Some(100_000);
    let mut is = |term: &Term| prober.form(term).is_ok_and(|other: Form| other == form);

    let mut names: Vec<String> = form.numeral().iter().map(u64::to_string).collect();
    for (truth, combinator) in [("true", Combinator::K), ("false", Combinator::F)] {
        names.extend(is(&combinator.into()).then(|| truth.into()));
    }
    let is_small =
        |name: &&Term| name.opened().is_some_and(|it| it.size() <= DEFINITION_LIMITS.size);
    let latest = &definitions[definitions.len().saturating_sub(DEFINITIONS)..];
    for name in latest.iter().filter(is_small).filter(|name| is(name)).filter_map(Term::name) {
        names.extend((!names.iter().any(|known| known == name)).then(|| name.into()));
    }
    if names.is_empty() {
        use Combinator::*;
        let is_taken = |name| definitions.iter().any(|defined| defined.name() == Some(name));
        let known = [S, I, B, C, W].into_iter().find(|&known| is(&known.into()));
        names.extend(known.map(Combinator::name).filter(|&name| !is_taken(name)).map(String::from));
    }
    names.retain(|name| Some(name.as_str()) != result.name());
    names
}

/// A note of what [`recognise`] finds, if it finds anything.
pub fn recognition(result: &Term, definitions: &[Term]) -> Option<Note> {
    let names = recognise(result, definitions);
    let word = |name: &String| match name.as_str() {
        "true" | "false" => name.clone(),
        _ if name.parse::<u64>().is_ok() => format!("the numeral {name}"),
        _ => quoted(name),
    };
    let words: Vec<String> = names.iter().take(SHOWN).map(word).collect();
    let message = match words.split_last()? {
        (only, []) => format!("the result is {only}"),
        (last, others) => format!("the result is {} and {last}", others.join(", ")),
    };
    Some(Note::new(NoteKind::Recognised, message))
}
