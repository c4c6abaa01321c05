//! What a result is known as: a numeral, a truth value or a defined name.

use rustc_hash::FxHashMap;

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

/// Knows results by their normal forms. It finds those of its definitions when it first needs them.
///
/// ```
/// use zxski_core::{notation::{Lang, ski::Env}, workbench::Recogniser};
///
/// let script = Env::default().script("NO = λa b. b; K I", Some(Lang::Lc))?;
/// let mut recogniser = Recogniser::new(script.definitions);
/// assert_eq!(recogniser.names(&script.terms[0]), ["0", "false", "NO"]);
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub struct Recogniser {
    prober: Prober,
    /// The definitions whose normal forms are still to be found.
    definitions: Vec<Term>,
    known: FxHashMap<Form, Vec<String>>,
}

impl Recogniser {
    /// A recogniser of numerals, of truth values, and of these defined names.
    pub fn new(mut definitions: Vec<Term>) -> Recogniser {
        let truths = [("true", Combinator::K), ("false", Combinator::F)];
        let others = ..definitions.len().saturating_sub(DEFINITIONS);
        definitions.splice(others, truths.map(|(name, it)| Term::eager(name, it.into())));
        Recogniser {
            prober: Prober::new(DEFINITION_LIMITS),
            definitions,
            known: FxHashMap::default(),
        }
    }

    /// Everything with the same normal form as `result`: its numeral, `true` or `false`, and the
    /// defined names. What `result` is already written as is left out.
    pub fn names(&mut self, result: &Term) -> Vec<String> {
        let is_inert = matches!(result.spine().0.view(), View::Var(_));
        if is_inert || matches!(result.view(), View::Numeral(_)) {
            return Vec::new();
        }
        let size = result.size();
        let limits = Limits { steps: STEPS + 4 * size as u64, size: 2 * size + 400_000 };
        let Some(form) = self.form(result, limits) else { return Vec::new() };
        for name in std::mem::take(&mut self.definitions) {
            let is_small = name.opened().is_some_and(|it| it.size() <= DEFINITION_LIMITS.size);
            if let Some(form) = is_small.then(|| self.form(&name, DEFINITION_LIMITS)).flatten() {
                self.known.entry(form).or_default().extend(name.name().map(String::from));
            }
        }
        let mut names: Vec<String> = form.numeral().iter().map(u64::to_string).collect();
        for name in self.known.get(&form).into_iter().flatten() {
            names.extend((!names.contains(name)).then(|| name.clone()));
        }
        names.retain(|name| Some(name.as_str()) != result.name());
        names
    }

    /// A note of those [names](Recogniser::names), if there are any, which starts with `subject`.
    pub fn note(&mut self, subject: &str, result: &Term) -> Option<Note> {
        let word = |name: &String| match name.as_str() {
            "true" | "false" => name.clone(),
            _ if name.parse::<u64>().is_ok() => format!("the numeral {name}"),
            _ => quoted(name),
        };
        let words: Vec<String> = self.names(result).iter().take(SHOWN).map(word).collect();
        let message = match words.split_last()? {
            (only, []) => format!("{subject} is {only}"),
            (last, others) => format!("{subject} is {} and {last}", others.join(", ")),
        };
        Some(Note::new(NoteKind::Recognised, message))
    }

    fn form(&mut self, term: &Term, limits: Limits) -> Option<Form> {
        self.prober.machine.limits = limits;
        self.prober.machine.most_copied = Some(20 * limits.steps);
        self.prober.form(term).ok()
    }
}

/// The note on one result, for a caller who has no more.
pub fn recognition(result: &Term, definitions: &[Term]) -> Option<Note> {
    Recogniser::new(definitions.into()).note("the result", result)
}
