//! Makes the sounds, from sines and noise.

use std::f32::consts::TAU;

use glam::Vec2;

const MOST_VOICES: usize = 12;

#[derive(Clone, Copy)]
pub(super) enum Tune {
    Pass,
    Fail,
    Doors,
}

#[derive(Default)]
pub(super) struct Mixer {
    /// How loud the vehicles are in the left and the right ear.
    pub rumble: Vec2,
    /// Each with its gains and the seconds that it has sounded.
    voices: Vec<(Tune, Vec2, f32)>,
    /// The rumble follows slowly, or it would click.
    level: Vec2,
    noise: u32,
    muffled: f32,
}

impl Tune {
    /// In hertz, with the seconds of each.
    fn notes(self) -> (&'static [f32], f32) {
        match self {
            Self::Pass => (&[1320.0, 1760.0], 0.08),
            Self::Fail => (&[330.0, 330.0, 247.0], 0.14),
            Self::Doors => (&[784.0, 659.0], 0.35),
        }
    }

    /// Nothing once it is over.
    fn at(self, seconds: f32) -> Option<f32> {
        let (notes, length) = self.notes();
        let (pitch, within) = (notes.get((seconds / length) as usize)?, seconds % length);
        let (swell, phase) =
            ((within / 0.005).min(1.0) * (1.0 - within / length).sqrt(), TAU * pitch * within);
        Some(0.4 * swell * (phase.sin() + 0.25 * (3.0 * phase).sin()))
    }
}

impl Mixer {
    pub fn play(&mut self, tune: Tune, gains: Vec2) {
        self.voices.extend(
            (gains != Vec2::ZERO && self.voices.len() < MOST_VOICES).then_some((tune, gains, 0.0)),
        );
    }

    /// The next sample for each ear, `step` seconds after the last.
    pub fn next(&mut self, step: f32) -> Vec2 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.muffled += (self.noise as i32 as f32 / i32::MAX as f32 - self.muffled)
            * (TAU * 160.0 * step).min(1.0);
        self.level += (self.rumble - self.level) * 8.0 * step;
        let mut sum = self.level * 4.0 * self.muffled;
        self.voices.retain_mut(|(tune, gains, seconds)| {
            *seconds += step;
            tune.at(*seconds).map(|sample| sum += *gains * sample).is_some()
        });
        sum.map(f32::tanh)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn second(mixer: &mut Mixer) -> Vec<Vec2> {
        (0..48_000).map(|_| mixer.next(1.0 / 48_000.0)).collect()
    }

    #[test]
    fn a_pass_is_high_and_short_and_a_failure_low_and_long() {
        let heard = [Tune::Pass, Tune::Fail].map(|tune| {
            let mut mixer = Mixer::default();
            mixer.play(tune, Vec2::X);
            let samples = second(&mut mixer);
            assert!(samples.iter().all(|it| it.y == 0.0) && mixer.voices.is_empty());
            let seconds = samples.iter().rposition(|it| it.x != 0.0).unwrap_or(0) as f32 / 48_000.0;
            (
                seconds,
                samples.windows(2).filter(|pair| pair[0].x < 0.0 && pair[1].x >= 0.0).count()
                    as f32
                    / seconds,
            )
        });
        assert!(
            heard[0].0 < 0.2 && heard[0].1 > 1300.0 && heard[1].0 > 0.4 && heard[1].1 < 400.0,
            "{heard:?}"
        );
    }

    #[test]
    fn any_number_of_sounds_stay_within_range_and_then_die_away() {
        let mut mixer = Mixer { rumble: Vec2::ONE, ..Mixer::default() };
        (0..500).for_each(|_| mixer.play(Tune::Doors, Vec2::ONE));
        let loudest = |samples: Vec<Vec2>| {
            samples.into_iter().map(|it| it.abs().max_element()).fold(0.0, f32::max)
        };
        assert!((0.9..=1.0).contains(&loudest(second(&mut mixer))));
        assert!(loudest(second(&mut mixer)) > 0.1, "the rumble goes on");
        mixer.rumble = Vec2::ZERO;
        second(&mut mixer);
        assert!(loudest(second(&mut mixer)) < 1e-3);
    }
}
