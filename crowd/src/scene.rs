//! A place as its designer describes it. Angles are degrees anticlockwise from east.

use serde::Deserialize;

pub use crate::geometry::bounds;
use crate::{
    Point,
    course::{self, Leg},
    geometry::{direction, strip},
    ground,
};

/// Everything that a [`Plan`](crate::Plan) is made from. Every part has a name of its own.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scene {
    /// The storeys.
    pub levels: Vec<Level>,
    /// Stairs and escalators.
    pub stairs: Vec<Flight>,
    /// Lifts.
    pub lifts: Vec<Lift>,
    /// Named areas.
    pub zones: Vec<Zone>,
    /// Furniture and service points.
    pub objects: Vec<Object>,
    /// Trains, buses and the like.
    pub vehicles: Vec<Vehicle>,
    /// Bus lines and the like, whose vehicles are given a berth for each call.
    pub connections: Vec<Connection>,
    /// Where people are counted.
    pub lines: Vec<CountingLine>,
}

/// An area.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// Two opposite corners.
    Rect(Point, Point),
    /// A centre and a radius.
    Circle(Point, f64),
    /// The corners, in either direction.
    Polygon(Vec<Point>),
    /// The corners of an outline, then those of each hole in it.
    WithHoles(Vec<Point>, Vec<Vec<Point>>),
    /// The points along its middle, and its thickness. It reaches half of that beyond each end.
    Line(Vec<Point>, f64),
}

/// One storey.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Level {
    /// Its name.
    pub name: String,
    /// The height of its floor.
    #[serde(default)]
    pub elevation: f64,
    /// Where one can walk. They may overlap.
    pub floors: Vec<Shape>,
    /// Walls, columns and whatever else is taken out of the floors.
    #[serde(default)]
    pub obstacles: Vec<Shape>,
    /// Where one can walk whatever the obstacles say.
    #[serde(default)]
    pub doors: Vec<Shape>,
    /// What its air is kept at, in °C.
    #[serde(default = "room_temperature")]
    pub temperature: f64,
    /// What stands beside the floors, to be looked at.
    #[serde(default)]
    pub buildings: Vec<Building>,
}

/// Scenery. It stops nobody and hides no sign.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Building {
    /// Its ground.
    pub shape: Shape,
    /// Its height.
    pub height: f64,
}

/// Stairs from one level to another, or an escalator. It takes up its ground on both levels.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Flight {
    /// Its name.
    pub name: String,
    /// A level, and the middle of the first step there.
    pub from: (String, Point),
    /// A level, and the middle of the last step there.
    pub to: (String, Point),
    /// Where its middle line bends on the way. Each bend has a landing. An escalator has none.
    #[serde(default)]
    pub via: Vec<Point>,
    /// The width of the steps.
    #[serde(default = "one")]
    pub width: f64,
    /// Makes it an escalator that runs one way, at this speed along its slope. At 0 it has stopped,
    /// and is walked as stairs are.
    #[serde(default)]
    pub escalator: Option<f64>,
}

/// A lift with one car.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lift {
    /// Its name.
    pub name: String,
    /// The levels that it stops at.
    pub levels: Vec<String>,
    /// The middle of its shaft.
    pub at: Point,
    /// The direction that its door faces.
    #[serde(default)]
    pub facing: f64,
    /// The shaft's width and depth.
    #[serde(default = "lift_size")]
    pub size: (f64, f64),
    /// How many it carries.
    pub capacity: u32,
    /// How fast the car moves.
    #[serde(default = "one")]
    pub speed: f64,
}

/// An area to enter by, wait in or leave by.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Zone {
    /// Its name.
    pub name: String,
    /// What it has in common with others, such as `exit`.
    #[serde(default)]
    pub kind: String,
    /// Its level. A scene of one level need not say.
    #[serde(default)]
    pub level: String,
    /// Its ground.
    pub shape: Shape,
    /// How much it draws people, against others of its kind.
    #[serde(default = "one")]
    pub weight: f64,
    /// What its air is kept at, in °C, if not at its level's temperature.
    #[serde(default)]
    pub temperature: Option<f64>,
}

/// A thing at which people may queue to be served, or which they read.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Object {
    /// Its name.
    pub name: String,
    /// What it has in common with others, such as `kiosk`.
    #[serde(default)]
    pub kind: String,
    /// Its level. A scene of one level need not say.
    #[serde(default)]
    pub level: String,
    /// Its middle.
    pub at: Point,
    /// The direction in which its user stands.
    #[serde(default)]
    pub facing: f64,
    /// Its width and depth.
    #[serde(default = "object_size")]
    pub size: (f64, f64),
    /// The direction in which its queue sets off, if not the way it faces.
    #[serde(default)]
    pub queue: Option<f64>,
    /// The mean time that it takes to serve one person.
    #[serde(default)]
    pub service: f64,
    /// The standard deviation of that time, as a share of it.
    #[serde(default = "spread")]
    pub spread: f64,
    /// The chance that a service fails.
    #[serde(default)]
    pub failure: f64,
    /// Whether those served pass through it and come out behind, as at a turnstile.
    #[serde(default)]
    pub through: bool,
    /// The kilowatts that it gives to the air, or below 0 takes from it.
    #[serde(default)]
    pub heat: f64,
    /// Makes it a sign, which can be made out from up to so far away.
    #[serde(default)]
    pub sign_range: Option<f64>,
    /// Whether the sign is seen from all round, and not only from the side that it faces.
    #[serde(default)]
    pub all_round: bool,
    /// How much the sign sways people, from 0 to 1.
    #[serde(default = "one")]
    pub appeal: f64,
    /// The name of the place that the sign shows the way to, if any.
    #[serde(default)]
    pub points_to: String,
}

