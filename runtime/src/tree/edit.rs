//! Changes to a tree's shape. None of them can make a cycle, a second parent or a lost node.

use std::fmt;

use super::{Node, NodeId, Tree};
use crate::{Catalogue, Children, NodeType};

/// Why two nodes cannot be wired together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// One of them is not in the tree.
    Missing,
    /// The parent lies below the child.
    Cycle,
    /// The parent takes no more children.
    Full,
    /// The tree would be deeper than [`Tree::MAX_DEPTH`].
    TooDeep,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "That node is no longer in the tree.",
            Self::Cycle => "A node cannot be wired below itself.",
            Self::Full => "That node takes no more children. Put them in a sequence.",
            Self::TooDeep => "The tree would be too deep. Move part of it into a subtree.",
        })
    }
}

impl std::error::Error for Refusal {}

impl Tree {
    /// The node with this id, to change.
    pub fn node_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        fn find(node: &mut Node, id: NodeId) -> Option<&mut Node> {
            if node.id == id {
                return Some(node);
            }
            node.children.iter_mut().find_map(|child| find(child, id))
        }
        self.root.iter_mut().chain(&mut self.loose).find_map(|top| find(top, id))
    }

    /// A node's parent, and its place among that parent's children.
    pub fn parent(&self, id: NodeId) -> Option<(&Node, usize)> {
        self.nodes().find_map(|node| Some((node, node.children.iter().position(|c| c.id == id)?)))
    }

    /// Adds an unwired node of this type.
    pub fn add(&mut self, kind: &str) -> NodeId {
        let id = self.free_id();
        self.loose.push(Node::new(id, kind));
        id
    }

    pub(super) fn free_id(&self) -> NodeId {
        NodeId(self.nodes().map(|node| node.id.0 + 1).max().unwrap_or(1))
    }

    /// Visits every node to change it, parents before their children.
    pub fn each_mut(&mut self, visit: &mut dyn FnMut(&mut Node)) {
        self.root.iter_mut().chain(&mut self.loose).for_each(|top| top.each_mut(visit));
    }

    /// Gives a node another type. It keeps its children, and the settings that the type has too.
    #[doc(hidden)]
    pub fn retype(&mut self, id: NodeId, ty: &NodeType) -> Result<(), Refusal> {
        let node = self.node_mut(id).ok_or(Refusal::Missing)?;
        if node.children.len() > *ty.children.range().end() {
            return Err(Refusal::Full);
        }
        let names = node.args().map(|(name, _)| name.to_owned());
        let strange: Vec<_> =
            names.filter(|name| ty.params.iter().all(|param| param.name != *name)).collect();
        strange.iter().for_each(|name| node.unset(name));
        (node.kind, node.single) = (ty.name.clone(), ty.children == Children::One);
        Ok(())
    }

    /// Makes `child` the child number `index` of `parent`, taking it from where it was. A parent
    /// that takes one child lets go of the one it had.
    #[doc(hidden)]
    pub fn wire(
        &mut self,
        parent: NodeId,
        index: usize,
        child: NodeId,
        catalogue: &Catalogue,
    ) -> Result<(), Refusal> {
        let (above, below) = self.node(parent).zip(self.node(child)).ok_or(Refusal::Missing)?;
        if below.branch().any(|node| node.id == parent) {
            return Err(Refusal::Cycle);
        }
        let ancestors = std::iter::successors(Some(parent), |id| Some(self.parent(*id)?.0.id));
        if ancestors.count() + below.height() > Self::MAX_DEPTH {
            return Err(Refusal::TooDeep);
        }
        let takes = catalogue.node(&above.kind).map_or(Children::Any, |ty| ty.children);
        let others = above.children.iter().filter(|node| node.id != child).count();
        if takes != Children::One && others >= *takes.range().end() {
            return Err(Refusal::Full);
        }
        let below = self.take(child).ok_or(Refusal::Missing)?;
        let above = self.node_mut(parent).ok_or(Refusal::Missing)?;
        above.single = takes == Children::One;
        let freed = if above.single { std::mem::take(&mut above.children) } else { Vec::new() };
        above.children.insert(index.min(above.children.len()), below);
        self.loose.extend(freed);
        Ok(())
    }

    /// Makes a node the root. The old root is left unwired.
    #[doc(hidden)]
    pub fn make_root(&mut self, id: NodeId) {
        if let Some(node) = self.take(id) {
            self.loose.extend(self.root.replace(node));
        }
    }

    /// Cuts the wire above a node, and leaves its branch on the canvas.
    #[doc(hidden)]
    pub fn unwire(&mut self, id: NodeId) {
        let node = self.take(id);
        self.loose.extend(node);
    }

    /// Deletes a node. Its children are left unwired.
    #[doc(hidden)]
    pub fn delete(&mut self, id: NodeId) {
        if let Some(node) = self.take(id) {
            self.loose.extend(node.children);
            self.positions.remove(&id);
        }
    }

    /// Takes a node out of the tree, with its branch.
    #[doc(hidden)]
    pub fn take(&mut self, id: NodeId) -> Option<Node> {
        if let Some((parent, index)) = self.parent(id) {
            let parent = parent.id;
            return Some(self.node_mut(parent)?.children.remove(index));
        }
        let loose = self.loose.iter().position(|node| node.id == id);
        loose.map(|index| self.loose.remove(index)).or(self.root.take_if(|root| root.id == id))
    }
}

impl Node {
    pub(super) fn each_mut(&mut self, visit: &mut dyn FnMut(&mut Node)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.each_mut(visit));
    }
}
