//! A clock that runs smoothly, though snapshots come ten times a second and never quite on time.

use throng_crowd::STEPS_PER_SECOND;

const STEP: f64 = 1.0 / STEPS_PER_SECOND as f64;

#[derive(Default)]
pub(crate) struct Playback {
    /// The simulated time that was drawn last.
    shown: Option<f64>,
}

impl Playback {
    /// How far behind `latest` to draw, once so many simulated seconds have passed. It stays within
    /// the last step, since nothing is known of the next.
    pub fn lag(&mut self, latest: f64, passed: f64) -> f64 {
        let shown =
            self.shown.map_or(latest, |shown| (shown + passed).clamp(latest - STEP, latest));
        self.shown = Some(shown);
        latest - shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_passes_evenly_between_snapshots_that_come_late() {
        let (mut playback, frame) = (Playback::default(), 1.0 / 90.0);
        let mut shown = |index: u32| {
            let latest = ((f64::from(index) * frame - 0.004) / STEP).floor() * STEP;
            latest - playback.lag(latest, frame)
        };
        let times: Vec<_> = (0..200).map(&mut shown).collect();
        assert!(
            times[20..].windows(2).all(|pair| (pair[1] - pair[0] - frame).abs() < 1e-3),
            "{times:?}"
        );
    }

    #[test]
    fn a_rewind_is_followed_at_once() {
        let mut playback = Playback::default();
        playback.lag(50.0, 0.0);
        assert_eq!(playback.lag(20.0, 0.01), 0.0);
    }
}
