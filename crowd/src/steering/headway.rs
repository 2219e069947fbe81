//! The default model: take the direction in which the room ahead allows the most progress.
//!
//! Its constants are fitted together with those of `world::{crowding, lane, route, sight, stride}`.
//! `scripts/validate` shows what a change to one of them does.

use super::{Neighbour, Steering, Vec2, Walker, fan::Fan};

/// In a crowd of density ρ, people go no faster than `PACE / ρ - PACE_LOSS`.
const PACE: f32 = 2.43;
const PACE_LOSS: f32 = 0.32;
/// The least that density alone slows them to.
const SHUFFLE: f32 = 0.32;
/// How much full rivalry adds to `PACE`, as a share of it.
const RIVAL_PACE: f32 = 1.1;
/// What it adds to `SHUFFLE`.
const RIVAL_SHUFFLE: f32 = 0.06;
/// The density at which somebody who follows another stops and waits.
const PACKED: f32 = 4.83;
/// What full rivalry adds to it.
const RIVAL_PACKED: f32 = 2.56;
/// Their speed at one person to the square metre less. It grows with the square of that margin.
const CREEP: f32 = 0.2;
/// The distance at which bodies touch.
const BODY: f32 = 0.3;
/// The time in which an overlap is pushed out.
const GIVE: f32 = 0.28;
/// The time it takes to get up to speed or to turn.
const REACTION: f32 = 0.18;

/// People slow down as the crowd ahead thickens, unless they compete for a gap, and keep a time gap
/// to whoever is in their way, allowing for where that person is going.
///
/// Bodies are soft, and people who are held up by others standing or coming the other way turn
/// sideways and squeeze past, so that no crowd locks for good.
#[derive(Debug, Clone, Default)]
pub struct Headway {
    fan: Fan,
}

impl Headway {
    /// The model, with the widest vector instructions that this processor has. They change its speed
    /// and not its results.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Steering for Headway {
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2 {
        let speed = walker.wish.length();
        let heading = walker.wish / speed.max(1e-6);
        let speed = speed.min(pace(walker, heading));
        let mut chosen =
            if speed > 0.0 { self.fan.choose(walker, heading, speed) } else { make_way(walker) };
        let is_crush = walker.neighbours.iter().any(is_close);
        if is_crush {
            chosen += contact(walker, heading);
        }
        // People stop more quickly than they start.
        let braking =
            (chosen - walker.velocity).dot(walker.velocity) < -0.1 * walker.velocity.length();
        let reaction = if braking { REACTION / 3.0 } else { REACTION };
        let velocity = walker.velocity.lerp(chosen, seconds / (reaction + seconds));
        if is_crush { keep_apart(walker, heading, velocity, seconds) } else { velocity }
    }
}

/// The speed that the density allows.
#[inline]
fn pace(&Walker { density, rivalry, neighbours, .. }: &Walker, heading: Vec2) -> f32 {
    let pace = PACE * (1.0 + RIVAL_PACE * rivalry) / density.max(0.1) - PACE_LOSS;
    let pace = pace.max(SHUFFLE + RIVAL_SHUFFLE * rivalry);
    let margin = (PACKED + RIVAL_PACKED * rivalry - density).max(0.0);
    let creep = (CREEP * margin * margin).max(1e-3);
    // Whoever leads keeps going, or a jam could wait for itself.
    if creep < pace && neighbours.iter().any(|other| other.leads(heading)) { creep } else { pace }
}

fn is_close(other: &Neighbour) -> bool {
    other.at.length_squared() < 0.55 * 0.55
}

fn contact(walker: &Walker, heading: Vec2) -> Vec2 {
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
fn keep_apart(walker: &Walker, heading: Vec2, mut velocity: Vec2, seconds: f32) -> Vec2 {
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
fn make_way(walker: &Walker) -> Vec2 {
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
