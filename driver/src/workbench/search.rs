//! The smallest term, made of given ones, that is equivalent to a target.

use serde::{Deserialize, Serialize};
use zxski_core::workbench::{Progress, Search};

use super::terms::{TermReader, TermSettings};
use crate::{
    error::{Error, Note, Result},
    source::Source,
};

/// What to search for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SearchRequest {
    /// The term to match.
    pub target: Source,
    /// The terms to build from.
    pub parts: Vec<Source>,
    /// The most parts in a candidate.
    pub most_parts: usize,
    /// The most candidates to try.
    pub most_tries: u64,
    /// Its limits apply to each candidate.
    pub settings: TermSettings,
}

impl Default for SearchRequest {
    fn default() -> SearchRequest {
        let Search { most_parts, most_tries, .. } = Search::default();
        let (target, parts, settings) = Default::default();
        SearchRequest { target, parts, most_parts, most_tries, settings }
    }
}

/// What came of a search.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Found {
    /// The term, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    /// How many candidates were tried.
    pub tried: u64,
    /// Why there is none: the parts cannot make the target, or a limit was reached.
    pub error: Option<Error>,
    /// Remarks on the texts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Searches, and tells `watch` now and then how far it has got.
///
/// # Errors
/// A text is faulty.
pub fn search(request: SearchRequest, mut watch: impl FnMut(Progress)) -> Result<Found> {
    let SearchRequest { target, parts, most_parts, most_tries, settings } = request;
    let mut reader = TermReader::new(&settings, None)?;
    let (parts, target) = (reader.terms(parts)?, reader.term(target)?);
    settings.check_arguments(&target)?;
    let mut search = Search::default();
    (search.most_parts, search.most_tries) = (most_parts, most_tries);
    let size = settings.max_size.unwrap_or(search.limits.size);
    search.limits = settings.limits(search.limits.steps, &target).with_size(size);
    let mut last = Progress::default();
    let found = search.run(&target, &parts, |now| {
        last = now;
        watch(now);
    });
    let (result, error) = match found {
        Ok(Some(term)) => (Some(reader.style().result(&term)), None),
        Ok(None) => {
            let (count, plural) = (last.distinct, if last.distinct == 1 { "" } else { "s" });
            let message = format!(
                "found nothing: these make only {count} distinct term{plural}, \
                 and the target is not among them"
            );
            (None, Some(Error::fault(message)))
        }
        Err(error) => (None, Some(error.into())),
    };
    Ok(Found { result, tried: last.tried, error, notes: reader.notes })
}
