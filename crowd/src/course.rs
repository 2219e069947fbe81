//! The course of stairs: straight legs, with a level landing at each bend.

use crate::{
    Point,
    geometry::strip,
    ground::{rings, union},
};

/// The most of a leg that the landing at one of its ends takes.
const MOST_LANDING: f64 = 0.45;

/// From one bend or end to the next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    /// On the middle line.
    pub ends: [Point; 2],
    /// How far the landing at each end reaches along the leg, and as far beyond it.
    pub landings: [f64; 2],
    /// The shares of the whole rise that its ends are at.
    pub rise: [f64; 2],
    /// That of the steps.
    pub width: f64,
}

/// Those of stairs through these points. All have the same slope between their landings.
pub fn legs(points: &[Point], width: f64) -> Vec<Leg> {
    let landing = |three: &[Point]| {
        let [before, after] = [three[1] - three[0], three[2] - three[1]];
        let [a, b] = [before, after].map(Point::normalize_or_zero);
        // The tangent of half the turn.
        let turn = ((a - b).length() / (a + b).length()).min(1.0);
        (turn * width / 2.0).min(MOST_LANDING * before.length().min(after.length()))
    };
    let landings: Vec<_> =
        [0.0].into_iter().chain(points.windows(3).map(landing)).chain([0.0]).collect();
    let mut run = 0.0;
    let leg = |(ends, landings): (&[Point], &[f64])| {
        let before = run;
        run += ends[0].distance(ends[1]) - landings[0] - landings[1];
        let (ends, landings) = ([ends[0], ends[1]], [landings[0], landings[1]]);
        Leg { ends, landings, rise: [before, run], width }
    };
    let mut legs: Vec<_> = points.windows(2).zip(landings.windows(2)).map(leg).collect();
    legs.iter_mut().for_each(|leg| leg.rise = leg.rise.map(|it| it / run.max(1e-9)));
    legs
}

/// The rings around the ground that they take up.
pub fn outlines(legs: &[Leg]) -> Vec<Vec<Point>> {
    let each = legs.iter().map(|leg| vec![leg.footprint().to_vec()]);
    let joined = (legs.len() > 1).then(|| rings(&union(each.clone())));
    joined.filter(|rings| !rings.is_empty()).unwrap_or_else(|| each.flatten().collect())
}

impl Leg {
    /// From its first end to its second.
    pub fn direction(&self) -> Point {
        (self.ends[1] - self.ends[0]).normalize_or(Point::X)
    }

    /// Where its steps begin and end.
    pub fn steps(&self) -> [Point; 2] {
        let along = self.direction();
        [self.ends[0] + along * self.landings[0], self.ends[1] - along * self.landings[1]]
    }

    /// The corners of its ground, with its landings: right of its start, right of its end, and back.
    pub fn footprint(&self) -> [Point; 4] {
        let along = self.direction();
        let ends =
            [self.ends[0] - along * self.landings[0], self.ends[1] + along * self.landings[1]];
        strip(ends, self.width)
    }
}
