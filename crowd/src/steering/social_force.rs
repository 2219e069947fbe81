//! The social force model, with the constants of Helbing and Molnár (1995).

use super::{
    Neighbour, Steering, Vec2, Walker,
    bodies::{contact, keep_apart, make_way},
};

/// The time in which people get up to their speed.
const RELAXATION: f32 = 0.5;
/// How much faster than that they can be pushed.
const TOP_SPEED: f32 = 1.3;
/// The strength of the potential round a person, in m²/s², and its range.
const PERSON: (f32, f32) = (2.1, 0.3);
/// The same for a wall.
const WALL: (f32, f32) = (10.0, 0.2);
/// The potential round a person is drawn out by what they walk in this time.
const STRIDE: f32 = 2.0;
/// The cosine of half the angle of sight, and the weight of those outside it.
const SIGHT: (f32, f32) = (-0.174, 0.5);
/// The longest step by which the forces are followed.
const SUBSTEP: f32 = 0.05;

/// People are drawn towards the velocity that they want, and pushed away from others and from walls.
///
/// Here a wall pushes only across somebody's way, since at its published strength it would keep
/// them out of any door under a metre wide. People also have the soft bodies of the other models.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct SocialForce;

impl Steering for SocialForce {
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2 {
        let heading = walker.wish.normalize_or_zero();
        let chosen = match heading == Vec2::ZERO {
            true => make_way(walker),
            false => follow_forces(walker, heading, seconds),
        };
        keep_apart(walker, heading, chosen + contact(walker, heading), seconds)
    }
}

fn follow_forces(walker: &Walker, heading: Vec2, seconds: f32) -> Vec2 {
    let steps = (seconds / SUBSTEP).round().max(1.0);
    let (step, top_speed) = (seconds / steps, TOP_SPEED * walker.wish.length());
    // Whoever has got nowhere for a while stops minding the others.
    let regard = (1.0 - 1.6 * walker.frustration).max(0.0);
    let (mut velocity, mut moved) = (walker.velocity, Vec2::ZERO);
    for elapsed in (0..steps as u32).map(|n| n as f32 * step) {
        let mut force = (walker.wish - velocity) / RELAXATION;
        for other in walker.neighbours {
            let push = repulsion(moved - other.at - other.velocity * elapsed, other);
            let is_seen = -push.dot(heading) >= push.length() * SIGHT.0;
            force += push * regard * if is_seen { 1.0 } else { SIGHT.1 };
        }
        for wall in walker.walls {
            let (away, distance) = (moved - *wall).normalize_and_length();
            let push = WALL.0 / WALL.1 * libm::expf(-distance / WALL.1);
            force += heading.perp() * away.dot(heading.perp()) * push;
        }
        velocity = (velocity + force * step).clamp_length_max(top_speed);
        moved += velocity * step;
    }
    velocity
}

/// The downhill slope, at `from` somebody's middle, of a potential whose contours are ellipses with
/// their middle and the end of their stride as foci.
fn repulsion(from: Vec2, other: &Neighbour) -> Vec2 {
    let stride = other.velocity * STRIDE;
    let [near, far] = [from, from - stride].map(|to| to.length().max(1e-3));
    let minor = 0.5 * ((near + far).powi(2) - stride.length_squared()).max(1e-4).sqrt();
    let slope = (from / near + (from - stride) / far) * (near + far) / (4.0 * minor);
    slope * (PERSON.0 / PERSON.1 * libm::expf(-minor / PERSON.1))
}
