//! How crowded the way ahead feels to a walker.

use std::f32::consts::FRAC_PI_2;

use super::{person::Body, sight::Sight};
use crate::plan::WALL_RANGE;

/// How much somebody coming the other way counts, where somebody going along counts 1.
const ONCOMING: f32 = 0.68;
/// In a crowd with people coming the other way, it feels at least this dense.
const WARY_DENSITY: f32 = 1.96;
/// How much of that wariness one of them causes, in the middle of the circle of attention.
const WARINESS: f32 = 4.84;
/// The share of the circle of attention that a wall at the elbow takes away.
const WALL_SHARE: f32 = 1.04;
/// The share that walls always leave.
const LEAST_SHARE: f32 = 0.39;
/// How far people go by the density that those ahead of them feel, rather than by what they see.
const HEARSAY: f32 = 0.55;
/// The rivalry for each radian by which the neighbours close in from the sides.
const RIVALRY: f32 = 2.05;
/// The seconds in which the felt density follows the true one.
const DENSITY_LAG: f32 = 0.2;
/// The same for rivalry.
const RIVALRY_LAG: f32 = 1.24;

/// Brings the body's density and rivalry up to date for the next `seconds`. Gives how far to the left
/// the weight of the crowd lies, in metres.
#[inline(always)]
pub(super) fn feel(body: &mut Body, sight: &Sight, seconds: f32) -> f32 {
    let (ahead, left, (centre, radius)) = (body.heading, body.heading.perp(), body.attention());
    let scale = 1.0 / (radius * radius);
    let (mut people, mut oncoming, mut lean) = (0.0, 0.0, 0.0);
    // These count only those who go the same way.
    let (mut along, mut closing, mut felt) = (0.0, 0.0, 0.0);
    for other in &sight.neighbours {
        // Epanechnikov's kernel, whose volume is π r² / 2.
        let weight = 1.0 - other.at.distance_squared(centre) * scale;
        let (beside, alike) = (other.at.dot(left), other.heading.dot(ahead));
        people += weight;
        oncoming -= weight * alike.min(0.0);
        lean += weight * beside;
        let weight = if alike > 0.1 { weight } else { 0.0 };
        along += weight;
        closing -= weight * other.heading.dot(left) * (beside * 2.5).clamp(-1.0, 1.0);
        felt += weight * other.density;
    }
    let mut open = 1.0;
    for wall in &sight.walls {
        let (distance, beside) = (wall.length().max(1e-3), wall.dot(left));
        let share = WALL_SHARE * (beside / distance).powi(2) * (1.0 - distance / WALL_RANGE as f32);
        open -= share;
        lean += share * people * 0.5 * beside.signum();
    }
    let seen = (people - (1.0 - ONCOMING) * oncoming) * scale / (FRAC_PI_2 * open.max(LEAST_SHARE));
    let density = seen + HEARSAY * (felt - seen * along) / along.max(1.0);
    let wariness = (WARINESS * oncoming * seen).min(1.0);
    let density = density + wariness * (WARY_DENSITY - density).max(0.0);
    let rivalry = (RIVALRY * closing / along.max(1.0)).clamp(0.0, 1.0);
    body.density += (density - body.density) * seconds / (DENSITY_LAG + seconds);
    body.rivalry += (rivalry - body.rivalry) * seconds / (RIVALRY_LAG + seconds);
    // In a thin crowd there is no need to even it out.
    lean / people.max(1.0) * (body.density - 0.8).clamp(0.0, 1.0)
}
