//! Words or letters: whether `xy` is one name or two.
//!
//! A reader takes the text as words, and tells [`Evidence`] of each name that it meets. The
//! evidence then says whether that reading is sound.

use rustc_hash::FxHashMap;

use crate::{Span, note::quoted};

/// The names that a word holds if each letter is one. Digits, a subscript and primes stay with the
/// letter before them, and digits at the start are a numeral.
pub(crate) fn letters(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?.len_utf8();
        let length = rest[first..].find(char::is_alphabetic).map_or(rest.len(), |at| first + at);
        let letter;
        (letter, rest) = rest.split_at(length);
        Some(letter)
    })
}

fn is_one_letter(word: &str) -> bool {
    letters(word).nth(1).is_none()
}

/// The word with a space between its letters.
pub(crate) fn spaced(word: &str) -> String {
    letters(word).take(21).collect::<Vec<_>>().join(" ")
}

/// Whether nobody would write this for a list of variables: it has a letter twice, an underscore
/// that starts no subscript, or both cases.
fn is_plainly_a_word(word: &str) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let has_both_cases = word.contains(char::is_uppercase) && word.contains(char::is_lowercase);
    !letters(word).all(|letter| !letter.ends_with('_') && seen.insert(letter))
        || (has_both_cases && seen.len() > 2)
}

/// What a name is, when the text is read as words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It follows a lambda's sign.
    Binder,
    Bound,
    Free,
    /// It is defined, or is a combinator or a numeral.
    Known,
}

/// What the evidence comes to.
pub(crate) enum Verdict {
    /// The text is words, and nothing suggests otherwise.
    Words,
    /// Both readings are sound, and they differ on this word.
    Either(Span),
    /// This free name is made of its binders' letters, but other names are plainly words.
    Mixed(Span),
    /// This free name is made of its binders' letters, so the text is letters.
    Letters(Span),
}

impl Verdict {
    /// The place and the words of a note on reading `text` as words, if that needs one.
    pub fn on_words(&self, text: &str) -> Option<(Span, String)> {
        let (Verdict::Either(span) | Verdict::Mixed(span) | Verdict::Letters(span)) = self else {
            return None;
        };
        let word = &text[span.clone()];
        let (name, apart) = (quoted(word), quoted(&spaced(word)));
        let message = match self {
            Verdict::Either(_) => format!(
                "{name} is read as one name; for a name to each letter, write {apart}, or choose the notation cl"
            ),
            _ => format!("{name} is free, though it is made of the letters of its binders"),
        };
        Some((span.clone(), message))
    }
}

/// What the names of a text show about how it is spelled.
pub(crate) struct Evidence<'a> {
    text: &'a str,
    /// How many of the open binders have each letter.
    bound_letters: FxHashMap<&'a str, u32>,
    previous: Option<(Span, Role)>,
    /// The first free name that is made of its binders' letters.
    stray: Option<Span>,
    /// The first word that would make sense as letters too.
    doubtful: Option<Span>,
    /// Whether a space parts two variables anywhere.
    spaces_variables: bool,
    /// Whether one of such a pair belongs to a lambda.
    pub spaces_bound_variables: bool,
    /// Whether a variable of several letters is surely one word.
    has_a_word: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(text: &'a str) -> Self {
        Evidence {
            text,
            bound_letters: FxHashMap::default(),
            previous: None,
            stray: None,
            doubtful: None,
            spaces_variables: false,
            spaces_bound_variables: false,
            has_a_word: false,
        }
    }

    /// Takes in the next name. `is_known` says whether a letter has a meaning outside any lambda.
    pub fn see(&mut self, span: Span, role: Role, is_known: impl Fn(&str) -> bool) {
        let word = &self.text[span.clone()];
        if let Some((before, its_role)) = self.previous.replace((span.clone(), role)) {
            self.see_pair([(before, its_role), (span.clone(), role)]);
        }
        match role {
            Role::Binder => {
                letters(word).for_each(|one| *self.bound_letters.entry(one).or_default() += 1);
                if is_one_letter(word) {
                } else if is_plainly_a_word(word) {
                    self.has_a_word = true;
                } else {
                    self.doubtful.get_or_insert(span);
                }
            }
            Role::Free if self.stray.is_none() => self.see_free(span, is_known),
            _ => {}
        }
    }

    /// Ends the scope of the binder at `span`.
    pub fn leave(&mut self, span: Span) {
        for letter in letters(&self.text[span]) {
            self.bound_letters.entry(letter).and_modify(|count| *count -= 1);
        }
    }

    fn see_pair(&mut self, pair: [(Span, Role); 2]) {
        let gap = self.text.get(pair[0].0.end..pair[1].0.start).unwrap_or_default();
        let is_space = !gap.is_empty() && gap.bytes().all(|byte| byte == b' ' || byte == b'\t');
        if !is_space || pair.iter().any(|(_, role)| *role == Role::Known) {
            return;
        }
        self.spaces_variables = true;
        for (span, _) in pair.into_iter().filter(|(_, role)| *role != Role::Free) {
            self.spaces_bound_variables = true;
            self.has_a_word |= !is_one_letter(&self.text[span]);
        }
    }

    fn see_free(&mut self, span: Span, is_known: impl Fn(&str) -> bool) {
        let word = &self.text[span.clone()];
        let is_bound = |letter: &str| self.bound_letters.get(letter).is_some_and(|&n| n > 0);
        let uses_a_binder = letters(word).any(is_bound);
        if uses_a_binder && letters(word).all(|letter| is_bound(letter) || is_known(letter)) {
            self.stray = Some(span);
        } else if self.doubtful.is_none() && !is_one_letter(word) {
            let is_glued =
                self.text[..span.start].ends_with(|c: char| c == ')' || c.is_uppercase());
            let is_short = letters(word).nth(3).is_none();
            if is_short && (uses_a_binder || (is_glued && !is_plainly_a_word(word))) {
                self.doubtful = Some(span);
            }
        }
    }

    pub fn verdict(&self) -> Verdict {
        match (self.stray.clone(), self.doubtful.clone()) {
            (Some(span), _) if self.has_a_word => Verdict::Mixed(span),
            (Some(span), _) => Verdict::Letters(span),
            (_, Some(span)) if !self.spaces_variables && !self.has_a_word => Verdict::Either(span),
            _ => Verdict::Words,
        }
    }
}
