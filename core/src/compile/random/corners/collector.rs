//! What the collector does beside marking and moving: its selections, and its choice of generation.

use super::{Corner, halt, number, squared, times};
use crate::{
    compile::{
        Style,
        random::{
            maker::Maker,
            tree::{Tree, call, filler, lambda},
        },
    },
    spec::{Rule, Rule::*},
};

/// The garbage, in cells, that fills a small heap.
const SMALL_HEAP: u16 = 480;

/// Keeps `cells` live, and does not look at them, while it makes so many cells of `garbage`.
fn held(garbage: u16, cells: impl IntoIterator<Item = Tree>) -> Tree {
    let unused = cells.into_iter().fold(K.into(), Tree::to);
    call(Seq, [times(garbage / 4, I.into()).to(K.into()), call(K, [K.into(), unused])])
}

/// Steps that each make a cell, as the program runs, and give it a name. Such a cell is young.
#[derive(Default)]
struct Steps(Vec<Step>);

struct Step {
    function: Tree,
    argument: Tree,
    is_evaluated: bool,
}

impl Steps {
    fn add(&mut self, step: Step) -> Tree {
        self.0.push(step);
        Tree::Letter(b'0' + self.0.len() as u8)
    }

    fn cell(&mut self, function: Tree, argument: Tree) -> Tree {
        self.add(Step { function, argument, is_evaluated: false })
    }

    /// `value` itself, or if it `is_hidden`, a cell that has become an indirection to it.
    fn behind(&mut self, is_hidden: bool, value: Tree) -> Tree {
        match is_hidden {
            true => self.add(Step { function: I.into(), argument: value, is_evaluated: true }),
            false => value,
        }
    }

    fn then(self, rest: Tree) -> Tree {
        self.0.into_iter().enumerate().rfold(rest, |rest, (index, step)| {
            let body =
                |[cell]: [Tree; 1]| if step.is_evaluated { call(Seq, [cell, rest]) } else { rest };
            call(B, [lambda(body, b'1' + index as u8), step.function, step.argument])
        })
    }
}

impl Maker {
    /// Selections that wait through a collection, for a program that writes text.
    pub(super) fn selections(&mut self) -> Corner {
        let selectors = self.one_of([&[First][..], &[Second], &[First, Second], &[First, Second]]);
        let items = (0..6).map(|_| self.waiting_selection(selectors)).collect::<Vec<_>>();
        let items = items.into_iter().chain([self.lookalike_selections()]);
        let text = items.fold(halt(), |rest, item| call(Seq, [item, rest]));
        Corner::of(text, Style::Text).with_free(100..450)
    }

    /// Most rules, each applied to a young pair. One that shares a byte of its address with a
    /// selector is none.
    fn lookalike_selections(&mut self) -> Tree {
        let rules = self.most_rules().into_iter().filter(|it| !matches!(it, First | Second));
        // Each stage takes the cells so far and the pair, and hands on both with one cell more.
        let stage = |rest: Tree, rule: Rule| {
            let longer = |[cells, pair]: [Tree; 2]| {
                let with =
                    |[cell]: [Tree; 1]| call(B, [call(C, [rest, pair.clone()]), cells, cell]);
                call(B, [lambda(with, b'3'), rule.into(), pair.clone()])
            };
            lambda(longer, b'1')
        };
        let last = lambda(|[cells, _]| held(SMALL_HEAP, [cells]), b'1');
        let mut steps = Steps::default();
        let half = steps.cell(Pair.into(), number(1));
        let pair = steps.cell(half, number(2));
        steps.then(rules.fold(last, stage).to(K.into()).to(pair))
    }

    /// One selection from something like a pair, whose parts may be live by other paths.
    fn waiting_selection(&mut self, selectors: &[Rule]) -> Tree {
        let selector = Tree::from(*self.random.choice(selectors).expect("there is one"));
        let (mut steps, mut cells) = (Steps::default(), Vec::new());
        let pair = match self.random.u32(..10) {
            0 => self.one_of([K, Pair]).into(),
            // Each field of the pair is the selection itself, or selects the other.
            1 | 2 => {
                let tie = match selectors {
                    [First, Second] => {
                        call(S, [call(B, [Pair.into(), Second.into()]), First.into()])
                    }
                    _ => call(B, [call(W, [Pair.into()]), selector]),
                };
                let pair = steps.cell(Knot.into(), tie);
                return steps.then(pair.to(lambda(|[field, _]| held(SMALL_HEAP, [field]), b'8')));
            }
            // The pair's second cell is as old as the program, and its first is young.
            3 => {
                let select = |[pair]: [Tree; 1]| {
                    let selection = steps.cell(selector, pair.clone());
                    call(Seq, [pair, steps.then(held(SMALL_HEAP, [selection]))])
                };
                return lambda(select, b'8').to(call(C, [Pair.into(), number(2), number(1)]));
            }
            _ => {
                let head = self.one_of([Pair, Pair, Pair, Pair, Cons]).into();
                [number(1), number(2)].into_iter().fold(head, |part, field| {
                    let part = steps.behind(self.random.u32(..3) == 0, part);
                    cells.push(steps.cell(part, field));
                    cells[cells.len() - 1].clone()
                })
            }
        };
        let pair = steps.behind(self.random.u32(..4) == 0, pair);
        cells.retain(|_| self.random.u32(..3) == 0);
        // The second pointer to a selection finds the indirection that the first has left.
        let selection = steps.cell(selector, pair);
        cells.push(steps.cell(selection.clone(), selection));
        self.random.shuffle(&mut cells);
        steps.then(held(SMALL_HEAP, cells))
    }

    /// A heap with too few live cells for minor collections.
    pub(super) fn few_live_cells(&mut self) -> Corner {
        let row = self.row(6, |maker| held(1600, [filler(maker.random.usize(..12))]));
        Corner::from(row).with_free(1500..2500)
    }

    /// A long integer that becomes old. Its limbs look like pointers to young cells.
    pub(super) fn old_limbs(&mut self) -> Corner {
        let long = squared(6, number(self.random.i32(0x4000..0x8000)));
        let keep = |[long]: [Tree; 1]| call(Seq, [long.clone(), held(1600, [long])]);
        Corner::from(lambda(keep, b'1').to(long)).with_free(200..400)
    }
}
