//! The default model: take the direction in which the room ahead allows the most progress.

use super::{Neighbour, Steering, Vec2, Walker};

/// The directions that are weighed: 0°, ±11°, ±26°, ±48° and 75° to the favoured side.
const COS: [f32; 8] = [1.0, 0.981_6, 0.981_6, 0.898_8, 0.898_8, 0.669_1, 0.669_1, 0.258_8];
const SIN: [f32; 8] = [0.0, 0.190_8, -0.190_8, 0.438_4, -0.438_4, 0.743_1, -0.743_1, 0.965_9];

/// People keep a time gap to whoever is in their way, allowing for where that person is going.
///
/// Bodies are soft, and people who are held up by others standing or coming the other way turn
/// sideways and squeeze past, so that no crowd locks for good.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Headway {
    /// The distance between two people, one behind the other, at which the second stops.
    pub depth: f32,
    /// The distance between two people, side by side, at which they pass freely.
    pub width: f32,
    /// The distance at which bodies touch.
    pub body: f32,
    /// The time in which people would close the free gap to somebody standing.
    pub time_gap: f32,
    /// How much of the other's speed is counted on, from 0 to 1.
    pub trust: f32,
    /// The time it takes to get up to speed or to turn.
    pub reaction: f32,
    /// The distance that people like to keep from a wall.
    pub wall_distance: f32,
}

impl Default for Headway {
    fn default() -> Self {
        Self {
            depth: 0.3,
            width: 0.48,
            body: 0.36,
            time_gap: 1.1,
            trust: 0.35,
            reaction: 0.35,
            wall_distance: 0.35,
        }
    }
}

impl Steering for Headway {
    fn velocity(&self, walker: &Walker, seconds: f32) -> Vec2 {
        let speed = walker.wish.length();
        let heading = walker.wish / speed.max(1e-6);
        let chosen = if speed > 0.0 { self.walk(walker, heading, speed) } else { make_way(walker) };
        let chosen = chosen + self.contact(walker, heading);
        // People stop more quickly than they start.
        let braking =
            (chosen - walker.velocity).dot(walker.velocity) < -0.1 * walker.velocity.length();
        let reaction = if braking { self.reaction / 2.0 } else { self.reaction };
        let velocity = walker.velocity.lerp(chosen, (seconds / reaction).min(1.0));
        self.keep_apart(walker, heading, velocity, seconds)
    }
}

impl Headway {
    fn walk(&self, walker: &Walker, heading: Vec2, speed: f32) -> Vec2 {
        // x is ahead. y is to the right, unless they are already stepping to the left.
        let side = if walker.velocity.dot(heading.perp()) > 0.1 {
            heading.perp()
        } else {
            -heading.perp()
        };
        let local = |vector: Vec2| Vec2::new(vector.dot(heading), vector.dot(side));
        let mut allowed = COS.map(|cos| speed * (0.45 + 0.55 * cos));

        for other in walker.neighbours {
            let (at, velocity) = (local(other.at), local(other.velocity));
            let with_us = goes_along(other, heading);
            // Of two who go the same way, exactly one is in front, and that one does not wait.
            if at.x > walker.distance + self.depth
                || (with_us && other.at.dot(heading + other.heading) < 0.0)
            {
                continue;
            }
            let squeeze = if with_us { 0.0 } else { (2.0 * walker.frustration).min(1.0) };
            let (width, least) = (self.width * (1.0 - 0.4 * squeeze), speed.min(0.3) * squeeze);
            for lane in 0..COS.len() {
                let (cos, sin) = (COS[lane], SIN[lane]);
                let (ahead, beside) = (at.x * cos + at.y * sin, at.y * cos - at.x * sin);
                let (going, drifting) =
                    (velocity.x * cos + velocity.y * sin, velocity.y * cos - velocity.x * sin);
                let until_met = ((ahead - self.depth) / (speed - going).max(0.5)).clamp(0.0, 0.8);
                let clear = (beside + drifting * until_met) / width;
                let room = ((ahead - self.depth) / self.time_gap + self.trust * going).max(least);
                let limit = room + speed * (clear * clear) * (clear * clear);
                allowed[lane] = if ahead > 0.0 { allowed[lane].min(limit) } else { allowed[lane] };
            }
        }

        // The way straight ahead is known to be open, so walls only ever steer.
        let mut shying = 0.0;
        for wall in walker.walls {
            let distance = wall.length().max(1e-3);
            let towards = local(*wall) / distance;
            for lane in 1..COS.len() {
                let closing = (towards.x * COS[lane] + towards.y * SIN[lane]).max(1e-3);
                allowed[lane] = allowed[lane].min((distance - 0.16).max(0.01) / (0.4 * closing));
            }
            shying -= towards.y * (1.0 - distance / self.wall_distance).max(0.0);
        }

        let now = local(walker.velocity);
        let worth = |lane: usize| allowed[lane] * (COS[lane] + SIN[lane] * (0.02 + 0.15 * now.y));
        let best = (1..COS.len())
            .fold(0, |best, lane| if worth(lane) > worth(best) { lane } else { best });
        (heading * COS[best] + side * (SIN[best] + shying)) * allowed[best]
    }

    fn contact(&self, walker: &Walker, heading: Vec2) -> Vec2 {
        let mut push = Vec2::ZERO;
        for other in walker
            .neighbours
            .iter()
            .filter(|other| other.at.length_squared() < self.body * self.body)
        {
            let distance = other.at.length().max(1e-4);
            let overlap = (self.body * slimness(walker, other, heading) - distance).max(0.0);
            push -= other.at * (overlap / distance / 0.2);
        }
        push.clamp_length_max(0.8)
    }

    /// Takes out of `velocity` what would press a body to less than its core. Each of two people
    /// may close half of the gap between them.
    fn keep_apart(&self, walker: &Walker, heading: Vec2, mut velocity: Vec2, seconds: f32) -> Vec2 {
        let close =
            walker.neighbours.iter().filter(|other| other.at.length_squared() < 0.55 * 0.55);
        // Twice, since sliding off one person can lead into another.
        for other in close.clone().chain(close) {
            let distance = other.at.length().max(1e-4);
            let (towards, core) =
                (other.at / distance, 0.8 * self.body * slimness(walker, other, heading));
            let most = (distance - core).max(0.0) / (2.0 * seconds);
            velocity -= towards * (velocity.dot(towards) - most).max(0.0);
        }
        velocity
    }
}

/// The share of their size that two bodies have for each other: less when they squeeze past.
fn slimness(walker: &Walker, other: &Neighbour, heading: Vec2) -> f32 {
    if goes_along(other, heading) {
        1.0
    } else {
        1.0 - 0.65 * walker.frustration.max(other.frustration).powi(2)
    }
}

fn goes_along(other: &Neighbour, heading: Vec2) -> bool {
    other.heading.dot(heading) > 0.1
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
