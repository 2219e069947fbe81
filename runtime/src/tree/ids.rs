//! Ids for the nodes that were written without one.

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Node, NodeId, Tree};
use crate::Problem;

/// Marks a node that has no id yet, while its file is being read.
pub(super) const UNSET: NodeId = NodeId(u32::MAX);
/// The highest id that a file may use, which leaves room to count on from it.
pub(super) const LAST: NodeId = NodeId(1_000_000_000);

/// Gives every node an id of its own.
pub(super) fn settle(tree: &mut Tree, earlier: Option<&Tree>) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut taken = HashSet::new();
    tree.each_mut(&mut |node| {
        if node.id != UNSET && !taken.insert(node.id) {
            let problem = Problem::warning(format!("an earlier node has id {} too", node.id.0));
            let mend = "delete this id, or let `throng fmt` give the node a new one";
            problems.push(problem.with_mend(mend).at(node.position));
            node.id = UNSET;
        }
    });

    let exact = |node: &Node| format!("{}{:?}", node.kind, node.args().collect::<Vec<_>>());
    let likenesses: [&dyn Fn(&Node) -> String; 2] = [&exact, &|node| node.kind.clone()];
    for likeness in likenesses {
        let mut free: HashMap<String, VecDeque<NodeId>> = HashMap::new();
        for old in earlier.iter().flat_map(|tree| tree.nodes()) {
            if !taken.contains(&old.id) {
                free.entry(likeness(old)).or_default().push_back(old.id);
            }
        }
        tree.each_mut(&mut |node| {
            if node.id == UNSET
                && let Some(id) = free.get_mut(&likeness(node)).and_then(VecDeque::pop_front)
            {
                node.id = id;
                taken.insert(id);
            }
        });
    }

    let old_ids = earlier.iter().flat_map(|tree| tree.nodes()).map(|node| node.id);
    let mut last = old_ids.chain(taken.iter().copied()).max().map_or(0, |id| id.0);
    tree.each_mut(&mut |node| {
        if node.id == UNSET {
            last += 1;
            node.id = NodeId(last);
        }
    });
    problems
}
