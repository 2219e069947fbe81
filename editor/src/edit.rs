//! The changes that can be made to a tree.

use egui::Pos2;
use throng_runtime::{Arg, Catalogue, NodeId, Refusal, Tree};

#[derive(Debug, Clone)]
pub(crate) enum Edit {
    Add(String, Spot),
    /// Without a parent, the child becomes the root.
    Wire {
        parent: Option<NodeId>,
        index: usize,
        child: NodeId,
    },
    Unwire(NodeId),
    Delete(NodeId),
    Move(NodeId, Pos2),
    /// Forget where nodes were dragged to.
    Tidy,
    /// Without a value, the parameter goes back to its default.
    Set(NodeId, String, Option<Arg>),
}

/// Where a new node goes.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Spot {
    /// Below a node if it has room, or else after it. Without one, beside the root.
    Beside(Option<NodeId>),
    Root,
    Loose(Pos2),
}

impl Edit {
    /// Makes the change, and gives the node that it added.
    pub fn apply(self, tree: &mut Tree, catalogue: &Catalogue) -> Result<Option<NodeId>, Refusal> {
        match self {
            Self::Add(kind, spot) => return add(tree, &kind, spot, catalogue).map(Some),
            Self::Wire { parent, index, child } => {
                match parent {
                    Some(parent) => tree.wire(parent, index, child, catalogue)?,
                    None => tree.make_root(child),
                }
                tree.positions.remove(&child);
            }
            Self::Unwire(id) => tree.unwire(id),
            Self::Delete(id) => {
                let heir = tree
                    .node(id)
                    .filter(|node| node.children.len() == 1)
                    .map(|node| node.children[0].id);
                let (place, is_root) = (place_of(tree, id), is_root(tree, id));
                tree.delete(id);
                match (heir, place) {
                    (Some(heir), Some((parent, index))) => {
                        tree.wire(parent, index, heir, catalogue)?
                    }
                    (Some(heir), None) if is_root => tree.make_root(heir),
                    _ => {}
                }
            }
            Self::Move(id, at) => drop(tree.positions.insert(id, at.round().into())),
            Self::Tidy => tree.positions.clear(),
            Self::Set(id, name, arg) => {
                let node = tree.node_mut(id).ok_or(Refusal::Missing)?;
                match arg {
                    Some(arg) => node.set(&name, arg),
                    None => node.unset(&name),
                }
            }
        }
        Ok(None)
    }

    /// Edits with the same key, one after another, are one gesture and are undone together.
    pub fn gesture(&self) -> Option<(NodeId, String)> {
        match self {
            Self::Move(id, _) => Some((*id, String::new())),
            Self::Set(id, name, _) => Some((*id, name.clone())),
            _ => None,
        }
    }
}

fn place_of(tree: &Tree, id: NodeId) -> Option<(NodeId, usize)> {
    tree.parent(id).map(|(parent, index)| (parent.id, index))
}

fn is_root(tree: &Tree, id: NodeId) -> bool {
    tree.root.as_ref().is_some_and(|root| root.id == id)
}

fn add(tree: &mut Tree, kind: &str, spot: Spot, catalogue: &Catalogue) -> Result<NodeId, Refusal> {
    let (id, root) = (tree.add(kind), tree.root.as_ref().map(|root| root.id));
    let has_room = |tree: &Tree, id: NodeId| {
        let node = tree.node(id).and_then(|node| Some((node, catalogue.node(&node.kind)?)));
        node.is_some_and(|(node, ty)| node.children.len() < *ty.children.range().end())
    };
    match (spot, root) {
        (Spot::Root, _) | (_, None) => {
            tree.make_root(id);
            if let Some(old) = root.filter(|_| has_room(tree, id)) {
                tree.wire(id, 0, old, catalogue)?;
            }
        }
        (Spot::Loose(at), _) => drop(tree.positions.insert(id, at.round().into())),
        (Spot::Beside(near), Some(root)) => {
            let near = near.filter(|near| tree.node(*near).is_some()).unwrap_or(root);
            let mut upwards =
                std::iter::successors(Some((near, usize::MAX)), |(id, _)| place_of(tree, *id));
            let found = upwards.find(|(parent, _)| has_room(tree, *parent));
            if let Some((parent, index)) = found {
                tree.wire(parent, index.saturating_add(1), id, catalogue)?;
            }
        }
    }
    Ok(id)
}
