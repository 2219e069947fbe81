//! Somewhere for a first crowd to come and go, on a plan that does not say.

use throng_crowd::{Floor, Point};

const SAMPLES: u32 = 2000;

/// A round zone that is clear of the walls.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gate {
    pub at: Point,
    pub radius: f64,
}

/// Roomy places as far apart as may be, all within reach of each other, and the area that is.
pub(super) fn gates(floor: &Floor, most: usize) -> (Vec<Gate>, f64) {
    let triangles = floor.largest_piece();
    let mut area = 0.0;
    let mut sums = Vec::new();
    for [a, b, c] in &triangles {
        area += (b - a).perp_dot(c - a).abs() / 2.0;
        sums.push(area);
    }
    let sample = |index: u32| {
        let share = (f64::from(index) + 0.5) / f64::from(SAMPLES);
        let [a, b, c] = triangles.get(sums.partition_point(|sum| *sum < share * area))?;
        let unit = (Point::new(0.754_877_666, 0.569_840_291) * f64::from(index) + 0.5).fract();
        let unit = if unit.element_sum() > 1.0 { 1.0 - unit } else { unit };
        let at = a + (b - a) * unit.x + (c - a) * unit.y;
        Some(Gate { at, radius: floor.distance_to_wall(at).min(2.0) })
    };
    let mut places: Vec<Gate> = (0..SAMPLES).filter_map(sample).collect();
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
