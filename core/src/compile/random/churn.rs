//! A program that never ends, and whose live data keeps changing.
//!
//! Each lap replaces the start of a list, lazily, and then adds that part up. So old cells die, and
//! others come to point at young ones, while the end of the list stays as it was loaded.

use super::tree::{Tree, call, filler, lambda};
use crate::spec::Rule::*;

/// The random parts of such a program.
pub(super) struct Churn {
    pub(super) items: Vec<Tree>,
    /// How many cells stay live after the list, and are never looked at.
    pub(super) ballast: usize,
    /// The function that makes a new item from an old one.
    pub(super) change: Tree,
    /// The function that takes an item into the total.
    pub(super) combine: Tree,
    /// One more than the most items that a lap replaces.
    pub(super) reach: u16,
    /// How many items each lap puts in front, so that the heap fills up.
    pub(super) growth: u16,
    /// Whether the adding up recurs, and so leaves a long spine.
    pub(super) is_deep: bool,
}

const OUTER: u8 = b'0';
const INNER: u8 = b'5';

impl Churn {
    pub(super) fn tree(self) -> Tree {
        let Churn { items, ballast, change, combine, reach, growth, is_deep } = self;
        let less = |count| call(Add, [Tree::Number(u16::MAX), count]);
        let is_zero = |count: &Tree| call(Eq, [Tree::Number(0), count.clone()]);
        let renew = |[renew, count, list]: [Tree; 3]| {
            let test = is_zero(&count);
            let step = |[item, rest]: [Tree; 2]| {
                call(Cons, [change.to(item), renew.to(less(count)).to(rest)])
            };
            test.to(list.clone()).to(list.to(K.into()).to(lambda(step, INNER)))
        };
        let total = |[total, count, list, sum]: [Tree; 4]| {
            let test = is_zero(&count).to(sum.clone());
            let step = |[item, rest]: [Tree; 2]| {
                let others = total.to(less(count)).to(rest);
                if is_deep {
                    combine.to(others.to(sum)).to(item)
                } else {
                    call(S, [Seq.into(), others, combine.to(sum).to(item)])
                }
            };
            test.to(list.to(K.into()).to(lambda(step, INNER)))
        };
        let (renew, total) =
            (call(Knot, [lambda(renew, OUTER)]), call(Knot, [lambda(total, OUTER)]));
        let lap = |[lap, list, state]: [Tree; 3]| {
            let count = call(MulHigh, [Tree::Number(reach), state.clone()]);
            // The step of a congruential generator keeps the total from settling.
            let seed = call(Add, [Tree::Number(13_849), call(Mul, [Tree::Number(25_173), state])]);
            let go_on = |[count, list]: [Tree; 2]| {
                let longer =
                    call(Church, [Tree::Number(growth), call(Cons, [count.clone()]), list.clone()]);
                call(S, [Seq.into(), lap.to(longer), total.to(count).to(list).to(seed)])
            };
            call(S, [lambda(go_on, INNER), call(C, [renew, list]), count])
        };
        let list = items.into_iter().rfold(filler(ballast), |rest, item| call(Cons, [item, rest]));
        call(Knot, [lambda(lap, OUTER), list, Tree::Number(reach.wrapping_mul(40_503))])
    }
}
