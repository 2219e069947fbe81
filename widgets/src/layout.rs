//! Where a tree's cards go: children to the right of their parent, in running order from the top.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use egui::{Painter, Pos2, Rect, Vec2, pos2, vec2};
use throng_runtime::{Catalogue, Children, Node, NodeId, Tree};

use crate::{Card, card::Words};

const GAP: Vec2 = vec2(56.0, 16.0);

/// Every node's card and its place. The middle of the root's left side is at the origin, unless it
/// has been dragged. A dragged node takes its branch with it.
pub struct TreeLayout {
    slots: Vec<Slot>,
    by_id: HashMap<NodeId, usize>,
    cards: HashMap<Words, Arc<Card>>,
    bounds: Rect,
}

/// One node in a [`TreeLayout`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Slot {
    /// Which.
    pub id: NodeId,
    /// What it says.
    pub card: Arc<Card>,
    /// Where it goes.
    pub rect: Rect,
    /// Its parent, and its place among that one's children.
    pub parent: Option<(NodeId, usize)>,
    /// How many children it has.
    pub children: usize,
    /// How many its type takes.
    pub takes: Children,
    /// How many nodes are folded away below it.
    pub hidden: usize,
    /// Whether it is the first node.
    pub is_root: bool,
    /// Whether it is unwired or disabled, or lies below a node that is.
    pub never_runs: bool,
    /// One past the last slot of its branch.
    end: usize,
}

struct Builder<'a> {
    layout: TreeLayout,
    painter: &'a Painter,
    catalogue: &'a Catalogue,
    folded: &'a HashSet<NodeId>,
}

impl TreeLayout {
    /// Where the mark that the root is wired to lies.
    pub const START: Rect = Rect::from_min_max(pos2(-92.0, -13.0), pos2(-40.0, 13.0));

    /// Lays out the tree, and below it its unwired branches. Cards that an `earlier` layout has
    /// are not measured again.
    pub fn new(
        painter: &Painter,
        tree: &Tree,
        catalogue: &Catalogue,
        folded: &HashSet<NodeId>,
        earlier: Option<Self>,
    ) -> Self {
        let cards = earlier.map(|earlier| earlier.cards).unwrap_or_default();
        let layout = Self { slots: Vec::new(), by_id: HashMap::new(), cards, bounds: Self::START };
        let (mut builder, mut below) = (Builder { layout, painter, catalogue, folded }, 0.0);
        for top in tree.tops() {
            let (first, is_root) = (
                builder.layout.slots.len(),
                tree.root.as_ref().is_some_and(|root| root.id == top.id),
            );
            below = if first == 0 && !is_root { Self::START.bottom() + 3.0 * GAP.y } else { below };
            let end = builder.stack(top, None, !is_root, pos2(0.0, below));
            let layout = &mut builder.layout;
            layout.slots[first].is_root = is_root;
            let shift = if is_root { -layout.slots[first].rect.center().y } else { 0.0 };
            layout.shift(first, vec2(0.0, shift));
            if is_root || !tree.positions.contains_key(&top.id) {
                below = end + shift + 3.0 * GAP.y;
            }
        }
        let mut layout = builder.layout;
        for index in 0..layout.slots.len() {
            let Slot { id, rect, .. } = layout.slots[index];
            tree.positions
                .get(&id)
                .into_iter()
                .for_each(|at| layout.shift(index, Pos2::from(at) - rect.min));
            layout.bounds = layout.bounds.union(layout.slots[index].rect);
            layout.by_id.insert(id, index);
        }
        layout.cards.retain(|_, card| Arc::strong_count(card) > 1);
        layout
    }

    /// Every node that is not folded away, parents before their children.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// One of them.
    pub fn get(&self, id: NodeId) -> Option<&Slot> {
        Some(&self.slots[*self.by_id.get(&id)?])
    }

    /// A node and those below it.
    pub fn branch(&self, id: NodeId) -> &[Slot] {
        self.by_id.get(&id).map_or(&[], |index| &self.slots[*index..self.slots[*index].end])
    }

    /// The box around all cards and the start.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    fn shift(&mut self, index: usize, by: Vec2) {
        let end = self.slots[index].end;
        self.slots[index..end]
            .iter_mut()
            .for_each(|slot| slot.rect = slot.rect.translate(by.round()));
    }
}

impl Builder<'_> {
    /// Places a branch from its top left corner, and gives its bottom.
    fn stack(
        &mut self,
        node: &Node,
        parent: Option<(NodeId, usize)>,
        never_runs: bool,
        corner: Pos2,
    ) -> f32 {
        let card = self.layout.cards.entry(Words::new(node, self.catalogue));
        let card = card
            .or_insert_with_key(|words| Arc::new(Card::new(self.painter, words.clone())))
            .clone();
        let (index, size, is_folded) =
            (self.layout.slots.len(), card.size(), self.folded.contains(&node.id));
        let never_runs = never_runs || self.catalogue.is_off(node);
        self.layout.slots.push(Slot {
            id: node.id,
            card,
            rect: Rect::from_min_size(corner, size),
            parent,
            children: node.children.len(),
            takes: self.catalogue.node(&node.kind).map_or(Children::Any, |ty| ty.children),
            hidden: if is_folded { node.branch().count() - 1 } else { 0 },
            is_root: false,
            never_runs,
            end: index + 1,
        });
        let (mut next, mut last) = (corner + vec2(size.x + GAP.x, 0.0), None);
        for (place, child) in node.children.iter().enumerate().filter(|_| !is_folded) {
            last = Some(self.layout.slots.len());
            next.y = self.stack(child, Some((node.id, place)), never_runs, next) + GAP.y;
        }
        let Some(last) = last else { return corner.y + size.y };
        let slots = &mut self.layout.slots;
        let top = (slots[index + 1].rect.center().y.midpoint(slots[last].rect.center().y)
            - size.y / 2.0)
            .round();
        (slots[index].rect, slots[index].end) =
            (Rect::from_min_size(pos2(corner.x, top), size), slots.len());
        // A parent that is taller than its children pushes them down.
        let push = (corner.y - top).max(0.0);
        if push > 0.0 {
            self.layout.shift(index, vec2(0.0, push));
        }
        (top + size.y).max(next.y - GAP.y) + push
    }
}
