//! BioCrowds (Bicho and others, 2012): people compete for markers on the floor.

use super::{
    Steering, Vec2, Walker,
    bodies::{contact, keep_apart, make_way},
};
use crate::chance::scrambled;

/// How far from somebody a marker can be theirs.
const RADIUS: f32 = 0.8;
/// Each square of this side has one marker, at a place drawn once and for all.
const SPACING: f32 = 0.2;
/// How far off the mean marker lies for somebody alone, at least. It is 0.25 m on average.
const FREE_MEAN: f32 = 0.23;

/// Each marker belongs to the nearest person within reach. Somebody moves along the mean of theirs,
/// weighted by `(1 + cos θ) / (1 + distance)` with θ the angle to their way: at their full speed if that
/// mean lies as far off as on an empty floor, and the more slowly the nearer it lies.
///
/// The original's people are points. These have the soft bodies of the other models.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct BioCrowds;

impl Steering for BioCrowds {
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2 {
        let (heading, speed) = (walker.wish.normalize_or_zero(), walker.wish.length());
        let chosen = match speed > 0.0 {
            true => (mean_marker(walker, heading) / FREE_MEAN).clamp_length_max(1.0) * speed,
            false => make_way(walker),
        };
        // Whoever has got nowhere for a while has no marker that helps, and pushes on.
        let chosen = chosen.lerp(0.6 * walker.wish, (2.0 * walker.frustration).min(1.0));
        keep_apart(walker, heading, chosen + contact(walker, heading), seconds)
    }
}

fn mean_marker(walker: &Walker, heading: Vec2) -> Vec2 {
    let [least, most] = [-RADIUS, RADIUS].map(|by| ((walker.at + by) / SPACING).floor().as_ivec2());
    let (mut sum, mut weights) = (Vec2::ZERO, 0.0);
    for (column, row) in (least.x..=most.x).flat_map(|x| (least.y..=most.y).map(move |y| (x, y))) {
        let square = u64::from(column as u32) << 32 | u64::from(row as u32);
        let within = Vec2::from([1, 2].map(|axis| scrambled(square, axis) as f32));
        let marker = (Vec2::new(column as f32, row as f32) + within) * SPACING - walker.at;
        let squared = marker.length_squared();
        let is_own = squared > 0.0
            && squared < RADIUS * RADIUS
            && walker.walls.iter().all(|wall| marker.dot(*wall) < wall.length_squared())
            && walker.neighbours.iter().all(|other| other.at.distance_squared(marker) > squared);
        if is_own {
            let distance = squared.sqrt();
            let weight = (1.0 + marker.dot(heading) / distance) / (1.0 + distance);
            (sum, weights) = (sum + marker * weight, weights + weight);
        }
    }
    if weights > 0.0 { sum / weights } else { Vec2::ZERO }
}
