//! Removes what placing each block by itself has left: jumps to jumps, and ends that are alike.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::spec::steps::Step;

/// The steps of each block, from its label to where it ends or is left.
pub(super) fn tidy(blocks: Vec<Vec<Step>>) -> Vec<Step> {
    let mut blocks = blocks;
    loop {
        let count = blocks.len();
        merge_alike(&mut blocks);
        if blocks.len() == count {
            break;
        }
    }
    let mut steps = blocks.concat();
    loop {
        let count = steps.len();
        steps = shorten(steps);
        if steps.len() == count {
            return steps;
        }
    }
}

/// Every block starts with its label, and none runs on into the next.
fn merge_alike(blocks: &mut Vec<Vec<Step>>) {
    let (mut seen, mut renamed) = (FxHashMap::default(), FxHashMap::default());
    let mut is_first = true;
    blocks.retain(|block| {
        let Step::Label(label) = block[0] else { unreachable!("a block has a label") };
        let body = block[1..].iter().filter(|step| !matches!(step, Step::Line(_)));
        let body: Vec<Step> = body.cloned().collect();
        let other = match body[..] {
            _ if std::mem::take(&mut is_first) => label,
            [Step::Jump(to)] => to,
            _ => *seen.entry(body).or_insert(label),
        };
        if other != label {
            renamed.insert(label, other);
        }
        other == label
    });
    for to in blocks.iter_mut().flatten().filter_map(Step::target) {
        while let Some(&other) = renamed.get(to) {
            *to = other;
        }
    }
}

fn shorten(mut steps: Vec<Step>) -> Vec<Step> {
    let wanted: FxHashSet<u32> = steps.iter_mut().filter_map(Step::target).map(|to| *to).collect();
    let mut kept: Vec<Step> = Vec::with_capacity(steps.len());
    for step in steps {
        match (&mut kept[..], &step) {
            (_, Step::Label(label)) if !wanted.contains(label) => continue,
            ([.., Step::Jump(to)], Step::Label(label)) if to == label => _ = kept.pop(),
            ([.., Step::Branch(_, _, answer, over), Step::Jump(to)], Step::Label(label))
                if over == label =>
            {
                (*answer, *over) = (!*answer, *to);
                kept.pop();
            }
            ([.., Step::Swap], Step::Swap) => {
                kept.pop();
                continue;
            }
            ([.., Step::Push(pushed)], Step::Pop(popped)) if pushed == popped => {
                kept.pop();
                continue;
            }
            _ => {}
        }
        kept.push(step);
    }
    kept
}
