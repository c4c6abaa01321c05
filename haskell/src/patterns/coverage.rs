//! Tells whether rows of patterns cover every value, so that no message is kept for their failure.

use rustc_hash::FxHashSet;

use crate::{
    depth::deep,
    names::{Entities, tree::ConstructorId},
    types::tree::Pattern,
};

/// How many rows may be looked at. The question is exponential, and "no" is always a safe answer.
const EFFORT: usize = 5_000;

pub fn is_exhaustive<'t>(entities: &Entities, rows: impl Iterator<Item = &'t [Pattern]>) -> bool {
    let mut effort = EFFORT;
    covers(entities, rows.map(|row| row.iter().collect()).collect(), &mut effort)
}

/// The pattern without the parts that do not decide whether it matches.
fn bare(mut pattern: &Pattern) -> &Pattern {
    loop {
        pattern = match pattern {
            Pattern::Bind(_, inner) | Pattern::Bang(inner) => inner,
            Pattern::Lazy(..) => &Pattern::Wildcard,
            _ => return pattern,
        }
    }
}

/// Splits on the last column: by each constructor if all appear there, and otherwise by none.
fn covers(entities: &Entities, mut rows: Vec<Vec<&Pattern>>, effort: &mut usize) -> bool {
    *effort = effort.saturating_sub(rows.len());
    if rows.first().is_none_or(Vec::is_empty) || *effort == 0 {
        return rows.iter().any(Vec::is_empty);
    }
    let column: Vec<_> = rows.iter_mut().filter_map(Vec::pop).map(bare).collect();
    let constructors = column.iter().filter_map(|pattern| match pattern {
        Pattern::Constructor(id, _) => Some(*id),
        _ => None,
    });
    let seen: FxHashSet<_> = constructors.collect();
    let family =
        seen.iter().next().map_or(&[][..], |&id| entities.constructors_of(entities[id].owner));
    let mut covers_given = |constructor: Option<ConstructorId>| {
        let arity = constructor.map_or(0, |id| entities[id].fields.len());
        let rows = rows.iter().zip(&column).filter_map(|(rest, pattern)| match pattern {
            Pattern::Wildcard => Some([rest.clone(), vec![&Pattern::Wildcard; arity]].concat()),
            Pattern::Constructor(id, fields) if constructor == Some(*id) => {
                Some(rest.iter().copied().chain(fields).collect())
            }
            _ => None,
        });
        deep(|| covers(entities, rows.collect(), effort))
    };
    if seen.is_empty() || seen.len() < family.len() {
        return covers_given(None);
    }
    family.iter().all(|&id| covers_given(Some(id)))
}
