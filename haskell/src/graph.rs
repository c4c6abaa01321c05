//! Sorts definitions into groups that depend on each other.

/// The strongly connected components of a graph, each after those that it has edges to.
///
/// This is Tarjan's algorithm with a stack of its own, since a chain of definitions may be long.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // While a node is open, its mark is the lowest position on `open`, from 1, that it reaches.
    let mut marks = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = Some(root).filter(|&root| marks[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                marks[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some(&mut (node, position, ref mut edge)) = path.last_mut() else { break };
            match edges[node].get(*edge) {
                Some(&next) if marks[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    marks[node] = marks[node].min(marks[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if marks[node] == position {
                        let mut group = open.split_off(position - 1);
                        group.iter().for_each(|&member| marks[member] = DONE);
                        group.sort_unstable();
                        groups.push(group);
                    }
                }
            }
        }
    }
    groups
}

#[test]
fn groups_come_after_what_they_use() {
    let edges = [vec![1], vec![2, 4], vec![3], vec![1], vec![], vec![5, 0]];
    assert_eq!(components(&edges), [vec![4], vec![1, 2, 3], vec![0], vec![5]]);
}
