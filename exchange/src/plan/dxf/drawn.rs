//! From lines and hatches to floors and walls.

use geo::{Area, BooleanOps, MultiPolygon};
use throng_crowd::scene::{self, bounds};

use super::strokes::Layer;
use crate::plan::{
    Notes,
    areas::{self, Ring},
};

/// How thick a wall is that is drawn as one line, and how far apart the two lines of one may be.
const WALL: f64 = 0.1;
const THICKEST: f64 = 0.5;
/// Ends this near to each other meet.
const SLACK: f64 = 0.005;

/// All that is drawn in one role, in metres.
#[derive(Default)]
pub(super) struct Drawn {
    rings: Vec<Ring>,
    pub open: Vec<Ring>,
    /// Hatches, and lines that have a width.
    solids: Vec<MultiPolygon>,
}

impl Drawn {
    pub fn of<'a>(layers: impl Iterator<Item = &'a Layer>) -> Self {
        let (mut lines, mut solids) = (Vec::new(), Vec::new());
        for layer in layers {
            solids.extend(layer.fills.iter().map(|rings| areas::odd(rings)));
            for (line, width) in &layer.lines {
                match (0.02..10.0).contains(width) {
                    true => solids.push(areas::stroked(line, *width)),
                    false => lines.push(line.clone()),
                }
            }
        }
        let [mut rings, mut open] = areas::chained(lines, SLACK);
        // Slips of the pen.
        let is_long = |line: &Ring| {
            bounds(line.iter().copied()).windows(2).any(|it| it[0].distance(it[1]) > 0.05)
        };
        // A line that is drawn twice, there and back, is no ring.
        open.extend(rings.extract_if(.., |ring| areas::size(ring) < 1e-3 || is_thin(ring, 0.02)));
        open.retain(is_long);
        Self { rings, open, solids }
    }

    pub fn area(&self) -> MultiPolygon {
        let outlined = self.rings.iter().map(|ring| areas::odd(std::slice::from_ref(ring)));
        areas::union(outlined.chain(self.solids.iter().cloned()))
    }

    /// The ring that is around everything else, if there is one and it is no wall itself.
    pub fn take_outline(&mut self) -> Option<Ring> {
        let largest = (0..self.rings.len())
            .max_by(|a, b| areas::size(&self.rings[*a]).total_cmp(&areas::size(&self.rings[*b])))?;
        let around: Vec<_> = areas::grown(&areas::odd(&self.rings[largest..=largest]), 0.05)
            .iter()
            .map(|it| areas::points(it.exterior()))
            .collect();
        let solids = self.solids.iter().flatten().flat_map(|it| areas::points(it.exterior()));
        let mut others = self.rings.iter().chain(&self.open).flatten().copied().chain(solids);
        (!is_thin(&self.rings[largest], THICKEST) && others.all(|at| scene::contains(&around, at)))
            .then(|| self.rings.remove(largest))
    }

    /// A ring is solid, unless it is a room: most of the floor, or around other lines where the
    /// floor is not drawn.
    pub fn obstacles(
        &self,
        floor: &MultiPolygon,
        has_own_floor: bool,
        notes: &mut Notes,
    ) -> MultiPolygon {
        let half = floor.unsigned_area() / 2.0;
        let is_room = |ring: &&Ring| {
            let starts =
                self.rings.iter().chain(&self.open).filter(|other| !std::ptr::eq(*other, *ring));
            let holds_lines = || {
                starts
                    .map(|it| it[0].midpoint(it[1]))
                    .any(|at| scene::contains(std::slice::from_ref(ring), at))
            };
            !is_thin(ring, THICKEST)
                && (areas::size(ring) > half.max(4.0) || (!has_own_floor && holds_lines()))
        };
        let (rooms, solid): (Vec<_>, Vec<_>) = self.rings.iter().partition(is_room);
        let lines: Vec<_> = self.open.iter().chain(rooms).collect();
        if !lines.is_empty() {
            notes.guessed(
                "a line is a wall of 0.1 m, and two within 0.5 m are one wall",
                "draw walls as closed outlines",
                None,
            );
        }
        let solid = solid.into_iter().map(|ring| areas::odd(std::slice::from_ref(ring)));
        areas::union(solid.chain(self.solids.iter().cloned()).chain([walls_along(&lines)]))
    }
}

/// Two lines are the faces of one wall, and a single one is the middle of a thin wall.
fn walls_along(lines: &[&Ring]) -> MultiPolygon {
    const HALF: f64 = WALL / 2.0;
    /// Lines that are nearer than twice this are one.
    const HAIR: f64 = 0.02;
    let stroked = |more: f64| {
        areas::union(lines.iter().map(|line| areas::stroked(&lengthened(line, more), WALL)))
    };
    let cores =
        areas::grown(&areas::grown(&stroked(HALF), THICKEST / 2.0 - HALF), -THICKEST / 2.0 - HAIR);
    let thin = stroked(0.0).difference(&areas::grown(&cores, HAIR + HALF + 0.005));
    areas::closed(&thin.union(&areas::grown(&cores, HAIR)), WALL + HAIR)
}

fn lengthened(line: &Ring, by: f64) -> Ring {
    let mut line = line.clone();
    line.dedup();
    for _ in 0..2 {
        if let [.., before, end] = &mut line[..] {
            *end += (*end - *before).normalize_or_zero() * by;
        }
        line.reverse();
    }
    line
}

fn is_thin(ring: &Ring, most: f64) -> bool {
    2.0 * areas::size(ring)
        < most * ring.windows(2).map(|side| side[0].distance(side[1])).sum::<f64>()
}
