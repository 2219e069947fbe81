//! What can be told to be wrong with a scene from its numbers and names alone.

use std::{collections::HashSet, ops::RangeInclusive};

use rstar::{RTree, RTreeObject, primitives::Line};

use crate::{
    Point, Scene,
    geometry::{area, bounds, cross, sides},
    ground::is_on_a_map,
    scene::Shape,
};

/// The widest that a scene may be.
const WIDEST: f64 = 100_000.0;
const MOST_LEVELS: usize = 100;
const TEMPERATURES: RangeInclusive<f64> = -60.0..=200.0;
const YEAR: f64 = 365.0 * 86_400.0;

/// Something wrong with a [`Scene`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// The fields and list indices that lead to it, such as `["objects", "3", "at"]`.
    pub path: Vec<String>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub mend: String,
}

/// One part of a scene, to blame faults on.
pub(super) struct Part<'a> {
    list: &'static str,
    index: usize,
    name: &'a str,
    faults: &'a mut Vec<Fault>,
}

impl<'a> Part<'a> {
    pub fn new(
        list: &'static str,
        index: usize,
        name: &'a str,
        faults: &'a mut Vec<Fault>,
    ) -> Self {
        Self { list, index, name, faults }
    }

    /// `field` may go deeper, as in `floors/2`.
    pub fn fault(&mut self, field: &str, message: &str, mend: impl Into<String>) {
        let path = format!("{}/{}/{field}", self.list, self.index);
        self.faults.push(Fault {
            path: path.split('/').map(str::to_owned).collect(),
            message: format!("`{}`: {message}", self.name),
            mend: mend.into(),
        });
    }

    fn number(&mut self, field: &str, value: impl Into<f64>, range: RangeInclusive<f64>) {
        let value = value.into();
        if !range.contains(&value) {
            let mend = format!("give a number from {} to {}", range.start(), range.end());
            let name = field.rsplit('/').next().unwrap_or(field);
            self.fault(field, &format!("its `{name}` of {value} is out of range"), mend);
        }
    }

    fn points(&mut self, field: &str, points: &[Point]) -> bool {
        let sound = is_on_a_map(points);
        if !sound {
            self.fault(field, "a point is not on any map", "give its x and y in metres");
        }
        sound
    }

    fn calls(&mut self, first: f64, every: f64, last: Option<f64>) {
        self.number("first", first, 0.0..=YEAR);
        self.number("every", every, 1.0..=YEAR);
        self.number("last", last.unwrap_or(0.0), 0.0..=YEAR);
    }

    fn block(&mut self, at: Point, facing: f64, (width, depth): (f64, f64)) {
        self.points("at", &[at]);
        self.number("facing", facing, -360.0..=360.0);
        self.number("size", width, 0.05..=1000.0);
        self.number("size", depth, 0.05..=1000.0);
    }

    fn shape(&mut self, field: &str, shape: &Shape) {
        if let Shape::Circle(_, radius) = shape
            && (*radius <= 0.0 || radius.is_nan())
        {
            return self.fault(field, "a circle has no area", "give it a radius above 0");
        }
        if let Shape::Line(_, thickness) = shape
            && !(0.01..=1000.0).contains(thickness)
        {
            return self.fault(
                field,
                &format!("a line is {thickness} m thick"),
                "give it a thickness from 0.01 to 1000",
            );
        }
        for ring in shape.rings() {
            if !self.points(field, &ring) {
                return;
            }
            if let Some(at) = crossing(&ring) {
                let message = format!("an outline crosses itself near ({:.2}, {:.2})", at.x, at.y);
                return self.fault(field, &message, "list the corners in order round the shape");
            }
            if area(&ring) < 1e-6 {
                let mend = "give it three or more corners that are not in one line, in metres";
                return self.fault(field, "a shape has no area", mend);
            }
        }
    }

    fn level(&mut self, field: &str, name: &str, scene: &Scene) {
        if scene.level(name).is_none() {
            let known: Vec<_> =
                scene.levels.iter().map(|level| format!("`{}`", level.name)).collect();
            let message = match name {
                "" => "it does not say which level it is on".to_owned(),
                name => format!("there is no level `{name}`"),
            };
            self.fault(field, &message, format!("give one of {}", known.join(", ")));
        }
    }
}

impl Scene {
    /// The index of the level of this name. No name means the only level.
    pub(crate) fn level(&self, name: &str) -> Option<usize> {
        let only = name.is_empty() && self.levels.len() == 1;
        self.levels.iter().position(|level| only || level.name == name)
    }

