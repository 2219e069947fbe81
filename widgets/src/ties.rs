//! Showing who belongs with whom.

use std::collections::HashMap;

use throng_crowd::Point;
use throng_sim::{Figure, Snapshot};

/// A longer line would cross walls and strangers, and tell nothing.
const LONGEST: f64 = 4.0;

/// Everybody who is with others of their group, each with the way from them to the middle of those
/// on their level.
pub fn ties(snapshot: &Snapshot) -> impl Iterator<Item = (&Figure, Point)> {
    let key = |figure: &Figure| {
        figure
            .person
            .group
            .filter(|_| !figure.person.carried)
            .map(|id| (id, figure.person.spot.level))
    };
    let mut sums = HashMap::<_, (Point, f64)>::new();
    for (figure, key) in snapshot.figures.iter().filter_map(|it| Some((it, key(it)?))) {
        let (sum, members) = sums.entry(key).or_default();
        (*sum, *members) = (*sum + figure.person.spot.at, *members + 1.0);
    }
    snapshot.figures.iter().filter_map(move |figure| {
        let (sum, members) = sums.get(&key(figure)?)?;
        let way = *sum / *members - figure.person.spot.at;
        (*members > 1.0 && way.length() < LONGEST).then_some((figure, way))
    })
}
