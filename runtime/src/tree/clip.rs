//! Branches as RON text, for a clipboard.

use super::{Node, NodeId, Tree, read, write};
use crate::{
    Problem,
    syntax::{Data, Document, Item},
};

impl Tree {
    /// The text of these branches. One that lies within another is given once, in its place there.
    #[doc(hidden)]
    pub fn copy(&self, ids: &[NodeId]) -> String {
        let branches: Vec<Node> = self.outermost(ids).into_iter().cloned().collect();
        let root = Item::new(None, write::list(&branches, &[]));
        Document { attributes: Vec::new(), root, closing: Vec::new() }.to_string()
    }

    /// Adds the branches in `text` unwired, with fresh ids, and gives the top of each. The text is
    /// a node, a list of nodes or a whole tree.
    #[doc(hidden)]
    pub fn paste(&mut self, text: &str) -> Result<Vec<NodeId>, Problem> {
        let document = Document::read(text.trim().trim_end_matches(','))?;
        let mut tops = match &document.root.data {
            Data::Group(group) if group.name == "Tree" => {
                let tree = Self::read(text).strict().map_err(|mut problems| problems.remove(0))?;
                tree.root.into_iter().chain(tree.loose).collect()
            }
            Data::Group(group) if group.name.is_empty() => read::nodes(document.root.data, None)?.0,
            _ => vec![read::node(document.root)?],
        };
        if tops.iter().any(|top| top.height() > Self::MAX_DEPTH) {
            return Err(Problem::error("the branch is too deep").with_mend("copy a part of it"));
        }
        let mut next = self.free_id().0;
        for top in &mut tops {
            top.each_mut(&mut |node| {
                (node.id, node.position, next) = (NodeId(next), None, next + 1)
            });
        }
        let ids = tops.iter().map(|top| top.id).collect();
        self.loose.extend(tops);
        Ok(ids)
    }

    /// Those of these nodes that lie below none of the others, in the tree's order.
    #[doc(hidden)]
    pub fn outermost(&self, ids: &[NodeId]) -> Vec<&Node> {
        let ids: std::collections::HashSet<_> = ids.iter().collect();
        let (mut found, mut pending) = (Vec::new(), self.tops().collect::<Vec<_>>());
        pending.reverse();
        while let Some(node) = pending.pop() {
            if ids.contains(&node.id) {
                found.push(node);
            } else {
                pending.extend(node.children.iter().rev());
            }
        }
        found
    }
}
