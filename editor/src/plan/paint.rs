//! Drawing a level and what stands on it.

use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};
use throng_crowd::{Point, Scene, Visit, course, scene::Flight};
use throng_sim::Crossings;
use throng_widgets::theme::{self, Colours};

use super::{
    camera::Lens,
    outline::{Outline, direction},
    sheet::{Look, Thing, Tile},
};

#[derive(Clone, Copy)]
pub(super) struct Pen<'a> {
    pub painter: &'a Painter,
    pub lens: Lens,
    pub colours: &'static Colours,
    /// If names are written beside things: the middle of the level, away from which they go.
    pub words: Option<Pos2>,
}

/// Where a vehicle is in its timetable, the number of its doors, and what it is called by.
pub(super) type Call<'a> = (Visit, u16, &'a str);

/// Objects take their colours from the middle of the series, and people from its start.
pub(super) fn colour_of_kind(colours: &Colours, kind: Option<usize>) -> Color32 {
    kind.map_or(colours.faint, |index| colours.series(2 + index))
}

impl Pen<'_> {
    pub fn grid(&self) {
        let area = self.painter.clip_rect();
        let [least, most] =
            [area.left_bottom(), area.right_top()].map(|corner| self.lens.point(corner));
        let (step, stroke) =
            (self.lens.step(16.0), Stroke::new(1.0, self.colours.line.gamma_multiply(0.16)));
        let lines = |from: f64, to: f64| {
            ((from / step).ceil() as i64..=(to / step).floor() as i64)
                .take(400)
                .map(move |index| index as f64 * step)
        };
        lines(least.x, most.x).for_each(|x| {
            _ = self.painter.vline(self.lens.place(Point::splat(x)).x, area.y_range(), stroke)
        });
        lines(least.y, most.y).for_each(|y| {
            _ = self.painter.hline(area.x_range(), self.lens.place(Point::splat(y)).y, stroke)
        });
    }

    /// Over a picture, the floor lets it show through.
    pub fn floor(&self, tile: &Tile) {
        self.fill(&tile.ground.buildings, self.colours.lit.gamma_multiply(0.13));
        let has_picture = tile.things.iter().any(|thing| matches!(thing.look, Look::Picture(_)));
        self.fill(
            &tile.ground.triangles,
            self.colours.raised.gamma_multiply(if has_picture { 0.55 } else { 1.0 }),
        );
    }

    pub fn walls(&self, tile: &Tile) {
        self.fill(&tile.ground.solid, self.colours.line.gamma_multiply(0.75));
        self.outline(&tile.ground.outlines, Stroke::new(1.2, self.colours.faint));
    }

    pub fn title(&self, tile: &Tile) -> Rect {
        self.painter.text(
            self.lens.rect(tile.bounds).left_top() - vec2(0.0, 7.0),
            Align2::LEFT_BOTTOM,
            tile.name(),
            theme::bold(12.5),
            self.colours.text,
        )
    }

    pub fn fill(&self, triangles: &[[Point; 3]], colour: Color32) {
        let mut mesh = Mesh::default();
        triangles.iter().flatten().for_each(|at| mesh.colored_vertex(self.lens.place(*at), colour));
        mesh.indices = (0..mesh.vertices.len() as u32).collect();
        self.painter.add(mesh);
    }

    /// Side by side, since a joined line grows spikes at sharp corners.
    pub fn outline(&self, rings: &[Vec<Point>], stroke: Stroke) {
        for points in rings.iter().map(|ring| self.lens.ring(ring)) {
            self.painter.extend(
                points
                    .iter()
                    .zip(points.iter().cycle().skip(1))
                    .map(|(a, b)| Shape::line_segment([*a, *b], stroke)),
            );
        }
    }

    pub fn thing(&self, thing: &Thing, visit: Option<Call>) {
        let (colours, corners) = (self.colours, self.lens.ring(&thing.rings[0]));
        if !self.is_near_view(Rect::from_points(&corners)) {
            return;
        }
        let block = |colour: Color32| {
            _ = self.painter.add(Shape::convex_polygon(corners.clone(), colour, Stroke::NONE))
        };
        let (fitting, ink) =
            (colours.soft.lerp_to_gamma(colours.line, 0.3), Stroke::new(1.0, colours.faint));
        match (thing.look, &thing.outline) {
            (Look::Zone, _) => self.zone(thing, colours.line),
            (Look::Entrance, _) => self.zone(thing, colours.accent),
            (Look::Exit, _) => self.zone(thing, colours.good),
            (Look::Goal, _) => self.zone(thing, colours.lit),
            (_, Outline::Flight { points, width, .. }) => self.flight(
                &course::legs(points, *width),
                thing.look == Look::Escalator,
                fitting,
                ink,
            ),
            (Look::Lift, _) => {
                block(fitting);
                (0..2).for_each(|across| {
                    _ = self.painter.line_segment([corners[across], corners[across + 2]], ink)
                });
                self.painter
                    .line_segment([corners[1], corners[2]], Stroke::new(2.0, colours.strong));
            }
            (Look::Object(kind), Outline::Block { at, facing, size, .. }) => {
                // However far out the view is, an object can be seen.
                let (middle, colour) = (self.lens.place(*at), colour_of_kind(colours, kind));
                let enlarged = (5.0 / (size.max_element() * self.lens.scale)).max(1.0) as f32;
                self.painter.add(Shape::convex_polygon(
                    corners.iter().map(|corner| middle.lerp(*corner, enlarged)).collect(),
                    colour,
                    Stroke::NONE,
                ));
                if self.lens.scale > 14.0 {
                    self.painter.circle_stroke(
                        self.lens.place(*at + direction(*facing) * (size.y / 2.0 + 0.3)),
                        0.2 * self.lens.scale as f32,
                        Stroke::new(1.0, colour.gamma_multiply(0.6)),
                    );
                }
            }
            (Look::Sign(kind, is_all_round), Outline::Block { at, facing, .. }) => {
                let colour = kind.map_or(colours.text, |_| colour_of_kind(colours, kind));
                self.sign(&corners, *at, (!is_all_round).then_some(*facing), colour);
            }
            (Look::Line, Outline::Span { ends, .. }) => {
                let ([left, right], stroke) =
                    (ends.map(|end| self.lens.place(end)), Stroke::new(1.5, colours.strong));
                self.painter.extend(Shape::dashed_line(&[left, right], stroke, 5.0, 3.0));
                let length = (left.distance(right) / 2.0).min(14.0);
                self.painter.arrow(
                    left.lerp(right, 0.5),
                    (right - left).normalized().rot90() * length,
                    stroke,
                );
            }
            (Look::Vehicle, Outline::Span { ends, .. }) => {
                self.vehicle(&thing.item.name, &corners, *ends, visit)
            }
            _ => {}
        }
    }

    /// Its board, and an arc on the side that it is read from.
    fn sign(&self, corners: &[Pos2], at: Point, facing: Option<f64>, colour: Color32) {
        let (middle, half) = (facing.unwrap_or(0.0), if facing.is_some() { 70.0 } else { 180.0 });
        let radius = (if self.words.is_some() { 5.0 } else { 2.0 } / self.lens.scale).max(0.4);
        // A dark ground keeps it clear of a map of the same colour.
        self.painter.circle_filled(
            self.lens.place(at),
            (radius * self.lens.scale) as f32,
            self.colours.panel.gamma_multiply(0.7),
        );
        let arc =
            (-8..=8).map(|step| at + direction(middle + half * f64::from(step) / 8.0) * radius);
        self.painter
            .line(arc.map(|point| self.lens.place(point)).collect(), Stroke::new(1.2, colour));
        self.painter.add(Shape::convex_polygon(corners.to_vec(), colour, Stroke::NONE));
        self.painter.circle_filled(self.lens.place(at), 1.5, colour);
    }

    /// With a margin for the words beside a thing.
    fn is_near_view(&self, rect: Rect) -> bool {
        self.painter.clip_rect().expand(120.0).intersects(rect)
    }

    fn zone(&self, thing: &Thing, colour: Color32) {
        self.fill(&thing.triangles, colour.gamma_multiply(0.13));
        self.outline(&thing.rings, Stroke::new(1.0, colour.gamma_multiply(0.8)));
    }

    /// The names of zones, inside them or else beside them, and where signs point to, as far as
    /// they do not cover each other.
    pub fn names(&self, tile: &Tile, scene: &Scene) {
        let Some(middle) = self.words else { return };
        let mut taken: Vec<Rect> = Vec::new();
        for thing in tile.things.iter().rev().filter(|thing| thing.look.is_zone()) {
            let rect = Rect::from_points(&self.lens.ring(&thing.rings[0]));
            if !self.is_near_view(rect) {
                continue;
            }
            let label = self.painter.layout_no_wrap(
                thing.item.name.clone(),
                FontId::proportional(11.0),
                self.colours.text.gamma_multiply(0.85),
            );
            let size = label.size();
            let x = if rect.width() > size.x + 4.0 && rect.height() > size.y {
                rect.center().x - size.x / 2.0
            } else if thing.look == Look::Zone {
                continue;
            } else {
                let (left, right, view) =
                    (rect.left() - 5.0 - size.x, rect.right() + 5.0, self.painter.clip_rect());
                let is_east = rect.height() > rect.width() && rect.center().x > middle.x;
                if left < view.left() || (is_east && right + size.x < view.right()) {
                    right
                } else {
                    left
                }
            };
            let place = Rect::from_min_size(Pos2::new(x, rect.center().y - size.y / 2.0), size);
            if taken.iter().all(|other| !other.intersects(place)) {
                self.painter.galley(place.min, label, self.colours.faint);
                taken.push(place);
            }
        }
        // Among many objects, the words would hide more than they tell until the view is close.
        let has_room = self.lens.scale > 20.0 || scene.objects.len() <= 16;
        let is_here = |level: &str| level.is_empty() || level == tile.name();
        for sign in scene
            .objects
            .iter()
            .filter(|it| has_room && !it.points_to.is_empty() && is_here(&it.level))
        {
            let (text, colour) = (format!("to {}", sign.points_to), self.colours.text);
            let label = self.painter.layout_no_wrap(text, FontId::proportional(10.0), colour);
            let below =
                self.lens.place(sign.at) + vec2(0.0, (0.4 * self.lens.scale as f32).max(5.0) + 3.0);
            let place = Align2::CENTER_TOP.anchor_size(below, label.size());
            if taken.iter().all(|other| !other.intersects(place)) {
                self.painter.rect_filled(place.expand2(vec2(3.0, 0.5)), 3, self.colours.panel);
                self.painter.galley(place.min, label, colour);
                taken.push(place);
            }
        }
    }

    /// What a counting line has counted, beyond its first end, unless the line is too small to see.
    pub fn count(&self, line: &Thing, counts: Crossings) {
        let Outline::Span { ends, .. } = line.outline else { return };
        let [left, right] = ends.map(|end| self.lens.place(end));
        if left.distance(right) > 8.0 {
            let text = counts.to_string();
            let clear = vec2(10.0 + 3.0 * text.len() as f32, 14.0);
            let at = left + (left - right).normalized() * clear;
            self.tag(at, text, [self.colours.strong, self.colours.panel]);
        }
    }

    fn vehicle(&self, name: &str, corners: &[Pos2], [from, to]: [Point; 2], visit: Option<Call>) {
        let (colours, doors) = (
            self.colours,
            if let Some((Visit::LeavesIn(_), doors, _)) = visit { doors } else { 0 },
        );
        let fill = if doors > 0 {
            colours.soft.lerp_to_gamma(colours.line, 0.7)
        } else {
            colours.canvas.lerp_to_gamma(colours.line, 0.18)
        };
        self.painter.add(Shape::convex_polygon(corners.to_vec(), fill, Stroke::NONE));
        for door in 0..doors {
            let middle = from.lerp(to, (f64::from(door) + 0.5) / f64::from(doors));
            self.painter.line_segment(
                [-0.7, 0.7]
                    .map(|side| self.lens.place(middle + (to - from).normalize_or_zero() * side)),
                Stroke::new(3.0, colours.strong),
            );
        }
        if self.words.is_none() {
            return;
        }
        let (texts, colour) = match visit {
            Some((Visit::LeavesIn(seconds), _, name)) => {
                ([format!("{name} leaves in {seconds:.0} s"), name.to_owned()], colours.strong)
            }
            Some((Visit::DueIn(seconds), _, name)) => {
                ([format!("{name} in {seconds:.0} s"), name.to_owned()], colours.faint)
            }
            _ => ([name.to_owned(), name.to_owned()], colours.faint.gamma_multiply(0.6)),
        };
        let rect = Rect::from_points(corners);
        let [long, short] =
            texts.map(|text| self.painter.layout_no_wrap(text, FontId::proportional(11.0), colour));
        // Words that do not fit go on the outer side, clear of the length of a queue.
        const CLEAR: f32 = 20.0;
        let is_west = rect.center().x < self.lens.place(from).x;
        let (words, anchor, at) = match (
            rect.width() > long.size().x && rect.height() > 8.0,
            rect.height() > rect.width(),
        ) {
            (true, _) => (long, Align2::CENTER_CENTER, rect.center()),
            (false, true) if is_west => {
                (long, Align2::RIGHT_CENTER, rect.left_center() - vec2(CLEAR, 0.0))
            }
            (false, true) => (long, Align2::LEFT_CENTER, rect.right_center() + vec2(CLEAR, 0.0)),
            (false, false) => {
                let out = (rect.center().y - self.lens.place(from).y).signum();
                (
                    short,
                    Align2::CENTER_CENTER,
                    rect.center() + vec2(0.0, out * (rect.height() / 2.0 + CLEAR)),
                )
            }
        };
        self.painter.galley(anchor.anchor_size(at, words.size()).min, words, colour);
    }

    /// Stairs show their steps, and an escalator the way that it runs.
    fn flight(&self, legs: &[course::Leg], is_running: bool, fill: Color32, ink: Stroke) {
        for leg in legs {
            self.painter.add(Shape::convex_polygon(
                self.lens.ring(&leg.footprint()),
                fill,
                Stroke::NONE,
            ));
        }
        for leg in legs {
            let ([from, to], side) = (leg.steps(), leg.direction().perp() * leg.width / 2.0);
            let [right, left, end] =
                [from - side, from + side, to - side].map(|at| self.lens.place(at));
            let along = end - right;
            let point =
                along.normalized() * if is_running { right.distance(left) / 2.0 } else { 0.0 };
            let marks = (along.length() / (2.0 * point.length()).max(6.0)).clamp(1.0, 60.0) as u32;
            for share in (0..marks).map(|mark| (mark as f32 + 0.25) / marks as f32) {
                let [right, left] = [right, left].map(|corner| corner + along * share);
                self.painter.line(vec![right, right.lerp(left, 0.5) + point, left], ink);
            }
        }
    }

    /// At the end of stairs that is on this level: which way they lead from it.
    pub fn ways(&self, scene: &Scene, level: &str) {
        let height =
            |name: &str| scene.levels.iter().find(|it| it.name == name).map(|it| it.elevation);
        for flight in scene
            .stairs
            .iter()
            .filter(|it| it.escalator == Some(0.0) && (it.from.0 == level || it.to.0 == level))
        {
            let middle = self.lens.place(flight.from.1.midpoint(flight.to.1));
            self.tag(middle, "stopped".to_owned(), [self.colours.lit, self.colours.panel]);
        }
        // The two ends of stairs that bend may lie side by side.
        let least = |it: &Flight| if it.via.is_empty() { 12.0 } else { 30.0 };
        for flight in scene.stairs.iter().filter(|it| it.width * self.lens.scale > least(it)) {
            let bends = [flight.via.first(), flight.via.last()];
            for (here, there, bend) in
                [(&flight.from, &flight.to, bends[0]), (&flight.to, &flight.from, bends[1])]
                    .into_iter()
                    .take(if flight.belt().is_some() { 1 } else { 2 })
                    .filter(|(here, ..)| here.0 == level)
            {
                let at = here.1
                    + (*bend.unwrap_or(&there.1) - here.1).normalize_or_zero() * 16.0
                        / self.lens.scale;
                self.tag(
                    self.lens.place(at),
                    if height(&there.0) < height(level) { "down" } else { "up" }.to_owned(),
                    [self.colours.panel, self.colours.text],
                );
            }
        }
    }

    /// A few words on a plate.
    pub fn tag(&self, at: Pos2, text: String, [fill, ink]: [Color32; 2]) {
        let words = self.painter.layout_no_wrap(text, FontId::proportional(11.0), ink);
        let rect = Rect::from_center_size(at, words.size());
        self.painter.rect_filled(rect.expand2(vec2(4.0, 1.0)), 7, fill);
        self.painter.galley(rect.min, words, ink);
    }

    /// The length of each side that is long enough on the screen to bear it.
    pub fn measures(&self, points: &[Point]) {
        for side in points
            .windows(2)
            .filter(|side| side[0].distance(side[1]) * self.lens.scale > 24.0)
            .take(40)
        {
            let [a, b] = [side[0], side[1]].map(|at| self.lens.place(at));
            let aside = (b - a).normalized().rot90() * vec2(-30.0, -15.0);
            self.tag(
                a.lerp(b, 0.5) + aside,
                format!("{} m", (side[0].distance(side[1]) * 100.0).round() / 100.0),
                [self.colours.accent, self.colours.panel],
            );
        }
    }
}
