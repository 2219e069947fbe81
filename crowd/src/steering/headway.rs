//! The default model: take the direction in which the room ahead allows the most progress.
//!
//! Its constants are fitted together with those of `bodies` and `world::{crowding, lane, route, sight, stride}`.
//! `scripts/validate` shows what a change to one of them does.

use super::{
    Steering, Vec2, Walker,
    bodies::{contact, is_close, keep_apart, make_way},
    fan::Fan,
};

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
