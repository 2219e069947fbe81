//! Fisher's linear discriminant between two classes, of up to four features.

use glam::{DMat4, DVec4};

/// `offset + weights · x` is above 0 where the second class is the likelier, if both are normal with
/// one covariance. Within a class it has a standard deviation of 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Discriminant {
    pub offset: f64,
    pub weights: DVec4,
}

impl Discriminant {
    /// Of the first so many `features`. None if a class is empty, if the classes have one mean, or
    /// if a feature is constant or follows from the others.
    pub fn fit(classes: &[Vec<DVec4>; 2], features: usize) -> Option<Self> {
        let used = DVec4::from_array(std::array::from_fn(|index| f64::from(index < features)));
        let [one, other] = classes.each_ref().map(|class| class.len() as f64);
        let means =
            classes.each_ref().map(|class| class.iter().sum::<DVec4>() * used / class.len() as f64);
        let mut scatter = DMat4::ZERO;
        for (class, mean) in classes.iter().zip(means) {
            for off in class.iter().map(|x| *x * used - mean) {
                scatter += DMat4::from_cols(off * off.x, off * off.y, off * off.z, off * off.w);
            }
        }
        let covariance = scatter / (one + other - 2.0) + DMat4::from_diagonal(1.0 - used);
        let variances: f64 = (0..4).map(|index| covariance.col(index)[index]).product();
        // That is the determinant of the correlations, so it does not hang on the units.
        let is_regular = variances > 1e-40 && covariance.determinant() / variances > 1e-9;
        let weights = is_regular.then(|| covariance.inverse() * (means[1] - means[0]))?;
        let offset = (other / one).ln() - weights.dot(means[0].midpoint(means[1]));
        let deviation = weights.dot(means[1] - means[0]).sqrt();
        let fitted = Self { offset: offset / deviation, weights: weights / deviation };
        (fitted.offset.is_finite() && fitted.weights.is_finite()).then_some(fitted)
    }

    /// The share of the observations that it puts in the other class.
    pub fn misclassified(&self, classes: &[Vec<DVec4>; 2]) -> f64 {
        let wrong = |(class, is_second): (&Vec<DVec4>, bool)| {
            class
                .iter()
                .filter(|x| (self.offset + self.weights.dot(**x) > 0.0) != is_second)
                .count()
        };
        let wrong: usize = classes.iter().zip([false, true]).map(wrong).sum();
        wrong as f64 / (classes[0].len() + classes[1].len()) as f64
    }
}

#[cfg(test)]
mod tests {
    use throng_runtime::Random;

    use super::*;

    #[test]
    fn two_normal_classes_give_the_textbook_discriminant() {
        // The second feature is noise that the first has too, so it is taken off again. What is left
        // has a deviation of 1 and means 2 apart, and the classes stand as 1 to 3.
        let mut random = Random::new(1);
        let mut draw = |mean: f64, people| -> Vec<_> {
            let mut one = || {
                let noise = 2.0 * random.normal();
                DVec4::new(mean + random.normal() + noise, noise, 7.0, 7.0)
            };
            (0..people).map(|_| one()).collect()
        };
        let classes = [draw(0.0, 10_000), draw(2.0, 30_000)];
        let fitted = Discriminant::fit(&classes, 2).expect("it is regular");
        assert!(fitted.weights.abs_diff_eq(DVec4::new(1.0, -1.0, 0.0, 0.0), 0.02), "{fitted:?}");
        assert!((fitted.offset - (3_f64.ln() / 2.0 - 1.0)).abs() < 0.02, "{fitted:?}");
        // A quarter of Φ(−0.451) and three quarters of Φ(−1.549).
        assert!((fitted.misclassified(&classes) - 0.127).abs() < 0.006);
        assert!(Discriminant::fit(&classes, 4).is_none());
        assert!(Discriminant::fit(&[draw(0.0, 9), Vec::new()], 2).is_none());
    }
}