/// A stop, and the vehicle that calls at it.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Vehicle {
    /// Its name.
    pub name: String,
    /// What it has in common with others, such as `train`.
    #[serde(default)]
    pub kind: String,
    /// Its level. A scene of one level need not say.
    #[serde(default)]
    pub level: String,
    /// The two ends of the side that it turns to the platform.
    pub side: (Point, Point),
    /// How many doors are spread along that side.
    pub doors: u16,
    /// How many can board at each call.
    pub capacity: u32,
    /// When it first opens its doors.
    #[serde(default)]
    pub first: f64,
    /// The time from one call to the next. Without it this is a berth, at which only a
    /// [`Connection`] calls.
    #[serde(default)]
    pub every: Option<f64>,
    /// No call begins after this time.
    #[serde(default)]
    pub last: Option<f64>,
    /// How long its doors stay open. They stay longer while people are still getting off, and up
    /// to twice as long while a stream of them is getting on.
    pub dwell: f64,
}

/// A timetable of calls, each at whichever berth is free.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Connection {
    /// Its name.
    pub name: String,
    /// The kind of the vehicles that it takes as berths.
    pub berths: String,
    /// When it first calls.
    #[serde(default)]
    pub first: f64,
    /// The time from one call to the next.
    pub every: f64,
    /// No call begins after this time.
    #[serde(default)]
    pub last: Option<f64>,
    /// How long before a call its berth is given, if not as soon as the call before is over.
    #[serde(default)]
    pub notice: Option<f64>,
}

/// A line on the floor that counts those who cross it.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CountingLine {
    /// Its name.
    pub name: String,
    /// Its level. A scene of one level need not say.
    #[serde(default)]
    pub level: String,
    /// Its two ends. Somebody who crosses it forwards has the first on their left.
    pub ends: (Point, Point),
}

fn one() -> f64 {
    1.0
}

fn room_temperature() -> f64 {
    Level::ROOM_TEMPERATURE
}

fn spread() -> f64 {
    0.25
}

fn lift_size() -> (f64, f64) {
    (2.0, 2.0)
}

fn object_size() -> (f64, f64) {
    (0.4, 0.4)
}

impl Shape {
    /// The outline, then any holes. No ring repeats its first point.
    pub fn rings(&self) -> Vec<Vec<Point>> {
        let open = |ring: &Vec<Point>| {
            let mut ring = ring.clone();
            ring.dedup();
            ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
            ring
        };
        match self {
            Self::Rect(a, b) => vec![vec![*a, Point::new(b.x, a.y), *b, Point::new(a.x, b.y)]],
            Self::Circle(centre, radius) => {
                // Enough corners to stay within about 2 cm of the circle.
                let corners = (16.0 * radius.sqrt()).clamp(8.0, 128.0) as u32;
                let corner = |index| direction(360.0 * f64::from(index) / f64::from(corners));
                vec![(0..corners).map(|index| *centre + corner(index) * *radius).collect()]
            }
            Self::Polygon(outline) => vec![open(outline)],
            Self::WithHoles(outline, holes) => {
                [outline].into_iter().chain(holes).map(open).collect()
            }
            Self::Line(points, thickness) => ground::thickened(points, *thickness),
        }
    }
}

impl Zone {
    /// The kind of the zones in which people are counted.
    pub const COUNTING: &str = "counting";
}

impl Level {
    /// The temperature of a level that gives none.
    pub const ROOM_TEMPERATURE: f64 = 20.0;

    /// The outlines of where one can walk, and of the holes in that.
    pub fn outlines(&self) -> Vec<Vec<Point>> {
        ground::rings(&ground::of(self))
    }
}

/// What lies within an odd number of the rings, cut into triangles for drawing.
pub fn triangles(rings: &[Vec<Point>]) -> Vec<[Point; 3]> {
    crate::plan::triangulate(rings).0.into_iter().map(|triangle| triangle.points).collect()
}

/// Whether a point lies within an odd number of the rings.
pub fn contains(rings: &[Vec<Point>], point: Point) -> bool {
    crate::geometry::within(rings, point)
}

fn block(at: Point, facing: f64, (width, depth): (f64, f64)) -> [Point; 4] {
    let half = direction(facing) * depth / 2.0;
    strip([at - half, at + half], width)
}

impl Flight {
    /// Its middle line, from `from` to `to`.
    pub fn points(&self) -> Vec<Point> {
        [&[self.from.1][..], &self.via, &[self.to.1]].concat()
    }

    #[doc(hidden)]
    pub fn legs(&self) -> Vec<Leg> {
        course::legs(&self.points(), self.width)
    }

    /// The corners of the ground that each of its straight parts takes up.
    pub fn footprints(&self) -> Vec<[Point; 4]> {
        self.legs().iter().map(Leg::footprint).collect()
    }

    /// The speed of its steps, if it is an escalator that runs.
    #[inline]
    pub fn belt(&self) -> Option<f64> {
        self.escalator.filter(|speed| *speed > 0.0)
    }
}

impl Lift {
    /// The corners of its shaft. The door is between the second and the third.
    pub fn footprint(&self) -> [Point; 4] {
        block(self.at, self.facing, self.size)
    }
}

impl Object {
    /// Whether people have to go round it. A sign that serves nobody hangs over their heads.
    pub fn is_solid(&self) -> bool {
        self.sign_range.is_none() || self.service > 0.0 || self.through
    }

    /// The corners of the ground that it takes up. Its front is between the second and the third.
    pub fn footprint(&self) -> [Point; 4] {
        block(self.at, self.facing, self.size)
    }
}

impl Vehicle {
    /// Whether the connection can call here.
    pub(crate) fn is_berth_of(&self, connection: &Connection) -> bool {
        self.every.is_none() && self.kind == connection.berths
    }
}
