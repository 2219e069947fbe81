//! Somewhere for a first crowd to come and go, on a plan that does not say.

use throng_crowd::{Floor, Point};

/// A round zone that is clear of the walls.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gate {
    pub at: Point,
    pub radius: f64,
}

/// Roomy places on one piece of a floor, as far apart as may be, and the area of that piece.
/// They are where it `suits`, if it does anywhere.
pub(super) fn gates(
    floor: &Floor,
    triangles: &[[Point; 3]],
    most: usize,
    suits: impl Fn(&Gate) -> bool,
) -> (Vec<Gate>, f64) {
    let mut area = 0.0;
    let mut sums = Vec::new();
    for [a, b, c] in triangles {
        area += (b - a).perp_dot(c - a).abs() / 2.0;
        sums.push(area);
    }
    let samples = (20.0 * area).clamp(100.0, 2000.0) as u32;
    let sample = |index: u32| {
        let share = (f64::from(index) + 0.5) / f64::from(samples);
        let [a, b, c] = triangles.get(sums.partition_point(|sum| *sum < share * area))?;
        let unit = (Point::new(0.754_877_666, 0.569_840_291) * f64::from(index) + 0.5).fract();
        let unit = if unit.element_sum() > 1.0 { 1.0 - unit } else { unit };
        let at = a + (b - a) * unit.x + (c - a) * unit.y;
        Some(Gate { at, radius: floor.distance_to_wall(at).min(2.0) })
    };
    let mut places: Vec<Gate> = (0..samples).filter_map(sample).collect();
    if places.iter().any(&suits) {
        places.retain(suits);
    }
    let roomiest = places.iter().map(|place| place.radius).fold(0.0, f64::max);
    places.retain(|place| place.radius >= (0.7 * roomiest).min(1.2));

    let farthest = |from: &[Gate]| {
        let gap = |place: &Gate| {
            from.iter().map(|gate| gate.at.distance(place.at)).fold(f64::MAX, f64::min)
        };
        places.iter().map(|place| (*place, gap(place))).max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let mut gates: Vec<Gate> =
        farthest(&places[..places.len().min(1)]).map(|(gate, _)| gate).into_iter().collect();
    while let Some((next, gap)) = farthest(&gates)
        && gates.len() < most
        && (gates.len() < 2 || gap > 4.0 * next.radius)
    {
        gates.push(next);
    }
    (gates, area)
}
