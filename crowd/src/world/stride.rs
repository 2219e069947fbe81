//! Deciding how to move, and moving. Somebody with room decides only every third step, and changes
//! their velocity evenly in between.

use glam::Vec2;

use super::{
    crowding, lane,
    person::{Body, Presence},
    route::Route,
    sight::Sight,
    walk::Walk,
};
use crate::{
    Floor, STEP,
    steering::{Neighbour, Walker},
};

/// The most steps that one decision holds for.
pub(super) const STRIDE: u64 = 3;
/// The distance within which somebody else needs watching at every step.
const ELBOW_ROOM: f32 = 0.62;
/// The same for a wall.
const WALL_ROOM: f32 = 0.3;
/// The tangent of the angle by which people turn from a crowd whose weight lies a metre to one side.
const LEAN: f32 = 0.9;
/// By how many metres that makes them take the next corner wider or tighter, at each look.
const WIDEN: f32 = 1.21;
/// The density from which people use the whole width of a wide corner or zone.
pub(super) const CROWDED: f32 = 1.5;

/// What somebody would do if they were alone.
#[derive(Clone, Copy, Default)]
pub(super) struct Wish {
    pub heading: Vec2,
    pub speed: f32,
    /// How far they still have to go, at least.
    pub distance: f32,
    /// The most steps that it holds for.
    pub steps: u64,
}

impl Walk<'_> {
    /// Decides on the next steps, and takes the first.
    #[inline(always)]
    pub fn stride(
        &self,
        index: usize,
        floor: &Floor,
        (body, route): (&mut Body, &mut Route),
        wish: Wish,
        sight: &mut Sight,
    ) {
        let Wish { heading, speed, distance, .. } = wish;
        body.heading = heading;
        sight.look(self.grid, floor, index, body);
        let is_entering =
            std::mem::replace(&mut body.presence, Presence::OnFoot) == Presence::Entering;
        let steps = if !is_entering && has_room(body, sight) { wish.steps } else { 1 };
        let seconds = steps as f32 * STEP as f32;

        let mut lean = 0.0;
        if heading != Vec2::ZERO {
            lean = crowding::feel(body, sight, seconds);
            sight.focus(body, steps as f32);
        }
        if distance < 1.5 {
            (body.lane, lean) = (0.0, 0.0);
        } else if self.looks_up(index) {
            route.shift((heading.perp() * lean * -WIDEN).as_dvec2(), body.density > CROWDED);
            let is_oncoming = |other: &Neighbour| other.heading.dot(heading) < -0.5;
            if body.lane != 0.0
                || body.frustration > 0.1
                || sight.neighbours.iter().any(is_oncoming)
            {
                body.lane = lane::choose(self.grid, floor, sight, body, distance);
            }
        }
        let right = body.lane / lane::RUN_UP + lean * LEAN;
        let course =
            if right == 0.0 { heading } else { Vec2::new(1.0, -right).normalize().rotate(heading) };

        if is_entering {
            body.velocity = course * speed;
        }
        let Body { velocity, frustration, density, rivalry, .. } = *body;
        let (neighbours, walls) = (&sight.neighbours[..], &sight.walls[..]);
        let walker = Walker {
            at: self.grid.local(body.at()),
            velocity,
            wish: course * speed,
            distance,
            frustration,
            density,
            rivalry,
            neighbours,
            walls,
        };
        let chosen = self.steering.velocity(&walker, seconds);
        let chosen = if chosen.is_finite() { chosen } else { Vec2::ZERO };
        (body.push, body.coasting) = ((chosen - velocity) / steps as f32, steps as u8 - 1);
        body.coast(floor);
        body.fret(course, speed, sight, seconds);
    }
}

/// Whether nothing will come close in the next stride.
#[inline(always)]
fn has_room(body: &Body, sight: &Sight) -> bool {
    if body.heading == Vec2::ZERO {
        let is_calm = |other: &Neighbour| {
            other.heading == Vec2::ZERO && other.velocity.length_squared() < 0.01
        };
        return body.velocity.length_squared() < 0.01 && sight.neighbours.iter().all(is_calm);
    }
    let is_clear = |at: Vec2, velocity: Vec2, room: f32| {
        let then = at + (velocity - body.velocity) * (STRIDE as f32 * STEP as f32);
        (at.length_squared() > room * room) & (then.length_squared() > room * room)
    };
    sight.neighbours.iter().all(|other| is_clear(other.at, other.velocity, ELBOW_ROOM))
        && sight.walls.iter().all(|wall| is_clear(*wall, Vec2::ZERO, WALL_ROOM))
}

impl Body {
    /// Takes a step as it was decided.
    #[inline(always)]
    pub fn coast(&mut self, floor: &Floor) {
        let (before, velocity) = (self.at(), self.velocity + self.push);
        if velocity.length_squared() > 1e-5 {
            self.footing.hold = floor.mesh.slide(self.footing.hold, velocity.as_dvec2() * STEP);
        }
        self.velocity = ((self.at() - before) * (1.0 / STEP)).as_vec2();
        self.walked += f64::from(self.velocity.length()) * STEP;
    }

    /// Lets frustration grow or fade, by how far they get along their `course`.
    #[inline(always)]
    fn fret(&mut self, course: Vec2, speed: f32, sight: &Sight, seconds: f32) {
        let (progress, expected) = (self.velocity.dot(self.heading), (0.5 * speed).min(0.2));
        let blocks = |other: &Neighbour| {
            other.at.length_squared() < 0.25
                && other.at.dot(self.heading) > 0.0
                && other.heading.dot(self.heading) < -0.5
        };
        let change = match self.frustration < 0.5 {
            true if self.velocity.dot(course) < expected => 0.3,
            false if progress < 0.7 * expected && sight.neighbours.iter().any(blocks) => 0.08,
            false if progress < 0.2 * expected => 0.04,
            _ => -0.2,
        };
        self.frustration = (self.frustration + change * seconds).clamp(0.0, 1.0);
    }
}
