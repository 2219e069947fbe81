//! Changes to a tree's nodes.

use egui::Pos2;
use throng_runtime::{Arg, Catalogue, Children, NodeId, Port, Refusal, Role, Tree, Type};

use super::{Change, Outcome, refusal, uses};
use crate::selection::Selection;

#[derive(Debug, Clone)]
pub(crate) enum NodeEdit {
    Add(NewNode, Spot),
    /// Moves branches.
    Put(Vec<NodeId>, Spot),
    Paste(String, Spot),
    Duplicate(Vec<NodeId>),
    /// Puts branches, which must have one parent, below a new node of this type.
    Wrap(Vec<NodeId>, String),
    Retype(NodeId, String),
    Unwire(Vec<NodeId>),
    /// A decorator's child takes its place. Other nodes go with their branches.
    Delete(Vec<NodeId>),
    DeleteBranches(Vec<NodeId>),
    Disable(Vec<NodeId>, bool),
    /// Where nodes lie on the canvas.
    Place(Vec<(NodeId, Pos2)>),
    /// Forgets where nodes were dragged to.
    Tidy,
    /// Without a value, the parameter goes back to its default.
    Set(NodeId, String, Option<Arg>),
    Note(NodeId, String),
    /// Writes the second word wherever the node has the first.
    Respell(NodeId, String, String),
    Help(String),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum NewNode {
    OfType(String),
    /// A `Subtree` node for this tree.
    Calling(String),
}

/// Where a branch goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spot {
    /// Below a node if it has room, or else after it. Without one, beside the root.
    Beside(Option<NodeId>),
    /// Before the parent's child of this index, or last.
    Child(NodeId, usize),
    /// On the wire that leads to this node: above it if it takes a child, or else before it.
    Above(NodeId),
    Root,
    Loose(Pos2),
}

impl Change<'_> {
    pub(super) fn edit_nodes(&mut self, name: &str, edit: NodeEdit) -> Outcome {
        let (work, registry) = (self.work, self.registry);
        let mut nodes = Nodes { tree: self.tree(name)?, catalogue: registry.catalogue() };
        let added = match edit {
            NodeEdit::Add(new, spot) => {
                let memory = registry.memory_of(nodes.tree, work.trees());
                let id = nodes.add(&new, &memory);
                nodes.put(&[id], spot).map_err(refusal)?;
                vec![id]
            }
            NodeEdit::Paste(text, spot) => {
                let tops = nodes.tree.paste(&text).map_err(|_| {
                    refusal("the clipboard holds no nodes").with_mend("copy some first")
                })?;
                nodes.put(&tops, spot).map_err(refusal)?;
                tops
            }
            NodeEdit::Duplicate(ids) => {
                let after = nodes.tops(&ids).last().and_then(|last| nodes.place_of(*last));
                let tops = nodes.tree.paste(&nodes.tree.copy(&ids))?;
                if let Some((parent, index)) = after.and_then(|place| nodes.room_from(place)) {
                    nodes.put(&tops, Spot::Child(parent, index + 1)).map_err(refusal)?;
                }
                tops
            }
            NodeEdit::Wrap(ids, kind) => vec![nodes.wrap(&ids, &kind)?],
            other => return nodes.change(other).map_err(refusal),
        };
        self.sequel.select = Some(Selection::Nodes(added));
        Ok(())
    }
}

pub(super) struct Nodes<'a> {
    pub tree: &'a mut Tree,
    pub catalogue: &'a Catalogue,
}

