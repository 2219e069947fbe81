//! Where a tree's cards go: children to the right of their parent, in running order from the top.

use std::collections::BTreeMap;

use egui::{Painter, Pos2, Rect, Vec2, pos2, vec2};
use throng_runtime::{Catalogue, Node, NodeId, Tree};

use crate::Card;

const GAP: Vec2 = vec2(44.0, 14.0);

/// Every node's card and its place. The middle of the root's left side is at the origin, unless it
/// has been dragged. A dragged node takes its branch with it.
pub struct TreeLayout {
    cards: BTreeMap<NodeId, (Card, Rect)>,
}

impl TreeLayout {
    /// Lays out the tree, and below it its unwired branches.
    pub fn new(painter: &Painter, tree: &Tree, catalogue: &Catalogue) -> Self {
        let card = |node: &Node| (node.id, (Card::new(painter, node, catalogue), Rect::NOTHING));
        let mut layout = Self { cards: tree.nodes().map(card).collect() };
        let mut below = 0.0;
        for top in tree.tops() {
            let end = layout.stack(top, pos2(0.0, below));
            let is_root = tree.root.as_ref().is_some_and(|root| root.id == top.id);
            let shift = if is_root { -layout.cards[&top.id].1.center().y } else { 0.0 };
            layout.shift(top, vec2(0.0, shift), tree);
            if is_root || !tree.positions.contains_key(&top.id) {
                below = end + shift + 3.0 * GAP.y;
            }
        }
        layout
    }

    /// A node's card, and where it goes.
    pub fn get(&self, id: NodeId) -> Option<(&Card, Rect)> {
        self.cards.get(&id).map(|(card, rect)| (card, *rect))
    }

    /// The box around all cards.
    pub fn bounds(&self) -> Rect {
        self.cards.values().fold(Rect::NOTHING, |bounds, (_, rect)| bounds.union(*rect))
    }

    /// Places a branch from its top left corner, and gives its bottom.
    fn stack(&mut self, node: &Node, corner: Pos2) -> f32 {
        let size = self.cards[&node.id].0.size();
        let mut next = corner + vec2(size.x + GAP.x, 0.0);
        for child in &node.children {
            next.y = self.stack(child, next) + GAP.y;
        }
        let middle = |child: Option<&Node>| {
            child.map_or(corner.y, |child| self.cards[&child.id].1.center().y)
        };
        let top =
            middle(node.children.first()).midpoint(middle(node.children.last())) - size.y / 2.0;
        // A parent that is taller than its children pushes them down.
        let push = (corner.y - top).max(0.0);
        for id in node.branch().skip(1).map(|below| below.id).filter(|_| push > 0.0) {
            self.cards.entry(id).and_modify(|(_, rect)| *rect = rect.translate(vec2(0.0, push)));
        }
        self.cards
            .entry(node.id)
            .and_modify(|(_, rect)| *rect = Rect::from_min_size(pos2(corner.x, top + push), size));
        (top + size.y).max(next.y - GAP.y) + push
    }

    fn shift(&mut self, node: &Node, mut by: Vec2, tree: &Tree) {
        self.cards.entry(node.id).and_modify(|(_, rect)| {
            by = tree.positions.get(&node.id).map_or(by, |at| Pos2::from(at) - rect.min);
            *rect = Rect::from_min_size((rect.min + by).round(), rect.size());
        });
        node.children.iter().for_each(|child| self.shift(child, by, tree));
    }
}