    pub(super) fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !(1..=MOST_LEVELS).contains(&self.levels.len()) {
            return vec![Fault {
                path: vec!["levels".into()],
                message: format!("there are {} levels", self.levels.len()),
                mend: format!("give from 1 to {MOST_LEVELS}, each with a `name` and `floors`"),
            }];
        }
        self.check_names(&mut faults);
        self.check_ground(&mut faults);
        self.check_ways(&mut faults);
        self.check_objects(&mut faults);
        self.check_calls(&mut faults);
        faults
    }

    fn check_names(&self, faults: &mut Vec<Fault>) {
        // Zones, objects and vehicles are all places, so a tree must be able to tell them apart.
        let lists: [(_, Vec<&String>); 8] = [
            ("levels", self.levels.iter().map(|part| &part.name).collect()),
            ("stairs", self.stairs.iter().map(|part| &part.name).collect()),
            ("lifts", self.lifts.iter().map(|part| &part.name).collect()),
            ("zones", self.zones.iter().map(|part| &part.name).collect()),
            ("objects", self.objects.iter().map(|part| &part.name).collect()),
            ("vehicles", self.vehicles.iter().map(|part| &part.name).collect()),
            ("connections", self.connections.iter().map(|part| &part.name).collect()),
            ("lines", self.lines.iter().map(|part| &part.name).collect()),
        ];
        let mut taken = HashSet::new();
        for (list, names) in lists {
            for (index, name) in names.into_iter().enumerate() {
                let mut part = Part::new(list, index, name, faults);
                if name.trim().is_empty() {
                    part.fault("name", "the name is empty", "give it a name");
                } else if !taken.insert(name) {
                    part.fault("name", "something else has this name", "rename one of the two");
                }
            }
        }
    }

    fn check_ground(&self, faults: &mut Vec<Fault>) {
        let mut extent = Vec::new();
        for (index, level) in self.levels.iter().enumerate() {
            let mut part = Part::new("levels", index, &level.name, faults);
            part.number("elevation", level.elevation, -10_000.0..=10_000.0);
            part.number("temperature", level.temperature, TEMPERATURES);
            if level.floors.is_empty() {
                part.fault("floors", "this level has no floor yet", "give it one");
            }
            for (field, shapes) in [
                ("floors", &level.floors),
                ("obstacles", &level.obstacles),
                ("doors", &level.doors),
            ] {
                for (index, shape) in shapes.iter().enumerate() {
                    part.shape(&format!("{field}/{index}"), shape);
                    extent.extend(bounds(shape.rings().into_iter().flatten()));
                }
            }
            for (index, building) in level.buildings.iter().enumerate() {
                part.shape(&format!("buildings/{index}/shape"), &building.shape);
                part.number(&format!("buildings/{index}/height"), building.height, 0.1..=1000.0);
            }
            let [least, most] = bounds(extent.iter().copied().filter(|point| point.is_finite()));
            if (most - least).max_element() > WIDEST {
                let message = format!("the scene is more than {} km across", WIDEST / 1000.0);
                part.fault("floors", &message, "check that every point is in metres");
                extent.clear();
            }
        }
        for (index, zone) in self.zones.iter().enumerate() {
            let mut part = Part::new("zones", index, &zone.name, faults);
            part.level("level", &zone.level, self);
            part.shape("shape", &zone.shape);
            part.number("weight", zone.weight, 0.0..=1e9);
            part.number("temperature", zone.temperature.unwrap_or(0.0), TEMPERATURES);
        }
        for (index, line) in self.lines.iter().enumerate() {
            let (mut part, (a, b)) = (Part::new("lines", index, &line.name, faults), line.ends);
            part.level("level", &line.level, self);
            if part.points("ends", &[a, b]) && a.distance(b) < 0.1 {
                part.fault(
                    "ends",
                    "it has no length",
                    "give two ends that are at least 0.1 m apart",
                );
            }
        }
    }

    fn check_ways(&self, faults: &mut Vec<Fault>) {
        for (index, flight) in self.stairs.iter().enumerate() {
            let mut part = Part::new("stairs", index, &flight.name, faults);
            for (field, (level, at)) in [("from", &flight.from), ("to", &flight.to)] {
                part.level(field, level, self);
                part.points(field, &[*at]);
            }
            part.points("via", &flight.via);
            let is_short = |leg: &[Point]| leg[0].distance(leg[1]) < 0.25;
            match (flight.via.len(), flight.points().windows(2).any(is_short)) {
                (0, true) => part.fault(
                    "to",
                    "its two ends are at one point",
                    "move one end, or make it a lift",
                ),
                (1.., _) if flight.escalator.is_some() => part.fault(
                    "via",
                    "an escalator cannot bend",
                    "delete its bends, or make it stairs",
                ),
                (65.., _) => part.fault("via", "it has more than 64 bends", "delete some"),
                (_, true) => part.fault(
                    "via",
                    "a bend is within 0.25 m of the point before or after it",
                    "move it or delete it",
                ),
                _ => {}
            }
            if flight.points().windows(2).any(|leg| leg[0].distance(leg[1]) > 1000.0) {
                let field = if flight.via.is_empty() { "to" } else { "via" };
                part.fault(
                    field,
                    "a straight part of it is over 1 km long",
                    "give its points in metres",
                );
            }
            part.number("width", flight.width, 0.5..=100.0);
            part.number(
                "escalator",
                flight.escalator.filter(|speed| *speed != 0.0).unwrap_or(1.0),
                0.1..=3.0,
            );
        }
        for (index, lift) in self.lifts.iter().enumerate() {
            let mut part = Part::new("lifts", index, &lift.name, faults);
            lift.levels.iter().for_each(|level| part.level("levels", level, self));
            let different: HashSet<_> = lift.levels.iter().map(|name| self.level(name)).collect();
            if different.len() < lift.levels.len().max(2) {
                let mend = "name each level that it stops at, once";
                part.fault("levels", "a lift needs two or more different levels", mend);
            }
            part.block(lift.at, lift.facing, lift.size);
            part.number("capacity", lift.capacity, 1.0..=1000.0);
            part.number("speed", lift.speed, 0.05..=20.0);
        }
    }

    fn check_objects(&self, faults: &mut Vec<Fault>) {
        for (index, object) in self.objects.iter().enumerate() {
            let mut part = Part::new("objects", index, &object.name, faults);
            part.level("level", &object.level, self);
            part.block(object.at, object.facing, object.size);
            part.number("queue", object.queue.unwrap_or(0.0), -360.0..=360.0);
            part.number("service", object.service, 0.0..=86_400.0);
            part.number("spread", object.spread, 0.0..=10.0);
            part.number("failure", object.failure, 0.0..=1.0);
            part.number("heat", object.heat, -1000.0..=1000.0);
            part.number("sign_range", object.sign_range.unwrap_or(0.0), 0.0..=1000.0);
            part.number("appeal", object.appeal, 0.0..=1.0);
            if object.points_to.is_empty() {
                continue;
            }
            if !self.places().any(|name| *name == object.points_to) {
                let message = format!("there is no place `{}` to point to", object.points_to);
                part.fault(
                    "points_to",
                    &message,
                    "name a zone, an object, a vehicle or a connection",
                );
            } else if object.sign_range.is_none() {
                part.fault(
                    "points_to",
                    "it points somewhere, and is no sign",
                    "give it a `sign_range`",
                );
            }
        }
    }

    fn places(&self) -> impl Iterator<Item = &String> {
        (self.zones.iter().map(|it| &it.name))
            .chain(self.objects.iter().map(|it| &it.name))
            .chain(self.vehicles.iter().map(|it| &it.name))
            .chain(self.connections.iter().map(|it| &it.name))
    }

    fn check_calls(&self, faults: &mut Vec<Fault>) {
        for (index, connection) in self.connections.iter().enumerate() {
            let mut part = Part::new("connections", index, &connection.name, faults);
            part.calls(connection.first, connection.every, connection.last);
            part.number("notice", connection.notice.unwrap_or(0.0), 0.0..=YEAR);
            if !self.vehicles.iter().any(|vehicle| vehicle.is_berth_of(connection)) {
                let message = format!("there is no berth of the kind `{}`", connection.berths);
                part.fault(
                    "berths",
                    &message,
                    "give one or more vehicles that `kind`, and no `every`",
                );
            }
        }
        for (index, vehicle) in self.vehicles.iter().enumerate() {
            let mut part = Part::new("vehicles", index, &vehicle.name, faults);
            part.level("level", &vehicle.level, self);
            let (a, b) = vehicle.side;
            if part.points("side", &[a, b]) && a.distance(b) < 0.5 {
                part.fault("side", "its side has no length", "give the two ends of the vehicle");
            }
            part.number("doors", vehicle.doors, 1.0..=200.0);
            part.calls(vehicle.first, vehicle.every.unwrap_or(YEAR), vehicle.last);
            if vehicle.every.is_none() && self.connections.is_empty() {
                let mend = "give it `every`, or add a connection that takes it as a berth";
                part.fault("name", "it never calls", mend);
            }
            part.number("dwell", vehicle.dwell, 1.0..=YEAR);
        }
    }
}

/// A point where two sides cross.
fn crossing(ring: &[Point]) -> Option<Point> {
    let lines: Vec<Line<[f64; 2]>> =
        sides(ring).map(|[a, b]| Line::new(a.into(), b.into())).collect();
    let tree = RTree::bulk_load(lines.clone());
    let ends = |line: &Line<[f64; 2]>| [line.from.into(), line.to.into()];
    lines.iter().find_map(|line| {
        let near = tree.locate_in_envelope_intersecting(line.envelope());
        let ([a, b], [c, d]): ([Point; 2], _) =
            (ends(line), near.map(ends).find(|other| cross(ends(line), *other))?);
        Some(a.lerp(b, (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c)))
    })
}
