//! Finding a lane through people who come the other way. Steering sees only the next few steps, and
//! on its own lets two streams meet head on until neither can move.

use super::{grid::Grid, person::Body, sight::Sight};
use crate::Floor;

/// How far ahead people look.
const SIGHT: f32 = 5.0;
/// The lanes that are weighed, as metres to the right.
const LANES: [f32; 8] = [0.0, 0.45, -0.45, 0.9, -0.9, 1.5, -1.5, 2.3];
/// The cost of a metre to the side, where one person coming straight at them costs about 1.
const DETOUR: f32 = 0.35;
/// How much of that cost a lane to the right gets back for each person coming the other way.
const KEEP_RIGHT: f32 = 0.26;
/// The cost of somebody in a lane who is held up.
const HELD_UP: f32 = 0.15;
/// How far to the side of a lane somebody is out of its way.
const LANE_WIDTH: f32 = 0.38;
/// Over what distance people change lanes.
pub(super) const RUN_UP: f32 = 3.19;

/// How far to the right somebody would rather be, who is `distance` from their goal.
pub(super) fn choose(grid: &Grid, floor: &Floor, near: &Sight, body: &Body, distance: f32) -> f32 {
    let (here, ahead, right) = (grid.local(body.at()), body.heading, -body.heading.perp());
    let sight = SIGHT.min(distance - 1.0);
    let (mut costs, mut oncoming) = ([0.0; LANES.len()], 0.0);
    grid.each_near(body.footing.level, here + ahead * 2.0, 3.0, |entry| {
        let (other, at) = (&entry.neighbour, entry.neighbour.at - here);
        let nearness = 1.0 - at.dot(ahead) / (sight + 1.0);
        let against = (0.3 - other.heading.dot(ahead)).clamp(0.0, 1.0);
        let weight = nearness * (against + if other.frustration > 0.1 { HELD_UP } else { 0.0 });
        if weight == 0.0
            || at.dot(ahead) <= 0.0
            || at.dot(ahead) > sight
            || !near.shows(floor, body, entry, at)
        {
            return;
        }
        oncoming += if other.heading.dot(ahead) < -0.5 { nearness } else { 0.0 };
        for (cost, lane) in costs.iter_mut().zip(LANES) {
            let off = (at.dot(right) - lane) / LANE_WIDTH;
            *cost += weight * (1.0 - off * off).max(0.0);
        }
    });
    if oncoming == 0.0 {
        return 0.0;
    }
    let room =
        [-right, right].map(|side| floor.mesh.room(body.footing.hold, side.as_dvec2(), 3.0) as f32);
    let open = LANES
        .into_iter()
        .zip(costs)
        .filter(|(lane, _)| lane.abs() <= room[usize::from(*lane > 0.0)]);
    let cost = |(lane, cost): &(f32, f32)| {
        cost + DETOUR * lane.abs() - KEEP_RIGHT * oncoming.min(8.0) * lane
    };
    open.min_by(|a, b| cost(a).total_cmp(&cost(b))).map_or(0.0, |(lane, _)| lane)
}
