//! A term as a graph of cells.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use zxski_core::{
    machine::{GraphWord as Word, State},
    notation::{Lang, ski::Format},
    term::{Term, View},
};

use super::outline::{OUTLINED_SIZE, Outline, PartKind};

/// The most cells of a machine that are shown.
const MACHINE_CELLS: usize = 100;

/// Cells, of which the first is the whole term. A term that is one symbol has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Graph {
    /// The function and the argument of each application; or `λx` and the body of a lambda.
    pub cells: Vec<[Word; 2]>,
    /// The cell of the next redex.
    pub next: Option<usize>,
    /// Whether the term has more cells than these.
    pub is_cut: bool,
}

impl Graph {
    /// The graph in which equal subterms are one cell.
    pub(super) fn of_term(term: &Term, next: Option<usize>, lang: Lang) -> Graph {
        if term.size() > OUTLINED_SIZE {
            return Graph { is_cut: true, ..Graph::default() };
        }
        // The names of bound variables are those that the printer chose.
        let (text, spans) = term.display(Format::Lambda).for_lang(lang).spans();
        let parts: Vec<&Term> = term.subterms().collect();
        let (mut cells, mut indices, mut next_cell) = (Vec::new(), HashMap::new(), None);
        // From the last part to the first, a subterm's own parts are on top of this stack. With
        // each is the index of a bound variable, since two of one name may have different lambdas.
        let mut words: Vec<(Word, Option<u32>)> = Vec::new();
        for (place, (part, span)) in parts.iter().zip(spans).enumerate().rev() {
            let mut pop = || words.pop().expect("each part has left its word");
            let symbol = |text: &str| Word::Symbol(text.into());
            let cell = match part.view() {
                View::App(..) => [pop(), pop()],
                View::Lambda(..) => {
                    [(symbol(text[span].split('.').next().unwrap_or("λ")), None), pop()]
                }
                view => {
                    let index = if let View::Bound(index) = view { Some(index) } else { None };
                    words.push((symbol(&text[span]), index));
                    continue;
                }
            };
            let index = *indices.entry(cell).or_insert_with_key(|cell| {
                cells.push(cell.clone().map(|(word, _)| word));
                cells.len() - 1
            });
            next_cell = next_cell.or((next == Some(place)).then_some(index));
            words.push((Word::Cell(index), None));
        }

        // The whole term was made last, and is to be first.
        let last = cells.len().saturating_sub(1);
        cells.reverse();
        for word in cells.as_flattened_mut() {
            if let Word::Cell(index) = word {
                *index = last - *index;
            }
        }
        Graph { cells, next: next_cell.map(|index| last - index), is_cut: false }
    }

    /// A machine's own cells, and the term that they spell.
    pub(super) fn of_machine(state: &State, format: Format) -> (Graph, Outline) {
        let (root, cells) = state.graph(MACHINE_CELLS);
        let is_cut = cells.as_flattened().contains(&Word::Symbol("…".into()));
        let graph = Graph { cells, next: None, is_cut };
        let term = graph.spell(&root, &mut Vec::new(), &mut (OUTLINED_SIZE / 2 - 1));
        let mut outline = Outline::of(&term, None, format, Lang::Ski);
        for (part, subterm) in outline.parts.iter_mut().zip(term.subterms()) {
            part.kind = match subterm.view() {
                View::Var(name) if name.parse::<i64>().is_ok() => PartKind::Numeral,
                View::Var(name) if name.starts_with(char::is_uppercase) => PartKind::Combinator,
                _ => part.kind,
            };
        }
        (graph, outline)
    }

    /// The term at `word`, with a variable for each symbol. It has `↺` for a cell that is inside
    /// itself, and `…` once the `room` for applications has run out.
    fn spell(&self, word: &Word, around: &mut Vec<usize>, room: &mut usize) -> Term {
        match *word {
            Word::Symbol(ref symbol) => Term::var(symbol),
            Word::Cell(index) if around.contains(&index) => Term::var("↺"),
            Word::Cell(_) if *room == 0 => Term::var("…"),
            Word::Cell(index) => {
                *room -= 1;
                around.push(index);
                let [function, argument] =
                    self.cells[index].each_ref().map(|word| self.spell(word, around, room));
                around.pop();
                function.apply(argument)
            }
        }
    }
}
