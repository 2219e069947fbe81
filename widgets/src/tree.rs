//! Drawing a laid-out tree: its cards, the wires between them, and the children's numbers.

use std::collections::HashMap;

use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, emath::TSTransform,
    epaint::CubicBezierShape, vec2,
};
use throng_runtime::{Children, NodeId};
use throng_sim::NodeState;

use crate::{
    Marks, Slot, TreeLayout,
    card::LEAST_FOR_WORDS,
    counts,
    theme::{self, Colours},
};

impl Slot {
    /// Where the wires to its children begin, if it takes any.
    pub fn pin(&self) -> Option<Pos2> {
        (self.takes != Children::None || self.children > 0)
            .then(|| self.rect.right_center() + vec2(8.0, 0.0))
    }
}

impl TreeLayout {
    /// Where the wire to the root begins.
    pub const START_PIN: Pos2 = Pos2::new(Self::START.max.x + 8.0, 0.0);

    /// The two ends of the wire that leads to a node, if one does.
    pub fn wire(&self, slot: &Slot) -> Option<[Pos2; 2]> {
        let from = slot.parent.and_then(|(parent, _)| self.get(parent)?.pin());
        Some([from.or(slot.is_root.then_some(Self::START_PIN))?, slot.rect.left_center()])
    }

    /// The curve of a wire between two points.
    pub fn curve([from, to]: [Pos2; 2], stroke: Stroke) -> CubicBezierShape {
        let pull = vec2(((to.x - from.x) * 0.5).abs(), 0.0);
        CubicBezierShape::from_points_stroke(
            [from, from + pull * 0.8, to - pull * 1.8, to],
            false,
            Color32::TRANSPARENT,
            stroke,
        )
    }

    /// For each node with counts: how often it has run, and the share of the tree's runs that get
    /// to it. A node that runs more often than its parent, as in a loop, has its parent's share.
    fn traffic(&self, marks: &impl Fn(&Slot) -> Marks) -> HashMap<NodeId, (u64, f32)> {
        let mut all: HashMap<_, (u64, f32)> = HashMap::new();
        for (slot, runs) in
            self.slots().iter().filter_map(|slot| Some((slot, marks(slot).tally?.runs())))
        {
            let (above, share) =
                slot.parent.and_then(|(parent, _)| all.get(&parent).copied()).unwrap_or((1, 1.0));
            all.insert(slot.id, (runs, share * (runs as f32 / above.max(1) as f32).min(1.0)));
        }
        all
    }

    /// Draws as much of it as the painter's clip shows.
    pub fn paint(&self, painter: &Painter, to_screen: TSTransform, marks: impl Fn(&Slot) -> Marks) {
        let (colours, scale) = (Colours::of(painter.ctx()), to_screen.scaling);
        let (shown, is_legible) =
            (to_screen.inverse() * painter.clip_rect().expand(20.0), scale >= LEAST_FOR_WORDS);
        let (mut lit, traffic) = (Vec::new(), self.traffic(&marks));
        for (slot, ends) in self.slots().iter().filter_map(|slot| Some((slot, self.wire(slot)?))) {
            if shown.intersects(Rect::from_points(&ends)) {
                let ends = ends.map(|at| to_screen * at);
                let traffic = traffic.get(&slot.id);
                let width =
                    traffic.map_or(1.4, |(_, share)| 1.0 + 4.5 * scale.min(1.0) * share.powf(0.75));
                match marks(slot).state {
                    Some(NodeState::Running) => {
                        lit.push(Self::curve(ends, Stroke::new(width.max(2.2), colours.lit)).into())
                    }
                    _ if is_legible && traffic.is_some_and(|(runs, _)| *runs == 0) => {
                        let points = Self::curve(ends, Stroke::NONE).flatten(Some(0.3));
                        painter.extend(egui::Shape::dashed_line(
                            &points,
                            Stroke::new(1.0, colours.line),
                            3.0,
                            3.0,
                        ));
                    }
                    _ if is_legible => {
                        _ = painter.add(Self::curve(ends, Stroke::new(width, colours.line)))
                    }
                    _ => _ = painter.line_segment(ends, Stroke::new(width / 2.0, colours.line)),
                }
            }
        }
        painter.extend(lit);
        painter.rect_filled(to_screen * Self::START, 13.0 * scale, colours.soft);
        let font = FontId::proportional((11.0 * scale).round().max(1.0));
        if is_legible {
            painter.text(
                to_screen * Self::START.center(),
                Align2::CENTER_CENTER,
                "Start",
                theme::bold(font.size + 1.0),
                colours.faint,
            );
            painter.circle(
                to_screen * Self::START_PIN,
                4.5 * scale,
                colours.canvas,
                Stroke::new(1.5, colours.faint),
            );
        }
        for slot in self.slots().iter().filter(|slot| shown.intersects(slot.rect)) {
            let mut marks = marks(slot);
            marks.is_faint |= slot.never_runs;
            slot.card.paint(painter, to_screen * slot.rect, marks);
            if !is_legible {
                continue;
            }
            if let Some(tally) = &marks.tally {
                let is_top = slot
                    .parent
                    .and_then(|(parent, _)| traffic.get(&parent))
                    .is_none_or(|(runs, _)| *runs > 0);
                counts::paint(painter, to_screen * slot.rect, scale, tally, is_top);
            }
            if let Some((_, index)) = slot
                .parent
                .filter(|(parent, _)| self.get(*parent).is_some_and(|it| it.children > 1))
            {
                let at = to_screen * (slot.rect.left_center() - vec2(10.0, 0.0));
                painter.circle_filled(at, 8.0 * scale, colours.soft);
                painter.text(at, Align2::CENTER_CENTER, index + 1, font.clone(), colours.text);
            }
            if let Some(pin) = slot.pin().map(|pin| to_screen * pin) {
                let fill = if slot.hidden > 0 { colours.faint } else { colours.canvas };
                painter.circle(pin, 4.5 * scale, fill, Stroke::new(1.5, colours.faint));
                if slot.hidden > 0 {
                    painter.text(
                        pin + vec2(9.0 * scale, 0.0),
                        Align2::LEFT_CENTER,
                        format!("+{}", slot.hidden),
                        font.clone(),
                        colours.faint,
                    );
                }
            }
        }
    }
}
