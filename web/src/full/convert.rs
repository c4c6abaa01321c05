//! A conversion with its working, and with the size that each algorithm would give.

use serde::{Deserialize, Serialize};
use zxski_core::workbench::Algorithm;
use zxski_driver::{
    Error, Format, Result,
    stepper::Outline,
    workbench::{ALGORITHMS, ConvertRequest, ConvertTo, convert},
};

use crate::{
    catalogue::{abstracts, is_program},
    text::EditorText,
};

/// The most steps of the working that are shown, and the most bytes of them.
const SHOWN_STEPS: usize = 200;
const SHOWN_BYTES: usize = 100_000;

#[derive(Deserialize)]
pub struct Conversion {
    source: EditorText,
    to: ConvertTo,
    algorithm: Algorithm,
    variable: Option<String>,
    format: Option<Format>,
}

#[derive(Serialize)]
pub struct Working {
    steps: Vec<Outline>,
    has_more_steps: bool,
    result: Outline,
    /// The whole of the result.
    text: String,
    size: Option<usize>,
    sizes: Vec<(&'static str, Option<usize>)>,
    note: Option<String>,
}

impl Conversion {
    pub fn apply(self) -> Result<Working> {
        let draft = self.source.draft()?;
        let mut request = ConvertRequest::default();
        (request.settings, request.to) = (draft.term_settings()?, Some(self.to));
        request.source = draft.source;
        // A program is only compiled, with no algorithm to choose and no working.
        let is_term = !self.source.lang.is_some_and(is_program);
        let abstracts = is_term && abstracts(self.to);
        if is_term {
            request.settings.format = self.format;
        }
        if abstracts {
            (request.algorithm, request.variable) = (Some(self.algorithm), self.variable);
        }
        let converted = convert(request.clone(), |_| Ok::<_, Error>(()))?;

        let (mut steps, mut bytes) = (Vec::new(), 0);
        let mut working = request.clone();
        working.steps = true;
        let show = |step: String| {
            bytes += step.len();
            let has_room = steps.len() < SHOWN_STEPS && bytes <= SHOWN_BYTES;
            has_room.then(|| steps.push(Outline::plain(&step))).ok_or_else(|| Error::usage("full"))
        };
        let has_more_steps = is_term && convert(working, show).is_err();

        (request.algorithm, request.sizes) = (None, true);
        let sizes = abstracts.then(|| convert(request, |_| Ok::<_, Error>(()))).transpose()?;
        let sizes =
            sizes.iter().flat_map(|it| ALGORITHMS.iter().map(|row| (row.0, it.sizes[row.0])));
        let text = converted.result.unwrap_or_default();
        Ok(Working {
            steps,
            has_more_steps,
            result: Outline::plain(&text),
            text,
            size: converted.size,
            sizes: sizes.collect(),
            note: converted
                .notes
                .into_iter()
                .rfind(|note| note.place.is_none())
                .map(|note| note.message),
        })
    }
}
