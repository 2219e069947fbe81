//! Where a node that is being carried would go. A place that would make a cycle is not offered.

use egui::{Pos2, Rect, Stroke, StrokeKind, vec2};
use throng_runtime::{Children, NodeId};
use throng_widgets::{Slot, TreeLayout, theme::Colours};

use super::Scene;
use crate::edits::Spot;

/// How far from a wire or a card still counts as on it.
const REACH: f32 = 9.0;

impl Scene<'_> {
    /// Finds the place for the branches of `carried`, or for a new node, and shows it.
    pub(super) fn target(&self, pointer: Pos2, carried: &[NodeId]) -> Option<Spot> {
        let stroke = Stroke::new(3.0, Colours::of(self.painter.ctx()).accent);
        let taken: std::collections::HashSet<_> =
            carried.iter().flat_map(|id| self.layout.branch(*id)).map(|slot| slot.id).collect();
        let others = || self.layout.slots().iter().filter(|slot| !taken.contains(&slot.id));
        let has_room = |parent: &Slot| {
            let own = carried.iter().filter(|id| {
                self.layout
                    .get(**id)
                    .and_then(|slot| slot.parent)
                    .is_some_and(|(above, _)| above == parent.id)
            });
            parent.children - own.count() + carried.len().max(1) <= *parent.takes.range().end()
        };
        let beside = |slot: &Slot| {
            let (parent, index) = slot.parent.filter(|(parent, _)| {
                self.layout.get(*parent).is_some_and(|it| has_room(it) && it.takes != Children::One)
            })?;
            let (rect, is_after) = (
                self.rect(slot).expand(5.0 * self.to_screen.scaling),
                pointer.y > self.rect(slot).center().y,
            );
            self.painter.hline(
                rect.x_range(),
                if is_after { rect.bottom() } else { rect.top() },
                stroke,
            );
            Some(Spot::Child(parent, index + usize::from(is_after)))
        };
        let outline = |rect: Rect| {
            _ = self.painter.rect_stroke(rect.expand(2.0), 8, stroke, StrokeKind::Outside)
        };

        if (self.to_screen * TreeLayout::START).expand(REACH).contains(pointer) {
            outline(self.to_screen * TreeLayout::START);
            return Some(Spot::Root);
        }
        if let Some(slot) = others().find(|slot| self.rect(slot).contains(pointer)) {
            let is_in_middle =
                (pointer.y - self.rect(slot).center().y).abs() < self.rect(slot).height() / 4.0;
            let into = || {
                has_room(slot)
                    .then(|| (outline(self.rect(slot)), Spot::Child(slot.id, usize::MAX)).1)
            };
            return if is_in_middle {
                into().or_else(|| beside(slot))
            } else {
                beside(slot).or_else(into)
            };
        }
        let wires = others()
            .filter_map(|slot| Some((slot, self.layout.wire(slot)?.map(|at| self.to_screen * at))));
        let near = wires
            .filter(|(_, ends)| Rect::from_points(ends).expand2(vec2(0.0, REACH)).contains(pointer))
            .map(|(slot, ends)| {
                let curve = TreeLayout::curve(ends, stroke);
                (
                    (0..=64)
                        .map(|step| curve.sample(step as f32 / 64.0).distance(pointer))
                        .fold(f32::MAX, f32::min),
                    slot,
                    curve,
                )
            });
        if let Some((_, slot, curve)) =
            near.filter(|(distance, ..)| *distance < REACH).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            self.painter.add(curve);
            return Some(Spot::Above(slot.id));
        }
        let distance = |slot: &&Slot| self.rect(slot).distance_to_pos(pointer);
        let column = others()
            .filter(|slot| self.rect(slot).expand2(vec2(REACH, 2.5 * REACH)).contains(pointer));
        beside(column.min_by(|a, b| distance(a).total_cmp(&distance(b)))?)
    }

    /// The place among a parent's children for a node that is wired to it: as high as it lies.
    pub(super) fn wired(&self, parent: Option<NodeId>, height: f32) -> Spot {
        let Some(parent) = parent else { return Spot::Root };
        let children = self
            .layout
            .branch(parent)
            .iter()
            .filter(|slot| slot.parent.is_some_and(|(above, _)| above == parent));
        let above = children.filter(|slot| self.rect(slot).center().y < height).count();
        Spot::Child(
            parent,
            if self.layout.get(parent).is_some_and(|slot| slot.hidden > 0) {
                usize::MAX
            } else {
                above
            },
        )
    }
}
