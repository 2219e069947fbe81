//! What every model needs of people who touch: bodies are soft, those who are held up turn sideways
//! and squeeze past, and those who stand step aside.

use super::{Neighbour, Vec2, Walker};

/// The distance at which bodies touch.
const BODY: f32 = 0.3;
/// The time in which an overlap is pushed out.
const GIVE: f32 = 0.28;

#[inline]
pub(super) fn is_close(other: &Neighbour) -> bool {
    other.at.length_squared() < 0.55 * 0.55
}

pub(super) fn contact(walker: &Walker, heading: Vec2) -> Vec2 {
    let mut push = Vec2::ZERO;
    for other in walker.neighbours.iter().filter(|other| other.at.length_squared() < BODY * BODY) {
        let distance = other.at.length().max(1e-4);
        let overlap = (BODY * slimness(walker, other, heading) - distance).max(0.0);
        push -= other.at * (overlap / distance / GIVE);
    }
    push.clamp_length_max(0.8)
}

/// Takes out of `velocity` what would press a body to less than its core. Each of two people may
/// close half of the gap between them.
pub(super) fn keep_apart(walker: &Walker, heading: Vec2, mut velocity: Vec2, seconds: f32) -> Vec2 {
    // Again if need be, since sliding off one person can lead into another.
    for _ in 0..2 {
        let before = velocity;
        for other in walker.neighbours.iter().filter(|other| is_close(other)) {
            let distance = other.at.length().max(1e-4);
            let (towards, core) =
                (other.at / distance, 0.8 * BODY * slimness(walker, other, heading));
            let most = (distance - core).max(0.0) / (2.0 * seconds);
            velocity -= towards * (velocity.dot(towards) - most).max(0.0);
        }
        if velocity == before {
            break;
        }
    }
    velocity
}

/// The share of their size that two bodies have for each other: less when they squeeze past.
fn slimness(walker: &Walker, other: &Neighbour, heading: Vec2) -> f32 {
    if !other.goes_along(heading) {
        1.0 - 0.65 * walker.frustration.max(other.frustration).powi(2)
    } else if other.is_behind(heading) {
        // Of two who are wedged in a door, the one in front pushes through.
        1.0 - 0.65 * (2.0 * walker.frustration - 1.0).max(0.0)
    } else {
        1.0
    }
}

/// Somebody standing steps aside for those who want to get past, and away from those too close.
pub(super) fn make_way(walker: &Walker) -> Vec2 {
    let mut step = Vec2::ZERO;
    for other in walker.neighbours {
        let (ahead, beside) = (-other.at.dot(other.heading), -other.at.dot(other.heading.perp()));
        if ahead > 0.0 && beside.abs() < 0.4 {
            step += other.heading.perp() * beside.signum() * other.frustration;
        }
        step -= other.at * (0.45 - other.at.length()).max(0.0) * 3.0;
    }
    step.clamp_length_max(0.4)
}
