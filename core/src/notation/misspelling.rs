//! Finds the name that an unknown one was probably meant to be.

/// A name longer than this gets no hint, and is none.
const LONGEST_COMPARED: usize = 40;

/// The nearest of the `known` names, if a third of the letters of `name` at most are wrong.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    known
        .filter(|known| known.len().max(name.len()) <= LONGEST_COMPARED)
        .map(|known| (strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()), known))
        .filter(|&(distance, _)| distance <= name.chars().count() / 3)
        .min()
        .map(|(_, known)| known)
}
