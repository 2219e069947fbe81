//! What debugging puts on the plan: the watched person's way, and the marked area.

use egui::{PointerButton, Shape, Stroke, StrokeKind, Ui};
use throng_crowd::{LevelId, Point, Spot};

use super::{Hand, paint::Pen};
use crate::workspace::{Mode, Probe, View};

/// Where the watched person is drawn, `lag` seconds ago, or where they left.
pub(super) fn watched(view: &View, lag: f64) -> Option<Spot> {
    let biography =
        view.snapshot.biography.as_ref().filter(|it| Some(it.id()) == view.state.watched)?;
    let person = view.snapshot.insight.as_ref().map(|insight| insight.person);
    person
        .map(|it| Spot { at: it.spot.at - it.velocity * lag, ..it.spot })
        .or(biography.left().map(|(_, spot)| spot))
}

pub(super) fn paint(pen: &Pen, view: &View, (level, name): (LevelId, &str), lag: f64) {
    if let Some((_, corners)) = view.state.debugging.area.as_ref().filter(|(on, _)| on == name) {
        area(pen, *corners);
    }
    let (Some(here), stroke) = (watched(view, lag), Stroke::new(1.6, pen.colours.lit)) else {
        return;
    };
    let Some(insight) = &view.snapshot.insight else {
        (here.level == level).then(|| {
            pen.tag(
                pen.lens.place(here.at),
                "left here".to_owned(),
                [pen.colours.lit, pen.colours.panel],
            )
        });
        return;
    };
    if here.level == level {
        // Far in, a whole route would be a million dashes.
        let points = pen.lens.ring(&[&[here.at], &insight.route[..]].concat());
        let dash =
            (points.windows(2).map(|leg| leg[0].distance(leg[1])).sum::<f32>() / 1000.0).max(5.0);
        pen.painter.extend(Shape::dashed_line(&points, stroke, dash, 0.8 * dash));
    }
    if let Some(at) = insight
        .target
        .filter(|target| target.level == level)
        .map(|target| pen.lens.place(target.at))
    {
        pen.painter.circle_stroke(at, 5.0, stroke);
        pen.painter.hline(at.x - 8.0..=at.x + 8.0, at.y, stroke);
        pen.painter.vline(at.x, at.y - 8.0..=at.y + 8.0, stroke);
    }
}

fn area(pen: &Pen, corners: [Point; 2]) {
    let accent = pen.colours.accent;
    pen.painter.rect(
        pen.lens.rect(corners),
        2,
        accent.gamma_multiply(0.08),
        Stroke::new(1.5, accent),
        StrokeKind::Inside,
    );
}

impl Hand<'_> {
    /// Marks an area from the corner at which a drag with Shift began. Says whether it is doing so.
    pub(super) fn mark_area(&self, ui: &Ui, corner: &mut Option<Point>) -> bool {
        let (origin, has_shift) =
            ui.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
        if self.response.drag_started_by(PointerButton::Primary)
            && has_shift
            && self.view.state.mode == Mode::Behaviour
        {
            *corner = origin.map(|at| self.pen.lens.point(at));
        }
        let Some(corners) = corner.zip(self.pointer).map(|(a, b)| [a.min(b), a.max(b)]) else {
            return false;
        };
        area(&self.pen, corners);
        if !self.response.dragged() {
            *corner = None;
            self.view.probe(Probe::Area(Some((self.snap.tile.name().to_owned(), corners))));
        }
        true
    }
}
