//! Means, and how sure they are.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// The chance that a 95% interval misses.
pub(crate) const RISK: f64 = 0.05;

/// A mean over seeds, with its confidence interval by Student's t.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean.
    pub mean: f64,
    /// The ends of the interval. One value gives none.
    pub interval: Option<[f64; 2]>,
}

impl Estimate {
    /// With an interval that misses the true mean by a chance of `risk`.
    pub(crate) fn of(values: &[f64], risk: f64) -> Option<Self> {
        let (count, first) = (values.len() as f64, *values.first()?);
        // About the first, so that equal values give just that value and no spread.
        let mean = first + values.iter().map(|value| value - first).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let half = StudentsT::new(0.0, 1.0, count - 1.0).ok().map(|student| {
            student.inverse_cdf(1.0 - risk / 2.0) * (squares / (count - 1.0) / count).sqrt()
        });
        Some(Self { mean, interval: half.map(|half| [mean - half, mean + half]) })
    }

    /// Whether the interval lies wholly to one side of 0.
    pub fn excludes_zero(&self) -> bool {
        self.interval.is_some_and(|[low, high]| low > 0.0 || high < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use throng_runtime::Random;

    use super::*;

    #[test]
    fn the_interval_is_students() {
        // Four degrees of freedom give 2.776, and the standard error is √0.5.
        let estimate = Estimate::of(&[1.0, 2.0, 3.0, 4.0, 5.0], RISK);
        let [low, high] = estimate.and_then(|it| it.interval).unwrap_or_default();
        assert!((low - 1.0368).abs() < 1e-3 && (high - 4.9632).abs() < 1e-3, "{low} {high}");
        assert_eq!(Estimate::of(&[0.1; 7], RISK).and_then(|it| it.interval), Some([0.1; 2]));
        assert_eq!(Estimate::of(&[3.0], RISK), Some(Estimate { mean: 3.0, interval: None }));
    }

    #[test]
    fn chance_passes_for_real_one_time_in_twenty() {
        let mut random = Random::new(1);
        let mut is_fooled = || {
            let differences: Vec<_> = (0..5).map(|_| random.normal()).collect();
            Estimate::of(&differences, RISK).is_some_and(|it| it.excludes_zero())
        };
        let fooled = (0..2000).filter(|_| is_fooled()).count();
        assert!((70..130).contains(&fooled), "{fooled}");
    }
}
