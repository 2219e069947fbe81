//! Warnings of memory that is read before any node can have set it.

use std::collections::HashSet;

use super::Compiler;
use crate::{Cause, Host, Node, Problem, Tree, program::Op, words};

impl<'a, H: Host> Compiler<'a, H> {
    /// A key that the tree declares has a value from the start, and a condition may well ask
    /// whether a key has been set yet. Neither is warned of.
    pub(super) fn early_reads(&self, tree: &'a Tree) -> Vec<Problem> {
        let nodes = tree.root.iter().flat_map(Node::branch);
        let mut unset: HashSet<&str> =
            nodes.flat_map(|node| self.writes(node)).map(|write| write.key).collect();
        for port in tree.ports() {
            unset.remove(port.name.as_str());
        }
        let mut problems = Vec::new();
        let mut pending: Vec<&Node> = tree.root.iter().collect();
        while let Some(node) = pending.pop() {
            if self.registry.catalogue.is_off(node) {
                continue;
            }
            let side_by_side = matches!(self.registry.ops.get(&node.kind), Some(Op::Parallel));
            let writers = node.branch().take(if side_by_side { usize::MAX } else { 1 });
            for write in writers.flat_map(|writer| self.writes(writer)) {
                unset.remove(write.key);
            }
            for (param, arg) in node.args() {
                let asks = |key: &str| {
                    let text = arg.to_string();
                    param == "condition"
                        && (text.trim_start_matches("not ") == key
                            || words(&text).iter().any(|word| word.text == "nothing"))
                };
                for key in arg.reads().into_iter().filter(|key| !asks(key) && unset.remove(key)) {
                    let problem = Problem::warning(format!(
                        "`{key}` is read here before any node has set it"
                    ))
                    .with_mend("set it earlier, or declare it in the tree's memory")
                    .because(Cause::ReadBeforeSet(key.to_owned()));
                    problems.push(tree.blame(Some(node), problem.in_param(param)));
                }
            }
            pending.extend(node.children.iter().rev());
        }
        problems
    }
}
