//! Weighing eight directions at once, each in one lane of a vector register.

use super::{Vec2, Walker};

type Lanes = [f32; 8];

/// The directions: 0°, ±11°, ±26°, ±48° and 75° to the favoured side.
const COS: Lanes = [1.0, 0.981_6, 0.981_6, 0.898_8, 0.898_8, 0.669_1, 0.669_1, 0.258_8];
const SIN: Lanes = [0.0, 0.190_8, -0.190_8, 0.438_4, -0.438_4, 0.743_1, -0.743_1, 0.965_9];
/// The distance between two people, one behind the other, at which the second stops.
const DEPTH: f32 = 0.2;
/// The distance between two people, side by side, at which they pass freely.
const WIDTH: f32 = 0.34;
/// The share of that which somebody who is held up saves by turning sideways.
const SQUEEZE: f32 = 0.41;
/// The time in which people would close the free gap to somebody in their way.
const TIME_GAP: f32 = 1.11;
/// The same for a wall.
const WALL_GAP: f32 = 0.61;
/// The distance that people like to keep from a wall.
const WALL_DISTANCE: f32 = 0.37;
/// The share of their speed that people lose by going sideways.
const SIDESTEP: f32 = 0.57;
/// How much they favour the side that they are already moving to, for each m/s.
const PERSISTENCE: f32 = 0.12;

/// One piece of arithmetic, compiled for two kinds of processor. Rust neither fuses nor reorders
/// floating-point operations, so both give the same bits.
#[derive(Debug, Clone)]
pub(super) struct Fan {
    /// Only ever true on a processor that has AVX2.
    #[cfg(target_arch = "x86_64")]
    is_wide: bool,
}

#[cfg_attr(not(target_arch = "x86_64"), expect(clippy::derivable_impls))]
impl Default for Fan {
    fn default() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            is_wide: is_x86_feature_detected!("avx2"),
        }
    }
}

impl Fan {
    /// The velocity that gets somebody farthest along `heading`, at no more than `speed`.
    #[inline]
    pub fn choose(&self, walker: &Walker, heading: Vec2, speed: f32) -> Vec2 {
        #[cfg(target_arch = "x86_64")]
        if self.is_wide {
            #[target_feature(enable = "avx2")]
            fn wide(walker: &Walker, heading: Vec2, speed: f32) -> Vec2 {
                choose(walker, heading, speed)
            }
            // SAFETY: the processor has AVX2, which is all that the function asks.
            #[expect(
                unsafe_code,
                reason = "there is no safe way to choose instructions at run time"
            )]
            return unsafe { wide(walker, heading, speed) };
        }
        choose(walker, heading, speed)
    }
}

#[inline(always)]
fn choose(walker: &Walker, heading: Vec2, speed: f32) -> Vec2 {
    // x is ahead. y is to the right, unless they are already stepping to the left. The habit fades at
    // a shuffle, or a jam would drift to one side of its door.
    let goes_left = walker.velocity.dot(heading.perp()) > 0.07 * speed * speed;
    let side = heading.perp() * if goes_left { 1.0 } else { -1.0 };
    let local = |vector: Vec2| Vec2::new(vector.dot(heading), vector.dot(side));
    let mut allowed = lanes(|lane| speed * (1.0 - SIDESTEP + SIDESTEP * COS[lane]));

    for other in walker.neighbours {
        let (at, velocity, with_us) =
            (local(other.at), local(other.velocity), other.goes_along(heading));
        // Whoever is in front does not wait.
        let is_out_of_the_way =
            (at.x > walker.distance + DEPTH) | (with_us & other.is_behind(heading));
        let squeeze = if with_us { 0.0 } else { lesser(2.0 * walker.frustration, 1.0) };
        let narrowness = 1.0 / (WIDTH * (1.0 - SQUEEZE * squeeze));
        let least = if is_out_of_the_way { speed } else { lesser(speed, 0.3) * squeeze };
        allowed = lanes(|lane| {
            let (cos, sin) = (COS[lane], SIN[lane]);
            let (ahead, beside) = (at.x * cos + at.y * sin, at.y * cos - at.x * sin);
            let (going, drifting) =
                (velocity.x * cos + velocity.y * sin, velocity.y * cos - velocity.x * sin);
            let until_met = lesser(greater(ahead - DEPTH, 0.0) / greater(speed - going, 0.5), 0.8);
            let clear = (beside + drifting * until_met) * narrowness;
            let room = greater((ahead - DEPTH) * (1.0 / TIME_GAP), least);
            let limit = room + speed * (clear * clear) * (clear * clear);
            lesser(allowed[lane], if ahead > 0.0 { limit } else { speed })
        });
    }

    // The way straight ahead is known to be open, so walls only ever steer.
    let (straight, mut shying) = (allowed[0], 0.0);
    for wall in walker.walls {
        let distance = greater(wall.length(), 1e-3);
        let (towards, most) = (local(*wall) / distance, greater(distance - 0.16, 0.01) / WALL_GAP);
        allowed = lanes(|lane| {
            let closing = greater(towards.x * COS[lane] + towards.y * SIN[lane], 1e-3);
            lesser(allowed[lane], most / closing)
        });
        shying -= towards.y * greater(1.0 - distance / WALL_DISTANCE, 0.0);
    }
    allowed[0] = straight;

    let favour = 0.02 + PERSISTENCE * local(walker.velocity).y;
    let worth = lanes(|lane| allowed[lane] * (COS[lane] + SIN[lane] * favour));
    let most = worth.into_iter().fold(0.0, greater);
    let winners = (0..8).fold(0_u32, |bits, lane| bits | u32::from(worth[lane] == most) << lane);
    let best = winners.trailing_zeros() as usize % 8;
    (heading * COS[best] + side * (SIN[best] + shying)) * allowed[best]
}

#[inline(always)]
fn lanes(each: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; 8];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = each(lane);
    }
    lanes
}

/// One instruction, where `f32::min` takes three for the sake of NaN.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;
    use crate::steering::Neighbour;

    fn vector() -> impl Strategy<Value = Vec2> {
        [-1.5..1.5_f32, -1.5..1.5_f32].prop_map(Vec2::from)
    }

    proptest! {
            #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

            #[test]
            fn the_widest_instructions_give_the_same_bits_as_the_plainest(
                [velocity, wish] in [vector(), vector()],
                frustration in 0.0..1.0_f32,
                others in prop::collection::vec([vector(), vector(), vector()], 0..12),
                walls in prop::collection::vec(vector(), 0..3),
            ) {
                let neighbours: Vec<_> = others
                    .into_iter()
                    .map(|[at, velocity, heading]| Neighbour { at, velocity, heading: heading.normalize(), ..Neighbour::default() })
                    .collect();
                let (neighbours, walls) = (&neighbours[..], &walls[..]);
                let walker = Walker {
    at: Vec2::ZERO, velocity, wish, distance: 9.0, frustration, density: 0.0, rivalry: 0.0, neighbours, walls };
                let (heading, speed) = wish.normalize_and_length();
                let both = [Fan::default().choose(&walker, heading, speed), choose(&walker, heading, speed)];
                let [widest, plainest] = both.map(|velocity| velocity.to_array().map(f32::to_bits));
                prop_assert_eq!(widest, plainest);
            }
        }
}