impl Nodes<'_> {
    fn change(&mut self, edit: NodeEdit) -> Result<(), Refusal> {
        fn node(tree: &mut Tree, id: NodeId) -> Result<&mut throng_runtime::Node, Refusal> {
            tree.node_mut(id).ok_or(Refusal::Missing)
        }
        match edit {
            NodeEdit::Put(ids, spot) => self.put(&self.tops(&ids), spot)?,
            NodeEdit::Retype(id, kind) => {
                self.tree.retype(id, self.catalogue.node(&kind).ok_or(Refusal::Missing)?)?
            }
            NodeEdit::Unwire(ids) => {
                self.tops(&ids).into_iter().for_each(|id| self.tree.unwire(id))
            }
            NodeEdit::Delete(ids) => {
                for top in self.tops(&ids) {
                    let only_child = |id: &NodeId| {
                        self.tree
                            .node(*id)
                            .filter(|_| self.takes(*id) == Children::One)?
                            .children
                            .first()
                            .map(|child| child.id)
                    };
                    let heir =
                        std::iter::successors(Some(top), only_child).find(|id| !ids.contains(id));
                    heir.map_or(Ok(()), |heir| self.replace(top, heir))?;
                    self.remove(top);
                }
            }
            NodeEdit::DeleteBranches(ids) => {
                self.tops(&ids).into_iter().for_each(|id| self.remove(id))
            }
            NodeEdit::Disable(ids, disabled) => self.tree.each_mut(&mut |node| {
                node.disabled = if ids.contains(&node.id) { disabled } else { node.disabled }
            }),
            NodeEdit::Place(places) => self
                .tree
                .positions
                .extend(places.into_iter().map(|(id, at)| (id, at.round().into()))),
            NodeEdit::Tidy => self.tree.positions.clear(),
            NodeEdit::Set(id, name, Some(arg)) => node(self.tree, id)?.set(&name, arg),
            NodeEdit::Set(id, name, None) => node(self.tree, id)?.unset(&name),
            NodeEdit::Note(id, note) => node(self.tree, id)?.set_note(&note),
            NodeEdit::Respell(id, wrong, right) => {
                uses::respell(node(self.tree, id)?, &wrong, &right)
            }
            NodeEdit::Help(help) => self.tree.help = help,
            NodeEdit::Add(..)
            | NodeEdit::Paste(..)
            | NodeEdit::Duplicate(_)
            | NodeEdit::Wrap(..) => {}
        }
        Ok(())
    }

    /// An unwired node. What it cannot do without is set to something that makes sense here.
    fn add(&mut self, new: &NewNode, memory: &[Port]) -> NodeId {
        let (kind, mut args) = match new {
            NewNode::OfType(kind) => (kind.as_str(), Vec::new()),
            NewNode::Calling(tree) => ("Subtree", vec![("tree", Arg::from(tree.as_str()))]),
        };
        let catalogue = self.catalogue;
        for param in catalogue
            .node(kind)
            .iter()
            .flat_map(|ty| &ty.params)
            .filter(|it| it.default.is_none() && it.role == Role::Value)
        {
            let key =
                memory.iter().rev().find(|key| key.ty == param.ty).map(|key| key.name.as_str());
            let key = key.or((param.ty == throng_nodes::PLACE).then_some("destination"));
            let arg = match (&param.vocabulary, &param.ty) {
                (Some(vocabulary), _) => {
                    catalogue.vocabulary(vocabulary).first().map(|word| Arg::from(word.as_str()))
                }
                (None, Type::Thing(_)) => key
                    .map(|key| Arg::Key(key.to_owned()))
                    .or_else(|| catalogue.names(&param.ty).next().map(Arg::from)),
                _ => None,
            };
            args.extend(arg.map(|arg| (param.name.as_str(), arg)));
        }
        let id = self.tree.add(kind);
        self.tree
            .node_mut(id)
            .into_iter()
            .for_each(|node| args.drain(..).for_each(|(name, arg)| node.set(name, arg)));
        id
    }

    fn put(&mut self, tops: &[NodeId], spot: Spot) -> Result<(), Refusal> {
        let (Some(&first), root) = (tops.first(), self.tree.root.as_ref().map(|root| root.id))
        else {
            return Ok(());
        };
        match (spot, root) {
            (Spot::Loose(at), Some(_)) => {
                for (index, id) in tops.iter().enumerate() {
                    self.tree
                        .positions
                        .insert(*id, [at.x.round(), at.y.round() + 80.0 * index as f32]);
                }
                return Ok(());
            }
            (Spot::Root | Spot::Loose(_), None) | (Spot::Beside(None), None) => {
                self.tree.make_root(first)
            }
            (Spot::Root, Some(root))
                if root != first && self.has_room(first) && !self.is_below(first, root) =>
            {
                self.put(&[first], Spot::Above(root))?
            }
            (Spot::Root, _) => self.tree.make_root(first),
            (Spot::Above(child), _) if self.is_below(child, first) => return Err(Refusal::Cycle),
            (Spot::Above(child), _)
                if tops.len() == 1
                    && self.tree.node(first).is_some_and(|node| node.children.is_empty())
                    && self.has_room(first) =>
            {
                self.replace(child, first)?;
                self.tree.wire(first, 0, child, self.catalogue)?;
            }
            (Spot::Above(child), _) => match self
                .place_of(child)
                .filter(|(parent, _)| self.takes(*parent) != Children::One)
            {
                Some((parent, index)) => self.put(tops, Spot::Child(parent, index))?,
                None => {
                    let sequence = self.tree.add("Sequence");
                    self.put(&[sequence], spot)?;
                    self.put(tops, Spot::Child(sequence, 0))?;
                }
            },
            (Spot::Child(parent, index), _) => {
                let children = &self.tree.node(parent).ok_or(Refusal::Missing)?.children;
                let next =
                    children.iter().skip(index).map(|child| child.id).find(|id| !tops.contains(id));
                if self.takes(parent) == Children::One && tops.len() > 1 {
                    return Err(Refusal::Full);
                }
                for id in tops {
                    let others = self
                        .tree
                        .node(parent)
                        .iter()
                        .flat_map(|it| &it.children)
                        .filter(|child| child.id != *id)
                        .map(|child| child.id)
                        .collect::<Vec<_>>();
                    self.tree.wire(
                        parent,
                        others.iter().position(|id| Some(*id) == next).unwrap_or(usize::MAX),
                        *id,
                        self.catalogue,
                    )?;
                }
            }
            (Spot::Beside(near), _) => {
                let near = near
                    .filter(|near| self.tree.node(*near).is_some())
                    .or(root)
                    .ok_or(Refusal::Missing)?;
                match self.room_from((near, usize::MAX)) {
                    Some((parent, index)) => {
                        self.put(tops, Spot::Child(parent, index.saturating_add(1)))?
                    }
                    // Nothing above has room, so the two go into a sequence.
                    None => {
                        let sequence = self.tree.add("Sequence");
                        self.put(&[sequence], Spot::Above(near))?;
                        self.put(tops, Spot::Child(sequence, 1))?;
                    }
                }
            }
        }
        self.tree.positions.retain(|id, _| !tops.contains(id));
        Ok(())
    }

    /// Several below a decorator get a node between, which runs them as their parent did.
    pub fn wrap(&mut self, ids: &[NodeId], kind: &str) -> Outcome<NodeId> {
        let tops = self.tops(ids);
        let first = *tops.first().ok_or_else(|| refusal(Refusal::Missing))?;
        if tops
            .iter()
            .any(|id| self.place_of(*id).map(|it| it.0) != self.place_of(first).map(|it| it.0))
        {
            return Err(refusal("these nodes have different parents")
                .with_mend("select children of one node"));
        }
        if tops.len() > 1
            && self.catalogue.node(kind).is_some_and(|ty| ty.children == Children::One)
        {
            let inner = self.wrap(ids, &self.chain_for(first))?;
            return self.wrap(&[inner], kind);
        }
        let wrapper = self.tree.add(kind);
        self.replace(first, wrapper)
            .and_then(|()| self.put(&tops, Spot::Child(wrapper, 0)))
            .map_err(refusal)?;
        Ok(wrapper)
    }

    /// The type of node that runs several of this node's siblings as their parent does.
    pub fn chain_for(&self, id: NodeId) -> String {
        let kind = self.tree.parent(id).map_or("", |(parent, _)| &parent.kind);
        if kind.ends_with("Sequence") || kind.ends_with("Fallback") || kind == "Parallel" {
            kind
        } else {
            "Sequence"
        }
        .to_owned()
    }

    /// Puts `new` where `old` is, and leaves `old` unwired.
    pub fn replace(&mut self, old: NodeId, new: NodeId) -> Result<(), Refusal> {
        self.tree.unwire(new);
        let (place, is_root) =
            (self.place_of(old), self.tree.root.as_ref().is_some_and(|root| root.id == old));
        self.tree.unwire(old);
        self.tree.positions.remove(&new);
        let position = self.tree.positions.remove(&old);
        self.tree.positions.extend(position.map(|at| (new, at)));
        match place {
            Some((parent, index)) => self.tree.wire(parent, index, new, self.catalogue)?,
            None if is_root => self.tree.make_root(new),
            None => {}
        }
        Ok(())
    }

    pub fn remove(&mut self, id: NodeId) {
        for node in self.tree.take(id).iter().flat_map(|top| top.branch()) {
            self.tree.positions.remove(&node.id);
        }
    }

    pub fn tops(&self, ids: &[NodeId]) -> Vec<NodeId> {
        self.tree.outermost(ids).iter().map(|node| node.id).collect()
    }

    fn place_of(&self, id: NodeId) -> Option<(NodeId, usize)> {
        self.tree.parent(id).map(|(parent, index)| (parent.id, index))
    }

    /// This place, or the first above it whose parent can take another child.
    fn room_from(&self, place: (NodeId, usize)) -> Option<(NodeId, usize)> {
        std::iter::successors(Some(place), |(id, _)| self.place_of(*id))
            .find(|(parent, _)| self.has_room(*parent))
    }

    fn takes(&self, id: NodeId) -> Children {
        self.tree
            .node(id)
            .and_then(|node| self.catalogue.node(&node.kind))
            .map_or(Children::Any, |ty| ty.children)
    }

    fn has_room(&self, id: NodeId) -> bool {
        self.tree.node(id).is_some_and(|node| node.children.len() < *self.takes(id).range().end())
    }

    /// Whether a node is in the branch of `top`.
    fn is_below(&self, id: NodeId, top: NodeId) -> bool {
        self.tree.node(top).is_some_and(|top| top.branch().any(|node| node.id == id))
    }
}
