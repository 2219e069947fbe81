//! A random stream of one word, so that every agent can have its own.

use std::f64::consts::TAU;

/// A SplitMix64 stream. The same seed gives the same numbers on every platform.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Random(pub(crate) u64);

impl Random {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        Self(Self(seed).bits())
    }

    /// An independent stream for each `key`, leaving this one as it is.
    pub fn branch(self, key: u64) -> Self {
        Self::new(self.0 ^ Self(key).bits())
    }

    /// The next 64 bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A number from the normal distribution with mean 0 and standard deviation 1.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * libm::log(1.0 - self.unit())).sqrt() * libm::cos(TAU * self.unit())
    }

    /// One of `items`, each as likely as its weight. Weights of zero or less are never drawn.
    pub fn weighted<T>(&mut self, items: impl IntoIterator<Item = (T, f64)>) -> Option<T> {
        let mut pick = Pick::new(true);
        for (item, weight) in items {
            pick.offer(item, weight, || self.unit());
        }
        pick.chosen
    }
}

/// Chooses among items that go past once, by the best score or at random by weight.
pub(crate) struct Pick<T> {
    pub chosen: Option<T>,
    at_random: bool,
    /// The best score, or the sum of the weights, so far.
    level: f64,
}

impl<T> Pick<T> {
    pub fn new(at_random: bool) -> Self {
        Self { chosen: None, at_random, level: if at_random { 0.0 } else { f64::NEG_INFINITY } }
    }

    pub fn offer(&mut self, item: T, score: f64, unit: impl FnOnce() -> f64) {
        if self.at_random && score > 0.0 {
            self.level += score;
            if score == f64::INFINITY || unit() * self.level < score {
                self.chosen = Some(item);
            }
        } else if !self.at_random && score > self.level {
            (self.chosen, self.level) = (Some(item), score);
        }
    }
}
