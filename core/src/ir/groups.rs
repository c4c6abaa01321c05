//! Sorts definitions into the groups that use each other, by Tarjan's algorithm.

use super::tree::deep;

/// The strongly connected components of the graph in which node `n` points at `uses[n]`. Each comes
/// after those that it points at.
pub fn groups(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (stack, found) = Default::default();
    let mut search = Search { uses, lowest: vec![UNSEEN; uses.len()], stack, found };
    (0..uses.len()).for_each(|node| search.visit(node));
    search.found
}

const UNSEEN: usize = usize::MAX - 1;
const GROUPED: usize = usize::MAX;

struct Search<'a> {
    uses: &'a [Vec<usize>],
    /// For a node on the stack, the lowest position there that it is known to reach.
    lowest: Vec<usize>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, node: usize) {
        if self.lowest[node] != UNSEEN {
            return;
        }
        let position = self.stack.len();
        self.stack.push(node);
        self.lowest[node] = position;
        for &used in &self.uses[node] {
            deep(|| self.visit(used));
            self.lowest[node] = self.lowest[node].min(self.lowest[used]);
        }
        if self.lowest[node] == position {
            let group = self.stack.split_off(position);
            group.iter().for_each(|&member| self.lowest[member] = GROUPED);
            self.found.push(group);
        }
    }
}
