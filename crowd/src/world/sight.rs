//! Who and what somebody takes notice of.

use glam::Vec2;

use super::{
    grid::{Entry, Grid},
    person::Body,
};
use crate::{
    Floor, Point,
    geometry::{cross, nearest_on},
    plan::WALL_RANGE,
    steering::Neighbour,
};

/// How many neighbours people take notice of, about.
const NEIGHBOURS: usize = 9;
/// How far behind their own middle a walker notices others.
const BEHIND: f32 = 0.34;
/// How far round them somebody standing does.
const AROUND: f32 = 0.75;

/// One person's surroundings, measured from their middle. The lists are kept from one person to the
/// next, to save allocating them.
#[derive(Default)]
pub(super) struct Sight {
    pub neighbours: Vec<Neighbour>,
    /// The nearest point of each wall within [`WALL_RANGE`].
    pub walls: Vec<Vec2>,
    /// Those walls, whole.
    screens: Vec<[Point; 2]>,
}

impl Body {
    /// The middle and the radius of the circle that they take notice of.
    #[inline]
    pub fn attention(&self) -> (Vec2, f32) {
        let radius = if self.heading == Vec2::ZERO { AROUND } else { self.reach };
        (self.heading * (radius - BEHIND), radius)
    }
}

impl Sight {
    #[inline(always)]
    pub fn look(&mut self, grid: &Grid, floor: &Floor, index: usize, body: &Body) {
        self.neighbours.clear();
        self.walls.clear();
        self.screens.clear();
        let at = body.at();
        for wall in floor.walls_near(body.footing.hold) {
            let nearest = nearest_on(*wall, at) - at;
            if nearest.length_squared() < WALL_RANGE * WALL_RANGE {
                self.screens.push(wall.map(|end| end - at));
                // Two walls that meet in a corner have that corner as their nearest point.
                let nearest = nearest.as_vec2();
                if self.walls.iter().all(|known| known.distance_squared(nearest) > 1e-4) {
                    self.walls.push(nearest);
                }
            }
        }

        let (here, (centre, radius)) = (grid.local(at), body.attention());
        grid.each_near(body.footing.level, here + centre, radius, |entry| {
            let mut other = Neighbour { at: entry.neighbour.at - here, ..entry.neighbour };
            if entry.index as usize != index && self.shows(floor, body, entry, other.at) {
                if other.at == Vec2::ZERO {
                    other.at.x = if (entry.index as usize) < index { 1e-3 } else { -1e-3 };
                }
                self.neighbours.push(other);
            }
        });
    }

    /// Whether no wall hides somebody who is `at` from the body.
    #[inline(always)]
    pub fn shows(&self, floor: &Floor, body: &Body, other: &Entry, at: Vec2) -> bool {
        other.triangle == body.footing.hold.triangle || self.is_open(floor, body, at.as_dvec2())
    }

    fn is_open(&self, floor: &Floor, body: &Body, to: Point) -> bool {
        // The mesh keeps off the walls, so it would hide somebody who is just round a corner.
        if to.length_squared() < WALL_RANGE * WALL_RANGE {
            !self.screens.iter().any(|wall| cross(*wall, [Point::ZERO, to]))
        } else {
            floor.mesh.sees(body.footing.hold, body.at() + to * 0.999)
        }
    }

    /// Makes a walker look less far in a dense crowd, where only the nearest matter.
    #[inline]
    pub fn focus(&self, body: &mut Body, steps: f32) {
        let change = if self.neighbours.len() > NEIGHBOURS { -0.08 } else { 0.04 };
        body.reach = (body.reach * (1.0 + change * steps)).clamp(0.75, 1.7);
    }
}
