//! One storey's floors, walls and doorways.

use geo::{Area, BooleanOps, Contains, ConvexHull, Intersects, MultiPolygon};
use throng_crowd::{Point, scene::Shape};

use super::{STEP, solid::Solid};
use crate::plan::{Notes, Storey, areas, drawing::Level};

/// The heights at which a wall is in somebody's way.
const KNEE: f64 = 0.35;
const HIP: f64 = 1.05;
const HEAD: f64 = 1.6;
/// How far a doorway reaches beyond its wall, so that no sliver of that is left across it.
pub(super) const OVERLAP: f64 = 0.05;
pub(super) struct Deck {
    pub name: String,
    pub elevation: f64,
    /// In the world.
    pub height: f64,
    pub floors: Vec<MultiPolygon>,
    pub walls: Vec<MultiPolygon>,
    /// Each one's middle, and from there to a side and to its front.
    pub doorways: Vec<(Point, [Point; 2])>,
    /// Where one can walk, once it is finished.
    pub ground: MultiPolygon,
    /// The part of that which is before its outer doors.
    pub outdoors: MultiPolygon,
}

impl Deck {
    pub fn new(storey: &Storey, height: f64) -> Self {
        let (floors, walls, doorways) = Default::default();
        Self {
            name: storey.name.clone(),
            elevation: storey.elevation_m,
            height,
            floors,
            walls,
            doorways,
            ground: MultiPolygon::empty(),
            outdoors: MultiPolygon::empty(),
        }
    }

    /// `gaps` are its openings that have no window in them, and `panes` those that have.
    pub fn add_wall(&mut self, wall: &Solid, gaps: &[&Solid], panes: &[&Solid]) {
        let [low, high] = wall.heights();
        let heights = [KNEE, HIP]
            .map(|it| self.height + it)
            .into_iter()
            .filter(|it| (low..high).contains(it));
        let ground = areas::union(heights.map(|height| wall.section(height)));
        if ground.0.is_empty() {
            return;
        }
        // Some walls come with their openings cut already, and some with openings far too deep.
        let around = MultiPolygon::from(ground.convex_hull());
        let within = |opening: &Solid| opening.section(self.height + HIP).intersection(&around);
        let doorways: Vec<_> = gaps
            .iter()
            .filter(|it| self.lets_through(it))
            .filter_map(|it| areas::frame(&within(it)))
            .collect();
        let panes: Vec<_> = panes.iter().map(|it| within(it)).collect();
        self.doorways.extend(doorways);
        self.walls.extend(panes.into_iter().chain([ground]));
    }

    pub fn add_door(&mut self, door: &Solid) {
        let frame = self.lets_through(door).then(|| areas::frame(&door.shadow())).flatten();
        // One that is drawn standing open does not show where its doorway is.
        let frame = frame.filter(|(_, [_, front])| front.length() < 0.3);
        self.doorways.extend(
            frame.map(|(middle, [side, front])| (middle, [side, front + front.normalize() * 0.15])),
        );
    }

    fn lets_through(&self, opening: &Solid) -> bool {
        let [low, high] = opening.heights();
        low < self.height + KNEE && high > self.height + HEAD
    }

    /// Says whether it has a floor. Without a slab, that is its spaces, or else what is within its walls,
    /// unless that lies over the `slabs` of storeys at nearly its height. Then it only marks a height.
    pub fn finish(&mut self, spaces: &[Solid], slabs: &MultiPolygon, notes: &mut Notes) -> bool {
        let walls = areas::closed(&areas::union(std::mem::take(&mut self.walls)), 0.01);
        for (middle, halves) in &mut self.doorways {
            // In a thick wall, a doorway is deeper than it is wide.
            let jambs = |half: Point| {
                [half, -half]
                    .iter()
                    .filter(|it| has(&walls, *middle + *it + it.normalize() * 0.03))
                    .count()
            };
            if jambs(halves[1]) > jambs(halves[0]) {
                halves.reverse();
            }
            halves[1] += halves[1].normalize() * OVERLAP;
        }
        let mut floor = areas::closed(&areas::union(std::mem::take(&mut self.floors)), 0.02);
        if floor.0.is_empty() {
            let own = spaces.iter().filter(|it| (it.heights()[0] - self.height).abs() < STEP / 2.0);
            let rooms = areas::union(own.map(Solid::shadow));
            floor = if rooms.0.is_empty() && !self.doorways.is_empty() {
                areas::enclosed(&walls)
            } else {
                rooms
            };
            let least = floor.unsigned_area().min(slabs.unsigned_area());
            if floor.intersection(slabs).unsigned_area() > 0.3 * least {
                floor.0.clear();
            }
            if !floor.0.is_empty() {
                notes.guessed(
                    &format!("the floor of `{}`, which has no slab", self.name),
                    "export the model with its slabs",
                    None,
                );
            }
        }
        // Another building's walls may pass this height.
        let around = areas::grown(&floor, 1.0);
        self.doorways.retain(|(middle, _)| has(&around, *middle));
        let walls = walls.into_iter().filter(|it| it.intersects(&around)).collect();
        (self.floors, self.walls) = (vec![floor], vec![walls]);
        self.survey();
        let has_floor = areas::grown(&self.ground, -0.25).unsigned_area() > 0.5;
        if !has_floor {
            notes.left_out(
                &format!("the storey `{}`, which has no floor to walk on", self.name),
                "give it a slab if it is more than a roof",
                None,
            );
        }
        has_floor
    }

    pub fn survey(&mut self) {
        let doorways = self
            .doorways
            .iter()
            .map(|(middle, halves)| areas::odd(&[areas::rectangle(*middle, *halves)]));
        self.ground = areas::union(self.floors.clone())
            .difference(&self.walls[0])
            .union(&areas::union(doorways));
    }

    pub fn extend(&mut self, floor: &MultiPolygon) {
        self.floors[0] = areas::closed(&self.floors[0].union(floor), 0.02);
        self.survey();
    }

    pub fn is_near(&self, area: &MultiPolygon, reach: f64) -> bool {
        self.ground.intersects(&areas::grown(area, reach))
    }

    /// Whether a wall stands between two points.
    pub fn is_walled(&self, from: Point, to: Point) -> bool {
        let count = (from.distance(to) / 0.04).ceil().clamp(1.0, 500.0);
        let mut along = (0..=count as u32).map(|it| from.lerp(to, f64::from(it) / count));
        along.any(|at| has(&self.walls[0], at) && !has(&self.ground, at))
    }

    pub fn level(&self) -> Level {
        let doorway = |(middle, halves): &(Point, [Point; 2])| {
            areas::shapes(&areas::odd(&[areas::rectangle(*middle, *halves)]))
        };
        Level {
            name: self.name.clone(),
            elevation: self.elevation,
            floors: self.floors.iter().flat_map(areas::shapes).collect(),
            obstacles: areas::shapes(&self.walls[0]),
            doors: self.doorways.iter().flat_map(doorway).collect(),
            buildings: Vec::new(),
            outdoors: areas::shapes(&self.outdoors).iter().flat_map(Shape::rings).collect(),
        }
    }
}

pub(super) fn has(area: &MultiPolygon, at: Point) -> bool {
    area.contains(&geo::Point::new(at.x, at.y))
}
