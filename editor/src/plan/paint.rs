//! Drawing a level and what is on it.

use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};
use throng_crowd::{Point, VehicleId, Visit, scene::Flight};
use throng_sim::{Figure, Snapshot};
use throng_widgets::theme;

use super::sheet::{Camera, Lens, Level, Sheet};

pub(super) const QUEUEING: Color32 = Color32::WHITE;
const FITTING: Color32 = Color32::from_rgb(0x3c, 0x45, 0x53);

/// Draws every level. Gives the names of what is on them, each with its box on the screen.
pub(super) fn scene(
    painter: &Painter,
    sheet: &Sheet,
    camera: Camera,
    area: Rect,
    snapshot: &Snapshot,
) -> Vec<(Rect, String)> {
    let mut named = Vec::new();
    for (level, lens) in
        sheet.levels.iter().filter_map(|level| Some((level, sheet.lens(level.id, camera, area)?)))
    {
        let mut pen = Pen { painter, lens, named: &mut named };
        pen.ground(level);
        let (scene, is_here) =
            (sheet.plan.scene(), |name: &String| sheet.plan.level(name) == Some(level.id));
        for zone in scene.zones.iter().filter(|zone| is_here(&zone.level)) {
            pen.zone(&zone.name, &zone.kind, &zone.shape.rings());
        }
        for flight in scene.stairs.iter().filter(|it| is_here(&it.from.0) || is_here(&it.to.0)) {
            pen.flight(flight);
        }
        for lift in scene.lifts.iter().filter(|lift| lift.levels.iter().any(is_here)) {
            let corners = pen.block(&lift.name, lift.footprint(), FITTING);
            for across in 0..2 {
                painter.line_segment(
                    [corners[across], corners[across + 2]],
                    Stroke::new(1.0, theme::FAINT),
                );
            }
        }
        for object in scene.objects.iter().filter(|object| is_here(&object.level)) {
            // However far out the view is, an object can be seen.
            let enlarged = (4.5 / (object.size.0.max(object.size.1) * lens.scale)).max(1.0);
            let corners = object.footprint().map(|corner| object.at.lerp(corner, enlarged));
            pen.block(&object.name, corners, sheet.colour_of(&object.kind));
        }
        for (id, _) in sheet.plan.vehicles().filter(|(_, vehicle)| is_here(&vehicle.level)) {
            let visit =
                snapshot.visits.iter().find(|(known, _)| *known == id).map(|(_, visit)| *visit);
            pen.vehicle(sheet, id, visit);
        }
    }
    named
}

pub(super) fn person(painter: &Painter, at: Pos2, radius: f32, figure: &Figure) {
    painter.circle_filled(
        at,
        radius,
        if figure.person.queueing { QUEUEING } else { theme::series(figure.arrival) },
    );
    if figure.person.stuck {
        painter.circle_stroke(at, radius + 3.0, Stroke::new(1.5, theme::BAD));
    }
}

struct Pen<'a> {
    painter: &'a Painter,
    lens: Lens,
    named: &'a mut Vec<(Rect, String)>,
}

impl Pen<'_> {
    fn ground(&self, level: &Level) {
        let mut mesh = Mesh::default();
        for (first, triangle) in (0..).step_by(3).zip(level.triangles.iter()) {
            triangle.iter().for_each(|at| mesh.colored_vertex(self.lens.place(*at), theme::RAISED));
            mesh.add_triangle(first, first + 1, first + 2);
        }
        self.painter.add(mesh);
        level
            .floor
            .outlines()
            .iter()
            .for_each(|ring| self.outline(ring, Stroke::new(1.2, theme::FAINT)));
        let at = self.lens.place(level.corner) - vec2(0.0, 6.0);
        self.painter.text(
            at,
            Align2::LEFT_BOTTOM,
            level.floor.name(),
            FontId::proportional(14.0),
            theme::TEXT,
        );
    }

    /// Side by side, since a joined line grows spikes at sharp corners.
    fn outline(&self, ring: &[Point], stroke: Stroke) {
        let points = self.lens.ring(ring);
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        self.painter.extend(sides.map(|(a, b)| Shape::line_segment([*a, *b], stroke)));
    }

    fn zone(&mut self, name: &str, kind: &str, rings: &[Vec<Point>]) {
        let is_exit = kind == "exit";
        let stroke =
            Stroke::new(1.0, if is_exit { theme::TEXT } else { theme::LINE.gamma_multiply(0.8) });
        rings.iter().for_each(|ring| self.outline(ring, stroke));
        let rect = Rect::from_points(&self.lens.ring(&rings[0]));
        let label =
            self.painter.layout_no_wrap(name.to_owned(), FontId::proportional(11.5), theme::FAINT);
        if rect.width() > label.size().x + 6.0 && rect.height() > label.size().y {
            self.painter.galley(rect.center() - label.size() / 2.0, label, theme::FAINT);
        } else if is_exit {
            let at = rect.left_center() - vec2(label.size().x + 5.0, label.size().y / 2.0);
            self.painter.galley(at, label, theme::FAINT);
        }
        self.named.push((rect, name.to_owned()));
    }

    fn block(&mut self, name: &str, corners: [Point; 4], colour: Color32) -> Vec<Pos2> {
        let corners = self.lens.ring(&corners);
        self.painter.add(Shape::convex_polygon(corners.clone(), colour, Stroke::NONE));
        self.named.push((Rect::from_points(&corners), name.to_owned()));
        corners
    }

    /// Stairs show their steps, and an escalator the way that it runs.
    fn flight(&mut self, flight: &Flight) {
        let corners = self.block(&flight.name, flight.footprint(), FITTING);
        let (along, stroke) = (corners[1] - corners[0], Stroke::new(1.0, theme::FAINT));
        let point = along.normalized()
            * if flight.escalator.is_some() { corners[0].distance(corners[3]) / 2.0 } else { 0.0 };
        let marks = (along.length() / (2.0 * point.length()).max(6.0)).min(60.0) as u32;
        for share in (0..marks).map(|mark| (mark as f32 + 0.25) / marks as f32) {
            let [right, left] = [corners[0], corners[3]].map(|corner| corner + along * share);
            self.painter.line(vec![right, right.lerp(left, 0.5) + point, left], stroke);
        }
    }

    fn vehicle(&mut self, sheet: &Sheet, id: VehicleId, visit: Option<Visit>) {
        let Some((vehicle, outline)) = sheet.plan.vehicle(id).zip(sheet.plan.vehicle_outline(id))
        else {
            return;
        };
        let is_in = matches!(visit, Some(Visit::LeavesIn(_)));
        let corners =
            self.block(&vehicle.name, outline, if is_in { theme::LINE } else { theme::PANEL });
        let (from, to) = vehicle.side;
        for door in (0..vehicle.doors).filter(|_| is_in) {
            let middle = from.lerp(to, (f64::from(door) + 0.5) / f64::from(vehicle.doors));
            let ends =
                [-0.7, 0.7].map(|side| self.lens.place(middle + (to - from).normalize() * side));
            self.painter.line_segment(ends, Stroke::new(3.0, Color32::WHITE));
        }
        let (text, colour) = match visit {
            Some(Visit::LeavesIn(seconds)) => {
                (format!("{} leaves in {seconds:.0} s", vehicle.name), Color32::WHITE)
            }
            Some(Visit::DueIn(seconds)) => {
                (format!("{} in {seconds:.0} s", vehicle.name), theme::FAINT)
            }
            _ => (vehicle.name.clone(), theme::FAINT),
        };
        self.painter.text(
            Rect::from_points(&corners).center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(11.5),
            colour,
        );
    }
}
