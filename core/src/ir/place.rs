//! Places in the user's source, which a failure at run time reports.

use std::{num::NonZeroU32, sync::Arc};

use crate::Span;

/// A span in [`Places`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(NonZeroU32);

#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    spans: Vec<Span>,
    /// Where each line but the first starts.
    lines: Vec<usize>,
    source: Arc<str>,
}

impl Places {
    pub(super) fn set_source(&mut self, text: &str) {
        self.lines = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        self.source = text.into();
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    /// The line of `place`, from 1.
    pub(crate) fn line(&self, place: Place) -> u32 {
        self.lines.partition_point(|&line| line <= self.span(place).start) as u32 + 1
    }

    pub(super) fn add(&mut self, span: Span) -> Place {
        self.spans.push(span);
        Place(NonZeroU32::new(self.spans.len() as u32).expect("a span has been added"))
    }

    pub(crate) fn span(&self, place: Place) -> Span {
        self.spans[place.0.get() as usize - 1].clone()
    }

    /// What a machine writes before a message: the line, and the column in bytes.
    pub(crate) fn label(&self, place: Place) -> String {
        let start = self.span(place).start;
        let line = self.line(place) as usize - 1;
        let column = start - line.checked_sub(1).map_or(0, |before| self.lines[before]);
        format!("{}:{}: ", line + 1, column + 1)
    }
}
