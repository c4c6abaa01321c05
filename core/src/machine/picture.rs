//! Draws the cells that a machine can reach, just as they are, with an arrow for each pointer.
//!
//! ```text
//!    ┌─ 7 ──┬──────┐
//!  ╭─┼──●   │  x   │
//!  ╰▶├─ 8 ──┼──────┤
//!    │  K   │  y   │
//!    └──────┴──────┘
//! ```
//!
//! A number or a variable is a cell too, but it is drawn in the word that points at it.

use std::collections::BTreeSet;

use super::{
    memory::{ARGUMENT, CELL, is_frame, is_pointer},
    print::leaf,
    state::State,
};
use crate::spec::Tag;

/// The ways in which a line may leave a character, as bits.
const UP: u8 = 1;
const DOWN: u8 = 2;
const INWARD: u8 = 4;
const OUTWARD: u8 = 8;

/// The arrows on one side, from a row to a row. It gives each row's characters, from the cells outward.
fn margin(mut arrows: Vec<[usize; 2]>, rows: usize, is_left: bool) -> Vec<String> {
    arrows.sort_by_key(|[from, to]| from.abs_diff(*to));
    let mut lanes: Vec<Vec<u8>> = Vec::new();
    for &[from, to] in &arrows {
        let (top, bottom) = (from.min(to), from.max(to));
        let is_clear =
            |lane: &Vec<u8>| lane[top..=bottom].iter().all(|ways| ways & (UP | DOWN) == 0);
        let lane = lanes.iter().position(is_clear).unwrap_or(lanes.len());
        lanes.resize(lanes.len().max(lane + 1), vec![0; rows]);
        (top..bottom).for_each(|row| lanes[lane][row] |= DOWN);
        (top..bottom).for_each(|row| lanes[lane][row + 1] |= UP);
        for row in [from, to] {
            lanes[lane][row] |= INWARD;
            lanes[..lane].iter_mut().for_each(|inner| inner[row] |= INWARD | OUTWARD);
        }
    }
    let shapes = if is_left {
        " │││─╰╭├─╯╮┤─┴┬┼"
    } else {
        " │││─╯╮┤─╰╭├─┴┬┼"
    };
    let shape = |ways: u8| shapes.chars().nth(ways.into()).unwrap_or(' ');
    let row = |row: usize| {
        let tip = match arrows.iter().find(|arrow| arrow.contains(&row)) {
            Some(&[_, to]) if to == row => ['◀', '▶'][usize::from(is_left)],
            Some(_) => '─',
            None => ' ',
        };
        let all = [tip].into_iter().chain(lanes.iter().map(|lane| shape(lane[row])));
        if is_left { all.rev().collect() } else { all.collect() }
    };
    (0..rows).map(row).collect()
}

impl State<'_> {
    /// The registers, and up to `most` of the cells that they reach, nearest first. Cells go by their
    /// positions in the heap, so every 16-bit machine gives the same picture.
    pub fn picture(&self, most: usize) -> String {
        let (words, registers) = (&*self.words, self.registers);
        let cell_of = |word: usize| {
            let cell = if is_frame(word) { word.wrapping_sub(ARGUMENT) } else { word };
            let is_cell = is_pointer(word) && (words.start()..registers.next).contains(&cell);
            (is_cell && (is_frame(word) || leaf(words, self.program, word).is_none()))
                .then_some(cell)
        };
        let mut found = Vec::new();
        let mut pending = std::collections::VecDeque::from([registers.word, registers.link]);
        while let Some(word) = pending.pop_front().filter(|_| found.len() < most) {
            if let Some(cell) = cell_of(word).filter(|cell| !found.contains(cell)) {
                found.push(cell);
                pending.extend([cell, cell + ARGUMENT].map(|at| words.get(at)));
            }
        }
        let cells = Vec::from_iter(BTreeSet::from_iter(found));
        let number = |cell: usize| (cell - words.start()) / CELL;
        let tags = [(Tag::Indirection, "is"), (Tag::Done, "done"), (Tag::End, "end")];
        let name = |word: usize| match tags.iter().find(|tag| words.tag(tag.0) == word) {
            Some(tag) => tag.1.into(),
            None => leaf(words, self.program, word).unwrap_or_default(),
        };

        let mut arrows = [Vec::new(), Vec::new()];
        let mut text = |index: usize, side: usize| {
            let word = words.get(cells[index] + side * ARGUMENT);
            let Some(cell) = cell_of(word) else { return (name(word), false) };
            let Ok(target) = cells.binary_search(&cell) else { return ("…".into(), false) };
            arrows[side].push([2 * index + 1, 2 * target]);
            (if is_frame(word) { "○" } else { "●" }.into(), true)
        };
        let texts: Vec<[(String, bool); 2]> =
            (0..cells.len()).map(|index| [0, 1].map(|side| text(index, side))).collect();
        let widths = texts.iter().flatten().map(|text| text.0.chars().count());
        let width = widths
            .chain(cells.last().map(|&last| number(last).to_string().len()))
            .fold(4, usize::max)
            + 2;
        let (rows, [left, right]) = (2 * cells.len() + 1, arrows);
        let (left, right) = (margin(left, rows, true), margin(right, rows, false));

        let said = |word| match cell_of(word) {
            Some(cell) if is_frame(word) => format!("the argument of cell {}", number(cell)),
            Some(cell) => format!("cell {}", number(cell)),
            None => name(word),
        };
        let mut lines =
            vec![format!("word: {}; link: {}", said(registers.word), said(registers.link))];
        for row in 0..rows {
            let middle = match (cells.get(row / 2), row % 2) {
                (None, _) => format!("└{0:─^width$}┴{0:─^width$}┘", ""),
                (Some(&cell), 0) => {
                    let [start, cross, end] =
                        if row == 0 { ['┌', '┬', '┐'] } else { ['├', '┼', '┤'] };
                    format!(
                        "{start}{:─^width$}{cross}{:─^width$}{end}",
                        format!(" {} ", number(cell)),
                        ""
                    )
                }
                _ => {
                    let [(first, leaves_left), (second, leaves_right)] = &texts[row / 2];
                    let (before, after) = ((width - 1) / 2, width / 2);
                    let first = match leaves_left {
                        true => format!("┼{:─<before$}{first}{:after$}", "", ""),
                        false => format!("│{first:^width$}"),
                    };
                    match leaves_right {
                        true => format!("{first}│{:before$}{second}{:─<after$}┼", "", ""),
                        false => format!("{first}│{second:^width$}│"),
                    }
                }
            };
            lines.push(format!("  {}{middle}{}", left[row], right[row]).trim_end().into());
        }
        lines.join("\n")
    }
}
