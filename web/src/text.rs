//! The text in an editor. The driver reads it tidied, as it would a file, so the places that it
//! gives are moved back to where they are in what was typed.

use serde::{Deserialize, Serialize};
use zxski_driver::{Definition, Draft, DraftCheck, Io, Lang, Place, Result, Source};

#[derive(Default, Deserialize, Serialize)]
pub struct EditorText {
    text: String,
    pub lang: Option<Lang>,
    pub io: Option<Io>,
    #[serde(default, skip_serializing)]
    definitions: Vec<Definition>,
}

/// A file as text for the editor.
pub fn read_file(name: &str, bytes: &[u8]) -> Result<EditorText> {
    let lang = Lang::of_path(name.as_ref());
    let text = Source::decode(name, bytes)?.text;
    Ok(EditorText { lang: lang.map(|lang| lang.for_text(&text)), text, ..EditorText::default() })
}

impl EditorText {
    pub fn source(&self) -> Result<Source> {
        Source::inline_as(&self.text, self.lang)
    }

    pub fn draft(&self) -> Result<Draft> {
        let mut draft = Draft::default();
        (draft.source, draft.definitions) = (self.source()?, self.definitions.clone());
        (draft.settings.lang, draft.settings.io) = (self.lang, self.io);
        Ok(draft)
    }

    /// What `check` finds, placed in the text as it was typed.
    pub fn check(
        &self,
        check: impl Fn(&Draft) -> Result<Option<DraftCheck>>,
    ) -> Result<Option<DraftCheck>> {
        let draft = self.draft()?;
        let mut checked = check(&draft);
        let places = match &mut checked {
            Ok(checked) => checked
                .iter_mut()
                .flat_map(|it| &mut it.notes)
                .map(|note| &mut note.place)
                .collect(),
            Err(error) => vec![&mut error.place],
        };
        if draft.source.text != self.text {
            places.into_iter().flatten().for_each(|place| move_to_typed(place, &self.text));
        }
        checked
    }
}

/// Tidying keeps the lines, but turns `→` into two characters, and drops some invisible ones.
pub fn move_to_typed(place: &mut Place, typed: &str) {
    let Some(line) = typed.split('\n').nth(place.line - 1).filter(|line| !line.is_ascii()) else {
        return;
    };
    let ends: Vec<usize> = line.char_indices().map(|(at, c)| at + c.len_utf8()).collect();
    // The letter at the end keeps a blank prefix from being refused.
    let tidied_length = |&end: &usize| {
        Source::inline(&format!("{}x", &line[..end])).map_or(0, |it| it.text.chars().count() - 1)
    };
    let (from, to) = (place.column - 1, place.column - 1 + place.length);
    let start = ends.partition_point(|end| tidied_length(end) <= from);
    let end = ends.partition_point(|end| tidied_length(end) < to) + 1;
    (place.column, place.length) = (start + 1, end.saturating_sub(start));
}

#[test]
fn an_error_is_placed_in_the_text_as_it_was_typed() {
    for text in ["x->$no x", "x → y → $no y", "// é\n\u{200b}λx₁. x₁ ↦ $no"] {
        let lang = Some(Lang::Ski);
        let editor = EditorText { text: text.into(), lang, ..EditorText::default() };
        let place = editor.check(Draft::check_terms).unwrap_err().place.unwrap();
        let line = text.lines().nth(place.line - 1).unwrap();
        let marked: String = line.chars().skip(place.column - 1).take(place.length).collect();
        assert_eq!(marked, "$no", "{text}");
    }
}
